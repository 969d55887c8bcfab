"""Telling a file's format from its content and its suffix."""

from collections.abc import Callable

from . import aligned, bars, delimited
from .files import InputFile
from .records import Content, Request

Reader = Callable[[InputFile, Request], Content]


def reader_of(file: InputFile, request: Request) -> Reader | None:
    """None for plain lines of text, which are one side of a corpus."""
    lines = [line for line in file.head.splitlines()[:200] if line.strip()]
    with_bars, with_tabs = (sum(mark in line for line in lines) for mark in ("|||", "\t"))
    if with_bars and 2 * with_bars >= len(lines) and with_bars >= with_tabs:
        return bars.read
    if file.suffix in (".tsv", ".csv"):
        return delimited.read
    if aligned.tag_in_name(file):
        return None
    return delimited.read if 2 * with_tabs > len(lines) else None
