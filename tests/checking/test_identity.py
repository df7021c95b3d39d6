"""How far proofs reach, what a refutation says, and the limits on a hard case."""

import math
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp

from chainsym import InputError, check
from chainsym.checking.identity import check_identity
from chainsym.checking.prover import proves_equal
from chainsym.numerics.domain import Domain
from chainsym.one_liners.question import read_question

LINES = Path(__file__).with_name("textbook_identities.txt").read_text(encoding="utf-8").splitlines()
TEXTBOOK = [line for line in LINES if line and not line.startswith("#")]


def parts(line):
    equation, *assumptions = line.lstrip("?").split(";")
    return equation.split("=="), assumptions


@pytest.mark.parametrize("line", [line for line in TEXTBOOK if not line.startswith("?")])
def test_a_textbook_identity_has_a_proof(line):
    statement = read_question(*parts(line))
    domain = Domain({}, tuple(link.condition for link in statement.links))
    assert proves_equal(*(side.written for side in statement.sides), domain)


@pytest.mark.parametrize("line", TEXTBOOK[::12])
def test_the_whole_check_upholds_a_textbook_identity(line):
    sides, assumptions = parts(line)
    assert check(*sides, assume=assumptions, timeout=120)


@pytest.mark.parametrize("line", [line for line in TEXTBOOK if line.startswith("?")])
def test_without_a_proof_a_true_identity_is_only_consistent(line):
    sides, assumptions = parts(line)
    assert check(*sides, assume=assumptions, timeout=120).verdict == "consistent"


@pytest.mark.parametrize(
    ("left", "right", "hint"),
    [
        ("a - b", "b - a", "They differ only in sign."),
        ("2*pi*f", "f", "The first is 2*pi ≈ 6.28318531 times the second"),
        ("m*v^2/2", "m*v^2", "The first is 1/2 times the second"),
        ("1.333*a", "4*a/3", "A rounded coefficient would explain it."),
    ],
)
def test_a_constant_factor_is_pointed_out(left, right, hint):
    assert hint in check(left, right).detail


def test_no_hint_is_given_where_the_ratio_changes_far_away():
    detail = check("abs(x - 1e40)", "x - 1e40").detail
    assert "sign" not in detail
    assert "factor" not in detail


def test_the_size_of_the_gap_is_given():
    assert "relative 0.00025" in check("1.333*a", "4*a/3").detail


@pytest.mark.parametrize(
    ("left", "right", "gap"),
    [
        ("x + exp(-60)", "x", lambda x: x + math.exp(-60) - x),
        ("max(0, sin(x) - 0.999999)", "0", lambda x: max(0, math.sin(x) - 0.999999)),
        ("abs(x^2 - 2)", "x^2 - 2", lambda x: abs(x**2 - 2) - (x**2 - 2)),
    ],
)
def test_the_counterexample_shows_the_gap_in_floating_point(left, right, gap):
    assert gap(float(check(left, right).counterexample["x"])) != 0


def test_a_symbol_that_an_equation_defines_is_in_the_counterexample():
    point = check("y", "x", assume="y = sin(x)").counterexample
    assert float(point["y"]) == pytest.approx(math.sin(point["x"]))
    assert point["x"] != 0


def test_a_gap_at_one_fraction_is_reported_exactly():
    assert check("sign(3*x - 1)^2", "1").counterexample == {"x": Fraction(1, 3)}


def test_sums_and_declared_signs_are_used():
    i, n = sp.symbols("i n", integer=True, positive=True)
    assert check_identity(sp.Sum(i, (i, 1, n)), n * (n + 1) / 2, Domain()).verdict == "proved"


def test_a_proof_that_outlasts_the_timeout_is_given_up(monkeypatch):
    def endless(*_):
        while True:
            pass

    monkeypatch.setattr("chainsym.checking.identity.proves_equal", endless)
    answer = check("abs(x)", "sqrt(x^2)", timeout=2)
    assert answer.verdict == "consistent"
    assert "cut short" in answer.detail and answer.trouble.cause == "clock"


@pytest.mark.parametrize("formula", ["9^9^9^9", "9^(9^9*x/x)", "(" * 101 + "x" + ")" * 101])
def test_a_formula_beyond_the_limits_is_refused(formula):
    with pytest.raises(InputError, match=r"too large|nested"):
        check(formula, "1", timeout=60)


def test_the_deepest_formula_is_checked():
    nested = "sin(" * 99 + "x" + ")" * 99
    assert check(nested, f"{nested} + 1e-30", timeout=60).verdict == "refuted"
