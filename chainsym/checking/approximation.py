"""Is a printed formula the limit or truncation of the exact one, and how large is its error?"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from typing import TypeVar

import sympy as sp

from chainsym.checking.coefficients import own_coefficients, with_exact_values
from chainsym.checking.comparison import Comparison
from chainsym.checking.outcome import Outcome, Verdict, approximately, at
from chainsym.checking.printed_numbers import check_number
from chainsym.declaring.symbols import Rounded, with_values
from chainsym.numerics.budget import with_share
from chainsym.numerics.calculus import work_out
from chainsym.numerics.confirming import Setting
from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import Point
from chainsym.numerics.limits import dies_away, limit_of
from chainsym.numerics.sampling import plain_range, spread_points
from chainsym.numerics.unevaluated import CALCULUS, worked_out

T = TypeVar("T")

_MOST_CORNERS = 256
_STEP = sp.Dummy("step", positive=True)


@dataclass(frozen=True)
class _Approach:
    """A variable on its way to a limit, written in a small positive step."""

    variable: sp.Symbol
    to: sp.Expr
    is_from_below: bool

    def near(self, expr: sp.Expr) -> sp.Expr:
        if self.to.is_infinite:
            return expr.subs(self.variable, sp.sign(self.to) / _STEP)
        return expr.subs(self.variable, self.to + (-_STEP if self.is_from_below else _STEP))

    def remainder(self, exact: sp.Expr, printed: sp.Expr) -> sp.Expr:
        """The error over the last term kept. A factor of both formulas is no part of a series."""
        shared = sp.Mul(*set(sp.Mul.make_args(exact)) & set(sp.Mul.make_args(printed)))
        exact, printed = (side / shared if shared != 0 else side for side in (exact, printed))
        return self.near(exact - printed) / self._last_term(printed)

    def _last_term(self, printed: sp.Expr) -> sp.Expr:
        """The smallest term of a truncated series. A product or other formula is one term."""
        whole = self.near(printed)
        powers = [f.as_base_exp() for f in sp.Mul.make_args(printed) if f.has(self.variable)]
        if [exponent for base, exponent in powers if base.is_Add] not in ([], [1]):
            return whole
        terms = sp.expand(whole).collect(_STEP, evaluate=False)
        orders = {power: power.as_coeff_exponent(_STEP) for power in terms}
        is_series = all(scale == 1 and order.is_number for scale, order in orders.values())
        if not terms or not is_series or any(size.has(_STEP) for size in terms.values()):
            return whole if whole != 0 else sp.S.One
        last = max(orders, key=lambda power: orders[power][1])
        return terms[last] * last

    def __str__(self) -> str:
        return f"as {self.variable} → {str(self.to).replace('oo', '∞')}"


def check_approximation(
    exact: sp.Expr, printed: sp.Expr, variable: sp.Symbol, to: sp.Expr, domain: Domain
) -> Outcome:
    """The error must vanish faster than the last term kept, as `variable` tends `to` its limit.

    The limit is taken from above, unless the variable's range lies below it.
    """
    if not exact.has(variable) and not printed.has(variable):
        return Outcome(Verdict.UNDECIDED, f"Neither formula depends on {variable}.")
    highest = sp.Min(domain.limits(variable)[1], 0 if variable.is_nonpositive else sp.oo)
    approach = _Approach(variable, to, bool(to.is_finite and (to - highest).is_nonnegative))
    exact, printed = with_exact_values(exact), with_exact_values(printed)
    if exact.has(*CALCULUS) or printed.has(*CALCULUS):
        worked = work_out(sp.Tuple(exact, printed), domain)
        if worked.doubts or worked.expr.has(*CALCULUS):
            reason = "An integral, sum or limit in it has no confirmed closed form to expand."
            return Outcome(Verdict.UNDECIDED, reason)
        exact, printed = map(worked_out, worked.expr)
    outcome = _check(exact, printed, printed, approach, domain)
    if outcome or not (exact.has(Rounded) or printed.has(Rounded)):
        return outcome
    return _with_rounding(exact, printed, approach, domain, outcome)


def _check(
    exact: sp.Expr, printed: sp.Expr, meant: sp.Expr, approach: _Approach, domain: Domain
) -> Outcome:
    """The limit is that of `meant`, the print before its coefficients were rounded."""
    exact, printed = with_values(exact), with_values(printed)
    remainder = approach.remainder(exact, with_values(meant))
    if (limit := _if_found(lambda: _limit(remainder, domain))) is None:
        return Outcome(Verdict.UNDECIDED, f"The limit {approach} could not be found.")
    comparison = Comparison(exact, printed)
    errors = _relative_errors(comparison, domain)
    if not errors:
        return Outcome(Verdict.UNDECIDED, "No point of the range gives both formulas a value.")
    error, worst = max(errors, key=lambda pair: abs(pair[0]))
    shrinks = dies_away(remainder, _STEP, sp.S.Zero, [point for _, point in errors[:3]])
    if limit == 0 and shrinks:
        ratio = sp.factor(printed / exact)
        place = at({symbol: value for symbol, value in worst.items() if ratio.has(symbol)})
        size = f"{approximately(abs(error) * 100, 2)}% too {'large' if error > 0 else 'small'}"
        detail = f"True {approach}. The largest error found in the range: {size}{place}."
        return Outcome(Verdict.APPROXIMATE, detail, value=float(abs(error)))
    if limit != 0 and shrinks is False:
        comparison.search([worst])
        hint = (
            f"The error does not vanish {approach}: it tends to {limit} times the last term kept."
        )
        if comparison.differing:
            return comparison.refutation(hint)
    return Outcome(Verdict.UNDECIDED, f"The limit {approach} is not borne out numerically.")


def _if_found(search: Callable[[], T]) -> T | None:
    with suppress(NotImplementedError, ValueError, sp.PoleError):  # SymPy's ways of giving up
        return with_share(0.8, search)
    return None


def _limit(remainder: sp.Expr, domain: Domain) -> sp.Expr:
    setting = Setting(domain)
    signed = setting.stand_ins(remainder)
    found = limit_of(remainder.xreplace(signed), _STEP, sp.S.Zero, 1, setting.renamed(signed))
    if found.has(sp.Limit, sp.nan):
        raise NotImplementedError
    return sp.simplify(found.xreplace({new: old for old, new in signed.items()}))


def _with_rounding(
    exact: sp.Expr, printed: sp.Expr, approach: _Approach, domain: Domain, as_printed: Outcome
) -> Outcome:
    """Find the coefficients that the limit needs, and see whether they round to those printed."""
    coefficients = own_coefficients(printed, exact)
    needed = _if_found(lambda: _needed(exact, printed, coefficients, approach))
    if needed is None:
        reason = "It fails with the constants as printed, but their rounding may account for that."
        return Outcome(Verdict.UNDECIDED, reason)
    checks = [check_number(c.unit.from_si(value), c.number) for c, value in needed.items()]
    if not needed or any(check.verdict == Verdict.REFUTED for check in checks):
        return as_printed
    if not all(checks):
        return next(check for check in checks if not check)
    return _check(exact, printed, printed.xreplace(needed), approach, domain)


def _needed(
    exact: sp.Expr, printed: sp.Expr, coefficients: list[Rounded], approach: _Approach
) -> dict[Rounded, sp.Expr] | None:
    """Empty if no coefficients will do, and None if that is not known."""
    remainder = sp.expand(approach.remainder(exact, printed).series(_STEP, 0, 1).removeO())
    terms = remainder.collect(_STEP, evaluate=False)
    lasting = [size for power, size in terms.items() if power.as_coeff_exponent(_STEP)[1] <= 0]
    if not coefficients or any(size.has(_STEP) for size in lasting):
        return None
    solutions = sp.solve(lasting, coefficients, dict=True)
    if not solutions:
        return None if exact.has(Rounded) else {}
    values = {c: sp.simplify(value) for c, value in solutions[0].items()}
    is_settled = len(solutions) == 1 and len(values) == len(coefficients)
    return values if is_settled and all(with_values(v).is_number for v in values.values()) else None


def _relative_errors(comparison: Comparison, domain: Domain) -> list[tuple[Fraction, Point]]:
    """At samples and at the corners of the range, where an error is usually largest."""
    points = list(spread_points([comparison.left, comparison.right], domain))
    if points:
        box = {s: plain_range(s, domain) for s in points[0] if domain.is_bounded(s)}
        corners = islice(product(*box.values()), _MOST_CORNERS)
        points += [{**points[0], **dict(zip(box, corner, strict=True))} for corner in corners]
    errors = []
    for point in points:
        sides = None if domain.violations(point) else comparison.sides(point)
        if sides and 0 not in sides[0].signs:
            errors.append((sides[1].middle / sides[0].middle - 1, point))
    return errors
