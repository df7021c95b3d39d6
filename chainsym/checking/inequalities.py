"""Signs and monotonic trends over a range."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise

import sympy as sp

from chainsym.checking.coefficients import blur_of, with_exact_values
from chainsym.checking.comparison import Comparison
from chainsym.checking.outcome import Outcome, Verdict, apart, at, by_name, exactly
from chainsym.declaring.symbols import Rounded, with_values
from chainsym.numerics.budget import with_share
from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.extremes import minimum
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY, Place, Point, enclose
from chainsym.numerics.kinks import JUMPS
from chainsym.numerics.roots import RealRoot
from chainsym.numerics.sampling import break_points, shortened, spread_points
from chainsym.numerics.signs import possible_signs

_AS_PRINTED = "That is for the inputs as printed, not for all that rounds to them."
_LINES = 12
_TAME = frozenset((
    sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.asin, sp.acos, sp.atan,
    sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.asinh, sp.acosh, sp.atanh, sp.erf, sp.erfc,
    sp.Abs, sp.Min, sp.Max,
))  # fmt: skip
_STEPS = tuple(Fraction(n, 10**k) for k in (0, 1, 2, 4, 8) for n in (1, -1))


def check_inequality(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Outcome:
    """Does `left relation right` hold wherever both are defined on the domain?"""
    wanted = SIGNS_THAT_SATISFY[relation]
    gap = with_values(left - right)
    nominal = Comparison(with_values(left), with_values(right))
    blurred = Comparison(with_exact_values(left), with_exact_values(right), blur_of(left, right))
    held, is_doubtful = 0, False
    for point in _points(gap * (-1 if -1 in wanted else 1), [nominal.left, nominal.right], domain):
        sides = nominal.sides(point)
        if sides is None:
            continue
        signs = sides[0].minus(sides[1]).signs
        held += signs <= wanted
        if not signs & wanted:
            widest = blurred.sides(point)
            if widest and not widest[0].minus(widest[1]).signs & wanted:
                values = f" is not {relation} ".join(apart(*sides))
                return Outcome(Verdict.REFUTED, f"False{at(point)}: {values}.", by_name(point))
            is_doubtful = True
    if is_doubtful:
        return Outcome(Verdict.UNDECIDED, "It fails, but by less than the inputs' rounding.")
    if not held:
        return Outcome(Verdict.UNDECIDED, "No point of the range settles it either way.")
    if not gap.free_symbols:
        proof = f"By rigorous bounds: {f' {relation} '.join(apart(*sides)) if sides else ''}."
    elif _signs(gap, domain) <= wanted:
        proof = "Shown over the whole range, by algebra and rigorous bounds."
    else:
        return Outcome(Verdict.CONSISTENT, f"True at {held} points, but no proof was found.")
    if blurred.blur and not _holds_despite_rounding(blurred, wanted, domain):
        return Outcome(Verdict.CONSISTENT, f"{proof} {_AS_PRINTED}")
    return Outcome(Verdict.PROVED, proof)


def _holds_despite_rounding(blurred: Comparison, wanted: set[int], domain: Domain) -> bool:
    gap = blurred.left - blurred.right
    if gap.free_symbols <= blurred.blur.keys():
        sides = blurred.sides({})
        if sides and sides[0].minus(sides[1]).signs <= wanted:
            return True
    return not gap.has(RealRoot) and _signs(gap, _with_rounding(domain, gap)) <= wanted


def _with_rounding(domain: Domain, expr: sp.Expr) -> Domain:
    """The domain on which each rounded constant ranges over all that rounds to it."""
    return replace(domain, ranges={**domain.ranges, **{c: c.interval for c in expr.atoms(Rounded)}})


def check_trend(expr: sp.Expr, variable: sp.Symbol, direction: int, domain: Domain) -> Outcome:
    """Does `expr` rise (`direction` 1) or fall (−1) with `variable`, the rest held fixed?"""
    blurred = direction * with_exact_values(expr)
    outcome = _trend(with_values(expr), variable, direction, domain)
    if not blurred.has(Rounded) or outcome.verdict not in (Verdict.PROVED, Verdict.REFUTED):
        return outcome
    if outcome:
        if _proved_slope(blurred, variable, _with_rounding(domain, blurred)):
            return outcome
        return Outcome(Verdict.CONSISTENT, f"{outcome.detail} {_AS_PRINTED}")
    if blurred.has(variable) and not _falls_despite_rounding(blurred, variable, outcome):
        return Outcome(Verdict.UNDECIDED, "It fails, but perhaps only by the inputs' rounding.")
    return outcome


def _falls_despite_rounding(expr: sp.Expr, variable: sp.Symbol, refuted: Outcome) -> bool:
    named = refuted.counterexample or {}
    point = {s: named[s.name] for s in with_values(expr).free_symbols if s.name in named}
    return _is_negative(expr.diff(variable), {**point, **blur_of(expr)})


def _trend(expr: sp.Expr, variable: sp.Symbol, direction: int, domain: Domain) -> Outcome:
    verb = "rises" if direction > 0 else "falls"
    if not expr.has(variable):
        return Outcome(Verdict.REFUTED, f"It does not depend on {variable}.", {})
    signs_of_slope = _proved_slope(direction * expr, variable, domain)
    is_proved = bool(signs_of_slope)
    slope = direction * expr.diff(variable)
    # A proof needs only a cross-check; without one, the search has to be thorough.
    sampled = spread_points([expr], domain) if is_proved else _points(slope, [expr, slope], domain)
    points = list(islice(sampled, _LINES if is_proved else None))
    moved = 0
    for before, after in _neighbours(points, slope, variable, domain):
        with suppress(Undefined):
            first, second = enclose(expr, before, 400), enclose(expr, after, 400)
            signs = second.minus(first).signs
            moved += signs == {direction}
            if signs == {-direction}:
                start, end = apart(first, second)
                further = f"{variable} = {exactly(after[variable])}"
                detail = f"It is {start}{at(before)}, but {end} at {further}."
                return Outcome(Verdict.REFUTED, detail, by_name(before))
    if not moved:
        return Outcome(Verdict.UNDECIDED, f"No change with {variable} was seen in the range.")
    if is_proved:
        level = ", except where it is zero" if 0 in signs_of_slope else ""
        return Outcome(
            Verdict.PROVED, f"It {verb} with {variable}: the slope keeps its sign{level}."
        )
    detail = f"It {verb} with {variable} between {moved} pairs of points, but no proof was found."
    return Outcome(Verdict.CONSISTENT, detail)


def _signs(expr: sp.Expr, domain: Domain) -> frozenset[int]:
    signs = with_share(0.8, lambda: possible_signs(expr, domain))
    return frozenset((-1, 0, 1)) if signs is None else signs


def _points(should_be_positive: sp.Expr, sides: list[sp.Expr], domain: Domain) -> Iterator[Point]:
    """Samples, then the lowest point that branch and bound finds, which no narrow dip escapes."""
    yield from spread_points(sides, domain)
    edge = sp.Ge(should_be_positive, 0, evaluate=False)
    yield from with_share(0.4, lambda: list(break_points([*sides, edge], domain))) or ()
    symbols = domain.symbols_with(*sides)
    if symbols and all(map(domain.is_bounded, symbols)):
        box = domain.box(symbols)
        with suppress(Undefined):
            lowest = minimum(
                should_be_positive,
                box,
                lambda found: found.bound >= 0 or bool(found.value and found.value.high < 0),
            )
            point = {**{s: side.middle for s, side in box.items()}, **(lowest.point or {})}
            if not domain.violations(point):
                yield point


def _neighbours(
    points: list[Point], slope: sp.Expr, variable: sp.Symbol, domain: Domain
) -> Iterator[tuple[Point, Point]]:
    """Pairs that differ in `variable` alone: where the slope is wrong, then along whole lines."""
    for base in islice((point for point in points if _is_negative(slope, point)), _LINES):
        here = base[variable]
        unit = 1 if variable.is_integer else abs(here) or 1
        yield from _along(base, variable, {here + shortened(s * unit, 1) for s in _STEPS}, domain)
    values = _thinned({point[variable] for point in points}) if points else []
    for base in points[:_LINES] + points[_LINES:][-_LINES:]:
        yield from _along(base, variable, set(values), domain)


def _along(
    base: Point, variable: sp.Symbol, values: set[Fraction], domain: Domain
) -> Iterator[tuple[Point, Point]]:
    line = ({**base, variable: value} for value in sorted({*values, base[variable]}))
    return pairwise(point for point in line if not domain.violations(point))


def _is_negative(expr: sp.Expr, point: Place) -> bool:
    try:
        return enclose(expr, point).high < 0
    except Undefined:
        return False


def _thinned(values: set[Fraction]) -> list[Fraction]:
    ordered = sorted(values)
    return [*ordered[:: max(len(ordered) // 8, 1)], ordered[-1]]


def _has_known_poles(node: sp.Basic, variable: sp.Symbol, domain: Domain) -> bool:
    """`requirements` knows those of elementary functions. Any other needs bounds on the range."""
    if node.is_Atom or not node.has(variable):
        return True
    if node.is_Add or node.is_Mul or node.is_Pow or node.func in _TAME:
        return all(_has_known_poles(part, variable, domain) for part in node.args)
    if not all(map(domain.is_bounded, node.free_symbols)):
        return False
    try:
        lowest = minimum(node, domain.box(node.free_symbols), lambda e: e.bound > -math.inf)
    except Undefined:
        return False
    return lowest.bound > -math.inf


def _proved_slope(expr: sp.Expr, variable: sp.Symbol, domain: Domain) -> frozenset[int]:
    """The signs of the slope, if they prove a rise: so with no jump, pole or gap on the way."""
    if expr.has(*JUMPS, sp.Sum, sp.I) or not _has_known_poles(expr, variable, domain):
        return frozenset()
    for condition in domain.conditions:
        slope = (condition.lhs - condition.rhs).diff(variable)
        if condition.has(variable) and (slope.has(variable) or condition.rel_op == "!="):
            return frozenset()
    if variable.is_integer:  # the slope has to keep its sign between the whole numbers too
        real = sp.Dummy(real=True, **({"positive": True} if variable.is_positive else {}))
        conditions = tuple(c.xreplace({variable: real}) for c in domain.conditions)
        domain = Domain({**domain.ranges, real: domain.limits(variable)}, conditions)
        expr, variable = expr.xreplace({variable: real}), real
    bases = (power.base for power in expr.atoms(sp.Pow) if power.exp.free_symbols)
    needs = [*requirements(expr), *(sp.Gt(base, 0, evaluate=False) for base in bases)]
    # A smooth slope can vanish only at single points; with kinks it could do so along a stretch.
    allowed = {1} if expr.has(sp.Abs, sp.Min, sp.Max) else {0, 1}
    is_unbroken = all(
        _signs(need.lhs - need.rhs, domain) <= SIGNS_THAT_SATISFY[need.rel_op]
        for need in needs
        if need.has(variable)
    )
    signs = _signs(expr.diff(variable), domain) if is_unbroken else frozenset()
    return signs if signs <= allowed else frozenset()
