"""The verdict on a printed number, from how it fares in each reading."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import sympy as sp

from chainsym.checking.calculations.causes import A_FEW_PER_CENT, last_digit_slip, likely_cause
from chainsym.checking.calculations.problem import Problem
from chainsym.checking.calculations.trials import Trial, trials_of
from chainsym.checking.outcome import Outcome, Verdict, approximately
from chainsym.checking.printed_numbers import check_over_box, range_over
from chainsym.declaring.dimensions import Dimensions, Mismatch, Unknown
from chainsym.errors import InputError
from chainsym.numerics.intervals import Interval
from chainsym.quantities.numbers import PrintedNumber, written_like
from chainsym.quantities.readings import Agreement, Standing
from chainsym.quantities.readings.terms import is_plain
from chainsym.quantities.units import read_unit

_DIGITS_BEFORE_PADDING = 3
_OFTEN_LEFT_OUT = ("m", "m^2", "m^3", "s", "K", "kg", "m/s^2", "kg/m^3")


class UnitsDisagree(InputError):
    """No reading of the units lets the formula give the unit of the printed number."""


class Judgement(NamedTuple):
    outcome: Outcome
    trial: Trial
    """The reading that the outcome speaks of."""
    printed: PrintedNumber
    """With the last place that it was judged in."""
    lacks_unit: bool = False
    """The digits match, but only a unit on a mere factor would make the units agree."""


def judge(problem: Problem) -> Judgement:
    """The first ordinary reading in which the number holds; or else what the others show."""
    tried, unsettled = [], []
    for trial in trials_of(problem):
        tried.append(trial)
        if trial.reading.standing is Standing.ORDINARY:
            _require_room_for_units(trial)
            match = _match(trial, is_first=len(tried) == 1)
            if match and match.outcome:
                return match
            unsettled += [match] if match else []
    matches = (_match(t, is_first=False) for t in tried if t.reading.standing is Standing.DOUBTFUL)
    doubtful = next((match for match in matches if match and match.outcome), None)
    if doubtful and not (unsettled and unsettled[0].trial is tried[0]):
        return _doubted(doubtful, tried[0])
    return unsettled[0] if unsettled else _refuted(tried)


def _match(trial: Trial, *, is_first: bool) -> Judgement | None:
    """None if the number fails in this reading."""
    for printed, note in _with_each_last_place(trial):
        if not trial.may_give(printed):
            continue
        outcome = _compared(trial, printed)
        if outcome.verdict == Verdict.REFUTED:
            continue
        notes = (*trial.reading.notes, *filter(None, [note]))
        outcome = replace(outcome, notes=notes)
        is_exact = approximately(trial.value or Fraction(0), 20) == approximately(
            Fraction(printed.value), 20
        )
        least = (2 + _is_counting(trial) if note else 0) if is_first else trial.reading.least_digits
        if outcome and _has_no_place_for_unit(trial):
            outcome = _undecided(outcome, f"But the units disagree: {trial.mismatch}")
            return Judgement(outcome, trial, printed, lacks_unit=True)
        if outcome and _leans_far(trial, printed, outcome):
            outcome = _undecided(outcome, _on_leaning(trial))
        elif outcome and printed.significant_digits < least and not is_exact:
            flag = f"digits {printed.significant_digits}" if note else trial.reading.settled_by
            outcome = _undecided(
                outcome, f"So few digits may match by chance.{_if_so(trial, flag)}"
            )
        return Judgement(outcome, trial, printed)
    return None


def _with_each_last_place(trial: Trial) -> Iterator[tuple[PrintedNumber, str]]:
    """7850 may have three digits that count, and so may 58.510."""
    printed, digits = trial.problem.printed, trial.problem.conventions.digits
    if digits:
        yield printed.without_digits(printed.significant_digits - digits), ""
        return
    yield printed, ""
    if _is_counting(trial) and all(slot.is_typed for slot in trial.calculation.inputs.values()):
        return
    for zeros in range(1, printed.trailing_zeros + 1):
        shorter = printed.without_digits(zeros)
        kept = shorter.significant_digits
        # To one digit 700 is 700, and not 1000.
        is_below = abs(trial.value or Fraction(0)) < Fraction(abs(printed.value)) * Fraction(19, 20)
        if not printed.is_whole and kept < _DIGITS_BEFORE_PADDING:
            return
        if not (is_below and abs(shorter.value) == shorter.last_place):
            count = f"{kept} digits" if kept > 1 else "one digit"
            yield shorter, f"{printed.digits} is read as {count} and zeros that fill their places."


def _is_counting(trial: Trial) -> bool:
    """Whole numbers without a unit give a whole number, so that nothing calls for rounding."""
    numbers = [trial.problem.printed, *(given.number for given in trial.problem.values.values())]
    are_whole = all(n and n.is_whole and not n.unit for n in numbers) and not trial.box
    is_whole = trial.value is not None and trial.value.denominator == 1
    return are_whole and is_whole and not trial.problem.is_declared


def _has_no_place_for_unit(trial: Trial) -> bool:
    """The quantities are typed with their units, and the other numbers look like factors."""
    calculation, slots = trial.calculation, trial.calculation.inputs.values()
    bare, unit = [slot for slot in slots if not slot.unit.text], calculation.result.unit
    sized = len(slots) - len(bare) + calculation.formula.has(sp.pi)
    if calculation.agreement is not Agreement.BARE_NUMBERS or sized < 2 or not unit.text:
        return False
    try:
        own = Dimensions({s: slot.unit for s, slot in calculation.inputs.items()})
        powers = own.of(calculation.formula) or {}
    except (Mismatch, Unknown):
        return False
    missing = Counter(dict(unit.dimension))
    missing.subtract(powers)
    usual = (read_unit(f"({text})^{n}").dimension for text in _OFTEN_LEFT_OUT for n in (1, -1))
    are_factors = all(
        slot.is_typed and (0.01 <= slot.size < 1 or is_plain(slot.size or 1))
        for slot in bare
        if slot.size % 1 or sized < 3 or not slot.is_typed
    )
    return are_factors and tuple(sorted(pair for pair in missing.items() if pair[1])) not in usual


def _compared(trial: Trial, printed: PrintedNumber) -> Outcome:
    unit = printed.unit.pretty if printed.unit else ""
    return check_over_box(trial.expr, trial.box, printed, unit, not trial.problem.has_flags)


def _leans_far(trial: Trial, printed: PrintedNumber, outcome: Outcome) -> bool:
    """Beyond what the inputs allow that the user has called rounded, by over a few per cent."""
    if not outcome.needs_rounding:
        return False
    accepted = trial.problem.conventions.rounded
    box = {
        symbol: side
        if trial.problem.values[symbol].name in accepted
        else Interval(side.middle, side.middle)
        for symbol, side in trial.box.items()
    }
    is_point = not any(side.width for side in box.values())
    if trial.value is None:
        return is_point
    low, high = (trial.value, trial.value) if is_point else range_over(trial.expr, box)
    least, most = map(Fraction, printed.interval)
    return max(low - most, least - high) > A_FEW_PER_CENT * abs(trial.value)


def _on_leaning(trial: Trial) -> str:
    values = trial.problem.values
    coarsest = max(trial.box, key=lambda s: trial.box[s].width / (trial.box[s].magnitude or 1))
    advice = "That leans too far on the rounding."
    if not (name := values[coarsest].name) or not trial.problem.has_flags:
        return advice
    exact, rounded = (_flag(trial, f"{kind} {name}") for kind in ("exact", "rounded"))
    return f"{advice} Settle it with {exact} or {rounded}."


def _doubted(match: Judgement, first: Trial) -> Judgement:
    reading, printed = match.trial.reading, match.printed
    outcome = _compared(first, first.problem.printed)
    unit = f" {printed.unit.pretty}" if printed.unit else ""
    found = "no value" if first.value is None else approximately(first.value) + unit
    gives = "" if first is match.trial else f"The formula gives {found}. "
    detail = f"{gives}It matches {printed.digits} only {reading.how}."
    detail += _if_so(first, reading.settled_by)
    notes = first.reading.notes
    outcome = replace(outcome, verdict=Verdict.UNDECIDED, detail=detail, notes=notes)
    return match._replace(outcome=replace(outcome, needs_rounding=False))


def _refuted(tried: list[Trial]) -> Judgement:
    """Against the likeliest reading, unless the number comes close in another ordinary one."""
    ordinary = [trial for trial in tried if trial.reading.standing is Standing.ORDINARY]
    plain = [trial for trial in ordinary if trial.reading.least_digits < 3]
    if all(slot.is_typed and not slot.unit.text for slot in tried[0].calculation.inputs.values()):
        plain += [trial for trial in tried if trial.reading.standing is Standing.DOUBTFUL]
    trial = [*filter(_comes_close, plain), *filter(_is_of_like_size, plain), tried[0]][0]
    slips = (t for t in tried if t.reading.standing is Standing.SLIP and t.value is not None)
    slip = next((t for t in slips if (m := _match(t, is_first=False)) and m.outcome), None)
    if trial.calculation.agreement is Agreement.HIDDEN and not (slip or _is_of_like_size(trial)):
        raise UnitsDisagree(_disagreement(trial))
    printed = next(_with_each_last_place(trial))[0]
    outcome = replace(_compared(trial, printed), notes=trial.reading.notes)
    if outcome.verdict != Verdict.REFUTED or trial.value is None:
        return Judgement(outcome, trial, printed)
    is_rounded = not (printed.is_computed or _is_counting(trial))
    minor = last_digit_slip(outcome, printed) if is_rounded and not slip else ""
    if slip:
        cause = f" It would match {slip.reading.how}.{_if_so(trial, slip.reading.settled_by)}"
    elif minor:
        cause = f" Only the last digit is {minor}."
    else:
        cause = (likely := likely_cause(trial)) and f" The likely cause is {likely}."
    given = trial.problem.printed
    is_clear = trial.reading.standing is Standing.ORDINARY and not given.is_computed
    repair = written_like(given, sp.Rational(trial.value)) if is_clear else None
    outcome = replace(outcome, detail=outcome.detail + cause, minor=bool(minor), repair=repair)
    return Judgement(outcome, trial, printed)


def _comes_close(trial: Trial, within: Fraction = Fraction(5, 4)) -> bool:
    printed = Fraction(trial.problem.printed.value)
    return bool(trial.value) and 1 / within <= abs(printed / (trial.value or 1)) <= within


def _is_of_like_size(trial: Trial) -> bool:
    """Further off, a constant may be meant for other units than those given."""
    return _comes_close(trial, within=Fraction(9, 2))


def _require_room_for_units(trial: Trial) -> None:
    """Where every number names its unit, only a constant of the formula can hide another."""
    calculation = trial.calculation
    if calculation.agreement is not Agreement.HIDDEN or calculation.conventions.units == "own":
        return
    if not calculation.result.unit.text and calculation.formula.atoms(sp.Function):
        return  # as in lg(p), which takes the bare number
    is_empirical = any(
        not term.powers[1:] or any(power % 1 for _, power in term.powers)
        for term in calculation.terms
        if term.numerals
    )
    if not is_empirical and all(map(is_plain, calculation.numerals)):
        raise UnitsDisagree(_disagreement(trial))


def _disagreement(trial: Trial) -> str:
    advice = (
        " If a constant hides a unit, name it and give it with that unit, or say with "
        f"{_flag(trial, 'units own')} that none is to be converted."
    )
    return f"The units disagree: {trial.mismatch}{advice if trial.problem.has_flags else ''}"


def _undecided(outcome: Outcome, reason: str) -> Outcome:
    return replace(outcome, verdict=Verdict.UNDECIDED, detail=f"{outcome.detail} {reason}")


def _if_so(trial: Trial, setting: str) -> str:
    can_say = setting and trial.problem.has_flags
    return f" If that is meant, say so with {_flag(trial, setting)}." if can_say else ""


def _flag(trial: Trial, setting: str) -> str:
    """A convention as the user would give it: in a paper's file, or on the command line."""
    key, *values = setting.split()
    if not trial.problem.is_declared:
        return " ".join(f"--{key} {value}" for value in values)
    given = values if len(values) > 1 else int(values[0]) if key == "digits" else values[0]
    return f"read_as={{{key!r}: {given!r}}}"
