"""Every kernel of every paper, on every path, against mpmath at 50 digits."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import chainsym
from chainsym.auditing.discovery import bundled_ids, load
from chainsym.kernels.kernel import Kernel

TOLERANCE = 1e-12
# Beside a zero or a pole, rounding the arguments to floats already moves the result by more.
WORST_CONDITION = 1000
POINTS = 12
FORMULAS = [f"{paper}.{name}" for paper in bundled_ids() for name in load(paper).kernels]


def from_share(parameter, share):
    """A value across its range, or across six decades where that is open."""
    if parameter.default is not None:
        return parameter.default
    low, high = parameter.limits
    if math.isfinite(low) and math.isfinite(high):
        value = parameter.low + share * (parameter.high - parameter.low)
    elif math.isfinite(low):
        value = parameter.low + 10 ** (6 * share - 3)
    elif math.isfinite(high):
        value = parameter.high - 10 ** (6 * share - 3)
    else:
        value = math.copysign(10 ** (12 * abs(share - 0.5) - 3), share - 0.5)
    if parameter.symbol.is_integer:
        value = math.ceil(value)
    return float(min(max(value, low), high))


def well_conditioned_value(function, point):
    """The value to 50 digits; None unless it is real and Σ|∂ ln f/∂ ln x| is moderate."""
    with mpmath.workdps(50):
        point, step = [mpmath.mpf(x) for x in point], mpmath.mpf(2) ** -48
        nudged = (
            [x * (1 + sign * step) if i == n else x for i, x in enumerate(point)]
            for n in range(len(point))
            for sign in (1, -1)
        )
        try:
            value = mpmath.mpmathify(function(*point))
            condition = sum(abs(function(*near) / value - 1) for near in nudged) / (2 * step)
        except (ZeroDivisionError, TypeError):  # a zero, a pole, or no real branch
            return None
        usable = value.imag == 0 and 1e-200 < abs(value) < 1e200 and condition < WORST_CONDITION
        return float(value.real) if usable else None


def assert_exact(kernel, on_each_path):
    reference = sp.lambdify(kernel.arguments, kernel.expr, "mpmath", cse=True, dummify=True)
    compared = []

    @settings(max_examples=8)
    @given(st.integers(0, 2**32), st.lists(st.sampled_from([0.0, 1.0, None]), min_size=1))
    def holds(seed, corner):
        shares = np.random.default_rng(seed).random((POINTS, len(kernel.parameters)))
        for index, end in enumerate(corner[: shares.shape[1]]):
            shares[0, index] = shares[0, index] if end is None else end
        points = [list(map(from_share, kernel.parameters, row)) for row in shares]
        values = [well_conditioned_value(reference, point) for point in points]
        expected = np.array(values, dtype=float)
        columns = {
            p.keyword: column
            for p, column in zip(kernel.parameters, np.transpose(points), strict=True)
            if p.default is None
        }
        usable = np.isfinite(expected)
        compared.extend(usable)
        for path, found in on_each_path(kernel, columns).items():
            np.testing.assert_allclose(found[usable], expected[usable], TOLERANCE, err_msg=path)

    holds()
    assert sum(compared) >= POINTS, "hardly any point was well conditioned"


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_kernels_of_the_papers(formula, on_each_path):
    assert_exact(chainsym.kernel(formula), on_each_path)


def test_every_operation(sampler, on_each_path):
    narrowed = sampler.with_defaults({}, ranges={"x": (-3, 10), "y": (0.5, 8)})
    assert_exact(narrowed, on_each_path)


def test_a_formula_that_cancels_is_caught(on_each_path):
    x = sp.Symbol("x", positive=True)
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        assert_exact(Kernel("k", sp.sqrt(x + 10**9) - sp.sqrt(10**9)), on_each_path)
