"""One side of a corpus as one long run of words."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple
from zlib import crc32

import numpy as np

from spacy_bitext.inline.codes import CLOSE, LITERAL, OPEN, PLACEHOLDER, SegmentSide
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lang.terms import SPLIT_COSTS, Form, headword_of
from spacy_bitext.structures.sentence import Sentence

from .index import InvertedIndex

Span = tuple[int, int]  # The start and end of some words, counted through the whole column.
END = Form("", "", "", "\n")  # It stands around every text, so that no n-gram runs from one into the next.

_LITERAL, _AFTER_PLACEHOLDER, _TAG_SHIFT = 1, 2, 2
_MAX_TAGGED_WORDS = 20  # Set by hand. A longer stretch in tags is no term.


class ColumnPart(NamedTuple):
    """One side of a batch of pairs, with its own numbering of forms."""

    texts: list[str]
    forms: list[Form]
    # For each word, and the END after each text: its form's number, start, end and flags of codes.
    rows: np.ndarray


def column_part(lang: str, sentences: Sequence[Sentence], sides: Sequence[SegmentSide]) -> ColumnPart:
    """Return a batch of sentences as arrays, which are cheap to send between processes."""
    terminology = get_profile(lang).terminology
    forms = list(chain.from_iterable([*terminology.forms(sentence), END] for sentence in sentences))
    numbers = {form: number for number, form in enumerate(dict.fromkeys(forms))}
    rows = [
        list(map(numbers.__getitem__, forms)),
        list(chain.from_iterable([*sentence.intervals.starts, 0] for sentence in sentences)),
        list(chain.from_iterable([*sentence.intervals.ends, 0] for sentence in sentences)),
        list(chain.from_iterable(map(_code_flags, sentences, sides))),
    ]
    return ColumnPart([sentence.text for sentence in sentences], list(numbers), np.array(rows, np.int32))


def _code_flags(sentence: Sentence, side: SegmentSide) -> list[int]:
    flags = [0] * (len(sentence.words) + 1)
    opened: list[tuple[int, str]] = []
    for code in side.codes:
        first = bisect_right(sentence.intervals.ends, code.start)
        if code.kind == LITERAL:
            for i in range(first, bisect_left(sentence.intervals.starts, code.end)):
                flags[i] |= _LITERAL
        elif code.kind == PLACEHOLDER:
            flags[first] |= _AFTER_PLACEHOLDER
        elif code.kind == OPEN:
            opened.append((first, code.form))
        elif code.kind == CLOSE and opened:
            start, form = opened.pop()
            if first - start <= _MAX_TAGGED_WORDS and not any(f >> _TAG_SHIFT for f in flags[start:first]):
                tag = crc32(form.encode(errors="replace")) >> 4 | 1
                flags[start:first] = [flag | tag << _TAG_SHIFT for flag in flags[start:first]]
    return flags


class ColumnBuilder:
    """Joins parts into a column, with one numbering of forms."""

    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._texts: list[str] = []
        self._numbers = {END: 0}
        self._rows = [np.zeros((4, 1), np.int32)]

    def add(self, part: ColumnPart) -> None:
        numbers = [self._numbers.setdefault(form, len(self._numbers)) for form in part.forms]
        self._texts += part.texts
        self._rows.append(np.vstack([np.array(numbers, np.int32)[part.rows[0]], part.rows[1:]]))

    def column(self) -> "Column":
        return Column(self._lang, self._texts, list(self._numbers), np.hstack(self._rows))


class Column:
    """One side of a corpus, as arrays with an entry for each word.

    Attributes:
        ids: Each word's index in `forms`.
        starts, ends: Each word's characters in its own text.
        roles: Each word's role, as a letter of `lang.terms`.
        pair_ids: The number of each word's pair.
        bounds: The first word of each text.
        literal_counts: For each word, how many words before it are parts of literals.
    """

    def __init__(self, lang: str, texts: list[str], forms: list[Form], rows: np.ndarray) -> None:
        self.profile = get_profile(lang)
        self.texts, self.forms = texts, forms
        self.ids, self.starts, self.ends, self._flags = rows
        is_literal = self._flags & _LITERAL
        self.literal_counts = np.concatenate([[0], np.cumsum(is_literal)]).astype(np.int32)
        self.role_codes = np.array([ord(form.role) for form in forms], np.uint8)[self.ids]
        self.roles = self.role_codes.tobytes().decode()
        self.bounds = np.flatnonzero(self.ids == 0) + 1
        self.pair_ids = (np.cumsum(self.ids == 0) - 1).astype(np.int32)

    def with_forms(self, forms: list[Form], ids: np.ndarray) -> "Column":
        """Return the same words with other forms."""
        return Column(
            self.profile.lang, self.texts, forms, np.array([ids, self.starts, self.ends, self._flags])
        )

    @cached_property
    def follows_placeholder(self) -> np.ndarray:
        """For each word and each END, whether a placeholder stood right before it."""
        return (self._flags & _AFTER_PLACEHOLDER) > 0

    @cached_property
    def tags(self) -> np.ndarray:
        """For each word, a checksum of the innermost pair of tags around it, or 0."""
        return self._flags >> _TAG_SHIFT

    @cached_property
    def keys(self) -> InvertedIndex:
        """The index that finds words in any inflection."""
        return InvertedIndex([form.key for form in self.forms], self.ids, self.pair_ids)

    @cached_property
    def surfaces(self) -> InvertedIndex:
        """The index that finds words as they are written, in any letter case."""
        return InvertedIndex([fold(form.text) for form in self.forms], self.ids, self.pair_ids)

    @cached_property
    def bonds(self) -> np.ndarray:
        """For each word, how firmly it is joined to the one before."""
        table = np.zeros((128, 128), np.float32)
        for roles, bond in SPLIT_COSTS.items():
            table[tuple(roles.encode())] = bond
        return table[np.roll(self.role_codes, 1), self.role_codes]

    @cached_property
    def is_tagged(self) -> bool:
        """Whether the words have parts of speech."""
        return self.profile.has_lemmas or "V" in self.roles

    def pair_of(self, span: Span) -> int:
        """Return the number of the pair that holds some words."""
        start, _ = span
        return self.pair_ids.item(start)

    def span_of(self, pair: int) -> Span:
        """Return all the words of one pair's text."""
        return self.bounds.item(pair), self.bounds.item(pair + 1) - 1

    def forms_at(self, span: Span) -> list[Form]:
        """Return the forms of some words."""
        start, end = span
        return [self.forms[number] for number in self.ids[start:end].tolist()]

    def roles_at(self, span: Span) -> str:
        """Return the roles of some words."""
        return self.roles[slice(*span)]

    def count_literal(self, span: Span) -> int:
        """Return how many of some words are parts of literals, such as URLs and identifiers."""
        start, end = span
        return self.literal_counts.item(end) - self.literal_counts.item(start)

    def pairs_with(self, span: Span) -> np.ndarray:
        """Return the pairs that hold the same words, in any inflection."""
        return self.keys.pairs[self.keys.ngram(*span)]

    def offsets(self, span: Span) -> tuple[int, int]:
        """Return the characters of some words in their own text."""
        start, end = span
        return self.starts.item(start), self.ends.item(end - 1)

    def text_at(self, span: Span) -> str:
        """Return some words as they are written."""
        return self.texts[self.pair_of(span)][slice(*self.offsets(span))]

    def joined(self, span: Span, texts: Sequence[str]) -> str:
        """Join a text for each of some words, with spaces where the words have them."""
        if len(texts) == 1:
            return texts[0]
        start, end = span
        gaps = (self.starts[start + 1 : end] > self.ends[start : end - 1]).tolist()
        return "".join([text + " " * gap for text, gap in zip(texts, [*gaps, False], strict=True)])

    def spelling(self, span: Span) -> str:
        """Return what some words share with their other inflections, letter cases and hyphenations."""
        return "".join([form.key for form in self.forms_at(span) if form.key != "-"])

    def headword_at(self, span: Span) -> str:
        """Return some words as a dictionary might have them."""
        start, end = span
        if end - start == 1:
            return self.forms[self.ids.item(start)].lemma
        return headword_of(self.forms_at(span), self.profile.uses_spaces)
