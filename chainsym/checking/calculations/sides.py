"""The sides of a printed equation, as a calculation and the number that it should give."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from chainsym.checking.calculations.causes import A_FEW_PER_CENT
from chainsym.checking.calculations.judging import UnitsDisagree, judge
from chainsym.checking.calculations.problem import USUAL, problem_of
from chainsym.checking.calculations.trials import Trial, trials_of
from chainsym.checking.given_values import Values
from chainsym.checking.outcome import Outcome, Verdict, approximately
from chainsym.checking.printed_numbers import range_over
from chainsym.declaring.typed_quantities import with_whole_quantities
from chainsym.quantities.conventions import Conventions
from chainsym.quantities.numbers import PrintedNumber, read_number
from chainsym.quantities.readings import OUTPUT, Agreement, Scale, Standing
from chainsym.quantities.units import Unit, read_unit, si_unit_of
from chainsym.reading.formulas.notation import Quantity, UnitFactor

_LEAST_WIDTH, _NEAR = Fraction(1, 10**25), 0.1


class Compared(NamedTuple):
    outcome: Outcome
    units_disagree: bool = False


def check_arithmetic(
    left: sp.Expr,
    operator: str,
    right: sp.Expr,
    values: Values | None = None,
    *,
    name: str = "",
    conventions: Conventions = USUAL,
) -> Compared:
    """Two written trees, whose numbers keep their digits and units, joined by = or ≈.

    `name` is that of the result. A side that is one number is the result, the right one first.
    """
    if as_printed_number(left) and not as_printed_number(right):
        left, right = right, left
    number = as_printed_number(right)

    def compared(formula: sp.Expr, printed: PrintedNumber) -> Compared:
        problem = problem_of(formula, printed, values or {}, name, conventions)
        found = judge(replace(problem, has_flags=False))
        ratio = (found.outcome.value or 0) / float(printed.value or 1)
        if operator == "≈" and found.outcome.verdict == Verdict.REFUTED and abs(ratio - 1) < _NEAR:
            return Compared(_undecided(found.outcome, "Nothing says how close ≈ is meant."))
        return Compared(found.outcome, found.lacks_unit)

    if number and operator == "≈" and number.is_whole and number.trailing_zeros:
        digits = max(number.significant_digits - number.trailing_zeros, 2)
        conventions = replace(conventions, digits=digits)
    try:
        if number:
            return compared(left, number)
        return _both_calculated(left, right, values or {}, conventions, compared)
    except UnitsDisagree as error:
        return Compared(Outcome(Verdict.REFUTED, str(error), {}), units_disagree=True)


def _both_calculated(
    left: sp.Expr,
    right: sp.Expr,
    values: Values,
    conventions: Conventions,
    compared: Callable[[sp.Expr, PrintedNumber], Compared],
) -> Compared:
    """As in the middle of a chain. Each side in turn serves as the result."""
    found: list[Compared] = []
    for formula, other in ((left, right), (right, left)):
        for number, is_coarse in _values_of(other, values, conventions):
            try:
                outcome, units_disagree = compared(formula, number)
            except UnitsDisagree:
                if not found:
                    raise
                continue
            gap = abs((outcome.value or 0) - float(number.value))
            if outcome and is_coarse and gap > A_FEW_PER_CENT * abs(float(number.value)):
                outcome = _undecided(outcome, "That leans too far on the rounding.")
            found.append(Compared(replace(outcome, repair=None, minor=False), units_disagree))
            if outcome:
                return found[-1]
        if not found:
            return Compared(Outcome(Verdict.UNDECIDED, "A side has no real value to compute."))
    return min(found, key=lambda one: one.outcome.verdict == Verdict.REFUTED)


def _undecided(outcome: Outcome, reason: str) -> Outcome:
    detail = f"{outcome.detail} {reason}"
    return replace(outcome, verdict=Verdict.UNDECIDED, detail=detail, minor=False, repair=None)


def _values_of(
    side: sp.Expr, values: Values, conventions: Conventions
) -> Iterator[tuple[PrintedNumber, bool]]:
    """A side's value in each ordinary reading, as a number whose last place holds its rounding."""
    factors = sp.Mul.make_args(side)
    unit = read_unit(factors[-1].unit) if isinstance(factors[-1], UnitFactor) else None
    unknown = replace(read_number("0"), unit=unit)
    for trial in trials_of(problem_of(side, unknown, values, "", conventions)):
        is_plain = trial.reading.standing is Standing.ORDINARY and trial.reading.least_digits < 3
        if not is_plain or trial.value is None:
            continue
        low, high = range_over(trial.expr, trial.box)
        reach = max(high - trial.value, trial.value - low, abs(trial.value) * _LEAST_WIDTH)
        if isinstance(reach, Fraction):
            digits, width = approximately(trial.value), sp.Rational(2 * reach or _LEAST_WIDTH)
            value, unit = sp.Rational(trial.value), unknown.unit or _unit_of(trial)
            number = PrintedNumber(digits, value, width, False, unit, digits, is_computed=True)
            yield number, reach > A_FEW_PER_CENT * abs(trial.value)


def _unit_of(trial: Trial) -> Unit | None:
    """That of a side in which every number that needs a unit has one."""
    calculation = trial.calculation
    slots = calculation.inputs
    is_in_si = all(trial.reading.scales[s].factor == slots[s].unit.scale for s in slots)
    is_known = calculation.agreement is Agreement.SOUND and trial.reading.scales[OUTPUT] == Scale()
    if not (is_in_si and is_known and calculation.dimension):
        return None
    has_bare = any(not slot.unit.text for slot in slots.values())
    return None if has_bare else si_unit_of(calculation.dimension)


@lru_cache(maxsize=4096)
def as_printed_number(side: sp.Expr) -> PrintedNumber | None:
    """The one number that a side of an equation is, if it is no more than that."""
    side = with_whole_quantities(side)
    factors = [part for factor in sp.Mul.make_args(side) for part in sp.Mul.make_args(factor)]
    sign = "-" * (factors.count(sp.S.NegativeOne) % 2)
    number, *units = [factor for factor in factors if factor != -1] or [sp.S.One]
    if len(units) > 1 or not all(isinstance(unit, UnitFactor) for unit in units):
        return None
    if not number.is_Integer and not isinstance(number, Quantity):
        return None
    digits = read_number(sign + getattr(number, "digits", str(number)), ".")
    unit = " ".join(part.unit for part in (number, *units) if getattr(part, "unit", ""))
    text, named = f"{digits.text} {unit}".strip(), read_unit(unit) if unit else None
    return replace(digits, text=text, unit=named, reads_two_ways=False)
