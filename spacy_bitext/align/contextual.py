"""How alike an encoder finds the words of a pair, as evidence for links."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import softmax

from ..sentence import Sentence

if TYPE_CHECKING:
    from ..encoder import Encoder

CHANNELS = 3
_TEMPERATURE = 0.35
"""In standard deviations of the pair's cosines, whose spread differs much from one encoder to the next."""
_LEAST_PRIOR = 0.2


def similarities(encoder: "Encoder", source: Sentence, target: Sentence) -> np.ndarray:
    """For each source and target word: their cosine, and how much each prefers the other to the rest."""
    left, right = (encoder.word_vectors(side.text, side.segments) for side in (source, target))
    cosines = left @ right.T
    scores = cosines / (_TEMPERATURE * max(cosines.std(), 1e-3))
    return np.stack([cosines, softmax(scores, axis=1), softmax(scores, axis=0)], axis=2).astype(np.float32)


def priors(found: np.ndarray) -> np.ndarray:
    """Words that prefer each other, as the rows that the statistical model takes from a dictionary."""
    agreement = np.sqrt(found[:, :, 1] * found[:, :, 2])
    cells = np.argwhere(agreement >= _LEAST_PRIOR)
    return np.column_stack([cells, np.round(100 * agreement[tuple(cells.T)])]).astype(np.int16)
