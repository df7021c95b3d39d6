"""What SymPy does in each kind of step."""

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.declaring.ranges import domain_of
from chainsym.declaring.symbols import with_values
from chainsym.deriving.cross_checks import (
    StepFailed,
    require_equal,
    require_integral,
    require_vanishing,
)
from chainsym.numerics.limits import limit_of
from chainsym.numerics.roots import RealRoot
from chainsym.numerics.signs import possible_signs


def equation(left: sp.Basic, right: sp.Basic, relation: str = "==") -> sp.Rel:
    """A relation that SymPy leaves as it is, even if it is plainly true or holds a matrix."""
    return sp.Rel(left, right, relation, evaluate=False)


def substituted(expr: sp.Basic, bindings: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Replace symbols, all at once, and functions such as `y(x)` at whatever argument."""
    plain = {}
    for old, new in bindings.items():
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


def solved(formula: sp.Rel, unknown: sp.Expr, assume: Sequence[sp.Rel]) -> sp.Rel:
    gap = formula.lhs - formula.rhs
    if not gap.has(unknown):
        raise StepFailed(f"{unknown} does not occur in the equation")
    if formula.rel_op != "==":
        return _solved_inequality(gap, formula.rel_op, unknown, assume)
    solutions = sp.solve(gap, unknown, simplify=False)
    if len(solutions) > 1:
        solutions = [s for s in solutions if not _is_excluded(s, unknown, assume)]
    if len(solutions) != 1:
        raise StepFailed(
            f"there are {len(solutions)} solutions for {unknown}; "
            "exactly one must remain under the declared signs and assume="
        )
    (solution,) = solutions
    require_equal(formula.lhs.subs(unknown, solution), formula.rhs.subs(unknown, solution), assume)
    return equation(unknown, solution)


def _is_excluded(solution: sp.Expr, unknown: sp.Expr, assume: Sequence[sp.Rel]) -> bool:
    return any(condition.subs(unknown, solution).simplify() is sp.false for condition in assume)


def _solved_inequality(
    gap: sp.Expr, relation: str, unknown: sp.Expr, assume: Sequence[sp.Rel]
) -> sp.Rel:
    slope = sp.factor(gap.diff(unknown))
    if slope.has(unknown):
        raise StepFailed(f"the inequality is not linear in {unknown}")
    signs = possible_signs(with_values(slope), domain_of([slope], assume=assume))
    if signs not in ({1}, {-1}):
        raise StepFailed(f"the sign of {slope} is not known; state it with assume=")
    edge = sp.factor(sp.expand(unknown - gap / slope))
    flipped = relation.translate(str.maketrans("<>", "><"))
    return equation(unknown, edge, relation if signs == {1} else flipped)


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
