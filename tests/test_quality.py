"""Floors on public gold data, scored by the script that comes with it."""

import json
import lzma
import runpy
import subprocess
import sys
from statistics import mean

import pytest

from spacy_bitext import align_corpus, extract_glossary
from spacy_bitext.io.reader import read_corpus
from spacy_bitext.translate.learned.overlap import overlaps

JA_EN = "--langs", "ja,en", "--pretokenized"


@pytest.fixture
def scores(command, shared_data, tmp_path):
    """Aligns the inputs, the first of which has the gold links, and scores the links or phrases."""

    def scores(kind, gold, *arguments):
        output = tmp_path / ("out.pharaoh" if kind == "links" else "out.jsonl")
        command("align", *arguments, "-o", output)
        script = shared_data.parent / "tools" / "score.py"
        return json.loads(subprocess.check_output([sys.executable, script, kind, shared_data / gold, output]))

    return scores


@pytest.fixture
def valid(scores, shared_data):
    pairs = shared_data / "kftt" / "valid.ja-en"
    return lambda kind, *options: scores(kind, "kftt/valid.gold", pairs, *JA_EN, *options)


@pytest.fixture(scope="module")
def model(command, shared_data, tmp_path_factory):
    """Learned from the gold pairs' text and 100,000 Kyoto pairs."""
    folder = tmp_path_factory.mktemp("quality")
    gold = [shared_data / "kftt" / f"{part}.ja-en" for part in ("valid", "train")]
    rows = lzma.decompress((shared_data / "kyoto" / "kyoto-100k.tsv.xz").read_bytes()).decode().split("\n")
    kyoto = folder / "kyoto.ja-en"
    kyoto.write_bytes("".join(" ||| ".join(row.split("\t")[1:]) + "\n" for row in rows[1:-1]).encode())
    command("learn", *gold, kyoto, *JA_EN, "-o", folder / "model")
    return "--model", folder / "model"


def test_dictionary_phrases(valid):
    figures = valid("phrases", "--method", "dictionary")
    assert figures["precision"] >= 82
    assert figures["coverage"] >= 68
    assert figures["size"] <= 3.6


def test_best_phrases(valid, model):
    figures = valid("phrases", *model)
    assert figures["precision"] >= 92
    assert figures["coverage"] >= 84
    assert figures["size"] <= 3.6


@pytest.mark.parametrize(
    ("options", "most"), [((), 23), (("--parse",), 23), (("--method", "statistical"), 43)]
)
def test_links_with_a_corpus(valid, model, options, most):
    assert valid("links", *model, *options)["aer"] <= most


def test_links_from_the_pairs_alone(valid):
    assert valid("links")["aer"] <= 24.5


@pytest.mark.parametrize(("lang", "most"), [("es", 16.5), ("hu", 33.5), ("ru", 19.5)])
def test_other_languages(scores, shared_data, lang, most):
    inputs = [shared_data / "xlwa" / f"{part}.en-{lang}" for part in ("dev", "train")]
    figures = scores("links", f"xlwa/dev.en-{lang}.gold", *inputs, "--langs", f"en,{lang}", "--pretokenized")
    assert figures["aer"] <= most


@pytest.mark.parametrize("parser", ["ja_ginza", "blank:ja"])
def test_bunsetsu(root, shared_data, parser):
    benchmark = runpy.run_path(root / "projects" / "benchmarks" / "scripts" / "bunsetsu.py")
    assert benchmark["boundary_f1"](shared_data, parser) >= 95


@pytest.mark.parametrize(
    ("folder", "names", "floor"),
    [
        ("terms", ("corpus.tsv", "terms.txt", "gold.tsv"), 91),
        ("software", ("en-ja.tsv", "terms.en-ja.txt", "terms.en-ja.gold"), 89),
    ],
)
def test_given_terms(command, shared_data, tmp_path, folder, names, floor):
    (corpus, terms, gold), output = (shared_data / folder / name for name in names), tmp_path / "terms.tsv"
    command("glossary", corpus, "--terms", terms, "--fast", "-o", output)
    script = shared_data.parent / "tools" / "score.py"
    figures = json.loads(subprocess.check_output([sys.executable, script, "terms", gold, output]))
    assert figures["accuracy"] >= floor
    assert figures["seen_once"] >= floor - 4


def test_a_glossary_has_most_of_a_teams_own(shared_data):
    folder, langs = shared_data / "software", ("en", "ja")
    aligned = align_corpus(read_corpus([folder / "horizon.ja.po"], langs), jobs=1, fast=True)
    rows = extract_glossary(aligned)
    found = {(row.source.lower(), row.target.removesuffix("する")) for row in [*rows, *rows.names]}
    entries = read_corpus([folder / "openstack-glossary.ja.po"], langs)
    assert sum((entry.source.lower(), entry.target) in found for entry in entries) >= 60
    assert len(rows) <= 1100


def test_templates_lead_dice_on_words_seen_once(root, shared_data, monkeypatch):
    monkeypatch.syspath_prepend(scripts := root / "projects" / "benchmarks" / "scripts")
    benchmark = runpy.run_path(scripts / "adjacency.py")
    pairs = list(read_corpus([shared_data / "tanaka" / "train.tsv.xz"], ("en", "ja")))
    results = benchmark["outcomes"](pairs, ("en", "ja"), benchmark["answer_keys"].english_japanese())
    assert mean(results["adjacency", "once"]) > mean(results["dice", "once"])
    assert mean(results["best", "all"]) >= 0.85


def test_synonyms_from_3000_pairs(command, shared_data, tmp_path):
    corpus, output = shared_data / "terms" / "corpus.tsv", tmp_path / "out.tsv"
    command("synonyms", corpus, "--fast", "--dictionary-rows", "-o", output)
    script, gold = shared_data.parent / "tools" / "score.py", shared_data / "synonyms" / "gold.tsv"
    figures = json.loads(subprocess.check_output([sys.executable, script, "synonyms", gold, output]))
    assert figures["precision"] >= 92
    assert figures["recall"] >= 13
    assert figures["antonyms"] <= 1


def test_synonyms_of_a_software_catalogue(command, shared_data, tmp_path):
    command(
        "synonyms", shared_data / "software" / "horizon.ja.po", "--fast", "-o", output := tmp_path / "a.jsonl"
    )
    rows = [json.loads(line) for line in output.read_text("utf-8").splitlines()]
    pairs = {(row["word"], row["synonym"]) for row in rows}
    assert {("delete", "remove"), ("choose", "select"), ("attribute", "property")} <= pairs
    assert pairs.isdisjoint({("private key", "public key"), ("root", "route"), ("available", "bootable")})
    assert 40 <= len(rows) <= 120
    assert all(row["example"] and row["synonym_example"] for row in rows)


def test_translation_from_4000_pairs(command, shared_data, saved, tmp_path):
    folder, model, output = shared_data / "tanaka", tmp_path / "model", tmp_path / "out.jsonl"
    lines = lzma.decompress((folder / "train.tsv.xz").read_bytes()).decode().split("\n")
    command("learn", saved("train.tsv", "\n".join(lines[:4001])), "--translator", "--fast", "-o", model)
    command("translate", folder / "dev.en", "--model", model, "-o", output)
    rows = map(json.loads, output.read_text("utf-8").splitlines())
    pairs = sorted(
        zip(rows, (folder / "dev.ja").read_text("utf-8").splitlines(), strict=True),
        key=lambda pair: -pair[0]["confidence"],
    )
    scores = [overlaps([row["target"]], [reference], 2).item() for row, reference in pairs]
    assert mean(scores) >= 0.245
    assert mean(scores[:125]) >= mean(scores[125:]) + 0.1
