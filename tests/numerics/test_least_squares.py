import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from chainsym.errors import InputError
from chainsym.numerics.least_squares import ExactVector, Undetermined, least_squares

NIST = ["Filip", "Longley", "NoInt1", "NoInt2", "Norris", "Pontius"]
NIST += [f"Wampler{number}" for number in range(1, 6)]


@pytest.mark.parametrize("name", NIST)
def test_matches_the_certified_values(reference, name):
    lines = (reference / "nist_strd" / f"{name}.dat").read_text(encoding="ascii").splitlines()
    header = "\n".join(lines[:60])
    certified = re.findall(r"^\s+B(\d+)\s+(\S+)\s+(\S+)\s*$", header, re.MULTILINE)
    data = [[Fraction(cell) for cell in line.split()] for line in lines[60:] if line.strip()]
    if name == "Longley":
        design = [[1, *row[1:]] for row in data]
    else:
        design = [[x ** int(power) for power, _, _ in certified] for _, x in data]

    fit = least_squares(design, [row[0] for row in data])

    def agrees(found, printed):
        return float(found) == pytest.approx(float(printed), rel=1e-14, abs=0)

    assert len(fit.coefficients) == len(certified)
    for i, (_, estimate, deviation) in enumerate(certified):
        assert agrees(fit.coefficients[i], estimate)
        assert agrees(sp.sqrt(fit.covariance[i, i].evalf(30)), deviation)
    assert agrees(fit.r2, re.search(r"R-Squared\s+(\S+)", header)[1])


def test_a_straight_line_agrees_with_scipy():
    x, y = [1, 2, 4, 7, 8], [2.1, 2.9, 5.2, 7.7, 9.4]
    line = stats.linregress(x, y)
    half = stats.t.ppf(0.95, 3) * line.stderr

    fit = least_squares([[1, value] for value in x], y)

    assert fit.intervals(0.9)[1] == pytest.approx((line.slope - half, line.slope + half))
    assert float(fit.r2) == pytest.approx(line.rvalue**2)
    assert float(fit.r2_adjusted) == pytest.approx(1 - (1 - line.rvalue**2) * 4 / 3)


@given(st.lists(st.fractions(-9, 9, max_denominator=20), min_size=4, max_size=9))
def test_residuals_are_orthogonal_to_the_design(observations):
    design = sp.Matrix([[1, x, sp.Rational(x * x, 3)] for x in range(len(observations))])

    fit = least_squares(design.tolist(), observations)

    residuals = sp.Matrix(fit.residuals)
    assert design * sp.Matrix(fit.coefficients) + residuals == sp.Matrix(observations)
    assert (design.T * residuals).is_zero_matrix
    assert fit.residual_sum_of_squares == residuals.dot(residuals)


@pytest.mark.parametrize("tenth", [0.1, np.float64(0.1), Decimal("0.1"), sp.Rational(1, 10)])
def test_decimals_are_exact(tenth):
    assert least_squares([[np.int64(1)]], [tenth]).coefficients == (sp.Rational(1, 10),)


@given(st.lists(st.decimals(-1000, 1000, places=6).map(float) | st.floats(-1e20, 1e20)))
def test_an_array_of_floats_stands_for_its_decimals(values):
    vector = ExactVector.of_floats(np.array(values))

    found = [Fraction(above, vector.denominator) for above in vector.numerators]
    assert found == [Fraction(repr(value)) for value in values]


def test_dependent_columns_are_refused():
    with pytest.raises(Undetermined, match="only 1 independent"):
        least_squares([[0.1, 0.3], [0.2, 0.6], [0.7, 2.1]], [1, 2, 3])


@pytest.mark.parametrize(
    ("design", "observations"),
    [([[1], [2]], [1]), ([[1], [1, 2]], [1, 2]), ([], []), ([[1]], [float("nan")]), ([["1"]], [1])],
)
def test_malformed_input_is_refused(design, observations):
    with pytest.raises(InputError):
        least_squares(design, observations)


def test_an_interpolation_has_no_intervals():
    with pytest.raises(InputError, match="scatter is unknown"):
        least_squares([[1, 0], [1, 1]], [1, 2]).intervals()
