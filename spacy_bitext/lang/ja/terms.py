"""Japanese words in terms, from Sudachi's tags alone."""

import re
from collections.abc import Callable

from spacy_bitext.lang.analyzer import WordAnalyzer
from spacy_bitext.lang.kana import KANJI, romanize
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lang.terms import Form, Terminology, role_of
from spacy_bitext.structures.sentence import Offsets, Sentence, Word
from spacy_bitext.util.cache import Memo

from .bunsetsu import dependent_words
from .verb_replacement import verb_replacement

_ADJECTIVAL = re.compile("な(?![どらのんくいかりるっし])")
_LIGHT_VERB = re.compile("す[るれべ]|さ[れせ]|し[たてなまよ、]|でき|出来|せず|済み|可能|中")
_NO_KATAKANA = re.compile("[^ァ-ヺー ]")
_NOMINAL = "NPs"
_SETTLED = 'fouP,()"'  # The roles that seldom depend on the words around them.
_JOINTS = frozenset("・-‐－=＝")
# These say which or how many, or place a thing in time or space. They are no part of its name.
_DETERMINER_PREFIXES = re.compile("[各同全約本当第おご計他両]")
_DEICTIC_PREFIXES = frozenset("各同全本当他両弊貴御自")
_RELATIONAL_NOUNS = re.compile(
    "以.|自[体身]|全て|場合|向け|済み|付[き近]|当時|同士|[等頃毎達共際為事物所訳筈侭儘時後内中上下他用]"
)


class JapaneseTerminology(Terminology):
    """The terms of Japanese, which need no parser."""

    repairs_agreement = True
    light_verb = "する"

    def __init__(self, profile: WordAnalyzer, conjugation_type: Callable[[str], str]) -> None:
        super().__init__(profile)
        self._conjugation_type = conjugation_type
        self._roles = Memo(_role_alone)

    def _form(self, word: Word, role: str, parsed_lemma: str) -> Form:
        is_latin = fold(word.text).isascii()  # Sudachi would have "tag" and タグ be one word.
        lemma = word.lemma if role in "VvLAu" and not is_latin else word.text
        return Form(word.text, lemma, fold(word.text) if is_latin else word.key, role)

    def singular(self, form: Form) -> str:
        return form.lemma.removesuffix("々") if form.role == "N" else form.lemma

    def skeleton(self, term: str) -> str:
        """Return a term's sound: サーバ and サーバー are alike, and so are 子供 and 子ども."""
        words = [word for word in self.profile.split(term).words if word.pos != "PUNCT"]
        sounds = (
            romanize(word.reading or word.text) if not fold(word.text).isascii() else fold(word.text)
            for word in words
        )
        return "".join(sounds).replace("ei", "e")

    def is_support_verb(self, form: Form) -> bool:
        return form.key == "行う"

    def is_loanword(self, form: Form) -> bool:
        return bool(form.text) and not _NO_KATAKANA.search(form.text)

    def is_light_verb(self, form: Form) -> bool:
        return form.role == "L" or form.key == "出来る"

    def verb_replacement(
        self, text: str, old: Offsets, old_verb: str, new: str
    ) -> tuple[Offsets, str] | None:
        return verb_replacement(text, old[0], old_verb, new, self._conjugation_type)

    def are_homophones(self, a: str, b: str) -> bool:
        """Other kanji make another word, unless Sudachi knows them for one."""
        only = [set(KANJI.findall(x)) - set(y) for x, y in ((a, b), (b, a))]
        left, right = ([word.key for word in self.profile.split(term).words] for term in (a, b))
        return all(only) and left != right

    def is_slip(self, text: str, right: str) -> bool:
        return _NO_KATAKANA.findall(text) == _NO_KATAKANA.findall(right)

    def are_verb_pair(self, a: str, b: str) -> bool:
        """Tell whether two native verbs are written with the same kanji, as 含む and 含める are."""
        return KANJI.findall(a) == KANJI.findall(b) != []

    def is_deictic_form(self, term: str, other: str) -> bool:
        """Tell whether `term` is to `other` as 当社 and 各社 are to 会社."""
        return len(term) == 2 and term[0] in _DEICTIC_PREFIXES and term[1] in other and term[0] not in other

    def is_respelling(self, a: str, b: str) -> bool:
        return KANJI.findall(a) == KANJI.findall(b)

    def replacement(self, text: str, old: Offsets, new: str, is_plural: bool) -> tuple[Offsets, str] | None:
        """Particles suit any noun. An honorific prefix, な, the に of an adverb and たち do not."""
        before, after = self.profile.split(text[: old[1]]).words, text[old[1] :]
        old_length = len(self.profile.split(text[slice(*old)]).words)
        if (
            len(before) > old_length
            and before[-old_length - 1].tag.startswith("接頭辞")
            and before[-old_length - 1].text in "おご御"
        ):
            return None
        last = self.profile.split(new).words[-1]
        if _LIGHT_VERB.match(after) and "サ変" in before[-1].tag and "サ変" not in last.tag:
            return None
        is_adverb = after.startswith("に") and "形状詞" in before[-1].tag
        if (is_adverb or _ADJECTIVAL.match(after)) and "形状詞" not in last.tag:
            return None
        if after.startswith(("たち", "達")) and new.endswith(("々", "たち", "達", "ら")):
            return (old[0], old[1] + (2 if after[0] == "た" else 1)), new
        return old, new

    def roles(self, sentence: Sentence) -> list[str]:
        words = sentence.words
        roles = [*map(self._roles.__getitem__, words), ","]
        dependent = dependent_words(words)
        for i, word in enumerate(words):
            before, role, after = roles[i - 1], roles[i], roles[i + 1]
            if role in _SETTLED and before != "D" and word.text not in _JOINTS and word.tag[:1] != "接":
                continue
            if role == "V" and word.key == "為る":
                role = "L" if before in _NOMINAL and dependent[i] else "f"
            elif role in "VA" and dependent[i]:
                role = "u"
            elif role == "N" and dependent[i]:
                role = "f"
            elif role == "V" and before in "Vv" and words[i - 1].inflection.startswith("連用形"):
                role = "v"
            elif before == "D" and (role == "s" or "助数詞" in word.tag):
                role = "D"
            elif role == "s" and before not in _NOMINAL:
                role = "N" if after in "Ns" or before in "x" else "f"
            elif role == "R" and word.pos == "NOUN" and (before in "NPsx" or _takes_case(words, i)):
                role = "N"
            elif role == "x" and after not in "NPA":
                role = "D" if after == "D" else "N"
            elif role == "A" and word.inflection == "*" and after in "NP":
                role = "x"
            elif word.text in _JOINTS and before in _NOMINAL and after in "NP" and _is_one_name(words, i):
                role = "-"
            if word.tag.startswith("接尾辞-形状詞的") and before in "NP":
                roles[i - 1] = "x"
            roles[i] = role
        return roles[:-1]


def _role_alone(word: Word) -> str:
    tag = word.tag
    if word.pos == "PUNCT":
        return role_of(word, word.pos)
    if tag.startswith("接頭辞"):
        return "f" if _DETERMINER_PREFIXES.fullmatch(word.text) or word.pos == "PART" else "x"
    if _RELATIONAL_NOUNS.fullmatch(word.key) and (
        tag.endswith("副詞可能") or "接尾辞" in tag or word.text != word.key
    ):
        return "f"
    if tag.startswith("接尾辞-名詞的"):
        return "f" if tag.endswith("副詞可能") or word.text in ("ら", "さん") else "s"
    if tag.startswith("接尾辞-形状詞的"):
        return "A"
    if word.pos == "ADP" and word.text == "の":
        return "o"
    if word.pos == "NOUN" and tag.endswith("副詞可能"):
        return "R"
    return role_of(word, word.pos)


def _takes_case(words: list[Word], i: int) -> bool:
    return i + 1 < len(words) and words[i + 1].text in ("が", "を", "の")


def _is_one_name(words: list[Word], i: int) -> bool:
    """Between kanji a middle dot parts the items of a list."""
    return all(
        "\u30a1" <= character <= "\u30fc" or character.isascii()
        for character in (words[i - 1].text[-1], words[i + 1].text[0])
    )
