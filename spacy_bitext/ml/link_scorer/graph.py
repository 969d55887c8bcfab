"""Pairs as the scorer sees them: candidate cells with their features and their neighbours."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_bitext.lexicon.lookup import Matches
from spacy_bitext.ml.encoder.affinities import CHANNELS
from spacy_bitext.structures.alignment import Posteriors

from . import cells as kernels
from .words import WordInputs, word_numbers

# Set by hand. The shipped weights depend on them.
_CELLS_PER_WORD, _NEURAL_CELLS_PER_WORD = 4, 6


class Description(NamedTuple):
    """All that the scorer reads of some pairs, other than the statistics of a corpus."""

    words: WordInputs
    matches: Matches

    def part(self, run: range) -> "Description":
        """Return the description of some of the pairs."""
        return Description(self.words.part(run), self.matches.part(run))


class Graph(NamedTuple):
    """The scorer's input for some pairs. Words are counted through each source and target in turn."""

    cells: np.ndarray  # Rows of a source word and a target word.
    features: np.ndarray
    neighbours: np.ndarray  # A missing one is -1.
    groups: np.ndarray
    word_rows: np.ndarray
    word_numbers: np.ndarray
    word_bounds: np.ndarray  # Where each side of each pair begins.
    cell_bounds: np.ndarray  # Where each pair begins.
    context: np.ndarray | None = None  # For each cell, how alike an encoder finds its words.


def build_graph(
    description: Description, posteriors: Posteriors, similarities: Sequence[np.ndarray] = ()
) -> Graph:
    """Choose the candidate cells of some pairs, and describe them."""
    (words, rows, bounds), matches = description
    breadth, guides = _CELLS_PER_WORD, posteriors.grids[1:]
    if similarities and similarities[0].shape[2] == CHANNELS:
        preferences = np.hstack([alike[:, :, 1:3].reshape(-1, 2).T for alike in similarities])
        breadth, guides = _NEURAL_CELLS_PER_WORD, np.empty_like(guides)
        own = slice(*posteriors.grid_bounds[[0, -1]])  # The grids may hold other pairs too.
        guides[:, own] = (posteriors.grids[1:, own] + np.sqrt(preferences)) / 2
    room = breadth * len(words)
    cells, neighbours, groups = (
        np.empty((room, size), np.int32) for size in (2, kernels.NEIGHBOURS, kernels.GROUPS)
    )
    features, cell_bounds = (
        np.zeros((room + 1, kernels.CELL_FEATURES), np.float32),
        np.zeros(len(matches.bounds), np.int64),
    )
    kernels.describe_cells(
        posteriors, guides, matches, words, breadth, cells, features, neighbours, groups, cell_bounds
    )
    size = cell_bounds[-1]
    cells, features, neighbours, groups = cells[:size], features[:size], neighbours[:size], groups[:size]
    context = None
    if similarities:
        runs = zip(similarities, pairwise(cell_bounds), strict=True)
        context = np.concatenate([alike[cells[a:b, 0], cells[a:b, 1]] for alike, (a, b) in runs])
    cells += np.repeat(bounds[:-1].reshape(-1, 2).astype(np.int32), np.diff(cell_bounds), axis=0)
    numbers = word_numbers(posteriors.frequencies, bounds)
    return Graph(
        cells, features, neighbours, groups, rows.astype(np.int32), numbers, bounds, cell_bounds, context
    )
