"""Dictionaries as answer keys: each word of one language with all its translations, in lower case."""

import gzip
import re
from collections import defaultdict
from pathlib import Path

from spacy_bitext.lexicon.jmdict import senses

_NOTE = re.compile(r"\([^()]*\)|\[[^]]*\]|<[^>]*>|\{[^}]*\}|\b(?:sb|sth)\.(?:/sth\.)?|^\d+\.")
_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


def _bare(gloss: str) -> str:
    return " ".join(_NOTE.sub("", gloss).lower().split()).removeprefix("to ")


def english_japanese() -> dict[str, set[str]]:
    """JMdict, turned round."""
    key = defaultdict(set)
    for sense in senses():
        in_kana = sense.readings if sense.is_usually_kana or not sense.spellings else []
        for gloss in sense.glosses:
            key[_bare(gloss)].update(sense.spellings, in_kana)
    return dict(key)


def freedict(stem: Path) -> dict[str, set[str]]:
    """A dictd dictionary. An entry is its headword's line, then translations, then indented notes."""
    data, key = gzip.decompress(stem.with_suffix(".dict.dz").read_bytes()), defaultdict(set)
    for line in stem.with_suffix(".index").read_text("utf-8").splitlines():
        word, *numbers = line.split("\t")
        start, size = (sum(_DIGITS.index(d) << 6 * k for k, d in enumerate(reversed(n))) for n in numbers)
        for gloss in data[start : start + size].decode().split("\n")[1:]:
            if not gloss.startswith(("  ", " see:")):
                key[word].update(filter(None, map(_bare, _NOTE.sub("", gloss).split(","))))
    return dict(key)
