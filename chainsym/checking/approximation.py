"""Is a printed formula the limit or truncation of the exact one, and how large is its error?"""

from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

import sympy as sp

from chainsym.checking.identity import DEFAULT_SECONDS, Comparison
from chainsym.checking.outcome import Outcome, Verdict, approximately, at
from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import Point, enclose
from chainsym.numerics.limits import dies_away, limit_of
from chainsym.numerics.sampling import shortened, spread_points
from chainsym.numerics.time_limit import OutOfTime, within

_MOST_CORNERS = 256


def check_approximation(
    exact: sp.Expr, printed: sp.Expr, variable: sp.Symbol, to: sp.Expr, domain: Domain
) -> Outcome:
    """The error must vanish faster than the last term kept, as `variable` tends `to` its limit."""
    if not exact.has(variable) and not printed.has(variable):
        return Outcome(Verdict.UNDECIDED, f"Neither formula depends on {variable}.")
    approach = f"as {variable} → {str(to).replace('oo', '∞')}"
    remainder = (exact - printed) / _last_term(printed, variable, to)
    try:
        limit = within(DEFAULT_SECONDS, lambda: sp.simplify(limit_of(remainder, variable, to)))
    except (OutOfTime, NotImplementedError, ValueError, sp.PoleError):
        return Outcome(Verdict.UNDECIDED, f"The limit {approach} could not be found.")
    comparison = Comparison(exact, printed)
    errors = _relative_errors(comparison, domain)
    if not errors:
        return Outcome(Verdict.UNDECIDED, "No point of the range gives both formulas a value.")
    error, worst = max(errors, key=lambda pair: abs(pair[0]))
    shrinks = dies_away(remainder, variable, to, [point for _, point in errors[:3]])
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


def _last_term(printed: sp.Expr, variable: sp.Symbol, to: sp.Expr) -> sp.Expr:
    """The smallest term of a truncated power series; any other formula counts as one term."""
    small = sp.Dummy(positive=True)
    back = 1 / variable if to.is_infinite else variable - to
    series = printed.xreplace({variable: 1 / small if to.is_infinite else to + small})
    with suppress(sp.PolynomialError):
        polynomial = sp.Poly(sp.expand(series), small)
        if polynomial.degree() >= 0:
            return polynomial.LC() * back ** polynomial.degree()
    return printed if printed != 0 else sp.S.One


def _relative_errors(comparison: Comparison, domain: Domain) -> list[tuple[Fraction, Point]]:
    """At samples and at the corners of the range, where an error is usually largest."""
    points = list(spread_points([comparison.left, comparison.right], domain))
    if points:
        box = {s: _ends(*domain.limits(s)) for s in points[0] if domain.is_bounded(s)}
        corners = islice(product(*box.values()), _MOST_CORNERS)
        points += [{**points[0], **dict(zip(box, corner, strict=True))} for corner in corners]
    errors = []
    for point in points:
        sides = None if domain.violations(point) else comparison.sides(point)
        if sides and 0 not in sides[0].signs:
            errors.append((sides[1].middle / sides[0].middle - 1, point))
    return errors


def _ends(low: sp.Expr, high: sp.Expr) -> list[Fraction]:
    """An irrational end, such as 20° in radians, is moved inwards to a short decimal."""
    ends = []
    for end, inwards in ((enclose(low), 1), (enclose(high), -1)):
        moved = end.middle + inwards * end.magnitude / 10**6
        ends.append(shortened(moved, 7) if end.width else end.low)
    return ends
