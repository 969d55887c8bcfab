"""Phrases as Spans, which follow the Doc's tokens when a later component merges or splits them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from spacy.attrs import IDX
from spacy.tokens import Doc, Span, SpanGroup

from spacy_bitext.lang.analysis import doc_tokens
from spacy_bitext.structures.sentence import Intervals, Offsets, Sentence

PHRASES = "bitext_phrases"
"""The key of the span group, and of the stored `PhraseRow`s."""


class PhraseRow(NamedTuple):
    """A phrase as it is stored in a Doc. `parent` is the index of another row."""

    start: int
    end: int
    head: Offsets
    parent: int | None
    content: Sequence[Offsets]
    label: str


def phrase_rows(sentence: Sentence) -> Iterator[tuple[Any, ...]]:
    """Yield the fields of a `PhraseRow` for each phrase."""
    words = list(zip(sentence.intervals.starts, sentence.intervals.ends, strict=True))
    for start, end, head, content, parent, is_verbal in sentence.phrases:
        label = "VP" if is_verbal else "NP" if content else "FUNCTION"
        yield words[start][0], words[end - 1][1], words[head], parent, [words[i] for i in content], label


def span_at(doc: Doc, tokens: Intervals, start: int, end: int, label: str = "") -> Span:
    """Return the tokens that share a character with `doc.text[start:end]`."""
    covered = tokens.overlapping(start, end)
    return Span(doc, covered.start, covered.stop, label)


def current_phrases(tokens: Intervals, stored: Sequence[Sequence[Any]]) -> list[PhraseRow]:
    """Return the stored phrases for these tokens. Phrases that a merged token ties together become one."""
    rows = list(map(PhraseRow._make, stored))
    if set(tokens.starts).issuperset([row.start for row in rows]):
        return rows
    groups: list[list[int]] = []
    last_token = -1
    for k, row in enumerate(rows):
        covered = tokens.overlapping(row.start, row.end)
        if covered.start > last_token:
            groups.append([])
        groups[-1].append(k)
        last_token = covered.stop - 1
    if len(groups) == len(rows):
        return rows
    numbers: dict[int | None, int] = {k: number for number, group in enumerate(groups) for k in group}

    def depth(k: int) -> int:
        ancestors = 0
        while (parent := rows[k].parent) is not None:
            k, ancestors = parent, ancestors + 1
        return ancestors

    merged = []
    for group in groups:
        top = rows[min(group, key=depth)]
        content = [word for k in group for word in rows[k].content]
        start, end = rows[group[0]].start, rows[group[-1]].end
        merged.append(PhraseRow(start, end, top.head, numbers.get(top.parent), content, top.label))
    return merged


class PhraseGroup(SpanGroup):
    """A span group that is rebuilt when the Doc's tokens change. spaCy's retokeniser updates no group."""

    def __init__(self, doc: Doc, stored: Sequence[Sequence[Any]]) -> None:
        self._stored, self._token_starts = stored, doc.to_array(IDX).tobytes()
        tokens = doc_tokens(doc)
        spans = [span_at(doc, tokens, p.start, p.end, p.label) for p in current_phrases(tokens, stored)]
        super().__init__(doc, name=PHRASES, spans=spans)

    def _refresh(self) -> None:
        if (token_starts := self.doc.to_array(IDX).tobytes()) != self._token_starts:
            rebuilt = PhraseGroup(self.doc, self._stored)
            rebuilt.attrs, self._token_starts = self.attrs, token_starts
            self.from_bytes(rebuilt.to_bytes())

    def __len__(self) -> int:
        self._refresh()
        return super().__len__()

    def __getitem__(self, i: int) -> Span:
        self._refresh()
        return super().__getitem__(i)

    def __iter__(self) -> Iterator[Span]:
        return iter([SpanGroup.__getitem__(self, i) for i in range(len(self))])

    def to_bytes(self) -> bytes:
        self._refresh()
        return super().to_bytes()
