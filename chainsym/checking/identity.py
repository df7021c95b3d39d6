"""Are two expressions equal wherever both are real and defined?"""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice

import sympy as sp

from chainsym.checking.outcome import Outcome, Verdict, apart, approximately, at, by_name
from chainsym.checking.prover import vanishes
from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.elementary import Undefined, Unsupported
from chainsym.numerics.intervals import Box, Enclosures, Interval, Point
from chainsym.numerics.sampling import break_points, spread_points
from chainsym.numerics.time_limit import OutOfTime, within

DEFAULT_SECONDS = 10.0
_BITS = 400
_FINE_BITS = 6_000
_FINE_POINTS = 6
# A sample counts as agreement only if it would have shown a gap of this size.
_RESOLUTION = Fraction(1, 10**45)
_RATIO_POINTS = 24


@dataclass
class Comparison:
    """The evidence of the samples so far, kept outside the search so that a timeout loses none."""

    left: sp.Expr
    right: sp.Expr
    blur: Box = field(default_factory=dict)
    """Rounded constants, which may take any value in their intervals."""
    agreeing: list[Point] = field(default_factory=list)
    differing: tuple[Point, Interval, Interval] | None = None
    unsupported: str = ""

    def search(self, points: Iterable[Point], bits: int = _BITS) -> None:
        """Compare the sides at each point, until they certainly differ at one."""
        for point in points:
            if self.differing:
                return
            sides = self.sides(point, bits)
            if sides is None:
                continue
            left, right = sides
            if left.misses(right):
                self.differing = (point, left, right)
            elif left.minus(right).width <= _RESOLUTION * max(left.magnitude, Fraction(1)):
                self.agreeing.append(point)

    def sides(self, point: Point, bits: int = _BITS) -> tuple[Interval, Interval] | None:
        enclosures = Enclosures({**point, **self.blur}, bits)
        try:
            return enclosures.of(self.left), enclosures.of(self.right)
        except Unsupported as error:
            self.unsupported = str(error)
        except Undefined:
            pass
        return None

    def refutation(self, hint: str = "") -> Outcome:
        assert self.differing
        point, left, right = self.differing
        gap = abs(left.middle - right.middle)
        relative = gap / max(abs(left.middle), abs(right.middle))
        sides = " against ".join(apart(left, right))
        size = f"a gap of {approximately(gap, 3)} (relative {approximately(relative, 3)})"
        detail = f"The sides differ{at(point)}: {sides}, {size}. {hint}"
        return Outcome(Verdict.REFUTED, detail.strip(), by_name(point))


def check_identity(
    left: sp.Expr, right: sp.Expr, domain: Domain, seconds: float = DEFAULT_SECONDS
) -> Outcome:
    """Search for a counterexample first, then for a proof, within `seconds` in all.

    Unevaluated sides keep their meaning: `sqrt(x)**2` is compared only where x ≥ 0.
    """
    started = time.monotonic()

    def until(share: float) -> float:
        return max(started + share * seconds - time.monotonic(), 0)

    sides = [left, right]
    comparison = Comparison(left, right)
    is_sampled = True
    for points, share in ((spread_points, 0.3), (break_points, 0.5)):
        try:
            within(until(share), lambda p=points: comparison.search(p(sides, domain)))  # type: ignore[misc]
        except OutOfTime:
            is_sampled = False
    is_proved, ran_out = False, False
    if not comparison.differing:
        defined = domain.also(*requirements(left), *requirements(right))
        try:
            is_proved = within(until(0.85), lambda: vanishes(_gap(left, right), defined))
        except OutOfTime:
            ran_out = True
        # A constant that SymPy calls zero gets a closer look, as does all that has no proof.
        if not is_proved or not domain.symbols_with(*sides):
            closer = comparison.agreeing[:_FINE_POINTS] or islice(spread_points(sides, domain), 20)
            with suppress(OutOfTime):
                within(until(0.95), lambda: comparison.search(closer, _FINE_BITS))
    if not comparison.differing:
        return _unrefuted(comparison, is_proved, ran_out, is_sampled)
    try:
        return comparison.refutation(
            within(until(0.95), lambda: _constant_factor(comparison, domain))
        )
    except OutOfTime:
        return comparison.refutation()


def _gap(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    return left.doit() - right.doit()


def _unrefuted(comparison: Comparison, is_proved: bool, ran_out: bool, is_sampled: bool) -> Outcome:
    count = len({tuple(point.values()) for point in comparison.agreeing})
    samples = f"at {count} points" if count > 1 else "numerically"
    if is_proved and count:
        return Outcome(Verdict.PROVED, f"Equal symbolically, and cross-checked {samples}.")
    if is_proved and comparison.unsupported:
        detail = f"Equal symbolically; {comparison.unsupported} has no values to cross-check."
        return Outcome(Verdict.PROVED, detail)
    lacking = "the search for a proof ran out of time" if ran_out else "no proof was found"
    if count and (is_sampled or count > _FINE_POINTS):
        return Outcome(Verdict.CONSISTENT, f"Equal to 45 digits {samples}, but {lacking}.")
    if comparison.unsupported:
        reason = f"{comparison.unsupported} cannot be evaluated, and {lacking}"
    elif not is_sampled:
        reason = "the time ran out before enough points were compared"
    else:
        reason = "no point was found where both sides are real, defined and within the assumptions"
    return Outcome(Verdict.UNDECIDED, f"Not settled: {reason}.")


def _constant_factor(comparison: Comparison, domain: Domain) -> str:
    """A hint, where the sides keep one ratio at every sample."""
    points = islice(spread_points([comparison.left, comparison.right], domain), _RATIO_POINTS)
    pairs = [sides for sides in map(comparison.sides, points) if sides]
    if any((0 in left.signs) != (0 in right.signs) for left, right in pairs):
        return ""
    ratios = [left.middle / right.middle for left, right in pairs if 0 not in right.signs]
    if len(ratios) < 3 or not _all_close(ratios):
        return ""
    if _all_close([ratios[0], Fraction(-1)]):
        return "They differ only in sign."
    if _all_close([ratios[0], Fraction(1)]):
        return ""
    factor = approximately(ratios[0], 9)
    exact = sp.factor(comparison.left.doit() / comparison.right.doit())
    if exact.is_number and sp.count_ops(exact) < 6 and str(exact) != factor:
        factor = f"{exact} ≈ {factor}".replace("**", "^")
    rounding = " A rounded coefficient would explain it." if abs(ratios[0] - 1) < 0.005 else ""
    return f"The first is {factor} times the second, a constant factor.{rounding}"


def _all_close(values: Sequence[Fraction]) -> bool:
    return max(values) - min(values) <= _RESOLUTION * abs(values[0])
