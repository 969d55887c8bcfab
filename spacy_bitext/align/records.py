"""An aligned pair in the caller's tokens: what is written to files and drawn."""

from typing import NamedTuple

from ..sentence import Link, Segments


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
