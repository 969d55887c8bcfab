"""Turning what Japanese-English dictionaries say into the entries of an index."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.kana import KANJI, reduce_all_romaji, reduce_romaji, romanize, romanize_all
from spacy_bitext.lang.spelling import fold
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from . import entry_format
from .entry_format import key_id, pack

_NOTE = re.compile(r"\([^()]*\)|\{[^{}]*\}")
_PLACEHOLDER = re.compile(
    r"\b(?:some)?(?:one|body)'s\b|(?<= )(?:something|someone|somebody|oneself|etc\.?)(?!\w)"
)
_MAY_HAVE_PLACEHOLDER = re.compile("'s|some|oneself|etc")
_INFINITIVE = re.compile(r"^to (?:be |become |get (?=\w+ed\b))?(?=\w)")
_MAX_GLOSS_WORDS = 6
_MAX_TYPICAL_GLOSS_WORDS, _MAX_TYPICAL_KANJI, _MIN_TYPICAL_PERCENTAGE = 3, 24, 2
"""These limits were set by hand."""
_SPARE = 100_000  # The room in a memo for what was not expected.
_HEADERS = [[pack([kind << 8 | size]) for size in range(_MAX_GLOSS_WORDS + 1)] for kind in entry_format.KINDS]
"""What a record begins with, by its kind and size."""


class Sense(NamedTuple):
    """One meaning of a Japanese word, as JMdict gives it."""

    spellings: list[str]
    readings: list[str]
    glosses: list[str]
    is_usually_kana: bool

    @property
    def word(self) -> str:
        """The word as it is usually written."""
        return (self.readings if self.is_usually_kana or not self.spellings else self.spellings)[0]


class _Gloss(NamedTuple):
    words: list[Word]
    ids: bytes
    """The packed hashes of the words' keys."""


class EntryWriter:
    """A builder of index entries from words, names and kanji.

    It is called a million times on a user's first run, so it works out nothing twice.
    """

    def __init__(self) -> None:
        self._entries: dict[str, bytes] = {}
        self._readings: dict[str, str] = {}
        self._headword = get_profile("ja").headword
        self._english = get_profile("en")
        self._glosses = Memo(self._gloss, 3 * _SPARE)
        self._key_ids = Memo[Word, bytes](lambda word: pack([key_id(word.key, word.is_content)]))
        self._sounds = Memo(_sound)
        self._name_sounds = Memo(_name_sound)
        self._spellings_of_key: defaultdict[str, list[tuple[str, float]]] = defaultdict(list)

    def entries(self) -> dict[str, bytes]:
        """Return the finished entries by headword."""
        entries = self._entries
        entries |= {
            entry_format.READINGS_OF + word: fields.encode() for word, fields in self._readings.items()
        }
        for key, spellings in self._spellings_of_key.items():
            if typical := _typical_kanji(spellings):
                entries[entry_format.CHARACTERS_OF + key] = typical
        entries.pop("", None)
        return entries

    def add_sense(self, sense: Sense) -> None:
        """Add one meaning of a word, under its spellings and its readings."""
        glosses = list(map(self._glosses.__getitem__, sense.glosses))
        spellings, readings = (
            list(map(self._headword, terms)) for terms in (sense.spellings, sense.readings)
        )
        self._add_glosses(spellings, entry_format.GLOSS, glosses)
        self._add_readings(spellings, entry_format.READING, map(self._sounds.__getitem__, sense.readings))
        # Under its reading alone a word meets all its homophones, so that is weaker evidence.
        is_kana_word = sense.is_usually_kana or not spellings
        self._add_glosses(readings, entry_format.GLOSS if is_kana_word else entry_format.RARE_GLOSS, glosses)
        kanji = "".join(dict.fromkeys(KANJI.findall(sense.spellings[0]))) if spellings else ""
        for words, _ in glosses if spellings else ():
            for word in words if len(words) <= _MAX_TYPICAL_GLOSS_WORDS else ():
                self._spellings_of_key[word.key].append((kanji, 1 / len(words) ** 2))

    def expect_names(self, readings: Iterable[str], glosses: Iterable[str]) -> None:
        """Work out together the sounds of the many names that are about to be added."""
        kana, latin = list(set(readings)), [text for text in set(glosses) if " " not in text]
        sounds = romanize_all(kana)
        ids = pack([key_id(sound) for sound in sounds])
        self._sounds, self._name_sounds = (
            Memo(_sound, len(kana) + _SPARE),
            Memo(_name_sound, len(latin) + _SPARE),
        )
        self._sounds.update(
            zip(kana, zip(sounds, [ids[k : k + 4] for k in range(0, len(ids), 4)], strict=True), strict=True)
        )
        self._name_sounds.update(zip(latin, reduce_all_romaji(list(map(fold, latin))), strict=True))

    def add_name(
        self, spellings: Sequence[str], readings: Sequence[str], glosses: Sequence[str], is_person: bool
    ) -> None:
        """Add a name. A person's is glossed in both orders of family and given name."""
        headwords = [self._headword(spelling) for spelling in spellings]
        sounds = [self._sounds[reading] for reading in readings]
        self._add_readings(headwords, entry_format.NAME_READING, sounds)
        for text in glosses:
            if " " in text or self._name_sounds[text] not in dict(sounds):
                orders = [gloss := self._gloss(text)]
                if is_person:
                    orders.append(self._with_ids(gloss.words[::-1]))
                terms = headwords or list(map(self._headword, readings))
                self._add_glosses(terms, entry_format.NAME_GLOSS, orders)

    def add_kanji(self, kanji: str, readings: list[str], meanings: list[str]) -> None:
        """Add the readings and meanings of one kanji."""
        # KANJIDIC parts a stem from its okurigana with a dot. Names use the stem or the noun form.
        stems = [romanize(reading.partition(".")[0]) for reading in readings]
        nouns = [re.sub("u$", "i", romanize(reading)) for reading in readings if "." in reading]
        nouns += [romanize(reading[:-1]) for reading in readings if "." in reading and reading.endswith("る")]
        headwords, sounds = (
            [self._headword(kanji)],
            [(sound, pack([key_id(sound)])) for sound in stems + nouns],
        )
        self._add_readings(headwords, entry_format.READING, sounds)
        self._add_glosses(headwords, entry_format.KANJI_GLOSS, [self._glosses[text] for text in meanings])

    def _add_glosses(self, headwords: list[str], kind: int, glosses: list[_Gloss]) -> None:
        headers, entries = _HEADERS[kind], self._entries
        if entry := b"".join([headers[len(words)] + ids for words, ids in glosses if words]):
            for headword in headwords:
                entries[headword] = entries.get(headword, b"") + entry

    def _add_readings(self, headwords: list[str], kind: int, sounds: Iterable[tuple[str, bytes]]) -> None:
        mark, header = " n" if kind == entry_format.NAME_READING else " w", _HEADERS[kind][1]
        entries, readings = self._entries, self._readings
        for sound, sound_id in sounds:
            for headword in headwords if sound else ():
                known = readings.get(headword, "")
                if not known or f"{mark}{sound} " not in f"{known} ":
                    readings[headword] = known + mark + sound
                    entries[headword] = entries.get(headword, b"") + header + sound_id

    def _gloss(self, text: str) -> _Gloss:
        """Return the words of a gloss that a translation must hold: "to take part (in)" needs "take part"."""
        words = self._english.term_words(bare_gloss(text))
        is_trimmed = len(words) < 2 or (words[0].is_content and words[-1].is_content)
        if not is_trimmed and (content := [i for i, word in enumerate(words) if word.is_content]):
            words = words[content[0] : content[-1] + 1]
        return self._with_ids(words if len(words) <= _MAX_GLOSS_WORDS else [])

    def _with_ids(self, words: list[Word]) -> _Gloss:
        return _Gloss(words, b"".join(map(self._key_ids.__getitem__, words)))


def _sound(reading: str) -> tuple[str, bytes]:
    """Return a reading in Latin letters, and the packed hash of those."""
    return (sound := romanize(reading)), pack([key_id(sound)])


def _name_sound(gloss: str) -> str:
    return reduce_romaji(fold(gloss))


def bare_gloss(gloss: str) -> str:
    """Return a gloss without its notes, its placeholders and the "to" of an infinitive."""
    while ("(" in gloss or "{" in gloss) and (bare := _NOTE.sub("", gloss)) != gloss:
        gloss = bare
    if " " not in gloss and "'" not in gloss:
        return gloss.strip()
    if (gloss := gloss.strip()).startswith("to "):
        gloss = _INFINITIVE.sub("", gloss)
    return _PLACEHOLDER.sub("", gloss) if _MAY_HAVE_PLACEHOLDER.search(gloss) else gloss


def gloss_record(kind: int, words: list[Word]) -> bytes:
    """Return the words of a gloss as a record of `entry_format`."""
    return entry_format.record(kind, [key_id(word.key, word.is_content) for word in words])


def _typical_kanji(spellings: list[tuple[str, float]]) -> bytes:
    """Pack the kanji of the words that an English word glosses, each with the share of words that hold it.

    Most words for "marriage" hold 婚, so a word with 婚 that no entry glosses so may still translate it.
    Each word is given as its distinct kanji and its weight.
    """
    weights: dict[str, float] = {}
    for letters, weight in spellings:
        for kanji in letters:
            weights[kanji] = weights.get(kanji, 0) + weight
    total, numbers = 1 + sum([weight for _, weight in spellings]), list[int]()
    for kanji in sorted(weights, key=weights.__getitem__, reverse=True)[:_MAX_TYPICAL_KANJI]:
        if (share := round(100 * weights[kanji] / total)) >= _MIN_TYPICAL_PERCENTAGE:
            numbers += ord(kanji), share
    return pack(numbers)
