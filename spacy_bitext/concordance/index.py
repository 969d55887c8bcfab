"""An inverted index over the words of one side of a corpus."""

from collections.abc import Sequence

import numpy as np
from numba import njit

from spacy_bitext.util.cache import Memo

Ngram = tuple[int, ...]  # The numbers of some words in a row.

_MAX_MASK_BYTES = 200_000_000


class InvertedIndex:
    """Finds the positions of an n-gram in one side of a corpus, and the pairs that hold it."""

    def __init__(self, names: Sequence[str], forms: np.ndarray, pair_ids: np.ndarray) -> None:
        """Index each form under its name. `forms` and `pair_ids` give each word's form and pair."""
        self.names = list(dict.fromkeys(names))
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.ids = np.array([self.numbers[name] for name in names], np.int32)[forms]
        self._pair_ids = pair_ids
        self._positions = np.argsort(self.ids, kind="stable").astype(np.int32)
        self._bounds = np.concatenate([[0], np.cumsum(np.bincount(self.ids))])
        # The pairs that hold an n-gram: in order, and as the bits of a number for the algebra of large sets.
        self.pairs: Memo[Ngram, np.ndarray] = Memo(lambda ngram: self.pairs_at(self.positions(ngram)))
        self.masks = Memo(self._mask, min(100_000, 8 * _MAX_MASK_BYTES // (pair_ids[-1] + 1)))

    @property
    def postings(self) -> tuple[np.ndarray, np.ndarray]:
        """The positions of all the words, grouped by name, and where each name's group begins."""
        return self._positions, self._bounds

    def ngram(self, start: int, end: int) -> Ngram:
        """Return the words from `start` up to `end`."""
        return tuple(self.ids[start:end].tolist())

    def names_of(self, ngram: Ngram) -> tuple[str, ...]:
        """Return the names of an n-gram's words."""
        return tuple([self.names[number] for number in ngram])

    def positions(self, ngram: Ngram) -> np.ndarray:
        """Return where an n-gram begins, in order."""
        return _positions(np.array(ngram), self.ids, self._positions, self._bounds)

    def pairs_at(self, positions: np.ndarray) -> np.ndarray:
        """Return the distinct pairs that hold some sorted positions."""
        return _distinct(self._pair_ids, positions)

    def _mask(self, ngram: Ngram) -> int:
        bits = np.zeros(self._pair_ids[-1], np.bool_)
        bits[self.pairs[ngram]] = True
        return int.from_bytes(np.packbits(bits).tobytes())


def dice(left: np.ndarray, right: np.ndarray) -> float:
    """Return the Dice coefficient of two n-grams, from the pairs that hold each."""
    return 2 * shared_count(left, right) / (len(left) + len(right))


@njit(cache=True, nogil=True)
def shared_count(left: np.ndarray, right: np.ndarray) -> int:
    """Count the values that two sorted arrays have in common."""
    few, many = (left, right) if len(left) < len(right) else (right, left)
    count = at = 0
    for pair in few:
        at += int(np.searchsorted(many[at:], pair))
        count += at < len(many) and many[at] == pair
    return count


@njit(cache=True, nogil=True)
def _positions(ngram: np.ndarray, ids: np.ndarray, positions: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    rarest = 0
    for k, word in enumerate(ngram):
        if bounds[word + 1] - bounds[word] < bounds[ngram[rarest] + 1] - bounds[ngram[rarest]]:
            rarest = k
    starts = positions[bounds[ngram[rarest]] : bounds[ngram[rarest] + 1]].copy()
    count = 0
    for position in starts:
        start, k = position - rarest, 0
        while k < len(ngram) and 0 <= start + k < len(ids) and ids[start + k] == ngram[k]:
            k += 1
        if k == len(ngram):
            starts[count] = start
            count += 1
    return starts[:count].copy()


@njit(cache=True, nogil=True)
def _distinct(pair_ids: np.ndarray, positions: np.ndarray) -> np.ndarray:
    pairs = np.empty(len(positions), np.int32)
    count = 0
    for position in positions:
        if count == 0 or pairs[count - 1] != pair_ids[position]:
            pairs[count] = pair_ids[position]
            count += 1
    return pairs[:count]
