"""What a corpus says about which words translate which, and the EM training that finds it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from spacy_bitext.structures.alignment import Posteriors
from spacy_bitext.util.executors import Workers, kernel_map
from spacy_bitext.util.hash_table import PairTable

from .hmm import CLASSES, FAR, JUMPS, MAX_JUMP
from .kernels import Parameters, Shard, expected_counts, fill_grids
from .word_codes import EncodedShard, sides_of

# Set by hand; a few were compared on xlwa/dev. Two values are for a small corpus and for a large one.
_CORPUS_WORDS = (1e5, 1e6)  # Small and large, both sides together.
# Only strict agreement and sharp estimates keep a small corpus from drifting. On a large one they would
# starve true but infrequent translations.
_AGREEMENT_POWER, _BACKOFF_COUNT = (1.0, 0.5), (3.0, 15.0)
# On a large corpus, a fourth HMM iteration adds a tenth to the time for a third of a point of error rate.
_MODEL_1_ITERATIONS, _HMM_ITERATIONS = 2, (4, 3)
_NULL_WEIGHT, _JUMP_SMOOTHING = 0.15, 5.0
_UNLINKED_WEIGHT = 0.05  # How much a word's unlinked occurrences lower its probability of generating a word.
_UNSEEN_WORDS = 1000  # They stand for the language beyond the corpus.
# Smaller products are dropped, which keeps the table near the size of the vocabulary. A word pair that is
# dropped still has its back-off probability, and so can return.
_MIN_PRODUCT = 1e-4
# So many shards, spread over the corpus, are enough to count the few jump probabilities on, and for
# Model 1, which only gives the HMM a start and would have to keep every two words that ever meet.
_SAMPLE_SHARDS = 16
_MERGED_SHARDS = 100
_NO_JUMP_COUNTS = np.zeros((2, 0, JUMPS))


class StatisticalModel:
    """Translation and jump probabilities. With no arguments, it aligns by priors and position alone."""

    def __init__(
        self,
        codes: np.ndarray | None = None,
        frequencies: np.ndarray | None = None,
        keys: np.ndarray | None = None,
        counts: np.ndarray | None = None,
        jumps: np.ndarray | None = None,
    ) -> None:
        self._codes = np.zeros(0, np.int64) if codes is None else codes
        self._keys = np.zeros(0, np.int64) if keys is None else keys
        self._counts = np.zeros(0, np.float32) if counts is None else counts
        size = len(self._codes) + 1  # The last number is that of every unknown word.
        seen = np.append(np.zeros(0) if frequencies is None else frequencies, 0).astype(np.float64)
        self._seen = seen[:-1]
        sources, targets = self._keys >> 32, self._keys & 0xFFFFFFFF
        linked = np.bincount(sources, self._counts, size) + np.bincount(targets, self._counts, size)
        self._frequencies = np.stack([seen, linked], axis=1).astype(np.float32)
        table = PairTable(len(self._keys))
        table.add(self._keys, self._counts)
        by_word = _word_parameters(np.append(sides_of(self._codes), 0), seen, linked)
        jumps = _initial_jumps() if jumps is None else jumps
        self.parameters = Parameters(table.keys, table.counts, table.filter_bits(), by_word, jumps)

    def __reduce__(self) -> tuple[type, tuple[np.ndarray, ...]]:
        """Leave out the hash table, which is several times the size of what it is built from."""
        return StatisticalModel, (self._codes, self._seen, self._keys, self._counts, self.parameters.jumps)

    @property
    def is_empty(self) -> bool:
        return not len(self._codes)

    def numbers_of(self, codes: np.ndarray) -> np.ndarray:
        """Return the model's number for each word code. All unknown words share the last."""
        numbers = np.searchsorted(self._codes, codes).astype(np.int32)
        if len(self._codes):
            numbers[self._codes.take(numbers, mode="clip") != codes] = len(self._codes)
        return numbers

    def numbered(self, encoded: EncodedShard) -> Shard:
        """Return a shard with the model's numbers for its words."""
        return encoded.shard._replace(words=self.numbers_of(encoded.codes)[encoded.shard.words])

    def posteriors(self, shard: Shard) -> Posteriors:
        """Return the estimates for the pairs of a numbered shard."""
        lengths = np.diff(shard.bounds)
        grid_bounds = np.concatenate([[0], np.cumsum(lengths[::2] * lengths[1::2])])
        grids = np.empty((3, grid_bounds[-1]), np.float32)
        fill_grids(shard, self.parameters, _NO_JUMP_COUNTS, True, grids)
        return Posteriors(grids, grid_bounds, self._frequencies[shard.words], shard.bounds)

    def to_dict(self) -> dict[str, Any]:
        """Return the arrays that `from_dict` rebuilds the model from."""
        arrays = self._codes, self._frequencies[:-1, 0], self._keys, self._counts, self.parameters.jumps
        return dict(zip(("codes", "frequencies", "keys", "counts", "jumps"), arrays, strict=True))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "StatisticalModel":
        return cls(**{name: np.array(array) for name, array in data.items()})


def train(
    shards: Sequence[EncodedShard],
    workers: Workers = 1,
    advance: Callable[[float], None] = lambda share: None,
) -> StatisticalModel:
    """Train a model by EM. Counts are summed in the order of the shards, so `workers` changes nothing.

    Only a few shards are asked for at a time. `advance` is called with each share of the work that is done.
    """
    codes, frequencies = _vocabulary(shards)
    model = StatisticalModel(codes, frequencies)
    sample = range(0, len(shards), max(1, len(shards) // _SAMPLE_SHARDS))
    schedule = [False] * _MODEL_1_ITERATIONS + [True] * round(_by_size(_HMM_ITERATIONS, frequencies))
    steps = sum(len(shards) if uses_hmm else len(sample) for uses_hmm in schedule)
    for uses_hmm in schedule:
        step = partial(_expect, model, uses_hmm, _by_size(_AGREEMENT_POWER, frequencies))
        table, jumps = PairTable(), _JUMP_SMOOTHING * model.parameters.jumps.astype(np.float64)
        numbers = range(len(shards)) if uses_hmm else sample
        items = ((shards[k], k in sample) for k in numbers)
        for keys, counts, jump_counts in kernel_map(step, items, workers):
            table.add(keys, counts)
            jumps += jump_counts if jump_counts.size else 0
            advance(1 / steps)
        jumps = np.maximum(jumps / jumps.sum(axis=2, keepdims=True), 1e-5)
        model = StatisticalModel(codes, frequencies, *table.items(), jumps.astype(np.float32))
    return model


def _vocabulary(shards: Sequence[EncodedShard]) -> tuple[np.ndarray, np.ndarray]:
    codes = np.zeros(0, np.int64)
    frequencies: np.ndarray = np.zeros(0)
    for first in range(0, len(shards), _MERGED_SHARDS):
        run = [shards[k] for k in range(first, min(first + _MERGED_SHARDS, len(shards)))]
        counts = [np.bincount(part.shard.words, minlength=len(part.codes)) for part in run]
        codes, numbers = np.unique(np.hstack([codes, *(part.codes for part in run)]), return_inverse=True)
        frequencies = np.bincount(numbers, np.concatenate([frequencies, *counts]), len(codes))
    return codes, frequencies


def _expect(
    model: StatisticalModel, uses_hmm: bool, power: float, item: tuple[EncodedShard, bool]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    encoded, is_sampled = item
    shard = model.numbered(encoded)
    counts_jumps = uses_hmm and is_sampled
    keys, products, jumps = expected_counts(shard, model.parameters, uses_hmm, counts_jumps, _MIN_PRODUCT)
    return keys.copy(), products**power, jumps


def _by_size(values: tuple[float, float], frequencies: np.ndarray) -> float:
    return float(np.interp(np.log1p(frequencies.sum()), np.log(_CORPUS_WORDS), values))


def _initial_jumps() -> np.ndarray:
    """Return jump probabilities in which one step forward is likeliest, and a long jump as likely."""
    weights = np.ones(JUMPS)
    weights[:FAR] = 1 / (1 + np.abs(np.arange(-MAX_JUMP, MAX_JUMP + 1) - 1))
    return np.tile(weights / weights.sum(), (2, CLASSES**2, 1)).astype(np.float32)


def _word_parameters(sides: np.ndarray, seen: np.ndarray, linked: np.ndarray) -> np.ndarray:
    def shares(amounts: np.ndarray) -> np.ndarray:
        return amounts / (np.bincount(sides, amounts, 2)[sides] + _UNSEEN_WORDS)

    backoff = _by_size(_BACKOFF_COUNT, seen)
    unigram = (shares(seen) + shares(np.ones_like(seen))) / 2
    unlinked = np.maximum(seen - linked, 0.01 * seen)
    totals = linked + backoff + (_UNLINKED_WEIGHT * unlinked if linked.any() else 0)
    nulls = _NULL_WEIGHT * (shares(unlinked) + unigram) / 2
    return np.stack([1 / totals, backoff * unigram, nulls], axis=1).astype(np.float32)
