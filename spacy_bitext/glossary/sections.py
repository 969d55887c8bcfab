"""One glossary from those of the sections of a corpus that is too large to search as a whole."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from spacy_bitext.concordance import Column, Concordance, InvertedIndex
from spacy_bitext.concordance.index import shared_count

from .concepts import plain, with_variants
from .ranking import CorpusSize, Scored, Words, glossary_rows
from .terms import MAX_TRANSLATIONS, Term

_MIN_LISTED_SHARE = 0.5
"""A term is kept if the sections that list it have this share of its pairs. Set by hand."""
_MIN_SHARE = 0.05  # Of another translation that is shown. Set by hand.
_NO_PAIRS = np.zeros(0, np.int32)


class KeyText(NamedTuple):
    """One side of a section as the keys of its words, which is all that it takes to count a term."""

    names: list[str]
    ids: np.ndarray

    @classmethod
    def of(cls, column: Column) -> "KeyText":
        return cls(column.keys.names, column.keys.ids)

    def indexed(self) -> InvertedIndex:
        return InvertedIndex(self.names, self.ids, np.cumsum(self.ids == 0, dtype=np.int32) - 1)


class SectionGlossary(NamedTuple):
    """The rows that a section gives by itself, and its two sides."""

    rows: list[Scored]
    size: CorpusSize
    sides: tuple[KeyText, KeyText]

    @classmethod
    def of(cls, corpus: Concordance, rows: list[Scored]) -> "SectionGlossary":
        return cls(rows, CorpusSize.of(corpus), (KeyText.of(corpus.source), KeyText.of(corpus.target)))


def merged_glossary(lang: str, sections: Sequence[SectionGlossary]) -> list[Term]:
    """Return the rows of the whole corpus, in order. The sections are read one at a time, and twice.

    They vote on each term's translation. The term and that translation are then counted in all of them.
    """
    listings: defaultdict[Words, dict[int, Scored]] = defaultdict(dict)
    sizes = []
    for number, section in enumerate(sections):
        sizes.append(section.size)
        for term in section.rows:
            listings[term.words][number] = term
    pairs, words = zip(*sizes, strict=True)
    size = CorpusSize(sum(pairs), (sum(count for count, _ in words), sum(count for _, count in words)))
    if len(sections) == 1:
        return glossary_rows(lang, size, [listed[0] for listed in listings.values()])
    terms = [_elected(list(listed.values())) for listed in listings.values()]
    counts = sum(_counts(number, section, terms, listings) for number, section in enumerate(sections))
    recounted = [
        term._replace(row=term.row._replace(frequency=frequency, together=together))
        for term, (frequency, together) in zip(terms, np.reshape(counts, (-1, 2)).tolist(), strict=True)
        if term.row.frequency >= _MIN_LISTED_SHARE * frequency
    ]
    return glossary_rows(lang, size, recounted)


def _elected(listed: list[Scored]) -> Scored:
    """Return the row with the translation that most occurrences have, and the figures of all the rows."""
    if len(listed) == 1:
        return listed[0]
    rows = [term.row for term in listed]
    total = sum(row.frequency for row in rows)
    shares: defaultdict[str, float] = defaultdict(float)
    spellings: dict[str, str] = {}
    for row in rows:
        for text, share in ((row.target, row.share), *row.others):
            shares[plain(text)] += share * row.frequency / total
            spellings.setdefault(plain(text), text)
    best = max(listed, key=lambda term: shares[plain(term.row.target)])
    agreeing = [term for term in listed if plain(term.row.target) == plain(best.row.target)]
    # A plain term also turns up with capitals, in a section that has it only in headings.
    counts: Counter[str] = Counter()
    for term in agreeing:
        counts[term.row.target] += term.row.together * (1 + 2 * term.row.target.islower())
    best = max(agreeing, key=lambda term: (counts[term.row.target], term.row.together))
    share = shares.pop(plain(best.row.target))
    others = sorted((key for key in shares if shares[key] >= _MIN_SHARE), key=lambda key: -shares[key])
    agreement = sum(term.row.frequency for term in agreeing) / total
    row = best.row._replace(
        # The sections that prefer another translation lower the confidence, at most by half.
        confidence=round(max(term.row.confidence for term in agreeing) * (1 + agreement) / 2, 2),
        termhood=round(sum(row.termhood * row.frequency for row in rows) / total, 2),
        frequency=total,
        share=round(min(share, 1), 2),
        others=[(spellings[key], round(shares[key], 2)) for key in others[: MAX_TRANSLATIONS - 1]],
    )
    return best._replace(
        row=with_variants(row, [variant for term in agreeing for variant in term.row.variants]),
        targets=tuple(dict.fromkeys(words for term in agreeing for words in term.targets)),
        free=sum(term.free for term in listed),
        compounds=max(term.compounds for term in listed),
        marked=sum(term.marked for term in listed),
    )


def _counts(
    number: int, section: SectionGlossary, terms: Iterable[Scored], listings: dict[Words, dict[int, Scored]]
) -> np.ndarray:
    """Return for each term the pairs of a section that hold it, and those with its translation too."""
    source, target = (side.indexed() for side in section.sides)
    counts = []
    for term in terms:
        own = listings[term.words].get(number)
        if own and own.row.target == term.row.target:
            counts.append((own.row.frequency, own.row.together))
        elif len(pairs := _pairs_with(source, term.words)):
            counts.append(
                (len(pairs), max(shared_count(pairs, _pairs_with(target, w)) for w in term.targets))
            )
        else:
            counts.append((0, 0))
    return np.array(counts, np.int64)


def _pairs_with(index: InvertedIndex, words: Words) -> np.ndarray:
    ngram = tuple([index.numbers.get(word, -1) for word in words])
    return _NO_PAIRS if -1 in ngram else index.pairs[ngram]
