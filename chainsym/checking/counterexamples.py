"""What makes a refutation useful: a point that is easy to recompute, and a hint at the slip."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import sympy as sp

from chainsym.checking.comparison import RESOLUTION, Comparison
from chainsym.checking.outcome import approximately
from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import Interval, Point, enclose
from chainsym.numerics.sampling import break_points, plain_points, shortened, spread_points
from chainsym.numerics.unevaluated import CALCULUS
from chainsym.reading.formulas import write_formula

_MOST_CANDIDATES, _FEW_SAMPLES = 300, 4
_FLOAT_DIGITS = 15
_EASY_DIGITS = 6
_FLOAT_RANGE = Fraction(10**300)
_VISIBLE = Fraction(1, 10**9)
_SIMPLE = 1_000


def choose_plain_point(comparison: Comparison, domain: Domain) -> None:
    """Move the counterexample to where floating-point numbers show the gap too, if they can."""
    assert comparison.differing
    found = comparison.differing[0]
    shorter = ({s: shortened(v, n) for s, v in found.items()} for n in range(1, _FLOAT_DIGITS + 1))
    best = _merits(*comparison.differing, comparison, domain)
    plain = plain_points([comparison.left, comparison.right], domain)
    for point in islice(chain(shorter, plain, _samples(comparison, domain)), _MOST_CANDIDATES):
        if all(best):
            return
        if sides := _apart(comparison, domain, point):
            merits = _merits(point, *sides, comparison, domain)
            if merits > best:
                best, comparison.differing = merits, (point, *sides)


def _merits(
    point: Point, left: Interval, right: Interval, comparison: Comparison, domain: Domain
) -> tuple[bool, ...]:
    """Whether the gap survives as decimals, as floats, in float arithmetic, and in few digits."""
    is_decimal = all(
        shortened(v, _FLOAT_DIGITS) == v and (not v or 1 / _FLOAT_RANGE < abs(v) < _FLOAT_RANGE)
        for v in point.values()
    )
    binary = {s: Fraction(float(v)) for s, v in point.items()} if is_decimal else None
    domain = replace(domain, ranges={})  # the float 0.1 lies just outside a range that ends at 0.1
    is_binary = binary is not None and (binary == point or bool(_apart(comparison, domain, binary)))
    size = max(left.magnitude, right.magnitude)
    is_visible = abs(left.middle - right.middle) > _VISIBLE * size
    is_short = all(shortened(v, _EASY_DIGITS) == v for v in point.values())
    return is_decimal, is_binary, is_visible and 1 / _FLOAT_RANGE < size < _FLOAT_RANGE, is_short


def _apart(
    comparison: Comparison, domain: Domain, point: Point
) -> tuple[Interval, Interval] | None:
    trial = Comparison(comparison.left, comparison.right)
    trial.search([] if domain.violations(point) else [point])
    return trial.differing[1:] if trial.differing else None


def _samples(comparison: Comparison, domain: Domain) -> Iterator[Point]:
    sides = [comparison.left, comparison.right]
    if sp.Tuple(*sides).has(*CALCULUS):  # each sample is dear
        yield from islice(spread_points(sides, domain), _FEW_SAMPLES)
        return
    yield from spread_points(sides, domain)
    if not all(side.is_rational_function() for side in sides):  # or else there is no kink
        yield from break_points(sides, domain)


def constant_factor(comparison: Comparison, domain: Domain) -> str:
    """A hint, where the sides keep one ratio at every sample."""
    ratio = _common_ratio(comparison, chain(comparison.agreeing, _samples(comparison, domain)))
    if ratio is None or _is_close(ratio, Fraction(1)):
        return ""
    if _is_close(ratio, Fraction(-1)):
        return "They differ only in sign."
    if not (comparison.left.free_symbols or comparison.right.free_symbols):
        return ""
    factor = approximately(ratio, 9)
    if (exact := _closed_form(ratio)) and exact != factor:
        factor = exact if _is_close(ratio, Fraction(factor)) else f"{exact} ≈ {factor}"
    rounding = " A rounded coefficient would explain it." if abs(ratio - 1) < 0.005 else ""
    return f"The first is {factor} times the second, a constant factor.{rounding}"


def _common_ratio(comparison: Comparison, points: Iterable[Point]) -> Fraction | None:
    ratio, values = None, set()
    for left, right in filter(None, map(comparison.sides, points)):
        is_sharp = [side.width * 10**3 < RESOLUTION * side.magnitude for side in (left, right)]
        if all(is_sharp):
            values.add(right.middle)
            ratio = ratio or left.middle / right.middle
            if not _is_close(left.middle / right.middle, ratio):
                return None
        elif any(is_sharp) and not min(left.magnitude, right.magnitude):
            return None  # one side alone is zero
    is_constant = not (comparison.left.free_symbols or comparison.right.free_symbols)
    return ratio if len(values) > 2 or is_constant else None


def _closed_form(ratio: Fraction) -> str:
    """Such as 4/3, pi/180 or sqrt(2), where one agrees to 45 digits."""
    for unit in (sp.S.One, *(sp.pi**n for n in (1, -1, 2, -2)), *map(sp.sqrt, (2, 3))):
        multiple = ratio / enclose(unit, bits=400).middle
        simple = multiple.limit_denominator(_SIMPLE)
        if abs(simple.numerator) <= _SIMPLE and _is_close(simple, multiple):
            return write_formula(sp.Rational(simple) * unit)
    return ""


def _is_close(value: Fraction, other: Fraction) -> bool:
    return abs(value - other) <= RESOLUTION * abs(other)
