"""Converting links and phrase pairs between word indices and the character offsets that a Doc stores."""

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

from spacy_bitext.align.phrases.offsets import phrase_offsets, phrases_at
from spacy_bitext.lang.analysis import doc_tokens
from spacy_bitext.structures.alignment import (
    AlignedPair,
    AlignedPhrase,
    AlignedSentences,
    PhraseLink,
    WordLinks,
)
from spacy_bitext.structures.sentence import Link, Match, links_of
from spacy_bitext.util.errors import BitextError

from . import storage

_latest: "WeakKeyDictionary[Doc, tuple[object, AlignedSentences]]" = WeakKeyDictionary()
"""What was last stored in each Doc, and the record behind it. The next component need not convert it back."""


def store_dictionary_links(doc: Doc, pair: AlignedSentences) -> None:
    source, target = pair.source.intervals.offsets, pair.target.intervals.offsets
    rows = ((*source(a, b), *target(c, d), *evidence) for a, b, c, d, *evidence in pair.dictionary_links)
    storage.store_rows(doc, storage.DICTIONARY_LINKS, rows)


def store_word_links(doc: Doc, pair: AlignedSentences) -> None:
    left, right = pair.source.intervals, pair.target.intervals
    table, count = pair.links
    links = zip(*table[:, :2].T.astype(int).tolist(), table[:, 2].tolist(), strict=True)
    rows = [(left.starts[i], left.ends[i], right.starts[j], right.ends[j], score) for i, j, score in links]
    storage.store_rows(doc, storage.WORD_LINKS, rows[:count])
    storage.store_rows(doc, storage.DOUBTFUL_LINKS, rows[count:])
    _latest[doc] = doc.user_data[storage.WORD_LINKS], pair


def store_phrase_links(doc: Doc, key: str, pair: AlignedSentences) -> None:
    rows = (
        (*phrase_offsets(pair.source, source), *phrase_offsets(pair.target, target), kind, score, sufficiency)
        for source, target, kind, score, sufficiency in pair.phrase_links
    )
    storage.store_rows(doc, key, rows)
    _latest[doc] = doc.user_data[key], pair


def _record_behind(doc: Doc, key: str) -> AlignedSentences | None:
    stored, pair = _latest.get(doc, (None, None))
    return (
        pair
        if pair and stored is doc.user_data.get(key) and pair.sides == storage.sentences_of(doc)
        else None
    )


def stored_links(doc: Doc) -> AlignedSentences:
    """Read a Doc's word links, or its dictionary links if no word aligner has run."""
    if pair := _record_behind(doc, storage.WORD_LINKS):
        return AlignedSentences(pair.source, pair.target, pair.links, has_word_links=True)
    source, target = storage.sentences_of(doc)

    def words(key: str) -> Iterator[tuple[Iterable[int], list[Any]]]:
        for a, b, c, d, *rest in storage.rows_of(doc, key):
            left, right = source.intervals.overlapping(a, b), target.intervals.overlapping(c, d)
            yield (left.start, left.stop, right.start, right.stop), rest

    if storage.WORD_LINKS not in doc.user_data:
        matches = [Match._make([*bounds, *evidence]) for bounds, evidence in words(storage.DICTIONARY_LINKS)]
        return AlignedSentences(source, target, dictionary_links=matches)
    chosen, doubtful = (
        links_of(Match._make([*bounds, "", score, ""]) for bounds, (score,) in words(key))
        for key in (storage.WORD_LINKS, storage.DOUBTFUL_LINKS)
    )
    return AlignedSentences(source, target, WordLinks.of(chosen, doubtful), has_word_links=True)


def stored_phrase_links(doc: Doc, key: str) -> list[PhraseLink]:
    if pair := _record_behind(doc, key):
        return list(pair.phrase_links)
    source, target = storage.sentences_of(doc)
    return [
        PhraseLink(phrases_at(source, a, b), phrases_at(target, c, d), *description)
        for a, b, c, d, *description in storage.rows_of(doc, key)
    ]


def aligned_pair_of(doc: Doc) -> AlignedPair:
    """Return a Doc's alignment in its own tokens, as the writers take it."""
    if (partner := doc._.partner) is None:
        raise BitextError(
            "The Doc has no partner. Align it first: nlp(spacy_bitext.make_pair(nlp, source, translation))"
        )
    links = [Link(link.source.i, link.target.i, link.score) for link in doc._.word_links]
    origins = None
    if storage.WORD_LINKS not in doc.user_data:
        cells = [
            (a.i, b.i, link) for link in doc._.dictionary_links for a in link.source for b in link.target
        ]
        links = [Link(i, j, link.score) for i, j, link in cells]
        origins = [link.origin for _, _, link in cells]
    phrases = [
        AlignedPhrase(a.text, b.text, kind, score, sufficiency, range(a.start, a.end), range(b.start, b.end))
        for a, b, kind, score, sufficiency in doc._.phrase_pairs
    ]
    langs = doc.lang_, doc.user_data[storage.PARTNER]["lang"]
    tokens = doc_tokens(doc), doc_tokens(partner)
    return AlignedPair(doc.text, partner.text, links, phrases, langs, tokens, origins=origins)
