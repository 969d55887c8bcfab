"""`mine` on a tenth of the Kyoto pairs and on all of them."""

import lzma
import os
import shutil
from pathlib import Path

import typer
from measuring import WORK, Table, bitext, write_lines

WARM_UP_PAIRS = 1500


def cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def main(data: Path, sizes: str = "47000,475207") -> None:
    table, folder = Table("mining_scale"), WORK / "mined-scale"
    first, rest = (
        lzma.decompress((data / f"kyoto/kyoto-{name}.tsv.xz").read_bytes()).decode().split("\n")[:-1]
        for name in ("100k", "rest")
    )
    lines = first + rest[1:]
    # The first run fills the caches, and is not counted.
    for size in (WARM_UP_PAIRS, *map(int, sizes.split(","))):
        corpus, before = write_lines(WORK / "scale.tsv", lines[: size + 1]), cpu_seconds()
        shutil.rmtree(folder, ignore_errors=True)
        cost = bitext("mine", corpus, "-o", folder)
        times = {"ms_a_pair": cost["seconds"], "cpu_ms_a_pair": cpu_seconds() - before}
        if size > WARM_UP_PAIRS:
            table.add(
                f"{size} pairs", **cost, **{name: round(1000 * times[name] / size, 2) for name in times}
            )


if __name__ == "__main__":
    typer.run(main)
