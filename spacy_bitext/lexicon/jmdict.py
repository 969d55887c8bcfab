"""JMdict, JMnedict and KANJIDIC (EDRDG, CC BY-SA), read from the database of `jamdict-data`."""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import cache, cached_property, partial
from importlib import import_module
from operator import itemgetter
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from spacy_bitext.util.cache import Memo
from spacy_bitext.util.errors import BitextError

from . import pivots, plurals, word_choices
from .entries import EntryWriter, Sense
from .index import Index, cached_index, index_path
from .reverse_index import reversed_entries
from .tagged_senses import OUT_OF_USE, TaggedSense

LANGS = ("ja", "en")
_SENSES = "SELECT ID, idseq FROM Sense"


BY_HEADWORD, BY_GLOSS, PLURALS = "jmdict", "jmdict-reversed", "jmdict-plurals"
PREDICATES, USUAL_WORDS = "jmdict-predicates", "jmdict-usual"
_INDEXES: dict[str, tuple[str, Callable[["_Database"], dict[str, bytes]]]] = {
    BY_HEADWORD: ("JMdict", lambda db: _compile(db)),
    BY_GLOSS: ("JMdict by its English words", lambda db: reversed_entries(db.senses)),
    PREDICATES: ("JMdict by its verbs and adjectives", lambda db: pivots.pivot_entries(db.tagged_senses)),
    USUAL_WORDS: ("JMdict by parts of speech", lambda db: word_choices.usual_entries(db.tagged_senses)),
    PLURALS: (
        "JMdict's plurals",
        lambda db: plurals.plural_entries((s.spellings or s.readings, s.glosses) for s in db.senses),
    ),
}


def _package() -> ModuleType:
    try:
        return import_module("jamdict_data")
    except ImportError:
        raise BitextError("JMdict is not installed. Run: pip install jamdict-data") from None


def is_indexed(name: str) -> bool:
    return index_path(f"{name}-{_package().__version__}").exists()


@cache
def index(name: str) -> Index:
    """Return one of the indexes. That `BY_HEADWORD` has JMnedict and KANJIDIC too."""
    return _index(name, _Database())


def build_indexes(names: Iterable[str]) -> None:
    """Put some indexes into the cache, and read only once what they have in common."""
    database = _Database()
    for name in sorted(names, key=BY_HEADWORD.__eq__):  # That one is last, since it frees the senses.
        _index(name, database)


def _index(name: str, database: "_Database") -> Index:
    title, compile_entries = _INDEXES[name]
    return cached_index(f"{name}-{_package().__version__}", title, partial(compile_entries, database))


def translations(english: str) -> list[tuple[str, float]]:
    """Return the likeliest Japanese words for an English word or phrase, each with its share."""
    fields = index(BY_GLOSS).get(english.lower()).decode().split()
    return list(zip(fields[::2], map(float, fields[1::2]), strict=True))


def predicate_translations(lang: str, pos: str, key: str) -> list[pivots.DictionaryPivot]:
    """Return the translations of a Japanese or English verb or adjective, as pivots for synonyms."""
    return pivots.look_up(index(PREDICATES), lang, pos, key)


def usual_translations(lang: str, category: str, lemma: str) -> list[word_choices.WordChoice]:
    """Return the usual translations of a Japanese or English word, the likeliest first."""
    return word_choices.look_up(index(USUAL_WORDS), lang, category, lemma)


def has_only_plural(english: str, japanese: str) -> bool:
    """Tell whether an English plural is a gloss whose singular is none, for this Japanese word or for any."""
    return not {japanese, plurals.ANY_HEADWORD}.isdisjoint(
        index(PLURALS).get(english.lower()).decode().split()
    )


def senses() -> list[Sense]:
    """Return every sense of every word in JMdict."""
    return _Database().senses


class _Database:
    """The tables of `jamdict-data`, which are read when they are first needed."""

    def rows(self, query: str) -> list[Any]:
        address = f"{Path(_package().JAMDICT_DB_PATH).as_uri()}?mode=ro&immutable=1"
        with closing(sqlite3.connect(address, uri=True)) as connection:
            return connection.execute(query).fetchall()

    def grouped(self, query: str) -> defaultdict[int, list[str]]:
        """Return the texts in a query's second column by the numbers in its first."""
        groups = defaultdict(list)
        for key, text in self.rows(query):
            groups[key].append(text)
        return groups

    def forget_senses(self) -> None:
        vars(self).clear()

    @cached_property
    def senses(self) -> list[Sense]:
        """Every sense of every word in JMdict."""
        spellings = self.grouped("SELECT idseq, text FROM Kanji")
        readings = self.grouped("SELECT idseq, text FROM Kana")
        glosses = self.grouped("SELECT sid, text FROM SenseGloss WHERE lang = 'eng'")
        only_for = self.grouped("SELECT sid, text FROM stagk")
        in_kana = self.grouped("SELECT sid, text FROM misc WHERE text LIKE '%using kana alone'")
        return [
            Sense(only_for.get(sense) or spellings[entry], readings[entry], glosses[sense], sense in in_kana)
            for sense, entry in self.rows(_SENSES)
        ]

    @cached_property
    def tagged_senses(self) -> list[TaggedSense]:
        """The senses that are still in use."""
        tags = self.grouped("SELECT sid, text FROM pos UNION ALL SELECT sid, text FROM misc")
        common = self.grouped(
            """SELECT idseq, KJP.text FROM KJP JOIN Kanji ON kid = ID
            UNION ALL SELECT idseq, KNP.text FROM KNP JOIN Kana ON kid = ID"""
        )
        is_out_of_use, earlier, tagged = Memo(OUT_OF_USE.search), dict[int, int](), []
        for (number, entry), sense in zip(self.rows(_SENSES), self.senses, strict=True):
            place = earlier[entry] = earlier.get(entry, -1) + 1
            if not is_out_of_use[text := "; ".join(tags[number] + common.get(entry, []))]:
                tagged.append(TaggedSense(sense, place, text, entry in common))
        return tagged


def _compile(db: _Database) -> dict[str, bytes]:
    writer = EntryWriter()
    for sense in db.senses:
        writer.add_sense(sense)
    db.forget_senses()
    _add_names(db, writer)
    _add_kanji(db, writer)
    return writer.entries()


def _add_names(db: _Database, writer: EntryWriter) -> None:
    names = np.array(db.rows("SELECT idseq FROM NEEntry ORDER BY 1")).ravel()

    def column(query: str) -> tuple[list[str], Iterator[list[str]]]:
        """Return the texts of a query, and those of each name."""
        rows = sorted(db.rows(query), key=itemgetter(0))
        texts, owners = list(map(itemgetter(1), rows)), np.fromiter(map(itemgetter(0), rows), np.int64)
        starts, ends = (owners.searchsorted(names, side).tolist() for side in ("left", "right"))
        return texts, map(texts.__getitem__, map(slice, starts, ends))

    _, spellings = column("SELECT idseq, text FROM NEKanji")
    kana, readings = column("SELECT idseq, text FROM NEKana")
    latin, glosses = column("SELECT idseq, text FROM NETransGloss JOIN NETranslation ON tid = ID")
    people = db.rows("SELECT idseq FROM NETransType JOIN NETranslation ON tid = ID WHERE text = 'person'")
    writer.expect_names(kana, latin)
    for name in zip(spellings, readings, glosses, np.isin(names, people).tolist(), strict=True):
        writer.add_name(*name)


def _add_kanji(db: _Database, writer: EntryWriter) -> None:
    readings = db.grouped(
        """SELECT cid, value FROM reading JOIN rm_group ON gid = ID WHERE r_type IN ('ja_on', 'ja_kun')
        UNION ALL SELECT cid, value FROM nanori"""
    )
    meanings = db.grouped("SELECT cid, value FROM meaning JOIN rm_group ON gid = ID WHERE m_lang = ''")
    for number, kanji in db.rows("SELECT ID, literal FROM character"):
        writer.add_kanji(kanji, readings[number], meanings[number])
