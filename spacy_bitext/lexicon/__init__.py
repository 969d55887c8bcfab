"""Bilingual dictionaries: JMdict with no set-up, and whatever a user adds."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..caching import Memo
from ..errors import BitextError
from ..lang import get_profile
from ..lang.sounds import Reading
from . import entries, jmdict
from .edrdg import DictionaryFile
from .index import Index, pack

PARTIAL_SCORE = 0.4
"""The worth of one word of a longer gloss."""

_GLOSS_KINDS = {
    entries.GLOSS: ("dictionary", 0.9, "JMdict"),
    entries.RARE_GLOSS: ("dictionary", 0.6, "JMdict"),
    entries.NAME_GLOSS: ("name", 0.9, "JMnedict"),
    entries.KANJI_GLOSS: ("kanji", 0.25, "KANJIDIC"),
}


class Glossary(NamedTuple):
    """A user's terms, each as (source term, target term)."""

    name: str
    terms: list[tuple[str, str]]


class Gloss(NamedTuple):
    keys: tuple[str, ...]
    origin: str
    score: float
    resource: str


class Lexicon:
    """The dictionaries of one language pair, looked up from `head_lang` into `gloss_lang`."""

    def __init__(
        self,
        langs: tuple[str, str],
        glossaries: Sequence[Glossary] = (),
        dictionaries: Sequence[DictionaryFile] = (),
        use_jmdict: bool = True,
    ) -> None:
        self._arguments = langs, list(glossaries), list(dictionaries), use_jmdict
        source, target = map(get_profile, langs)
        self.is_flipped = target.has_headwords and not source.has_headwords
        """Whether headwords are in the pair's target language."""
        self.head_lang, self.gloss_lang = langs[::-1] if self.is_flipped else langs
        is_japanese_english = (self.head_lang, self.gloss_lang) == jmdict.LANGS
        if dictionaries and not is_japanese_english:
            raise BitextError(
                f"{dictionaries[0].name}: JMdict and EDICT2 files serve Japanese and English, not "
                f"{' and '.join(langs)}. Give the terms as a glossary."
            )
        # Each index, with the origin and resource of its glosses where they are not JMdict's own.
        self._indexes = [
            (self._glossary_index(glossary), "glossary", glossary.name) for glossary in glossaries
        ]
        self._indexes += [(file.index(), "", file.name) for file in dictionaries]
        if use_jmdict and is_japanese_english:
            self._indexes.append((jmdict.bundled_index(), "", ""))
        self.readings = Memo(self._readings)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A spawned process maps the indexes for itself."""
        return Lexicon, self._arguments

    def _glossary_index(self, glossary: Glossary) -> Index:
        head, gloss = get_profile(self.head_lang), get_profile(self.gloss_lang)
        fields = defaultdict(list)
        for pair in glossary.terms:
            term, translation = pair[::-1] if self.is_flipped else pair
            if (headword := head.headword(term)) and (keys := gloss.term_keys(translation)):
                fields[headword].append(entries.GLOSS + " ".join(keys))
        return Index(pack({headword: "\t".join(glosses) for headword, glosses in fields.items()}))

    @property
    def indexes(self) -> list[Index]:
        return [index for index, _, _ in self._indexes]

    def glosses(self, headword: str) -> list[Gloss]:
        """The headword's translations: the glossaries' first, then the dictionaries'."""
        glosses = []
        for index, own_origin, own_resource in self._indexes:
            for field in index.get(headword).split("\t"):
                if kind := _GLOSS_KINDS.get(field[:1]):
                    origin, score = (own_origin, 1.0) if own_origin else kind[:2]
                    glosses.append(Gloss(tuple(field[1:].split(" ")), origin, score, own_resource or kind[2]))
        return glosses

    def gloss_words(self, headword: str) -> dict[str, float]:
        """The keys of the words in the headword's plain glosses: a cheap summary of `glosses`."""
        scores: dict[str, float] = {}
        for index, own_origin, _ in reversed(self._indexes):
            for field in index.get(headword).split("\t"):
                if field[:1] == entries.GLOSS:
                    if " " not in field:
                        scores[field[1:]] = 1.0 if own_origin else 0.9
                    else:
                        for key in field[1:].split(" "):
                            scores.setdefault(key, 0.9 if own_origin else PARTIAL_SCORE)
        return scores

    def typical_characters(self, key: str) -> dict[str, float]:
        """For a word of the gloss language, the share of its translations that hold each character."""
        fields = [field for index in self.indexes for field in index.get(entries.REVERSED + key).split("\t")]
        return {field[0]: int(field[1:]) / 100 for field in fields if field}

    def _readings(self, headword: str) -> list[Reading]:
        """Names come first, so that a reading which is both a name's and a word's ends up the word's."""
        fields = [field for index, _, _ in self._indexes for field in index.get(headword).split("\t")]
        return [
            Reading(field[1:], kind == entries.NAME_READING)
            for kind in (entries.NAME_READING, entries.READING)
            for field in fields
            if field[:1] == kind
        ]
