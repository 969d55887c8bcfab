"""Label Kyoto pairs for `spacy train`. Each link keeps its probability."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import numpy as np
import typer
from corpora import LANGS, sample, start
from glosses import MAX_WORDS, Glosser
from spacy.tokens import Doc, DocBin
from spacy.util import minibatch
from teachers import aligner_in, labelled, read_gold, train_teachers

from spacy_bitext.lang import get_profile
from spacy_bitext.ml.encoder.checkpoint import Checkpoint
from spacy_bitext.pipeline.gold import make_gold_doc

BASE = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
VOCABS = tuple(get_profile(lang).blank().vocab for lang in LANGS)
FILE_PAIRS, PAIRS_A_GLOSS, MIN_PROBABILITY = 1000, 4, 0.05


def labelled_docs(pairs: list, links_of) -> Iterator[Doc]:
    for batch in minibatch(pairs, FILE_PAIRS):
        for pair, links in zip(batch, links_of(batch), strict=True):
            lines = [" ".join(word.text.replace(" ", "_") for word in side.words) for side in pair]
            yield make_gold_doc(VOCABS, LANGS, *lines, {(i, j): score for i, j, score in links})


def gloss_docs(sentences: list) -> Iterator[Doc]:
    """The English takes the place of the Japanese, whose tokeniser would cut up other alphabets."""
    glosser = Glosser(Checkpoint(BASE), sentences)
    for sentence in sentences:
        words, links = glosser(sentence)
        if words and len(sentence.words) <= MAX_WORDS:
            lines = " ".join(word.text for word in sentence.words), " ".join(words)
            yield make_gold_doc(VOCABS, ("en", "en"), *lines, dict.fromkeys(links, 1.0))


def write_docs(folder: Path, docs: Iterable[Doc]) -> None:
    folder.mkdir(exist_ok=True)
    for number, batch in enumerate(minibatch(docs, FILE_PAIRS)):
        DocBin(["ORTH"], store_user_data=True, docs=batch).to_disk(folder / f"{number:03}.spacy")


def mixed(docs: Iterable[Doc], glosses: Iterator[Doc]) -> Iterator[Doc]:
    for batch in minibatch(docs, PAIRS_A_GLOSS):
        yield from (*batch, *islice(glosses, 1))


def likely_links(labels: np.ndarray) -> list[tuple[int, int, float]]:
    return [(i, j, round(float(labels[i, j]), 3)) for i, j in np.argwhere(labels >= MIN_PROBABILITY).tolist()]


def main(
    statistics: Path,
    corpus: Path,
    output: Path,
    size: int,
    seed: int,
    gold: Path | None = None,
    before_gold: Path | None = None,
    after_gold: Path | None = None,
) -> None:
    """The labels are the default aligner's. With the options, they are those of teachers with an encoder.

    Glosses are then mixed in, and also into a copy of the gold links, in the folder OUTPUT-gold.
    """
    start(seed)
    pairs = sample(corpus, size, seed)
    if gold is None:
        aligner = aligner_in(statistics)
        docs = labelled_docs(pairs, lambda batch: [own.chosen + own.doubtful for own in aligner.links(batch)])
        return write_docs(output, docs)
    glosses = gloss_docs([english for _, english in reversed(pairs)])
    write_docs(Path(f"{output}-gold"), mixed(DocBin().from_disk(gold).get_docs(VOCABS[0]), glosses))
    teachers = train_teachers(aligner_in(statistics, before_gold), read_gold(gold))
    aligner = aligner_in(statistics, after_gold)
    docs = labelled_docs(
        pairs, lambda batch: [likely_links(own.labels) for own in labelled(aligner, teachers, batch)]
    )
    return write_docs(output, mixed(docs, glosses))


if __name__ == "__main__":
    typer.run(main)
