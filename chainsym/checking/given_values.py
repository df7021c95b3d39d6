"""The inputs of a one-line check of a number: which are exact, which rounded, and their units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

import sympy as sp

from chainsym.checking.dimensions import check_dimensions
from chainsym.checking.outcome import Verdict, approximately, exactly
from chainsym.declaring.symbols import exact
from chainsym.errors import InputError
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Interval, enclose
from chainsym.reading.formulas import read_formula, write_formula
from chainsym.reading.numbers import PrintedNumber, read_number
from chainsym.reading.units import Unit, read_unit


@dataclass(frozen=True)
class Given:
    """One input, in its own unit."""

    digits: str
    value: sp.Expr
    unit: Unit
    rounding: Interval | None = None

    def __str__(self) -> str:
        text = f"{self.digits} {self.unit.text}".strip()
        if self.rounding:
            text += f", rounded: {'…'.join(map(exactly, self.rounding))}"
        else:
            text += ", exact"
        if self.unit.scale != 1:
            in_si = approximately(enclose(self.value * self.unit.scale))
            text += f" ({f'{in_si} {self.unit.si}'.strip()})"
        return text


def read_printed(name: str, printed: Any) -> PrintedNumber:
    if isinstance(printed, bool) or not isinstance(printed, str | Integral):
        raise InputError(f'Give {name} as text, such as "0.40": its digits say how it is rounded.')
    return read_number(str(printed))


def read_given(name: str, value: Any, is_exact: bool | None) -> Given:
    """`is_exact=None` leaves it to the digits: a whole number is exact, any other rounded."""
    if not isinstance(value, str | Integral) and (is_exact or not isinstance(value, float)):
        return _constant(name, exact(value), is_exact)
    try:
        number = read_printed(name, value)
    except InputError as error:
        if isinstance(value, str) and (formula := _formula_of_numbers(value)) is not None:
            return _constant(name, formula, is_exact)
        raise InputError(f"The value of {name}: {error}") from None
    is_exact = number.is_whole if is_exact is None else is_exact
    rounding = None if is_exact else Interval(*map(Fraction, number.interval))
    return Given(number.digits, number.value, number.unit or read_unit(""), rounding)


def _formula_of_numbers(text: str) -> sp.Expr | None:
    """Such as 1/3 or pi/4."""
    try:
        formula = read_formula(text)
    except InputError:
        return None
    return None if formula.spellings else formula.expr


def _constant(name: str, value: sp.Expr, is_exact: bool | None) -> Given:
    if is_exact is False:
        raise InputError(f"{name} has no last digit to be rounded in. Give it as a decimal.")
    try:
        enclose(value)
    except (Undefined, AttributeError):
        raise InputError(f"The value of {name} is not a real number: {value}.") from None
    return Given(write_formula(value), value, read_unit(""))


def refuse_unlike_units(
    formula: sp.Expr, inputs: Mapping[sp.Symbol, Given], printed: PrintedNumber
) -> None:
    """Where every number names its unit, the formula must give that of the printed one."""
    units = {symbol: given.unit for symbol, given in inputs.items()}
    if printed.unit and units and all(unit.text for unit in units.values()):
        result = sp.Symbol("the printed number")
        agreement = check_dimensions(formula, result, {**units, result: printed.unit})
        if agreement.verdict == Verdict.REFUTED:
            raise InputError(
                f"The units disagree: {agreement.detail} "
                "If a constant hides a unit, name it and give it with that unit."
            )


def unit_notes(inputs: Sequence[Given], printed: PrintedNumber) -> list[str]:
    """What a reader must know where units were converted."""
    units = [given.unit for given in inputs] + [printed.unit or read_unit("")]
    notes = []
    if any(unit.scale != 1 and unit.dimension for unit in units):
        bare = "" if all(unit.text for unit in units) else ", and so is a number without a unit"
        notes.append(f"The formula is taken to be in SI{bare}.")
    if any(unit.angle_power and unit.dimension and unit.scale != 1 for unit in units):
        notes.append("A speed of rotation is converted to rad/s: 60 rpm is 2π rad/s.")
    return notes
