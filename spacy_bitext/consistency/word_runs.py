"""The words of one side of a batch: how some of them read together, and what stands around them."""

import re
from functools import cached_property, lru_cache

import numpy as np

from spacy_bitext.concordance import Column, Span
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.terms import CONTENT, NOUN, Form, headword_of
from spacy_bitext.structures.sentence import Offsets

_MAX_CONTEXT_WORDS, _MAX_NEIGHBOUR_DISTANCE = 8, 3  # Set by hand.
_MAX_WORDINGS = 30_000

_NOUN_PHRASE = re.compile(f"A*{NOUN}(?:o{NOUN})?|W+")
_NO_PLAIN_WORD = re.compile("[(（]|[a-z][&_][a-z]")  # A reading in brackets, or a keyboard shortcut's mark.
_ENDS = frozenset([*".!?。！？", ""])


class Wording:
    """Some words in a row. All their recent occurrences share one of these."""

    def __init__(self, lang: str, forms: tuple[Form, ...], gaps: tuple[bool, ...]) -> None:
        """`gaps` tells for each word but the last whether a space follows it."""
        self._profile, self._forms, self._gaps = get_profile(lang), forms, gaps
        self._terminology = self._profile.terminology
        self.roles = "".join([form.role for form in forms])
        self.key = "".join([form.key for form in forms if form.key != "-"])
        """What the words share with their other inflections, letter cases and hyphenations."""
        self.has_letter = any(map(str.isalpha, self.key))

    def _joined(self, texts: list[str]) -> str:
        if not any(self._gaps):
            return "".join(texts)
        return "".join([text + " " * gap for text, gap in zip(texts, [*self._gaps, False], strict=True)])

    @cached_property
    def headword(self) -> str:
        """The words as a dictionary might have them."""
        return headword_of(self._forms, self._profile.uses_spaces)

    @cached_property
    def name(self) -> str:
        """The words as they are written, but a noun at their end in the singular."""
        return self._joined(self._singular_texts())

    @cached_property
    def dictionary_form(self) -> str:
        """The same, with no capital that a common noun owes to its place."""
        texts = self._singular_texts()
        if self._terminology.is_common_noun(self._forms):
            texts = [text.lower() if text.istitle() else text for text in texts]
        return self._joined(texts)

    @cached_property
    def identity(self) -> str:
        """The words in lower case, with no inflection at all."""
        return self._joined(list(map(self._terminology.singular, self._forms))).lower()

    @cached_property
    def content_keys(self) -> tuple[str, ...]:
        return tuple(form.key for form in self._forms if form.role in CONTENT)

    @cached_property
    def is_nominal(self) -> bool:
        written = self._joined([form.text for form in self._forms])
        return bool(_NOUN_PHRASE.fullmatch(self.roles)) and not _NO_PLAIN_WORD.search(written)

    @cached_property
    def is_plural(self) -> bool:
        last = self._forms[-1]
        return last.role in "NW" and "o" not in self.roles and last.lemma != last.text

    def _singular_texts(self) -> list[str]:
        *texts, last = (form.text for form in self._forms)
        is_inflected = self.roles[-1] != "P" and "o" not in self.roles
        return [*texts, self._forms[-1].lemma if is_inflected else last]


_wording = lru_cache(_MAX_WORDINGS)(Wording)


class WordRun:
    """A column as plain lists, which are faster than arrays to read word by word."""

    def __init__(self, column: Column) -> None:
        self._lang = column.profile.lang
        self._starts, self._ends = column.starts.tolist(), column.ends.tolist()
        self._gaps = tuple((column.starts[1:] > column.ends[:-1]).tolist())
        self.words = tuple(map(column.forms.__getitem__, column.ids.tolist()))
        self.bonds, self._literal_counts = column.bonds.tolist(), column.literal_counts.tolist()
        traits = [(f.text in _ENDS, f.role in "NPsVADW" and f.text[0].isalpha()) for f in column.forms]
        is_end, is_content = np.array(traits)[column.ids].T
        sentences = np.cumsum(is_end)
        self.sentences = sentences.tolist()
        places, words = np.flatnonzero(is_content), np.arange(len(is_content))
        counts = np.cumsum(is_content) - is_content
        self._counts = counts.tolist()  # Of the content words before each word.
        self._lemmas = tuple([self.words[i].lemma for i in places.tolist()])
        self._bounds = np.searchsorted(sentences[places], np.arange(sentences[-1] + 2)).tolist()
        # The content word before each word, and the next from it on. The last place stands for none.
        lowered, places = np.array([*map(str.lower, self._lemmas), ""], object), np.append(places, 0)
        left, right = places[counts - 1], places[counts]
        has_left = (words - left <= _MAX_NEIGHBOUR_DISTANCE) & (sentences[left] == sentences)
        self._left = lowered[np.where(has_left, counts - 1, -1)].tolist()
        self._right = lowered[np.where(right - words < _MAX_NEIGHBOUR_DISTANCE, counts, -1)].tolist()
        self._right_sentences = sentences[right].tolist()

    def offsets(self, span: Span) -> Offsets:
        """Return the characters of some words in their own text."""
        return self._starts[span[0]], self._ends[span[1] - 1]

    def count_literal(self, span: Span) -> int:
        """Return how many of some words are parts of literals."""
        return self._literal_counts[span[1]] - self._literal_counts[span[0]]

    def wording(self, span: Span) -> Wording:
        """Return the forms of some words."""
        start, end = span
        return _wording(self._lang, self.words[start:end], self._gaps[start : end - 1])

    def context(self, span: Span) -> tuple[str, ...]:
        """Return the lemmas of the nearest content words."""
        start, end = span
        sentence, before, after = self.sentences[start], self._counts[start], self._counts[end]
        left = self._lemmas[max(self._bounds[sentence], before - _MAX_CONTEXT_WORDS) : before]
        return left + self._lemmas[after : min(self._bounds[sentence + 1], after + _MAX_CONTEXT_WORDS)]

    def neighbours(self, span: Span) -> tuple[str, str]:
        """Return the lemmas of the content words before and after, in lower case, if they are near."""
        start, end = span
        return self._left[start], self._right[end] if self.sentences[start] == self._right_sentences[
            end
        ] else ""
