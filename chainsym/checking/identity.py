"""Are two expressions equal wherever both are real and defined?"""

from itertools import islice

import sympy as sp

from chainsym.checking.comparison import Comparison
from chainsym.checking.counterexamples import choose_plain_point, constant_factor
from chainsym.checking.definitions import find_definition
from chainsym.checking.outcome import Outcome, Verdict, approximately
from chainsym.checking.prover import is_empty, proves_equal
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.checking.verdicts import unsettled
from chainsym.numerics.budget import with_share
from chainsym.numerics.domain import Domain
from chainsym.numerics.sampling import break_points, cell_points, spread_points
from chainsym.numerics.unevaluated import difference

_FINE_BITS = 6_000
_FINEST_BITS = 14_000  # enough for the smallest number that a formula may hold
_FINE_POINTS = 6
_FEW_POINTS = 4


def check_identity(left: sp.Expr, right: sp.Expr, domain: Domain) -> Outcome:
    """Search for a counterexample, then for a proof, then more closely.

    Unevaluated sides keep their meaning: `sqrt(x)**2` is compared only where x ≥ 0.
    """
    if defined := find_definition(domain):
        left, right = defined.applied(left), defined.applied(right)
        return defined.restored(check_identity(left, right, defined.domain))
    sides, comparison = [left, right], Comparison(left, right)
    if with_share(0.3, lambda: _multiplies_out(comparison, domain)):
        return _unrefuted(comparison, True)
    with_share(0.2, lambda: comparison.search(spread_points(sides, domain)))
    with_share(0.2, lambda: comparison.search(break_points(sides, domain)))
    is_proved = not comparison.differing and with_share(
        0.5, lambda: proves_equal(left, right, domain)
    )
    # A proof of constants gets a closer look too, since SymPy has worked parts of them out.
    if not (is_proved and domain.symbols_with(*sides)):
        with_share(0.3, lambda: _look_closer(comparison, domain, bool(is_proved)))
    if not (is_proved and comparison.agreeing):
        with_share(0.6, lambda: comparison.search(cell_points(sides, domain)))

    if comparison.differing:
        with_share(0.1, lambda: choose_plain_point(comparison, domain))
        hint = with_share(0.1, lambda: constant_factor(comparison, domain))
        return comparison.refutation(hint or "")
    if not (comparison.agreeing or comparison.unresolved) and with_share(
        0.5, lambda: is_empty(domain)
    ):
        return unsettled("the assumptions contradict each other")
    if is_proved and (pinned := _pinned_symbol(comparison, domain)) is not None:
        return unsettled(f"both sides are real only at single values of {pinned}")
    return _unrefuted(comparison, is_proved)


def _pinned_symbol(comparison: Comparison, domain: Domain) -> sp.Symbol | None:
    """√(x − 1) and √(1 − x) agree wherever both are real, but that says nothing."""
    sides = [comparison.left, comparison.right]
    if domain.conditions or domain.ranges or not comparison.agreeing or comparison.unresolved:
        return None
    for symbol in sorted(sp.Tuple(*sides).free_symbols, key=str):
        if not symbol.is_integer and len({point[symbol] for point in comparison.agreeing}) <= 2:
            comparison.search(cell_points(sides, domain))
            if len({point[symbol] for point in comparison.agreeing}) <= 2:
                return symbol
    return None


def _multiplies_out(comparison: Comparison, domain: Domain) -> bool:
    """The commonest proof holds on every branch, so a few samples are cross-check enough."""
    sides = [comparison.left, comparison.right]
    wanted = _FEW_POINTS if domain.symbols_with(*sides) else 1
    for point in islice(spread_points(sides, domain), 4 * _FEW_POINTS):
        comparison.search([point])
        if comparison.differing:
            break
        if len(comparison.agreeing) == wanted:
            return expands_to_zero(difference(*sides))
    return False


def _look_closer(comparison: Comparison, domain: Domain, is_proved: bool) -> None:
    points = comparison.agreeing[:_FINE_POINTS] + comparison.unresolved[:_FINE_POINTS]
    scattered = spread_points([comparison.left, comparison.right], domain)
    comparison.search(points or islice(scattered, 20), _FINE_BITS)
    if not is_proved:
        comparison.search(points[:2], _FINEST_BITS)


def _unrefuted(comparison: Comparison, is_proved: bool | None) -> Outcome:
    """`is_proved` is None if the search for a proof was stopped."""
    count = len({tuple(point.values()) for point in comparison.agreeing})
    samples = f"at {count} points" if count > 1 else "numerically"
    if is_proved and count:
        return Outcome(Verdict.PROVED, f"Equal symbolically, and cross-checked {samples}.")
    if is_proved and comparison.unresolved:
        return Outcome(Verdict.PROVED, "Equal symbolically, and within each other's bounds.")
    if is_proved and comparison.unsupported:
        lacking = f"{comparison.unsupported} has no values to cross-check that"
        return unsettled(f"the sides seem equal symbolically, but {lacking}")
    lacking = "the search for a proof was cut short" if is_proved is None else "no proof was found"
    if comparison.on_jump is not None:
        place = ", ".join(f"{s} ≈ {approximately(v)}" for s, v in comparison.on_jump.items())
        jump = f"a jump{place and ' at '}{place}"
        return unsettled(f"no precision can compare the sides on {jump}, and {lacking}")
    if count > _FINE_POINTS or (count and not comparison.agreeing[0]):
        return Outcome(Verdict.CONSISTENT, f"Equal to 45 digits {samples}, but {lacking}.")
    if comparison.unsupported:
        return unsettled(f"{comparison.unsupported} cannot be evaluated, and {lacking}")
    if count:
        return unsettled(f"the sides could be compared at too few points, and {lacking}")
    if comparison.unresolved or is_proved is None:
        return unsettled(f"the sides cannot be computed closely enough, and {lacking}")
    return unsettled(
        "no point was found where both sides are real, defined and within the assumptions"
    )
