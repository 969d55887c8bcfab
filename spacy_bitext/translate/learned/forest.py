"""Every way to translate one sentence: learned patterns, repairs, the dictionary, and copies."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.translate import derivation
from spacy_bitext.translate.derivation import Step
from spacy_bitext.translate.tokens import WORD, Token, as_piece, copied, joined, tokenize

from . import features as f
from .examples import Examples, ngram_class
from .extraction import Rules, extract, similarities
from .memory import repairs
from .search import Derivations, Forest, edges_of

WordLookup = Callable[[Token, bool], Sequence[tuple[str, float]]]
"""A function from a word, and whether it is the first, to its translations with their shares."""

_MIN_TRUSTED_COUNT = 3
"""A word that is rarer in the corpus is also looked up in the dictionary. Set by hand."""


class SourceSentence(NamedTuple):
    """A sentence to translate, with its words' numbers and its similarity to each example."""

    tokens: Sequence[Token]
    words: np.ndarray
    similarity: np.ndarray
    fixed: Mapping[int, Step]
    """Tokens that stand for what a user's pattern has translated."""

    @classmethod
    def of(cls, examples: Examples, tokens: Sequence[Token], fixed: Mapping[int, Step]) -> "SourceSentence":
        """Number a sentence's words and compare it with the examples."""
        numbers = [-1 if k in fixed else examples.source_numbers.get(t.key, -1) for k, t in enumerate(tokens)]
        words = np.array(numbers, np.int32)
        return cls(tokens, words, similarities(examples.corpus, words), fixed)


class ExtraRule(NamedTuple):
    """A rule that was not extracted: a join, dictionary word, copy, repair or user's translation."""

    origin: str
    target: list[int]
    features: dict[int, float]
    example: int = -1
    match: float = 0.0


class TranslationOptions:
    """All the rules that apply to one sentence, and the `forest` that the search reads."""

    def __init__(
        self, examples: Examples, langs: tuple[str, str], source: SourceSentence, dictionary: WordLookup
    ) -> None:
        self.examples, self.langs, self.lang, self.source = examples, langs, langs[1], source
        self._new_words: dict[str, int] = {}
        self._spellings: list[str] = []
        self._copies = {
            t.text.lower(): t.text for t in source.tokens if not get_profile(self.lang).uses_spaces
        }
        """Words match in any letter case, so one that stays untranslated takes the input's."""
        self._classes: list[int] = []
        self.extras = [
            ExtraRule(derivation.JOINED, [-1, -2], {f.JOINS: 1}),
            ExtraRule(derivation.JOINED, [-2, -1], {f.INVERTED_JOINS: 1}),
        ]
        self._edges: list[tuple[int, ...]] = []
        self.rules: Rules = extract(examples.corpus, source.words, source.similarity, 1)
        self.best_match = 0.0
        self.negations = sum(
            token.key in get_profile(langs[0]).inflection.negators for token in source.tokens
        )
        self._add_words(dictionary)
        self._add_repairs()
        self.forest = self._forest()

    def keep_to_repairs(self) -> None:
        """Let the whole sentence be translated only by repairing its nearest example."""
        edges, size = self.forest.edges, self.forest.size
        nearest = [
            k
            for k, extra in enumerate(self.extras)
            if extra.origin == derivation.REPAIR and extra.match == self.best_match
        ]
        self.forest = self.forest._replace(edges=edges[(edges[:, 0] != size) | np.isin(edges[:, 3], nearest)])

    def text(self, words: Sequence[int]) -> str:
        """Return the text of some target words."""
        return joined(self.lang, map(self.spelling, words))

    def texts(self, derivations: Derivations) -> list[str]:
        """Return the text of each derivation."""
        words = derivations.words.tolist()
        return [self.text(words[start:end]) for start, end in pairwise(derivations.bounds.tolist())]

    def lost_negations(self, derivations: Derivations) -> np.ndarray:
        """Tell which translations drop the sentence's negation, unless the nearest example does so too."""
        source_negators, negators = (get_profile(lang).inflection.negators for lang in self.langs)
        words, nearest = derivations.words.tolist(), self.examples.texts[self.source.similarity.argmax()]
        if self.negations:
            left, right = ({t.key for t in tokenize(*side)} for side in zip(self.langs, nearest, strict=True))
            negators = negators if right & negators or not left & source_negators else frozenset()
        return np.array(
            [
                bool(self.negations and negators)
                and negators.isdisjoint(self.spelling(w).strip().lower() for w in words[a:b])
                for a, b in pairwise(derivations.bounds.tolist())
            ]
        )

    def spelling(self, word: int) -> str:
        """Return a target word as a piece of output."""
        known = self.examples.target_words
        if word >= len(known):
            return self._spellings[word - len(known)]
        if not self._copies:
            return known[word]
        bare = known[word].lstrip()
        return known[word].replace(bare, self._copies.get(bare.lower(), bare))

    def _number(self, spelling: str, kind: int) -> int:
        known = self.examples.target_numbers
        if spelling in known:
            return known[spelling]
        if spelling not in self._new_words:
            self._new_words[spelling] = len(known) + len(self._spellings)
            self._spellings.append(spelling)
            self._classes.append(ngram_class(kind))
        return self._new_words[spelling]

    def _numbers(self, text: str) -> list[int]:
        is_spaced = get_profile(self.lang).uses_spaces or text[:1].isascii()
        return [
            self._number(as_piece(token) if k or is_spaced else token.text, token.kind)
            for k, token in enumerate(tokenize(self.lang, text))
        ]

    def _add(self, start: int, end: int, variables: Sequence[tuple[int, int]], extra: ExtraRule) -> None:
        width = len(self.source.words) + 1
        cells = [*(a * width + b for a, b in variables), -1, -1][:2]
        self._edges.append((start * width + end, *cells, len(self.extras), len(self.extras) + 1))
        self.extras.append(extra)

    def _add_words(self, dictionary: WordLookup) -> None:
        shapes, counts = self.rules.shapes, np.diff(self.examples.corpus.place_bounds)
        is_plain = (shapes[:, 1] - shapes[:, 0] == 1) & ~shapes[:, [3, 6, 7]].any(axis=1)
        translated = set(shapes[is_plain, 0].tolist())
        for k, (token, word) in enumerate(zip(self.source.tokens, self.source.words.tolist(), strict=True)):
            if k in self.source.fixed:
                self._add(
                    k, k + 1, (), ExtraRule(derivation.USER, self._numbers(self.source.fixed[k].target), {})
                )
                continue
            is_rare = k not in translated or counts[word] < _MIN_TRUSTED_COUNT
            translations = dictionary(token, k == 0) if is_rare and token.needs_translation else ()
            for text, share in translations:
                scores = {f.DICTIONARY: 1, f.DICTIONARY_SHARE: math.log(share)}
                self._add(k, k + 1, (), ExtraRule(derivation.DICTIONARY, self._numbers(text), scores))
            if token.kind != WORD or (k not in translated and not translations):
                origin = derivation.UNKNOWN if token.needs_translation else derivation.COPIED
                copy = self._number(copied(token, self.langs), token.kind)
                self._add(k, k + 1, (), ExtraRule(origin, [copy], {f.COPIES: 1}))

    def _add_repairs(self) -> None:
        size = len(self.source.words)
        negators = get_profile(self.langs[0]).inflection.negators
        for repair in repairs(self.examples, self.source.words, self.source.similarity):
            # A negation changes endings all over the sentence, so it cannot be put in or taken out.
            example_keys = [
                self.examples.source_words[word] for word in self.examples.source_of(repair.example)
            ]
            if sum(key in negators for key in example_keys) != self.negations:
                continue
            if (0, size) not in repair.spans:
                kept = size - sum(b - a for a, b in repair.spans)
                scores = {
                    f.REPAIRS: 1,
                    f.REPAIR_SIMILARITY: repair.match * kept,
                    f.KEPT_WORDS: len(repair.target),
                }
                rule = ExtraRule(derivation.REPAIR, repair.target, scores, repair.example, repair.match)
                self._add(0, size, repair.spans, rule)
                self.best_match = max(self.best_match, repair.match)

    def _forest(self) -> Forest:
        examples, targets, size = self.examples, self.rules.targets, len(self.source.words)
        features = np.zeros((len(self.extras), f.SIZE), np.float32)
        for row, extra in zip(features, self.extras, strict=True):
            row[list(extra.features)] = list(extra.features.values())
        features = np.concatenate([features, self.rules.features])
        extracted = targets[:, 1:][np.arange(targets.shape[1] - 1) < targets[:, :1]]
        words = np.concatenate([[word for extra in self.extras for word in extra.target], extracted]).astype(
            np.int32
        )
        lengths = np.concatenate([[len(extra.target) for extra in self.extras], targets[:, 0]])
        # The last two places are those of the variables.
        characters = np.concatenate(
            [examples.target_lengths, [len(s.strip()) for s in self._spellings], [0, 0]]
        )
        ngram_words = np.concatenate([examples.ngram_words, self._classes, [0, 0]]).astype(np.int32)
        owners = np.repeat(np.arange(len(lengths)), lengths)
        features[:, f.WORDS] = np.bincount(owners, words >= 0, len(lengths))
        features[:, f.CHARACTERS] = (
            np.bincount(owners, characters[words], len(lengths)) / examples.word_length
        )
        edges = [
            edges_of(self.rules.shapes, size, len(self.extras)),
            np.array(self._edges, np.int64).reshape(-1, 5),
        ]
        bounds = np.concatenate([[0], np.cumsum(lengths)])
        return Forest(size, np.concatenate(edges), bounds, words, ngram_words[words], features)
