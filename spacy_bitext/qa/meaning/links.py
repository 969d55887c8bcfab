"""A pair's word links and dictionary matches, as each side sees them."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.lexicon.entry_format import count_glosses
from spacy_bitext.lexicon.lookup import MAX_CHARACTERS
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.sentence import Sentence, Word
from spacy_bitext.util.cache import Memo

_MAX_GLOSSES = 8  # A headword with so many is well known. Set by hand.

Cells = list[tuple[int, int, float]]
"""Rows of a word of this side, a word of the other, and a score from 0 to 1."""


class LinkedSide:
    """One side of a pair.

    The aligner takes the sides for translations, so it links even unrelated words by their places. A
    dictionary does not, which makes its matches evidence of their own.

    Attributes:
        partners: For each word, the word that it is best linked to, or -1.
        scores: The probability of that link.
    """

    def __init__(self, sentence: Sentence, links: Cells, matches: Cells) -> None:
        self.sentence, self.links, self.matches = sentence, links, matches
        self.partners, self.scores = [-1] * len(sentence.words), [0.0] * len(sentence.words)
        for i, j, score in links:
            if score > self.scores[i]:
                self.partners[i], self.scores[i] = j, score


def linked_sides(pair: AlignedSentences, matched: np.ndarray) -> tuple[LinkedSide, LinkedSide]:
    """Return the source and the target. `matched` has the dictionaries' matches as rows like the links'."""
    links, matches = (
        [(int(i), int(j), score) for i, j, score in t.tolist()] for t in (pair.links.table, matched)
    )
    return LinkedSide(pair.source, links, matches), LinkedSide(pair.target, flipped(links), flipped(matches))


def flipped(cells: Cells) -> Cells:
    """Return cells as the other side sees them."""
    return [(j, i, score) for i, j, score in cells]


def familiarity(lexicon: Lexicon, lang: str) -> Callable[[Word], float]:
    """Return a function that tells how well the dictionaries know a word, from 0 to 1.

    That a word has no match says much if they know many of its translations, and nothing if they know none.
    """
    return _familiarities(lexicon)[lang == lexicon.head_lang].__getitem__


@lru_cache(maxsize=2)
def _familiarities(lexicon: Lexicon) -> tuple[Memo[Word, float], Memo[Word, float]]:
    profile = get_profile(lexicon.head_lang)

    def of_gloss(word: Word) -> float:
        return min(len(lexicon.typical_characters(word.key)) / (8 * MAX_CHARACTERS), 1)

    def of_headword(word: Word) -> float:
        entries = (index.get(form) for index in lexicon.indexes for form in profile.headword_forms(word))
        return min(max(map(count_glosses, entries), default=0) / _MAX_GLOSSES, 1)

    return Memo(of_gloss), Memo(of_headword)
