"""Caches: the folder for compiled indexes and kernels, and a memo for per-word results."""

import atexit
import os
import shutil
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import platformdirs

K = TypeVar("K")
V = TypeVar("V")

_BESIDE_SOURCE = Path(__file__).with_name("__pycache__")


def cache_folder() -> Path:
    """Return the folder of compiled files: SPACY_BITEXT_CACHE, or else the user's cache."""
    return Path(os.environ.get("SPACY_BITEXT_CACHE") or platformdirs.user_cache_dir("spacy-bitext"))


def place_kernel_cache(beside_source: Path = _BESIDE_SOURCE) -> None:
    """Give Numba a folder for compiled kernels if the installation is read-only.

    Numba looks for one as soon as a kernel's module is imported, and fails if it finds none.
    """
    if os.environ.get("NUMBA_CACHE_DIR") or is_writable(beside_source):
        return
    if not is_writable(folder := cache_folder() / "kernels"):
        warnings.warn(
            f"Cannot keep compiled code in {folder}, so every run will compile it again. "
            "Set SPACY_BITEXT_CACHE to a folder that you can write to.",
            stacklevel=2,
        )
        folder = Path(tempfile.mkdtemp(prefix="spacy-bitext-"))
        atexit.register(remove_own_folder, folder, os.getpid())
    os.environ["NUMBA_CACHE_DIR"] = os.path.abspath(folder)
    if config := sys.modules.get("numba.core.config"):
        config.reload_config()


def remove_own_folder(folder: Path, owner: int) -> None:
    """Remove a folder if this is the process `owner`. A forked worker must leave it to its parent."""
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


def is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


class Memo(dict[K, V]):
    """`memo[key]` is `compute(key)`. It starts afresh when full, so a stream runs in bounded memory."""

    def __init__(self, compute: Callable[[K], V], limit: int = 100_000) -> None:
        self._compute = compute
        self._limit = limit

    def __missing__(self, key: K) -> V:
        if len(self) >= self._limit:
            self.clear()
        value = self[key] = self._compute(key)
        return value
