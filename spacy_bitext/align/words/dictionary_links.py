"""Dictionary links: the matches between content words that are sure enough to build on (§3.2.1)."""

from collections.abc import Sequence
from itertools import compress, product

from spacy_bitext.structures.sentence import Match, Sentence

MIN_SURE_SCORE, _MIN_FAIR_SCORE, _MIN_SCORE = 0.6, 0.3, 0.15  # Set by hand.
_GLOSSARY_STRENGTH = 2.0  # Above every score.


def dictionary_links(source: Sentence, target: Sentence, matches: Sequence[Match]) -> list[Match]:
    """Return the matches to build phrase pairs on, trimmed to their content words.

    A glossary's matches exclude all others from their words, while sure matches may compete. A fair
    match needs one word that has no stronger link, and a weak match two. Either may also carry a
    stronger link on to a free word beside it, as from 古来 and "ancient" to "times".
    """
    source_content, target_content = source.content_mask(), target.content_mask()
    rows, columns = source.phrase_indices(), target.phrase_indices()
    links: list[Match] = []
    strongest = by_source, by_target = [0.0] * len(source.words), [0.0] * len(target.words)
    linked: set[tuple[int, int]] = set()
    usable = [
        match
        for match in matches
        if match.score >= _MIN_SCORE
        and True in source_content[match.source_start : match.source_end]
        and True in target_content[match.target_start : match.target_end]
    ]
    for match in sorted(usable, key=_rank):
        a, b, c, d, origin, score, resource = match
        left = [a] if b - a == 1 else list(compress(range(a, b), source_content[a:b]))
        right = [c] if d - c == 1 else list(compress(range(c, d), target_content[c:d]))
        cells = set(product(left, right))
        if cells <= linked:
            continue
        strength = _GLOSSARY_STRENGTH if origin == "glossary" else score
        on_left = max(map(by_source.__getitem__, left))
        on_right = max(map(by_target.__getitem__, right))
        if max(on_left, on_right) == _GLOSSARY_STRENGTH > strength:
            continue
        # Part of an idiom's gloss would tie together phrases that have a translation of their own.
        is_idiom = rows[left[0]] != rows[left[-1]] or columns[right[0]] != columns[right[-1]]
        if origin == "partial" and is_idiom and max(on_left, on_right) >= MIN_SURE_SCORE:
            continue
        to_beat = min(on_left, on_right) if strength >= _MIN_FAIR_SCORE else max(on_left, on_right)
        if MIN_SURE_SCORE > strength < to_beat:
            beside = [(left[0], j) for j in range(right[0] - 2, right[-1] + 3) if not on_right]
            beside += [(i, right[0]) for i in (left[0] - 1, left[-1] + 1) if not on_left]
            if linked.isdisjoint(beside):
                continue
        bounds = left[0], left[-1] + 1, right[0], right[-1] + 1
        links.append(Match(*bounds, origin, score, resource))
        linked |= cells
        for side, words in zip(strongest, (left, right), strict=True):
            for word in words:
                side[word] = side[word] or strength
    return sorted(links)


def _rank(match: Match) -> tuple[bool, float, int]:
    size = match.source_end - match.source_start + match.target_end - match.target_start
    return match.origin != "glossary", -match.score, -size if match.origin == "glossary" else size
