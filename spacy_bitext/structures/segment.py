"""A segment of a translation file: a text, its translation, their codes, and where they came from."""

from collections.abc import Sequence
from typing import NamedTuple

from spacy_bitext.inline import edits, icu
from spacy_bitext.inline.codes import IN_TEXT, SegmentSide
from spacy_bitext.inline.scanner import plain_text, scan_pair, scan_tokens, unfolded
from spacy_bitext.util.text_edits import Patch, spliced

from .termbase import NO_STATUSES, Statuses

Tags = tuple[str, str]
"""Source and target language, each in lower case with any region: ("en-us", "ja")."""


class Segment(NamedTuple):
    """A text and its translation, as plain text, with what the file says about them.

    Attributes:
        source: The source as one line of prose, without tags, placeholders or mnemonics.
        target: The translation, likewise.
        doc: The name of its document, if the file gives one.
        path: The file.
        line: The line of that file on which it starts.
        id: The id of its unit, or its key.
        context: What tells it from other segments with the same source, such as a `msgctxt`.
        note: A comment for the translator.
        locked: Whether the file locks the translation.
        approved: Whether the translation is final or signed off.
        max_length: The file's limit on the length of the translation, in `length_unit`.
        length_unit: `"char"`, or another unit of the file's, such as `"byte"` or `"pixel"`.
    """

    source: str
    target: str
    doc: str | None
    path: str
    line: int
    id: str | None = None
    context: str | None = None
    note: str | None = None
    locked: bool = False
    approved: bool = False
    max_length: int | None = None
    length_unit: str = "char"
    is_reversed: bool = False
    """Whether `target` is the side that the file was translated from."""
    statuses: Statuses = NO_STATUSES
    """In a glossary, whether each term is preferred, admitted, forbidden or rejected."""
    raw: tuple[str, str] | None = None
    """Both texts as the reader found them, unless that is just `source` and `target`."""
    branch: icu.Choice | None = None
    """Which branches of an ICU message this segment stands for."""

    @property
    def place(self) -> str:
        """Return the file and line, as a message gives them."""
        return f"{self.path}, line {self.line}"

    @property
    def sides(self) -> tuple[SegmentSide, SegmentSide]:
        """Return the source and the target with their codes and written forms."""
        source, target = scan_pair(*self.raw or (self.source, self.target), self.branch)
        if source.text == self.source and target.text == self.target:
            return source, target
        return scan_tokens(self.source, self.target)

    @property
    def written(self) -> tuple[str, str]:
        """Return both texts as they are written, with all their codes. It is much quicker than `sides`."""
        source, target = self.raw or (self.source, self.target)
        return unfolded(source)[0], unfolded(target)[0]

    @property
    def verbatim(self) -> tuple[str, str] | None:
        """Return both plain texts with their placeholders, if they have any."""
        if self.raw is None:
            return None
        source, target = (
            plain_text(text, other, self.branch, keep_placeholders=True)
            for text, other in (self.raw, self.raw[::-1])
        )
        return None if (source, target) == (self.source, self.target) else (source, target)

    @property
    def restriction(self) -> str | None:
        """Return why no repair may change the translation, or None if one may."""
        if self.locked or self.approved:
            return "locked" if self.locked else "approved"
        return None if self.max_length is None else "limited in length"


class EditedSegment(NamedTuple):
    """A segment after a repair, and the patches of its former raw target that make the repair."""

    segment: Segment
    raw_patches: list[Patch]


def edit_target(segment: Segment, patches: Sequence[Patch]) -> EditedSegment | None:
    """Replace ranges of a segment's plain target. Return None if that would disturb a code."""
    source, target = segment.raw or (segment.source, segment.target)
    before = segment.sides[1]
    if (placed := edits.raw_patches(target, before, patches)) is None:
        return None
    raw = edits.patched_raw(target, placed)
    edited = segment._replace(target=spliced(segment.target, patches), raw=segment.raw and (source, raw))
    # The new words must not run together with their neighbours into a code, or out of one.
    after = edited.sides[1]
    is_intact = after.written == unfolded(raw)[0] and _markup(after) == _markup(before)
    if is_intact and plain_text(target, source, segment.branch) == segment.target:
        is_intact = plain_text(raw, source, segment.branch) == edited.target
    return EditedSegment(edited, placed) if is_intact else None


def _markup(side: SegmentSide) -> list[str]:
    return [code.form for code in side.codes if code.kind not in IN_TEXT]
