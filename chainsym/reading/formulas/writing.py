"""SymPy expressions as plain text that reads well and reads back."""

from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from chainsym.reading.formulas.evaluating import CALCULUS
from chainsym.reading.formulas.limits import deep_recursion
from chainsym.reading.formulas.notation import Partial

_FUNCTION_NAMES = {sp.log: "ln", sp.Abs: "abs", sp.Min: "min", sp.Max: "max"}


class _Printer(StrPrinter):
    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        if expr.exp in (sp.S.Half, -sp.S.Half, -1) and expr.is_commutative:
            return super()._print_Pow(expr)
        base, exponent = (self.parenthesize(part, PRECEDENCE["Pow"]) for part in expr.args)
        return f"{base}^{exponent}"

    def _print_Function(self, expr: sp.Function) -> str:
        name = _FUNCTION_NAMES.get(expr.func, expr.func.__name__)
        if isinstance(expr, sp.log) and len(expr.args) > 1:
            return f"log_({self._print(expr.args[1])})({self._print(expr.args[0])})"
        return f"{name}({self.stringify(expr.args, ', ')})"

    def _print_LatticeOp(self, expr: sp.Expr) -> str:
        name = _FUNCTION_NAMES.get(expr.func, expr.func.__name__)
        return f"{name}({self.stringify(sorted(expr.args, key=sp.default_sort_key), ', ')})"

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        variables = (
            name if count == 1 else sp.Tuple(name, count) for name, count in expr.variable_count
        )
        name = "pdiff" if isinstance(expr, Partial) else "diff"
        return f"{name}({self.stringify([expr.expr, *variables], ', ')})"

    def _print_Subs(self, expr: sp.Subs) -> str:
        text = self._print(expr.expr)
        for variable, point in zip(expr.variables, expr.point, strict=True):
            text = f"subs({text}, {self._print(variable)}, {self._print(point)})"
        return text

    def _print_Piecewise(self, expr: sp.Piecewise) -> str:
        cases = (f"({self._print(value)}, {self._condition(when)})" for value, when in expr.args)
        return f"Piecewise({', '.join(cases)})"

    def _condition(self, condition: sp.Basic) -> str:
        if isinstance(condition, sp.And | sp.Or):
            word = " and " if isinstance(condition, sp.And) else " or "
            return word.join(f"({self._condition(part)})" for part in condition.args)
        if isinstance(condition, sp.Eq | sp.Ne):
            return f"{self._print(condition.lhs)} {condition.rel_op} {self._print(condition.rhs)}"
        return str(self._print(condition))

    def _print_ImaginaryUnit(self, expr: sp.Expr) -> str:
        return "sqrt(-1)"  # I is a name

    def _print_Exp1(self, expr: sp.Expr) -> str:
        return "exp(1)"  # E and e are names


def write_formula(expr: Any) -> str:
    """Plain text that `read_formula` reads back. What it cannot read is in SymPy's notation."""
    with deep_recursion():
        # To sort the terms of a sum, SymPy would compute each integral among them.
        is_slow = isinstance(expr, sp.Basic) and any(n.is_number for n in expr.atoms(*CALCULUS))
        return _Printer({"order": "none" if is_slow else None}).doprint(expr)
