"""Converting gold word links into a file for `spacy train` and `spacy evaluate`."""

from pathlib import Path

from spacy.tokens import DocBin

from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.formats.pharaoh import read_links
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.analysis import split_pair, user_tokens
from spacy_bitext.pipeline.gold import make_gold_doc
from spacy_bitext.util.atomic import atomic_path
from spacy_bitext.util.errors import TooLongError, file_error
from spacy_bitext.util.progress import counted


def convert_gold(corpus: Corpus, links: Path, output: Path) -> int:
    """Write pretokenised pairs and their line of links each as a DocBin, and return their number."""
    pairs, lines = list(corpus), read_links(links)
    if len(lines) < len(pairs) or any(lines[len(pairs) :]):
        raise file_error(
            links, None, f"it has {counted(len(lines), 'line')}, but there are {counted(len(pairs), 'pair')}"
        )
    vocabs = get_profile(corpus.langs[0]).blank().vocab, get_profile(corpus.langs[1]).blank().vocab
    docs = DocBin(store_user_data=True)
    for number, (pair, cells) in enumerate(zip(pairs, lines, strict=False), 1):
        m, n = len(user_tokens(pair.source)), len(user_tokens(pair.target))
        for i, j in sorted(cells):
            if i >= m or j >= n:
                cause = f"the link {i}-{j} is outside its pair ({pair.place})"
                raise file_error(links, number, f"{cause}, which has {m} and {n} tokens, counted from 0")
        try:
            split_pair(corpus.langs, pair.source, pair.target, pretokenized=True)
        except TooLongError as error:
            raise file_error(pair.path, pair.line, str(error)) from None
        docs.add(make_gold_doc(vocabs, corpus.langs, pair.source, pair.target, dict.fromkeys(cells, 1.0)))
    with atomic_path(output) as draft:
        docs.to_disk(draft)
    return len(pairs)
