"""Damage of known kinds, planted in the translations of a corpus."""

import re
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from rapidfuzz import fuzz, process

from spacy_bitext.lang import analysis, get_profile

Pair = tuple[str, str]

_CLAUSE_END = re.compile(r"(?<=[、。，；])|(?<=[,;:.]) ")
_SENTENCE_END = re.compile(r"(?<=。)|(?<=[a-zа-я]{2}\.) (?=[A-ZА-Я])")
_MIN_WORDS, _MIN_SHARE, _MAX_SHARE = 2, 0.2, 0.75
"""What is left out has so many content words, and about this share of them."""

_MAX_REWORDED_SHARE = 0.15
_PARAPHRASES = (
    "unable to|cannot|can't|could not|couldn't|failed to|error trying to",
    "invalid|bad|illegal|wrong|incorrect|malformed",
    "not found|missing|does not exist|unknown|not available",
    "delete|remove|drop|erase",
    "get|retrieve|fetch|obtain|load",
    "show|display|view|list|print",
    "create|make|generate|add",
    "edit|modify|change|update|alter",
    "find|locate|look up",
    "select|choose|pick",
    "specify|give|provide|supply|enter",
    "specified|given|provided|supplied",
    "must|should|has to|needs to",
    "allowed|permitted|possible",
    "type|kind|sort",
    "start|begin|launch|run",
    "the|a|this|your",
)
"""English wordings that a translator may well render alike."""

_FLIPS = {
    "ja": [
        *[("ました", "ませんでした"), ("ます(?!ます)", "ません"), ("ませんでした", "ました")],
        *[("(?<!ばなり)(?<!しれ)ません(?!でし)", "ます"), ("ではありません", "です")],
        *[("です(?=。)", "ではありません"), ("してください", "しないでください")],
        *[("しないでください", "してください"), ("である(?=。)", "ではない"), ("ではない", "である")],
        *[("(てい|でき|され)る", r"\1ない"), ("(てい|でき|れ)ない", r"\1る"), ("しない(?!で)", "する")],
        *[("する(?=[。場こと]|$)", "しない"), ("([しれ]|てい)た(?=。)", r"\1なかった"), ("がない", "がある")],
        *[("([しれ]|てい|でき)なかった", r"\1た"), ("有効", "無効"), ("無効", "有効"), ("不要", "必要")],
    ],
    "en": [
        (r"\b(is|are|was|were|will|must|should|could|may)\b(?! not)", r"\1 not"),
        *[(r"\b(is|are|was|were|will|must|should|could|may|has|have|had) not\b", r"\1"), (r"\bnever ", "")],
        *[(r"\bcan\b(?!')", "cannot"), (r"\bcannot\b", "can"), (r"\b[Dd](o|oes|id)( not|n't) ", "")],
        *[(r"\b(is|was|has|had) no\b", r"\1 a"), (r"\bwithout\b", "with"), (r"\b([Ee])nable", "disable")],
        *[(r"\b[Dd]isable", "enable"), (r"\b[Ii]nvalid", "valid"), (r"\b[Uu]nable", "able")],
    ],
    "de": [
        (r"\bnicht ", ""),
        (r"\bkein", "ein"),
        (r"\b(ist|wird|kann|muss|wurde)\b(?!.*nicht)", r"\1 nicht"),
    ],
    "es": [(r"\b[Nn]o ", ""), (r"(?<![Nn]o )\b(se|es|está|debe)\b", r"no \1")],
    "ru": [(r"\b[Нн]е ", ""), (r"(?<![Нн]е )\b(долж\w+|может|будет|\w{3,}ся)\b", r"не \1")],
    "zh": [("[不未]", ""), ("无法", "可以"), ("已", "未"), ("(?<!不)(可以|是|需要)", r"不\1")],
}


class Damaged(NamedTuple):
    """A pair after planting.

    Attributes:
        kind: "none", "unlinked", "omission", "addition" or "negation".
        foreign: The characters of the target that come from an unrelated segment, if any do.
    """

    source: str
    target: str
    kind: str = "none"
    foreign: tuple[int, int] | None = None


Changes = dict[int, Damaged | None]


class Planter:
    """Damages the translations of one corpus.

    Each method takes the index of a pair, and returns the rows that change. None deletes a row.
    """

    def __init__(self, pairs: Sequence[Pair], langs: tuple[str, str], random: Random) -> None:
        self.pairs, self.langs, self.random = pairs, langs, random
        self.profile = get_profile(langs[1])
        self.space = " " * self.profile.uses_spaces

    def planted(self, rate: float) -> list[Damaged]:
        """Return the corpus, with damage tried on this share of its pairs."""
        rows: list[Damaged | None] = [Damaged(*pair) for pair in self.pairs]
        weights = {
            self.copied: 2,
            self.swapped: 0.5,
            self.misaligned: 1,
            self.fuzzy: 1.2,
            self.omitted: 6,
            self.added: 3,
            self.negated: 4,
            self.opposed: 0.5,
        }
        reworded = self.random.uniform(0, _MAX_REWORDED_SHARE)
        for k in range(len(rows)):
            changes = {}
            if self.random.random() < rate:
                changes = self.random.choices(list(weights), list(weights.values()))[0](k)
            elif self.random.random() < reworded:
                changes = self.reworded(k)
            if all(rows[number] == Damaged(*self.pairs[number]) for number in changes):
                for number, row in changes.items():
                    if row is None or (row.target.strip() and row[:2] != self.pairs[number]):
                        rows[number] = row
        return [row for row in rows if row]

    def reworded(self, k: int) -> Changes:
        """Repeat another pair with its source in other words. That is no damage, and is common."""
        source, target = self.pairs[self._other(k)]
        options = [
            source.lower(),
            source.title(),
            source.rstrip(".。:") + self.random.choice(("", "...", ":")),
        ]
        if self.langs[0] == "en":
            for group in _PARAPHRASES:
                new = self.random.choice(group.split("|"))
                options += [re.sub(rf"\b({group})\b", new, source, count=1, flags=re.IGNORECASE)] * 3
            options += [re.sub(r"(?<=\w{3})(?=\W*$)", self.random.choice(("s", "(s)")), source, count=1)]
        if len(words := source.split()) > 1:
            i = self.random.randrange(len(words) - 1)
            options += [" ".join([*words[:i], words[i] + words[i + 1], *words[i + 2 :]])]
            if not re.search(r"(?i)\b(no|un|in|dis|fail|kein|nicht|не)|n't|not\b", words[i]):
                options += [" ".join(words[:i] + words[i + 1 :])] * 2
        options = [option for option in options if option != source]
        return {k: Damaged(self.random.choice(options), target)} if options else {}

    def opposed(self, k: int) -> Changes:
        """Repeat another pair with its source negated, as when a translation is copied and not adapted."""
        source, target = self.pairs[self._other(k)]
        flipped = self._flipped(source, self.langs[0])
        return {k: Damaged(flipped, target, "negation")} if flipped else {}

    def copied(self, k: int) -> Changes:
        row = self._replaced(k, other := self._other(k))
        return {k: row, **self._perhaps_deleted(other)} if row.kind != "none" else {}

    def misaligned(self, k: int) -> Changes:
        """Take a translation of about the same length, as an aligner that goes by lengths would."""
        near = [other for other in range(max(k - 8, 0), min(k + 9, len(self.pairs))) if other != k]
        other = min(near, key=lambda other: abs(len(self.pairs[other][1]) - len(self.pairs[k][1])), default=k)
        row = self._replaced(k, other)
        return {k: row, other: None} if row.kind != "none" else {}

    def swapped(self, k: int) -> Changes:
        """Move a run of translations by one place, as a slip in sentence alignment does."""
        run = list(range(k, min(k + self.random.randint(2, 4), len(self.pairs))))
        step = self.random.choice((1, -1))
        return {a: self._replaced(a, b) for a, b in zip(run, run[step:] + run[:step], strict=True)}

    def fuzzy(self, k: int) -> Changes:
        """Take the translation of the most similar source, as an unedited fuzzy match does."""
        source = self.pairs[k][0]
        sources = [pair[0] for pair in self.pairs]
        for _, _, other in process.extract(source, sources, scorer=fuzz.ratio, limit=3):
            own, taken = set(self._keys(self.pairs[k][1])), set(self._keys(self.pairs[other][1]))
            if own - taken and taken - own:
                return {k: Damaged(source, self.pairs[other][1], "unlinked")}
        return {}

    def omitted(self, k: int) -> Changes:
        source, target = self.pairs[k]
        pieces = list(filter(str.strip, _SENTENCE_END.split(target)))
        if len(pieces) < 2 or self.random.random() < 0.3:
            pieces = list(filter(str.strip, _CLAUSE_END.split(target)))
        if len(pieces) < 2 and self.random.random() < 0.4:
            pieces = self._phrases(target)
        if len(pieces) < 2:
            return {}
        size = self.random.randint(1, len(pieces) - 1)
        start = self.random.choice((0, len(pieces) - size, self.random.randint(0, len(pieces) - size)))
        rest = self.space.join(pieces[:start] + pieces[start + size :]).strip()
        if target[-1] in ".。" and rest[-1] not in ".。":
            rest = rest.rstrip(",;:、，；") + target[-1]
        total = self._size(target)
        lost = total - self._size(rest)
        if lost < _MIN_WORDS or not _MIN_SHARE <= lost / total <= _MAX_SHARE:
            return {}
        return {k: Damaged(source, rest, "omission")}

    def added(self, k: int) -> Changes:
        (source, target), other = self.pairs[k], self._other(k)
        extra = self.pairs[other][1]
        is_first = self.random.random() < 0.35
        if self.random.random() < 0.3:
            extra, is_first = _CLAUSE_END.split(extra)[0], True
        if self._size(extra) < _MIN_WORDS or extra == target:
            return {}
        text = self.space.join((extra, target) if is_first else (target, extra))
        start = 0 if is_first else len(text) - len(extra)
        row = Damaged(source, text, "addition", (start, start + len(extra)))
        return {k: row, **self._perhaps_deleted(other)}

    def negated(self, k: int) -> Changes:
        source, target = self.pairs[k]
        flipped = self._flipped(target, self.langs[1])
        return {k: Damaged(source, flipped, "negation")} if flipped else {}

    def _flipped(self, text: str, lang: str) -> str | None:
        flips = [(match, new) for old, new in _FLIPS.get(lang, ()) for match in re.finditer(old, text)]
        if not flips:
            return None
        match, new = self.random.choice(flips)
        return text[: match.start()] + match.expand(new) + text[match.end() :]

    def _perhaps_deleted(self, other: int) -> Changes:
        """Delete the pair that a text was taken from, half of the time, so that no copy gives it away."""
        return {other: None} if self.random.random() < 0.5 else {}

    def _other(self, k: int) -> int:
        """Return a neighbour, or at times any segment."""
        if self.random.random() < 0.25:
            return self.random.randrange(len(self.pairs))
        return (k + self.random.choice((-1, -1, 1))) % len(self.pairs)

    def _replaced(self, k: int, other: int) -> Damaged:
        (source, own), target = self.pairs[k], self.pairs[other][1]
        differing = self._differing_words(own, target)
        if len(differing) < _MIN_WORDS:
            return Damaged(source, own)
        is_unrelated = len(differing) >= 0.7 * (self._size(own) + self._size(target))
        return Damaged(source, target, "unlinked", (0, len(target)) if is_unrelated else None)

    def _differing_words(self, a: str, b: str) -> set[str]:
        return set(self._keys(a)) ^ set(self._keys(b))

    def _keys(self, text: str) -> list[str]:
        return [word.key for word in self.profile.split(text).words if word.is_content]

    def _size(self, text: str) -> int:
        return len(self._keys(text))

    def _phrases(self, text: str) -> list[str]:
        sentence = self.profile.split(text)
        starts = [sentence.intervals.starts[phrase.start] for phrase in analysis.chunk(sentence).phrases]
        return [text[a:b].strip() for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]
