"""The lines between a step and its sources. The steps are given, so no search is tested here."""

import pytest
import sympy as sp

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.steps import PREMISE, Derivation, Kind, Method, Span, Step
from chainsym.model.statements import statements_of
from chainsym.reading.documents import read_document
from chainsym.working import Workings, tools
from chainsym.working.lines import Line, Move


@pytest.fixture
def working(tmp_path):
    def of_the_last(*formulas):
        path = tmp_path / "steps.tex"
        path.write_text("".join(rf"\begin{{equation}}{f}\end{{equation}} so " for f in formulas))
        statements = statements_of(read_document(path)).read
        *used, own = (Span(n, n) for n in range(len(formulas)))
        derivation = Derivation(Method.ALGEBRA, own, tuple(used))
        step = Step(Kind.FOLLOWS, Outcome(Verdict.PROVED, ""), derivation=derivation)
        return Workings(statements, [*[PREMISE] * len(used), step]).working(own.last)

    return of_the_last


def said(working):
    return [(line.plain, line.formula and line.formula.plain) for line in working.lines]


def test_a_source_is_put_in_and_only_the_division_is_a_condition(working):
    done = working("F = m a", "F = m g - c v", r"a - g = -\frac{c v}{m}")
    assert said(done)[0] in (
        ("Put (1) into (2)", "a*m = -c*v + g*m"),
        ("Put (2) into (1)", "-c*v + g*m = a*m"),
    )
    assert said(done)[1][0] == "Divide by m"
    assert not done.conditions  # the step itself divides by m
    assert [c.plain for c in working("m a = m g", "a = g").conditions] == ["m ≠ 0"]


def test_rewriting_needs_no_condition(working):
    done = working("y'' + p y = q", "y'' = q - p y")
    assert done.lines and not done.conditions


def test_numbers_show_the_formula_then_the_values_then_the_result(working):
    done = working(
        r"\sigma = F/A",
        r"F = 12\,\mathrm{kN}",
        r"A = 70\,\mathrm{mm}^2",
        r"\sigma = 171\,\mathrm{MPa}",
    )
    formula, values, result, _ = (text for _, text in said(done))
    assert formula == "sigma = F/A"
    assert values.startswith("sigma = (12 kN)/(70 mm")
    assert result == "= 171.429 MPa"


def test_a_root_is_put_back_and_is_not_called_the_only_one(working):
    words = " ".join(w for w, _ in said(working("x^2 + 2 b x = c", r"x = -b + \sqrt{b^2 + c}")))
    assert "Put the step into (1)" in words and "not checked" in words


def test_only_the_symbols_under_a_root_are_taken_as_positive(working):
    assert [c.plain for c in working(r"k\sqrt{a^2} = k a").conditions] == ["a > 0"]


def test_a_trial_form_is_differentiated(working):
    done = working(r"m\ddot x + k x = F e^{s t}", r"x = X e^{s t}", r"(m s^2 + k) X = F")
    assert [words for words, _ in said(done)].count("Differentiate this with respect to t") == 1
    assert any(text == "xddot = X*s^2*exp(s*t)" for _, text in said(done))


@pytest.mark.parametrize(
    "formulas",
    [
        ("F = m a", "a = F m"),
        (r"\frac{d}{dt}(m v) = F", "F = 0"),
        ("m = 2.0", "W = 9.81 m", "W = 17.0"),
        (r"\int_0^1 x^2 dx = \frac12",),
        (r"\vec M = \vec r \times \vec F", r"\vec M = \vec s \times \vec F"),
        (r"\operatorname{sign}(a) = \operatorname{sign}(b + c)",),
    ],
)
def test_what_does_not_follow_gets_no_working_whatever_the_audit_says(working, formulas):
    assert not working(*formulas).lines


def test_an_inequality_is_never_used_as_an_equation(working):
    assert not working("a < b", "c = 2 a", "c = 2 b").lines
    assert not working("a < b", "a > b").lines


@pytest.mark.parametrize(
    ("formulas", "line"),
    [
        ((r"\sin x \approx x",), "sin(x) ≈ x"),
        ((r"s \approx x", "F = k s", r"F \approx k x"), "F ≈ k*x"),
        ((r"y = 3/x", r"x = \frac12", "y = 6"), "y = 3/(1/2)"),
    ],
)
def test_each_line_is_true_as_it_is_shown(working, formulas, line):
    assert line in [text for _, text in said(working(*formulas))]


def test_a_compound_unit_is_raised_as_a_whole(working):
    done = working(r"E = v^2", r"v = 3\,\mathrm{m/s}\, n", r"E = (3\,\mathrm{m/s}\, n)^2")
    (formula,) = (line.formula for line in done.lines)
    assert "(m/s)^2" in formula.plain and r"\right)^{2}" in formula.latex


def test_an_angle_of_twenty_is_in_degrees_even_where_it_cancels(working):
    done = working("F = 100", r"F \tan(20) = 100.1 \tan(20)")
    assert any("36.397" in words for words, _ in said(done))


def test_a_linear_unknown_is_eliminated_rather_than_a_root_taken(working):
    done = working(r"Y = W^{k} (X + Y)", r"\frac{Y}{X} + 1 = \frac{1}{1 - W^{k}}")
    assert done.lines and not any(">" in condition.plain for condition in done.conditions)


def test_a_wrong_line_fails_its_own_check():
    a, b, c = sp.symbols("a b c")
    definition, before = Line(sp.Eq(a, 2 * b)), Line(sp.Eq(c, a**2))
    assert Line(sp.Eq(c, 4 * b**2), Move.PUT, (definition, before)).is_sound()
    assert not Line(sp.Eq(c, 2 * b**2), Move.PUT, (definition, before)).is_sound()
    assert not Line(sp.Eq(b, 2 * a), Move.SOLVE, (definition, b)).is_sound()
    assert not Line(sp.Eq(c / b, a**2), Move.DIVIDE, (before, b)).is_sound()


def test_the_tools_do_not_work_out_a_derivative_unasked():
    m, v, t = sp.symbols("m v t")
    assert not tools.holds(sp.Eq(sp.Derivative(m * v, t), 0, evaluate=False))
