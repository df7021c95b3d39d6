"""Printing and reading undo each other, and outside formulas are read as Python reads them."""

import contextlib
import csv
import math

import pytest
import sympy as sp
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from chainsym.declaring.symbols import rounded
from chainsym.errors import InputError
from chainsym.reading.formulas import read_formula, read_relations, write_formula

NAMES = ["x", "y", "F_0", "E", "I", "lambda", "F_ц", "Δt", "x'", "x_(i+1)"]
SYMBOLS = [sp.Symbol(name, real=True) for name in NAMES]
x, y = SYMBOLS[:2]
FUNCTIONS = [sp.sin, sp.cos, sp.tan, sp.atan, sp.exp, sp.log, sp.sqrt, sp.Abs, sp.sinh, sp.sign]
RATIONALS = st.builds(sp.Rational, st.integers(-9, 9), st.integers(1, 4))


@st.composite
def combined(draw, parts):
    return draw(
        st.one_of(
            st.builds(sp.Add, parts, parts),
            st.builds(sp.Mul, parts, parts),
            st.builds(lambda top, bottom: top / bottom, parts, parts),
            st.builds(sp.Pow, parts, RATIONALS | st.sampled_from([x, -y, x + 1, 1 / y])),
            st.builds(lambda function, part: function(part), st.sampled_from(FUNCTIONS), parts),
        )
    )


EXPRESSIONS = st.recursive(
    st.sampled_from([*SYMBOLS, sp.pi, sp.E]) | RATIONALS, combined, max_leaves=8
)


@settings(max_examples=200)
@given(EXPRESSIONS)
@example(y / 2 / (x + 1))
def test_print_then_parse_is_the_identity(expr):
    assume(not expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.re, sp.im, sp.arg, sp.AccumBounds))
    formula = read_formula(write_formula(expr))
    assert formula.expr == expr
    assert read_formula(formula.plain).written == formula.written
    assert read_formula(formula.latex, latex=True).expr == expr


SIGNS = "x y e d 1 23 0,5 + - * / ^ _ ( ) { } [ ] | , ' ² ₀ ° % √ Δ = sin log max"
COMMANDS = r"\frac \sqrt \sin \log \bar \mathrm \left \right \, \Delta \pi \over $"
PIECES = [*SIGNS.split(), *COMMANDS.split(), " "]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=8))
def test_any_text_is_refused_or_has_a_stable_echo(text):
    formula = None
    with contextlib.suppress(InputError):
        formula = read_formula(text, euler=False)
    if formula:
        assert read_formula(formula.plain, latex=False, euler=False).expr == formula.expr


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (x**2 / (2 * y**3), "x^2/(2*y^3)"),
        (sp.sqrt(sp.Abs(x)) * sp.log(y), "ln(y)*sqrt(abs(x))"),
        ((x**y) ** y, "(x^y)^y"),
        (sp.E * sp.Max(x, y), "exp(1)*max(x, y)"),
        (rounded("1.333") * x, "1.333*x"),
        (sp.Integral(x**2, (x, 0, 1)), "Integral(x^2, (x, 0, 1))"),
        (x**2 < 1, "x^2 < 1"),
    ],
)
def test_written_form(expr, text):
    assert write_formula(expr) == text


def test_feynman_formulas_agree_with_python(reference):
    with (reference / "feynman" / "FeynmanEquations.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["Formula"]]
    assert len(rows) == 100
    functions = {name: getattr(sp, name) for name in ["exp", "sqrt", "sin", "cos", "tanh", "ln"]}
    for row in rows:
        (equation,) = read_relations(f"{row['Output']} = {row['Formula']}")
        formula = equation.right
        names = {spelling: symbol for symbol, spelling in formula.spellings.items()}
        namespace = {"__builtins__": {}, "pi": sp.pi, "arcsin": sp.asin, **functions, **names}
        by_python = eval(row["Formula"], namespace)  # the table's formulas are Python
        point = {symbol: math.sqrt(index + 2) / 3 for index, symbol in enumerate(names.values())}
        assert complex(formula.expr.subs(point)) == pytest.approx(complex(by_python.subs(point)))
