"""`spacy-bitext mine`: everything that a corpus holds, in one folder with a report."""

from typing import Annotated

import typer

from spacy_bitext.util.progress import show
from spacy_bitext.workflows.inputs import log_skipped
from spacy_bitext.workflows.mining.products import FILES, REPORT, chosen_products

from . import options
from .options import open_inputs


def mine(
    inputs: options.Inputs,
    output: options.OutputFolder,
    langs: options.Langs = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="PRODUCTS", help=f"Write only these: {', '.join(FILES)}.")
    ] = None,
    skip: Annotated[list[str] | None, typer.Option(metavar="PRODUCTS", help="Leave these out.")] = None,
    neural: options.Neural = False,
    parse: options.Parse = False,
    fast: options.Fast = False,
    glossaries: options.Glossaries = None,
    dictionaries: options.Dictionaries = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    encoder: options.Encoder = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
) -> None:
    """Do it all: alignments, glossary, synonyms, findings, patterns, a pipeline and a report."""
    from spacy_bitext.workflows.mine import mine_corpus

    corpus, _ = open_inputs(inputs, langs, encoding, columns)
    files = mine_corpus(
        corpus,
        output,
        jobs=jobs,
        only=only,
        skip=skip,
        neural=neural,
        parse=parse,
        fast=fast,
        glossaries=glossaries,
        dictionaries=dictionaries,
        encoder=encoder,
        scheduler=scheduler,
    )
    log_skipped(corpus)
    lines = "".join(f"  {name:<17} {content}\n" for name, content in files.items())
    has_report = REPORT in chosen_products(only, skip)
    show(f"In {output}:\n{lines}" + f"Open {output / FILES[REPORT][0]} in a browser.\n" * has_report)
