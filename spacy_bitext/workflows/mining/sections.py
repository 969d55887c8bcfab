"""Cutting a large corpus into sections, and sampling it, so that no step holds all of it."""

from collections.abc import Iterable
from itertools import pairwise
from math import ceil

import numpy as np

from spacy_bitext.structures.segment import Segment

# The most pairs that a step holds. Set by hand, so that each takes about a gigabyte.
CHECK_PAIRS, GLOSSARY_PAIRS = 30_000, 50_000
SYNONYM_PAIRS, TRANSLATOR_PAIRS = 100_000, 50_000
_PAIR_CHARACTERS = 250  # In a corpus whose pairs are longer on average, a limit counts characters.
_MAX_SHIFT = 0.1  # The share of a section by which its end moves, to be that of a document.


class Outline:
    """The sizes of a corpus's segments, and where its documents begin."""

    def __init__(self, segments: Iterable[Segment]) -> None:
        self._characters, paths, last = 0, set(), None
        begins = bytearray()
        for segment in segments:
            self._characters += len(segment.source) + len(segment.target)
            begins.append((document := (segment.path, segment.doc)) != last)
            paths.add(segment.path)
            last = document
        self.size, self.has_files = len(begins), len(paths) > 1
        self._documents = np.flatnonzero(begins)

    def sections(self, max_pairs: int) -> list[range]:
        """Return the fewest runs of about equal size. Each ends where a document does, if that is near."""
        count = min(ceil(excess(self.size, self._characters, max_pairs)), self.size)
        bounds = []
        for bound in (self.size * k // count for k in range(1, count)):
            nearest = int(self._documents[np.abs(self._documents - bound).argmin()])
            bounds.append(nearest if abs(nearest - bound) <= _MAX_SHIFT * self.size / count else bound)
        return [range(start, end) for start, end in pairwise([0, *bounds, self.size])]


def excess(pairs: int, characters: int, max_pairs: int) -> float:
    """Return how many times a corpus is larger than a limit, or 1 if it is within it."""
    return max(1, pairs / max_pairs, characters / _PAIR_CHARACTERS / max_pairs)


def is_sampled(number: int, stride: float) -> bool:
    """Tell whether a pair is in the even sample that has one in every `stride`."""
    return number // stride != (number - 1) // stride
