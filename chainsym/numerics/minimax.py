"""The least worst miss of a few linear functions, in floating point.

SciPy's `linprog` solves the same, but importing it takes longer than all the problems of a paper.
"""

from collections.abc import Sequence

import numpy as np

_TINY = 1e-9


def least_worst_miss(
    slopes: Sequence[Sequence[float]], offsets: Sequence[float]
) -> list[float] | None:
    """The x in the unit cube with the least max |slopes·x + offsets|, by the dual simplex method.

    None if it does not settle. The unknowns are x and the miss; each bound is a row with its slack.
    """
    a, b = np.array(slopes, float), np.array(offsets, float)
    size = a.shape[1]
    bounds = np.vstack([a, -a, np.eye(size)])
    miss = np.r_[-np.ones(2 * len(b)), np.zeros(size)]
    table = np.c_[bounds, miss, np.eye(len(miss)), np.r_[-b, b, np.ones(size)]]
    # Tiny and unequal costs on x break the ties in which the method could go round in a circle.
    costs = np.r_[_TINY * np.sqrt(np.arange(2, size + 2)), 1, np.zeros(len(miss) + 1)]
    solved_for = np.arange(len(miss)) + size + 1
    for _ in range(50 * len(miss)):
        if table[row := table[:, -1].argmin(), -1] > -_TINY:
            return [float(table[solved_for == n, -1].sum()) for n in range(size)]
        if not len(choices := np.flatnonzero(table[row, :-1] < -_TINY)):
            break
        solved_for[row] = column = choices[(costs[choices] / -table[row, choices]).argmin()]
        pivot = table[row] / table[row, column]
        table, costs = table - np.outer(table[:, column], pivot), costs - costs[column] * pivot
        table[row] = pivot
    return None
