"""Lines of `source ||| target`, as fast_align and its successors read them."""

import re
from collections import Counter
from collections.abc import Iterator

from .files import InputFile
from .languages import known_tag, langs_needed
from .places import InLine, Located
from .records import Content, Request, Tags, Unit

_BARS_AS_TOKEN = re.compile(r"(?<![^ ])\|\|\|(?![^ ])")


def read(file: InputFile, request: Request) -> Content:
    tags = request.tags or _tags_in_suffix(file)
    if not tags:
        raise langs_needed(file.name)

    def units(_: Counter[str]) -> Iterator[Unit]:
        for number, line in enumerate(file.lines(), 1):
            sides = line.split(" ||| ")
            if len(sides) != 2 or line.count("|||") != 1:
                sides = _sides(file, number, line)
            if request.locate:
                starts = 0, len(line) - len(sides[1])
                sides = [
                    Located.at(text, file, InLine(number, start, len(text)))
                    for text, start in zip(sides, starts, strict=True)
                ]
            yield sides[0], sides[1], None, file.name, number

    return Content(tags, units)


def _sides(file: InputFile, number: int, line: str) -> list[str]:
    if not line.strip():
        return ["", ""]
    sides = _BARS_AS_TOKEN.split(line)
    if len(sides) == 1:
        sides = line.split("|||")
    if len(sides) != 2:
        found = "none" if len(sides) == 1 else len(sides) - 1
        raise file.error(number, f"a line needs one ||| between source and target, and this has {found}")
    return sides


def _tags_in_suffix(file: InputFile) -> Tags | None:
    """The languages of `train.ja-en`."""
    source, target = map(known_tag, file.suffix[1:].partition("-")[::2])
    return (source, target) if source and target else None
