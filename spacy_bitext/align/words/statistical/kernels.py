"""The E-step of IBM Model 1 and of the HMM, in both directions at once.

The directions are trained in agreement (Liang et al. 2006): a word pair's expected count is the
product of its two posteriors, or a root of it, and both directions share that count.
What has two directions is indexed by the side that is generated, 0 for the source.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from spacy_bitext.util.hash_table import may_hold, slot_of
from spacy_bitext.util.kernels import inner, kernel, plain_inner
from spacy_bitext.util.simd import LANES, add, filled, load, multiply, store, total

from .hmm import hmm_posteriors, zeroed_rows

# Set by hand.
_DISCOUNT = 0.3  # Shrinks small counts, which keeps a rare word from collecting every word around it.
_PRIOR_COUNT, _PRIOR_BOOST = 0.5, 2.0  # What a perfect match adds to a count, and to a factor of 1.


class Shard(NamedTuple):
    """Pairs as flat arrays. Side `d` of a pair is entries `bounds[2 * pair + d]` up to the next bound."""

    words: np.ndarray
    classes: np.ndarray
    bounds: np.ndarray
    priors: np.ndarray
    """Rows of a source word, a target word, and in hundredths how well dictionaries or spelling join them."""
    prior_bounds: np.ndarray

    def part(self, run: range) -> "Shard":
        """Return some of the pairs. The priors stay whole."""
        bounds = self.bounds[2 * run.start : 2 * run.stop + 1]
        words, prior_bounds = slice(bounds[0], bounds[-1]), self.prior_bounds[run.start : run.stop + 1]
        return Shard(self.words[words], self.classes[words], bounds - bounds[0], self.priors, prior_bounds)


class Parameters(NamedTuple):
    """The model as kernels read it. The first three arrays are those of a `PairTable`."""

    keys: np.ndarray
    counts: np.ndarray
    filter_bits: np.ndarray
    by_word: np.ndarray
    """For each word of either language: what turns its counts into probabilities, the count that it
    has with every word before the corpus is seen, and the probability that no word generates it."""
    jumps: np.ndarray


@plain_inner
def _model_1_posteriors(emissions: np.ndarray, n: int, nulls: np.ndarray) -> None:
    for j in range(len(emissions)):
        sums = filled(0)
        for i in range(0, n, LANES):
            sums = add(sums, load(emissions, (j, i)))
        scale = np.float32(1) / (nulls[j] * np.float32(n) + total(sums))
        for i in range(0, n, LANES):
            store(emissions, (j, i), multiply(load(emissions, (j, i)), scale))


@inner
def pair_posteriors(
    shard: Shard, pair: int, parameters: Parameters, uses_hmm: bool, jump_counts: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return a pair's counts and source posteriors by (i, j), and its target posteriors by (j, i).

    All three are `zeroed_rows`.
    """
    a, b, c = shard.bounds[2 * pair], shard.bounds[2 * pair + 1], shard.bounds[2 * pair + 2]
    m, n = b - a, c - b
    words, keys, table = shard.words[a:c], parameters.keys, parameters.counts
    by_word = np.empty((3, m + n), np.float32)
    for k in range(m + n):
        for column in range(3):
            by_word[column, k] = parameters.by_word[words[k], column]
    scales, backoffs, nulls = by_word[0], by_word[1], by_word[2]
    counts, of_source, of_target = zeroed_rows(m, n), zeroed_rows(m, n), zeroed_rows(n, m)
    # Most word pairs have no count. Sifting them out takes no branch, so the processor never guesses wrong.
    sifted, size = np.empty((m * n + 1, 2), np.uint32), uint64(0)
    for i in range(m):
        for j in range(n):
            sifted[size, 0], sifted[size, 1] = i, j
            size += may_hold(parameters.filter_bits, np.int64(words[i]) << 32 | words[uint64(m + j)])
    for k in range(size):
        row, column = sifted[k, 0], sifted[k, 1]
        counts[row, column] = table[slot_of(keys, np.int64(words[row]) << 32 | words[uint64(m + column)])]
    for k in range(shard.prior_bounds[pair], shard.prior_bounds[pair + 1]):
        i, j = shard.priors[k, 0], shard.priors[k, 1]
        of_source[i, j] = max(of_source[i, j], (shard.priors[k, 2] / 100) ** 2)
    for i in range(m):
        for j in range(n):
            prior, count = of_source[i, j], counts[i, j]
            count = count * count / (count + np.float32(_DISCOUNT)) + np.float32(_PRIOR_COUNT) * prior
            boost = np.float32(1) + np.float32(_PRIOR_BOOST) * prior
            of_source[i, j] = (count + backoffs[i]) * scales[uint64(m + j)] * boost
            of_target[j, i] = (count + backoffs[uint64(m + j)]) * scales[i] * boost
    if m and n and uses_hmm:
        hmm_posteriors(of_source, n, nulls[:m], shard.classes[a:b], parameters.jumps[0], jump_counts[0])
        hmm_posteriors(of_target, m, nulls[m:], shard.classes[b:c], parameters.jumps[1], jump_counts[1])
    elif m and n:
        _model_1_posteriors(of_source, n, nulls[:m])
        _model_1_posteriors(of_target, m, nulls[m:])
    return counts, of_source, of_target


@kernel
def expected_counts(
    shard: Shard, parameters: Parameters, uses_hmm: bool, counts_jumps: bool, min_product: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the word pairs whose product is over `min_product`, those products, and the counts of jumps."""
    words, bounds = shard.words, shard.bounds
    size = 0
    for pair in range(len(bounds) // 2):
        size += (bounds[2 * pair + 1] - bounds[2 * pair]) * (bounds[2 * pair + 2] - bounds[2 * pair + 1])
    keys, counts = np.empty(size + 1, np.int64), np.empty(size + 1, np.float32)
    _, kinds, jumps = parameters.jumps.shape
    jump_counts = np.zeros((2, kinds if counts_jumps else 0, jumps))
    kept = uint64(0)
    for pair in range(len(bounds) // 2):
        a, b = bounds[2 * pair], bounds[2 * pair + 1]
        _, of_source, of_target = pair_posteriors(shard, pair, parameters, uses_hmm, jump_counts)
        for i in range(len(of_source)):
            high = np.int64(words[a + i]) << 32
            for j in range(len(of_target)):
                count = of_source[i, j] * of_target[j, i]
                keys[kept], counts[kept] = high | words[uint64(b + j)], count
                kept += uint64(count > min_product)
    return keys[:kept], counts[:kept], jump_counts


@kernel
def fill_grids(
    shard: Shard, parameters: Parameters, no_jump_counts: np.ndarray, uses_hmm: bool, grids: np.ndarray
) -> None:
    """Write the counts and posteriors of all a shard's pairs, as `Posteriors.grids` holds them."""
    at = 0
    for pair in range(len(shard.bounds) // 2):
        counts, of_source, of_target = pair_posteriors(shard, pair, parameters, uses_hmm, no_jump_counts)
        for i in range(len(of_source)):
            for j in range(len(of_target)):
                grids[0, at], grids[1, at], grids[2, at] = counts[i, j], of_source[i, j], of_target[j, i]
                at += 1
