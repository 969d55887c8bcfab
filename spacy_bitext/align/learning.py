"""Learning the statistical model from a corpus, on all cores."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from .. import analysis
from ..errors import TooLongError
from ..parallel import batches, process_map
from ..sentence import Link, Sentence
from .projection import project_links, token_ranges
from .statistical.encoding import EncodedShard
from .words import WordAligner

P = TypeVar("P", bound=tuple)

_SHARD_PAIRS = 1000


class Share(NamedTuple):
    """A run of a corpus's pairs, ready to learn from. A pair that was refused is in it, empty."""

    encoded: EncodedShard
    refusals: dict[int, str]
    token_ranges: np.ndarray | None
    """For each word of each pair in turn, the user's tokens that it overlaps."""


@dataclass
class _Reader:
    aligner: WordAligner
    langs: tuple[str, str]
    pretokenized: bool

    def __call__(self, texts: list[tuple[str, str]]) -> Share:
        pairs: list[tuple[Sentence, Sentence]] = []
        refusals = {}
        for number, (source, target) in enumerate(texts):
            try:
                pairs.append(analysis.split_pair(self.langs, source, target, self.pretokenized))
            except TooLongError as error:
                refusals[number] = str(error)
                pairs.append(analysis.split_pair(self.langs, "", "", False))
        ranges = (
            np.concatenate([token_ranges(side) for pair in pairs for side in pair])
            if self.pretokenized
            else None
        )
        return Share(self.aligner.encode(pairs), refusals, ranges)


def read_shares(
    aligner: WordAligner,
    langs: tuple[str, str],
    pairs: Iterable[P],
    pretokenized: bool,
    jobs: int,
    advance: Callable[[int], None] = lambda pairs: None,
) -> list[Share]:
    """`pairs` begin with their source and target text. No parser runs."""
    shares = []
    texts = batches(((pair[0], pair[1]) for pair in pairs), _SHARD_PAIRS)
    for share in process_map(_Reader(aligner, langs, pretokenized), texts, jobs):
        shares.append(share)
        advance(len(share.encoded.shard.bounds) // 2)
    return shares


def statistical_links(aligner: WordAligner, share: Share) -> Iterator[list[Link]]:
    """Each pair's links between the user's tokens, with no need to split its text again."""
    bounds = share.encoded.shard.bounds.tolist()
    for k, links in enumerate(aligner.shard_links(share.encoded)):
        if share.token_ranges is not None:
            start, middle, end = bounds[2 * k : 2 * k + 3]
            if aligner.matcher.lexicon.is_flipped:
                middle = start + end - middle
            links = project_links(links, share.token_ranges[start:middle], share.token_ranges[middle:end])
        yield links
