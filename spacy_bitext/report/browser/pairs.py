"""An aligned pair as the page's scripts read it. The class `Pair` in pairs.js unpacks it."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, repeat
from operator import sub
from typing import NamedTuple

import numpy as np

from spacy_bitext.inline.codes import IN_TEXT
from spacy_bitext.lang import get_profile
from spacy_bitext.lang.terms import CONTENT, Form
from spacy_bitext.lexicon.lookup import ORIGIN, ORIGINS, SCORE
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.report.findings import place_label
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.batch import bounds_of, cells_in, owners_of
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.cache import Memo

_ORIGIN_RANKS = np.argsort(np.argsort(ORIGINS))
_NUMERALS = Memo[int, str](str)


class Shown(NamedTuple):
    """An aligned pair, packed into a few strings to keep the page small.

    Attributes:
        number: The pair's place in the corpus, from 0.
        source_words: A field for each word, separated by tabs. It holds the gap before the word, a space,
            the word's length, "." for a content word or else ",", and the lemma if that differs.
        target_words: The same for the translation.
        links: Four numbers for each word link: the source word, the target word, the probability in per
            cent, and the place of its dictionary origin in `ORIGINS`, from 1, or else 0.
        phrases: Five numbers for each phrase pair: the start and end of its source words, those of its
            target words, and 1 for an extended pair or else 0.
        place: The file and line, with any id.
        written: Both texts as they are written, or nothing if they have no tags or placeholders.
    """

    number: int
    doc: str | None
    source: str
    target: str
    source_words: str
    target_words: str
    links: str
    phrases: str
    place: str
    written: list[str]


def shown(
    numbers: Sequence[int], segments: Sequence[Segment], pairs: Sequence[AlignedSentences], matcher: Matcher
) -> list[Shown]:
    """Pack some pairs for the page. The `matcher` tells which of their links a dictionary explains."""
    return list(map(_packed, numbers, segments, pairs, _packed_links(pairs, matcher))) if pairs else []


def _packed_links(pairs: Sequence[AlignedSentences], matcher: Matcher) -> list[str]:
    is_flipped = matcher.lexicon.is_flipped
    matches, match_bounds = matcher.matches(
        [pair.sides[::-1] if is_flipped else pair.sides for pair in pairs]
    )
    ranges, owners = matches[:, [2, 3, 0, 1] if is_flipped else [0, 1, 2, 3]], owners_of(match_bounds)
    # Of the matches that hold a link, the last in this order is shown: the strongest, and then the latest.
    order = np.lexsort((_ORIGIN_RANKS[matches[:, ORIGIN]], *ranges.T[::-1], matches[:, SCORE]))
    held, i, j = cells_in(ranges[order])
    cells = (owners[order][held] << 32 | i << 16 | j).tolist()
    origins = dict(zip(cells, (1 + matches[order[held], ORIGIN]).tolist(), strict=True))
    tables = [pair.links.table[: pair.links.count_chosen] for pair in pairs]
    table, bounds = np.concatenate(tables), bounds_of(list(map(len, tables)))
    i, j = table[:, :2].T.astype(np.int64)
    found = map(origins.get, (owners_of(bounds) << 32 | i << 16 | j).tolist(), repeat(0))
    rows = np.column_stack([i, j, np.rint(100 * table[:, 2]).astype(np.int64), np.fromiter(found, np.int64)])
    texts = list(map(_NUMERALS.__getitem__, rows.ravel().tolist()))
    return [" ".join(texts[start:end]) for start, end in pairwise((4 * bounds).tolist())]


def _packed(number: int, segment: Segment, pair: AlignedSentences, links: str) -> Shown:
    phrases: list[int] = []
    for link in pair.phrase_links:
        phrases += _word_range(pair.source, link.source) + _word_range(pair.target, link.target)
        phrases.append(int(link.kind == "extended"))
    sides = pair.source.text, pair.target.text, _packed_words(pair.source), _packed_words(pair.target)
    scanned = segment.sides if segment.raw else ()
    has_markup = any(code.kind not in IN_TEXT for side in scanned for code in side.codes)
    written = [side.written for side in scanned if has_markup]
    numbers = links, " ".join(map(_NUMERALS.__getitem__, phrases))
    return Shown(number, segment.doc, *sides, *numbers, place_label(segment), written)


def _word_range(sentence: Sentence, phrases: range) -> tuple[int, int]:
    return sentence.phrases[phrases.start].start, sentence.phrases[phrases.stop - 1].end


def _packed_words(sentence: Sentence) -> str:
    forms = get_profile(sentence.lang).terminology.forms(sentence) if sentence.words else []
    text, starts, ends = sentence.text, sentence.intervals.starts, sentence.intervals.ends
    gaps: Iterable[int] = map(sub, starts, [0, *ends])
    if _utf16_length(text) > len(text):
        gaps = [_utf16_length(text[end:start]) for start, end in zip(starts, [0, *ends], strict=False)]
    return "\t".join(map(_FIELDS.__getitem__, zip(gaps, forms, strict=True)))


def _field(gap: int, form: Form) -> str:
    mark, lemma = "." if form.role in CONTENT else ",", "" if form.lemma == form.text else form.lemma
    return f"{gap} {_utf16_length(form.text)}{mark}{lemma}"


_FIELDS = Memo[tuple[int, Form], str](lambda word: _field(*word))


def _utf16_length(text: str) -> int:
    """Return the length that JavaScript gives a text, in which an emoji or a rare kanji counts twice."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
