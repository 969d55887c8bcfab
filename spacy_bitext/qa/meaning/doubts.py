"""The pairs that may be no translations of each other, for those who clean a corpus."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy_bitext.qa.checks import segment_problems
from spacy_bitext.qa.problems import Problem
from spacy_bitext.structures import findings
from spacy_bitext.structures.segment import Segment

from .damage import Damage, Sensitivity, damage_at
from .evidence import PairEvidence
from .kinds import NEIGHBOUR, UNLINKED

EMPTY, LENGTH = "empty", "length"
_REASONS = {findings.UNTRANSLATED: "untranslated", findings.NUMBER: "numbers"}

SENSITIVITY = Sensitivity(0.3, (0.01, 0.002, 0.002, 0.002))
"""A list of pairs to look at or to drop can bear more doubt than a check can. Set by hand."""
_MIN_PROBLEM_SCORE, _MAX_LENGTH_RATIO = 0.5, 3.0


class Doubt(NamedTuple):
    """Why a pair may be no translation, and how likely that is, from 0 to 1."""

    score: float
    reasons: list[str]


def surface_doubts(
    segment: Segment, langs: tuple[str, str], known: Sequence[Problem] | None = None
) -> list[Doubt]:
    """Return what needs no alignment: that a side is empty, that it is a copy, or that numbers differ.

    `known` has the segment's problems of all kinds, if those have been looked for.
    """
    if not (segment.source and segment.target):
        return [Doubt(1.0, [EMPTY])] if segment.source or segment.target else []
    problems = (
        segment_problems(segment, langs, _REASONS)
        if known is None
        else [p for p in known if p.kind in _REASONS]
    )
    if segment.source == segment.target and not problems:
        # The text may be in the target's language on both sides.
        problems = segment_problems(segment, langs[::-1], [findings.UNTRANSLATED])
    return [Doubt(p.score, [_REASONS[p.kind]]) for p in problems if p.score >= _MIN_PROBLEM_SCORE]


def doubtful_pairs(
    segments: Sequence[Segment],
    evidence: Sequence[PairEvidence],
    langs: tuple[str, str],
    surface: Iterable[tuple[int, Doubt]],
) -> list[tuple[int, Doubt]]:
    """Return the doubtful pairs, each after its index, the likeliest first.

    `surface` has the results of `surface_doubts`, each after the index of its pair.
    """
    [damaged] = damage_at(segments, evidence, langs, [SENSITIVITY])
    return ranked_doubts([*damage_doubts(damaged, evidence), *surface])


def damage_doubts(damaged: Iterable[Damage], evidence: Sequence[PairEvidence]) -> Iterator[tuple[int, Doubt]]:
    """Yield a doubt for each damage that was found with `SENSITIVITY`, after the index of its pair."""
    for damage in damaged:
        reasons = [UNLINKED] * (damage.kind == NEIGHBOUR) + [damage.kind]
        fewer, more = sorted(evidence[damage.pair].sizes)
        reasons += [LENGTH] * (more + 1 > _MAX_LENGTH_RATIO * (fewer + 1))
        yield damage.pair, Doubt(damage.score, reasons)


def ranked_doubts(found: Iterable[tuple[int, Doubt]]) -> list[tuple[int, Doubt]]:
    """Join the doubts about each pair, and return them after its index, the likeliest first."""
    doubts: defaultdict[int, list[Doubt]] = defaultdict(list)
    for number, doubt in found:
        doubts[number].append(doubt)
    joined = [(number, _joined(doubts[number])) for number in sorted(doubts)]
    return sorted(joined, key=lambda item: -item[1].score)


def _joined(doubts: list[Doubt]) -> Doubt:
    score = 1 - math.prod(1 - doubt.score for doubt in doubts)
    return Doubt(round(score, 3), list(dict.fromkeys(reason for doubt in doubts for reason in doubt.reasons)))
