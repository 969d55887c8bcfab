"""Damaged pairs as the findings of a check."""

from collections import Counter
from collections.abc import Sequence

from spacy_bitext.qa.problems import shortened
from spacy_bitext.structures.findings import MEANING, Context, CorpusFinding
from spacy_bitext.structures.segment import Segment
from spacy_bitext.structures.sentence import Offsets

from .damage import Damage, find_damage
from .evidence import PairEvidence
from .kinds import ADDITION, LEFTOVER, NEGATION, NEIGHBOUR, OMISSION, UNLINKED
from .texts import FULL_STOPS

MIN_SCORE = 0.45
_FAULT_SHARES = {UNLINKED: 0.6, NEIGHBOUR: 0.8, LEFTOVER: 1.0, OMISSION: 0.7, ADDITION: 0.8, NEGATION: 0.8}
"""How much of what looks like each kind of damage is not done on purpose. Set on real catalogues."""
_MAX_LABEL_WORDS, _LABEL_FAULT_SHARE = 2, 0.5
"""The same for a label that seems wrongly translated, since labels are often given another name."""
_MAX_LIBERTIES, _MAX_STYLE_RATE = 2, 0.03
"""More liberties of one kind are ever likelier to be a house style, as long as they are in less than this
share of the pairs. Set by hand."""
_MAX_QUOTED_CHARACTERS = 60


def meaning_findings(
    segments: Sequence[Segment], evidence: Sequence[PairEvidence], langs: tuple[str, str]
) -> list[CorpusFinding]:
    """Return a finding for each translation that seems not to say what its source says, the likeliest first.

    Args:
        segments: All the segments of a corpus, in order.
        evidence: What `meaning_evidence` gave for each, from links made without the corpus's statistics.
        langs: The source and target language.
    """
    return damage_findings(find_damage(segments, evidence, langs, MIN_SCORE), segments, evidence)


def damage_findings(
    damaged: Sequence[Damage], segments: Sequence[Segment], evidence: Sequence[PairEvidence]
) -> list[CorpusFinding]:
    """Return the findings for the damage that was found with `MIN_SCORE`, the likeliest first."""
    return [_finding(damage, segments) for damage in faults(damaged, segments, evidence)]


def faults(
    damaged: Sequence[Damage], segments: Sequence[Segment], evidence: Sequence[PairEvidence]
) -> list[Damage]:
    """Return the damage that is likely to be a fault, scored as such, the likeliest first."""
    liberties = Counter(damage.kind for damage in damaged if _may_be_liberty(damage, segments))

    def rescored(damage: Damage) -> Damage:
        share, count = _FAULT_SHARES[damage.kind], liberties[damage.kind]
        if damage.kind in (UNLINKED, NEIGHBOUR) and min(evidence[damage.pair].sizes) <= _MAX_LABEL_WORDS:
            share = _LABEL_FAULT_SHARE
        if _may_be_liberty(damage, segments) and _MAX_LIBERTIES < count < _MAX_STYLE_RATE * len(segments):
            share *= (_MAX_LIBERTIES / count) ** 0.5
        return damage._replace(score=round(damage.score * share, 3))

    likely = [damage for damage in map(rescored, damaged) if damage.score >= MIN_SCORE]
    return sorted(likely, key=lambda damage: -damage.score)


def _may_be_liberty(damage: Damage, segments: Sequence[Segment]) -> bool:
    """Translators add explanations of their own, and rewrite labels and tooltips, but seldom a sentence."""
    if damage.kind == UNLINKED:
        return not segments[damage.pair].source.endswith(FULL_STOPS)
    return damage.kind == ADDITION and damage.owner is None


def _finding(damage: Damage, segments: Sequence[Segment]) -> CorpusFinding:
    segment = segments[damage.pair]
    variant = segment.target[slice(*damage.target)] if damage.target else ""
    return CorpusFinding(
        doc=segment.doc,
        term=_term(damage, segment),
        variants=[],
        chosen="",
        edits=[],
        kind=MEANING,
        reason=_reason(damage, segments),
        is_proven=True,
        contexts=[Context(damage.pair, variant, damage.source, damage.target)],
        score=damage.score,
    )


def _term(damage: Damage, segment: Segment) -> str:
    """Return the few words that a finding is about, or nothing if it is about the whole segment."""
    if damage.target and (damage.kind == ADDITION or damage.negated_side == 1):
        return shortened(segment.target[slice(*damage.target)])
    return "" if damage.kind in (UNLINKED, NEIGHBOUR) else shortened(segment.source[slice(*damage.source)])


def _reason(damage: Damage, segments: Sequence[Segment]) -> str:
    segment = segments[damage.pair]
    source, target = _quoted(segment.source, damage.source), _quoted(segment.target, damage.target)
    owner = ""
    if damage.owner is not None:
        other = segments[damage.owner]
        place = f"line {other.line}" if other.path == segment.path else other.place
        owner = f"{_quoted(other.source)} ({place})"
    if damage.kind == OMISSION:
        return f"Omission: nothing in the translation corresponds to {source}."
    if damage.kind == ADDITION:
        origin = f" It is the translation of {owner}." if owner else ""
        return f"Addition: nothing in the source corresponds to {target}.{origin}"
    if damage.kind == NEGATION and damage.negated_side == 0:
        return f"Negation: the source has {source}, and the translation has no negation for it."
    if damage.kind == NEGATION:
        return f"Negation: the translation has {target}, and the source has no negation for it."
    if damage.kind == LEFTOVER:
        return f"Wrong translation: it has {target} and nothing for {source}, and is also that of {owner}."
    if damage.kind == NEIGHBOUR:
        return f"Wrong translation: it fits {owner} better than this source."
    return "Wrong translation: few of its words correspond to the source's."


def _quoted(text: str, offsets: Offsets | None = None) -> str:
    text = text[slice(*offsets)] if offsets else text
    if len(text) > _MAX_QUOTED_CHARACTERS:
        half = _MAX_QUOTED_CHARACTERS // 2
        text = f"{text[:half]}…{text[-half:]}"
    return f"“{text}”"
