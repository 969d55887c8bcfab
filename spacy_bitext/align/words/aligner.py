"""Word links: the statistical model's posteriors, rescored by the trained network where there is one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain, islice, pairwise

import numpy as np
from thinc.api import Model

from spacy_bitext.align.sentences.paragraphs import Part, parts_of
from spacy_bitext.lexicon.lookup import Matches, matched_cells
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.ml.encoder import Encoder, PairEncoder
from spacy_bitext.ml.encoder.priors import priors as encoder_priors
from spacy_bitext.ml.link_scorer.graph import Description, Graph, build_graph
from spacy_bitext.ml.link_scorer.loss import sigmoid
from spacy_bitext.ml.link_scorer.network import predict
from spacy_bitext.ml.link_scorer.words import word_inputs
from spacy_bitext.structures.alignment import LinkTable, Posteriors, WordLinks
from spacy_bitext.structures.batch import Pair, PairBatch, runs_within
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError

from .statistical.head_final import head_final_orders
from .statistical.model import StatisticalModel
from .statistical.symmetrization import SYMMETRIZATIONS, calibrated_links
from .statistical.word_codes import EncodedShard, WordCoder

MIN_PROBABILITY = 0.4  # The best F-score comes from keeping links that are likelier than half of it.
_MIN_DOUBTFUL_PROBABILITY = 0.05  # Set by hand.
_MAX_GRID_CELLS, _MAX_SCORED_CELLS = 200_000, 20_000
"""So many pairs of words are aligned together, and of them so many are scored together, to stay in the
processor's cache. Set by timing."""

Orders = tuple[list[int], list[int]]


@dataclass
class WordAligner:
    """Links the words of sentence pairs.

    Inside, the dictionary's head language is always the source, so one model serves both directions.
    """

    matcher: Matcher
    model: StatisticalModel = field(default_factory=StatisticalModel)
    scorer: Model[Graph, np.ndarray] | None = None
    symmetrization: str = "posterior"
    head_final: bool = False
    encoder: Encoder | PairEncoder | None = None
    is_general: bool = False
    """Whether the scorer knows no language, and so reads only each word's role in its phrase."""
    cuts_paragraphs: bool = True

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return WordAligner, tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def _coder(self) -> WordCoder:
        return WordCoder((self.matcher.lexicon.head_lang, self.matcher.lexicon.gloss_lang))

    @property
    def is_neural(self) -> bool:
        return isinstance(self.encoder, PairEncoder)

    @property
    def needs_statistics(self) -> bool:
        """Whether there is little to go by without a corpus's statistics."""
        return self.scorer is None or (self.is_general and not self.is_neural)

    def oriented(self, source: Sentence, target: Sentence) -> tuple[Sentence, Sentence]:
        """Return a pair with the dictionary's head language first."""
        return (target, source) if self.matcher.lexicon.is_flipped else (source, target)

    def oriented_batch(self, pairs: Iterable[Pair]) -> PairBatch:
        """Return some pairs, each `oriented`, as a batch."""
        return PairBatch(self.oriented(*pair) for pair in pairs)

    def encode(self, oriented: PairBatch, quick_matches: Matches) -> EncodedShard:
        """Return pairs as a shard to train the statistical model on. They need no syntax or phrases."""
        return self._shard(oriented, matched_cells(quick_matches))[0]

    def describe(self, oriented: PairBatch, matches: Matches) -> Description:
        """Return what the scorer reads of some chunked pairs, other than statistics."""
        words = word_inputs(oriented)
        return Description(words.roles_alone() if self.is_general else words, matches)

    def links(self, pairs: Sequence[Pair]) -> list[WordLinks]:
        """Return each pair's links, which do not depend on the other pairs."""
        whole = [(source, target) for source, target in pairs if source.words and target.words]
        parted = (
            parts_of(whole, self.matcher) if self.cuts_paragraphs else [[Part(0, 0, pair)] for pair in whole]
        )
        flat = [part.pair for parts in parted for part in parts]
        runs = runs_within([len(a.words) * len(b.words) for a, b in flat], _MAX_GRID_CELLS)
        links = chain.from_iterable(self._word_links(flat[run.start : run.stop]) for run in runs)
        joined = (_joined(parts, list(islice(links, len(parts)))) for parts in parted)
        return [next(joined) if source.words and target.words else WordLinks.of() for source, target in pairs]

    @property
    def needs_sentences(self) -> bool:
        """Whether links take more than a shard and its description hold."""
        return self.head_final or self.encoder is not None

    def shard_links(self, encoded: EncodedShard, description: Description | None) -> LinkTable:
        """Return the links that `links` chooses, unless it `needs_sentences`. The pairs stay oriented."""
        shard, tables = self.model.numbered(encoded), []
        if description:
            priors = matched_cells(description.matches)
            shard = shard._replace(priors=priors.table, prior_bounds=priors.bounds)
        for run in runs_within(np.diff(shard.bounds).reshape(-1, 2).prod(axis=1).tolist(), _MAX_GRID_CELLS):
            table = self._decoded(
                self.model.posteriors(shard.part(run)), description and description.part(run)
            )
            tables.append(table._replace(owners=table.owners + run.start).selected(self._is_chosen(table)))
        return LinkTable.joined(tables)

    def graph(self, pairs: Sequence[Pair], similarities: Sequence[np.ndarray] = ()) -> Graph:
        """Return some pairs as the scorer's input. `similarities` saves running the encoder again."""
        oriented = self.oriented_batch(pairs)
        description = self.describe(oriented, self.matcher.matches(oriented))
        similarities = similarities or self.similarities(pairs)
        return build_graph(
            description, self.posteriors(oriented, description.matches, similarities), similarities
        )

    def similarities(self, pairs: Sequence[Pair]) -> list[np.ndarray]:
        """Return the encoder's word similarities for each oriented pair, or nothing with no encoder."""
        return self.encoder.similarities([self.oriented(*pair) for pair in pairs]) if self.encoder else []

    def posteriors(
        self, pairs: Sequence[Pair], matches: Matches, similarities: Sequence[np.ndarray] = ()
    ) -> Posteriors:
        """Return the statistical model's estimates for oriented pairs, given their matches."""
        priors = matched_cells(matches)
        if similarities:
            more = list(map(encoder_priors, similarities))
            priors = priors.joined(np.concatenate(more), np.repeat(range(len(more)), list(map(len, more))))
        encoded, orders = self._shard(PairBatch.of(pairs), priors)
        posteriors = self.model.posteriors(self.model.numbered(encoded))
        return _in_text_order(posteriors, orders, pairs) if orders else posteriors

    def _word_links(self, pairs: Sequence[Pair]) -> list[WordLinks]:
        oriented, similarities = self.oriented_batch(pairs), self.similarities(pairs)
        matches = self.matcher.matches(oriented) if self.scorer else self.matcher.quick_matches(oriented)
        description = self.describe(oriented, matches) if self.scorer else None
        links = self._decoded(self.posteriors(oriented, matches, similarities), description, similarities)
        cells = links.cells[:, ::-1] if self.matcher.lexicon.is_flipped else links.cells
        is_chosen = self._is_chosen(links)
        order = np.lexsort((cells[:, 0], ~is_chosen, links.owners))
        table = np.column_stack([cells[order], links.scores[order].astype(np.float64)]).round(3)
        chosen = np.bincount(links.owners[is_chosen], minlength=len(pairs)).tolist()
        return [
            WordLinks(table[run].copy(), size)
            for run, size in zip(links.runs(len(pairs)), chosen, strict=True)
        ]

    def _decoded(
        self, posteriors: Posteriors, description: Description | None, similarities: Sequence[np.ndarray] = ()
    ) -> LinkTable:
        """Return the chosen and the doubtful links of some oriented pairs. A scorer needs the description."""
        if self.scorer is None:
            return calibrated_links(posteriors, SYMMETRIZATIONS.index(self.symmetrization))
        assert description is not None
        tables = []
        for run in runs_within(np.diff(posteriors.grid_bounds).tolist(), _MAX_SCORED_CELLS):
            graph = build_graph(
                description.part(run), posteriors.part(run), similarities[run.start : run.stop]
            )
            scores = sigmoid(predict(self.scorer, graph))
            kept = np.flatnonzero(scores >= _MIN_DOUBTFUL_PROBABILITY)
            owners = graph.cell_bounds.searchsorted(kept, side="right") - 1
            cells = graph.cells[kept] - graph.word_bounds[:-1].reshape(-1, 2)[owners]
            tables.append(LinkTable(owners + run.start, cells, scores[kept]))
        return LinkTable.joined(tables)

    def _is_chosen(self, links: LinkTable) -> np.ndarray:
        return links.scores >= (MIN_PROBABILITY if self.scorer else 0)

    def _shard(self, pairs: PairBatch, priors: Matches) -> tuple[EncodedShard, list[Orders]]:
        """Return oriented pairs as the model sees them, and their words' orders if those are head-final."""
        if not self.head_final:
            return self._coder.encode(pairs, priors), []
        orders = list(zip(*(head_final_orders(side.sentences) for side in pairs.sides), strict=True))
        cells, reordered = priors.table, []
        for pair, both, (start, end) in zip(pairs, orders, pairwise(priors.bounds), strict=True):
            for side, (sentence, order) in enumerate(zip(pair, both, strict=True)):
                positions = np.full(len(sentence.words), -1)
                positions[order] = range(len(order))
                cells[start:end, side] = positions[cells[start:end, side]]
            source, target = (
                replace(s, words=[s.words[i] for i in o]) for s, o in zip(pair, both, strict=True)
            )
            reordered.append((source, target))
        return self._coder.encode(PairBatch(reordered), priors.selected(cells.min(axis=1) >= 0)), orders


def _joined(parts: Sequence[Part], links: Sequence[WordLinks]) -> WordLinks:
    if len(links) == 1:
        return links[0]
    tables = [
        own.table + (part.source_start, part.target_start, 0) for part, own in zip(parts, links, strict=True)
    ]
    halves = [np.split(table, [own.count_chosen]) for table, own in zip(tables, links, strict=True)]
    chosen, doubtful = zip(*halves, strict=True)
    return WordLinks(np.concatenate([*chosen, *doubtful]), sum(map(len, chosen)))


def _in_text_order(reordered: Posteriors, orders: Sequence[Orders], pairs: Sequence[Pair]) -> Posteriors:
    lengths = np.array([len(side.words) for pair in pairs for side in pair])
    bounds, grid_bounds = np.cumsum([0, *lengths]), np.cumsum([0, *(lengths[::2] * lengths[1::2])])
    grids, frequencies = np.zeros((3, grid_bounds[-1]), np.float32), np.zeros((bounds[-1], 2), np.float32)
    posteriors = Posteriors(grids, grid_bounds, frequencies, bounds)
    for k, (rows, columns) in enumerate(orders):
        posteriors.of_pair(k)[np.ix_(range(3), rows, columns)] = reordered.of_pair(k)
    words = [start + i for start, order in zip(bounds.tolist(), chain(*orders), strict=False) for i in order]
    frequencies[words] = reordered.frequencies
    return posteriors


def check_symmetrization(name: str) -> str:
    """Return the name of a symmetrization, or raise `BitextError` if there is no such method."""
    if name not in SYMMETRIZATIONS:
        raise BitextError(f"There is no symmetrization '{name}'. Use one of: {', '.join(SYMMETRIZATIONS)}.")
    return name
