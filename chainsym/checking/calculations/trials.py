"""Each way to read a calculation, as an expression that should give the printed number."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import sympy as sp

from chainsym.checking.calculations.problem import Problem, settle_units
from chainsym.checking.calculations.real_forms import in_real_numbers
from chainsym.checking.outcome import approximately
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Box, Interval, enclose
from chainsym.numerics.unevaluated import put_in
from chainsym.quantities.marks import MARKS
from chainsym.quantities.numbers import PrintedNumber
from chainsym.quantities.readings import (
    OUTPUT,
    Calculation,
    Reading,
    Scale,
    Slot,
    Standing,
    readings_of,
)
from chainsym.quantities.readings.calculation import listed
from chainsym.quantities.vocabulary import TEXTBOOK_SIZES, is_customary_in_english

_SCHOOL_PI = sp.Rational("3.14")
_ERROR_OF_SCHOOL_PI = Fraction(1, 2000)


@dataclass(frozen=True)
class Trial:
    problem: Problem
    calculation: Calculation
    reading: Reading
    mismatch: str = ""
    """Why the dimensions disagree, if they do."""

    @cached_property
    def expr(self) -> sp.Expr:
        """In the printed number's unit. The rounded inputs are left as symbols."""
        amounts = {
            symbol: _scaled(
                symbol if given.is_rounded else given.value, self.reading.scales[symbol]
            )
            for symbol, given in self.problem.values.items()
        }
        factor, offset = self.reading.scales[OUTPUT]
        above_zero = _scaled(put_in(self.reading.formula, amounts), Scale(offset=-offset))
        return _scaled(above_zero, Scale(1 / factor))

    @cached_property
    def box(self) -> Box:
        roundings = {symbol: given.rounding for symbol, given in self.problem.values.items()}
        return {symbol: rounding for symbol, rounding in roundings.items() if rounding}

    @cached_property
    def value(self) -> Fraction | None:
        """From the inputs as printed, and only roughly where that is no fraction."""
        with suppress(Undefined):
            return enclose(self.expr, {s: side.middle for s, side in self.box.items()}).middle
        return None

    @cached_property
    def _reach(self) -> Interval | None:
        with suppress(Undefined):
            return enclose(self.expr, self.box)
        return None

    def may_give(self, printed: PrintedNumber) -> bool:
        """A quick test. In an ordinary reading it is False only if no inputs give the number."""
        target = Interval(*map(Fraction, printed.interval))
        if self._reach is None and self.reading.standing is not Standing.ORDINARY:
            # Beside a pole nearly any number can be had, which is no evidence of a reading.
            return self.value is not None and target.low <= self.value <= target.high
        return not (self._reach and self._reach.misses(target))

    def noting(self, *notes: str) -> "Trial":
        if not notes:
            return self
        return replace(self, reading=replace(self.reading, notes=(*notes, *self.reading.notes)))


def trials_of(problem: Problem) -> Iterator[Trial]:
    """The likeliest first; none gives the value of an earlier one for the same printed number."""
    seen = set()
    for trial in _all_trials(problem):
        value = trial.value and approximately(trial.value, 20)
        widths = tuple(side.width for side in trial.box.values())
        if (key := (value, trial.problem.printed.value, widths)) not in seen:
            seen.add(key)
            yield trial


def _all_trials(problem: Problem) -> Iterator[Trial]:
    ordinary = []
    readings = (
        (numbers, [*sign_notes, *mark_notes])
        for plain, sign_notes in in_real_numbers(problem)
        for numbers, mark_notes in _with_each_mark(plain)
    )
    for numbers, notes in readings:
        for trial in _with_each_meaning(numbers):
            yield (noted := trial.noting(*notes))
            if trial.reading.standing is Standing.ORDINARY:
                ordinary.append(noted)
    for trial in ordinary:
        yield from _as_textbooks_round(trial)


def _with_each_mark(problem: Problem) -> Iterator[tuple[Problem, list[str]]]:
    """1,450 is 1.45 or 1450. So is 1.450, but only among numbers with a decimal comma."""
    numbers = [n for n in (problem.printed, *(g.number for g in problem.values.values())) if n]
    unclear = [number for number in numbers if number.reads_two_ways]
    shown = {number.mark for number in numbers if not number.reads_two_ways}
    if any(number.unit and is_customary_in_english(number.unit.parts) for number in numbers):
        shown.add(".")
    marks = [None, "."] if "," in shown or "." not in shown else [".", None]
    marks += [","] if "," in shown else []
    if problem.conventions.decimal:
        marks = [MARKS[problem.conventions.decimal]]
    for mark in marks if unclear else [None]:
        turned = [number for number in unclear if mark and number.mark != mark]
        values = {
            symbol: given.with_other_mark() if given.number in turned else given
            for symbol, given in problem.values.items()
        }
        read = {n: n.with_other_mark() if n in turned else n for n in unclear}
        notes = [
            f"{number.spelling} is read as {read[number].digits}."
            for number in unclear
            if len(marks) > 1 and number.spelling != read[number].digits
        ]
        printed = read.get(problem.printed, problem.printed)
        yield replace(problem, values=values, printed=printed), notes


def _with_each_meaning(problem: Problem) -> Iterator[Trial]:
    """Dimensions settle a homonym where they can. Otherwise only its usual meaning is ordinary."""
    for meaning in settle_units(problem):
        slots = {
            symbol: Slot(given.name, meaning.units[symbol], given.size, given.is_typed)
            for symbol, given in problem.values.items()
        }
        calculation = Calculation(
            problem.formula,
            {**slots, OUTPUT: Slot(problem.name, meaning.units[OUTPUT])},
            meaning.agreement,
            meaning.dimension,
            problem.conventions,
            problem.is_declared,
        )
        for reading in readings_of(calculation):
            if meaning.question and reading.standing is Standing.ORDINARY:
                how = f"in one meaning of a unit. {meaning.question.removesuffix('.')}"
                reading = replace(reading, standing=Standing.DOUBTFUL, how=how, settled_by="")
            yield Trial(problem, calculation, reading, meaning.mismatch).noting(*meaning.notes)


def _as_textbooks_round(trial: Trial) -> Iterator[Trial]:
    """With 0 °C as 273 K, 1 kgf as 9.81 N and the like; and with π as 3.14."""
    standing = Standing.DOUBTFUL if trial.problem.is_declared else Standing.ORDINARY
    variants = [trial.reading]
    fixed = trial.problem.conventions
    for sizes in () if fixed.units else TEXTBOOK_SIZES:
        scales, changes = dict(trial.reading.scales), []
        for symbol, (factor, offset) in trial.reading.scales.items():
            unit = trial.calculation.slots[symbol].unit
            rough = unit.as_textbooks_round(sizes)
            if factor == unit.scale != rough.scale or offset == unit.zero != rough.zero:
                scales[symbol] = Scale(rough.scale, rough.zero if offset else offset)
                number, size = (0, rough.zero) if offset else (1, rough.scale)
                changes.append(f"{number} {unit.text} as {float(size):.6g} {unit.si}")
        if changes:
            how = f"with {listed(list(dict.fromkeys(changes)))}"
            variants.append(trial.reading.but(scales, standing, how))
    # Where 3.14 would only move the last digit, that may as well have been cut off.
    shows_pi = abs(trial.value or Fraction(0)) * _ERROR_OF_SCHOOL_PI > Fraction(
        trial.problem.printed.last_place
    )
    shows_pi &= "pi" not in fixed.exact and trial.reading.formula.has(sp.pi)
    if shows_pi and not trial.reading.formula.has(sp.Function):
        school = put_in(trial.reading.formula, {sp.pi: _SCHOOL_PI})
        variants.append(replace(trial.reading.but({}, standing, "with π as 3.14"), formula=school))
    for variant in variants[1:]:
        notes = (*trial.reading.notes, *variant.notes)
        yield replace(trial, reading=replace(variant, notes=notes, least_digits=3))


def _scaled(expr: sp.Expr, scale: Scale) -> sp.Expr:
    expr = expr if scale.factor == 1 else sp.Mul(expr, scale.factor, evaluate=False)
    return sp.Add(expr, scale.offset, evaluate=False) if scale.offset else expr
