"""Passes over a corpus with one pipeline: learning its statistics, and aligning it in batches."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar, cast

from spacy.language import Language

from spacy_bitext.align.words.shards import Texts, TrainingShard, in_shards, read_shards
from spacy_bitext.align.words.statistical.model import StatisticalModel, train
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.ml.link_scorer.graph import Description
from spacy_bitext.pipeline.base import editable_copy
from spacy_bitext.pipeline.runner import Runner
from spacy_bitext.pipeline.word_aligner import WordAlignerPipe
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.segment import Segment
from spacy_bitext.util.disk_list import MappedSequence
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.executors import Workers, batches, job_count, opened_workers, process_map
from spacy_bitext.util.progress import counted, duration, logger, progress

from .batch_cache import WORDS_ONLY, BatchCache, packed, unpacked
from .pipelines import pipeline_error

R = TypeVar("R")

ALL_EVIDENCE, NO_STATISTICS, NO_LINKS = "all evidence", "no statistics", "no links"
"""The kinds of links that a pass can ask for. A check wants none of the corpus's own statistics: they
would take its rarer variants for wrong links, and would shift with each repair."""

# A core's rough speed, in characters of both sides a second. It serves only the first estimate.
_PARSED_SPEED, _FAST_SPEED = 12_000, 160_000
_LONG_RUN_SECONDS = 30
_PARSED_BATCH, _FAST_BATCH = 64, 200


class Batch(NamedTuple):
    """Some segments in a row with their alignments. `first` is the index of the first in the corpus."""

    first: int
    segments: list[Segment]
    pairs: list[AlignedSentences]


class _Result(NamedTuple, Generic[R]):
    value: R
    size: int
    characters: int
    refusals: list[tuple[str, str]]
    to_cache: bytes | None


@dataclass
class _BatchWork(Generic[R]):
    """What a worker does with a batch: align it, or take it from the cache, and apply a function to it."""

    runner: Runner
    function: Callable[[Batch], R]
    kind: str
    caches: bool

    def __call__(self, item: tuple[int, list[Segment], bytes]) -> _Result[R]:
        first, segments, data = item
        matcher = None if self.kind == NO_LINKS else self.runner.linker.matcher
        pairs, kind = unpacked(segments, data, matcher) or ([], WORDS_ONLY)
        if kind == WORDS_ONLY:
            pairs, is_new = self.runner(segments, pairs), True
        else:
            if self.kind not in (kind, NO_LINKS):
                pairs = self.runner.relink(pairs)
            is_new = kind != self.kind == ALL_EVIDENCE
        refusals = [(s.place, pair.refusal) for s, pair in zip(segments, pairs, strict=True) if pair.refusal]
        to_cache = packed(segments, pairs, self.kind) if self.caches and is_new else None
        characters = sum(len(segment.source) + len(segment.target) for segment in segments)
        return _Result(
            self.function(Batch(first, segments, pairs)), len(segments), characters, refusals, to_cache
        )


class Passes:
    """A corpus with the pipeline that aligns it. Every workflow reads alignments through `map`.

    With `learns`, the word aligner gets its statistics from the corpus, when they are first needed.
    """

    def __init__(
        self,
        corpus: Corpus,
        nlp: Language,
        *,
        learns: bool,
        jobs: int | None,
        scheduler: str | None = None,
        cache: BatchCache | None = None,
        lexicon_paths: Iterable[Path] = (),
    ) -> None:
        self.corpus, self.nlp, self.learns, self.cache = corpus, nlp, learns, cache
        self.inputs = [*corpus.paths, *lexicon_paths]  # No result may replace one of these.
        self.jobs, self._scheduler = job_count(jobs), scheduler
        self.runner = Runner(nlp, pretokenized=corpus.request.pretokenized)
        self.has_statistics = not learns or self.runner.word_aligner is None
        self.refused = 0
        self._is_announced = False
        self._words: BatchCache | None = None
        # A fault anywhere in the input shows now, before the long work.
        self.size = self.characters = 0
        for segment in corpus:
            self.size += 1
            self.characters += len(segment.source) + len(segment.target)
        self.complete = self.size - corpus.incomplete

    @property
    def lexicon(self) -> Lexicon:
        return self.runner.linker.matcher.lexicon

    @property
    def word_aligner(self) -> WordAlignerPipe:
        if self.runner.word_aligner is None:
            cause = "the pipeline has no bitext_word_aligner; make one with `spacy-bitext learn`"
            raise pipeline_error(self.nlp, cause)
        return self.runner.word_aligner

    def require_pairs(self, purpose: str = "") -> None:
        if not self.complete:
            raise BitextError(f"{self.corpus.name}: there is no pair with text on both sides{purpose}")

    def announce(self, title: str = "Aligning", more_seconds: float = 0) -> None:
        """Say once how long aligning and `more_seconds` of one core's work should take, if that is long."""
        if self._is_announced:
            return
        self._is_announced = True
        with self.workers() as workers:
            cores = workers if isinstance(workers, int) else max(workers.size(), 1)
        slow, fast = (
            (self.characters / speed + more_seconds) / cores for speed in (_PARSED_SPEED, _FAST_SPEED)
        )
        if (seconds := slow if self.runner.parses else fast) >= _LONG_RUN_SECONDS:
            advice = f" With no parser, as with --fast: about {duration(fast)}." * self.runner.parses
            work = f"{counted(self.size, 'pair')} on {counted(cores, 'core')}"
            logger.info(f"{title} {work} should take about {duration(seconds)}.{advice}")

    def learn_statistics(
        self, keeps_words: bool = False, describe: Callable[[Description], None] | None = None
    ) -> Sequence[TrainingShard]:
        """Train the word aligner's statistical model on the corpus, and return the encoded corpus.

        With `keeps_words`, the next pass need not split and match the texts again.
        `describe` is as in `read_shards`.
        """
        aligner, runner = self.word_aligner.aligner, self.runner
        self._words, first = (words := BatchCache()), 0

        def keep(packed_batches: list[tuple[int, bytes]]) -> None:
            nonlocal first
            for size, data in packed_batches:
                words.put(first, data)
                first += size

        keeping = (partial(_packed_words, self._batch_size), keep) if keeps_words else None
        with self.workers() as workers:
            with progress("Reading", self.size) as advance:
                shards = read_shards(
                    aligner,
                    runner.langs,
                    self.corpus,
                    runner.pretokenized,
                    workers,
                    advance,
                    keeping,
                    describe,
                )
            with progress("Learning", 1) as advance:
                self.set_statistics(train(MappedSequence(attrgetter("encoded"), shards), workers, advance))
        return shards

    def set_statistics(self, statistics: StatisticalModel) -> None:
        self.word_aligner.statistics, self.has_statistics = statistics, True

    def report_refusals(self, shards: Sequence[TrainingShard], verdict: str) -> None:
        """Warn of the segments that were too long to learn from, and count them in `refused`."""
        reasons: dict[int, str] = {}
        first = 0
        for shard in shards:
            reasons |= {first + number: reason for number, reason in shard.refusals.items()}
            first += shard.size
        for number, segment in enumerate(self.corpus) if reasons else ():
            if number in reasons:
                logger.warning(f"{segment.place}: {verdict}: {reasons[number]}")
        self.refused = len(reasons)

    def runner_for(self, kind: str, with_phrases: bool = True) -> tuple[Runner, str]:
        """Return a runner that gives this kind of links, and the kind that they really are."""
        nlp = self.nlp
        if kind != NO_LINKS:
            _ = self.lexicon  # The dictionaries are indexed here if need be, and not by each worker.
        aligner = self.runner.word_aligner and self.word_aligner.aligner if kind == NO_STATISTICS else None
        if aligner and aligner.scorer and (self.learns or aligner.needs_statistics):
            if aligner.needs_statistics and not self.has_statistics:
                self.learn_statistics(keeps_words=True)
            nlp = editable_copy(nlp)
            # The checks' weights are fitted to the links of whole pairs: those of the cautious scorer, or for
            # other languages the statistical model's own.
            component = cast(WordAlignerPipe, nlp.get_pipe(self.word_aligner.name))
            component.cuts_paragraphs = aligner.is_neural
            if aligner.needs_statistics:
                component.use_scorer = False
            else:
                component.statistics = StatisticalModel()
        elif kind != NO_LINKS:
            kind = ALL_EVIDENCE  # With no dictionary or encoder, statistics are all that there is to go by.
            if not self.has_statistics:
                self.learn_statistics(keeps_words=True)
        options = {"with_links": kind != NO_LINKS, "with_phrases": with_phrases or self.cache is not None}
        return Runner(nlp, pretokenized=self.runner.pretokenized, **options), kind

    def map(
        self,
        function: Callable[[Batch], R],
        kind: str = ALL_EVIDENCE,
        *,
        segments: Iterable[Segment] | None = None,
        with_phrases: bool = True,
        verdict: str = "left out",
        to_terminal: bool = False,
    ) -> Iterator[R]:
        """Apply a function to each aligned batch of the corpus, in a worker, and yield the results in order.

        `segments` stand in for the corpus's own, where the caller has read them with more detail.
        """
        self.announce()
        runner, kind = self.runner_for(kind, with_phrases)
        work = _BatchWork(runner, function, kind, self.cache is not None)
        title = "Analysing" if kind == NO_LINKS else "Aligning"
        first = self.refused = 0
        with (
            self.workers() as workers,
            progress(
                title, self.characters + self.size, not (to_terminal and sys.stdout.isatty())
            ) as advance,
        ):
            items = self._items(self.corpus if segments is None else segments, self.cache, self._words)
            for result in process_map(work, items, workers):
                if self.cache and result.to_cache:
                    self.cache.put(first, result.to_cache)
                for place, reason in result.refusals:
                    logger.warning(f"{place}: {verdict}: {reason}")
                first, self.refused = first + result.size, self.refused + len(result.refusals)
                advance(result.characters + result.size)
                yield result.value
        self._words = None

    def map_changed(self, function: Callable[[Batch], R], kind: str, segments: list[Segment]) -> Iterator[R]:
        """Work like `map`, on a few segments whose texts have changed, and on this machine alone."""
        runner, kind = self.runner_for(kind)
        work = _BatchWork(runner, function, kind, caches=False)
        with progress("Checking the repairs", len(segments)) as advance:
            for result in process_map(work, self._items(segments), self.jobs):
                advance(result.size)
                yield result.value

    @property
    def has_cluster(self) -> bool:
        return self._scheduler is not None

    def workers(self) -> AbstractContextManager[Workers]:
        return opened_workers(self.jobs, self._scheduler)

    @property
    def _batch_size(self) -> int:
        return _PARSED_BATCH if self.runner.parses else _FAST_BATCH

    def _items(
        self, segments: Iterable[Segment], *caches: BatchCache | None
    ) -> Iterator[tuple[int, list[Segment], bytes]]:
        """Yield each batch with what a cache has for it. Batches lie within the shards that were read."""
        first = 0
        for shard in in_shards(segments):
            for batch in batches(shard, self._batch_size):
                yield first, batch, next(filter(None, (cache.get(first) for cache in caches if cache)), b"")
                first += len(batch)


def _packed_words(
    batch_size: int, texts: Texts, pairs: list[AlignedSentences], matcher: Matcher | None
) -> list[tuple[int, bytes]]:
    remaining = iter(pairs)
    return [
        (len(batch), packed(batch, list(islice(remaining, len(batch))), WORDS_ONLY, matcher))
        for batch in batches(texts, batch_size)
    ]
