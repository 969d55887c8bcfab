"""The profile of any language: spaCy's tokeniser and stop words, and Universal Dependencies."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, chain, pairwise
from operator import add
from typing import NamedTuple

import Stemmer
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import get_lang_class

from spacy_bitext.structures.batch import PhraseArrays, SentenceBatch
from spacy_bitext.structures.sentence import Intervals, Sentence, Syntax, Word
from spacy_bitext.util.cache import Memo
from spacy_bitext.util.errors import BitextError

from . import universal
from .inflection import Inflection
from .orthography import Orthography
from .predicates import Predication
from .quantities import QuantityReader
from .repetitions import Repetition, repeated_words
from .sounds import CognateMatcher, SoundMatcher
from .spelling import fold
from .terms import Terminology

_MAX_TOKENS_PER_TOKENIZER = 100_000
"""A tokeniser's vocabulary keeps every string that it sees, so it is replaced after so many. Set by hand."""
_LATIN_JOINT = re.compile("[0-9A-Za-zÀ-ɏ] [0-9A-Za-zÀ-ɏ]")
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")


class Number(NamedTuple):
    """A number in a sentence: words `start` to `end` state `value`, spelt alike in every language."""

    start: int
    end: int
    value: str


class Profile:
    """What spacy-bitext knows of one language: how to split, stem, chunk and look up its words.

    This class serves any language, with spaCy's tokeniser and stop words and a Snowball stemmer. To add or
    replace a language, subclass it, and name the subclass in an entry point of your package:

        class Ukrainian(Profile):
            def stem(self, word):
                return word.rstrip("аеиіоуюя")

        [project.entry-points.spacy_bitext_languages]
        uk = "my_package:Ukrainian"

    A language that spaCy lacks also needs a subclass of `spacy.Language`, in the group `spacy_languages`.

    Each process calls the subclass once, with the language code. A plug-in can rely on the methods `blank`
    and `stem` and on the attributes below. The other members use internal records, and may change.

    Attributes:
        lang: The language code.
        stop_words: The function words, in lower case.
        model_names: The spaCy pipelines to parse with, best first. The first that is installed is used.
        install_hint: The command that installs such a pipeline, for error messages.
        uses_spaces: Whether words are written with spaces between them.
        is_head_final: Whether the head of a phrase comes last, as a Japanese verb does.
        max_key_letters: How many letters of a stem the statistical aligner tells words apart by, or None
            for all. Cutting gathers the forms that a weak stemmer leaves apart.
    """

    uses_spaces = True
    is_head_final = False
    max_key_letters: int | None = 5
    needs_model = False
    """Whether its pipeline is installed with us, so that having none is a fault and not a choice."""
    has_lemmas = False
    """Whether its terminology finds dictionary forms by itself, and needs no parser's."""
    has_headwords = False
    """Whether dictionaries are looked up from this language, whichever side of the pair it is on."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self._words = Memo(self._make_word)
        self._chunks = Memo(self._split_chunk)
        self._tokenizer: Callable[[str], Doc] | None = None
        self._token_count = 0

    @cached_property
    def model_names(self) -> Sequence[str]:
        """The spaCy pipelines to parse with, best first."""
        sizes, genres = ("lg", "md", "sm"), ("news", "web")
        return [f"{self.lang}_core_{genre}_{size}" for size in sizes for genre in genres]

    @cached_property
    def install_hint(self) -> str:
        """The command that installs a pipeline for this language."""
        return f"python -m spacy download {self.lang}_core_news_sm"

    def blank(self) -> Language:
        """Return a pipeline with only a tokeniser: the language's own, or spaCy's multilingual one."""
        try:
            language = get_lang_class(self.lang)
        except ImportError:
            language = get_lang_class("xx")
        try:
            return language.from_config()
        except ImportError as error:
            raise BitextError(f"The tokeniser for '{self.lang}' is not installed. {error}") from None

    @cached_property
    def terminology(self) -> Terminology:
        """The rules for this language's terms, and for putting one in place of another."""
        return Terminology(self)

    @cached_property
    def predication(self) -> Predication:
        """The rules that find this language's predicates and their arguments."""
        return Predication(self)

    @cached_property
    def inflection(self) -> Inflection:
        """The rules that analyse and inflect this language's words in translation patterns."""
        return Inflection(self)

    @cached_property
    def quantities(self) -> QuantityReader:
        """The reader of this language's numbers, for checking that a translation keeps them."""
        return QuantityReader(self.lang)

    def repetitions(self, text: str) -> Iterator[Repetition]:
        """Yield the words that a text has twice in a row, where the language does not do so by right."""
        return repeated_words(text, self.lang, self.stop_words)

    def are_opposites(self, a: str, b: str) -> bool:
        """Tell whether two words in lower case are known to mean the opposite of each other."""
        return False

    @cached_property
    def orthography(self) -> Orthography:
        """The rules that tell which spellings are one word's, and put one in place of another."""
        return Orthography()

    def make_doc(self, nlp: Language, text: str) -> Doc:
        """Tokenise a text with a pipeline. A subclass may raise `TooLongError`."""
        return nlp.make_doc(text)

    @cached_property
    def stop_words(self) -> Collection[str]:
        """The function words, in lower case. By default they are spaCy's."""
        try:
            return get_lang_class(self.lang).Defaults.stop_words
        except ImportError:
            return set()

    def stem(self, word: str) -> str:
        """Return what a word in lower case shares with its other forms. By default Snowball decides."""
        return self._stemmer(word)

    @cached_property
    def _stemmer(self) -> Callable[[str], str]:
        try:
            return Stemmer.Stemmer(self.lang, 0).stemWord
        except KeyError:
            return str

    def _make_word(self, text: str) -> Word:
        folded = fold(text)
        if not any(map(str.isalnum, folded)):
            return Word(text, folded, "PUNCT", False)
        if folded[0].isdigit():
            return Word(text, folded, "NUM", True)
        is_content = text.lower() not in self.stop_words
        return Word(text, fold(self.stem(text.lower())), "X" if is_content else "PART", is_content)

    def _split_chunk(self, chunk: str) -> tuple[Word, ...]:
        if self._tokenizer is None or self._token_count >= _MAX_TOKENS_PER_TOKENIZER:
            self._tokenizer, self._token_count = self.blank().tokenizer, 0
        tokens = self._tokenizer(chunk)
        self._token_count += len(tokens)
        return tuple([self._words[token.text] for token in tokens])

    def _words_in(self, text: str) -> list[Word]:
        return list(chain.from_iterable(map(self._chunks.__getitem__, text.split())))

    def split(self, text: str) -> Sentence:
        """Return the words of a text, found with no trained model."""
        words = self._words_in(text)
        starts, ends = [], []
        offset = 0
        for word in words:
            offset = text.index(word.text, offset)
            starts.append(offset)
            offset += len(word.text)
            ends.append(offset)
        return Sentence(self.lang, text, words, Intervals(starts, ends))

    def join(self, tokens: Sequence[str]) -> tuple[str, Intervals]:
        """Return the running text that a user's tokens stand for, and where each lies in it.

        A language that is written without spaces keeps those between two Latin words.
        """
        line, sizes = " ".join(tokens), list(map(len, tokens))
        if self.uses_spaces:
            starts = list(accumulate([size + 1 for size in sizes], initial=0))[:-1]
        elif _LATIN_JOINT.search(line):
            pieces = [
                t + " " * bool(_LATIN_JOINT.match(f"{t[-1]} {u[:1]}")) for t, u in pairwise([*tokens, ""])
            ]
            line, starts = "".join(pieces), list(accumulate(map(len, pieces), initial=0))[:-1]
        else:
            bounds = list(accumulate(sizes, initial=0))
            return "".join(tokens), Intervals(bounds[:-1], bounds[1:])
        return line, Intervals(starts, list(map(add, starts, sizes)))

    def split_tokenized(self, text: str, tokens: Intervals) -> Sentence:
        """Return the words of a text that comes with tokens. By default the tokens are the words."""
        spans = [(a, b) for a, b in zip(tokens.starts, tokens.ends, strict=True) if not text[a:b].isspace()]
        words = [self._words[text[a:b]] for a, b in spans]
        segments = Intervals([a for a, _ in spans], [b for _, b in spans])
        return Sentence(self.lang, text, words, segments, tokens)

    def marked_phrase_starts(self, doc: Doc) -> list[bool] | None:
        """Tell which of a Doc's tokens begin a phrase, or return None if its pipeline marks none."""
        return None

    def chunk(self, batch: SentenceBatch) -> PhraseArrays:
        """Return the phrases of some sentences, with their dependency trees."""
        return universal.chunk(batch, self.guess_syntax)

    def guess_syntax(self, sentence: Sentence) -> Syntax:
        """Guess the tags and labels that the chunker needs, where there is no parser."""
        size = len(sentence.words)
        return Syntax([word.pos for word in sentence.words], [""] * size, list(range(size)))

    def statistical_key(self, word: Word) -> str:
        """Return what the statistical aligner counts a word as: the first letters of its key."""
        return word.key if word.pos == "NUM" else word.key[: self.max_key_letters]

    def term_words(self, term: str) -> list[Word]:
        """Return the words whose keys a text must hold, in order, to contain a dictionary's term."""
        return [word for word in self.split(term).words if not self.is_filler(word)]

    def is_filler(self, word: Word) -> bool:
        """Tell whether a term may occur with or without this word inside it."""
        return word.pos == "PUNCT"

    def is_case_marker_or_article(self, word: Word) -> bool:
        """Tell whether a word marks what other languages show by word order, or not at all."""
        return False

    def headword(self, term: str) -> str:
        """Return the string that a dictionary lists a term of this language under."""
        return " ".join(word.key for word in self.term_words(term))

    def headword_forms(self, word: Word) -> tuple[str, ...]:
        """Return the headwords that may list a word. The first is its form inside a longer term."""
        return (word.key,)

    def headword_parts(self, word: Word) -> Iterator[str]:
        """Yield the pieces of a word that are worth looking up by themselves."""
        yield from ()

    def sound_matcher(self, look_up: Callable[[str], Sequence[str]]) -> SoundMatcher:
        """Return a matcher of words by sound. `look_up` gives the known readings of a headword."""
        return CognateMatcher()

    def numbers(self, sentence: Sentence) -> Iterator[Number]:
        """Yield the numbers that a sentence states."""
        for i, word in enumerate(sentence.words):
            if word.pos == "NUM" and (digits := _DIGITS.match(word.key)):
                yield Number(i, i + 1, canonical_number(digits[0]))


@lru_cache(10_000)
def canonical_number(digits: str) -> str:
    """Return one spelling for 1,500 and 1500, for 07 and 7, and for 3.50 and 3,5."""
    digits = re.sub(r"\d", lambda digit: str(unicodedata.digit(digit[0])), digits)
    whole, _, fraction = re.sub(r"[.,](?=\d{3}(?!\d))", "", digits).replace(",", ".").partition(".")
    return f"{whole.lstrip('0') or '0'}.{fraction.rstrip('0')}".rstrip(".")
