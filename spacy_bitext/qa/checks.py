"""The checks that need no alignment: codes, numbers, copies, repetitions, and repeated segments."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.base import Profile
from spacy_bitext.structures.findings import (
    NUMBER,
    PLACEHOLDER,
    REPEATED,
    SAME_SOURCE,
    SAME_TARGET,
    TAG,
    UNTRANSLATED,
    URL,
    Context,
    CorpusFinding,
    SegmentEdit,
)
from spacy_bitext.structures.segment import Segment, edit_target

from .numbers import number_problems
from .placeholders import placeholder_problems
from .problems import Problem, ScannedPair
from .repeated import repetition_problems
from .same_source import same_source_findings
from .same_target import bare_target, same_target_findings
from .tags import tag_problems
from .untranslated import is_copy, untranslated_problems
from .urls import url_problems
from .usage import WordUsage

KINDS = (PLACEHOLDER, TAG, NUMBER, URL, UNTRANSLATED, REPEATED, SAME_SOURCE, SAME_TARGET)
"""The kinds of finding that `segment_findings` gives."""

_MAX_PLURAL_FORMS = 7
"""CLDR has six forms, and the source's singular may share one. More segments on a line are no plurals."""

_Check = Callable[[ScannedPair], Iterable[Problem]]


def segment_findings(
    segments: Sequence[Segment],
    langs: tuple[str, str],
    kinds: Collection[str] = KINDS,
    suspects: Container[int] | None = None,
) -> list[CorpusFinding]:
    """Return the findings of these kinds, the likeliest first. Any kind outside `KINDS` is passed over.

    `suspects` has the numbers of the segments of which `is_suspect` holds, if those are known.
    """
    profiles = get_profile(langs[0]), get_profile(langs[1])
    usage, messages = WordUsage(segments, profiles), list(_messages(segments))
    checks = _checks(kinds, usage)
    findings: list[CorpusFinding] = []
    for numbers in messages if checks else ():
        if suspects is None or len(numbers) > 1 or numbers[0] in suspects:
            findings += _message_findings(numbers, segments, profiles, checks)
    if SAME_SOURCE in kinds:
        recurring = _recurring(segment.source for segment in segments)
        findings += same_source_findings(
            [m for m in messages if not recurring.isdisjoint(m)], segments, usage
        )
    if SAME_TARGET in kinds:
        recurring = _recurring(map(bare_target, segments))
        findings += same_target_findings([m for m in messages if m[-1] in recurring], segments, usage)
    return sorted(findings, key=lambda finding: (-finding.score, finding.contexts[0].segment))


def segment_problems(
    segment: Segment, langs: tuple[str, str], kinds: Collection[str] = KINDS
) -> list[Problem]:
    """Return the problems of these kinds that one segment shows by itself, with no evidence from a corpus."""
    profiles = get_profile(langs[0]), get_profile(langs[1])
    forms = () if segment.branch is None else [segment]
    return _problems(ScannedPair(segment, profiles, forms), _checks(kinds, None))


def is_suspect(segment: Segment, problems: Sequence[Problem]) -> bool:
    """Tell whether a segment with these `segment_problems` may have any, given the corpus around it."""
    return bool(problems) or is_copy(segment)


def _message_findings(
    numbers: range,
    segments: Sequence[Segment],
    profiles: tuple[Profile, Profile],
    checks: dict[str, _Check],
) -> Iterator[CorpusFinding]:
    first, last = numbers[0], numbers[-1]
    forms = segments[first : last + 1] if first < last or segments[first].branch is not None else ()
    neighbours = [*segments[max(first - 1, 0) : first], *segments[last + 1 : last + 2]]
    is_among_copies = any(other.source == other.target for other in neighbours)
    # The forms of a message often share their text, and so their faults.
    reported: set[str] = set()
    for number in numbers:
        segment = segments[number]
        problems = _problems(ScannedPair(segment, profiles, forms, is_among_copies), checks)
        for problem in problems:
            if problem.reason not in reported or problem.is_safe:
                yield _finding(number, segment, problem)
        reported.update(problem.reason for problem in problems)


def _checks(kinds: Collection[str], usage: WordUsage | None) -> dict[str, _Check]:
    checks: dict[str, _Check] = {
        PLACEHOLDER: placeholder_problems,
        TAG: tag_problems,
        NUMBER: number_problems,
        URL: url_problems,
        UNTRANSLATED: partial(untranslated_problems, usage=usage),
        REPEATED: repetition_problems,
    }
    return {kind: check for kind, check in checks.items() if kind in kinds}


def _problems(pair: ScannedPair, checks: dict[str, _Check]) -> list[Problem]:
    source, target = pair.segment.written
    if not source.strip():
        return []
    # An empty translation lacks everything, which is one fault.
    is_empty = not target.strip()
    return [p for kind, check in checks.items() if kind == UNTRANSLATED or not is_empty for p in check(pair)]


def _messages(segments: Sequence[Segment]) -> Iterator[range]:
    """Group the numbers of the segments that are the plural forms or ICU branches of one message."""
    end = 0
    for _, group in groupby(segments, attrgetter("path", "line", "id", "context")):
        are_branches = [segment.branch is not None for segment in group]
        numbers = range(end, end := end + len(are_branches))
        if len(numbers) <= _MAX_PLURAL_FORMS or are_branches[0]:
            yield numbers
        else:
            yield from (range(number, number + 1) for number in numbers)


def _recurring(texts: Iterable[str]) -> set[int]:
    """Return the numbers of the texts that may recur. Going by their hashes keeps none of them in memory."""
    _, kinds, counts = np.unique(
        np.fromiter(map(hash, texts), np.int64), return_inverse=True, return_counts=True
    )
    return set(np.flatnonzero(counts[kinds] > 1).tolist())


def _finding(number: int, segment: Segment, problem: Problem) -> CorpusFinding:
    repairs = []
    if problem.repair and not segment.restriction and edit_target(segment, [problem.repair]):
        start, end, new = problem.repair
        repairs.append(SegmentEdit(number, start, end, segment.target[start:end], new))
    edits, suggestions = (repairs, []) if problem.is_safe else ([], repairs)
    contexts = [Context(number, "", problem.source, problem.target)]
    return CorpusFinding(
        segment.doc,
        problem.term,
        [],
        "",
        edits,
        problem.kind,
        problem.reason,
        True,
        contexts,
        suggestions,
        problem.score,
    )
