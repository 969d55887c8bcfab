"""Any inputs as one stream of clean pairs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import cast

from ..errors import BitextError
from . import aligned, delimited, limits
from .cleaning import GAP, cleaned
from .detection import reader_of
from .files import InputFile
from .languages import bare, langs_needed, requested_tags, shown
from .places import CleanText, Located
from .records import BLANK, UNTRANSLATED, WITHOUT_TEXT, Content, Pair, Request, Tags
from .scripts import SAMPLE_SIZE, are_swapped

UNDETERMINED = ("und", "und")


class Corpus:
    """Pairs streamed from files. It can be iterated any number of times."""

    def __init__(self, contents: Sequence[Content], tags: Tags, pretokenized: bool) -> None:
        self._contents = contents
        self._pretokenized = pretokenized
        self.tags = tags
        """The languages with any regions: ("en-us", "ja")."""
        self.langs = bare(tags[0]), bare(tags[1])
        self.skipped: Counter[str] = Counter()
        """The units that the latest pass left out, by reason."""
        self.incomplete = 0
        """How many pairs of the latest pass have an empty side."""
        self.first_incomplete: Pair | None = None

    @property
    def parts(self) -> int:
        """The files, with two line-aligned ones as one."""
        return len(self._contents)

    @property
    def name(self) -> str:
        """Its files, for a message."""
        return ", ".join(content.file.name for content in self._contents if content.file)

    @property
    def translated_file(self) -> InputFile:
        """That of the first part."""
        return cast(InputFile, self._contents[0].file)

    def __iter__(self) -> Iterator[Pair]:
        return self.pairs()

    def pairs(self, *, keep_blank: bool = True, verbatim: bool = False) -> Iterator[Pair]:
        """Without `keep_blank`, a line with no text on either side does not keep its place."""
        self.skipped = Counter()
        self.incomplete, self.first_incomplete = 0, None
        for content in self._contents:
            for pair in _pairs(content, self.skipped, self._pretokenized, keep_blank, verbatim):
                if not (pair[0] and pair[1]):
                    self.incomplete += 1
                    self.first_incomplete = self.first_incomplete or pair
                yield pair

    def warnings(self) -> Iterator[str]:
        """What was chosen for the user, and sides that are evidently not in their languages."""
        source, target = map(shown, self.tags)
        for content in self._contents:
            yield from content.notes
            sample = list(islice(content.units(Counter()), SAMPLE_SIZE))
            if are_swapped((unit[0] for unit in sample), (unit[1] for unit in sample), self.tags):
                yield (
                    f"{sample[0][3]}: the sides look swapped: the text read as {source} is in the script of "
                    f"{target}, and the reverse; check the file's labels, or give --langs {target},{source}"
                )


def _trimmed(tokens: str) -> str:
    return tokens.strip(" ")


def _pairs(
    content: Content, skipped: Counter[str], pretokenized: bool, keep_blank: bool, verbatim: bool = False
) -> Iterator[Pair]:
    clean = _trimmed if pretokenized else cleaned
    most = limits.SEGMENT_CHARACTERS
    for raw_source, raw_target, doc, path, line in content.units(skipped):
        if len(raw_source) > most or len(raw_target) > most:
            raise limits.giant_segment(path, line, max(len(raw_source), len(raw_target)))
        source, target = clean(raw_source), clean(raw_target)
        if source and target:
            if isinstance(raw_target, Located):
                target = CleanText.of(target, raw_target)
            kept = (
                (cleaned(raw_source, True), cleaned(raw_target, True))
                if verbatim and not pretokenized
                else None
            )
            yield Pair(source, target, doc, path, line, None if kept == (source, target) else kept)
        elif reason := _reason_to_skip(raw_source, raw_target, content.positional, keep_blank):
            skipped[reason] += 1
        else:
            yield Pair(source, target, doc, path, line)


def _reason_to_skip(source: str, target: str, positional: bool, keep_blank: bool) -> str | None:
    """Judged by the text as the file has it: `%s` translated as `%s` is a pair, though it has no words."""
    written = [bool(text.replace(GAP, "").strip()) for text in (source, target)]
    if positional:
        return None if keep_blank or any(written) else BLANK
    if any(written):
        return None if all(written) else UNTRANSLATED
    return WITHOUT_TEXT


def read_corpus(
    paths: Sequence[Path],
    langs: tuple[str, str] | None = None,
    *,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    pretokenized: bool = False,
    allow_unnamed_empty: bool = False,
    locate: bool = False,
) -> Corpus:
    """The corpora one after the other. Two files of plain lines in a row are line-aligned.

    `columns` are names, or numbers from 1: source, target and optionally document.
    With `allow_unnamed_empty`, inputs that hold nothing need no languages, and get "und".
    With `locate`, the target of each whole pair is a `CleanText`.
    """
    _check_arguments(paths, columns)
    tags = requested_tags(langs) if langs else None
    request = Request(tags, tuple(map(str, columns)) if columns else None, pretokenized, locate=locate)
    files = [InputFile(path, encoding, tags) for path in paths]
    contents = []
    while files:
        content = _next_content(files, request)
        contents.append(content)
        request = request._replace(tags=request.tags or content.tags)
    if not request.tags and not allow_unnamed_empty:
        raise langs_needed(str(paths[0]))
    return Corpus(contents, request.tags or UNDETERMINED, pretokenized)


def read_corpora(
    paths: Sequence[Path],
    langs: Sequence[tuple[str, str]] = (),
    *,
    encoding: str | None = None,
    columns: Sequence[str] | None = None,
    pretokenized: bool = False,
) -> list[Corpus]:
    """A corpus for each pair of languages. `langs` are none, one pair for all, or a pair for each part."""
    _check_arguments(paths, columns)
    files, wanted = [InputFile(path, encoding) for path in paths], list(map(requested_tags, langs))
    groups: dict[tuple[str, ...], list[Content]] = {}
    parts = 0
    while files:
        tags, name = wanted[min(parts, len(wanted) - 1)] if wanted else None, files[0].name
        content = _next_content(files, Request(tags, tuple(columns) if columns else None, pretokenized))
        if (tags := tags or content.tags) is None:
            raise langs_needed(name)
        groups.setdefault(tuple(map(bare, tags)), []).append(content._replace(tags=tags))
        parts += 1
    if len(wanted) not in (0, 1, parts):
        raise BitextError(
            f"--langs is given {len(wanted)} times; give it once, or once for each corpus ({parts})"
        )
    return [Corpus(group, cast(Tags, group[0].tags), pretokenized) for group in groups.values()]


def _check_arguments(paths: Sequence[Path], columns: Sequence[str | int] | None) -> None:
    if columns is not None and (len(columns) not in (2, 3) or "" in columns):
        raise BitextError("--columns takes SOURCE,TARGET or SOURCE,TARGET,DOC, as names or as numbers from 1")
    if not paths or sum(str(path) == "-" for path in paths) > 1:
        raise BitextError("give at least one input, and standard input (-) at most once")


def _next_content(files: list[InputFile], request: Request) -> Content:
    """Takes one corpus, which is one file or two, off the front of the list."""
    taken = [file := files.pop(0)]
    if reader := reader_of(file, request):
        content = reader(file, request)
    elif files and not request.columns and not reader_of(files[0], request):
        taken.append(files.pop(0))
        content = aligned.read(file, taken[1], request)
    elif not any(chunk.strip() for chunk in file.chunks()):
        content = Content(request.tags, lambda _: iter(()))
    elif request.columns or delimited.is_bilingual_table(file, request):
        content = delimited.read(file, request)
    else:
        cause = (
            "no pairs are recognised in it; give TMX, XLIFF, PO, TBX, TSV, CSV, xlsx, JSON Lines, "
            "lines of `source ||| target`, or two line-aligned files"
        )
        raise file.error(None, cause)
    if content.tags:
        for file in taken:
            file.check_encoding(content.tags)
    return content._replace(file=content.file or taken[0])


def read_glossary(
    path: Path, langs: tuple[str, str], *, encoding: str | None = None, skipped: Counter[str] | None = None
) -> Iterator[Pair]:
    """Term pairs, oriented as `langs`. Entries that are left out are counted in `skipped`."""
    request = Request(tags := requested_tags(langs), glossary=True)
    content = _next_content([InputFile(path, encoding, tags)], request)._replace(positional=False)
    return _terms(content, Counter() if skipped is None else skipped)


def _terms(content: Content, skipped: Counter[str]) -> Iterator[Pair]:
    for pair in _pairs(content, skipped, pretokenized=False, keep_blank=False):
        if pair.source and pair.target:
            yield pair
        else:
            skipped[WITHOUT_TEXT] += 1
