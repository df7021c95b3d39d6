"""Numbers as they are printed: the digits shown say how they were rounded."""

import re
from dataclasses import dataclass, replace
from decimal import Context
from functools import cached_property, lru_cache

import sympy as sp

from chainsym.errors import InputError
from chainsym.quantities.marks import (
    DIGITS,
    OTHER_MARK,
    THOUSANDS_GAPS,
    mark_in,
    two_way_mark,
    with_point,
)
from chainsym.quantities.units import Unit, read_unit

__all__ = ["PLAIN_SIGNS", "THOUSANDS_GAPS", "PrintedNumber", "read_assignments", "read_number"]

PLAIN_SIGNS = str.maketrans("−–⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "--0123456789-+")
_NUMBER = re.compile(
    rf"\s*(?P<sign>[-+−–]?)(?P<digits>{DIGITS})"
    r"""(?x:
    (?:[eE](?P<e>[-+−–]?[0-9]+)
      |\s*(?:[·⋅×*x]|\\cdot|\\times)\s*10
       (?:(?:\^|\*\*)(?P<caret>[-+−–]?[0-9]+|\([-+−–]?[0-9]+\)|\{[-+−–]?[0-9]+\})
         |(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))?
    (?P<unit>.*))""",
    re.DOTALL,
)
_MOST_DIGITS = 300
_LONGEST_PLAIN = 9


@dataclass(frozen=True)
class PrintedNumber:
    """A decimal with its unit, if it names one. "0.40" and "0.4" differ in `last_place`."""

    text: str
    value: sp.Rational
    last_place: sp.Rational
    is_whole: bool
    """Written with neither a decimal mark nor a power of ten."""
    unit: Unit | None
    digits: str
    """As printed, but in one spelling and without the unit: "5.7e-5"."""
    mark: str | None = None
    """The decimal mark that it was read with, if it has a point or a comma."""
    reads_two_ways: bool = False
    """As 1,234 does."""
    is_computed: bool = False
    """It is the value of other numbers, so its last place is their rounding and no digit."""

    @property
    def latex(self) -> str:
        mantissa, _, exponent = self.digits.partition("e")
        return rf"{mantissa} \cdot 10^{{{exponent}}}" if exponent else mantissa

    @cached_property
    def interval(self) -> tuple[sp.Rational, sp.Rational]:
        """Every value that rounds to this number, ties included either way."""
        return self.value - self.last_place / 2, self.value + self.last_place / 2

    @property
    def spelling(self) -> str:
        """`digits`, but 1,450 keeps its comma, and with it its two readings."""
        return self.digits.replace(".", self.mark or ".") if self.reads_two_ways else self.digits

    @property
    def significant_digits(self) -> int:
        return len(self._units_of_last_place)

    @property
    def trailing_zeros(self) -> int:
        if self.is_computed:
            return 0
        return self.significant_digits - len(self._units_of_last_place.rstrip("0"))

    @property
    def filling_zeros(self) -> int:
        """Those of a whole number beyond its third digit, which seldom do more than fill places."""
        return max(0, min(self.trailing_zeros, self.significant_digits - 3)) if self.is_whole else 0

    @cached_property
    def _units_of_last_place(self) -> str:
        return str(int(abs(self.value / self.last_place))).lstrip("0")

    def without_digits(self, count: int) -> "PrintedNumber":
        """The same number, as if its last digits only filled their places."""
        return replace(self, last_place=self.last_place * sp.S(10) ** count)

    def with_other_mark(self) -> "PrintedNumber":
        """The other reading of a number that reads two ways."""
        return read_number(self.text, OTHER_MARK[self.mark or "."])

    def factor_to_si(self, default: Unit) -> sp.Expr:
        """The SI size of its unit, or of `default` if it names none."""
        return self.unit.meant_for(default).factor_to_si_of(default) if self.unit else default.scale


@lru_cache(maxsize=4096)
def read_number(text: str, mark: str | None = None) -> PrintedNumber:
    """Read "0,40", "1.374e6", "5,7·10⁻⁵", "2,500,000" or "4.45 mm".

    The sign in 1,234 or 1.234 is a decimal mark, unless `mark` says that the other one is.
    """
    if len(text) > _MOST_DIGITS:
        raise InputError(f"A number may have at most {_MOST_DIGITS} characters.")
    parts = _NUMBER.fullmatch(text.replace("{,}", ","))
    if not parts:
        raise InputError(f"{text!r} is not a number.")
    unit = parts["unit"].strip()
    if re.match(r"[\d.,+\-^*(]|/\s*\d", unit) and not re.match(r"1\s*/", unit):
        raise InputError(f"{text!r} is not a number, nor a number with a unit.")
    power = parts["e"] or parts["caret"] or parts["raised"]
    exponent = int(power.translate(PLAIN_SIGNS).strip("(){}")) if power else 0
    if abs(exponent) > _MOST_DIGITS:
        raise InputError(f"The power of ten in {text!r} is beyond ±{_MOST_DIGITS}.")
    reads_two_ways = bool(two_way_mark(parts["digits"])) and not power
    mark = mark if mark and reads_two_ways else mark_in(parts["digits"])
    whole, has_mark, fraction = with_point(parts["digits"], mark).partition(".")
    last_place = sp.Integer(10) ** (exponent - len(fraction))
    whole = parts["sign"].translate(PLAIN_SIGNS) + (whole or "0")
    mantissa = f"{whole}.{fraction}" if fraction else whole
    return PrintedNumber(
        text=text.strip(),
        value=int(whole + fraction) * last_place,
        last_place=last_place,
        is_whole=not has_mark and not power,
        unit=read_unit(unit) if unit else None,
        digits=f"{mantissa}e{exponent}" if power else mantissa,
        mark=mark,
        reads_two_ways=reads_two_ways,
    )


def written_like(number: PrintedNumber, value: sp.Rational) -> str:
    """`value`, rounded and written as `number` is: with its mark, power of ten and unit."""
    text = number.text.replace("{,}", ",")
    parts = _NUMBER.fullmatch(text)
    assert parts  # it has been read before
    mantissa, _, exponent = number.digits.partition("e")
    size = Context(prec=2 * _MOST_DIGITS).divide(abs(value.p), value.q)
    sign, unit = "-" if value < 0 else "", text[parts.start("unit") :]
    kept = max(number.significant_digits, 2)
    is_alike = not value or sp.S.Half < abs(value) / (abs(number.value) or 1) < 2
    if not is_alike and (exponent or abs(size.adjusted()) > _LONGEST_PLAIN):
        own, _, power = f"{size:.{kept - 1}e}".partition("e")
        return f"{sign}{own.replace('.', number.mark or '.')}e{int(power)}{unit}"
    decimals = len(mantissa.partition(".")[2]) if is_alike else max(0, kept - 1 - size.adjusted())
    digits = f"{size.scaleb(-int(exponent or 0), Context(prec=2 * _MOST_DIGITS)):.{decimals}f}"
    return sign + digits.replace(".", number.mark or ".") + text[parts.end("digits") :]


def read_assignments(pairs: list[str]) -> dict[str, str]:
    """Split the command line's `name=value` words."""
    values: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            raise InputError(f"Expected name=value, not {pair!r}.")
        if name in values:
            raise InputError(f"{name} is given twice.")
        values[name] = value
    return values
