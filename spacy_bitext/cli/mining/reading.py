"""The one pass of `mine`: each batch is analysed once, and every capability takes its share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ...align.suspects import Doubt, doubt_about
from ...concordance import Part, part_of
from ...consistency.records import Use
from ...consistency.uses import UseFinder
from ...corpus import Pair, atomic_file
from ...parallel import Workers, process_map
from ...pipeline.batch import BatchAligner
from ...report.browser import page
from ...report.browser.pairs import Shown, shown
from ...report.formats import json_line
from .. import aligning
from ..lessons import Lesson, Lessons, Teacher
from ..progress import progress, say
from . import shards
from .shards import Shard

_LONGEST_SHOWN = 600


class _Harvest(NamedTuple):
    shard: bytes | None
    """To save, unless it was saved before."""
    lines: str
    part: Part
    lesson: Lesson
    uses: list[list[Use]]
    shown: list[Shown]
    doubts: list[tuple[int, Doubt]]
    words: list[int]
    warnings: list[str]


class _Harvester(NamedTuple):
    engine: BatchAligner
    plain_engine: BatchAligner
    finder: UseFinder
    teacher: Teacher
    stride: float
    """One pair in so many goes into the report."""

    def harvest(self, item: tuple[int, list[Pair], bytes]) -> _Harvest:
        """From the number of a batch's first pair, the batch, and what is saved of it."""
        first, batch, saved = item
        if (shard := (known := shards.unpacked(saved))) is None:
            results = self.engine.aligned(batch)
            is_same = self.plain_engine is self.engine
            shard = Shard(results, results if is_same else self.plain_engine.relinked(results))
        (aligned, warnings), (plain, _) = (aligning.or_empty(self.engine.langs, batch, own) for own in shard)
        doubts = [(number, doubt_about(pair)) for number, pair in enumerate(aligned, first)]
        return _Harvest(
            None if known else shards.packed(shard),
            "".join(map(json_line, map(self.engine.record, batch, shard.pairs))),
            part_of(self.engine.langs, aligned),
            self.teacher.lesson(batch, aligned),
            self.finder(plain),
            [
                shown(number, pair.doc, sides, self.engine.matches(sides))
                for number, (pair, sides) in enumerate(zip(batch, aligned, strict=True), first)
                if number // self.stride != (number - 1) // self.stride
            ],
            [(number, doubt) for number, doubt in doubts if doubt],
            [
                sum(word.pos != "PUNCT" for pair in aligned for word in pair[:2][side].words)
                for side in (0, 1)
            ],
            warnings,
        )


@dataclass
class Reading:
    """What the later stages work on."""

    lessons: Lessons
    parts: list[Part] = field(default_factory=list)
    uses: list[list[Use]] = field(default_factory=list)
    doubts: list[tuple[int, Doubt]] = field(default_factory=list)
    """The likeliest first."""
    report: dict[str, Any] = field(default_factory=dict)


def read(
    engines: tuple[BatchAligner, BatchAligner],
    finder: UseFinder,
    lessons: Lessons,
    pairs: list[Pair],
    work: Path,
    output: Path,
    workers: Workers,
) -> Reading:
    """Write the alignments to `output`. Batches that are finished in `work` are not analysed again."""
    (folder := work / "shards").mkdir(parents=True, exist_ok=True)
    size, characters = aligning.measure(pairs)
    stride = max(1, size / page.MOST_PAIRS, characters / page.MOST_CHARACTERS)
    harvester = _Harvester(*engines, finder, lessons.teacher, stride)
    reading, rows, doubts, words = Reading(lessons), list[Shown](), list[tuple[int, Doubt]](), [0, 0]
    with atomic_file(output) as file, progress("Aligning", size) as advance:
        for harvest in process_map(harvester.harvest, _items(engines[0], pairs, folder), workers):
            if harvest.shard:
                (folder / f"{len(reading.uses)}.shard").write_bytes(harvest.shard)
            file.write(harvest.lines)
            lessons.add(harvest.lesson)
            reading.parts.append(harvest.part)
            reading.uses += harvest.uses
            rows += harvest.shown
            doubts += harvest.doubts
            words = [total + more for total, more in zip(words, harvest.words, strict=True)]
            for warning in harvest.warnings:
                say(f"Warning: {warning}")
            advance(len(harvest.uses))
    reading.doubts = sorted(doubts, key=lambda item: -item[1].score)
    suspects = [
        (
            number,
            doubt.reasons,
            [text[:_LONGEST_SHOWN] + "…" * (len(text) > _LONGEST_SHOWN) for text in pairs[number][:2]],
        )
        for number, doubt in reading.doubts[: page.MOST_SUSPECTS]
    ]
    reading.report = {
        "size": size,
        "words": words,
        "documents": len({pair.doc or pair.path for pair in pairs}),
        "pairs": rows,
        "suspects": {"rows": suspects, "total": len(doubts)},
    }
    return reading


def _items(engine: BatchAligner, pairs: list[Pair], folder: Path) -> Iterator[tuple[int, list[Pair], bytes]]:
    first = 0
    for batch in aligning.batches_for(engine, pairs):
        file = folder / f"{first}.shard"
        yield first, batch, file.read_bytes() if file.exists() else b""
        first += len(batch)
