"""The smallest repair is the slip undone, in the author's own text."""

import pytest
import sympy as sp

from chainsym import load
from chainsym.checking.repair import describe_repairs, edits_of, find_repairs
from chainsym.checking.repair.sieves import Sieve
from chainsym.declaring.symbols import rounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.floats.terms import Point
from chainsym.reading.formulas import read_formula, reconcile


def repairs(derived, printed, **more):
    derived, printed = reconcile([read_formula(derived), read_formula(printed)])
    return find_repairs(printed, derived.written, **more)


@pytest.mark.parametrize(
    ("derived", "printed", "mended"),
    [
        ("(a+b)^2", "a^2 - 2*a*b + b^2", "a^2 + 2*a*b + b^2"),
        ("exp(-a*t)", "e^{a t}", "e^{-a t}"),
        ("m*v^2/2", "m v^2", "m v^2/2"),
        ("m*v^2/2", r"\frac{1}{2} m v", r"\frac{1}{2} m v^2"),
        ("m*v^2/2", "m·v³/2", "m·v²/2"),
        ("x^4/24", r"\frac{x^4}{4}", r"\frac{x^4}{24}"),
        ("1.375*x", "1{,}735 x", "1{,}375 x"),
        ("2.5e-3*x", "2.5e-4*x", "2.5e-3*x"),
        ("10^6*x", r"10^3 \cdot x", r"10^6 \cdot x"),
        ("k*x/(1+k*f)", r"\frac{k x}{1 + f}", r"\frac{k x}{1 + k f}"),
        ("x/(1+f)", r"\frac{x}{k \left(1 + f\right)}", r"\frac{x}{\left(1 + f\right)}"),
        ("m1*g", "m_2 g", "m_1 g"),
        ("sqrt(k/m)", r"\sqrt{\frac{m}{k}}", r"\sqrt{\frac{k}{m}}"),
        ("sqrt(a^2+b^2)", r"\sqrt{a^2} + b^2", r"\sqrt{a^2 + b^2}"),
        ("a*(b+c)+d", "a*(b+c+d)", "a*(b+c)+d"),
        ("a/(b+c)", r"\frac{a}{b} + c", r"\frac{a}{b + c}"),
        ("F*cos(omega*t)", r"F\sin \omega t", r"F\cos \omega t"),
        ("w/(2*pi)", "w", "w/(2*pi)"),
        ("r^2/(r^2+h^2)^2", "r/(r + h^2)^2", "r^2/(r^2 + h^2)^2"),
        ("sqrt(2*g*h)/l", r"\frac{2gh}{l}", r"\frac{\sqrt{2gh}}{l}"),
        ("n+1", "n", "n + 1"),
    ],
)
def test_each_kind_of_slip_is_undone(derived, printed, mended):
    assert repairs(derived, printed)[0].text == mended


def test_ties_are_reported_and_the_change_is_marked():
    first, second = found = repairs("a*(b+c)", "a*b + c")
    assert (first.text, second.text, second.span) == ("a*(b + c)", "a*b + a*c", (6, 6))
    assert "a*b + a*c" in describe_repairs(found)


def test_none_is_offered_where_none_is_small():
    assert repairs("x^3 + sin(x)", "y + 7") == []


def test_an_edit_that_only_agrees_at_positive_values_is_not_offered():
    assert repairs("sqrt(x^2)", "2*x") == []


def test_an_edit_may_hold_by_the_given_equations():
    F, m, a = sp.symbols("F m a", real=True)
    assert repairs("a", "F*m", given=[(F, "=", m * a)])[0].text == "F/m"


def test_a_rounded_coefficient_keeps_its_rounding():
    x = sp.Symbol("x", positive=True)
    assert find_repairs(rounded("1.353") * x, 4 * x / 3)[0].description == "write 1.333 for 1.353"


def test_the_quick_value_of_an_edit_is_that_of_its_text():
    for text in [r"\frac{a - 2b^2}{3\sqrt{c}} + \sin(a b)", "-a/(b*c) + (a - 1.5)^2*sqrt(c + b)"]:
        formula = read_formula(text)
        point = dict(zip(formula.spellings, (1.7, 0.4, 2.3), strict=True))
        edits = [edit for edit in edits_of(formula)[::9] if edit.formula]
        assert len(edits) > 30
        sieve = Sieve(formula.written, formula.written, (), Domain(), {})
        there = Point(0, {symbol.name: value for symbol, value in point.items()})
        for edit in edits:
            wanted = complex(edit.formula.expr.subs(point))
            quick = sieve.value_of(edit, there)
            assert quick == (None if wanted.imag else [pytest.approx(wanted.real)]), edit.text


def test_the_clutchs_lost_k_is_found():
    claims = load("clutch").claims
    (repair,) = claims["eq21"].repairs()
    assert repair.text == claims["eq21.restored"].as_typed.text
