import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_bitext.lang import analysis
from spacy_bitext.lang.pipelines import load_pipeline


@pytest.fixture(scope="module")
def chunkers():
    """Monolingual pipelines, each with only the chunker added."""
    pipelines = {lang: load_pipeline(lang) for lang in ("ja", "en")}
    pipelines |= {f"blank:{lang}": spacy.blank(lang) for lang in ("ja", "en", "de")}
    for nlp in pipelines.values():
        nlp.add_pipe("bitext_chunker")
    return pipelines


def texts(doc):
    return "|".join(span.text for span in doc.spans["bitext_phrases"])


@pytest.mark.parametrize("name", ["ja", "blank:ja"])
@pytest.mark.parametrize(
    "phrases",
    [
        "日本は|重要な|役割を|果たす。",
        "情報技術について|研究している。",
        "彼は|「猫」を|お寺で|見なかった。",
    ],
)
def test_bunsetsu(chunkers, name, phrases):
    assert texts(chunkers[name](phrases.replace("|", ""))) == phrases


def test_a_year_keeps_the_parenthesis_that_restates_it(chunkers):
    phrases = "昭和40年（1965年）に|寺|（本堂）を|建てた。"
    assert texts(chunkers["blank:ja"](phrases.replace("|", ""))) == phrases


@pytest.mark.parametrize("name", ["en", "blank:en"])
@pytest.mark.parametrize(
    "phrases",
    [
        pytest.param("He|walked|out of the house.", id="function words join the next content word"),
        pytest.param("They|built|a beautiful|house.", id="a content word ends its phrase"),
        pytest.param("Cats|and|dogs", id="a conjunction stands alone"),
        pytest.param("We|studied|information technology.", id="a compound is one phrase"),
        pytest.param("The temple|was rebuilt.", id="be joins its verb"),
        pytest.param("They|set up|a server.", id="a particle joins its verb"),
        pytest.param("The server|keeps|a copy.", id="a verb in -s before its object"),
        pytest.param("The ticket office|closes.", id="a verb in -s at the end"),
        pytest.param("We|studied|the server logs.", id="a plural is no verb"),
    ],
)
def test_the_five_english_rules(chunkers, name, phrases):
    assert texts(chunkers[name](phrases.replace("|", " "))) == phrases


@pytest.mark.parametrize("name", ["ja", "blank:ja"])
def test_heads_content_words_and_tree(chunkers, name):
    doc = chunkers[name]("日本は重要な役割を果たす。")
    phrases = doc.spans["bitext_phrases"]
    assert [span._.phrase_head.text for span in phrases] == ["日本", "重要", "役割", "果たす"]
    assert [span._.content_words for span in phrases] == [[span._.phrase_head] for span in phrases]
    assert [span._.parent_phrase for span in phrases] == [phrases[3], phrases[2], phrases[3], None]
    assert [span.label_ for span in phrases] == ["NP", "NP", "NP", "VP"]


def test_a_span_that_is_no_phrase_has_no_head(chunkers):
    span = chunkers["ja"]("日本は役割を果たす。")[1:3]
    assert (span._.phrase_head, span._.content_words, span._.parent_phrase) == (None, [], None)


def test_another_language_by_its_dependency_labels(chunkers):
    nlp = chunkers["blank:de"]
    doc = Doc(
        nlp.vocab,
        words=["Anna", "Weber", "wohnt", "in", "der", "Stadt"],
        pos=["PROPN", "PROPN", "VERB", "ADP", "DET", "NOUN"],
        deps=["nsubj", "flat", "ROOT", "case", "det", "obl"],
        heads=[2, 0, 2, 5, 5, 2],
    )
    phrases = nlp(doc).spans["bitext_phrases"]
    assert texts(doc) == "Anna Weber|wohnt|in der Stadt"
    assert [span._.parent_phrase for span in phrases] == [phrases[1], None, phrases[1]]


def test_another_language_by_its_tokens(chunkers):
    assert texts(chunkers["blank:de"]("Anna wohnt in der Stadt.")) == "Anna|wohnt|in der Stadt."


PIECES = [
    *"猫をはて、。「」(\"')-\n　 ",
    "研究",
    "し",
    "いる",
    "the ",
    "cat ",
    "and ",
    "is ",
    "1.5",
    "㍿",
    "😀",
    "ｶﾞ",
]


@given(st.sampled_from(["ja", "en", "blank:ja", "blank:en", "blank:de"]), st.lists(st.sampled_from(PIECES)))
def test_phrases_cover_the_text_and_form_a_tree(chunkers, name, pieces):
    doc = chunkers[name]("".join(pieces))
    covered = [token.i for span in doc.spans["bitext_phrases"] for token in span if token.text.strip()]
    assert covered == [token.i for token in doc if token.text.strip()]
    phrases = analysis.from_doc(doc).phrases
    for phrase in phrases:
        assert phrase.start <= phrase.head < phrase.end
        for _ in phrases:
            phrase = phrase if phrase.parent is None else phrases[phrase.parent]
        assert phrase.parent is None
