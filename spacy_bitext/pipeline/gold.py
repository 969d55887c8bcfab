"""Gold word links as Docs for `spacy train` and `spacy evaluate`."""

from collections.abc import Mapping
from typing import NamedTuple

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_bitext.lang import analysis, get_profile
from spacy_bitext.structures.sentence import Intervals

from . import storage


class Gold(NamedTuple):
    """An annotator's tokens on each side, and the links between them, each with its probability."""

    tokens: tuple[Intervals, Intervals]
    links: dict[tuple[int, int], float]


def make_gold_doc(
    vocabs: tuple[Vocab, Vocab],
    langs: tuple[str, str],
    source: str,
    target: str,
    links: Mapping[tuple[int, int], float],
) -> Doc:
    """Make a Doc in the annotator's tokens, whose partner and word links are the gold ones."""
    doc, partner = map(_tokenized_doc, vocabs, langs, (source, target))
    doc._.translation = partner.text
    storage.store_partner(doc, partner, langs[1])
    left, right = analysis.doc_tokens(doc), analysis.doc_tokens(partner)
    rows = ((*left.offsets(i, i + 1), *right.offsets(j, j + 1), links[i, j]) for i, j in sorted(links))
    storage.store_rows(doc, storage.WORD_LINKS, rows)
    return doc


def _tokenized_doc(vocab: Vocab, lang: str, line: str) -> Doc:
    words = analysis.user_tokens(line)
    text, tokens = get_profile(lang).join(words)
    return Doc(vocab, words=words, spaces=[text[end : end + 1] == " " for end in tokens.ends])


def has_gold(doc: Doc) -> bool:
    return storage.WORD_LINKS in doc.user_data


def gold_of(doc: Doc) -> Gold:
    tokens = analysis.doc_tokens(doc), analysis.doc_tokens(storage.partner_of(doc))
    return Gold(tokens, {(link.source.i, link.target.i): link.score for link in doc._.word_links})
