"""A value put into the equation that it solves, as x = 4 after 3x + 2 = 14."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import sympy as sp

from chainsym.checking.given_values import Given
from chainsym.inferring.equations import Equation
from chainsym.inferring.examples import mends
from chainsym.inferring.examples.estimates import SLOPPY, agree, estimate, may_be_converted, size_of
from chainsym.inferring.examples.recomputing import Recomputer, doubt
from chainsym.inferring.examples.values import Filling, is_value, reads_as_result
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness

_MOST_EQUATIONS, _JUST_BEFORE, _SECANT_STEPS = 6, 2, 30


def equations_solved(target: Equation, recomputer: Recomputer) -> Iterator[Filling]:
    """Those in which it does not stand alone and does not cancel, the latest first."""
    at, unknown = target.statement, target.defined
    if unknown is None or not is_value(target):
        return
    for equation in islice(recomputer.facts.before(at, unknown.name), _MOST_EQUATIONS):
        is_next = at.index - equation.statement.index <= _JUST_BEFORE
        is_other = equation.defined != unknown and equation.statement.first is not at.first
        if is_other and unknown in equation.unknowns and (is_next or reads_as_result(at)):
            start = Filling(*equation.plain, {unknown: target}, (equation,))
            for filling in islice(recomputer.ledger.fillings(start, at), 1):
                moved = _resized(filling.givens[unknown], 2 * filling.givens[unknown].size + 1.234)
                if not agree(*filling.sides, filling.givens | {unknown: moved}):
                    yield filling


def against_solution(target: Equation, recomputer: Recomputer) -> Evidence | None:
    at, unknown = target.statement, target.defined
    filling = next(equations_solved(target, recomputer), None) if reads_as_result(at) else None
    if not (filling and unknown) or at.index - filling.formulas[0].statement.index > _JUST_BEFORE:
        return None
    printed = filling.givens[unknown]
    sizes = filter(None, (_root(filling, unknown, in_si) for in_si in (True, False)))
    roots = [_resized(printed, size) for size in sizes]
    if not roots or any(size_of(r).meets(size_of(printed, True, True), SLOPPY) for r in roots):
        return None
    root = min(roots, key=lambda root: abs(math.log(abs(root.size / (printed.size or 1)))))
    values = {symbol: value for symbol, value in filling.values.items() if symbol != unknown}
    is_sure = len(filling.formulas) == 1 and recomputer.ledger.is_sure(values, at)
    is_loose = at.relation.operator == "≈" or sp.Tuple(*filling.sides).has(sp.Function)
    is_loose |= agree(*filling.sides, filling.givens, wholes_rounded=False)
    is_loose |= bool(printed.unit.text) and may_be_converted(printed, root)
    strength = Strength.STRONG if is_sure and not is_loose else Strength.WEAK
    says = f"The equation before it is solved by {root.size:.4g}, not by {printed.digits}."
    mend = mends.with_result(at.relation.right, printed, root.size)
    return doubt(Witness.BEFORE, at, strength, says, replace(filling, values=values), mend)


def _resized(given: Given, size: float) -> Given:
    return replace(given, value=sp.Rational(size), number=None, is_rounded=False)


def _root(filling: Filling, unknown: sp.Symbol, in_si: bool) -> float | None:
    """The one next to the printed value, by secants."""

    def misfit(size: float) -> complex:
        values = filling.givens | {unknown: _resized(filling.givens[unknown], size)}
        ours, theirs = (estimate(side, values, in_si) for side in filling.sides)
        return ours.value - theirs.value if ours and theirs else math.nan

    size = filling.givens[unknown].size
    step, gap = 0.01 * size or 0.01, misfit(size)
    for _ in range(_SECANT_STEPS):
        size, earlier = size + step, gap
        gap = misfit(size)
        if gap == earlier or gap.imag or not cmath.isfinite(earlier - gap):
            return None
        step *= (gap / (earlier - gap)).real
        if abs(step) <= 1e-10 * abs(size):
            return size
    return None
