"""One side of a segment after analysis: its words, syntax and phrases, and links to the other side."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Offsets = tuple[int, int]
"""The start and end of a stretch of text, in characters."""

NOUN_POS, NAME_POS, VERB_POS, ADJECTIVE_POS, ADVERB_POS = "noun", "proper noun", "verb", "adjective", "adverb"
"""The parts of speech of terms and synonyms, as the output files spell them."""


@dataclass(frozen=True, slots=True, eq=False)
class Word:
    """A word type. All its occurrences share one object, so what follows from it can be cached."""

    text: str
    key: str
    """The form that dictionaries and statistics know the word by: a stem or a normalised lemma."""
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
    """The parser's lemmas, for a language whose profile has no dictionary forms of its own."""


class Phrase(NamedTuple):
    """A chunk from word `start` up to word `end`. `head` and `content` are words; `parent` is a phrase."""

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
        source_start, source_end, target_start, target_end, origin, score, resource = self
        return Match(target_start, target_end, source_start, source_end, origin, score, resource)


class Link(NamedTuple):
    """A word link in an `AlignedPair`.

    Attributes:
        source: The index of a source token, from 0.
        target: The index of a target token.
        score: The probability that the link is right, or the strength of a dictionary's match.
    """

    source: int
    target: int
    score: float


@dataclass(slots=True)
class Intervals:
    """Ordered stretches of one text that do not overlap, such as its words or a user's tokens."""

    starts: Sequence[int]
    ends: Sequence[int]

    def __len__(self) -> int:
        return len(self.starts)

    def overlapping(self, start: int, end: int) -> range:
        """Return the intervals that share a character with `text[start:end]`."""
        return range(bisect_right(self.ends, start), bisect_left(self.starts, end))

    def offsets(self, first: int, last: int) -> Offsets:
        """Return the characters from interval `first` up to, but without, interval `last`."""
        return self.starts[first], self.ends[last - 1]

    def texts(self, text: str) -> list[str]:
        return [text[start:end] for start, end in zip(self.starts, self.ends, strict=True)]


@dataclass(slots=True, eq=False, weakref_slot=True)
class Sentence:
    """A text and its words. White space is never a word.

    `tokens` are the units that the caller counts in, where they are not our words: a Doc's tokens
    or those of pretokenised input. No phrase begins inside one.
    """

    lang: str
    text: str
    words: list[Word]
    intervals: Intervals
    """The characters of each word."""
    tokens: Intervals | None = None
    syntax: Syntax | None = None
    phrases: list[Phrase] = field(default_factory=list)

    def touches_previous(self, i: int) -> bool:
        """Tell whether word `i` follows another word with no space between."""
        return i > 0 and self.intervals.starts[i] == self.intervals.ends[i - 1]

    def content_mask(self) -> list[bool]:
        """Tell which words are content words: in context once there are phrases, else by their type."""
        if not self.phrases:
            return [word.is_content for word in self.words]
        mask = [False] * len(self.words)
        for phrase in self.phrases:
            for i in phrase.content:
                mask[i] = True
        return mask

    def phrase_indices(self) -> list[int]:
        """Return the index of the phrase that holds each word."""
        return [k for k, phrase in enumerate(self.phrases) for _ in range(phrase.end - phrase.start)]


def links_of(matches: Iterable[Match]) -> list[Link]:
    """Link each word of each match to each word on its other side."""
    return [
        Link(i, j, match.score)
        for match in matches
        for i in range(match.source_start, match.source_end)
        for j in range(match.target_start, match.target_end)
    ]
