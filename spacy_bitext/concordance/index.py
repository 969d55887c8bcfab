"""An inverted index over the words of one side of a corpus."""

from collections.abc import Sequence

import numpy as np

from spacy_bitext.util.cache import Memo
from spacy_bitext.util.kernels import plain_kernel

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
        self._counts = np.bincount(self.ids, minlength=len(self.names)).tolist()
        self._bounds = np.cumsum([0, *self._counts])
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
        counts = self._counts
        rarest = min(ngram, key=counts.__getitem__) if len(ngram) > 1 else ngram[0]
        first = self._bounds.item(rarest)
        starts = self._positions[first : first + counts[rarest]] - np.int32(ngram.index(rarest))
        return starts[: _keep_matches(np.array(ngram), self.ids, starts)].copy() if len(ngram) > 1 else starts

    def pairs_at(self, positions: np.ndarray) -> np.ndarray:
        """Return the distinct pairs that hold some sorted positions."""
        pairs = self._pair_ids[positions]
        return pairs[: _keep_distinct(pairs)] if len(pairs) > 1 else pairs

    def _mask(self, ngram: Ngram) -> int:
        bits = np.zeros(self._pair_ids[-1], np.bool_)
        bits[self.pairs[ngram]] = True
        return int.from_bytes(np.packbits(bits).tobytes())


def dice(left: np.ndarray, right: np.ndarray) -> float:
    """Return the Dice coefficient of two n-grams, from the pairs that hold each."""
    return 2 * shared_count(left, right) / (len(left) + len(right))


@plain_kernel
def shared_count(left: np.ndarray, right: np.ndarray) -> int:
    """Count the values that two sorted arrays have in common."""
    few, many = (left, right) if len(left) < len(right) else (right, left)
    count = at = 0
    for k in range(len(few)):
        end = len(many)
        while at < end:
            middle = (at + end) >> 1
            at, end = (middle + 1, end) if many[middle] < few[k] else (at, middle)
        count += at < len(many) and many[at] == few[k]
    return count


@plain_kernel
def _keep_matches(ngram: np.ndarray, ids: np.ndarray, starts: np.ndarray) -> int:
    """Move to the front the starts at which the n-gram stands, and count them."""
    count = 0
    for at in range(len(starts)):
        start, k = starts[at], 0
        while k < len(ngram) and 0 <= start + k < len(ids) and ids[start + k] == ngram[k]:
            k += 1
        if k == len(ngram):
            starts[count] = start
            count += 1
    return count


@plain_kernel
def _keep_distinct(values: np.ndarray) -> int:
    """Move to the front one of each of some sorted values, and count those."""
    count = 1
    for k in range(1, len(values)):
        if values[k] != values[count - 1]:
            values[count] = values[k]
            count += 1
    return count
