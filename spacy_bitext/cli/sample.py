"""`spacy-bitext sample`: a small corpus to try the other commands on.

It is model-written. A few terms vary and three pairs are faulty, so that there is something to find.
"""

from pathlib import Path

from .convert import Output, convert


def sample(output: Output = None) -> None:
    """Show or write a small Japanese-English corpus to try the other commands on."""
    convert([Path(__file__).with_suffix(".tsv")], output)
