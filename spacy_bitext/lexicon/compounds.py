"""Finding the runs of several words that a dictionary lists as one headword."""

from collections.abc import Iterator, Sequence
from itertools import chain, compress
from operator import add

import numpy as np

from spacy_bitext.lang.base import Profile
from spacy_bitext.structures.batch import SentenceBatch, bounds_of, owners_of
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from .index import Index

# Set by hand.
_MAX_HEADWORD_CHARACTERS = 60
_MAX_INFLECTED_TERM_WORDS = 4


class CompoundFinder:
    """A finder of headwords of several words. It skips fillers, and the last word may be inflected."""

    def __init__(self, profile: Profile, indexes: Sequence[Index]) -> None:
        self._profile, self._indexes = profile, indexes
        self._separator = " " * profile.uses_spaces
        self._pieces = Memo(self._headword_pieces)

    def __call__(self, batch: SentenceBatch) -> tuple[np.ndarray, np.ndarray, list[str]]:
        """Return the first word, the last word and the text of each headword in a batch."""
        found = dict.fromkeys(self._compounds(batch) if batch.types and self._indexes else ())
        firsts, lasts, headwords = zip(*found, strict=True) if found else ((), (), ())
        return np.array(firsts, np.int64), np.array(lasts, np.int64), list(headwords)

    def _headword_pieces(self, word: Word) -> tuple[str, str]:
        """Return a word as it is written inside a longer headword, and at its end if that differs."""
        if self._profile.is_filler(word) or not (forms := self._profile.headword_forms(word))[0]:
            return "", ""
        is_inflected = word.is_content and word.inflection not in ("", "*") and len(forms) > 1
        return forms[0] + self._separator, forms[1] if is_inflected else ""

    def _compounds(self, batch: SentenceBatch) -> Iterator[tuple[int, int, str]]:
        inner, finals = zip(*map(self._pieces.__getitem__, batch.types), strict=True)
        # The batch is written out as one text. From here on, only the words in it are counted.
        sizes = np.array(list(map(len, inner)))[batch.numbers]
        words = np.flatnonzero(sizes)
        types, owners, offsets = batch.numbers[words], batch.owners[words], bounds_of(sizes[words])
        text = "".join(map(inner.__getitem__, types.tolist()))

        def texts(starts: np.ndarray, ends: np.ndarray) -> list[str]:
            return [text[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]

        openers = np.flatnonzero(owners[:-1] == owners[1:])
        sentence_ends = offsets[owners.searchsorted(owners[openers], "right")]
        rests = texts(
            offsets[openers], np.minimum(offsets[openers] + _MAX_HEADWORD_CHARACTERS, sentence_ends)
        )
        ending_at = np.full(len(text) + 2, -1)
        ending_at[offsets[1:] - len(self._separator)] = np.arange(len(words))
        for index in self._indexes:
            prefixes = list(map(index.prefixes, rests))
            headwords = list(chain.from_iterable(prefixes))
            firsts = openers[owners_of(bounds_of(list(map(len, prefixes))))]
            lasts = ending_at[offsets[firsts] + np.fromiter(map(len, headwords), np.int64, len(headwords))]
            is_longer = lasts > firsts
            edges = words[firsts[is_longer]].tolist(), words[lasts[is_longer]].tolist()
            yield from zip(*edges, compress(headwords, is_longer.tolist()), strict=True)

        inflected = np.flatnonzero(np.array(list(map(bool, finals)))[types])
        firsts = (inflected[:, None] - np.arange(1, _MAX_INFLECTED_TERM_WORDS)).ravel()
        lasts = inflected.repeat(_MAX_INFLECTED_TERM_WORDS - 1)
        is_inside = (firsts >= 0) & (owners[np.maximum(firsts, 0)] == owners[lasts])
        firsts, lasts = firsts[is_inside], lasts[is_inside]
        endings = map(finals.__getitem__, types[lasts].tolist())
        headwords = list(map(add, texts(offsets[firsts], offsets[lasts]), endings))
        for index in self._indexes:
            candidates = zip(words[firsts].tolist(), words[lasts].tolist(), headwords, strict=True)
            yield from compress(candidates, map(index.has, headwords))
