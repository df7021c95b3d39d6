"""Formulas at the limits are read, and those beyond them are refused."""

import pytest
import sympy as sp

from chainsym.errors import InputError
from chainsym.reading.formulas import read_formula, write_formula

x = sp.Symbol("x", real=True)
NESTINGS = [
    ("(", ")"),
    ("sin(", ")"),
    ("-(", ")"),
    ("(1+x*", ")"),
    ("abs(1-", ")"),
    (r"\frac{1}{1+", "}"),
    (r"\sin{\left(", r"\right)}"),
    ("x^(", ")"),
]


def test_longest_formula():
    text = "+".join(["x"] * 5000) + " "
    assert read_formula(text).expr == 5000 * x
    with pytest.raises(InputError, match="10,001 characters"):
        read_formula(text + " ")


@pytest.mark.parametrize(("opening", "closing"), NESTINGS)
def test_deepest_formula(opening, closing):
    assert "x" in write_formula(read_formula(opening * 100 + "x" + closing * 100).expr)
    with pytest.raises(InputError, match="100 levels"):
        read_formula(opening * 101 + "x" + closing * 101)


@pytest.mark.parametrize("prefix", ["x^", "-", "sin ", r"\sqrt ", r"\frac1 ", "x^-"])
def test_nesting_without_brackets_counts_too(prefix):
    with pytest.raises(InputError, match="100 levels"):
        read_formula(prefix * 1000 + "x")


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "9^-9^9",
        "(9^999)^999",
        "(9*x)^(9^9)",
        "9^(x+9^9)",
        "2^(1/1e-9)",
        "1e999999999",
        "9" * 5000,
        "*".join(["9^999"] * 10),
        "exp(10^9*ln(9))",
        "exp(exp(exp(exp(9))))",
        "sqrt(10^3000+1)",
        "cbrt(" * 50 + "x" + ")" * 50,
    ],
    ids=lambda text: text[:24],
)
def test_huge_numbers_are_refused_on_reading(text):
    with pytest.raises(InputError, match="too large"):
        read_formula(text)


@pytest.mark.parametrize("text", ["9^(9^9*x/x)", "(9^(x*9^9))^(1/x)", "exp(10^9*ln(9*x))"])
def test_huge_numbers_that_only_evaluation_reveals_are_refused_then(text):
    with pytest.raises(InputError, match="too large"):
        write_formula(read_formula(text).expr)


def test_large_but_harmless_numbers_are_read():
    assert read_formula("2^10000").expr == 2**10000
    assert read_formula("exp(-1e9*x)").expr == sp.exp(-(10**9) * x)


@pytest.mark.parametrize("text", ["24^0.523456789", "exp(0.523456789*ln(24))"])
def test_long_decimal_exponent(text):
    assert float(read_formula(text).expr) == pytest.approx(24**0.523456789, rel=1e-14)
