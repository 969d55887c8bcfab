"""A memory-mapped table from headwords to entries, compiled once into the user's cache."""

import gc
import hashlib
import mmap
import struct
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import marisa_trie
import numpy as np

from spacy_bitext.lang.registry import plugin_name
from spacy_bitext.util.cache import cache_folder

# Raise this whenever entries or the keys of words change: the cache is then compiled afresh.
FORMAT_VERSION = 1
_HEADER = struct.Struct("<8sQQQQ")
_MAGIC = b"BITEXTIX"


class Index:
    """A table from headwords to entries, stored as a header, a trie, an offset for each, and the entries."""

    def __init__(self, data: bytes | mmap.mmap) -> None:
        magic, version, size, trie_size, count = _HEADER.unpack_from(data)
        if (magic, version, size) != (_MAGIC, FORMAT_VERSION, len(data)):
            raise ValueError("not a whole index of this version")
        self._data = data
        view = memoryview(data)[_HEADER.size :]
        self._trie = marisa_trie.Trie().map(view[:trie_size])
        self._offsets = view[trie_size : trie_size + 4 * (count + 1)].cast("I")
        self._base = _HEADER.size + trie_size + 4 * (count + 1)
        self.prefixes: Callable[[str], list[str]] = self._trie.prefixes
        self.has: Callable[[str], bool] = self._trie.__contains__

    def get(self, headword: str) -> bytes:
        """Return the entry of a headword, which is empty if there is none."""
        number = self._trie.get(headword)
        if number is None:
            return b""
        return self._data[self._base + self._offsets[number] : self._base + self._offsets[number + 1]]


def pack(entries: Mapping[str, bytes]) -> bytes:
    """Return the bytes of an `Index` that holds these entries."""
    trie = marisa_trie.Trie(entries, num_tries=1)
    values = [b""] * len(trie)
    for number, entry in zip(map(trie.key_id, entries), entries.values(), strict=True):
        values[number] = entry
    offsets = np.cumsum([0, *map(len, values)]).astype(np.uint32)
    packed_trie = trie.tobytes()
    body = b"".join([packed_trie, offsets.tobytes(), *values])
    return (
        _HEADER.pack(_MAGIC, FORMAT_VERSION, _HEADER.size + len(body), len(packed_trie), len(values)) + body
    )


def index_path(name: str) -> Path:
    """Return where the index of this name is cached."""
    # Entries hold the keys that the two profiles give, so a plug-in for either needs indexes of its own.
    if plugins := plugin_name("ja") + plugin_name("en"):
        name += f"-{hashlib.sha256(plugins.encode()).hexdigest()[:12]}"
    return cache_folder() / f"{name}.v{FORMAT_VERSION}.index"


def cached_index(name: str, title: str, compile_entries: Callable[[], Mapping[str, bytes]]) -> Index:
    """Return the cached index of this name, compiling it first if it is missing or cut short."""
    path = index_path(name)
    try:
        return _open(path)
    except (OSError, ValueError, struct.error):
        print(f"Indexing {title}. This happens once.", file=sys.stderr)
    with _without_collection():
        data = pack(compile_entries())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder, path.name)
            draft.write_bytes(data)
            draft.replace(path)
        return _open(path)
    except OSError as error:
        warnings.warn(
            f"Cannot keep the index of {title} in {path.parent} ({error.strerror}), so every run will "
            "compile it again. Set SPACY_BITEXT_CACHE to a folder that you can write to.",
            stacklevel=2,
        )
        return Index(data)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the garbage collector, whose passes over millions of new objects would find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _open(path: Path) -> Index:
    with path.open("rb") as file:
        return Index(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
