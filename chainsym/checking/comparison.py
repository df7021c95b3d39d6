"""Two expressions compared at points, by enclosures that leave no doubt about a gap."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

import sympy as sp

from chainsym.checking.outcome import Outcome, Verdict, apart, approximately, at, by_name
from chainsym.numerics.elementary import Undefined, Unsupported
from chainsym.numerics.intervals import Box, Enclosures, Interval, Place, Point
from chainsym.numerics.kinks import JUMPS
from chainsym.numerics.singular_points import Near

BITS = 400
# A sample counts as agreement only if it would have shown a gap of this size.
RESOLUTION = Fraction(1, 10**45)
_JUMP = Fraction(1, 10**6)
_MODERATE, _MOST_RECALLED = 10**30, 4


@dataclass
class Comparison:
    """The evidence of the samples so far, kept outside the search so that a timeout loses none."""

    left: sp.Expr
    right: sp.Expr
    blur: Box = field(default_factory=dict)
    """Rounded constants, which may take any value in their intervals."""
    agreeing: list[Point] = field(default_factory=list)
    unresolved: list[Point] = field(default_factory=list)
    """Points where both sides are defined, but not known closely enough."""
    on_jump: Point | None = None
    """A point on a jump, where enclosures cannot tell which value a side takes."""
    differing: tuple[Point, Interval, Interval] | None = None
    unsupported: str = ""

    def search(self, points: Iterable[Point], bits: int = BITS) -> None:
        """Compare the sides at each point, until they certainly differ at one."""
        may_jump = self.left.has(*JUMPS) or self.right.has(*JUMPS)
        for point in () if self.differing else points:
            if bits == BITS and point in self.agreeing[:_MOST_RECALLED]:
                continue
            sides = self.sides(point, bits)
            if sides is None:
                continue
            left, right = sides
            if left.misses(right):
                # A gap that only just shows has no correct digit yet.
                is_faint = left.minus(right).width * 10**4 > abs(left.middle - right.middle)
                self.differing = (point, *((is_faint and self.sides(point, bits + 64)) or sides))
                return
            (self.agreeing if _are_within(sides, RESOLUTION) else self.unresolved).append(point)
            if may_jump and self.on_jump is None and self._is_on_jump(point):
                self.on_jump = point

    def sides(self, point: Place, bits: int = BITS) -> tuple[Interval, Interval] | None:
        enclosures = Enclosures({**point, **self.blur}, bits)
        try:
            return enclosures.of(self.left), enclosures.of(self.right)
        except Unsupported as error:
            self.unsupported = self.unsupported or str(error)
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

    def _is_on_jump(self, point: Point) -> bool:
        if any(abs(value) > _MODERATE for value in point.values()):
            return False
        sides = self.sides(
            {s: v.surroundings if isinstance(v, Near) else v for s, v in point.items()}
        )
        return sides is not None and not _are_within(sides, _JUMP)


def _are_within(sides: tuple[Interval, Interval], share: Fraction) -> bool:
    left, right = sides
    return left.minus(right).width <= share * max(left.magnitude, Fraction(1))
