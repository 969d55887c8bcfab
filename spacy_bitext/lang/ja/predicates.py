"""Japanese verbs and adjectives. A relation is a case particle."""

import re
from collections.abc import Iterator

from spacy_bitext.lang.analyzer import WordAnalyzer
from spacy_bitext.lang.kana import KANJI
from spacy_bitext.lang.predicates import ACTIVE, CAUSATIVE, PASSIVE, Argument, Predicate, Predication
from spacy_bitext.lang.terms import Terminology
from spacy_bitext.structures.sentence import ADJECTIVE_POS, VERB_POS, Phrase, Sentence, Word

from .negation import JapaneseNegation

_PREDICATE = re.compile("(?:x?[NPR]s*)L|Vv*|x*A|x?N(?=u)")
_NOUN = re.compile("[NPxsDnR-]+")
_CASE = re.compile(
    "に(?:ついて|つき|対して|対し|関して|おいて|とって)|として|(?P<agent>によって|により)|から|まで|より|[がをにへとで]"
)
_TOPICS = ("は", "も", "の", "こそ", "しか", "さえ")
_ASPECT_VERBS = frozenset({"始める", "続ける", "終わる", "終える", "過ぎる", "得る", "兼ねる", "下さる"})
"""After a verb they tell its phase, degree or politeness, and make no new word."""
_VOICES = {"れる": PASSIVE, "られる": PASSIVE, "せる": CAUSATIVE, "させる": CAUSATIVE, "しめる": CAUSATIVE}
_NEGATORS = frozenset({"ない", "無い", "ず", "ぬ", "まい"})
_NEGATIVE_PREFIXES = "不非未無"
_ANIMATE_NOUN = re.compile(
    "(?:[人者民生師員長王皇帝兵軍敵客親父母兄姉弟妹妻氏達犬猫]|子供|たち|警察|政府|幕府|朝廷|ユーザー?)$"
)
_GAPLESS_NOUN = re.compile("こと|事|ため|為|とき|時|際|場合|後|頃|ところ|必要|予定|方法|理由|可能性")
"""Nouns that a whole clause describes, and that fill no gap in it."""
_KANA = re.compile("[ぁ-ん]+")


class JapanesePredication(Predication):
    """The predicates of Japanese, found from Sudachi's tags and the tree of bunsetsu."""

    object_relation = "を"
    needs_parser = False
    negation = JapaneseNegation()

    def __init__(self, profile: WordAnalyzer, terminology: Terminology) -> None:
        super().__init__(profile)
        self._terminology = terminology

    def predicates(self, sentence: Sentence, with_arguments: bool = True) -> list[Predicate]:
        words, phrase_of_word = sentence.words, sentence.phrase_indices()
        if not phrase_of_word:
            return []
        roles = self._terminology.role_text(sentence)
        predicates = [
            predicate
            for match in _PREDICATE.finditer(roles)
            if (
                predicate := _without_arguments(
                    words, match, sentence.phrases[phrase_of_word[match.end() - 1]].end
                )
            )
        ]
        if not with_arguments:
            return predicates
        # Arguments hang on a bunsetsu, and belong to its first predicate.
        first_in_phrase = {
            phrase_of_word[predicate.words[-1]]: predicate.words for predicate in reversed(predicates)
        }
        return [
            predicate._replace(arguments=sorted(_arguments(sentence, roles, k, predicate)))
            if first_in_phrase[k := phrase_of_word[predicate.words[-1]]] == predicate.words
            else predicate
            for predicate in predicates
        ]

    def key(self, lemma: str) -> str:
        words = self.profile.split(lemma).words
        is_light = len(words) > 1 and words[-1].key == "為る"
        return _key(words[:-1] if is_light else words)

    def are_opposites(self, a: str, b: str) -> bool:
        return any(x[0] in _NEGATIVE_PREFIXES and x[1:] == y for x, y in ((a, b), (b, a)))

    def share_a_root(self, a: str, b: str) -> bool:
        return any(kanji in b for kanji in KANJI.findall(a))

    def are_one_word(self, a: str, b: str) -> bool:
        """Tell whether two predicates differ only in kana, as 始まる and 始める do, or 命じる and 命ずる."""
        return _KANA.sub("", a) == _KANA.sub("", b) != "" and a[0] == b[0]


def _key(words: list[Word]) -> str:
    return "".join([*(word.text if word.pos == "VERB" else word.key for word in words[:-1]), words[-1].key])


def _dictionary_form(word: Word) -> str:
    """Return a word's dictionary form. The potential 買える is a form of 買う."""
    is_potential = word.pos == "VERB" and word.lemma[:-2] == word.key[:-1] != "" and word.lemma.endswith("る")
    return word.key if is_potential and word.lemma[-2] in "えけげせてねべめれ" else word.lemma


def _without_arguments(words: list[Word], match: re.Match[str], phrase_end: int) -> Predicate | None:
    """Return the predicate that a match of roles makes, with the voice and polarity of its auxiliaries."""
    (start, end), last = match.span(), match[0][-1]
    if last == "N" and not ("形状詞可能" in words[end - 1].tag and words[end].text in ("な", "に")):
        return None
    if last == "v" and words[end - 1].key in _ASPECT_VERBS:
        end -= 1
    stem_words = words[start : end - (last == "L")]
    lemma = "".join([*(word.text for word in stem_words[:-1]), _dictionary_form(stem_words[-1])]) + "する" * (
        last == "L"
    )
    rest = [word.lemma for word in words[end:phrase_end]]
    return Predicate(
        tuple(range(start, end)),
        lemma,
        key := _key(stem_words),
        key,
        ADJECTIVE_POS if last in "AN" else VERB_POS,
        sum(_VOICES.get(lemma, ACTIVE) for lemma in rest[:2]),
        sum(lemma in _NEGATORS for lemma in rest) % 2 == 1,
    )


def _arguments(sentence: Sentence, roles: str, k: int, predicate: Predicate) -> Iterator[Argument]:
    phrases = sentence.phrases
    cases = [
        case
        for phrase in phrases
        if phrase.parent == k and (case := _case(sentence, roles, phrase, predicate))
    ]
    clause, last = phrases[k], sentence.words[phrases[k].end - 1]
    relations = {case.relation for case in cases}
    # The noun that a clause modifies fills a gap, but only these gaps are sure.
    is_gap = predicate.voice == PASSIVE or predicate.pos == ADJECTIVE_POS or "を" in relations
    is_adnominal = clause.parent is not None and last.inflection.startswith("連体形")
    if is_adnominal and is_gap and not relations & {"が", "は"}:
        noun = _noun(sentence, roles, phrases[clause.parent or 0], "が")
        cases += [noun] if noun and not _GAPLESS_NOUN.fullmatch(noun.lemma) else []
    has_object = "を" in relations
    for case in cases:
        relation = case.relation
        if relation == "は":
            relation = "を" if "が" in relations and not has_object and predicate.pos == VERB_POS else "が"
        if predicate.voice == PASSIVE:
            if relation == "が":
                relation = "に" if has_object else "を"
            elif relation == "によって" or (
                relation in ("に", "から") and _is_agent(sentence, case, relations)
            ):
                relation = "が"
        yield case._replace(relation=relation)


def _is_agent(sentence: Sentence, case: Argument, relations: set[str]) -> bool:
    """After a passive, に marks who acts, and also a place or a time. Only a being can act."""
    last = sentence.words[case.end - 1]
    is_animate = last.pos == "PRON" or "人名" in last.tag or _ANIMATE_NOUN.search(case.lemma) is not None
    return is_animate and "によって" not in relations


def _noun(sentence: Sentence, roles: str, phrase: Phrase, relation: str) -> Argument | None:
    runs = list(_NOUN.finditer(roles, phrase.start, phrase.end))
    if not runs or roles[runs[-1].end() : runs[-1].end() + 1] in ("L", "A"):
        return None
    start, end = runs[-1].span()
    return Argument(start, end, sentence.text[slice(*sentence.intervals.offsets(start, end))], relation)


def _case(sentence: Sentence, roles: str, phrase: Phrase, predicate: Predicate) -> Argument | None:
    if (noun := _noun(sentence, roles, phrase, "")) is None:
        return None
    tail = [word for word in sentence.words[noun.end : phrase.end] if word.pos != "PUNCT"]
    while tail and (
        tail[0].tag == "助詞-副助詞" and tail[0].text != "まで" or tail[0].tag.startswith("接尾辞")
    ):
        tail.pop(0)
    particles = "".join(word.text for word in tail)
    if (case := _CASE.match(particles)) and particles[case.end() :] in ("", "は", "も"):
        return noun._replace(relation="によって" if case["agent"] else case[0])
    if particles not in _TOPICS or (particles == "の" and predicate.words[0] != phrase.end):
        return None
    is_object = sentence.syntax is not None and sentence.syntax.deps[phrase.head] == "obj"
    return noun._replace(relation="を" if is_object else "は")
