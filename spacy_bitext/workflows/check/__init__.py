"""Checking a corpus for inconsistencies and likely faults."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from pathlib import Path

from spacy_bitext.consistency.chain import UpstreamRepairs
from spacy_bitext.consistency.checker import check_method
from spacy_bitext.consistency.esa import ExplicitSemantics
from spacy_bitext.consistency.relatedness import Relatedness
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.reader import located
from spacy_bitext.lexicon import jmdict
from spacy_bitext.ml.encoder import Encoder, EncoderRelatedness
from spacy_bitext.ml.vectors import VectorRelatedness
from spacy_bitext.pipeline.checks import Checks, Evidence, EvidenceFinder, needs_alignment
from spacy_bitext.qa.review.decisions import read_decisions
from spacy_bitext.qa.review.outcome import Review
from spacy_bitext.report.findings import CheckedTranslation
from spacy_bitext.structures.segment import Segment
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.progress import by_reason, logger
from spacy_bitext.workflows.align import AlignedCorpus, align_corpus
from spacy_bitext.workflows.first_run import prepare
from spacy_bitext.workflows.inputs import (
    Paths,
    StrPath,
    check_corpus_type,
    log_skipped,
    path_list,
    with_warnings,
)
from spacy_bitext.workflows.passes import NO_STATISTICS, Batch, Passes

from .findings import Findings
from .settings import Kinds, kinds_for


def check_corpus(
    aligned: AlignedCorpus | Corpus,
    *,
    method: str = "best",
    select: Kinds = None,
    ignore: Kinds = None,
    decisions: Paths = None,
    esa: StrPath | None = None,
    encoder: str | None = None,
    then: Sequence[str] = (),
) -> Findings:
    """Find inconsistent spellings and terms, and likely faults in single segments, with their repairs.

    Args:
        aligned: The result of `align_corpus`, whose `glossaries` give the approved terms. A plain corpus
            is aligned with the default settings. Nothing is aligned unless a chosen kind needs it.
        method: `"best"` makes no edit when it is unsure. `"constraints"` (Matsuno et al.), `"first"` and
            `"majority"` edit every variant, and by default look at terms alone.
        select: The kinds of finding to look for. By default they are those that the `[tool.spacy-bitext]`
            table of the files' project chooses, or else all.
        ignore: Kinds to leave out.
        decisions: The exports of review pages. What they reject is left out. What they accept becomes
            the `edits`, and every other repair is a suggestion.
        esa: An index from the command `esa`, to judge how words are related.
        encoder: A transformer to judge that instead: a hub id or a folder.
        then: Further languages in the same file, each translated from the one before, to check in turn.

    Example:
        ```python
        findings = check_corpus(align_corpus(read_corpus("messages.po"), glossaries="approved.tbx"))
        findings.save("findings.html")
        findings.fix("repaired.po")
        ```
    """
    given = aligned.corpus if isinstance(aligned, AlignedCorpus) else aligned
    check_corpus_type(given)
    kinds = kinds_for(given.paths, check_method(method), select, ignore)
    earlier = read_decisions(reviews := path_list(decisions))
    if not isinstance(aligned, AlignedCorpus):
        aligned = align_corpus(aligned, fast=not needs_alignment(method, kinds), cache=False)
    passes, corpora = aligned.passes, _chain(given, [then] if isinstance(then, str) else then)
    inputs = [*passes.inputs, *reviews, *path_list(esa)]
    relatedness = _relatedness(esa, encoder, given.langs[1])
    if needs_alignment(method, kinds):
        prepare(passes, _rehearse, indexes_for_checks(given.langs))
    steps, upstream = list[CheckedTranslation](), UpstreamRepairs(given.langs[0])
    kept = [decision for decision in earlier if all(decision.langs != corpus.langs for corpus in corpora)]
    for corpus in corpora:
        if steps:
            parses, aligner = passes.runner.parses, passes.runner.word_aligner
            neural = aligner is not None and aligner.aligner.is_neural
            passes = align_corpus(
                corpus, jobs=passes.jobs, neural=neural, parse=parses, fast=not parses, cache=False
            ).passes
            relatedness = VectorRelatedness()
            log_skipped(corpus)
        checks = Checks(corpus.langs, passes.lexicon, method, kinds, relatedness)
        step = checked_translation(passes, checks, list(corpus), upstream)
        if reviews:
            review = Review(earlier, step.segments, corpus.langs)
            step, kept = step._replace(findings=review(step.findings)), kept + review.kept
            _log_review(review)
        identities = [(segment.line, segment.target) for segment in step.segments]
        upstream = UpstreamRepairs(corpus.langs[1], step.findings, identities)
        steps.append(step)
    if others := len(earlier) - sum(d.langs == corpus.langs for d in earlier for corpus in corpora):
        logger.warning(f"Decisions about other languages, which were not used: {others:,}")
    return Findings(corpora[0], steps, inputs, kept)


def indexes_for_checks(langs: tuple[str, str]) -> list[str]:
    """Name the indexes of JMdict by which terms are judged."""
    return [jmdict.BY_GLOSS] + [jmdict.USUAL_WORDS] * (langs[1] == jmdict.LANGS[0])


def _rehearse(corpus: Corpus) -> None:
    check_corpus(align_corpus(corpus, jobs=1, cache=False), select="all")


def _chain(corpus: Corpus, then: Sequence[str]) -> list[Corpus]:
    """Open a corpus for repairs, and then again for each further language."""
    first = located(corpus)
    if first.request.pretokenized:
        raise BitextError("A check edits running text, so read the corpus without `pretokenized`.")
    if then and (first.request.columns or len(first.files) != 1):
        raise BitextError("--then needs one file that names all its languages, and no --columns.")
    return [first, *(with_warnings(located(first, langs)) for langs in pairwise([first.tags[1], *then]))]


def _log_review(review: Review) -> None:
    for stale in review.stale:
        logger.warning(str(stale))
    if review.counts:
        logger.info(f"Decisions: {by_reason(review.counts)}")


def _relatedness(esa: StrPath | None, encoder: str | None, lang: str) -> Relatedness:
    if esa and encoder:
        raise BitextError("--esa and --encoder both judge relatedness; give one of them")
    if esa:
        (semantics := ExplicitSemantics(Path(esa))).index_for(lang)
        return semantics
    if encoder:
        (network := Encoder(encoder)).load()
        return EncoderRelatedness(network)
    return VectorRelatedness()


def checked_translation(
    passes: Passes,
    checks: Checks,
    segments: list[Segment],
    upstream: UpstreamRepairs | None = None,
    evidence: Iterable[Evidence] | None = None,
) -> CheckedTranslation:
    """Check located segments. They are aligned here if a check needs it, unless their `evidence` is given."""
    find = partial(evidence_in, checks.evidence)

    def inherited(segments: Sequence[Segment], batches: Iterable[list[Evidence]]) -> Iterator[Evidence]:
        for segment, found in zip(segments, chain.from_iterable(batches), strict=True):
            yield (
                found._replace(uses=upstream((segment.line, segment.source), found.uses))
                if upstream
                else found
            )

    def analyse(changed: Sequence[Segment]) -> Iterator[Evidence]:
        return inherited(changed, passes.map_changed(find, NO_STATISTICS, list(changed)))

    if evidence is None and checks.needs_alignment:
        _ = passes.word_aligner
        evidence = inherited(segments, passes.map(find, NO_STATISTICS, segments=segments))
    return CheckedTranslation(passes.corpus.langs, segments, checks(segments, analyse, evidence))


def evidence_in(finder: EvidenceFinder, batch: Batch) -> list[Evidence]:
    """Return what the checks take from each pair of a batch."""
    _require_same_texts(batch)
    return finder(batch.pairs, batch.segments)


def _require_same_texts(batch: Batch) -> None:
    for segment, pair in zip(batch.segments, batch.pairs, strict=True):
        if not pair.refusal and (pair.source.text, pair.target.text) != (segment.source, segment.target):
            raise BitextError(
                f"{segment.place}: a component of the pipeline changed the text, so edits cannot be placed"
            )
