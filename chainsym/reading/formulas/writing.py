"""SymPy expressions as plain text that reads well and reads back."""

from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from chainsym.reading.formulas.limits import deep_recursion

_FUNCTION_NAMES = {sp.log: "ln", sp.Abs: "abs", sp.Min: "min", sp.Max: "max"}


class _Printer(StrPrinter):
    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        if expr.exp in (sp.S.Half, -sp.S.Half, -1):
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

    def _print_ImaginaryUnit(self, expr: sp.Expr) -> str:
        return "sqrt(-1)"  # I is a name

    def _print_Exp1(self, expr: sp.Expr) -> str:
        return "exp(1)"  # E and e are names


def write_formula(expr: Any) -> str:
    """Plain text that `read_formula` reads back. What it cannot read is in SymPy's notation."""
    with deep_recursion():
        return _Printer().doprint(expr)
