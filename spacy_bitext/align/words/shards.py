"""A corpus as shards for the statistical model, read on all cores."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np

from spacy_bitext.align.sentences.paragraphs import parts_of
from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.ml.link_scorer.graph import Description
from spacy_bitext.structures.alignment import AlignedSentences, LinkTable
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.structures.tokens import tokens_at
from spacy_bitext.util.disk_list import DiskList
from spacy_bitext.util.executors import Workers, batches, process_map

from .aligner import WordAligner
from .statistical.word_codes import EncodedShard

_SHARD_PAIRS = 1000

P = TypeVar("P", bound=tuple)
Texts = list[tuple[str, str]]
Packer = Callable[[Texts, list[AlignedSentences], Matcher | None], Any]


class TrainingShard(NamedTuple):
    """A run of a corpus's pairs, ready to learn from. A pair that was refused is in it, empty.

    A pair of paragraphs is encoded as its several parts.
    """

    encoded: EncodedShard
    refusals: dict[int, str]  # Why a pair was refused, by its number in the shard.
    token_ranges: np.ndarray  # For each word of the shard, the user's tokens that it overlaps.
    owners: np.ndarray  # For each part, the number of its pair.

    @property
    def size(self) -> int:
        """The number of pairs."""
        return int(self.owners[-1]) + 1


def in_shards(pairs: Iterable[P]) -> Iterator[list[P]]:
    """Group pairs of texts as the shards hold them."""
    return batches(pairs, _SHARD_PAIRS)


def _read_shard(
    aligner: WordAligner,
    langs: tuple[str, str],
    pretokenized: bool,
    describes: bool,
    pack: Packer | None,
    texts: Texts,
) -> tuple[TrainingShard, Description | None, Any]:
    split = {pair: analysis.split_or_refuse(langs, *pair, pretokenized) for pair in dict.fromkeys(texts)}
    pairs = [split[pair] for pair in texts]
    refusals = {number: pair.refusal for number, pair in enumerate(pairs) if pair.refusal}
    parted = parts_of([pair.sides for pair in pairs], aligner.matcher)
    parts, owners = list(chain.from_iterable(parted)), np.arange(len(pairs)).repeat(list(map(len, parted)))
    batch = aligner.oriented_batch(part.pair for part in parts)
    matcher, description = aligner.matcher, None
    needs_all = aligner.scorer is not None and (describes or pack is not None)
    quick, matches = (
        matcher.quick_and_all_matches(batch) if needs_all else (matcher.quick_matches(batch), None)
    )
    if describes and matches:
        for side in batch.sides:
            side.phrases = get_profile(side.sentences[0].lang).chunk(side)
        description = aligner.describe(batch, matches)
    ranges = batch.interleaved(*(side.token_ranges.astype(np.int32) for side in batch.sides))
    firsts = np.zeros((len(parts), 2), np.int32)  # Tokens are counted through the whole pair.
    for number in np.flatnonzero(owners[1:] == owners[:-1]) + 1:
        firsts[number] = list(map(_token_at, pairs[owners[number]].sides, parts[number][:2]))
    if matcher.lexicon.is_flipped:
        firsts = firsts[:, ::-1]
    ranges += firsts.repeat(np.diff(batch.bounds))[:, None]
    packed = pack and pack(texts, pairs, matcher if needs_all else None)
    return TrainingShard(aligner.encode(batch, quick), refusals, ranges, owners), description, packed


def _token_at(sentence: Sentence, word: int) -> int:
    return tokens_at(sentence, sentence.intervals.offsets(word, word + 1)).start


def read_shards(
    aligner: WordAligner,
    langs: tuple[str, str],
    pairs: Iterable[tuple],
    pretokenized: bool,
    workers: Workers,
    advance: Callable[[int], None] = lambda pairs: None,
    keeping: tuple[Packer, Callable[[Any], None]] | None = None,
    describe: Callable[[Description], None] | None = None,
) -> Sequence[TrainingShard]:
    """Return the shards of `pairs`, which begin with their source and target text.

    No parser runs. The shards wait on disk. In a worker, the first function of `keeping` gets each shard's
    texts and words, and the matcher if a scorer will need its matches. The second gets its result here.
    `describe` gets what a scorer needs of each shard.
    """
    options = langs, pretokenized, describe is not None, keeping and keeping[0]
    read = partial(_read_shard, replace(aligner, encoder=None), *options)
    texts = in_shards(pair[:2] for pair in pairs)

    def shards() -> Iterator[TrainingShard]:
        for shard, description, packed in process_map(read, texts, workers):
            if keeping:
                keeping[1](packed)
            if describe and description:
                describe(description)
            advance(shard.size)
            yield shard

    return DiskList(shards())


def token_links(aligner: WordAligner, shard: TrainingShard, description: Description | None) -> LinkTable:
    """Return the links between the user's tokens, as `WordAligner.shard_links` finds them."""
    links, bounds = aligner.shard_links(shard.encoded, description), shard.encoded.shard.bounds
    starts = bounds[:-1].reshape(-1, 2)
    if aligner.matcher.lexicon.is_flipped:
        links, starts = links._replace(cells=links.cells[:, ::-1]), starts[:, ::-1]
    links = links.between_tokens(shard.token_ranges, starts)
    return links._replace(owners=shard.owners[links.owners])
