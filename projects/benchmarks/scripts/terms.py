"""`glossary --terms` against NICT's lexicon, and how often its confidence is borne out."""

import json
import subprocess
import sys
from pathlib import Path

import typer
from measuring import WORK, Table, bitext, read_lines, write_lines

RUNS = {
    "best": (),
    "best --fast": ("--fast",),
    "adjacency": ("--method", "adjacency"),
    "dice": ("--method", "dice"),
}


def main(data: Path, scorer: Path) -> None:
    table, folder, output = Table("terms"), data / "terms", WORK / "terms.tsv"

    def scores(gold: Path) -> dict[str, float]:
        return json.loads(subprocess.check_output([sys.executable, scorer, "terms", gold, output]))

    for name, options in RUNS.items():
        bitext("glossary", folder / "corpus.tsv", "--terms", folder / "terms.txt", *options, "-o", output)
        table.add(name, **scores(folder / "gold.tsv"))
        if name == "best":
            rows = [line.split("\t") for line in read_lines(output)[1:]]
            confidence, (header, *gold) = {r[0]: float(r[2]) for r in rows}, read_lines(folder / "gold.tsv")
            for low, high in ((0, 0.5), (0.5, 0.7), (0.7, 0.85), (0.85, 1)):
                band = [line for line in gold if low < confidence[line.split("\t")[0]] <= high]
                accuracy = scores(write_lines(WORK / "band.tsv", [header, *band]))["accuracy"]
                table.add(f"best, confidence {low} to {high}", terms=len(band), accuracy=accuracy)


if __name__ == "__main__":
    typer.run(main)
