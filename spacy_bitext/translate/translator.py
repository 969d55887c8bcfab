"""Translating a text by the surest means: a user's patterns, the memory, learned patterns, the grammar."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from ..lang import get_profile
from ..sentence import Sentence, Word
from . import records
from .chart import Arc
from .grammar import Grammar
from .overruling import governed, has_sentence_pattern, has_words, users_arcs
from .records import Step, Translation, walk
from .tokens import LITERAL, Token, joined, sentences_in, tokenize, with_tags_in_order

if TYPE_CHECKING:
    from .learned.model import Model

_LONGEST_SENTENCE = 80
"""In tokens. A longer one is translated in pieces."""
_GRAMMAR_CONFIDENCE, _MARKED_CONFIDENCE = 0.25, 0.95
_TRUSTED_EXAMPLES, _FAMILIAR = 5000, 0.45
"""A smaller corpus teaches little syntax. So a sentence that is like none in it is left to the grammar, if
that can parse it, and only its noun phrases come from the corpus."""

_Part = tuple[Step, float]
"""With its confidence."""


class Translator:
    def __init__(self, grammar: Grammar, model: "Model | None", polite: bool) -> None:
        self.grammar, self.model, self.polite = grammar, model, polite
        self._lang = grammar.langs[1]

    def prepare(self) -> None:
        """Do now what is done once, before workers start."""
        self.grammar.words.prepare()
        if self.model:
            self.model.prepare(self.grammar.words.options)

    def __call__(self, text: str, tagged: Sentence | None = None) -> Translation:
        tokens = tokenize(self.grammar.langs[0], text, tagged)
        if not tokens:
            return Translation(text, 1.0, 1.0, Step(text, text, records.COPIED))
        sentences = [tokens[start:end] for start, end in sentences_in(tokens, _LONGEST_SENTENCE)]
        whole = self._from_memory(text, tokens) if len(sentences) > 1 else None
        parts = [whole] if whole else [self._sentence(text, sentence) for sentence in sentences]
        step = _stripped(self._side_by_side([step for step, _ in parts], _source(text, tokens)))
        if step.origin != records.MEMORY:
            step = step._replace(target=with_tags_in_order(step.target))
        weights = [len(part.source) for part, _ in parts]
        confidence = sum(w * sure for w, (_, sure) in zip(weights, parts, strict=True)) / sum(weights)
        indent, tail = text[: tokens[0].start], text[tokens[-1].end :]
        return Translation(
            indent + step.target + tail, round(_coverage(step, tokens), 3), round(confidence, 3), step
        )

    def _from_memory(self, text: str, tokens: Sequence[Token]) -> _Part | None:
        """Several sentences that are one segment of the memory, or nearly."""
        if self.model is None or self._users_parts(text, tokens):
            return None
        if remembered := self.model.remembered(_source(text, tokens), tokens):
            return remembered, 1.0
        if len(tokens) > _LONGEST_SENTENCE:
            return None
        return self._cased(self.model.translated(text, tokens, {}, self.grammar.words.options, True), tokens)

    def _sentence(self, text: str, tokens: Sequence[Token]) -> _Part:
        if self.model is None:
            return self._by_grammar(text, tokens, self.grammar.parse(tokens))
        users = self._users_parts(text, tokens)
        if not any(has_sentence_pattern(arc) for arc, _ in users):
            # What already has the user's words needs no change, and keeps the style of the corpus.
            usual = self._remembered(self.model, text, tokens) or self._by_corpus(
                self.model, text, tokens, ()
            )
            if all(has_words(self._lang, usual[0].target, arc) for arc, _ in users):
                return usual
        return self._by_corpus(self.model, text, tokens, users)

    def _remembered(self, model: "Model", text: str, tokens: Sequence[Token]) -> _Part | None:
        """A final mark that the memory's segment lacks is added to it."""
        if found := model.remembered(_source(text, tokens), tokens):
            return found, 1.0
        *words, last = tokens
        if words and last.text in ".:。：" and (found := model.remembered(_source(text, words), words)):
            mark, _ = self._by_grammar(text, [last], self.grammar.parse([last]))
            return self._side_by_side([found, mark], _source(text, tokens)), _MARKED_CONFIDENCE
        return None

    def _by_corpus(
        self, model: "Model", text: str, tokens: Sequence[Token], users: Sequence[tuple[Arc, Step]]
    ) -> _Part:
        if len(users) == 1 and (users[0][0].start, users[0][0].end) == (0, len(tokens)):
            return users[0][1], _confidence([users[0][1]], tokens)
        is_strange = len(model.examples) < _TRUSTED_EXAMPLES and model.likeness(tokens) < _FAMILIAR
        if is_strange and self.grammar.has_base and len(arcs := self.grammar.parse(tokens)) == 1:
            return self._by_grammar(text, tokens, arcs)
        return cast(_Part, self._by_model(model, text, tokens, users))

    def _by_grammar(self, text: str, tokens: Sequence[Token], arcs: list[Arc]) -> _Part:
        steps = [self._realised(arc, text, tokens) for arc in arcs]
        return self._side_by_side(steps, _source(text, tokens)), _confidence(steps, tokens)

    def _by_model(
        self,
        model: "Model",
        text: str,
        tokens: Sequence[Token],
        users: Sequence[tuple[Arc, Step]],
    ) -> _Part | None:
        """What a user's pattern has translated is one unknown word to the model."""
        masked: list[Token] = []
        fixed, at = {}, 0
        for arc, step in users:
            masked += tokens[at : arc.start]
            fixed[len(masked)] = step
            first, word = tokens[arc.start], Word(step.source, step.source, "NOUN", True)
            masked.append(Token(word, first.start, tokens[arc.end - 1].end, first.is_spaced, LITERAL))
            at = arc.end
        masked += tokens[at:]
        found = model.translated(text, masked, fixed, self.grammar.words.options)
        return self._cased(found, tokens)

    def _cased(self, part: _Part | None, tokens: Sequence[Token]) -> _Part | None:
        """The first letter is a capital if the corpus's translations and the source have one."""
        if (
            part is None
            or self.model is None
            or not self.model.examples.capitalizes
            or tokens[0].text.islower()
        ):
            return part
        target = part[0].target.lstrip()
        is_plain = target.split(" ")[0].islower() and target[0].isalpha()
        return part[0]._replace(target=f" {target[0].upper() if is_plain else target[:1]}{target[1:]}"), part[
            1
        ]

    def _users_parts(self, text: str, tokens: Sequence[Token]) -> list[tuple[Arc, Step]]:
        if not self.grammar.may_use_users_patterns(tokens):
            return []
        arcs = [found for arc in self.grammar.parse(tokens) for found in governed(arc)]
        return [(arc, self._realised(arc, text, tokens)) for arc in arcs]

    def _realised(self, arc: Arc, text: str, tokens: Sequence[Token]) -> Step:
        """Its noun phrases come from the corpus, where that has their words."""

        def from_corpus(part: Arc) -> Step | None:
            own = tokens[part.start : part.end]
            if (
                self.model is None
                or part.category not in ("NP", "X")
                or any(users_arcs(part))
                or not self.model.has_noun(own)
            ):
                return None
            found = self.model.translated(text, own, {}, self.grammar.words.options, is_phrase=True)
            return found and found.step

        return self.grammar.translated(arc, text, tokens, self.polite, from_corpus)

    def _side_by_side(self, steps: list[Step], source: str) -> Step:
        if len(steps) == 1:
            return steps[0]
        space = " " * get_profile(self._lang).uses_spaces
        pieces = [space * (step.origin == records.MEMORY) + step.target for step in steps]
        return Step(source, space + joined(self._lang, pieces), records.JOINED, parts=steps)


def _source(text: str, tokens: Sequence[Token]) -> str:
    return text[tokens[0].start : tokens[-1].end]


def _stripped(step: Step) -> Step:
    return step._replace(target=step.target.strip(" "), parts=list(map(_stripped, step.parts)))


def _coverage(step: Step, tokens: Sequence[Token]) -> float:
    unknown = sum(part.origin == records.UNKNOWN for part, _ in walk(step))
    return 1 - unknown / max(unknown, sum(token.needs_translation for token in tokens), 1)


def _confidence(steps: list[Step], tokens: Sequence[Token]) -> float:
    """Of the grammar: it grows with the share of the text that is the words of a user's patterns."""
    if not any(token.needs_translation for token in tokens):
        return _MARKED_CONFIDENCE
    whole = Step("", "", "", parts=steps)
    own = sum(
        len(part.source) - sum(len(inner.source) for inner in part.parts)
        for part, _ in walk(whole)
        if part.origin == records.USER
    )
    share = own / sum(len(step.source) for step in steps)
    fragments = sum(any(map(str.isalnum, step.source)) for step in steps)
    sureness = _GRAMMAR_CONFIDENCE + (1 - _GRAMMAR_CONFIDENCE) * share
    return sureness * _coverage(whole, tokens) / max(fragments, 1) ** 0.5
