"""The neural aligner's arithmetic, which needs no extra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bitext.ml.encoder.affinities import affinity_loss, members_of, piece_affinities, word_affinities
from spacy_bitext.ml.encoder.graph import quantized_rows

SIZES = st.lists(st.integers(1, 3), min_size=1, max_size=4).map(np.array)


@given(SIZES, SIZES, st.integers(0, 1000))
def test_the_gradient_is_that_of_the_loss(left, right, seed):
    chance = np.random.default_rng(seed)
    rows = [chance.normal(1, 0.5, (sizes.sum(), 6)) for sizes in (left, right)]
    steps = [chance.normal(0, 1e-6, side.shape) for side in rows]
    members = members_of(left), members_of(right)
    labels = chance.choice([0, 0, 0.3, 1], (len(left), len(right)))
    _, *gradients = affinity_loss(*rows, members, labels)
    above, below = (
        affinity_loss(rows[0] + sign * steps[0], rows[1] + sign * steps[1], members, labels)[0]
        for sign in (1, -1)
    )
    expected = sum((gradient * step).sum() for gradient, step in zip(gradients, steps, strict=True))
    assert (above - below) / 2 == pytest.approx(expected, rel=1e-3, abs=1e-9)


def test_an_ending_can_link_its_word_to_a_preposition():
    house, inside, no_link = np.array([1.0, 0, 0]), np.array([0, 1.0, 0]), (np.zeros(2), np.zeros(2))
    pieces = piece_affinities(np.array([house, inside]), np.array([inside, house]))
    words = word_affinities(pieces, no_link, (members_of(np.array([2])), members_of(np.array([1, 1]))))
    of_source, of_target = words.shares()
    assert of_source[0] == pytest.approx([0.5, 0.5], abs=1e-3)
    assert of_target[0] == pytest.approx([1, 1], abs=1e-3)


def test_each_row_is_quantised_on_its_own_scale():
    matrix = np.array([[1000, -500, 3], [0.001, 0.0005, 0], [0, 0, 0]], np.float32)
    integers, scales = quantized_rows(matrix, 100)
    assert integers.tolist() == [[100, -50, 0], [100, 50, 0], [0, 0, 0]]
    assert scales[:2] == pytest.approx([10, 1e-5])
