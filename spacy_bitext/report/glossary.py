"""A glossary as a table, as TBX, or for the terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..corpus import tbx
from ..corpus.output import atomic_path
from ..corpus.records import Cell, Tags
from ..corpus.writing import TABLE_SUFFIXES, side_names, write_table
from ..glossary.records import Entry
from .terminal import padded_lines

SUFFIXES = (*TABLE_SUFFIXES, ".tbx")
_COLUMNS = (
    *("confidence", "frequency", "together", "part of speech", "share", "other translations"),
    *("source example", "target example"),
)


def write_glossary(path: Path, entries: Sequence[Entry], tags: Tags) -> None:
    if path.suffix.lower() in TABLE_SUFFIXES:
        write_table(path, [*side_names(tags), *_COLUMNS], map(_row, entries))
    else:
        with atomic_path(path) as draft:
            tbx.write_concepts(draft, (_concept(entry) for entry in entries if entry.target), tags)


def _others(entry: Entry) -> str:
    return "; ".join(f"{text} ({share:.0%})" for text, share in entry.others)


def _row(entry: Entry) -> list[Cell]:
    return [*entry[:7], _others(entry), *entry.example]


def _concept(entry: Entry) -> tbx.Concept:
    """The other translations are a note: as terms they would pass for approved ones."""
    note = (
        f"confidence: {entry.confidence}; frequency: {entry.frequency}; together: {entry.together}; "
        f"share: {entry.share:.0%}{'; other translations: ' * bool(entry.others)}{_others(entry)}"
    )
    return tbx.Concept(entry[:2], None, entry.pos or "other", entry.example, note)


def terminal_lines(entries: Sequence[Entry], tags: Tags) -> Iterator[str]:
    rows = [[*side_names(tags), "confidence", "frequency", "other translations"]]
    rows += [[e.source, e.target, f"{e.confidence:.2f}", str(e.frequency), _others(e)] for e in entries]
    return padded_lines(rows)
