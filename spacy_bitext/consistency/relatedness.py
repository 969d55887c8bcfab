"""How closely two terms of one language are related. Components take it as a registered function."""

from collections.abc import Callable, Sequence

import numpy as np

Relatedness = Callable[[str, Sequence[str], Sequence[str]], np.ndarray]
"""From a language and two lists of terms, neither empty, to a matrix of values from 0 to 1."""
