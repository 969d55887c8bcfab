"""Counts as sparse matrices with a row for each predicate, and the two scores of Izumi et al."""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

C = TypeVar("C", bound=Hashable)

_BLOCK_CELLS = 8_000_000


class Pairs(NamedTuple):
    """Rows of a word and of a candidate for it, sorted by word."""

    words: np.ndarray
    others: np.ndarray

    def where(self, mask: np.ndarray) -> "Pairs":
        return Pairs(self.words[mask], self.others[mask])


class Matrix(Generic[C]):
    def __init__(self, height: int, cells: Iterable[tuple[int, C, float]]) -> None:
        """Cells of one row and column are summed."""
        numbers: dict[C, int] = {}
        table = [(row, numbers.setdefault(column, len(numbers)), value) for row, column, value in cells]
        rows, columns, values = np.array(table, np.float64).reshape(-1, 3).T
        self.columns = list(numbers)
        self.cells = sparse.csr_array(
            (values, (rows.astype(int), columns.astype(int))), shape=(height, len(numbers))
        )
        self.cells.sum_duplicates()

    def shared(self, a: int, b: int, weights: np.ndarray | None = None) -> list[C]:
        """The columns that two rows both have, first those that both have most of."""
        cells = self.cells
        left, right = (slice(cells.indptr[row], cells.indptr[row + 1]) for row in (a, b))
        columns, i, j = np.intersect1d(cells.indices[left], cells.indices[right], True, True)
        amounts = np.sqrt(cells.data[left][i] * cells.data[right][j])
        amounts = amounts if weights is None else np.log1p(amounts) * weights[columns]
        return [self.columns[column] for column in columns[np.argsort(-amounts, kind="stable")[:12]]]


def mapped(cells: sparse.csr_array, function: Callable[[np.ndarray], np.ndarray]) -> sparse.csr_array:
    return sparse.csr_array((function(cells.data), cells.indices, cells.indptr), cells.shape)


def scaled(cells: sparse.csr_array, factors: np.ndarray, axis: int) -> sparse.csr_array:
    """Each row (axis 0) or each column (axis 1) times its factor."""
    each = factors[cells.indices] if axis else np.repeat(factors, np.diff(cells.indptr))
    return mapped(cells, lambda values: values * each)


def inverse(totals: np.ndarray) -> np.ndarray:
    return np.divide(1, totals, out=np.zeros(len(totals)), where=totals > 0)


def sharing(*matrices: sparse.csr_array) -> Pairs:
    """Every two rows that have a column in common in any of the matrices, in both orders."""
    joined = sparse.hstack(matrices, format="csr")
    product = (joined @ joined.T).tocsr()
    product.sort_indices()
    cells = product.tocoo()
    return Pairs(cells.row, cells.col).where(cells.row != cells.col)


def products(left: sparse.csr_array, right: sparse.csr_array, pairs: Pairs) -> np.ndarray:
    """The dot product of each word's row on the left with its candidate's on the right."""
    height, columns = left.shape[0], right.T.tocsr()
    found, step = np.zeros(len(pairs.words)), max(1, _BLOCK_CELLS // max(height, 1))
    for first in range(0, height, step):
        inside = slice(*np.searchsorted(pairs.words, [first, first + step]))
        block = (left[first : first + step] @ columns).toarray()
        found[inside] = block[pairs.words[inside] - first, pairs.others[inside]]
    return found


def pivot_scores(links: sparse.csr_array, pivot_totals: np.ndarray, pairs: Pairs) -> tuple[np.ndarray, ...]:
    """p(candidate | word) = Σ p(pivot | word) p(candidate | pivot), and p(word | candidate).

    Equation 5 of the paper is named for the first and spells out the second, which is high for any rare
    word that is misaligned once, such as "spree" for "buy". So we rank by the first.
    """
    to_pivot = scaled(links, inverse(links.sum(axis=1)), 0)
    from_pivot = scaled(links, inverse(pivot_totals), 1)
    return products(to_pivot, from_pivot, pairs), products(from_pivot, to_pivot, pairs)


def information(features: sparse.csr_array) -> np.ndarray:
    """For each feature, -log of the share of the predicates that have it."""
    holders = np.bincount(features.indices, minlength=features.shape[1])
    return np.log(np.count_nonzero(np.diff(features.indptr)) * inverse(holders) + (holders == 0))


def lin_similarity(features: sparse.csr_array, pairs: Pairs) -> np.ndarray:
    """Equations 6 and 7: twice the information of the shared features, over that of all of them."""
    has = mapped(features, np.ones_like)
    weighted = scaled(has, information(features), 1)
    totals = weighted.sum(axis=1)
    return 2 * products(weighted, has, pairs) * inverse(totals[pairs.words] + totals[pairs.others])
