"""The `bitext_chunker` component."""

from collections.abc import Sequence

from spacy.tokens import Doc

from spacy_bitext.lang import analysis
from spacy_bitext.structures.sentence import Sentence

from . import storage
from .base import Component


class Chunker(Component):
    """Split a text into phrases that form a dependency tree: bunsetsu in Japanese, chunks elsewhere.

    It sets `doc.spans["bitext_phrases"]`, and `span._.phrase_head`, `span._.content_words` and
    `span._.parent_phrase` on each phrase. It uses the parse of an earlier parser, and rules if there is
    none. It needs no translation.

    Example:
        ```python
        nlp.add_pipe("bitext_chunker")
        phrases = nlp("先生が新しい辞書を買った。").spans["bitext_phrases"]
        ```
    """

    def annotate(self, docs: Sequence[Doc]) -> None:
        for doc, sentence in zip(docs, analysis.from_docs(docs), strict=True):
            self.set_annotations(doc, sentence)

    def set_annotations(self, doc: Doc, sentence: Sentence) -> None:
        storage.store_phrases(doc, sentence)
