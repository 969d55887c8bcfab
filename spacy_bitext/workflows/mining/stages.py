"""The stages of `mine_corpus`. Each writes its files, and returns plain data for the later ones."""

import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

import srsly

from spacy_bitext.align.words.statistical.model import StatisticalModel
from spacy_bitext.glossary.rejections import without_rejected
from spacy_bitext.glossary.sections import merged_glossary
from spacy_bitext.inline.codes import TaggedText
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.writer import side_names, write_table
from spacy_bitext.lang.frequency import zipf_table
from spacy_bitext.pipeline.base import editable_copy
from spacy_bitext.pipeline.checks import ranked_findings
from spacy_bitext.pipeline.spelt_terms import JudgedWords, without_contradictions
from spacy_bitext.qa.checks import segment_findings
from spacy_bitext.qa.meaning.doubts import ranked_doubts
from spacy_bitext.report.browser import page
from spacy_bitext.report.findings import CheckedTranslation
from spacy_bitext.report.findings.records import json_lines
from spacy_bitext.report.findings.review import review_data
from spacy_bitext.report.findings.text import totals
from spacy_bitext.report.glossary import write_glossary
from spacy_bitext.report.synonyms import write_synonyms
from spacy_bitext.structures.findings import MEANING, SPELLING
from spacy_bitext.structures.segment import Segment
from spacy_bitext.synonyms.counts import Counts
from spacy_bitext.synonyms.synonym import Synonym
from spacy_bitext.synonyms.thesaurus import Settings, score_synonyms
from spacy_bitext.util.atomic import atomic_file, atomic_path
from spacy_bitext.util.disk_list import MappedSequence
from spacy_bitext.util.progress import counted, logger
from spacy_bitext.util.records import Selection
from spacy_bitext.workflows.check.settings import kinds_for
from spacy_bitext.workflows.glossary import apart_from_names
from spacy_bitext.workflows.learn import add_thesaurus
from spacy_bitext.workflows.passes import NO_STATISTICS, Passes
from spacy_bitext.workflows.pipelines import describe, fresh_component, save_pipeline
from spacy_bitext.workflows.synonyms import default_language, sides_with_predicates

from . import jobs, sections
from .corpus_pass import COUNTS, CorpusPass
from .costs import seconds_beyond_aligning
from .folder import Folder
from .products import ALIGNMENTS, DOUBTFUL, FILES, FINDINGS, GLOSSARY, PATTERNS, PIPELINE, REPORT, SYNONYMS
from .report import report_parts, stored_synonyms
from .steps import Results, Step, run_steps

_STATISTICS = "statistics"
_MAX_MARKED_TERMS, _MAX_SHOWN_CHARACTERS = 20_000, 600
_TEMPLATE_PAIRS, _TEMPLATE_CHARACTERS = 300, 120
"""Templates are slow to learn, and the few that recur show in this many short pairs. Set by hand."""
_SHOWN = DOUBTFUL, GLOSSARY, FINDINGS, SYNONYMS, PATTERNS
_MIN_EVEN_SECTIONS = 4  # With fewer, the steps differ too much for an estimate. Set by hand.

_Outcome = tuple[dict[str, str], Any]
"""A few words on each file that a stage wrote, and its data."""


class Miner:
    """Runs the stages that an earlier run has not finished. `located` is the corpus, opened for the check."""

    def __init__(self, passes: Passes, located: Corpus, folder: Folder, products: Collection[str]) -> None:
        self._passes, self._corpus, self._folder = passes, passes.corpus, folder
        self._located, self._products = located, products
        self._left = [name for name in FILES if name in products and not folder.has(name)]
        self._synonym_sides = sides_with_predicates(passes.runner)
        self._scratch = tempfile.TemporaryDirectory(prefix="spacy-bitext-")
        self._results = Results(Path(self._scratch.name))

    def run(self) -> list[str]:
        """Write all outputs as drafts, and return a line of summary for each."""
        self._passes.announce(
            "Mining", seconds_beyond_aligning(self._left, self._passes.size, self._passes.characters)
        )
        with self._scratch:
            _announce(1, "Learning which words translate which", not self._folder.has(_STATISTICS))
            self._learn()
            _announce(2, "Aligning words and phrases", self._left)
            if self._left:
                for lang in self._corpus.langs:
                    zipf_table(lang)  # It is read once, for all the processes that are forked.
                with closing(self._pass):
                    self._pass.run(self._passes, self._segments(), self._bench.checks.evidence.occurrences)
                    _announce(3, f"Mining {', '.join(self._left)}", True)
                    is_even = len(self._check_sections) >= _MIN_EVEN_SECTIONS
                    run_steps(self._plan(), self._passes, self._bench, self._results, is_even)
        summaries = (self._folder.result(name)[0] for name in FILES if name in self._products)
        return [f"{name:<17} {what}" for summary in summaries for name, what in summary.items()]

    @cached_property
    def _bench(self) -> jobs.Workbench:
        return jobs.Workbench(
            self._passes.runner_for(NO_STATISTICS)[0], kinds_for(self._corpus.paths, "best")
        )

    @cached_property
    def _pass(self) -> CorpusPass:
        kinds = self._bench.kinds
        extracts = {
            ALIGNMENTS: ["json_lines"],
            DOUBTFUL: ["meanings", "surface_doubts"],
            GLOSSARY: ["concordance"],
            FINDINGS: [
                "suspects",
                *["spellings"] * (SPELLING in kinds),
                *["meanings"] * (MEANING in kinds),
                *["occurrences"] * self._bench.checks.finds_terms,
            ],
            SYNONYMS: [COUNTS[side] for side in self._synonym_sides],
            PATTERNS: ["examples"],
            PIPELINE: ["examples"] * (PATTERNS in self._products),
            REPORT: ["overview"],
        }
        return CorpusPass(
            Path(self._scratch.name), {name for stage in self._left for name in extracts[stage]}
        )

    @cached_property
    def _outline(self) -> sections.Outline:
        return sections.Outline(self._pass.segments)

    @cached_property
    def _check_sections(self) -> list[range]:
        return self._outline.sections(sections.CHECK_PAIRS)

    def _plan(self) -> list[Step]:
        """List the steps of the stages that are left. Those on which the longest waits depend come first."""
        size, parts = self._passes.size, self._outline.sections(sections.GLOSSARY_PAIRS)
        checked, kinds = self._check_sections, self._bench.kinds

        def step(name: str, work: Callable[[], Any], ms: float, pairs: int = size, **options: Any) -> Step:
            """`ms` is the step's time for one pair."""
            return Step(name, work, ms * pairs / 1000, **options)

        def over(
            name: str, work: Callable[[range], Any], ms: float, some: list[range], *needs: str
        ) -> list[Step]:
            return [
                step(f"{name} {s.start}", partial(work, s), ms, len(s), needs=needs, is_job=True)
                for s in some
            ]

        def stage(name: str, work: Callable[..., _Outcome], ms: float, *needed: list[Step]) -> list[Step]:
            """Return the last step of a stage, which gets the results of each list of the `needed` steps."""
            names = [[step.name for step in steps] for steps in needed]
            work = partial(work, *(MappedSequence(self._results.__getitem__, some) for some in names))
            return [step(name, partial(self._folder.stage, name, work), ms, needs=list(chain(*names)))]

        taught, counted_pairs = min(size, sections.TRANSLATOR_PAIRS), min(size, sections.SYNONYM_PAIRS)
        spelling, surface = (
            [step("spellings", self._check_spellings, 0.1)],
            [step("surface", self._check_surface, 0.1)],
        )
        terms = over("terms", self._terms_job, 0.9, checked * self._bench.checks.finds_terms, "spellings")
        meanings = over("meanings", self._meaning_job, 0.15, checked)
        rows = over("rows", partial(self._glossary_job, len(parts) > 1), 0.7, parts)
        synonyms = [
            step(f"synonyms {side}", partial(self._score_synonyms, side), 0.2, counted_pairs)
            for side in self._synonym_sides
        ]
        patterns = [
            step("best patterns", partial(self._examples_job, jobs.find_patterns), 0.3, taught, is_job=True)
        ]
        translator = [
            step("translator", partial(self._examples_job, jobs.learn_translator), 0.5, taught, is_job=True)
        ]
        translator *= PATTERNS in self._products
        templates = [step("templates", self._learn_templates, 3, _TEMPLATE_PAIRS)] * (
            GLOSSARY in self._products
        )
        last = {
            GLOSSARY: stage(GLOSSARY, self._write_glossary, 0.1, rows),
            FINDINGS: stage(
                FINDINGS, self._write_findings, 0.1, spelling, surface, terms, meanings * (MEANING in kinds)
            ),
            SYNONYMS: stage(SYNONYMS, self._write_synonyms, 0.02, synonyms),
            PATTERNS: stage(PATTERNS, self._write_patterns, 0.01, patterns),
            DOUBTFUL: stage(DOUBTFUL, self._write_doubts, 0.01, meanings),
            PIPELINE: stage(PIPELINE, self._build_pipeline, 0.02, translator, templates),
            REPORT: stage(REPORT, self._write_report, 0.02),
            ALIGNMENTS: stage(ALIGNMENTS, self._write_alignments, 0.01),
        }
        waits = {PIPELINE: (GLOSSARY, SYNONYMS), REPORT: _SHOWN}
        finals = [
            final._replace(needs=[*final.needs, *waits.get(name, ())])
            for name, [final] in last.items()
            if name in self._left
        ]
        needed = {name for final in finals for name in final.needs}
        order = spelling, rows, terms, translator, synonyms, patterns, surface, meanings, templates
        return [*(step for step in chain(*order) if step.name in needed), *finals]

    def _result(self, name: str) -> Any:
        return self._folder.result(name)[1]

    def _segments(self) -> Iterator[Segment]:
        return map(_unplaced, self._located.segments())

    def _section(self, numbers: range) -> jobs.Section:
        return jobs.Section(numbers.start, Selection(self._pass.segments, numbers))

    def _write(self, product: str, lines: Iterable[str]) -> str:
        with atomic_file(self._folder.drafts / (name := FILES[product][0])) as file:
            file.writelines(lines)
        return name

    def _sample_note(self, max_pairs: int) -> str:
        stride = sections.excess(self._passes.size, self._passes.characters, max_pairs)
        return f", from {1 / stride:.0%} of the pairs" * (stride > 1)

    def _learn(self) -> None:
        file = self._folder.work / _STATISTICS

        def learn() -> None:
            self._passes.learn_statistics(keeps_words=True)
            with atomic_path(file) as draft:
                draft.write_bytes(srsly.msgpack_dumps(self._passes.word_aligner.statistics.to_dict()))

        self._folder.stage(_STATISTICS, learn)
        self._passes.set_statistics(StatisticalModel.from_dict(srsly.msgpack_loads(file.read_bytes())))

    def _write_alignments(self) -> _Outcome:
        return {self._write(ALIGNMENTS, self._pass["json_lines"]): counted(self._passes.size, "pair")}, None

    def _meaning_job(self, numbers: range) -> Callable[[jobs.Workbench], Any]:
        return partial(jobs.check_meaning, self._section(numbers), self._pass.stretch("meanings", numbers))

    def _write_doubts(self, meanings: Iterable[Any]) -> _Outcome:
        [name] = FILES[DOUBTFUL]
        doubts = ranked_doubts(chain(*(found for _, found in meanings), *self._pass["surface_doubts"]))
        doubtful = [(number, self._pass.segments[number], doubt) for number, doubt in doubts]
        rows = ((n + 1, s.line, d.score, "; ".join(d.reasons), s.source, s.target) for n, s, d in doubtful)
        write_table(
            self._folder.drafts / name,
            ("pair", "line", "score", "reasons", *side_names(self._corpus.tags)),
            rows,
        )
        shown = [
            (n, d.reasons, [_shortened(s.source), _shortened(s.target)])
            for n, s, d in doubtful[: page.MAX_SUSPECTS]
        ]
        summary = f"{counted(len(doubts), 'pair')} that may be misaligned or untranslated"
        return {name: summary}, {"rows": shown, "total": len(doubts)}

    def _glossary_job(self, is_section: bool, numbers: range) -> Callable[[jobs.Workbench], Any]:
        return partial(jobs.extract_terms, self._pass.batches("concordance", numbers), is_section)

    def _write_glossary(self, parts: Any) -> _Outcome:
        lang = self._corpus.langs[0]
        terms = list(without_rejected(merged_glossary(lang, parts), self._passes.lexicon.term_pairs, lang))
        summary = {}
        for name, rows, noun in zip(
            FILES[GLOSSARY], apart_from_names(terms), ("term", "untranslated name"), strict=True
        ):
            write_glossary(self._folder.drafts / name, rows, self._corpus.tags)
            summary[name] = counted(len(rows), noun)
        marked = [(term.source, term.target, term.confidence) for term in terms[:_MAX_MARKED_TERMS]]
        return summary, {"shown": terms[: page.MAX_ROWS], "total": len(terms), "marked": marked}

    def _check_spellings(self) -> Any:
        places = self._pass["spellings"] if SPELLING in self._bench.kinds else ()
        return self._bench.checks.spellings(self._pass.segments, places)

    def _check_surface(self) -> Any:
        suspects = set(chain.from_iterable(self._pass["suspects"]))
        return segment_findings(self._pass.segments, self._corpus.langs, self._bench.kinds, suspects)

    def _terms_job(self, numbers: range) -> Callable[[jobs.Workbench], Any]:
        uses, spelt = self._pass.stretch("occurrences", numbers), JudgedWords(self._results["spellings"])
        return partial(
            jobs.check_terms, self._section(numbers), uses, spelt.within(numbers), self._outline.has_files
        )

    def _write_findings(self, spellings: Any, surface: Any, terms: Any, meanings: Any) -> _Outcome:
        terms, segments = list(terms), self._pass.segments
        findings = surface[0] + without_contradictions([found for found, _ in terms])
        findings += [finding for found, _ in meanings for finding in found]
        sources = {place: term for _, found in terms for place, term in found.items()}
        step = CheckedTranslation(
            self._corpus.langs, segments, ranked_findings(segments, findings, spellings[0], sources)
        )
        return {self._write(FINDINGS, json_lines([step])): totals(step.findings)}, review_data([step])

    def _score_synonyms(self, side: int) -> list[Synonym]:
        total = Counts()
        for counts in self._pass[COUNTS[side]]:
            total.add(counts)
        return score_synonyms(self._corpus.langs[side], [total], None, Settings())

    def _write_synonyms(self, scored: Iterable[list[Synonym]]) -> _Outcome:
        langs, summary, result = [self._corpus.langs[side] for side in self._synonym_sides], {}, {}
        for lang, rows in dict(zip(langs, scored, strict=True)).items():
            # The file that `synonyms` would write by default has no language in its name.
            name = "synonyms.tsv" if lang == default_language(langs) else f"synonyms.{lang}.tsv"
            write_synonyms(self._folder.drafts / name, rows, lang)
            summary[name] = (
                f"{counted(len(rows), 'synonym')} ({lang}){self._sample_note(sections.SYNONYM_PAIRS)}"
            )
            result[lang] = name, rows
        return summary, result

    def _examples_job(self, function: Callable[..., Any]) -> Callable[[jobs.Workbench], Any]:
        return partial(function, self._pass["examples"])

    def _write_patterns(self, found: Any) -> _Outcome:
        [(text, rows)] = found
        summary = counted(len(rows), "translation pattern") + self._sample_note(sections.TRANSLATOR_PAIRS)
        return {self._write(PATTERNS, [text]): summary}, rows

    def _learn_templates(self) -> dict[str, Any]:
        """Return the state of a component that has learned from short segments all over the corpus."""

        def short() -> Iterator[Segment]:
            return (s for s in self._pass.segments if len(s.source) + len(s.target) <= _TEMPLATE_CHARACTERS)

        marker = fresh_component(editable_copy(self._passes.nlp), "bitext_templates")
        marker.learn_from(list(islice(short(), 0, None, 1 + sum(1 for _ in short()) // _TEMPLATE_PAIRS)))
        return marker.get_state()

    def _build_pipeline(self, translator: Iterable[bytes], templates: Iterable[dict[str, Any]]) -> _Outcome:
        nlp, [name] = editable_copy(self._passes.nlp), FILES[PIPELINE]
        for state in templates:
            fresh_component(nlp, "bitext_templates").set_state(
                {**state, "terms": self._result(GLOSSARY)["marked"]}
            )
        if SYNONYMS in self._products and self._synonym_sides:
            add_thesaurus(nlp, stored_synonyms(self._result(SYNONYMS)))
        for data in translator:
            fresh_component(nlp, "bitext_translator").from_bytes(data)
        describe(nlp)
        save_pipeline(nlp, self._folder.drafts / name)
        return {name: "for spacy.load and --model"}, None

    def _write_report(self) -> _Outcome:
        results = {name: self._result(name) for name in _SHOWN if name in self._products}
        self._write(REPORT, report_parts(self._corpus, self._passes.size, self._pass["overview"], results))
        return {}, None


def _unplaced(segment: Segment) -> Segment:
    """Return a segment without the places of its texts in the file, which only a repair needs."""
    texts = str(segment.source), str(segment.target)
    raw = segment.raw and (_with_codes(segment.raw[0], texts[0]), _with_codes(segment.raw[1], texts[1]))
    return segment._replace(source=texts[0], target=texts[1], raw=raw)


def _with_codes(raw: str, plain: str) -> str:
    if not (isinstance(raw, TaggedText) and (raw.elements or raw.protected)):
        return plain if raw == plain else str(raw)
    text = TaggedText(raw)
    text.elements, text.protected = raw.elements, raw.protected
    return text


def _announce(number: int, title: str, work: object) -> None:
    logger.info(f"[{number}/3] {title}{'' if work else ': nothing left to do'}")


def _shortened(text: str) -> str:
    return text[:_MAX_SHOWN_CHARACTERS] + "…" * (len(text) > _MAX_SHOWN_CHARACTERS)
