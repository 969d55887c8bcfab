"""Spelling variants over a whole corpus, in any part of speech and with no alignment."""

from collections.abc import Collection, Iterable, Sequence

from spacy_bitext.lang import get_profile
from spacy_bitext.structures.findings import CorpusFinding
from spacy_bitext.structures.segment import Segment

from .drafts import fitted
from .groups import spelling_groups
from .prose import Prose
from .sources import Sources
from .uses import SpellingIndex, SpellingPlaces, spelling_places
from .width import width_drafts
from .words import WordJudge


def spelling_findings(
    segments: Sequence[Segment],
    langs: Sequence[str],
    preferred: Collection[str] = (),
    places: Iterable[SpellingPlaces] | None = None,
) -> list[CorpusFinding]:
    """Find the words that the translations spell in several ways, the likeliest faults first.

    Args:
        segments: The whole corpus. A locked or approved segment is evidence, and gets no repair.
        langs: The source and the target language.
        preferred: The glossary's translations, whose spellings win.
        places: What `spelling_places` gave for each batch of the corpus in turn, if that is known.
    """
    prose, sources = Prose(segments, preferred), Sources(segments, langs[0])
    places = [spelling_places(segments, langs[1])] if places is None else places
    index = SpellingIndex(prose, get_profile(langs[1]).orthography, places)
    groups = spelling_groups(index, langs[1], preferred)
    drafts = [draft for group in groups if (draft := WordJudge(group, index, sources).draft())]
    findings = fitted([*drafts, *width_drafts(prose)], prose)
    return sorted(findings, key=lambda finding: (-finding.score, finding.contexts[0].segment, finding.term))
