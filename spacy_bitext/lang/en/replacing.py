"""Putting one English noun in place of another: its number, its article and its capitals."""

import re

from ...sentence import Offsets
from ..frequency import RAREST, zipf_table
from .words import PLURALS

_ARTICLE = re.compile(r"""\b(an?)(\s+["“‘'(]?)$""", re.IGNORECASE)
_SENTENCE_START = re.compile(r"""(?:^|[.!?]\s+)["“‘'(]*$""")
_COUNTING = re.compile(r"\b(?:an?|one|each|every|another)\s+(?:\w+\s+)?$", re.IGNORECASE)
_CONSONANT_SOUND = re.compile("uni(?![mn]|de)|u[bkrstv][aeiou]|eu|ewe|one\\b|once")
_VOWEL_SOUND = re.compile("[aeiou]|hour|hono|hones|heir|8|1[18](?!\\d)")
_SPELT_OUT = re.compile(r"[A-Z](?![a-z])(?![A-Z]*[AEIOU][A-Z]{2})")
_COUNTABLE, _EVERYDAY = 2.0, 3.5
"""In Zipf units. An everyday noun whose plural is so much rarer has none: information, luggage."""


def replacement(text: str, old: Offsets, new: str, is_plural: bool) -> tuple[Offsets, str] | None:
    (start, end), before = old, text[max(0, old[0] - 40) : old[0]]
    head, preposition, rest = new.partition(" of ")
    *_, noun = re.split("[ -]", head)
    is_countable = _is_countable(noun.lower())
    if (
        not is_countable
        and (is_plural or _COUNTING.search(before))
        and _is_countable_in(text[start:end], is_plural)
    ):
        return None
    if is_plural and not noun[0].isupper() or is_plural and noun.isupper():
        new = head[: -len(noun)] + plural(noun) + preposition + rest
    new = _cased(new, text, old)
    if (
        is_plural
        and text[end : end + 1] in ("'", "’")
        and text[end - 1] == "s" != new[-1]
        and "'" not in before
    ):
        new, end = f"{new}{text[end]}s", end + 1
    if (article := _ARTICLE.search(before)) and (right := article_for(new)) != article[1].lower():
        spelt = right.upper() if text.isupper() else right.capitalize() if article[1][0] == "A" else right
        return (start - len(article[0]), end), spelt + article[2] + new
    return (start, end), new


def plural(noun: str) -> str:
    if noun in PLURALS:
        return PLURALS[noun]
    if noun.isupper():
        return f"{noun}s"
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    table = zipf_table("en")
    guesses = [f"{noun}es"] if re.search("(?:[sxz]|sh)$", noun) else [f"{noun}s", f"{noun}es"]
    if noun.endswith("ch"):
        guesses.reverse()
    elif not noun.endswith("o"):
        del guesses[1:]
    return max(guesses, key=lambda guess: table.get(guess, RAREST))


def article_for(noun: str) -> str:
    if _SPELT_OUT.match(noun) and (not noun.isupper() or len(noun.split()[0]) <= 4):
        return "an" if noun[0] in "AEFHILMNORSX" else "a"
    return "an" if _VOWEL_SOUND.match(noun.lower()) and not _CONSONANT_SOUND.match(noun.lower()) else "a"


def _is_countable(noun: str) -> bool:
    table = zipf_table("en")
    own = table.get(noun, RAREST)
    return own < _EVERYDAY or table.get(plural(noun), RAREST) > own - _COUNTABLE


def _is_countable_in(old: str, is_plural: bool) -> bool:
    return is_plural or _is_countable(old.split()[-1].lower())


def _cased(new: str, text: str, old: Offsets) -> str:
    """A capital that the old noun owes to its place passes to the new one."""
    words = text[slice(*old)]
    if text.isupper() and text != words:
        return new.upper()
    is_heading = (
        not re.search(r"\b[a-z]{4}", text) and words[0].isupper() and len(text.split()) > len(words.split())
    )
    if is_heading:
        return re.sub(r"(?<![^ ])(?!of )[a-z]", lambda letter: letter[0].upper(), new)
    if (
        words[0].isupper()
        and (words.istitle() or _SENTENCE_START.search(text[: old[0]]))
        and new.split()[0].islower()
    ):
        return new[0].upper() + new[1:]
    return new
