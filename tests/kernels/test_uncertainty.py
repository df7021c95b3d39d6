import math

import numpy as np
import pint
import pytest
import sympy as sp
from scipy import stats

from chainsym.errors import InputError
from chainsym.kernels.kernel import Kernel, RangeWarning

pytestmark = pytest.mark.filterwarnings("error")
a, b, x = sp.symbols("a b x")
LINE = Kernel("line", a + b * x, defaults={a: 1, b: 2})


def test_symbolic_sensitivities():
    kernel = Kernel("k", a * x**3)
    assert kernel.sensitivities() == {"a": x**3, "x": 3 * a * x**2}
    assert kernel.sensitivities(relative=True) == {"a": 1, "x": 3}


def test_sensitivities_at_a_point_are_in_si(power):
    found = power.sensitivities({"F": 1 * pint.UnitRegistry().kN, "r": 0.1, "omega": 4})
    assert found == pytest.approx({"F": 0.2, "r": 2000, "omega": 50, "eta": 400})
    with pytest.warns(RangeWarning) as caught:
        power.sensitivities({"F": 1, "r": 0.1, "omega": 4})
    assert len(caught) == 1


def test_sensitivities_match_differences(sampler):
    at, step = {"x": np.array([0.7, 1.3, 4.1]), "y": np.array([1.9, 1.1, 6.3])}, 1e-6
    for name, slope in sampler.sensitivities(at).items():
        above, below = (sampler(**{**at, name: at[name] + change}) for change in (step, -step))
        np.testing.assert_allclose(slope, (above - below) / (2 * step), rtol=1e-6, atol=1e-9)


def test_independent_scatter_adds_in_squares():
    spread = LINE.monte_carlo({"x": 2}, {"a": 0.3, "b": 0.2}, samples=100_000)
    assert spread.nominal == 5
    assert spread.mean == pytest.approx(5, abs=0.01)
    assert spread.std == pytest.approx(0.5, rel=0.01)
    assert spread.interval(0.95) == pytest.approx((5 - 0.98, 5 + 0.98), abs=0.02)


def test_a_band_along_a_curve_from_a_badly_scaled_covariance():
    along = np.array([0, 1e9, 3e9])
    covariance = [[4, -1.8e-9], [-1.8e-9, 1e-18]]
    spread = LINE.monte_carlo({"x": along, "b": 0}, {("a", "b"): covariance}, samples=100_000)
    assert spread.samples.shape == (100_000, 3)
    assert spread.std == pytest.approx(np.sqrt([4, 4 - 3.6 + 1, 4 - 10.8 + 9]), rel=0.01)


def test_a_distribution_gives_the_values_themselves():
    spread = LINE.monte_carlo({"x": 0.5}, {"x": stats.uniform(0, 1)}, samples=40_000)
    assert spread.samples.min() >= 1
    assert spread.std == pytest.approx(2 / math.sqrt(12), rel=0.01)


def test_a_deviation_may_have_a_unit(power):
    deviation = 10 * pint.UnitRegistry().mm
    spread = power.monte_carlo({"F": 1000, "r": 0.1, "omega": 2}, {"r": deviation})
    assert spread.std == pytest.approx(10, rel=0.03)


@pytest.mark.parametrize(
    ("centre", "size", "unit", "deviation"),
    [(300, 1, "degC", 1), (300, 9, "degF", 5), (200, 5, "percent", 10), (-200, 5, "percent", 10)],
)
def test_a_deviation_is_a_difference_or_a_share(centre, size, unit, deviation):
    scatter = {"a": pint.UnitRegistry().Quantity(size, unit)}
    spread = LINE.monte_carlo({"a": centre, "x": 0}, scatter)
    assert spread.std == pytest.approx(deviation, rel=0.03)


def test_the_seed_decides_the_draws():
    def samples(seed, scatter):
        return LINE.monte_carlo({"x": 1}, scatter, samples=5, seed=seed).samples.tolist()

    assert samples(1, {"a": 1, "b": 1}) == samples(1, {"b": 1, "a": 1})
    assert samples(1, {"a": 1}) != samples(2, {"a": 1})


@pytest.mark.parametrize(
    ("scatter", "message"),
    [
        ({}, "at least one"),
        ({"xx": 1}, "Did you mean 'x'"),
        ({"a": -1}, "must be finite"),
        ({"a": [1, 2]}, "has the shape"),
        ({"a": 1, ("a", "b"): np.eye(2)}, "given twice"),
        ({("a", "b"): np.eye(3)}, "2×2"),
        ({("a", "b"): [[1, 2], [2, 1]]}, "positive semidefinite"),
        ({("a", "b"): [[1, 0.5], [0, 1]]}, "symmetric"),
        ({("a", "b"): [[-1, 0], [0, 1]]}, "positive semidefinite"),
    ],
)
def test_bad_scatter_is_named(scatter, message):
    with pytest.raises(InputError, match=message):
        LINE.monte_carlo({"x": 1}, scatter)
