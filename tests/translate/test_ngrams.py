import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bitext.translate.learned import ngrams
from spacy_bitext.translate.learned.overlap import overlaps

SENTENCES = st.lists(st.lists(st.integers(3, 6), max_size=7), min_size=1, max_size=8)


@given(SENTENCES, st.lists(st.integers(3, 7), max_size=5))
def test_the_probabilities_after_any_context_sum_to_one(sentences, context):
    text = np.array([word for sentence in sentences for word in (ngrams.BEGIN, *sentence, ngrams.END)])
    model = ngrams.Ngrams.of(**ngrams.train(text).to_dict())
    total = sum(
        np.exp(ngrams.log_probability(model, np.array([ngrams.BEGIN, *context, word]), 0, len(context) + 1))
        for word in {*text.tolist(), 99}
    )
    assert total == pytest.approx(1, abs=1e-4)


def test_overlap_is_the_mean_f_score_of_character_ngrams():
    precision = recall = (2 / 3 + 1 / 2 + 0) / 3
    assert overlaps(["a bc", "abd", ""], ["abd"], 2).ravel() == pytest.approx(
        [(precision + recall) / 2, 1, 0]
    )
