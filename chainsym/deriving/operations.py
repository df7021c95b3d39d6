"""What SymPy does in each kind of step."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.declaring.symbols import exact, with_values
from chainsym.deriving.cross_checks import Computed, StepFailed, relevant, require_equal, setting_of
from chainsym.numerics.budget import bounded
from chainsym.numerics.calculus import series_of, work_out
from chainsym.numerics.kinks import JUMPS, KINKS
from chainsym.numerics.unevaluated import BINDING, CALCULUS, worked_out

_CLOSED_FORM_SECONDS = 15.0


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
            expr = expr.replace(lambda e: isinstance(e, sp.Derivative | sp.Subs), _differentiated)
        else:
            plain[old] = new
    if expr.has(sp.Derivative, *BINDING) or not all(old.is_Symbol for old in plain):
        return expr.subs(plain, simultaneous=len(plain) > 1)
    return expr.xreplace(plain)


def _differentiated(node: sp.Expr) -> sp.Expr:
    return node.doit(deep=False) if node.has(*CALCULUS) else node.doit()


def _require_declared_kind(symbol: sp.Symbol, value: sp.Basic) -> None:
    """SymPy has already used what was declared: it has turned |x| into x for a positive x."""
    if value.is_Matrix:
        return
    size = with_values(value)
    if (symbol.is_nonnegative and size.is_negative) or (symbol.is_nonpositive and size.is_positive):
        raise StepFailed(f"{symbol} = {value} contradicts the sign that its declaration gives it")
    if symbol.is_integer and size.is_integer is False:
        raise StepFailed(f"{symbol} is declared whole, but {value} is not")
    if symbol.is_real and size.has(sp.I) and not size.is_real and sp.im(size).simplify() != 0:
        raise StepFailed(f"{symbol} is real, but {value} is not; declare it with complex=True")


def closed_form(
    expr: Any, assume: Sequence[sp.Rel], operator: Callable[[Any], Any] = lambda expr: expr
) -> Computed:
    """What has no closed form stays an integral or a sum, which still has values."""
    if expr.is_Matrix:
        entries = [closed_form(entry, assume, operator) for entry in expr]
        found, doubts, needs = zip(*entries, strict=True)
        return Computed(sp.ImmutableMatrix(*expr.shape, found), sum(doubts, ()), sum(needs, ()))
    question = operator(expr)
    needs = relevant(assume, question)
    worked = bounded(
        _CLOSED_FORM_SECONDS, lambda: work_out(question, setting_of([question], needs))
    )
    answer, doubts = worked or (question, ())
    if answer.has(sp.Limit):
        raise StepFailed("no limit was found that is borne out numerically")
    counts = (last - first + 1 for s in question.atoms(sp.Sum) for _, first, last in s.limits)
    forwards = (equation(count, sp.S.Zero, ">=") for count in counts if not count.is_nonnegative)
    needs += relevant([need for need in forwards if not need.has(sp.oo)], question)
    return Computed(worked_out(answer), doubts, needs)


def derivative(expr: Any, assume: Sequence[sp.Rel], variable: sp.Symbol) -> Computed:
    """Under an integral's sign, SymPy would miss what a moving jump adds."""
    if not any(integral.has(*JUMPS) for integral in expr.atoms(sp.Integral)):
        return Computed(expr.diff(variable))
    found = closed_form(expr, assume)
    if any(integral.has(*JUMPS) for integral in found.formula.atoms(sp.Integral)):
        raise StepFailed("an integral over a jump, with no closed form, cannot be differentiated")
    return found._replace(formula=found.formula.diff(variable))


def truncated(
    expr: sp.Expr, assume: Sequence[sp.Rel], variable: sp.Symbol, degree: int, about: sp.Expr
) -> Computed:
    needs = tuple(c for c in relevant(assume, expr) if not c.has(variable))
    try:
        found = series_of(expr, variable, degree, about, setting_of([expr, about], needs))
    except NotImplementedError as error:
        raise StepFailed(str(error)) from error
    return Computed(*found, needs if expr.has(*KINKS) else ())


def rewritten(expr: Any, assume: Sequence[sp.Rel], using: Callable[[Any], Any]) -> Computed:
    """`using(expr)`, compared with `expr`."""
    if using is sp.simplify and expr.has(*CALCULUS):  # it would take SymPy's integrals on trust
        closed = closed_form(expr, assume)
        plain = rewritten(closed.formula, assume, lambda e: sp.simplify(e, doit=False))
        return closed._replace(formula=plain.formula, doubts=closed.doubts + plain.doubts)
    found = exact(using(expr))
    if require_equal(expr, found, assume) or not expr.has(*CALCULUS):
        return Computed(found)
    is_kept = len(found.atoms(*CALCULUS)) >= len(expr.atoms(*CALCULUS))
    doubt = "The integral, sum or limit that a rewriting works out could not be confirmed."
    return Computed(found, () if is_kept else (doubt,))
