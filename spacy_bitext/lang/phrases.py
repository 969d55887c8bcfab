"""Building phrases with a dependency tree from phrase boundaries, for any language."""

from collections.abc import Callable
from itertools import compress

import numpy as np

from spacy_bitext.structures.batch import PhraseArrays, SentenceBatch

OPENERS = frozenset("([{<«‹「『【〈《〔（［｛“‘¿¡$£¥€#")
CLOSERS = frozenset(")]}>»›」』】〉》〕）］｝”’")


def opening_marks(batch: SentenceBatch) -> np.ndarray:
    """Mark the punctuation that belongs to the words after it. Straight quotes open and close in turn."""
    opening = batch.where(lambda word: word.text in OPENERS)
    unclosed: set[tuple[int, str]] = set()
    for i in np.flatnonzero(
        batch.where(lambda word: word.pos == "PUNCT" and word.text in ('"', "'"))
    ).tolist():
        quote = int(batch.owners[i]), batch.types[batch.numbers[i]].text
        if quote in unclosed:
            unclosed.remove(quote)
        elif quote[1] != "'" or not batch.touches_previous[i]:  # That would be a possessive.
            unclosed.add(quote)
            opening[i] = True
    return opening


def build_phrases(
    batch: SentenceBatch,
    begins: np.ndarray,
    content: np.ndarray,
    verbs: np.ndarray,
    guess_parents: Callable[[SentenceBatch, PhraseArrays], np.ndarray],
) -> PhraseArrays:
    """Cut sentences where a word `begins` a phrase. The tree is the parser's, or else `guess_parents`'s."""
    positions, tokens = batch.positions, batch.token_ranges
    begins[1:] &= tokens[:-1, 1] <= tokens[1:, 0]  # No phrase begins inside a token.
    firsts = np.flatnonzero(begins | (positions == 0))
    starts, sizes = positions[firsts], np.diff(firsts, append=len(positions))
    heads = np.maximum(np.maximum.reduceat(positions * content, firsts), starts)
    is_verbal, bounds = np.logical_or.reduceat(verbs, firsts), firsts.searchsorted(batch.bounds)
    phrases = PhraseArrays(
        starts, starts + sizes, heads, np.full(len(firsts), -1), is_verbal, content, bounds
    )
    phrases.parents[:] = guess_parents(batch, phrases)
    for k, sentence in enumerate(batch.sentences):
        if sentence.syntax:
            own, words = slice(*bounds[k : k + 2]), slice(*batch.bounds[k : k + 2])
            spans = list(map(range, starts[own].tolist(), phrases.ends[own].tolist()))
            heads[own], phrases.parents[own] = _attached(
                spans, content[words].tolist(), sentence.syntax.heads
            )
    return phrases


def _attached(spans: list[range], content: list[bool], heads: list[int]) -> tuple[list[int], list[int]]:
    """Return the head and the parent of each phrase of a parsed sentence.

    A phrase hangs where its topmost word hangs. That parent is higher still, so there is no cycle.
    """
    depths = _depths(heads)
    phrase_of_word = [k for k, span in enumerate(spans) for _ in span]
    phrase_heads, parents = [], []
    for span in spans:
        top = min(reversed(span), key=depths.__getitem__)
        inside = list(compress(span, content[span.start : span.stop]))
        phrase_heads.append(min(reversed(inside), key=depths.__getitem__, default=top))
        parents.append(phrase_of_word[heads[top]] if depths[top] else -1)
    return phrase_heads, parents


def _depths(heads: list[int]) -> list[int]:
    depths: dict[int, int] = {}
    for word in range(len(heads)):
        path: list[int] = []
        while word not in depths and word not in path:
            path.append(word)
            word = heads[word]
        for depth, below in enumerate(reversed(path), depths.get(word, -1) + 1):
            depths[below] = depth
    return [depths[word] for word in range(len(heads))]
