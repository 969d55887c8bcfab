"""The dictionaries of one language pair, looked up as one."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.structures.termbase import GlossaryEntry, merged_pairs
from spacy_bitext.util.cache import Memo
from spacy_bitext.util.errors import BitextError

from . import entry_format, jmdict
from .edrdg import DictionaryFile
from .entries import gloss_record
from .index import Index, pack

_BUNDLED_NAMES = {"name": "JMnedict", "kanji": "KANJIDIC"}


class UserGlossary(NamedTuple):
    """A user's terms with their statuses."""

    name: str
    terms: Sequence[GlossaryEntry]


class Listing(NamedTuple):
    """Where a dictionary lists a pair of terms."""

    resource: int
    """The dictionary's place in `indexes`."""
    rank: int
    """How many glosses of the headword come first. The usual meanings do."""


class Lexicon:
    """The dictionaries of one language pair, looked up from `head_lang` into `gloss_lang`."""

    def __init__(
        self,
        langs: tuple[str, str],
        glossaries: Sequence[UserGlossary] = (),
        dictionaries: Sequence[DictionaryFile] = (),
        use_jmdict: bool = True,
    ) -> None:
        glossaries = [
            UserGlossary(name, [GlossaryEntry(*pair) for pair in pairs]) for name, pairs in glossaries
        ]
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
        self.glossary_count = len(glossaries)
        self.term_pairs = merged_pairs(glossary.terms for glossary in glossaries)
        """All that the glossaries say, forbidden and rejected pairs too."""
        self.glossary_terms = [pair[:2] for pair in self.term_pairs if pair.is_approved]
        """The approved pairs, which alone are evidence for alignment."""
        self._names = [*(glossary.name for glossary in glossaries), *(file.name for file in dictionaries)]
        self.indexes = [*map(self._glossary_index, glossaries), *(file.compiled() for file in dictionaries)]
        """The glossaries', then the user's dictionaries', then JMdict's."""
        self._has_jmdict = use_jmdict and is_japanese_english
        if self._has_jmdict:
            self.indexes.append(jmdict.index(jmdict.BY_HEADWORD))
        self._records = Memo(self._gloss_records)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A spawned process maps the indexes for itself."""
        return Lexicon, self._arguments

    def _glossary_index(self, glossary: UserGlossary) -> Index:
        head, gloss = get_profile(self.head_lang), get_profile(self.gloss_lang)
        entries: defaultdict[str, bytes] = defaultdict(bytes)
        approved = set(self.glossary_terms)
        for pair in (pair[:2] for pair in glossary.terms if pair.is_approved and pair[:2] in approved):
            term, translation = pair[::-1] if self.is_flipped else pair
            if headword := head.headword(term):
                entries[headword] += gloss_record(entry_format.GLOSS, gloss.term_words(translation))
        return Index(pack({headword: entry for headword, entry in entries.items() if entry}))

    def resource_name(self, number: int, origin: str) -> str:
        """Return the name of the dictionary at this place in `indexes`. A negative number is none."""
        if 0 <= number < len(self._names):
            return self._names[number]
        return _BUNDLED_NAMES.get(origin, "JMdict") if number >= 0 or origin == "related" else ""

    def sections(self, headword: str, use: int) -> bytes:
        """Return what each dictionary has under a headword, as sections of `entry_format`."""
        sections = b""
        for number, index in enumerate(self.indexes):
            if entry := index.get(headword):
                sections += entry_format.section(entry, number, use)
        return sections

    def has_headword(self, term: str) -> bool:
        """Tell whether any dictionary has an entry for a term of the language `head_lang`."""
        headword = get_profile(self.head_lang).headword(term)
        return any(index.get(headword) for index in self.indexes)

    def listing(self, source: str, target: str) -> Listing | None:
        """Return where the first dictionary that has just this pair of terms lists it, if any does."""
        term, translation = (target, source) if self.is_flipped else (source, target)
        headword = get_profile(self.head_lang).headword(term)
        for number, index in enumerate(self.indexes):
            records = self._records[translation] if (entry := index.get(headword)) else ()
            if places := [at for record in records if (at := entry.find(record)) >= 0]:
                return Listing(number, entry_format.count_glosses(entry[: min(places) // 4 * 4]))
        return None

    def _gloss_records(self, translation: str) -> list[bytes]:
        words = get_profile(self.gloss_lang).term_words(translation)
        return [gloss_record(kind, words) for kind in (entry_format.GLOSS, entry_format.NAME_GLOSS) if words]

    def has_only_plural(self, plural: str, translation: str) -> bool:
        """Tell whether JMdict translates a word by this English plural, and not by its singular."""
        return self._has_jmdict and jmdict.has_only_plural(plural, translation)

    def typical_characters(self, key: str) -> bytes:
        """Return the characters in a gloss word's translations, each with the percentage that hold it."""
        entries = [index.get(entry_format.CHARACTERS_OF + key) for index in self.indexes]
        return max(entries, key=len, default=b"")

    def readings(self, headword: str) -> list[str]:
        """Return the romanised readings that the dictionaries have for a headword."""
        fields = b"".join([index.get(entry_format.READINGS_OF + headword) for index in self.indexes])
        return [field[1:] for field in fields.decode().split()]
