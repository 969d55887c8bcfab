"""What `align` and `learn` share: their options, the pipeline they ask for, and the learning pass."""

import warnings
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from spacy.language import Language

from .. import api
from ..corpus import Corpus
from ..lang import get_profile
from ..models import installed_model
from ..parallel import available_cores
from ..pipeline.base import find_component
from ..pipeline.linker import Linker
from .progress import progress, say

if TYPE_CHECKING:
    from ..align.learning import Share
    from ..pipeline.word_aligner import WordAlignerPipe


class Method(StrEnum):
    BEST = "best"
    DICTIONARY = "dictionary"
    STATISTICAL = "statistical"


Pretokenized = Annotated[
    bool, typer.Option("--pretokenized", help="Tokens are parted by spaces, and indices count those tokens.")
]
Fast = Annotated[
    bool, typer.Option("--fast", help="Run no parser: several times faster, and nearly as good.")
]
Glossaries = Annotated[
    list[Path] | None,
    typer.Option(
        "--glossary", metavar="FILE", readable=False, help="Your terms, which take priority. Repeatable."
    ),
]
Dictionaries = Annotated[
    list[Path] | None,
    typer.Option(
        "--dictionary", metavar="FILE", readable=False, help="A JMdict XML or EDICT2 file. Repeatable."
    ),
]
HeadFinal = Annotated[
    bool,
    typer.Option(
        "--head-final", help="Count statistics in head-final order, without articles and case particles."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Processes to use. By default, one for each core."),
]


def job_count(jobs: int | None) -> int:
    return jobs or available_cores()


def new_pipeline(langs: tuple[str, str], method: Method, fast: bool, head_final: bool) -> Language:
    nlp = api.load(*langs, method=method.value, fast=fast)
    if head_final and method != Method.DICTIONARY:
        config = {"head_final": True, "use_scorer": method == Method.BEST}
        nlp.replace_pipe("bitext_word_aligner", "bitext_word_aligner", config=config)
    for lang in langs if not fast and method != Method.STATISTICAL else ():
        if installed_model(lang) is None:
            say(
                f"No parser for '{lang}' is installed, so its phrases come from tokens alone. "
                f"If spaCy has one: {get_profile(lang).install_hint}"
            )
    return nlp


def add_lexicons(nlp: Language, glossaries: list[Path] | None, dictionaries: list[Path] | None) -> None:
    if linker := find_component(nlp, Linker):
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", UserWarning)
            for path in glossaries or ():
                linker.add_glossary(path)
            for path in dictionaries or ():
                linker.add_dictionary(path)
        for note in notes:
            say(f"Warning: {note.message}")


def learn_statistics(
    component: "WordAlignerPipe", corpus: Corpus, size: int, pretokenized: bool, jobs: int
) -> list["Share"]:
    from ..align.learning import read_shares
    from ..align.statistical.model import train

    with progress("Reading", size) as advance:
        shares = read_shares(component.aligner, component.linker.langs, corpus, pretokenized, jobs, advance)
    with progress("Learning", 1) as advance:
        component.statistics = train([share.encoded for share in shares], jobs, advance)
    return shares


def report_refusals(corpus: Corpus, shares: list["Share"], verb: str) -> int:
    refusals: dict[int, str] = {}
    first = 0
    for share in shares:
        refusals |= {first + number: reason for number, reason in share.refusals.items()}
        first += len(share.encoded.shard.bounds) // 2
    for number, pair in enumerate(corpus) if refusals else ():
        if number in refusals:
            say(f"Warning: {pair.place}: not {verb}: {refusals[number]}")
    return len(refusals)
