"""Checking again after the repairs, until there is nothing more to edit.

A repair can change how the words around it are aligned, and what speaks for other terms' choices.
Whatever follows from that is folded into the first findings, so the repaired text needs no further edit.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter

from spacy_bitext.structures.findings import Context, CorpusFinding, SegmentEdit, applied, overlap
from spacy_bitext.structures.segment import edit_target
from spacy_bitext.structures.sentence import Offsets

from .findings import CheckedSegment, Occurrence

_MAX_ROUNDS = 8  # Set by hand.
_VERDICT = attrgetter(
    "term", "name", "is_name", "variant", "rank", "is_noun", "is_verb", "is_sure", "is_separable"
)
"""What an occurrence says of its term, wherever it stands."""

Key = tuple[str | None, str]  # A finding's document and term.
# It takes all the segments, and yields each finding after a key that is its own within its document.
Check = Callable[[Sequence[CheckedSegment]], Iterable[tuple[str, CorpusFinding]]]
# The same, but it may keep to the findings that have edits, and to some terms, which it takes too.
Recheck = Callable[[Sequence[CheckedSegment], Collection[str]], Iterable[tuple[str, CorpusFinding]]]
# It takes segments, each after its number, and returns the occurrences of terms in each.
Analyser = Callable[[list[tuple[int, CheckedSegment]]], Iterable[Sequence[Occurrence]]]


def settled_findings(
    check: Check, segments: Sequence[CheckedSegment], analyse: Analyser, recheck: Recheck | None = None
) -> list[CorpusFinding]:
    """Check and repair segments until they settle, and return findings with offsets in the given texts.

    Suggestions and scores are those of the first round. So the later ones may use `recheck`, for the
    terms that the last edits touched or that are now translated otherwise.
    """
    current = list(segments)
    findings: dict[Key, CorpusFinding] = {}
    edits: defaultdict[int, dict[SegmentEdit, Key]] = defaultdict(dict)
    touched: set[str] = set()
    for round_number in range(_MAX_ROUNDS):
        new: defaultdict[int, dict[SegmentEdit, Key]] = defaultdict(dict)
        for term, finding in recheck(current, touched) if round_number and recheck else check(current):
            key = finding.doc, term
            for edit in finding.edits:
                if not any(other.start < edit.end and edit.start < other.end for other in new[edit.segment]):
                    new[edit.segment][edit] = key
            if finding.edits or not round_number:
                findings[key] = _merged(findings.get(key), finding, edits)
        changed = []
        for number in sorted(new):
            before = current[number]
            for edit in sorted(new[number], reverse=True):
                composed = _composed(segments[number].target, edits[number], edit, new[number][edit])
                # Edits that each leave the codes intact may not do so together.
                if edited := edit_target(segments[number].as_read, [part.patch for part in composed]):
                    edits[number] = composed
                    current[number] = before._replace(target=edited.segment.target, segment=edited.segment)
            changed += [number] * (current[number] is not before)
        if not changed:
            break
        analysed = analyse([(number, current[number]) for number in changed])
        touched = {
            use.term
            for number, proposed in new.items()
            for use in current[number].uses
            if any(overlap(use.target, (edit.start, edit.end)) for edit in proposed)
        }
        for number, uses in zip(changed, analysed, strict=True):
            old, now = (Counter(map(_VERDICT, some)) for some in (current[number].uses, uses))
            touched.update(term for term, *_ in (old - now) + (now - old))
            current[number] = current[number]._replace(uses=uses)
    by_finding = defaultdict(list)
    for edit, key in sorted(item for keys in edits.values() for item in keys.items()):
        by_finding[key].append(edit)
    merged = [_with_edits(finding, by_finding[key]) for key, finding in findings.items()]
    return sorted(merged, key=lambda finding: _place_of(finding.contexts[0]))


def _with_edits(finding: CorpusFinding, edits: list[SegmentEdit]) -> CorpusFinding:
    """Return a finding with these edits, and with those of its suggestions that overlap none of them."""
    taken = {(edit.segment, k) for edit in edits for k in range(edit.start, edit.end)}
    suggestions = [
        s for s in finding.suggestions if taken.isdisjoint((s.segment, k) for k in range(s.start, s.end))
    ]
    return finding._replace(edits=edits, suggestions=suggestions)


def _merged(
    earlier: CorpusFinding | None, later: CorpusFinding, edits: defaultdict[int, dict[SegmentEdit, Key]]
) -> CorpusFinding:
    """Return a finding with offsets in the original text, joined to the same one of earlier rounds."""
    if earlier is None and not any(edits.get(context.segment) for context in later.contexts):
        return later
    contexts = [c._replace(target=c.target and _original(edits[c.segment], c.target)) for c in later.contexts]
    if earlier is None:
        untouched = [suggestion for suggestion in later.suggestions if not edits[suggestion.segment]]
        return later._replace(contexts=contexts, suggestions=untouched)
    by_place = {_place_of(context): context for context in (*contexts, *earlier.contexts)}
    return later._replace(
        variants=list(dict.fromkeys([*earlier.variants, *later.variants])),
        kind=earlier.kind,
        reason=earlier.reason if earlier.chosen == later.chosen and earlier.edits else later.reason,
        is_proven=earlier.is_proven and later.is_proven,
        contexts=[by_place[place] for place in sorted(by_place)],
        suggestions=earlier.suggestions,
        score=earlier.score,
    )


def _place_of(context: Context) -> tuple[int, Offsets, Offsets]:
    """Return what tells a context from others: its term in the source, or else its place in the target."""
    start, end = source = context.source or (0, 0)
    return context.segment, source, (start == end and context.target) or (0, 0)


def _original(edits: Iterable[SegmentEdit], span: Offsets) -> Offsets:
    """Return where a stretch of the edited text was before. One that touches an edit takes in all of it."""
    (start, end), shift = span, 0
    first, last = span
    for edit in sorted(edits):
        begins = edit.start + shift
        ends = begins + len(edit.new)
        shift += len(edit.new) - len(edit.old)
        first = start - shift if ends <= start else edit.start if begins <= start else first
        last = end - shift if ends <= end else edit.end if begins < end else last
    return first, last


def _composed(
    text: str, earlier: dict[SegmentEdit, Key], edit: SegmentEdit, key: Key
) -> dict[SegmentEdit, Key]:
    """Return the edits of `text` that do what the earlier ones and then `edit` do."""
    edited = applied(applied(text, earlier), [edit])
    start, end = _original(earlier, (edit.start, edit.end))
    kept = {other: earlier[other] for other in earlier if other.end <= start or end <= other.start}
    before = len(applied(text[:start], [other for other in kept if other.end <= start]))
    after = len(applied(text, kept)) - before - (end - start)
    new = edited[before : len(edited) - after]
    old = text[start:end]
    return kept if new == old else kept | {SegmentEdit(edit.segment, start, end, old, new): key}
