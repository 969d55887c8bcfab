"""What a dictionary says of a headword, and how that is written in an index.

An entry is a list of fields parted by tabs. A field's first letter is its kind, and the rest is the
keys of a gloss's words, parted by spaces, or a reading.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..caching import Memo
from ..lang import get_profile
from ..lang.ja.kana import reduce_romaji, romanize
from ..lang.spelling import fold

GLOSS, RARE_GLOSS, NAME_GLOSS, KANJI_GLOSS, READING, NAME_READING = "gqnkrs"
REVERSED = "\t"
"""Before an English key, this makes the headword that lists its kanji, each with a percentage."""

_NOTE = re.compile(r"\([^()]*\)|\{[^{}]*\}")
_PLACEHOLDER = re.compile(
    r"\b(?:some)?(?:one|body)'s\b|(?<= )(?:something|someone|somebody|oneself|etc\.?)(?!\w)"
)
_INFINITIVE = re.compile(r"^to (?:be |become |get (?=\w+ed\b))?(?=\w)")
_LONGEST_GLOSS = 6
_KANJI = re.compile("[\u3400-\u9fff]")
_KANJI_PER_KEY = 24


class Sense(NamedTuple):
    """One meaning of a Japanese word, as JMdict gives it."""

    spellings: list[str]
    readings: list[str]
    glosses: list[str]
    is_usually_kana: bool


class EntryWriter:
    """Gathers the senses, names and kanji of Japanese-English dictionaries into index entries."""

    def __init__(self) -> None:
        self._fields: defaultdict[str, str] = defaultdict(str)
        self._headword = get_profile("ja").headword
        self._english = get_profile("en")
        self._gloss_keys = Memo(self._keys_of_gloss)
        self._spellings_of_key: defaultdict[str, list[tuple[str, float]]] = defaultdict(list)

    def entries(self) -> dict[str, str]:
        self._fields.pop("", None)
        entries = {
            headword: "\t".join(dict.fromkeys(f[1:].split("\t"))) for headword, f in self._fields.items()
        }
        return entries | {
            REVERSED + key: _typical_kanji(found) for key, found in self._spellings_of_key.items()
        }

    def add_sense(self, sense: Sense) -> None:
        glosses = [self._gloss_keys[gloss] for gloss in sense.glosses]
        self._add(sense.spellings, GLOSS, glosses)
        self._add(sense.spellings, READING, map(romanize, sense.readings))
        # Under its reading alone a word meets all its homophones, so that is weaker evidence.
        is_kana_word = sense.is_usually_kana or not sense.spellings
        self._add(sense.readings, GLOSS if is_kana_word else RARE_GLOSS, glosses)
        for keys in map(str.split, glosses) if sense.spellings else ():
            for key in keys if len(keys) <= 3 else ():
                self._spellings_of_key[key].append((sense.spellings[0], 1 / len(keys) ** 2))

    def add_name(
        self, spellings: list[str], readings: list[str], glosses: list[str], is_person: bool
    ) -> None:
        sounds = [romanize(reading) for reading in readings]
        self._add(spellings, NAME_READING, sounds)
        for gloss in glosses:
            if " " not in gloss and reduce_romaji(fold(gloss)) in sounds:
                continue
            keys = self._gloss_keys[gloss].split()
            orders = [keys, keys[::-1]] if is_person else [keys]
            self._add(spellings or readings, NAME_GLOSS, map(" ".join, orders))

    def add_kanji(self, kanji: str, readings: list[str], meanings: list[str]) -> None:
        # KANJIDIC parts a stem from its okurigana with a dot. Names use the stem or the noun form.
        stems = [reading.partition(".")[0] for reading in readings]
        nouns = [re.sub("u$", "i", romanize(reading)) for reading in readings if "." in reading]
        nouns += [romanize(reading[:-1]) for reading in readings if "." in reading and reading.endswith("る")]
        self._add([kanji], READING, [*map(romanize, stems), *nouns])
        self._add([kanji], KANJI_GLOSS, (self._gloss_keys[meaning] for meaning in meanings))

    def _add(self, terms: list[str], kind: str, values: Iterable[str]) -> None:
        if terms and (fields := "".join(f"\t{kind}{value}" for value in values if value)):
            for term in terms:
                self._fields[self._headword(term)] += fields

    def _keys_of_gloss(self, gloss: str) -> str:
        """The words of a gloss that a translation must hold: "to take part (in)" needs "take part"."""
        while (bare := _NOTE.sub("", gloss)) != gloss:
            gloss = bare
        gloss = _PLACEHOLDER.sub("", _INFINITIVE.sub("", gloss.strip()))
        words = [word for word in self._english.split(gloss).words if not self._english.is_filler(word)]
        content = [i for i, word in enumerate(words) if word.is_content]
        if content:
            words = words[content[0] : content[-1] + 1]
        return " ".join(word.key for word in words) if len(words) <= _LONGEST_GLOSS else ""


def _typical_kanji(spellings: list[tuple[str, float]]) -> str:
    """The kanji of the words that an English word glosses, each with the share of those words that hold it.

    Most words for "marriage" hold 婚, so a word with 婚 that no entry glosses so may still translate it.
    """
    weights: Counter[str] = Counter()
    for spelling, weight in spellings:
        for kanji in dict.fromkeys(_KANJI.findall(spelling)):
            weights[kanji] += weight
    total = 1 + sum(weight for _, weight in spellings)
    shares = [(kanji, round(100 * weight / total)) for kanji, weight in weights.most_common(_KANJI_PER_KEY)]
    return "\t".join(f"{kanji}{share}" for kanji, share in shares if share >= 2)
