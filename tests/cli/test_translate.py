"""`learn --translator`, `translate` and `patterns`, on a model-written memory of interface strings."""

import json
import unicodedata
from itertools import product

import pytest
import spacy
from spacy.tokens import DocBin

from spacy_bitext import BitextError

NOUNS = {
    "file": "ファイル",
    "folder": "フォルダー",
    "image": "画像",
    "message": "メッセージ",
    "table": "表",
    "project": "プロジェクト",
    "address": "住所",
    "password": "パスワード",
}
VERBS = {"delete": "削除", "save": "保存", "print": "印刷", "edit": "編集", "send": "送信", "change": "変更"}
FRAMES = {
    "You cannot {v} the {n}.": "{n}は{v}できかねます。",
    "Do you want to {v} the {n}?": "{n}を{v}しますか？",
    "Click here to {v} a {n}.": "{n}を{v}するにはここをクリック。",
    "We will {v} the {n} tomorrow.": "明日{n}を{v}いたします。",
    "Please {v} your {n}.": "{n}を{v}してください。",
    "I did not {v} the {n}.": "{n}を{v}しませんでした。",
    "How to {v} a {n}": "{n}の{v}方法",
    "Always {v} the {n} first.": "必ず先に{n}を{v}すること。",
}
UNSEEN = [("save", "image"), ("send", "table")]
PAIRS = {
    source.format(v=verb, n=noun): target.format(v=VERBS[verb], n=NOUNS[noun])
    for (source, target), verb, noun in product(FRAMES.items(), VERBS, NOUNS)
    if (verb, noun) not in UNSEEN
} | {
    "%s could not be opened.": "%s を開けませんでした。",
    "Your trial of the product ends in 14 days at noon.": "製品の試用は14日後の正午まで。",
}


@pytest.fixture(scope="module")
def learn(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("translate")
    (folder / "memory.tsv").write_text("en\tja\n" + "".join(f"{a}\t{b}\n" for a, b in PAIRS.items()), "utf-8")

    def learn(langs):
        command(
            "learn", folder / "memory.tsv", "--langs", langs, "--translator", "--fast", "-o", folder / langs
        )
        return folder / langs

    return learn


@pytest.fixture(scope="module")
def model(learn):
    return learn("en,ja")


@pytest.fixture
def translate(command, saved, tmp_path):
    def translate(lines, *options):
        command(
            "translate",
            saved("in.txt", "\n".join(lines)),
            *options,
            "-o",
            tmp_path / "out.jsonl",
            "--explain",
        )
        return list(map(json.loads, (tmp_path / "out.jsonl").read_text("utf-8").splitlines()))

    return translate


def targets(rows):
    return [row["target"] for row in rows]


def test_an_exact_match_is_the_stored_translation(translate, model):
    rows = translate(["%s could not be opened.", "", "  You cannot save the file."], "--model", model)
    assert targets(rows) == ["%s を開けませんでした。", "", "  ファイルは保存できかねます。"]
    assert {row["confidence"] for row in rows} == {1}


def test_a_near_match_is_repaired(translate, model):
    rows = translate(
        ["Your trial of the project ends in 30 days at noon.", "{0} could not be opened."],
        "--model",
        model,
    )
    assert targets(rows) == [
        "プロジェクトの試用は30日後の正午まで。",
        "{0}を開けませんでした。",
    ]
    assert rows[0]["derivation"]["origin"] == "repair"
    assert "14 days" in rows[0]["derivation"]["reference"]


def test_new_combinations_in_both_directions(translate, model, learn):
    pairs = [
        (source.format(v=verb, n=noun), target.format(v=VERBS[verb], n=NOUNS[noun]))
        for (source, target), (verb, noun) in product(FRAMES.items(), UNSEEN)
    ]
    english, japanese = map(list, zip(*pairs, strict=True))
    assert targets(translate(english, "--model", model)) == japanese
    assert targets(translate(japanese, "--model", learn("ja,en"))) == english


def test_a_word_that_the_corpus_lacks_comes_from_the_dictionary_or_is_copied(translate, model):
    rows = translate(
        ["Do you want to print the photograph?", "Do you want to print the zorble?"], "--model", model
    )
    assert targets(rows) == ["写真を印刷しますか？", "zorbleを印刷しますか？"]
    assert rows[0]["coverage"] == 1 > rows[1]["coverage"]


def test_a_users_patterns_win_over_the_memory(translate, model, saved):
    patterns = saved("my.patterns", "file == 書類\n[VP] print #:1 == #:1 を刷る\nsave == 保存する")
    lines = ["You cannot edit the file.", "I did not print the table.", "Please save your table."]
    rows = translate(lines, "--model", model, "--patterns", patterns)
    assert targets(rows) == [
        "書類は編集できかねます。",
        "私は表を刷りませんでした。",
        "表を保存してください。",
    ]


def test_a_pattern_for_the_whole_segment_is_a_correction(translate, model, saved):
    patterns = saved(
        "my.patterns", "How to save a file == ファイルの保存\n[S] #:1 is gone == #:1 がありません"
    )
    rows = translate(["How to save a file", "The folder is gone."], "--model", model, "--patterns", patterns)
    assert targets(rows) == ["ファイルの保存", "フォルダーがありません。"]


def test_contractions_tags_and_negation(translate, model):
    lines = [
        "I didn't edit the file.",
        "Please <b>save</b> your file.",
        "We will not send the file tomorrow.",
    ]
    first, second, third = translate(lines, "--model", model)
    assert targets([first, second]) == [
        "ファイルを編集しませんでした。",
        "ファイルを<b>保存</b>してください。",
    ]
    assert "ません" in third["target"]


def test_a_long_line_and_several_sentences(translate, model):
    rows = translate(
        [" ".join(["save the file and 7"] * 40), "How to edit a file. Please send your address."],
        "--model",
        model,
    )
    assert rows[0]["target"].count("7") == 40
    assert rows[1]["target"] == "ファイルの編集方法。住所を送信してください。"


def test_exported_patterns_translate_by_themselves(command, translate, model, saved, tmp_path):
    command("patterns", model, "-o", file := tmp_path / "learned.patterns")
    assert '"folder" == フォルダー\n' in file.read_text("utf-8")
    assert targets(translate(["did not save the folder"], "--patterns", file)) == [
        "フォルダーを保存しませんでした"
    ]
    edited = saved("mine.patterns", file.read_text("utf-8").replace("フォルダー", "フォルダ"))
    assert targets(translate(["did not save the folder"], "--patterns", edited)) == [
        "フォルダを保存しませんでした"
    ]


def test_the_terminal_gets_a_line_for_each_line_or_the_derivation(command, saved):
    patterns = saved("my.patterns", "[PP] between #:1 and #:2 == #:1 と #:2 の間に")
    text = "I drink water.\n\nIt is between a house and a car.\n"
    result = command("translate", "-", "--patterns", patterns, "--plain", stdin=text)
    assert result.stdout == "私は水を飲む。\n\nそれは家と車の間にある。\n"
    assert (
        "my.patterns, line 1"
        in command("translate", "-", "--patterns", patterns, "--explain", stdin=text).stdout
    )


def test_the_component_keeps_its_patterns_and_its_results(model, tmp_path):
    nlp = spacy.load(model)
    nlp.get_pipe("bitext_translator").add_patterns("zorble == ゾーブル")
    with pytest.raises(BitextError, match="patterns, line 1, column"):
        nlp.get_pipe("bitext_translator").add_patterns("broken")
    nlp.to_disk(tmp_path / "again")
    doc = spacy.load(tmp_path / "again")("Please save your zorble.")
    [stored] = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert stored._.translated == doc._.translated
    assert stored._.translated.text == "ゾーブルを保存してください。"


def test_refusals(command, model, saved, tmp_path):
    text = saved("in.txt", "Hello")
    with pytest.raises(BitextError, match="is for --langs en,ja"):
        command("translate", text, "--model", model, "--langs", "ja,en")
    with pytest.raises(BitextError, match="no base grammar"):
        command("translate", text, "--langs", "en,de")
    spacy.blank("en").to_disk(tmp_path / "blank")
    with pytest.raises(BitextError, match="learn --translator"):
        command("translate", text, "--model", tmp_path / "blank")


def test_a_pattern_file_with_separate_voicing_marks(command, saved):
    patterns = saved("a.patterns", unicodedata.normalize("NFD", "[S] all done == 完了です\n"))
    assert command("translate", saved("a.txt", "All done\n"), "--patterns", patterns).stdout == "完了です\n"
