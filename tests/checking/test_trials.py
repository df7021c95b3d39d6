"""The sieve in floating point. Values are checked against SymPy's own calculus."""

# ruff: noqa: E501 - a step reads best on one line

import pytest
import sympy as sp

from chainsym.checking.repair.differences import differences
from chainsym.checking.repair.edit import Slip
from chainsym.checking.trials import EXACT, Trial, guesses
from chainsym.numerics.floats import float_value
from chainsym.reading.formulas import read_relations

x, t, a = sp.symbols("x t a", real=True)


def sides(text):
    (relation,) = read_relations(text, latex=True)
    return relation.left.written, relation.right.written


def trials(claim, *given, known=lambda _: ()):
    for meanings, constraints, is_warranted in guesses(sides(claim), [*map(sides, given)], known):
        if is_warranted:
            yield Trial(sides(claim), constraints, meanings)


@pytest.mark.parametrize(
    "tree",
    [
        sp.Derivative(sp.atan(a * x) * sp.sqrt(1 + x**2), (x, 2)),
        sp.Derivative(x**x / sp.cosh(x), x),
        sp.Integral(t**2 * sp.exp(-a * t), (t, 0, sp.oo)),
        sp.Integral(1 / sp.sqrt(t), (t, 0, x)),
        sp.Integral(sp.exp(-a * t**2), (t, -sp.oo, sp.oo)),
        sp.Derivative(sp.Integral(sp.sin(x * t), (t, x, x**2)), x),
        sp.Sum(x**t / sp.factorial(t), (t, 0, sp.oo)),
        sp.Subs(sp.Derivative(sp.sin(a * t), t), t, x),
    ],
)
def test_calculus_has_the_value_that_sympy_gives(tree):
    point = {x: 0.7, a: 1.3}
    positive = {symbol: sp.Symbol(symbol.name, positive=True) for symbol in point}
    exact = tree.xreplace(positive).doit().subs({positive[s]: v for s, v in point.items()})
    assert float_value(tree, point) == pytest.approx(float(exact), rel=1e-8)


def test_a_divergent_integral_has_no_value():
    assert float_value(sp.Integral(1 / t, (t, 1, sp.oo)), {}) is None


def test_a_series_that_diverges_at_its_lower_end_has_no_value():
    assert float_value(sp.Sum(x**t, (t, -sp.oo, sp.oo)), {x: 0.5}) is None


@pytest.mark.parametrize(
    ("claim", "wrong", "given"),
    [
        ("r^2 - 5r + 6 = 0", "r^2 + 5r + 6 = 0", ["y'' - 5y' + 6y = 0", "y = e^{rx}"]),
        (r"\ddot u + f^2 u = 0", r"\ddot u - f^2 u = 0", [r"\dot u = f v", r"\dot v = -f u"]),
        (r"\nabla\times(\nabla p) = 0", r"\nabla\cdot(\nabla p) = 0", []),
        (r"\sum_{i=1}^n (x_i + c) = \sum_{i=1}^n x_i + nc", r"\sum_{i=1}^n (x_i + c) = \sum_{i=1}^n x_i + c", []),
        ("k^2 = c^2", "k^2 = c", [r"\det\begin{bmatrix} k & c \\ c & k \end{bmatrix} = 0"]),
        (r"\int x\cos x\,dx = x\sin x + \cos x", r"\int x\cos x\,dx = x\sin x - \cos x", []),
        (r"\sum_{i=1}^n c = nc", r"\sum_{i=1}^n c = 3c", []),
        (r"\sum_{i=1}^{n'} 2x_i = 2\sum_{i=1}^{n'} x_i", r"\sum_{i=1}^{n'} 2x_i = \sum_{i=1}^{n'} x_i", []),
        ("y^2 = (1 - x)^2", "y = 1 - x", ["y = |x - 1|"]),
        (r"\det(\mathbf{A}\mathbf{B}) = \det\mathbf{A}\det\mathbf{B}", r"\|\mathbf{A}\mathbf{B}\| = \|\mathbf{A}\|\|\mathbf{B}\|", []),
        ("y'(0) = 2A", "y'(0) = A", [r"y(x) = A\sin 2x"]),
    ],
)  # fmt: skip
def test_a_step_passes_and_its_slip_does_not(claim, wrong, given):
    assert any(trial.holds() for trial in trials(claim, *given))
    assert not any(trial.holds() for trial in trials(wrong, *given))


def test_a_name_that_is_known_to_vary_is_not_held_constant():
    step = r"\frac{dx}{dt} = v", "x = vt"
    assert any(trial.holds() for trial in trials(*step))
    assert not any(trial.holds() for trial in trials(*step, known=lambda name: "t" * (name == "v")))


@pytest.mark.parametrize(
    ("printed", "slip", "meant"),
    [
        (r"v^2 = \frac{gh}{1 + k}", Slip.FACTOR, "2*g*h/(1 + k)"),
        (r"v^2 = \frac{2gh}{1 - k}", Slip.SIGN, "2*g*h/(1 + k)"),
        (r"v^2 = \frac{2gh^2}{1 + k}", Slip.POWER, "2*g*h/(1 + k)"),
        (r"v^2 = \frac{2gh}{1 + g}", Slip.SYMBOL, "2*g*h/(1 + k)"),
    ],
)
def test_the_difference_from_the_sources_is_located(printed, slip, meant):
    source = sides(r"mgh = \frac{1}{2}mv^2 + \frac{1}{2}kmv^2")
    first, *_ = differences(Trial(sides(printed), [source]), (1,), source, EXACT)
    names = {name: sp.Symbol(name, real=True) for name in "ghk"}
    assert first.slip is slip and sp.simplify(first.mended[1] - sp.sympify(meant, names)) == 0
