"""What `glossary` costs beyond `align`. Both run with --fast, where the alignment is cheapest."""

from pathlib import Path

import typer
from measuring import WORK, Table, bitext, read_lines


def main(data: Path) -> None:
    table, corpus = Table("extraction"), data / "kyoto/kyoto-100k.tsv.xz"
    bitext(
        "glossary", data / "terms/corpus.tsv", "--fast", "-o", WORK / "glossary.tsv"
    )  # Compiles the kernels.
    aligning = bitext("align", corpus, "--fast", "-o", WORK / "extraction.jsonl")
    table.add("align", **aligning)
    whole = bitext("glossary", corpus, "--fast", "-o", WORK / "glossary.tsv")
    ratio = round(whole["seconds"] / aligning["seconds"], 2)
    table.add("glossary", **whole, ratio=ratio, rows=len(read_lines(WORK / "glossary.tsv")) - 1)
    (WORK / "extraction.jsonl").unlink()


if __name__ == "__main__":
    typer.run(main)
