"""Expected counts of word pairs, in a hash table that Numba kernels can read."""

import numpy as np
from numba import njit, uint64

_EMPTY = -1
_GOLDEN_RATIO = 0x9E3779B97F4A7C15
_MIN_SLOTS = 1 << 10


@njit(cache=True, inline="always")
def slot_of(keys: np.ndarray, key: int) -> np.uint64:
    """Return the slot where a key is or would go. An empty slot counts 0, so a look-up needs no test."""
    mask = uint64(len(keys) - 1)
    slot = ((uint64(key) * uint64(_GOLDEN_RATIO)) >> uint64(32)) & mask
    while keys[slot] != key and keys[slot] != _EMPTY:
        slot = (slot + uint64(1)) & mask
    return slot


@njit(cache=True, inline="always")
def may_hold(bits: np.ndarray, key: int) -> np.uint64:
    """Return 0 for most keys that a table lacks, given its `filter_bits`, and 1 for all that it has."""
    bit = ((uint64(key) * uint64(_GOLDEN_RATIO)) >> uint64(32)) & uint64(8 * len(bits) - 1)
    return bits[bit >> uint64(3)] >> (bit & uint64(7)) & uint64(1)


@njit(cache=True, nogil=True)
def _add(
    keys: np.ndarray, counts: np.ndarray, new_keys: np.ndarray, new_counts: np.ndarray, room: int
) -> tuple[int, int]:
    """Add counts until `room` new keys have come. Return how many were added, and the room left."""
    for k in range(len(new_keys)):
        slot = slot_of(keys, new_keys[k])
        if keys[slot] == _EMPTY:
            if room == 0:
                return k, 0
            room -= 1
            keys[slot] = new_keys[k]
        counts[slot] += new_counts[k]
    return len(new_keys), room


class PairTable:
    """Counts by key, with a source word's number in the high 32 bits and a target word's in the low."""

    def __init__(self, size: int = 0) -> None:
        slots = max(_MIN_SLOTS, 1 << (2 * size).bit_length())
        self.keys = np.full(slots, _EMPTY, np.int64)
        self.counts = np.zeros(slots, np.float32)
        self._room = slots * 2 // 3

    def add(self, keys: np.ndarray, counts: np.ndarray) -> None:
        """Add to the counts of some keys, and grow the table as needed."""
        while True:
            added, self._room = _add(self.keys, self.counts, keys, counts, self._room)
            if added == len(keys):
                return
            keys, counts = keys[added:], counts[added:]
            larger = PairTable(len(self.keys) // 2)
            larger.add(*self.items())
            self.keys, self.counts, self._room = larger.keys, larger.counts, larger._room

    def items(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the keys that have a count, and their counts."""
        kept = self.counts > 0
        return self.keys[kept], self.counts[kept]

    def filter_bits(self) -> np.ndarray:
        """Return a Bloom filter of the keys, which is small enough to stay in the processor's cache."""
        bits = np.zeros(8 * len(self.keys), bool)
        hashes = self.keys[self.keys != _EMPTY].astype(np.uint64) * np.uint64(_GOLDEN_RATIO) >> np.uint64(32)
        bits[hashes % len(bits)] = True
        return np.packbits(bits, bitorder="little")
