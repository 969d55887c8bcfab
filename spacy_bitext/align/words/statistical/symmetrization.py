"""One set of links from the two directions' posteriors (Och and Ney 2003, Koehn et al. 2005)."""

import numpy as np

from spacy_bitext.structures.alignment import LinkTable, Posteriors
from spacy_bitext.util.kernels import inner, kernel

SYMMETRIZATIONS = "posterior", "intersection", "union", "grow-diag", "grow-diag-final", "grow-diag-final-and"
_POSTERIOR, _INTERSECTION, _UNION, _GROW, _FINAL, _FINAL_AND = range(6)
_MIN_POSTERIOR = 0.42  # Set by hand.
# Posteriors are overconfident. projects/link_scorer fits these logistic weights to the KFTT training links.
_CALIBRATION = (-4.79, 2.61, 3.86, 1.72)


def symmetrize(of_source: np.ndarray, of_target: np.ndarray, method: int) -> np.ndarray:
    """Tell which cells are links. `method` is an index into SYMMETRIZATIONS."""
    if method == _POSTERIOR:
        return of_source + of_target > 2 * _MIN_POSTERIOR
    return _combined_best_links(of_source, of_target, method)


@kernel
def _combined_best_links(of_source: np.ndarray, of_target: np.ndarray, method: int) -> np.ndarray:
    votes = _best_links(of_source) + _best_links(of_target.T.copy()).T
    links = votes > (0 if method == _UNION else 1)
    rows, columns = links.sum(axis=1) > 0, links.sum(axis=0) > 0
    candidates = np.argwhere(votes == 1)
    is_growing = method >= _GROW
    while is_growing:
        is_growing = False
        for i, j in candidates:
            if not (rows[i] and columns[j]) and links[max(i - 1, 0) : i + 2, max(j - 1, 0) : j + 2].any():
                links[i, j] = rows[i] = columns[j] = is_growing = True
    if method >= _FINAL:
        for i, j in candidates:
            if not (rows[i] or columns[j]) or (method == _FINAL and not (rows[i] and columns[j])):
                links[i, j] = rows[i] = columns[j] = True
    return links


@inner
def _best_links(posteriors: np.ndarray) -> np.ndarray:
    """Mark each row's likeliest link, unless having none is likelier."""
    links = np.zeros(posteriors.shape, np.int8)
    for row in range(len(posteriors) if posteriors.size else 0):
        best = posteriors[row].argmax()
        links[row, best] = posteriors[row, best] > 1 - posteriors[row].sum()
    return links


def calibrated_links(posteriors: Posteriors, method: int) -> LinkTable:
    """Return the links of some pairs, and the probability that each is right."""
    owners, cells, evidence = link_evidence(posteriors, method)
    return LinkTable(owners, cells, 1 / (1 + np.exp(-(evidence * _CALIBRATION).sum(axis=1))))


def link_evidence(posteriors: Posteriors, method: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each link's pair, cell and evidence.

    The evidence is 1, the lesser and the greater posterior, and how far the pair's two directions agree.
    """
    (_, of_source, of_target), starts = posteriors.grids, posteriors.grid_bounds[:-1]
    if method == _POSTERIOR:  # It judges each cell by itself.
        is_link = symmetrize(of_source, of_target, method)
    else:
        grids = map(posteriors.of_pair, range(len(starts)))
        is_link = np.concatenate([symmetrize(grid[1], grid[2], method).ravel() for grid in grids])
    places = np.flatnonzero(is_link)
    owners = starts.searchsorted(places, side="right") - 1
    m, n = np.diff(posteriors.bounds).reshape(-1, 2).T
    agreement, has_cells = np.zeros(len(starts)), m * n > 0
    agreement[has_cells] = np.add.reduceat(of_source * of_target, starts[has_cells]) / (
        (m + n)[has_cells] / 2
    )
    one, other = of_source[places], of_target[places]
    evidence = np.ones(len(places)), np.minimum(one, other), np.maximum(one, other), agreement[owners]
    return owners, np.column_stack(np.divmod(places - starts[owners], n[owners])), np.column_stack(evidence)
