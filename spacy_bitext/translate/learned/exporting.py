"""The patterns that a corpus shows best, in the users' notation."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..notation import VERSION
from ..tokens import Token, joined, tokenize
from . import features as f
from .examples import Examples
from .explaining import written
from .extraction import Rules, extract, likenesses

_READ, _LONGEST_READ = 3000, 24
"""So many examples are read, each up to so many words. What is frequent occurs in them."""
_LEAST_SHARE = 0.3
_OFTEN = 9.5
"""A content word with no link is an aligner's slip, unless the pattern recurs more often."""
_NOUNS = frozenset({"NOUN", "PROPN", "PRON", "NUM", "SYM", "X"})
_IN_NOUN_PHRASES = _NOUNS | {"DET", "ADJ"}

_Source = tuple[str | int, ...]
"""Words, and the links of variables."""


class Learned(NamedTuple):
    line: str
    support: int
    """The examples that show it, of the nearest 60 that have its source."""
    share: float
    example: int


class _Found(NamedTuple):
    worth: float
    target: list[int]
    support: int
    share: float
    example: int


def best_patterns(examples: Examples, langs: tuple[str, str], most: int) -> list[Learned]:
    """The usual translation of each source side, if it recurs and a person can read it as a rule."""
    found: dict[_Source, _Found] = {}
    for example in np.unique(np.linspace(0, len(examples) - 1, min(_READ, len(examples)), dtype=int)):
        words = examples.source_of(example)[:_LONGEST_READ]
        rules = extract(examples.corpus, words, likenesses(examples.corpus, words))
        for source, own in _readable(rules, tokenize(langs[0], examples.texts[example][0])):
            if source not in found or own.worth > found[source].worth:
                found[source] = own

    def text_of(words: list[int]) -> str:
        return joined(langs[1], (examples.target_words[word] for word in words))

    kept = [source for source in found if not _only_extends(source, found)]
    return [
        Learned(written(source, own.target, text_of, round(math.log(1 / own.share), 1)), *own[2:])
        for source in sorted(kept, key=lambda source: -found[source].worth)[:most]
        for own in [found[source]]
    ]


def _readable(rules: Rules, tokens: Sequence[Token]) -> Iterator[tuple[_Source, _Found]]:
    features = rules.features
    is_good = (features[:, f.ONCE] == 0) & (features[:, f.SHARE] >= math.log(_LEAST_SHARE))
    is_good &= (features[:, f.DROPPED_WORDS] == 0) | (features[:, f.COUNT] > math.log(_OFTEN))
    good = np.flatnonzero(is_good & (rules.targets[:, 0] > features[:, f.VARIABLES]))
    shapes = rules.shapes[np.searchsorted(rules.shapes[:, 9], good, "right")]
    for rule, shape in zip(good.tolist(), shapes.tolist(), strict=True):
        target = rules.targets[rule, 1 : 1 + rules.targets[rule, 0]].tolist()
        source = _source(tokens, shape)
        # A variable that stays at the same edge on both sides adds nothing to the pattern without it.
        if source and not any(source[edge] == -target[edge] for edge in (0, -1)):
            count, share = np.exp(features[rule, [f.COUNT, f.SHARE]]).tolist()
            worth = math.log(count) * share * len(source) ** 0.5
            yield (
                source,
                _Found(worth, target, round(count), min(round(share, 2), 1), int(rules.examples[rule])),
            )


def _source(tokens: Sequence[Token], shape: list[int]) -> _Source:
    """It is empty unless it has a content word, and its variables stand for noun phrases here."""
    runs = [(start, end) for start, end in zip(shape[:6:2], shape[1:6:2], strict=True) if end]
    tags, (before, after) = [token.word.pos for token in tokens], shape[6:8]
    gaps = [tags[a[1] : b[0]] for a, b in zip(runs, runs[1:], strict=False)]
    if (
        not all(gap[-1] in _NOUNS and _IN_NOUN_PHRASES.issuperset(gap) for gap in gaps)
        or (before and tags[runs[0][0] - 1] not in _NOUNS)
        or (after and tags[runs[-1][1]] not in _IN_NOUN_PHRASES)
        or not any(
            t.needs_translation and t.word.is_content and t.word.pos != "PRON"
            for a, b in runs
            for t in tokens[a:b]
        )
    ):
        return ()
    terms: list[str | int] = [1] * before
    for k, (start, end) in enumerate(runs, 1):
        terms += [token.key for token in tokens[start:end]]
        terms += [before + k] * (k < len(runs) or after)
    return tuple(terms)


def _only_extends(source: _Source, found: dict[_Source, _Found]) -> bool:
    """Whether it is a shorter pattern with one more word, and has all of that one's translation."""
    own = found[source]
    for shorter, word in ((source[1:], source[0]), (source[:-1], source[-1])):
        other = found.get(shorter) if isinstance(word, str) else None
        if (
            other
            and len(shorter) > 1
            and other.share >= 0.6 * own.share
            and set(other.target) <= set(own.target)
        ):
            return True
    return False


def pattern_file(examples: Examples, langs: tuple[str, str], patterns: list[Learned]) -> Iterator[str]:
    yield f"# format: {VERSION}\n"
    yield f"# Patterns from {langs[0]} to {langs[1]}, learned by spacy-bitext from {len(examples):,} pairs.\n"
    yield "# Copy a line to your own file and edit it to overrule what was learned.\n"
    for line, count, share, example in patterns:
        yield f"\n#- {count} examples, {share:.0%}: {' → '.join(examples.texts[example])}\n{line}\n"
