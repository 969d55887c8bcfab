"""What spelling, the dictionaries and everyday use say about two words, with no corpus to go by."""

from rapidfuzz.distance import DamerauLevenshtein
from rapidfuzz.fuzz import ratio

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.inflection import NOUN, VERB
from spacy_bitext.lang.spelling import fold
from spacy_bitext.lexicon import Lexicon, jmdict
from spacy_bitext.structures.batch import PairBatch
from spacy_bitext.structures.sentence import Match, links_of
from spacy_bitext.util.cache import Memo

# Set by hand.
_MIN_NAME_SIMILARITY = 72  # The percentage of their sounds that two spellings of a name share.
_MIN_LOOKALIKE_SIMILARITY = 70  # The percentage of their letters that two words share, if one is misread.
_MIN_TYPO_LETTERS = 4
_MIN_MAIN_SHARE = 0.2
_MIN_SHARED_LETTERS = 4  # Terms that begin alike for so long may be forms of one word.
_MIN_EVERYDAY_ZIPF = 2.8


class LexicalEvidence:
    """Compares a term and its translations. Side 0 is the source language, and side 1 the target."""

    def __init__(self, langs: tuple[str, str], lexicon: Lexicon) -> None:
        self.profiles = get_profile(langs[0]), get_profile(langs[1])
        self.terminology = self.profiles[1].terminology
        self.has_jmdict = sorted(langs) == sorted(jmdict.LANGS)
        self._lexicon = lexicon
        self._sounds = get_profile(lexicon.head_lang).sound_matcher(lexicon.readings)
        self.skeletons = Memo(self.terminology.skeleton)
        self.words = Memo(self.profiles[1].orthography.key)
        """What the spellings of a translation share, as far as the check of spellings knows them."""
        self.foreign_words = Memo(self.terminology.foreign_words)
        self.zipfs: Memo[tuple[int, str], float] = Memo(lambda item: self._zipf(*item))
        """How common a text of one side is in everyday use, in Zipf units."""
        self.borrowings: Memo[tuple[str, str], bool] = Memo(lambda item: self._is_borrowed(*item))
        """Whether a term's translation is the term itself, in any script."""
        self.headwords: Memo[tuple[int, str], bool] = Memo(lambda item: self._is_headword(*item))
        """Whether a dictionary has a text of one side as a word or a set phrase."""
        self._intransitives = Memo(self._is_intransitive)
        self._meanings: Memo[tuple[str, bool], dict[str, float]] = Memo(lambda item: self._meanings_of(*item))

    def are_alike(self, term: str, is_name: bool, a: str, b: str) -> bool:
        """Tell whether two translations of a term are one word, spelt in two ways."""
        left, right = self.skeletons[a], self.skeletons[b]
        if left == right:
            return bool(left) and not self.terminology.are_homophones(a, b)
        if digits_of(left) != digits_of(right):
            return False
        if is_copy(term, a) or is_copy(term, b):
            return self.borrowings[term, a] and self.borrowings[term, b]
        if ratio(left, right) < _MIN_NAME_SIMILARITY or not self.terminology.is_respelling(a, b):
            return False
        return is_name or (self.borrowings[term, a] and self.borrowings[term, b])

    def is_respelt(self, term: str, is_name: bool, text: str, right: str) -> bool:
        """Tell whether a text is another way to write the right word's sounds, and no word of its own."""
        if self.foreign_words[text] != self.foreign_words[right]:
            return False
        if not self.are_alike(term, True, text, right):  # Most are not, even as names.
            return False
        is_invented = not self.is_everyday(term)
        if not self.are_alike(term, is_name or is_invented, text, right):
            return False
        if self.skeletons[text] == self.skeletons[right] and self.profiles[1].uses_spaces:
            return True
        if not is_name and not (is_invented or self.borrowings[term, right]):
            return False
        if not is_name and (not self.terminology.is_slip(text, right) or right in text[1:]):
            return False
        if not is_name and not self.is_typo(text, right) and self._has_other_words(text, right):
            return False
        # An invented name may sound like a word, as Kayel does like カエル.
        return not self.headwords[1, text] or (is_invented and self.borrowings[term, text])

    def is_everyday(self, term: str) -> bool:
        """Tell whether a source term is an ordinary word, and no invented name."""
        return self.zipfs[0, term] >= _MIN_EVERYDAY_ZIPF

    def is_typo(self, text: str, right: str) -> bool:
        """Tell whether a text is one keystroke from the right word, or another word with the same sound."""
        if self.skeletons[text] == self.skeletons[right]:
            return self.terminology.are_homophones(text, right) or self.terminology.is_slip(text, right)
        is_near = len(right) >= _MIN_TYPO_LETTERS and DamerauLevenshtein.distance(text, right) == 1
        return is_near and not self.headwords[1, text] and self.terminology.is_slip(text, right)

    def mistaken_term(self, term: str, translation: str, is_verb: bool) -> str:
        """Return a word that looks like the term and has this translation, as "dictionary" has 辞書."""
        words = (word for word in self._meanings[translation, is_verb] if not are_akin(word, term))
        return next((word for word in words if ratio(word, term) >= _MIN_LOOKALIKE_SIMILARITY), "")

    def shared_meaning(self, term: str, a: str, b: str, is_verb: bool) -> float:
        """Return the share of their dictionary senses, other than `term`, that two translations have."""
        left, right = self._meanings[a, is_verb], self._meanings[b, is_verb]
        return sum(min(share, right.get(word, 0)) for word, share in left.items() if word != term)

    def are_kinds_of(self, term: str, a: str, b: str) -> bool:
        """Tell whether English tells apart what the term does not, as "finger" and "toe" do for 指.

        The term is then a main translation of both, and they share little else. Synonyms share more.
        """
        if self.profiles[1].lang != jmdict.LANGS[1]:
            return False
        share = min(self.term_share(term, text, False) for text in (a, b))
        return share >= _MIN_MAIN_SHARE and self.shared_meaning(term, a, b, False) < share / 4

    def term_share(self, term: str, translation: str, is_verb: bool) -> float:
        """Return how much of a translation's meaning in the dictionary is this term."""
        return self._meanings[translation, is_verb].get(term, 0)

    def differ_in_transitivity(self, a: str, b: str) -> bool:
        """Tell whether two verbs in dictionary form take other arguments, as 変わる and 変更する do."""
        return self.terminology.are_verb_pair(a, b) or self._intransitives[a] != self._intransitives[b]

    def _is_intransitive(self, verb: str) -> bool:
        head, gloss = jmdict.LANGS
        if self.profiles[1].lang != head:
            return False
        glosses = self._meanings[verb.removesuffix(self.terminology.light_verb), True]
        choices = (choice for word in glosses for choice in jmdict.usual_translations(gloss, VERB, word))
        return {choice.transitivity for choice in choices if choice.text == verb} == {"intransitive"}

    def _has_other_words(self, text: str, right: str) -> bool:
        """Tell whether a compound differs from the right one by words that a dictionary has."""
        words, shared = ({word.text for word in self.profiles[1].split(x).words} for x in (text, right))
        return len(words) > 1 and all(self.headwords[1, word] for word in words - shared)

    def _meanings_of(self, text: str, is_verb: bool) -> dict[str, float]:
        if not self.has_jmdict:
            return {}
        lang = self.profiles[1].lang
        if lang == jmdict.LANGS[1]:
            return dict(jmdict.translations(text))
        return {c.text: c.share for c in jmdict.usual_translations(lang, VERB if is_verb else NOUN, text)}

    def _is_headword(self, side: int, text: str) -> bool:
        profile = self.profiles[side]
        if profile.lang == self._lexicon.head_lang:
            return any(index.get(profile.headword(text)) for index in self._lexicon.indexes)
        return self.has_jmdict and bool(jmdict.translations(text))

    def _is_borrowed(self, term: str, translation: str) -> bool:
        if is_copy(term, translation):
            return True
        source, target = self.profiles[0].split(term), self.profiles[1].split(translation)
        head, gloss = (target, source) if self._lexicon.is_flipped else (source, target)
        links = links_of(Match(*found[1:]) for found in self._sounds(PairBatch([(head, gloss)])))
        sides = (head, {link.source for link in links}), (gloss, {link.target for link in links})
        return bool(links) and all(
            i in linked or word.pos == "PUNCT" for side, linked in sides for i, word in enumerate(side.words)
        )

    def _zipf(self, side: int, text: str) -> float:
        profile = self.profiles[side]
        return profile.terminology.zipf(profile.terminology.forms(profile.split(text))) or 0.0


def is_copy(term: str, translation: str) -> bool:
    """Tell whether a translation is the term itself, but for case, width and spaces."""
    return "".join(fold(term).split()) == "".join(fold(translation).split())


def digits_of(text: str) -> list[str]:
    """Return the digits of a text, in order."""
    return [character for character in text if character.isdigit()]


def is_short_for(a: tuple[str, ...], b: tuple[str, ...]) -> bool:
    """Tell whether the words of one translation are some of the other's, as when a name drops its title."""
    short, long = sorted((a, b), key=len)
    return len(short) < len(long) and set(short) <= set(long)


def are_akin(a: str, b: str) -> bool:
    """Tell whether one term holds the other, or they may be forms of one word, as "delete" and "deletion"."""
    size = max(_MIN_SHARED_LETTERS, min(len(a), len(b)) - 2)
    return a in b or b in a or a[:size] == b[:size]
