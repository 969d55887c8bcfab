"""What a corpus says about the words of one language, as counts that can be summed."""

import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.predicates import ACTIVE, Predicate
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.sentence import NOUN_POS, Sentence
from spacy_bitext.util.cache import Memo

from .nouns import TranslatedNoun, translated_nouns

NOUN_OR_PREDICATE = ""
"""The part of speech of a word that is tagged as a noun, but translated by a verb or an adjective."""

_MAX_COOCCURRENCE_DISTANCE = 3  # In words, as in "buy and sell" or "attempted to murder". Set by hand.
_EXAMPLE_WORDS = 8  # The length of the best example: more than a label, and short enough for a table.
_MAX_SHARED_KEYS = 50_000
_CHECKSUMS: Memo[str, int] = Memo(lambda key: zlib.crc32(key.encode(errors="replace")))


class Lexeme(NamedTuple):
    """A predicate or a noun in any of its forms."""

    key: str
    pos: str
    head: str


class Pivot(NamedTuple):
    """A translation, and how the predicate differs from it.

    敗れる is "lose" and also "be defeated", and 失敗する is "fail" and also "not succeed". Counted as one
    pivot, each would join two opposites.
    """

    key: str
    voice: int = ACTIVE
    flips_polarity: bool = False


class Feature(NamedTuple):
    """An argument of a predicate: its grammatical relation, and the key of its head word."""

    relation: str
    key: str


# Equal keys are one object, which takes less memory and is much quicker to pickle.
_shared = lru_cache(_MAX_SHARED_KEYS)
_lexeme_of, _pivot_of, _feature_of = _shared(Lexeme), _shared(Pivot), _shared(Feature)


class Attestation(NamedTuple):
    """What is known of the uses of one word with one translation."""

    uses: int
    in_compounds: int
    """The uses in which the word is only a part of a compound."""
    probability: float
    """The aligner's probability for the surest use."""
    example: tuple[float, str, str]
    """The rank of the best example, where lower is better, and its two texts."""

    def merged(self, other: "Attestation") -> "Attestation":
        """Return the record of both sets of uses."""
        return Attestation(
            self.uses + other.uses,
            self.in_compounds + other.in_compounds,
            max(self.probability, other.probability),
            min(self.example, other.example),
        )


class _Use(NamedTuple):
    """A word that is translated as a whole."""

    lexeme: Lexeme
    lemma: str
    words: Sequence[int]
    pivot: Pivot
    probability: float
    in_compound: bool = False


@dataclass
class Counts:
    """What some text says about the predicates and nouns of one language."""

    # How often each predicate occurs in each spelling, and with each argument.
    lemmas: Counter[tuple[Lexeme, str]] = field(default_factory=Counter)
    arguments: Counter[tuple[Lexeme, Feature]] = field(default_factory=Counter)
    # Its links to every content word, as in the paper, and those that are one to one.
    links: Counter[tuple[Lexeme, str]] = field(default_factory=Counter)
    sure_links: Counter[tuple[Lexeme, Pivot]] = field(default_factory=Counter)
    # How often each word of the other language is linked, to anything.
    pivots: Counter[str] = field(default_factory=Counter)
    # How often two predicates stand close to each other.
    together: Counter[tuple[Lexeme, Lexeme]] = field(default_factory=Counter)
    pivot_names: dict[str, str] = field(default_factory=dict)
    argument_names: dict[str, str] = field(default_factory=dict)
    # The translations of nouns and predicates in prose. The paper's methods use none of the rest.
    attestations: dict[tuple[Lexeme, Pivot], Attestation] = field(default_factory=dict)
    noun_lemmas: Counter[tuple[Lexeme, str]] = field(default_factory=Counter)
    # For each use of a word, the checksums of the content words before and after it. 0 stands for none.
    neighbours: dict[Lexeme, "array[int]"] = field(default_factory=dict)

    def add(self, other: "Counts") -> None:
        """Add the counts of more text. A key keeps its first name."""
        for name, table in vars(self).items():
            if isinstance(table, Counter):
                table.update(getattr(other, name))
        for names, more in (self.pivot_names, other.pivot_names), (self.argument_names, other.argument_names):
            names.update({key: more[key] for key in more if key not in names})
        for link, attestation in other.attestations.items():
            self.attest(link, attestation)
        for lexeme, checksums in other.neighbours.items():
            self.add_neighbours(lexeme, checksums)

    def attest(self, link: tuple[Lexeme, Pivot], attestation: Attestation) -> None:
        """Add more uses of a word with a translation."""
        earlier = self.attestations.get(link)
        self.attestations[link] = attestation.merged(earlier) if earlier else attestation

    def add_neighbours(self, lexeme: Lexeme, checksums: Iterable[int]) -> None:
        """Add the neighbours of more uses of a word."""
        if lexeme not in self.neighbours:
            self.neighbours[lexeme] = array("I")
        self.neighbours[lexeme].extend(checksums)


def count_text(sentences: Iterable[Sentence]) -> Counts:
    """Count the predicates and arguments of sentences that have no translation."""
    counts = Counts()
    for sentence in sentences:
        _count_predicates(counts, sentence, get_profile(sentence.lang).predication.predicates(sentence))
    return counts


def count_pairs(pairs: Iterable[AlignedSentences], side: int) -> Counts:
    """Count the words of the source (0) or the target (1), with their arguments and translations."""
    return count_sides(pairs, [side])[0]


def count_sides(pairs: Iterable[AlignedSentences], sides: Sequence[int]) -> list[Counts]:
    """Return what `count_pairs` does for each of these sides, and do only once what they have in common."""
    totals = [Counts() for _ in sides]
    for pair in pairs if sides else ():
        sentences, table = pair.sides, pair.links.table[: pair.links.count_chosen].tolist()
        links = [(int(i), int(j), score) for i, j, score in table]
        predicates, foreign = [], set()
        for side, sentence in enumerate(sentences):
            profile = get_profile(sentence.lang)
            predicates.append(profile.predication.predicates(sentence, with_arguments=side in sides))
            foreign.update(profile.terminology.foreign_words(sentence.text))
        for side, counts, nouns in zip(sides, totals, translated_nouns(sentences, links, sides), strict=True):
            own, other = sentences[side], sentences[1 - side]
            oriented = [(j, i, score) for i, j, score in links] if side else links
            _count_predicates(counts, own, predicates[side])
            uses = _count_links(counts, own, other, oriented, predicates[side], predicates[1 - side], nouns)
            _count_uses(counts, own, other, uses, foreign)
    return totals


def _count_uses(counts: Counts, side: Sentence, other: Sentence, uses: list[_Use], foreign: set[str]) -> None:
    """Count the uses in prose. A word that stands untranslated, as a command or a keyword does, is none."""
    misfit = abs(len(side.words) - _EXAMPLE_WORDS) / (len(side.words) + _EXAMPLE_WORDS)
    for lexeme, lemma, words, pivot, probability, in_compound in uses:
        if foreign and any(side.words[i].text.lower() in foreign for i in words):
            continue
        example = round(misfit + in_compound - probability, 3), side.text, other.text
        counts.attest((lexeme, pivot), Attestation(1, int(in_compound), probability, example))
        counts.add_neighbours(lexeme, _neighbours(side, words))
        if lexeme.pos in (NOUN_POS, NOUN_OR_PREDICATE):
            counts.noun_lemmas[lexeme, lemma] += 1


def _neighbours(sentence: Sentence, inside: Sequence[int]) -> tuple[int, int]:
    words, before, after = sentence.words, inside[0] - 1, inside[-1] + 1
    while before >= 0 and not words[before].is_content:
        before -= 1
    while after < len(words) and not words[after].is_content:
        after += 1
    return (
        _CHECKSUMS[words[before].key] if before >= 0 else 0,
        _CHECKSUMS[words[after].key] if after < len(words) else 0,
    )


def _lexeme(predicate: Predicate) -> Lexeme:
    return _lexeme_of(predicate.key, predicate.pos, predicate.head)


def _count_predicates(counts: Counts, sentence: Sentence, predicates: list[Predicate]) -> None:
    for predicate in predicates:
        lexeme = _lexeme(predicate)
        counts.lemmas[lexeme, predicate.lemma] += 1
        for argument in predicate.arguments:
            word = sentence.words[argument.end - 1]
            counts.arguments[lexeme, _feature_of(argument.relation, word.key)] += 1
            counts.argument_names.setdefault(word.key, word.text)
    for a, b in combinations(predicates, 2):
        if b.words[0] - a.words[-1] <= _MAX_COOCCURRENCE_DISTANCE:
            first, second = sorted((_lexeme(a), _lexeme(b)))
            counts.together[first, second] += 1


def _count_links(
    counts: Counts,
    side: Sentence,
    other: Sentence,
    links: list[tuple[int, int, float]],
    predicates: list[Predicate],
    translations: list[Predicate],
    nouns: list[TranslatedNoun],
) -> list[_Use]:
    """Count the links of the predicates, and return the predicates and nouns that have a translation."""
    predicate_at = {word: k for k, predicate in enumerate(predicates) for word in predicate.words}
    units = {word: predicate for predicate in translations for word in predicate.words}
    is_content = other.content_mask()
    # By the first word of each unit of the other side, the predicates (or None) that it is linked to.
    linked: defaultdict[int, dict[int | None, float]] = defaultdict(dict)
    for i, j, score in links:
        if (j in units or is_content[j]) and (i in predicate_at or side.words[i].is_content):
            scores = linked[units[j].words[0] if j in units else j]
            scores[predicate_at.get(i)] = max(score, scores.get(predicate_at.get(i), 0))
    best: dict[int, tuple[bool, float, Pivot]] = {}
    keys = []
    for j, scores in linked.items():
        unit = units.get(j)
        key = _pivot_key(other, unit.words, is_content) if unit else f"{other.lang} {other.words[j].key}"
        keys.append(key)
        for k in scores:
            if k is None:
                continue
            predicate = predicates[k]
            counts.links[_lexeme(predicate), key] += 1
            counts.pivot_names.setdefault(key, unit.lemma if unit else other.words[j].text)
            if len(scores) == 1:
                pivot = _pivot_of(key)
                if unit:
                    pivot = _pivot_of(
                        key, predicate.voice - unit.voice, predicate.is_negated != unit.is_negated
                    )
                choice = unit is not None, scores[k], pivot
                best[k] = max(choice, best.get(k, choice))
    counts.pivots.update(keys)
    uses = [
        _Use(_lexeme(predicates[k]), predicates[k].lemma, predicates[k].words, pivot, score)
        for k, (_, score, pivot) in best.items()
    ]
    counts.sure_links.update((use.lexeme, use.pivot) for use in uses)
    for noun, words, key, probability, in_compound in nouns:
        if noun.words[-1] in predicate_at:
            continue
        if (unit := units.get(words[-1])) and words[0] in unit.words:
            pos, key, name = NOUN_OR_PREDICATE, unit.key, unit.lemma
        else:
            pos, name = NOUN_POS, other.text[slice(*other.intervals.offsets(words[0], words[-1] + 1))]
        pivot, lexeme = _pivot_of(f"{other.lang} {key}"), _lexeme_of(noun.key, pos, noun.head)
        counts.pivot_names.setdefault(pivot.key, name)
        uses.append(_Use(lexeme, noun.lemma, noun.words, pivot, probability, in_compound))
    return uses


def _pivot_key(sentence: Sentence, words: tuple[int, ...], is_content: list[bool]) -> str:
    """Return a translation's key. A verb shares it with its noun, as 購入する does with 購入."""
    spaced = get_profile(sentence.lang).uses_spaces
    keys = [sentence.words[j].key for j in words if spaced or is_content[j] or j == words[0]]
    return " ".join([sentence.lang, *keys])
