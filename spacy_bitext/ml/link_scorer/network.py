"""The scorer's Thinc model, from a graph to a logit for each of its cells.

A cell starts from its own features and its two words. In each round it sends a short message,
reads those of its neighbours and of the cells that compete for its words, and adds what it makes of
them to its state.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from thinc.api import Model

from spacy_bitext.util.simd import aligned_empty, in_whole_vectors

from . import messages
from .cells import CELL_FEATURES, GROUPS, NEIGHBOURS
from .graph import Graph
from .words import UNKNOWN_ROW, WORD_NUMBERS, WORD_ROWS

CONTEXT, _NAME = "W_context", "bitext_link_scorer"
_RECEIVED = (1 + NEIGHBOURS + GROUPS) * messages.WIDTH
_BLOCK = 192
"""In `predict`, so many cells read their messages at a time, to stay in the cache. Set by timing."""


def build_link_scorer(width: int, depth: int, channels: int = 0) -> Model[Graph, np.ndarray]:
    """Return a scorer with `depth` rounds and no weights yet. It reads so many `channels` of an encoder."""
    shapes = {
        "embeddings": (WORD_ROWS, width),
        "W_words": (WORD_NUMBERS, width),
        "W_cells": (CELL_FEATURES, width),
        "b_cells": (width,),
        "W_out": (width,),
        "b_out": (1,),
    }
    for k in range(depth):
        shapes |= {f"W_send{k}": (width, messages.WIDTH), f"b_send{k}": (messages.WIDTH,)}
        shapes |= {f"W_read{k}": (_RECEIVED, width), f"W_self{k}": (width, width), f"b_read{k}": (width,)}
        shapes |= {f"W_mix{k}": (width, width)}
    if channels:
        shapes[CONTEXT] = channels, width
    attrs = {"shapes": shapes, "depth": depth, "dropout_rate": 0.0}
    return Model(_NAME, _forward, init=_initialize, params=dict.fromkeys(shapes), attrs=attrs)


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    for name, shape in model.attrs["shapes"].items():
        # An embedding that training never touches must say nothing.
        gain = 0.3 if name.startswith(("W_mix", "W_out")) else 1.0
        scale = gain / shape[0] ** 0.5 if name.startswith("W") else 0.0
        model.set_param(name, (scale * np.random.standard_normal(shape)).astype(np.float32))
    model.set_param("b_out", model.ops.asarray1f([-2.0]))


def _forward(model: Model, graph: Graph, is_train: bool) -> tuple[np.ndarray, Callable[[np.ndarray], None]]:
    P: dict[str, Any] = {name: model.get_param(name) for name in model.attrs["shapes"]}
    rate = model.attrs["dropout_rate"] if is_train else 0.0

    def dropped(values: np.ndarray) -> np.ndarray:
        return values * model.ops.get_dropout_mask(values.shape, rate) if rate else values

    rows = graph.word_rows
    if rate:
        # Attributes are dropped too, and more often: they are what a small training set is memorised by.
        rows = np.where(np.random.random(rows.shape) < 1.5 * rate, np.int32(UNKNOWN_ROW), rows)
    words = messages.sum_rows(P["embeddings"], rows) + graph.word_numbers @ P["W_words"]
    first = graph.features @ P["W_cells"]
    context = graph.context if CONTEXT in P else None
    if context is not None:
        first += context @ P[CONTEXT]
    first += messages.sum_rows(words + P["b_cells"], graph.cells)
    state = first = dropped(np.maximum(first, 0, out=first))
    rounds = []
    for k in range(model.attrs["depth"]):
        sent = state @ P[f"W_send{k}"]
        sent += P[f"b_send{k}"]
        received = messages.gather(np.maximum(sent, 0, out=sent), graph.neighbours, graph.groups)
        hidden = received @ P[f"W_read{k}"]
        hidden += state @ P[f"W_self{k}"]
        hidden += P[f"b_read{k}"]
        hidden = dropped(np.maximum(hidden, 0, out=hidden))
        rounds.append((state, sent, received, hidden))
        state = state + hidden @ P[f"W_mix{k}"]

    def backprop(d_logits: np.ndarray) -> None:
        gradients = {"W_out": d_logits @ state, "b_out": d_logits.sum(keepdims=True)}
        d_state = np.outer(d_logits, P["W_out"])
        for k, (before, sent, received, hidden) in reversed(list(enumerate(rounds))):
            d_hidden = d_state @ P[f"W_mix{k}"].T * (hidden > 0) / np.float32(1 - rate)
            d_received = d_hidden @ P[f"W_read{k}"].T
            d_sent = messages.backprop_gather(
                d_received, sent, graph.neighbours, graph.groups, *messages.two_highest(sent, graph.groups)
            )
            d_sent *= sent > 0
            gradients |= {f"W_mix{k}": hidden.T @ d_state, f"W_read{k}": received.T @ d_hidden}
            gradients |= {f"W_self{k}": before.T @ d_hidden, f"b_read{k}": d_hidden.sum(axis=0)}
            gradients |= {f"W_send{k}": before.T @ d_sent, f"b_send{k}": d_sent.sum(axis=0)}
            d_state += d_hidden @ P[f"W_self{k}"].T + d_sent @ P[f"W_send{k}"].T
        d_first = d_state * (first > 0) / np.float32(1 - rate)
        d_words, d_embeddings = np.zeros_like(words), np.zeros_like(P["embeddings"])
        messages.backprop_sum_rows(d_first, graph.cells, d_words)
        messages.backprop_sum_rows(d_words, rows, d_embeddings)
        gradients |= {"W_cells": graph.features.T @ d_first, "b_cells": d_words.sum(axis=0)}
        gradients |= {"W_words": graph.word_numbers.T @ d_words, "embeddings": d_embeddings}
        if context is not None:
            gradients[CONTEXT] = context.T @ d_first
        for name, gradient in gradients.items():
            model.inc_grad(name, gradient)

    return state @ P["W_out"] + P["b_out"], backprop


def predict(model: Model[Graph, np.ndarray], graph: Graph) -> np.ndarray:
    """Return the logits that `model.predict` does, but faster, and to the last bit alike in any batch."""
    if model.name != _NAME:
        return model.predict(graph)
    P: dict[str, Any] = {name: model.get_param(name) for name in model.attrs["shapes"]}
    size, depth = len(graph.cells), model.attrs["depth"]
    P["W_out"] = P["W_out"][:, None]
    if depth:  # The last mix goes straight into the output, so the two are one product.
        P[f"W_mix{depth - 1}"] = P[f"W_mix{depth - 1}"] @ P["W_out"]
    words = in_whole_vectors(messages.sum_rows(P.pop("embeddings"), graph.word_rows))
    P = {name: in_whole_vectors(np.atleast_2d(values)) for name, values in P.items()}

    def add(sums: np.ndarray, rows: np.ndarray, name: str, rectifies: bool = False) -> np.ndarray:
        messages.add_product(sums, rows, P[name], 0.0 if rectifies else -np.inf)
        return sums

    def biases(name: str) -> np.ndarray:
        rows = aligned_empty(size, P[name].size)
        rows[:] = P[name]
        return rows

    words += P["b_cells"]
    state = messages.sum_rows(add(words, graph.word_numbers, "W_words"), graph.cells)
    if graph.context is not None and CONTEXT in P:
        add(state, np.ascontiguousarray(graph.context, np.float32), CONTEXT)
    add(state, graph.features, "W_cells", rectifies=True)
    logits = biases("b_out")
    received = aligned_empty(_BLOCK, _RECEIVED)
    slots = received.reshape(_BLOCK, -1, messages.WIDTH)
    for k in range(depth):
        sent = add(biases(f"b_send{k}"), state, f"W_send{k}", rectifies=True)
        highest = messages.two_highest(sent, graph.groups)
        hidden = add(biases(f"b_read{k}"), state, f"W_self{k}")
        for start in range(0, size, _BLOCK):
            messages.gather_into(slots, start, sent, graph.neighbours, graph.groups, *highest)
            add(hidden[start : start + _BLOCK], received, f"W_read{k}", rectifies=True)
        add(state if k + 1 < depth else logits, hidden, f"W_mix{k}")
    return add(logits, state, "W_out")[:, 0]
