"""The matches of the last few pairs, since the aligner, the checks and the report each ask for them."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from spacy_bitext.structures.batch import Pair, bounds_of

from .lookup import Matches

_MAX_PAIRS = 256  # More than a batch has.


class RecentMatches:
    """Calls `find` only for the pairs of sentence objects that it has not just seen."""

    def __init__(self, find: Callable[[Sequence[Pair]], Matches]) -> None:
        self._find = find
        self._tables: OrderedDict[Pair, np.ndarray] = OrderedDict()

    def __call__(self, pairs: Sequence[Pair]) -> Matches:
        tables = self._tables
        if not pairs:
            return self._find(pairs)
        if new := [pair for pair in pairs if pair not in tables]:
            table, bounds = self._find(pairs if len(new) == len(pairs) else new)
            tables.update(zip(new, [table[a:b] for a, b in pairwise(bounds.tolist())], strict=True))
        found = [tables[pair] for pair in pairs]
        while len(tables) > _MAX_PAIRS:
            tables.popitem(last=False)
        return Matches(np.concatenate(found), bounds_of(list(map(len, found))))
