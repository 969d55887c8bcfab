import numpy as np
import pytest
from thinc.api import fix_random_seed

import spacy_bitext
from spacy_bitext.lang import analysis
from spacy_bitext.ml.link_scorer import weights
from spacy_bitext.ml.link_scorer.loss import link_loss, make_targets
from spacy_bitext.ml.link_scorer.network import build_link_scorer

PAIR = "政府は新しい計画を発表した。", "The government announced a new plan."


def test_the_gradient_matches_the_change_in_loss(pipeline):
    sides = tuple(map(analysis.chunk, analysis.split_pair(("ja", "en"), *PAIR, False)))
    graph = pipeline(fast=True).get_pipe("bitext_word_aligner").aligner.graph([sides])
    targets = make_targets(*sides, graph, {(0, 1), (2, 4), (3, 5), (5, 2)})
    fix_random_seed(0)
    model = build_link_scorer(16, 2)
    model.initialize()
    logits, backprop = model.begin_update(graph)
    backprop(link_loss(logits, targets)[1])
    for name in model.param_names:
        gradient, start = model.get_grad(name), model.get_param(name)
        length = float(np.linalg.norm(gradient))
        losses = []
        for step in (2e-3, -2e-3):
            model.set_param(name, start + step * gradient / length)
            losses.append(link_loss(model.predict(graph), targets)[0])
        model.set_param(name, start)
        assert (losses[0] - losses[1]) / 4e-3 == pytest.approx(length, rel=0.05), name


@pytest.mark.parametrize("fast", [False, True])
def test_the_shipped_weights_serve_both_directions_with_no_corpus(pipeline, aligned, fast):
    assert pipeline("en", "ja").get_pipe("bitext_word_aligner").aligner.scorer is not None
    forward, backward = aligned(*PAIR, fast=fast), aligned(*PAIR[::-1], "en", "ja", fast=fast)
    links = {(link.source.text, link.target.text): link.score for link in forward._.word_links}
    assert links == {(link.target.text, link.source.text): link.score for link in backward._.word_links}
    sure = {
        pair for pair, score in links.items() if score > 0.8 and pair[0] in ("政府", "新しい", "計画", "発表")
    }
    assert sure == {("政府", "government"), ("新しい", "new"), ("計画", "plan"), ("発表", "announced")}


def test_repeated_words_are_told_apart_by_their_neighbours(aligned):
    doc = aligned("赤い箱を青い箱の上に置く。", "On the blue box, put the red box.")
    assert [(link.source.i, link.target.i) for link in doc._.word_links if link.target.text == "box"] == [
        (1, 8),
        (4, 3),
    ]


def test_unrelated_sentences_get_no_sure_link_between_content_words(aligned):
    doc = aligned("玉ねぎを薄く切ります", "The committee will submit its report")
    assert all(link.score < 0.8 for link in doc._.word_links)


def test_the_taught_weights_take_over_once_there_are_statistics(sample):
    nlp = spacy_bitext.load("ja", "en", fast=True)
    component = nlp.get_pipe("bitext_word_aligner")
    for name in weights.CAUTIOUS, weights.TAUGHT:
        expected = weights.shipped_weights(component.model, name)["W_out"]
        assert np.array_equal(component.aligner.scorer.get_param("W_out"), expected)
        component.learn(sample)
