"""Evidence against a printed result: 2.5·4 = 12, or F = ma = 8 N after m = 2 kg and a = 3 m/s²."""

import math
from dataclasses import replace

import sympy as sp

from chainsym.checking.calculations import Compared
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.equations import Equation
from chainsym.inferring.examples import mends
from chainsym.inferring.examples.estimates import (
    SLOPPY,
    agree,
    estimates,
    has_digits,
    looks_mistyped,
    may_agree,
    numbers_in,
    size_of,
)
from chainsym.inferring.examples.recomputing import Recomputer, doubt
from chainsym.inferring.examples.values import Filling, is_measured, number_of, reads_as_result
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness

WEAK, STRONG, CERTAIN = Strength
_LAST_OF_THREE, _ROUGHLY, _CLEARLY_OFF, _NO_OTHER_UNIT = 0.01, 0.03, 0.08, 1.5
_NEARBY = 6


class Result:
    def __init__(self, target: Equation, recomputer: Recomputer) -> None:
        self._target, self._at = target, target.statement
        self._recomputer, self._ledger = recomputer, recomputer.ledger
        self._printed = number_of(target.plain[1])

    def against_arithmetic(self) -> Evidence | None:
        """It is false whatever the context, unless it is a loose way of writing."""
        left, right = self._target.plain
        earlier = (self._at.before or self._at).relation.left.written
        if agree(earlier, right, {}) and not agree(earlier, left, {}):
            return None  # the side between is the slip, and the link before has the blame
        compared = self._recomputer.compared(Filling(left, right), self._at)
        limit = WEAK if self._is_idiom(compared) else CERTAIN
        return self._against(Filling(left, right), compared, Witness.LINK, limit)

    def against_unit(self) -> Evidence | None:
        """As 12/4.7 = 2.55 A after R = 4.7 kΩ: the bare numbers are right, but not their unit."""
        printed, (left, right) = self._printed, self._target.plain
        insertion = self._recomputer.insertion_before(self._at)
        if not (printed and printed.unit.text and insertion):
            return None
        if insertion.changed or number_of(left) or not may_agree(left, right, {}):
            return None
        filling = replace(insertion.filling, right=right)
        if insertion.is_faithful:
            compared = self._recomputer.compared(filling, self._at)
            is_off = compared.units_disagree or self._gap(compared.outcome) > _NO_OTHER_UNIT
            return self._against(filling, compared, Witness.DIMENSION, STRONG) if is_off else None
        ours, theirs = next(estimates(left, right, {}))
        exponent = theirs.power_of_ten_to(ours) if has_digits(printed, 3) else None
        if not exponent or not insertion.is_in_si or agree(left, right, {}):
            return None
        value = printed.size * 10.0**exponent
        says = f"The numbers put in are in SI, and give {value:.6g} {printed.unit.pretty}."
        mend = mends.with_result(self._at.relation.right, printed, value)
        return doubt(Witness.DIMENSION, self._at, STRONG, says, filling, mend)

    def against_formula(self) -> Evidence | None:
        """Only values that are beyond doubt accuse, or those that the slip itself confirms."""
        target, at, ledger, printed = self._target, self._at, self._ledger, self._printed
        is_result = printed or target.plain[1].has(sp.I)
        is_given = target.defined and not reads_as_result(at)
        if is_given or not (is_result and (at.before or is_measured(target.right))):
            return None
        fillings = ledger.fillings(Filling(*target.plain), at)
        filling = next((f for f in fillings if f.formulas or not target.defined), None)
        if not filling or not ledger.is_unchanged(filling.values, at):
            return None
        compared = self._recomputer.compared(filling, at)
        value, is_confirmed = compared.outcome.value or 0, False
        if printed and compared.units_disagree:
            is_confirmed = has_digits(printed, 2) and may_agree(*filling.sides, filling.givens)
        elif printed:
            is_confirmed = looks_mistyped(printed, value)
        is_sure = ledger.is_sure(filling.values, at)
        distances = [at.index - formula.statement.index for formula in filling.formulas]
        goes_on = distances == [1] and not filling.values  # as F = 6 after F = 2·3
        is_step = at.before or (target.defined and (at.is_presented_as_step or goes_on))
        is_claimed = is_step and max(distances, default=0) <= _NEARBY
        limit = STRONG if is_confirmed or (is_sure and is_claimed) else WEAK
        limit = CERTAIN if is_sure and not filling.formulas else limit
        return self._against(filling, compared, Witness.BEFORE, limit)

    def _against(
        self, filling: Filling, compared: Compared, witness: Witness, limit: Strength
    ) -> Evidence | None:
        """From a check that failed. The evidence is no stronger than `limit`."""
        (outcome, units_disagree), gap = compared, self._gap(compared.outcome)
        printed, side = self._printed, self._at.relation.right
        if not printed:
            printed, side = number_of(filling.left), self._at.relation.left
        printed = printed if filling.values or numbers_in(filling.left) else None  # a stray unit
        says, mend = outcome.detail, mends.with_result(side, printed, outcome.value)
        if units_disagree:
            witness, mend = Witness.DIMENSION, mends.with_unit(side, printed, filling)
            says = f"The digits are right, but not the unit: {mend.description}." if mend else says
        elif outcome.verdict != Verdict.REFUTED:
            # Rounding to one digit, or an ≈, could explain it; but hardly anybody means that.
            is_fine = self._at.relation.operator == "≈" and printed and has_digits(printed, 3)
            if outcome or not (_ROUGHLY if is_fine else _CLEARLY_OFF) < gap < _NO_OTHER_UNIT:
                return None
            says = f"The numbers give {outcome.value:.4g}, which is {gap:.0%} off."
        elif self._is_excused(filling, outcome):
            limit = WEAK
        is_loose = gap < _CLEARLY_OFF and _may_be_rounded(filling)
        if is_loose or outcome.verdict != Verdict.REFUTED or sp.Tuple(*filling.sides).has(sp.I):
            limit = min(limit, STRONG)
        evidence = doubt(witness, self._at, limit, says, filling, mend)
        is_minor = outcome.minor or (gap < SLOPPY and bool(printed and printed.is_rounded))
        outcome = replace(outcome, detail=says, minor=is_minor)
        return replace(evidence, outcome=outcome) if limit is CERTAIN else evidence

    def _is_idiom(self, compared: Compared) -> bool:
        """As 1 cm = 10 N on a drawing, −5 N = 5 N downwards, 1 + 1 = 10, or 13 + 4 = 17·2 = 34."""
        left, right = self._target.plain
        numbers = [*numbers_in(left), *numbers_in(right)]
        ours, theirs = next(estimates(left, right, {}), (None, None))
        if not (ours and theirs) or all(n.text in ("0", "1", "10") for n in numbers):
            return True
        if not self._printed:
            runs_on = any(ours.meets(size_of(first)) for first in numbers_in(right)[:1])
            return runs_on and not number_of(left)
        if number_of(left) and compared.units_disagree:
            return not ours.meets(theirs) or ours.value == 1
        is_conversion = self._at.before or all(number.unit.text for number in numbers)
        return bool(number_of(left)) and (not is_conversion or ours.value == -theirs.value)

    def _is_excused(self, filling: Filling, outcome: Outcome) -> bool:
        """By rounded wholes, units converted by hand, a rough result, or another branch."""
        printed, sides = self._printed, filling.sides
        numbers = (*filling.givens.values(), *numbers_in(filling.left))
        is_near = any(a.is_near(b, _LAST_OF_THREE) for a, b in estimates(*sides, filling.givens))
        is_near = self._gap(outcome) < _LAST_OF_THREE if printed else is_near
        if is_near and _may_be_rounded(filling):
            return True
        is_converted = any(n.text in ("60", "3600", "1000") for n in numbers_in(filling.left))
        is_converted &= any(number.unit.scale != 1 for number in numbers)
        if is_converted and may_agree(*sides, filling.givens):
            return True
        if not printed or outcome.value is None:
            return False
        if self._at.relation.operator == "≈" and not has_digits(printed, 2):
            return self._gap(outcome) < _NO_OTHER_UNIT
        half_turns = (outcome.value - printed.size) * float(printed.unit.scale) / math.pi
        is_branch = round(half_turns) != 0 and abs(half_turns - round(half_turns)) < 0.01
        is_rounded_up = not printed.is_rounded and 0 < printed.size - outcome.value < 1
        return is_rounded_up or (is_branch and (printed.unit.is_angle or sides[0].has(sp.atan)))

    def _gap(self, outcome: Outcome) -> float:
        ratio = self._printed.size / outcome.value if self._printed and outcome.value else 0
        return max(ratio, 1 / ratio) - 1 if ratio > 0 else math.inf


def _may_be_rounded(filling: Filling) -> bool:
    """It would hold if whole numbers that stand among measured ones were rounded."""
    numbers = (*filling.givens.values(), *numbers_in(sp.Tuple(*filling.sides)))
    is_measuring = any(number.is_rounded or number.unit.text for number in numbers)
    return is_measuring and agree(*filling.sides, filling.givens)
