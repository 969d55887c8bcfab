"""Where the sentences of a text begin, by its punctuation."""

import re

from spacy_bitext.lang.phrases import CLOSERS, OPENERS
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.structures.tokens import tokens_at

_SPACED_STOPS, _OTHER_STOPS = ".!?", "。．！？｡؟۔।։።"
_STOPS = frozenset(_SPACED_STOPS + _OTHER_STOPS)
_INNER_STOP = re.compile(rf"[{_SPACED_STOPS}][^\w\s]{{0,4}}\s\W{{0,8}}\w|[{_OTHER_STOPS}]\W{{0,8}}\w")
_BRACKETS = OPENERS - set("¿¡$£¥€#<")
_MAX_ENCLOSED_WORDS = 30  # Set by hand.


def may_have_sentences(text: Sentence) -> bool:
    """Tell quickly whether a text goes on after a stop."""
    return bool(_INNER_STOP.search(text.text))


def sentence_bounds(text: Sentence) -> list[int]:
    """Return the word at which each sentence begins, and then the number of words.

    No sentence begins inside a token, or inside short brackets or quotes, or with a particle after them.
    """
    bounds, has_ended, is_quoted, enclosed = [0], False, False, _enclosed(text)
    for i, word in enumerate(text.words):
        if has_ended:
            ends_quote = is_quoted if word.text == '"' else word.text == "'" and text.touches_previous(i)
            if not (ends_quote or word.text in CLOSERS or word.text[0] in _STOPS):
                last, has_ended = text.words[i - 1].text, False
                goes_on = last.isascii() or (last in CLOSERS and not word.is_content and word.pos != "PUNCT")
                in_one_token = len(tokens_at(text, text.intervals.offsets(i - 1, i + 1))) < 2
                if not (i in enclosed or in_one_token or (goes_on and text.touches_previous(i))):
                    bounds.append(i)
        if word.pos == "PUNCT":
            has_ended, is_quoted = has_ended or word.text[-1] in _STOPS, is_quoted != (word.text == '"')
    return [*bounds, len(text.words)]


def _enclosed(text: Sentence) -> set[int]:
    """Return the words in brackets that close soon. Many texts have one that never closes."""
    enclosed, unclosed = set[int](), list[int]()
    for i, word in enumerate(text.words):
        if word.text in _BRACKETS:
            unclosed.append(i)
        elif word.text in CLOSERS and unclosed and i - (start := unclosed.pop()) <= _MAX_ENCLOSED_WORDS:
            enclosed.update(range(start + 1, i))
    return enclosed
