"""From our words to the caller's tokens, through character offsets."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter

import numpy as np

from ..lang.phrases import CLOSERS, OPENERS
from ..sentence import Link, Offsets, Sentence


def phrase_offsets(sentence: Sentence, run: range) -> Offsets:
    """The text of a run of phrases, without the punctuation at its edges.

    A bracket or quotation mark stays where its partner is inside, and a sign stays with its number.
    """
    words = sentence.words
    start, end = sentence.phrases[run[0]].start, sentence.phrases[run[-1]].end
    first, last = start, end
    while first < last - 1 and words[first].pos == "PUNCT" and words[first].text not in "$£¥€#":
        first += 1
    while first < last - 1 and words[last - 1].pos == "PUNCT" and words[last - 1].key != "%":
        last -= 1
    marks = [word.text for word in words[first:last] if word.pos == "PUNCT"]
    if marks:
        unclosed = sum(mark in OPENERS for mark in marks) - sum(mark in CLOSERS for mark in marks)
        is_in_quotes = marks.count('"') % 2 == 1
        if last < end and (
            words[last].text in CLOSERS and unclosed > 0 or words[last].text == '"' and is_in_quotes
        ):
            last += 1
        elif start < first and (
            words[first - 1].text in OPENERS and unclosed < 0 or words[first - 1].text == '"' and is_in_quotes
        ):
            first -= 1
    return sentence.segments.offsets(first, last)


def tokens_at(sentence: Sentence, offsets: Offsets) -> range:
    return (sentence.segments if sentence.tokens is None else sentence.tokens).overlapping(*offsets)


def token_ranges(sentence: Sentence) -> np.ndarray:
    """For each word, the start and end of the caller's tokens that it overlaps."""
    words, tokens = sentence.segments, sentence.tokens
    if tokens is None or (tokens.starts == words.starts and tokens.ends == words.ends):
        return _one_to_one(len(words))
    firsts = [bisect_right(tokens.ends, start) for start in words.starts]
    return np.array([firsts, [bisect_left(tokens.starts, end) for end in words.ends]], np.int32).T


@lru_cache(256)
def _one_to_one(size: int) -> np.ndarray:
    return np.arange(size, dtype=np.int32)[:, None] + np.array([0, 1], np.int32)


def project_links(links: Sequence[Link], source_ranges: np.ndarray, target_ranges: np.ndarray) -> list[Link]:
    """Links between tokens, from links between words. Each gets the best score of its words."""
    left, right = source_ranges.tolist(), target_ranges.tolist()
    scores: dict[tuple[int, int], float] = {}
    for i, j, score in links:
        for a in range(*left[i]):
            for b in range(*right[j]):
                if score > scores.get((a, b), -1.0):
                    scores[a, b] = score
    return [(a, b, score) for (a, b), score in sorted(scores.items())]


def phrases_at(sentence: Sentence, start: int, end: int) -> range:
    """The run of phrases that `phrase_offsets` gave these offsets for."""
    words = sentence.segments.overlapping(start, end)
    first, last = (
        bisect_right(sentence.phrases, i, key=attrgetter("start")) - 1 for i in (words[0], words[-1])
    )
    return range(first, last + 1)
