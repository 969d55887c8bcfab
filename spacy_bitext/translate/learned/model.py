"""What is learned from a corpus, and translating one sentence with it."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.phrases import CLOSERS
from spacy_bitext.translate import derivation
from spacy_bitext.translate.derivation import Step
from spacy_bitext.translate.tokens import Token, tokenize

from . import features as f
from . import ngrams
from .examples import Examples
from .explanation import derivation_of
from .forest import SourceSentence, TranslationOptions, WordLookup
from .memory import same_examples, usual_example
from .overlap import overlaps
from .search import Derivations, search
from .tuning import CHRF_BETA, tuned_weights

# These were set by hand, but for the default confidence.
_WIDE_BEAM, _NARROW_BEAM, _MAX_SHORT_WORDS = 40, 10, 20
_N_BEST = 40
_SHARPNESS = 0.3
_LOST_NEGATION_WEIGHT = 0.4
"""What is left of the score and confidence of a translation that has lost a negation."""
_MIN_SURE_MATCH = 0.8
"""A repair of an example that matches so well is taken whatever else there is."""
_HELD_OUT_SHARE, _MIN_HELD_OUT, _MAX_HELD_OUT = 0.05, 50, 1000
_ENOUGH_HELD_OUT, _LARGE_HELD_OUT_SHARE = 150, 0.02
"""More sentences than the first add little, so their number then grows only with this share."""
_DEFAULT_CONFIDENCE = (-0.1, 0.5, 0.25, 0.6, 0.0, 0.05, -0.15)
"""The weights of the predictors in `_consensus`, from the Tanaka Corpus."""
_MAX_CONFIDENCE = 0.95
"""Only the memory's own translation has more."""


class LearnedTranslation(NamedTuple):
    """The learned model's translation of a sentence or phrase."""

    step: Step
    confidence: float
    lost_negation: bool


class LearnedModel:
    """The examples, n-grams and weights learned from a corpus. `state` is what a pipeline stores."""

    def __init__(self, langs: tuple[str, str], state: dict[str, Any]) -> None:
        self.langs, self.state = langs, state
        self.examples = Examples(state["examples"])
        self.weights = np.array([state["weights"][name] for name in f.NAMES])

    @cached_property
    def _ngrams(self) -> ngrams.Ngrams:
        return ngrams.Ngrams.of(**self.state["ngrams"])

    @classmethod
    def learn(
        cls,
        langs: tuple[str, str],
        examples: Examples,
        dictionary: WordLookup,
        threads: int = 1,
        advance: Callable[[float], None] = lambda share: None,
    ) -> "LearnedModel":
        """Learn a model. Its weights are tuned on sentences that see neither themselves nor their n-grams."""
        weights, confidence = _tuned(langs, examples, dictionary, threads, advance)
        state = {
            "examples": examples.state,
            "ngrams": ngrams.train(examples.ngram_text(np.ones(len(examples), bool))).to_dict(),
            "weights": dict(zip(f.NAMES, weights.round(3).tolist(), strict=True)),
            "confidence": list(confidence),
        }
        return cls(langs, state)

    def prepare(self, dictionary: WordLookup) -> None:
        """Build the indexes and load the kernels now, and not in each worker."""
        text, _ = self.examples.texts[0]
        self.translate(text, tokenize(self.langs[0], text)[:_MAX_SHORT_WORDS], {}, dictionary)

    def has_noun(self, tokens: Sequence[Token]) -> bool:
        """Tell whether the corpus has a content word of a noun phrase that is not a pronoun."""
        known = self.examples.source_numbers
        return any(
            t.needs_translation and t.word.is_content and t.word.pos != "PRON" and t.key in known
            for t in tokens
        )

    def similarity(self, tokens: Sequence[Token]) -> float:
        """Return the similarity of the nearest example, from 0 to 1."""
        return SourceSentence.of(self.examples, tokens, {}).similarity.max()

    def exact_match(self, text: str, tokens: Sequence[Token]) -> Step | None:
        """Return the translation of an example with just these words, if there is one."""
        source = SourceSentence.of(self.examples, tokens, {})
        if not (same := same_examples(self.examples, source.words, source.similarity)):
            return None
        original, translation = self.examples.texts[usual_example(self.examples, same, text)]
        return Step(text, translation, derivation.MEMORY, "", f"{original} → {translation}")

    def translate(
        self,
        text: str,
        tokens: Sequence[Token],
        fixed: Mapping[int, Step],
        dictionary: WordLookup,
        repairs_only: bool = False,
        is_phrase: bool = False,
    ) -> LearnedTranslation | None:
        """Translate tokens whose offsets count in `text`. With `repairs_only`, only a near match will do."""
        options = TranslationOptions(
            self.examples, self.langs, SourceSentence.of(self.examples, tokens, fixed), dictionary
        )
        if options.best_match >= _MIN_SURE_MATCH and not is_phrase:
            options.keep_to_repairs()
        elif repairs_only:
            return None
        beam = _WIDE_BEAM if len(tokens) <= _MAX_SHORT_WORDS else _NARROW_BEAM
        derivations = search(options.forest, self.weights, self._ngrams, beam, _N_BEST, not is_phrase)
        texts = options.texts(derivations)
        faulty = (
            np.array([not self._is_bare(text) for text in texts])
            if is_phrase
            else options.lost_negations(derivations)
        )
        best, predictors = _consensus(options, derivations, texts, faulty)
        if is_phrase and faulty[best]:
            return None
        confidence = np.clip(predictors @ self.state["confidence"], 0, _MAX_CONFIDENCE) * (
            _LOST_NEGATION_WEIGHT if faulty[best] else 1
        )
        return LearnedTranslation(
            derivation_of(options, derivations.items, derivations.roots[best], text, self.langs[0]),
            float(confidence),
            bool(faulty[best]),
        )

    def _is_bare(self, text: str) -> bool:
        """Tell whether a phrase brings no particle or mark of the sentences that it was learned from."""
        words = get_profile(self.langs[1]).split(text).words
        ends = bool(words) and (words[-1].is_content or words[-1].pos == "PART" or words[-1].text in CLOSERS)
        return ends and words[0].pos not in ("ADP", "AUX", "SCONJ")


def _tuned(
    langs: tuple[str, str],
    examples: Examples,
    dictionary: WordLookup,
    threads: int,
    advance: Callable[[float], None],
) -> tuple[np.ndarray, Sequence[float]]:
    """Return the weights of the features and of the confidence. Too few examples keep the defaults."""
    if not len(held_out := _held_out(examples)):
        return np.array(f.DEFAULT_WEIGHTS), _DEFAULT_CONFIDENCE
    model = ngrams.train(examples.ngram_text(~np.isin(np.arange(len(examples)), held_out)))
    sentences = []
    for text, reference in (examples.texts[k] for k in held_out):
        source = SourceSentence.of(examples, tokenize(langs[0], text), {})
        source.similarity[same_examples(examples, source.words, source.similarity)] = -1
        sentences.append((TranslationOptions(examples, langs, source, dictionary), reference))
    weights = tuned_weights(sentences, model, threads, advance)
    return weights, _fitted_confidence(sentences, weights, model)


def _held_out(examples: Examples) -> np.ndarray:
    """Return examples to tune on, spread over the corpus and short enough to be searched well."""
    short = np.flatnonzero(np.diff(examples.source_bounds) <= _MAX_SHORT_WORDS)
    enough = max(_ENOUGH_HELD_OUT, int(_LARGE_HELD_OUT_SHARE * len(examples)))
    size = min(_MAX_HELD_OUT, enough, int(_HELD_OUT_SHARE * len(examples)), len(short) // 2)
    return short[np.linspace(0, len(short) - 1, size, dtype=int)] if size >= _MIN_HELD_OUT else short[:0]


def _consensus(
    options: TranslationOptions, derivations: Derivations, texts: list[str], faulty: np.ndarray
) -> tuple[int, np.ndarray]:
    """Return the translation that the likely ones agree with most, and the predictors of its quality."""
    probabilities = np.exp(_SHARPNESS * (derivations.scores - derivations.scores[0]))
    agreement = overlaps(texts, texts, CHRF_BETA) @ probabilities / probabilities.sum()
    best = int((agreement * np.where(faulty, _LOST_NEGATION_WEIGHT, 1)).argmax())
    features, size = derivations.features[best], len(options.source.words)
    pieces = features[[f.PATTERNS, f.COPIES, f.DICTIONARY, f.JOINS, f.INVERTED_JOINS]].sum()
    fluency = np.exp(features[f.NGRAMS] / (features[f.WORDS] + 1))
    predictors = (
        1,
        agreement[best],
        options.source.similarity.max(),
        fluency,
        pieces / size,
        features[f.SOURCE_GIVEN_TARGET] / size,
        min(size / _MAX_SHORT_WORDS, 2) * (1 - options.best_match),
    )
    return best, np.array(predictors)


def _fitted_confidence(
    sentences: Sequence[tuple[TranslationOptions, str]], weights: np.ndarray, model: ngrams.Ngrams
) -> Any:
    """Fit a ridge regression from the predictors to the chrF against the human translation."""
    rows, gains = [], []
    for options, reference in sentences:
        derivations = search(options.forest, weights, model, _NARROW_BEAM, _N_BEST, True)
        best, predictors = _consensus(
            options, derivations, texts := options.texts(derivations), options.lost_negations(derivations)
        )
        rows.append(predictors)
        gains.append(overlaps([texts[best]], [reference], CHRF_BETA).item())
    x, prior = np.array(rows), np.array(_DEFAULT_CONFIDENCE)
    return (
        (prior + np.linalg.solve(x.T @ x + np.eye(len(prior)), x.T @ (gains - x @ prior))).round(3).tolist()
    )
