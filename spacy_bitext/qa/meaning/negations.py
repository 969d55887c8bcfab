"""The negations of a pair, each with what answers it on the other side."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.negation import IMPLIED, PLAIN, Cue, Negation, is_light
from spacy_bitext.lexicon.matcher import Matcher
from spacy_bitext.structures.alignment import AlignedSentences
from spacy_bitext.structures.sentence import Offsets, Sentence

from .links import Cells, LinkedSide, flipped, linked_sides

# Set by hand.
_NEAR_WORDS = 3  # At this distance a cue counts half.
_MIN_STRENGTH = 0.6  # That of a word's rarer glosses. Weaker matches are only by shared characters.
_FAIR_LINK = 0.5


class Negated(NamedTuple):
    """A negation cue, with what answers it on the other side.

    Attributes:
        answers: For each kind of cue, the best link from this cue's scope to that of one on the other side.
        nearness: The same for links that end anywhere, but weaker the farther from such a cue.
        own_link: The best link of the cue itself to a content word, as of ない to "missing".
        stem_link: The best link of the word that it is attached to, as the "can" of "can not".
        scope_link: The link of the word that it most likely negates.
        is_final: Whether no content word follows it.
        counterpart: The word at the other end of `scope_link`, if there is one.
        is_contradicted: Whether that word is the usual opposite of a negative one, as 有効 is.
    """

    side: int
    kind: int
    offsets: Offsets
    answers: tuple[float, ...]
    nearness: tuple[float, ...]
    own_link: float
    stem_link: float
    scope_link: float
    is_final: bool
    counterpart: Offsets | None
    is_contradicted: bool


def negations_of(pair: AlignedSentences, quick_matches: np.ndarray, matcher: Matcher) -> tuple[Negated, ...]:
    """Return the cues of both sides, apart from those that are plainly translated by an affirmative word."""
    found = [_cues(pair.source, pair.target), _cues(pair.target, pair.source)]
    if not any(found):
        return ()
    sides = linked_sides(pair, quick_matches)
    cues = [
        _without_spent_hints(found[side], found[1 - side], sides[side], sides[1 - side]) for side in (0, 1)
    ]
    counts = [sum(cue.kind != IMPLIED for cue in own) for own in cues]
    if counts[0] != counts[1]:
        # A negation to spare may be part of a word, as in 欠かせない, "essential".
        richer = counts.index(max(counts))
        [matches] = matcher.cells([(sides[0].sentence, sides[1].sentence)])
        glosses = _glosses(flipped(matches) if richer else matches, sides[1 - richer])
        cues[richer] = [
            cue._replace(kind=IMPLIED) if _is_part_of_word(cue, glosses, found[1 - richer]) else cue
            for cue in cues[richer]
        ]
    return tuple(
        _negated(side, cue, cues[1 - side], sides[side], sides[1 - side])
        for side in (0, 1)
        for cue in cues[side]
    )


def _negation(sentence: Sentence) -> Negation:
    return get_profile(sentence.lang).predication.negation


def _cues(own: Sentence, other: Sentence) -> list[Cue]:
    """Return a side's cues. One that both sides spell alike, as in `--no-cache`, is a mere hint."""
    cues = list(_negation(own).cues(own))
    spellings = {word.text.lower() for word in other.words} if cues else ()
    return [
        cue._replace(kind=IMPLIED) if own.words[cue.word].text.lower() in spellings else cue for cue in cues
    ]


def _glosses(matches: Cells, other: LinkedSide) -> defaultdict[int, set[int]]:
    """Return for each word the content words of the other side that a dictionary translates it by."""
    glosses = defaultdict(set)
    for i, j, strength in matches:
        if strength >= _MIN_STRENGTH and other.sentence.words[j].is_content:
            glosses[i].add(j)
    return glosses


def _without_spent_hints(cues: list[Cue], others: list[Cue], own: LinkedSide, other: LinkedSide) -> list[Cue]:
    """Drop the implied cues that have an affirmative translation, as "required" has in 必要."""
    words = own.sentence.words
    hints = [
        cue
        for cue in cues
        if cue.kind == IMPLIED and words[cue.word].is_content and not is_light(words[cue.word])
    ]
    if not hints:
        return cues
    glosses, negating = _glosses(own.matches, other), {cue.word for cue in others if cue.kind != IMPLIED}
    spent = [cue for cue in hints if glosses[cue.word] and glosses[cue.word].isdisjoint(negating)]
    return [cue for cue in cues if cue not in spent]


def _is_part_of_word(cue: Cue, glosses: defaultdict[int, set[int]], others: list[Cue]) -> bool:
    """Tell whether a cue is a word, or with its neighbour makes one, that is translated affirmatively."""
    words = glosses[cue.word]
    if cue.kind == PLAIN:
        words = words & (glosses[cue.word - 1] | glosses[cue.word + 1])
    return bool(words) and not any(other.word in words for other in others)


def _negated(side: int, cue: Cue, others: list[Cue], own: LinkedSide, other: LinkedSide) -> Negated:
    words, translation = own.sentence.words, other.sentence
    reach = {*range(cue.start, cue.end), *cue.scope}
    reached = [(j, score) for i, j, score in own.links if i in reach] if others else []
    answers, nearness = [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]
    for answer in others:
        for j, score in reached:
            distance = max(answer.start - j, j + 1 - answer.end, 0)
            nearness[answer.kind] = max(nearness[answer.kind], score / (1 + distance / _NEAR_WORDS))
            if distance == 0 or j in answer.scope:
                answers[answer.kind] = max(answers[answer.kind], score)

    def leads_to_content(i: int) -> bool:
        return own.partners[i] >= 0 and translation.words[own.partners[i]].is_content

    # The nearest word with a fair link is likelier to be the predicate than a farther one with a sure link.
    linked = list(filter(leads_to_content, cue.scope))
    nearest = max(linked, key=lambda i: (not is_light(words[i]), min(own.scores[i], _FAIR_LINK)), default=0)
    j = own.partners[nearest]
    return Negated(
        side,
        cue.kind,
        own.sentence.intervals.offsets(cue.start, cue.end),
        answers=tuple(answers),
        nearness=tuple(nearness),
        own_link=own.scores[cue.word] if leads_to_content(cue.word) else 0.0,
        stem_link=max(own.scores[cue.start : cue.word], default=0.0),
        scope_link=own.scores[nearest] if linked else 0.0,
        is_final=not any(word.is_content for word in words[cue.end :]),
        counterpart=translation.intervals.offsets(j, j + 1) if linked else None,
        is_contradicted=bool(linked) and translation.words[j].key in _negation(translation).affirmatives,
    )
