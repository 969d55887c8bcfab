"""Pairs of paragraphs, which are aligned sentence by sentence."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_bitext
from spacy_bitext.align.sentences.beads import sure_cuts
from spacy_bitext.align.sentences.boundaries import sentence_bounds
from spacy_bitext.align.sentences.paragraphs import parts_of
from spacy_bitext.lang import analysis

PARAGRAPH = (
    "設定画面を開きます。保存先のフォルダを選択し、名前を入力してください。猫が走る。",
    "Open the settings screen. Select the destination folder. Then enter a name. The cat runs.",
)


def aligned_corpus(pairs, langs=("ja", "en"), **options):
    return spacy_bitext.align_corpus(spacy_bitext.Corpus.from_pairs(pairs, langs), jobs=1, **options)


@pytest.mark.parametrize(
    ("lang", "text", "firsts"),
    [
        ("en", 'Ask Mr. Lee. "Is it 3.5?" He said no (it is. or not). Go!', ["Ask", '"', "He", "Go"]),
        ("en", "A bracket (never closes. It ends here. Stop", ["A", "It", "Stop"]),
        ("ja", "「はい。」と言った。「次へ。」彼は（一つ。二つ）数えた。", ["「", "「", "彼"]),
    ],
)
def test_where_sentences_begin(lang, text, firsts):
    sentence = analysis.split(lang, text)
    assert [sentence.words[i].text for i in sentence_bounds(sentence)[:-1]] == firsts


@pytest.mark.parametrize("step", [1, -1])
def test_one_sentence_may_go_with_two(pipeline, step):
    langs = ("ja", "en")[::step]
    matcher = pipeline(*langs, fast=True).get_pipe("bitext_linker").matcher
    [parts] = parts_of([analysis.split_pair(langs, *PARAGRAPH[::step], False)], matcher)
    assert [part.pair[::step][1].text for part in parts] == [
        "Open the settings screen.",
        "Select the destination folder. Then enter a name.",
        "The cat runs.",
    ]


def test_words_outweigh_lengths():
    sizes, anchors = np.array([10, 10, 10]), np.zeros((3, 3))
    assert sure_cuts(sizes, sizes, anchors, 0.6) == [(1, 1), (2, 2)]
    anchors[0, 1] = anchors[1, 0] = 5
    assert sure_cuts(sizes, sizes, anchors, 0.6) == [(2, 2)]


@given(*[st.lists(st.integers(1, 60), min_size=2, max_size=12)] * 2)
def test_cuts_go_forwards_on_both_sides(left, right):
    cuts = sure_cuts(np.array(left), np.array(right), np.zeros((len(left), len(right))), 0.6)
    assert (np.diff([(0, 0), *cuts, (len(left), len(right))], axis=0) > 0).all()


def test_a_repeated_sentence_is_aligned_as_it_is_alone(pipeline):
    source, target = "設定画面を開きます。", "Open the settings screen. "
    one, many = aligned_corpus([(source, target), (source * 150, target * 150)], nlp=pipeline(fast=True))
    m, n = len(one.source_tokens), len(one.target_tokens)
    assert many.links == [(i + k * m, j + k * n, p) for k in range(150) for i, j, p in one.links]
    assert len(many.phrases) == 150 * len(one.phrases) > 0


@pytest.mark.parametrize("langs", [("ja", "en"), ("en", "ja")])
@pytest.mark.parametrize("method", ["best", "statistical"])
def test_every_format_has_the_same_links(sample, tmp_path, langs, method):
    pairs = [
        pair[:: 1 if langs[0] == "ja" else -1] for pair in (PARAGRAPH, ("", "Empty."), *sample[:5], PARAGRAPH)
    ]
    aligned_corpus(pairs, langs, method=method).save(file := tmp_path / "links.pharaoh")
    found = [sorted(link[:2] for link in pair.links) for pair in aligned_corpus(pairs, langs, method=method)]
    assert file.read_text().splitlines() == [" ".join(f"{i}-{j}" for i, j in links) for links in found]
    assert min(found[-1][-1]) > 12
