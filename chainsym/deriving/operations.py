"""What SymPy does in each kind of step."""

from collections.abc import Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.declaring.symbols import with_values
from chainsym.deriving.cross_checks import (
    StepFailed,
    require_integral,
    require_vanishing,
)
from chainsym.numerics.limits import limit_of
from chainsym.numerics.roots import RealRoot


def equation(left: sp.Basic, right: sp.Basic, relation: str = "==") -> sp.Rel:
    """A relation that SymPy leaves as it is, even if it is plainly true or holds a matrix."""
    return sp.Rel(left, right, relation, evaluate=False)


def substituted(expr: sp.Basic, bindings: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Replace symbols, all at once, and functions such as `y(x)` at whatever argument."""
    plain = {}
    for old, new in bindings.items():
        if old.is_Symbol and expr.has(old):
            _require_declared_kind(old, new)
        if isinstance(old, AppliedUndef) and all(argument.is_Symbol for argument in old.args):
            expr = expr.replace(old.func, sp.Lambda(old.args, new))
            expr = expr.replace(
                lambda e: isinstance(e, sp.Derivative | sp.Subs), lambda e: e.doit()
            )
        else:
            plain[old] = new
    has_bound_symbols = expr.has(sp.Derivative, sp.Integral, sp.Sum, sp.Subs)
    if has_bound_symbols or not all(old.is_Symbol for old in plain):
        return expr.subs(plain, simultaneous=len(plain) > 1)
    return expr.xreplace(plain)


def _require_declared_kind(symbol: sp.Symbol, value: sp.Basic) -> None:
    """SymPy has already used what was declared: it has turned |x| into x for a positive x."""
    if value.is_Matrix:
        return
    size = with_values(value)
    if (symbol.is_nonnegative and size.is_negative) or (symbol.is_nonpositive and size.is_positive):
        raise StepFailed(f"{symbol} = {value} contradicts the sign that its declaration gives it")
    if symbol.is_integer and size.is_integer is False:
        raise StepFailed(f"{symbol} is declared whole, but {value} is not")


def real_root(formula: sp.Rel, unknown: sp.Symbol, index: int) -> sp.Expr:
    coefficients = sp.Poly(formula.lhs - formula.rhs, unknown).all_coeffs()
    if not 0 <= index < len(coefficients) - 1:
        raise StepFailed(f"a polynomial of degree {len(coefficients) - 1} has no root {index}")
    return RealRoot(index, *coefficients)


def limit(expr: sp.Expr, variable: sp.Symbol, to: sp.Expr) -> sp.Expr:
    found = limit_of(expr, variable, to)
    if found.is_finite is not False:
        require_vanishing(expr - found, variable, to)
    return found


def truncated(expr: sp.Expr, variable: sp.Symbol, degree: int) -> sp.Expr:
    small = sp.Dummy(positive=True)
    series = expr.subs(variable, small).series(small, 0, degree + 1).removeO().subs(small, variable)
    require_vanishing((expr - series) / variable**degree, variable, sp.S.Zero)
    return series


def integral(expr: sp.Expr, variable: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    found = sp.integrate(expr, (variable, low, high))
    if not (expr.is_Matrix or found.has(sp.Integral)):
        require_integral(sp.Integral(expr, (variable, low, high)), found)
    return found
