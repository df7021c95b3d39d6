"""Formulas whose coefficients are rounded, such as 1.333·a·y² for 4/3·a·y²."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import sympy as sp

from chainsym.checking.comparison import Comparison
from chainsym.checking.identity import check_identity
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.printed_numbers import check_number
from chainsym.declaring.symbols import Constant, Rounded, with_values
from chainsym.numerics.budget import with_share
from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import Box, Interval, enclose
from chainsym.numerics.sampling import spread_points


def with_exact_values(expr: sp.Expr) -> sp.Expr:
    """Exact constants get their values; rounded ones stay."""
    return expr.xreplace({c: c.value for c in expr.atoms(Constant) if not isinstance(c, Rounded)})


def blur_of(*expressions: sp.Expr) -> Box:
    """The SI interval of each rounded constant."""
    constants = set().union(*(expr.atoms(Rounded) for expr in expressions))
    return {c: Interval(enclose(c.interval[0]).low, enclose(c.interval[1]).high) for c in constants}


def own_coefficients(printed: sp.Expr, derived: sp.Expr) -> list[Rounded]:
    """The rounded constants that only the printed side has, in a fixed order."""
    return sorted(printed.atoms(Rounded) - derived.atoms(Rounded), key=lambda c: c.name)


def check_with_rounding(derived: sp.Expr, printed: sp.Expr, domain: Domain) -> Outcome:
    """An identity in which either side may hold rounded constants."""
    derived, printed = with_exact_values(derived), with_exact_values(printed)
    blur = blur_of(derived, printed)
    nominal = (with_values(derived), with_values(printed))
    if not blur or sp.expand(derived - printed) == 0:
        return check_identity(*nominal, domain)
    coefficients = own_coefficients(printed, derived)
    needed = with_share(0.5, lambda: _needed(derived, printed, coefficients, domain))
    if needed and check_identity(nominal[0], with_values(printed.xreplace(needed)), domain):
        outcome = _compare_coefficients(needed, is_joint=derived.has(Rounded))
        if outcome is not None:
            return outcome
    comparison = Comparison(derived, printed, blur)
    comparison.search(spread_points(nominal, domain))
    if comparison.differing:
        return comparison.refutation("The rounding of the coefficients cannot close it.")
    if check_identity(*nominal, domain):
        return Outcome(Verdict.CONSISTENT, "Equal when the rounded constants are taken as printed.")
    reason = "The sides stay within the rounding of their constants, but no values make them equal."
    return Outcome(Verdict.UNDECIDED, reason)


def _needed(
    derived: sp.Expr, printed: sp.Expr, coefficients: Sequence[Rounded], domain: Domain
) -> dict[Rounded, sp.Expr]:
    """Values of the printed coefficients that make the sides meet at a few scattered points."""
    if not coefficients:
        return {}
    points = list(spread_points([with_values(derived), with_values(printed)], domain))
    gaps = (
        (derived - printed).xreplace({s: sp.Rational(value) for s, value in point.items()})
        for point in reversed(points)
    )
    equations = list(islice((gap for gap in gaps if gap.has(*coefficients)), len(coefficients)))
    try:
        solutions = sp.solve(equations, coefficients, dict=True)
    except NotImplementedError:
        return {}
    complete = [solution for solution in solutions if len(solution) == len(coefficients)]
    return complete[0] if complete else {}


def _compare_coefficients(needed: dict[Rounded, sp.Expr], is_joint: bool) -> Outcome | None:
    """Consistent if each printed coefficient is a rounding of the value that it needs."""
    details = []
    for coefficient, value in needed.items():
        # With several, each could lean on the same rounded input in a different direction.
        value = with_values(value) if is_joint and len(needed) > 1 else value
        outcome = check_number(coefficient.unit.from_si(value), coefficient.number)
        if not outcome:
            return None
        shown = str(value).replace("**", "^")
        origin = f" ({shown})" if len(shown) < 24 else ""
        details.append(f"Its coefficient{origin}: {outcome.detail}")
    detail = " ".join(["The form follows.", *details])
    return replace(outcome, detail=detail, value=None, interval=None)
