"""The aligned corpus as arrays. It is the memory, and all its patterns are implicit in it."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.translate.tokens import LITERAL, NUMBER, WORD, Token, as_piece, tokenize
from spacy_bitext.util.errors import BitextError

from .extraction import ExampleArrays, consistent_spans
from .ngrams import BEGIN, END, UNSEEN

_FIRST_CLASS = UNSEEN + 1
"""In the n-gram model all numbers are one word, and so are all placeholders. Real words follow."""
_LINK_DISCOUNT = 0.7
"""What is taken off the count of each pair of linked words. Set by hand."""


class Example(NamedTuple):
    """An aligned pair in the tokens that patterns match."""

    texts: tuple[str, str]
    source: list[tuple[str, int]]
    """Each token's key and class: 0 for a function word, 1 for a content word, 2 for what must be copied."""
    target: list[tuple[str, int]]
    """Each token as it is spelt, and its kind."""
    links: list[tuple[int, int]]


def example_of(pair: AlignedSentences, verbatim: tuple[str, str] | None) -> Example:
    """Return an aligned pair as an example. `verbatim` has the placeholders that its sentences have lost."""
    texts = verbatim or (pair.source.text, pair.target.text)
    source, target = (
        tokenize(side.lang, text, split=side) for side, text in zip(pair.sides, texts, strict=True)
    )
    left, right = _token_of_word(pair.source, source), _token_of_word(pair.target, target)
    copies = _copies(source, target)
    copied = set(copies.values())
    cells = pair.links.table[: pair.links.count_chosen, :2].astype(int).tolist()
    links = {(left[i], right[j]) for i, j in cells if i in left and j in right}
    links = {(i, j) for i, j in links if i not in copies and j not in copied} | set(copies.items())
    classes = [(token.key, 2 if token.kind != WORD else int(token.word.is_content)) for token in source]
    return Example(texts, classes, [(as_piece(token), token.kind) for token in target], sorted(links))


def _token_of_word(sentence: Sentence, tokens: Sequence[Token]) -> dict[int, int]:
    """Return the token that holds each word."""
    words, texts = [word.text for word in sentence.words], [token.word.text for token in tokens]
    if words == texts:
        return {i: i for i in range(len(words))}
    token_of_character = [k for k, text in enumerate(texts) for _ in text]
    word_text, token_text = "".join(words), "".join(texts)
    starts = list(accumulate(map(len, words[:-1]), initial=0))
    if word_text == token_text:
        return dict(enumerate(map(token_of_character.__getitem__, starts)))
    blocks = Indel.opcodes(word_text, token_text).as_matching_blocks()
    characters = {block.a + k: token_of_character[block.b + k] for block in blocks for k in range(block.size)}
    return {i: characters[start] for i, start in enumerate(starts) if start in characters}


def _copies(source: Sequence[Token], target: Sequence[Token]) -> dict[int, int]:
    free = {j: _value(token) for j, token in enumerate(target) if token.kind != WORD}
    copies = {}
    for i, token in enumerate(source):
        if token.kind != WORD and (same := [j for j, value in free.items() if value == _value(token)]):
            copies[i] = same[0]
            del free[same[0]]
    return copies


def _value(token: Token) -> str:
    """%1$s translates %s, and １０００ translates 1,000."""
    return re.sub(r"(?<=%)\d+\$|,", "", unicodedata.normalize("NFKC", token.text))


class Examples:
    """All the examples of a corpus, with their words numbered. `state` is what a pipeline stores."""

    def __init__(self, state: dict[str, Any]) -> None:
        self.state = state
        self.texts: list[Sequence[str]] = state["texts"]
        self.source_words: list[str] = state["source_words"]
        self.target_words: list[str] = state["target_words"]
        self.capitalizes: bool = state["capitalizes"]
        """Whether most translations begin with a capital."""
        self.source_numbers = {word: k for k, word in enumerate(self.source_words)}
        self.target_numbers = {word: k for k, word in enumerate(self.target_words)}
        self.target_kinds = np.array(state["target_kinds"])
        self.ngram_words = np.where(
            self.target_kinds == WORD, _FIRST_CLASS + LITERAL + np.arange(len(self.target_words)), 0
        ).astype(np.int32)
        """Each target word as the n-gram model knows it."""
        for kind in (NUMBER, LITERAL):
            self.ngram_words[self.target_kinds == kind] = ngram_class(kind)
        # A word that was copied once stands for all those that will have to be.
        is_rare = np.bincount(state["target"], minlength=len(self.target_words)) == 1
        for k in np.flatnonzero(is_rare & (self.target_kinds == WORD)).tolist():
            if self.target_words[k].strip().lower() in self.source_numbers:
                self.ngram_words[k] = UNSEEN
        self.target_lengths = np.array([len(word.strip()) for word in self.target_words])
        self.word_length = self.target_lengths[state["target"]].mean()
        self.source_bounds, self.target_bounds = np.array(state["bounds"]).T.copy()

    def __len__(self) -> int:
        return len(self.texts)

    def source_of(self, example: int) -> np.ndarray:
        """Return the numbers of an example's source words."""
        return self.state["source"][self.source_bounds[example] : self.source_bounds[example + 1]]

    def ngram_text(self, kept: np.ndarray) -> np.ndarray:
        """Return the translations of the examples that are `kept`, for the n-gram model to learn from."""
        lengths = np.diff(self.target_bounds)
        words = self.ngram_words[self.state["target"][np.repeat(kept, lengths)]]
        ends = np.cumsum(lengths[kept])
        return np.roll(np.insert(words, np.repeat(ends, 2), np.tile([END, BEGIN], len(ends))), 1)

    @cached_property
    def corpus(self) -> ExampleArrays:
        """The examples with the indexes and word scores that extraction needs."""
        source, target, links = (np.array(self.state[key]) for key in ("source", "target", "links"))
        i, j = links.T
        owners = np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.source_bounds))
        counts = np.bincount(source, minlength=len(self.source_words))
        rarity = np.log((len(self) + 1) / (np.minimum(counts, len(self)) + 0.5)) + 1
        pairs = source[i].astype(np.int64) << 32 | target[j]
        _, numbers, totals = np.unique(pairs, return_inverse=True, return_counts=True)
        together = totals[numbers] - _LINK_DISCOUNT
        to_target, to_source = _ranges(i, j, len(source)), _ranges(j, i, len(target))
        return ExampleArrays(
            source,
            target,
            self.source_bounds,
            self.target_bounds,
            owners,
            np.argsort(source, kind="stable").astype(np.int32),
            np.concatenate([[0], np.cumsum(counts)]),
            to_target,
            to_source,
            consistent_spans(self.source_bounds, to_target, to_source),
            _word_scores(source, i, together / np.bincount(target)[target[j]]),
            _word_scores(target, j, together / counts[source[i]]),
            np.array(self.state["source_classes"]),
            self.target_kinds,
            rarity.astype(np.float32),
            np.bincount(owners, rarity[source], len(self)).astype(np.float32),
        )


class ExampleCollector:
    """A builder of `Examples`, which numbers the words of examples as they come."""

    def __init__(self) -> None:
        self.texts: list[tuple[str, str]] = []
        self._numbers: tuple[dict[str, int], ...] = {}, {}
        self._kinds: tuple[dict[str, int], ...] = {}, {}
        self._words = array("i"), array("i")
        self._links, self._bounds = array("i"), array("i", [0, 0])

    def add(self, examples: Iterable[Example]) -> None:
        """Add examples to those collected."""
        for texts, source, target, links in examples:
            self.texts.append(texts)
            left, right = self._bounds[-2:]
            self._links.extend([x for i, j in links for x in (i + left, j + right)])
            for tokens, numbers, kinds, words in zip(
                (source, target), self._numbers, self._kinds, self._words, strict=True
            ):
                kinds.update(tokens)
                words.extend([numbers.setdefault(word, len(numbers)) for word, _ in tokens])
            self._bounds.extend(map(len, self._words))

    @classmethod
    def joined(cls, collectors: Iterable["ExampleCollector"]) -> "ExampleCollector":
        """Return a collector with the examples of all these, in order."""
        whole = cls()
        for collector in collectors:
            whole.extend(collector)
        return whole

    def extend(self, other: "ExampleCollector") -> None:
        """Add all that another has collected, such as a worker's for one batch."""
        self.texts += other.texts
        sizes = np.array(self._bounds[-2:], np.int32)
        self._links.frombytes((np.array(other._links).reshape(-1, 2) + sizes).tobytes())
        self._bounds.frombytes((np.array(other._bounds[2:]).reshape(-1, 2) + sizes).tobytes())
        for side, numbers in enumerate(self._numbers):
            self._kinds[side].update(other._kinds[side])
            renumbered = np.array(
                [numbers.setdefault(word, len(numbers)) for word in other._numbers[side]], np.int32
            )
            self._words[side].frombytes(renumbered[np.array(other._words[side])].tobytes())

    def examples(self) -> Examples:
        """Return all that was collected."""
        if not self.texts:
            raise BitextError("there is no pair to learn to translate from: all are too long")
        state = {
            "texts": self.texts,
            "source_words": list(self._numbers[0]),
            "source_classes": np.array(list(self._kinds[0].values()), np.uint8),
            "target_words": list(self._numbers[1]),
            "target_kinds": np.array(list(self._kinds[1].values()), np.uint8),
            "source": np.array(self._words[0]),
            "target": np.array(self._words[1]),
            "links": np.array(self._links).reshape(-1, 2),
            "bounds": np.array(self._bounds).reshape(-1, 2),
        }
        return Examples(_without_initial_capitals(state))


def ngram_class(kind: int) -> int:
    """Return the n-gram model's word for a token that is not in its vocabulary."""
    return UNSEEN if kind == WORD else _FIRST_CLASS + kind - NUMBER


def _ranges(words: np.ndarray, linked: np.ndarray, size: int) -> np.ndarray:
    ranges = np.tile(np.array([np.iinfo(np.int32).max, -1], np.int32), (size, 1))
    np.minimum.at(ranges[:, 0], words, linked)
    np.maximum.at(ranges[:, 1], words, linked)
    return ranges


def _word_scores(words: np.ndarray, linked: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    """Return each word's log probability given what it is linked to, or given that it has no link."""
    links = np.bincount(linked, minlength=len(words))
    alone = np.bincount(words, links == 0)
    unlinked = (alone[words] - _LINK_DISCOUNT) / max(alone.sum(), 1)
    mean = np.bincount(linked, probabilities, len(words)) / np.maximum(links, 1)
    return np.log(np.where(links > 0, mean, unlinked)).astype(np.float32)


def _without_initial_capitals(state: dict[str, Any]) -> dict[str, Any]:
    """A first word takes the spelling that it mostly has elsewhere, so that patterns can move it."""
    words, target, firsts = state["target_words"], state["target"], state["bounds"][:-1, 1]
    numbers = {word: k for k, word in enumerate(words)}
    initial = Counter(target[firsts].tolist())
    inside = np.bincount(target, minlength=len(words)) - np.bincount(target[firsts], minlength=len(words))
    spellings = np.arange(len(words))
    for k in initial:
        options = [
            numbers[word] for word in (words[k], words[k].lower(), words[k].strip()) if word in numbers
        ]
        spellings[k] = max(options, key=inside.item)
    has_capital = sum(count for k, count in initial.items() if words[k].strip()[:1].isupper())
    target[firsts] = spellings[target[firsts]]
    return {**state, "capitalizes": 2 * has_capital > len(firsts)}
