"""What the corpus and a list of everyday words tell of each word of one side, for any number of spans."""

from functools import cache, cached_property

import numpy as np

from spacy_bitext.concordance import Column
from spacy_bitext.lang.frequency import LOWEST_ZIPF, zipf_table
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lang.terms import CONTENT
from spacy_bitext.util.kernels import plain_kernel

from .words import BestLinks, inner_places, of_words

_BASE, _MODULUS = 1_000_003, 2**64
_MAX_SCANNED = 200  # Set by hand. The count of a common n-gram is estimated from this many places.
_UNKNOWN_ZIPF = 4.0  # For a language with no list: that of an ordinary noun.


class WordStatistics:
    """Arrays with an entry for each word of a column. `spans` have a start and an end in each row."""

    def __init__(self, column: Column, links: BestLinks, other: Column) -> None:
        self.column, self._other = column, other
        self.partners, self.linked = links

    def usual(self, values: np.ndarray) -> np.ndarray:
        """Return for each word the mean of some values over all the words with its key."""
        keys = self.column.keys.ids
        return (np.bincount(keys, values) / np.maximum(np.bincount(keys), 1)).astype(np.float32)[keys]

    @cached_property
    def log_count(self) -> np.ndarray:
        keys = self.column.keys.ids
        return np.log1p(np.bincount(keys), dtype=np.float32)[keys]

    @cached_property
    def is_content(self) -> np.ndarray:
        return has_role(self.column.role_codes, CONTENT)

    @cached_property
    def is_capital(self) -> np.ndarray:
        return of_words(self.column, lambda form: form.text[:1].isupper())

    @cached_property
    def is_inflected(self) -> np.ndarray:
        return of_words(self.column, lambda form: form.text != form.lemma)

    @cached_property
    def is_loanword(self) -> np.ndarray:
        return of_words(self.column, self.column.profile.terminology.is_loanword)

    @cached_property
    def is_lone_letter(self) -> np.ndarray:
        is_letter = of_words(
            self.column, lambda f: len(f.text) == 1 and f.text.isascii() and f.text.isalpha()
        )
        return is_letter & ~self.is_piece

    @cached_property
    def is_piece(self) -> np.ndarray:
        """Whether each word is part of a whole or hyphenated word, or a noun with digits or marks in it."""
        is_mixed = of_words(self.column, lambda form: form.role in "NPx" and not form.text.isalpha())
        return is_mixed | (np.bincount(self.word_numbers)[self.word_numbers] > 1)

    @cached_property
    def word_numbers(self) -> np.ndarray:
        """A running number that the pieces of a whole or hyphenated word share."""
        is_joint = has_role(self.column.role_codes, "-")
        return np.cumsum(~(is_joint | np.roll(is_joint, 1) | inner_places(self.column)), dtype=np.int32)

    @cached_property
    def usually_linked(self) -> np.ndarray:
        return self.usual(self.linked)

    @cached_property
    def usually_ends(self) -> np.ndarray:
        """How often each word ends a compound, as "Temple" and 済 do."""
        bonds = self.column.bonds
        return self.usual((bonds > 0) & (np.roll(bonds, -1) == 0))

    @cached_property
    def usually_verb(self) -> np.ndarray:
        """How often each word is a verb, or is translated by one."""
        own, other = (
            has_role(c.role_codes, "V") | has_role(np.roll(c.role_codes, -1), "L")
            for c in (self.column, self._other)
        )
        return self.usual(own | other[self.partners])

    @cached_property
    def usually_modifies(self) -> np.ndarray:
        """How often each word stands before another in a compound, or is an adjective."""
        return self.usual((np.roll(self.column.bonds, -1) > 0) | has_role(self.column.role_codes, "AR"))

    @cached_property
    def compounds_begun(self) -> np.ndarray:
        """The log of how many different nouns follow each word."""
        return self._neighbour_counts(-1)

    @cached_property
    def compounds_ended(self) -> np.ndarray:
        """The log of how many different nouns stand before each word."""
        return self._neighbour_counts(1)

    def _neighbour_counts(self, shift: int) -> np.ndarray:
        keys, size = self.column.keys.ids, len(self.column.keys.names)
        is_beside_noun = np.roll(has_role(self.column.role_codes, "NP"), shift)
        pairs = np.unique((keys.astype(np.int64) * size + np.roll(keys, shift))[is_beside_noun])
        return np.log1p(np.bincount(pairs // size, minlength=size), dtype=np.float32)[keys]

    @cached_property
    def zipf(self) -> np.ndarray:
        """The Zipf frequency of each word in everyday text."""
        table = zipf_table(self.column.profile.lang)
        rarest = LOWEST_ZIPF if table else _UNKNOWN_ZIPF
        return of_words(
            self.column,
            lambda form: max(table.get(fold(form.text), rarest), table.get(fold(form.lemma), rarest)),
            np.float32,
        )

    def spellings(self, spans: np.ndarray) -> np.ndarray:
        """Return a hash of each span's `Column.spelling`, less any light verb and auxiliaries at its end."""
        result = np.zeros(len(spans), np.uint64)
        _hash_spans(spans, self.column.keys.ids, self._is_ending, *self._key_hashes, result)
        return result

    def counts(self, spans: np.ndarray) -> np.ndarray:
        """Return about how often the words of each span occur in the column."""
        keys, result = self.column.keys, np.empty(len(spans))
        _count_spans(np.ascontiguousarray(spans), keys.ids, *keys.postings, result)
        return result

    @cached_property
    def _is_ending(self) -> np.ndarray:
        return has_role(self.column.role_codes, "Lu") & self.column.profile.is_head_final

    @cached_property
    def _key_hashes(self) -> tuple[np.ndarray, np.ndarray]:
        keys = [key if key not in ("-", "・") else "" for key in self.column.keys.names]
        powers = [pow(_BASE, len(key), _MODULUS) for key in keys]
        return np.array(list(map(_hash, keys)), np.uint64), np.array(powers, np.uint64)


def words_of(spans: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the words of all the spans in a row, and where each span's begin."""
    sizes = spans[:, 1] - spans[:, 0]
    offsets = np.cumsum(sizes) - sizes
    return np.repeat(spans[:, 0] - offsets, sizes) + np.arange(sizes.sum()), offsets


def has_role(codes: np.ndarray, roles: str) -> np.ndarray:
    """Tell for each of a column's `role_codes` whether it is one of these roles."""
    return _role_table(roles).take(codes)


@cache
def _role_table(roles: str) -> np.ndarray:
    return np.isin(np.arange(128), list(roles.encode()))


def _hash(text: str) -> int:
    value = 0
    for character in text:
        value = (value * _BASE + ord(character)) % _MODULUS
    return value


@plain_kernel
def _hash_spans(
    spans: np.ndarray,
    ids: np.ndarray,
    is_ending: np.ndarray,
    hashes: np.ndarray,
    powers: np.ndarray,
    result: np.ndarray,
) -> None:
    for k in range(len(spans)):
        start, end = spans[k, 0], spans[k, 1]
        while end - start > 1 and is_ending[end - 1]:
            end -= 1
        for i in range(start, end):
            result[k] = result[k] * powers[ids[i]] + hashes[ids[i]]


@plain_kernel
def _count_spans(
    spans: np.ndarray, ids: np.ndarray, positions: np.ndarray, bounds: np.ndarray, result: np.ndarray
) -> None:
    for k in range(len(spans)):
        start, size = int(spans[k, 0]), int(spans[k, 1] - spans[k, 0])
        rarest, total = 0, len(ids) + 1
        for i in range(size):
            count = bounds[ids[start + i] + 1] - bounds[ids[start + i]]
            if count < total:
                rarest, total = i, count
        first, scanned, found = bounds[ids[start + rarest]], min(total, _MAX_SCANNED if size > 1 else 1), 0
        for n in range(scanned):
            other, i = positions[first + n * total // scanned] - rarest, 0
            while i < size and 0 <= other + i < len(ids) and ids[other + i] == ids[start + i]:
                i += 1
            found += i == size
        result[k] = max(1, found * total / scanned)
