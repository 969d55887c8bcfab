"""Everything that dictionaries, numbers and spellings say about the words of a pair (§3.2.1)."""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ..caching import Memo
from ..lang import get_profile
from ..lang.spelling import fold
from ..lexicon import PARTIAL_SCORE, Gloss, Lexicon
from ..sentence import Match, Sentence, Word

_SPLIT_SCORE = 0.5
_LONGEST_HEADWORD = 100
_LONGEST_INFLECTED_TERM = 4


class _Entry(NamedTuple):
    glosses: dict[str, list[Gloss]]
    """By their first key, best first. A word of a longer gloss is also here as a partial one."""
    forms: tuple[str, ...] = ()


class _Target:
    """The gloss side of a pair, without the words that a term may skip."""

    def __init__(self, sentence: Sentence, is_filler: Memo[Word, bool]) -> None:
        self.indices = [j for j, word in enumerate(sentence.words) if not is_filler[word]]
        self.keys = tuple([sentence.words[j].key for j in self.indices])
        self.places: dict[str, list[int]] = {}
        for place, key in enumerate(self.keys):
            self.places.setdefault(key, []).append(place)

    def matches(self, start: int, end: int, entry: _Entry) -> Iterator[Match]:
        """Where the entry's glosses occur. Of those that begin at one word, the best wins."""
        for key in self.places.keys() & entry.glosses.keys():
            for place in self.places[key]:
                for keys, origin, score, resource in entry.glosses[key]:
                    if len(keys) == 1 or self.keys[place : place + len(keys)] == keys:
                        last = self.indices[place + len(keys) - 1]
                        yield Match(start, end, self.indices[place], last + 1, origin, score, resource)
                        break


class Matcher:
    """Finds every match, weak ones and function words included. `linking` picks the sure ones."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._head = get_profile(lexicon.head_lang)
        self._gloss = get_profile(lexicon.gloss_lang)
        self._separator = " " if self._head.uses_spaces else ""
        self._match_sounds = self._head.sound_matcher(lexicon.readings.__getitem__)
        self._is_filler = Memo(self._gloss.is_filler)
        self._is_content_key = Memo(lambda key: any(word.is_content for word in self._gloss.split(key).words))
        self._word_entries = Memo(self._word_entry, 30_000)
        self._term_entries = Memo(lambda headword: _Entry(self._filed(lexicon.glosses(headword))), 30_000)
        self._characters = Memo(
            lambda word: lexicon.typical_characters(word.key) if word.is_content else {}, 30_000
        )
        self._identities = Memo(_identity)

    def __reduce__(self) -> tuple[type, tuple[Lexicon]]:
        return Matcher, (self.lexicon,)

    def __call__(self, source: Sentence, target: Sentence) -> list[Match]:
        if not source.words or not target.words:
            return []
        if self.lexicon.is_flipped:
            return sorted(match.flipped() for match in self.oriented_matches(target, source))
        return sorted(self.oriented_matches(source, target))

    def oriented_matches(self, source: Sentence, target: Sentence) -> list[Match]:
        """The matches, in no order, where `source` is in the lexicon's head language."""
        entries = [self._word_entries[word] for word in source.words]
        compounds = self._compounds(source, entries)
        side = _Target(target, self._is_filler)
        matches: list[Match] = []
        for i, entry in enumerate(entries):
            if not entry.glosses.keys().isdisjoint(side.places):
                matches += side.matches(i, i + 1, entry)
        for start, end, headword in compounds:
            matches += side.matches(start, end, self._term_entries[headword])
        matches += self._match_sounds(source, target, compounds)
        matches += self._character_matches(source, target)
        matches += self._number_matches(source, target)
        matches += self._identical_matches(source, target)
        return matches

    def _word_entry(self, word: Word) -> _Entry:
        if self._head.is_filler(word):
            return _Entry({}, ("",))
        forms = self._head.headword_forms(word)
        glosses = [gloss for form in forms for gloss in self.lexicon.glosses(form)]
        if word.is_content and word.pos != "NUM":
            glosses += [
                Gloss(keys, "split" if origin != "kanji" else origin, min(score, _SPLIT_SCORE), resource)
                for part in self._head.headword_parts(word)
                for keys, origin, score, resource in self.lexicon.glosses(part)
                if len(keys) == 1
            ]
        return _Entry(self._filed(glosses), forms)

    def _filed(self, glosses: list[Gloss]) -> dict[str, list[Gloss]]:
        glosses += [
            Gloss((key,), "partial", PARTIAL_SCORE, gloss.resource)
            for gloss in glosses
            if len(gloss.keys) > 1 and gloss.score > PARTIAL_SCORE
            for key in gloss.keys
            if self._is_content_key[key]
        ]
        filed: dict[str, list[Gloss]] = {}
        for gloss in sorted(glosses, key=lambda gloss: (-gloss.score, -len(gloss.keys))):
            rivals = filed.setdefault(gloss.keys[0], [])
            if not rivals or len(rivals[-1].keys) > 1:
                rivals.append(gloss)
        return filed

    def _compounds(self, sentence: Sentence, entries: list[_Entry]) -> list[tuple[int, int, str]]:
        """The headwords that span several words. The last word may be inflected."""
        indices = [i for i, entry in enumerate(entries) if entry.forms[0]]
        pieces = [entries[i].forms[0] + self._separator for i in indices]
        text = "".join(pieces)
        offsets = [0, *accumulate(map(len, pieces))]
        ends = {offset - len(self._separator): k for k, offset in enumerate(offsets)}
        found = {}
        for index in self.lexicon.indexes:
            for k, i in enumerate(indices):
                offset = offsets[k]
                for headword in index.prefixes(text[offset : offset + _LONGEST_HEADWORD]):
                    if (after := ends.get(offset + len(headword), 0)) > k + 1:
                        found[i, indices[after - 1] + 1, headword] = None
                word = sentence.words[i]
                if word.is_content and word.inflection not in ("", "*") and len(entries[i].forms) > 1:
                    for first in range(max(0, k + 1 - _LONGEST_INFLECTED_TERM), k):
                        headword = text[offsets[first] : offset] + entries[i].forms[1]
                        if index.get(headword):
                            found[indices[first], i + 1, headword] = None
        return list(found)

    def _character_matches(self, source: Sentence, target: Sentence) -> Iterator[Match]:
        """Words that hold characters typical of the translations of a word on the other side."""
        holders: dict[str, list[int]] = {}
        for i, word in enumerate(source.words):
            for character in word.key if word.is_content else ():
                holders.setdefault(character, []).append(i)
        for j, word in enumerate(target.words):
            typical = self._characters[word]
            if shared := typical.keys() & holders.keys():
                shares: dict[int, float] = {}
                for character in shared:
                    for i in holders[character]:
                        shares[i] = shares.get(i, 0.0) + typical[character]
                for i, share in shares.items():
                    yield Match(i, i + 1, j, j + 1, "related", round(0.6 * min(share, 1.0) ** 0.5, 2))

    def _number_matches(self, source: Sentence, target: Sentence) -> Iterable[Match]:
        left = list(self._head.numbers(source))
        right = list(self._gloss.numbers(target)) if left else []
        return (Match(*a[:2], *b[:2], "number", 1.0) for a in left for b in right if a.value == b.value)

    def _identical_matches(self, source: Sentence, target: Sentence) -> Iterator[Match]:
        """Equal strings, also where one side has cut them into more words: "OmegaT-3" and "OmegaT - 3"."""
        left = [self._identities[word] for word in source.words]
        right = [self._identities[word] for word in target.words]
        openings = {text[:1] for text in left} & {text[:1] for text in right}
        candidates = [j for j, text in enumerate(right) if text and text[0] in openings]
        for i, text in enumerate(left) if candidates else ():
            for j in candidates if text[:1] in openings else ():
                if text and (ends := _common_ends(left, right, i, j)):
                    yield Match(i, ends[0], j, ends[1], "identical", 1.0)


def _identity(word: Word) -> str:
    return fold(word.text)


def _common_ends(left: list[str], right: list[str], i: int, j: int) -> tuple[int, int] | None:
    """The ends of the shortest runs of words from `i` and `j` that spell the same."""
    a, b = left[i], right[j]
    while a != b:
        if b.startswith(a) and i + 1 < len(left):
            i += 1
            a += left[i]
        elif a.startswith(b) and j + 1 < len(right):
            j += 1
            b += right[j]
        else:
            return None
    return i + 1, j + 1
