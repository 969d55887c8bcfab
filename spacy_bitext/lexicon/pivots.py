"""JMdict's verbs and adjectives, indexed so that two which share a translation can be found."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.structures.sentence import VERB_POS
from spacy_bitext.util.cache import Memo

from .entries import bare_gloss
from .index import Index
from .tagged_senses import ACTION, TAGS, TaggedSense, headword_of, rows_of

_NOTE = re.compile(r"\(([^()]*)\)")

# All of these were set by hand.
_ACTION_WEIGHT, _RARE_WEIGHT = 0.7, 0.4
_MAX_GLOSS_WORDS = 4
_GLOSSES_TO_HALVE_JA, _PLACES_TO_HALVE_EN = 4, 8
"""The place among its senses or glosses at which a translation weighs half as much as the first."""


class DictionaryPivot(NamedTuple):
    """One sense of a Japanese word for an English predicate, or a gloss for a Japanese one."""

    key: str
    name: str
    weight: float


def look_up(index: Index, lang: str, pos: str, key: str) -> list[DictionaryPivot]:
    """Return the pivots of a predicate from the index that `pivot_entries` fills."""
    headword = headword_of(lang, pos, get_profile(lang).stem(key) if pos == ACTION else key)
    rows = rows_of(index, headword)
    return [DictionaryPivot(key, name, float(weight)) for key, name, weight in rows]


def pivot_entries(senses: Iterable[TaggedSense]) -> dict[str, bytes]:
    """Return the index's entries. A pivot weighs less if its sense or gloss is late, or its word rare."""
    entries: defaultdict[str, dict[str, DictionaryPivot]] = defaultdict(dict)
    key_of = Memo(get_profile("ja").predication.key)
    is_common: dict[str, bool] = {}
    kinds = Memo[str, list[str]](lambda text: [pos for pos, tags in TAGS.items() if tags.search(text)])
    for serial, tagged in enumerate(sorted(senses, key=lambda tagged: not tagged.is_common)):
        for pos in kinds[tagged.tags]:
            for headword, pivot in _pivots_of_sense(tagged, pos, str(serial), key_of):
                # Of two words with one spelling, a text means the common one.
                if (
                    headword.startswith("ja")
                    and is_common.setdefault(headword, tagged.is_common) != tagged.is_common
                ):
                    continue
                if pivot.weight > entries[headword].setdefault(pivot.key, pivot).weight:
                    entries[headword][pivot.key] = pivot
    return {
        headword: "".join(f"{key}\t{name}\t{weight:.3f}\n" for key, name, weight in pivots.values()).encode()
        for headword, pivots in entries.items()
    }


def _pivots_of_sense(
    tagged: TaggedSense, pos: str, serial: str, key_of: Mapping[str, str]
) -> Iterator[tuple[str, DictionaryPivot]]:
    sense, word, stem = tagged.sense, tagged.sense.word, get_profile("en").stem
    ending = "する" * (pos == VERB_POS and "aux. verb suru" in tagged.tags)
    keys = dict.fromkeys([key_of[spelling + ending] for spelling in (word, *sense.spellings[:1])])
    for rank, gloss in enumerate(sense.glosses):
        if not 0 < len(words := bare_gloss(gloss).lower().split()) <= _MAX_GLOSS_WORDS:
            continue
        # "To be defeated" must not meet "to defeat".
        is_state = gloss.startswith(("to be ", "to become ", "to get ")) and words[0] != "get"
        bare, stems = " ".join(words), " ".join(map(stem, words)) + "*" * is_state
        for key in keys:
            yield (
                headword_of("ja", pos, key),
                DictionaryPivot(stems, bare, 1 / (1 + tagged.number) / (1 + rank / _GLOSSES_TO_HALVE_JA)),
            )
        weight = (1 if tagged.is_common else _RARE_WEIGHT) / (1 + tagged.number / _PLACES_TO_HALVE_EN)
        weight /= 1 + rank / _PLACES_TO_HALVE_EN
        if not is_state and gloss.startswith("to ") == (pos == VERB_POS):
            # "To take part (in)" is listed with its preposition too.
            notes = [note for note in _NOTE.findall(gloss) if note.isalpha() and len(note) < 5]
            for form in (bare, *(f"{bare} {note}" for note in notes)):
                yield headword_of("en", pos, form), DictionaryPivot(serial, word + ending, weight)
        elif ending and not is_state and len(words) == 1:
            yield (
                headword_of("en", ACTION, stems),
                DictionaryPivot(serial, word + ending, _ACTION_WEIGHT * weight),
            )
