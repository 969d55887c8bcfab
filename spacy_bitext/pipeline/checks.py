"""All the checks as one, which `check_corpus`, `mine_corpus` and the `bitext_consistency` component share."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from spacy_bitext.consistency.checker import Checker
from spacy_bitext.consistency.edits import settled_findings
from spacy_bitext.consistency.findings import CheckedSegment, Occurrence
from spacy_bitext.consistency.occurrences import OccurrenceFinder
from spacy_bitext.consistency.relatedness import Relatedness
from spacy_bitext.consistency.spelling import spelling_findings
from spacy_bitext.consistency.spelling.uses import SpellingPlaces
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.qa.checks import segment_findings
from spacy_bitext.qa.meaning import PairEvidence, meaning_evidence, meaning_findings
from spacy_bitext.qa.overlaps import without_collisions, without_consequences, without_echoes
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.findings import (
    GLOSSARY,
    KINDS,
    MEANING,
    SENSE,
    SPELLING,
    SYNONYM,
    TERM_KINDS,
    CorpusFinding,
    places_of,
)
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.termbase import FORBIDDEN
from spacy_bitext.util.errors import BitextError, check_choice

from .spelt_terms import JudgedWords, SourceTerms, with_source_term

_ALL = "all"


def named_kinds(names: str | Iterable[str]) -> frozenset[str]:
    """Return the kinds that some strings name, with commas between them. "all" stands for every kind."""
    names = [name.strip() for name in (names if isinstance(names, str) else ",".join(names)).split(",")]
    kinds = {check_choice("kind of finding", name, [*KINDS, _ALL]) for name in names if name}
    return frozenset(KINDS if _ALL in kinds else kinds)


def chosen_kinds(
    method: str, select: str | Iterable[str] | None, ignore: str | Iterable[str]
) -> frozenset[str]:
    """Return the kinds to check. By default `best` has all, and another method only its own."""
    default = KINDS if method == "best" else TERM_KINDS
    if kinds := named_kinds(default if select is None else select) - named_kinds(ignore):
        return kinds
    raise BitextError("No kind of finding is both selected and not ignored, so nothing would be checked.")


def needs_terms(method: str, kinds: frozenset[str]) -> bool:
    """Tell whether the translations of terms must be found. Only `best` finds spellings without them."""
    return not kinds.isdisjoint((SYNONYM, SENSE, GLOSSARY) if method == "best" else TERM_KINDS)


def needs_alignment(method: str, kinds: frozenset[str]) -> bool:
    return needs_terms(method, kinds) or MEANING in kinds


class Evidence(NamedTuple):
    """What the checks take from the alignment of one segment."""

    uses: Sequence[Occurrence] = ()
    meaning: PairEvidence | None = None


Analyser = Callable[[Sequence[Segment]], Iterable[Evidence]]
"""A function that aligns segments, and returns the evidence of each."""


@dataclass
class EvidenceFinder:
    """The part of the checks that runs in a worker, on each aligned batch."""

    occurrences: OccurrenceFinder | None
    matcher: Matcher | None
    """The dictionaries for the check of meaning, if that is wanted."""

    def __call__(self, pairs: Sequence[AlignedSentences], segments: Sequence[Segment]) -> list[Evidence]:
        uses = self.occurrences(pairs, segments) if self.occurrences else [[] for _ in pairs]
        meanings = meaning_evidence(pairs, self.matcher) if self.matcher else [None] * len(pairs)
        return list(map(Evidence, uses, meanings))


class Checks:
    """Runs the checks of the chosen kinds on a corpus, and ranks their findings."""

    def __init__(
        self,
        langs: tuple[str, str],
        lexicon: Lexicon,
        method: str,
        kinds: frozenset[str],
        relatedness: Relatedness,
    ) -> None:
        self._langs, self._method, self.kinds = langs, method, kinds
        self._preferred = [target for _, target in lexicon.glossary_terms]
        banned = {pair.target for pair in lexicon.term_pairs if pair.target_status == FORBIDDEN}
        self._forbidden = banned.difference(self._preferred)
        self.finds_terms = needs_terms(method, kinds)
        self.terms = Checker(langs, lexicon, method, relatedness)
        self.needs_alignment = needs_alignment(method, kinds)
        matcher = Matcher(lexicon) if MEANING in kinds else None
        self.evidence = EvidenceFinder(self.terms.uses if self.finds_terms else None, matcher)

    def __call__(
        self, segments: Sequence[Segment], analyse: Analyser, evidence: Iterable[Evidence] | None = None
    ) -> list[CorpusFinding]:
        """Return the findings, the likeliest first. No two of their edits and suggestions collide.

        Args:
            segments: The whole corpus.
            analyse: Aligns the segments that edits change, since those are checked again.
            evidence: That of each segment. By default `analyse` gives it.
        """
        spellings, findings = self.spellings(segments), segment_findings(segments, self._langs, self.kinds)
        terms: SourceTerms = {}
        if self.needs_alignment:
            found = list(analyse(segments) if evidence is None else evidence)
            if self.finds_terms:
                uses, spelt = [item.uses for item in found], JudgedWords(spellings)
                has_files = len({segment.path for segment in segments}) > 1
                findings += self.term_findings(segments, uses, analyse, spelt, has_files)
                terms = spelt.source_terms(uses)
            if MEANING in self.kinds:
                meanings = [item.meaning for item in found if item.meaning is not None]
                findings += meaning_findings(segments, meanings, self._langs)
        return ranked_findings(segments, findings, spellings, terms)

    def spellings(
        self, segments: Sequence[Segment], places: Iterable[SpellingPlaces] | None = None
    ) -> list[CorpusFinding]:
        """Return the findings about spellings that need no alignment, as `spelling_findings` does."""
        if SPELLING not in self.kinds or self._method != "best":
            return []
        findings = spelling_findings(segments, self._langs, self._preferred, places)
        return [finding for finding in findings if finding.chosen not in self._forbidden]

    def term_findings(
        self,
        segments: Sequence[Segment],
        uses: Sequence[Sequence[Occurrence]],
        analyse: Analyser,
        spelt: JudgedWords,
        has_files: bool,
    ) -> list[CorpusFinding]:
        """Return the findings about the terms that each segment `uses`, but none that `spelt` repeats.

        If the corpus `has_files`, each is a document, unless it names its own.
        """
        checked = [
            CheckedSegment(s.source, s.target, s.doc or (s.path if has_files else None), found, s)
            for s, found in zip(segments, uses, strict=True)
        ]

        def check(
            current: Sequence[CheckedSegment], terms: Collection[str] | None = None, suggests: bool = False
        ) -> Iterator[tuple[str, CorpusFinding]]:
            for key, finding in self.terms(current, suggests, terms):
                if finding.kind in self.kinds and not (finding.kind == SPELLING and spelt.cover(finding)):
                    yield key, finding

        def find_terms(repaired: list[tuple[int, CheckedSegment]]) -> list[Sequence[Occurrence]]:
            return [found.uses for found in analyse([segment.as_read for _, segment in repaired])]

        first = partial(check, suggests=not self.kinds.isdisjoint((SYNONYM, SENSE, SPELLING)))
        return settled_findings(first, checked, find_terms, check)


def ranked_findings(
    segments: Sequence[Segment],
    findings: Sequence[CorpusFinding],
    spellings: Sequence[CorpusFinding],
    terms: SourceTerms,
) -> list[CorpusFinding]:
    """Put the spellings and the other findings of a corpus in order, with no changes that collide."""
    listed = JudgedWords(finding for finding in findings if finding.kind == GLOSSARY)
    named = (with_source_term(finding, terms) for finding in spellings if not listed.cover(finding))
    ranked = sorted(
        [*findings, *(_with_restrictions(finding, segments) for finding in named)],
        key=lambda finding: (-round(finding.score, 3), finding.contexts[0].segment),
    )
    return without_consequences(without_collisions(without_echoes(ranked), segments), segments)


def _with_restrictions(finding: CorpusFinding, segments: Sequence[Segment]) -> CorpusFinding:
    """Add to a finding's reason why some of its places get no repair."""
    flagged = (segments[place.context.segment] for place in places_of(finding) if place.is_flagged)
    states = sorted({s.restriction for s in flagged if s.restriction and s.restriction not in finding.reason})
    note = f" A segment that is {' or '.join(states)} stays as it is." if states else ""
    return finding._replace(reason=finding.reason + note)
