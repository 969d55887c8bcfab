"""The patterns that a corpus shows best, in the users' notation."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.translate.notation import VERSION
from spacy_bitext.translate.tokens import Token, joined, tokenize

from . import features as f
from .examples import Examples
from .explanation import pattern_line
from .extraction import Constraints, Rules, extract, similarities

MAX_PATTERNS = 5000

# The limits were set by hand.
_SAMPLE_STRIDE, _MIN_SAMPLES, _MAX_SAMPLES, _MAX_SAMPLE_WORDS = 10, 400, 3000, 24
"""One example in ten is read, within these bounds, each up to so many words. What is frequent is in them."""
_MIN_OCCURRENCES = 2
_MAX_PATTERNS_PER_EXAMPLE = 3
"""A sentence that recurs would give dozens of slices of itself."""
_CIRCLES = "①②"
_MIN_SHARE, _MIN_SHORTER_SHARE_RATIO = 0.3, 0.6
_MIN_COUNT_WITH_DROPPED_WORD = 9.5
"""A content word with no link is an aligner's slip, unless the pattern recurs more often."""
_NOUNS = frozenset({"NOUN", "PROPN", "PRON", "NUM", "SYM", "X"})
_IN_NOUN_PHRASES = _NOUNS | {"DET", "ADJ"}

_SourceSide = tuple[str | int, ...]
"""Words, and the links of variables."""


class LearnedPattern(NamedTuple):
    """A learned pattern as a line of a pattern file, with the evidence for it."""

    line: str
    support: int
    """How often it occurs, among the nearest 60 that have its source."""
    share: float
    example: int
    sides: tuple[str, str]
    """Its source and target, for a reader who does not know the notation."""


class _ScoredTarget(NamedTuple):
    score: float
    target: list[int]
    support: int
    share: float
    example: int


def best_patterns(examples: Examples, langs: tuple[str, str], max_patterns: int) -> list[LearnedPattern]:
    """Return the usual translation of each source side, if it recurs and a person can read it as a rule."""
    corpus, best = examples.corpus, dict[_SourceSide, _ScoredTarget]()

    def text_of(words: list[int]) -> str:
        return joined(langs[1], (examples.target_words[word] for word in words))

    count = min(len(examples), np.clip(len(examples) // _SAMPLE_STRIDE, _MIN_SAMPLES, _MAX_SAMPLES))
    numbers = np.linspace(0, len(examples) - 1, count, dtype=int).tolist()
    for example in numbers:
        start = examples.source_of(example)[:_MAX_SAMPLE_WORDS]
        tokens, constraints = _readable_parts(langs[0], examples.texts[example][0])
        rules = extract(corpus, start, similarities(corpus, start), _MIN_OCCURRENCES, constraints)
        for source, candidate in _usual(rules, tokens):
            if source not in best or candidate.score > best[source].score:
                best[source] = candidate
    patterns: list[LearnedPattern] = []
    space = " " * get_profile(langs[0]).uses_spaces
    shown: Counter[int] = Counter()
    for source in sorted((s for s in best if not _only_extends(s, best)), key=lambda s: -best[s].score):
        _, target, support, share, example = best[source]
        words = [text_of([word]).lower() for word in target if word >= 0]
        is_copy = all(word in source or not word.isalnum() for word in words)
        if is_copy or shown[example] == _MAX_PATTERNS_PER_EXAMPLE or len(patterns) == max_patterns:
            continue
        shown[example] += 1
        pieces = [examples.target_words[word] if word >= 0 else f" {_CIRCLES[-1 - word]}" for word in target]
        sides = (
            space.join(_CIRCLES[term - 1] if isinstance(term, int) else term for term in source),
            joined(langs[1], pieces),
        )
        line = pattern_line(langs[0], source, target, text_of, round(math.log(1 / share), 1))
        patterns.append(LearnedPattern(line, support, share, example, sides))
    return patterns


def _readable_parts(lang: str, text: str) -> tuple[list[Token], Constraints]:
    """Return a text's tokens, and ask for patterns that have a content word and noun phrases as variables."""
    sentence = analysis.chunk(get_profile(lang).split(text))
    tokens, starts = tokenize(lang, text), set(compress(sentence.intervals.starts, sentence.content_mask()))
    flags = [
        (
            token.word.pos in _NOUNS,
            token.word.pos in _IN_NOUN_PHRASES,
            token.needs_translation and token.start in starts and token.word.pos not in ("PRON", "DET"),
        )
        for token in tokens[:_MAX_SAMPLE_WORDS]
    ]
    is_noun, is_nominal, is_content = np.array(flags, bool).reshape(-1, 3).T.copy()
    others = np.cumsum(~is_nominal) - ~is_nominal  # Before each word.
    gaps = (others[:, None] == others) & np.roll(is_noun, 1)
    return tokens, Constraints(gaps, is_noun, is_nominal, is_content)


def _usual(rules: Rules, tokens: Sequence[Token]) -> Iterator[tuple[_SourceSide, _ScoredTarget]]:
    features = rules.features
    is_good = (features[:, f.ONCE] == 0) & (features[:, f.SHARE] >= math.log(_MIN_SHARE))
    is_good &= (features[:, f.DROPPED_WORDS] == 0) | (
        features[:, f.COUNT] > math.log(_MIN_COUNT_WITH_DROPPED_WORD)
    )
    good = np.flatnonzero(is_good & (rules.targets[:, 0] > features[:, f.VARIABLES]))
    shapes = rules.shapes[np.searchsorted(rules.shapes[:, 9], good, "right")]
    for rule, shape in zip(good.tolist(), shapes.tolist(), strict=True):
        target = rules.targets[rule, 1 : 1 + rules.targets[rule, 0]].tolist()
        source = _source(tokens, shape)
        # A variable that stays at the same edge on both sides adds nothing to the pattern without it.
        if not any(source[edge] == -target[edge] for edge in (0, -1)):
            count, share = np.exp(features[rule, [f.COUNT, f.SHARE]]).tolist()
            score = math.log(count) * share * len(source) ** 0.5
            yield (
                source,
                _ScoredTarget(
                    score, target, round(count), min(round(share, 2), 1), int(rules.examples[rule])
                ),
            )


def _source(tokens: Sequence[Token], shape: list[int]) -> _SourceSide:
    runs = [(start, end) for start, end in zip(shape[:6:2], shape[1:6:2], strict=True) if end]
    before, after = shape[6:8]
    terms: list[str | int] = [1] * before
    for k, (start, end) in enumerate(runs, 1):
        terms += [token.key for token in tokens[start:end]]
        terms += [before + k] * (k < len(runs) or after)
    return tuple(terms)


def _only_extends(source: _SourceSide, best: dict[_SourceSide, _ScoredTarget]) -> bool:
    """Tell whether a pattern is a shorter one with one more word, and has all of that one's translation."""
    longer = best[source]
    for shorter, word in ((source[1:], source[0]), (source[:-1], source[-1])):
        other = best.get(shorter) if isinstance(word, str) else None
        if (
            other
            and len(shorter) > 1
            and other.share >= _MIN_SHORTER_SHARE_RATIO * longer.share
            and set(other.target) <= set(longer.target)
        ):
            return True
    return False


def pattern_file(examples: Examples, langs: tuple[str, str], patterns: list[LearnedPattern]) -> Iterator[str]:
    """Yield the text of a pattern file, with an example above each pattern."""
    yield f"# format: {VERSION}\n"
    yield f"# Patterns from {langs[0]} to {langs[1]}, learned by spacy-bitext from {len(examples):,} pairs.\n"
    yield "# Copy a line to your own file and edit it to overrule what was learned.\n"
    for line, count, share, example, _ in patterns:
        yield f"\n#- {count} times, {share:.0%}: {' → '.join(examples.texts[example])}\n{line}\n"
