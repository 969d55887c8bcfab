"""Many sentences as flat arrays, so that a rule runs once for a batch and not once for each word."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from .sentence import Intervals, Sentence, Word

Pair = tuple[Sentence, Sentence]


def bounds_of(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    """Return where each of some runs begins when they are laid end to end, and where the last ends."""
    bounds = np.zeros(len(sizes) + 1, np.int64)
    bounds[1:] = sizes
    return bounds.cumsum()


def owners_of(bounds: np.ndarray) -> np.ndarray:
    """Return for each item the number of the run that holds it."""
    return np.arange(len(bounds) - 1).repeat(bounds[1:] - bounds[:-1])


def runs_within(sizes: Sequence[int], limit: int) -> list[range]:
    """Cut some items into runs, each of which ends as soon as their sizes add up to the limit."""
    runs, start, room = [], 0, limit
    for end, size in enumerate(sizes, 1):
        if (room := room - size) <= 0 or end == len(sizes):
            runs.append(range(start, end))
            start, room = end, limit
    return runs


def cells_in(rectangles: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the rectangle, row and column of each cell in some rectangles.

    Each begins with the start and end of its rows, and those of its columns.
    """
    a, b, c, d = rectangles[:, :4].T.astype(np.int64)
    bounds = bounds_of((b - a) * (d - c))
    owners = owners_of(bounds)
    i, j = np.divmod(np.arange(len(owners)) - bounds[owners], (d - c)[owners])
    return owners, a[owners] + i, c[owners] + j


def flattened(rows: Iterable[Iterable[int]]) -> np.ndarray:
    """Return the numbers of some rows as one array."""
    return np.fromiter(chain.from_iterable(rows), np.int64)


class PhraseArrays(NamedTuple):
    """The phrases of some sentences, with the fields of `Phrase` as arrays. A root's parent is -1."""

    starts: np.ndarray
    ends: np.ndarray
    heads: np.ndarray
    parents: np.ndarray
    is_verbal: np.ndarray
    is_content: np.ndarray
    """For each word of the sentences, whether it is a content word of its phrase."""
    bounds: np.ndarray
    """Where each sentence's phrases begin."""


class SentenceBatch:
    """Sentences of one language, whose words are counted through all of them.

    What follows from a word's type is looked up in a memo, once for each type in the batch.

    Attributes:
        bounds: Where each sentence begins, and where the last ends.
        types: The distinct words.
        numbers: For each word, its place in `types`.
    """

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.sentences = sentences
        words = [sentence.words for sentence in sentences]
        self.bounds = bounds_of(list(map(len, words)))
        places: defaultdict[Word, int] = defaultdict(count().__next__)
        self.numbers = np.fromiter(map(places.__getitem__, chain(*words)), np.int64, self.bounds[-1])
        self.types = list(places)

    @cached_property
    def owners(self) -> np.ndarray:
        """For each word, the number of its sentence."""
        return owners_of(self.bounds)

    @cached_property
    def positions(self) -> np.ndarray:
        """For each word, its index in its sentence."""
        return np.arange(len(self.numbers)) - self.bounds[self.owners]

    def values(self, memo: Mapping[Word, Any], dtype: type = np.int64) -> np.ndarray:
        """Return for each word what a memo has for it."""
        return np.fromiter(map(memo.__getitem__, self.types), dtype, len(self.types))[self.numbers]

    def rows(self, memo: Mapping[Word, bytes], width: int) -> np.ndarray:
        """Return for each word the row of 32-bit integers that a memo has for it."""
        table = np.frombuffer(b"".join(map(memo.__getitem__, self.types)), np.int32)
        return table.reshape(-1, width).take(self.numbers, axis=0)

    def records(self, memo: Mapping[Word, bytes]) -> tuple[bytes, np.ndarray]:
        """Return the records of any length that a memo has for the types, and where each word's begins."""
        records = list(map(memo.__getitem__, self.types))
        return b"".join(records), bounds_of(list(map(len, records)))[self.numbers]

    def holders(self, is_marked: np.ndarray) -> list[int]:
        """Return the numbers of the sentences that have a marked word."""
        return list(dict.fromkeys(self.owners[is_marked].tolist()))

    def phrases(self) -> PhraseArrays:
        """Return the phrases that the sentences have now."""
        lists = [sentence.phrases for sentence in self.sentences]
        bounds = bounds_of(list(map(len, lists)))
        starts, ends, heads, content, parents, verbal = (
            zip(*chain(*lists), strict=True) if bounds[-1] else [()] * 6
        )
        is_content = np.zeros(len(self.numbers), bool)
        is_content[flattened(content) + self.bounds[owners_of(bounds)].repeat(list(map(len, content)))] = True
        columns = starts, ends, heads, [-1 if parent is None else parent for parent in parents], verbal
        return PhraseArrays._make([*flattened(columns).reshape(5, -1), is_content, bounds])

    def offsets(self, intervals: Sequence[Intervals]) -> tuple[np.ndarray, np.ndarray]:
        """Return the starts and ends of some intervals of each sentence, counted through all the texts."""
        firsts = bounds_of([len(sentence.text) + 1 for sentence in self.sentences])[:-1]
        starts, ends = [each.starts for each in intervals], [each.ends for each in intervals]
        shifts = firsts.repeat(list(map(len, starts)))
        return flattened(starts) + shifts, flattened(ends) + shifts

    def token_ranges(self) -> np.ndarray:
        """Return for each word the start and end of the caller's tokens that it overlaps."""
        if all(sentence.tokens is None for sentence in self.sentences):
            return np.column_stack([self.positions, self.positions + 1])
        tokens = [s.intervals if s.tokens is None else s.tokens for s in self.sentences]
        starts, ends = self.offsets([sentence.intervals for sentence in self.sentences])
        token_starts, token_ends = self.offsets(tokens)
        ranges = np.column_stack([token_ends.searchsorted(starts, "right"), token_starts.searchsorted(ends)])
        return ranges - bounds_of(list(map(len, tokens)))[self.owners, None]


class PairBatch(Sequence[Pair]):
    """Sentence pairs, with each side as a `SentenceBatch`."""

    def __init__(self, pairs: Iterable[Pair]) -> None:
        self._pairs = list(pairs)
        self.sides = self.source, self.target = (
            SentenceBatch([source for source, _ in self._pairs]),
            SentenceBatch([target for _, target in self._pairs]),
        )

    @classmethod
    def of(cls, pairs: Iterable[Pair]) -> "PairBatch":
        """Return pairs as a batch, or the same object if they are one already."""
        return pairs if isinstance(pairs, PairBatch) else cls(pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __getitem__(self, index: Any) -> Any:
        return self._pairs[index]

    def __iter__(self) -> Iterator[Pair]:
        return iter(self._pairs)

    @cached_property
    def bounds(self) -> np.ndarray:
        """Where each side of each pair begins, when words are counted through source and target in turn."""
        return self.source.bounds.repeat(2)[1:] + self.target.bounds.repeat(2)[:-1]

    def interleaved(self, source: np.ndarray, target: np.ndarray) -> np.ndarray:
        """Join two arrays with an item for each word of one side, in the order that `bounds` counts in."""
        return np.concatenate([source, target]).take(self._order, axis=0)

    @cached_property
    def _order(self) -> np.ndarray:
        return np.concatenate([self.source.owners, self.target.owners]).argsort(kind="stable")
