"""From the head's output for word pieces to the odds of links between words, and the loss that trains it.

Two pieces have an affinity that grows with the cosine of their vectors. Two words have the sum of their
pieces' affinities, so that a case ending can link its word to a preposition. A word also has an affinity
for having no link.
"""

from typing import NamedTuple

import numpy as np

CHANNELS = 9
_SHARPNESS, _NEUTRAL_COSINE, _MAX_LOGIT = 20.0, 0.5, 25.0  # Set by hand. The shipped weights depend on them.
_TINY = 1e-20


class Affinities(NamedTuple):
    """Positive numbers for each source and target word, and for each word's having no link."""

    linked: np.ndarray
    source_alone: np.ndarray
    target_alone: np.ndarray

    def shares(self) -> tuple[np.ndarray, np.ndarray]:
        """Return for each cell the probability that its source word chooses it, and its target word."""
        linked, left, right = self.linked, self.source_alone[:, None], self.target_alone[None]
        return linked / (linked.sum(axis=1, keepdims=True) + left), linked / (linked.sum(axis=0) + right)

    def channels(self) -> np.ndarray:
        """Return `CHANNELS` features of each cell for the scorer. The first three are as an `Encoder`'s."""
        values = np.empty((*self.linked.shape, CHANNELS), np.float32)
        values[:, :, 0] = np.maximum(np.log(self.linked) / _SHARPNESS, -1) + _NEUTRAL_COSINE
        for k, (axis, share) in enumerate(zip((1, 0), self.shares(), strict=True)):
            values[:, :, 1 + k], values[:, :, 3 + k] = share, np.sqrt(np.sqrt(share))
            values[:, :, 5 + k] = self.linked / self.linked.max(axis=axis, keepdims=True)
            values[:, :, 7 + k] = share.sum(axis=axis, keepdims=True)
        return values


def piece_affinities(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    """Return the affinity of each two pieces, from the head's rows for the two sentences."""
    return np.exp(_SHARPNESS * (unit_rows(source[:, :-1]) @ unit_rows(target[:, :-1]).T - _NEUTRAL_COSINE))


def word_affinities(
    pieces: np.ndarray, logits: tuple[np.ndarray, np.ndarray], members: tuple[np.ndarray, np.ndarray]
) -> Affinities:
    """Pool the pieces' affinities, and their `logits` of having no link.

    Each side's `members` has a row for each word, with 1 for each of its pieces.
    """
    left, right = (
        np.exp(np.clip(_means(own) @ values, -_MAX_LOGIT, _MAX_LOGIT))
        for own, values in zip(members, logits, strict=True)
    )
    return Affinities(members[0] @ pieces @ members[1].T + np.float32(_TINY), left, right)


def members_of(sizes: np.ndarray) -> np.ndarray:
    """Return the `members` of words that have so many pieces each."""
    return np.repeat(np.eye(len(sizes), dtype=np.float32), sizes, axis=1)


def affinity_loss(
    source: np.ndarray, target: np.ndarray, members: tuple[np.ndarray, np.ndarray], labels: np.ndarray
) -> tuple[float, np.ndarray, np.ndarray]:
    """Return the loss against each cell's label from 0 to 1, and its gradient for each sentence's rows.

    It is the cross-entropy of each word's choice among the other side's words and no link. A third term, for
    each cell by itself, made learning much slower.
    """
    pieces = piece_affinities(source, target)
    words = word_affinities(pieces, (source[:, -1], target[:, -1]), members)
    shares = Affinities(*(values.astype(np.float64) for values in words)).shares()
    loss, d_linked, d_alone = 0.0, np.zeros_like(labels), []
    for axis, share in zip((1, 0), shares, strict=True):
        wanted = labels / np.maximum(labels.sum(axis=axis, keepdims=True), 1)
        loss += _entropy(wanted, share) + _entropy(1 - wanted.sum(axis=axis), 1 - share.sum(axis=axis))
        d_linked += share - wanted
        d_alone.append((wanted - share).sum(axis=axis))
    d_cosines = _SHARPNESS * pieces * (members[0].T @ (d_linked / words.linked) @ members[1])
    gradients = []
    for rows, other, d_cosine, own, d_logit in zip(
        (source, target), (target, source), (d_cosines, d_cosines.T), members, d_alone, strict=True
    ):
        units, d_units = unit_rows(rows[:, :-1]), d_cosine @ unit_rows(other[:, :-1])
        d_units -= units * (units * d_units).sum(axis=1, keepdims=True)
        d_vectors = d_units / np.linalg.norm(rows[:, :-1], axis=1, keepdims=True)
        gradients.append(np.column_stack([d_vectors, d_logit @ _means(own)]))
    return loss, gradients[0], gradients[1]


def _entropy(wanted: np.ndarray, found: np.ndarray) -> float:
    return -float((wanted * np.log(np.maximum(found, _TINY))).sum())


def _means(members: np.ndarray) -> np.ndarray:
    return members / np.maximum(members.sum(axis=1, keepdims=True), 1)


def unit_rows(vectors: np.ndarray) -> np.ndarray:
    """Scale each row to a length of 1."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
