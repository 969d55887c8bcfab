"""A Japanese-English dictionary turned round."""

from collections import defaultdict
from collections.abc import Iterable

from spacy_bitext.lang.frequency import LOWEST_ZIPF, zipf_table

from .entries import Sense, bare_gloss

_MAX_TRANSLATIONS = 8
_MAX_GLOSS_WORDS = 3
_MAX_ZIPF = 5
"""Words that are commoner still weigh no more. All three limits were set by hand."""


def reversed_entries(senses: Iterable[Sense]) -> dict[str, bytes]:
    """Return, under each gloss, its Japanese words and their shares, parted by spaces.

    A word weighs more the commoner it is, and the earlier the gloss stands among its glosses.
    """
    frequencies = zipf_table("ja")
    weights: defaultdict[str, dict[str, float]] = defaultdict(dict)
    earlier: dict[tuple[str, str], int] = {}
    for sense in senses:
        word = sense.word
        entry, commonness = (
            (word, sense.readings[0]),
            10 ** (min(frequencies.get(word, LOWEST_ZIPF), _MAX_ZIPF) / 2),
        )
        for place, gloss in enumerate(sense.glosses, earlier.get(entry, 0) + 1):
            if 0 < len(words := bare_gloss(gloss).lower().split()) <= _MAX_GLOSS_WORDS:
                weights[" ".join(words)].setdefault(word.replace(" ", ""), commonness / place)
        earlier[entry] = earlier.get(entry, 0) + len(sense.glosses)
    return {gloss: _entry(words) for gloss, words in weights.items()}


def _entry(weights: dict[str, float]) -> bytes:
    if len(weights) == 1:
        return f"{next(iter(weights))} 1.000".encode()
    kept = sorted(weights, key=lambda word: -weights[word])[:_MAX_TRANSLATIONS]
    total = sum(weights[word] for word in kept)
    return " ".join(f"{word} {weights[word] / total:.3f}" for word in kept).encode()
