"""How alike two texts are, by the F-score of their character n-grams (Popović's chrF)."""

from collections.abc import Sequence

import numpy as np

from spacy_bitext.util.kernels import plain_kernel

_MAX_ORDER = 6
_MIX = 0x2545F4914F6CDD1D


def overlaps(texts: Sequence[str], references: Sequence[str], beta: float) -> np.ndarray:
    """Return the chrF of each text against each reference. Recall weighs `beta` times precision."""
    bare = ["".join(text.split()) for text in (*texts, *references)]
    characters = np.frombuffer("".join(bare).encode("utf-32-le", "replace"), np.int32)
    sums = np.zeros((len(texts), len(references), 3))
    slots = np.empty(1 << (2 * len(characters)).bit_length(), np.int64)
    keys, grams, counts = np.zeros((3, len(characters)), np.int64)
    bounds = np.cumsum([0, *map(len, bare)])
    _add_shares(characters, bounds, slots, keys, grams, counts, sums)
    precision, recall = sums[:, :, 0], sums[:, :, 1]
    scale = (beta**2 * precision + recall) * sums[:, :, 2]
    return (1 + beta**2) * precision * recall / np.maximum(scale, 1e-9)


@plain_kernel
def _add_shares(
    characters: np.ndarray,
    bounds: np.ndarray,
    slots: np.ndarray,
    keys: np.ndarray,
    grams: np.ndarray,
    counts: np.ndarray,
    sums: np.ndarray,
) -> None:
    """Add up each text's precision and recall against each reference, and the orders that both have.

    An n-gram is known by the first place that has it, which the hash table `slots` finds by its key.
    """
    texts, mask = len(sums), len(slots) - 1
    for n in range(_MAX_ORDER):
        for slot in range(len(slots)):
            slots[slot] = -1
        for text in range(len(bounds) - 1):
            for at in range(bounds[text], bounds[text + 1] - n):
                keys[at] = keys[at] * 1_000_003 + characters[at + n]
                slot = keys[at] * _MIX >> 32 & mask
                while slots[slot] >= 0 and keys[slots[slot]] != keys[at]:
                    slot = slot + 1 & mask
                if slots[slot] < 0:
                    slots[slot] = at
                grams[at] = slots[slot]
        for b in range(texts, len(bounds) - 1):
            first, last = bounds[b], bounds[b + 1] - n
            for at in range(first, last):
                counts[grams[at]] += 1
            for a in range(texts if first < last else 0):
                start, end, shared = bounds[a], bounds[a + 1] - n, 0
                for at in range(start, end):
                    counts[grams[at]] -= 1
                    shared += counts[grams[at]] >= 0
                for at in range(start, end):
                    counts[grams[at]] += 1
                if start < end:
                    sums[a, b - texts, 0] += shared / (end - start)
                    sums[a, b - texts, 1] += shared / (last - first)
                    sums[a, b - texts, 2] += 1
            for at in range(first, last):
                counts[grams[at]] = 0
