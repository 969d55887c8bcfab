"""Made-up languages, to train a scorer that knows no language on Japanese-English links alone.

Each is Japanese in Latin letters, with no dictionary, so that names and loanwords pass for cognates. They
differ as real languages do: in word order, in whether particles are words or endings, and in how literally
they follow the English.
"""

import random
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from teachers import Labelled

from spacy_bitext.lang.kana import is_kana, romanize
from spacy_bitext.lang.spelling import fold
from spacy_bitext.ml.encoder.affinities import Affinities
from spacy_bitext.structures.sentence import Intervals, Sentence, Word
from spacy_bitext.util.cache import Memo

LINKED = 0.3
WORDS = Memo(lambda fields: Word(*fields), 10**7)


@dataclass
class Grammar:
    reordering: float
    """The share of the phrases that move to where their English is."""
    has_endings: bool
    pruning: float
    """The share of the words with no link that are left out, on both sides."""
    is_second: bool
    """Whether English is the source."""

    @classmethod
    def random(cls) -> "Grammar":
        return cls(
            random.choice([1, 1, 1, 0.9, 0.7, 0.4, 0]),
            random.random() < 0.35,
            random.choice([0.2, 0.6, 0.8, 0.9]),
            random.random() < 0.5,
        )

    @property
    def langs(self) -> tuple[str, str]:
        return ("en", "xx") if self.is_second else ("xx", "en")

    def __call__(self, example: Labelled) -> Labelled:
        """Put a Japanese-English pair into this language."""
        (japanese, english), found, labels = example
        groups, kept = self._groups(japanese, labels), self._kept(labels.max(axis=0))
        made_up = sentence("xx", [made_up_word([japanese.words[i] for i in group]) for group in groups])
        pair = made_up, sentence("en", [english.words[j] for j in kept])
        linked = np.array([found.linked[group].sum(axis=0)[kept] for group in groups])
        alone = np.array([np.exp(np.log(found.source_alone[group]).mean()) for group in groups])
        labels = np.array([labels[group].max(axis=0)[kept] for group in groups])
        if self.is_second:
            return Labelled(pair[::-1], Affinities(linked.T, found.target_alone[kept], alone), labels.T)
        return Labelled(pair, Affinities(linked, alone, found.target_alone[kept]), labels)

    def _kept(self, strengths: np.ndarray) -> list[int]:
        kept = [
            i for i, strength in enumerate(strengths) if strength > LINKED or random.random() > self.pruning
        ]
        return kept or [0]

    def _groups(self, japanese: Sentence, labels: np.ndarray) -> list[list[int]]:
        """Return the Japanese words of each new word, in the new order."""
        strengths, partners = labels.max(axis=1), labels.argmax(axis=1)
        kept, placed, anchor = set(self._kept(strengths)), [], 0.0
        for phrase in japanese.phrases:
            groups = []
            for i in (i for i in range(phrase.start, phrase.end) if i in kept):
                word = japanese.words[i]
                is_ending = (
                    not word.is_content and word.pos != "PUNCT" and (self.has_endings or word.pos == "AUX")
                )
                if is_ending and groups and japanese.words[groups[-1][0]].is_content:
                    groups[-1].append(i)
                else:
                    groups.append([i])
            places = [partners[group[0]] if strengths[group[0]] > LINKED else None for group in groups]
            moves, known = random.random() < self.reordering, [place for place in places if place is not None]
            if moves and known:
                anchor = min(known) - 0.5
            for group, place in zip(groups, places, strict=True):
                # A word with no link stays by the word before it, or opens its phrase as an article would.
                if moves and place is not None:
                    anchor = place + (random.gauss(0, 1.5) if random.random() < 0.15 else 0)
                is_article = moves and known and place is None and not japanese.words[group[0]].is_content
                placed.append((min(known) - 0.5 if is_article else anchor, group))
        return [group for _, group in sorted(placed)]


def made_up_word(words: list[Word]) -> Word:
    first = words[0]
    if first.pos in ("PUNCT", "NUM"):
        text = first.key.translate(str.maketrans("、。「」", ',.""'))
    else:
        text = "".join(romanize(word.reading) if is_kana(word.reading) else fold(word.text) for word in words)
    return plain_word(text or first.text, first.is_content)


def plain_word(text: str, is_content: bool) -> Word:
    """Return a word as the profile of any language makes it."""
    pos = "NUM" if text[0].isdigit() else "X" if is_content else "PART" if text[0].isalpha() else "PUNCT"
    return WORDS[text, fold(text), pos, is_content]


def sentence(lang: str, words: list[Word]) -> Sentence:
    starts = list(accumulate((len(word.text) + 1 for word in words[:-1]), initial=0))
    ends = [start + len(word.text) for start, word in zip(starts, words, strict=True)]
    return Sentence(lang, " ".join(word.text for word in words), words, Intervals(starts, ends))
