"""What a check finds in a corpus, and the repairs that it proposes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spacy_bitext.util.text_edits import Patch, spliced

from .sentence import Offsets

SPELLING, SYNONYM, SENSE, GLOSSARY = "spelling", "synonym", "sense", "glossary"
"""The kinds of finding about words that are written or translated in several ways."""

PLACEHOLDER, TAG, NUMBER, URL = "placeholder", "tag", "number", "url"
UNTRANSLATED, REPEATED, SAME_SOURCE, SAME_TARGET = "untranslated", "repeated", "same-source", "same-target"
MEANING = "meaning"

KINDS = {
    SPELLING: "A word is spelt in several ways",
    SYNONYM: "A term is translated with several words of like meaning",
    SENSE: "A term is translated with words of different meanings",
    GLOSSARY: "A term is not translated as the glossary has it",
    PLACEHOLDER: "The placeholders differ from the source's",
    TAG: "The tags differ from the source's",
    NUMBER: "The numbers differ from the source's",
    URL: "An address differs from the source's",
    UNTRANSLATED: "The text is not translated",
    REPEATED: "A word is written twice in a row",
    SAME_SOURCE: "One source has several translations",
    SAME_TARGET: "Different sources have one translation",
    MEANING: "The translation may not say what the source does",
}
"""Every kind of finding, with a sentence that describes it."""
TERM_KINDS = SPELLING, SYNONYM, SENSE, GLOSSARY


class SegmentEdit(NamedTuple):
    """A change to the translation of one segment, in a `CorpusFinding`.

    Attributes:
        segment: The number of the segment in the corpus, from 0.
        start: The first character to replace, in the segment's target text.
        end: The character after the last.
        old: The text from `start` to `end`.
        new: The text that replaces it.
    """

    segment: int
    start: int
    end: int
    old: str
    new: str

    @property
    def patch(self) -> Patch:
        """Return the range and its new text."""
        return self.start, self.end, self.new


class Context(NamedTuple):
    """A place that a `CorpusFinding` is about, such as an occurrence of its term.

    Attributes:
        segment: The number of the segment in the corpus, from 0.
        variant: The term's translation there, in dictionary form. It is empty if none was found.
        source: The start and end of the term, in characters of the source text.
        target: The start and end of its translation in the target text, or None if none was found.
    """

    segment: int
    variant: str
    source: Offsets
    target: Offsets | None


class CorpusFinding(NamedTuple):
    """An inconsistency or a likely fault in a translation, from `check_corpus`.

    A finding about one segment has one context, and as a rule no variants.

    Attributes:
        doc: The name of the document, or None.
        term: The source term, in dictionary form.
        variants: Its translations in dictionary form, in the order of their first use.
        chosen: The translation to keep.
        edits: The repairs that cannot change the meaning, or that the glossary or a reviewer asks for.
        kind: The check that made it, such as `"spelling"`, `"synonym"`, `"placeholder"` or `"meaning"`.
        reason: An explanation for people to read, whose wording may change.
        is_proven: False if the search reached its budget before it had ruled out every other choice.
        contexts: The term's occurrences with these translations.
        suggestions: Repairs that need a person's yes. None overlaps one of `edits`.
        score: How likely the finding is to be a real fault, from 0 to 1. Findings are ranked by it.
    """

    doc: str | None
    term: str
    variants: list[str]
    chosen: str
    edits: list[SegmentEdit]
    kind: str
    reason: str
    is_proven: bool
    contexts: list[Context]
    suggestions: Sequence[SegmentEdit] = ()
    score: float = 1.0

    @property
    def counts(self) -> dict[str, int]:
        """Return how many of the contexts have each variant."""
        counts = Counter(context.variant for context in self.contexts)
        return {variant: counts[variant] for variant in self.variants}


class FindingPlace(NamedTuple):
    """A context of a finding, with the changes that the finding proposes there."""

    context: Context
    edits: list[SegmentEdit]
    suggestions: list[SegmentEdit]
    is_flagged: bool
    """Whether this place is at fault, and not one of those that the others should agree with."""

    @property
    def changes(self) -> list[SegmentEdit]:
        return self.edits + self.suggestions


def places_of(finding: CorpusFinding) -> list[FindingPlace]:
    """Return a finding's places in the order of the corpus. Each edit or suggestion belongs to one."""
    by_segment: defaultdict[int, list[FindingPlace]] = defaultdict(list)
    for context in finding.contexts:
        by_segment[context.segment].append(FindingPlace(context, [], [], False))

    def place_for(edit: SegmentEdit) -> FindingPlace:
        span, places = (edit.start, edit.end), by_segment[edit.segment]
        if not places:
            places.append(FindingPlace(Context(edit.segment, "", (0, 0), span), [], [], False))
        return next((place for place in places if overlap(place.context.target, span)), places[0])

    for edit in finding.edits:
        place_for(edit).edits.append(edit)
    for edit in finding.suggestions:
        place_for(edit).suggestions.append(edit)
    places = [place for number in sorted(by_segment) for place in by_segment[number]]
    flags = [bool(place.changes) or place.context.variant != finding.chosen for place in places]
    has_flag = any(flags)
    return [p._replace(is_flagged=flag or not has_flag) for p, flag in zip(places, flags, strict=True)]


def overlap(a: Offsets | None, b: Offsets | None) -> bool:
    """Tell whether two ranges are the same, or share a character."""
    return a is not None and b is not None and (a == b or (a[0] < b[1] and b[0] < a[1]))


def applied(text: str, edits: Iterable[SegmentEdit]) -> str:
    """Return a text with some edits made."""
    return spliced(text, [edit.patch for edit in edits])


def renumbered(finding: CorpusFinding, first: int) -> CorpusFinding:
    """Return a finding about a part of a corpus that begins at segment `first`, with the whole's numbers."""
    edits, suggestions = (
        [edit._replace(segment=first + edit.segment) for edit in changes]
        for changes in (finding.edits, finding.suggestions)
    )
    contexts = [context._replace(segment=first + context.segment) for context in finding.contexts]
    return finding._replace(edits=edits, suggestions=suggestions, contexts=contexts)
