"""Matching katakana with the foreign words they borrow: ネクサス with "nexus".

Both are reduced to the consonants that Japanese tells apart, since katakana adds vowels freely and
English spelling says little about its own. The full spellings then settle close calls.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from rapidfuzz.distance import Indel
from rapidfuzz.process import extract

from spacy_bitext.lang.kana import is_katakana, romanize
from spacy_bitext.lang.sounds import PairMatch
from spacy_bitext.lang.spelling import latin
from spacy_bitext.structures.batch import PairBatch
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

# All of these were set by hand.
_MIN_SIMILARITY, _MIN_COMPOUND_SIMILARITY, _MIN_CONSONANT_SIMILARITY = 0.72, 0.85, 0.66
_CONSONANT_WEIGHT, _FEW_CONSONANTS_WEIGHT = 0.65, 0.4

_SPELLING_RULES = [
    (re.compile(pattern), sound)
    for pattern, sound in [
        (r"[^a-z]", ""),
        (r"[ts]?[stc]i(?=on|a)", "s"),
        (r"ph|f", "h"),
        (r"(?<=[aiueo])gh|^k(?=n)|^w(?=r)|^p(?=s)", ""),
        (r"th|sh|c(?=[eiy])", "s"),
        (r"ch(?=[rlno])", "k"),
        (r"t?ch", "t"),
        (r"ck|c|q", "k"),
        (r"x", "ks"),
        (r"d?g(?=[eiy])|j", "z"),
        (r"(?<=[aiueo])r+(?![aiueoyr])|(?<=[aiueo])r(?=e$)", ""),
        (r"l", "r"),
        (r"v", "b"),
        (r"m(?=[bp])", "n"),
        (r"(.)\1", r"\1"),
    ]
]
_KATAKANA = re.compile("[ァ-ヿｦ-ﾟ㋐-㍗]")  # What may begin a word in katakana, in any width.
_TO_CONSONANTS = str.maketrans("zg", "sk", "aiueoyw")


_Sound = tuple[str, str]
"""A reduced spelling, and its consonants."""
_Run = tuple[int, int, str, str]
"""The start and end of some words, and their sound."""


class LoanwordMatcher:
    """A matcher of one or two katakana words with the foreign words that sound most like them."""

    def __init__(self) -> None:
        self._katakana = Memo(_katakana_sounds)
        self._foreign = Memo(_foreign_sounds)

    def __call__(self, pairs: PairBatch) -> Iterator[PairMatch]:
        for k in pairs.source.holders(
            pairs.source.where(lambda word: _KATAKANA.match(word.text) and self._katakana[word])
        ):
            source, target = pairs[k]
            foreign = _runs(self._foreign, target.words)
            choices = [consonants for _, _, _, consonants in foreign]
            for start, end, spelling, consonants in _runs(self._katakana, source.words):
                # One or two consonants agree by chance too often to count for much.
                weight = _FEW_CONSONANTS_WEIGHT if len(consonants) < 3 else _CONSONANT_WEIGHT
                scores = []
                for _, alike, place in _most_alike(consonants, choices):
                    a, b, other, _ = foreign[place]
                    if end - start + b - a < 4:
                        score = weight * alike + (1 - weight) * Indel.normalized_similarity(spelling, other)
                        scores.append((score, a, b))
                best = max(scores)[0] if scores else 0.0
                if best >= (_MIN_SIMILARITY if end - start == 1 else _MIN_COMPOUND_SIMILARITY):
                    for a, b in dict.fromkeys((a, b) for score, a, b in scores if score == best):
                        yield k, start, end, a, b, "loanword", round(best**2, 3)


_most_alike = partial(
    extract, scorer=Indel.normalized_similarity, score_cutoff=_MIN_CONSONANT_SIMILARITY, limit=None
)


def _runs(sounds: Memo[Word, tuple[_Sound, ...]], words: list[Word]) -> list[_Run]:
    """Return the sounds of each word and of each two: one side often writes as one what the other parts."""
    runs = [(i, i + 1, a, b) for i, own in enumerate(map(sounds.__getitem__, words)) for a, b in own]
    return runs + [(x[0], y[1], x[2] + y[2], x[3] + y[3]) for x, y in pairwise(runs) if x[1] == y[0]]


def _sound(spelling: str) -> _Sound:
    return spelling, spelling.translate(_TO_CONSONANTS)


def _katakana_sounds(word: Word) -> tuple[_Sound, ...]:
    text = unicodedata.normalize("NFKC", word.text).replace("・", "")
    if len(text) < 2 or not is_katakana(text):
        return ()
    # Most u, and the o of ト and ド, are there only to carry a consonant.
    return (_sound(re.sub(r"(?<=[kgszhbpmr])u|(?<=[td])o(?![aiueo])|(?<=[stz])y", "", romanize(text))),)


def _foreign_sounds(word: Word) -> tuple[_Sound, ...]:
    """Return the sound of a word, and of its singular, which is the form that Japanese borrows."""
    if not word.is_content or word.pos == "NUM" or len(word.text) < 3:
        return ()
    spelling = latin(word.text)
    sounds = []
    for form in dict.fromkeys([spelling, spelling.removesuffix("s")]):
        for pattern, sound in _SPELLING_RULES:
            form = pattern.sub(sound, form)
        sounds.append(_sound(form))
    return tuple(sounds)
