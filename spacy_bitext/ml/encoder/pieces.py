"""A sentence pair as the one sequence of word pieces that a `PairEncoder` reads."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.cache import Memo

if TYPE_CHECKING:
    from tokenizers import Tokenizer

_MAX_WORD_PIECES, _MAX_WORD_CHARACTERS, _MAX_WINDOW_PIECES = 16, 100, 400  # Set by hand.
_WORD_START = "▁"
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff]")
"""Thai, Lao, Burmese, Khmer, kana and Chinese characters."""


class Pieces(NamedTuple):
    """The word pieces of a sentence. Each word has at least one."""

    ids: np.ndarray
    sizes: np.ndarray
    """How many pieces each word has."""


class Window(NamedTuple):
    """One input of the model, with the pieces of each sentence that it holds."""

    ids: np.ndarray
    sides: np.ndarray
    """0 for each place up to the end of the first sentence, and 1 after it."""
    source: slice
    target: slice

    def split(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return views of the two sentences' rows, given a row for each place."""
        end = 1 + self.source.stop - self.source.start
        return rows[1:end], rows[end + 1 : len(self.ids) - 1]


class PieceCutter:
    """Cuts each word by itself. So no piece spans two words, and tokenised text reads like running text."""

    def __init__(self, tokenizer: "Tokenizer", positions: int) -> None:
        self._tokenizer, self._words = tokenizer, Memo(self._word_pieces)
        marks = tokenizer.encode("").ids
        self._start, self._end = marks[:1], marks[-1:]
        self._room = min(positions, _MAX_WINDOW_PIECES) - 3

    def _word_pieces(self, word: str) -> list[int]:
        tokenizer, word = self._tokenizer, word[:_MAX_WORD_CHARACTERS]
        if word[0].isalnum() and not _UNSPACED.match(word):
            ids = tokenizer.encode(word, add_special_tokens=False).ids
        else:  # Such a word follows no space in running text, so it gets no mark of one.
            text = tokenizer.normalizer.normalize_str(word) if tokenizer.normalizer else word
            ids = [token.id for token in tokenizer.model.tokenize(text)]
        lone_mark = tokenizer.token_to_id(_WORD_START)
        return [piece for piece in ids if piece != lone_mark][:_MAX_WORD_PIECES] or self._end

    def __call__(self, sentence: Sentence) -> Pieces:
        words = [self._words[word.text] for word in sentence.words]
        return Pieces(np.array([piece for word in words for piece in word]), np.array(list(map(len, words))))

    def windows(self, source: Pieces, target: Pieces) -> Iterator[Window]:
        """Yield the whole pair if it fits, and else like shares of both sides, which overlap by half."""
        m, n = len(source.ids), len(target.ids)
        halves = 2 if m + n <= self._room else -(-2 * (m + n) // (self._room - 4))
        for k in range(halves - 1):
            left, right = (slice(size * k // halves, -(-size * (k + 2) // halves)) for size in (m, n))
            ids = np.concatenate([self._start, source.ids[left], self._end, target.ids[right], self._end])
            yield Window(ids, (np.arange(len(ids)) > left.stop - left.start + 1).astype(int), left, right)
