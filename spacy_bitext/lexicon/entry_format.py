"""The binary form of dictionary entries, which the matching kernel reads straight from the index.

All is 32-bit integers. An entry is a run of records. A record is `kind << 8 | count` and then so
many keys, each the hash of a word's key or of a reading.
"""

import struct
from array import array
from collections.abc import Sequence

from murmurhash import hash as murmurhash

GLOSS, RARE_GLOSS, NAME_GLOSS, KANJI_GLOSS, READING, NAME_READING, NUMBER = KINDS = range(7)
MAX_RECORD_KEYS = 255
_SECTION_HEADER = struct.Struct("ii")

# How an entry applies to a word: as its own, as that of a part of it, or as a function word's.
WHOLE, PART, FUNCTION = range(3)

# Before a headword, these make the headwords of entries of other forms.
READINGS_OF = "\n"
"""Text: each reading after a space and an "n" for a name or a "w" for a word."""
CHARACTERS_OF = "\t"
"""Before a gloss's key: code points, each followed by a percentage."""


def key_id(key: str, is_content: bool = True) -> int:
    """Hash a key. The lowest bit tells whether the word is worth matching without the rest of its gloss."""
    return murmurhash(key) & 0x7FFFFFFE | is_content


def pack(numbers: Sequence[int]) -> bytes:
    """Return numbers as 32-bit integers."""
    return array("i", numbers).tobytes()


def record(kind: int, ids: Sequence[int]) -> bytes:
    """Pack the hashed keys of one gloss or reading. With none, or too many, the record is empty."""
    return pack([kind << 8 | len(ids), *ids]) if 0 < len(ids) <= MAX_RECORD_KEYS else b""


def count_glosses(entry: bytes) -> int:
    """Return how many ordinary glosses an entry holds."""
    numbers, at, count = array("i", entry), 0, 0
    while at < len(numbers):
        count += numbers[at] >> 8 == GLOSS
        at += 1 + (numbers[at] & MAX_RECORD_KEYS)
    return count


def section(entry: bytes, resource: int, use: int) -> bytes:
    """Prefix an entry with its length, the number of its dictionary, and how it applies."""
    return _SECTION_HEADER.pack(len(entry) // 4, resource << 2 | use) + entry if entry else b""
