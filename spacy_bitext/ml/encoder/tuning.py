"""Training an adapter on word links. This module needs PyTorch and spacy-transformers."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import torch
from spacy_transformers.data_classes import HFObjects
from spacy_transformers.layers.hf_wrapper import HFWrapper
from thinc.api import ArgsKwargs, Model, Optimizer
from transformers import AutoModel

from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.structures.tokens import token_ranges

from .adapter import SIDES, Adapter
from .affinities import affinity_loss, members_of
from .checkpoint import CONFIG, TOKENIZER, Checkpoint, read_tokenizer
from .graph import HEAD
from .pieces import PieceCutter, Window

# Set by hand.
_BATCH_PIECES = 400  # With padding. Small batches of like lengths need little of it.
_LENGTH_STEP = 8
_LOSS_SCALE = 0.001  # Keeps a gradient below the norm of 1 at which optimisers clip it.
_HEAD_PACE, _SIDES_PACE = 0.2, 0.3  # These weights need smaller steps than the low-rank ones.

LinkedPair = tuple[Sentence, Sentence, Mapping[tuple[int, int], float]]
"""Two sentences, and the probability of each link between their `tokens`."""


class _Example(NamedTuple):
    window: Window
    members: tuple[np.ndarray, np.ndarray]
    labels: np.ndarray


class Tuner:
    """An adapter in training, inside its frozen base model."""

    def __init__(self, base: Checkpoint, adapter: Adapter) -> None:
        adapter.check_base(base)
        self._start = adapter
        self._cutter = PieceCutter(read_tokenizer(base.paths[TOKENIZER]), len(base.positions()))
        self._network = _AdaptedModel(base, adapter)
        self._model = HFWrapper(HFObjects(None, self._network, None), _as_arguments)

    def update(self, pairs: Sequence[LinkedPair], drop: float) -> float:
        """Add the gradient of some pairs, and return their loss. One too long for a window is left out."""
        for module in self._network.modules():
            if isinstance(module, torch.nn.Dropout):
                module.p = drop
        examples = [example for pair in pairs if (example := self._example(*pair))]
        return sum(map(self._update, _batches(examples)))

    def _example(
        self, source: Sentence, target: Sentence, links: Mapping[tuple[int, int], float]
    ) -> _Example | None:
        if not source.words or not target.words:
            return None
        if random.random() < 0.5:  # Either language may come first in use.
            source, target, links = target, source, {(j, i): score for (i, j), score in links.items()}
        pieces = self._cutter(source), self._cutter(target)
        window, *more = self._cutter.windows(*pieces)
        left, right = (
            _token_members(side) @ members_of(own.sizes)
            for side, own in zip((source, target), pieces, strict=True)
        )
        labels = np.zeros((len(left), len(right)))
        for cell, score in links.items():
            labels[cell] = score
        rows, columns = left.any(axis=1), right.any(axis=1)  # A token of white space has no pieces.
        return None if more else _Example(window, (left[rows], right[columns]), labels[np.ix_(rows, columns)])

    def _update(self, batch: list[_Example]) -> float:
        inputs = np.zeros((3, len(batch), _padded_length(batch[-1])), np.int64)
        for k, (window, _, _) in enumerate(batch):
            inputs[:, k, : len(window.ids)] = window.ids, window.sides, np.ones_like(window.ids)
        outputs, backprop = self._model.begin_update(inputs)
        total, gradient = 0.0, np.zeros_like(outputs)
        for (window, members, labels), rows, d_rows in zip(batch, outputs, gradient, strict=True):
            d_source, d_target = window.split(d_rows)
            loss, d_source[:], d_target[:] = affinity_loss(*window.split(rows), members, labels)
            total += loss
        backprop(gradient * _LOSS_SCALE)
        return total

    def finish_update(self, optimizer: Optimizer) -> Adapter:
        """Apply the gradient, and return the adapter as it now is."""
        self._model.finish_update(optimizer)
        return replace(self._start, weights=self._network.weights())


def _as_arguments(model: Model, inputs: np.ndarray, is_train: bool) -> tuple[ArgsKwargs, Callable]:
    """Hand integers to PyTorch, which has no gradient to give back for them."""
    return ArgsKwargs((torch.from_numpy(inputs),), {}), lambda gradient: None


def _token_members(sentence: Sentence) -> np.ndarray:
    """Return a row for each token, with 1 for each word that overlaps it."""
    starts, ends = token_ranges(sentence).T
    tokens = np.arange(len(sentence.tokens or sentence.words))[:, None]
    return ((starts <= tokens) & (tokens < ends)).astype(np.float32)


def _padded_length(example: _Example) -> int:
    """Round a length up, since PyTorch compiles its kernels anew for each shape."""
    return -(-len(example.window.ids) // _LENGTH_STEP) * _LENGTH_STEP


def _batches(examples: list[_Example]) -> Iterator[list[_Example]]:
    batch: list[_Example] = []
    for example in sorted(examples, key=lambda example: len(example.window.ids)):
        if batch and (len(batch) + 1) * _padded_length(example) > _BATCH_PIECES:
            yield batch
            batch = []
        batch.append(example)
    if batch:
        yield batch


def _parameter(array: np.ndarray, pace: float = 1.0) -> torch.nn.Parameter:
    return torch.nn.Parameter(torch.tensor(array.astype(np.float32) / pace))


class _AdaptedLinear(torch.nn.Module):
    def __init__(self, frozen: Any, down: np.ndarray, up: np.ndarray) -> None:
        super().__init__()
        self.frozen, self.down, self.up = frozen, _parameter(down), _parameter(up)

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        rows, dtype = inputs.flatten(0, 1), inputs.dtype
        outputs = self.frozen(rows).addmm_(rows @ self.down.to(dtype).T, self.up.to(dtype).T)
        return outputs.unflatten(0, inputs.shape[:2])


class _AdaptedModel(torch.nn.Module):
    """The computation that `compiled_files` builds, before it is merged and quantised."""

    def __init__(self, base: Checkpoint, adapter: Adapter) -> None:
        super().__init__()
        # On a CPU, fused attention is several times slower to train than the plain kind.
        settings = {"attn_implementation": "eager", "attention_probs_dropout_prob": 0.0}
        self.base = AutoModel.from_pretrained(base.paths[CONFIG].parent, **settings)
        self.base.encoder.layer, self.base.pooler = self.base.encoder.layer[: adapter.depth], None
        # Where the processor has bfloat16, it saves much time. Elsewhere it would be emulated, and slow.
        is_native = torch.cpu._is_avx512_bf16_supported()
        self.base.requires_grad_(False).to(torch.bfloat16 if is_native else torch.float32)
        weights = adapter.weights
        self._names = [key.removesuffix(".up") for key in weights if key.endswith(".up")]
        for name in self._names:
            layer = _AdaptedLinear(
                self.base.get_submodule(name), weights[f"{name}.down"], weights[f"{name}.up"]
            )
            self.base.set_submodule(name, layer)
        self.sides = _parameter(weights[SIDES], _SIDES_PACE)
        self.head = _parameter(weights[f"{HEAD}.weight"], _HEAD_PACE)
        self.bias = _parameter(weights[f"{HEAD}.bias"])

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        ids, sides, mask = inputs
        words = self.base.get_input_embeddings()(ids)
        words = words + (self.sides * _SIDES_PACE)[sides].to(words.dtype)
        states = self.base(inputs_embeds=words, attention_mask=mask).last_hidden_state
        return torch.nn.functional.linear(states.float(), self.head * _HEAD_PACE, self.bias)

    def weights(self) -> dict[str, np.ndarray]:
        tensors = {SIDES: self.sides * _SIDES_PACE, f"{HEAD}.weight": self.head * _HEAD_PACE}
        tensors[f"{HEAD}.bias"] = self.bias
        for name in self._names:
            layer = self.base.get_submodule(name)
            tensors |= {f"{name}.down": layer.down, f"{name}.up": layer.up}
        return {name: tensor.detach().cpu().half().numpy() for name, tensor in tensors.items()}
