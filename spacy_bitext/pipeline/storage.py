"""What the components keep in `doc.user_data`: plain rows, with places as character offsets.

Offsets survive serialisation, a later retokenisation, and changes to how we split words.
"""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any
from weakref import WeakKeyDictionary

from spacy.tokens import Doc
from spacy.util import get_lang_class
from spacy.vocab import Vocab, create_vocab
from srsly.msgpack import Packer

from spacy_bitext.lang import analysis
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.versioning import checked, versioned

from .phrase_spans import PHRASES, PhraseGroup, phrase_rows

PARTNER = "bitext_partner"
"""The partner's language, and its Doc as bytes. Every other key holds rows."""

# These rows begin with the source's start and end, and the target's start and end.
DICTIONARY_LINKS = "bitext_dictionary_links"  # Then origin, score and resource.
WORD_LINKS = "bitext_word_links"  # Then the score.
DOUBTFUL_LINKS = "bitext_doubtful_links"  # Then the score.
BASIC_PAIRS = "bitext_basic_pairs"  # Then kind, score and sufficiency.
EXTENDED_PAIRS = "bitext_extended_pairs"  # The same. They include the basic pairs that stay as they were.
TERM_PAIRS = "bitext_term_pairs"  # Then the score and the template.

FINDINGS = "bitext_findings"
"""Each row has the fields of a `Finding`, with each of its edits as a row."""
ARGUMENTS = "bitext_arguments"
"""Each row has the argument's lemma, the relation, the predicate's lemma, and the offsets of the two."""
SYNONYMS = "bitext_synonyms"
"""Each row has the offsets of each word of a predicate, and its synonyms."""
TRANSLATED = "bitext_translated"
"""The one row has the fields of a `Translation`, with each step of its derivation as a row."""

_ALIGNMENT = (DICTIONARY_LINKS, WORD_LINKS, DOUBTFUL_LINKS, BASIC_PAIRS, EXTENDED_PAIRS)
_DEPENDENTS = {
    PHRASES: _ALIGNMENT,
    PARTNER: (*_ALIGNMENT, TERM_PAIRS, FINDINGS),
    **{key: _ALIGNMENT[k + 1 :] for k, key in enumerate(_ALIGNMENT)},
}
"""The results that are built on each result, and are void once it is replaced."""
_HOW_TO_ADD = {
    PHRASES: '"bitext_chunker"',
    PARTNER: '"bitext_partner", config={"lang": ...}',
    DICTIONARY_LINKS: '"bitext_linker"',
    WORD_LINKS: '"bitext_word_aligner"',
    BASIC_PAIRS: '"bitext_phrase_aligner"',
}

_sentences: "WeakKeyDictionary[Doc, Sentence]" = WeakKeyDictionary()
_partners: "WeakKeyDictionary[Doc, tuple[bytes, Doc]]" = WeakKeyDictionary()


def rows_of(doc: Doc, key: str) -> Sequence[Sequence[Any]]:
    """Return the rows stored under a key. Rows that were copied from a longer Doc are refused."""
    if key not in doc.user_data:
        return ()
    stored, length = checked(doc.user_data[key], f"The Doc's {key}"), _length(doc)
    if stored.get("length", length) != length:
        raise BitextError(
            f"The Doc's {key} belong to another text, as after Span.as_doc(copy_user_data=True). "
            "Read them on the whole Doc, or set this Doc's translation and run the pipeline on it."
        )
    return stored["rows"]


def store_rows(doc: Doc, key: str, rows: Iterable[Sequence[Any]]) -> None:
    _store(doc, key, versioned(rows=list(map(list, rows)), length=_length(doc)))


def _length(doc: Doc) -> int:
    return (last := doc[-1]).idx + len(last) if len(doc) else 0


def _store(doc: Doc, key: str, data: dict[str, Any]) -> None:
    for dependent in _DEPENDENTS.get(key, ()):
        doc.user_data.pop(dependent, None)
    doc.user_data[key] = data


def pairs_with(docs: Iterable[Doc], name: str, *keys: str) -> list[Doc]:
    """Return the Docs that have a translation, after checking that they have what component `name` needs."""
    pairs = [doc for doc in docs if doc._.translation is not None]
    for key in keys:
        if any(key not in doc.user_data for doc in pairs):
            raise missing_component(name, key)
    return pairs


def missing_component(name: str, key: str) -> BitextError:
    return BitextError(
        f"'{name}' needs an earlier component. Add it: nlp.add_pipe({_HOW_TO_ADD[key]}, before=\"{name}\")"
    )


def store_phrases(doc: Doc, sentence: Sentence) -> None:
    """Store the phrases of the Doc's analysed text, and keep that analysis for later components."""
    store_rows(doc, PHRASES, phrase_rows(sentence))
    doc.spans[PHRASES] = PhraseGroup(doc, rows_of(doc, PHRASES))
    _sentences[doc] = sentence


def sentence_of(doc: Doc, lang: str | None = None) -> Sentence:
    """Return the Doc's analysed text. It is computed again for a Doc that was serialised."""
    if doc not in _sentences:
        _sentences[doc] = analysis.from_doc(doc, lang)
    return _sentences[doc]


def sentences_of(doc: Doc) -> tuple[Sentence, Sentence]:
    """Return the analysed texts of a Doc and of its partner."""
    return sentence_of(doc), sentence_of(partner_of(doc), doc.user_data[PARTNER]["lang"])


def store_partner(doc: Doc, partner: Doc, lang: str) -> None:
    # A transformer's output is hundreds of times the size of the rest.
    for key in ("sub_tokens", ("._.", "trf_data", None, None)):
        partner.user_data.pop(key, None)  # type: ignore[arg-type]
    data = _as_bytes(partner)
    _store(doc, PARTNER, versioned(lang=lang, doc=data))
    _partners[doc] = data, partner


@contextmanager
def changing_partner(doc: Doc) -> Iterator[Doc]:
    """Yield the partner to add results to, and store it again. What was built on it stays."""
    yield (partner := partner_of(doc))
    data = _as_bytes(partner)
    doc.user_data[PARTNER] = {**doc.user_data[PARTNER], "doc": data}
    _partners[doc] = data, partner


def _as_bytes(partner: Doc) -> bytes:
    """Serialise a Doc for `Doc.from_bytes`, without the phrases' Spans.

    `Doc.to_bytes` makes four packers, and each searches the machine's entry points. That would cost a
    tenth as much as the two parsers.
    """
    pack = _packer(threading.get_ident()).pack
    has_spans = any(name != PHRASES for name in partner.spans)
    fields = partner.to_dict(exclude=["tensor", "user_data", *["spans"] * (not has_spans)])
    fields["user_data_keys"] = pack(tuple(partner.user_data))
    fields["user_data_values"] = pack(tuple(partner.user_data.values()))
    return pack(fields)


@lru_cache(64)
def _packer(thread: int) -> Packer:
    return Packer(use_bin_type=True)


def partner_of(doc: Doc) -> Doc:
    """Return the Doc of the translation. It is rebuilt from its bytes for a Doc that was serialised."""
    stored = checked(doc.user_data[PARTNER], "The Doc's partner")
    if doc not in _partners or _partners[doc][0] is not stored["doc"]:
        partner = Doc(_vocab(stored["lang"])).from_bytes(stored["doc"])
        partner.spans[PHRASES] = PhraseGroup(partner, rows_of(partner, PHRASES))
        _partners[doc] = stored["doc"], partner
    return _partners[doc][1]


@cache
def _vocab(lang: str) -> Vocab:
    try:
        language = get_lang_class(lang)
    except ImportError:
        language = get_lang_class("xx")
    return create_vocab(language.lang, language.Defaults)


def phrase_pairs_key(doc: Doc) -> str:
    """Return the key of the Doc's final phrase pairs: the extended ones, if the extender has run."""
    return EXTENDED_PAIRS if EXTENDED_PAIRS in doc.user_data else BASIC_PAIRS
