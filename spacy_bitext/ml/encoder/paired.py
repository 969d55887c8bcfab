"""The neural aligner's encoder, which reads both sentences of a pair in one pass."""

import os
import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError, file_error, missing_extra
from spacy_bitext.util.progress import logger

from . import compiled
from .adapter import SIDES, Adapter, shipped_adapter
from .affinities import Affinities, members_of, piece_affinities, word_affinities
from .checkpoint import Checkpoint, TemporaryModel, has_runtime
from .pieces import PieceCutter, Pieces, Window

BASE_MODEL_VARIABLE = "SPACY_BITEXT_BASE_MODEL"

_loaded: "weakref.WeakValueDictionary[str, compiled.CompiledModel]" = weakref.WeakValueDictionary()


class PairEncoder:
    """A base model under an adapter, by default the shipped one. It is compiled and loaded on first use.

    One that `is_passing`, as during training, stays out of the cache.
    """

    requirement = "spacy-bitext[neural]"

    def __init__(self, adapter: Adapter | None = None, is_passing: bool = False) -> None:
        self._adapter, self._is_passing = adapter, is_passing
        self._model: compiled.CompiledModel | None = None
        self._latest: dict[tuple[Sentence, Sentence], Affinities] = {}

    @property
    def adapter(self) -> Adapter:
        return self._adapter or shipped_adapter()

    def __reduce__(self) -> tuple[Any, ...]:
        """Take the compiled model along, since another machine may have neither a cache nor the hub."""
        return PairEncoder, (self.adapter, self._is_passing), self.model.files()

    def __setstate__(self, files: dict[str, bytes]) -> None:
        self._load(lambda: files)

    def load(self) -> None:
        """Load the model, to raise now any error that the first use would."""
        _ = self.model

    @property
    def model(self) -> compiled.CompiledModel:
        return self._model or self._load(self._compile)

    def _load(self, make_files: Callable[[], Mapping[str, bytes]]) -> compiled.CompiledModel:
        if not has_runtime():
            raise missing_extra("The neural aligner", "neural")
        if (model := _loaded.get(self.adapter.digest)) is None:
            place: Path | TemporaryModel | None = compiled.cached_folder(self.adapter)
            if place is None:
                files = make_files()
                place = (None if self._is_passing else compiled.store(self.adapter, files)) or TemporaryModel(
                    files
                )
            model = compiled.CompiledModel(place)
        self._model = _loaded[self.adapter.digest] = model
        return model

    def _compile(self) -> Mapping[str, bytes]:
        base = self.base()
        if not self._is_passing:
            logger.info("Preparing the neural aligner. This is done once.")
        return compiled.compiled_files(base, self.adapter)

    def base(self) -> Checkpoint:
        """Return the base model: from the folder that the environment names, or else from its own place."""
        if folder := os.environ.get(BASE_MODEL_VARIABLE):
            if not os.path.isdir(folder):
                raise file_error(folder, None, f"there is no such folder, and {BASE_MODEL_VARIABLE} names it")
            return Checkpoint(folder)
        try:
            return Checkpoint(self.adapter.base)
        except BitextError as error:
            advice = f"To use a copy of the model instead, set {BASE_MODEL_VARIABLE} to its folder."
            raise BitextError(f"{str(error).removesuffix('.')}. {advice}") from None

    @cached_property
    def _cutter(self) -> PieceCutter:
        return PieceCutter(self.model.tokenizer, len(self.model.positions))

    def similarities(self, pairs: Sequence[tuple[Sentence, Sentence]]) -> list[np.ndarray]:
        """Return for each pair the `Affinities.channels` of each source and target word."""
        return [affinities.channels() for affinities in self.affinities(pairs)]

    def affinities(self, pairs: Sequence[tuple[Sentence, Sentence]]) -> list[Affinities]:
        """Read some pairs. The latest are kept, as a batch is often linked twice in different ways."""
        known = self._latest
        new = [pair for pair in dict.fromkeys(pairs) if pair not in known]
        known = known | dict(zip(new, self._read(new), strict=True))
        self._latest = {pair: known[pair] for pair in pairs}
        return [known[pair] for pair in pairs]

    def _read(self, pairs: Sequence[tuple[Sentence, Sentence]]) -> list[Affinities]:
        model, marks = self.model, self.adapter.weights[SIDES]
        pieces = [(self._cutter(source), self._cutter(target)) for source, target in pairs]
        windows = [list(self._cutter.windows(*pair)) for pair in pieces]
        flat = [window for own in windows for window in own]
        outputs = iter(
            model.stack([len(w.ids) for w in flat], lambda k: model.embed(flat[k].ids) + marks[flat[k].sides])
        )
        return [
            _joined(*pair, [(window, next(outputs)) for window in own])
            for pair, own in zip(pieces, windows, strict=True)
        ]


def _joined(source: Pieces, target: Pieces, outputs: list[tuple[Window, np.ndarray]]) -> Affinities:
    """Join a pair's windows. A piece is as linked as any window finds it."""
    pieces = np.zeros((len(source.ids), len(target.ids)), np.float32)
    left, right = (np.full(size, np.inf, np.float32) for size in pieces.shape)
    for window, rows in outputs:
        a, b = window.split(rows)
        block = pieces[window.source, window.target]
        np.maximum(block, piece_affinities(a, b), out=block)
        left[window.source] = np.minimum(left[window.source], a[:, -1])
        right[window.target] = np.minimum(right[window.target], b[:, -1])
    members = members_of(source.sizes), members_of(target.sizes)
    return word_affinities(pieces, (left, right), members)
