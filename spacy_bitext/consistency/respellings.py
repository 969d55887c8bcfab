"""Spellings of one name or loanword that only their common source shows to be one: Otsu and Ōtsu."""

from collections import defaultdict
from collections.abc import Iterator
from math import log, log1p

from spacy_bitext.structures.findings import SPELLING, CorpusFinding

from .findings import is_cut_from
from .lexical import LexicalEvidence, is_short_for
from .replacements import Replacer, edits_and_notes
from .reports import finding_about
from .usage import Rendering, TermUsage, Usage
from .variants import Place

# Set by hand.
_SUPPORT, _RANK, _EVERYDAY = 2.0, 0.8, 0.5  # Weights, in log-odds.
_MAX_RANK, _MAX_RIVALS = 12, 6
_TYPO_SCORE, _SAME_SOUND_SCORE, _NEAR_SOUND_SCORE = 0.97, 0.9, 0.8


def respelling_findings(usage: Usage, lexical: LexicalEvidence) -> Iterator[tuple[str, CorpusFinding]]:
    """Yield each finding after a key. Only a spelling of the very same sounds is edited."""
    for term in usage.terms.values():
        if len(term.renderings) == 1 or term.usual.typical.is_listed:
            continue
        by_sound = defaultdict(list)
        for rendering in term.renderings.values():
            by_sound[lexical.skeletons[rendering.text]].append(rendering)
        for doc, renderings in term.by_doc.items():
            winners = {}
            for other in renderings:
                rivals = [*renderings[:_MAX_RIVALS], *by_sound[lexical.skeletons[other.text]]]
                if not lexical.profiles[1].uses_spaces and lexical.borrowings[term.name, other.text]:
                    rivals.append(term.usual)  # Unlike kanji, a name in Latin letters has one reading.
                if alike := [r for r in rivals if r is not other and _is_respelt(lexical, term, other, r)]:
                    winners[other] = max([*alike, other], key=lambda r: _preference(lexical, r))
            faults: defaultdict[Rendering, dict[Rendering, list[Place]]] = defaultdict(dict)
            for other, chosen in winners.items():
                places = [
                    Place(n, use)
                    for n, use in other.by_doc[doc]
                    if use.is_separable
                    and use.is_sure
                    and not is_cut_from(chosen.text, usage.segments[n].target, use)
                ]
                if places and chosen is not other and winners.get(chosen, chosen) is chosen:
                    faults[chosen][other] = places
            for chosen, others in faults.items():
                yield (
                    f"{term.key} {SPELLING} {chosen.text}",
                    _finding(usage, lexical, doc, term, chosen, others),
                )


def _is_respelt(lexical: LexicalEvidence, term: TermUsage, other: Rendering, right: Rendering) -> bool:
    if is_short_for(other.typical.keys, right.typical.keys) or other.typical.keys == right.typical.keys != ():
        # Keys hide accents, so the same keys are two spellings only if no function word makes the difference.
        return lexical.skeletons[other.text] == lexical.skeletons[right.text]
    return lexical.is_respelt(term.name, term.is_name, other.text, right.text)


def _preference(lexical: LexicalEvidence, rendering: Rendering) -> tuple[float, float, int]:
    """Return what speaks for a spelling, as a key to sort by. Of two equals, the earlier wins."""
    rank = _MAX_RANK if rendering.rank is None else min(rendering.rank, _MAX_RANK)
    odds = (
        _SUPPORT * log(rendering.support) - _RANK * log1p(rank) + _EVERYDAY * lexical.zipfs[1, rendering.text]
    )
    # Shimbashi or Shinbashi, colour or color, is a house style, and no dictionary settles it.
    return rendering.support * lexical.profiles[1].uses_spaces, odds, -rendering.places[0].segment


def _finding(
    usage: Usage,
    lexical: LexicalEvidence,
    doc: str | None,
    term: TermUsage,
    chosen: Rendering,
    faults: dict[Rendering, list[Place]],
) -> CorpusFinding:
    text = usage.usual_spelling(chosen)
    replacer = Replacer(lexical.profiles[1].lang, usage.segments, text, chosen.places)
    safe = {other for other in faults if _is_safe(lexical, other, chosen)}
    edits, notes = edits_and_notes(
        replacer(place) for other in faults if other in safe for place in faults[other]
    )
    doubtful = [place for other in faults if other not in safe for place in faults[other]]
    suggestions, more = edits_and_notes(replacer(place) for place in doubtful if not replacer.stutters(place))
    score, remark = (
        (_SAME_SOUND_SCORE, "these spell the same sounds")
        if safe
        else (_NEAR_SOUND_SCORE, "these sound almost alike")
    )
    if lexical.is_everyday(term.name) and chosen.rank is not None and not lexical.profiles[1].uses_spaces:
        score, remark = _TYPO_SCORE, f"{' or '.join(other.text for other in faults)} looks like a typo"
    remarks = [remark, *dict.fromkeys(notes + more)]
    finding = finding_about(doc, term, chosen, text, faults, remarks)
    return finding._replace(kind=SPELLING, edits=edits, suggestions=suggestions, score=score)


def _is_safe(lexical: LexicalEvidence, other: Rendering, chosen: Rendering) -> bool:
    """Tell whether a spelling has the same sounds in the same order, and cannot be a word of its own."""
    if lexical.skeletons[other.text.lower()] != lexical.skeletons[chosen.text.lower()]:
        return False
    if any(use.is_inherited for _, use in other.places):
        return False
    return lexical.profiles[1].uses_spaces or not lexical.headwords[1, other.text]
