"""Large scorers that learn from the gold links, and whose mean opinion then labels other pairs."""

import random
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import spacy
from corpora import LANGS
from spacy.tokens import DocBin
from spacy.util import minibatch

import spacy_bitext
from spacy_bitext.align.words.aligner import Pair, WordAligner
from spacy_bitext.align.words.statistical.model import StatisticalModel, train
from spacy_bitext.align.words.training import TrainingExamples, fit
from spacy_bitext.lang.pipelines import use_numpy_blas
from spacy_bitext.ml.encoder.affinities import CHANNELS, Affinities
from spacy_bitext.ml.link_scorer.graph import Graph
from spacy_bitext.ml.link_scorer.loss import link_loss, sigmoid
from spacy_bitext.ml.link_scorer.network import build_link_scorer, predict
from spacy_bitext.ml.link_scorer.weights import extended, get_weights, set_weights
from spacy_bitext.pipeline.gold import gold_of

TUNED_TEACHERS, TUNED_EPOCHS = 2, 4  # These start from the default scorer.
NEW_TEACHERS, NEW_EPOCHS = 2, 10


class Labelled(NamedTuple):
    """A pair, what the encoder makes of it, and the probability of a link between each two words."""

    pair: Pair
    affinities: Affinities
    labels: np.ndarray


def aligner_in(statistics: Path, encoder: Path | None = None) -> WordAligner:
    """Return the aligner of one saved pipeline, with the encoder of another."""
    aligner = spacy.load(statistics).get_pipe("bitext_word_aligner").aligner
    return replace(aligner, encoder=encoder and spacy.load(encoder).get_pipe("bitext_word_aligner").encoder)


def read_gold(path: Path) -> list[tuple]:
    """Return each gold pair's two parsed sentences and its links."""
    nlp = spacy_bitext.load(*LANGS)
    use_numpy_blas(nlp)
    analyze = nlp.get_pipe("bitext_word_aligner").analyze
    return [(*analyze(doc), gold_of(doc).links) for doc in DocBin().from_disk(path).get_docs(nlp.vocab)]


def gold_drawer(aligner: WordAligner, models: list[StatisticalModel], gold: list[tuple]):
    """Return a function that gives a gold pair's graph under one of the models, and its loss's gradient."""
    examples = TrainingExamples(aligner, models)
    for number, example in enumerate(gold):
        examples.add(number, *example)

    def draw():
        graph, targets = examples.draw(random.randrange(len(gold)))
        return graph, lambda logits: link_loss(logits, targets)[1]

    return draw


def statistics_of(aligner: WordAligner, pairs: list[Pair]) -> StatisticalModel:
    batches = map(aligner.oriented_batch, minibatch(pairs, 1000))
    return train([aligner.encode(batch, aligner.matcher.quick_matches(batch)) for batch in batches])


def train_teachers(aligner: WordAligner, gold: list[tuple]) -> list:
    """The aligner's encoder must not have seen the gold links, or the teachers would trust it alone."""
    draw = gold_drawer(aligner, [aligner.model], gold)
    teachers = []
    for _ in range(TUNED_TEACHERS):
        teacher = build_link_scorer(48, 2, CHANNELS)
        set_weights(teacher, extended(teacher, get_weights(aligner.scorer)))
        teachers.append(fit(teacher, TUNED_EPOCHS * len(gold), 4, 0.003, 0.2, draw))
    for _ in range(NEW_TEACHERS):
        teachers.append(fit(build_link_scorer(64, 3, CHANNELS), NEW_EPOCHS * len(gold), 4, 0.008, 0.2, draw))
    return teachers


def cells_by_pair(graph: Graph):
    """Yield for each pair of a graph the slice of its cells, and their rows and columns in its own grid."""
    for k, firsts in enumerate(graph.word_bounds[:-1].reshape(-1, 2)):
        own = slice(*graph.cell_bounds[k : k + 2])
        yield own, tuple((graph.cells[own] - firsts).T)


def labelled(aligner: WordAligner, teachers: list, pairs: list[Pair]) -> list[Labelled]:
    results = []
    for batch in minibatch(zip(pairs, aligner.encoder.affinities(pairs), strict=True), 25):
        graph = aligner.graph([pair for pair, _ in batch], [found.channels() for _, found in batch])
        opinion = np.mean([sigmoid(predict(teacher, graph)) for teacher in teachers], axis=0)
        for (pair, found), (own, cells) in zip(batch, cells_by_pair(graph), strict=True):
            labels = np.zeros_like(found.linked)
            labels[cells] = opinion[own]
            results.append(Labelled(pair, found, labels))
    return results
