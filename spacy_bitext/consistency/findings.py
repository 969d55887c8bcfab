"""The occurrences of terms in segments."""

from collections.abc import Sequence
from typing import NamedTuple

from spacy_bitext.inline.codes import LITERAL, SegmentSide
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Offsets


class Occurrence(NamedTuple):
    """One occurrence of a term in a segment, and its translation there."""

    term: str  # What the term shares with its other inflections and letter cases.
    name: str  # The term in dictionary form.
    is_name: bool
    source: Offsets
    sentence: int  # Which of the segment's sentences holds it.
    target: Offsets | None = None
    variant: str = ""  # The translation in dictionary form. It is empty if none is found.
    identity: str = ""  # The same in lower case with no inflection at all. Two variants differ if this does.
    keys: tuple[str, ...] = ()  # The keys of the translation's words.
    chance: float = 0.0  # The probability that the translation was found rightly.
    rank: int | None = None  # If a dictionary has the pair, how many other meanings it gives first.
    is_noun: bool = False
    is_whole: bool = False  # Only a translation that is a noun by itself, of this term alone, is replaced.
    is_plural: bool = False
    context: tuple[str, ...] = ()  # The lemmas of the content words nearest to the translation.
    is_sure: bool = True  # Whether the translation is likely enough to be taken as it is.
    is_verb: bool = False  # Whether the translation is used as a verb. `variant` is then that verb.
    is_separable: bool = False  # Whether the translation can be replaced, be it in a compound or a verb.
    in_compound: bool = False  # Whether the translation touches another noun.
    compound: str = ""  # The longer term that this one is a word of, if any.
    is_noun_term: bool = True  # False for a verb of the source, unless it is spelt like a glossary's term.
    # The content words before and after the term, then those of its translation. One that is far is empty.
    neighbours: tuple[str, ...] = ()
    frame: str = ""  # The function word that ties a translated verb to its nearest argument.
    is_listed: bool = False  # Whether the user's glossary has the term.
    is_inherited: bool = False  # Whether an earlier step of a chain put this term in place of another word.

    @property
    def stands_alone(self) -> bool:
        """Tell whether the term is a noun or a glossary's term, and no part of a longer one."""
        return self.is_noun_term and not self.compound

    def untranslated(self) -> "Occurrence":
        """Return the occurrence as it is when no translation is found."""
        return Occurrence(
            self.term, self.name, self.is_name, self.source, self.sentence, is_listed=self.is_listed
        )


class CheckedSegment(NamedTuple):
    """A segment's two texts, the name of its document, and the occurrences of terms in it."""

    source: str
    target: str
    doc: str | None
    uses: Sequence[Occurrence] = ()
    segment: Segment | None = None  # The segment with these texts, if they were read from somewhere.

    @property
    def as_read(self) -> Segment:
        """Return the segment with its codes, locks and place."""
        return self.segment or Segment(self.source, self.target, self.doc, "", 0)


def without_literals(uses: list[Occurrence], segment: Segment) -> list[Occurrence]:
    """Drop the occurrences that are code on either side, such as the text of a `<code>` element."""
    if not uses or segment.raw is None:
        return uses  # `OccurrenceFinder` has seen every literal that the plain text shows.
    source, target = segment.sides
    if not (source.codes or target.codes):
        return uses
    return [use for use in uses if not _is_literal(use, source, target)]


def _is_literal(use: Occurrence, source: SegmentSide, target: SegmentSide) -> bool:
    start, end = use.source
    literals = [
        code for code in source.codes if code.kind == LITERAL and code.start < end and start < code.end
    ]
    if literals:
        # A glossary's term may hold a name that is a literal by itself, as "OData service" does.
        return any(code.start <= start and end <= code.end for code in literals) or not use.is_listed
    return use.target is not None and target.overlaps(LITERAL, *use.target)


def is_cut_from(word: str, text: str, use: Occurrence) -> bool:
    """Tell whether a text has a word that reaches beyond a translation, whose edges are then wrong."""
    start, end = use.target or (0, 0)
    around = text[max(0, start - len(word) + 1) : end + len(word) - 1].lower()
    return word.lower() in around and word.lower() not in text[start:end].lower()
