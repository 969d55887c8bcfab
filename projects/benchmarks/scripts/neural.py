"""`align --neural` beside the default: its links in five languages, its cost, and paragraphs."""

import os
import sys
from pathlib import Path

import typer
from links import add_calibration
from measuring import CORPUS, JA_EN, WORK, Table, bitext, measured, read_lines, scores, write_lines
from mining import release_code

from spacy_bitext.io.formats.pharaoh import read_links
from spacy_bitext.lang.analysis import user_tokens
from spacy_bitext.ml.encoder.adapter import shipped_adapter

METHODS = {"default": (), "neural": ("--neural",)}
PARAGRAPH_PAIRS = 10


def as_paragraphs(pairs: Path, gold: Path) -> tuple[Path, Path]:
    """Join each ten pairs into one, headings and all."""
    rows, texts, links = list(zip(read_lines(pairs), read_links(gold), strict=True)), [], []
    for start in range(0, len(rows), PARAGRAPH_PAIRS):
        left, right, cells = [], [], []
        for line, own in rows[start : start + PARAGRAPH_PAIRS]:
            cells += [f"{len(left) + i}-{len(right) + j}" for i, j in sorted(own)]
            source, target = map(user_tokens, line.split(" ||| "))
            left, right = left + source, right + target
        texts.append(f"{' '.join(left)} ||| {' '.join(right)}")
        links.append(" ".join(cells))
    return write_lines(WORK / "paragraphs.ja-en", texts), write_lines(WORK / "paragraphs.gold", links)


def quality(table: Table, data: Path, scorer: Path) -> None:
    valid, gold, output = data / "kftt/valid.ja-en", data / "kftt/valid.gold", WORK / "neural.jsonl"
    bitext("learn", CORPUS, *JA_EN, "-o", WORK / "model")
    informed = *JA_EN, "--model", WORK / "model"
    tests = {
        "ja": (valid, gold, informed),
        "ja alone": (valid, gold, JA_EN),
        "ja paragraphs": (*as_paragraphs(valid, gold), informed),
        "zh": (data / "zhen/dev.zh-en", data / "zhen/dev.gold", ("--langs", "zh,en", "--pretokenized")),
    }
    for lang in ("es", "hu", "ru"):
        dev, options = data / f"xlwa/dev.en-{lang}", ("--langs", f"en,{lang}", "--pretokenized")
        bitext("learn", dev, data / f"xlwa/train.en-{lang}", *options, "-o", model := WORK / f"en-{lang}")
        tests[lang] = dev, Path(f"{dev}.gold"), (*options, "--model", model)
    for method, flags in METHODS.items():
        for name, (pairs, links, options) in tests.items():
            bitext("align", pairs, *options, *flags, "-o", output)
            table.add(f"{method}, {name}", **scores(scorer, links, output))
            if name in ("ja", "es"):
                add_calibration(table, f"{method}, {name}", links, output)


def cost(table: Table, size: int) -> None:
    """One process aligns the same pairs, with no parser and with full caches."""
    corpus = write_lines(WORK / "neural.ja-en", read_lines(CORPUS)[:size])
    few = write_lines(WORK / "few.ja-en", read_lines(CORPUS)[:5])
    runs = {
        "first release, --encoder": (
            ("--encoder", shipped_adapter().base),
            {"PYTHONPATH": str(release_code())},
        ),
        "--encoder": (("--encoder", shipped_adapter().base), {}),
        "--neural": (("--neural",), {}),
    }
    seconds = []
    for name, (flags, settings) in runs.items():
        for pairs in few, corpus:
            command = "-m", "spacy_bitext", "align", pairs, *JA_EN, "--fast", "-j", 1, *flags
            figures = measured(
                sys.executable, *command, "-o", WORK / "neural.pharaoh", env=os.environ | settings
            )
        seconds.append(figures["seconds"])
        table.add(name, **figures, times_as_fast=round(seconds[0] / seconds[-1], 1))


def main(data: Path, scorer: Path, size: int = 1000) -> None:
    table = Table("neural")
    quality(table, data, scorer)
    cost(table, size)


if __name__ == "__main__":
    typer.run(main)
