"""The files in configs/, through spaCy's own commands."""

import json
import subprocess
import sys

import pytest
import spacy

from spacy_bitext import BitextError, make_pair

NOUNS = {"猫": "cat", "犬": "dog", "鳥": "bird", "馬": "horse", "魚": "fish", "牛": "cow"}


def run_spacy(*arguments):
    result = subprocess.run(
        [sys.executable, "-m", "spacy", *map(str, arguments)], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


@pytest.mark.parametrize(("name", "step", "learns"), [("ja_en", 1, True), ("en_ja", -1, False)])
def test_assemble(root, tmp_path, sample, sample_file, name, step, learns):
    run_spacy(
        "assemble", root / "configs" / f"{name}.cfg", tmp_path, *["--paths.corpus", sample_file] * learns
    )
    nlp = spacy.load(tmp_path)
    doc = nlp(make_pair(nlp, *sample[3][::step]))
    assert ("30日後に", "after 30 days") in [
        (pair.source.text, pair.target.text)[::step] for pair in doc._.phrase_pairs
    ]
    assert bool(nlp.get_pipe("bitext_word_aligner").statistics.to_dict()["keys"].size) == learns


def test_train_teaches_a_users_convention_and_evaluate_reports_aer(root, tmp_path, saved, command, pipeline):
    """These gold links join a particle to the noun that it marks, which the shipped weights do not."""
    lines = [
        f"{a} が {b} を 見る ||| the {NOUNS[a]} sees the {NOUNS[b]}\n" for a in NOUNS for b in NOUNS if a != b
    ]
    for name, part in (("train", lines[:24]), ("dev", lines[24:])):
        links = saved("links", "0-1 1-1 2-4 3-4 4-2\n" * len(part))
        command(
            "gold",
            saved("pairs", "".join(part)),
            "--links",
            links,
            "--langs",
            "ja,en",
            "-o",
            tmp_path / f"{name}.spacy",
        )
    run_spacy(
        "train", root / "configs" / "train_ja_en.cfg", "-o", tmp_path,
        "--paths.train", tmp_path / "train.spacy", "--paths.dev", tmp_path / "dev.spacy",
        "--training.max_steps", 100, "--training.eval_frequency", 50,
    )  # fmt: skip
    assert "AER 0.00%" in run_spacy("evaluate", tmp_path / "model-last", tmp_path / "dev.spacy")
    assert json.loads((tmp_path / "model-last" / "meta.json").read_text())["performance"]["aer"] == 0
    nlp = pipeline(fast=True)
    assert nlp.evaluate(list(spacy.training.Corpus(tmp_path / "dev.spacy")(nlp)))["aer"] > 0.1


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ("0-0\n", "links: it has 1 line, but there are 2 pairs"),
        ("0-0\n0-1\n", "links, line 2: the link 0-1 is outside its pair"),
        ("0-0\n0:0\n", "links, line 2: '0:0' is not a link"),
    ],
)
def test_bad_gold_links(command, saved, tmp_path, links, message):
    pairs = saved("pairs", "猫 ||| cat\n犬 ||| dog\n")
    with pytest.raises(BitextError, match=message):
        command(
            "gold", pairs, "--links", saved("links", links), "--langs", "ja,en", "-o", tmp_path / "a.spacy"
        )
