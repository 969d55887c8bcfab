"""What `mine` costs beyond `align`, and how that grows."""

import lzma
import shutil
from pathlib import Path

import typer
from measuring import WORK, Table, bitext, write_lines


def main(data: Path) -> None:
    table = Table("mining")
    lines = lzma.decompress((data / "kyoto/kyoto-100k.tsv.xz").read_bytes()).decode().split("\n")

    def mined(size: int) -> dict[str, float]:
        shutil.rmtree(folder := WORK / f"mined-{size}", ignore_errors=True)
        return bitext("mine", write_lines(WORK / f"{size}.tsv", lines[: size + 1]), "-o", folder)

    mined(100)  # Indexes the dictionaries and compiles the kernels.
    small = mined(3000)
    table.add("align, 3,000", **(aligning := bitext("align", WORK / "3000.tsv", "-o", WORK / "3000.jsonl")))
    table.add("mine, 3,000", **small, ratio=round(small["seconds"] / aligning["seconds"], 2))
    large = mined(30000)
    table.add("mine, 30,000", **large, ratio=round(large["seconds"] / small["seconds"], 2))


if __name__ == "__main__":
    typer.run(main)
