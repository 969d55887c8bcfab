"""Matching words by how they sound or are spelt, where no dictionary entry joins them."""

from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from spacy_bitext.structures.batch import PairBatch
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from .spelling import latin

_MIN_COGNATE_LETTERS = 4
_MIN_SIMILARITY = 0.55
"""Both limits were set by hand."""
_EQUIVALENT_LETTERS = str.maketrans(
    {"k": "c", "q": "c", "z": "s", "y": "i", "j": "i", "w": "v", "h": None, "'": None}
)

PairMatch = tuple[int, int, int, int, int, str, float]
"""The number of a pair in a batch, and then the fields of a `Match` up to its score."""


class SoundMatcher(Protocol):
    """A matcher of words by sound. Its source language is that of the profile which made it."""

    def head_sound(self, word: Word) -> str:
        """Return the sound of a source word, in the form of a dictionary's readings, or ""."""

    def gloss_sound(self, word: Word) -> str:
        """Return the sound of a target word, or "". Equal sounds are matched along with the glosses."""

    def quick_matches(self, pairs: PairBatch) -> Iterable[PairMatch]:
        """Return only those inexact matches that take little time to find."""

    def __call__(self, pairs: PairBatch, is_matched: np.ndarray | None = None) -> Iterable[PairMatch]:
        """Return all inexact matches. `is_matched` marks the target words that have a sure match already."""


class CognateMatcher:
    """Matches words that look alike in Latin letters: "exhibition" and "exhibición"."""

    def __init__(self) -> None:
        self._spellings = Memo(_spelling)

    def head_sound(self, word: Word) -> str:
        return ""

    gloss_sound = head_sound

    def __call__(self, pairs: PairBatch, is_matched: np.ndarray | None = None) -> Iterable[PairMatch]:
        return self.quick_matches(pairs)

    def quick_matches(self, pairs: PairBatch) -> Iterator[PairMatch]:
        for k, pair in enumerate(pairs):
            left, right = (list(map(self._spellings.__getitem__, side.words)) for side in pair)
            table = cdist(left, right, scorer=Indel.normalized_similarity, score_cutoff=_MIN_SIMILARITY)
            for i, j in zip(*(axis.tolist() for axis in table.nonzero()), strict=True):
                if left[i] and right[j]:
                    yield k, i, i + 1, j, j + 1, "spelling", float(table[i, j]) ** 2


def _spelling(word: Word) -> str:
    spelling = latin(word.text)
    is_long_word = word.is_content and word.pos != "NUM" and len(spelling) >= _MIN_COGNATE_LETTERS
    return (
        spelling.replace("ph", "f").replace("x", "cs").translate(_EQUIVALENT_LETTERS) if is_long_word else ""
    )
