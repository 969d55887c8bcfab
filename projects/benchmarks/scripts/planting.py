"""Wrong-sense translations, planted in Kyoto articles with no help from the aligner.

A term is a Japanese noun that stands by itself in two or more of an article's segments, once in each, and
always has the same English gloss from JMdict, as a noun by itself. One occurrence gets a gloss from another
sense of the noun or, from English to Japanese, another everyday noun that shares this gloss and no other.
"""

import random
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from spacy_bitext.io.reader import read_corpus
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.frequency import zipf_table
from spacy_bitext.lang.pipelines import load_pipeline
from spacy_bitext.lexicon.entries import bare_gloss
from spacy_bitext.lexicon.jmdict import senses
from spacy_bitext.structures.segment import Segment

SEGMENTS, EVERYDAY = range(8, 61), 3.0
ENGLISH = load_pipeline("en")


class Plant(NamedTuple):
    segment: int
    wrong: str
    right: str
    occurrences: int


class Dictionary:
    def __init__(self) -> None:
        self.senses: defaultdict[str, list[list[str]]] = defaultdict(list)
        self.words: defaultdict[str, list[str]] = defaultdict(list)
        for sense in senses():
            word = (sense.spellings or sense.readings)[0]
            glosses = [bare_gloss(gloss) for gloss in sense.glosses if not gloss.startswith("to ")]
            glosses = [g for g in glosses if re.fullmatch("[a-z]{3,}", g) and is_noun("en", g)]
            if glosses and len(word) > 1 and is_noun("ja", word):
                self.senses[word].append(glosses)
                for gloss in glosses:
                    self.words[gloss].append(word)

    def wrong_english(self, word: str, gloss: str) -> list[str]:
        own = {other for glosses in self.senses[word] if gloss in glosses for other in glosses}
        return [glosses[0] for glosses in self.senses[word] if own.isdisjoint(glosses)]

    def wrong_japanese(self, word: str, gloss: str) -> list[str]:
        own = {other for glosses in self.senses[word] for other in glosses}
        return [
            other
            for other in self.words[gloss]
            if set(other).isdisjoint(word) and own & set().union(*self.senses[other]) == {gloss}
        ]


def is_noun(lang: str, text: str) -> bool:
    if zipf_table(lang).get(text, 0) < EVERYDAY:
        return False
    words = get_profile(lang).split(text).words
    return (
        len(words) == 1 and words[0].pos == "NOUN" and not words[0].tag.endswith(("副詞可能", "形状詞可能"))
    )


@lru_cache(1000)
def free_nouns(text: str) -> list[str]:
    words = get_profile("ja").split(text).words
    return [
        word.text
        for i, word in enumerate(words[:-1])
        if word.pos == "NOUN"
        and words[i + 1].pos == "ADP"
        and (i == 0 or not words[i - 1].pos.endswith(("N", "NUM")))
    ]


@lru_cache(1000)
def free_english_nouns(text: str) -> list[str]:
    return [
        token.text
        for token in ENGLISH(text)
        if token.tag_ == "NN" and "compound" not in (token.dep_, *(child.dep_ for child in token.children))
    ]


def whole(gloss: str) -> str:
    return rf"(?<![\w-]){gloss}(?![\w-])"


def steady_terms(pairs: list[Segment], dictionary: Dictionary) -> Iterator[tuple[str, str, list[int]]]:
    """Each noun with its gloss and its segments."""
    for word in dict.fromkeys(noun for pair in pairs for noun in free_nouns(pair.source)):
        places = [k for k, pair in enumerate(pairs) if word in free_nouns(pair.source)]
        glosses = dict.fromkeys(gloss for glosses in dictionary.senses.get(word, ()) for gloss in glosses)
        for gloss in glosses if len(places) > 1 else ():
            if all(
                pairs[k].source.count(word) == 1 == len(re.findall(whole(gloss), pairs[k].target))
                and gloss in free_english_nouns(pairs[k].target)
                for k in places
            ):
                yield word, gloss, places


def planted(corpus: Path, source: str, articles: int, seed: int) -> tuple[list[Segment], list[Plant]]:
    """Pairs from `source` into the other language, with one plant in each article."""
    dictionary, chance = Dictionary(), random.Random(seed)
    find_wrong = dictionary.wrong_english if source == "ja" else dictionary.wrong_japanese
    groups = [list(pairs) for _, pairs in groupby(read_corpus([corpus], ("ja", "en")), lambda pair: pair.doc)]
    chance.shuffle(groups)
    rows: list[Segment] = []
    plants: list[Plant] = []
    for pairs in (pairs for pairs in groups if len(pairs) in SEGMENTS):
        if options := [option for option in steady_terms(pairs, dictionary) if find_wrong(*option[:2])]:
            word, gloss, places = chance.choice(options)
            k, wrong = len(rows) + chance.choice(places), chance.choice(find_wrong(word, gloss))
            rows += (
                pairs if source == "ja" else [Segment(pair.target, pair.source, *pair[2:]) for pair in pairs]
            )
            right = gloss if source == "ja" else word
            rows[k] = rows[k]._replace(
                target=re.sub(whole(gloss) if source == "ja" else word, wrong, rows[k].target)
            )
            plants.append(Plant(k, wrong, right, len(places)))
        if len(plants) == articles:
            break
    return rows, plants
