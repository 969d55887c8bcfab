"""Aligned pairs as JSON Lines, Pharaoh links, HTML or plain text. docs/align.md describes each format."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from spacy_bitext.structures.alignment import AlignedPair, LinkTable
from spacy_bitext.util.cache import Memo

from . import alignment

JSONL_VERSION = 1
_ENCODER = json.JSONEncoder(ensure_ascii=False, check_circular=False)
_PHARAOH_LINKS = Memo[tuple[int, int], str]("%d-%d".__mod__)
_LINE_BREAKS = str.maketrans({c: f"\\u{ord(c):04x}" for c in "\x85\u2028\u2029"})


class Format(NamedTuple):
    """An output format that is streamed: `head(title)`, then `render(pair)` for each pair, then `tail`."""

    render: Callable[[AlignedPair], str]
    head: Callable[[str], str]
    tail: str = ""


def json_line(pair: AlignedPair) -> str:
    """Return a pair with its tokens, word links and phrase pairs as one line of JSON."""
    fields: dict[str, Any] = {
        "version": JSONL_VERSION,
        "doc": pair.doc,
        "source": {"text": pair.source, "tokens": pair.source_tokens},
        "target": {"text": pair.target, "tokens": pair.target_tokens},
        "links": pair.links,
        "phrases": [
            {
                "source": list(phrase.source_range),
                "target": list(phrase.target_range),
                "kind": phrase.kind,
                "score": phrase.score,
                "sufficiency": phrase.sufficiency,
            }
            for phrase in pair.phrases
        ],
    }
    if pair.origins is not None:
        fields["origins"] = pair.origins
    if pair.refusal is not None:
        fields["refused"] = pair.refusal
    line = _ENCODER.encode(fields)
    # Some readers end a line at these characters too.
    if "\u2028" in line or "\u2029" in line or "\x85" in line:
        line = line.translate(_LINE_BREAKS)
    return line + "\n"


def pharaoh_line(pair: AlignedPair) -> str:
    """Return the word links of a pair as a line such as "0-1 2-2"."""
    return " ".join([_PHARAOH_LINKS[link[:2]] for link in pair.links]) + "\n"


def pharaoh_lines(links: LinkTable, count: int) -> str:
    """Return the links of `count` pairs as `pharaoh_line` would."""
    texts = list(map(_PHARAOH_LINKS.__getitem__, zip(*links.cells.T.tolist(), strict=True)))
    return "".join([" ".join(texts[run]) + "\n" for run in links.runs(count)])


def readable_text(pair: AlignedPair) -> str:
    """Return both texts of a pair and its phrase pairs, for the terminal."""
    source, target = pair.langs
    lines = [f"{source}  {pair.source}", f"{target}  {pair.target}"]
    for phrase in pair.phrases:
        note = " (extended)" if phrase.kind == "extended" else ""
        lines.append(f"    {phrase.source}  ↔  {phrase.target}{note}")
    if pair.refusal is not None:
        lines.append(f"    Not aligned: {pair.refusal}")
    return "\n".join(lines) + "\n\n"


def _no_head(title: str) -> str:
    return ""


TERMINAL = Format(readable_text, _no_head)
FORMATS = {
    ".jsonl": Format(json_line, _no_head),
    ".pharaoh": Format(pharaoh_line, _no_head),
    ".html": Format(alignment.section, alignment.page_head, alignment.PAGE_TAIL),
}
