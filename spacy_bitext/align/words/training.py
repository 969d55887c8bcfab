"""Training the link scorer on gold pairs as it meets them in use: parsed or not, with or without a corpus."""

import random
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np
from thinc.api import Adam, Model, set_dropout_rate

from spacy_bitext.lang import analysis
from spacy_bitext.ml.link_scorer.graph import Graph
from spacy_bitext.ml.link_scorer.loss import LOSS_SCALE, Targets, make_targets
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.cache import Memo

from .aligner import Pair, WordAligner
from .statistical.model import StatisticalModel

_MAX_CACHED_GRAPHS = 15_000
_L2, _WARMUP_STEPS = 0.1, 300  # Set by hand.


class TrainingExamples:
    """Gold pairs to train on. One scorer must serve every condition, so each update draws one of them."""

    def __init__(self, aligner: WordAligner, models: Sequence[StatisticalModel]) -> None:
        self._aligners = [replace(aligner, model=model) for model in models]
        self._pairs: dict[object, Pair] = {}
        self._links: dict[object, Collection[tuple[int, int]]] = {}
        self._examples = Memo(self._example, _MAX_CACHED_GRAPHS)
        self._similarities: Memo[object, list[np.ndarray]] = Memo(
            lambda name: aligner.similarities([self._pairs[name]]), _MAX_CACHED_GRAPHS
        )

    def __contains__(self, name: object) -> bool:
        return name in self._pairs

    def add(
        self, name: object, source: Sentence, target: Sentence, links: Collection[tuple[int, int]]
    ) -> None:
        """Add a gold pair under a name. Its `links` join the sentences' `tokens`."""
        self._pairs[name], self._links[name] = (source, target), links

    def draw(self, name: object) -> tuple[Graph, Targets] | None:
        """Return a pair's graph and targets under a random condition, or None if a side is empty."""
        return self._examples[name, random.randrange(len(self._aligners)), random.random() < 0.5]

    def _example(self, condition: tuple[object, int, bool]) -> tuple[Graph, Targets] | None:
        name, number, drops_syntax = condition
        (source, target), links = self._pairs[name], self._links[name]
        if not source.words or not target.words:
            return None
        if drops_syntax:
            source, target = (analysis.chunk(replace(side, syntax=None)) for side in (source, target))
        aligner = self._aligners[number]
        graph = aligner.graph([(source, target)], self._similarities[name])
        if aligner.matcher.lexicon.is_flipped:
            return graph, make_targets(target, source, graph, {(j, i) for i, j in links})
        return graph, make_targets(source, target, graph, links)


def fit(
    model: Model,
    steps: int,
    batch_size: int,
    rate: float,
    dropout: float,
    draw: Callable[[], tuple[Graph, Callable[[np.ndarray], np.ndarray]]],
) -> Model:
    """Train outside `spacy train`: from scratch, if the model has no weights. `draw` gives a graph and its
    loss's gradient."""
    if not model.has_param("W_out"):
        model.initialize()
    set_dropout_rate(model, dropout)
    optimizer = Adam(rate, L2=_L2, grad_clip=1.0, use_averages=False)
    for step in range(1, steps + 1):
        graph, gradient_of = draw()
        logits, backprop = model.begin_update(graph)
        backprop(gradient_of(logits) * LOSS_SCALE)
        if step % batch_size == 0:
            optimizer.learn_rate = rate * min(step / _WARMUP_STEPS, 1 - step / steps)
            model.finish_update(optimizer)
    return model
