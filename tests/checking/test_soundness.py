"""No false statement holds, and no true one is refuted. The cases are model-labelled."""

import mpmath
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from chainsym import check
from chainsym.checking.prover import proves_equal
from chainsym.numerics.domain import Domain
from chainsym.one_liners.question import read_question

FALSE = """
sqrt(x^2) == x
sqrt(x*y) == sqrt(abs(x))*sqrt(abs(y))*sign(x)
(x^a)^b == x^(a*b)
(-1)^(2*x) == 1
(z^2)^x == z^(2*x); y >= 1
(-2)^x == 2^x
x^x == abs(x)^x
atan(x) + atan(1/x) == pi/2
atan(x) + atan(y) == atan((x + y)/(1 - x*y))
asin(sin(x/1000)) == x/1000
asin(sin(x)) == x; abs(x) < 1.5708
acos(cos(x)) == x; 0 <= x <= 3.1416
acosh(cosh(x)) == x
acot(x) == sign(x)*pi/2 - atan(x)
sqrt(1 - cos(x)^2) == sin(x); 0 < x < 3.15
sqrt(x + 2*sqrt(x - 1)) + sqrt(x - 2*sqrt(x - 1)) == 2
floor(x) + floor(-x) == -1
floor(x + y) == floor(x) + floor(y)
floor(x) == ceil(x) - 1; 1000.5 < x < 1001.5
sign(asin(floor(x)))^2 == 1
sign(x - 123.456)^2 == 1
sign(sqrt(x) - 37)^2 == 1
sign((x - 7)^2 + (y + 11)^2) == 1
max(0, 1e-30 - (x - 777.7)^2) == 0
max(0, 1e-6 - abs(ln(x) - 20)) == 0
max(0, exp(-1e12*(x - 321)^2) - 0.5) == 0
max(0, 1 - abs(x - 50) - abs(y + 60) - abs(z - 70)) == 0
max(0, min(x - 1e35, y - 2e35, -z - 3e35)) == 0
abs(x*y*z + 1e100) == x*y*z + 1e100
abs(x - 1e1000) == 1e1000 - x
abs(x^2 - 1e-80) == x^2 - 1e-80; x > 0
sin(x)^2 + cos(x)^2 + 1e-40 == 1
sin(x)^2 + cos(x)^2 + exp(-9000) == 1
exp(pi*sqrt(163)) == 262537412640768744
sqrt(1e100 + 1) == 1e50
180*acos(7823207/7823209)/pi == 0
x == y; 1 < x < 1 + 1e-30; 1 < y < 1 + 1e-30
x == y; (x - 100)^2 + (y - 100)^2 < 0.01
x == y; x^2 + y^2 = 1
sin(x) == 1/3; x = pi/6
abs(a - c) == a - c; a > b; c > b
sqrt(-(x - 5)^2) == x
asin(x - 1000) + asin(y + 1000) == asin(z - 500)
24^0.523456789*x == x
""".strip().splitlines()


def parts(line):
    equation, *assumptions = line.split(";")
    return equation.split("=="), assumptions


def has_proof(sides, assumptions=()):
    statement = read_question(sides, assumptions)
    domain = Domain({}, tuple(link.condition for link in statement.links))
    return proves_equal(*(side.written for side in statement.sides), domain)


@pytest.mark.parametrize("line", FALSE)
def test_a_false_statement_is_refuted_and_has_no_proof(line):
    sides, assumptions = parts(line)
    assert check(*sides, assume=assumptions, timeout=300).verdict == "refuted"
    assert not has_proof(sides, assumptions)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x == 1; x > 1; x < 0", "contradict"),
        ("a == a; a < b; b < c; c < a", "contradict"),
        ("ln(x) == ln(-x)", "no point"),
        ("sqrt(-1 - x^2) == 1", "no point"),
        ("x/(x - x) == 1", "no point"),
        ("sign(x^2 - 2)^2 == 1", "jump"),
        ("sign(cos(pi*x))^2 == 1", "jump"),
    ],
)
def test_what_cannot_be_compared_does_not_hold(line, reason):
    sides, assumptions = parts(line)
    answer = check(*sides, assume=assumptions, timeout=300)
    assert answer.verdict == "undecided"
    assert reason in answer.detail


def combined(inner):
    forms = ["({} + {})", "({} - {})", "({}*{})", "({}/({}^2 + 1))", "max({}, {})"]
    calls = ["sin({})", "atan({})", "abs({})", "sqrt({}^2 + 1)", "ln({}^2 + 2)", "({}^2)"]
    return st.builds(str.format, st.sampled_from(forms + calls), inner, inner)


# Defined everywhere, so that any two can be compared.
formulas = st.recursive(st.sampled_from(["x", "y", "2", "0.3", "pi"]), combined, max_leaves=4)
TRUE_RULES = [
    ("({0} + {1})^2", "{0}^2 + 2*{0}*{1} + {1}^2"),
    ("sin({0} - {1})", "sin({0})*cos({1}) - cos({0})*sin({1})"),
    ("sqrt({0}^2)*abs({1})", "abs({0}*{1})"),
    ("max({0}, {1}) + min({0}, {1})", "{0} + {1}"),
    ("ln(({0}^2 + 1)*exp(sin({1})))", "ln({0}^2 + 1) + sin({1})"),
]
DOUBTFUL_RULES = [
    ("sqrt({0}^2)", "{0}"),
    ("abs({0} + {1})", "abs({0}) + abs({1})"),
    ("asin(sin({0}))", "{0}"),
    ("sqrt(1 - sin({0})^2)", "cos({0})"),
    ("sign({0})^2", "1"),
    ("max({0}, {1})", "{0}"),
    ("floor({0})", "0"),
]


@settings(max_examples=25)
@given(st.sampled_from(TRUE_RULES), formulas, formulas)
def test_a_rewritten_formula_is_never_refuted(rule, a, b):
    assert check(*(side.format(a, b) for side in rule), timeout=3).verdict != "refuted"


@settings(max_examples=25)
@given(st.sampled_from(TRUE_RULES), formulas, formulas, st.integers(1, 60))
def test_a_perturbed_formula_never_holds(rule, a, b, digits):
    left, right = (side.format(a, b) for side in rule)
    assert not check(left, f"{right} + 1e-{digits}*(1 + x^2)", timeout=3)


@settings(max_examples=60)
@given(st.sampled_from(DOUBTFUL_RULES), formulas, formulas, st.sampled_from([">", ">=", "<"]))
def test_what_has_a_proof_holds_on_a_grid_in_mpmath(rule, a, b, relation):
    sides = [side.format(a, b) for side in rule]
    assume(len(a + b) < 50)
    if not has_proof(sides, [f"{a} {relation} {b}"]):
        return
    x, y = sp.symbols("x y", real=True)
    read = read_question([*sides, a, b]).sides
    values = sp.lambdify([x, y], [side.written for side in read], [{"Max": max}, "mpmath"])
    with mpmath.workdps(50):
        grid = [mpmath.mpf(n) / 4 for n in (-30, -8, -4, -1, 0, 1, 2, 4, 8, 13)]
        for left, right, one, other in (values(u, v) for u in grid for v in grid):
            if (other - one if relation == "<" else one - other) > 1e-9:
                assert abs(left - right) < 1e-9
