"""Gold pairs as the scorer meets them in use: parsed or not, and with much corpus, little or none."""

import random
from collections.abc import Collection, Sequence
from dataclasses import replace

from ... import analysis
from ...caching import Memo
from ...sentence import Sentence
from ..statistical.model import StatisticalModel
from ..words import WordAligner
from .graph import Graph
from .loss import Targets, make_targets

_CACHED_GRAPHS = 15_000


class Lessons:
    """One set of weights must serve all these conditions, so each update draws one of them."""

    def __init__(self, aligner: WordAligner, models: Sequence[StatisticalModel]) -> None:
        self._aligners = [replace(aligner, model=model) for model in models]
        self._pairs: dict[object, tuple[Sentence, Sentence, Collection[tuple[int, int]]]] = {}
        self._lessons = Memo(self._lesson, _CACHED_GRAPHS)

    def __contains__(self, name: object) -> bool:
        return name in self._pairs

    def add(
        self, name: object, source: Sentence, target: Sentence, links: Collection[tuple[int, int]]
    ) -> None:
        """`links` join the sentences' `tokens`."""
        self._pairs[name] = source, target, links

    def draw(self, name: object) -> tuple[Graph, Targets] | None:
        return self._lessons[name, random.randrange(len(self._aligners)), random.random() < 0.5]

    def _lesson(self, condition: tuple[object, int, bool]) -> tuple[Graph, Targets] | None:
        name, number, drops_syntax = condition
        source, target, links = self._pairs[name]
        if not source.words or not target.words:
            return None
        if drops_syntax:
            source, target = (analysis.chunk(replace(side, syntax=None)) for side in (source, target))
        aligner = self._aligners[number]
        graph = aligner.graphs([(source, target)])[0]
        if aligner.matcher.lexicon.is_flipped:
            return graph, make_targets(target, source, graph, {(j, i) for i, j in links})
        return graph, make_targets(source, target, graph, links)
