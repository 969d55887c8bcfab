"""Mining a corpus: every capability at once, into one folder with a report."""

import hashlib
import tempfile
import time
from collections.abc import Iterable
from functools import partial
from importlib.metadata import version
from pathlib import Path

from spacy.language import Language

from spacy_bitext.inline.codes import TaggedText
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.reader import located
from spacy_bitext.lexicon import jmdict
from spacy_bitext.structures.segment import Segment
from spacy_bitext.synonyms.dictionaries import INDEXES
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.installation import code_digest
from spacy_bitext.util.progress import duration, logger

from .batch_cache import BatchCache
from .check import indexes_for_checks
from .check.settings import kinds_for
from .first_run import prepare
from .inputs import Paths, StrPath, check_corpus_type, path_list, title_of
from .mining.folder import Folder, check_folder
from .mining.products import (
    FINDINGS,
    GLOSSARY,
    PATTERNS,
    PIPELINE,
    SYNONYMS,
    Products,
    chosen_products,
    files_of,
)
from .mining.stages import Miner
from .passes import Passes
from .pipelines import pipeline_for


def mine_corpus(
    corpus: Corpus,
    folder: StrPath,
    nlp: Language | StrPath | None = None,
    jobs: int | None = None,
    *,
    only: Products = None,
    skip: Products = None,
    neural: bool = False,
    parse: bool = False,
    fast: bool = False,
    glossaries: Paths = None,
    dictionaries: Paths = None,
    encoder: str | None = None,
    scheduler: str | None = None,
) -> dict[str, str]:
    """Analyse a corpus once, and write alignments, glossary, findings, synonyms, patterns and a report.

    An interrupted run goes on where it stopped. The arguments that are not listed here are those of
    `align_corpus`.

    Args:
        corpus: The segments to mine.
        folder: The folder to write. Other files in it are left alone.
        nlp: A pipeline to start from, with your own components. A copy of it learns from the corpus.
        only: The products to write, of `"alignments"`, `"doubtful"`, `"glossary"`, `"findings"`,
            `"synonyms"`, `"patterns"`, `"pipeline"` and `"report"`. The last two hold those of the others
            that are chosen.
        skip: Products to leave out.

    Returns:
        For each file but `report.html`, a few words on what it holds, such as `"212 terms"`.

    Example:
        ```python
        mine_corpus(read_corpus("memory.tmx"), "mined")
        ```
    """
    began = time.monotonic()
    check_corpus_type(corpus)
    if corpus.request.pretokenized:
        raise BitextError("Mining needs running text, so read the corpus without `pretokenized`.")
    products = chosen_products(only, skip)
    check_folder(
        Path(folder), [*corpus.paths, *path_list(glossaries), *path_list(dictionaries)], files_of(products)
    )
    nlp = pipeline_for(
        corpus.regional_tags,
        nlp,
        neural=neural,
        parse=parse,
        fast=fast,
        glossaries=glossaries,
        dictionaries=dictionaries,
        encoder=encoder,
    )
    passes = Passes(corpus, nlp, learns=True, jobs=jobs, scheduler=scheduler)
    passes.require_pairs()
    needs = {SYNONYMS: INDEXES, FINDINGS: indexes_for_checks(corpus.langs), GLOSSARY: [jmdict.PLURALS]}
    prepare(
        passes,
        partial(_rehearse, products),
        [name for product in needs if product in products for name in needs[product]],
    )
    source = located(corpus)
    output = Folder(Path(folder), _fingerprint(passes, source.segments(), products))
    passes.cache = BatchCache(output.work / "shards")
    with output.opened():
        if summary := output.finished():
            logger.info("Nothing has changed since the last run.")
        else:
            try:
                output.publish(summary := Miner(passes, source, output, products).run(), files_of(products))
            except KeyboardInterrupt:
                logger.info("Stopped. The same command goes on from here.")
                raise
            logger.info(f"Done in {duration(time.monotonic() - began)}.")
    return dict(line.split(maxsplit=1) for line in summary)


def _rehearse(products: frozenset[str], corpus: Corpus) -> None:
    # The other products have no kernels of their own, and synonyms would wait for the dictionaries.
    if with_kernels := products & {GLOSSARY, FINDINGS, PATTERNS, PIPELINE}:
        with tempfile.TemporaryDirectory(prefix="spacy-bitext-") as folder:
            mine_corpus(corpus, folder, jobs=1, only=with_kernels)


def _fingerprint(passes: Passes, segments: Iterable[Segment], products: frozenset[str]) -> str:
    """Digest all that the results depend on: the segments, the options, lexicons, models and our code."""
    corpus, runner = passes.corpus, passes.runner
    models = [(nlp.meta["name"], nlp.meta["version"], nlp.config.to_str()) for nlp in runner.sides]
    settings = [title_of(corpus), corpus.tags, corpus.skipped, models, version("spacy"), code_digest()]
    digest = hashlib.sha256(
        ascii([settings, sorted(products), sorted(kinds_for(corpus.paths, "best"))]).encode()
    )
    digest.update(runner.linker.to_bytes())
    digest.update(passes.word_aligner.to_bytes())
    for segment in segments:
        inline = [
            (text.elements, text.protected) for text in segment.raw or () if isinstance(text, TaggedText)
        ]
        digest.update(ascii((segment, inline)).encode())
    return digest.hexdigest()[:32]
