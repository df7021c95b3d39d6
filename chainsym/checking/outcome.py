"""What a check says, and how its numbers are worded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from enum import StrEnum
from fractions import Fraction

from chainsym.declaring.symbols import declared
from chainsym.numerics.budget import Trouble
from chainsym.numerics.intervals import Interval, Point


class Verdict(StrEnum):
    PROVED = "proved"
    CONSISTENT = "consistent"
    APPROXIMATE = "approximate"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    @property
    def holds(self) -> bool:
        return self not in (Verdict.REFUTED, Verdict.UNDECIDED)


@dataclass(frozen=True)
class Outcome:
    """A verdict with its evidence. It is true where the statement holds."""

    verdict: Verdict
    detail: str
    counterexample: Mapping[str, Fraction] | None = None
    """Exact SI values, by name."""
    value: float | None = None
    """Of a printed number: the recomputed one. Of an approximation: its largest relative error."""
    interval: tuple[float, float] | None = None
    """Of a printed number: what the rounding of its inputs allows."""
    needs_rounding: bool = False
    """A printed number matches only within the inputs' rounding, not as printed."""
    minor: bool = False
    """Refuted, but only the last digit is off."""
    repair: str | None = None
    """The printed side with the smallest edit that makes it hold, in its own notation."""
    conditions: Sequence[str] = ()
    """What the check itself had to assume, such as "m != 0"."""
    notes: Sequence[str] = ()
    """The readings and conventions that the verdict relies on."""
    trouble: Trouble | None = None
    """What kept the check from its end: a budget ran out, or chainsym itself failed."""

    def __bool__(self) -> bool:
        return self.verdict.holds


def by_name(point: Point) -> dict[str, Fraction]:
    return {symbol.name: value for symbol, value in point.items()}


def approximately(value: Fraction | Interval, digits: int = 6) -> str:
    """Significant digits of a value of any size, with no trailing zeros."""
    number = value.middle if isinstance(value, Interval) else value
    context = Context(prec=digits, Emin=-(10**9), Emax=10**9)
    decimal = context.divide(Decimal(number.numerator), number.denominator).normalize(context)
    return f"{decimal:f}" if -5 < decimal.adjusted() < max(digits, 7) else f"{decimal:e}"


def exactly(value: Fraction) -> str:
    """A decimal if one is exact, otherwise a fraction."""
    decimal = approximately(value, digits=200)
    if Fraction(Decimal(decimal)) != value:
        top, bottom = map(Decimal, value.as_integer_ratio())  # str refuses a very long int
        return f"{top}/{bottom}".removesuffix("/1")
    return _short(decimal)


def _short(decimal: str) -> str:
    """A whole number that ends in many zeros, with a power of ten."""
    return (
        f"{Decimal(decimal).normalize(Context(prec=200)):e}"
        if decimal.endswith("0" * 9)
        else decimal
    )


def apart(left: Interval, right: Interval) -> tuple[str, str]:
    """Two different values, with enough digits to show it where 45 will do."""
    pairs = [(approximately(left, n), approximately(right, n)) for n in (6, 9, 12, 15, 30, 45)]
    return next((pair for pair in pairs if pair[0] != pair[1] and left.misses(right)), pairs[0])


def at(point: Point) -> str:
    """A place as " at x = 2, F0 = 250 N"; nothing where there are no symbols."""
    places = []
    for symbol, value in point.items():
        declaration = declared(symbol)
        places.append(
            f"{symbol.name} = {exactly(value)} {declaration.unit.si if declaration else ''}"
        )
    return " at " + ", ".join(place.strip() for place in places) if places else ""
