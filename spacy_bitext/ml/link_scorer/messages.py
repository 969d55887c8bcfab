"""Kernels that carry values between the words and cells of a graph, and their gradients."""

import numpy as np
from numba import njit, uint64

from spacy_bitext.util.kernels import plain_kernel
from spacy_bitext.util.simd import (
    LANES,
    add,
    aligned_empty,
    in_whole_vectors,
    load,
    maximum,
    minimum,
    multiply,
    multiply_add,
    store,
    where_equal,
)

WIDTH = LANES  # The size of a message.
_TILE_ROWS = 6  # The sums of so many rows fit into the registers of any processor.


def sum_rows(table: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Return, for each row of `rows`, the sum of the table's rows that it lists."""
    padded = in_whole_vectors(table) if table.shape[1] % LANES else table
    sums = aligned_empty(len(rows), padded.shape[1])
    _sum_rows(padded, rows, sums)
    return np.ascontiguousarray(sums[:, : table.shape[1]])


@plain_kernel
def _sum_rows(table: np.ndarray, rows: np.ndarray, sums: np.ndarray) -> None:
    for k in range(len(rows)):
        for column in range(0, table.shape[1], LANES):
            vector = load(table, (rows[k, 0], column))
            for slot in range(1, rows.shape[1]):
                vector = add(vector, load(table, (rows[k, slot], column)))
            store(sums, (k, column), vector)


@njit(cache=True, nogil=True, fastmath=True)
def backprop_sum_rows(d_sums: np.ndarray, rows: np.ndarray, d_table: np.ndarray) -> None:
    """Add the gradient of `sum_rows` to `d_table`."""
    for k in range(len(rows)):
        for slot in range(rows.shape[1]):
            row = uint64(rows[k, slot])
            for d in range(d_table.shape[1]):
                d_table[row, d] += d_sums[k, d]


@plain_kernel
def add_product(sums: np.ndarray, rows: np.ndarray, weights: np.ndarray, floor: float) -> None:
    """Add `rows @ weights` to `sums`, which is `in_whole_vectors`, and raise what is below `floor` to it.

    BLAS would sum a row's products in an order that depends on the number of rows.
    """
    last = len(sums) - 1
    for first in range(0, len(sums), _TILE_ROWS):
        # The last tile repeats the last row.
        r0, r1, r2 = uint64(first), uint64(min(first + 1, last)), uint64(min(first + 2, last))
        r3, r4, r5 = uint64(min(first + 3, last)), uint64(min(first + 4, last)), uint64(min(first + 5, last))
        for at in range(0, sums.shape[1], LANES):
            s0, s1, s2 = load(sums, (r0, at)), load(sums, (r1, at)), load(sums, (r2, at))
            s3, s4, s5 = load(sums, (r3, at)), load(sums, (r4, at)), load(sums, (r5, at))
            for k in range(len(weights)):
                w = load(weights, (k, at))
                s0, s1 = multiply_add(rows[r0, k], w, s0), multiply_add(rows[r1, k], w, s1)
                s2, s3 = multiply_add(rows[r2, k], w, s2), multiply_add(rows[r3, k], w, s3)
                s4, s5 = multiply_add(rows[r4, k], w, s4), multiply_add(rows[r5, k], w, s5)
            store(sums, (r0, at), maximum(s0, floor))
            store(sums, (r1, at), maximum(s1, floor))
            store(sums, (r2, at), maximum(s2, floor))
            store(sums, (r3, at), maximum(s3, floor))
            store(sums, (r4, at), maximum(s4, floor))
            store(sums, (r5, at), maximum(s5, floor))


def two_highest(messages: np.ndarray, groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the highest and the second highest value that each group's cells send, in each dimension."""
    highest = aligned_empty(2 * (groups.max(initial=0) + 1), WIDTH)
    highest[:] = 0
    first, second = highest.reshape(2, -1, WIDTH)
    _raise_highest(messages, groups, first, second)
    return first, second


@plain_kernel
def _raise_highest(messages: np.ndarray, groups: np.ndarray, first: np.ndarray, second: np.ndarray) -> None:
    for k in range(len(groups)):
        message = load(messages, (k, 0))
        for kind in range(groups.shape[1]):
            at = groups[k, kind], 0
            top = load(first, at)
            store(second, at, maximum(load(second, at), minimum(top, message)))
            store(first, at, maximum(top, message))


def gather(messages: np.ndarray, neighbours: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Return each cell's message, each neighbour's, and the highest of the others in each of its groups."""
    received = np.empty((len(groups), 1 + neighbours.shape[1] + groups.shape[1], WIDTH), np.float32)
    gather_into(received, 0, messages, neighbours, groups, *two_highest(messages, groups))
    return received.reshape(len(groups), -1)


@plain_kernel
def gather_into(
    received: np.ndarray,
    start: int,
    messages: np.ndarray,
    neighbours: np.ndarray,
    groups: np.ndarray,
    first: np.ndarray,
    second: np.ndarray,
) -> None:
    """Fill `received` with what `gather` gives for the cells from `start` on, as far as there are any."""
    slots = neighbours.shape[1]
    for k in range(start, min(start + len(received), len(groups))):
        row, message = k - start, load(messages, (k, 0))
        store(received, (row, 0, 0), message)
        for slot in range(slots):
            other = neighbours[k, slot]
            store(received, (row, 1 + slot, 0), multiply(load(messages, (max(other, 0), 0)), other >= 0))
        for kind in range(groups.shape[1]):
            top, runner_up = load(first, (groups[k, kind], 0)), load(second, (groups[k, kind], 0))
            store(received, (row, 1 + slots + kind, 0), where_equal(message, top, runner_up, top))


@njit(cache=True, nogil=True, fastmath=True)
def backprop_gather(
    d_output: np.ndarray,
    messages: np.ndarray,
    neighbours: np.ndarray,
    groups: np.ndarray,
    first: np.ndarray,
    second: np.ndarray,
) -> np.ndarray:
    """Return the gradient of `gather` with respect to the messages, given their `two_highest`."""
    size, slots = neighbours.shape
    d_received = d_output.reshape(size, -1, WIDTH)
    d_first, d_second = np.zeros_like(first), np.zeros_like(second)
    d_messages = np.zeros((size + 1, WIDTH), np.float32)
    for k in range(size):
        for d in range(WIDTH):
            d_messages[k, d] += d_received[k, 0, d]
        for slot in range(slots):
            other = neighbours[k, slot]  # A missing one is the spare last row.
            for d in range(WIDTH):
                d_messages[other, d] += d_received[k, uint64(1 + slot), d]
        for kind in range(groups.shape[1]):
            group = uint64(groups[k, kind])
            for d in range(WIDTH):
                gradient = d_received[k, uint64(1 + slots + kind), d]
                is_top = np.float32(messages[k, d] == first[group, d])
                d_second[group, d] += gradient * is_top
                d_first[group, d] += gradient - gradient * is_top
    for k in range(size):
        for kind in range(groups.shape[1]):
            group = uint64(groups[k, kind])
            for d in range(WIDTH):
                if messages[k, d] == first[group, d]:
                    d_messages[k, d] += d_first[group, d]
                elif messages[k, d] == second[group, d]:
                    d_messages[k, d] += d_second[group, d]
    return d_messages[:size]
