"""How a whole corpus translates each of its terms: the corpus's own glossary."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .findings import CheckedSegment, Occurrence
from .lexical import are_akin
from .variants import Place, usual_form

_INHERITED, _UNSURE = 0.05, 0.5  # The weights of such occurrences, where another has 1. Set by hand.
_PRIOR_STEADINESS, _PRIOR_USES = 0.8, 50  # Set by hand.


@dataclass(eq=False)
class Rendering:
    """One word for a term, in all its spellings, as a noun or else as a verb."""

    word: str  # What its spellings share.
    places: list[Place] = field(default_factory=list)
    by_doc: dict[str | None, list[Place]] = field(default_factory=dict)
    weights: dict[tuple[str | None, str, int], float] = field(default_factory=dict)
    """The weight of its occurrences in each distinct source sentence of each document."""

    @cached_property
    def support(self) -> float:
        return sum(self.doc_support.values())

    @cached_property
    def doc_support(self) -> dict[str | None, float]:
        """Its weight in each document. A repeated sentence adds less and less."""
        support = dict.fromkeys(self.by_doc, 0.0)
        for (doc, _, _), weight in self.weights.items():
            support[doc] += weight if weight <= 1 else weight**0.5
        return support

    @cached_property
    def typical(self) -> Occurrence:
        """An occurrence in the commonest spelling."""
        if len(self.places) == 1:
            return self.places[0].use
        text = usual_form(use.variant for _, use in self.places)
        return next(use for _, use in self.places if use.variant == text)

    @property
    def text(self) -> str:
        return self.typical.variant

    @cached_property
    def rank(self) -> int | None:
        return min((use.rank for _, use in self.places if use.rank is not None), default=None)

    @cached_property
    def chance(self) -> float:
        return sum(use.chance for _, use in self.places) / len(self.places)


@dataclass(eq=False)
class TermUsage:
    """A term with its translations that are nouns, or with those that are verbs."""

    key: str
    is_verb: bool
    renderings: dict[str, Rendering] = field(default_factory=dict)

    @cached_property
    def name(self) -> str:
        return usual_form(use.name for use in self._uses())

    @cached_property
    def is_name(self) -> bool:
        return sum(1 if use.is_name else -1 for use in self._uses()) > 0

    @cached_property
    def support(self) -> float:
        return sum(rendering.support for rendering in self.renderings.values())

    @cached_property
    def by_doc(self) -> dict[str | None, list[Rendering]]:
        """Each document's renderings, the commonest there first."""
        docs: defaultdict[str | None, list[Rendering]] = defaultdict(list)
        for rendering in self.renderings.values():
            for doc in rendering.by_doc:
                docs[doc].append(rendering)
        return {doc: sorted(docs[doc], key=lambda r: -r.doc_support[doc]) for doc in docs}

    @cached_property
    def usual(self) -> Rendering:
        return max(self.renderings.values(), key=lambda rendering: rendering.support)

    def _uses(self) -> Iterator[Occurrence]:
        return (use for rendering in self.renderings.values() for _, use in rendering.places)


class Usage:
    """The terms of a corpus with their translations, and each translation with the terms that it serves."""

    def __init__(
        self,
        segments: Sequence[CheckedSegment],
        word_of: Callable[[str], str],
        keys: Collection[str] | None = None,
    ) -> None:
        """`word_of` returns what the spellings of a translation share.

        Given the `keys` of some terms, it knows of the others only how they spell the words of these.
        """
        self.segments, self.word_of = segments, word_of
        self.terms: dict[tuple[str, bool], TermUsage] = {}
        places = [
            (number, use)
            for number, segment in enumerate(segments)
            for use in segment.uses
            if use.is_separable or (use.rank is not None and (use.is_noun or use.is_verb))
        ]
        if keys is not None:
            words = {word_of(use.identity) for _, use in places if use.term in keys}
            places = [place for place in places if word_of(place[1].identity) in words]
        for place in map(Place._make, places):
            self._add(segments[place.segment], place)
        self.owners: defaultdict[str, dict[str, float]] = defaultdict(dict)
        """For each word, its support as the translation of each term."""
        self._spellings: defaultdict[tuple[str, bool], list[Rendering]] = defaultdict(list)
        for term in self.terms.values():
            for word, rendering in term.renderings.items():
                self.owners[word][term.key] = self.owners[word].get(term.key, 0) + rendering.support
                self._spellings[word, term.is_verb].append(rendering)
        if keys is not None:
            self.terms = {key: term for key, term in self.terms.items() if term.key in keys}
        self._rivals: dict[str, list[tuple[str, float]]] = {}
        self._usual_spellings: dict[tuple[str, bool], str] = {}

    def _add(self, segment: CheckedSegment, place: Place) -> None:
        use = place.use
        if (term := self.terms.get((use.term, use.is_verb))) is None:
            term = self.terms[use.term, use.is_verb] = TermUsage(use.term, use.is_verb)
        if (rendering := term.renderings.get(word := self.word_of(use.identity))) is None:
            rendering = term.renderings[word] = Rendering(word)
        rendering.places.append(place)
        rendering.by_doc.setdefault(segment.doc, []).append(place)
        weight = _INHERITED if use.is_inherited else 1 if use.is_sure and use.is_separable else _UNSURE
        sentence = segment.doc, segment.source, use.sentence
        rendering.weights[sentence] = rendering.weights.get(sentence, 0.0) + weight

    @cached_property
    def frequencies(self) -> Counter[str]:
        """The occurrences of each term, with a translation or not."""
        return Counter([use.term for segment in self.segments for use in segment.uses])

    @cached_property
    def steadiness(self) -> float:
        """How often a term that recurs has its usual translation. A small corpus is taken to be steady."""
        terms = [term for term in self.terms.values() if term.support >= 2]
        # The first use of a term has its usual translation in any case.
        usual = sum(max(0, term.usual.support - 1) for term in terms)
        return (usual + _PRIOR_STEADINESS * _PRIOR_USES) / (
            sum(term.support - 1 for term in terms) + _PRIOR_USES
        )

    def rival(self, word: str, term: str) -> tuple[str, float]:
        """Return the other term that a word translates most often, and its support there."""
        if word not in self._rivals:
            self._rivals[word] = sorted(self.owners[word].items(), key=lambda item: -item[1])
        return next((item for item in self._rivals[word] if not are_akin(item[0], term)), ("", 0.0))

    def name_of(self, term: str) -> str:
        """Return the dictionary form of the term that has this key."""
        return (self.terms.get((term, False)) or self.terms[term, True]).name

    def usual_spelling(self, rendering: Rendering) -> str:
        """Return a word as the corpus usually spells it, for whichever term."""
        key = rendering.word, rendering.typical.is_verb
        if key not in self._usual_spellings:
            uses = (use for other in self._spellings[key] for _, use in other.places)
            self._usual_spellings[key] = Counter(use.variant for use in uses).most_common(1)[0][0]
        usual = self._usual_spellings[key]
        return rendering.text if usual.lower() == rendering.text.lower() else usual
