"""One side of a pair, analysed: the records that every algorithm works on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Offsets = tuple[int, int]
"""The start and end of a stretch of text, in characters."""


@dataclass(frozen=True, slots=True, eq=False)
class Word:
    """A word type. All its occurrences share one object, so what follows from it can be cached."""

    text: str
    key: str
    """The form that dictionaries and statistics know it by: a stem or a normalised lemma."""
    pos: str
    """The Universal Dependencies tag that the word has out of context."""
    is_content: bool
    lemma: str = ""
    tag: str = ""
    inflection: str = ""
    reading: str = ""


class Syntax(NamedTuple):
    """A parser's analysis, with an entry for each word. A root is its own head."""

    pos: list[str]
    deps: list[str]
    heads: list[int]
    phrase_starts: list[bool] | None = None
    """Phrase boundaries, where the parser marks them itself."""
    lemmas: list[str] | None = None
    """Only for a language whose profile has no dictionary forms of its own."""


class Phrase(NamedTuple):
    """Words `start` to `end`, of which `head` and `content` are some. `parent` is another phrase."""

    start: int
    end: int
    head: int
    content: tuple[int, ...]
    parent: int | None
    is_verbal: bool


class Match(NamedTuple):
    """Source words and target words that translate each other, by the evidence named in `origin`."""

    source_start: int
    source_end: int
    target_start: int
    target_end: int
    origin: str
    score: float
    resource: str = ""
    """The dictionary or glossary behind the match."""

    def flipped(self) -> "Match":
        return Match(self[2], self[3], self[0], self[1], *self[4:])


Link = tuple[int, int, float]
"""A source word, a target word, and how sure it is that they translate each other."""


class Segments:
    """Ordered stretches of one text that do not overlap, such as its words or a user's tokens."""

    __slots__ = ("ends", "starts")

    def __init__(self, starts: Sequence[int], ends: Sequence[int]) -> None:
        self.starts = starts
        self.ends = ends

    def __len__(self) -> int:
        return len(self.starts)

    def overlapping(self, start: int, end: int) -> range:
        """The segments that share a character with `text[start:end]`."""
        return range(bisect_right(self.ends, start), bisect_left(self.starts, end))

    def offsets(self, first: int, last: int) -> Offsets:
        """The characters of segments `first` up to, but without, `last`."""
        return self.starts[first], self.ends[last - 1]


@dataclass(slots=True, eq=False)
class Sentence:
    """A text and its words. White space is never a word.

    `tokens` are the units that the caller counts in, where they are not our words: a Doc's tokens
    or those of pretokenised input. No phrase begins inside one.
    """

    lang: str
    text: str
    words: list[Word]
    segments: Segments
    tokens: Segments | None = None
    syntax: Syntax | None = None
    phrases: list[Phrase] = field(default_factory=list)

    def touches_previous(self, i: int) -> bool:
        """Whether word `i` follows another word with no space between."""
        return i > 0 and self.segments.starts[i] == self.segments.ends[i - 1]

    def content_mask(self) -> list[bool]:
        """Which words are content words: in context once there are phrases, else by their type."""
        if not self.phrases:
            return [word.is_content for word in self.words]
        mask = [False] * len(self.words)
        for phrase in self.phrases:
            for i in phrase.content:
                mask[i] = True
        return mask

    def phrase_indices(self) -> list[int]:
        """For each word, the phrase that holds it."""
        return [k for k, phrase in enumerate(self.phrases) for _ in range(phrase.end - phrase.start)]


def links_of(matches: Iterable[Match]) -> list[Link]:
    """Each word of a match linked to each on the other side."""
    return [(i, j, score) for a, b, c, d, _, score, _ in matches for i in range(a, b) for j in range(c, d)]
