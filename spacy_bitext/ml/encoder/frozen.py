"""A published transformer, with no training of ours, as a source of word vectors in context."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.cache import Memo
from spacy_bitext.util.errors import BitextError

from .affinities import unit_rows
from .checkpoint import (
    WORD_EMBEDDINGS,
    Checkpoint,
    TemporaryModel,
    UnsupportedModel,
    has_runtime,
    model_file,
    read_tokenizer,
)
from .graph import build_graph
from .other_models import GENERIC_TOKENIZERS, TOKENIZER_CONFIG, OtherModel
from .stack import Stack

CHANNELS = 3
_MAX_WINDOW_PIECES = 512
_TEMPERATURE = 0.5
"""In standard deviations of a pair's cosines, whose spread differs between models. Chosen on kftt/train."""
_DAMPING = 2  # So many zero vectors count in a sentence's mean, which would otherwise cancel a lone word.

_loaded: "WeakValueDictionary[str, _PlainModel | OtherModel]" = WeakValueDictionary()


class _PlainModel:
    """A BERT or RoBERTa model in ONNX Runtime. It is not quantised, so it gives what PyTorch would."""

    def __init__(self, name: str) -> None:
        self._settings = model_file(name, TOKENIZER_CONFIG)
        self._checkpoint = checkpoint = Checkpoint(name)
        self.tokenizer = read_tokenizer(checkpoint.paths["tokenizer.json"])
        self.depth, self.width = checkpoint.depth, checkpoint.config["hidden_size"]
        settings = json.loads(self._settings.read_bytes())
        self.is_generic = settings.get("tokenizer_class") in GENERIC_TOKENIZERS
        self.limits = settings.get("model_max_length"), checkpoint.config.get("max_position_embeddings")
        self._words, self._positions = checkpoint[WORD_EMBEDDINGS], checkpoint.positions()
        self._stacks = Memo[int, Stack](
            lambda layer: Stack(build_graph(checkpoint.__getitem__, checkpoint.config, layer))
        )

    def states(self, inputs: Sequence[list[int]], layer: int) -> list[np.ndarray]:
        lengths = list(map(len, inputs))
        return self._stacks[layer](lengths, lambda k: self._words[inputs[k]] + self._positions[: lengths[k]])

    def files(self) -> dict[str, bytes]:
        paths = {**self._checkpoint.paths, TOKENIZER_CONFIG: self._settings}
        return {name: path.read_bytes() for name, path in paths.items()}


def _open_model(name: str) -> _PlainModel | OtherModel:
    if has_runtime():
        try:
            return _PlainModel(name)
        except UnsupportedModel as error:
            if not find_spec("transformers"):
                raise BitextError(f"{error}. Other models need the 'transformers' extra.") from None
    return OtherModel(name)


class Encoder:
    """A transformer by its hub id or folder. It loads on first use, as a saved pipeline has its own copy."""

    requirement = "spacy-transformers"

    def __init__(self, name: str, layer: int | None = None) -> None:
        self.name, self._layer = name, layer
        self._model: _PlainModel | OtherModel | None = None
        self._copy: TemporaryModel | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Take the files along, since another machine may have neither the folder nor the hub."""
        return Encoder, (self.name, self._layer), self.files()

    def __setstate__(self, files: dict[str, bytes]) -> None:
        self.set_files(files)

    @property
    def model(self) -> _PlainModel | OtherModel:
        if self._model is None:
            key = str(Path(self.name).resolve())
            self._model = _loaded[key] = _loaded.get(key) or _open_model(self.name)
        return self._model

    def load(self) -> None:
        """Load the model, to raise now any error that the first use would."""
        _ = self.layer

    @property
    def layer(self) -> int:
        """The layer to read. By default it is two thirds up, where words are not yet tuned to a task."""
        depth = self.model.depth
        if self._layer is not None and not 0 <= self._layer <= depth:
            raise BitextError(f"{self.name}: it has the layers 0 to {depth}, and no layer {self._layer}")
        return round(2 * depth / 3) if self._layer is None else self._layer

    @cached_property
    def window(self) -> int:
        """The most pieces of text in one input. Two places are spare, as RoBERTa's begin at 2."""
        pieces, places = (limit or _MAX_WINDOW_PIECES for limit in self.model.limits)
        return min(pieces, places - 2, _MAX_WINDOW_PIECES) - self.model.tokenizer.num_special_tokens_to_add(
            False
        )

    @cached_property
    def _marks(self) -> tuple[list[int], list[int]]:
        """The special tokens before and after a text.

        A tokeniser of the generic class gets none, as in transformers 4's `build_inputs_with_special_tokens`:
        saved pipelines depend on those vectors.
        """
        probe = self.model.tokenizer.encode("a", add_special_tokens=not self.model.is_generic)
        inside = [k for k, sequence in enumerate(probe.sequence_ids) if sequence is not None]
        return probe.ids[: inside[0]], probe.ids[inside[-1] + 1 :]

    def pieces(self, texts: Sequence[str], layer: int) -> list[tuple[np.ndarray, np.ndarray]]:
        """Return each text's piece vectors and offsets. Windows overlap by half; a piece takes its best."""
        encodings = [self.model.tokenizer.encode(text, add_special_tokens=False) for text in texts]
        (before, after), size = self._marks, self.window
        starts = [
            [*range(0, len(own) - size, max(size // 2, 1)), max(len(own) - size, 0)] if len(own) else []
            for own in encodings
        ]
        inputs = [
            [*before, *own.ids[start : start + size], *after]
            for own, places in zip(encodings, starts, strict=True)
            for start in places
        ]
        outputs, results = iter(self.model.states(inputs, layer)), []
        for own, places in zip(encodings, starts, strict=True):
            vectors, margins = np.zeros((len(own), self.model.width), np.float32), np.full(len(own), -1)
            for start in places:
                states = next(outputs)[len(before) :][: min(size, len(own))]
                positions = np.arange(len(states))
                margin = np.minimum(positions, positions[::-1])
                better = positions[margin > margins[start + positions]]
                vectors[start + better], margins[start + better] = states[better], margin[better]
            # SentencePiece gives a lone space the offsets of the letter after it.
            kept = np.array([token != "▁" for token in own.tokens], bool)
            results.append((vectors[kept], np.array(own.offsets).reshape(-1, 2)[kept]))
        return results

    def word_vectors(self, sentences: Sequence[Sentence]) -> list[np.ndarray]:
        """Return a unit vector for each word: the mean of the pieces that share a character with it."""
        found, results = self.pieces([sentence.text for sentence in sentences], self.layer), []
        for sentence, (pieces, offsets) in zip(sentences, found, strict=True):
            vectors = np.zeros((len(sentence.words), pieces.shape[1]), np.float32)
            for piece, (start, end) in zip(pieces, offsets.tolist(), strict=True):
                covered = sentence.intervals.overlapping(start, end)
                vectors[covered.start : covered.stop] += piece
            results.append(unit_rows(vectors))
        return results

    def similarities(self, pairs: Sequence[tuple[Sentence, Sentence]]) -> list[np.ndarray]:
        """Return for each two words of each pair their cosine, and how each prefers the other."""
        vectors = list(map(_centred, self.word_vectors([side for pair in pairs for side in pair])))
        return list(map(_channels, vectors[::2], vectors[1::2]))

    def files(self) -> dict[str, bytes]:
        """Return the files of the model's folder by name, with the weights as safetensors."""
        return self.model.files()

    def set_files(self, files: Mapping[str, bytes]) -> None:
        """Load the model from what `files` returned."""
        self._copy = TemporaryModel(files)
        self._model = _open_model(str(self._copy.folder))
        for name in ("window", "_marks"):
            vars(self).pop(name, None)


def _centred(vectors: np.ndarray) -> np.ndarray:
    """Take away what a sentence's words share, since its language and topic tell none from another."""
    return unit_rows(vectors - vectors.sum(axis=0) / (len(vectors) + _DAMPING))


def _channels(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    from scipy.special import softmax  # Importing it would slow the start of every run.

    cosines = source @ target.T
    scores = cosines / (_TEMPERATURE * max(cosines.std(), 1e-3))
    return np.stack([cosines, softmax(scores, axis=1), softmax(scores, axis=0)], axis=2).astype(np.float32)
