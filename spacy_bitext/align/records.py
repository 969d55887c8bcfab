"""What alignment gives: links between words, and a pair in the caller's tokens to write or draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..sentence import Link, Segments, Sentence
from .basic import Pairing


class WordLinks(NamedTuple):
    table: np.ndarray
    """Rows of source word, target word and probability: the chosen links, then the doubtful ones."""
    count_chosen: int

    @classmethod
    def of(cls, chosen: Sequence[Link] = (), doubtful: Sequence[Link] = ()) -> "WordLinks":
        return cls(np.array([*chosen, *doubtful], np.float64).reshape(-1, 3), len(chosen))

    @property
    def chosen(self) -> list[Link]:
        return [(int(i), int(j), score) for i, j, score in self.table[: self.count_chosen].tolist()]

    @property
    def doubtful(self) -> list[Link]:
        return [(int(i), int(j), score) for i, j, score in self.table[self.count_chosen :].tolist()]


class Aligned(NamedTuple):
    """A pair in our own words, which is what the capabilities after alignment read."""

    source: Sentence
    target: Sentence
    links: WordLinks = WordLinks.of()
    pairings: Sequence[Pairing] = ()


class Side(NamedTuple):
    lang: str
    text: str
    tokens: Segments

    def token_texts(self) -> list[str]:
        return [self.text[start:end] for start, end in zip(self.tokens.starts, self.tokens.ends, strict=True)]

    def excerpt(self, tokens: range) -> str:
        return self.text[slice(*self.tokens.offsets(tokens.start, tokens.stop))]


class TokenPair(NamedTuple):
    source: range
    target: range
    kind: str
    score: float
    sufficiency: str


class Record(NamedTuple):
    source: Side
    target: Side
    links: list[Link]
    pairs: list[TokenPair]
    origins: list[str] | None = None
    """For each link, where it came from, if they are dictionary links."""
    doc: str | None = None
    refusal: str | None = None
    """Why the pair was not aligned."""
