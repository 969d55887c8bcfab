"""The target words that translate one occurrence of a term, by the word links and phrase pairs.

Every span near a link gets a score, and a softmax over these and "no translation" gives its probability.
"""

from typing import NamedTuple

import numpy as np

from spacy_bitext.util.kernels import plain_inner, plain_kernel

from .columns import Column
from .link_room import LinkRoom, spread_links
from .pairs import Concordance
from .word_flags import (
    CAN_END,
    CAN_START,
    FLAGS,
    IS_BARRIER,
    IS_COMMA,
    IS_CONTENT,
    IS_JOINT,
    IS_VERB,
    bracket_depth,
)

_MAX_SPANS = 4  # For each occurrence.

# The scores were set by hand. What a word adds to a span: its base, its link to the term, its other links.
_CONTENT, _FUNCTION, _COMMA = (-1.0, 4.0, -3.5), (-0.6, 1.0, -1.0), (-5.0, 5.0, 0.0)
_SAME_PHRASE_PAIR, _NO_TRANSLATION = 0.7, 1.0
_COVERED = 2.0  # For each content word of the term that has its link inside the span.
_CUT = 3.5  # Against an edge inside a name or a compound, unless the word beyond translates something else.
_STRAY_EDGE, _VERB_FOR_NOUN = 4.0, 2.0
_IN_BRACKETS = 0.5  # A gloss in brackets explains the translation, and counts for only this much.


class _Side(NamedTuple):
    flags: np.ndarray
    bonds: np.ndarray
    groups: np.ndarray
    bounds: np.ndarray


class SpanScorer:
    """Finds the target spans that may translate spans of a concordance's source."""

    def __init__(self, corpus: Concordance) -> None:
        self._corpus = corpus
        self._sides = tuple(map(_side, (corpus.source, corpus.target), corpus.groups))

    def __call__(self, terms: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return for each source span a few target spans, the likeliest first, and their probabilities."""
        corpus, (source, target) = self._corpus, self._sides
        pairs = corpus.source.pair_ids[terms[:, 0]]
        spans, probs = (
            np.zeros((len(terms), _MAX_SPANS, 2), np.int32),
            np.full((len(terms), _MAX_SPANS), -np.inf),
        )
        room = LinkRoom.of(corpus, terms)
        gains = np.empty((2, len(room.inside)))
        _likely_spans(
            terms, pairs, source, target, corpus.links, corpus.link_bounds, room, gains, spans, probs
        )
        return spans, probs


def _side(column: Column, groups: np.ndarray) -> _Side:
    return _Side(FLAGS[column.role_codes], column.bonds, groups, column.bounds)


@plain_kernel
def _likely_spans(
    terms: np.ndarray,
    pairs: np.ndarray,
    source: _Side,
    target: _Side,
    links: np.ndarray,
    link_bounds: np.ndarray,
    room: LinkRoom,
    gains: np.ndarray,
    spans: np.ndarray,
    probs: np.ndarray,
) -> None:
    """Fill `spans` and `probs`. `gains` has room for what each word adds, and for the weight of its links."""
    for k in range(len(terms)):
        start, end, pair = terms[k, 0], terms[k, 1], pairs[k]
        first, length = target.bounds[pair], target.bounds[pair + 1] - target.bounds[pair]
        own, term = links[link_bounds[pair] : link_bounds[pair + 1]], source.flags[start:end]
        spread_links(own, source.flags, source.bounds[pair], start, end, length, room)
        _weigh(source, target, start, end, pair, room, gains)
        _rank(term, target, first, room.cover, room.outside[:length], room.covered, gains, spans[k], probs[k])
        for rank in range(_MAX_SPANS):
            if probs[k, rank]:
                probs[k, rank] *= _completeness(
                    term, room.cover, spans[k, rank, 0] - first, spans[k, rank, 1] - first
                )


@plain_inner
def _completeness(term: np.ndarray, cover: np.ndarray, start: int, end: int) -> float:
    """Return the share of a term that a span translates. Even the best span may miss some of its words."""
    words = linked = 0.5
    for i in range(len(term)):
        if term[i] & IS_CONTENT:
            best = 0.0
            for j in range(start, end):
                best = max(best, cover[j, i])
            words += 1
            linked += min(1.0, 2 * best)
    return linked / words


@plain_inner
def _weigh(
    source: _Side, target: _Side, start: int, end: int, pair: int, room: LinkRoom, rows: np.ndarray
) -> None:
    """Fill two rows: what each target word adds to a span, and the weight of its links."""
    gains, weights = rows[0], rows[1]
    group, depth = source.groups[start], 0
    for i in range(source.bounds[pair], source.bounds[pair + 1]):
        if source.flags[i] & IS_CONTENT and (source.groups[i] == group) != (start <= i < end):
            group = -1  # The phrase pair says nothing unless it is the term.
        if i < start:
            depth = bracket_depth(depth, source.flags[i])
    is_bracketed, depth = depth > 0, 0
    is_verbal = False
    for i in range(start, end + 1):
        is_verbal |= source.flags[i] & IS_VERB > 0
    for j in range(target.bounds[pair + 1] - target.bounds[pair] - 1):
        gains[j], weights[j] = 0, 1
        word = target.bounds[pair] + j
        flags = target.flags[word]
        depth = bracket_depth(depth, flags)
        if flags & IS_JOINT:
            continue
        base, inner, outer = _CONTENT if flags & IS_CONTENT else _COMMA if flags & IS_COMMA else _FUNCTION
        gains[j] = base + inner * room.inside[j] + outer * room.outside[j]
        if flags & IS_CONTENT and group >= 0 and target.groups[word] == group:
            gains[j] += _SAME_PHRASE_PAIR
        if flags & IS_VERB and not is_verbal:
            gains[j] -= _VERB_FOR_NOUN
        if depth > 0 and not is_bracketed:
            gains[j] *= _IN_BRACKETS * _IN_BRACKETS if gains[j] > 0 else _IN_BRACKETS
            weights[j] = _IN_BRACKETS


@plain_inner
def _rank(
    term: np.ndarray,
    target: _Side,
    first: int,
    cover: np.ndarray,
    outside: np.ndarray,
    covered: np.ndarray,
    gains: np.ndarray,
    spans: np.ndarray,
    probs: np.ndarray,
) -> None:
    """Fill `spans`, and `probs`, which begins as minus infinity. `term` has the flags of the term's words."""
    flags, bonds = target.flags[first:], target.bonds[first:]
    scores, total, length = probs, _NO_TRANSLATION, len(outside) - 1
    for a in range(length):
        if flags[a] & (IS_COMMA | IS_JOINT):
            continue
        before = a - 2 if a > 1 and flags[a - 1] & IS_JOINT else a - 1
        gain = _edge(flags[a] & CAN_START, bonds[a], outside[before])
        for i in range(len(term)):
            covered[i] = 0
        for b in range(a, min(length, a + 3 * len(term) + 6)):
            if flags[b] & IS_BARRIER:
                break
            gain += gains[0, b]
            score, is_linked = gain, False
            for i in range(len(term)):
                covered[i] = max(covered[i], cover[b, i] * gains[1, b])
                score += _COVERED * covered[i] * (term[i] & IS_CONTENT)
                is_linked |= covered[i] > 0
            if not is_linked or flags[b] & (IS_COMMA | IS_JOINT):
                continue
            after = b + 2 if flags[b + 1] & IS_JOINT else b + 1
            score += _edge(flags[b] & CAN_END, bonds[b + 1], outside[after])
            total = np.logaddexp(total, score)
            rank = _MAX_SPANS
            while rank > 0 and score > scores[rank - 1]:
                rank -= 1
            for later in range(_MAX_SPANS - 1, rank, -1):
                scores[later], spans[later, 0], spans[later, 1] = (
                    scores[later - 1],
                    spans[later - 1, 0],
                    spans[later - 1, 1],
                )
            if rank < _MAX_SPANS:
                scores[rank], spans[rank, 0], spans[rank, 1] = score, first + a, first + b + 1
    for rank in range(_MAX_SPANS):
        probs[rank] = np.exp(scores[rank] - total)


@plain_inner
def _edge(is_proper: int, bond: float, beyond: float) -> float:
    return -_CUT * bond * (1 - 0.8 * beyond) - (0 if is_proper else _STRAY_EDGE)
