"""The evidence that a translation is out of place, as numbers for `scoring` to weigh."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import log, log1p
from typing import NamedTuple

from .candidates import Candidate
from .findings import Occurrence
from .lexical import LexicalEvidence, are_akin
from .relatedness import Related
from .usage import Rendering, Usage
from .variants import Place

# Set by hand.
_MAX_RANK = 12
_MAX_TOPIC_WORDS = 100
_MAX_ADVANTAGE = 0.15
_MIN_VAGUE_ZIPF = 4.5

_NEXT_WORD = re.compile(r" \w+|\w")  # Where no spaces part the words, one letter has to do.


class PairFeatures(NamedTuple):
    """What holds for all the places of a candidate. Counts are logarithms of distinct sentences."""

    chosen_here: float  # In this document.
    chosen_overall: float
    other_here: float
    other_elsewhere: float  # In other documents, and as another part of speech.
    chosen_absent: float  # From this document.
    chosen_share: float  # Of the term's uses that do not have the other word.
    lead: float  # The chosen word's share of the uses that have either.
    chosen_chance: float
    coverage: float  # The share of the term's occurrences that have the chosen word or the other.
    chosen_shared: float  # The share of the chosen word's uses that belong to another term.
    other_shared: float  # The uses of the other word for another term.
    is_verb: float
    is_name: float
    is_phrase: float  # The term has several words.
    vagueness: float  # Words as common as "way" and "time" rightly vary.
    is_typo: float
    length_gap: float  # In words.
    shared_letters: float
    is_misreading: float  # The other word translates one that looks like the term.
    is_unrelated: float  # Nothing but the alignment ties the other word to the term.
    other_unlisted: float
    other_rank: float
    chosen_unlisted: float
    chosen_rank: float
    other_borrowed: float
    chosen_borrowed: float
    rarity: float  # How much rarer the other word is in everyday text.
    similarity: float
    shared_meaning: float
    other_term_share: float
    chosen_term_share: float
    topic_advantage: float  # How much better the chosen word suits the commonest words of the document.
    is_literal_name: float  # A name is translated as if it were a word, or if negative, would be.


class PlaceFeatures(NamedTuple):
    """What holds for one place of a candidate."""

    chance: float
    is_label: float  # The term is the whole segment.
    is_part: float
    in_compound: float
    chosen_in_compound: float  # The same source compound has the chosen word elsewhere.
    other_in_compound: float
    chosen_by_source: float  # The chosen word is used beside the same source words.
    other_by_source: float
    chosen_by_target: float
    other_by_target: float
    chosen_in_form: float  # The share of the chosen word's uses for the term in this very form.
    chosen_before_word: float  # The same for the term before this very word, as in "next to".
    chosen_in_frame: float
    belongs_to_neighbour: float  # The word usually translates another term of this segment.
    shared_context: float  # The share of the words around it that the chosen word stands among too.
    is_set_phrase: float
    is_source_phrase: float
    advantage: float  # How much better the chosen word would suit this sentence.
    disadvantage: float


FEATURES = (*PairFeatures._fields, *PlaceFeatures._fields)


class _Collocates(NamedTuple):
    """The words that a translation is found with, each with its count of distinct sentences."""

    neighbours: Counter[tuple[int, str]]
    compounds: Counter[str]
    forms: Counter[str]
    next_words: Counter[str]
    frames: set[str]
    context: set[str]


class FeatureFinder:
    """Describes the candidates of one corpus."""

    def __init__(self, usage: Usage, lexical: LexicalEvidence, related: Related) -> None:
        self._usage, self._lexical, self._related = usage, lexical, related
        self._collocates: dict[Rendering, _Collocates] = {}
        self._topics: dict[str | None, list[str]] = {}

    def of_pair(self, candidate: Candidate) -> PairFeatures:
        """Return the features that all the places of a candidate share."""
        doc, term, other, chosen, is_typo, *_ = candidate
        usage, lexical, name = self._usage, self._lexical, term.name
        here, other_here = chosen.doc_support.get(doc, 0), other.doc_support[doc]
        _, rival = usage.rival(chosen.word, term.key)
        letters = set(other.word), set(chosen.word)
        a, b, similarity = other.typical.identity, chosen.typical.identity, self.similarity(candidate)
        other_shared = log1p(usage.rival(other.word, term.key)[1])
        is_unlisted = other.rank is None and not is_typo and not lexical.borrowings[name, a]
        is_misreading = is_unlisted and bool(lexical.mistaken_term(name, a, term.is_verb))
        return PairFeatures(
            chosen_here=log1p(here),
            chosen_overall=log1p(chosen.support),
            other_here=log(max(other_here, 1)),
            other_elsewhere=log1p(max(0, usage.owners[other.word][term.key] - other_here)),
            chosen_absent=not here,
            chosen_share=log((chosen.support + 0.5) / (term.support - other.support + 1)),
            lead=chosen.support / (chosen.support + other.support),
            chosen_chance=chosen.chance,
            coverage=(len(chosen.places) + len(other.places)) / usage.frequencies[term.key],
            chosen_shared=rival / (rival + usage.owners[chosen.word][term.key]),
            other_shared=other_shared,
            is_verb=term.is_verb,
            is_name=term.is_name,
            is_phrase=len(chosen.typical.keys) > 1 and chosen.rank is None,
            vagueness=max(0, lexical.zipfs[0, name] - _MIN_VAGUE_ZIPF),
            is_typo=is_typo,
            length_gap=min(2, abs(len(other.typical.keys) - len(chosen.typical.keys))) * (not is_typo),
            shared_letters=len(letters[0] & letters[1]) / max(1, *map(len, letters)),
            is_misreading=is_misreading,
            is_unrelated=(is_unlisted and not is_misreading) * (1 - similarity) * (1 + other_shared) ** 0.5,
            other_unlisted=is_unlisted and not is_misreading,
            other_rank=log1p(min(other.rank or 0, _MAX_RANK)),
            chosen_unlisted=chosen.rank is None,
            chosen_rank=log1p(min(chosen.rank or 0, _MAX_RANK)),
            other_borrowed=lexical.borrowings[name, a] and not term.is_name,
            chosen_borrowed=lexical.borrowings[name, b] and not term.is_name,
            rarity=min(2, max(-2, lexical.zipfs[1, b] - lexical.zipfs[1, a])),
            similarity=similarity,
            shared_meaning=lexical.shared_meaning(name, a, b, term.is_verb) ** 0.5,
            other_term_share=lexical.term_share(name, a, term.is_verb) ** 0.5,
            chosen_term_share=lexical.term_share(name, b, term.is_verb) ** 0.5,
            topic_advantage=self._advantage(candidate, self._topic(doc)),
            is_literal_name=term.is_name * (lexical.borrowings[name, b] - lexical.borrowings[name, a]),
        )

    def similarity(self, candidate: Candidate) -> float:
        """Return how close in meaning the two words of a candidate are, from 0 to 1."""
        return self._related([candidate.chosen.typical.identity], [candidate.other.typical.identity]).item()

    def of_place(self, candidate: Candidate, place: Place) -> PlaceFeatures:
        """Return the features of one place."""
        segment, use = self._usage.segments[place.segment], place.use
        usual, own = self._collocates_of(candidate.chosen), self._collocates_of(candidate.other)
        neighbours = [item for item in enumerate(use.neighbours) if item[1]]
        sides = [item for item in neighbours if item[0] < 2], [item for item in neighbours if item[0] >= 2]
        with_chosen = [max((usual.neighbours[item] for item in side), default=0) for side in sides]
        # A neighbour speaks for the other word if it recurs with that word, and never with the chosen one.
        with_other = [
            max((own.neighbours[item] - 1 for item in side if not usual.neighbours[item]), default=0)
            for side in sides
        ]
        form, next_word = _form(segment.source, use), _next_word(segment.source, use)
        owners = self._usage.owners[candidate.other.word]
        advantage = self._advantage(candidate, list(use.context))
        return PlaceFeatures(
            chance=-log(1.02 - min(use.chance, 1)),
            is_label=use.source == (0, len(segment.source)),
            is_part=bool(use.compound),
            in_compound=use.in_compound,
            chosen_in_compound=log1p(usual.compounds[use.compound]) if use.compound else 0,
            other_in_compound=log(own.compounds[use.compound] or 1) if use.compound else 0,
            chosen_by_source=log1p(with_chosen[0]),
            other_by_source=log1p(max(0, with_other[0])),
            chosen_by_target=log1p(with_chosen[1]),
            other_by_target=log1p(max(0, with_other[1])),
            chosen_in_form=(usual.forms[form] / usual.forms.total()) ** 0.5,
            chosen_before_word=(usual.next_words[next_word] / usual.next_words.total()) ** 0.5,
            chosen_in_frame=use.is_verb and use.frame in usual.frames,
            belongs_to_neighbour=any(
                owners.get(other.term, 0) > 1 and not are_akin(other.term, use.term) for other in segment.uses
            ),
            shared_context=sum(word in usual.context for word in use.context) / (len(use.context) + 1),
            is_set_phrase=any(
                self._lexical.headwords[1, text] for text in self._phrases(segment.target, use)
            ),
            is_source_phrase=any(self._lexical.headwords[0, text] for text in self._source_phrases(use)),
            advantage=max(0, advantage),
            disadvantage=max(0, -advantage),
        )

    def _topic(self, doc: str | None) -> list[str]:
        if not self._topics:
            words: defaultdict[str | None, Counter[str]] = defaultdict(Counter)
            for segment in self._usage.segments:
                words[segment.doc].update({use.identity for use in segment.uses if use.is_noun})
            self._topics = {doc: [w for w, _ in words[doc].most_common(_MAX_TOPIC_WORDS)] for doc in words}
        return self._topics[doc]

    def _collocates_of(self, rendering: Rendering) -> _Collocates:
        if rendering not in self._collocates:
            segments = self._usage.segments
            distinct = {(segments[n].source, use.source): use for n, use in rendering.places}
            uses = distinct.values()
            self._collocates[rendering] = _Collocates(
                Counter(item for use in uses for item in enumerate(use.neighbours)),
                Counter(use.compound for use in uses),
                Counter(_form(source, use) for (source, _), use in distinct.items()),
                Counter(_next_word(source, use) for (source, _), use in distinct.items()),
                {use.frame for use in uses},
                {word for use in uses for word in use.context},
            )
        return self._collocates[rendering]

    def _advantage(self, candidate: Candidate, context: list[str]) -> float:
        """Return how much better the chosen word suits some words, from -1 to 1. A few words say less."""
        texts = [candidate.chosen.typical.identity, candidate.other.typical.identity]
        context = [word for word in context if word.lower() not in texts]
        chosen, other = self._related(texts, context).sum(axis=1) / (len(context) + 1)
        return max(-1.0, min(float((chosen - other) / _MAX_ADVANTAGE), 1.0))

    def _phrases(self, text: str, use: Occurrence) -> Iterator[str]:
        """Yield the compounds and idioms that a translation may be a part of, such as 線を引く."""
        *_, left, right = use.neighbours
        start, end = use.target or (0, 0)
        space = " " * self._lexical.profiles[1].uses_spaces
        if left:
            yield left + space + use.identity
            if not space and use.is_verb:
                yield left + text[start - 1] + use.variant
        if right:
            yield use.identity + space + right
            if not space:
                yield use.identity + text[end] + right

    def _source_phrases(self, use: Occurrence) -> Iterator[str]:
        left, right, *_ = use.neighbours
        space = " " * self._lexical.profiles[0].uses_spaces
        if left:
            yield left + space + use.name
        if right:
            yield use.name + space + right


def _form(source: str, use: Occurrence) -> str:
    return source[slice(*use.source)].lower()


def _next_word(source: str, use: Occurrence) -> str:
    match = _NEXT_WORD.match(source, use.source[1])
    return match[0].lower() if match else ""
