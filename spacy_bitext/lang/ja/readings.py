"""Matching Japanese words with their romanised spellings: 金閣寺 with "Kinkaku-ji" or "Kinkakuji".

Sudachi misreads rare names, so a Latin word is also spelt out from the dictionary's readings of
words and of single kanji. Each Latin word is matched by itself, which makes hyphens and the order
of family and given name irrelevant.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from spacy_bitext.lang.kana import is_kana, reduce_romaji, romanize
from spacy_bitext.lang.sounds import PairMatch
from spacy_bitext.lang.spelling import fold
from spacy_bitext.structures.batch import PairBatch
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from .loanwords import LoanwordMatcher
from .spelt_readings import (
    MAX_LETTERS,
    find_spellings,
    place_record,
    readings_record,
    spelling_record,
    word_record,
)

_MORA = re.compile(r"[ぁ-ゖァ-ヺ][ゃゅょぁぃぅぇぉャュョァィゥェォっッー]*|.")
_VOICED = {"k": "g", "s": "z", "t": "dz", "h": "bp"}
_SILENT = word_record(b"", [], 0, False)


class ReadingMatcher:
    """The `SoundMatcher` of Japanese, for romanised words and loanwords."""

    def __init__(self, look_up: Callable[[str], Sequence[str]], headword: Callable[[str], str]) -> None:
        self._look_up = look_up
        self._headword = headword
        self._words = Memo(self._word_record)
        self._characters = Memo(self._character_record)
        self._spellings = Memo[Word, tuple[bytes, ...]](lambda word: spelling_record(self.gloss_sound(word)))
        self._loanwords = LoanwordMatcher()

    def head_sound(self, word: Word) -> str:
        return romanize(word.reading) if is_kana(word.reading) else ""

    def gloss_sound(self, word: Word) -> str:
        spelling = reduce_romaji(fold(word.text)) if word.is_content and word.tag != "closed" else ""
        return spelling if 1 < len(spelling) <= MAX_LETTERS else ""

    def quick_matches(self, pairs: PairBatch) -> Iterable[PairMatch]:
        return ()

    def __call__(self, pairs: PairBatch, is_matched: np.ndarray | None = None) -> Iterator[PairMatch]:
        yield from self._loanwords(pairs)
        source, target = pairs.sides
        records, places = target.records(self._spellings)
        spellings = np.frombuffer(records, np.uint8)
        is_spelt = spellings[places] > 0
        if not len(wanted := np.flatnonzero(is_spelt if is_matched is None else is_spelt & ~is_matched)):
            return
        owners = target.owners[wanted]
        tasks = np.column_stack([places[wanted], source.bounds[owners], source.bounds[owners + 1]])
        records, starts = source.records(self._words)
        words, found = np.frombuffer(records, np.uint8), np.empty((4 * len(tasks), 4), np.int64)
        while (size := find_spellings(words, starts, spellings, tasks, found)) > len(found):
            found = np.empty((size, 4), np.int64)
        numbers, firsts, ends, scores = found[:size].T
        j, shifts = target.positions[wanted[numbers]], tasks[numbers, 1]
        rows = np.column_stack([owners[numbers], firsts - shifts, ends - shifts, j, scores])
        # A run may be found twice, and the better score comes first.
        best = {(k, a, b, j): score for k, a, b, j, score in rows[::-1].tolist()}
        for (k, a, b, j), score in best.items():
            yield k, a, b, j, j + 1, "reading", score / 100

    def _word_record(self, word: Word) -> tuple[bytes, ...]:
        text = self._headword(word.text)
        if word.pos == "PUNCT" or not 0 < len(text) <= MAX_LETTERS or (text.isascii() and word.pos != "NUM"):
            return _SILENT
        places = list(map(self._characters.__getitem__, _MORA.findall(text)))
        readings = _with_sound_changes([*self._look_up(text), self.head_sound(word)])
        may_open = word.is_content or word.tag.startswith("接頭辞")
        openings = may_open * (1 if is_kana(text) else len(places))
        return word_record(readings_record(readings, len(places)), places, openings, word.is_content)

    def _character_record(self, character: str) -> bytes:
        if is_kana(character):
            return place_record([sound] if (sound := romanize(character)) else [])
        return place_record(_with_sound_changes(self._look_up(character)))


def _with_sound_changes(readings: Sequence[str]) -> list[str]:
    """Inside a compound a first consonant may be voiced (rendaku) and a last syllable lost (gaku + kō)."""
    sounds = [sound for sound in dict.fromkeys(readings) if sound]
    sounds += [sound[:-2] for sound in sounds if len(sound) > 2 and sound.endswith(("ku", "ki", "tu", "ti"))]
    sounds += [voiced + sound[1:] for sound in sounds for voiced in _VOICED.get(sound[0], "")]
    return list(dict.fromkeys(sounds))
