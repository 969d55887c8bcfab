"""An n-gram model with interpolated, modified Kneser-Ney smoothing, in a hash table for Numba."""

from typing import Any, NamedTuple

import numpy as np

from spacy_bitext.util.hash_table import slot_of
from spacy_bitext.util.kernels import plain_inner, plain_kernel

ORDER = 5
BEGIN, END, UNSEEN = range(3)
"""The words that every vocabulary starts with."""

_MIX = 0x2545F4914F6CDD1D
_POSITIVE = (1 << 63) - 1


class Ngrams(NamedTuple):
    """A hash table from n-grams to their probabilities."""

    keys: np.ndarray
    values: np.ndarray
    """For each slot, the log of the n-gram's probability and of its back-off weight."""
    floor: float
    """The log probability of a word that was never seen."""

    def to_dict(self) -> dict[str, Any]:
        """Return the used slots, as the arguments of `of`."""
        used = self.keys >= 0
        return {"keys": self.keys[used], "values": self.values[used], "floor": self.floor}

    @classmethod
    def of(cls, keys: np.ndarray, values: np.ndarray, floor: float) -> "Ngrams":
        """Build the table from the keys and values of its n-grams."""
        slots = 1 << (3 * len(keys) // 2 + 1).bit_length()
        model = cls(np.full(slots, -1, np.int64), np.zeros((slots, 2), np.float32), float(floor))
        _fill(model, np.array(keys), np.array(values, np.float32))
        return model


@plain_kernel
def _fill(model: Ngrams, keys: np.ndarray, values: np.ndarray) -> None:
    for k, key in enumerate(keys):
        slot = slot_of(model.keys, key)
        model.keys[slot], model.values[slot, 0], model.values[slot, 1] = key, values[k, 0], values[k, 1]


@plain_inner
def _extended(key: Any, word: Any) -> Any:
    """An n-gram's key is built from its last word backwards."""
    key = (key + word + 1) * _MIX & _POSITIVE
    return key ^ key >> 29


@plain_kernel
def log_probability(model: Ngrams, words: np.ndarray, first: int, at: int) -> float:
    """Return the log probability of `words[at]` after the words from `first` on."""
    max_context = min(at - first, ORDER - 1)
    log_prob, key, length = model.floor, 0, 0
    while length <= max_context:
        key = _extended(key, words[at - length])
        slot = slot_of(model.keys, key)
        if model.keys[slot] != key:
            break
        log_prob, length = model.values[slot, 0], length + 1
    key = 0
    for k in range(1, max_context + 1 if length <= max_context else 0):
        key = _extended(key, words[at - k])
        if k >= length:
            slot = slot_of(model.keys, key)
            if model.keys[slot] != key:
                break
            log_prob += model.values[slot, 1]
    return log_prob


def train(words: np.ndarray) -> Ngrams:
    """Estimate a model from sentences in a row, each between BEGIN and END."""
    words, places = words.astype(np.int64), np.arange(len(words))
    depths = places - np.maximum.accumulate(np.where(words == BEGIN, places, 0))
    keys, numbers, firsts, counts = [], [], [], []
    key = np.zeros(len(words), np.int64)
    for k in range(ORDER):
        key = _extended.py_func(key, np.roll(words, k))  # type: ignore[attr-defined]
        valid = np.flatnonzero(depths >= k)
        distinct, first, number, count = np.unique(key[valid], True, True, True)
        numbers.append(np.zeros(len(words), np.int32))
        numbers[k][valid] = number
        keys.append(distinct), firsts.append(valid[first]), counts.append(count)  # type: ignore[func-returns-value]
    values = [np.zeros((len(distinct), 2)) for distinct in keys]
    uniform = floor = 1 / (len(keys[0]) + 1)
    for k, first in enumerate(firsts):
        count = counts[k]
        if k + 1 < ORDER:
            # Below the top, an n-gram counts once for each word that it follows.
            continuations = np.bincount(numbers[k][firsts[k + 1]], minlength=len(first))
            count = np.where(depths[first] == k, count if k else 0, continuations)
        discount = _discounts(count)[np.minimum(count, 3)]
        contexts = numbers[k - 1][first - 1] if k else np.zeros(len(first), int)
        size = len(keys[k - 1]) if k else 1
        totals = np.bincount(contexts, count, size)
        backoff = np.divide(np.bincount(contexts, discount, size), totals, np.ones(size), where=totals > 0)
        lower = values[k - 1][numbers[k - 1][first], 0] if k else uniform
        values[k][:, 0] = (count - discount) / np.maximum(totals, 1)[contexts] + backoff[contexts] * lower
        values[k][:, 1] = 1
        if k:
            values[k - 1][:, 1] = backoff
        else:
            floor = backoff[0] * uniform
    return Ngrams.of(np.concatenate(keys), np.log(np.concatenate(values)), np.log(floor))


def _discounts(counts: np.ndarray) -> np.ndarray:
    """Return the discounts for counts of 0, 1, 2, and 3 or more (Chen and Goodman)."""
    n = np.bincount(np.minimum(counts, 5), minlength=6) + 1.0
    y = n[1] / (n[1] + 2 * n[2])
    return np.array([0, *(np.clip(k - (k + 1) * y * n[k + 1] / n[k], 0.3, k - 0.05) for k in (1, 2, 3))])
