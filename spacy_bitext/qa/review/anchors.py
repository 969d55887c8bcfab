"""Naming a segment so that it is found again after its file has changed. Lines are only for messages."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from os.path import commonprefix
from pathlib import PureWindowsPath
from typing import NamedTuple

from spacy_bitext.inline.codes import IN_TEXT, SELECTOR
from spacy_bitext.structures.segment import Segment


class Anchor(NamedTuple):
    """A segment as a reviewer saw it. Its copies are those of its file with the same context and source."""

    file: str
    line: int
    id: str | None
    doc: str | None
    context: str | None
    source: str
    target: str
    codes: str
    """A digest of both sides' tags and placeholders, or an empty string if there are none."""
    copy: int
    """Which of the copies it is, from 0."""
    copies: int
    before: str
    """A digest of the source before it, which tells copies apart when their number changes."""
    after: str


def digest(*values: object, size: int = 4) -> str:
    return hashlib.blake2b(ascii(values).encode(), digest_size=size).hexdigest()


def codes_digest(segment: Segment) -> str:
    # A selector holds the other branches of its message, which are segments of their own.
    forms = [[c.form for c in side.codes if c.kind not in (*IN_TEXT, SELECTOR)] for side in segment.sides]
    return digest(forms) if any(forms) else ""


class SegmentIndex:
    """Makes anchors for the segments of a corpus, and finds the segments of anchors.

    Given some `sources`, it knows only the segments that have one of them.
    """

    def __init__(self, segments: Sequence[Segment], sources: Container[str] | None = None) -> None:
        self.segments = segments
        self._copies: defaultdict[tuple[str, str | None, str], list[int]] = defaultdict(list)
        self._ranks = {}
        for number, segment in enumerate(segments):
            if sources is None or segment.source in sources:
                copies = self._copies[segment.path, segment.context, segment.source]
                self._ranks[number] = len(copies)
                copies.append(number)
        self._by_trait: dict[tuple[int, str], dict[object, list[int]]] = {}

    def anchor(self, number: int) -> Anchor:
        s = self.segments[number]
        place = s.path, s.line, s.id, s.doc, s.context
        copies = self._ranks[number], len(self._copies[s.path, s.context, s.source])
        return Anchor(*place, s.source, s.target, codes_digest(s), *copies, *self._neighbours(number))

    def _neighbours(self, number: int) -> tuple[str, str]:
        before, after = (
            digest(self.segments[k].source) if 0 <= k < len(self.segments) else ""
            for k in (number - 1, number + 1)
        )
        return before, after

    def find(self, anchor: Anchor, path: str) -> int | None:
        """Return the number of an anchor's segment in the file `path`, if just one segment can be meant."""
        if not (copies := self._copies.get((path, anchor.context, anchor.source))):
            return None

        def only(name: str, trait: Callable[[int], object], value: object) -> int | None:
            if (copies[0], name) not in self._by_trait:
                groups = self._by_trait[copies[0], name] = {}
                for number in copies:
                    groups.setdefault(trait(number), []).append(number)
            found = self._by_trait[copies[0], name].get(value, [])
            return found[0] if len(found) == 1 else None

        # An id that is a number may be a mere count, which an added entry shifts.
        is_key = anchor.id and not anchor.id.isdigit()
        if is_key and (number := only("id", lambda k: self.segments[k].id, anchor.id)) is not None:
            return number
        around = anchor.before, anchor.after
        if len(copies) == anchor.copies and self._neighbours(copies[anchor.copy]) == around:
            return copies[anchor.copy]
        if (number := only("around", self._neighbours, around)) is not None:
            return number
        if len(copies) == anchor.copies:
            return copies[anchor.copy]
        by_one_side = {
            only("before", lambda k: self._neighbours(k)[0], anchor.before),
            only("after", lambda k: self._neighbours(k)[1], anchor.after),
        } - {None}
        if len(by_one_side) > 1:
            by_one_side = {
                k for k in by_one_side if k is not None and self.segments[k].target == anchor.target
            }
        if len(by_one_side) == 1:
            return by_one_side.pop()
        # If a copy has gone, the one that is left may be another than the reviewer saw.
        has_all = len(copies) > anchor.copies
        return only("target", lambda k: self.segments[k].target, anchor.target) if has_all else None


def same_files(reviewed: Collection[str], checked: Collection[str]) -> dict[str, str]:
    """Map the paths of a review to those of this run, which may start elsewhere or read a repaired copy."""
    old, new = _by_name(reviewed), _by_name(checked)
    return {
        path: match
        for name, paths in old.items()
        for path in paths
        for match in _closest(path, new.get(name, []))[:1]
        if path in _closest(match, paths)
    }


def _parts(path: str) -> tuple[str, ...]:
    """Return the names in a path of any system, the file's first."""
    return PureWindowsPath(path).parts[::-1] or ("",)


def _by_name(paths: Iterable[str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for path in sorted(paths):
        groups[_parts(path)[0]].append(path)
    return groups


def _closest(path: str, others: Sequence[str]) -> list[str]:
    """Return the path that ends most like `path`. In a tie, one path must be all of the other's end."""
    if path in others:
        return [path]
    parts = _parts(path)
    shared = {other: len(commonprefix([parts, _parts(other)])) for other in others}
    most = max(shared.values(), default=0)
    best = [other for other in others if shared[other] == most]
    return best if len(best) == 1 else [other for other in best if most == len(_parts(other))]
