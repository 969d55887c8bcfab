"""Everything that dictionaries, numbers and spellings say about the words of a pair (§3.2.1)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from weakref import WeakKeyDictionary

import numpy as np

from spacy_bitext.lang import get_profile
from spacy_bitext.lang.sounds import PairMatch
from spacy_bitext.lang.spelling import fold
from spacy_bitext.structures.batch import Pair, PairBatch, SentenceBatch, as_records, bounds_of, owners_of
from spacy_bitext.structures.sentence import Match, Sentence, Word
from spacy_bitext.util.cache import Memo

from . import entry_format
from .compounds import CompoundFinder
from .lexicon import Lexicon
from .lookup import (
    CHARACTERS,
    COLUMNS,
    MAX_CHARACTERS,
    NO_RESOURCE,
    ORIGINS,
    SCORE,
    Matches,
    look_up,
    matched_cells,
)

_MIN_SURE_SCORE, _MAX_CACHED_TERMS = 90, 20_000  # Set by hand.
_ORIGIN_NUMBERS = {origin: number for number, origin in enumerate(ORIGINS)}


class Matcher:
    """A finder of every match in a pair, weak ones and function words included. Aligners choose among them.

    The methods that give `Matches` take the lexicon's head language as their source. A pair's matches are
    remembered for as long as its sentences exist.
    """

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._head = get_profile(lexicon.head_lang)
        self._gloss = get_profile(lexicon.gloss_lang)
        self._sounds = self._head.sound_matcher(lexicon.readings)
        self._items = Memo(self._word_item)
        self._term_items = Memo[str, bytes](
            lambda headword: b"".join(_item(0, "", [lexicon.sections(headword, entry_format.WHOLE)])),
            _MAX_CACHED_TERMS,
        )
        self._parts = Memo(partial(lexicon.sections, use=entry_format.PART), _MAX_CACHED_TERMS)
        self._rows = Memo(self._target_row)
        self._compounds = CompoundFinder(self._head, lexicon.indexes)
        self._known: WeakKeyDictionary[Sentence, tuple[list[Word], bytes]] = WeakKeyDictionary()

    def __reduce__(self) -> tuple[type, tuple[Lexicon]]:
        return Matcher, (self.lexicon,)

    def __call__(self, pairs: Sequence[Pair]) -> list[list[Match]]:
        """Return the matches of each pair in order, whichever side has the headwords."""
        table, bounds = self.matches(self._oriented(pairs))
        places = table[:, [2, 3, 0, 1] if self.lexicon.is_flipped else [0, 1, 2, 3]].T.tolist()
        origins, scores, resources = table[:, 4:].T
        names = Memo[tuple[int, str], str](lambda key: self.lexicon.resource_name(*key))
        labels = list(map(ORIGINS.__getitem__, origins.tolist()))
        sources = map(names.__getitem__, zip(resources.tolist(), labels, strict=True))
        matches = as_records(Match, *places, labels, (scores / 100).tolist(), sources)
        return [sorted(matches[start:end]) for start, end in pairwise(bounds.tolist())]

    def packed_matches(self, pairs: Sequence[Pair]) -> list[bytes]:
        """Return the matches of each pair for `remember`, whichever side has the headwords."""
        return self._packed(self._oriented(pairs))

    def remember(self, pairs: Sequence[Pair], packed: Sequence[bytes]) -> None:
        """Take over the matches that an equal matcher, as in another process, has found for some pairs."""
        self._remember(self._oriented(pairs), packed)

    def _oriented(self, pairs: Sequence[Pair]) -> Sequence[Pair]:
        return [(target, source) for source, target in pairs] if self.lexicon.is_flipped else pairs

    def cells(self, pairs: Sequence[Pair], quick: bool = False) -> list[list[tuple[int, int, float]]]:
        """Return each pair's matched words, each two with a score, whichever side has the headwords."""
        order = slice(None, None, -1 if self.lexicon.is_flipped else 1)
        oriented = self._oriented(pairs)
        table, bounds = matched_cells(self.quick_matches(oriented) if quick else self.matches(oriented))
        cells = list(zip(*table[:, :2].T[order].tolist(), (table[:, 2] / 100).tolist(), strict=True))
        return [cells[start:end] for start, end in pairwise(bounds.tolist())]

    def quick_matches(self, pairs: Sequence[Pair]) -> Matches:
        """Return the matches of single source words, at a fifth of the cost of all: enough for priors."""
        pairs = PairBatch.of(pairs)
        return _extended(self._look_up(pairs, with_compounds=False), self._sounds.quick_matches(pairs))

    def matches(self, pairs: Sequence[Pair]) -> Matches:
        """Return all the matches of some pairs."""
        packed = self._packed(pairs)
        table = np.frombuffer(bytearray().join(packed), np.int32).reshape(-1, COLUMNS)
        return Matches(table, bounds_of(list(map(len, packed))) // (COLUMNS * table.itemsize))

    def _packed(self, pairs: Sequence[Pair]) -> list[bytes]:
        known = [(self._known.get(source), target) for source, target in pairs]
        packed = [entry[1] if entry and entry[0] is target.words else None for entry, target in known]
        new = [pair for pair, rows in zip(pairs, packed, strict=True) if rows is None]
        if new:
            batch = PairBatch.of(pairs if len(new) == len(pairs) else new)
            found = iter(self._remember(new, self._completed(batch, self._look_up(batch)).packed()))
        return [next(found) if rows is None else rows for rows in packed]

    def _remember(self, pairs: Sequence[Pair], packed: Sequence[bytes]) -> Sequence[bytes]:
        for (source, target), rows in zip(pairs, packed, strict=True):
            self._known[source] = target.words, rows
        return packed

    def quick_and_all_matches(self, pairs: PairBatch) -> tuple[Matches, Matches]:
        """Return both `quick_matches` and `matches`, for the cost of the latter."""
        found = self._look_up(pairs)
        single = found.selected(found.table[:, 1] - found.table[:, 0] == 1)
        self._remember(pairs, (matches := self._completed(pairs, found)).packed())
        return _extended(single, self._sounds.quick_matches(pairs)), matches

    def _completed(self, pairs: PairBatch, found: Matches) -> Matches:
        """Add the matches by sound, number and spelling to those of the dictionaries."""
        sure = found.selected(found.table[:, SCORE] >= _MIN_SURE_SCORE)
        owners, is_matched = owners_of(sure.bounds), []
        for side, starts in (pairs.source, sure.table[:, 0]), (pairs.target, sure.table[:, 2]):
            is_matched.append(np.bincount(side.bounds[owners] + starts, minlength=len(side.numbers)) > 0)
        more = self._sounds(pairs, is_matched[1]), self._numbers(pairs), _respelt(pairs, is_matched[0])
        return _extended(found, chain(*more))

    def _look_up(self, pairs: PairBatch, with_compounds: bool = True) -> Matches:
        source, target = pairs.sides
        stream, places = source.records(self._items)
        spans = np.column_stack([source.positions, source.positions + 1, places // 4])
        bounds = source.bounds
        if with_compounds:
            stream, spans, bounds = self._with_compounds(source, stream, spans)
        rows = target.rows(self._rows, CHARACTERS + 2 * MAX_CHARACTERS)
        items = np.frombuffer(stream, np.int32)
        return look_up(items, spans, bounds, rows, target.bounds, self.lexicon.glossary_count)

    def _with_compounds(
        self, source: SentenceBatch, stream: bytes, spans: np.ndarray
    ) -> tuple[bytes, np.ndarray, np.ndarray]:
        firsts, lasts, headwords = self._compounds(source)
        items = list(map(self._term_items.__getitem__, headwords))
        places = len(stream) + bounds_of(list(map(len, items)))[:-1]
        longer = np.column_stack([source.positions[firsts], source.positions[lasts] + 1, places // 4])
        return b"".join([stream, *items]), *Matches(spans, source.bounds).joined(
            longer, source.owners[firsts]
        )

    def _word_item(self, word: Word) -> tuple[bytes, ...]:
        spelling = entry_format.key_id(fold(word.text))
        if self._head.is_filler(word):
            return _item(spelling, "", [])
        use = entry_format.WHOLE if word.is_content else entry_format.FUNCTION
        own = b"".join([self.lexicon.sections(form, use) for form in self._head.headword_forms(word)])
        if not word.is_content:
            return _item(spelling, "", [own])
        sound, parts = self._sounds.head_sound(word), list[bytes]()
        records = entry_format.record(entry_format.READING, [entry_format.key_id(sound)] if sound else [])
        if word.pos == "NUM":
            records += entry_format.record(entry_format.NUMBER, [entry_format.key_id(word.key)])
        else:
            parts += map(self._parts.__getitem__, self._head.headword_parts(word))
        return _item(
            spelling, word.key, [own, *parts, entry_format.section(records, NO_RESOURCE, entry_format.WHOLE)]
        )

    def _target_row(self, word: Word) -> bytes:
        sound = self._sounds.gloss_sound(word)
        key, sound_id, spelling = map(entry_format.key_id, (word.key, sound or "\0", fold(word.text)))
        row = entry_format.pack([key, sound_id, len(sound) <= 2, spelling, self._gloss.is_filler(word)])
        return row + self.lexicon.typical_characters(word.key) if word.is_content else row

    def _numbers(self, pairs: PairBatch) -> Iterator[PairMatch]:
        for k, (source, target) in enumerate(pairs):
            if left := list(self._head.numbers(source)):
                for c, d, value in self._gloss.numbers(target):
                    for a, b, other in left:
                        if value == other:
                            yield k, a, b, c, d, "number", 1.0


def _item(spelling: int, characters: str, sections: list[bytes]) -> tuple[bytes, ...]:
    code_points = [ord(character) for character in characters if not character.isascii()]
    header = entry_format.pack([spelling, len(code_points), sum(map(len, sections)) // 4, *code_points])
    return header + b"".join(sections[:1]), *filter(None, sections[1:])


def _extended(found: Matches, more: Iterable[PairMatch]) -> Matches:
    rows = [(*row[:5], _ORIGIN_NUMBERS[row[5]], round(100 * row[6]), NO_RESOURCE) for row in more]
    if not rows:
        return found
    table = np.array(rows, np.int32)
    return found.joined(table[:, 1:], table[:, 0])


def _respelt(pairs: PairBatch, is_matched: np.ndarray) -> Iterator[PairMatch]:
    """Yield equal strings that the two sides cut into words differently: "MP3" and "MP 3"."""
    source = pairs.source
    starts = np.flatnonzero(source.where(lambda word: word.is_content and word.key.isascii()) & ~is_matched)
    last_pair = -1
    for k, i in zip(source.owners[starts].tolist(), source.positions[starts].tolist(), strict=True):
        if k != last_pair:
            left, right = ([fold(word.text) for word in side.words] for side in pairs[k])
            last_pair, initials = k, [text[:1] for text in right]
        if (initial := left[i][:1]) and initial in initials:
            for j, other in enumerate(initials):
                if other == initial and (ends := _common_ends(left, right, i, j)):
                    yield k, i, ends[0], j, ends[1], "identical", 1.0


def _common_ends(left: list[str], right: list[str], i: int, j: int) -> tuple[int, int] | None:
    """Return the ends of the shortest runs of words from `i` and `j` that spell the same."""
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
