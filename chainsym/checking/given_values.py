"""The inputs of a calculation: which are exact, which rounded, and their units."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any
from zlib import crc32

import sympy as sp

from chainsym.checking.outcome import approximately, exactly
from chainsym.declaring.symbols import Constant, Rounded, exact
from chainsym.declaring.typed_quantities import with_whole_quantities
from chainsym.errors import InputError
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Interval, enclose
from chainsym.numerics.unevaluated import put_in
from chainsym.quantities.numbers import PrintedNumber, read_number
from chainsym.quantities.units import PURE, Unit, read_unit
from chainsym.reading.formulas import read_formula, write_formula
from chainsym.reading.formulas.notation import Quantity, UnitFactor


@dataclass(frozen=True)
class Given:
    """One input, in its own unit."""

    name: str
    digits: str
    value: sp.Expr
    unit: Unit
    is_rounded: bool = False
    number: PrintedNumber | None = None
    is_typed: bool = False
    """It stands in the formula itself."""

    @cached_property
    def rounding(self) -> Interval | None:
        return (
            Interval(*map(Fraction, self.number.interval))
            if self.number and self.is_rounded
            else None
        )

    @property
    def text(self) -> str:
        return f"{self.digits} {self.unit.text}".strip()

    @cached_property
    def size(self) -> float:
        return float(self.value) if self.value.is_Rational else float(enclose(self.value).middle)

    def with_other_mark(self) -> "Given":
        """1,450 as 1450, which is whole, and so exact."""
        assert self.number
        number = self.number.with_other_mark()
        read = {"digits": number.digits, "value": number.value, "number": number}
        return replace(self, **read, is_rounded=self.is_rounded and not number.is_whole)

    def as_rounded(self) -> "Given":
        """157 for 157.08, and 15700 for 15708."""
        assert self.number
        number = self.number.without_digits(self.number.filling_zeros)
        return replace(self, number=number, is_rounded=True)

    def __str__(self) -> str:
        span = "…".join(map(exactly, self.rounding or ()))
        text = f"{self.text}, rounded: {span}" if span else f"{self.text}, exact"
        is_plain = not (self.unit.turn or self.unit.zero or self.unit.is_unclear)
        if self.unit.scale != 1 and is_plain:
            in_si = approximately(enclose(self.value * self.unit.scale))
            text += f" ({f'{in_si} {self.unit.si}'.strip()})"
        return text


Values = Mapping[sp.Symbol, Given]


def read_printed(name: str, printed: Any, mark: str | None = None) -> PrintedNumber:
    if isinstance(printed, bool) or not isinstance(printed, str | Integral):
        raise InputError(f'Give {name} as text, such as "0.40": its digits say how it is rounded.')
    return read_number(str(printed), mark)


def read_given(
    name: str, value: Any, is_exact: bool | None = None, mark: str | None = None
) -> Given:
    """`is_exact=None` leaves it to the digits: a whole number is exact, any other rounded."""
    if not isinstance(value, str | Integral) and (is_exact or not isinstance(value, float)):
        return _constant(name, exact(value), is_exact)
    try:
        number = read_printed(name, value, mark)
    except InputError as error:
        if isinstance(value, str) and (found := _formula_with_unit(value)):
            return replace(_constant(name, found[0], is_exact), unit=found[1])
        raise InputError(f"The value of {name}: {error}") from None
    is_exact = number.is_whole if is_exact is None else is_exact
    return Given(name, number.digits, number.value, number.unit or PURE, not is_exact, number)


def numbers_as_inputs(
    formula: sp.Expr, names: Mapping[sp.Basic, str]
) -> tuple[sp.Expr, dict[sp.Symbol, Given]]:
    """The formula with a symbol for each printed number in it, and what those stand for.

    The same number gets the same symbol in every formula.
    """
    symbols, values, formula = {}, {}, with_whole_quantities(formula)
    for node in dict.fromkeys(sp.preorder_traversal(formula)):
        if isinstance(node, Constant):
            name = node.meaning or names.get(node, "")
            given = _from_number(name, node.number, node.unit, isinstance(node, Rounded))
            given = replace(given, is_typed=not (name or node.unit.text))
        elif isinstance(node, Quantity):
            number = read_number(node.digits, ".")
            given = _from_number("", number, read_unit(node.unit), not number.is_whole)
            given = replace(given, is_typed=True, number=replace(number, reads_two_ways=False))
        elif isinstance(node, UnitFactor):
            given = Given("", "1", sp.S.One, read_unit(node.unit).as_difference())
        else:
            continue
        label = given.name or given.text
        identity = f"{type(node).__name__} {node} {getattr(node, 'meaning', '')}"
        symbols[node] = symbol = sp.Dummy(label, dummy_index=crc32(identity.encode()), real=True)
        values[symbol] = given
    return put_in(formula, symbols), values


def _from_number(name: str, number: PrintedNumber, unit: Unit, is_rounded: bool) -> Given:
    return Given(name, number.digits, number.value, unit, is_rounded, number)


def _formula_with_unit(text: str) -> tuple[sp.Expr, Unit] | None:
    """Such as 1/3, pi/4 or 3/4 in."""
    amount, _, unit = text.strip().partition(" ")
    for amount_text, unit_text in ((text, ""), (amount, unit)):
        try:
            formula = read_formula(amount_text)
            if not formula.spellings and not formula.written.has(Quantity, UnitFactor):
                return formula.expr, read_unit(unit_text)
        except InputError:
            continue
    return None


def _constant(name: str, value: sp.Expr, is_exact: bool | None) -> Given:
    if is_exact is False:
        raise InputError(f"{name} has no last digit to be rounded in. Give it as a decimal.")
    try:
        enclose(value)
    except (Undefined, AttributeError):
        raise InputError(f"The value of {name} is not a real number: {value}.") from None
    return Given(name, write_formula(value), value, PURE)
