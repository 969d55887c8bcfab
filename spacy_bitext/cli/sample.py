"""`spacy-bitext sample`: a small corpus to try the other commands on. It is model-written."""

from pathlib import Path

from .convert import Output, convert


def sample(output: Output = None) -> None:
    """Show or write a small Japanese-English corpus to try the other commands on."""
    convert([Path(__file__).with_suffix(".tsv")], output)
