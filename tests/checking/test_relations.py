"""Whole relations, in every notation: what follows, what is refuted, and what stays open."""

import os
import random
import re
from pathlib import Path

import pytest
import sympy as sp

from chainsym import InputError, check
from chainsym.checking.relations import check_relation
from chainsym.one_liners.inquiry import Inquiry


def lines_of(name):
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


TEXTBOOK = lines_of("textbook_statements.txt")
SAMPLE = random.Random(1).sample(TEXTBOOK, 12)


def judged(line):
    claim, *assumptions = line.split(" @ ")
    return check(claim, assume=assumptions, timeout=120)


def right_and_wrong(line):
    return (re.sub("«(.*?)¦(.*?)»", lambda slip, n=n: slip[n], line.lstrip("~")) for n in (1, 2))


@pytest.fixture
def no_repairs(monkeypatch):
    monkeypatch.setattr(Inquiry, "with_repairs", lambda _, answer: answer)


def pytest_generate_tests(metafunc):
    if "statement" in metafunc.fixturenames:
        metafunc.parametrize("statement", TEXTBOOK if os.environ.get("CHAINSYM_ALL") else SAMPLE)


def test_a_textbook_statement_holds_and_its_slip_does_not(statement, no_repairs):
    right, wrong = map(judged, right_and_wrong(statement))
    assert right, right
    assert not wrong if statement.startswith("~") else wrong.verdict == "refuted", wrong


@pytest.mark.parametrize("line", lines_of("notation_statements.txt"))
def test_notation_is_judged_by_its_meaning(line, no_repairs):
    verdict, statement = line.split(" ", 1)
    answer = judged(statement)
    assert (answer.verdict, answer.trouble) == (verdict, None), answer


def test_an_integral_whose_numerator_is_its_differential_is_refuted():
    assert check(r"\int_1^3 \frac{dt}{t} = 1").verdict == "refuted"


def test_an_antiderivative_and_a_limit_are_mended():
    assert check(r"\int 3x^2\,dx = -x^3 + C").repair == "x^3 + C"
    assert check(r"\lim_{x\to 0}\frac{\sin 3x}{x} = -3").repair == "3"


def test_a_system_that_cannot_be_solved_is_divided_by():
    given = ["x*exp(x) + sin(y) = y^2", "y*exp(y) + x^3 = cos(x) + 2"]
    claim = "x*exp(x) + y*exp(y) + x^3 + sin(y) = y^2 + cos(x) + 2"
    assert check(claim, assume=given).verdict == "proved"
    assert not check(f"{claim} + 1e-12*x", assume=given)


@pytest.mark.parametrize(
    "line",
    [
        "x = 1 @ x^2 = x",
        "x = 0 @ x*y = 0",
        "x = 2 @ x^2 = 4",
        "x*y = 6 @ x = ±2 @ y = ±3",
        "tan(x) = 2/x @ x*tan(x) = 1",
        r"\cos\theta = 4/5 @ \sin\theta = 3/5",
        r"(a \pm b)^2 = a^2 + 2ab + b^2",
        r"\frac{dy}{dx} = \frac{y}{x}",
        "f(x + y) = f(x) + f(y)",
        r"\int_0^1 f(x)^2\,dx = \left(\int_0^1 f(x)\,dx\right)^2",
        r"\dot{m} = 2\rho A v @ \dot{m} = \rho A v @ m = \rho V",
        r"\operatorname{Re}(zw) = \operatorname{Re}(z)\operatorname{Re}(w)",
        r"I = V/R @ (R + j\omega L)I = V",
        r"\mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A}",
        r"\lim_{x\to 0}\frac{|x|}{x} = 1",
        r"\sum_{n=1}^{\infty}\frac{1}{n} = 0",
        r"10\text{ m} = 10\text{ s}",
    ],
)
def test_a_classic_mistake_is_refuted(line, no_repairs):
    assert judged(line).verdict == "refuted"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x = 7 @ x = 1 @ x = 2", "contradict"),
        ("a = 5*b @ a = b @ a = 2*b", "to be zero"),
        ("v = u @ v = u + a*t @ v = u + 2*a*t", "to be zero"),
        (r"\frac{d}{dx}(uv) = u\frac{dv}{dx}", "only if u is constant"),
        (r"\frac{d}{dt}(mv) = 0", "constant"),
        (r"v = u + at @ \frac{dv}{dt} = a", "many solutions"),
        (r"\int_0^L F\,dx = FL @ F/k = x", "every function"),
        (r"\det(2\mathbf{A}) = 4\det\mathbf{A}", "2 × 2 matrices only"),
        (r"\mathbf{a}\cdot\mathbf{b} = ab\cos\theta", "angle"),
        (r"\langle uv\rangle = \langle u\rangle\langle v\rangle", "does not say enough"),
        (r"\sin x \approx 2x", "names no range"),
        (r"\pi \approx 22/7", "how close"),
        (r"20\,^\circ\text{C} < 100\text{ K}", "kelvin"),
    ],
)
def test_what_depends_on_a_reading_stays_open(line, reason):
    answer = judged(line)
    assert answer.verdict == "undecided"
    assert reason in answer.detail


@pytest.mark.parametrize(
    ("line", "conditions"),
    [
        ("a = F/m @ F = m*a", {"m != 0"}),
        ("a = F/m @ F = m*a @ m > 0", set()),
        ("v^2 = 2*g*h @ m*v^2/2 = m*g*h", {"m != 0"}),
        (r"m\ddot{x} + kx = 0 @ m\dot{x}^2 + kx^2 = 2E", {"xdot != 0"}),
        (r"\sin(n\pi) = 0", {"n is a positive whole number"}),
    ],
)
def test_the_conditions_are_stated(line, conditions):
    answer = judged(line)
    assert (answer.verdict, set(answer.conditions)) == ("proved", conditions)


@pytest.mark.parametrize("seed", range(4))
def test_a_combination_of_equations_follows_and_a_counterexample_meets_them(seed):
    rng = random.Random(seed)
    symbols = sp.symbols("a b c d e", real=True)

    def polynomial():
        return sum(rng.randint(1, 5) * sp.Mul(*rng.sample(symbols, n)) for n in (0, 1, 2, 2))

    zeros = [polynomial(), polynomial()]
    given = [(zero, "=", sp.S.Zero) for zero in zeros]
    combination = sp.expand(zeros[0] * rng.choice(symbols) - 3 * zeros[1])
    assert check_relation(combination, "=", 0, given, seconds=5).verdict == "proved"
    wrong = combination + rng.choice(symbols)
    point = check_relation(wrong, "=", 0, given, seconds=5).counterexample
    values = {symbol: point.get(symbol.name, 0) for symbol in symbols}
    assert [float(zero.subs(values)) for zero in zeros] == pytest.approx([0, 0], abs=1e-30)
    assert abs(wrong.subs(values)) > 1e-9


def test_decimals_are_exact_between_two_formulas_and_rounded_in_a_relation(no_repairs):
    assert check("1.333*a", "4*a/3").verdict == "refuted"
    assert check("1.333*a = 4*a/3").verdict == "consistent"
    assert check("1.343*a = 4*a/3").verdict == "refuted"


def test_two_formulas_are_compared_even_where_a_factor_vanishes(no_repairs):
    assert check("a", "b", assume="a*c = b*c").counterexample["c"] == 0
    assert check("a = b", assume="a*c = b*c").conditions == ("c != 0",)


def test_a_chain_names_its_false_link_and_may_start_with_a_name():
    answer = check("y = (a + b)^2 = a^2 + 2*a*b + b^2 = a^2 + b^2 + a*b")
    assert answer.detail.startswith("In a^2 + 2*a*b + b^2 = a^2 + b^2 + a*b:")
    assert answer.repair == "a^2 + b^2 + 2*a*b"


def test_sympy_relations_and_matrices_are_taken():
    force, mass, a = sp.symbols("F m a")
    assert check(sp.Eq(a, force / mass), assume=sp.Eq(force, mass * a))
    assert check(sp.Matrix([[1, a], [0, 1]]).inv(), "[[1, -a], [0, 1]]")
    with pytest.raises(InputError, match="already been evaluated"):
        check(sp.Eq(a, a))


def test_the_repair_is_marked_in_the_text_as_typed(cli):
    run = cli("check", r"\int_0^L x^2\,dx = \frac{L^2}{3}", "--timeout", "120")
    typed, carets, repair = (line[12:] for line in run.out.splitlines()[-3:])
    assert run.status == 1
    assert typed[carets.index("^")] == "2"
    assert repair.endswith("L^3}{3}")
    assert cli("check", "a = m/F", "--assume", "F = m*a", "--json").json["repair"] == "F/m"


def test_a_slip_on_the_left_of_a_zero_is_shown_but_is_no_repair_of_the_right():
    answer = check(
        r"m\ddot x - kx = 0", assume=[r"x(t) = A\cos\omega t", r"\omega^2 = k/m"], timeout=120
    )
    assert answer.repair is None
    assert r"m\ddot x + kx" in [repair.text for repair in answer.repairs]


def test_sides_that_are_real_at_single_values_only_are_not_proved_equal():
    assert check("sqrt(x - 1)", "sqrt(1 - x)").verdict == "undecided"
    assert not check(r"\sqrt{\zeta^2-1} = 2i\sqrt{1-\zeta^2}")
