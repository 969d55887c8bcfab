"""Reconciling the spellings of a corpus with the findings about its terms, and those with each other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from spacy_bitext.consistency.findings import Occurrence
from spacy_bitext.structures.findings import GLOSSARY, CorpusFinding, overlap, places_of
from spacy_bitext.structures.sentence import Offsets

SourceTerms = Mapping[tuple[int, Offsets | None], tuple[str, Offsets]]
"""For some words of the translations, by segment and range, the term that each translates and its range."""


class JudgedWords:
    """The words of the translations that some findings are about."""

    def __init__(self, findings: Iterable[CorpusFinding] = ()) -> None:
        self._spans: defaultdict[int, list[Offsets | None]] = defaultdict(list)
        for context in (context for finding in findings for context in finding.contexts):
            self._spans[context.segment].append(context.target)

    def within(self, numbers: range) -> "JudgedWords":
        """Return the words of some segments in a row, with these numbered from 0."""
        part = JudgedWords()
        part._spans.update((k - numbers.start, spans) for k, spans in self._spans.items() if k in numbers)
        return part

    def source_terms(self, uses: Sequence[Sequence[Occurrence]], first: int = 0) -> SourceTerms:
        """Return the terms that the words translate, with the segments numbered from `first`."""
        return {
            (first + number, span): (use.name, use.source)
            for number, spans in self._spans.items()
            for span in spans
            if (use := next((use for use in uses[number] if overlap(use.target, span)), None))
        }

    def cover(self, finding: CorpusFinding) -> bool:
        """Tell whether a finding faults only these words, and so could only repeat or undo their verdict."""
        return bool(self._spans) and all(
            any(overlap(place.context.target, span) for span in self._spans.get(place.context.segment, ()))
            for place in places_of(finding)
            if place.is_flagged
        )


def with_source_term(finding: CorpusFinding, terms: SourceTerms) -> CorpusFinding:
    """Name a spelling by the source term that most of its places translate, if there is one."""
    found = [terms.get((context.segment, context.target), ("", (0, 0))) for context in finding.contexts]
    for term, count in Counter(name for name, _ in found if name).most_common(1):
        if 2 * count > len(found):
            contexts = [
                context._replace(source=source) if name == term else context
                for context, (name, source) in zip(finding.contexts, found, strict=True)
            ]
            return finding._replace(term=term, contexts=contexts)
    return finding


def without_contradictions(sections: Sequence[Sequence[CorpusFinding]]) -> list[CorpusFinding]:
    """Join the findings about terms of a corpus's sections, so that no word is both chosen and replaced.

    Where the sections of one document choose different words for a term, the one in most places stays.
    """
    support: Counter[tuple[str | None, str, str]] = Counter()
    choosers = defaultdict(set)
    for number, findings in enumerate(sections):
        for finding in findings:
            support[finding.doc, finding.term, finding.chosen] += finding.counts.get(finding.chosen, 0)
            choosers[finding.doc, finding.term, finding.chosen].add(number)

    def is_outvoted(number: int, finding: CorpusFinding) -> bool:
        own = finding.doc, finding.term, finding.chosen
        rivals = ((finding.doc, finding.term, variant) for variant in finding.variants)
        return finding.kind != GLOSSARY and any(
            choosers[rival] - {number} and (support[rival], rival[2]) > (support[own], own[2])
            for rival in rivals
        )

    return [f for number, findings in enumerate(sections) for f in findings if not is_outvoted(number, f)]
