"""The target spans that may translate one occurrence of a term, with what the links say of each."""

from typing import NamedTuple

import numpy as np

from spacy_bitext.concordance import Column, Concordance
from spacy_bitext.concordance.link_room import LinkRoom, spread_links
from spacy_bitext.concordance.word_flags import (
    CAN_END,
    CAN_START,
    CLOSES,
    FLAGS,
    IS_BARRIER,
    IS_COMMA,
    IS_CONTENT,
    IS_JOINT,
    IS_VERB,
    OPENS,
    bracket_depth,
)
from spacy_bitext.util.kernels import plain_inner, plain_kernel

from .marks import tag_edges
from .word_statistics import has_role
from .words import inner_places, of_words

LINK_FEATURES = (
    # Sums over the span's words. "Inside" links go to the term, and "outside" ones to other words.
    *("content words", "content inside", "content outside", "content unlinked"),
    *(
        "function words",
        "function inside",
        "function outside",
        "commas",
        "same phrase pair",
        "verbs for noun",
    ),
    # The term's words.
    *("content covered", "function covered", "least covered", "missed", "links left over"),
    # The span's edges, and the words beyond them.
    *("first inside", "first outside", "before inside", "before outside", "start cuts", "start is stray"),
    *("last inside", "last outside", "after inside", "after outside", "end cuts", "end is stray"),
    *("in brackets", "both enclosed", "both begin", "both end", "length mismatch", "distance"),
    # Links to the term a few words away, as "lord" has in "lord of the domain".
    *("near before", "near after"),
    *("both fill brackets", "leaves brackets"),
)
_COUNT, _SUMS = len(LINK_FEATURES), 10
# Set by hand, to save time: a span ends where this many of its words translate something else.
_MAX_OUTSIDE, _MAX_UNLINKED_OUTSIDE = 2.5, 0.6

# Further bits, above those of `word_flags`.
_IS_INNER, _AFTER_MARK, _AT_MARK, _AFTER_PLACEHOLDER = 512, 1024, 2048, 4096
_IS_COPULA, _IS_AUXILIARY = 8192, 16384


class _Side(NamedTuple):
    flags: np.ndarray
    bonds: np.ndarray
    groups: np.ndarray
    bounds: np.ndarray
    letters: np.ndarray  # How many letters stand before each word, as a share of the whole side's.


class Choices(NamedTuple):
    """Target spans for some occurrences. An occurrence's rows are together, the best first."""

    occurrences: np.ndarray
    spans: np.ndarray
    probabilities: np.ndarray
    features: np.ndarray


class SpanFinder:
    """Finds the likeliest target spans for spans of the source, by a linear model over `LINK_FEATURES`."""

    def __init__(self, corpus: Concordance) -> None:
        self._corpus = corpus
        self._sides = tuple(map(_side, (corpus.source, corpus.target), corpus.groups))

    def __call__(self, terms: np.ndarray, weights: np.ndarray, size: int, min_probability: float) -> Choices:
        """Return up to `size` spans for each source span."""
        corpus = self._corpus
        pairs = corpus.source.pair_ids[terms[:, 0]]
        source, target = self._sides
        spans, scores = np.zeros((len(terms), size, 2), np.int32), np.full((len(terms), size), -np.inf)
        features = np.empty((len(terms), size, _COUNT), np.float32)
        room = LinkRoom.of(corpus, terms)
        _best_spans(
            terms,
            pairs,
            source,
            target,
            corpus.links,
            corpus.link_bounds,
            weights.astype(np.float32),
            room,
            np.empty(_COUNT, np.float32),
            spans,
            scores,
            features,
        )
        odds = np.exp(scores - np.maximum(scores.max(axis=1, keepdims=True), -1e9))
        probabilities = odds / np.maximum(odds.sum(axis=1, keepdims=True), 1)
        order = np.argsort(-probabilities, axis=1, kind="stable")
        rows, ranks = np.nonzero(np.take_along_axis(probabilities, order, 1) > min_probability)
        at = rows, order[rows, ranks]
        return Choices(rows, spans[at], probabilities[at], features[at])


def _side(column: Column, groups: np.ndarray) -> _Side:
    is_quote = of_words(column, lambda form: form.role == '"' or form.text in ("「", "」", "[", "]"))
    edges, is_auxiliary = tag_edges(column), has_role(column.role_codes, "u")
    flags = FLAGS[column.role_codes] + _IS_INNER * inner_places(column) + _IS_AUXILIARY * is_auxiliary
    flags += _AFTER_MARK * (np.roll(is_quote, 1) | edges) + _AT_MARK * (is_quote | edges)
    flags += _AFTER_PLACEHOLDER * column.follows_placeholder
    # An auxiliary right after a noun is a copula, which belongs to the sentence.
    flags += _IS_COPULA * (is_auxiliary & np.roll(has_role(column.role_codes, "NPs"), 1))
    letters = np.concatenate([[0], np.cumsum(column.ends - column.starts)])
    mean = max(letters[-1], 1) / len(column.bounds)
    return _Side(flags.astype(np.int32), column.bonds, groups, column.bounds, letters / mean)


@plain_kernel
def _best_spans(
    terms: np.ndarray,
    pairs: np.ndarray,
    source: _Side,
    target: _Side,
    links: np.ndarray,
    link_bounds: np.ndarray,
    weights: np.ndarray,
    room: LinkRoom,
    row: np.ndarray,
    spans: np.ndarray,
    scores: np.ndarray,
    features: np.ndarray,
) -> None:
    for k in range(len(terms)):
        start, end, pair = terms[k, 0], terms[k, 1], pairs[k]
        length = target.bounds[pair + 1] - target.bounds[pair]
        own = links[link_bounds[pair] : link_bounds[pair + 1]]
        spread_links(own, source.flags, source.bounds[pair], start, end, length, room)
        _search(
            source, target, start, end, pair, length - 1, room, weights, row, spans[k], scores[k], features[k]
        )


@plain_inner
def _search(
    source: _Side,
    target: _Side,
    start: int,
    end: int,
    pair: int,
    length: int,
    room: LinkRoom,
    weights: np.ndarray,
    row: np.ndarray,
    spans: np.ndarray,
    scores: np.ndarray,
    features: np.ndarray,
) -> None:
    """Fill `spans`, `scores` and `features` with those of one occurrence's best spans."""
    origin, first, size = source.bounds[pair], target.bounds[pair], end - start
    # The last place is that of the END, which also stands for the one before the text.
    cover, inside, outside = room.cover, room.inside[: length + 1], room.outside[: length + 1]
    term, flags, bonds = source.flags[start:end], target.flags[first:], target.bonds[first:]
    group, source_depth, depth, worst, is_verbal = source.groups[start], 0, 0, 0, False
    for i in range(origin, start):
        source_depth = bracket_depth(source_depth, source.flags[i])
    for i in range(start, end + 1):
        is_verbal |= source.flags[i] & IS_VERB > 0
    is_enclosed = source.flags[start] & _AFTER_MARK > 0 and source.flags[end] & _AT_MARK > 0
    fills_brackets = source.flags[start - 1] & OPENS > 0 and source.flags[end] & CLOSES > 0
    letters = source.letters[end] - source.letters[start]
    place = (start - origin) / (source.bounds[pair + 1] - origin)
    covered, strongest, total = room.covered, room.strongest, 0.0
    for j in range(length):
        total += inside[j]
    for a in range(length):
        depth = bracket_depth(depth, flags[a])
        if flags[a] & (IS_COMMA | IS_JOINT | _IS_INNER | _IS_AUXILIARY):
            continue
        for f in range(_SUMS):
            row[f] = 0
        for i in range(size):
            covered[i] = 0
        before = a - 2 if a > 1 and flags[a - 1] & IS_JOINT else a - 1
        for b in range(a, min(length, a + 3 * size + 7)):
            if flags[b] & IS_BARRIER or row[2] > _MAX_OUTSIDE or (b > a and flags[b] & _AFTER_PLACEHOLDER):
                break
            if flags[b] & IS_JOINT:
                continue
            _add_word(row, flags[b], inside[b], outside[b])
            row[8] += group >= 0 and target.groups[first + b] == group
            row[9] += flags[b] & IS_VERB > 0 and not is_verbal
            for i in range(size):
                covered[i] = max(covered[i], cover[b, i])
            is_unlinked = row[1] + row[5] == 0
            if is_unlinked and (total > 1 or row[2] + row[6] > _MAX_UNLINKED_OUTSIDE or b > a + size + 1):
                continue
            if flags[b] & (IS_COMMA | _IS_COPULA) or flags[b + 1] & _IS_INNER:
                continue
            _set_coverage(row, term, covered, strongest)
            row[14] = min(total - row[1] - row[5], 3)
            after = b + 2 if flags[b + 1] & IS_JOINT else b + 1
            row[15], row[16], row[17], row[18] = inside[a], outside[a], inside[before], outside[before]
            row[19], row[20] = bonds[a] * (1 - outside[before]), flags[a] & CAN_START == 0
            row[21], row[22], row[23], row[24] = inside[b], outside[b], inside[after], outside[after]
            row[25], row[26] = bonds[b + 1] * (1 - outside[after]), flags[b] & CAN_END == 0
            row[27] = depth > 0 and source_depth == 0
            row[28] = is_enclosed and flags[a] & _AFTER_MARK > 0 and flags[b + 1] & _AT_MARK > 0
            row[29], row[30] = (
                start == origin and a == 0,
                end + 1 == source.bounds[pair + 1] and b + 1 == length,
            )
            row[31] = abs(np.log((target.letters[first + b + 1] - target.letters[first + a]) / letters))
            row[32] = abs(a / (length + 1) - place)
            row[33], row[34] = _link_nearby(flags, inside, a, a - 1), _link_nearby(flags, inside, b, b + 1)
            row[35] = fills_brackets and a > 0 and flags[a - 1] & OPENS > 0 and flags[b + 1] & CLOSES > 0
            row[36] = depth == 0 and source_depth > 0
            score = 0.0
            for f in range(_COUNT):
                score += weights[f] * row[f]
            if score > scores[worst]:
                scores[worst], spans[worst, 0], spans[worst, 1] = score, first + a, first + b + 1
                for f in range(_COUNT):
                    features[worst, f] = row[f]
                for rank in range(len(scores)):
                    worst = rank if scores[rank] < scores[worst] else worst


@plain_inner
def _link_nearby(flags: np.ndarray, inside: np.ndarray, edge: int, j: int) -> float:
    """Return how firmly the next content word is linked to the term, going from an edge to its neighbour."""
    step = j - edge
    while 0 <= j < len(inside) - 1 and not flags[j] & (IS_BARRIER | IS_COMMA):
        if flags[j] & IS_CONTENT:
            return inside[j]
        j += step
    return 0.0


@plain_inner
def _add_word(row: np.ndarray, flags: int, inside: float, outside: float) -> None:
    at = 0 if flags & IS_CONTENT else 4
    row[at] += 1
    row[at + 1] += inside
    row[at + 2] += outside
    row[3] += (1 - max(inside, outside)) * (flags & IS_CONTENT)
    row[7] += flags & IS_COMMA > 0


@plain_inner
def _set_coverage(row: np.ndarray, term: np.ndarray, covered: np.ndarray, strongest: np.ndarray) -> None:
    words, content, function, least, missed = 0, 0.0, 0.0, 1.0, 0.0
    for i in range(len(term)):
        missed += strongest[i] - covered[i]
        if term[i] & IS_CONTENT:
            words, content, least = words + 1, content + covered[i], min(least, covered[i])
        elif not term[i] & IS_JOINT:
            function += covered[i]
    row[10], row[11], row[12], row[13] = content / words if words else function, function, least, missed
