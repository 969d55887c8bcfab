"""Which parts of the translations are prose, and which of those quote a label."""

import re
import sys
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import pairwise

from spacy_bitext.inline.codes import CLOSE, LITERAL, OPEN, PLACEHOLDER, SELECTOR, SegmentSide
from spacy_bitext.structures.segment import Segment
from spacy_bitext.util.cache import Memo

MAX_LABEL_CHARACTERS = 40
"""A longer quotation is taken for speech, which is the translator's own prose. Set by hand."""
_MAX_TAGGED_CHARACTERS = 100  # The longest label or title in tags. Set by hand.
_MAX_CACHED_SIDES = 2_000
_QUOTES = ("「」", "『』", "[]", "［］", "【】", "《》", "“”", "‘’", '""', "''", "«»")
_QUOTED = re.compile(
    "(?!(?<=[A-Za-z])')(?:"  # An apostrophe opens no quotation.
    + "|".join(rf"\{q[0]}([^\{q[0]}\{q[1]}。]{{0,{MAX_LABEL_CHARACTERS}}})\{q[1]}" for q in _QUOTES)
    + ")"
)
_KEYWORDS = re.compile(rf"(?:[^;。]{{1,{MAX_LABEL_CHARACTERS}}};(?! )){{2,}}[^;]{{0,{MAX_LABEL_CHARACTERS}}}")
"""The search terms of a desktop entry, which list a word's variants on purpose."""
_LABEL_TAG = re.compile("uicontrol|wintitle|gui(?:label|button|menu)|menuselection|<cite")
"""How DITA, DocBook, Sphinx and HTML mark a label or a title."""


class Prose:
    """The translations of a corpus, each scanned for codes only when it is asked about."""

    def __init__(self, segments: Sequence[Segment], preferred: Collection[str]) -> None:
        self.segments = segments
        self._preferred = preferred
        self._sides = Memo[int, SegmentSide](lambda number: segments[number].sides[1], _MAX_CACHED_SIDES)
        self._barriers = Memo(self._find_barriers)
        self._quotations = Memo(self._find_quotations)

    @cached_property
    def documents(self) -> list[str]:
        """The document of each segment. Where a file names none, it is one."""
        return [sys.intern(segment.doc or segment.path) for segment in self.segments]

    def written(self, number: int, start: int, end: int) -> str:
        """Return a range of a plain translation as its translator wrote it."""
        side = self._sides[number]
        return side.written[slice(*side.written_span(start, end))]

    def has_word(self, number: int, start: int, end: int) -> bool:
        """Tell whether a range is one piece of prose: no literal, and no placeholder or break inside it."""
        return not any(first < end and start < last for first, last in self._barriers[number])

    def _find_barriers(self, number: int) -> list[tuple[int, int]]:
        side = self._sides[number]
        ranges = [(c.start, c.end) for c in side.codes if c.kind in (LITERAL, PLACEHOLDER, SELECTOR)]
        if side.written != side.text:
            # Such a space stands for a line break, a placeholder or a tag.
            spaces = (match.start() for match in re.finditer(" ", side.text))
            ranges += [(k, k + 1) for k in spaces if self.written(number, k, k + 1) != " "]
        return ranges

    def is_quoted(self, number: int, start: int, end: int) -> bool:
        """Tell whether a range is in a title, label or keyword, which must match something elsewhere."""
        return any(first < end and start < last for first, last in self._quotations[number])

    def _find_quotations(self, number: int) -> list[tuple[int, int]]:
        text = self.segments[number].target
        if _KEYWORDS.fullmatch(text):
            return [(0, len(text))]
        ranges = [match.span(match.lastindex or 0) for match in _QUOTED.finditer(text)]
        if _LABEL_TAG.search(self.segments[number].written[1]):
            tags = (code for code in self._sides[number].codes if code.kind in (OPEN, CLOSE))
            ranges += [
                (a.start, b.start) for a, b in pairwise(tags) if a.kind == OPEN and _LABEL_TAG.search(a.form)
            ]
        return [(start, end) for start, end in ranges if text[start:end] not in self._labels]

    @cached_property
    def _labels(self) -> set[str]:
        """The translations that a repair may change, and with them any quotation of them."""
        short = [(s.target, s.restriction) for s in self.segments if len(s.target) <= _MAX_TAGGED_CHARACTERS]
        return {text for text, _ in short} - {text for text, restriction in short if restriction}

    def is_approved(self, number: int, start: int, end: int) -> bool:
        """Tell whether a range is part of one of the glossary's terms, spelt as it is there."""
        text, terms = self.segments[number].target, self._terms
        return any(
            text[first : first + size] in terms
            for size in self._term_sizes
            for first in range(max(end - size, 0), start + 1)
        )

    @cached_property
    def _terms(self) -> frozenset[str]:
        return frozenset(self._preferred)

    @cached_property
    def _term_sizes(self) -> set[int]:
        return set(map(len, self._terms))
