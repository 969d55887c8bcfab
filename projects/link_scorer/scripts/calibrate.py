"""Fit the logistic model that turns the statistical model's posteriors into probabilities."""

from itertools import islice, product
from pathlib import Path

import numpy as np
import srsly
import typer
from spacy.tokens import DocBin

import spacy_bitext
from spacy_bitext.align.words.statistical.symmetrization import SYMMETRIZATIONS, link_evidence
from spacy_bitext.io.reader import read_corpus
from spacy_bitext.pipeline.gold import gold_of
from spacy_bitext.structures.tokens import token_ranges

CORPUS_SIZES = (0, 20_000)


def main(gold_path: Path, corpus_path: Path, output: Path) -> None:
    nlp = spacy_bitext.load("ja", "en", method="statistical")
    component = nlp.get_pipe("bitext_word_aligner")
    gold = list(DocBin().from_disk(gold_path).get_docs(nlp.vocab))
    pairs = [component.analyze(doc) for doc in gold]
    rows, labels = [], []
    for size in CORPUS_SIZES:
        corpus = islice(read_corpus([corpus_path], ("ja", "en")), size)
        component.learn([*((doc.text, doc._.translation) for doc in gold), *corpus])
        aligner = component.aligner
        posteriors = aligner.posteriors(pairs, aligner.matcher.quick_matches(pairs))
        owners, all_cells, evidence = link_evidence(posteriors, SYMMETRIZATIONS.index("union"))
        rows.append(evidence)
        for k, (doc, pair) in enumerate(zip(gold, pairs, strict=True)):
            cells = all_cells[owners == k]
            links, (left, right) = gold_of(doc).links, map(token_ranges, pair)
            labels += [not links.isdisjoint(product(range(*left[i]), range(*right[j]))) for i, j in cells]
    evidence, weights = np.concatenate(rows), np.zeros(4)
    for _ in range(20):  # Newton's method
        predicted = 1 / (1 + np.exp(-evidence @ weights))
        curvature = evidence.T @ (evidence * (predicted * (1 - predicted))[:, None])
        weights += np.linalg.solve(curvature, evidence.T @ (labels - predicted))
    srsly.write_json(output, weights.round(2).tolist())
    print(weights.round(2))


if __name__ == "__main__":
    typer.run(main)
