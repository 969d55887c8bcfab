"""What is found for a batch of sentences is what is found for each of them alone."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spacy_bitext as bitext
from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.lexicon import Lexicon
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.ml.link_scorer.network import build_link_scorer, predict
from spacy_bitext.report.formats import pharaoh_line
from spacy_bitext.structures.batch import PairBatch, SentenceBatch
from spacy_bitext.structures.tokens import token_ranges

LANGS = "ja", "en"
PIECES = {
    "ja": "金閣|寺|に|つい|て|「|。|お|気|が|付い|た|三|月|MP|3|サーバー| ",
    "en": "Kinkakuji |about |noticed |is |also |\"|-|'s |and |March |MP3 |server ",
}


def texts(lang):
    return st.lists(st.sampled_from(PIECES[lang].split("|")), max_size=8).map("".join)


pair_texts = st.lists(st.tuples(texts("ja"), texts("en")), max_size=5)


@pytest.fixture(scope="module")
def matcher():
    return Matcher(Lexicon(LANGS))


def split(pairs, pretokenized=False):
    return [analysis.split_pair(LANGS, *pair, pretokenized) for pair in pairs]


@settings(max_examples=60)
@given(pair_texts, st.booleans())
def test_phrases_and_tokens_do_not_depend_on_the_batch(pairs, pretokenized):
    for side in PairBatch(split(pairs, pretokenized)).sides:
        alone = [analysis.chunk(sentence).phrases for sentence in side.sentences]
        analysis.chunk_all(side.sentences)
        assert [sentence.phrases for sentence in side.sentences] == alone
        assert side.phrase_lists(SentenceBatch(side.sentences).phrases) == alone
        assert side.token_ranges.tolist() == [row for s in side.sentences for row in token_ranges(s).tolist()]


@settings(max_examples=60)
@given(pair_texts)
def test_matches_do_not_depend_on_the_batch(matcher, pairs):
    assert matcher(split(pairs)) == [found for pair in split(pairs) for found in matcher([pair])]
    quick, _ = matcher.quick_and_all_matches(PairBatch(split(pairs)))
    assert quick.packed() == matcher.quick_matches(split(pairs)).packed()


def test_remembered_matches_belong_to_both_sentences(matcher):
    [(source, cat), (_, dog)] = split([("猫", "cat"), ("猫", "dog")])
    assert [bool(found) for found in matcher([(source, cat), (source, dog)])] == [True, False]
    assert [bool(found) for found in matcher([(source, cat), (source, dog)])] == [True, False]


@pytest.mark.parametrize(
    ("source", "target", "score"),
    [
        ("本能寺", "Honnoji", 0.7),
        ("東京都", "Kyoto", 0.5),
        ("犬", "Kinkakuji", 0),
        ("金閣。寺", "Kinkakuji", 0),
    ],
)
def test_a_latin_word_is_spelt_out_from_readings(matcher, source, target, score):
    sounds = get_profile("ja").sound_matcher(matcher.lexicon.readings)
    assert max((found[-1] for found in sounds(PairBatch(split([(source, target)])))), default=0) == score


@pytest.mark.parametrize(("width", "depth"), [(48, 2), (20, 1), (16, 0)])
def test_prediction_equals_the_forward_pass_at_any_width(pipeline, sample, width, depth):
    aligner = pipeline(fast=True).get_pipe("bitext_word_aligner").aligner
    graph = aligner.graph([tuple(map(analysis.chunk, pair)) for pair in split(sample[:6])])
    model = build_link_scorer(width, depth)
    model.initialize()
    for name, shape in model.attrs["shapes"].items():
        model.set_param(name, np.random.default_rng(0).normal(0, 0.1, shape).astype(np.float32))
    np.testing.assert_allclose(predict(model, graph), model.predict(graph), atol=1e-4)


@pytest.mark.parametrize("method", ["best", "statistical"])
@pytest.mark.parametrize(("step", "pretokenized"), [(1, False), (-1, True)])
def test_pharaoh_output_has_the_links_of_the_pairs(sample, tmp_path, method, step, pretokenized):
    pairs = [
        ("", "no source"),
        *sample[:12],
        ("猫", "cat " * 2001),
        ("金 閣寺 だ", "the Kinkaku-ji"),
        ("", ""),
    ]
    corpus = bitext.Corpus.from_pairs(
        [pair[::step] for pair in pairs], LANGS[::step], pretokenized=pretokenized
    )
    bitext.align_corpus(corpus, method=method, jobs=1).save(path := tmp_path / "links.pharaoh")
    expected = "".join(map(pharaoh_line, bitext.align_corpus(corpus, method=method, jobs=1)))
    assert path.read_text() == expected
    assert expected.count("-") > len(pairs)
