"""`mine` beside the first release: on the sample with empty caches, and on Kyoto pairs with full ones."""

import lzma
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import typer
from measuring import WORK, Table, bitext, measured, write_lines

RELEASE = "c22871a"


def release_code() -> Path:
    """Unpack the first release from this clone's history."""
    archive, root = (WORK / "release.tar").resolve(), Path(__file__).parents[3]
    subprocess.run(["git", "-C", root, "archive", "-o", archive, RELEASE], check=True)
    with tarfile.open(archive) as tar:
        tar.extractall(WORK / "release", filter="data")
    return (WORK / "release").resolve()


def main(data: Path, sizes: str = "10000,30000") -> None:
    table, caches = Table("mining"), (WORK / "caches").resolve()
    shutil.rmtree(caches, ignore_errors=True)
    versions = {"first release": {"PYTHONPATH": str(release_code())}, "now": {}}
    lines = lzma.decompress((data / "kyoto/kyoto-100k.tsv.xz").read_bytes()).decode().split("\n")
    bitext("sample", "-o", sample := WORK / "sample.tsv")
    corpora = [write_lines(WORK / f"{size}.tsv", lines[: int(size) + 1]) for size in sizes.split(",")]
    # The first corpus runs twice: a sample is too small to compile the translator's search.
    for number, corpus in enumerate((sample, corpora[0], *corpora)):
        seconds = []
        for name, settings in versions.items():
            shutil.rmtree(folder := WORK / f"mined-{corpus.stem}", ignore_errors=True)
            own = dict.fromkeys(("SPACY_BITEXT_CACHE", "NUMBA_CACHE_DIR"), str(caches / name))
            command = sys.executable, "-m", "spacy_bitext", "mine", corpus, "-o", folder
            seconds.append((cost := measured(*command, env=os.environ | own | settings))["seconds"])
            table.add(
                f"{corpus.stem}, {name}{', compiling' * (number == 1)}",
                **cost,
                ratio=round(seconds[-1] / seconds[0], 2),
            )


if __name__ == "__main__":
    typer.run(main)
