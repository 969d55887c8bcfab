"""`spacy-bitext align`: word links and phrase pairs for every pair of a corpus."""

import time
from pathlib import Path
from typing import Annotated, Literal

import typer

from spacy_bitext.report.formats import FORMATS
from spacy_bitext.util.atomic import check_output
from spacy_bitext.util.progress import counted

from . import options
from .messages import deliver, summarize, time_since
from .options import flag, open_inputs, output_option, paths_in


def align(
    inputs: options.Inputs,
    output: Annotated[Path | None, output_option(f"One of {', '.join(FORMATS)}. Else the terminal.")] = None,
    langs: options.Langs = None,
    method: Annotated[
        Literal["best", "dictionary", "statistical"],
        typer.Option(
            help="best: all the evidence. dictionary: no statistics. statistical: no scorer or parser."
        ),
    ] = "best",
    strict: Annotated[
        bool,
        flag("--strict", "Pair phrases as Aramaki et al. do. Their method is --method dictionary --strict."),
    ] = False,
    model: options.Model = None,
    neural: options.Neural = False,
    parse: options.Parse = False,
    fast: options.Fast = False,
    pretokenized: options.Pretokenized = False,
    glossaries: options.Glossaries = None,
    dictionaries: options.Dictionaries = None,
    threshold: Annotated[
        float | None, typer.Option(metavar="0..3", help="Lower gives more extended pairs; 3 gives none.")
    ] = None,
    symmetrization: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="For statistical links: posterior (the default), intersection, union, grow-diag, "
            "grow-diag-final or grow-diag-final-and.",
        ),
    ] = None,
    head_final: options.HeadFinal = False,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    encoder: options.Encoder = None,
    encoding: options.Encoding = None,
    columns: options.Columns = None,
) -> None:
    """Align the words and phrases of every pair."""
    from spacy_bitext.workflows.align import align_corpus

    began = time.monotonic()
    if output:
        check_output(output, paths_in(inputs, glossaries, dictionaries), suffixes=FORMATS)
    corpus, nlp = open_inputs(inputs, langs, encoding, columns, pretokenized, model)
    aligned = align_corpus(
        corpus,
        nlp,
        jobs,
        method=method,
        neural=neural,
        parse=parse,
        fast=fast,
        strict=strict,
        glossaries=glossaries,
        dictionaries=dictionaries,
        threshold=threshold,
        symmetrization=symmetrization,
        head_final=head_final,
        encoder=encoder,
        scheduler=scheduler,
        cache=False,
    )
    deliver(aligned, output)
    refused = aligned.passes.refused
    summary = f"Aligned {counted(len(aligned) - refused, 'pair')} in {time_since(began)}"
    summarize(summary + (f", refused {refused:,}" if refused else ""), output, corpus=corpus)
