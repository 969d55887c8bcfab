"""Train the three shipped scorers on the teachers' opinion of Kyoto pairs, and on the gold links.

The teachers have all the evidence. A student often sees a pair with less: with poorer statistics or none,
with no encoder, or in a made-up language with no dictionary. So it learns to make the most of what there is.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
import srsly
import typer
from corpora import LANGS, chunked, sample, start
from glosses import MAX_WORDS, Glosser
from made_up import Grammar, plain_word, sentence
from spacy.util import minibatch
from teachers import (
    Labelled,
    aligner_in,
    cells_by_pair,
    gold_drawer,
    labelled,
    read_gold,
    statistics_of,
    train_teachers,
)

import spacy_bitext
from spacy_bitext.align.words.aligner import WordAligner
from spacy_bitext.align.words.statistical.model import StatisticalModel
from spacy_bitext.align.words.training import fit
from spacy_bitext.lang.pipelines import use_numpy_blas
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.ml.encoder.affinities import CHANNELS
from spacy_bitext.ml.link_scorer.graph import Graph
from spacy_bitext.ml.link_scorer.loss import sigmoid
from spacy_bitext.ml.link_scorer.network import build_link_scorer
from spacy_bitext.ml.link_scorer.weights import get_weights
from spacy_bitext.pipeline import storage
from spacy_bitext.structures.tokens import token_ranges
from spacy_bitext.util.versioning import versioned

UNLABELLED, PARSED, GLOSSED, SEED = 20_000, 1000, 3000, 3
LESSON_PAIRS, GOLD_STEPS = 4, 0.3  # A gold step is one pair.
CORPUS_SIZES = (30, 100, 300, 1000, 100, 300, 1000, 3000)
"""The sizes of the made-up corpora, in turn."""

Lesson = tuple[Graph, np.ndarray]


def lessons(aligner: WordAligner, examples: list[Labelled], has_encoder: bool) -> Iterator[Lesson]:
    """Yield batches of pairs as an aligner's scorer sees them, with a label for each cell."""
    for batch in minibatch(examples, LESSON_PAIRS):
        similarities = [example.affinities.channels() for example in batch] if has_encoder else ()
        graph = replace(aligner, encoder=None).graph([example.pair for example in batch], similarities)
        own = zip(batch, cells_by_pair(graph), strict=True)
        yield graph, np.concatenate([example.labels[cells] for example, (_, cells) in own])


def japanese_lessons(
    aligner: WordAligner, models: list[StatisticalModel], examples: list[Labelled], has_encoder: bool
) -> list[Lesson]:
    return [
        lesson
        for number, model in enumerate(models)
        for lesson in lessons(replace(aligner, model=model), examples[number :: len(models)], has_encoder)
    ]


def general_lessons(corpus: list[Labelled], has_encoder: bool) -> list[Lesson]:
    """Return a corpus as it is seen with no dictionary: with its own statistics, or in part with none."""
    aligner = WordAligner(Matcher(Lexicon(tuple(side.lang for side in corpus[0].pair))), is_general=True)
    informed = replace(aligner, model=statistics_of(aligner, chunked([example.pair for example in corpus])))
    cut = len(corpus) // (5 if has_encoder else 20)
    return [*lessons(aligner, corpus[:cut], has_encoder), *lessons(informed, corpus[cut:], has_encoder)]


def made_up_lessons(examples: list[Labelled], glossed: list[Labelled], has_encoder: bool) -> list[Lesson]:
    """Deal the pairs out to corpora, each in a made-up language of its own."""
    corpora = [list(map(Grammar.random(), corpus)) for corpus in minibatch(examples, cycle(CORPUS_SIZES))]
    corpora += minibatch(glossed, cycle(CORPUS_SIZES))
    return [lesson for corpus in corpora for lesson in general_lessons(corpus, has_encoder)]


def glossed_examples(aligner: WordAligner, sentences: list) -> list[Labelled]:
    glosser, pairs, grids = Glosser(aligner.encoder.base(), sentences), [], []
    for english in sentences:
        words, links = glosser(english)
        if words and len(english.words) <= MAX_WORDS:
            is_content = [english.words[i].is_content for i, _ in links]
            gloss = sentence("xx", list(map(plain_word, words, is_content)))
            labels = np.zeros((len(english.words), len(words)), np.float32)
            labels[tuple(zip(*links, strict=True))] = 1
            pairs.append((english, gloss))
            grids.append(labels)
    return list(map(Labelled, pairs, aligner.encoder.affinities(pairs), grids))


def gold_examples(aligner: WordAligner, gold: list[tuple]) -> list[Labelled]:
    """Carry the gold links over from the annotator's tokens to our words."""
    examples, pairs = [], [example[:2] for example in gold]
    for (source, target, links), found in zip(gold, aligner.encoder.affinities(pairs), strict=True):
        labels, (left, right) = np.zeros_like(found.linked), map(token_ranges, (source, target))
        for i, j in links:
            labels[np.ix_((left[:, 0] <= i) & (i < left[:, 1]), (right[:, 0] <= j) & (j < right[:, 1]))] = 1
        examples.append(Labelled((source, target), found, labels))
    return examples


def with_parses(pairs: list) -> list:
    nlp = spacy_bitext.load(*LANGS)
    use_numpy_blas(nlp)
    docs = (spacy_bitext.make_pair(nlp, source.text, target.text) for source, target in pairs)
    return list(map(storage.sentences_of, nlp.pipe(docs, disable=nlp.pipe_names[-4:])))


def train_student(model, steps: int, taught: list[Lesson], draw_gold=None):
    def draw():
        if draw_gold and random.random() < GOLD_STEPS:
            return draw_gold()
        graph, labels = random.choice(taught)
        return graph, lambda logits: sigmoid(logits) - labels

    return get_weights(fit(model, steps, 4, 0.005, 0.05, draw))


def japanese_models(aligner: WordAligner, examples: list[Labelled]) -> list[StatisticalModel]:
    """The statistics of the whole corpus, which count twice, of parts of it, and of nothing."""
    parts = [statistics_of(aligner, [example.pair for example in examples[:size]]) for size in (10_000, 1000)]
    return [aligner.model, aligner.model, *parts, StatisticalModel()]


def default_student(aligner: WordAligner, models: list, examples: list[Labelled], gold: list[tuple]):
    aligner = replace(aligner, encoder=None)
    taught = japanese_lessons(aligner, models, examples, False)
    return train_student(build_link_scorer(48, 2), 70_000, taught, gold_drawer(aligner, models, gold))


def general_student(examples: list[Labelled], glossed: list[Labelled]):
    return train_student(build_link_scorer(48, 2), 20_000, made_up_lessons(examples, glossed, False))


def neural_student(naive: WordAligner, models: list, examples: list, glossed: list, gold: list[tuple]):
    half = len(examples) // 2
    taught = japanese_lessons(naive, models, examples[:half], True)
    taught += made_up_lessons([*gold_examples(naive, gold) * 3, *examples[half:]], glossed, True)
    return train_student(build_link_scorer(64, 3, CHANNELS), 28_000, taught, gold_drawer(naive, models, gold))


def save(path: Path, **contents) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(srsly.msgpack_dumps(versioned(**contents)))
    print(f"Wrote {path}", flush=True)


def main(statistics: Path, corpus: Path, gold_path: Path, before_gold: Path, after_gold: Path, output: Path):
    start(SEED)
    naive, tuned, gold = (
        aligner_in(statistics, before_gold),
        aligner_in(statistics, after_gold),
        read_gold(gold_path),
    )
    save(output / "encoder/adapter.msgpack", adapter=tuned.encoder.adapter.to_dict())
    pairs = sample(corpus, UNLABELLED, SEED)
    pairs[:PARSED] = with_parses(pairs[:PARSED])
    random.shuffle(pairs)
    examples = labelled(tuned, train_teachers(naive, gold), pairs)
    glossed = glossed_examples(tuned, [english for _, english in pairs[:GLOSSED]])
    models = japanese_models(tuned, examples)
    save(output / "link_scorer/taught.msgpack", weights=default_student(tuned, models, examples, gold))
    save(output / "link_scorer/general.msgpack", weights=general_student(examples, glossed))
    save(
        output / "link_scorer/neural.msgpack", weights=neural_student(naive, models, examples, glossed, gold)
    )


if __name__ == "__main__":
    typer.run(main)
