"""Building the standard pipeline for a pair of languages."""

from spacy.language import Language

from spacy_bitext.lang.pipelines import load_pipeline
from spacy_bitext.util.errors import BitextError, check_choice

METHODS = ("best", "dictionary", "statistical")
NEURAL = {
    "model": {"@architectures": "spacy_bitext.NeuralLinkScorer.v1", "width": 64, "depth": 3},
    "encoder": {"@misc": "spacy_bitext.PairEncoder.v1"},
}
"""The settings of `bitext_word_aligner` that make it the neural aligner."""


def load(
    source: str,
    target: str,
    *,
    method: str = "best",
    neural: bool = False,
    fast: bool = False,
    strict: bool = False,
) -> Language:
    """Build a spaCy pipeline that aligns the words and phrases of a text and its translation.

    Args:
        source: The language of the Docs, such as `"ja"`.
        target: The language of their translations.
        method: `"best"` uses all the evidence, `"dictionary"` no statistics, and `"statistical"` neither
            the trained scorer nor a parser.
        neural: Whether a transformer reads each pair too. It needs the `neural` extra, and downloads its
            base model once.
        fast: Whether to chunk by rule and run no parser.
        strict: Whether phrase pairs keep to Aramaki et al. With `"dictionary"`, that is their method.

    Example:
        ```python
        nlp = load("ja", "en")
        doc = nlp(make_pair(nlp, "猫が走る。", "The cat runs."))
        ```
    """
    fast = check_choice("method", method, METHODS) == "statistical" or fast
    check_neural(neural, method)
    nlp = load_pipeline(source, f"blank:{source}" if fast else None)
    nlp.add_pipe("bitext_chunker")
    nlp.add_pipe("bitext_partner", config={"lang": target, "model": f"blank:{target}" if fast else None})
    nlp.add_pipe("bitext_linker")
    if neural:
        nlp.add_pipe("bitext_word_aligner", config=NEURAL).encoder.load()  # type: ignore[attr-defined]
    elif method != "dictionary":
        nlp.add_pipe("bitext_word_aligner", config={"use_scorer": method == "best"})
    nlp.add_pipe("bitext_phrase_aligner", config={"strict": strict})
    nlp.add_pipe("bitext_extender", config={"strict": strict})
    return nlp


def check_neural(neural: bool, method: str) -> None:
    if neural and method != "best":
        raise BitextError(f"--neural adds to all the evidence, so it does not go with --method {method}.")
