"""Kernels that pick the cells worth scoring, and describe each cell and its place among the others."""

import numpy as np
from numba import uint64

from spacy_bitext.lexicon.lookup import ORIGIN, ORIGINS, SCORE, Matches
from spacy_bitext.structures.alignment import Posteriors
from spacy_bitext.util.kernels import inner, kernel, plain_inner
from spacy_bitext.util.simd import LANES, filled, load, maximum, store, where_equal

from .words import CONTENT, HEAD, KEY, PARENT, PHRASE

# A glossary's matches count as a dictionary's, and cognates as loanwords: gold data has neither.
_SHARED = {"glossary": "dictionary", "spelling": "loanword"}
_CHANNEL_OF = tuple(ORIGINS.index(_SHARED.get(origin, origin)) for origin in ORIGINS)
_CHANNELS = max(_CHANNEL_OF) + 4
_BEST, _SOURCE_RUN, _TARGET_RUN = range(_CHANNELS - 3, _CHANNELS)
CELL_FEATURES = _CHANNELS + 28
STEPS = ((0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, 1), (-1, 1), (1, -1))
NEIGHBOURS = len(STEPS) + 3
GROUPS = 6
_NEARNESS = 1 / (1 + np.add.outer(*2 * [abs(np.arange(-2, 3))]))  # Of the cells up to two steps away.


@kernel
def describe_cells(
    posteriors: Posteriors,
    guides: np.ndarray,
    matches: Matches,
    words: np.ndarray,
    breadth: int,
    cells: np.ndarray,
    features: np.ndarray,
    neighbours: np.ndarray,
    groups: np.ndarray,
    cell_bounds: np.ndarray,
) -> None:
    """Fill the last five arrays for some pairs. A cell's words are counted within its own pair.

    Cells are chosen by the `guides`, which are two rows like the last two of the posteriors' grids.
    """
    bounds, group_count = posteriors.bounds, cell_bounds[0]
    for pair in range(len(cell_bounds) - 1):
        a, b, c = bounds[2 * pair], bounds[2 * pair + 1], bounds[2 * pair + 2]
        source, target, m, n = words[a:b], words[b:c], b - a, c - b
        if m * n == 0:
            cell_bounds[pair + 1] = cell_bounds[pair]
            continue
        grids, start = posteriors.grids, posteriors.grid_bounds[pair]
        counts = grids[0][start : start + m * n].reshape(m, n)
        of_source = grids[1][start : start + m * n].reshape(m, n)
        of_target = grids[2][start : start + m * n].reshape(m, n)
        table = matches.table[matches.bounds[pair] : matches.bounds[pair + 1]]
        strengths = _zeros(m, n)  # The score of each cell's best match, from 0 to 1.
        for k in range(len(table)):
            for i in range(table[k, 0], table[k, 1]):
                for j in range(table[k, 2], table[k, 3]):
                    strengths[i, j] = max(strengths[i, j], np.float32(table[k, SCORE] / 100))
        by_row = guides[0][start : start + m * n].reshape(m, n)
        by_column = guides[1][start : start + m * n].reshape(m, n)
        numbers = _chosen_cells(by_row, by_column, strengths, source, target, breadth)
        first = last = cell_bounds[pair]
        for i in range(m):
            for j in range(n):
                if numbers[i + 1, j + 1] >= 0:
                    cells[last, 0], cells[last, 1], numbers[i + 1, j + 1] = i, j, last
                    last += 1
        own, cell_bounds[pair + 1] = cells[first:last], last
        _add_matches(table, numbers, strengths, features)
        frequencies = posteriors.frequencies[a:c]
        _add_statistics(
            own, counts, of_source, of_target, frequencies, strengths, source, target, features[first:last]
        )
        group_count = _add_context(
            own, numbers, source, target, neighbours[first:last], groups[first:last], group_count
        )


@inner
def _zeros(rows: int, columns: int) -> np.ndarray:
    values = np.empty((rows, columns), np.float32)
    values[:] = 0
    return values


@inner
def _chosen_cells(
    of_source: np.ndarray,
    of_target: np.ndarray,
    strengths: np.ndarray,
    source: np.ndarray,
    target: np.ndarray,
    breadth: int,
) -> np.ndarray:
    """Choose the `breadth` likeliest cells of each row and column, by their evidence and that near them.

    The result is a grid with 0 at `[i + 1, j + 1]` for a chosen cell, and -1 elsewhere.
    The numbers were set by hand, and the shipped weights were trained on the cells that they choose.
    """
    m, n = strengths.shape
    evidence = np.empty((m, n), np.float32)
    blocks = _zeros(source[m - 1, PHRASE] + 1, target[n - 1, PHRASE] + 1)
    best = _zeros(1, m + n)[0]  # The strongest evidence for each word.
    wide = _zeros(m + 4, n + 4)
    for i in range(m):
        for j in range(n):
            is_content = source[i, CONTENT] * target[j, CONTENT]
            value = (of_source[i, j] + of_target[i, j]) / 2 + strengths[i, j] * (0.5 if is_content else 0.1)
            evidence[i, j] = value
            value = np.float32(min(value * (1.0 if is_content else 0.3), 1.0))
            s, t, word = uint64(source[i, PHRASE]), uint64(target[j, PHRASE]), uint64(m + j)
            blocks[s, t] = max(blocks[s, t], value)
            best[i], best[word] = max(best[i], value), max(best[word], value)
            if evidence[i, j] > 0.2:
                for a in range(5):
                    for b in range(5):
                        wide[uint64(i + a), uint64(j + b)] += evidence[i, j] * _NEARNESS[a, b]
    near = _zeros(len(blocks), blocks.shape[1])
    for s in range(len(blocks)):
        for t in range(blocks.shape[1]):
            if blocks[s, t] > 0.2:
                for a in range(max(s - 1, 0), min(s + 2, len(blocks))):
                    for b in range(max(t - 1, 0), min(t + 2, blocks.shape[1])):
                        near[a, b] += blocks[s, t]
    places = np.empty(n)
    for j in range(n):
        places[j] = (j + 0.5) / n
    for i in range(m):
        for j in range(n):
            s, t = uint64(source[i, PHRASE]), uint64(target[j, PHRASE])
            unlinked = (1.1 - best[i]) * (1.1 - best[uint64(m + j)])
            class_match = 1.0 if source[i, CONTENT] == target[j, CONTENT] else 0.4
            diagonal = 1 - abs((i + 0.5) / m - places[j])
            around = wide[uint64(i + 2), uint64(j + 2)]
            context = 0.2 * blocks[s, t] + 0.1 * around + 0.03 * near[s, t] + 0.02 * diagonal
            evidence[i, j] += context * class_match * (0.15 + unlinked)
    return _best_cells(evidence, breadth)


@inner
def _best_cells(evidence: np.ndarray, breadth: int) -> np.ndarray:
    """Mark the `breadth` highest cells of each row and column. Of equal cells, the first wins."""
    m, n = evidence.shape
    numbers = np.empty((m + 2, n + 2), np.int32)
    numbers[:] = -1
    # A word's cells are taken from the highest down. Each round finds the next for 16 words at once.
    for side in range(2):
        words, others = (n, m) if side else (m, n)
        values, chosen = _zeros(others, words + LANES), _zeros(1, LANES)
        for i in range(m):
            for j in range(n):
                if side:
                    values[i, j] = evidence[i, j]
                else:
                    values[j, i] = evidence[i, j]
        for first in range(0, words, LANES):
            for _ in range(min(breadth, others)):
                highest, places = filled(-1), filled(0)
                for other in range(others):
                    raised = maximum(highest, load(values, (other, first)))
                    highest, places = raised, where_equal(raised, highest, places, other)
                store(chosen, (0, 0), places)
                for word in range(first, min(first + LANES, words)):
                    other = int(chosen[0, word - first])
                    values[other, word] = -1
                    numbers[(other if side else word) + 1, (word if side else other) + 1] = 0
    return numbers


@inner
def _add_context(
    cells: np.ndarray,
    numbers: np.ndarray,
    source: np.ndarray,
    target: np.ndarray,
    neighbours: np.ndarray,
    groups: np.ndarray,
    first_group: int,
) -> int:
    """Write each cell's neighbours in the grid and the trees, and the groups that it competes in.

    Return the first number that no group has yet.
    """
    m, n = len(source), len(target)
    group_ids = np.empty((GROUPS - 2, m * n), np.int32)
    group_ids[:] = -1
    count = first_group + m + n
    for k in range(len(cells)):
        i, j = cells[k, 0], cells[k, 1]
        for slot in range(len(STEPS)):
            neighbours[k, slot] = numbers[i + 1 + STEPS[slot][0], j + 1 + STEPS[slot][1]]
        source_head, target_head = source[i, HEAD] + 1, target[j, HEAD] + 1
        neighbours[k, len(STEPS)] = numbers[source_head, target_head]
        neighbours[k, len(STEPS) + 1] = numbers[source_head, j + 1]
        neighbours[k, len(STEPS) + 2] = numbers[i + 1, target_head]
        s, t = source[i, PHRASE], target[j, PHRASE]
        groups[k, 0], groups[k, 1] = first_group + i, first_group + m + j
        places = (s * n + t, s * n + j, i * n + t, source[i, PARENT] * n + target[j, PARENT])
        for kind in range(GROUPS - 2):
            if group_ids[kind, places[kind]] < 0:
                group_ids[kind, places[kind]] = count
                count += 1
            groups[k, kind + 2] = group_ids[kind, places[kind]]
    return count


@plain_inner
def _add_matches(
    matches: np.ndarray, numbers: np.ndarray, strengths: np.ndarray, features: np.ndarray
) -> None:
    """Write each cell's best match of each origin. A spare last row takes those of unchosen cells."""
    for k in range(len(matches)):
        a, b, c, d = matches[k, 0], matches[k, 1], matches[k, 2], matches[k, 3]
        channel = _SOURCE_RUN if b - a > 1 else _CHANNEL_OF[matches[k, ORIGIN]]
        score = np.float32(matches[k, SCORE] / 100)
        for i in range(a, b):
            for j in range(c, d):
                cell = numbers[i + 1, j + 1]
                features[cell, channel] = max(features[cell, channel], score)
                if d - c > 1:
                    features[cell, _TARGET_RUN] = max(features[cell, _TARGET_RUN], score)
                features[cell, _BEST] = strengths[i, j]


@inner
def _add_statistics(
    cells: np.ndarray,
    counts: np.ndarray,
    of_source: np.ndarray,
    of_target: np.ndarray,
    frequencies: np.ndarray,
    strengths: np.ndarray,
    source: np.ndarray,
    target: np.ndarray,
    features: np.ndarray,
) -> None:
    """Write each cell's posteriors, counts and position."""
    m, n = counts.shape
    # For each word: its posterior mass, its best match, and its best association with any word.
    totals = _zeros(m + n, 4)
    blocks = _zeros(source[m - 1, PHRASE] + 2, target[n - 1, PHRASE] + 2)
    for i in range(m):
        mass = strength = dice = np.float32(0)
        for j in range(n):
            word, agreed = uint64(m + j), of_source[i, j] * of_target[i, j]
            is_content = np.float32(source[i, CONTENT] * target[j, CONTENT])
            blocks[uint64(source[i, PHRASE]), uint64(target[j, PHRASE])] += agreed * is_content
            share = counts[i, j] / (frequencies[i, 0] + frequencies[word, 0] + np.float32(2))
            mass, strength, dice = mass + agreed, max(strength, strengths[i, j]), max(dice, share)
            totals[word, 0] += agreed
            totals[word, 1], totals[word, 2] = (
                max(totals[word, 1], strengths[i, j]),
                max(totals[word, 2], share),
            )
        totals[i, 0], totals[i, 1], totals[i, 2] = mass, strength, dice
    for k in range(m + n):
        totals[k, 2] = np.sqrt(2 * totals[k, 2])
    left, right = _repeats(source), _repeats(target)
    area, length_ratio = np.log(m * n) / 3 - 2, np.log((m + 3) / (n + 3))
    for k in range(len(cells)):
        i, j = cells[k, 0], cells[k, 1]
        s, t, s_parent, t_parent = source[i, PHRASE], target[j, PHRASE], source[i, PARENT], target[j, PARENT]
        count, x, y = counts[i, j], (i + 0.5) / m, (j + 0.5) / n
        (nth, times), (other_nth, other_times) = (left[i, 0], left[i, 1]), (right[j, 0], right[j, 1])
        row = features[k, _CHANNELS:]
        row[0], row[1] = of_source[i, j], of_target[i, j]
        row[2], row[3] = np.sqrt(np.sqrt(of_source[i, j])), np.sqrt(np.sqrt(of_target[i, j]))
        row[4], row[5] = np.log1p(count) / 4 if count else 0, min(count, 1.0)
        row[6] = np.sqrt(2 * count / (frequencies[i, 0] + frequencies[m + j, 0] + 2))
        row[7], row[8] = (
            np.sqrt(count / (frequencies[i, 1] + 1)),
            np.sqrt(count / (frequencies[m + j, 1] + 1)),
        )
        for column in range(3):
            row[9 + 2 * column], row[10 + 2 * column] = totals[i, column], totals[m + j, column]
        row[15], row[16], row[17], row[18] = x - 0.5, y - 0.5, 2 * abs(x - y), area
        row[19], row[20] = min(blocks[s, t], 2.0), min(blocks[s_parent, t_parent], 2.0)
        row[21], row[22] = min(blocks[s_parent, t], 2.0), min(blocks[s, t_parent], 2.0)
        row[23], row[24], row[25] = times > 1, other_times > 1, times == other_times > 1 and nth == other_nth
        row[26], row[27] = min(abs(nth - other_nth), 2) / 2, length_ratio


@inner
def _repeats(side: np.ndarray) -> np.ndarray:
    """Return for each word which occurrence of its key it is, and how many there are."""
    repeats = np.empty((len(side), 2), np.int32)
    for i in range(len(side)):
        earlier = times = 0
        for other in range(len(side)):
            is_same = side[i, KEY] == side[other, KEY]
            earlier, times = earlier + (is_same & (other < i)), times + is_same
        repeats[i, 0], repeats[i, 1] = earlier, times
    return repeats
