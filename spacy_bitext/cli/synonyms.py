"""`spacy-bitext synonyms`: words that mean the same, by how they are translated."""

import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from spacy_bitext.io.reader import read_corpora
from spacy_bitext.report.synonyms import SUFFIXES
from spacy_bitext.util.atomic import check_output
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.progress import counted
from spacy_bitext.workflows.inputs import log_skipped, with_warnings

from . import options
from .messages import deliver, summarize, time_since
from .options import flag, items_of, language_pair, output_option, path_option, paths_in


def synonyms(
    inputs: options.Inputs,
    output: Annotated[
        Path | None, output_option("One of .tsv, .csv, .xlsx, .jsonl, or .txt for Solr. Else the terminal.")
    ] = None,
    of: Annotated[
        str | None,
        typer.Option(metavar="LANG", help="The synonyms' language. By default English, else the source."),
    ] = None,
    langs: Annotated[
        list[str] | None,
        typer.Option(metavar="SOURCE,TARGET", help="Once, or for each corpus. A file may name its own."),
    ] = None,
    method: Annotated[
        Literal["best", "pivot", "pivot-arguments"],
        typer.Option(
            help="best: all the evidence. pivot: translations alone. pivot-arguments: and arguments."
        ),
    ] = "best",
    text: Annotated[
        list[Path] | None, path_option("More text in that language, for arguments. Repeatable.")
    ] = None,
    combine: Annotated[
        Literal["pooled", "intersection"],
        typer.Option(help="For corpora with different languages: sum them, or keep what all find."),
    ] = "pooled",
    threshold: Annotated[
        float | None,
        typer.Option(metavar="0..1", help="The least score: mostly 0.6 for best, else 0.001."),
    ] = None,
    top_share: Annotated[
        float | None,
        typer.Option(metavar="0..1", help="For the pivot methods: this share of a word's candidates (0.1)."),
    ] = None,
    dictionary_rows: Annotated[
        bool, flag("--dictionary-rows", "Add rows that rest on JMdict alone.")
    ] = False,
    no_dictionary: Annotated[bool, flag("--no-dictionary", "Do not pivot on JMdict.")] = False,
    model: options.Model = None,
    neural: options.Neural = False,
    parse: options.Parse = False,
    fast: options.Fast = False,
    pretokenized: options.Pretokenized = False,
    glossaries: options.Glossaries = None,
    dictionaries: options.Dictionaries = None,
    jobs: options.Jobs = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
) -> None:
    """Find words that mean the same."""
    from spacy_bitext.workflows.align import align_corpus
    from spacy_bitext.workflows.pipelines import open_pipeline
    from spacy_bitext.workflows.synonyms import find_synonyms

    began = time.monotonic()
    if output:
        check_output(output, paths_in(inputs, text, glossaries, dictionaries), suffixes=SUFFIXES)
    nlp = open_pipeline(model) if model else None
    pairs = [pair for option in langs or [""] if (pair := language_pair(option or None, nlp))]
    corpora = read_corpora(
        inputs, pairs, encoding=encoding, columns=items_of(columns), pretokenized=pretokenized
    )
    if len(corpora) > 1 and (model or glossaries or dictionaries):
        raise BitextError("--model, --glossary and --dictionary serve one pair of languages, not several")
    parse = parse or (method != "best" and not fast and not model)  # The published methods read trees.
    aligned = [
        align_corpus(
            corpus,
            nlp,
            jobs,
            neural=neural,
            parse=parse,
            fast=fast,
            glossaries=glossaries,
            dictionaries=dictionaries,
            cache=False,
        )
        for corpus in map(with_warnings, corpora)
    ]
    rows = find_synonyms(
        aligned,
        of,
        method=method,
        threshold=threshold,
        top_share=top_share,
        texts=text,
        encoding=encoding,
        use_dictionary=not no_dictionary,
        dictionary_rows=dictionary_rows,
        combine=combine,
    )
    for corpus in corpora:
        log_skipped(corpus)
    deliver(rows, output)
    found = f"Found {counted(len(rows), 'synonym')} for {counted(len({row.word for row in rows}), 'word')}"
    summarize(f"{found} in {counted(sum(map(len, aligned)), 'pair')} in {time_since(began)}", output)
