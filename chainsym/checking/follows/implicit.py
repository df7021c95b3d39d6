"""A branch on which an equation has no closed solution, such as x·tan x = 1."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import sympy as sp

from chainsym.checking.coefficients import blur_of
from chainsym.checking.definitions import with_nominal_values
from chainsym.checking.outcome import Outcome, Verdict, apart, approximately
from chainsym.checking.prover import is_empty, proves_equal
from chainsym.checking.verdicts import unsettled
from chainsym.declaring.symbols import Rounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY, Enclosures, Interval, Place, enclose
from chainsym.numerics.kinks import JUMPS
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.singular_points import Near, zeros_along
from chainsym.numerics.unevaluated import difference
from chainsym.reading.formulas import write_formula

OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_LINES = 8
_BITS = 400


def check_at_roots(
    left: sp.Expr, relation: str, right: sp.Expr, zero: sp.Expr, domain: Domain
) -> Outcome:
    """The relation where `zero` vanishes, compared over boxes that certainly hold a root."""
    if zero.has(Rounded):
        return unsettled("rounding is not carried through an equation that has no closed solution")
    compared, blur = 0, blur_of(left, right)
    for box in _roots(zero, [with_nominal_values(side) for side in (left, right)], domain):
        with suppress(Undefined):
            sides = enclose(left, {**box, **blur}, _BITS), enclose(right, {**box, **blur}, _BITS)
            compared += 1
            if not sides[0].minus(sides[1]).signs & SIGNS_THAT_SATISFY[relation]:
                point = {s.name: v.middle if isinstance(v, Interval) else v for s, v in box.items()}
                place = ", ".join(f"{name} ≈ {approximately(v)}" for name, v in point.items())
                values = " against ".join(apart(*sides))
                return Outcome(Verdict.REFUTED, f"False at the root {place}: {values}.", point)
    if compared and blur and relation == "==":
        return Outcome(
            Verdict.CONSISTENT, "It matches within rounding at each root that was found."
        )
    on_roots = domain.also(sp.Eq(zero, 0, evaluate=False))
    if compared and _is_proved(left, relation, right, on_roots):
        return Outcome(Verdict.PROVED, "Shown symbolically, and cross-checked at enclosed roots.")
    return unsettled(f"{write_formula(zero)} = 0 could not be solved, and no proof was found")


def _is_proved(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> bool:
    if relation == "==":
        return proves_equal(left, right, domain)
    return is_empty(domain.also(sp.Rel(left, right, OPPOSITES[relation], evaluate=False)))


def _roots(zero: sp.Expr, sides: list[sp.Expr], domain: Domain) -> Iterator[Place]:
    symbols = domain.symbols_with(zero, *sides)
    edges = [difference(c.lhs, c.rhs) for c in domain.conditions if not c.is_Equality]
    for base in islice(spread_points(symbols, Domain(domain.ranges)), _LINES):
        for symbol in (s for s in symbols if zero.has(s) and not s.is_integer):
            ends = zeros_along(edges, symbol, base, domain)
            between = Domain(
                {symbol: (sp.Rational(ends[0]), sp.Rational(ends[-1]))} if ends else {}
            )
            for stretch in (domain, between)[: 1 + (len(ends) > 1)]:
                for root in zeros_along([zero], symbol, base, stretch):
                    box = {**base, symbol: root.surroundings if isinstance(root, Near) else root}
                    if domain.admits(symbol, root) and _holds_root(zero, symbol, box, domain):
                        yield box
        if len(symbols) == 1:
            return


def _holds_root(zero: sp.Expr, symbol: sp.Symbol, box: Place, domain: Domain) -> bool:
    """By a change of sign of a function that is continuous there."""
    with suppress(Undefined):
        enclosures, stretch = Enclosures(box, _BITS), box[symbol]
        signs = enclosures.of(zero).signs
        if not all(enclosures.truth(condition) for condition in domain.conditions):
            return False
        if not isinstance(stretch, Interval):
            return signs == {0}
        low, high = (enclose(zero, {**box, symbol: end}, _BITS).signs for end in stretch)
        return not zero.has(*JUMPS) and len(low) == len(high) == 1 and low != high
    return False
