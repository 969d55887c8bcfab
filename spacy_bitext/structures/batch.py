"""Many sentences as flat arrays, so that a rule runs once for a batch and not once for each word."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, count, pairwise, repeat
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from .sentence import Intervals, Phrase, Sentence, Word

T = TypeVar("T")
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


def as_records(kind: Any, *columns: Iterable[Any]) -> list[Any]:
    """Return named tuples from a column for each of their fields, in a third of the constructor's time."""
    return list(map(tuple.__new__, repeat(kind), zip(*columns, strict=True)))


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


class Column(Generic[T]):
    """A run of values that recur, such as words or tags. What follows from a value is worked out once.

    Attributes:
        types: The distinct values.
        numbers: For each value in the run, its place in `types`.
    """

    def __init__(self, rows: Iterable[Iterable[T]]) -> None:
        places: defaultdict[T, int] = defaultdict(count().__next__)
        self.numbers = np.fromiter(map(places.__getitem__, chain.from_iterable(rows)), np.int64)
        self.types = list(places)

    def values(self, function: Callable[[T], object], dtype: type) -> np.ndarray:
        """Return what a function gives for each value."""
        return np.fromiter(map(function, self.types), dtype, len(self.types))[self.numbers]

    def where(self, test: Callable[[T], object]) -> np.ndarray:
        """Tell which values pass a test."""
        return self.values(test, bool)

    def among(self, *values: T) -> np.ndarray:
        """Tell which values are one of these."""
        return self.where(values.__contains__)

    def rows(self, memo: Mapping[T, bytes], width: int) -> np.ndarray:
        """Return for each value the row of 32-bit integers that a memo has for it, cut or filled with 0."""
        table = np.array(list(map(memo.__getitem__, self.types)), f"S{4 * width}").view(np.int32)
        return table.reshape(-1, width).take(self.numbers, axis=0)

    def records(self, memo: Mapping[T, Iterable[bytes]]) -> tuple[bytes, np.ndarray]:
        """Return a record of any length for each type, and where each value's begins.

        The memo has each record in pieces, so that types can share them.
        """
        records = list(map(b"".join, map(memo.__getitem__, self.types)))
        return b"".join(records), bounds_of(list(map(len, records)))[self.numbers]


class SentenceBatch(Column[Word]):
    """Sentences of one language, as the column of all their words.

    Attributes:
        bounds: Where each sentence begins, and where the last ends.
    """

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        words = [sentence.words for sentence in sentences]
        super().__init__(words)
        self.sentences, self.bounds = sentences, bounds_of(list(map(len, words)))

    @cached_property
    def owners(self) -> np.ndarray:
        """For each word, the number of its sentence."""
        return owners_of(self.bounds)

    @cached_property
    def positions(self) -> np.ndarray:
        """For each word, its index in its sentence."""
        return np.arange(len(self.numbers)) - self.bounds[self.owners]

    def before(self, marks: np.ndarray) -> np.ndarray:
        """Tell for each word whether the word before it in its sentence is marked."""
        shifted = self.positions > 0
        shifted[1:] &= marks[:-1]
        return shifted

    def after(self, marks: np.ndarray) -> np.ndarray:
        """Tell for each word whether the word after it in its sentence is marked."""
        shifted = np.zeros(len(marks), bool)
        shifted[:-1] = marks[1:] & (self.positions[1:] > 0)
        return shifted

    def holders(self, is_marked: np.ndarray) -> list[int]:
        """Return the numbers of the sentences that have a marked word."""
        return list(dict.fromkeys(self.owners[is_marked].tolist()))

    @cached_property
    def phrases(self) -> PhraseArrays:
        """The sentences' phrases. A caller who needs no records may set this to a chunker's result."""
        lists = [sentence.phrases for sentence in self.sentences]
        bounds = bounds_of(list(map(len, lists)))
        fields = zip(*chain.from_iterable(lists), strict=True) if bounds[-1] else repeat((), 6)
        starts, ends, heads, content, parents, verbal = fields
        is_content = np.zeros(len(self.numbers), bool)
        is_content[flattened(content) + self.bounds[owners_of(bounds)].repeat(list(map(len, content)))] = True
        columns = starts, ends, heads, [-1 if parent is None else parent for parent in parents]
        return PhraseArrays._make(
            [*flattened(columns).reshape(4, -1), np.array(verbal, bool), is_content, bounds]
        )

    def phrase_lists(self, phrases: PhraseArrays) -> list[list[Phrase]]:
        """Return the phrases of each sentence as records."""
        inside = tuple(self.positions[phrases.is_content].tolist())
        edges = bounds_of(phrases.is_content)[bounds_of(phrases.ends - phrases.starts)].tolist()
        content = [inside[start:end] for start, end in pairwise(edges)]
        parents = [None if parent < 0 else parent for parent in phrases.parents.tolist()]
        starts, ends, heads = (column.tolist() for column in phrases[:3])
        records = as_records(Phrase, starts, ends, heads, content, parents, phrases.is_verbal.tolist())
        return [records[start:end] for start, end in pairwise(phrases.bounds.tolist())]

    @cached_property
    def touches_previous(self) -> np.ndarray:
        """For each word, whether it follows another with no space between."""
        starts, ends = self._word_offsets
        return starts == np.concatenate([[-1], ends])[:-1]

    @cached_property
    def token_ranges(self) -> np.ndarray:
        """For each word, the start and end of the caller's tokens that it overlaps."""
        if all(sentence.tokens is None for sentence in self.sentences):
            return np.column_stack([self.positions, self.positions + 1])
        tokens = [s.intervals if s.tokens is None else s.tokens for s in self.sentences]
        (starts, ends), (token_starts, token_ends) = self._word_offsets, self._offsets(tokens)
        ranges = np.column_stack([token_ends.searchsorted(starts, "right"), token_starts.searchsorted(ends)])
        return ranges - bounds_of([len(each.starts) for each in tokens])[self.owners, None]

    @cached_property
    def _word_offsets(self) -> tuple[np.ndarray, np.ndarray]:
        return self._offsets([sentence.intervals for sentence in self.sentences])

    def _offsets(self, intervals: Sequence[Intervals]) -> tuple[np.ndarray, np.ndarray]:
        """Return the starts and ends of some intervals of each sentence, counted through all the texts."""
        firsts = bounds_of([len(sentence.text) + 1 for sentence in self.sentences])[:-1]
        starts, ends = [each.starts for each in intervals], [each.ends for each in intervals]
        shifts = firsts.repeat(list(map(len, starts)))
        return flattened(starts) + shifts, flattened(ends) + shifts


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
