"""What a word can be in a term, for any language.

Each word gets a role, which is one character, so that the shapes of terms are regular expressions.

    N noun        P proper noun    x prefix, or modifier inside a compound    s suffix    - joint
    V verb        v rest of a verb (込む of 読み込む, "up" of "set up")       L light verb (する)
    A adjective   R adverb         C conjunction    D number    n pronoun     W untagged word
    u auxiliary   o link between nouns (の, "of")   f other function word
    ( ) brackets  " quotation mark , other punctuation          newline: the end of a text
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from babel.core import get_global
from rapidfuzz.fuzz import ratio

from spacy_bitext.structures.sentence import (
    ADJECTIVE_POS,
    ADVERB_POS,
    NAME_POS,
    NOUN_POS,
    VERB_POS,
    Offsets,
    Sentence,
    Word,
)
from spacy_bitext.util.cache import Memo

from .analyzer import WordAnalyzer
from .frequency import LOWEST_ZIPF, zipf_table
from .phrases import CLOSERS, OPENERS
from .spelling import fold

MARKS = '()",\n'
CONTENT = "NPxsVvARDWn"
NOUN = "[NPxs-]+"
TERM = re.compile(f"x*A|{NOUN}L?|Vv*|W")
"""The roles of words that belong together whatever they mean."""

SPLIT_COSTS = {
    **dict.fromkeys(["N-", "P-", "s-", "-N", "-P"], 1.5),
    **dict.fromkeys(["Ns", "Ps", "ss", "xN", "xP", "xx", "xA", "Vv", "vv"], 1.0),
    "PP": 0.6,
    **dict.fromkeys(["NN", "NP", "PN", "sN", "sP", "Nx", "Px", "sx"], 0.25),
}
"""The cost of ending a term between words of two roles. Set by hand."""


_ROLES = {
    "NOUN": "N",
    "PROPN": "P",
    "VERB": "V",
    "ADJ": "A",
    "ADV": "R",
    "CCONJ": "C",
    "NUM": "D",
    "PRON": "n",
    "AUX": "u",
    "X": "W",
}
_MIN_RESPELLING_RATIO = 70
_FUNCTION_WORD_ZIPF, _ZIPF_DROP_PER_WORD = 7.0, 1.5
"""All three were set by hand."""
_MAX_SHAPES = 10_000
_RECENT_SENTENCES = 512  # More than a batch has, since several products read each.
_LATIN_WORD = re.compile("[a-z][a-z0-9]*")
_QUOTES = frozenset("\"'“”‘’«»‹›「」『』")


class Form(NamedTuple):
    """A word in its context."""

    text: str
    lemma: str
    """Its dictionary form, in the letter case of `text`."""
    key: str
    """The form that it shares with its other inflections and spellings."""
    role: str


class Terminology:
    """The terms of any language. Roles follow from a parser's tags, or else from stop words alone."""

    capitalizes_only_names = False
    repairs_agreement = False
    """Whether `replacement` sees to the words that agree with a noun."""
    light_verb = ""
    """What follows a noun in the dictionary form of the verb that is made of it."""

    def __init__(self, profile: WordAnalyzer) -> None:
        self.profile = profile
        self._forms: Memo[tuple[Word, str, str], Form] = Memo(lambda item: self._form(*item))
        self._recent = lru_cache(_RECENT_SENTENCES)(self._described)

    def forms(self, sentence: Sentence) -> list[Form]:
        """Return each word of a sentence with its lemma, key and role. The list must not be changed."""
        return self._recent(sentence, sentence.syntax is None)[0]

    def role_text(self, sentence: Sentence) -> str:
        """Return the roles of a sentence's words as one string."""
        return self._recent(sentence, sentence.syntax is None)[1]

    def _described(self, sentence: Sentence, is_unparsed: bool) -> tuple[list[Form], str]:
        """Return the forms and the roles. `is_unparsed` tells the cache when a sentence has been parsed."""
        lemmas = sentence.syntax and sentence.syntax.lemmas or [""] * len(sentence.words)
        roles = self.roles(sentence)
        return list(map(self._forms.__getitem__, zip(sentence.words, roles, lemmas, strict=True))), "".join(
            roles
        )

    def _form(self, word: Word, role: str, parsed_lemma: str) -> Form:
        if not parsed_lemma:
            return Form(word.text, word.text, word.key, role)
        lemma = word.text if role == "P" else in_case_of(word.text, parsed_lemma)
        return Form(word.text, lemma, fold(lemma), role)

    def roles(self, sentence: Sentence) -> list[str]:
        """Return the role of each word of a sentence, as the character that this module lists."""
        words = sentence.words
        tags = sentence.syntax.pos if sentence.syntax else [word.pos for word in words]
        return join_hyphenated(sentence, list(map(role_of, words, tags)))

    def is_common_noun(self, forms: Sequence[Form]) -> bool:
        """Tell whether these words would have no capital in the middle of a sentence."""
        return False

    def singular(self, form: Form) -> str:
        """Return a word as it is spelt, less its inflection. With no lemma to go by, that is its stem."""
        return form.key if form.role == "W" else form.lemma

    def skeleton(self, term: str) -> str:
        """Return what all the spellings of a term have in common."""
        return "".join(filter(str.isalnum, fold(term)))

    def foreign_words(self, text: str) -> list[str]:
        """Return the words in Latin letters, if the language is written in another script."""
        return [] if _is_written_in_latin(self.profile.lang) else _LATIN_WORD.findall(fold(text))

    def is_light_verb(self, form: Form) -> bool:
        """Tell whether a word makes a verb of the noun before it."""
        return form.role == "L"

    def is_support_verb(self, form: Form) -> bool:
        """Tell whether a verb follows an object that holds all the meaning, and its particle."""
        return False

    def is_loanword(self, form: Form) -> bool:
        """Tell whether the spelling of a word shows it to be borrowed."""
        return False

    def is_participle(self, form: Form) -> bool:
        """Tell whether a verb is in a form that may modify a noun."""
        return False

    def is_verbal_noun(self, form: Form) -> bool:
        """Tell whether a participle may also be a noun."""
        return False

    def verb_replacement(
        self, text: str, old: Offsets, old_verb: str, new: str
    ) -> tuple[Offsets, str] | None:
        """Return the edit that puts a verb in place of another and inflects it, or None if none is safe.

        Both verbs are given in dictionary form.
        """
        return None

    def are_homophones(self, a: str, b: str) -> bool:
        """Tell whether two terms with one skeleton are still different words."""
        return False

    def is_slip(self, text: str, right: str) -> bool:
        """Tell whether two terms differ only in letters that spell sounds, and are no words themselves."""
        return True

    def are_verb_pair(self, a: str, b: str) -> bool:
        """Tell whether two verbs have one root and other arguments, as "rise" and "raise" do."""
        return False

    def is_deictic_form(self, term: str, other: str) -> bool:
        """Tell whether `term` is `other` with "this", "our" or "each" built in."""
        return False

    def is_respelling(self, a: str, b: str) -> bool:
        """Tell whether two terms differ only in how they write sounds, and by no whole word."""
        left, right = (set(re.findall(r"\w+", fold(term))) for term in (a, b))
        only = sorted(left - right), sorted(right - left)
        return all(only) and ratio(*map("".join, only)) >= _MIN_RESPELLING_RATIO

    def replacement(self, text: str, old: Offsets, new: str, is_plural: bool) -> tuple[Offsets, str] | None:
        """Return the edit that puts a noun in dictionary form in place of another, or None if none is safe.

        Nothing is known here of endings, gender or case. So the old noun must be uninflected, and the words
        that agree with it are left as they are.
        """
        return None if is_plural else (old, _with_capital_of(text[slice(*old)], new))

    def zipf(self, forms: Sequence[Form]) -> float | None:
        """Return the Zipf frequency of these words, if known. Each further word makes them rarer."""
        if not (table := zipf_table(self.profile.lang)):
            return None
        zipfs = [
            max(table.get(fold(form.text), LOWEST_ZIPF), table.get(fold(form.lemma), LOWEST_ZIPF))
            for form in forms
            if form.role in CONTENT
        ]
        return max(
            LOWEST_ZIPF,
            min(zipfs, default=_FUNCTION_WORD_ZIPF) - _ZIPF_DROP_PER_WORD * max(len(zipfs) - 1, 0),
        )


@cache
def _is_written_in_latin(lang: str) -> bool:
    return "Latn" in get_global("likely_subtags").get(lang, "Latn")


def role_of(word: Word, tag: str) -> str:
    """Return the role of a word that has this Universal Dependencies tag."""
    if word.pos != "PUNCT":
        return _ROLES.get(tag, "f")
    if word.text in _QUOTES:
        return '"'
    return "(" if word.text in OPENERS else ")" if word.text in CLOSERS else ","


def join_hyphenated(sentence: Sentence, roles: list[str]) -> list[str]:
    """Make each hyphenated word a noun or a name in `roles`, whatever its parts are, and return them."""
    for i in [i for i, word in enumerate(sentence.words[1:-1], 1) if word.key == "-"]:
        if (
            sentence.touches_previous(i)
            and sentence.touches_previous(i + 1)
            and roles[i - 1] not in MARKS
            and roles[i + 1] not in MARKS
            and not roles[i - 1] == roles[i + 1] == "D"
        ):
            role = "P" if roles[i - 1] == "P" else "N"
            roles[i - 1 : i + 2] = role, "-", "P" if roles[i + 1] == "P" else role
    return roles


def headword_of(forms: Sequence[Form], uses_spaces: bool) -> str:
    """Return some words as a dictionary might have them."""
    return (" " * uses_spaces).join([*[form.text for form in forms[:-1]], forms[-1].lemma])


def in_case_of(text: str, lemma: str) -> str:
    """Return a lemma in the letter case of the text that it is from: APIs gives API."""
    shared = next(
        (i for i, (a, b) in enumerate(zip(text, lemma, strict=False)) if a.lower() != b.lower()), None
    )
    shared = min(len(text), len(lemma)) if shared is None else shared
    if shared == 0 and text[:1].isupper():
        return lemma.capitalize()
    return text[:shared] + lemma[shared:]


def _with_capital_of(old: str, new: str) -> str:
    return new[0].upper() + new[1:] if old[0].isupper() else new


@lru_cache(_MAX_SHAPES)
def part_of_speech(roles: str) -> str:
    """Return the part of speech of a term whose words have these roles, or "" if they are untagged."""
    last = roles[-1]
    if last in "VvL":
        return VERB_POS
    if last == "R":
        return ADVERB_POS
    if last == "A" and not {"N", "P"} & set(roles):
        return ADJECTIVE_POS
    if "P" in roles and ("N" not in roles or last == "P"):
        return NAME_POS
    return NOUN_POS if set(roles) & set("NPxs") else ""
