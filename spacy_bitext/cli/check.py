"""`spacy-bitext check`: inconsistencies and likely faults in a translation, and their repair."""

import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from spacy_bitext.structures.findings import KINDS
from spacy_bitext.util.progress import counted, logger

from . import options
from .messages import summarize, time_since
from .options import flag, open_inputs, output_option, path_option, paths_in

FAILED = 3


def check(
    inputs: options.Inputs,
    output: Annotated[
        Path | None, output_option("The findings: .html, .jsonl, .xlsx or .sarif. Else the terminal.")
    ] = None,
    langs: options.Langs = None,
    select: Annotated[
        list[str] | None, typer.Option(metavar="KINDS", help=f"Look only for these: {', '.join(KINDS)}.")
    ] = None,
    ignore: Annotated[list[str] | None, typer.Option(metavar="KINDS", help="Leave these kinds out.")] = None,
    fix: Annotated[
        Path | None, path_option("Write a copy of INPUT with the safe edits made.", metavar="PATH")
    ] = None,
    in_place: Annotated[bool, flag("--in-place", "Make the edits in INPUT itself.")] = False,
    unsafe: Annotated[bool, flag("--unsafe", "Make the suggestions too, which may change meaning.")] = False,
    decisions: Annotated[
        list[Path] | None, path_option("A review's export: fix just what it accepts. Repeatable.")
    ] = None,
    output_format: Annotated[
        Literal["full", "concise", "github"] | None, typer.Option(help="How to print the findings.")
    ] = None,
    method: Annotated[
        Literal["best", "constraints", "first", "majority"],
        typer.Option(help="best: all the evidence, and no edit when unsure. The others edit every variant."),
    ] = "best",
    glossaries: Annotated[
        list[Path] | None, path_option("The approved translations. Repeatable.", "--glossary")
    ] = None,
    fail: Annotated[bool, flag("--fail", f"Exit with status {FAILED} if there is a finding.")] = False,
    then: Annotated[
        list[str] | None,
        typer.Option(metavar="LANG", help="Go on to the translation of the translation. Repeatable."),
    ] = None,
    esa: Annotated[Path | None, path_option("Judge relatedness by this index from `esa`.")] = None,
    encoder: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Judge relatedness by this transformer: a hub id or a folder."),
    ] = None,
    model: options.Model = None,
    neural: options.Neural = False,
    parse: options.Parse = False,
    fast: options.Fast = False,
    dictionaries: options.Dictionaries = None,
    jobs: options.Jobs = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
) -> None:
    """Find inconsistent spellings and terms, and faults in codes, numbers and meaning, and repair them."""
    from spacy_bitext.pipeline.checks import needs_alignment
    from spacy_bitext.report.findings.text import totals
    from spacy_bitext.workflows.align import align_corpus
    from spacy_bitext.workflows.check import check_corpus
    from spacy_bitext.workflows.check.command import CheckOutputs
    from spacy_bitext.workflows.check.settings import kinds_for

    began, outputs = time.monotonic(), CheckOutputs(output, output_format, fix, in_place, unsafe)
    corpus, nlp = open_inputs(inputs, langs, encoding, columns, model=model)
    outputs.check(corpus, paths_in(esa, glossaries, dictionaries, decisions))
    kinds = kinds_for(corpus.paths, method, select, ignore)
    if not needs_alignment(method, kinds):
        neural, parse, fast = False, False, True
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
    findings = check_corpus(
        aligned, method=method, select=kinds, decisions=decisions, esa=esa, encoder=encoder, then=then or ()
    )
    lines = outputs.write(findings)
    checked = f"Checked {counted(len(aligned), 'segment')} in {time_since(began)}: {totals(findings)}"
    summarize(checked, output, fix, corpus=corpus)
    for line in lines:
        logger.info(line)
    if fail and findings:
        raise typer.Exit(FAILED)
