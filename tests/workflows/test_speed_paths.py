"""The shortcuts that save time give what the long way gives."""

import os
import random
import subprocess
import sys
import time
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_bitext as bitext
from spacy_bitext.lang import analysis
from spacy_bitext.lang.kana import reduce_all_romaji, reduce_romaji, romanize, romanize_all
from spacy_bitext.lexicon import jmdict
from spacy_bitext.pipeline.runner import Runner
from spacy_bitext.structures import packing
from spacy_bitext.util.progress import Estimate
from spacy_bitext.util.tasks import run_tasks
from spacy_bitext.workflows import first_run

LANGS = "ja", "en"


def test_a_pairs_links_are_the_same_in_any_batch(pipeline, sample):
    aligner = pipeline(fast=True).get_pipe("bitext_word_aligner").aligner
    pairs = [tuple(map(analysis.chunk, analysis.split_pair(LANGS, *pair, False))) for pair in sample * 3]
    random.Random(0).shuffle(pairs)
    alone = [links.table.tobytes() for pair in pairs for links in aligner.links([pair])]
    assert [links.table.tobytes() for links in aligner.links(pairs)] == alone
    assert all(alone)


@given(
    st.lists(st.text('猫がはアー。 \n"\\ab1😀', max_size=12), max_size=5),
    st.sampled_from(LANGS),
    st.booleans(),
)
def test_packed_words_come_back_in_another_process(texts, lang, pretokenized):
    def plain(sentence):
        words = [[getattr(word, name) for name in word.__slots__] for word in sentence.words]
        return sentence.lang, sentence.text, words, sentence.intervals, sentence.tokens

    sentences = [analysis.split(lang, text, pretokenized) for text in texts]
    packed = packing.pack_sentences(sentences)
    packing._WORDS.clear()
    assert list(map(plain, packing.unpack_sentences(*packed))) == list(map(plain, sentences))


def test_each_text_is_split_once_and_a_recurring_pair_aligned_once(sample, monkeypatch):
    split, aligned = [], []
    split_pair, align = analysis.split_pair, Runner._aligned
    monkeypatch.setattr(analysis, "split_pair", lambda *given: split.append(given) or split_pair(*given))
    monkeypatch.setattr(
        Runner, "_aligned", lambda self, new, words: aligned.extend(new) or align(self, new, words)
    )
    pairs = list(bitext.align_corpus(bitext.Corpus.from_pairs(sample[:5] * 60, LANGS), jobs=1, cache=False))
    assert len(split) == len(aligned) == 5
    assert [pair.links for pair in pairs] == [pair.links for pair in pairs[:5]] * 60
    assert [pair.segment.line for pair in pairs] == list(range(1, 301))


def test_the_first_run_indexes_only_what_is_missing(monkeypatch):
    done = []
    monkeypatch.setattr(first_run, "run_tasks", lambda tasks, _: [task() for task in tasks])
    passes = bitext.align_corpus(bitext.Corpus.from_pairs([("猫", "cat")], LANGS), jobs=2).passes
    monkeypatch.setattr(jmdict, "is_indexed", lambda name: name != jmdict.PREDICATES)
    monkeypatch.setattr(jmdict, "build_indexes", done.extend)
    first_run.prepare(passes, lambda corpus: done.append(corpus.langs), [jmdict.BY_GLOSS])
    assert done == []
    first_run.prepare(passes, lambda corpus: done.append(corpus.langs), [jmdict.BY_GLOSS, jmdict.PREDICATES])
    assert done == [jmdict.PREDICATES, ("en", "xx")]


@pytest.mark.parametrize("arguments", [["--help"], ["sample"]])
def test_a_light_command_imports_neither_numba_nor_scipy(arguments):
    program = f"""import sys
from spacy_bitext.cli import app
app({arguments}, standalone_mode=False)
assert not {{"numba", "scipy.sparse", "scipy.special"}} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)


def test_a_slow_start_does_not_spoil_the_estimate():
    times = iter([600, *range(601, 700)])
    estimate, seconds = Estimate(100, lambda: next(times)), []
    for _ in range(50):
        estimate.advance(1)
        seconds.append(estimate.seconds_left())
    assert seconds[:7] == [None] * 7
    assert seconds[7:] == list(range(92, 49, -1))


def test_the_first_error_of_a_task_stops_the_others(tmp_path):
    def refuse():
        raise bitext.BitextError("no")

    def late():
        time.sleep(600)
        (tmp_path / "late").touch()

    with pytest.raises(bitext.BitextError, match="no"):
        run_tasks([late, refuse, (tmp_path / "next").touch], 2)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(bitext.BitextError, match="killed"):
        run_tasks([late, partial(os._exit, 9)], 2)


def test_many_readings_are_romanised_as_each_is():
    rng = random.Random(0)
    kana = ["".join(rng.choices("ウオコシャョァッーンうきゅ・A", k=rng.randint(0, 5))) for _ in range(2000)]
    latin = ["".join(rng.choices([*"ouhmbtn-1é", "shi", "ka"], k=rng.randint(0, 4))) for _ in range(2000)]
    assert romanize_all(kana) == list(map(romanize, kana))
    assert reduce_all_romaji(latin) == list(map(reduce_romaji, latin))
    assert romanize_all([]) == reduce_all_romaji([]) == []
