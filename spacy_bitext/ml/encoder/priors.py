"""An encoder's opinion of a pair as evidence for the statistical model."""

import numpy as np

# Chosen on the KFTT training links.
_MIN_AGREEMENT = 0.1
_FULL_AGREEMENT_PRIOR = 200  # A dictionary's best match is 100.


def agreement(similarities: np.ndarray) -> np.ndarray:
    """Return how much each two words prefer each other to the rest, from 0 to 1."""
    return (similarities[:, :, 1] * similarities[:, :, 2]) ** 0.25


def priors(similarities: np.ndarray) -> np.ndarray:
    """Return the words that prefer each other, as rows like those that a dictionary gives the model."""
    values = agreement(similarities)
    cells = np.argwhere(values >= _MIN_AGREEMENT)
    scores = np.round(_FULL_AGREEMENT_PRIOR * values[tuple(cells.T)])
    return np.column_stack([cells, scores]).astype(np.int16)
