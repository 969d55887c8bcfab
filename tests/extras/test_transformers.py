"""Encoders in pipelines, and our components beside those of spacy-transformers."""

import importlib.util
import json
import pickle
import shutil

import numpy as np
import pytest
import spacy
from spacy.cli.package import package
from spacy.cli.train import train
from spacy.tokens import DocBin
from spacy.training import Example
from thinc.api import Adam, fix_random_seed

import spacy_bitext
from spacy_bitext import make_pair
from spacy_bitext.lang import analysis
from spacy_bitext.ml.encoder import PairEncoder
from spacy_bitext.ml.encoder.adapter import Adapter, shipped_adapter
from spacy_bitext.ml.encoder.checkpoint import Checkpoint

if importlib.util.find_spec("spacy_transformers") is None:
    pytest.skip("the transformers extra is not installed", allow_module_level=True)

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")

NOUNS = {"猫": "cat", "犬": "dog", "鳥": "bird", "馬": "horse"}


def links_of(nlp, source="猫が犬を見る", target="the cat sees the dog"):
    return [
        (link.source.i, link.target.i, link.score)
        for link in nlp(make_pair(nlp, source, target))._.word_links
    ]


@pytest.mark.filterwarnings("ignore::ResourceWarning")  # spacy package leaves its files open.
def test_a_packaged_pipeline_holds_its_encoders(command, tiny, sample_file, tmp_path):
    shutil.copytree(tiny, copy := tmp_path / "encoder")
    command("learn", sample_file, "--fast", "--encoder", copy, "-o", tmp_path / "learned")
    nlp = spacy.load(tmp_path / "learned")
    relatedness = {"@misc": "spacy_bitext.EncoderRelatedness.v1", "name": str(copy)}
    related = nlp.add_pipe("bitext_consistency", config={"relatedness": relatedness}).relatedness(
        "xx", ["a"], ["b"]
    )
    nlp.to_disk(tmp_path / "model")
    shutil.rmtree(copy)
    package(tmp_path / "model", tmp_path, name="tiny", create_sdist=False)
    [folder] = tmp_path.glob("ja_tiny-*/ja_tiny/ja_tiny-*")
    assert "spacy-transformers" in json.loads((folder / "meta.json").read_text("utf-8"))["requirements"]
    loaded = spacy.load(folder)
    assert links_of(loaded) == links_of(nlp)
    assert loaded.get_pipe("bitext_consistency").relatedness("xx", ["a"], ["b"]) == related
    assert "model.safetensors" in (encoder := loaded.get_pipe("bitext_word_aligner").encoder).files()
    assert (
        pickle.loads(pickle.dumps(encoder)).files()["model.safetensors"]
        == encoder.files()["model.safetensors"]
    )
    loaded.get_pipe("bitext_word_aligner").encoder = None
    assert links_of(loaded) != links_of(nlp)


def test_worker_processes_give_the_same_links(command, minilm, sample, saved, tmp_path):
    corpus = saved("a.tsv", "ja\ten\n" + "".join(f"{a}\t{b}\n" for a, b in sample[:3]) * 70)
    for jobs in (1, 2):
        command("align", corpus, "--fast", "--encoder", minilm, "-j", jobs, "-o", tmp_path / f"{jobs}.jsonl")
    assert (tmp_path / "1.jsonl").read_bytes() == (tmp_path / "2.jsonl").read_bytes()


def test_the_config_trains_the_scorer_with_an_encoder(command, root, tiny, saved, tmp_path):
    lines = [
        f"{a} が {b} を 見る ||| the {NOUNS[a]} sees the {NOUNS[b]}\n" for a in NOUNS for b in NOUNS if a != b
    ]
    links = saved("links", "0-1 1-1 2-4 3-4 4-2\n" * len(lines))
    command(
        "gold",
        saved("pairs", "".join(lines)),
        "--links",
        links,
        "--langs",
        "ja,en",
        "-o",
        tmp_path / "gold.spacy",
    )
    overrides = {"paths.train": str(tmp_path / "gold.spacy"), "paths.dev": str(tmp_path / "gold.spacy")}
    overrides |= {"paths.encoder": tiny, "training.max_steps": 100, "training.eval_frequency": 100}
    train(root / "configs" / "train_ja_en_encoder.cfg", tmp_path, overrides=overrides)
    nlp = spacy.load(tmp_path / "model-last")
    assert nlp.meta["performance"]["aer"] < 0.05
    assert np.abs(nlp.get_pipe("bitext_word_aligner").model.get_param("W_context")).max() > 0.01


def test_the_neural_aligner_learns_a_users_convention(command, root, saved, tmp_path):
    """Here an article goes with the other side's noun."""
    nouns = {"Hund": "dog", "Vogel": "bird", "Tisch": "table", "Baum": "tree"}
    lines = [
        f"der {a} und der {b} ||| the {nouns[a]} and the {nouns[b]}\n" for a in nouns for b in nouns if a != b
    ]
    links, gold = saved("links", "1-0 1-1 2-2 4-3 4-4\n" * len(lines)), str(tmp_path / "gold.spacy")
    command("gold", saved("pairs", "".join(lines)), "--links", links, "--langs", "de,en", "-o", gold)
    overrides = {"paths.train": gold, "paths.dev": gold, "nlp.lang": "de"}
    overrides |= {"training.max_steps": 40, "training.eval_frequency": 40, "training.batcher.size": 4}
    train(root / "configs" / "train_neural.cfg", tmp_path, overrides=overrides)
    nlp = spacy.load(tmp_path / "model-last")
    assert nlp.get_pipe("bitext_word_aligner").encoder.adapter.digest != shipped_adapter().digest
    found = links_of(nlp, "der Mann und der Fisch", "the man and the fish")
    assert [link[:2] for link in found] == [(1, 0), (1, 1), (2, 2), (4, 3), (4, 4)]


def test_a_new_adapter_learns_and_is_compiled_as_it_was_trained(tiny):
    from spacy_bitext.ml.encoder.tuning import Tuner

    fix_random_seed(0)
    base, optimizer = Checkpoint(tiny), Adam(0.02)
    tuner = Tuner(base, Adapter.new(base, 2, 8))
    pair = analysis.split_pair(("de", "fr"), "a b c", "x y z", True)
    for _ in range(100):
        tuner.update([(*pair, {(0, 2): 1.0, (1, 0): 1.0})] * 2, 0.0)
        adapter = tuner.finish_update(optimizer)
    [found] = PairEncoder(adapter, is_passing=True).affinities([pair])
    assert np.argwhere(np.maximum(*found.shares()) > 0.2).tolist() == [[0, 2], [1, 0]]


def test_the_components_work_in_transformer_pipelines(tiny, results, tmp_path):
    def parser(lang, text):
        nlp = spacy.blank(lang)
        spans = {"@span_getters": "spacy-transformers.strided_spans.v1", "window": 2, "stride": 2}
        nlp.add_pipe("transformer", config={"model": {"name": tiny, "get_spans": spans}})
        listener = {"@architectures": "spacy-transformers.TransformerListener.v1"}
        listener["pooling"] = {"@layers": "reduce_mean.v1"}
        nlp.add_pipe("parser", config={"model": {"tok2vec": listener}, "min_action_freq": 1})
        size = len(doc := nlp.make_doc(text))
        example = Example.from_dict(
            doc, {"heads": [size - 1] * size, "deps": ["dep"] * (size - 1) + ["ROOT"]}
        )
        nlp.initialize(lambda: [example])
        return nlp

    parser("en", "the cat sees").to_disk(tmp_path / "en")
    nlp = parser("ja", "猫が見る")
    for name in spacy_bitext.load("ja", "en", fast=True).pipe_names + ["bitext_arguments"]:
        nlp.add_pipe(name, config={"lang": "en", "model": str(tmp_path / "en")} if "partner" in name else {})
    [doc] = nlp.pipe([make_pair(nlp, "猫が犬を見る", "the cat sees the dog")])
    assert doc._.partner.has_annotation("DEP")
    assert {("猫", "cat"), ("犬", "dog")} <= {
        (link.source.text, link.target.text) for link in doc._.word_links
    }
    assert len(doc.user_data["bitext_partner"]["doc"]) < 3000
    [stored] = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert results(stored) == results(doc)
    nlp.to_disk(tmp_path / "both")
    shutil.rmtree(tmp_path / "en")
    assert links_of(spacy.load(tmp_path / "both")) == links_of(nlp)
