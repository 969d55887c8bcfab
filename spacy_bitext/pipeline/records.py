"""An aligned Doc as the record that the writers and the report take."""

from spacy.tokens import Doc

from ..align.records import Record, Side, TokenPair
from ..analysis import doc_tokens
from ..errors import BitextError
from . import storage


def record_of_doc(doc: Doc) -> Record:
    partner = doc._.partner
    if partner is None:
        raise BitextError(
            "The Doc has no partner. Align it first: nlp(spacy_bitext.make_pair(nlp, source, translation))"
        )
    links = [(link.source.i, link.target.i, link.score) for link in doc._.word_links]
    origins = None
    if storage.WORD_LINKS not in doc.user_data:
        cells = [
            (a.i, b.i, link) for link in doc._.dictionary_links for a in link.source for b in link.target
        ]
        links, origins = [(i, j, link.score) for i, j, link in cells], [link.origin for _, _, link in cells]
    pairs = [
        TokenPair(range(source.start, source.end), range(target.start, target.end), *rest)
        for source, target, *rest in doc._.phrase_pairs
    ]
    langs = doc.lang_, doc.user_data[storage.PARTNER]["lang"]
    source, target = (
        Side(lang, side.text, doc_tokens(side)) for lang, side in zip(langs, (doc, partner), strict=True)
    )
    return Record(source, target, links, pairs, origins)
