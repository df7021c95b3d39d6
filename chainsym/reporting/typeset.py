"""Formulas, ranges and worked examples as LaTeX mathematics."""

import sympy as sp

from chainsym.auditing.cells import Cell
from chainsym.checking.outcome import approximately
from chainsym.declaring.symbols import Constant, Symbol, unit_latex
from chainsym.numerics.intervals import enclose
from chainsym.numerics.roots import RealRoot
from chainsym.reading.numbers import read_number

# A formula longer than this is unreadable with its numbers put in.
_MOST_OPERATIONS = 30


def typeset(expr: sp.Basic) -> str:
    return sp.latex(expr, ln_notation=True, inv_trig_style="full")


def range_text(symbol: Symbol) -> str:
    """The declared range in the symbol's own unit, or else its sign."""
    low, high = (
        approximately(enclose(end / symbol.unit.scale)) if end.is_finite else ""
        for end in symbol.range
    )
    if low and high:
        return f"{low}…{high}"
    if low or high:
        return f"≥ {low}" if low else f"≤ {high}"
    return "> 0" if symbol.is_positive else "≥ 0" if symbol.is_nonnegative else ""


def with_unit(digits: str, unit: str) -> str:
    return read_number(digits).latex + (rf"\,{unit_latex(unit)}" if unit else "")


def worked_example(cell: Cell) -> list[str]:
    """What "=" joins: the symbol, its formula, the formula with numbers put in, and the value."""
    formula = cell.derived.right
    stages = [typeset(cell.derived.left)]
    is_bare_number = formula.is_Rational or formula.is_Symbol or formula.has(sp.CRootOf, RealRoot)
    if not is_bare_number and sp.count_ops(formula) <= _MOST_OPERATIONS:
        stages.append(typeset(formula))
        if inputs := cell.inputs:
            stages.append(_numbers_put_in(formula, inputs))
    value = cell.value
    return [*stages, "?" if value is None else with_unit(approximately(value), cell.unit.text)]


def _numbers_put_in(expr: sp.Expr, inputs: dict[Symbol, sp.Expr]) -> str:
    """Each symbol gives way to its number where it stands, so no bracket or order is lost."""
    stand_ins = {}
    for symbol, value in inputs.items():
        shown = typeset(value)
        is_atom = isinstance(value, Constant) or (value.is_Integer and value >= 0)
        latex = shown if is_atom else rf"\left({shown}\right)"
        stand_ins[symbol] = Symbol(symbol.name, latex=latex)
    return sp.latex(expr.xreplace(stand_ins), mul_symbol="dot", ln_notation=True)
