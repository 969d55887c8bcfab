"""JMdict as a translator needs it: the usual words for an English one by part of speech, and the reverse."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.frequency import LOWEST_ZIPF, zipf_table
from spacy_bitext.lang.inflection import ADJ, ADV, NOUN, VERB
from spacy_bitext.lang.kana import is_katakana
from spacy_bitext.util.cache import Memo

from .entries import bare_gloss
from .index import Index
from .tagged_senses import ACTION, TAGS, TaggedSense, headword_of, rows_of

PROPER = "PROPN"
"""The category of a common word whose gloss has a capital: Japan, but not Smith."""

# All of these were set by hand. A weight multiplies the score of a translation.
_MAX_CHOICES, _MAX_GLOSS_WORDS = 4, 3
_MAX_ZIPF, _UNLISTED_COMMON_ZIPF = 4.6, LOWEST_ZIPF + 1.5
_RARE_WEIGHT, _MARKED_USAGE_WEIGHT, _BASIC_WORD_WEIGHT, _LOANWORD_WEIGHT = 0.1, 0.2, 2, 0.5
_HEAD_WEIGHT, _ACTION_WEIGHT, _SECOND_CATEGORY_WEIGHT, _COMMON_GLOSS_WEIGHT = 0.08, 0.5, 0.3, 10
_SENSE_DECAY = 2.5

_MARKED_USAGE = re.compile(
    "honorific|humble|colloquial|derogatory|familiar|abbreviation|children|suffix|prefix|counter"
)
_ADJECTIVES = {"adjective (keiyoushi)": "", "adjectival nouns": "な", "genitive case": "の"}


class WordChoice(NamedTuple):
    """One translation of a word, with its share of the weight of all of them."""

    text: str
    share: float
    transitivity: str
    """A verb is "transitive" or "intransitive". This is empty if it is both, or unknown."""


def look_up(index: Index, lang: str, category: str, lemma: str) -> list[WordChoice]:
    """Return a word's translations, the likeliest first, from the index that `usual_entries` fills."""
    headwords = [headword_of(lang, category, lemma)]
    if lang == "en" and category == VERB:
        headwords.append(headword_of(lang, ACTION, get_profile(lang).stem(lemma)))
    rows = [row for headword in headwords for row in rows_of(index, headword)]
    total = sum(float(weight) for _, weight, _ in rows)
    return sorted(
        (WordChoice(text, float(weight) / total, kind) for text, weight, kind in rows), key=lambda c: -c.share
    )


class _Grammar(NamedTuple):
    """What the tags of a sense say. `forms` has each category of a gloss that is no verb, with its ending."""

    transitivity: str
    usage_weight: float
    basic_weight: float
    is_verb: bool
    takes_suru: bool
    forms: list[tuple[str, str]]
    is_adjectival: bool


_Choice = tuple[str, str, float, str]  # A headword, a translation, its weight and its transitivity.


def usual_entries(senses: Iterable[TaggedSense]) -> dict[str, bytes]:
    """Return the index's entries: the best few translations of each word in each category."""
    entries: defaultdict[str, dict[str, tuple[float, str]]] = defaultdict(dict)
    grammars = Memo(_grammar)
    for tagged in senses:
        for headword, text, weight, kind in _choices_of_sense(tagged, grammars[tagged.tags]):
            choices = entries[headword]
            if text not in choices or weight > choices[text][0]:
                choices[text] = weight, kind
    return {headword: _entry(choices) for headword, choices in entries.items()}


def _entry(choices: dict[str, tuple[float, str]]) -> bytes:
    best = (
        sorted(choices.items(), key=lambda item: -item[1][0])[:_MAX_CHOICES]
        if len(choices) > 1
        else choices.items()
    )
    return "".join([f"{text}\t{weight:.3g}\t{kind}\n" for text, (weight, kind) in best]).encode()


def _grammar(tags: str) -> _Grammar:
    kinds = set(re.findall(r"\b(?:in)?transitive", tags))
    is_noun = "noun (common)" in tags or "pronoun" in tags
    adjective = [(ADJ, ending) for tag, ending in _ADJECTIVES.items() if tag in tags][:1]
    return _Grammar(
        kinds.pop() if len(kinds) == 1 else "",
        _MARKED_USAGE_WEIGHT if _MARKED_USAGE.search(tags) else 1,
        _BASIC_WORD_WEIGHT if "ichi1" in tags else 1,  # "ichi1" is the list of basic words.
        bool(TAGS["verb"].search(tags)),
        "aux. verb suru" in tags,
        [(NOUN, "")] * is_noun + adjective + [(ADV, "")] * ("adverb" in tags),
        "adjectival" in tags,
    )


def _choices_of_sense(tagged: TaggedSense, grammar: _Grammar) -> Iterator[_Choice]:
    """A word weighs more the commoner it is, and the earlier its sense and the gloss stand."""
    (sense, number, _, is_common), transitivity = tagged, grammar.transitivity
    word, is_noun = sense.word, (NOUN, "") in grammar.forms
    zipf = zipf_table("ja").get(word, _UNLISTED_COMMON_ZIPF if is_common else LOWEST_ZIPF)
    commonness = 10 ** (min(zipf, _MAX_ZIPF) / 2) * (
        (1 if is_common else _RARE_WEIGHT) * grammar.usage_weight
    )
    # The frequency of a loanword is mostly that of names and brands.
    commonness *= grammar.basic_weight * (_LOANWORD_WEIGHT if is_katakana(word) else 1)
    spellings = dict.fromkeys([word, *sense.spellings[:2]])
    for rank, gloss in enumerate(sense.glosses):
        if not 0 < len(words := bare_gloss(gloss).split()) <= _MAX_GLOSS_WORDS:
            continue
        bare, place_weight = " ".join(words), 1 / (1 + number) ** _SENSE_DECAY / (1 + rank)
        forms, is_infinitive = grammar.forms, gloss.startswith("to ")
        if is_verb := is_infinitive and grammar.is_verb:
            forms = (
                [] if gloss.startswith(("to be ", "to become ")) else [(VERB, "する" * grammar.takes_suru)]
            )
        elif is_common and is_noun and rank == number == 0 and bare.istitle():
            forms = [*forms, (PROPER, "")]
        for category, ending in forms:
            text = word + ending
            is_second = text[-1] == "の" if category == ADJ else category == NOUN and grammar.is_adjectival
            weight = commonness * place_weight * (_SECOND_CATEGORY_WEIGHT if is_second else 1)
            yield headword_of("en", category, bare.lower()), text, weight, transitivity
            weight = place_weight * (_COMMON_GLOSS_WEIGHT if is_common else 1)
            for spelling in spellings:
                yield headword_of("ja", category, spelling), bare, weight, ""
        if len(words) == 2 and is_noun and not is_verb and bare.islower():
            # 駅 is glossed only as "railway station" and "train station".
            yield headword_of("en", NOUN, words[1]), word, _HEAD_WEIGHT * commonness * place_weight, ""
        if grammar.takes_suru and len(words) == 1 and not is_infinitive:
            headword = headword_of("en", ACTION, get_profile("en").stem(bare.lower()))
            yield headword, word + "する", _ACTION_WEIGHT * commonness * place_weight, transitivity
