"""The neural aligner. The first run downloads its base model, of 470 MB, from huggingface.co."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
import spacy

import spacy_bitext
from spacy_bitext import BitextError, make_pair
from spacy_bitext.lang import analysis
from spacy_bitext.ml.encoder import PairEncoder, compiled
from spacy_bitext.ml.encoder.adapter import shipped_adapter
from spacy_bitext.ml.encoder.checkpoint import has_runtime

if not has_runtime():
    pytest.skip("the neural extra is not installed", allow_module_level=True)

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")

# Model-written. Words with the same number translate each other, and none is spelt like its partner.
PAIRS = {
    ("de", "fr"): "Gestern/1 hat der Junge/2 ein rotes/3 Fahrrad/4 gekauft/5 | "
    "Le garçon/2 a acheté/5 un vélo/4 rouge/3 hier/1",
    ("en", "tr"): "The teacher/1 opened/2 the big/3 window/4 | Öğretmen/1 büyük/3 pencereyi/4 açtı/2",
    ("zh", "en"): "请 在 保存/1 文件/2 之前/3 关闭/4 窗口/5 | "
    "Close/4 the window/5 before/3 you save/1 the file/2",
}


@pytest.fixture(scope="module")
def nlp():
    return spacy_bitext.load("ja", "en", neural=True, fast=True)


@pytest.fixture(scope="module")
def base_folder(nlp):
    return PairEncoder().base().paths["config.json"].parent


@pytest.fixture
def elsewhere(tmp_path, saved):
    """Runs `align --neural` in a new process, which has never used the hub, and whose hub always fails."""

    class BrokenHub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            self.server.requests += 1
            self.send_error(400)

        do_GET = do_HEAD

        def log_message(self, *arguments):
            pass

    def run(**settings):
        settings |= {"HF_HOME": tmp_path / "hub", "HF_HUB_CACHE": tmp_path / "hub", "no_proxy": "127.0.0.1"}
        settings |= {"HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}"}
        pair = saved("pair.tsv", "de\ten\nDer Hund schläft.\tThe dog sleeps.\n")
        arguments = (
            sys.executable,
            "-m",
            "spacy_bitext",
            "align",
            pair,
            "--neural",
            "-o",
            tmp_path / "out.pharaoh",
        )
        environment = os.environ | {name: str(value) for name, value in settings.items()}
        return subprocess.run(arguments, env=environment, capture_output=True, text=True), server.requests

    with HTTPServer(("127.0.0.1", 0), BrokenHub) as server:
        server.requests = 0
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield run
        server.shutdown()


def links_of(nlp, source="猫が庭で犬を見た。", target="The cat saw a dog in the garden."):
    return [(a.text, b.text, score) for a, b, score in nlp(make_pair(nlp, source, target))._.word_links]


@pytest.mark.parametrize("langs", PAIRS)
def test_any_languages_are_aligned_with_no_corpus(command, saved, tmp_path, langs):
    left, right = ([word.partition("/") for word in side.split()] for side in PAIRS[langs].split("|"))
    line = " ||| ".join(" ".join(word[0] for word in side) for side in (left, right))
    options = "--langs", ",".join(langs), "--pretokenized", "--fast", "-o", tmp_path / "out.pharaoh"
    command("align", saved("pair", line), "--neural", *options)
    cells = [tuple(map(int, link.split("-"))) for link in (tmp_path / "out.pharaoh").read_text().split()]
    found = {(left[i][2], right[j][2]) for i, j in cells if left[i][2] and right[j][2]}
    gold = {(number, number) for _, _, number in left if number}
    assert found <= gold
    assert len(gold - found) <= 1


def test_a_pairs_result_does_not_depend_on_its_batch(nlp, sample):
    pairs = [analysis.split_pair(("ja", "en"), *pair, False) for pair in sample]
    together = PairEncoder().similarities(pairs)
    assert all(
        np.array_equal(PairEncoder().similarities([pair])[0], own)
        for pair, own in zip(pairs, together, strict=True)
    )


def test_worker_processes_give_the_same_links(command, sample, saved, tmp_path):
    corpus = saved("a.tsv", "ja\ten\n" + "".join(f"{a}\t{b}\n" for a, b in sample[:6]) * 40)
    for jobs in (1, 2):
        command("align", corpus, "--neural", "-j", jobs, "-o", tmp_path / f"{jobs}.jsonl")
    assert (tmp_path / "1.jsonl").read_bytes() == (tmp_path / "2.jsonl").read_bytes()


def test_a_sentence_beyond_the_models_positions_is_read_in_windows(nlp):
    nouns = {"猫": "cat", "犬": "dog", "鳥": "bird", "馬": "horse"}
    order = np.random.default_rng(0).choice(list(nouns), 200)
    links = links_of(nlp, "、".join(order), ", ".join(map(nouns.get, order)))
    right = [nouns[a] == b for a, b, _ in links if a in nouns]
    assert len(right) > 100
    assert np.mean(right) > 0.9


@pytest.mark.parametrize("text", ["\u200b", "😀\ufffd", "a" * 5000, "<s> </s> <pad>"])
def test_odd_words_get_finite_scores(nlp, text):
    pair = analysis.split_pair(("de", "en"), text, f"{text} x", False)
    [found] = PairEncoder().similarities([pair])
    assert found.shape[:2] == tuple(len(side.words) for side in pair)
    assert np.isfinite(found).all()


def test_a_saved_pipeline_keeps_its_adapter_and_names_the_extra(command, sample_file, tmp_path):
    command("learn", sample_file, "--neural", "-o", tmp_path / "model")
    loaded = spacy.load(tmp_path / "model")
    assert "spacy-bitext[neural]" in loaded.meta["requirements"]
    adapter = loaded.get_pipe("bitext_word_aligner").encoder.adapter
    assert adapter is not shipped_adapter()
    assert adapter.digest == shipped_adapter().digest
    assert {("猫", "cat"), ("庭", "garden")} <= {link[:2] for link in links_of(loaded)}
    assert links_of(pickle.loads(pickle.dumps(loaded))) == links_of(loaded)


def test_it_can_be_added_to_a_pipeline_that_has_learned(command, sample_file, tmp_path):
    command("learn", sample_file, "-o", tmp_path / "model")
    runs = {"added": ["--neural", "--model", tmp_path / "model"], "direct": ["--neural"], "default": []}
    for name, options in runs.items():
        command("align", sample_file, *options, "-o", tmp_path / f"{name}.jsonl")
    added, direct, default = ((tmp_path / f"{name}.jsonl").read_bytes() for name in runs)
    assert added == direct != default


def test_the_other_commands_take_it(command, sample_file, saved, tmp_path):
    pairs = (
        "de\ten\nDer Ordner ist leer.\tThe folder is empty.\nÖffnen Sie den Ordner.\tOpen the folder.\n"
        "Löschen Sie den Ordner.\tDelete the folder.\nDer Hund sucht einen Ordner.\tThe dog seeks a folder.\n"
    )
    corpus, terms = saved("de.tsv", pairs), saved("terms.txt", "Hund\n")
    assert "dog" in command("glossary", corpus, "--neural", "--fast", "--terms", terms).stdout
    assert command("check", corpus, "--neural", "--fast", "-o", tmp_path / "f.jsonl")
    assert (tmp_path / "f.jsonl").read_text() == ""
    command("synonyms", sample_file, "--neural", "-o", tmp_path / "synonyms.tsv")
    command("mine", sample_file, "--neural", "-o", tmp_path / "mined", "--only", "alignments,findings")
    command("align", sample_file, "--neural", "-o", tmp_path / "aligned.jsonl")
    assert (tmp_path / "mined" / "alignments.jsonl").read_bytes() == (tmp_path / "aligned.jsonl").read_bytes()


def test_a_failed_download_leaves_nothing_and_a_folder_serves_instead(elsewhere, base_folder, tmp_path):
    cache = tmp_path / "cache"
    failed, requests = elsewhere(SPACY_BITEXT_CACHE=cache)
    assert (failed.returncode, "Traceback" in failed.stderr) == (1, False)
    assert "could not be downloaded" in failed.stderr
    assert "SPACY_BITEXT_BASE_MODEL" in failed.stderr
    assert not [*cache.glob("*neural*"), *tmp_path.glob("*.pharaoh")]

    for settings in {"SPACY_BITEXT_BASE_MODEL": base_folder}, {}:  # The second run has only its cache.
        done, later = elsewhere(SPACY_BITEXT_CACHE=cache, **settings)
        assert (done.returncode, later) == (0, requests)
        assert {"1-1", "2-2"} <= set((tmp_path / "out.pharaoh").read_text().split())
        assert ("Preparing" in done.stderr) == bool(settings)


def test_a_damaged_cache_is_not_used(nlp, tmp_path, monkeypatch):
    original = compiled.cached_folder(shipped_adapter())
    monkeypatch.setenv("SPACY_BITEXT_CACHE", str(tmp_path))
    folder = shutil.copytree(original, tmp_path / original.name)
    assert compiled.cached_folder(shipped_adapter()) == folder
    os.truncate(folder / "layers.onnx", 1000)
    assert compiled.cached_folder(shipped_adapter()) is None


def test_a_wrong_base_model_is_refused(base_folder, minilm, tmp_path, monkeypatch):
    from spacy_bitext.ml.encoder.checkpoint import Checkpoint

    with pytest.raises(BitextError, match="its weights are not those of sentence-transformers/paraphrase"):
        compiled.compiled_files(Checkpoint(minilm), shipped_adapter())
    monkeypatch.setenv("SPACY_BITEXT_BASE_MODEL", str(tmp_path))
    with pytest.raises(BitextError, match="it has no config.json"):
        PairEncoder().base()
    for name in "config.json", "tokenizer.json":
        shutil.copy(base_folder / name, tmp_path)
    (tmp_path / "model.safetensors").write_bytes(b"cut short")
    with pytest.raises(BitextError, match="model.safetensors: it is damaged"):
        PairEncoder().base()


@pytest.mark.parametrize(
    ("pairs", "gold", "langs", "most"),
    [
        ("kftt/valid.ja-en", "kftt/valid.gold", "ja,en", 19.5),
        ("xlwa/dev.en-hu", "xlwa/dev.en-hu.gold", "en,hu", 23.5),
        ("zhen/dev.zh-en", "zhen/dev.gold", "zh,en", 16),
    ],
)
def test_quality_with_no_other_text(command, shared_data, tmp_path, pairs, gold, langs, most):
    output = tmp_path / "out.pharaoh"
    command("align", shared_data / pairs, "--neural", "--langs", langs, "--pretokenized", "-o", output)
    scoring = sys.executable, shared_data.parent / "tools" / "score.py", "links", shared_data / gold, output
    assert json.loads(subprocess.check_output(scoring))["aer"] <= most
