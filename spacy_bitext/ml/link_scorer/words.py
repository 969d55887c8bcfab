"""The words of some pairs as the scorer reads them: their attributes, and their places among the phrases."""

from array import array
from functools import partial
from typing import NamedTuple

import numpy as np
from spacy.strings import hash_string  # type: ignore[attr-defined]

from spacy_bitext.structures.batch import PairBatch, SentenceBatch
from spacy_bitext.structures.sentence import Word
from spacy_bitext.util.cache import Memo

# The columns of the table of words. A word's head is its phrase's, and that word's is the parent phrase's.
PHRASE, HEAD, CONTENT, KEY, PARENT = range(5)

WORD_ROWS = 4096  # The rows of the table that word attributes are hashed into. The shipped weights need it.
# Rows of that table that no attribute is hashed to.
START_ROW, END_ROW, UNKNOWN_ROW, _RESERVED_ROWS = range(4)
WORD_NUMBERS = 8
_ROLES = 32


class WordInputs(NamedTuple):
    """What needs no statistics of the words of some pairs, counted through each source and target in turn."""

    table: np.ndarray
    rows: np.ndarray  # Each word's rows in the embedding table.
    bounds: np.ndarray  # Where each side of each pair begins.

    def part(self, run: range) -> "WordInputs":
        """Return the words of some of the pairs."""
        bounds = self.bounds[2 * run.start : 2 * run.stop + 1]
        words = slice(bounds[0], bounds[-1])
        return WordInputs(self.table[words], self.rows[words], bounds - bounds[0])

    def roles_alone(self) -> "WordInputs":
        """Hide all but each word's role in its phrase, which means the same in any language."""
        rows = np.full_like(self.rows, UNKNOWN_ROW)
        rows[:, 0] = self.rows[:, 0]
        return self._replace(rows=rows)


def word_inputs(pairs: PairBatch) -> WordInputs:
    """Describe the words of some chunked pairs."""
    tables, rows = zip(*map(_side_inputs, (0, 1), pairs.sides), strict=True)
    return WordInputs(pairs.interleaved(*tables), pairs.interleaved(*rows), pairs.bounds)


def word_numbers(frequencies: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Return each word's numeric features. Sources have the first half of the columns, targets the rest."""
    seen, linked = frequencies.T
    numbers = np.zeros((len(seen), 2, WORD_NUMBERS // 2), np.float32)
    sides = (np.arange(len(bounds) - 1) % 2).repeat(np.diff(bounds))
    own = np.log1p(seen) / 6, 1 / (1 + seen), linked / (seen + 1), 2 / (4 + seen)
    numbers[np.arange(len(seen)), sides] = np.column_stack(own)
    return numbers.reshape(-1, WORD_NUMBERS)


def _side_inputs(side: int, batch: SentenceBatch) -> tuple[np.ndarray, np.ndarray]:
    phrases, types, i = batch.phrases, batch.rows(_TYPES[side], 8), batch.positions
    own = np.arange(len(phrases.starts)).repeat(phrases.ends - phrases.starts)
    first, parents, heads = phrases.bounds[batch.owners], phrases.parents[own], phrases.heads[own]
    is_head, is_root = i == heads, parents < 0
    table = np.empty((len(i), 5), np.int32)
    table[:, PHRASE], table[:, PARENT] = own - first, np.where(is_root, own - first, parents)
    table[:, HEAD] = np.where(is_head, np.where(is_root, -1, phrases.heads[first + parents]), heads)
    table[:, CONTENT], table[:, KEY] = phrases.is_content, types[:, 0]

    roles = (i == phrases.starts[own]) + 2 * (i == phrases.ends[own] - 1) + 4 * is_head
    rows = np.full((len(i), 10), UNKNOWN_ROW, np.int16)
    rows[:, 0] = _ROLE_ROWS[side][roles + 8 * phrases.is_content + 16 * phrases.is_verbal[own]]
    for sentence, start in zip(batch.sentences, batch.bounds.tolist(), strict=False):
        if syntax := sentence.syntax:
            words = slice(start, start + len(sentence.words))
            rows[words, 1] = [_ROWS[side][f"pos {pos}"] for pos in syntax.pos]
            rows[words, 2] = [_ROWS[side][f"dep {dep}"] for dep in syntax.deps]
    rows[:, 3:6], rows[1:, 6:8], rows[:-1, 8:] = types[:, 1:4], types[:-1, 4:6], types[1:, 6:]
    firsts = np.flatnonzero(i == 0)
    rows[firsts, 6:8], rows[firsts - 1, 8:] = START_ROW, END_ROW
    return table, rows


def _row(side: int, attribute: str) -> int:
    return _RESERVED_ROWS + hash_string(f"{side} {attribute}") % (WORD_ROWS - _RESERVED_ROWS)


def _type_columns(side: int, word: Word) -> bytes:
    """Return a word's key, then its embedding rows: as itself, before another word, and after one."""
    is_grammatical = not word.is_content or word.tag == "closed" or "非自立" in word.tag
    kind = word.key if is_grammatical or word.tag.startswith("接") else word.pos
    text = word.text.lower()
    ending = word.inflection[:3] or (text[-2:] if text.isascii() and word.key != text else "")
    first = ord(text[0])
    script = "latin" if text.isascii() else f"{first >> 8 == 0x30 and first // 96} {min(len(text), 3)}"
    key = array("i", [hash_string(word.key) >> 33]).tobytes()
    return key + _CLASS_COLUMNS[side, kind, f"{word.tag} {word.pos}", f"{ending} {script}"]


def _class_columns(attributes: tuple[int, str, str, str]) -> bytes:
    side, kind, tag, form = attributes
    names = f"kind {kind}", f"tag {tag}", f"form {form}"
    beside = f"before {kind}", f"before tag {tag}", f"after {kind}", f"after tag {tag}"
    return array("i", [_ROWS[side][name] for name in names + beside]).tobytes()


_ROWS = [Memo(partial(_row, side)) for side in (0, 1)]
_TYPES = [Memo(partial(_type_columns, side)) for side in (0, 1)]
_CLASS_COLUMNS = Memo(_class_columns)
_ROLE_ROWS = np.array([[_row(side, f"role {role}") for role in range(_ROLES)] for side in (0, 1)])
