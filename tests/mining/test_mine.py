"""`mine` itself, with no parser where that makes no difference."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from spacy_bitext import BitextError
from spacy_bitext.pipeline.runner import Runner
from spacy_bitext.report.browser import page as report
from spacy_bitext.structures.segment import Segment
from spacy_bitext.workflows import batch_cache, passes
from spacy_bitext.workflows.mining import stages
from spacy_bitext.workflows.mining.folder import Folder

HOSTILE = "😀 </script><!-- x < y & <img src=x onerror=alert(1) $title 𠮷 server"
MORE = [
    ("サーバーを起動します。", "Start the server."),
    ("サーバーを停止します。", "Stop the sever."),
    ("😀 </script> 𠮷野のサーバー", HOSTILE),
    ("訳がありません。", ""),
    ("長い。", "long " * 2001),
]


@pytest.fixture(scope="module")
def corpus(sample_file, tmp_path_factory):
    path = tmp_path_factory.mktemp("mine") / "a <b>.tsv"
    path.write_text(sample_file.read_text("utf-8") + "".join(f"</i>\t{a}\t{b}\n" for a, b in MORE), "utf-8")
    return path


@pytest.fixture(scope="module")
def mine(command, corpus):
    return lambda folder, *options, source=corpus: command(
        "mine", source, "--fast", "-j", 1, "-o", folder, *options
    )


@pytest.fixture(scope="module")
def mined(mine, corpus):
    mine(folder := corpus.parent / "mined")
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("alignments.jsonl", ["align"]),
        ("glossary.tsv", ["glossary"]),
        ("findings.jsonl", ["check"]),
        ("synonyms.tsv", ["synonyms"]),
        ("synonyms.ja.tsv", ["synonyms", "--of", "ja"]),
    ],
)
def test_each_file_is_what_its_own_command_writes(command, corpus, mined, tmp_path, name, arguments):
    command(*arguments, corpus, "--fast", "-o", tmp_path / name)
    assert (mined / name).read_bytes() == (tmp_path / name).read_bytes()


def test_the_names_are_those_of_the_glossary_command(command, corpus, mined, tmp_path):
    command("glossary", corpus, "--fast", "--names", names := tmp_path / "names.tsv")
    assert (mined / "names.tsv").read_bytes() == names.read_bytes()


def test_an_interrupted_run_goes_on_from_finished_work(mine, mined, tmp_path, monkeypatch):
    monkeypatch.setattr(passes, "_FAST_BATCH", 10)
    analysed, aligned = [], Runner.__call__

    def counting(engine, batch, split):
        if len(analysed) == 30 and not (tmp_path / "once").exists():
            (tmp_path / "once").touch()
            raise SystemError("killed")
        analysed.extend(batch)
        return aligned(engine, batch, split)

    monkeypatch.setattr(Runner, "__call__", counting)
    with pytest.raises(SystemError):
        mine(folder := tmp_path / "out")
    assert [path.name for path in folder.iterdir()] == [".spacy-bitext-work"]
    [cut] = folder.glob(".spacy-bitext-work/*/shards/20.shard")
    cut.write_bytes(cut.read_bytes()[:-9])
    with monkeypatch.context() as later:
        later.setattr(stages.Miner, "_write_synonyms", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            mine(folder)
    assert len(analysed) == 47 + 10
    assert "[3/3] Mining alignments, doubtful, synonyms, patterns, pipeline, report\n" in mine(folder).stderr
    assert len(analysed) == 47 + 10
    assert contents(folder) == contents(mined)


def test_a_parse_survives_in_the_cache(pipeline, sample):
    segments = [Segment(*pair, None, "", 0) for pair in [*sample[:5], ("長い。", "long " * 2001)]]
    data = batch_cache.packed(segments, pairs := Runner(pipeline())(segments), "kind")
    loaded, kind = batch_cache.unpacked(segments, data)
    assert (kind, "2,001 words" in loaded[-1].refusal) == ("kind", True)
    for old, new in zip(pairs, loaded, strict=True):
        assert [(s.syntax, s.phrases) for s in old.sides] == [(s.syntax, s.phrases) for s in new.sides]
        assert (old.links.chosen, list(old.phrase_links)) == (new.links.chosen, new.phrase_links)
    assert batch_cache.unpacked(segments[::-1], data) is None


def test_only_a_change_makes_it_run_again_and_edits_are_kept(mine, mined, corpus, saved, tmp_path):
    shutil.copytree(mined, folder := tmp_path / "out")
    (folder / "notes.txt").write_text("mine")
    (folder / "glossary.tsv").write_text("edited")
    assert "glossary.tsv has been changed since" in (result := mine(folder)).stderr
    assert "Nothing has changed" in result.stderr
    with pytest.raises(BitextError, match="it is also an input"):
        mine(folder, "--glossary", folder / "glossary.tsv")
    result = mine(folder, "--glossary", saved("out/terms.tsv", "ja\ten\nサーバー\tmachine\n"))
    assert "done before" not in result.stderr
    assert "glossary.kept-1.tsv" in result.stderr
    assert [(folder / name).read_text() for name in ("notes.txt", "glossary.kept-1.tsv")] == [
        "mine",
        "edited",
    ]
    assert '"machine"' in (folder / "findings.jsonl").read_text("utf-8")


def test_stages_side_by_side_give_the_same_files(command, corpus, mined, tmp_path):
    command("mine", corpus, "-j", 2, "-o", tmp_path / "out")
    assert contents(tmp_path / "out") == contents(mined)


def test_only_the_chosen_products_are_written_and_the_others_stay(mine, mined, page, tmp_path):
    mine(folder := tmp_path / "out", "--only", "glossary,report", "--only", "pipeline")
    assert {path.name for path in folder.iterdir()} == {
        "glossary.tsv",
        "names.tsv",
        "pipeline",
        "report.html",
        "mine.json",
    }
    assert (folder / "glossary.tsv").read_bytes() == (mined / "glossary.tsv").read_bytes()
    assert [(folder / "pipeline" / name).exists() for name in ("bitext_templates", "bitext_translator")] == [
        True,
        False,
    ]
    page.goto(f"{(folder / 'report.html').as_uri()}#findings")
    expect(page.locator("nav a")).to_have_text(["Overview", "Concordance", "Alignment", "Glossary"])
    expect(page.locator("[data-view=overview]")).not_to_contain_text(
        re.compile("null|undefined|Pairs to check")
    )

    before = contents(folder)
    result = mine(folder, "--only", "findings,report", "--skip", "report")
    assert "report.html" not in result.stdout
    after = contents(folder)
    assert {name.name for name in after if after[name] != before.get(name)} == {"findings.jsonl", "mine.json"}
    mine(folder)
    assert contents(folder) == contents(mined)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--only", "glosary"], "glosary.*alignments"),
        (["--only=report", "--skip=report"], "nothing to write"),
    ],
)
def test_a_wrong_choice_of_products(mine, tmp_path, options, message):
    with pytest.raises(BitextError, match=message):
        mine(tmp_path / "out", *options)


def test_work_for_other_input_is_never_used(tmp_path):
    with pytest.raises(KeyError), (first := Folder(tmp_path, "a")).opened():  # noqa: PT012
        first.stage("glossary", lambda: "stale")
        raise KeyError
    with (second := Folder(tmp_path, "b")).opened():
        second.stage("glossary", lambda: "fresh")
        assert second.result("glossary") == "fresh"
        assert not first.work.exists()


def test_refusals(mine, saved, tmp_path):
    with pytest.raises(BitextError, match="no pair with text on both sides"):
        mine(tmp_path / "out", source=saved("empty.tsv", "ja\ten\n"))
    assert not (tmp_path / "out").exists()
    (tmp_path / "other").mkdir()
    saved("other/mine.json", "gold")
    with pytest.raises(BitextError, match="not written by `mine`"):
        mine(tmp_path / "other")


def test_other_languages_and_a_single_pair(mine, saved, tmp_path):
    result = mine(tmp_path / "out", source=saved("one.tsv", "de\tfr\nDas rote Haus\tLa maison rouge\n"))
    assert "alignments.jsonl  1 pair\n" in result.stdout
    assert json.loads((tmp_path / "out" / "mine.json").read_text())["version"] == 1


def test_the_report_has_the_written_text_and_a_new_lock_is_a_change(mine, saved, tmp_path):
    entry = 'msgid "Match %d of %d"\nmsgstr "%d 件中 %d 件目の一致"\n'
    for flags in ("", "#, read-only\n"):
        catalogue = saved("a.po", f'msgid ""\nmsgstr "Language: ja\\n"\n{flags or chr(10)}{entry}')
        assert "Nothing has changed" not in mine(tmp_path / "mined", source=catalogue).stderr
    assert "Match %d of %d" in (tmp_path / "mined" / "report.html").read_text("utf-8")


def test_text_stays_text(corpus, mined, page):
    page.goto(f"{(mined / 'report.html').as_uri()}#concordance/server")
    expect(page.locator("h1")).to_have_text("a <b>.tsv")
    row = page.locator("tbody tr", has_text="𠮷")
    expect(row.locator("td").nth(2)).to_have_text(HOSTILE)
    expect(row.locator("mark")).to_have_text(["サーバー", "server"])
    page.get_by_role("link", name="Alignment").click()
    expect(page.locator(".place").last).to_have_text(f"Pair 47 · </i> · {corpus}:48")
    assert page.locator("script").count() == 2
    assert page.locator("img").count() == 0


def test_a_report_says_that_it_shows_only_some(mine, page, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MAX_PAIRS", 10)
    monkeypatch.setattr(report, "MAX_ROWS", 5)
    mine(tmp_path / "out")
    page.goto(f"{(tmp_path / 'out' / 'report.html').as_uri()}#alignment")
    expect(page.locator(".notice")).to_contain_text("holds 10 of the 47 pairs")
    expect(page.locator(".pair")).to_have_count(10)
    page.get_by_role("link", name="Glossary").click()
    expect(page.locator("[data-view=glossary] .notice").first).to_contain_text("the first 5 of")
