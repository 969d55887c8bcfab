"""The scanner: from a text as it is written to plain text, codes, and the map between the two.

A fixed number of passes each cut one kind of markup out of the text, in linear time. Reading needs only
what is left. `scan_pair` runs the same passes and follows every character through them.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from . import characters, icu, tags
from .codes import GAP, LITERAL, PLACEHOLDER, PROTECTED, SELECTOR, Code, Cut, SegmentSide, TaggedText
from .literals import LiteralFinder, enclosed_ranges
from .mnemonics import mnemonic_cuts
from .placeholders import placeholder_cuts

_MAX_ROUNDS = 5
"""Removing markup can uncover more, as in &lt;b&gt;, and plain text must read back unchanged."""
_RECENT_PAIRS = 256  # More than a batch has, since several checks scan each.
_MAY_BE_MARKUP = re.compile("[<%{&`_~$\xad\uff61-\uff9f\ufffc]")


class _Draft:
    """A text on its way to being plain."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def apply(self, cuts: Iterable[Cut]) -> bool:
        """Make cuts that are in order and apart, and tell whether there were any."""
        text, done = self.text, 0
        pieces: list[str] = []
        for start, end, new, _ in cuts:
            pieces += text[done:start], new
            done = end
        if pieces:
            self.text = "".join(pieces) + text[done:]
        return bool(pieces)


class _MappedDraft(_Draft):
    """A draft that knows where each of its characters is written, and which codes it has lost."""

    __slots__ = ("ends", "removed", "starts", "written")

    def __init__(self, raw: str) -> None:
        super().__init__(str(raw))
        self.written, self.starts, self.ends, self.removed = unfolded(raw)

    def apply(self, cuts: Iterable[Cut]) -> bool:
        if not (cuts := list(cuts)):
            return False
        starts: list[int] = []
        ends: list[int] = []
        done = 0
        for start, end, new, kind in cuts:
            first, last = self.starts[start], self.ends[end - 1]
            starts += [*self.starts[done:start], *[first] * len(new)]
            ends += [*self.ends[done:start], *[last] * len(new)]
            if kind:
                self.removed.append(Cut(first, last, new, kind))
            done = end
        self.starts, self.ends = [*starts, *self.starts[done:]], [*ends, *self.ends[done:]]
        return super().apply(cuts)

    def removed_codes(self) -> Iterator[Code]:
        """Yield the codes that are not in the text, without those in branches that were not chosen."""
        hidden_until = 0
        for start, end, _, kind in sorted(self.removed, key=lambda cut: (cut.start, -cut.end)):
            if kind and start >= hidden_until:
                offset = bisect_left(self.starts, start)
                yield Code(kind, self.written[start:end], offset, offset, start)
                hidden_until = end if kind == SELECTOR else hidden_until

    def text_with_gaps(self) -> str:
        """Return the text with a `GAP` for each space that only stands in for a placeholder."""
        gaps = {(cut.start, cut.end) for cut in self.removed if cut.kind == PLACEHOLDER}
        if not gaps:
            return self.text
        origins = zip(self.text, self.starts, self.ends, strict=True)
        return "".join(GAP if (start, end) in gaps else character for character, start, end in origins)


def unfolded(raw: str) -> tuple[str, Sequence[int], Sequence[int], list[Cut]]:
    """Write out the inline elements of a raw text.

    Return the written text, where each raw character starts and ends in it, and the elements' ranges.
    """
    if not isinstance(raw, TaggedText) or not raw.elements:
        return str(raw), range(len(raw)), range(1, len(raw) + 1), []
    pieces: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    cuts, size = [], 0
    for element in [*raw.elements, None]:
        prose = raw[len(starts) : element.offset if element else None]
        starts += range(size, size + len(prose))
        ends += range(size + 1, size + len(prose) + 1)
        form = element.form if element else ""
        pieces += prose, form
        size += len(prose) + len(form)
        if element:
            cuts.append(Cut(size - len(form), size, "", element.kind))
            if element.is_gap:
                starts.append(size - len(form))
                ends.append(size)
    return "".join(pieces), starts, ends, cuts


def plain_text(
    raw: str, other: str = "", choice: icu.Choice | None = None, *, keep_placeholders: bool = False
) -> str:
    """Return a text as one line of prose. One with no markup only loses the spaces at its ends.

    Args:
        raw: The text with its codes.
        other: The other side of the segment, which tells codes from prose that looks like them.
        choice: The branches of an ICU message to keep. By default, all of them.
        keep_placeholders: Whether placeholders stay in the text.
    """
    if _is_plain(raw):
        return str(raw.strip())
    _strip(draft := _Draft(raw), other, choice, keep_placeholders)
    return str(draft.text.strip())


def _is_plain(text: str) -> bool:
    return not _MAY_BE_MARKUP.search(text) and text.isprintable() and unicodedata.is_normalized("NFC", text)


def _strip(draft: _Draft, other: str, choice: icu.Choice | None, keep_placeholders: bool = False) -> None:
    if icu.has_arguments(draft.text):
        cuts = icu.selector_cuts(draft.text, choice)
        draft.apply(cut for cut in cuts if not (keep_placeholders and cut.kind == PLACEHOLDER))
    for _ in range(_MAX_ROUNDS):
        before = draft.text
        _strip_once(draft, other, keep_placeholders)
        if draft.text == before or _is_plain(draft.text):
            break


def _strip_once(draft: _Draft, other: str, keep_placeholders: bool) -> None:
    is_printable = draft.text.isprintable()
    if not is_printable:
        draft.apply(characters.invisible_cuts(draft.text))
    if not unicodedata.is_normalized("NFKC", draft.text):
        draft.apply(characters.half_width_cuts(draft.text))
        draft.apply(characters.composing_cuts(draft.text))
    if "&" in draft.text or "_" in draft.text or "~" in draft.text:
        draft.apply(mnemonic_cuts(draft.text, other))
    if "`" in draft.text:
        has_roles = draft.apply(tags.role_cuts(draft.text))
        if draft.apply(tags.link_cuts(draft.text)) or has_roles or tags.has_rest_literal(draft.text):
            draft.apply(tags.emphasis_cuts(draft.text))
    if "<" in draft.text:
        draft.apply(tags.comment_cuts(draft.text))
        if draft.apply(tags.tag_cuts(draft.text)):
            draft.apply(tags.space_cuts(draft.text))
    if not keep_placeholders and ("%" in draft.text or "{" in draft.text or "$" in draft.text):
        draft.apply(placeholder_cuts(draft.text, other))
    if "&" in draft.text and draft.apply(tags.entity_cuts(draft.text)):
        is_printable = False
    if not is_printable:
        draft.apply(characters.break_cuts(draft.text))
    if GAP in draft.text:
        draft.apply(characters.gap_cuts(draft.text))
    if draft.text[:1].isspace() or draft.text[-1:].isspace():
        draft.apply(characters.margin_cuts(draft.text))


def scan_pair(source: str, target: str, choice: icu.Choice | None = None) -> tuple[SegmentSide, SegmentSide]:
    """Return both sides of a segment with their codes. Each side is evidence for the other's."""
    if any(isinstance(text, TaggedText) and (text.elements or text.protected) for text in (source, target)):
        return _scan(source, target, choice)
    return _scan_recent(str(source), str(target), choice)


def _scan(source: str, target: str, choice: icu.Choice | None) -> tuple[SegmentSide, SegmentSide]:
    drafts = _MappedDraft(source), _MappedDraft(target)
    _strip(drafts[0], target, choice)
    _strip(drafts[1], source, choice)
    first, second = (LiteralFinder(draft.text_with_gaps()) for draft in drafts)
    return _side(source, drafts[0], first.ranges(second)), _side(target, drafts[1], second.ranges(first))


_scan_recent = lru_cache(_RECENT_PAIRS)(_scan)


def _side(raw: str, draft: _MappedDraft, literals: Iterable[tuple[int, int]]) -> SegmentSide:
    codes = list(draft.removed_codes())
    ranges = {LITERAL: list(literals), PROTECTED: list(_protected_ranges(raw, draft))}
    for kind, start, end in enclosed_ranges(codes):
        ranges[kind].append((start, end))
    for kind, spans in ranges.items():
        for start, end in _merged(spans):
            if draft.text[start:end].isspace():
                continue
            first, last = draft.starts[start], draft.ends[end - 1]
            codes.append(Code(kind, draft.written[first:last], start, end, first))
    codes.sort(key=lambda code: code.written_start)
    return SegmentSide(draft.text, draft.written, tuple(codes), draft.starts, draft.ends)


def _protected_ranges(raw: str, draft: _MappedDraft) -> Iterator[tuple[int, int]]:
    if icu.has_arguments(draft.text):
        # In a broken message, nothing tells the keywords from the prose.
        yield 0, len(draft.text)
    if isinstance(raw, TaggedText) and raw.protected:
        _, starts, ends, _ = unfolded(raw)
        for start, end in raw.protected:
            yield bisect_right(draft.ends, starts[start]), bisect_left(draft.starts, ends[end - 1])


def _merged(ranges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(ranges):
        if merged and start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif start < end:
            merged.append((start, end))
    return merged


def scan_tokens(source: str, target: str) -> tuple[SegmentSide, SegmentSide]:
    """Scan texts that must stay as they are. Nothing is removed, so every code is a literal."""
    first, second = map(_as_written, scan_pair(source, target))
    return first, second


def _as_written(side: SegmentSide) -> SegmentSide:
    text = side.written
    ranges = _merged((code.written_start, code.written_end) for code in side.codes)
    codes = tuple(Code(LITERAL, text[start:end], start, end, start) for start, end in ranges)
    return SegmentSide(text, text, codes, range(len(text)), range(1, len(text) + 1))
