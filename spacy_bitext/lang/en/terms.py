"""English words in terms."""

import re
from collections.abc import Sequence

from spacy_bitext.lang.kana import reduce_romaji
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lang.terms import Form, Terminology, in_case_of, join_hyphenated, role_of
from spacy_bitext.structures.sentence import Offsets, Sentence, Word

from .agreement import replacement, verb_replacement
from .lemmas import lemma
from .words import PARTICLES

_DETERMINER_ADJECTIVES = frozenset({"same", "own", "various", "certain", "respective"})
_DAYS = frozenset({"yesterday", "tomorrow", "tonight"})
_AMERICAN = {
    "our": "or",
    "is": "iz",
    "ys": "yz",
    "re": "er",
    "ll": "l",
    "ogue": "og",
    "mme": "m",
    "ence": "ense",
}
_BRITISH = re.compile("our|[iy]s(?=[eai])|re$|ll|ogue$|mme$|ence$")
_NATIONALITY = re.compile("[A-Z][a-z]{3,}(?:ese|[ce]an)|(?:Eng|Brit|Span)l?ish|French|German|Buddhist")
_OPENS_AN_OBJECT = frozenset({"a", "an", "the", "your", "this", "these"})
_TITLE = re.compile(r"(?:Mr|Mrs|Ms|Dr|Prof)\.?")
_OPENS_A_SENTENCE = frozenset('.!?:"“(')


class EnglishTerminology(Terminology):
    """The terms of English, whose capitals mark names and whose nouns agree with their articles."""

    capitalizes_only_names = True
    repairs_agreement = True

    def is_common_noun(self, forms: Sequence[Form]) -> bool:
        return not any(
            form.role == "P"
            or _NATIONALITY.fullmatch(form.text)
            or (form.text.isupper() and len(form.text) > 4)
            for form in forms
        )

    def singular(self, form: Form) -> str:
        return "person" if form.key == "people" else super().singular(form)

    def is_participle(self, form: Form) -> bool:
        return form.text != form.lemma and not form.text.endswith("s")

    def is_verbal_noun(self, form: Form) -> bool:
        return form.text.endswith("ing")

    def skeleton(self, term: str) -> str:
        """British and American spellings are alike, as are the romanisations and orders of a name."""
        words = re.findall(r"[^\W_]+", fold(term).replace("'", ""))
        if term[:1].isupper() and len(term.split()) == 2 and "-" not in term:
            words.sort()
        letters = "".join(words)
        return reduce_romaji(letters) or _BRITISH.sub(lambda match: _AMERICAN[match[0]], letters)

    def replacement(self, text: str, old: Offsets, new: str, is_plural: bool) -> tuple[Offsets, str] | None:
        return replacement(text, old, new, is_plural, self.profile.stem)

    def verb_replacement(
        self, text: str, old: Offsets, old_verb: str, new: str
    ) -> tuple[Offsets, str] | None:
        return verb_replacement(text, old, old_verb, new)

    def _form(self, word: Word, role: str, parsed_lemma: str) -> Form:
        folded = fold(word.text)
        if role not in "NPV" or not folded.isalpha() or word.text.isupper():
            return Form(word.text, word.text, folded, role)
        base = lemma(folded, "V" if role == "V" else "N", self.profile.stem)
        return Form(word.text, word.text if base == folded else in_case_of(word.text, base), base, role)

    def roles(self, sentence: Sentence) -> list[str]:
        words = sentence.words
        syntax = sentence.syntax or self.profile.guess_syntax(sentence)
        roles = list(map(role_of, words, syntax.pos))
        is_heading = _is_title_case(words)
        for i, (word, role) in enumerate(zip(words, roles, strict=True)):
            is_capital = word.text[0].isupper()
            is_name = is_capital and not is_heading and i > 0 and words[i - 1].text not in _OPENS_A_SENTENCE
            if word.pos == "PUNCT":
                continue
            if word.tag == "closed":
                roles[i] = _closed_role(words, roles, i, syntax.deps[i])
            elif word.pos == "NUM":
                roles[i] = "D"
            elif (word.lemma in _DETERMINER_ADJECTIVES and not is_name) or _TITLE.fullmatch(word.text):
                roles[i] = "f"
            elif is_name:
                roles[i] = "P"
            elif i == 0 and role in "NP" and len(words) > 2 and _is_command(words):
                roles[i] = "V"  # The tagger takes many an imperative for a name.
            elif word.lemma in _DAYS or (role == "N" and syntax.deps[i] == "npadvmod"):
                roles[i] = "R"
            elif role == "A" and sentence.syntax is None and _stands_as_noun(syntax.pos, i):
                roles[i] = "N"
            elif role == "V" and syntax.deps[i] in ("amod", "compound"):
                roles[i] = "A"
            elif role not in "NVAR":
                roles[i] = "P" if role == "P" and is_capital else "N"
        for i in range(1, len(words) - 1):
            # The の of a romanised name: Minamoto no Yoritomo.
            if words[i].text == "no" and words[i - 1].tag != "closed" and roles[i + 1] == "P":
                roles[i - 1 : i + 1] = "P", "-"
        return join_hyphenated(sentence, roles)


def _is_command(words: list[Word]) -> bool:
    """Tell whether a sentence is an imperative: "Restart the server", but not "Alexander the Great"."""
    return words[1].text.lower() in _OPENS_AN_OBJECT and (words[1].text.isupper() or words[2].text.islower())


def _is_title_case(words: list[Word]) -> bool:
    """Tell whether capitals say nothing here, as in a heading or the label of a button."""
    return not any(word.text[0].islower() and word.tag != "closed" for word in words)


def _stands_as_noun(tags: list[str], i: int) -> bool:
    """With no tagger, "dictionary" and "variable" look like adjectives, but modify nothing."""
    modifies = tags[i + 1 : i + 2] in (["NOUN"], ["ADJ"], ["CCONJ"])
    return not modifies and (i == 0 or tags[i - 1] not in ("AUX", "ADV", "VERB", "PART"))


def _closed_role(words: list[Word], roles: list[str], i: int, label: str) -> str:
    word = words[i]
    if i and roles[i - 1] == "V" and (label == "prt" or word.lemma in PARTICLES):
        return "v"
    if word.lemma == "of":
        return "o"
    return {"ADV": "R", "PRON": "n", "CCONJ": "C", "AUX": "u"}.get(word.pos, "f")
