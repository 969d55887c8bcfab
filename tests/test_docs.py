"""The manual against the product."""

import re
from pathlib import Path

import pytest
import spacy
from typer.main import get_command

import spacy_bitext
from spacy_bitext.cli import app

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
EXAMPLES = [
    pytest.param(*example, id=f"{path.stem}-{number}")
    for path, text in PAGES.items()
    for number, example in enumerate(re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", text, re.DOTALL))
]


@pytest.mark.parametrize(("program", "output"), EXAMPLES)
def test_an_example_prints_what_the_page_shows(program, output, capsys):
    exec(program, {})
    assert capsys.readouterr().out == output


def test_every_example_shows_its_output():
    assert len(EXAMPLES) == sum(text.count("```python") for text in PAGES.values())


def test_links_lead_to_a_page_and_a_heading():
    for path, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text):
            page = (path.parent / name if name else path).read_text("utf-8", "replace")
            headings = [
                title.lower().replace(" ", "-") for title in re.findall("^#+ (.*)", page, re.MULTILINE)
            ]
            assert anchor in ("", *headings), f"{path.name}: {name}#{anchor}"


def test_the_public_surface_is_listed():
    factories = [name for name in spacy.blank("en").factory_names if name.startswith("bitext_")]
    settings = [key for name in factories for key in spacy.Language.get_factory_meta(name).default_config]
    commands = get_command(app).commands
    for name in (*spacy_bitext.__all__, *factories, *settings, *commands):
        assert f"`{name}" in PAGES[ROOT / "docs" / "api.md"]
    for option in (option for command in commands.values() for p in command.params for option in p.opts):
        assert not option.startswith("--") or option in "".join(PAGES.values())
