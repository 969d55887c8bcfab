import json
import multiprocessing
import subprocess
import sys

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

import spacy_bitext
from spacy_bitext import BitextError, make_pair

MOUSER = "猫がいる。", "There is a mouser."


@pytest.fixture(scope="module", params=[1, -1], ids=["ja-en", "en-ja"])
def taught(request, sample):
    """A parsing pipeline with a glossary and statistics, and some pairs for it."""
    pairs = [pair[:: request.param] for pair in [*sample, MOUSER]]
    nlp = spacy_bitext.load(*("ja", "en")[:: request.param])
    nlp.get_pipe("bitext_linker").add_terms([("猫", "mouser")[:: request.param]])
    nlp.get_pipe("bitext_word_aligner").learn(pairs)
    return nlp, pairs[-6:]


def run(nlp, pairs, **options):
    return list(nlp.pipe([make_pair(nlp, *pair) for pair in pairs], **options))


def test_docs_through_bytes_and_docbin(taught, results):
    docs = run(*taught)
    expected = list(map(results, docs))
    assert [results(Doc(Vocab()).from_bytes(doc.to_bytes())) for doc in docs] == expected
    data = DocBin(docs=docs, store_user_data=True).to_bytes()
    restored = list(DocBin(store_user_data=True).from_bytes(data).get_docs(taught[0].vocab))
    assert list(map(results, restored)) == expected
    with taught[0].select_pipes(enable=["bitext_phrase_aligner", "bitext_extender"]):
        assert list(map(results, taught[0].pipe(restored))) == expected


@pytest.mark.parametrize("start", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_two_processes(taught, results, start, monkeypatch):
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context(start))
    assert list(map(results, run(*taught, n_process=2, batch_size=2))) == list(map(results, run(*taught)))


def test_a_saved_pipeline_in_a_new_process(taught, results, tmp_path):
    nlp, pairs = taught
    nlp.to_disk(tmp_path / "saved")
    program = """
import json, sys, spacy
nlp = spacy.load("saved")
docs = spacy.tokens.DocBin(store_user_data=True)
for source, target in json.load(sys.stdin):
    doc = nlp.make_doc(source)
    doc._.translation = target
    docs.add(nlp(doc))
docs.to_disk("docs.spacy")
"""
    subprocess.run(
        [sys.executable, "-c", program], input=json.dumps(pairs), text=True, cwd=tmp_path, check=True
    )
    docs = DocBin(store_user_data=True).from_disk(tmp_path / "docs.spacy").get_docs(nlp.vocab)
    assert list(map(results, docs)) == list(map(results, run(nlp, pairs)))


def test_a_pipeline_through_bytes_keeps_its_glossary_file(saved, sample, results):
    glossary = saved("terms.tsv", "ja\ten\n猫\tmouser\n")
    nlp = spacy_bitext.load("ja", "en", fast=True)
    nlp.replace_pipe("bitext_linker", "bitext_linker", config={"glossaries": [str(glossary)]})
    nlp.get_pipe("bitext_word_aligner").learn(sample)
    data = nlp.to_bytes()
    glossary.unlink()
    restored = spacy.util.load_model_from_config(nlp.config).from_bytes(data)
    [doc] = run(restored, [MOUSER])
    assert results(doc) == results(run(nlp, [MOUSER])[0])
    assert "glossary" in [link.origin for link in doc._.dictionary_links]


def test_a_newer_format_asks_for_an_upgrade(aligned):
    doc = aligned(*MOUSER, fast=True)
    doc.user_data["bitext_word_links"]["version"] = 99
    with pytest.raises(BitextError, match="format 99.*Upgrade"):
        _ = doc._.word_links


def test_a_damaged_state_names_its_file(pipeline, tmp_path):
    pipeline(fast=True).to_disk(tmp_path)
    state = tmp_path / "bitext_word_aligner" / "state.msgpack"
    state.write_bytes(state.read_bytes()[:100])
    with pytest.raises(BitextError, match="state.msgpack.*damaged"):
        spacy.load(tmp_path)
