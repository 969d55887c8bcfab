"""Basic pairs from links that have probabilities: those with the highest expected gain.

A pair is right if it holds a link and cuts none. Taking links as independent gives the probability
of that, so a doubtful link can merge two pairs, and a doubtful pair can be left out.
"""

import numpy as np

from spacy_bitext.structures.alignment import PhraseLink, WordLinks
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.kernels import inner, kernel, plain_inner

from .basic import SUFFICIENCIES

# Chosen by cross-validation on the KFTT training links. A gain is counted in links covered.
# A candidate is two linked phrases, or the min_strength runs around them that no link of some level leaves.
_LEVELS = (0.9, 0.7, 0.5, 0.35, 0.2, 0.1)
_MIN_SEED_PROBABILITY = 0.25
_PRECISION_WEIGHT, _BREAK_EVEN = 4.0, 0.68
_WORD_COST, _USUAL_WORDS, _MAX_WORDS = 0.11, 7, 50

# A box is a row with the start and end of some source phrases, those of some target phrases, and this column.
_WORDS = 4


def likely_pairs(source: Sentence, target: Sentence, links: WordLinks) -> list[PhraseLink]:
    """Return the basic pairs with the highest expected gain, in source order."""
    if not len(links.table):
        return []
    phrase_of, bounds = _layout(source, target)
    rows, scores = _best_pairs(links.table, links.count_chosen, phrase_of, bounds, len(source.phrases))
    return [
        PhraseLink(range(a, b), range(c, d), "basic", score, SUFFICIENCIES[kind])
        for (a, b, c, d, kind), score in zip(rows.tolist(), scores.round(3).tolist(), strict=True)
    ]


def _layout(source: Sentence, target: Sentence) -> tuple[np.ndarray, np.ndarray]:
    """Return each content word's phrase, or -1, and where each phrase begins, counting through both sides."""
    phrase_of, bounds = [-1] * (len(source.words) + len(target.words)), [0]
    for first, side in ((0, source), (len(source.words), target)):
        for phrase in side.phrases:
            for i in phrase.content:
                phrase_of[first + i] = len(bounds) - 1
            bounds.append(first + phrase.end)
    return np.array(phrase_of, np.int32), np.array(bounds, np.int32)


@kernel
def _best_pairs(
    links: np.ndarray, count_chosen: int, phrase_of: np.ndarray, bounds: np.ndarray, m: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return rows of a box and its index in SUFFICIENCIES, and the probability that each is right.

    `m` is the number of source phrases.
    """
    n, source_words = len(bounds) - 1 - m, bounds[m]
    # For two phrases: their expected links, and -log of the probability that they have none.
    expected, strengths, totals = np.empty((m, n)), np.empty((m, n)), np.empty(m + n)
    expected[:] = strengths[:] = totals[:] = 0
    for k in range(len(links)):
        s, t = phrase_of[int(links[k, 0])], phrase_of[source_words + int(links[k, 1])] - m
        if s >= 0 and t >= 0:
            strength = -np.log(1 - 0.999 * links[k, 2])
            expected[s, t] += links[k, 2]
            strengths[s, t] += strength
            totals[s] += strength
            totals[m + t] += strength
    boxes = _candidates(strengths, bounds, len(links))
    gains, probabilities = np.empty(len(boxes)), np.empty(len(boxes))
    for k in range(len(boxes)):
        inside = touching = covered = 0.0
        for s in range(boxes[k, 0], boxes[k, 1]):
            touching += totals[s]
            for t in range(boxes[k, 2], boxes[k, 3]):
                inside, covered = inside + strengths[s, t], covered + expected[s, t]
        for t in range(boxes[k, 2], boxes[k, 3]):
            touching += totals[m + t]
        holds, is_whole = 1 - np.exp(-inside), np.exp(2 * inside - touching)
        probabilities[k] = holds * is_whole
        gains[k] = (
            covered * is_whole
            + _PRECISION_WEIGHT * (holds * (1 + is_whole) / 2 - _BREAK_EVEN)
            - _WORD_COST * (boxes[k, _WORDS] - _USUAL_WORDS)
        )
    box_of = _packing(boxes, gains, m, n)
    is_linked = np.empty(len(phrase_of), np.int32)
    is_linked[:] = 0
    for k in range(count_chosen):
        i, j = int(links[k, 0]), source_words + int(links[k, 1])
        if phrase_of[i] >= 0 and phrase_of[j] >= 0 and box_of[phrase_of[i]] == box_of[phrase_of[j]]:
            is_linked[i] = is_linked[j] = 1
    for k in range(len(boxes)):
        boxes[k, _WORDS] = 0  # From here on the column has the sufficiency.
    for word in range(len(phrase_of)):
        if phrase_of[word] >= 0 and box_of[phrase_of[word]] >= 0 and not is_linked[word]:
            boxes[box_of[phrase_of[word]], _WORDS] |= 1 if word < source_words else 2
    pairs, scores, size = np.empty((m, 5), np.int32), np.empty(m), 0
    for s in range(m):
        if box_of[s] >= 0 and boxes[box_of[s], 0] == s:
            for column in range(5):
                pairs[size, column] = boxes[box_of[s], column]
            scores[size] = probabilities[box_of[s]]
            size += 1
    return pairs[:size], scores[:size]


@inner
def _candidates(strengths: np.ndarray, bounds: np.ndarray, max_cells: int) -> np.ndarray:
    """Return the boxes that are worth weighing, the smallest first."""
    m, n = strengths.shape
    cells, count = np.empty((max_cells, 2), np.int32), 0
    for s in range(m):
        for t in range(n):
            if strengths[s, t] > 0:
                cells[count, 0], cells[count, 1] = s, t
                count += 1
    boxes, size = np.empty((count * (1 + len(_LEVELS)) + 1, 5), np.int32), 0
    for seed in range(count):
        a, c = np.int64(cells[seed, 0]), np.int64(cells[seed, 1])
        b, d, strength = a + 1, c + 1, strengths[a, c]
        # The levels fall, so each box grows out of the one before. The seed alone comes first.
        for level in range(-1, len(_LEVELS) if strength >= -np.log(1 - _MIN_SEED_PROBABILITY) else -1):
            min_strength = -np.log(1 - _LEVELS[level])
            is_new, is_growing = level < 0, level >= 0 and strength >= min_strength
            words = bounds[b] - bounds[a] + bounds[m + d] - bounds[m + c]
            while is_growing and words <= _MAX_WORDS:
                is_growing = False
                for k in range(count):
                    s, t = cells[k, 0], cells[k, 1]
                    if (a <= s < b) != (c <= t < d) and strengths[s, t] >= min_strength:
                        a, b, c, d = min(a, s), max(b, s + 1), min(c, t), max(d, t + 1)
                        is_new = is_growing = True
                words = bounds[b] - bounds[a] + bounds[m + d] - bounds[m + c]
            if is_new and (level < 0 or words <= _MAX_WORDS):
                boxes[size, 0], boxes[size, 1], boxes[size, 2], boxes[size, 3], boxes[size, _WORDS] = (
                    a,
                    b,
                    c,
                    d,
                    words,
                )
                size += _sort_in(boxes, size)
    return boxes[:size]


@plain_inner
def _sort_in(boxes: np.ndarray, last: int) -> bool:
    """Tell whether a box is new, and if so move it to its place among the sorted ones before it."""
    place = last
    while place:
        order = boxes[place - 1, _WORDS] - boxes[last, _WORDS]
        for column in range(4):
            order = order or boxes[place - 1, column] - boxes[last, column]
        if order == 0:
            return False
        if order < 0:
            break
        place -= 1
    for column in range(5):
        value = boxes[last, column]
        for row in range(last, place, -1):
            boxes[row, column] = boxes[row - 1, column]
        boxes[place, column] = value
    return True


@inner
def _packing(boxes: np.ndarray, gains: np.ndarray, m: int, n: int) -> np.ndarray:
    """Return each phrase's box, or -1. A box displaces those that share its phrases if it gains more.

    A second round lets a small box back in where the large one that displaced it has gone too.
    """
    box_of, displaced = np.empty(m + n, np.int32), np.empty(m + n, np.int32)
    box_of[:] = -1
    for turn in range(2 * len(boxes)):
        k, count, loss = turn % len(boxes), 0, 0.0
        for side in range(2):
            for phrase in range(side * m + boxes[k, 2 * side], side * m + boxes[k, 2 * side + 1]):
                other, seen = box_of[phrase], 0
                while seen < count and displaced[seen] != other:
                    seen += 1
                if other >= 0 and seen == count:
                    displaced[count], count, loss = other, count + 1, loss + gains[other]
        if gains[k] > loss:
            for step in range(count + 1):
                box, value = (displaced[step], -1) if step < count else (k, k)
                box_of[boxes[box, 0] : boxes[box, 1]] = box_of[m + boxes[box, 2] : m + boxes[box, 3]] = value
    return box_of
