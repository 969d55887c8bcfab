"""Bunsetsu: content words with the function words after them. From GiNZA, or by rule."""

import re

import numpy as np

from spacy_bitext.lang.phrases import build_phrases, opening_marks
from spacy_bitext.structures.batch import PhraseArrays, SentenceBatch, bounds_of, flattened, owners_of
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

# Sequences that hold a verb or noun and yet work as one particle or auxiliary, after the
# long-unit conventions of NINJAL's corpora. They are matched on lemmas, each followed by "|".
_COMPOUND_FUNCTION_WORDS = re.compile(
    r"""(?<=\|)(?:
      に\|(?:つく|よる|因る|依る|おく|於く|対する|たいする|関する|とる|わたる|際する|あたる)\|(?:ます\|)?て\|
    | に\|(?:よる|対する|関する|わたる|つく)\|(?!た\||ない\||ず\|)
    | に\|(?:おく|於く)\|り\|
    | と\|する\|て\|(?!いる\||おる\||くる\||いく\|)
    | と\|いう\|(?!れる\||ない\||ます\||て\||ば\|)
    | と\|(?:とも|共)\|に\|
    | を\|(?:通じる|通ずる|もつ|はじめ)\|て\|
    | (?:の\|)?(?:ため|為)\|(?:に|の)\|
    | こと\|(?:が|も|は)\|(?:できる|出来る|ある|ない)\|
    | こと\|(?:に|と)\|(?:なる|する)\|
    | (?:か\|)も\|(?:しれる|知れる)\|
    | (?:ば|て\|は)\|(?:なる|いける)\|(?:ない|ず|ます)\|
    | て\|も\|(?:いい|よい|良い)\|
    | (?:だ|で)\|(?:は\||も\|)?(?:ある|ない|ござる)\|
    | (?:わけ|訳)\|に\|は\|いく\|
    | に\|(?:違い|過ぎる|すぎる)\|ない\|
    | ざる\|を\|(?:得る|える)\|
    )""",
    re.VERBOSE,
)
_LIGHT_VERBS = frozenset({"為る", "出来る", "致す", "下さる", "頂く", "為さる"})
_FORMAL_WORDS = frozenset({"こと", "もの", "ため", "ところ", "わけ", "はず", "よう", "する", "なる", "いう"})
_NOMINAL = frozenset({"NOUN", "PROPN", "NUM"})
_BEFORE_LIGHT_VERB = _NOMINAL | {"ADJ", "ADV"}
_CONNECTORS = frozenset("・-‐－/／〜～=＝&＆.．:：+＋_")
_VERB_SUFFIX = "接尾辞-動詞的"
_ANY, _VERBAL, _ADVERBIAL, _NOUN_LIKE, _KINDS = 1, 2, 4, 8, 16


def chunk(batch: SentenceBatch) -> PhraseArrays:
    """Return the bunsetsu of some sentences, with their dependency trees."""
    dependent = flattened(dependent_words(sentence.words) for sentence in batch.sentences).astype(bool)
    begins = _starts_by_rule(batch, dependent)
    for sentence, first in zip(batch.sentences, batch.bounds.tolist(), strict=False):
        if marked := sentence.syntax and sentence.syntax.phrase_starts:
            begins[first : first + len(marked)] = _past_commas(sentence.words, marked)
    content = (begins | ~dependent) & batch.where(lambda w: w.is_content and w.lemma not in _FORMAL_WORDS)
    verbs = batch.where(lambda w: w.pos == "VERB") & (content | batch.where(lambda w: w.key in _LIGHT_VERBS))
    return build_phrases(batch, begins, content, verbs, _guess_parents)


def dependent_words(words: list[Word]) -> list[bool]:
    """Tell which words cannot begin a bunsetsu: particles, auxiliaries, and verbs used as either."""
    dependent = [not word.is_content and not word.tag.startswith("接頭辞") for word in words]
    for i in [i for i, word in enumerate(words) if "非自立可能" in word.tag and i]:
        word, before = words[i], words[i - 1]
        is_light = word.key in _LIGHT_VERBS and (before.pos in _BEFORE_LIGHT_VERB or "接尾辞" in before.tag)
        dependent[i] = (is_light and before.inflection == "*") or (
            before.pos == "SCONJ" and before.text in ("て", "で", "つつ")
        )
    lemmas = f"|{'|'.join([word.lemma.replace('|', '/') for word in words])}|"
    for match in _COMPOUND_FUNCTION_WORDS.finditer(lemmas):
        first = lemmas.count("|", 0, match.start()) - 1
        for i in range(first, first + match[0].count("|")):
            dependent[i] = True
    return dependent


def _past_commas(words: list[Word], starts: list[bool]) -> list[bool]:
    """A parser's boundary before a comma or full stop belongs after it."""
    moved = [*starts, False]
    for i, word in enumerate(words):
        if i and moved[i] and word.tag.endswith(("読点", "句点")):
            moved[i], moved[i + 1] = False, True
    return moved[:-1]


def _starts_by_rule(batch: SentenceBatch, dependent: np.ndarray) -> np.ndarray:
    opening, is_suffix = opening_marks(batch), batch.where(lambda word: word.tag.startswith("接尾辞"))
    begins = np.where(
        batch.before(batch.where(lambda word: word.pos == "PUNCT")),
        ~batch.before(batch.where(lambda word: word.text in _CONNECTORS)),
        batch.before(dependent & ~is_suffix) | ~_continues_compound(batch),
    )
    is_held = batch.before(opening | batch.where(lambda word: word.tag.startswith("接頭辞")))
    # A parenthesis after a year restates it, mostly in the other calendar: 天正8年（1580年）.
    is_held |= batch.before(batch.where(lambda w: w.text.endswith("年"))) & batch.where(
        lambda w: w.key == "("
    )
    return (batch.positions == 0) | ~is_held & (opening | begins & ~dependent & ~is_suffix)


def _continues_compound(batch: SentenceBatch) -> np.ndarray:
    """Tell which words would make one longer word with a content word before them."""
    takes, is_kind = np.divmod(batch.values(_COMPOUND_ROLES.__getitem__, np.uint8), _KINDS)
    continues = batch.positions > 0
    continues[1:] &= takes[:-1] & is_kind[1:] > 0
    return continues


def _compound_roles(word: Word) -> int:
    """Return, as bits, the kinds of word that can follow this one in a compound, and the kinds that it is."""
    if word.pos == "VERB" or word.tag.startswith(_VERB_SUFFIX):
        takes = _VERBAL * word.inflection.startswith("連用形")
    elif word.inflection != "*":
        takes = _ANY * word.inflection.startswith("語幹")
    elif word.pos in ("ADV", "CCONJ", "DET", "INTJ", "PRON"):
        takes = 0
    else:
        takes = _ADVERBIAL if word.tag.endswith("副詞可能") else _NOUN_LIKE
    kinds = _ANY + _ADVERBIAL * word.tag.endswith("副詞可能")
    kinds += _VERBAL * (word.pos == "VERB" or (word.pos == "ADJ" and "非自立可能" in word.tag))
    kinds += _NOUN_LIKE * (word.pos in _NOMINAL or word.tag.startswith("形状詞"))
    return takes * _KINDS + kinds


_COMPOUND_ROLES = Memo(_compound_roles)


def _guess_parents(batch: SentenceBatch, phrases: PhraseArrays) -> np.ndarray:
    """A phrase that modifies a noun hangs on the next phrase, any other on the next predicate."""
    lasts, numbers = bounds_of(phrases.ends - phrases.starts)[1:] - 1, np.arange(len(phrases.starts))
    owners = owners_of(phrases.bounds)
    is_root = batch.where(lambda word: word.text == "。")[lasts] | (numbers + 1 == phrases.bounds[owners + 1])
    is_adnominal = batch.where(
        lambda w: w.text in ("の", "や") or w.pos == "DET" or w.inflection.startswith("連体形")
    )
    predicates = np.flatnonzero(is_root | phrases.is_verbal)
    following = predicates.take(predicates.searchsorted(numbers, "right"), mode="clip")
    return np.where(
        is_root, -1, np.where(is_adnominal[lasts], numbers + 1, following) - phrases.bounds[owners]
    )
