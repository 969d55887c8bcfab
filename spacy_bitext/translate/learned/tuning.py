"""Setting the weights, so that the expected overlap with held-out translations is highest."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from .features import DEFAULT_WEIGHTS
from .forest import TranslationOptions
from .ngrams import Ngrams
from .overlap import overlaps
from .search import search

# These were set by hand.
_ROUNDS = 4
_BEAM, _N_BEST = 12, 60
_L2_PENALTY = 0.15
"""How hard each weight is held to its default, against the overlap summed over the sentences."""
CHRF_BETA = 1.0
"""chrF itself weighs recall twice, and tuning to that gives translations that are too long."""


def tuned_weights(
    sentences: Sequence[tuple[TranslationOptions, str]],
    model: Ngrams,
    threads: int,
    advance: Callable[[float], None],
) -> np.ndarray:
    """Return the weights with the highest expected chrF on pairs of a sentence and its translation.

    Each round adds the best translations under the last weights to those that the weights choose among.
    """
    weights = np.array(DEFAULT_WEIGHTS, np.float64)
    pools: list[dict[bytes, np.ndarray]] = [{} for _ in sentences]
    gains: list[dict[bytes, float]] = [{} for _ in sentences]
    lengths = np.array([len(reference) for _, reference in sentences])
    with ThreadPoolExecutor(threads) as workers, threadpool_limits(1):
        for _ in range(_ROUNDS):
            for pool, rows in zip(
                pools, workers.map(partial(_scored, weights, model), sentences, gains), strict=True
            ):
                pool.update((row.tobytes(), row) for row in rows)
                advance(1 / len(sentences) / _ROUNDS)
            table = np.array([row for pool in pools for row in pool.values()])
            arguments = table[:, 1:], table[:, 0], np.array(list(map(len, pools))), lengths / lengths.mean()
            weights = minimize(_loss, weights, arguments, "L-BFGS-B", jac=True, options={"maxiter": 60}).x
    return weights


def _scored(
    weights: np.ndarray, model: Ngrams, sentence: tuple[TranslationOptions, str], gains: dict[bytes, float]
) -> np.ndarray:
    """Return a row for each good translation: its chrF, which `gains` remembers, and its features."""
    options, reference = sentence
    derivations = search(options.forest, weights, model, _BEAM, _N_BEST, True)
    words = [derivations.words[start:end] for start, end in pairwise(derivations.bounds.tolist())]
    if new := {key: some for some in words if (key := some.tobytes()) not in gains}:
        texts = [options.text(some.tolist()) for some in new.values()]
        gains.update(zip(new, overlaps(texts, [reference], CHRF_BETA).ravel().tolist(), strict=True))
    return np.column_stack([[gains[some.tobytes()] for some in words], derivations.features])


def _loss(
    weights: np.ndarray, features: np.ndarray, gains: np.ndarray, sizes: np.ndarray, importance: np.ndarray
) -> tuple[float, np.ndarray]:
    starts, scores = np.cumsum(sizes) - sizes, features @ weights
    probabilities = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    probabilities /= np.repeat(np.add.reduceat(probabilities, starts), sizes)
    expected = np.add.reduceat(probabilities * gains, starts)
    slopes = probabilities * (gains - np.repeat(expected, sizes)) * np.repeat(importance, sizes)
    drift = weights - DEFAULT_WEIGHTS
    return _L2_PENALTY * drift @ drift - expected @ importance, 2 * _L2_PENALTY * drift - slopes @ features
