"""The chart parse with learned patterns: cube pruning under the n-gram model (Chiang 2007)."""

import heapq
from typing import NamedTuple

import numpy as np

from spacy_bitext.util.kernels import inner, kernel, plain_inner

from .extraction import MAX_SPAN_WORDS
from .features import NGRAMS
from .ngrams import BEGIN, END, ORDER, Ngrams, log_probability

JOIN, INVERTED_JOIN = range(2)
"""The first two rules put any two neighbours side by side."""

_CONTEXT = ORDER - 1
RULE, CELL, FIRST, SECOND, _LENGTH, _HASH, _POWER, _LEFT = range(8)
_RIGHT = _LEFT + _CONTEXT
_SCORE, _NGRAMS, _GUESSED = range(3)
"""The n-gram score, and the part of it that is for the first words, whose context is not yet known."""
_BASE = 1_000_003


class Forest(NamedTuple):
    """The rules of one sentence, and the spans over which each applies."""

    size: int
    """The input's words. The cell from `i` to `j` is number `i * (size + 1) + j`."""
    edges: np.ndarray
    """Rows of a cell, the cells of two variables (or -1), and the start and end of its rules."""
    bounds: np.ndarray
    words: np.ndarray
    """The rules' targets in a row. The variables are -1 and -2."""
    ngram_words: np.ndarray
    """The same words as the n-gram model knows them."""
    features: np.ndarray


class Derivations(NamedTuple):
    """The best translations in order, which are all different."""

    items: np.ndarray
    """All partial translations. RULE, CELL, FIRST and SECOND are columns."""
    roots: np.ndarray
    scores: np.ndarray
    features: np.ndarray
    bounds: np.ndarray
    words: np.ndarray


@kernel
def edges_of(shapes: np.ndarray, size: int, first_rule: int) -> np.ndarray:
    """Return `Forest.edges`: each pattern over every stretch that its variables can cover, and the joins."""
    rows, width = [(0, 0, 0, 0, 0)], size + 1
    for shape in shapes:
        count = 1 + (shape[3] > 0) + (shape[5] > 0)
        start, end = int(shape[0]), int(shape[2 * count - 1])
        for i in range(max(0, end - MAX_SPAN_WORDS), start) if shape[6] else range(start, start + 1):
            for j in range(end + 1, min(size, i + MAX_SPAN_WORDS) + 1) if shape[7] else range(end, end + 1):
                first = second = -1
                for gap in range(count, -1, -1):
                    a = i if gap == 0 else shape[2 * gap - 1]
                    b = j if gap == count else shape[2 * gap]
                    if a < b:
                        first, second = a * width + b, first
                rows.append((i * width + j, first, second, first_rule + shape[8], first_rule + shape[9]))
    for i in range(size):
        for j in range(i + 2, (min(size, i + MAX_SPAN_WORDS) if i else size) + 1):
            for k in range(max(i + 1, j - MAX_SPAN_WORDS), j):
                last = INVERTED_JOIN if j - i <= MAX_SPAN_WORDS else JOIN
                rows.append((i * width + j, i * width + k, k * width + j, JOIN, last + 1))
    return np.array(rows)[1:]


@kernel
def search(
    forest: Forest, weights: np.ndarray, model: Ngrams, beam: int, n_best: int, is_sentence: bool
) -> Derivations:
    """Return the `n_best` translations of a forest, keeping `beam` items in each other cell."""
    width, edges = forest.size + 1, forest.edges
    rule_scores, estimates = np.zeros(len(forest.features)), np.zeros(len(forest.features))
    _score_rules(forest, weights, model, rule_scores, estimates)
    ranked = _ranked(edges, estimates)
    order = np.argsort(
        (edges[:, 0] % width - edges[:, 0] // width) * width * width + edges[:, 0], kind="mergesort"
    )
    room = len(np.unique(edges[:, 0])) * beam + 4 * max(beam, n_best)
    items, scores = np.zeros((room, _RIGHT + _CONTEXT), np.int64), np.zeros((room, 3), np.float64)
    cells = np.zeros((width * width + 1, 2), np.int64)
    """The start and the number of each cell's items. The last cell stands for no variable."""
    cells[-1, 1], free, at = 1, 1, 0
    buffer = np.zeros(np.diff(forest.bounds).max() + 4 * _CONTEXT + 4, np.int32)
    while at < len(order):
        cell = edges[order[at], 0]
        heap = [(0.0, 0, 0, 0, 0)][:0]
        while at < len(order) and edges[order[at], 0] == cell:
            edge, at = order[at], at + 1
            if cells[edges[edge, 1], 1] and cells[edges[edge, 2], 1]:
                estimate = (
                    estimates[ranked[edges[edge, 3]]]
                    + scores[cells[edges[edge, 1], 0], _SCORE]
                    + scores[cells[edges[edge, 2], 0], _SCORE]
                )
                heap.append((-estimate, edge, 0, 0, 0))
        heapq.heapify(heap)
        is_root, size = cell == forest.size, 0
        kept = n_best if is_root else beam
        for _ in range(3 * kept):
            if not heap:
                break
            _, edge, r, a, b = heapq.heappop(heap)
            left, right = cells[edges[edge, 1]], cells[edges[edge, 2]]
            rule, new = ranked[edges[edge, 3] + r], free + size
            items[new, RULE], items[new, CELL] = rule, cell
            items[new, FIRST], items[new, SECOND] = left[0] + a, right[0] + b
            gain = _combine(forest, model, items, scores, new, buffer, is_root and is_sentence)
            parts = scores[left[0] + a], scores[right[0] + b]
            scores[new, _NGRAMS] = gain + parts[0][_NGRAMS] + parts[1][_NGRAMS]
            scores[new, _SCORE] = (
                rule_scores[rule] + weights[NGRAMS] * gain + parts[0][_SCORE] + parts[1][_SCORE]
            )
            size += _is_new(items, scores, free, new)
            # Each corner of the cube has one predecessor that pushes it.
            for r2, a2, b2 in ((r, a, b + 1), (r, a + 1, b), (r + 1, a, b)):
                is_next = b2 > b or (b == 0 and (a2 > a or a == 0))
                if is_next and r2 < edges[edge, 4] - edges[edge, 3] and a2 < left[1] and b2 < right[1]:
                    estimate = (
                        estimates[ranked[edges[edge, 3] + r2]]
                        + scores[left[0] + a2, _SCORE]
                        + scores[right[0] + b2, _SCORE]
                    )
                    heapq.heappush(heap, (-estimate, edge, r2, a2, b2))
        best = free + np.argsort(-scores[free : free + size, _SCORE], kind="mergesort")[:kept]
        items[free : free + len(best)], scores[free : free + len(best)] = items[best], scores[best]
        cells[cell, 0], cells[cell, 1], free = free, len(best), free + len(best)
    roots = cells[forest.size, 0] + np.arange(cells[forest.size, 1])
    return _derivations(forest, items[:free], scores, roots)


@plain_inner
def _score_rules(
    forest: Forest, weights: np.ndarray, model: Ngrams, scores: np.ndarray, estimates: np.ndarray
) -> None:
    """Fill in each rule's score without the n-gram model, and with an estimate of that model's score."""
    for rule in range(len(scores)):
        for k in range(len(weights)):
            scores[rule] += weights[k] * forest.features[rule, k]
        first, estimates[rule] = forest.bounds[rule], scores[rule]
        for at in range(forest.bounds[rule], forest.bounds[rule + 1]):
            if forest.words[at] < 0:
                first = at + 1
            else:
                estimates[rule] += weights[NGRAMS] * log_probability(model, forest.ngram_words, first, at)


@inner
def _ranked(edges: np.ndarray, estimates: np.ndarray) -> np.ndarray:
    """Return the rules, with those of each edge in order of their estimates."""
    ranked = np.arange(len(estimates))
    for edge in edges:
        for at in range(edge[3] + 1, edge[4]):
            while at > edge[3] and estimates[ranked[at]] > estimates[ranked[at - 1]]:
                ranked[at], ranked[at - 1], at = ranked[at - 1], ranked[at], at - 1
    return ranked


@plain_inner
def _combine(
    forest: Forest,
    model: Ngrams,
    items: np.ndarray,
    scores: np.ndarray,
    new: int,
    buffer: np.ndarray,
    is_root: bool,
) -> float:
    """Fill in an item's edge words, and give the change in its n-gram score."""
    rule = items[new, RULE]
    buffer[0], end, first = BEGIN, 1, 0 if is_root else 1
    gain = guessed = 0.0
    length, key, power = 0, 0, 1
    for at in range(forest.bounds[rule], forest.bounds[rule + 1]):
        word = forest.words[at]
        part = items[new, FIRST if word == -1 else SECOND]
        count = 1 if word >= 0 else items[part, _LENGTH]
        for k in range(min(count, _CONTEXT)):
            buffer[end] = forest.ngram_words[at] if word >= 0 else items[part, _LEFT + k]
            score = log_probability(model, buffer, first, end)
            if length + k < _CONTEXT:
                items[new, _LEFT + length + k], guessed = buffer[end], guessed + score
            gain, end = gain + score, end + 1
        if count > _CONTEXT:
            for k in range(_CONTEXT):
                buffer[end + k] = items[part, _RIGHT + k]
            end += _CONTEXT
        if word >= 0:
            key, power = key * _BASE + word + 1, power * _BASE
        else:
            key, power = key * items[part, _POWER] + items[part, _HASH], power * items[part, _POWER]
            gain -= scores[part, _GUESSED]
        length += count
    for k in range(_CONTEXT if length > _CONTEXT else 0):
        items[new, _RIGHT + k] = buffer[end - _CONTEXT + k]
    if is_root:
        buffer[end] = END
        gain += log_probability(model, buffer, first, end)
    items[new, _LENGTH], items[new, _HASH], items[new, _POWER] = length, key, power
    scores[new, _GUESSED] = guessed
    return gain


@plain_inner
def _is_new(items: np.ndarray, scores: np.ndarray, first: int, new: int) -> bool:
    """Of two derivations of one text, the better takes the place of the earlier."""
    for old in range(first, new):
        if items[old, _HASH] == items[new, _HASH]:
            if scores[new, _SCORE] > scores[old, _SCORE]:
                for k in range(SECOND + 1):
                    items[old, k] = items[new, k]
                scores[old, _SCORE] = scores[new, _SCORE]
            return False
    return True


@inner
def _derivations(forest: Forest, items: np.ndarray, scores: np.ndarray, roots: np.ndarray) -> Derivations:
    features = np.zeros((len(roots), forest.features.shape[1]), np.float32)
    bounds, words = np.zeros(len(roots) + 1, np.int64), [np.int32(0)][:0]
    for k, root in enumerate(roots):
        stack = [(root, forest.bounds[items[root, RULE]])]
        while stack:
            item, at = stack.pop()
            rule = items[item, RULE]
            if at == forest.bounds[rule + 1]:
                for f in range(features.shape[1]):
                    features[k, f] += forest.features[rule, f]
                continue
            stack.append((item, at + 1))
            if forest.words[at] >= 0:
                words.append(forest.words[at])
            else:
                part = items[item, FIRST if forest.words[at] == -1 else SECOND]
                stack.append((part, forest.bounds[items[part, RULE]]))
        bounds[k + 1], features[k, NGRAMS] = len(words), scores[root, _NGRAMS]
    return Derivations(items, roots, scores[roots, _SCORE], features, bounds, np.array(words))
