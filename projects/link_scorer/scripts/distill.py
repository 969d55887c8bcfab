"""Train a scorer with no encoder to help.

Several large teachers learn from the gold links. Their mean opinion of unlabelled pairs, formed
with the whole corpus's statistics, then teaches a small student, which often sees those pairs with
poorer statistics or none. The student is as accurate as the teachers together, and better than
they are on a small corpus.
"""

import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import srsly
import typer
from spacy.tokens import DocBin
from thinc.api import fix_random_seed
from threadpoolctl import threadpool_limits

import spacy_bitext
from spacy_bitext.align.words.shards import read_shards
from spacy_bitext.align.words.statistical.model import StatisticalModel, train
from spacy_bitext.align.words.training import TrainingExamples, fit
from spacy_bitext.io.reader import read_corpus
from spacy_bitext.lang import analysis
from spacy_bitext.lang.pipelines import use_numpy_blas
from spacy_bitext.ml.link_scorer.loss import link_loss, sigmoid
from spacy_bitext.ml.link_scorer.network import build_link_scorer
from spacy_bitext.ml.link_scorer.weights import get_weights
from spacy_bitext.pipeline import storage
from spacy_bitext.pipeline.gold import gold_of
from spacy_bitext.util.executors import collect_rarely
from spacy_bitext.util.versioning import versioned

LANGS = ("ja", "en")
TEACHERS, TEACHER_EPOCHS = 5, 16
UNLABELLED, PARSED_EVERY, MAX_WORDS = 30_000, 10, 80
STUDENT_STEPS, GOLD_SHARE = 120_000, 0.12


def teacher_labels(nlp, teachers, aligners, pairs):
    """For each pair, its graph under one of the aligners, and the teachers' probability for each cell."""
    for number, pair in enumerate(pairs):
        if number % PARSED_EVERY == 0:
            sides = storage.sentences_of(
                nlp(spacy_bitext.make_pair(nlp, *pair[:2]), disable=nlp.pipe_names[-4:])
            )
        else:
            sides = tuple(map(analysis.chunk, analysis.split_pair(LANGS, *pair[:2], pretokenized=False)))
        if all(0 < len(side.words) <= MAX_WORDS for side in sides):
            aligner = random.choice(aligners)
            informed = aligners[0].graph([sides])
            graph = informed if aligner is aligners[0] else aligner.graph([sides])
            opinion = np.mean([sigmoid(teacher.predict(informed)) for teacher in teachers], axis=0)
            by_cell = dict(zip(map(tuple, informed.cells.tolist()), opinion, strict=True))
            yield graph, np.array([by_cell.get(tuple(cell), 0) for cell in graph.cells.tolist()], np.float32)


def main(gold_path: Path, corpus_path: Path, output: Path) -> None:
    threadpool_limits(1)
    collect_rarely()
    fix_random_seed(0)
    nlp = spacy_bitext.load(*LANGS)
    use_numpy_blas(nlp)
    component = nlp.get_pipe("bitext_word_aligner")
    gold = list(DocBin().from_disk(gold_path).get_docs(nlp.vocab))
    corpus = list(read_corpus([corpus_path], LANGS))
    own, more = (
        [share.encoded for share in read_shards(component.aligner, LANGS, pairs, False, 1)]
        for pairs in ([(doc.text, doc._.translation) for doc in gold], corpus)
    )
    whole, part, none = train(own + more), train(more[::5]), StatisticalModel()

    examples = TrainingExamples(component.aligner, [whole, whole, part, train(own), none])
    for number, doc in enumerate(gold):
        examples.add(number, *component.analyze(doc), gold_of(doc).links)

    def gold_example():
        graph, targets = examples.draw(random.randrange(len(gold)))
        return graph, lambda logits: link_loss(logits, targets)[1]

    steps = TEACHER_EPOCHS * len(gold)
    teachers = [fit(build_link_scorer(64, 3), steps, 4, 0.008, 0.2, gold_example) for _ in range(TEACHERS)]
    print("The teachers are trained", flush=True)

    aligners = [replace(component.aligner, model=model) for model in (whole, part, train(more[:1]), none)]
    unlabelled = random.sample(corpus, min(UNLABELLED, len(corpus)))
    labelled = list(teacher_labels(nlp, teachers, aligners[:1] + aligners, unlabelled))
    print(f"They have labelled {len(labelled):,} pairs", flush=True)

    def any_example():
        if random.random() < GOLD_SHARE:
            return gold_example()
        graph, probabilities = random.choice(labelled)
        return graph, lambda logits: sigmoid(logits) - probabilities

    student = fit(component.model, STUDENT_STEPS, 8, 0.006, 0.1, any_example)
    output.write_bytes(srsly.msgpack_dumps(versioned(weights=get_weights(student))))


if __name__ == "__main__":
    typer.run(main)
