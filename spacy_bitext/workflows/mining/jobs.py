"""The work of `mine_corpus` that follows the pass and that any worker can do, mostly on one section."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from spacy_bitext.concordance import Concordance, Part
from spacy_bitext.consistency.findings import Occurrence
from spacy_bitext.glossary.extraction import Extractor
from spacy_bitext.glossary.sections import SectionGlossary
from spacy_bitext.ml.vectors import VectorRelatedness
from spacy_bitext.pipeline.base import editable_copy
from spacy_bitext.pipeline.checks import Checks, Evidence, EvidenceFinder
from spacy_bitext.pipeline.runner import Runner
from spacy_bitext.pipeline.spelt_terms import JudgedWords, SourceTerms
from spacy_bitext.qa.meaning import PairEvidence, doubts
from spacy_bitext.qa.meaning.damage import Sensitivity, damage_at
from spacy_bitext.qa.meaning.findings import MIN_SCORE, damage_findings
from spacy_bitext.structures.findings import CorpusFinding, renumbered
from spacy_bitext.structures.segment import Segment
from spacy_bitext.translate.learned.examples import ExampleCollector
from spacy_bitext.translate.learned.export import MAX_PATTERNS, best_patterns, pattern_file
from spacy_bitext.util.executors import batches
from spacy_bitext.workflows.check import evidence_in
from spacy_bitext.workflows.learn import add_translator
from spacy_bitext.workflows.passes import Batch

R = TypeVar("R")

_REPAIRED_BATCH = 200


@dataclass
class Workbench:
    """What every job needs, and a worker gets once. `runner` aligns as the check wants it."""

    runner: Runner
    kinds: frozenset[str]

    def __call__(self, job: Callable[["Workbench"], R]) -> R:
        return job(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Workbench, (self.runner, self.kinds)

    @cached_property
    def checks(self) -> Checks:
        lexicon = self.runner.linker.matcher.lexicon
        return Checks(self.runner.langs, lexicon, "best", self.kinds, VectorRelatedness())


class Section(NamedTuple):
    """Some segments in a row, the first of which has the number `first`."""

    first: int
    segments: Iterable[Segment]


class Patterns(NamedTuple):
    """The text of a pattern file, and its rows for the report."""

    text: str
    rows: list[tuple[Any, ...]]


def check_terms(
    section: Section,
    occurrences: Iterable[list[tuple[Any, ...]]],
    spelt: JudgedWords,
    has_files: bool,
    bench: Workbench,
) -> tuple[list[CorpusFinding], SourceTerms]:
    """Return a section's findings about terms, and the terms that its `spelt` words translate."""
    finder = EvidenceFinder(bench.checks.evidence.occurrences, None)

    def analyse(changed: Sequence[Segment]) -> Iterable[Evidence]:
        for batch in batches(changed, _REPAIRED_BATCH):
            yield from evidence_in(finder, Batch(0, batch, bench.runner(batch)))

    uses = [list(map(Occurrence._make, rows)) for rows in occurrences]
    findings = bench.checks.term_findings(list(section.segments), uses, analyse, spelt, has_files)
    return [renumbered(finding, section.first) for finding in findings], spelt.source_terms(
        uses, section.first
    )


def check_meaning(
    section: Section, meanings: Iterable[PairEvidence], bench: Workbench
) -> tuple[list[CorpusFinding], list[tuple[int, doubts.Doubt]]]:
    """Return a section's findings about meaning, and its doubts, each after the number of its pair."""
    first, segments, evidence = section.first, list(section.segments), list(meanings)
    sensitivities = Sensitivity(MIN_SCORE), doubts.SENSITIVITY
    damaged, doubtful = damage_at(segments, evidence, bench.runner.langs, sensitivities)
    return (
        [renumbered(finding, first) for finding in damage_findings(damaged, segments, evidence)],
        [(first + number, doubt) for number, doubt in doubts.damage_doubts(doubtful, evidence)],
    )


def extract_terms(parts: Iterable[Part], is_section: bool, bench: Workbench) -> SectionGlossary:
    """Return the glossary of some batches, which may be a mere section of the corpus."""
    extractor = Extractor(Concordance(bench.runner.langs, parts), "best", bench.runner.linker.matcher.lexicon)
    return SectionGlossary.of(extractor.evidence.corpus, extractor.scored(is_section=is_section))


def find_patterns(collected: Iterable[ExampleCollector], bench: Workbench) -> Patterns:
    """Return the patterns that the examples show best."""
    examples, langs = ExampleCollector.joined(collected).examples(), bench.runner.langs
    patterns = best_patterns(examples, langs, MAX_PATTERNS)
    rows = [(*pattern.sides, pattern.support, examples.texts[pattern.example]) for pattern in patterns]
    return Patterns("".join(pattern_file(examples, langs, patterns)), rows)


def learn_translator(collected: Iterable[ExampleCollector], bench: Workbench) -> bytes:
    """Return the state of a translator that has learned from the examples."""
    examples = ExampleCollector.joined(collected).examples()
    return add_translator(editable_copy(bench.runner.nlp), examples, 1).to_bytes()
