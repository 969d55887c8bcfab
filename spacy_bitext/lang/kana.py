"""Japanese script and its romanisation, reduced so that all spellings of one reading come out the same.

The dictionaries need it too, and so does English text that has Japanese names in it.
"""

import re
from collections.abc import Sequence

_ROWS = {
    "": "アイウエオ",
    "k": "カキクケコ",
    "g": "ガギグゲゴ",
    "s": "サシスセソ",
    "z": "ザジズゼゾ",
    "t": "タチツテト",
    "d": "ダ  デド",
    "n": "ナニヌネノ",
    "h": "ハヒフヘホ",
    "b": "バビブベボ",
    "p": "パピプペポ",
    "m": "マミムメモ",
    "y": "ヤ ユ ヨ",
    "r": "ラリルレロ",
}
_SYLLABLES = {
    kana: consonant + vowel
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
}
_SYLLABLES |= {"ヂ": "zi", "ヅ": "zu", "ワ": "wa", "ヰ": "i", "ヱ": "e", "ヲ": "o", "ン": "n", "ヴ": "bu"}
_SYLLABLES |= {"ッ": "", "ー": "", "ヶ": "ga", "ヵ": "ka", "ヮ": "wa"}
# A small kana takes the place of the vowel before it, which the caret marks.
_SYLLABLES |= dict(zip("ャュョァィゥェォ", ["^ya", "^yu", "^yo", "^a", "^i", "^u", "^e", "^o"], strict=True))
del _SYLLABLES[" "]
_TO_LATIN = str.maketrans(_SYLLABLES | {chr(ord(k) - 0x60): v for k, v in _SYLLABLES.items() if k != "ー"})

_HEPBURN = {"shi": "si", "sh": "sy", "tchi": "ti", "tch": "ty", "chi": "ti", "ch": "ty", "tsu": "tu"}
_HEPBURN |= {"dzu": "zu", "ji": "zi", "jy": "zy", "j": "zy", "f": "h", "v": "b", "wo": "o"}
_HEPBURN |= {"mb": "nb", "mp": "np", "mm": "nm"}
_HEPBURN_PATTERN = re.compile("|".join(_HEPBURN))
_LENGTHENING = re.compile(r"(?<=o)u|(?<=o)h(?![aiueoy])|([a-z])(?=\1)|[^a-z]")
_LENGTHENING_IN_LINES = re.compile(_LENGTHENING.pattern.replace("[^a-z]", r"[^a-z\n]"))
_GLIDE, _REPLACED_VOWEL = re.compile(r"(?<![a-z])u\^"), re.compile(r"[aiueo]?\^")
_DIGIT, _LINE_WITH_DIGIT = re.compile("[0-9]"), re.compile("^[^0-9\n]*+[0-9].*", re.MULTILINE)
_SYLLABIC = re.compile(r"(?:[kgsztdnhbpmr]y?[aiueo]|[yw]?[aiueo]|n)+")
KANJI = re.compile("[\u3400-\u9fff]")
_HIRAGANA = re.compile("[ぁ-ゖー]+")
_KATAKANA = re.compile("[ァ-ヺー]+")
_KANA = re.compile("[ぁ-ゖァ-ヺー]+")


def is_hiragana(text: str) -> bool:
    """Tell whether a text is all hiragana."""
    return _HIRAGANA.fullmatch(text) is not None


def is_katakana(text: str) -> bool:
    """Tell whether a text is all katakana."""
    return _KATAKANA.fullmatch(text) is not None


def is_kana(text: str) -> bool:
    """Tell whether a text is all hiragana and katakana."""
    return _KANA.fullmatch(text) is not None


def is_phonetic(text: str) -> bool:
    """Tell whether a text is all kana or all ASCII, and so spells only sounds."""
    return text.isascii() or is_kana(text)


def romanize(kana: str) -> str:
    """Spell kana as Kunrei syllables, with no long vowels or doubled consonants: トウキョウ is "tokyo"."""
    return _LENGTHENING.sub("", _spelt(kana))


def romanize_all(readings: Sequence[str]) -> list[str]:
    """Return what `romanize` does for each of many readings, which is quicker than calling it for each."""
    return _LENGTHENING_IN_LINES.sub("", _spelt("\n".join(readings))).split("\n")[: len(readings)]


def _spelt(kana: str) -> str:
    spelt = kana.translate(_TO_LATIN)
    return _REPLACED_VOWEL.sub("", _GLIDE.sub("w", spelt)) if "^" in spelt else spelt


def reduce_romaji(folded: str) -> str:
    """Spell a Latin word as `romanize` would, or return "" if it cannot be Japanese.

    Tōkyō, Toukyou and Tohkyoh are all "tokyo", once `fold` has taken the macrons off.
    """
    if not folded.isascii() or _DIGIT.search(folded):
        return ""
    reduced = _LENGTHENING.sub("", _HEPBURN_PATTERN.sub(lambda match: _HEPBURN[match[0]], folded))
    return reduced if _SYLLABIC.fullmatch(reduced) else ""


def reduce_all_romaji(folded: Sequence[str]) -> list[str]:
    """Return what `reduce_romaji` does for each of many words, which is quicker than calling it for each."""
    text = "\n".join([word if word.isascii() else "" for word in folded])
    text = _HEPBURN_PATTERN.sub(lambda match: _HEPBURN[match[0]], _LINE_WITH_DIGIT.sub("", text))
    words = _LENGTHENING_IN_LINES.sub("", text).split("\n")[: len(folded)]
    return [word if _SYLLABIC.fullmatch(word) else "" for word in words]
