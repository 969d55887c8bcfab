"""Extended pairs: what the two trees suggest for the phrases left over (Aramaki et al., §3.3)."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from spacy_bitext.align.trees import PhraseTree
from spacy_bitext.structures.alignment import PhraseLink
from spacy_bitext.structures.sentence import Sentence
from spacy_bitext.util.errors import BitextError

from .basic import BOTH_SHORT, FULL, SOURCE_SHORT, TARGET_SHORT
from .extra_factors import attachment, pairing_factor, word_class

_MAX_DISTANCE, MAX_THRESHOLD = 2, 3.0  # From §3.3.2 and §4.1.
# The default thresholds, set by hand. Word links leave fewer phrases over, and more have no translation.
DICTIONARY_THRESHOLD, WORD_LINK_THRESHOLD = 0.75, 2.0
_SHORT_OF = (SOURCE_SHORT, TARGET_SHORT)
_ROUNDING = 1e-4  # Scores have four places.


class _Extension(NamedTuple):
    """Leftover phrases that form a new pair, or that join the basic pair whose number is `joins`."""

    score: float
    source: range
    target: range
    joins: int | None


def check_threshold(threshold: float | None) -> float | None:
    """Return a threshold of extension, or raise `BitextError` if it is out of range."""
    if threshold is not None and not 0 <= threshold <= MAX_THRESHOLD:
        raise BitextError(f"The threshold of extension must be from 0 to {MAX_THRESHOLD:g}, not {threshold}.")
    return threshold


def threshold_for(chosen: float | None, has_word_links: bool) -> float:
    """Return the chosen threshold, or else the default for the kind of link."""
    if chosen is not None:
        return chosen
    return WORD_LINK_THRESHOLD if has_word_links else DICTIONARY_THRESHOLD


def extend_pairs(
    source: Sentence, target: Sentence, basic: Sequence[PhraseLink], threshold: float, strict: bool = False
) -> list[PhraseLink]:
    """Return all pairs after extension. A basic pair that takes in a phrase becomes an extended one.

    As in the paper, the highest threshold gives the basic pairs alone. Unless `strict` keeps to the
    paper, X also has the factors of `extra_factors`.
    """
    pairs = list(basic)
    if not source.phrases or not target.phrases or threshold >= MAX_THRESHOLD:
        return pairs
    scorer = _Scorer(source, target, basic, strict)
    candidates = [
        c for c in (*scorer.joinings(threshold), *scorer.new_pairs(threshold)) if c.score >= threshold
    ]
    used_sources, used_targets = set[int](), set[int]()
    for score, left, right, joins in sorted(candidates, key=lambda candidate: -candidate.score):
        if not used_sources.isdisjoint(left) or not used_targets.isdisjoint(right):
            continue
        used_sources.update(left)
        used_targets.update(right)
        if joins is None:
            pairs.append(PhraseLink(left, right, "extended", score, BOTH_SHORT))
        else:
            old = pairs[joins]
            left, right = _merged(old.source, left), _merged(old.target, right)
            pairs[joins] = PhraseLink(left, right, "extended", score, old.sufficiency)
    return sorted(pairs, key=lambda pair: pair.source.start)


def _merged(run: range, beside: range) -> range:
    return range(min(run.start, beside.start), max(run.stop, beside.stop)) if beside else run


class _NearPairs(dict[int, dict[int, int]]):
    """For each phrase of one side, its distance from each basic pair that is near, by that pair's number."""

    def __init__(self, sentence: Sentence, paired: dict[int, int]) -> None:
        self._phrases, self._paired = sentence.phrases, paired

    @cached_property
    def _tree(self) -> PhraseTree:
        return PhraseTree(self._phrases)

    def __missing__(self, k: int) -> dict[int, int]:
        # The nearest phrases come last here, and so win.
        others = reversed(self._tree.within(range(k, k + 1), _MAX_DISTANCE).items())
        near = self[k] = {
            self._paired[other]: distance for other, distance in others if other in self._paired
        }
        return near


class _Scorer:
    """The paper's score, B / 4 + Σ X / (J + E), summed over the basic pairs within two steps."""

    def __init__(self, source: Sentence, target: Sentence, basic: Sequence[PhraseLink], strict: bool) -> None:
        self._sides = source, target
        self._basic = basic
        self._strict = strict
        self._paired = [
            {k: number for number, pair in enumerate(basic) for k in pair.sides[side]} for side in (0, 1)
        ]
        self._base = sum(map(len, self._paired)) / (len(source.phrases) + len(target.phrases)) / 4
        self._leftovers = [
            {k for k, phrase in enumerate(sentence.phrases) if phrase.content and k not in paired}
            for sentence, paired in zip(self._sides, self._paired, strict=True)
        ]
        self._near = [
            _NearPairs(sentence, paired) for sentence, paired in zip(self._sides, self._paired, strict=True)
        ]

    def new_pairs(self, threshold: float) -> Iterator[_Extension]:
        """Yield each two leftover phrases as a pair of their own (figure 9), if that may score enough."""
        if not all(self._leftovers):
            return
        sources, targets = (
            {k: word_class(sentence, k) for k in sorted(self._leftovers[side])}
            for side, sentence in enumerate(self._sides)
        )
        are_last, needed = len(sources) == len(targets) == 1, threshold - self._base - _ROUNDING
        for s, source_class in sources.items():
            for t, target_class in targets.items():
                factor = 1.0 if self._strict else pairing_factor(source_class, target_class, are_last)
                # Each basic pair that is near adds at most a half.
                if (
                    factor * len(self._basic) / 2 < needed
                    or factor * len(left := self._near[0][s]) / 2 < needed
                ):
                    continue
                right = self._near[1][t]
                support = sum([1 / (distance + right[k]) for k, distance in left.items() if k in right])
                yield _Extension(
                    round(self._base + support * factor, 4), range(s, s + 1), range(t, t + 1), None
                )

    def joinings(self, threshold: float) -> Iterator[_Extension]:
        """Yield each leftover phrase that may reach a threshold by joining the pair beside it (figure 10)."""
        needed = threshold - self._base - _ROUNDING
        for number, pair in enumerate(self._basic) if any(self._leftovers) else ():
            for side, run, opposite in ((0, pair.source, pair.target), (1, pair.target, pair.source)):
                for k in (run.start - 1, run.stop):
                    if k not in self._leftovers[side]:
                        continue
                    added, factor = range(k, k + 1), 1.0
                    if not self._strict:
                        added, factor = attachment(self._sides[side], run, k, self._paired[side])
                    factor *= self._factor(side, run, k, number)
                    # The pair itself adds at most 1, and each other that is near a half.
                    if factor * (len(self._basic) + 1) / 2 < needed:
                        continue
                    near = self._near[side][k]
                    factor /= 1 if near.get(number) == 1 else 2
                    if factor * (len(near) + 1) / 2 < needed:
                        continue
                    score = round(self._base + factor * self._joining_support(side, k, opposite), 4)
                    left, right = (range(0), added) if side else (added, range(0))
                    yield _Extension(score, left, right, number)

    def _joining_support(self, side: int, k: int, opposite: range) -> float:
        """Return Σ 1 / (J + E). The joined pair lies at distance 0 on the other side, as in figure 10."""
        support = 0.0
        for number, distance in self._near[side][k].items():
            across = [near[number] for other in opposite if number in (near := self._near[1 - side][other])]
            if across:
                support += 1 / (distance + min(across))
        return support

    def _factor(self, side: int, run: range, k: int, number: int) -> float:
        """Return X, from table 1, for a phrase that the tree joins to the pair. For another it is half."""
        sufficiency, phrases = self._basic[number].sufficiency, self._sides[side].phrases
        factor = 2.0 if sufficiency == _SHORT_OF[side] else 1 / 8 if sufficiency == FULL else 1.0
        if phrases[k].is_verbal != any(phrases[other].is_verbal for other in run):
            factor /= 2
        return factor
