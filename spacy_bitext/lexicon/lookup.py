"""The kernel that finds the glosses, readings and typical characters of one side's words in the other."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_bitext.structures.batch import cells_in
from spacy_bitext.util.kernels import kernel, plain_inner

from . import entry_format

ORIGINS = (
    *("dictionary", "name", "reading", "loanword", "number", "identical"),
    *("split", "partial", "kanji", "related", "glossary", "spelling"),
)
_DICTIONARY, _NAME, _READING, _, _NUMBER, _IDENTICAL, _SPLIT, _PARTIAL, _KANJI, _RELATED, _GLOSSARY, _ = (
    range(12)
)

# The columns of a table of matches. The first four are the two ranges of words.
ORIGIN, SCORE, RESOURCE, COLUMNS = 4, 5, 6, 7
NO_RESOURCE = -1

# By the kind of record. Scores are in hundredths, and were set by hand.
_ORIGINS = (_DICTIONARY, _DICTIONARY, _NAME, _KANJI, _READING, _NAME, _NUMBER)
_SCORES = (90, 60, 90, 25, 90, 90, 100)
_SPLIT_SCORE, _PARTIAL_SCORE, _SYLLABLE_SCORE, _BEST_RELATED_SCORE = 50, 40, 70, 60
_MIN_PERCENTAGE = 4

# The columns of the target's table of words.
KEY, SOUND, IS_SYLLABLE, SPELLING, IS_FILLER, CHARACTERS = range(6)
MAX_CHARACTERS = 24

_WHOLE, _PART, _FUNCTION = entry_format.WHOLE, entry_format.PART, entry_format.FUNCTION
_GLOSS, _READING_KIND, _NAME_READING = entry_format.GLOSS, entry_format.READING, entry_format.NAME_READING


_SLOTS = 1024  # Of the small hash tables that are filled for each pair.
_USUAL_MATCHES = 3  # For each span. The table grows if there are more.


class Matches(NamedTuple):
    """The matches of several pairs. Those of pair `k` are `table[bounds[k] : bounds[k + 1]]`."""

    table: np.ndarray
    bounds: np.ndarray

    def joined(self, rows: np.ndarray, pairs: np.ndarray) -> "Matches":
        """Return these matches and some more rows, each of which belongs to one of the `pairs`."""
        order = pairs.argsort(kind="stable")
        table = np.insert(self.table, self.bounds[pairs[order] + 1], rows[order], axis=0)
        return Matches(table, self.bounds + pairs[order].searchsorted(np.arange(len(self.bounds))))

    def selected(self, is_kept: np.ndarray) -> "Matches":
        """Return only the marked rows."""
        kept = np.flatnonzero(is_kept)
        return Matches(self.table[kept], kept.searchsorted(self.bounds))

    def packed(self) -> list[bytes]:
        """Return the rows of each pair as bytes."""
        return [self.table[start:end].tobytes() for start, end in pairwise(self.bounds.tolist())]

    def part(self, run: range) -> "Matches":
        """Return the matches of some of the pairs. The table stays whole."""
        return Matches(self.table, self.bounds[run.start : run.stop + 1])


def look_up(
    stream: np.ndarray,
    spans: np.ndarray,
    span_bounds: np.ndarray,
    target: np.ndarray,
    target_bounds: np.ndarray,
    glossaries: int,
) -> Matches:
    """Match spans of source words with target words. Dictionaries numbered below `glossaries` are the user's.

    A span is a start, an end, and the place of its item in `stream`. An item is the hash of a spelling, the
    length of its characters and of its sections, then these. The bounds tell where each pair's spans and
    target words begin.
    """
    longest = int(np.diff(target_bounds).max(initial=0))
    table = np.empty((_USUAL_MATCHES * len(spans) + 4 * longest, COLUMNS), np.int32)
    bounds = np.zeros(len(span_bounds), np.int64)
    while not _look_up(stream, spans, span_bounds, target, target_bounds, glossaries, longest, table, bounds):
        table = np.empty((4 * len(table), COLUMNS), np.int32)
    return Matches(table[: bounds[-1]], bounds)


@kernel
def _look_up(
    stream: np.ndarray,
    spans: np.ndarray,
    span_bounds: np.ndarray,
    targets: np.ndarray,
    target_bounds: np.ndarray,
    glossaries: int,
    longest: int,
    table: np.ndarray,
    bounds: np.ndarray,
) -> bool:
    """Fill `table` and `bounds`, and tell whether there was room."""
    kept, keys, sounds = np.empty(longest, np.int32), np.empty(longest, np.int32), np.empty(longest, np.int32)
    # Few keys of a dictionary entry are in the sentence, and this tells most of the rest at once.
    may_occur = np.empty(4 * _SLOTS, np.bool_)
    # The characters that are typical of the target's words, chained by their hash.
    heads, chain = np.empty(_SLOTS, np.int32), np.empty(longest * MAX_CHARACTERS, np.int32)
    percentages = np.empty(longest, np.int32)
    # For each target word, the best match that starts there: its end, origin, score and resource.
    best = np.empty((2, longest, 4), np.int32)
    percentages[:] = best[:] = 0
    size = 0
    for pair in range(len(span_bounds) - 1):
        target = targets[target_bounds[pair] : target_bounds[pair + 1]]
        may_occur[:], heads[:], count = False, -1, 0
        for j in range(len(target)):
            if not target[j, IS_FILLER]:
                kept[count], keys[count], sounds[count] = j, target[j, KEY] >> 1, target[j, SOUND] >> 1
                may_occur[keys[count] % (4 * _SLOTS)] = may_occur[sounds[count] % (4 * _SLOTS)] = True
                count += 1
            for k in range(MAX_CHARACTERS):
                character = target[j, CHARACTERS + 2 * k]
                if not character:
                    break
                chain[j * MAX_CHARACTERS + k] = heads[character % _SLOTS]
                heads[character % _SLOTS] = j * MAX_CHARACTERS + k
        for span in range(span_bounds[pair], span_bounds[pair + 1]):
            if size + 4 * len(target) > len(table):
                return False
            at = spans[span, 2]
            spelling, characters, sections = stream[at], at + 3, at + 3 + stream[at + 1]
            entry = stream[sections : sections + stream[at + 2]]
            _match_sections(entry, keys[:count], sounds[:count], may_occur, kept, glossaries, best)
            for k in range(characters, sections):
                link = heads[stream[k] % _SLOTS]
                while link >= 0:
                    j, column = link // MAX_CHARACTERS, CHARACTERS + 2 * (link % MAX_CHARACTERS)
                    percentages[j] += target[j, column + 1] * (target[j, column] == stream[k])
                    link = chain[link]
            first = size
            for j in range(len(target)):
                for channel in range(2):
                    if best[channel, j, 2]:
                        score = min(
                            best[channel, j, 2],
                            _SYLLABLE_SCORE if channel and target[j, IS_SYLLABLE] else 100,
                        )
                        table[size, 2], table[size, 3], table[size, SCORE] = j, best[channel, j, 0], score
                        table[size, ORIGIN], table[size, RESOURCE] = best[channel, j, 1], best[channel, j, 3]
                        best[channel, j, 0] = best[channel, j, 2] = 0
                        size += 1
                if spelling == target[j, SPELLING]:
                    table[size, 2], table[size, 3], table[size, SCORE] = j, j + 1, 100
                    table[size, ORIGIN], table[size, RESOURCE] = _IDENTICAL, NO_RESOURCE
                    size += 1
                if percentages[j] >= _MIN_PERCENTAGE:
                    related = round(_BEST_RELATED_SCORE * (min(percentages[j], 100) / 100) ** 0.5)
                    table[size, 2], table[size, 3], table[size, SCORE] = j, j + 1, related
                    table[size, ORIGIN], table[size, RESOURCE] = _RELATED, NO_RESOURCE
                    size += 1
                percentages[j] = 0
            for row in range(first, size):
                table[row, 0], table[row, 1] = spans[span, 0], spans[span, 1]
        bounds[pair + 1] = size
    return True


@plain_inner
def _match_sections(
    stream: np.ndarray,
    keys: np.ndarray,
    sounds: np.ndarray,
    may_occur: np.ndarray,
    kept: np.ndarray,
    glossaries: int,
    best: np.ndarray,
) -> None:
    """Fill `best`: its channel 0 by meaning, and its channel 1 by sound."""
    at = 0
    while at < len(stream):
        stop, resource, use = at + 2 + stream[at], stream[at + 1] >> 2, stream[at + 1] & 3
        at += 2
        while at < stop:
            kind, size, first = stream[at] >> 8, stream[at] & 255, at + 1
            at = first + size
            is_sound = kind == _READING_KIND or kind == _NAME_READING  # noqa: SIM109
            # A function word is not the nouns that sound like it: し is no "four".
            if use != _WHOLE and (size > 1 or is_sound or (use == _FUNCTION and kind != _GLOSS)):
                continue
            origin, score = (
                (_GLOSSARY, 100) if 0 <= resource < glossaries else (_ORIGINS[kind], _SCORES[kind])
            )
            if use == _PART and score > _SPLIT_SCORE:
                origin, score = _SPLIT, _SPLIT_SCORE
            channel, offered = (1, sounds) if is_sound else (0, keys)
            for k in range(size):
                wanted = stream[first + k] >> 1
                for place in range(len(offered) if may_occur[wanted % (4 * _SLOTS)] else 0):
                    if offered[place] != wanted:
                        continue
                    matched = 1
                    while k == 0 and matched < size and place + matched < len(offered):
                        if offered[place + matched] != stream[first + matched] >> 1:
                            break
                        matched += 1
                    slot = best[channel, kept[place]]
                    if matched == size:
                        end = kept[place + size - 1] + 1
                        if score > slot[2] or (score == slot[2] and (end > slot[0] or origin == _READING)):
                            slot[0], slot[1], slot[2], slot[3] = end, origin, score, resource
                    elif stream[first + k] & 1 and score > _PARTIAL_SCORE > slot[2]:
                        slot[0], slot[1], slot[2], slot[3] = (
                            kept[place] + 1,
                            _PARTIAL,
                            _PARTIAL_SCORE,
                            resource,
                        )


def matched_cells(matches: Matches) -> Matches:
    """Return each two words within a match, as rows of source word, target word and score."""
    rows, i, j = cells_in(matches.table)
    cells = np.column_stack([i, j, matches.table[rows, SCORE]])
    return Matches(cells.astype(np.int16), rows.searchsorted(matches.bounds))
