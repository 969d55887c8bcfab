"""Where a corpus uses each spelling of each word."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.orthography import Orthography, Spelling, SpeltWord
from spacy_bitext.structures.segment import Segment

from .prose import Prose

MAX_SCANNED_USES = 20
"""A commoner spelling outside ASCII is taken for prose, which saves scanning its segments for codes."""

Counts = Counter[Spelling]
SpellingPlaces = dict[Spelling, "array[int]"]
"""For each spelling, the segment, start and end of each use."""


class Use(NamedTuple):
    """A word in the translation of a segment."""

    segment: int
    word: SpeltWord

    @property
    def variant(self) -> str:
        """Return which of the word's spellings it has."""
        return self.word.spelling.variant


def spelling_places(segments: Iterable[Segment], lang: str, first: int = 0) -> SpellingPlaces:
    """Find the spellings in the translations of some segments, which are numbered from `first`."""
    orthography, places = (
        get_profile(lang).orthography,
        defaultdict[Spelling, "array[int]"](partial(array, "I")),
    )
    for number, segment in enumerate(segments, first):
        for start, end, spelling in orthography.spellings(segment.target):
            places[spelling].extend((number, start, end))
    return dict(places)


class SpellingIndex:
    """The places of every spelling in the translations, packed so that a large corpus takes little memory."""

    def __init__(self, prose: Prose, orthography: Orthography, batches: Iterable[SpellingPlaces]) -> None:
        self.prose, self.orthography = prose, orthography
        self._places: defaultdict[Spelling, array[int]] = defaultdict(partial(array, "I"))
        for batch in batches:
            for spelling, places in batch.items():
                self._places[spelling].extend(places)
        self.words: defaultdict[str, Counts] = defaultdict(Counter)
        for spelling, places in self._places.items():
            self.words[spelling.word][spelling] = len(places) // 3

    def uses(self, word: str) -> list[Use]:
        """Return the uses of a word that are prose, in corpus order."""
        uses: list[Use] = []
        first, _ = ranked(self.words[word])[0]
        for spelling, count in self.words[word].items():
            places = self._places[spelling]
            may_be_code = spelling.form.isascii() or " " in spelling.form or spelling != first
            is_prose = count > MAX_SCANNED_USES and not may_be_code
            uses += (
                Use(number, SpeltWord(start, end, spelling))
                for number, start, end in zip(places[::3], places[1::3], places[2::3], strict=True)
                if is_prose or self.prose.has_word(number, start, end)
            )
        return sorted(uses)


def spelling_counts(uses: Iterable[Use]) -> Counts:
    """Return how many of the uses have each spelling."""
    return Counter(use.word.spelling for use in uses)


def ranked(counts: Counts) -> list[tuple[Spelling, int]]:
    """Return each variant's commonest form with the variant's count, the commonest variant first."""
    forms: dict[str, Spelling] = {}
    totals: Counter[str] = Counter()
    for spelling, count in counts.most_common():
        forms.setdefault(spelling.variant, spelling)
        totals[spelling.variant] += count
    variants = sorted(forms, key=lambda v: (-totals[v], not forms[v].is_standard, -len(v), v))
    return [(forms[variant], totals[variant]) for variant in variants]


def commonest(uses: Iterable[Use]) -> Spelling:
    """Return the spelling that most of the uses have, or of several the standard one."""
    return ranked(spelling_counts(uses))[0][0]
