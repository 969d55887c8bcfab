"""Which candidates are terms, and in what order: the field's own words before everyday ones."""

import re
from collections import Counter
from collections.abc import Sequence
from math import log2, log10

from ..concordance import Column, Concordance, Span
from ..concordance.index import String
from ..lang.terms import ADJECTIVE_POS, TERM, VERB_POS
from .candidates import Candidate
from .records import Rendering

LEAST_CONFIDENCE = 0.5
_HOST_WORTH = 0.5
"""A compound that holds a term counts as this much of a free occurrence."""
_POS_WORTH = {VERB_POS: 0.6, ADJECTIVE_POS: 0.5}
_UNTRANSLATED_WORTH = 0.3
_ODD_WORTH = 0.4
"""For what looks like a file's name or code, and for what is translated by a phrase."""
_CODE = re.compile(r"[^\w'・]|_")
_NO_LETTERS = re.compile(r"[\W_]")
_SMALLEST_CORPUS = 20_000
"""In words. In a smaller corpus every word would seem far commoner than it is in everyday text."""


def ranked(
    corpus: Concordance, found: Sequence[Candidate], renderings: Sequence[list[Rendering]]
) -> list[int]:
    """The numbers of the candidates that are terms, the best first."""
    counts = {candidate.string: len(candidate.term.pairs) for candidate in found}
    kept = [
        k
        for k, (candidate, translations) in enumerate(zip(found, renderings, strict=True))
        if translations
        and translations[0].confidence >= LEAST_CONFIDENCE
        and (not candidate.parts or _is_unit(corpus, candidate, translations[0], counts))
    ]
    absorbed: Counter[String] = Counter()
    for k in kept:
        absorbed.update(dict.fromkeys(found[k].parts, found[k].free))
    scores = {}
    for k in kept:
        free = max(0, found[k].free - absorbed[found[k].string])
        if free or found[k].hosts > 1:
            scores[k] = _termhood(corpus, found[k], renderings[k][0], free)
    return sorted((k for k in scores if scores[k] > 0), key=lambda k: -scores[k])


def _is_unit(corpus: Concordance, candidate: Candidate, best: Rendering, counts: dict[String, int]) -> bool:
    """Whether loosely joined words keep each other's company, or are one compound in translation."""
    use, span = best.uses[0]
    own, other = corpus.source.roles[slice(*use)], corpus.target.roles[slice(*span)]
    rarest = min(counts.get(part, 1) for part in candidate.parts)
    if candidate.free >= 3 and 2 * candidate.free > rarest:
        return True
    return bool(TERM.fullmatch(other)) and (
        "o" not in own or set(other) <= set("P-") or 2 * candidate.free > rarest > 1
    )


def _termhood(corpus: Concordance, candidate: Candidate, best: Rendering, free: int) -> float:
    use, span = best.uses[0]
    source, target = corpus.source.spelling(use), corpus.target.spelling(span)
    if _is_symbol(source) or _is_symbol(target):
        return 0.0
    count = len(candidate.term.pairs)
    sides = _keyness(corpus.source, use, count), _keyness(corpus.target, span, count * best.share)
    known = [keyness for keyness in sides if keyness is not None]
    # With no list of everyday words, the words of very many pairs are taken for them.
    keyness = sum(known) / len(known) if known else log10(1 + len(corpus) / count)
    worth = _POS_WORTH.get(candidate.term.pos, 1.0)
    if _NO_LETTERS.sub("", source) == _NO_LETTERS.sub("", target):
        worth *= _UNTRANSLATED_WORTH
    if _CODE.search(source) or "f" in corpus.target.roles[slice(*span)]:
        worth *= _ODD_WORTH
    weight = free + _HOST_WORTH * candidate.hosts
    standing = (weight / max(weight, count)) ** 0.3
    return log2(1 + weight) * max(keyness, 0.05) * standing * worth * best.confidence**2


def _is_symbol(text: str) -> bool:
    """A number, a lone letter, an option or an address."""
    is_letter = len(text) == 1 and text < "\u3400"
    return is_letter or not any(map(str.isalpha, text)) or not text[0].isalnum() or "://" in text


def _keyness(column: Column, span: Span, count: float) -> float | None:
    """log10 of how much commoner some words are here than in everyday text."""
    zipf = column.profile.terminology.zipf(column.forms_at(span))
    return (
        None if zipf is None else log10(count * 1e9 / max(len(column.ids), _SMALLEST_CORPUS)) - max(zipf, 2.5)
    )
