"""The one solution of an equation that the ranges and assumptions allow, or of an inequality."""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from chainsym.declaring.ranges import domain_of
from chainsym.declaring.symbols import with_values
from chainsym.deriving.cross_checks import StepFailed, require_equal
from chainsym.deriving.operations import equation
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Enclosures, Interval, Point
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.signs import possible_signs

_PERIODS = 4  # looked at on each side of SymPy's own solutions

Values = dict[int, Interval]
"""A candidate's value at each sample at which it is allowed."""


def solved(formula: sp.Rel, unknown: sp.Expr, assume: Sequence[sp.Rel]) -> sp.Rel:
    gap = formula.lhs - formula.rhs
    if not gap.has(unknown):
        raise StepFailed(f"{unknown} does not occur in the equation")
    if formula.rel_op != "==":
        return _solved_inequality(gap, formula.rel_op, unknown, assume)
    if unknown.is_Symbol and any(wave.has(unknown) for wave in gap.atoms(TrigonometricFunction)):
        solutions = _periodic_solutions(gap, unknown, assume)
    else:
        solutions = sp.solve(gap, unknown, simplify=False)
        if len(solutions) > 1:
            solutions = _allowed(solutions, unknown, assume)
    if len(solutions) != 1:
        raise StepFailed(
            f"there are {len(solutions)} solutions for {unknown}; "
            "exactly one must remain under its range, the declared signs and assume="
        )
    (solution,) = solutions
    require_equal(formula.lhs.subs(unknown, solution), formula.rhs.subs(unknown, solution), assume)
    return equation(unknown, solution)


def _periodic_solutions(
    gap: sp.Expr, unknown: sp.Symbol, assume: Sequence[sp.Rel]
) -> list[sp.Expr]:
    """SymPy gives the solutions of one period only, whatever the unknown's range."""
    angle = sp.Dummy(real=True)
    gap = gap.xreplace({unknown: angle})
    period = sp.periodicity(gap, angle)
    if not period:
        raise StepFailed(f"the solutions for {unknown} cannot be listed; pick one with .apply")
    turns = {
        first + n * period: n
        for n in sorted(range(-_PERIODS, _PERIODS + 1), key=abs, reverse=True)
        for first in sp.solve(gap, angle, simplify=False)
    }
    solutions = _allowed(sorted(turns, key=lambda s: abs(turns[s])), unknown, assume)
    if any(abs(turns[solution]) == _PERIODS for solution in solutions):
        raise StepFailed(
            f"the solutions for {unknown} repeat every {period}; "
            "its range or assume= must single one out"
        )
    return solutions


def _allowed(
    candidates: Sequence[sp.Expr], unknown: sp.Expr, assume: Sequence[sp.Rel]
) -> list[sp.Expr]:
    """Those that meet the unknown's range and the assumptions at some sample of the inputs."""
    limits = [with_values(condition) for condition in assume if condition.has(unknown)]
    if unknown.is_Symbol:
        limits += domain_of([unknown]).range_conditions([unknown]) + _sign_of(unknown)
    stand_in = sp.Dummy(real=True)
    limits = [equation((c.lhs - c.rhs).subs(unknown, stand_in), 0, c.rel_op) for c in limits]
    parts = [with_values(candidate) for candidate in candidates]
    others = [*parts, *(c.lhs.xreplace({stand_in: sp.S.One}) for c in limits)]
    inputs = domain_of(others, assume=[c for c in assume if not c.has(unknown)])
    points = list(spread_points(others, inputs))
    # A solution on the very edge of its range is never certainly inside.
    for verdicts in ((True,), (True, None)):
        found = [_values(part, stand_in, limits, points, verdicts) for part in parts]
        if any(found):
            best = max(found, key=len)
            return [
                candidate
                for candidate, values in zip(candidates, found, strict=True)
                if values is best or _is_rival(values, best)
            ]
    return list(candidates)


def _sign_of(symbol: sp.Symbol) -> list[sp.Rel]:
    signs = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<="}
    declared = symbol.assumptions0
    return [equation(symbol, 0, sign) for name, sign in signs.items() if declared.get(name)]


def _values(
    candidate: sp.Expr,
    stand_in: sp.Symbol,
    limits: Sequence[sp.Rel],
    points: Sequence[Point],
    verdicts: Sequence[bool | None],
) -> Values:
    conditions = [equation(c.lhs.xreplace({stand_in: candidate}), 0, c.rel_op) for c in limits]
    values = {}
    for number, point in enumerate(points):
        there = Enclosures(point)
        with suppress(Undefined):
            if all(there.truth(condition) in verdicts for condition in conditions):
                values[number] = there.of(candidate)
    return values


def _is_rival(values: Values, best: Values) -> bool:
    """Two branches may meet at a point; only elsewhere are they two solutions."""
    return any(number not in best or value.misses(best[number]) for number, value in values.items())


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
