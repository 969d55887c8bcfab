"""Sentence pairs in and out: one module a file format. Internal; docs/formats.md is the promise."""

from .output import atomic_file, atomic_folder, check_output
from .reading import Corpus, read_corpus, read_glossary
from .records import Pair

__all__ = ["Corpus", "Pair", "atomic_file", "atomic_folder", "check_output", "read_corpus", "read_glossary"]
