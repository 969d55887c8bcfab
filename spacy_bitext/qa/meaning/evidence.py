"""What the check of meaning keeps of an aligned pair. It is small, so that workers can hand it over."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string  # type: ignore[attr-defined]

from spacy_bitext.lang.negation import is_light
from spacy_bitext.lexicon.lookup import matched_cells
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.batch import PairBatch, SentenceBatch, bounds_of, flattened, owners_of
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

from .links import familiarity
from .negations import Negated, negations_of

WORD = np.dtype(
    [
        *((name, "<i4") for name in ("key", "partner", "start", "end")),
        *((name, "<f2") for name in ("score", "mass", "rival", "match", "familiarity")),
        *((name, "u1") for name in ("side", "kind", "is_copied", "break_before")),
    ]
)
"""A content word. `partner` is the key of the word that it is best linked to, and `score` that link's
probability. `mass` sums all its links, `rival` is the partner's own best score, `match` is the strength
of its best match in a dictionary, and `familiarity` how well the dictionaries know it."""

WORD_KINDS = "NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM", "light", "other"
NO_BREAK, CLAUSE_BREAK, SENTENCE_BREAK = range(3)

_SENTENCE_BREAK = re.compile(r"[。！？]|[.!?](?<!\b[A-Za-z].)[\"”)]? +(?![a-z0-9])")
_CLAUSE_MARKS = frozenset(",;:、()")


class PairEvidence(NamedTuple):
    """The content words of an aligned pair as `WORD` records, and its negations."""

    words: bytes = b""
    negations: tuple[Negated, ...] = ()

    @property
    def sizes(self) -> list[int]:
        """The number of content words on each side."""
        return np.bincount(np.frombuffer(self.words, WORD)["side"], minlength=2).tolist()


def meaning_evidence(pairs: Sequence[AlignedSentences], matcher: Matcher) -> list[PairEvidence]:
    """Return the evidence of each pair. That of a pair with an empty side is empty.

    Args:
        pairs: Pairs with word links.
        matcher: The dictionaries that they were aligned with.
    """
    whole = [pair for pair in pairs if pair.source.words and pair.target.words]
    found = iter(_evidence(whole, matcher) if whole else ())
    return [next(found) if pair.source.words and pair.target.words else PairEvidence() for pair in pairs]


def _evidence(pairs: Sequence[AlignedSentences], matcher: Matcher) -> Iterator[PairEvidence]:
    batch, order = (
        PairBatch(pair.sides for pair in pairs),
        slice(None, None, -1 if matcher.lexicon.is_flipped else 1),
    )
    cells, bounds = matched_cells(
        matcher.quick_matches(PairBatch((b, a) for a, b in batch) if order.step < 0 else batch)
    )
    matches = np.column_stack([cells[:, :2][:, order], cells[:, 2] / 100])
    tables = [pair.links.table for pair in pairs]
    links = np.concatenate(tables)
    linked = _in_batch(batch, links, bounds_of(list(map(len, tables))))
    matched = _in_batch(batch, matches, bounds)
    best = [_best_links(side, linked[k], linked[1 - k], links[:, 2]) for k, side in enumerate(batch.sides)]
    words, keys = [], [_for_words(side, _KEYS.__getitem__) for side in batch.sides]
    for k, side in enumerate(batch.sides):
        other, (partners, scores) = batch.sides[1 - k], best[k]
        rows, has_link = np.zeros(len(side.numbers), WORD), partners >= 0
        rows["key"], rows["partner"] = keys[k], keys[1 - k][partners] * has_link
        rows["start"], rows["end"] = (
            flattened(getattr(sentence.intervals, edge) for sentence in side.sentences)
            for edge in ("starts", "ends")
        )
        rows["score"], rows["rival"] = scores, best[1 - k][1][partners] * has_link
        rows["mass"] = np.bincount(linked[k], links[:, 2], len(rows))
        rows["match"] = _best_links(side, matched[k], matched[1 - k], matches[:, 2])[1]
        rows["side"], rows["kind"], rows["is_copied"] = (
            k,
            _for_words(side, _KINDS.__getitem__),
            _is_copied(side, other),
        )
        rows["familiarity"] = _for_words(side, familiarity(matcher.lexicon, side.sentences[0].lang))
        content = np.flatnonzero(side.where(attrgetter("is_content")))
        rows["break_before"][content] = _breaks(side, content, rows["start"])
        data, edges = rows[content].tobytes(), content.searchsorted(side.bounds) * WORD.itemsize
        words.append([data[start:end] for start, end in pairwise(edges.tolist())])
    for pair, source, target, (start, end) in zip(pairs, *words, pairwise(bounds.tolist()), strict=True):
        yield PairEvidence(source + target, negations_of(pair, matches[start:end], matcher))


def _for_words(side: SentenceBatch, function: Callable[[Word], float]) -> np.ndarray:
    return np.array(list(map(function, side.types)))[side.numbers]


def _in_batch(batch: PairBatch, cells: np.ndarray, bounds: np.ndarray) -> list[np.ndarray]:
    """Return the source words and the target words of the pairs' cells, counted through the batch."""
    owners = owners_of(bounds)
    return [side.bounds[owners] + cells[:, k].astype(np.int64) for k, side in enumerate(batch.sides)]


def _best_links(
    side: SentenceBatch, words: np.ndarray, others: np.ndarray, scores: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return for each word the other end of its first best link, or -1, and that link's score."""
    order = np.lexsort((-scores, words))
    best = order[(np.diff(words[order], prepend=-1) > 0) & (scores[order] > 0)]
    partners, highest = np.full(len(side.numbers), -1), np.zeros(len(side.numbers))
    partners[words[best]], highest[words[best]] = others[best], scores[best]
    return partners, highest


def _is_copied(side: SentenceBatch, other: SentenceBatch) -> np.ndarray:
    """Tell for each word whether the other side of its pair has it too, in any letter case."""
    numbers: dict[str, int] = {}
    own, theirs = (
        batch.owners << 32
        | _for_words(batch, lambda word: numbers.setdefault(word.text.lower(), len(numbers)))
        for batch in (side, other)
    )
    theirs.sort()
    return theirs[theirs.searchsorted(own).clip(max=len(theirs) - 1)] == own


def _breaks(side: SentenceBatch, content: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Return what parts each of the `content` words from the one before it."""
    clauses = np.cumsum(side.where(lambda word: not word.is_content and word.key in _CLAUSE_MARKS))[content]
    # A text's start counts as the end of a sentence.
    ends = [
        k << 32 | end
        for k, sentence in enumerate(side.sentences)
        for end in (0, *[match.start() + 1 for match in _SENTENCE_BREAK.finditer(sentence.text)])
    ]
    sentences = np.searchsorted(ends, side.owners[content] << 32 | starts[content], "right")
    is_new = [np.diff(numbers, prepend=0) > 0 for numbers in (sentences, clauses)]
    return np.select(is_new, [SENTENCE_BREAK, CLAUSE_BREAK], NO_BREAK)


def _kind_of(word: Word) -> int:
    return WORD_KINDS.index("light" if is_light(word) else word.pos if word.pos in WORD_KINDS else "other")


_KINDS = Memo(_kind_of)
_KEYS: Memo[Word, int] = Memo(lambda word: hash_string(word.key) >> 33 or 1)
