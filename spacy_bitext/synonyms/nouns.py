"""Nouns and compounds, and the words that translate each of them in an aligned pair."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.base import Profile
from spacy_bitext.lang.terms import CONTENT, NOUN, SPLIT_COSTS, Form
from spacy_bitext.structures.sentence import Sentence

MAX_WORDS = 4  # Of a compound, and of its translation. Set by hand.
_MIN_BOND = 1.0  # That of an affix or a hyphen, which no part of a compound begins or ends at.
_UNLINKED = 0.4  # What stands for the probability of a noun that has no link. Set by hand.
_BOUND = frozenset(roles for roles, bond in SPLIT_COSTS.items() if bond >= _MIN_BOND)
_RUN = re.compile(f"A?{NOUN}")
_COMPOUND = re.compile(f"(?:A|{NOUN}){NOUN}")
_COMMON_NOUN = re.compile("A?x*N[Nxs-]*(?<![x-])")
_AFFIXES = "xs-"

_Blocks = dict[int, tuple[int, ...]]  # For each word, all the words of its block in order.


class Noun(NamedTuple):
    """A noun or a compound in a sentence."""

    words: range
    lemma: str
    key: str
    head: str


class TranslatedNoun(NamedTuple):
    """A noun, the words of the other side that translate it, and the probability of its weakest link."""

    noun: Noun
    translation: tuple[int, ...]
    translation_key: str
    probability: float
    in_compound: bool
    """Whether the noun is only a part of a compound here."""


def nouns_in(sentence: Sentence) -> Iterator[Noun]:
    """Yield each run of nouns that could be a compound, with all its parts."""
    profile = get_profile(sentence.lang)
    forms, roles = profile.terminology.forms(sentence), profile.terminology.role_text(sentence)
    for run in _RUN.finditer(roles):
        for start in range(*run.span()):
            for end in range(start + 1, min(start + MAX_WORDS, run.end()) + 1):
                words, is_whole = range(start, end), not (_is_bound(roles, start) or _is_bound(roles, end))
                if (
                    is_whole
                    and _is_common_noun(roles, start, end)
                    and (noun := _noun(sentence, profile, forms, words))
                ):
                    yield noun


def translated_nouns(
    sentences: tuple[Sentence, Sentence], links: Sequence[tuple[int, int, float]], sides: Sequence[int]
) -> Iterator[list[TranslatedNoun]]:
    """Yield for each side its compounds that are translated as wholes, and the least parts of them that are.

    The words that links join are a block. A word with no link belongs to the block of its neighbour in a
    compound, so that a half of 取引先 is never taken for "customer".
    """
    profiles = [get_profile(sentence.lang) for sentence in sentences]
    forms = [profile.terminology.forms(s) for profile, s in zip(profiles, sentences, strict=True)]
    roles = "".join([p.terminology.role_text(s) + "\n" for p, s in zip(profiles, sentences, strict=True)])
    size = len(forms[0])  # The target's words are numbered after the source's, and a gap.
    blocks, probabilities = _blocks(roles, size, links)
    halves = [(block[: (count := bisect_left(block, size))], block[count:]) for block in blocks]
    for side in sides:
        first, other_first = (size + 1, 0) if side else (0, size + 1)
        separator, other_forms, found = " " * profiles[1 - side].uses_spaces, forms[1 - side], []
        for own, theirs in sorted(((b, a) for a, b in halves), key=_in_order) if side else halves:
            start, end = own[0], own[-1] + 1
            if len(theirs) > MAX_WORDS or end - start > len(own) or not _is_common_noun(roles, start, end):
                continue
            if len(own) == len(theirs) == 1:  # Most blocks are one link.
                weakest = min(probabilities[start], probabilities[theirs[0]])
            elif _is_whole(roles, own, theirs, probabilities):
                weakest = min(
                    probabilities.get(k, 1 if roles[k] in _AFFIXES else _UNLINKED) for k in own + theirs
                )
            else:
                continue
            if noun := _noun(sentences[side], profiles[side], forms[side], range(start - first, end - first)):
                translation = tuple([k - other_first for k in theirs if roles[k] != "-"])
                key = separator.join([other_forms[j].key for j in translation])
                in_compound = roles[end] in "NPs" or roles[start - 1] in "NPx"
                found.append(TranslatedNoun(noun, translation, key, weakest, in_compound))
        yield found


def _in_order(halves: tuple[tuple[int, ...], tuple[int, ...]]) -> tuple[float, ...]:
    """Return the key that sorts blocks by the words of their first half, with the longer of two first."""
    return *halves[0], inf


def _is_whole(roles: str, own: Sequence[int], theirs: Sequence[int], probabilities: dict[int, float]) -> bool:
    """Tell whether each word of a noun has a link, and its translation has no gap but for an "of"."""
    between = "".join([roles[k] for k in range(theirs[0], theirs[-1]) if k not in theirs])
    return between in ("", "o") and all(k in probabilities or roles[k] in _AFFIXES for k in own)


def _blocks(
    roles: str, size: int, links: Sequence[tuple[int, int, float]]
) -> tuple[list[tuple[int, ...]], dict[int, float]]:
    """Return in order the blocks that have words of both sides, and each linked word's best probability."""
    blocks: _Blocks = {}
    probabilities: dict[int, float] = {}
    for i, j, probability in links:
        if roles[i] in CONTENT and roles[k := size + 1 + j] in CONTENT:
            if i not in blocks and k not in blocks:  # Most links are one to one.
                blocks[i] = blocks[k] = i, k
                probabilities[i] = probabilities[k] = probability
                continue
            _join(blocks, i, k)
            probabilities[i] = max(probability, probabilities.get(i, 0))
            probabilities[k] = max(probability, probabilities.get(k, 0))
    joints = []
    for start, end in map(re.Match.span, _COMPOUND.finditer(roles)):
        for k in range(start + 1, end):
            has_links = k - 1 in probabilities and (k in probabilities or k != end - 1)
            if _is_bound(roles, k) or not (has_links or roles[k - 1] == "A"):
                _join(blocks, k - 1, k)
            else:
                joints.append(k)
    parts = set(blocks.values())
    for k in joints:
        _join(blocks, k - 1, k)
    return sorted(
        [block for block in parts.union(blocks.values()) if block[0] < size < block[-1]]
    ), probabilities


def _join(blocks: _Blocks, a: int, b: int) -> None:
    if b not in (block := blocks.get(a, (a,))):
        block = tuple(sorted(block + blocks.get(b, (b,))))
        for word in block:
            blocks[word] = block


def _is_bound(roles: str, k: int) -> bool:
    """Tell whether word `k` is one word with the word before it."""
    return roles[k - 1 : k + 1] in _BOUND


def _is_common_noun(roles: str, start: int, end: int) -> bool:
    is_verb = roles.startswith("L", end)
    return end - start <= MAX_WORDS and not is_verb and bool(_COMMON_NOUN.fullmatch(roles, start, end))


def _noun(sentence: Sentence, profile: Profile, forms: list[Form], words: range) -> Noun | None:
    last, starts = forms[words[-1]], sentence.intervals.starts
    lemma = sentence.text[starts[words[0]] : starts[words[-1]]] + last.lemma
    parts = [form for form in forms[words.start : words.stop] if form.role != "-"]
    if not "".join([form.text for form in parts]).isalpha():
        return None
    if profile.terminology.capitalizes_only_names:
        lemma = " ".join([word if word.isupper() else word.lower() for word in lemma.split()])
    elif not profile.uses_spaces:
        lemma = "".join(lemma.split())
    return Noun(words, lemma, " ".join([form.key for form in parts]), last.key)
