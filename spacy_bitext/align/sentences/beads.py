"""Grouping two runs of sentences into beads that translate each other, after Gale and Church (1993)."""

import numpy as np

# How many sentences a bead has on each side, and how common that is. The first four are Gale and Church's.
_SHAPES = {(1, 1): 0.89, (1, 2): 0.045, (2, 1): 0.045, (2, 2): 0.011, (1, 3): 0.005, (3, 1): 0.005}
_SHAPES |= {(1, 4): 0.001, (4, 1): 0.001}
# Set by hand. Two translations' lengths, counted in words, have a log ratio of this spread.
_SPREAD, _SHORT_SPREAD = 0.22, 0.9  # The second shrinks with the root of the length.
_TAIL = 4  # The degrees of freedom of Student's t, since free translations are common.
_SHARPNESS = 2  # Else, among many like sentences, the mass of unlikely groupings outweighs the obvious one.


def sure_cuts(
    source_sizes: np.ndarray, target_sizes: np.ndarray, anchors: np.ndarray, min_probability: float
) -> list[tuple[int, int]]:
    """Return the places where a bead surely ends, as the numbers of sentences before them on each side.

    The sizes are in words. `anchors` has for each two sentences the log odds that their words add to their
    being in one bead. No sentence is left without a partner, and the last place is not returned.
    """
    target_sizes = target_sizes * (source_sizes.sum() / target_sizes.sum())
    before = _forward(source_sizes, target_sizes, anchors)
    after = _forward(source_sizes[::-1], target_sizes[::-1], anchors[::-1, ::-1])[::-1, ::-1]
    if not np.isfinite(total := before[-1, -1]):
        return []
    is_sure = (before + after - total > np.log(min_probability))[1:-1, 1:-1]
    return [(i + 1, j + 1) for i, j in np.argwhere(is_sure).tolist()]


def _forward(source_sizes: np.ndarray, target_sizes: np.ndarray, anchors: np.ndarray) -> np.ndarray:
    """Return for each place the log weight of all the ways to group the sentences before it."""
    left, right = (np.concatenate([[0], np.cumsum(sizes)]) for sizes in (source_sizes, target_sizes))
    sums = np.pad(anchors.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    weights = np.full(sums.shape, -np.inf)
    weights[0, 0] = 0
    for i in range(1, len(left)):
        for (m, n), prior in _SHAPES.items():
            if m <= i and n < len(right):
                band = sums[i] - sums[i - m]
                bead = _length_fit(left[i] - left[i - m], right[n:] - right[:-n]) + band[n:] - band[:-n]
                weights[i, n:] = np.logaddexp(
                    weights[i, n:], weights[i - m, :-n] + _SHARPNESS * (np.log(prior) + bead)
                )
    return weights


def _length_fit(size: float, others: np.ndarray) -> np.ndarray:
    variance = _SPREAD**2 + 2 * _SHORT_SPREAD**2 / (size + others)
    return -(_TAIL + 1) / 2 * np.log1p(np.log(size / others) ** 2 / (_TAIL * variance))
