"""Every kernel of every paper, on every path, against mpmath at 50 digits."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import chainsym
from chainsym.auditing.discovery import bundled_ids, load
from chainsym.kernels.kernel import Kernel

TOLERANCE = 1e-12
# Beside a zero or a pole, rounding the arguments to floats already moves the result by more.
WORST_CONDITION = 1000
POINTS = 80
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
            [x * (1 + step) if i == n else x for i, x in enumerate(point)]
            for n in range(len(point))
        )
        try:
            value = mpmath.mpmathify(function(*point))
            condition = sum(abs(function(*near) / value - 1) for near in nudged) / step
        except (ZeroDivisionError, TypeError):  # a zero, a pole, or no real branch
            return None
        usable = value.imag == 0 and 1e-200 < abs(value) < 1e200 and condition < WORST_CONDITION
        return float(value.real) if usable else None


def reference_values(kernel, points):
    """NaN where ill conditioned. The angle of each sine counts as one more argument, since it has
    to be rounded too: sin(a)/sin(b) is no better for large a and b because they move together."""
    waves = list(sp.ordered(kernel.expr.atoms(sp.sin, sp.cos, sp.tan, sp.cot)))
    ones = [sp.Dummy() for _ in waves]
    scaled = {wave: wave.func(one * wave.args[0]) for wave, one in zip(waves, ones, strict=True)}
    arguments, expr = [*kernel.arguments, *ones], kernel.expr.xreplace(scaled)
    function = sp.lambdify(arguments, expr, "mpmath", cse=True, dummify=True, docstring_limit=0)
    values = [well_conditioned_value(function, [*point, *[1] * len(ones)]) for point in points]
    return np.array(values, dtype=float)


def assert_exact(kernel, on_each_path):
    shares = np.random.default_rng(0).random((POINTS, len(kernel.parameters)))
    shares[: POINTS // 10] = shares[: POINTS // 10].round()  # corners of the range
    points = [list(map(from_share, kernel.parameters, row)) for row in shares]
    expected = reference_values(kernel, points)
    usable = np.isfinite(expected)
    assert usable.sum() >= POINTS // 8, "hardly any point is well conditioned"
    columns = zip(kernel.parameters, np.transpose(points), strict=True)
    required = {p.keyword: column for p, column in columns if p.default is None}
    for path, found in on_each_path(kernel, required).items():
        np.testing.assert_allclose(found[usable], expected[usable], TOLERANCE, err_msg=path)


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_kernels_of_the_papers(formula, on_each_path):
    assert_exact(chainsym.kernel(formula), on_each_path)


def test_every_operation(sampler, on_each_path):
    narrowed = sampler.with_defaults({}, ranges={"x": (-3, 10), "y": (0.5, 8)})
    assert_exact(narrowed, on_each_path)


def test_fractions_that_cancel_keep_their_digits(on_each_path):
    x, y = sp.symbols("x y", positive=True)
    for formula in (x**2 / (x**2 + y**2) - 1, 1 / x - x / ((x - y) * (x + y))):
        assert_exact(Kernel("k", formula), on_each_path)


def test_a_formula_that_cancels_is_caught(on_each_path):
    x = sp.Symbol("x", positive=True)
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        assert_exact(Kernel("k", sp.sqrt(x + 10**9) - sp.sqrt(10**9)), on_each_path)
