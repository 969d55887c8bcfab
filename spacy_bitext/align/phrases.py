"""Basic pairs from either kind of link. The components and the command both come through here."""

from collections.abc import Sequence

from ..sentence import Link, Match, Sentence
from .basic import Pairing, basic_pairs
from .resolving import resolve_links


def pairs_from_dictionary(
    source: Sentence, target: Sentence, links: Sequence[Match], strict: bool
) -> tuple[Sequence[Match], list[Pairing]]:
    """The links that are used, and the pairs. The paper leaves rival links to the choice among pairs."""
    used = links if strict else resolve_links(source, target, links)
    return used, basic_pairs(source, target, used, strict)


def pairs_from_word_links(
    source: Sentence, target: Sentence, links: Sequence[Link], strict: bool
) -> list[Pairing]:
    return basic_pairs(
        source, target, [Match(i, i + 1, j, j + 1, "", score) for i, j, score in links], strict
    )
