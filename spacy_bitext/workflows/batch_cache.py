"""Analysed batches on disk, so that a later pass or a resumed run need not analyse them again."""

import shutil
import tempfile
import weakref
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import srsly

from spacy_bitext.lang import analysis
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.structures.alignment import AlignedSentences, PhraseLink, WordLinks
from spacy_bitext.structures.packing import pack_sentences, unpack_sentences
from spacy_bitext.structures.sentence import Match, Sentence, Syntax
from spacy_bitext.util.errors import BitextError
from spacy_bitext.util.versioning import checked, versioned

WORDS_ONLY = "words only"
"""The kind of a batch whose texts are split, and no more."""


class BatchCache:
    """A file for each batch, named for its first segment. The default folder is a temporary one."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder or Path(tempfile.mkdtemp(prefix="spacy-bitext-"))
        if folder is None:
            weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    def get(self, first: int) -> bytes:
        file = self._folder / f"{first}.shard"
        return file.read_bytes() if file.exists() else b""

    def put(self, first: int, data: bytes) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        # A file that is cut short fails its checksum, so it needs neither a draft nor a wait for the disk.
        (self._folder / f"{first}.shard").write_bytes(data)


def packed(
    segments: Sequence[tuple], pairs: Sequence[AlignedSentences], kind: str, matcher: Matcher | None = None
) -> bytes:
    """Serialise the analyses of a batch, and a matcher's matches. `kind` says how the links were made."""
    sentences = pack_sentences([side for pair in pairs for side in pair.sides])
    rows = [pair.refusal for pair in pairs] if kind == WORDS_ONLY else list(map(_row, pairs))
    data = versioned(checksum=_checksum(segments), kind=kind, sentences=sentences, rows=rows)
    if matcher:
        data["matches"] = matcher.packed_matches([pair.sides for pair in pairs])
    # To compress mere words would cost much of what keeping them saves.
    return zlib.compress(srsly.msgpack_dumps(data), 0 if kind == WORDS_ONLY else 1)


def unpacked(
    segments: Sequence[tuple], data: bytes, matcher: Matcher | None = None
) -> tuple[list[AlignedSentences], str] | None:
    """Return what was `packed`, or None if it is missing, damaged or of other texts.

    A matcher is told of any matches that were packed.
    """
    try:
        stored = checked(srsly.msgpack_loads(zlib.decompress(data)), "A batch")
    except (zlib.error, BitextError):
        return None
    if stored["checksum"] != _checksum(segments):
        return None
    sides = unpack_sentences(*stored["sentences"])
    if stored["kind"] == WORDS_ONLY:
        split = [AlignedSentences(next(sides), next(sides), refusal=reason) for reason in stored["rows"]]
        if matcher and "matches" in stored:
            matcher.remember([pair.sides for pair in split], stored["matches"])
        return split, WORDS_ONLY
    chunked: tuple[list[Sentence], list[Sentence]] = [], []
    pairs = []
    for analyses, *row in stored["rows"]:
        pairs.append(pair := _pair(next(sides), next(sides), *row))
        for sentence, (syntax, is_chunked), others in zip(pair.sides, analyses, chunked, strict=True):
            sentence.syntax = Syntax(*syntax) if syntax else None
            others += [sentence] * is_chunked
    for sentences in chunked:
        analysis.chunk_all(sentences)
    return pairs, stored["kind"]


def _checksum(segments: Sequence[tuple]) -> int:
    texts = "\0".join([text for segment in segments for text in segment[:2]])
    return zlib.crc32(texts.encode(errors="surrogatepass"))


def _row(pair: AlignedSentences) -> list[Any]:
    analyses = [(side.syntax, bool(side.phrases)) for side in pair.sides]
    phrase_links = [(a.start, a.stop, b.start, b.stop, *rest) for a, b, *rest in pair.phrase_links]
    links = pair.links.table.tobytes(), pair.links.count_chosen
    return [analyses, *links, phrase_links, pair.dictionary_links, pair.has_word_links, pair.refusal]


def _pair(
    source: Sentence,
    target: Sentence,
    table: bytes,
    chosen: int,
    phrase_links: Any,
    matches: Any,
    *state: Any,
) -> AlignedSentences:
    return AlignedSentences(
        source,
        target,
        WordLinks(np.frombuffer(table).reshape(-1, 3).copy(), chosen),
        [PhraseLink(range(a, b), range(c, d), *rest) for a, b, c, d, *rest in phrase_links],
        list(map(Match._make, matches)),
        *state,
    )
