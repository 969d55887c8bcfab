"""`bitext_chunker`: phrases, in `doc.spans["bitext_phrases"]`."""

from spacy.pipeline import Pipe
from spacy.tokens import Doc

from .. import analysis
from ..sentence import Sentence
from . import storage
from .extensions import span_at


class Chunker(Pipe):
    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, doc: Doc) -> Doc:
        set_phrases(doc, analysis.from_doc(doc))
        return doc


def set_phrases(doc: Doc, sentence: Sentence) -> None:
    offsets, tokens = sentence.segments.offsets, analysis.doc_tokens(doc)
    spans, rows = [], []
    for start, end, head, content, parent, is_verbal in sentence.phrases:
        label = "VP" if is_verbal else "NP" if content else "FUNCTION"
        spans.append(span_at(doc, tokens, *offsets(start, end), label))
        rows.append(
            (*offsets(start, end), offsets(head, head + 1), parent, [offsets(i, i + 1) for i in content])
        )
    doc.spans[storage.PHRASES] = spans
    storage.store_rows(doc, storage.PHRASES, rows)
    storage.remember_sentence(doc, sentence)
