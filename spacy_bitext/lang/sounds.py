"""Matching words by how they sound or are spelt, where no dictionary entry joins them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from ..caching import Memo
from ..sentence import Match, Sentence, Word
from .spelling import latin

_SHORTEST_COGNATE = 4
_LEAST_SIMILARITY = 0.55
_RIVAL_LETTERS = str.maketrans(
    {"k": "c", "q": "c", "z": "s", "y": "i", "j": "i", "w": "v", "h": None, "'": None}
)


class Reading(NamedTuple):
    """A dictionary's pronunciation of a headword."""

    sound: str
    is_name: bool


class SoundMatcher(Protocol):
    def __call__(
        self, source: Sentence, target: Sentence, compounds: Sequence[tuple[int, int, str]]
    ) -> Iterator[Match]:
        """`compounds` are the start, end and headword of the source's terms of several words."""

    def quick_matches(self, source: Sentence, target: Sentence) -> Iterable[tuple[int, int, float]]:
        """The matches of one word with one word that take little time to find."""


class CognateMatcher:
    """Matches words that look alike in Latin letters: "exhibition" and "exhibición", "Moscow" and "Москва"."""

    def __init__(self) -> None:
        self._spellings = Memo(_spelling)

    def __call__(
        self, source: Sentence, target: Sentence, compounds: Sequence[tuple[int, int, str]]
    ) -> Iterator[Match]:
        return (
            Match(i, i + 1, j, j + 1, "spelling", score) for i, j, score in self.quick_matches(source, target)
        )

    def quick_matches(self, source: Sentence, target: Sentence) -> Iterable[tuple[int, int, float]]:
        left, right = ([self._spellings[word] for word in side.words] for side in (source, target))
        table = cdist(left, right, scorer=Indel.normalized_similarity, score_cutoff=_LEAST_SIMILARITY)
        cells = zip(*(axis.tolist() for axis in table.nonzero()), strict=True)
        return [(i, j, round(float(table[i, j]) ** 2, 3)) for i, j in cells if left[i] and right[j]]


def _spelling(word: Word) -> str:
    spelling = latin(word.text)
    is_long_word = word.is_content and word.pos != "NUM" and len(spelling) >= _SHORTEST_COGNATE
    return spelling.replace("ph", "f").replace("x", "cs").translate(_RIVAL_LETTERS) if is_long_word else ""
