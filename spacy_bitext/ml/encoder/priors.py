"""An encoder's opinion of a pair as evidence for the statistical model."""

import numpy as np

# Chosen on the KFTT training links.
_MIN_AGREEMENT = 0.1
_FULL_AGREEMENT_PRIOR = 200  # A dictionary's best match is 100.


def priors(similarities: np.ndarray) -> np.ndarray:
    """Return the words that prefer each other, as rows like those that a dictionary gives the model."""
    agreement = (similarities[:, :, 1] * similarities[:, :, 2]) ** 0.25
    cells = np.argwhere(agreement >= _MIN_AGREEMENT)
    scores = np.round(_FULL_AGREEMENT_PRIOR * agreement[tuple(cells.T)])
    return np.column_stack([cells, scores]).astype(np.int16)
