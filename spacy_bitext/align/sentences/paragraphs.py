"""Cutting a pair of paragraphs into pairs of sentences, whose words are far easier to align."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_bitext.lang import analysis
from spacy_bitext.lexicon.lookup import matched_cells
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.structures.batch import Pair
from spacy_bitext.structures.sentence import Intervals, Sentence, Syntax

from .beads import sure_cuts
from .boundaries import may_have_sentences, sentence_bounds

_MIN_PROBABILITY, _ANCHOR_WEIGHT = 0.6, 0.8  # Chosen on the pairs of kftt/train, joined in tens.


class Part(NamedTuple):
    """Some sentences of a pair that translate each other, with the word at which they begin on each side."""

    source_start: int
    target_start: int
    pair: Pair


def parts_of(pairs: Sequence[Pair], matcher: Matcher) -> list[list[Part]]:
    """Cut each pair wherever that is safe. The parts of chunked pairs are chunked as if they stood alone."""
    parted = [[Part(0, 0, pair)] for pair in pairs]
    step = -1 if matcher.lexicon.is_flipped else 1  # Both directions get the same cuts.
    bounds = {
        k: [np.array(sentence_bounds(side)) for side in pair[::step]]
        for k, pair in enumerate(pairs)
        if may_have_sentences(pair[0]) and may_have_sentences(pair[1])
    }
    if not (numbers := [k for k, (left, right) in bounds.items() if len(left) > 2 and len(right) > 2]):
        return parted
    oriented = [(pairs[k][::step][0], pairs[k][::step][1]) for k in numbers]
    cells, unchunked = matched_cells(matcher.quick_matches(oriented)), []
    for k, pair, run in zip(numbers, oriented, pairwise(cells.bounds), strict=True):
        left, right = bounds[k]
        anchors = _anchors(*pair, left, right, cells.table[slice(*run)])
        if cuts := sure_cuts(np.diff(left), np.diff(right), anchors, _MIN_PROBABILITY):
            places = [(int(left[i]), int(right[j]))[::step] for i, j in [(0, 0), *cuts, (-1, -1)]]
            source, target = pairs[k]
            parted[k] = [
                Part(a, c, (_part(source, a, b), _part(target, c, d))) for (a, c), (b, d) in pairwise(places)
            ]
            unchunked += [part.pair for part in parted[k]] if source.phrases else []
    for side in zip(*unchunked, strict=True):
        analysis.chunk_all(side)
    return parted


def _anchors(
    source: Sentence, target: Sentence, left: np.ndarray, right: np.ndarray, cells: np.ndarray
) -> np.ndarray:
    """Weigh each two sentences by the content words that match better in them than in any other."""
    content = [np.array([word.is_content for word in side.words]) for side in (source, target)]
    i, j, scores = cells[content[0][cells[:, 0]] & content[1][cells[:, 1]]].T
    anchors = np.zeros((len(left) - 1, len(right) - 1))
    for view, words, own, partners, other in ((anchors, i, left, j, right), (anchors.T, j, right, i, left)):
        best = np.zeros((own[-1], len(other) - 1))
        np.maximum.at(best, (words, np.searchsorted(other, partners, side="right") - 1), (scores / 100) ** 2)
        leads = np.maximum(best - np.partition(best, -2)[:, -2, None], 0)
        view += np.add.reduceat(leads, own[:-1]) * _ANCHOR_WEIGHT
    return anchors


def _part(text: Sentence, start: int, end: int) -> Sentence:
    """Return some words as a sentence."""
    first, last = text.intervals.offsets(start, end)

    def inside(intervals: Intervals) -> Intervals:
        kept = intervals.overlapping(first, last)
        starts = [max(at - first, 0) for at in intervals.starts[kept.start : kept.stop]]
        return Intervals(starts, [min(at, last) - first for at in intervals.ends[kept.start : kept.stop]])

    tokens = None if text.tokens is None else inside(text.tokens)
    part = Sentence(text.lang, text.text[first:last], text.words[start:end], inside(text.intervals), tokens)
    if syntax := text.syntax:
        own = slice(start, end)
        heads = [head - start if start <= head < end else i for i, head in enumerate(syntax.heads[own])]
        starts, lemmas = syntax.phrase_starts, syntax.lemmas
        part.syntax = Syntax(
            syntax.pos[own], syntax.deps[own], heads, starts and starts[own], lemmas and lemmas[own]
        )
    return part
