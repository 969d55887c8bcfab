"""Priors for a whole corpus: the evidence about single words, at a tenth of the cost of all matches."""

from ...caching import Memo
from ...lang import get_profile
from ...lang.spelling import fold
from ...lexicon import Lexicon
from ...sentence import Link, Sentence, Word


class PriorFinder:
    """Its source is the lexicon's head language."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._head, self._gloss = get_profile(lexicon.head_lang), get_profile(lexicon.gloss_lang)
        self._sounds = self._head.sound_matcher(lexicon.readings.__getitem__)
        self._translations = Memo(self._word_translations)

    def __call__(self, source: Sentence, target: Sentence) -> list[Link]:
        if not source.words or not target.words:
            return []
        places: dict[str, list[int]] = {}
        for j, word in enumerate(target.words):
            if word.is_content or word.pos == "PUNCT":
                places.setdefault(word.key, []).append(j)
        keys = places.keys()
        priors = [
            (i, j, scores[key])
            for i, scores in enumerate(map(self._translations.__getitem__, source.words))
            for key in keys & scores.keys()
            for j in places[key]
        ]
        return [*priors, *self._sounds.quick_matches(source, target)]

    def _word_translations(self, word: Word) -> dict[str, float]:
        scores: dict[str, float] = {}
        for form in reversed(self._head.headword_forms(word)) if word.is_content else ():
            scores |= self._lexicon.gloss_words(form)
        folded = fold(word.text)
        scores[word.key if word.pos == "NUM" else folded] = 1.0
        if word.is_content and folded.isascii():
            scores |= dict.fromkeys(self._gloss.term_keys(folded), 1.0)
        return scores
