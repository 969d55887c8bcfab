"""The kernel that spells a Latin word out from the readings of Japanese words, kanji and morae.

A word is a row of places, one for each kanji or mora. A reading leads from one place to a later one.
"""

from collections.abc import Sequence

import numpy as np

from spacy_bitext.util.kernels import kernel

MAX_LETTERS = 40
_WHOLE_WORD_SCORE, _PART_SCORE, _SYLLABLE_SCORE = 70, 50, 20
_MAX_SYLLABLE_LETTERS = 3
"""The scores, in hundredths, and these limits were set by hand."""
_O, _U = b"ou"
_HEADER = 3


def readings_record(readings: Sequence[str], places: int) -> bytes:
    """Pack readings that each span so many places."""
    return "".join([f"{chr(len(r))}{chr(places)}{r}" for r in readings if len(r) <= MAX_LETTERS]).encode()


def place_record(readings: Sequence[str]) -> bytes:
    """Pack the readings of one kanji or mora."""
    return readings_record(readings, 1) + b"\0"


def word_record(
    readings: bytes, places: Sequence[bytes], openings: int, is_content: bool
) -> tuple[bytes, ...]:
    """Pack a word from its own readings and its places. A spelling may begin at the first `openings`."""
    return bytes([len(places), openings, is_content]) + readings, *places


def spelling_record(spelling: str) -> tuple[bytes, ...]:
    """Pack a Latin word."""
    return (bytes([len(spelling)]) + spelling.encode(),) if spelling else (b"\0",)


@kernel
def find_spellings(
    words: np.ndarray, starts: np.ndarray, spellings: np.ndarray, tasks: np.ndarray, found: np.ndarray
) -> int:
    """Find the runs of words that can make a spelling, and return their number, even if it is too many.

    `starts` has the place of each word's record in `words`. A task is the place of a record in `spellings`,
    and the range of words to search. A row of `found` is a task, the start and end of a run, and its score.
    """
    # Bit n of a mask says that the place is reached with the first n letters spelt. In the second mask the
    # next letter counts as "u". Each word has masks for its own places, and hands on those after its last.
    masks = np.empty((MAX_LETTERS + 1, 2), np.int64)
    masks[:] = size = 0
    for task in range(len(tasks)):
        letters, length = tasks[task, 0] + 1, np.int64(spellings[tasks[task, 0]])
        for first in range(tasks[task, 1], tasks[task, 2]):
            # A spelling from the word's first place scores more, so the inner places have their own turn.
            for turn in range(min(words[starts[first] + 1], 2)):
                for place in range(turn, words[starts[first] + 1] if turn else 1):
                    masks[place, 0] = 1
                word = first
                while word < tasks[task, 2] and (word == first or masks[0, 0] or masks[0, 1]):
                    places, at, score = words[starts[word]], starts[word] + _HEADER, 0
                    for place in range(places):
                        plain, with_u = masks[place, 0], masks[place, 1]
                        masks[place, 0] = masks[place, 1] = 0
                        while words[at]:
                            count, end = np.int64(words[at]), place + words[at + 1]
                            sound, at, spelt = at + 2, at + 2 + count, 0
                            while (plain | with_u) >> spelt and spelt + count <= length:
                                fits = (plain >> spelt) & (words[sound] == spellings[letters + spelt])
                                fits |= (with_u >> spelt) & (words[sound] == _U)
                                for k in range(1, count if fits else 0):
                                    fits &= words[sound + k] == spellings[letters + spelt + k]
                                if fits and spelt + count == length:
                                    part = _PART_SCORE if length > _MAX_SYLLABLE_LETTERS else _SYLLABLE_SCORE
                                    score = max(
                                        score, _WHOLE_WORD_SCORE if end == places and not turn else part
                                    )
                                elif fits:
                                    # Reduction merges a letter with its twin across the joint (ten + nō),
                                    # and o with u.
                                    merged = np.int64(count > 1) << (spelt + count - 1)
                                    masks[end, 0] |= merged | 1 << (spelt + count)
                                    masks[end, 1] |= merged * (words[at - 1] == _O)
                                spelt += 1
                        at += 1
                    if score and words[starts[word] + 2]:
                        if size < len(found):
                            found[size, 0], found[size, 1] = task, first
                            found[size, 2], found[size, 3] = word + 1, score
                        size += 1
                    masks[0, 0], masks[0, 1] = masks[places, 0], masks[places, 1]
                    masks[places, 0] = masks[places, 1] = 0
                    word += 1
                masks[0, 0] = masks[0, 1] = 0
    return size
