"""The findings as browser/review.js reads them, and the page that `check` writes around that script."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from spacy_bitext.qa.review.alternatives import alternative
from spacy_bitext.qa.review.anchors import Anchor, SegmentIndex, digest
from spacy_bitext.qa.review.decisions import Decision, PlaceDecision, as_json, subject_of
from spacy_bitext.report.templating import TEMPLATES, embedded_json
from spacy_bitext.structures.findings import KINDS, CorpusFinding, FindingPlace, places_of
from spacy_bitext.structures.segment import Segment
from spacy_bitext.util.versioning import FORMAT_VERSION as DECISIONS_VERSION

from .places import CheckedTranslation, document_of, written_patches, written_span
from .records import FORMAT_VERSION
from .text import heading, shown_places

# Set by hand, so that the page stays quick. Past the first limit, it says what it leaves out.
MAX_PLACES = 20_000
_MAX_CHOICES = 9  # Each has a digit key.
_MAX_FINDINGS_WITHOUT_SCRIPT = 200


def review_data(steps: Sequence[CheckedTranslation], earlier: Sequence[Decision] = ()) -> dict[str, Any]:
    """Return the findings that fit on a page, with their segments and the decisions of earlier reviews."""
    all_places = [places_of(finding) for step in steps for finding in step.findings]
    fitting = iter(_fitting(all_places))
    rows, segments = list[dict[str, Any]](), list[list[Any]]()
    for step in steps:
        shown = [(finding, places) for finding in step.findings if (places := next(fitting))]
        packer = _Packer(step, {place.context.segment for _, places in shown for place in places}, segments)
        rows += [packer.finding(finding, places) for finding, places in shown]
    return {
        "version": DECISIONS_VERSION,
        "kinds": KINDS,
        "total": len(all_places),
        "rows": rows,
        "segmentFields": Anchor._fields,
        "segments": segments,
        "earlier": [(_decision_id(decision), as_json(decision)) for decision in earlier],
    }


def _fitting(all_places: Sequence[list[FindingPlace]]) -> list[list[FindingPlace]]:
    """Choose each finding's places. Those at fault come first, with one that is right, and then the rest."""
    room, chosen = MAX_PLACES, []
    for places in all_places:
        needed = [p for p in places if p.is_flagged] + [p for p in places if not p.is_flagged][:1]
        chosen.append(needed if len(needed) <= room else [])
        room -= len(chosen[-1])
    for number, places in enumerate(all_places):
        if chosen[number] and (more := len(places) - len(chosen[number])) <= room:
            chosen[number], room = sorted(places, key=lambda place: not place.is_flagged), room - more
    return chosen


class _Packer:
    """Packs the findings of one step, and adds each of the segments with these `numbers` to `rows` once."""

    def __init__(self, step: CheckedTranslation, numbers: set[int], rows: list[list[Any]]) -> None:
        self._langs, self._segments, self._rows = step.langs, step.segments, rows
        self._index = SegmentIndex(step.segments, {step.segments[number].source for number in numbers})
        self._edits: defaultdict[int, list[tuple[Any, ...]]] = defaultdict(list)
        for edit in (edit for finding in step.findings for edit in finding.edits):
            self._edits[edit.segment].append(edit[1:])
        self._packed: dict[int, tuple[int, Anchor]] = {}

    def finding(self, finding: CorpusFinding, places: Sequence[FindingPlace]) -> dict[str, Any]:
        counts = finding.counts
        names = [*filter(None, [finding.chosen]), *sorted(counts, key=lambda variant: -counts[variant])]
        variants = list(dict.fromkeys(names))
        return {
            "id": _finding_id(finding.kind, finding.term, finding.doc, variants),
            **{name: getattr(finding, name) for name in ("kind", "term", "doc", "chosen", "reason")},
            "docName": document_of(finding, self._segments),
            "langs": self._langs,
            "score": round(finding.score, 3),
            "variants": [(variant, counts.get(variant, 0)) for variant in variants],
            "omitted": max(0, len(finding.contexts) - len(places)),
            "places": [self._place(finding, place, variants[:_MAX_CHOICES]) for place in places],
        }

    def _place(self, finding: CorpusFinding, place: FindingPlace, variants: Sequence[str]) -> list[Any]:
        """Return a row with the fields of the class `Place` in review.js."""
        context = place.context
        segment = self._segments[context.segment]
        if context.segment not in self._packed:
            self._packed[context.segment] = len(self._rows), (anchor := self._index.anchor(context.segment))
            written = None if segment.written == (segment.source, segment.target) else segment.written
            self._rows.append([context.segment, written, self._edits[context.segment], *anchor])
        row, anchor = self._packed[context.segment]
        spans = [context.source, context.target]
        marks = [written_span(side, span) for side, span in zip(segment.sides, spans, strict=True)]
        proposal, options = self._options(finding, place, segment, variants)
        name = _place_id(finding.kind, finding.term, anchor, *spans)
        is_safe = bool(place.edits and not place.suggestions)
        return [name, row, context.variant, place.is_flagged, spans, marks, options, proposal, is_safe]

    def _options(
        self, finding: CorpusFinding, place: FindingPlace, segment: Segment, variants: Sequence[str]
    ) -> tuple[str | None, list[Any]]:
        """Return the variant that is proposed, and each that can be put in a place with its two patches."""
        options = {
            variant: [edit]
            for variant in variants
            if (edit := alternative(self._langs[1], finding.kind, segment.target, place.context, variant))
        }
        proposal = None
        if changes := sorted(place.changes):
            proposal = next((variant for variant in options if options[variant] == changes), finding.chosen)
            options[proposal] = changes
        patches = {variant: written_patches(segment, edits) for variant, edits in options.items()}
        rows = [[v, [edit[1:] for edit in options[v]], patches[v]] for v in options if patches[v]]
        return proposal if proposal is not None and patches[proposal] else None, rows


def _finding_id(kind: str, term: str, doc: str | None, variants: Sequence[str]) -> str:
    return digest(subject_of(kind, term), doc, sorted(variants), size=6)


def _place_id(kind: str, term: str, anchor: Anchor, *spans: Sequence[int] | None) -> str:
    """Name a place so that the browser finds its choice again on the page of a later run."""
    segment = anchor.file, anchor.context, anchor.source, anchor.target, anchor.codes, anchor.copy
    return digest(subject_of(kind, term), segment, [span and list(map(int, span)) for span in spans], size=6)


def _decision_id(decision: Decision) -> str:
    if isinstance(decision, PlaceDecision):
        return _place_id(decision.kind, decision.term, decision.segment, decision.source, decision.target)
    return _finding_id(decision.kind, decision.term, decision.doc, decision.variants)


def html_lines(
    steps: Sequence[CheckedTranslation], title: str, earlier: Sequence[Decision] = ()
) -> Iterator[str]:
    """Yield the pieces of the review page. Where scripts are blocked, it lists the first findings."""
    findings = review_data(steps, earlier)
    data = {"corpus": digest(title, steps[0].langs, size=8), "findings": findings}
    listed = (
        (step.langs, heading(finding, step.segments), finding.reason, shown_places(finding, step.segments))
        for step in steps
        for finding in step.findings
    )
    return TEMPLATES.get_template("findings.html").generate(
        title=title,
        version=FORMAT_VERSION,
        data=embedded_json(data),
        total=findings["total"],
        listed=list(islice(listed, _MAX_FINDINGS_WITHOUT_SCRIPT)),
    )
