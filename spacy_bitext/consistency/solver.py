"""Constraint optimisation by branch and bound (Matsuno et al., §3 and §4.1)."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

BUDGET = 20_000
"""The values that are tried in one connected part, before the best assignment so far is taken."""
_EPSILON = 1e-9

Table = Sequence[Sequence[float]]


class Solution(NamedTuple):
    values: list[int]
    is_proven: list[bool]
    """For each variable, whether the search of its part was complete."""


def solve(unary: Table, binary: Mapping[tuple[int, int], Table], budget: int = BUDGET) -> Solution:
    """The value of each variable that gives the least sum of costs.

    `unary[i][a]` is the cost of value `a` for variable `i`, and `binary[i, j][a][b]` that of two values.
    """
    edges: list[dict[int, Table]] = [{} for _ in unary]
    for (i, j), table in binary.items():
        least = min(map(min, table))  # With no negative cost, the bound can ignore open constraints.
        edges[i][j] = [[cost - least for cost in row] for row in table]
        edges[j][i] = list(zip(*edges[i][j], strict=True))
    solution = Solution([0] * len(unary), [True] * len(unary))
    for part in _connected_parts(edges):
        values, is_proven = _Search(part, unary, edges).run(budget)
        for i in part:
            solution.values[i], solution.is_proven[i] = values[i], is_proven
    return solution


def _connected_parts(edges: list[dict[int, Table]]) -> Iterator[list[int]]:
    """Each begins with its most constrained variable, and goes outwards from there."""
    seen: set[int] = set()
    for first in sorted(range(len(edges)), key=lambda i: -len(edges[i])):
        if first not in seen:
            seen.add(first)
            part = [first]
            for i in part:
                new = [j for j in edges[i] if j not in seen]
                seen.update(new)
                part += new
            yield part


class _Search:
    def __init__(self, order: list[int], unary: Table, edges: list[dict[int, Table]]) -> None:
        self._order, self._unary, self._edges = order, unary, edges
        depths = {i: depth for depth, i in enumerate(order)}
        self._later = {i: [j for j in edges[i] if depths[j] > depths[i]] for i in order}
        self._costs = {i: list(unary[i]) for i in order}
        """For each open variable, its costs given the variables that have a value."""

    def run(self, budget: int) -> tuple[dict[int, int], bool]:
        best = self._local_optimum()
        least = sum(
            self._unary[i][best[i]] + sum(self._edges[i][j][best[i]][best[j]] for j in self._later[i])
            for i in self._order
        )
        values: dict[int, int] = {}
        # A stack and not recursion, since a long document has thousands of variables.
        stack = [self._branches(self._order[0], sum(map(min, self._costs.values())))]
        while stack:
            if (branch := next(stack[-1], None)) is None:
                stack.pop()
                continue
            if (budget := budget - 1) < 0:
                return best, False
            values[self._order[len(stack) - 1]], bound = branch
            if bound < least - _EPSILON:
                if len(stack) == len(self._order):
                    best, least = dict(values), bound
                else:
                    stack.append(self._branches(self._order[len(stack)], bound))
        return best, True

    def _branches(self, i: int, bound: float) -> Iterator[tuple[int, float]]:
        """Each value, cheapest first, with the bound that it gives. It holds until the next is asked for."""
        costs, own = self._costs, self._costs[i]
        before = {j: costs[j] for j in self._later[i]}
        bound -= min(own) + sum(map(min, before.values()))
        for value in sorted(range(len(own)), key=own.__getitem__):
            for j, old in before.items():
                costs[j] = [a + b for a, b in zip(old, self._edges[i][j][value], strict=True)]
            yield value, bound + own[value] + sum([min(costs[j]) for j in before])
        costs.update(before)

    def _local_optimum(self) -> dict[int, int]:
        """A good first bound, and the answer where a part is too large to search."""
        values = {i: min(range(len(own)), key=own.__getitem__) for i, own in self._costs.items()}
        is_changed = True
        while is_changed:
            is_changed = False
            for i in self._order:
                rows = [self._unary[i], *(self._edges[j][i][values[j]] for j in self._edges[i])]
                totals = list(map(sum, zip(*rows, strict=True)))
                if min(totals) < totals[values[i]] - _EPSILON:
                    values[i], is_changed = totals.index(min(totals)), True
        return values
