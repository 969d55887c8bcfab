"""The situations in the figures of Aramaki et al., with the real parsers and dictionary."""

from functools import cache

import pytest

import spacy_bitext


@cache
def dictionary_pipeline(source, target, strict):
    nlp = spacy_bitext.load(source, target, method="dictionary")
    for name in ("bitext_phrase_aligner", "bitext_extender"):
        nlp.replace_pipe(name, name, config={"strict": strict})
    return nlp


@pytest.fixture(params=[("ja", "en", True), ("ja", "en", False), ("en", "ja", False)], ids=str)
def align(request):
    """The Doc of a Japanese and an English text, and its pairs with the Japanese first."""
    nlp = dictionary_pipeline(*request.param)
    step = 1 if nlp.lang == "ja" else -1

    def align(*texts):
        doc = nlp(spacy_bitext.make_pair(nlp, *texts[::step]))
        return doc, {
            (*(pair.source.text, pair.target.text)[::step], pair.kind) for pair in doc._.phrase_pairs
        }

    return align


def test_figure_2_a_phrase_settles_an_ambiguous_word(align):
    doc, pairs = align(
        "情報技術は科学技術を変える。", "Science technology is changed by information technology."
    )
    assert sum("技術" in (link.source.text + link.target.text) for link in doc._.dictionary_links) >= 4
    assert ("情報技術は", "by information technology", "basic") in pairs
    assert ("科学技術を", "Science technology", "basic") in pairs


def test_figure_3_leftover_phrases_become_an_extended_pair(align):
    doc, pairs = align("日本は重要な役割を果たす。", "Japan plays an important role.")
    assert not any("plays" in (link.source.text, link.target.text) for link in doc._.dictionary_links)
    assert {
        ("日本は", "Japan", "basic"),
        ("役割を", "role", "basic"),
        ("果たす", "plays", "extended"),
    } < pairs


def test_figure_4_a_pair_spans_a_function_word(align):
    assert ("科学技術が", "Science and technology", "basic") in align(
        "科学技術が進歩した。", "Science and technology progressed."
    )[1]


def test_figure_6_neighbours_choose_between_repeated_words(align):
    doc, pairs = align(
        "科学の歴史を教える先生は、科学の未来を心配する。",
        "The future of science worries the teacher who teaches the history of science.",
    )
    sides = [(pair.source, pair.target)[:: 1 if doc.lang_ == "ja" else -1] for pair in doc._.phrase_pairs]
    assert sorted((ja.start_char, en.start_char) for ja, en in sides if ja.text == "科学の") == [
        (0, 66),
        (13, 11),
    ]
