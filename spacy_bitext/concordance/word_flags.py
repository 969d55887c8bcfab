"""The roles of words as bits, for the kernels that search for the target span of a term."""

import numpy as np
from numba import njit

from spacy_bitext.lang.terms import CONTENT

IS_CONTENT, IS_VERB, IS_COMMA, IS_BARRIER, IS_JOINT = 1, 2, 4, 8, 16
CAN_START, CAN_END, OPENS, CLOSES = 32, 64, 128, 256

FLAGS = np.zeros(128, np.uint16)
"""The bits of each of a column's `role_codes`."""
for _flag, _roles in {
    IS_CONTENT: CONTENT,
    IS_VERB: "VL",
    IS_COMMA: ",",
    IS_BARRIER: '()"\n',
    IS_JOINT: "-",
    CAN_START: "NPxVARDW",
    CAN_END: "NPsVvARDW",
    OPENS: "(",
    CLOSES: ")",
}.items():
    FLAGS[list(_roles.encode())] |= _flag


@njit(inline="always")
def bracket_depth(depth: int, flags: int) -> int:
    """Return how many brackets are open after a word, given how many were before it."""
    return depth + 1 if flags & OPENS else max(depth - 1, 0) if flags & CLOSES else depth
