"""The Kyoto pairs that the models label for each other."""

import random
from pathlib import Path

from thinc.api import fix_random_seed
from threadpoolctl import threadpool_limits

from spacy_bitext.align.words.aligner import Pair
from spacy_bitext.io.reader import read_corpus
from spacy_bitext.lang import analysis
from spacy_bitext.util.executors import collect_rarely

LANGS = ("ja", "en")
MIN_WORDS, MAX_WORDS = 3, 45
LOWER_CASE_SHARE = 0.4
"""The gold links are between words in lower case, and most real text is not."""


def start(seed: int) -> None:
    """Make a run repeatable, and keep it to one core."""
    fix_random_seed(seed)
    threadpool_limits(1)
    collect_rarely()


def sample(corpus: Path, size: int, seed: int) -> list[Pair]:
    """Return distinct pairs of middling length, split and chunked, in random order."""
    chance = random.Random(seed)
    texts = list(dict.fromkeys((segment.source, segment.target) for segment in read_corpus([corpus], LANGS)))
    chance.shuffle(texts)
    pairs: list[Pair] = []
    for source, target in texts:
        target = target.lower() if chance.random() < LOWER_CASE_SHARE else target
        sides = analysis.split_or_refuse(LANGS, source, target, False).sides
        if all(MIN_WORDS <= len(side.words) <= MAX_WORDS for side in sides):
            pairs.append(sides)
        if len(pairs) == size:
            break
    return chunked(pairs)


def chunked(pairs: list[Pair]) -> list[Pair]:
    for side in zip(*pairs, strict=True):
        analysis.chunk_all(side)
    return pairs
