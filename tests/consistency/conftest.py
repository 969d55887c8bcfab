import pytest

import spacy_bitext


@pytest.fixture(scope="session")
def rights():
    """After figure 1 of the paper on constraint-based word selection."""
    return [
        (
            "Russia has reserved its right to claim territories discovered by Russians.",
            "ロシアは、ロシア人が発見した領土を主張する右を留保している。",
        ),
        (
            "Peru has formally reserved its right to make a claim.",
            "ペルーは請求を行う権利を正式に留保している。",
        ),
    ]


@pytest.fixture(scope="session")
def checkers():
    pipelines = {langs: spacy_bitext.load(*langs) for langs in (("en", "ja"), ("ja", "en"))}
    for nlp in pipelines.values():
        nlp.add_pipe("bitext_consistency")
    return pipelines


@pytest.fixture
def checked(checkers):
    """The Docs of one document."""

    def checked(pairs, method="best", nlp=None):
        nlp = nlp or checkers[("en", "ja") if pairs[0][0].isascii() else ("ja", "en")]
        nlp.get_pipe("bitext_consistency").method = method
        docs = [spacy_bitext.make_pair(nlp, *pair) for pair in pairs]
        for doc in docs:
            doc._.document = "one"
        return list(nlp.pipe(docs))

    return checked
