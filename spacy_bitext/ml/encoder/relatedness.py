"""An encoder as the consistency check's measure of how related two terms are."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spacy_bitext.lang.frequency import zipf_table
from spacy_bitext.util.cache import Memo

from .affinities import unit_rows
from .frozen import Encoder

_BACKGROUND_RANKS = slice(300, 500)  # The mean of these words is what any two have in common. Set by hand.


class EncoderRelatedness:
    """Relates two terms by the cosine of their vectors, less what all words of the language share."""

    def __init__(self, encoder: Encoder) -> None:
        self.encoder = encoder
        self._vectors: Memo[str, np.ndarray] = Memo(self._vector, 50_000)
        self._means: Memo[str, np.ndarray | float] = Memo(self._mean)

    def __reduce__(self) -> tuple[Any, ...]:
        return EncoderRelatedness, (self.encoder,)

    def __call__(self, lang: str, left: Sequence[str], right: Sequence[str]) -> np.ndarray:
        return np.clip(self._centred(lang, left) @ self._centred(lang, right).T, 0, 1)

    def _centred(self, lang: str, terms: Sequence[str]) -> np.ndarray:
        return unit_rows(np.array([self._vectors[term] for term in terms]) - self._means[lang])

    def _vector(self, term: str) -> np.ndarray:
        [(pieces, _)] = self.encoder.pieces([term], self.encoder.model.depth)
        return unit_rows(pieces.sum(axis=0, keepdims=True))[0]

    def _mean(self, lang: str) -> np.ndarray | float:
        table = zipf_table(lang)
        words = sorted(table, key=table.__getitem__, reverse=True)[_BACKGROUND_RANKS]
        return np.mean(list(map(self._vector, words)), axis=0) if words else 0.0
