"""Tables for the terminal, where a Japanese character is two cells wide."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

_WIDEST = 36


def padded_lines(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [min(_WIDEST, max(map(cell_len, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip() + "\n"
