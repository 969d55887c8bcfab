"""Matching words by how they sound or are spelt, where no dictionary entry joins them."""

from collections.abc import Iterator, Sequence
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


class CognateMatcher:
    """Matches words that look alike in Latin letters: "exhibition" and "exhibición", "Moscow" and "Москва"."""

    def __init__(self) -> None:
        self._spellings = Memo(_spelling)

    def __call__(
        self, source: Sentence, target: Sentence, compounds: Sequence[tuple[int, int, str]]
    ) -> Iterator[Match]:
        left, right = ([self._spellings[word] for word in side.words] for side in (source, target))
        table = cdist(left, right, scorer=Indel.normalized_similarity, score_cutoff=_LEAST_SIMILARITY)
        for i, j in zip(*map(list, table.nonzero()), strict=True):
            if left[i] and right[j]:
                yield Match(
                    int(i), int(i) + 1, int(j), int(j) + 1, "spelling", round(float(table[i, j]) ** 2, 3)
                )


def _spelling(word: Word) -> str:
    spelling = latin(word.text)
    is_long_word = word.is_content and word.pos != "NUM" and len(spelling) >= _SHORTEST_COGNATE
    return spelling.replace("ph", "f").replace("x", "cs").translate(_RIVAL_LETTERS) if is_long_word else ""
