"""AER on xlwa/dev. Both aligners learn from the text of dev and train."""

from pathlib import Path

import peers
import typer
from measuring import WORK, Table, bitext, read_lines, scores, write_lines


def main(data: Path, scorer: Path) -> None:
    table, output = Table("languages"), WORK / "languages.pharaoh"
    for lang in ("es", "hu", "ru"):
        dev, train = (read_lines(data / f"xlwa/{part}.en-{lang}") for part in ("dev", "train"))
        corpus, gold = write_lines(WORK / "languages.txt", dev + train), data / f"xlwa/dev.en-{lang}.gold"
        peers.eflomal(corpus, output, len(dev))
        eflomal = scores(scorer, gold, output)["aer"]
        bitext("align", corpus, "--langs", f"en,{lang}", "--pretokenized", "-o", output)
        table.add(lang, eflomal=eflomal, ours=scores(scorer, gold, output)["aer"])


if __name__ == "__main__":
    typer.run(main)
