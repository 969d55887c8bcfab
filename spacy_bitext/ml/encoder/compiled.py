"""A base model with its adapter applied and its weights quantised, as a folder in the cache."""

import io
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
import srsly

from spacy_bitext.util.atomic import atomic_folder
from spacy_bitext.util.cache import cache_folder, is_writable
from spacy_bitext.util.errors import BitextError

from .adapter import Adapter
from .checkpoint import TOKENIZER, WORD_EMBEDDINGS, Checkpoint, TemporaryModel, read_tokenizer
from .graph import build_graph, quantized_rows
from .stack import Stack

_FORMAT = 1
_GRAPH, _EMBEDDINGS, _SCALES, _POSITIONS = "layers.onnx", "embeddings.npy", "scales.npy", "positions.npy"
_FILES, _CHECKSUMS = (_GRAPH, _EMBEDDINGS, _SCALES, _POSITIONS, TOKENIZER), "checksums.json"
_BLOCK_ROWS = 10_000  # The embeddings are quantised in blocks, to need no second copy of them.


class CompiledModel:
    """The contents of such a folder. Processes share the embeddings, which are mapped into memory."""

    def __init__(self, place: Path | TemporaryModel) -> None:
        self._place = place
        self.folder = folder = place if isinstance(place, Path) else place.folder
        self.tokenizer = read_tokenizer(folder / TOKENIZER)
        self.stack = Stack((folder / _GRAPH).read_bytes())
        self.positions: np.ndarray = np.load(folder / _POSITIONS)
        self._embeddings = np.asarray(np.load(folder / _EMBEDDINGS, "r"))
        self._scales = np.load(folder / _SCALES)

    def embed(self, ids: np.ndarray) -> np.ndarray:
        return self._embeddings[ids] * self._scales[ids, None] + self.positions[: len(ids)]

    def files(self) -> dict[str, bytes]:
        return {name: (self.folder / name).read_bytes() for name in _FILES}


def compiled_files(base: Checkpoint, adapter: Adapter) -> dict[str, bytes]:
    """Apply an adapter to its base model, and return the files of the result."""
    adapter.check_base(base)
    graph = build_graph(
        lambda key: adapter.tensor(base, key), base.config, adapter.depth, quantizes=True, has_head=True
    )
    table = base[WORD_EMBEDDINGS]
    blocks = [quantized_rows(table[k : k + _BLOCK_ROWS], 127) for k in range(0, len(table), _BLOCK_ROWS)]
    del table
    embeddings, scales = map(np.concatenate, zip(*blocks, strict=True))
    files = {_GRAPH: graph, TOKENIZER: base.paths[TOKENIZER].read_bytes()}
    for name, array in {_EMBEDDINGS: embeddings, _SCALES: scales, _POSITIONS: base.positions()}.items():
        np.save(buffer := io.BytesIO(), array)
        files[name] = buffer.getvalue()
    return files


def cached_folder(adapter: Adapter) -> Path | None:
    """Return the adapter's compiled model, if the cache has it whole."""
    folder = _place(adapter)
    with suppress(OSError, ValueError):
        if srsly.read_json(folder / _CHECKSUMS) == {name: _checksum(folder / name) for name in _FILES}:
            return folder
    return None


def store(adapter: Adapter, files: Mapping[str, bytes]) -> Path | None:
    """Put a compiled model into the cache, and return its folder, or None if the cache is read-only."""
    if not is_writable((folder := _place(adapter)).parent):
        return None
    try:
        with atomic_folder(folder) as draft:
            for name in _FILES:
                (draft / name).write_bytes(files[name])
            srsly.write_json(draft / _CHECKSUMS, {name: zlib.crc32(files[name]) for name in _FILES})
    except OSError as error:
        if not cached_folder(adapter):  # Another process may have been quicker.
            raise BitextError(
                f"{folder}: the neural aligner cannot be stored there: {error.strerror}. "
                "Make room, or set SPACY_BITEXT_CACHE to another folder."
            ) from None
    return folder


def _place(adapter: Adapter) -> Path:
    return cache_folder() / f"neural-{_FORMAT}-{adapter.digest}"


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
