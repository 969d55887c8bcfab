"""Reading the patterns that a sentence can use off the examples that are most like it.

A pattern is a pair of stretches that no link leaves, with up to two such pairs inside it as variables
(Chiang 2007). Extracting them for each input (Lopez 2007) keeps the model as small as the corpus.
"""

import math
from typing import NamedTuple

import numpy as np

from spacy_bitext.translate.tokens import LITERAL, WORD
from spacy_bitext.util.kernels import plain_inner, plain_kernel

from . import features as f

# The limits and the sharpness were set by hand.
MAX_SPAN_WORDS = 16
MAX_TARGET_WORDS = 24
_MAX_EXAMPLE_SPAN = 24
_MAX_EDGE_WORDS = 8
_MAX_WORDS = 7
"""The most words in the source of a pattern with a variable inside."""
_MAX_SEARCHED, _MAX_SAMPLED = 400, 60
"""Of a string's occurrences, the nearest are searched for what follows it, and fewer are read."""
_MAX_TRANSLATIONS = 10
_MAX_UNLINKED = 3
_SIMILARITY_SHARPNESS = 6.0
_RANKS, _USUAL_RULES = 256, 8192


class ExampleArrays(NamedTuple):
    """The examples in the form that the kernels read: the words of each side in one row, with indexes."""

    source: np.ndarray
    target: np.ndarray
    source_bounds: np.ndarray
    target_bounds: np.ndarray
    owners: np.ndarray
    """For each source word, its example."""
    places: np.ndarray
    place_bounds: np.ndarray
    """An inverted index of the source words."""
    to_target: np.ndarray
    to_source: np.ndarray
    """For each word, the first and the last that it is linked to. With no link, the last is -1."""
    spans: np.ndarray
    """For each source word, a bit for each length at which a stretch from it has a translation."""
    source_scores: np.ndarray
    target_scores: np.ndarray
    source_classes: np.ndarray
    target_kinds: np.ndarray
    rarity: np.ndarray
    weights: np.ndarray
    """For each example, the sum of its words' rarities."""


class Rules(NamedTuple):
    """Source patterns as they lie in the input, and their translations."""

    shapes: np.ndarray
    """For each pattern: the start and end of each of three runs of words (0, 0 for none), whether a variable
    stands before them and after them, and the start and end of its translations in the arrays below."""
    targets: np.ndarray
    """For each translation, its length and its words. The variables are -1 and -2."""
    features: np.ndarray
    examples: np.ndarray
    """For each translation, the nearest example that has it."""


class Constraints(NamedTuple):
    """Which patterns of an input are wanted.

    Attributes:
        gaps: Whether a variable inside a pattern may stand for the words from `i` up to `j`.
        before, after: Whether a variable at the start of a pattern may end with each word, and whether one
            at its end may begin with it.
        anchors: The words of which a pattern must have one.
    """

    gaps: np.ndarray
    before: np.ndarray
    after: np.ndarray
    anchors: np.ndarray

    @classmethod
    def none(cls, size: int) -> "Constraints":
        """Allow every pattern of an input with so many words."""
        return cls(np.ones((size, size), bool), *np.ones((3, size), bool))


class _Workspace(NamedTuple):
    """The arrays that the kernels write in, so that they need to make none."""

    places: np.ndarray
    ranks: np.ndarray
    rank_starts: np.ndarray
    runs: np.ndarray
    """A stack of source patterns: the start and end of three runs of words, and the number of hits."""
    hits: np.ndarray
    """For each of those, its occurrences, as rows with the start of each run."""
    targets: np.ndarray
    features: np.ndarray
    keys: np.ndarray
    examples: np.ndarray
    holes: np.ndarray


def consistent_spans(bounds: np.ndarray, to_target: np.ndarray, to_source: np.ndarray) -> np.ndarray:
    """Return `ExampleArrays.spans`: the source stretches that no link leaves."""
    _mark_spans(bounds, to_target, to_source, spans := np.zeros(len(to_target), np.int32))
    return spans


def similarities(corpus: ExampleArrays, words: np.ndarray) -> np.ndarray:
    """Return the Dice coefficient of each example's words and the input's, where rare words weigh more."""
    shared, unknown = np.zeros(len(corpus.weights), np.float32), np.float32(math.log(len(corpus.weights) + 1))
    weight = _add_shared(
        words, corpus.rarity, unknown, corpus.places, corpus.place_bounds, corpus.owners, shared
    )
    return 2 * shared / (corpus.weights + np.float32(weight))


def extract(
    corpus: ExampleArrays,
    words: np.ndarray,
    similarity: np.ndarray,
    min_hits: int,
    constraints: Constraints | None = None,
) -> Rules:
    """Return the rules whose source the examples have `min_hits` times.

    An unknown word is -1, and an example of negative similarity is left out.
    """
    constraints, known = constraints or Constraints.none(len(words)), words[words >= 0]
    room, depth = _MAX_SAMPLED * (2 + _MAX_UNLINKED) + 1, _MAX_WORDS * MAX_SPAN_WORDS
    places = (corpus.place_bounds[known + 1] - corpus.place_bounds[known]).max(initial=0)
    work = _Workspace(
        np.empty(places, np.int32),
        np.empty(places, np.uint8),
        np.empty(_RANKS + 1, np.int32),
        np.empty((depth, 7), np.int64),
        np.empty((depth, _MAX_SEARCHED, 3), np.int32),
        np.empty((room, 1 + MAX_TARGET_WORDS), np.int32),
        np.empty((room, f.SIZE), np.float32),
        np.empty(room, np.int64),
        np.empty(room, np.int32),
        np.empty((2, 2), np.int64),
    )
    size = _USUAL_RULES
    while True:
        rules = Rules(
            np.empty((size, 10), np.int64),
            np.zeros((size, 1 + MAX_TARGET_WORDS), np.int32),
            np.empty((size, f.SIZE), np.float32),
            np.empty(size, np.int32),
        )
        sizes = np.zeros(2, np.int64)
        if _extract(
            corpus, words, similarity, min_hits, similarity.min() >= 0, constraints, work, rules, sizes
        ):
            return Rules(rules.shapes[: sizes[0]].copy(), *(array[: sizes[1]].copy() for array in rules[1:]))
        size *= 4


@plain_kernel
def _mark_spans(bounds: np.ndarray, to_target: np.ndarray, to_source: np.ndarray, spans: np.ndarray) -> None:
    for example in range(len(bounds) - 1):
        for start in range(bounds[example], bounds[example + 1]):
            low, high = 1 << 30, -1
            for last in range(start, min(start + _MAX_EXAMPLE_SPAN, bounds[example + 1])):
                low, high = min(low, to_target[last, 0]), max(high, to_target[last, 1])
                j = low
                while j <= high and to_source[j, 0] >= start and to_source[j, 1] <= last:
                    j += 1
                if high >= 0 and j > high:
                    spans[start] |= 1 << (last + 1 - start)


@plain_kernel
def _add_shared(
    words: np.ndarray,
    rarity: np.ndarray,
    unknown: np.float32,
    places: np.ndarray,
    place_bounds: np.ndarray,
    owners: np.ndarray,
    shared: np.ndarray,
) -> np.float32:
    """Add up the rarities of the words that each example shares with the input, and return the input's."""
    input_weight = np.float32(0)
    for k in range(len(words)):
        word = words[k]
        if word < 0:
            input_weight += unknown
            continue
        input_weight += rarity[word]
        # The second "the" of the input counts for examples that have a second one.
        nth, last, seen = 0, -1, 0
        for earlier in range(k):
            nth += words[earlier] == word
        for at in range(place_bounds[word], place_bounds[word + 1]):
            example = owners[places[at]]
            seen, last = seen + 1 if example == last else 0, example
            if seen == nth:
                shared[example] += rarity[word]
    return input_weight


@plain_kernel
def _extract(
    corpus: ExampleArrays,
    words: np.ndarray,
    similarity: np.ndarray,
    min_hits: int,
    keeps_all: bool,
    constraints: Constraints,
    work: _Workspace,
    rules: Rules,
    sizes: np.ndarray,
) -> bool:
    """Fill in the rules and the `sizes` of their shapes and translations, and tell whether they had room."""
    for start in range(len(words)):
        if words[start] < 0:
            continue
        first = corpus.place_bounds[words[start]]
        places = corpus.place_bounds[words[start] + 1] - first
        for k in range(places):
            work.places[k] = corpus.places[first + k]
        for end in range(start + 1, min(start + MAX_SPAN_WORDS, len(words)) + 1):
            # Every place has the first word, and unless examples are left out, all of them are kept.
            places = (
                places
                if end == start + 1 and keeps_all
                else _continued(corpus, work.places[:places], end - start - 1, words[end - 1], similarity)
            )
            if places < min_hits:
                break
            for k in range(6):
                work.runs[0, k] = start if k == 0 else end if k == 1 else 0
            work.runs[0, 6] = _nearest(corpus.owners, work.places[:places], similarity, work)
            top = np.int64(0)  # With a literal, Numba would compile what takes it twice.
            while top >= 0:
                # The last place of the stack holds the pattern at hand, while longer ones take its own.
                runs, hits = work.runs[-1], work.hits[-1, : work.runs[top, 6]]
                for k in range(6):
                    runs[k] = work.runs[top, k]
                for k in range(len(hits)):
                    for run in range(3):
                        hits[k, run] = work.hits[top, k, run]
                count = 1 + (runs[3] > 0) + (runs[5] > 0)
                if sizes[1] + 4 * _MAX_TRANSLATIONS > len(rules.examples):
                    return False
                last, anchors = runs[2 * count - 1], 0
                for run in range(count):
                    for i in range(runs[2 * run], runs[2 * run + 1]):
                        anchors += constraints.anchors[i]
                for before in range(1 + (start > 0 and constraints.before[start - 1]) if anchors else 0):
                    for after in range(1 + (last < len(words) and constraints.after[last])):
                        if count + before + after <= 3:
                            _add_translations(
                                corpus,
                                words,
                                similarity,
                                runs,
                                count,
                                before,
                                after,
                                hits,
                                work,
                                rules,
                                sizes,
                            )
                top = _extend(corpus, words, runs, count, hits, min_hits, constraints.gaps, work, top) - 1
    return True


@plain_inner
def _continued(
    corpus: ExampleArrays, places: np.ndarray, offset: int, word: int, similarity: np.ndarray
) -> int:
    """Move to the front the places that have a word so far behind them, and count those."""
    count = 0
    for k in range(len(places)):
        place = places[k]
        example = corpus.owners[place]
        is_inside = place + offset < corpus.source_bounds[example + 1]
        if is_inside and corpus.source[place + offset] == word and similarity[example] >= 0:
            places[count] = place
            count += 1
    return count


@plain_inner
def _nearest(owners: np.ndarray, places: np.ndarray, similarity: np.ndarray, work: _Workspace) -> int:
    """Sort occurrences into the first hits by counting, the nearest first, and return how many had room."""
    ranks, starts, hits = work.ranks, work.rank_starts, work.hits[0]
    for rank in range(len(starts)):
        starts[rank] = 0
    for k in range(len(places)):
        ranks[k] = max(0, int((_RANKS - 1) * (1 - similarity[owners[places[k]]])))
        starts[ranks[k] + 1] += 1
    for rank in range(_RANKS):
        starts[rank + 1] += starts[rank]
    for k in range(len(places)):
        if starts[ranks[k]] < len(hits):
            hits[starts[ranks[k]], 0] = places[k]
            starts[ranks[k]] += 1
    return min(len(places), len(hits))


@plain_inner
def _extend(
    corpus: ExampleArrays,
    words: np.ndarray,
    runs: np.ndarray,
    count: int,
    hits: np.ndarray,
    min_hits: int,
    gaps: np.ndarray,
    work: _Workspace,
    top: int,
) -> int:
    """Push the patterns that have one more word, next to the last or after a variable. Return the new top."""
    end = runs[2 * count - 1]
    length = end - runs[2 * count - 2]
    if runs[1] - runs[0] + runs[3] - runs[2] + runs[5] - runs[4] >= _MAX_WORDS:
        return top
    for at in range(end + (count == 1), min(len(words), runs[0] + MAX_SPAN_WORDS if count < 3 else end + 1)):
        if at >= runs[0] + MAX_SPAN_WORDS or words[at] < 0 or (at > end and not gaps[end, at]):
            continue
        size = 0
        for k in range(len(hits)):
            gap = hits[k, count - 1] + length
            limit = min(corpus.source_bounds[corpus.owners[hits[k, 0]] + 1], hits[k, 0] + _MAX_EXAMPLE_SPAN)
            for place in range(gap + (at > end), limit if at > end else min(limit, gap + 1)):
                if corpus.source[place] == words[at] and (
                    at == end or corpus.spans[gap] >> (place - gap) & 1
                ):
                    for run in range(3):
                        work.hits[top, size, run] = place if at > end and run == count else hits[k, run]
                    size += 1
                    break
        if size >= min_hits:
            for k in range(6):
                work.runs[top, k] = at if at > end and k == 2 * count else runs[k]
            work.runs[top, 2 * count + (1 if at > end else -1)], work.runs[top, 6] = at + 1, size
            top += 1
    return top


@plain_inner
def _widened(corpus: ExampleArrays, start: int, end: int, before: int, after: int) -> tuple[int, int]:
    """Return the least translatable stretch that has another as a variable on the given sides."""
    example = corpus.owners[start]
    lowest = max(corpus.source_bounds[example], start - before * _MAX_EDGE_WORDS)
    highest = min(corpus.source_bounds[example + 1], end + after * _MAX_EDGE_WORDS)
    for first in range(start - before, lowest - 1, -1):
        if not before or corpus.spans[first] >> (start - first) & 1:
            for last in range(end + after, min(highest, first + _MAX_EXAMPLE_SPAN) + 1):
                if (not after or corpus.spans[end] >> (last - end) & 1) and corpus.spans[first] >> (
                    last - first
                ) & 1:
                    return first, last
    return -1, -1


@plain_inner
def _linked(corpus: ExampleArrays, start: int, end: int) -> tuple[int, int]:
    low, high = 1 << 30, -1
    for i in range(start, end):
        low, high = min(low, corpus.to_target[i, 0]), max(high, corpus.to_target[i, 1])
    return low, high + 1


@plain_inner
def _add_translations(
    corpus: ExampleArrays,
    words: np.ndarray,
    similarity: np.ndarray,
    runs: np.ndarray,
    count: int,
    before: int,
    after: int,
    hits: np.ndarray,
    work: _Workspace,
    rules: Rules,
    sizes: np.ndarray,
) -> None:
    """Count the translations of one source pattern, and add the best to the rules."""
    sampled, variables = min(len(hits), _MAX_SAMPLED), count - 1 + before + after
    targets, features, keys, examples, holes = (
        work.targets,
        work.features,
        work.keys,
        work.examples,
        work.holes,
    )
    holes[0, 0] = holes[1, 0] = -1
    size, all_weight = 0, 0.0
    for k in range(sampled):
        start, end = hits[k, 0], hits[k, count - 1] + runs[2 * count - 1] - runs[2 * count - 2]
        example = corpus.owners[start]
        weight = np.exp(_SIMILARITY_SHARPNESS * similarity[example]) * _context(
            corpus, words, runs[0], runs[2 * count - 1], start, end
        )
        all_weight += weight
        first, last = _widened(corpus, start, end, before, after)
        is_dropped = first < 0 and variables == 0 and end - start == 1 and corpus.to_target[start, 1] < 0
        if first < 0 and not is_dropped:
            continue
        source_score, dropped, literals, numbers = 0.0, 0, 0, 0
        for run in range(count):
            run_end = hits[k, run] + runs[2 * run + 1] - runs[2 * run]
            for i in range(hits[k, run], run_end):
                kind, is_unlinked = corpus.source_classes[corpus.source[i]], corpus.to_target[i, 1] < 0
                source_score += corpus.source_scores[i]
                dropped += is_unlinked and kind == 1
                literals += is_unlinked and kind == 2
                numbers += kind == 2
            if run + 1 < count:
                holes[before + run, 0], holes[before + run, 1] = _linked(corpus, run_end, hits[k, run + 1])
        if literals:
            continue
        if before:
            holes[0, 0], holes[0, 1] = _linked(corpus, first, start)
        if after:
            holes[variables - 1, 0], holes[variables - 1, 1] = _linked(corpus, end, last)
        low, high = (0, 0) if is_dropped else _linked(corpus, first, last)
        left, right = (0, 0) if is_dropped else _unlinked_neighbours(corpus, example, low, high)
        ways = 1 + right + (left > 0)
        for way in range(ways):
            wide_low, wide_high = (low - left, high) if way > right else (low, high + way)
            key, score = _write_target(corpus, wide_low, wide_high, holes, numbers, targets[size])
            if key < 0:
                continue
            at = 0
            while at < size and keys[at] != key:
                at += 1
            row = features[at]
            if at == size:
                keys[at], examples[at], size = key, example, size + 1
                for feature in range(f.SIZE):
                    row[feature] = 0
                row[f.SIMILARITY] = similarity[example] * (
                    runs[1] - runs[0] + runs[3] - runs[2] + runs[5] - runs[4]
                )
                row[f.TARGET_GIVEN_SOURCE], row[f.SOURCE_GIVEN_TARGET] = score, source_score
                row[f.UNLINKED_EDGE_WORDS], row[f.DROPPED_WORDS] = wide_high - high + low - wide_low, dropped
                row[f.PATTERNS], row[f.VARIABLES] = 1, variables
                row[f.SWAPS] = variables == 2 and holes[0, 0] > holes[1, 0]
            row[f.COUNT] += 1
            row[f.SHARE] += 1 / ways
            row[f.NEAR_SHARE] += weight / ways
            row[f.TARGET_GIVEN_SOURCE] = max(row[f.TARGET_GIVEN_SOURCE], score)
            row[f.SOURCE_GIVEN_TARGET] = max(row[f.SOURCE_GIVEN_TARGET], source_score)
            row[f.DROPPED_WORDS] = min(row[f.DROPPED_WORDS], dropped)
    if size == 0:
        return
    shape = rules.shapes[sizes[0]]
    for k in range(6):
        shape[k] = runs[k]
    shape[6], shape[7], shape[8], shape[9] = before, after, sizes[1], sizes[1] + min(size, _MAX_TRANSLATIONS)
    sizes[0] += 1
    for _ in range(min(size, _MAX_TRANSLATIONS)):
        at = 0
        for other in range(size):
            if features[other, f.NEAR_SHARE] > features[at, f.NEAR_SHARE]:
                at = other
        row = features[at]
        row[f.ONCE], row[f.EXAMPLES], row[f.COUNT] = row[f.COUNT] == 1, np.log(sampled), np.log(row[f.COUNT])
        row[f.SHARE], row[f.NEAR_SHARE] = (
            np.log(row[f.SHARE] / sampled),
            np.log(row[f.NEAR_SHARE] / all_weight),
        )
        for k in range(f.SIZE):
            rules.features[sizes[1], k] = row[k]
        for k in range(1 + targets[at, 0]):
            rules.targets[sizes[1], k] = targets[at, k]
        rules.examples[sizes[1]] = examples[at]
        sizes[1] += 1
        row[f.NEAR_SHARE] = -1


@plain_inner
def _context(
    corpus: ExampleArrays, words: np.ndarray, input_start: int, input_end: int, start: int, end: int
) -> float:
    """An occurrence weighs more for each side on which it has the input's neighbour."""
    first, last = corpus.source_bounds[corpus.owners[start]], corpus.source_bounds[corpus.owners[start] + 1]
    left = (corpus.source[start - 1] if start > first else -2) == (
        words[input_start - 1] if input_start else -2
    )
    right = (corpus.source[end] if end < last else -2) == (words[input_end] if input_end < len(words) else -2)
    return (1.0 + left) * (1.0 + right)


@plain_inner
def _unlinked_neighbours(corpus: ExampleArrays, example: int, low: int, high: int) -> tuple[int, int]:
    """Count the words with no link, such as particles, before and after a stretch of the target."""
    left = right = 0
    while (
        left < _MAX_UNLINKED
        and low - left > corpus.target_bounds[example]
        and corpus.to_source[low - left - 1, 1] < 0
    ):
        left += 1
    while (
        right < _MAX_UNLINKED
        and high + right < corpus.target_bounds[example + 1]
        and corpus.to_source[high + right, 1] < 0
    ):
        right += 1
    return left, right


@plain_inner
def _write_target(
    corpus: ExampleArrays, low: int, high: int, holes: np.ndarray, copies: int, row: np.ndarray
) -> tuple[int, float]:
    """Write a target side into the row. Return its hash (-1 if unusable) and its words' score."""
    key, score, length, j = 0, 0.0, 0, low
    while j < high:
        if length == MAX_TARGET_WORDS:
            return -1, 0.0
        if j == holes[0, 0] or j == holes[1, 0]:
            hole = 0 if j == holes[0, 0] else 1
            word, j = -1 - hole, holes[hole, 1]
        else:
            word, kind = corpus.target[j], corpus.target_kinds[corpus.target[j]]
            # It must not make up a placeholder or a number.
            if (kind == LITERAL and not copies) or (kind != WORD and corpus.to_source[j, 1] < 0):
                return -1, 0.0
            score, j = score + corpus.target_scores[j], j + 1
        length += 1
        row[length], key = word, (key * 1_000_003 + word + 3) & 0x7FFFFFFFFFFFFFFF
    row[0] = length
    return key, score
