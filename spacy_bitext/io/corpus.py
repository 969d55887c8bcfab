"""A corpus: a stream of segments from files or from memory."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Self, cast

from spacy_bitext.inline import icu
from spacy_bitext.inline.codes import GAP, TaggedText
from spacy_bitext.inline.scanner import plain_text
from spacy_bitext.structures.segment import Segment, Tags
from spacy_bitext.util.atomic import check_output
from spacy_bitext.util.errors import BitextError

from .parsing.base import BLANK, UNTRANSLATED, WITHOUT_TEXT, Content, RawSegment, Request
from .parsing.no_pairs import why_no_pairs
from .project.folder import Folder
from .project.selection import Selection
from .text import limits
from .text.input_file import InputFile
from .text.language_tags import bare, requested_tags, shown
from .text.scripts import SAMPLE_SIZE, are_swapped
from .writer import PAIR_SUFFIXES, TABLE_SUFFIXES, write_pairs

_IN_MEMORY = "the given pairs"


class Corpus:
    """Translated segments in two languages, which can be iterated any number of times.

    Make one with `read_corpus` or `Corpus.from_pairs`. Files are streamed anew on each pass, and each
    item is a `Segment`.

    Attributes:
        langs: The source and target language, such as `("en", "ja")`.
        skipped: How many units the latest pass left out, by reason, such as `{"untranslated": 3}`.
    """

    def __init__(
        self,
        contents: Sequence[Content],
        tags: Tags,
        request: Request,
        files: Sequence[InputFile | Folder] = (),
        selection: Selection | None = None,
    ) -> None:
        self._contents = contents
        self.request, self.files = request, files
        self.selection = selection or Selection()
        self.tags = tags
        self.langs = bare(tags[0]), bare(tags[1])
        self.skipped: Counter[str] = Counter()
        # The segments of the latest pass that have an empty side.
        self.incomplete = 0
        self.first_incomplete: Segment | None = None

    @classmethod
    def from_pairs(
        cls, pairs: Iterable[Sequence[str | None]], langs: tuple[str, str], *, pretokenized: bool = False
    ) -> Self:
        """Make a corpus from texts in memory. Markup is removed from them, as it is from a file's.

        Args:
            pairs: Each is `(source, target)`, or `(source, target, document name)`.
            langs: The source and target language, such as `("en", "ja")`.
            pretokenized: Whether the texts are tokens with spaces between them, to be left as they are.
        """
        tags = requested_tags(langs)
        rows = [_raw_segment(number, pair) for number, pair in enumerate(pairs, 1)]
        return cls([Content(tags, lambda _: iter(rows))], tags, Request(tags, pretokenized=pretokenized))

    def save(self, path: str | PathLike[str], *, keep_codes: bool = False) -> int:
        """Write a `.tmx`, `.tbx`, `.jsonl`, `.tsv`, `.csv` or `.xlsx` file, and count its segments.

        Args:
            path: The file to write, whose suffix names the format.
            keep_codes: Whether to write each text as its author did, and not as plain text.
        """
        check_output(path := Path(path), self.paths, suffixes=PAIR_SUFFIXES)
        has_docs = path.suffix.lower() in TABLE_SUFFIXES and any(segment.doc for segment in self)
        count = 0

        def counted() -> Iterator[Segment]:
            nonlocal count
            for count, segment in enumerate(self.segments(keep_blank=False, keep_codes=keep_codes), 1):  # noqa: B007
                yield segment

        write_pairs(path, counted(), self.tags, doc_column=has_docs, keep_codes=keep_codes)
        return count

    @property
    def paths(self) -> list[Path]:
        """The inputs as the user named them, and the files found in folders. No output may replace them."""
        return list(dict.fromkeys(file.given_path for file in (*self.files, *self.input_files)))

    @property
    def input_files(self) -> list[InputFile]:
        """The files on disk that were named or found, with a package as one file."""
        files = [file for file in (*self.files, *self.selection.taken) if isinstance(file, InputFile)]
        return list(
            dict.fromkeys(file.outermost for file in files if file.name not in self.selection.skipped)
        )

    @property
    def parts(self) -> int:
        """The number of files, with two line-aligned ones counted as one."""
        return len(self._contents)

    @property
    def name(self) -> str:
        """The names of the files, for a message."""
        if self.selection.taken and self.files:
            return ", ".join(file.name for file in self.files)
        return ", ".join(content.file.name for content in self._contents if content.file) or _IN_MEMORY

    @property
    def folders(self) -> list[Folder]:
        """The folders among the inputs."""
        return [file for file in self.files if isinstance(file, Folder)]

    @property
    def translated_files(self) -> list[InputFile]:
        """The file that holds the translations of each part."""
        return [content.file for content in self._contents if content.file]

    @property
    def is_reversed(self) -> bool:
        """Whether there are segments, and the target of each is the side that it was translated from."""
        sides = (raw.is_reversed for content in self._contents for raw in content.units(Counter()))
        return next(sides, False) and all(sides)

    @property
    def regional_tags(self) -> Tags:
        """The tags, with the region or script that the files agree on where the user has named none."""
        tags = list(self.tags)
        for side, tag in enumerate(tags):
            declared = {content.declared[side] for content in self._contents} - {None, tag}
            if "-" not in tag and len(declared) == 1:
                tags[side] = cast(str, declared.pop())
        return tags[0], tags[1]

    def __iter__(self) -> Iterator[Segment]:
        return self.segments()

    def segments(self, *, keep_blank: bool = True, keep_codes: bool = False) -> Iterator[Segment]:
        """Start a pass.

        Args:
            keep_blank: Whether a line with no text on either side keeps its place.
            keep_codes: Whether the pass is for writing codes out again. Then an ICU message is one
                segment, and a unit that has nothing but inline elements is kept.
        """
        self.skipped = Counter()
        self.incomplete, self.first_incomplete = 0, None
        for content in self._contents:
            for segment in segments_of(
                content, self.skipped, self.request.pretokenized, keep_blank, keep_codes
            ):
                if not (segment.source and segment.target):
                    self.incomplete += 1
                    self.first_incomplete = self.first_incomplete or segment
                yield segment

    def warnings(self) -> Iterator[str]:
        """Describe the choices that were made for the user, and sides that look swapped."""
        source, target = map(shown, self.tags)
        for content in self._contents:
            yield from content.notes
            sample = list(islice(content.units(Counter()), SAMPLE_SIZE))
            if content.file and not any(raw.source.strip() and raw.target.strip() for raw in sample):
                yield from filter(None, [why_no_pairs(content, content.file)])
            if are_swapped((raw.source for raw in sample), (raw.target for raw in sample), self.tags):
                yield (
                    f"{sample[0].path}: the sides look swapped: "
                    f"the text read as {source} is in the script of "
                    f"{target}, and the reverse; check the file's labels, or give --langs {target},{source}"
                )


def _raw_segment(number: int, pair: object) -> RawSegment:
    match pair:
        case Segment():
            fields = {name: getattr(pair, name) for name in RawSegment._fields}
            # A branch of an ICU message stands for itself, or the message would be split once for each.
            texts = pair.source, pair.target
            if (
                pair.raw
                and pair.branch is None
                and (plain_text(*pair.raw), plain_text(*pair.raw[::-1])) == texts
            ):
                fields["source"], fields["target"] = pair.raw
            return RawSegment(**fields)
        case [str(source), str(target)]:
            return RawSegment(source, target, None, _IN_MEMORY, number)
        case [str(source), str(target), str() | None as doc]:
            return RawSegment(source, target, doc, _IN_MEMORY, number)
    raise BitextError(
        f"pair {number} must be (source, target) or (source, target, document), not {pair!r:.80}"
    )


def segments_of(
    content: Content, skipped: Counter[str], pretokenized: bool, keep_blank: bool, keep_codes: bool = False
) -> Iterator[Segment]:
    """Yield the segments of one file, and count in `skipped` those that are left out."""
    for unit in content.units(skipped):
        source, target = unit.source, unit.target
        if len(source) > limits.MAX_SEGMENT_CHARACTERS or len(target) > limits.MAX_SEGMENT_CHARACTERS:
            raise limits.giant_segment(unit.path, unit.line, max(len(source), len(target)))
        for choice in (None,) if pretokenized or keep_codes else icu.choices(source, target):
            if pretokenized:
                texts = source.strip(" "), target.strip(" ")
            else:
                texts = plain_text(source, target, choice), plain_text(target, source, choice)
            if not all(texts) and (
                reason := _reason_to_skip(unit, content.positional, keep_blank, keep_codes)
            ):
                skipped[reason] += 1
                break
            has_raw = not pretokenized and (
                texts != (source, target) or isinstance(source, TaggedText) or isinstance(target, TaggedText)
            )
            yield Segment._make(texts + unit[2:] + ((source, target) if has_raw else None, choice))


def _reason_to_skip(unit: RawSegment, positional: bool, keep_blank: bool, keep_codes: bool) -> str | None:
    """Judge by the text as the file has it: `%s` translated as `%s` is a pair, though it has no words."""
    written = [
        bool(text.replace(GAP, "").strip() or (keep_codes and isinstance(text, TaggedText) and text.elements))
        for text in (unit.source, unit.target)
    ]
    if positional:
        return None if keep_blank or any(written) else BLANK
    if any(written):
        return None if all(written) else UNTRANSLATED
    return WITHOUT_TEXT
