"""The seconds that each view of a report takes in Chromium. From 20,000 pairs on, the page grows no more."""

import shutil
import time
from pathlib import Path

import typer
from measuring import Table
from playwright.sync_api import sync_playwright

VIEWS = (
    "concordance/temple",
    "concordance/天皇",
    "concordance/the",
    "alignment",
    "glossary",
    "findings",
    "synonyms",
)
SHOW = """view => new Promise(done => {
    addEventListener("hashchange", () => requestAnimationFrame(() => setTimeout(done)), {once: true});
    location.hash = view;
})"""


def main(report: Path) -> None:
    table = Table("browsing")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        began = time.perf_counter()
        page.goto(report.resolve().as_uri())
        table.add(
            "open", seconds=round(time.perf_counter() - began, 2), mb=round(report.stat().st_size / 1e6)
        )
        for view in VIEWS:
            began = time.perf_counter()
            page.evaluate(SHOW, view)
            table.add(view, seconds=round(time.perf_counter() - began, 2))


if __name__ == "__main__":
    typer.run(main)
