"""The probability of each kind of damage in each pair, given how damaged the corpus as a whole is."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Offsets

from .evidence import PairEvidence
from .features import Measures, measure_pairs
from .kinds import ADDITION, CLASSES, LEFTOVER, NEGATION, NEIGHBOUR, OMISSION
from .leftovers import find_leftovers
from .limits import limited
from .network import shipped_networks
from .polarity import least_answered
from .texts import borrowed_part

MAX_SCORE = 0.95
"""Some free translations look just like damage, so no score is higher. Set by hand."""
_MAX_BLOCK = 10_000
"""Pairs are compared within runs of at most this many, which bounds the memory."""
_USUAL_RATE, _PRIOR_PAIRS, _ITERATIONS = 0.005, 50, 30
"""Until a corpus shows otherwise, each kind of damage has this rate, with the weight of so many pairs."""
Rates = tuple[float, float, float, float]
"""The shares of pairs with a wrong translation, an omission, an addition and a flipped negation."""
MIN_RATES = 0.001, 0.0005, 0.0005, 0.0005
"""No corpus is taken to have less of each kind. Set by hand, from the faults found in real catalogues."""
_MIN_NEIGHBOUR_GAIN = 0.2  # In shares of a translation's words. Set by hand.
_KEY = re.compile(r"[a-z0-9]+([-_.][a-z0-9]+)+")
"""A source such as `translator-credits` names a text and is none."""


class Damage(NamedTuple):
    """A pair that is likely to be damaged.

    Attributes:
        pair: Its index in the corpus.
        score: The probability that it is damaged in any way.
        source: The characters of the source that are at fault, or that correspond to the fault.
        target: The same of the translation, if there are any.
        owner: The pair whose source the translation, or its added part, seems to belong to.
        negated_side: For a negation, the side that has it.
    """

    pair: int
    kind: str
    score: float
    source: Offsets
    target: Offsets | None
    owner: int | None = None
    negated_side: int | None = None


class Sensitivity(NamedTuple):
    """The least probability of damage that is reported, and the least rates that are assumed."""

    min_score: float
    min_rates: Rates = MIN_RATES


def find_damage(
    segments: Sequence[Segment], evidence: Sequence[PairEvidence], langs: tuple[str, str], min_score: float
) -> list[Damage]:
    """Return the pairs that are damaged with at least this probability, in corpus order."""
    return damage_at(segments, evidence, langs, [Sensitivity(min_score)])[0]


def damage_at(
    segments: Sequence[Segment],
    evidence: Sequence[PairEvidence],
    langs: tuple[str, str],
    sensitivities: Sequence[Sensitivity],
) -> list[list[Damage]]:
    """Measure the pairs once, and return those that are damaged at each sensitivity, in corpus order."""
    if len(segments) != len(evidence):
        raise ValueError(f"There are {len(segments)} segments, but evidence of {len(evidence)}.")
    numbers = [k for k, pair in enumerate(evidence) if pair.words]
    bounds = np.linspace(0, len(numbers), 1 - len(numbers) // -_MAX_BLOCK).astype(int).tolist()
    results: list[list[Damage]] = [[] for _ in sensitivities]
    for block in (numbers[start:end] for start, end in pairwise(bounds)):
        part = [segments[k] for k in block], [evidence[k] for k in block]
        for result, found in zip(results, _damage_in(*part, langs, sensitivities), strict=True):
            result += [
                d._replace(pair=block[d.pair], owner=None if d.owner is None else block[d.owner])
                for d in found
            ]
    return results


def posteriors(log_ratios: np.ndarray, min_rates: Rates = MIN_RATES) -> np.ndarray:
    """Return each row's probabilities, under class priors that are estimated from all the rows.

    This is the EM procedure of Saerens, Latinne and Decaestecker (2002), with a Dirichlet prior. A row has
    no say in its own priors, or a single odd pair would make a small corpus look damaged.
    """
    rates = np.full((len(log_ratios), len(min_rates)), _USUAL_RATE)
    for _ in range(_ITERATIONS):
        probabilities = softmax(log_ratios + np.log(np.c_[1 - rates.sum(axis=1), rates]), axis=1)
        others = probabilities[:, 1:].sum(axis=0) - probabilities[:, 1:]
        estimates = (others + _PRIOR_PAIRS * _USUAL_RATE) / (len(log_ratios) - 1 + _PRIOR_PAIRS)
        rates = np.maximum(estimates, min_rates)
    return probabilities


def _damage_in(
    segments: list[Segment],
    evidence: list[PairEvidence],
    langs: tuple[str, str],
    sensitivities: Sequence[Sensitivity],
) -> Iterator[list[Damage]]:
    networks = shipped_networks(langs)
    measures = measure_pairs(segments, evidence, langs, networks.words)
    ratios = limited(networks.pairs.log_ratios(measures.features), measures, segments, evidence, langs)
    # With no content word on a side there is nothing to link, and a copy is left to the check for those.
    is_judged = (measures.features["words"] > 0).all(axis=1) & (measures.features["copied"] < 1).any(axis=1)
    is_key = np.array([bool(_KEY.fullmatch(segment.source)) for segment in segments])
    judged = np.flatnonzero(is_judged & ~is_key)
    leftovers = list(find_leftovers(segments, evidence, measures))
    for min_score, min_rates in sensitivities:
        probabilities = posteriors(ratios[judged], min_rates)
        scores = (MAX_SCORE * (1 - probabilities[:, 0])).round(3)
        found = {}
        for row in np.flatnonzero(scores >= min_score).tolist():
            k, kind = int(judged[row]), CLASSES[1 + probabilities[row, 1:].argmax()]
            whole = (0, len(segments[k].source)), (0, len(segments[k].target))
            damage = Damage(k, kind, float(scores[row]), *whole)
            found[k] = _located(damage, segments, evidence[k], measures)
        for k, owner, score, source, target in leftovers:
            if score >= (found[k].score if k in found else min_score):
                found[k] = Damage(k, LEFTOVER, score, source, target, owner)
        yield [found[k] for k in sorted(found)]


def _located(damage: Damage, segments: list[Segment], pair: PairEvidence, measures: Measures) -> Damage:
    """Narrow a damage down to its words, and find the segment that a stray translation belongs to."""
    k = damage.pair
    if damage.kind == NEGATION and (cue := least_answered(pair)):
        if cue.side == 0:
            return damage._replace(source=cue.offsets, target=cue.counterpart, negated_side=0)
        return damage._replace(source=cue.counterpart or damage.source, target=cue.offsets, negated_side=1)
    if damage.kind == OMISSION:
        return damage._replace(source=_unmatched(2 * k, measures), target=None)
    if damage.kind == ADDITION:
        if (lender := int(measures.borrowed.lenders[k])) < 0:
            return damage._replace(target=_unmatched(2 * k + 1, measures))
        return damage._replace(target=borrowed_part(segments[k], segments[lender]), owner=lender)
    owner = _owner(k, measures)
    return damage if owner is None else damage._replace(kind=NEIGHBOUR, owner=owner)


def _unmatched(text: int, measures: Measures) -> Offsets:
    """Return the characters of a text's unmatched stretch: whole clauses, if they fit nearly as well."""
    run, clauses, _ = measures.stretches
    best = clauses if clauses.sums[text] >= 0.75 * run.sums[text] else run
    table = measures.words.table
    return table.offsets(best.starts[text])[0], table.offsets(best.ends[text] - 1)[1]


def _owner(k: int, measures: Measures) -> int | None:
    """Return the pair whose source fits this translation better, if one is found."""
    if (twin := int(measures.borrowed.twins[k])) >= 0 and measures.features["lead of twin"][k].sum() > 0:
        return twin
    table, features = measures.words
    words = slice(*table.bounds[2 * k + 1 : 2 * k + 3])
    here, before, after = (
        features[f"translation {name}"][words].mean() for name in ("here", "before", "after")
    )
    if max(before, after) - here < _MIN_NEIGHBOUR_GAIN:
        return None
    return k - 1 if before > after else k + 1
