"""The order of a glossary's rows: sure terms before doubtful ones, the field's own before everyday ones."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, permutations
from math import log2, log10
from typing import NamedTuple

from spacy_bitext.concordance import Column, Concordance, Span
from spacy_bitext.lang.terms import Form
from spacy_bitext.structures.sentence import ADJECTIVE_POS, VERB_POS

from .concepts import grouped, plain
from .termhood import MIN_CORPUS_WORDS, MIN_ZIPF, Translated
from .terms import NAME_KIND, Term

MIN_CONFIDENCE = 0.5
MIN_WORTH, MIN_WORTH_IF_RARE, MAX_RARE_FREQUENCY = 0.5, 0.7, 2
"""The least product of confidence and termhood that is listed by default. A rare term is of less use to a
translator, and so has to be surer. Set by reading the rows of the benchmarks' three memories."""

# All set by hand. In a tiny corpus counts say little, and its few rows are soon read.
_TINY_CORPUS, _MIN_WORTH_IF_TINY = 200, 0.1
_NESTED_WEIGHT = 0.5  # A compound that holds a term counts as this much of a free occurrence.
_MAX_PART_SURPLUS, _MIN_PART_LEAD = 1.2, 0.045
_WORTH_POWER, _MIN_KEYNESS, _MAX_NAME_ZIPF = 6, 0.05, 3.3
_KEYS_OR_NUMBER = re.compile(r"\w\+\w|[a-z] ?\d{3}$")
_ODD_CHARACTER = re.compile(r"[^\w'’./&+#・=＝-]|_|//|[=＝-]$|^[a-z]\.[a-z]\.?$")


Words = tuple[str, ...]  # The keys of some words in a row, which are the same in any corpus.


class CorpusSize(NamedTuple):
    """The number of pairs, and that of the words on each side."""

    pairs: int
    words: tuple[int, int]

    @classmethod
    def of(cls, corpus: Concordance) -> "CorpusSize":
        return cls(len(corpus), (len(corpus.source.ids), len(corpus.target.ids)))


class Scored(NamedTuple):
    """A candidate's row, with what ranks it. It refers to no place in the corpus.

    Attributes:
        words: The term.
        targets: The ways in which its best translation is split into words.
        parts, compounds, marked: As in its `Candidate`.
        free: How often it stands outside longer compounds.
        zipfs: How common the term and the translation are in everyday text, where that is known.
    """

    row: Term
    words: Words
    targets: tuple[Words, ...]
    parts: tuple[Words, ...]
    free: int
    compounds: int
    marked: int
    zipfs: tuple[float | None, ...]


def scored_row(corpus: Concordance, item: Translated, row: Term) -> Scored:
    """Return the row of a translated candidate with what ranks it."""
    candidate, best, source, target = item.candidate, item.renderings[0], corpus.source, corpus.target
    firsts = (source, best.sources[0]), (target, best.targets[0])
    return Scored(
        row,
        source.keys.names_of(candidate.ngram),
        tuple(map(target.keys.names_of, dict.fromkeys(target.keys.ngram(*span) for span in best.targets))),
        tuple(map(source.keys.names_of, candidate.parts)),
        len(candidate.free_starts),
        candidate.compounds,
        candidate.marked,
        tuple(column.profile.terminology.zipf(column.forms_at(span)) for column, span in firsts),
    )


def is_worth_reading(pairs: int, confidence: float, termhood: float, frequency: int) -> bool:
    """Tell whether a row with these figures comes before the default cut-off, in so many pairs."""
    least = MIN_WORTH if frequency > MAX_RARE_FREQUENCY else MIN_WORTH_IF_RARE
    return round(confidence, 2) * round(termhood, 2) >= (
        least if pairs > _TINY_CORPUS else _MIN_WORTH_IF_TINY
    )


def is_words(corpus: Concordance, item: Translated) -> bool:
    """Tell whether a candidate and its translation are both words, and not codes."""
    source, target, best = corpus.source, corpus.target, item.renderings[0]
    text, translation = source.spelling(best.sources[0]), target.spelling(best.targets[0])
    if _is_symbol(text) or _is_symbol(translation) or _ODD_CHARACTER.search(text):
        return False
    if source.count_literal(best.sources[0]):  # A product's name is copied. An identifier may not be.
        return all(form.key in translation for form in _literals(source, best.sources[0]))
    return not all(map(target.count_literal, best.targets))


def is_merely_copied(corpus: Concordance, item: Translated, row: Term) -> bool:
    """Tell whether a row is copied and yet no name: a keyword, a fragment or an untranslated label."""
    if row.kind != NAME_KIND:
        return plain(row.source) == plain(row.target)
    is_free = item.candidate.free_starts or item.candidate.marked
    if not is_free or row.pos in (VERB_POS, ADJECTIVE_POS) or _KEYS_OR_NUMBER.search(row.source):
        return True
    forms, terminology = corpus.source.forms_at(item.term.occurrences[0]), corpus.source.profile.terminology
    is_everyday = all((terminology.zipf([form]) or 0) > _MAX_NAME_ZIPF for form in forms)
    return is_everyday and item.candidate.marked >= row.frequency and row.source[1:] == row.source[1:].lower()


def glossary_rows(lang: str, size: CorpusSize, terms: Sequence[Scored], all_rows: bool = False) -> list[Term]:
    """Return a row for each concept, the best first and untranslated names last. `lang` is the source's."""
    return sorted(grouped(_ranked(size, terms, all_rows), lang), key=lambda row: row.kind == NAME_KIND)


def _ranked(size: CorpusSize, terms: Sequence[Scored], all_rows: bool) -> list[Term]:
    """Return the rows in order, without mere fragments of other rows. Those worth reading come first."""
    absorbed: Counter[Words] = Counter()
    for term in terms:
        for part in term.parts if term.row.confidence * term.row.termhood >= MIN_WORTH else ():
            absorbed[part] += term.free
    scores, misfits = [], _misfits(size, terms)
    for term in terms:
        row, free = term.row, max(term.marked, term.free - absorbed[term.words])
        if free or term.compounds > 1 or not term.free:
            weight, worth = log2(1 + free + _NESTED_WEIGHT * term.compounds), row.confidence * row.termhood
            is_listed = is_worth_reading(size.pairs, row.confidence, row.termhood, row.frequency)
            is_listed &= term.words not in misfits
            scores.append(((is_listed, weight * _keyness(size, term) * worth**_WORTH_POWER), row))
    scores.sort(key=lambda item: item[0], reverse=True)
    return [row for (is_listed, _), row in scores if is_listed or all_rows]


def _misfits(size: CorpusSize, terms: Sequence[Scored]) -> set[Words]:
    """Find the rows that have the very translation of a longer or shorter row, and so the wrong edges.

    "pair" is キーペア only inside "key pair". "PDF file falls" is rare, and its last word is not translated.
    """
    by_target: defaultdict[str, list[Scored]] = defaultdict(list)
    for term in terms:
        if is_worth_reading(size.pairs, term.row.confidence, term.row.termhood, term.row.frequency):
            by_target[term.row.target].append(term)
    misfits = set()
    for short, long in chain.from_iterable(permutations(group, 2) for group in by_target.values()):
        part, whole = short.words, long.words
        if len(part) < len(whole) and part in (whole[: len(part)], whole[-len(part) :]):
            lead = long.row.confidence - short.row.confidence
            if lead >= 0 and short.row.together <= _MAX_PART_SURPLUS * long.row.together:
                misfits.add(part)
            elif (
                lead < -_MIN_PART_LEAD and long.row.frequency <= MAX_RARE_FREQUENCY and not long.row.variants
            ):
                misfits.add(whole)
    return misfits


def _literals(column: Column, span: Span) -> list[Form]:
    return [form for i, form in enumerate(column.forms_at(span), span[0]) if column.count_literal((i, i + 1))]


def _is_symbol(text: str) -> bool:
    """Tell whether a text is a number, a lone letter or an option."""
    is_letter = len(text) == 1 and text < "\u3400"
    return is_letter or not any(map(str.isalpha, text)) or not (text[0].isalnum() or text[0] == ".")


def _keyness(size: CorpusSize, term: Scored) -> float:
    """Return log10 of how much commoner a term is here than in everyday text, as a mean of both sides."""
    count = term.row.frequency
    known = [
        log10(count * 1e9 / max(words, MIN_CORPUS_WORDS)) - max(zipf, MIN_ZIPF)
        for words, zipf in zip(size.words, term.zipfs, strict=True)
        if zipf is not None
    ]
    # With no list of everyday words, the words of very many pairs are taken for them.
    return max(sum(known) / len(known) if known else log10(1 + size.pairs / count), _MIN_KEYNESS)
