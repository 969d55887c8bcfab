"""The strings of the source side that could be terms, and how often each stands by itself."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_bitext.concordance import Column, Span
from spacy_bitext.concordance.index import Ngram
from spacy_bitext.lang.terms import MARKS, NOUN, TERM, part_of_speech
from spacy_bitext.structures.sentence import VERB_POS

from .evidence import Evidence
from .marks import tag_edges
from .terms import MAX_TERM_WORDS, SourceTerm, sample_of
from .words import inner_places

# Words that are one term only if the corpus or the translation says so: "fuzzy match", 応仁の乱.
_LOOSE = re.compile(f"(?<![NPxs-])(?=(A{{1,2}}{NOUN}|{NOUN}o{NOUN}|{NOUN}A(?![NPA])))|(?=(WW))")
# These are one term if the translation is one compound: "point of sale", "drag and drop", "read/write lock".
_PHRASE = re.compile(f"(?<![NPxs-])(?=((?:{NOUN}|V)[oCf,](?:{NOUN}|V)))")
_INNER = re.compile("[NPx][NPxs-]*[NPs]")
_MARKED = re.compile('[^(),"un]+')
_FULL_STOPS = frozenset(".。")
_COMPOUND = re.compile(NOUN)
_MIN_COMMON_USES, _MIN_LINK = 10, 0.3  # Set by hand.
_MAX_MARKED_WORDS = 6  # Set by hand. A longer label is a message.
# These look like identifiers, and are names all the same: GitHub, PostgreSQL, iPhone, Node.js.
_PRODUCT_NAME = re.compile(
    r"(?:[A-Z][a-z]+|[ie]|mac)[A-Z][A-Za-z]*\d*(?<!Error)(?<!Exception)|[A-Z][A-Za-z]+\.js|[A-Z]*\.NET|[A-Z]{2}[a-z]{3,}"
)


class Candidate(NamedTuple):
    """An n-gram of the source side that has the shape of a term."""

    ngram: Ngram
    free_starts: list[int]  # Where it begins when it is not inside a longer compound.
    compounds: int  # How many different compounds hold it.
    parts: tuple[Ngram, ...]  # For a candidate that is no plain compound, the candidates inside it.
    marked: int  # How often it is a label, fills a pair of tags, or is abbreviated.


class CandidateFinder:
    """Finds the candidates of a column, and their occurrences outside codes."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._column = evidence, (column := evidence.corpus.source)
        self._code_counts = np.concatenate([[0], np.cumsum(_is_code(column))])
        self._ids = array("i", column.keys.ids.tobytes())
        self._is_inner = inner_places(column)

    def __call__(self, marked: Iterable[Span]) -> list[Candidate]:
        """Return the candidates in the order of their first occurrence, but loose and nested ones last."""
        column = self._column
        tight, loose = self._grouped(self._matches(TERM)), self._grouped(self._matches(_LOOSE))
        labels = self._grouped(filter(self._could_be_term, marked))
        phrases = () if column.profile.is_head_final else self._matches(_PHRASE)
        fused = self._grouped(filter(None, map(self._fused, phrases)))
        nested = Counter(
            inner for ngram, starts in tight.items() for inner, _ in self._cuts(ngram, starts[0])
        )
        result = {
            ngram: Candidate(ngram, starts, nested[ngram], (), len(labels.get(ngram, ())))
            for ngram, starts in tight.items()
        }
        for ngram, starts in (labels | fused | loose).items():
            shape = column.roles_at((starts[0], starts[0] + len(ngram)))
            is_attested = len(starts) > 1 or ngram in labels or ngram in fused
            if ngram not in result and (is_attested or "P" in shape or "A" in shape):
                parts = tuple(ngram[slice(*match.span())] for match in TERM.finditer(shape))
                result[ngram] = Candidate(ngram, starts, nested[ngram], parts, len(labels.get(ngram, ())))
        # What is left of a compound beside a common term is likely one too: "object storage" with "service".
        remainders = {
            inner
            for ngram, starts in tight.items()
            for inner, rest in self._cuts(ngram, starts[0])
            if len(tight.get(rest, ())) >= _MIN_COMMON_USES
        }
        for ngram, count in nested.items():
            if (count > 1 or ngram in remainders) and ngram not in result:
                result[ngram] = Candidate(ngram, [], count, (), 0)
        return list(result.values())

    def term_of(self, candidate: Candidate) -> SourceTerm:
        """Find a candidate's occurrences. A word that is both noun and verb is taken in its commoner use."""
        column, size, roles = self._column, len(candidate.ngram), self._column.roles
        starts = column.keys.positions(candidate.ngram)
        if len(starts) == 1:
            span = starts.item(), starts.item() + size
            return SourceTerm(
                [span], column.keys.pairs_at(starts), part_of_speech(column.roles_at(span)), [1.0]
            )
        starts = starts[self._is_whole(starts, starts + size)]
        shapes = Counter([roles[start : start + size] for start in candidate.free_starts or starts.tolist()])
        [(shape, _)] = shapes.most_common(1)
        pos, sample = part_of_speech(shape), list(zip(*sample_of(column, starts, starts + size), strict=True))
        sample = [item for item in sample if _has_pos(roles, *item[0], pos)] or sample
        if pos == VERB_POS:  # A label such as "Deleting" is translated as a state, and not as the verb.
            sample = [item for item in sample if not self._is_participle_alone(item[0])] or sample
        spans, weights = zip(*sample, strict=True)
        return SourceTerm(list(spans), column.keys.pairs_at(starts), pos, list(weights))

    def _could_be_term(self, label: Span) -> bool:
        """Tell a label from a message, which is longer, or has an auxiliary or a full stop."""
        column, (start, end) = self._column, label
        is_sentence = end - start > 2 and column.forms[column.ids.item(end)].text in _FULL_STOPS
        return (
            end - start <= _MAX_MARKED_WORDS
            and not is_sentence
            and bool(_MARKED.fullmatch(column.roles, *label))
        )

    def _fused(self, span: Span) -> Span | None:
        """Return a span if its links all go to one compound, with a next modifier that goes there too."""
        source, (start, end) = self._evidence.source, span
        places = source.partners[start:end][source.linked[start:end] > _MIN_LINK].tolist()
        roles = self._evidence.corpus.target.roles
        if len(places) < 2 or not _COMPOUND.fullmatch(roles, min(places), max(places) + 1):
            return None
        return start, end + (self._column.roles[end] in "VA" and source.partners.item(end) in places)

    def _is_participle_alone(self, span: Span) -> bool:
        column, (start, end) = self._column, span
        form = column.forms[column.ids[start]]
        return form.text != form.lemma and column.roles[start - 1] in MARKS and column.roles[end] in MARKS

    def _is_whole(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Tell which spans hold no code and cut no word."""
        return (
            (self._code_counts[starts] == self._code_counts[ends])
            & ~self._is_inner[starts]
            & ~self._is_inner[ends]
        )

    def _matches(self, pattern: re.Pattern[str]) -> Iterator[Span]:
        """Yield a pattern's matches. None runs across a placeholder or a tag."""
        column = self._column
        breaks = np.flatnonzero(column.follows_placeholder | tag_edges(column)).tolist()
        for start, end in pairwise([0, *breaks, len(column.roles)]):
            yield from (m.span(m.lastindex or 0) for m in pattern.finditer(column.roles, start, end))

    def _grouped(self, spans: Iterable[Span]) -> dict[Ngram, list[int]]:
        starts, ends = np.fromiter(spans, np.dtype((np.int32, 2))).T
        is_kept = (ends - starts <= MAX_TERM_WORDS) & self._is_whole(starts, ends)
        ids, groups = self._ids, defaultdict(list)
        for start, end in zip(starts[is_kept].tolist(), ends[is_kept].tolist(), strict=True):
            groups[tuple(ids[start:end])].append(start)
        return dict(groups)

    def _cuts(self, ngram: Ngram, start: int) -> Iterator[tuple[Ngram, Ngram]]:
        """Yield the shorter compounds and the words that begin or end a compound, each with the rest."""
        roles = self._column.roles[start : start + len(ngram)]
        for cut in range(1, len(ngram)) if _INNER.fullmatch(roles) else ():
            if roles[cut - 1] in "NPs" and roles[cut] in "NPx" and not self._is_inner[start + cut]:
                yield ngram[:cut], ngram[cut:]
                # Compounds branch to the left, so "Pack Type" is no part of "Work Pack Type".
                if len(ngram) - cut == 1 or roles[cut - 1 : cut + 1] != "PP":
                    yield ngram[cut:], ngram[:cut]


def _is_code(column: Column) -> np.ndarray:
    """Tell for each word whether it is part of a literal that is no product's name."""
    is_code = np.diff(column.literal_counts) > 0
    for start, end in np.flatnonzero(np.diff(is_code, prepend=False)).reshape(-1, 2).tolist():
        if _PRODUCT_NAME.fullmatch(column.texts[column.pair_of((start, end))], *column.offsets((start, end))):
            is_code[start:end] = False
    return is_code


def _has_pos(roles: str, start: int, end: int, pos: str) -> bool:
    actual = part_of_speech(roles[start:end])
    return actual.endswith("noun") and roles[end] != "L" if pos.endswith("noun") else actual == pos
