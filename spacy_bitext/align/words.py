"""Word links: the statistical model's posteriors, rescored by the trained network where there is one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from thinc.api import Model

from ..errors import BitextError
from ..sentence import Link, Match, Sentence, Word, links_of
from .matching import Matcher
from .scorer.graph import Graph, build_graph
from .scorer.loss import sigmoid
from .statistical.encoding import EncodedShard, Encoder, compact
from .statistical.kernels import Shard
from .statistical.model import Posteriors, StatisticalModel
from .statistical.priors import PriorFinder
from .statistical.reordering import head_final_order
from .statistical.symmetrization import SYMMETRIZATIONS, calibrated_links

LEAST_PROBABILITY = 0.4
"""The best F-score comes from keeping links that are likelier than half of it."""


@dataclass
class WordAligner:
    """Inside, the dictionary's head language is always the source: one model serves both directions."""

    matcher: Matcher
    model: StatisticalModel = field(default_factory=StatisticalModel)
    scorer: Model[Graph, np.ndarray] | None = None
    symmetrization: str = "posterior"
    head_final: bool = False

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return WordAligner, tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def _encoder(self) -> Encoder:
        return Encoder((self.matcher.lexicon.head_lang, self.matcher.lexicon.gloss_lang))

    @cached_property
    def _find_priors(self) -> PriorFinder:
        return PriorFinder(self.matcher.lexicon)

    def oriented(self, source: Sentence, target: Sentence) -> tuple[Sentence, Sentence]:
        return (target, source) if self.matcher.lexicon.is_flipped else (source, target)

    def encode(self, pairs: Iterable[tuple[Sentence, Sentence]]) -> EncodedShard:
        """Pairs for the statistical model to learn from. They need neither syntax nor phrases."""
        oriented = (self.oriented(*pair) for pair in pairs)
        return compact(self._encoder.encode(self._arranged(*p, self._find_priors(*p))[0] for p in oriented))

    def links(self, source: Sentence, target: Sentence) -> list[Link]:
        if not source.words or not target.words:
            return []
        if self.scorer is not None:
            graph = self.graph(source, target)
            probabilities = sigmoid(self.scorer.predict(graph))
            kept = probabilities >= LEAST_PROBABILITY
            return self._as_links(graph.cells[kept] - (0, graph.source_length), probabilities[kept])
        pair = self.oriented(source, target)
        return self._statistical_links(self._posteriors(*pair, self._find_priors(*pair)))

    def shard_links(self, encoded: EncodedShard) -> list[list[Link]]:
        """The statistical links of pairs that were encoded in their own word order."""
        shard = self.model.numbered(encoded)
        return [
            self._statistical_links(self.model.posteriors(shard, k)) for k in range(len(shard.bounds) // 2)
        ]

    def graph(self, source: Sentence, target: Sentence) -> Graph:
        head, gloss = self.oriented(source, target)
        matches: Sequence[Match] = self.matcher.oriented_matches(head, gloss)
        return build_graph(head, gloss, matches, self._posteriors(head, gloss, links_of(matches)))

    def _statistical_links(self, posteriors: Posteriors) -> list[Link]:
        method = SYMMETRIZATIONS.index(self.symmetrization)
        return self._as_links(*calibrated_links(posteriors.of_source, posteriors.of_target, method))

    def _as_links(self, cells: np.ndarray, scores: np.ndarray) -> list[Link]:
        left, right = cells.T.tolist()
        rounded = scores.astype(np.float64).round(3).tolist()
        if self.matcher.lexicon.is_flipped:
            return sorted(zip(right, left, rounded, strict=True))
        return list(zip(left, right, rounded, strict=True))

    def _arranged(
        self, source: Sentence, target: Sentence, priors: list[Link]
    ) -> tuple[tuple[list[Word], list[Word], list[Link]], tuple[list[int], list[int]] | None]:
        """The words and priors as the model sees them, and the order of the words if it is not their own."""
        if not self.head_final:
            return (source.words, target.words, priors), None
        orders = head_final_order(source), head_final_order(target)
        left, right = ({word: place for place, word in enumerate(order)} for order in orders)
        moved = [(left[i], right[j], score) for i, j, score in priors if i in left and j in right]
        return ([source.words[i] for i in left], [target.words[j] for j in right], moved), orders

    def _posteriors(self, source: Sentence, target: Sentence, priors: list[Link]) -> Posteriors:
        arranged, orders = self._arranged(source, target, priors)
        shard: Shard = self._encoder.encode([arranged])
        found = self.model.posteriors(shard._replace(words=self.model.numbers_of(shard.words)), 0)
        if orders is None:
            return found
        m, n = len(source.words), len(target.words)
        grids, frequencies = np.zeros((3, m, n), np.float32), np.zeros((m + n, 2), np.float32)
        for grid, values in zip(grids, found[:3], strict=True):
            grid[np.ix_(*orders)] = values
        frequencies[orders[0] + [m + j for j in orders[1]]] = found.frequencies
        return Posteriors(grids[0], grids[1], grids[2], frequencies)


def check_symmetrization(name: str) -> str:
    if name not in SYMMETRIZATIONS:
        raise BitextError(f"There is no symmetrization '{name}'. Use one of: {', '.join(SYMMETRIZATIONS)}.")
    return name
