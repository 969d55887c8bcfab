"""What `synonyms` costs beyond `align`. Both run with --fast, where the alignment is cheapest."""

import json
import subprocess
import sys
from pathlib import Path

import typer
from measuring import WORK, Table, bitext


def main(data: Path, score: Path) -> None:
    table, corpus, output = Table("synonym_cost"), data / "kyoto/kyoto-100k.tsv.xz", WORK / "synonyms.tsv"
    bitext("synonyms", data / "terms/corpus.tsv", "--fast", "-o", output)  # Indexes the dictionary.
    aligning = bitext("align", corpus, "--fast", "-o", WORK / "aligned.pharaoh")
    table.add("align", **aligning)
    whole = bitext("synonyms", corpus, "--fast", "-o", output)
    figures = json.loads(
        subprocess.check_output([sys.executable, score, "synonyms", data / "synonyms/gold.tsv", output])
    )
    table.add("synonyms", **whole, ratio=round(whole["seconds"] / aligning["seconds"], 2), **figures)


if __name__ == "__main__":
    typer.run(main)
