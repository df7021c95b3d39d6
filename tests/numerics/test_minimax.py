import numpy as np
import pytest
from scipy.optimize import linprog

from chainsym.numerics.minimax import least_worst_miss


def test_the_least_worst_miss_is_that_of_a_general_solver():
    rng = np.random.default_rng(0)
    for _ in range(60):
        rows, size = rng.integers(1, 25, 2)
        slopes = rng.normal(size=(rows, size)) * 10.0 ** rng.integers(-2, 3, size)
        slopes *= rng.random((rows, size)) < 0.5
        offsets = rng.normal(size=rows) - slopes @ rng.random(size)
        bounds = np.c_[np.vstack([slopes, -slopes]), -np.ones(2 * rows)]
        ranges = [(0, 1)] * size + [(0, None)]
        best = linprog([0] * size + [1], bounds, np.r_[-offsets, offsets], bounds=ranges).fun
        x = np.array(least_worst_miss(slopes, offsets))
        assert abs(x - 0.5).max() <= 0.5 + 1e-8
        assert abs(slopes @ x + offsets).max() == pytest.approx(best, abs=1e-6)
