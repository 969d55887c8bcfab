"""The profile of Japanese."""

import re
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property

from spacy.language import Language
from spacy.tokens import Doc
from sudachipy import Dictionary, Morpheme, SplitMode
from sudachipy.errors import SudachiError

from spacy_bitext.lang.base import Number, Profile
from spacy_bitext.lang.kana import is_hiragana, is_phonetic
from spacy_bitext.lang.repetitions import Repetition
from spacy_bitext.lang.sounds import SoundMatcher
from spacy_bitext.lang.spelling import fold
from spacy_bitext.structures.batch import PhraseArrays, SentenceBatch
from spacy_bitext.structures.sentence import Intervals, Sentence, Word
from spacy_bitext.util.errors import TooLongError

from . import bunsetsu
from .inflection import JapaneseInflection
from .numbers import numbers
from .orthography import JapaneseOrthography
from .predicates import JapanesePredication
from .quantities import JapaneseQuantityReader
from .repetitions import repetitions
from .terms import JapaneseTerminology

MAX_BYTES = 49_149
"""The most UTF-8 that Sudachi takes at once."""

_MAX_CACHED_WORDS = 100_000
_MAX_WORD_CHARACTERS = 20
_IGNORED = re.compile(r"[\s・=]")
_POS = {
    "名詞-固有名詞": "PROPN",
    "名詞-数詞": "NUM",
    "名詞-助動詞語幹": "AUX",
    "形状詞-助動詞語幹": "AUX",
    "助詞-接続助詞": "SCONJ",
    "助詞-準体助詞": "SCONJ",
    "助詞-終助詞": "PART",
    "接尾辞-名詞的": "NOUN",
    "名詞": "NOUN",
    "代名詞": "PRON",
    "動詞": "VERB",
    "形容詞": "ADJ",
    "形状詞": "ADJ",
    "連体詞": "DET",
    "副詞": "ADV",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "助詞": "ADP",
    "助動詞": "AUX",
    "接頭辞": "NOUN",
    "接尾辞": "PART",
    "記号": "NOUN",
}
_FUNCTION_POS = frozenset({"ADP", "AUX", "PART", "PUNCT", "SCONJ"})


class Japanese(Profile):
    """Japanese, whose words are Sudachi's short units, whatever tokens the user's pipeline makes."""

    needs_model = True
    uses_spaces = False
    is_head_final = True
    max_key_letters = None
    has_lemmas = True
    has_headwords = True
    install_hint = "pip install ginza ja-ginza"

    def __init__(self, lang: str) -> None:
        super().__init__(lang)
        self._sudachi = Dictionary().create(SplitMode.A)
        self._lock = threading.Lock()  # A Sudachi tokeniser serves one thread at a time.
        # A word is known by its id and its text. Most ids have one text, and by themselves are found sooner.
        self._word_cache: dict[int | tuple[int, str], Word] = {}

    @cached_property
    def model_names(self) -> Sequence[str]:
        return ["ja_ginza", *super().model_names]

    @cached_property
    def terminology(self) -> JapaneseTerminology:
        return JapaneseTerminology(self, self.conjugation_type)

    @cached_property
    def predication(self) -> JapanesePredication:
        return JapanesePredication(self, self.terminology)

    @cached_property
    def inflection(self) -> JapaneseInflection:
        return JapaneseInflection(self, self.conjugation_type)

    @cached_property
    def quantities(self) -> JapaneseQuantityReader:
        return JapaneseQuantityReader(self)

    def repetitions(self, text: str) -> Iterator[Repetition]:
        return repetitions(text, self)

    @cached_property
    def orthography(self) -> JapaneseOrthography:
        return JapaneseOrthography()

    def conjugation_type(self, text: str) -> str:
        """Return how a text's last word conjugates, such as 五段-カ行, or "" if it does not."""
        with self._lock:
            morphemes = self._sudachi.tokenize(text[-_MAX_WORD_CHARACTERS:])
        return morphemes[-1].part_of_speech()[4].strip("*") if text else ""

    def make_doc(self, nlp: Language, text: str) -> Doc:
        try:
            return nlp.make_doc(text)
        except SudachiError:
            raise _too_long(text) from None

    def split(self, text: str) -> Sentence:
        try:
            with self._lock:
                morphemes = self._sudachi.tokenize(text)
        except SudachiError:
            raise _too_long(text) from None
        if len(self._word_cache) > _MAX_CACHED_WORDS:
            self._word_cache.clear()
        words, starts, ends = [], [], []
        offset, cached = 0, self._word_cache.get
        for morpheme in morphemes:
            surface, word = morpheme.raw_surface(), cached(number := morpheme.word_id())
            if word is None:
                word = self._word_cache[number] = _make_word(morpheme)
            elif word.text != surface and (word := cached((number, surface))) is None:
                word = self._word_cache[number, surface] = _make_word(morpheme)
            end = offset + len(surface)
            if word.pos != "SPACE":
                words.append(word)
                starts.append(offset)
                ends.append(end)
            offset = end
        return Sentence(self.lang, text, words, Intervals(starts, ends))

    def split_tokenized(self, text: str, tokens: Intervals) -> Sentence:
        sentence = self.split(text)
        sentence.tokens = tokens
        return sentence

    def marked_phrase_starts(self, doc: Doc) -> list[bool] | None:
        labels = doc.user_data.get("bunsetu_bi_labels")
        # GiNZA's labels are void once tokens are merged or split, and empty if its parser did not run.
        if labels is None or len(labels) != len(doc) or not doc.has_annotation("DEP"):
            return None
        return [label == "B" for label in labels]

    def chunk(self, batch: SentenceBatch) -> PhraseArrays:
        return bunsetsu.chunk(batch)

    def is_case_marker_or_article(self, word: Word) -> bool:
        return word.pos == "ADP" and word.text in ("が", "を", "は")

    def headword(self, term: str) -> str:
        folded = fold(term)
        return folded if folded.isalnum() else _IGNORED.sub("", folded)

    def headword_forms(self, word: Word) -> tuple[str, ...]:
        """Beside its surface, lemma and standard spelling, a noun is looked up with する (§3.2.1)."""
        surface = self.headword(word.text)
        forms = [surface, surface if word.lemma == word.text else self.headword(word.lemma), word.key]
        if word.pos == "NOUN":
            forms.append(surface + "する")
        return tuple(dict.fromkeys(forms))

    def headword_parts(self, word: Word) -> Iterator[str]:
        """Cut a word in two in every way, so that 東西 finds "east" and "west" (§3.2.1)."""
        text = self.headword(word.text)
        for cut in range(1, min(len(text), _MAX_WORD_CHARACTERS)):
            # A kana or two is a syllable, not a word.
            yield from (part for part in (text[:cut], text[cut:]) if len(part) > 2 or not is_phonetic(part))

    def sound_matcher(self, look_up: Callable[[str], Sequence[str]]) -> SoundMatcher:
        from .readings import ReadingMatcher  # It imports Numba, which merely splitting text does not need.

        return ReadingMatcher(look_up, self.headword)

    def numbers(self, sentence: Sentence) -> Iterator[Number]:
        return numbers(sentence)


def _too_long(text: str) -> TooLongError:
    return TooLongError(
        f"the Japanese text has {len(text.encode()):,} bytes, and Sudachi takes at most {MAX_BYTES:,} "
        "(fewer where characters expand, as ㍿ does). Split it into shorter segments."
    )


def _make_word(morpheme: Morpheme) -> Word:
    text = morpheme.raw_surface()
    if not text.strip():
        return Word(text, text, "SPACE", False)
    fields = morpheme.part_of_speech()
    tag, pos, inflection = _classes(fields)
    if not any(map(str.isalnum, text)) or (fields[0] == "補助記号" and len(text) == 1):
        pos = "PUNCT"
    elif fields[0] in ("接頭辞", "接尾辞") and is_hiragana(text):
        pos = "PART"
    key, lemma = fold(morpheme.normalized_form()), morpheme.dictionary_form()
    key, lemma = text if key == text else key, text if lemma == text else lemma  # To keep one copy.
    return Word(text, key, pos, pos not in _FUNCTION_POS, lemma, tag, inflection, morpheme.reading_form())


@cache
def _classes(fields: tuple[str, ...]) -> tuple[str, str, str]:
    """Return the tag, the Universal Dependencies tag and the inflection for Sudachi's part of speech."""
    tag = "-".join(field for field in fields[:4] if field != "*")
    return tag, _POS.get(f"{fields[0]}-{fields[1]}") or _POS.get(fields[0], "NOUN"), fields[5]
