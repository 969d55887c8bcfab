"""The one pass of `mine_corpus`: each batch is analysed once, and its extracts wait on disk."""

import pickle
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any, Generic, TypeVar

from spacy_bitext.concordance import Part, part_of
from spacy_bitext.consistency.occurrences import OccurrenceFinder
from spacy_bitext.consistency.spelling.uses import SpellingPlaces, spelling_places
from spacy_bitext.pipeline.checks import EvidenceFinder
from spacy_bitext.pipeline.runner import Runner
from spacy_bitext.qa.checks import is_suspect, segment_problems
from spacy_bitext.qa.meaning import PairEvidence, meaning_evidence
from spacy_bitext.qa.meaning.doubts import Doubt, surface_doubts
from spacy_bitext.qa.problems import Problem
from spacy_bitext.report.browser import page
from spacy_bitext.report.browser.pairs import shown
from spacy_bitext.report.formats import json_line
from spacy_bitext.structures.segment import Segment
from spacy_bitext.synonyms.counts import Counts, count_sides
from spacy_bitext.translate.learned.examples import ExampleCollector
from spacy_bitext.util.records import RecordFile, Selection
from spacy_bitext.workflows.align import aligned_pairs
from spacy_bitext.workflows.check import evidence_in
from spacy_bitext.workflows.learn import examples_in
from spacy_bitext.workflows.passes import NO_STATISTICS, Batch, Passes

from . import sections

T = TypeVar("T")

COUNTS = "source_counts", "target_counts"
"""The extracts that have the counts for each side's synonyms."""


@dataclass
class _Settings:
    check_runner: Runner
    relinks: bool
    """Whether the check needs other links than the rest, without the corpus's statistics."""
    finder: OccurrenceFinder | None
    # One pair in so many goes into the report, is counted for synonyms, and teaches the translator.
    report_stride: float
    synonym_stride: float
    example_stride: float
    wanted: list[str]

    def __call__(self, batch: Batch) -> tuple[list[bytes], list[bytes]]:
        """Return a batch's segments and extracts ready to be written, to spare the main process."""
        extracts = Extracts(self, batch)
        packed = [pickle.dumps(getattr(extracts, name)()) for name in self.wanted]
        return list(map(pickle.dumps, batch.segments)), packed


@dataclass
class Extracts:
    """What a stage can ask for of one aligned batch. Each public method is one kind of extract."""

    _settings: _Settings
    _batch: Batch

    def json_lines(self) -> str:
        return "".join(map(json_line, aligned_pairs(False, self._batch)))

    def concordance(self) -> Part:
        return part_of(self._langs, self._batch.pairs, self._batch.segments)

    def source_counts(self) -> Counts:
        return self._counts[0]

    def target_counts(self) -> Counts:
        return self._counts[1]

    def examples(self) -> ExampleCollector:
        return examples_in(self._sample(self._settings.example_stride))

    def occurrences(self) -> list[list[tuple[Any, ...]]]:
        """Return each pair's occurrences of terms as plain tuples, which are much quicker to pickle."""
        evidence = evidence_in(EvidenceFinder(self._settings.finder, None), self._for_check)
        return [list(map(tuple, found.uses)) for found in evidence]

    def meanings(self) -> list[PairEvidence]:
        return meaning_evidence(self._for_check.pairs, self._settings.check_runner.linker.matcher)

    def spellings(self) -> SpellingPlaces:
        return spelling_places(self._batch.segments, self._langs[1], self._batch.first)

    def suspects(self) -> list[int]:
        """Return the segments in which the checks that need no alignment may find something."""
        return [number for number, segment, found in self._problems if is_suspect(segment, found)]

    def surface_doubts(self) -> list[tuple[int, Doubt]]:
        return [
            (number, doubt)
            for number, segment, found in self._problems
            for doubt in surface_doubts(segment, self._langs, found)
        ]

    def overview(self) -> tuple[list[tuple[Any, ...]], list[int], set[str]]:
        """Return the pairs that the report shows, the number of words on each side, and the documents."""
        (first, segments, pairs), stride = self._batch, self._settings.report_stride
        numbers, sample = [first + k for k in self._picked(stride)], self._sample(stride)
        rows = list(
            map(
                tuple,
                shown(numbers, sample.segments, sample.pairs, self._settings.check_runner.linker.matcher),
            )
        )
        words = [sum([w.pos != "PUNCT" for pair in pairs for w in pair.sides[side].words]) for side in (0, 1)]
        return rows, words, {segment.doc or segment.path for segment in segments}

    @property
    def _langs(self) -> tuple[str, str]:
        return self._settings.check_runner.langs

    def _picked(self, stride: float) -> list[int]:
        return [
            k for k in range(len(self._batch.pairs)) if sections.is_sampled(self._batch.first + k, stride)
        ]

    def _sample(self, stride: float) -> Batch:
        (first, segments, pairs), picked = self._batch, self._picked(stride)
        return Batch(first, [segments[k] for k in picked], [pairs[k] for k in picked])

    @cached_property
    def _counts(self) -> dict[int, Counts]:
        sides = [side for side, name in enumerate(COUNTS) if name in self._settings.wanted]
        return dict(
            zip(sides, count_sides(self._sample(self._settings.synonym_stride).pairs, sides), strict=True)
        )

    @cached_property
    def _problems(self) -> list[tuple[int, Segment, list[Problem]]]:
        numbered = enumerate(self._batch.segments, self._batch.first)
        return [(number, segment, segment_problems(segment, self._langs)) for number, segment in numbered]

    @cached_property
    def _for_check(self) -> Batch:
        settings, batch = self._settings, self._batch
        return batch._replace(pairs=settings.check_runner.relink(batch.pairs)) if settings.relinks else batch


@dataclass
class Stretch(Generic[T]):
    """An extract that has an item for each pair, of some pairs in a row. It can be sent to a worker."""

    batches: Iterable[list[T]]
    start: int
    stop: int

    def __iter__(self) -> Iterator[T]:
        return islice(chain.from_iterable(self.batches), self.start, self.stop)


class CorpusPass:
    """The segments and extracts of a whole corpus, each kind in a file of a temporary folder."""

    def __init__(self, folder: Path, wanted: Collection[str]) -> None:
        """`wanted` names the extracts to keep, by their methods."""
        self.segments = RecordFile[Segment](folder / "segments")
        self._extracts = {name: RecordFile[Any](folder / name) for name in sorted(wanted)}
        self._firsts: list[int] = []

    def run(self, passes: Passes, segments: Iterable[Segment], finder: OccurrenceFinder | None) -> None:
        """Align the corpus, and keep its extracts. `finder` is needed for the occurrences."""
        size, characters = passes.size, passes.characters
        check_runner, kind = passes.runner_for(NO_STATISTICS)
        work = _Settings(
            check_runner,
            kind == NO_STATISTICS,
            finder,
            max(1, size / page.MAX_PAIRS, characters / page.MAX_CHARACTERS),
            sections.excess(size, characters, sections.SYNONYM_PAIRS),
            sections.excess(size, characters, sections.TRANSLATOR_PAIRS),
            list(self._extracts),
        )
        with closing(self):
            for packed_segments, extracts in passes.map(work, segments=segments):
                self._firsts.append(len(self.segments))
                self.segments.extend(packed_segments)
                for file, data in zip(self._extracts.values(), extracts, strict=True):
                    file.extend([data])

    def close(self) -> None:
        """Close the files. Reading opens them again."""
        for file in (self.segments, *self._extracts.values()):
            file.close()

    def __getitem__(self, name: str) -> Iterable[Any]:
        """Return one kind of extract, for each batch in turn."""
        return Selection(self._extracts[name], range(len(self._firsts)))

    def batches(self, name: str, section: range) -> Iterable[Any]:
        """Return one kind of extract, for the batches that begin in a section."""
        first, last = (bisect_left(self._firsts, number) for number in (section.start, section.stop))
        return Selection(self._extracts[name], range(first, last))

    def stretch(self, name: str, section: range) -> Stretch[Any]:
        """Return one kind of extract, for each pair of a section."""
        first, last = bisect_right(self._firsts, section.start) - 1, bisect_left(self._firsts, section.stop)
        skipped = self._firsts[first]
        batches = Selection(self._extracts[name], range(first, last))
        return Stretch(batches, section.start - skipped, section.stop - skipped)
