"""Extracting a glossary: the terms of a corpus, with their translations."""

from collections.abc import Iterable, Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from threadpoolctl import threadpool_limits

from spacy_bitext.concordance import Concordance, Part, part_of
from spacy_bitext.glossary.extraction import Extractor, without
from spacy_bitext.glossary.rejections import without_rejected
from spacy_bitext.glossary.terms import NAME_KIND, Term
from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.reader import read_termbase
from spacy_bitext.io.term_list import read_terms
from spacy_bitext.lexicon import jmdict
from spacy_bitext.report.glossary import SUFFIXES, terminal_lines, write_glossary
from spacy_bitext.util.errors import BitextError, check_choice
from spacy_bitext.util.progress import progress

from .align import AlignedCorpus, align_corpus, passes_of
from .first_run import prepare
from .inputs import Paths, StrPath, path_list
from .passes import ALL_EVIDENCE, NO_LINKS, Batch, Passes
from .results import Results

METHODS = ("best", "adjacency", "dice")


class Glossary(Results[Term]):
    """The result of `extract_glossary`: a list of `Term`, which can be saved or shown.

    Attributes:
        names: The names that stay untranslated, such as those of products, as a `Glossary` of their own.
    """

    suffixes = SUFFIXES

    def __init__(
        self, terms: Iterable[Term], corpus: Corpus, inputs: Sequence[Path] = (), names: Iterable[Term] = ()
    ) -> None:
        super().__init__(terms, [*corpus.paths, *inputs])
        self._tags = corpus.tags
        self._corpus, self._other_inputs, self._names = corpus, inputs, list(names)

    @property
    def names(self) -> "Glossary":
        return Glossary(self._names, self._corpus, self._other_inputs)

    def save(self, path: StrPath) -> None:
        """Write a `.tsv`, `.csv`, `.xlsx` or `.tbx` file, as the command `glossary` does."""
        if (path := self._checked(path)).suffix.lower() == ".tbx" and not any(term.target for term in self):
            raise BitextError(f"{path}: no term was found, and a TBX file must have at least one entry")
        write_glossary(path, self, self._tags)

    def _terminal_lines(self) -> Iterable[str]:
        return terminal_lines(self, self._tags)


def extract_glossary(
    aligned: AlignedCorpus | Corpus,
    *,
    terms: Iterable[str] | StrPath | None = None,
    method: str = "best",
    exclude: Paths = None,
    top: int | None = None,
    all_rows: bool = False,
) -> Glossary:
    """Find the terms of the source language and their translations, the field's own words first.

    Args:
        aligned: The result of `align_corpus`. A plain corpus is aligned with the default settings.
        terms: A list of terms, or the path of a file of them. Only these are translated, in their order.
        method: `"best"` uses all the evidence, `"adjacency"` learned templates, and `"dice"`
            co-occurrence alone.
        exclude: Glossary files whose source terms are left out.
        top: The most terms to keep.
        all_rows: Whether to go on past the rows that are worth reading, and end with the untranslated names.

    Example:
        ```python
        glossary = extract_glossary(aligned, top=500)
        print(glossary[0].source, glossary[0].target)
        glossary.save("terms.tbx")
        ```
    """
    check_choice("method", method, METHODS)
    if top is not None and top < 1:
        raise BitextError(f"top must be at least 1, not {top}.")
    passes = passes_of(aligned)
    corpus = passes.corpus
    excluded = path_list(exclude)
    inputs = [*passes.inputs, *excluded]
    if isinstance(terms, str | PathLike):
        inputs.append(Path(terms))
        terms = read_terms(Path(terms), corpus.tags)
    known = [row.source for path in excluded for row in read_termbase(path, corpus.tags)]
    passes.require_pairs()
    if method == "best":
        prepare(passes, _rehearse, [jmdict.PLURALS])
        _ = passes.word_aligner
    parts = passes.map(partial(_part, corpus.langs), ALL_EVIDENCE if method == "best" else NO_LINKS)
    wanted = None if terms is None else list(terms)
    found = _terms_in(passes, Concordance(corpus.langs, parts), method, wanted, all_rows)
    found = list(without(found, known, corpus.langs[0]))
    translated, names = apart_from_names(found)
    return Glossary((translated if wanted is None and not all_rows else found)[:top], corpus, inputs, names)


def apart_from_names(terms: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    """Return the terms that are translated, and the names that are not."""
    return [t for t in terms if t.kind != NAME_KIND], [t for t in terms if t.kind == NAME_KIND]


def _terms_in(
    passes: Passes,
    concordance: Concordance,
    method: str,
    wanted: Sequence[str] | None,
    all_rows: bool,
) -> list[Term]:
    """Translate the wanted terms, or else discover the corpus's own, with its untranslated names last."""
    # With one BLAS thread, as in `mine`, near ties fall the same way on any number of cores.
    with progress("Extracting", 1, is_even=False) as advance, threadpool_limits(1):
        lexicon = passes.lexicon if method == "best" else None
        extractor = Extractor(concordance, method, lexicon)
        if wanted is None:
            found = extractor.discovered(advance, passes.jobs, all_rows=all_rows)
        else:
            found = list(extractor.translated(wanted, advance))
    pairs = lexicon.term_pairs if lexicon else ()
    return list(without_rejected(found, pairs, passes.corpus.langs[0], keeps_rows=wanted is not None))


def _part(langs: tuple[str, str], batch: Batch) -> Part:
    return part_of(langs, batch.pairs, batch.segments)


def _rehearse(corpus: Corpus) -> None:
    extract_glossary(align_corpus(corpus, jobs=1, cache=False))
