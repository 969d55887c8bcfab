"""`mine` on a corpus that is larger than its limits, which are made small here."""

import csv
import json
import pickle
import random
from collections import Counter
from itertools import chain

import pytest

import spacy_bitext as bitext
from spacy_bitext.pipeline.spelt_terms import without_contradictions
from spacy_bitext.structures.findings import SYNONYM, Context, CorpusFinding
from spacy_bitext.structures.segment import Segment
from spacy_bitext.util.records import RecordFile, Selection
from spacy_bitext.util.tasks import run_tasks
from spacy_bitext.workflows import passes
from spacy_bitext.workflows.mining import corpus_pass, jobs, sections

LIMIT, COPIES = 50, 4
FAULTS = [
    ("色を選びます。", "Choose the color."),
    ("色を変えます。", "Change the color."),
    ("サーバーを5台起動します。", "Start 6 servers."),
    ("画面を閉じます。", "Close the window."),
]
LATER_FAULTS = [("色を消します。", "Remove the colour."), ("画面を閉じます。", "Shut the screen.")]


@pytest.fixture(scope="module")
def mined(sample, tmp_path_factory):
    """Return the pairs, their folder, the number of pairs that each step held, and the summary."""
    pairs = [*FAULTS, *sample * COPIES, *LATER_FAULTS]
    folder, held = tmp_path_factory.mktemp("sections"), []

    def watched(function, size):
        return lambda *given: held.append((function.__name__, size(*given))) or function(*given)

    with pytest.MonkeyPatch.context() as patch:
        for name in ("CHECK_PAIRS", "GLOSSARY_PAIRS", "SYNONYM_PAIRS", "TRANSLATOR_PAIRS"):
            patch.setattr(sections, name, LIMIT)
        patch.setattr(passes, "_FAST_BATCH", 5)
        for owner, name, size in (
            (jobs, "Extractor", lambda corpus, *_: len(corpus)),
            (jobs, "damage_at", lambda segments, *_: len(segments)),
            (jobs, "best_patterns", lambda examples, *_: len(examples)),
            (jobs, "add_translator", lambda _, examples, __: len(examples)),
            (jobs.Checks, "term_findings", lambda _, segments, *__: len(segments)),
            (corpus_pass, "count_sides", lambda some, _: len(some)),
        ):
            patch.setattr(owner, name, watched(getattr(owner, name), size))
        summary = bitext.mine_corpus(bitext.Corpus.from_pairs(pairs, ("ja", "en")), folder, jobs=1)
    return pairs, folder, held, summary


def test_no_step_holds_more_than_its_limit_and_the_sections_cover_the_corpus(mined):
    pairs, _, held, summary = mined
    totals = Counter()
    for name, size in held:
        assert size <= LIMIT
        totals[name] += size
    assert totals == {
        **dict.fromkeys(["Extractor", "damage_at", "term_findings"], len(pairs)),
        **dict.fromkeys(["best_patterns", "add_translator", "count_sides"], LIMIT),
    }
    assert summary["patterns.txt"].endswith("from 29% of the pairs")


def test_spellings_and_repeated_sources_are_compared_across_sections(mined):
    pairs, folder, *_ = mined
    findings = list(map(json.loads, (folder / "findings.jsonl").read_text("utf-8").splitlines()))
    places = {(f["kind"], f["contexts"][0]["segment"], f["contexts"][-1]["segment"]) for f in findings}
    assert {("spelling", 0, len(pairs) - 2), ("same-source", 3, len(pairs) - 1), ("number", 2, 2)} <= places
    changes = [change for finding in findings for change in finding["edits"] + finding["suggestions"]]
    assert changes
    assert all(pairs[c["segment"]][1][c["start"] : c["end"]] == c["old"] for c in changes)


def test_the_glossary_has_the_counts_of_the_whole_corpus(mined):
    pairs, folder, *_ = mined
    whole = {
        term.source: term for term in bitext.extract_glossary(bitext.Corpus.from_pairs(pairs, ("ja", "en")))
    }
    with (folder / "glossary.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["ja"] in whole]
    assert len(rows) > 0.8 * len(whole)
    assert [int(row["frequency"]) for row in rows] == [whole[row["ja"]].frequency for row in rows]
    assert sum(row["en"] == whole[row["ja"]].target for row in rows) > 0.9 * len(rows)


@pytest.mark.parametrize("seed", range(20))
def test_sections_part_the_corpus_and_end_with_a_document_that_is_near(seed):
    rng = random.Random(seed)
    docs = [str(doc) for doc in range(rng.randint(1, 300)) for _ in range(rng.randint(1, 5))]
    parts = sections.Outline(Segment("a", "b", doc, "", 0) for doc in docs).sections(
        limit := rng.randint(50, 200)
    )
    assert list(chain(*parts)) == list(range(len(docs)))
    assert max(map(len, parts)) <= 1.2 * limit + 1
    assert all(docs[part.start - 1] != docs[part.start] for part in parts[1:])


def test_long_pairs_make_shorter_sections():
    parts = sections.Outline([Segment("a" * 500, "b" * 500, None, "", 0)] * 100).sections(100)
    assert list(map(len, parts)) == [25] * 4


def test_sections_do_not_replace_each_others_choice():
    def finding(chosen, other, count):
        contexts = [Context(0, variant, (0, 1), (0, 1)) for variant in [chosen] * count + [other]]
        return CorpusFinding(None, "窓", [chosen, other], chosen, [], SYNONYM, "", True, contexts)

    usual, rare, third = (
        finding("window", "pane", 9),
        finding("pane", "window", 2),
        finding("frame", "box", 2),
    )
    assert without_contradictions([[usual], [rare, third]]) == [usual, third]
    assert without_contradictions([[usual, rare]]) == [usual, rare]


def test_a_selection_of_records_travels_without_its_file(tmp_path):
    records = RecordFile(tmp_path / "records")
    records.extend(map(pickle.dumps, "abcde"))
    records.close()
    assert (list(records), records[-1], records[::2]) == (list("abcde"), "e", list("ace"))
    sent = pickle.dumps(Selection(records, range(1, 3)))
    records.close()
    (tmp_path / "records").unlink()
    assert list(pickle.loads(sent)) == ["b", "c"]


def test_a_task_waits_for_those_that_it_needs(tmp_path):
    done = []
    tasks = [lambda: (tmp_path / "a").write_text("a"), lambda: (tmp_path / "a").rename(tmp_path / "b"), dict]
    run_tasks(tasks, 3, [[], [0], []], done.append)
    assert [number for number in done if number < 2] == [0, 1]
    assert (tmp_path / "b").read_text() == "a"
