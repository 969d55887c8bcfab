"""The nouns and verbs of each aligned pair, with their translations.

A pair's result depends on that pair alone.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from spacy_bitext.concordance import Concordance, Span, part_of
from spacy_bitext.concordance.translation_spans import SpanScorer
from spacy_bitext.concordance.word_flags import FLAGS, IS_CONTENT
from spacy_bitext.lang.terms import MARKS, NOUN, SPLIT_COSTS
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.segment import Segment

from .findings import Occurrence, without_literals
from .word_runs import WordRun

# Set by hand.
_MIN_PROBABILITY, _MIN_SURE_PROBABILITY, _MIN_LISTED_PROBABILITY = 0.15, 0.5, 0.03
_MIN_OTHER_LINK = 400  # In thousandths. A word with such a link elsewhere does not translate the term alone.
_MAX_TERM_WORDS, _MAX_LISTINGS = 10, 100_000

_TERM = re.compile(f"(?P<noun>(?>{NOUN})(?!L)|W)|{NOUN}(?=L)|Vv*")
_WORD_OF_COMPOUND = re.compile("(?<![-x])[NP]s*(?![-s])")
_VERB = re.compile("Vv*")


class _Term(NamedTuple):
    pair: int
    sentence: int
    span: Span
    is_noun: bool = True
    compound: str = ""


@dataclass
class OccurrenceFinder:
    """Finds terms in aligned pairs. `listed` has the spellings of a glossary's terms, which are units."""

    langs: tuple[str, str]
    lexicon: Lexicon
    listed: Collection[str]

    def __call__(
        self, pairs: Sequence[AlignedSentences], segments: Sequence[Segment] = ()
    ) -> list[list[Occurrence]]:
        """Return each pair's occurrences. A literal is no term, and no translation of one."""
        corpus = Concordance(self.langs, [part_of(self.langs, pairs, segments)])
        by_pair = [list[Occurrence]() for _ in pairs]
        batch = _Batch(corpus, self.lexicon, self.listed)
        if not (terms := [term for pair in range(len(pairs)) for term in batch.terms(pair)]):
            return by_pair
        scored = SpanScorer(corpus)(np.array([term.span for term in terms], np.int32))
        for term, spans, probabilities in zip(terms, *(array.tolist() for array in scored), strict=True):
            options = {(a, b): p for (a, b), p in zip(spans, probabilities, strict=True) if p}
            if use := batch.occurrence(term, options):
                by_pair[term.pair].append(use)
        return list(map(without_literals, by_pair, segments)) if segments else by_pair


class _Batch:
    """Finds and describes the occurrences of terms in some aligned pairs."""

    def __init__(self, corpus: Concordance, lexicon: Lexicon, listed: Collection[str]) -> None:
        self._corpus, self._lexicon, self._listed = corpus, lexicon, listed
        self._source, self._target = WordRun(corpus.source), WordRun(corpus.target)
        self._profile = corpus.target.profile
        self._links: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # By target word.
        pairs = np.repeat(np.arange(len(corpus)), np.diff(corpus.link_bounds))
        sources = corpus.source.bounds[pairs] + corpus.links[:, 0]
        targets = corpus.target.bounds[pairs] + corpus.links[:, 1]
        kept = (corpus.links[:, 2] >= _MIN_OTHER_LINK) & (
            FLAGS[corpus.source.role_codes[sources]] & IS_CONTENT > 0
        )
        for i, j, score in np.column_stack([sources, targets, corpus.links[:, 2]])[kept].tolist():
            self._links[j].append((i, score))

    def terms(self, pair: int) -> Iterator[_Term]:
        """Yield the nouns and verbs of a pair's source, and the words of its compounds."""
        source, roles = self._source, self._corpus.source.roles
        start, last = self._corpus.source.span_of(pair)
        first_sentence = source.sentences[start]
        while start < last:
            sentence = source.sentences[start] - first_sentence
            if self._listed and (end := self._listed_end(start, last)):
                # A glossary's term may hold a name that is a literal by itself, as "OData service" does.
                if source.count_literal((start, end)) < end - start:
                    is_inflected = any(f.role == "V" and f.text != f.lemma for f in source.words[start:end])
                    yield _Term(pair, sentence, (start, end), not is_inflected)
                start = end
            elif match := _TERM.match(roles, start):
                span, start = match.span(), match.end()
                if not source.bonds[span[0]] and self._is_prose(span):
                    yield _Term(pair, sentence, span, bool(match["noun"]))
                if match["noun"] and start - span[0] > 1:
                    for word in (word.span() for word in _WORD_OF_COMPOUND.finditer(roles, *span)):
                        if word != span and self._is_prose(word):
                            yield _Term(pair, sentence, word, True, source.wording(span).key)
            else:
                start += 1

    def _is_prose(self, span: Span) -> bool:
        return not self._source.count_literal(span) and self._source.wording(span).has_letter

    def _listed_end(self, start: int, last: int) -> int:
        """Return the end of the longest listed term that begins at a word, or 0."""
        words, bonds = self._source.words, self._source.bonds
        if bonds[start] or words[start].role in MARKS:
            return 0
        forms = words[start : min(start + _MAX_TERM_WORDS, last)]
        keys = enumerate(accumulate(form.key * (form.key != "-") for form in forms), start + 1)
        return max((end for end, key in keys if key in self._listed and not bonds[end]), default=0)

    def occurrence(self, term: _Term, options: dict[Span, float]) -> Occurrence | None:
        """Return a term with its likeliest translation, or None if the translator made that a literal."""
        source, target, wording = self._source, self._target, self._source.wording(term.span)
        name, is_name = wording.dictionary_form, wording.roles[-1] == "P"
        use = wording.key, name, is_name, source.offsets(term.span), term.sentence
        compound, is_noun_term, is_listed = term.compound, term.is_noun, wording.key in self._listed
        span, probability, rank = self._likeliest(name, options) if options else ((0, 0), 0.0, None)
        if target.count_literal(span) and not source.count_literal(term.span):
            return None
        start, end = span
        if probability < _MIN_PROBABILITY or target.words[end - 1].role == "n":
            return Occurrence(*use, compound=compound, is_noun_term=is_noun_term, is_listed=is_listed)
        found, terminology, leeway = target.wording(span), self._profile.terminology, 1 if rank is None else 2
        takes_light_verb = found.is_nominal and terminology.is_light_verb(target.words[end])
        is_verb = takes_light_verb or (bool(_VERB.fullmatch(found.roles)) and target.words[end].role != "v")
        is_noun = found.is_nominal and not takes_light_verb
        is_sure = probability >= _MIN_SURE_PROBABILITY / leeway
        is_own = not self._has_other_links(term.span, span, _MIN_OTHER_LINK * leeway)
        bond = max(target.bonds[start], target.bonds[end])
        # With spaces between them, a dictionary's word is still itself beside another noun.
        max_bond = SPLIT_COSTS["NN"] if rank is not None and self._profile.uses_spaces else 0
        return Occurrence(
            *use,
            target=target.offsets(span),
            variant=(found.name if is_name else found.dictionary_form)
            + terminology.light_verb * takes_light_verb,
            identity=found.identity,
            keys=found.content_keys,
            chance=round(probability, 3),
            rank=rank,
            is_noun=is_noun,
            is_whole=is_sure and is_noun and is_own and bond <= max_bond,
            is_plural=found.is_plural,
            context=target.context(span),
            is_sure=is_sure,
            is_verb=is_verb,
            is_separable=(is_noun or is_verb) and is_own and self._is_loose(span),
            in_compound=bond > 0,
            compound=compound,
            is_noun_term=is_noun_term,
            neighbours=source.neighbours(term.span) + target.neighbours(span),
            frame=self._frame(span) if is_verb else "",
            is_listed=is_listed,
        )

    def _likeliest(self, name: str, options: dict[Span, float]) -> tuple[Span, float, int | None]:
        """Return a span, its probability and its rank. A dictionary settles edges that are unsure."""
        lexicon = self._lexicon
        for span, probability in options.items() if lexicon.is_flipped or _is_headword(lexicon, name) else ():
            if probability < _MIN_LISTED_PROBABILITY:
                continue
            if listing := _listing(lexicon, name, self._target.wording(span).headword):
                start, end = span
                return span, sum(p for (a, b), p in options.items() if a < end and start < b), listing.rank
        return *next(iter(options.items())), None

    def _has_other_links(self, term: Span, span: Span, min_score: int) -> bool:
        for j in range(*span):
            for i, score in self._links.get(j, ()):
                if score >= min_score and not term[0] <= i < term[1]:
                    return True
        return False

    def _is_loose(self, span: Span) -> bool:
        """Tell whether no affix or joint holds some words. A modifier of several letters is no prefix."""
        (start, end), bonds = span, self._target.bonds
        before = self._target.words[start - 1]
        is_modified = before.role == "x" and len(before.text) > 1
        return bonds[end] <= SPLIT_COSTS["NN"] and (is_modified or bonds[start] <= SPLIT_COSTS["NN"])

    def _frame(self, span: Span) -> str:
        """Return the particle before a verb, or in a language that puts the verb first, its preposition."""
        form = self._target.words[span[0] - 1 if self._profile.is_head_final else span[1]]
        return form.key if form.role in "fo" else ""


_is_headword = lru_cache(_MAX_LISTINGS)(Lexicon.has_headword)
_listing = lru_cache(_MAX_LISTINGS)(Lexicon.listing)
