"""Sides that have no finite value to compare: an infinity, or a limit that does not exist."""

from collections.abc import Sequence
from itertools import islice

import sympy as sp

from chainsym.checking.comparison import Comparison
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.scalars import Labelled
from chainsym.checking.outcome import Outcome, Verdict, at, by_name
from chainsym.numerics.calculus import work_out
from chainsym.numerics.divergence import infinities
from chainsym.numerics.domain import Domain
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.unevaluated import CALCULUS, worked_out
from chainsym.reading.formulas import write_formula

_ENDLESS = (sp.oo, -sp.oo)
_MOST_POINTS = 12


def without_a_value(pairs: Sequence[Labelled], operator: str, domain: Domain) -> Outcome | None:
    """The verdict on such sides; None for any others."""
    _, *sides = pairs[0]
    jumps = (_jump(side, domain) for side in sides if isinstance(side, sp.Limit))
    if operator == "==" and (jump := next(filter(None, jumps), "")):
        return Outcome(Verdict.REFUTED, f"The limit does not exist: it is {jump}.", {})
    if not any(side.has(*_ENDLESS) and not side.has(*CALCULUS) for side in sides):
        return None
    left, right = map(worked_out, sides)
    is_plain = all(s in _ENDLESS or not s.has(*_ENDLESS, *CALCULUS, sp.nan) for s in (left, right))
    if len(pairs) > 1 or operator != "==" or not is_plain:
        raise Unjudged("a side is infinite, or may be")
    if left == right:
        return Outcome(Verdict.PROVED, "Both sides are infinite, with the same sign.")
    shown = map(_shown, (left, right))
    return Outcome(Verdict.REFUTED, f"The sides differ: {' against '.join(shown)}.", {})


def diverging(pairs: Sequence[Labelled], domain: Domain) -> Outcome | None:
    """A sum or integral is judged where it converges, unless a range is stated that says more."""
    stated = sp.Tuple(*(c for c in domain.conditions if c.rel_op != "!=")).free_symbols
    for side, other in (sides for _, *pair in pairs for sides in (pair, pair[::-1])):
        is_one = isinstance(side, sp.Sum | sp.Integral) and [*map(len, side.limits)] == [3]
        if not (is_one and side.free_symbols and side.free_symbols <= stated):
            continue
        for point in islice(spread_points([side, other], domain), _MOST_POINTS):
            is_ordinary = min(point.values()) > 0 and not other.has(*CALCULUS)
            if is_ordinary and Comparison(other, other).sides(point) and infinities(side, point):
                what = type(side).__name__.lower()
                detail = f"The {what} diverges{at(point)}, which lies in the stated range."
                return Outcome(Verdict.REFUTED, detail, by_name(point))
    return None


def _jump(limit: sp.Limit, domain: Domain) -> str:
    if str(limit.args[3]) != "+-":
        return ""
    below, above = (work_out(sp.Limit(*limit.args[:3], side), domain) for side in "-+")
    values = [worked.expr for worked in (below, above) if worked.is_confirmed]
    if sum(value.is_Rational or value in _ENDLESS for value in values) < 2 or below == above:
        return ""
    return f"{_shown(below.expr)} from below and {_shown(above.expr)} from above"


def _shown(value: sp.Expr) -> str:
    return str(value).replace("oo", "∞") if value in _ENDLESS else write_formula(value)
