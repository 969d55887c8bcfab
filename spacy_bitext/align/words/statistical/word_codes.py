"""Sentences as the arrays that the statistical model reads."""

from functools import partial
from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string  # type: ignore[attr-defined]

from spacy_bitext.lang import get_profile
from spacy_bitext.lexicon.lookup import Matches
from spacy_bitext.structures.batch import PairBatch
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from .kernels import Shard

# A word's code is a hash of its key, with its side and class in the lowest bits. So processes agree
# on codes without sharing a vocabulary.
_CLASS_MASK, _SIDE_BIT, _HASH_MASK = 3, 4, (1 << 63) - 8


class EncodedShard(NamedTuple):
    """A shard whose words are numbered by their place in its own sorted `codes`."""

    codes: np.ndarray
    shard: Shard


def sides_of(codes: np.ndarray) -> np.ndarray:
    """Return 0 for each code of a source word, and 1 for each of a target word."""
    return (codes & _SIDE_BIT).astype(bool).astype(np.intp)


class WordCoder:
    """Turns the words of one language pair into codes."""

    def __init__(self, langs: tuple[str, str]) -> None:
        self._stems = [get_profile(lang).statistical_key for lang in langs]
        self._codes = [Memo(partial(self._code, side)) for side in (0, 1)]

    def _code(self, side: int, word: Word) -> int:
        word_class = 0 if word.is_content else 2 if word.pos == "PUNCT" else 1
        return hash_string(self._stems[side](word)) & _HASH_MASK | side * _SIDE_BIT | word_class

    def encode(self, pairs: PairBatch, priors: Matches) -> EncodedShard:
        """Return some pairs as a shard. `priors` are their `matched_cells`."""
        source, target = pairs.sides
        coded = np.array(
            [*map(self._codes[0].__getitem__, source.types), *map(self._codes[1].__getitem__, target.types)],
            np.int64,
        )
        codes, numbers = np.unique(coded & ~_CLASS_MASK, return_inverse=True)
        types = pairs.interleaved(source.numbers, len(source.types) + target.numbers)
        classes = (coded & _CLASS_MASK).astype(np.uint8)
        return EncodedShard(
            codes, Shard(numbers.astype(np.int32)[types], classes[types], pairs.bounds, *priors)
        )
