"""Japanese numbers and dates. Sudachi has already turned most kanji numerals into digits."""

import re
from collections.abc import Iterator

from spacy_bitext.lang.base import Number, canonical_number
from spacy_bitext.structures.sentence import Sentence, Word
from spacy_bitext.util.cache import Memo

_DIGITS = re.compile(r"\d+(?:\.\d+)?")
_KANJI_DIGITS = {kanji: n for n, kanji in enumerate("〇一二三四五六七八九")}
_SCALES = {"十": 10, "百": 100, "千": 1000}
_KANJI_NUMBER = re.compile("[〇一二三四五六七八九十百千]+")
_OPENINGS = frozenset([*_KANJI_DIGITS, *_SCALES, *"元0123456789０１２３４５６７８９"])
ERA_ZERO = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}


def numbers(sentence: Sentence) -> Iterator[Number]:
    """Yield the numbers and months of a sentence. A year of an era is also given as a Western year."""
    words = sentence.words
    for i, word in enumerate(words):
        if (word.pos != "NUM" and word.text[0] not in _OPENINGS) or not (value := _VALUES[word]):
            continue
        yield Number(i, i + 1, value)
        following = words[i + 1].text if i + 1 < len(words) else ""
        if following == "月":
            yield Number(i, i + 2, f"month {value}")
        elif word.text.endswith("月"):
            yield Number(i, i + 1, f"month {value}")
        elif i and words[i - 1].text in ERA_ZERO and value.isdigit() and len(value) < 3:
            yield Number(i - 1, i + 1, str(ERA_ZERO[words[i - 1].text] + int(value)))


def _word_value(word: Word) -> str:
    """Return the number that a word states, or ""."""
    if word.pos == "NUM" and _DIGITS.fullmatch(word.key):
        return canonical_number(word.key) if "." not in word.key else word.key.rstrip("0").rstrip(".")
    if word.text == "元年":
        return "1"
    # A numeral fused with its counter: 二人, 三重.
    numeral = _KANJI_NUMBER.match(word.text) or _DIGITS.match(word.key)
    return _value(numeral[0]) if numeral and word.pos != "PROPN" else ""


_VALUES = Memo(_word_value)


def _value(numeral: str) -> str:
    if numeral[0].isdigit():
        return canonical_number(numeral)
    total = digits = 0
    for kanji in numeral[:18]:
        if kanji in _SCALES:
            total, digits = total + (digits or 1) * _SCALES[kanji], 0
        else:
            digits = digits * 10 + _KANJI_DIGITS[kanji]
    return str(total + digits)
