"""About how long the products of `mine_corpus` take, for its first estimate."""

from collections.abc import Collection

from . import sections
from .products import ALIGNMENTS, DOUBTFUL, FINDINGS, GLOSSARY, PATTERNS, PIPELINE, SYNONYMS

# One core's seconds for a million characters of both sides, measured on Kyoto pairs.
_RELINKING, _TRANSLATOR = 4.0, 3.5
_SECONDS = {ALIGNMENTS: 1.0, DOUBTFUL: 1.0, GLOSSARY: 8.5, FINDINGS: 15.5, SYNONYMS: 6.0, PATTERNS: 4.0}


def seconds_beyond_aligning(products: Collection[str], pairs: int, characters: int) -> float:
    """Return one core's time for some products, once the corpus is aligned."""
    rates = {name: _SECONDS.get(name, 0) for name in products}
    if PATTERNS in rates:
        rates[PATTERNS] += _TRANSLATOR * (PIPELINE in products)
        rates[PATTERNS] /= sections.excess(pairs, characters, sections.TRANSLATOR_PAIRS)
    if SYNONYMS in rates:
        rates[SYNONYMS] /= sections.excess(pairs, characters, sections.SYNONYM_PAIRS)
    return (sum(rates.values()) + _RELINKING * (FINDINGS in rates or DOUBTFUL in rates)) * characters / 1e6
