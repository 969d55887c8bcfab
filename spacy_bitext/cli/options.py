"""The arguments and options that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from spacy.language import Language

from spacy_bitext.io.corpus import Corpus
from spacy_bitext.io.text.language_tags import requested_tags
from spacy_bitext.workflows.inputs import read_corpus


def path_option(help: str, *names: str, metavar: str = "FILE") -> Any:
    """Declare an option that takes a path. We check paths ourselves, to give the same errors everywhere."""
    return typer.Option(*names, metavar=metavar, readable=False, help=help)


def path_argument(help: str, metavar: str) -> Any:
    return typer.Argument(metavar=metavar, readable=False, show_default=False, help=help)


def output_option(help: str, metavar: str = "FILE") -> Any:
    return path_option(help, "--output", "-o", metavar=metavar)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


Inputs = Annotated[
    list[Path],
    path_argument(
        "Files, folders, or Trados and memoQ packages: TMX, XLIFF, PO, MO, Qt, TBX, TSV, CSV, xlsx, JSON "
        "Lines, 'source ||| target' lines, two line-aligned files, or two resource files (Android, Apple, "
        "JSON, YAML, properties); compressed or not; - for standard input.",
        "INPUT",
    ),
]
OutputFolder = Annotated[Path, output_option("The folder to write.", "DIR")]
Langs = Annotated[
    str | None,
    typer.Option(metavar="SOURCE,TARGET", help="Such as ja,en. Not needed if the file names just two."),
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The input's encoding, if it is not detected.")
]
Columns = Annotated[
    str | None,
    typer.Option(metavar="SOURCE,TARGET[,DOC]", help="A table's columns, by name or number from 1."),
]
Pretokenized = Annotated[
    bool, flag("--pretokenized", "Tokens are parted by spaces, and indices count those tokens.")
]
Neural = Annotated[
    bool, flag("--neural", "Use the neural aligner: better links in any language, at ten times the time.")
]
Parse = Annotated[bool, flag("--parse", "Run the parsers: several times slower, and a little better.")]
Fast = Annotated[bool, flag("--fast", "Run no parser, even where the method, language or --model would.")]
Glossaries = Annotated[
    list[Path] | None, path_option("Your terms, which take priority. Repeatable.", "--glossary")
]
Dictionaries = Annotated[
    list[Path] | None, path_option("A JMdict XML or EDICT2 file. Repeatable.", "--dictionary")
]
Model = Annotated[Path | None, path_option("A pipeline from `learn`. Else learn from INPUT.", metavar="DIR")]
HeadFinal = Annotated[
    bool, flag("--head-final", "Count statistics in head-final order, without articles and case particles.")
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes to use. By default, one for each core."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Spread the work over the workers of this Dask scheduler."),
]
Encoder = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A multilingual transformer as more evidence: a hub id or a folder."),
]


def paths_in(*options: Path | Sequence[Path] | None) -> list[Path]:
    """List the paths that some options name, which no output may replace."""
    return [path for option in options for path in ([option] if isinstance(option, Path) else option or ())]


def items_of(option: str | None) -> list[str] | None:
    return None if option is None else [item.strip() for item in option.split(",")]


def language_pair(option: str | None, nlp: Language | None = None) -> tuple[str, str] | None:
    """Parse --langs. Without it, the languages are those of the --model pipeline, if there is one."""
    if option is not None:
        return requested_tags(items_of(option) or ())
    if nlp is None:
        return None
    from spacy_bitext.workflows.pipelines import linker_of

    return linker_of(nlp).langs


def open_inputs(
    inputs: Sequence[Path],
    langs: str | None,
    encoding: str | None,
    columns: str | None,
    pretokenized: bool = False,
    model: Path | None = None,
) -> tuple[Corpus, Language | None]:
    """Open the corpus that the input options describe, and the pipeline of --model."""
    from spacy_bitext.workflows.pipelines import open_pipeline

    nlp = open_pipeline(model) if model else None
    corpus = read_corpus(
        inputs,
        language_pair(langs, nlp),
        encoding=encoding,
        columns=items_of(columns),
        pretokenized=pretokenized,
    )
    return corpus, nlp
