"""`spacy-bitext glossary`: the terms of a corpus, with their translations."""

import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from spacy_bitext.util.atomic import check_output
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.progress import counted, logger

from . import options
from .messages import deliver, summarize, time_since
from .options import open_inputs, output_option, path_option, paths_in


def glossary(
    inputs: options.Inputs,
    output: Annotated[
        Path | None, output_option("One of .tsv, .csv, .xlsx, .tbx. Else the terminal.")
    ] = None,
    langs: options.Langs = None,
    terms: Annotated[
        Path | None, path_option("Translate these terms, one a line. Else find the terms.")
    ] = None,
    method: Annotated[
        Literal["best", "adjacency", "dice"],
        typer.Option(help="best: all the evidence. adjacency: learned templates. dice: co-occurrence alone."),
    ] = "best",
    exclude: Annotated[list[Path] | None, path_option("Leave out this glossary's terms. Repeatable.")] = None,
    top: Annotated[int | None, typer.Option(min=1, metavar="N", help="Keep the first N rows.")] = None,
    all_rows: Annotated[
        bool, typer.Option("--all", help="Go on past the rows that are worth reading.")
    ] = False,
    names: Annotated[Path | None, path_option("Write the names that stay untranslated to this file.")] = None,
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
    """Find the terms of a corpus and their translations."""
    from spacy_bitext.workflows.align import align_corpus
    from spacy_bitext.workflows.glossary import Glossary, extract_glossary

    began = time.monotonic()
    for path in filter(None, (output, names)):
        check_output(
            path, paths_in(inputs, terms, exclude, glossaries, dictionaries), suffixes=Glossary.suffixes
        )
    if output and names and output.resolve() == names.resolve():
        raise BitextError(f"{names}: --names and --output are the same file. Give each its own.")
    if method != "best" and (glossaries or dictionaries):
        raise BitextError(f"--method {method} uses no dictionary. Leave out --glossary and --dictionary.")
    corpus, nlp = open_inputs(inputs, langs, encoding, columns, pretokenized, model)
    aligned = align_corpus(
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
    found = extract_glossary(aligned, terms=terms, method=method, exclude=exclude, top=top, all_rows=all_rows)
    deliver(found, output)
    if names and (found.names or names.suffix.lower() != ".tbx"):
        found.names.save(names)
    elif names:
        logger.warning(f"{names} was not written: no name stays untranslated, and a TBX file needs an entry")
    _report_missing("Not in the corpus", [term.source for term in found if not term.frequency])
    _report_missing("No translation found", [t.source for t in found if t.frequency and not t.target])
    count = counted(sum(bool(term.target) for term in found), "term pair")
    summarize(
        f"Found {count} in {counted(len(aligned), 'pair')} in {time_since(began)}", output, corpus=corpus
    )
    if found.names and not (terms or all_rows):
        where = f"wrote them to {names}" if names else "--names FILE lists them"
        logger.info(f"Left out {counted(len(found.names), 'untranslated name')}; {where}.")


def _report_missing(title: str, terms: list[str]) -> None:
    if terms:
        logger.info(
            f"{title}: {counted(len(terms), 'term')} ({', '.join(terms[:5])}{', …' * (len(terms) > 5)})"
        )
