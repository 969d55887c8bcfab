"""How common a word is in everyday text, by the `wordfreq` package."""

from functools import cache

from .spelling import fold

RAREST = 1.0
"""The lists end here, so a word that is in none is taken to be this rare."""


@cache
def zipf_table(lang: str) -> dict[str, float]:
    """For each folded word, log10 of its uses in a billion words. Empty for a language with no list."""
    import wordfreq

    if lang not in wordfreq.available_languages():
        return {}
    bands = list(enumerate(wordfreq.get_frequency_list(lang)))
    # Rare words go in first, so that of two which fold alike the commoner counts.
    return {fold(word): 9 - centibels / 100 for centibels, words in reversed(bands) for word in words}
