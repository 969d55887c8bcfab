"""A file of records that any process can read by their numbers, for data too large for memory."""

import os
import pickle
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from .disk_list import MappedSequence

T = TypeVar("T")


class RecordFile(Sequence[T]):
    """A temporary file of pickled records. It is written first, and read after `close`."""

    def __init__(self, path: Path) -> None:
        self._path, self._bounds = path, array("q", [0])
        self._file: BinaryIO = path.open("wb")
        self._reader: int | None = None  # The process that has the file open for reading.

    def extend(self, records: Iterable[bytes]) -> None:
        """Add records that are already pickled."""
        for record in records:
            self._bounds.append(self._bounds[-1] + self._file.write(record))

    def close(self) -> None:
        self._file.close()
        self._reader = None

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __getitem__(self, number: Any) -> Any:
        numbers = range(len(self))[number]
        if isinstance(numbers, range):
            return [pickle.loads(self.packed(k)) for k in numbers]
        return pickle.loads(self.packed(numbers))

    def __iter__(self) -> Iterator[T]:
        with self._path.open("rb") as file:
            for start, end in pairwise(self._bounds):
                yield pickle.loads(file.read(end - start))

    def packed(self, number: int) -> bytes:
        """Return a record as it is stored."""
        if self._reader != os.getpid():  # A forked process would share the position with its parent.
            self._file.close()
            self._file, self._reader = self._path.open("rb", buffering=0), os.getpid()
        self._file.seek(self._bounds[number])
        return self._file.read(self._bounds[number + 1] - self._bounds[number])


class Selection(Iterable[T]):
    """Some records of a file. They are read one at a time, and travel with it if it is pickled."""

    def __init__(self, file: RecordFile[T], numbers: Sequence[int]) -> None:
        self._file, self._numbers = file, numbers

    def __iter__(self) -> Iterator[T]:
        return map(self._file.__getitem__, self._numbers)

    def __reduce__(self) -> tuple[Any, ...]:
        return MappedSequence, (pickle.loads, list(map(self._file.packed, self._numbers)))
