"""The links of one occurrence of a term as dense arrays, for the kernels that search for its target span."""

from typing import NamedTuple

import numpy as np

from spacy_bitext.util.kernels import plain_inner

from .pairs import Concordance
from .word_flags import IS_CONTENT


class LinkRoom(NamedTuple):
    """Arrays with room for any occurrence of some terms, so that a kernel needs to make none.

    Attributes:
        cover: The link of each target word with each word of the term.
        inside, outside: Each target word's best link with the term, and with any other word.
        strongest: Each term word's best link.
        covered: The same within a span, for the search to write in.
    """

    cover: np.ndarray
    inside: np.ndarray
    outside: np.ndarray
    strongest: np.ndarray
    covered: np.ndarray

    @classmethod
    def of(cls, corpus: Concordance, terms: np.ndarray) -> "LinkRoom":
        length, size = np.diff(corpus.target.bounds).max(initial=1), np.diff(terms).max(initial=1)
        return cls(np.zeros((length, size)), *np.zeros((2, length)), *np.zeros((2, size)))


@plain_inner
def spread_links(
    links: np.ndarray, flags: np.ndarray, origin: int, start: int, end: int, length: int, room: LinkRoom
) -> None:
    """Fill the room for the source words from `start` to `end`, in a pair whose source begins at `origin`."""
    for i in range(end - start):
        room.strongest[i] = 0
    for j in range(length):
        room.inside[j] = room.outside[j] = 0
        for i in range(end - start):
            room.cover[j, i] = 0
    for row in range(len(links)):
        i, j, probability = origin + links[row, 0] - start, links[row, 1], links[row, 2] / 1000
        if 0 <= i < end - start:
            room.cover[j, i] = probability
            room.inside[j], room.strongest[i] = (
                max(room.inside[j], probability),
                max(room.strongest[i], probability),
            )
        else:
            room.outside[j] = max(
                room.outside[j], probability if flags[start + i] & IS_CONTENT else probability / 2
            )
