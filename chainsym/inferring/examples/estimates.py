"""Printed numbers in floating point, with their rounding. This chooses what to check rigorously."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from chainsym.checking.given_values import Given, Values, numbers_as_inputs
from chainsym.errors import InputError
from chainsym.numerics.floats import float_value

LARGEST_COUNT = 12
SLOPPY = 0.002
"""The error of a constant that is taken to three digits, as π is in 3.14."""
_CONVERSIONS = (1, 2 * math.pi, 60, 3600, 30 / math.pi, 180 / math.pi)
_OTHER_UNITS = (*_CONVERSIONS, 3.6, 9.81, 12, 25.4, 100, 1e3, 1e6)
_HAIR, _MOST_LEANING = 1e-9, 0.06


class Estimate(NamedTuple):
    value: complex
    spread: float
    """How far the rounding of its numbers can move it."""

    def meets(self, other: "Estimate", slack: float = _HAIR) -> bool:
        room = self.spread + other.spread + slack * abs(other.value)
        return abs(self.value - other.value) <= room * (1 + _HAIR)

    def is_near(self, other: "Estimate", share: float) -> bool:
        """Whatever their rounding."""
        return abs(self.value - other.value) <= share * abs(other.value)

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.spread * factor)

    def power_of_ten_to(self, other: "Estimate") -> int | None:
        """The exponent that makes it meet the other, if one does."""
        ratio = abs(other.value) / abs(self.value) if self.value else 0
        exponent = round(math.log10(ratio)) if 1e-30 < ratio < 1e30 else 0
        return exponent if self.times(10.0**exponent).meets(other, SLOPPY) else None


@lru_cache(maxsize=4096)
def with_symbols(side: sp.Expr) -> tuple[sp.Expr, Values]:
    """The side with a symbol for each printed number, and those numbers."""
    try:
        return numbers_as_inputs(side, {})
    except InputError:  # a unit that is not known, or a number of absurd size
        return sp.nan, {}


def numbers_in(side: sp.Expr) -> list[Given]:
    return [given for given in with_symbols(side)[1].values() if given.number]


def size_of(given: Given, in_si: bool = True, wholes_rounded: bool = False) -> Estimate:
    """In SI, or else in its own unit; an angle or a percentage is always converted."""
    is_converted = in_si or not given.unit.dimension
    scale, zero = map(in_floats, (given.unit.scale, given.unit.zero)) if is_converted else (1, 0)
    is_rounded = given.is_rounded or (wholes_rounded and abs(given.size) > LARGEST_COUNT)
    number = given.number if is_rounded else None
    place = in_floats(number.last_place) * 10**number.filling_zeros if number else 0
    return Estimate(given.size * scale + zero, place * scale / 2)


@lru_cache(maxsize=1024)
def in_floats(number: sp.Expr) -> float:
    return float(number)


def estimate(
    side: sp.Expr, values: Values, in_si: bool = True, wholes_rounded: bool = False
) -> Estimate | None:
    tree, typed = with_symbols(side)
    sizes = {s: size_of(g, in_si, wholes_rounded) for s, g in {**typed, **values}.items()}
    point = {symbol: size.value for symbol, size in sizes.items()}
    if not isinstance(value := float_value(tree, point), int | float | complex):
        return None
    spread = 0.0
    for symbol, (_, step) in sizes.items():
        if step and (symbol in typed or symbol in side.free_symbols):
            moved = (float_value(tree, point | {symbol: point[symbol] + d}) for d in (step, -step))
            spread += max((abs(other - value) for other in moved if other is not None), default=0)
    return Estimate(value, spread)


def estimates(
    left: sp.Expr, right: sp.Expr, values: Values, wholes_rounded: bool = True
) -> Iterator[tuple[Estimate, Estimate]]:
    """Of both sides: in SI, then with each number in its own unit."""
    for in_si in (True, False):
        ours, theirs = (estimate(side, values, in_si, wholes_rounded) for side in (left, right))
        if ours and theirs:
            most = _MOST_LEANING * abs(ours.value) if theirs.value else math.inf
            yield Estimate(ours.value, min(ours.spread, most)), theirs


def agree(left: sp.Expr, right: sp.Expr, values: Values, wholes_rounded: bool = True) -> bool:
    return any(a.meets(b) for a, b in estimates(left, right, values, wholes_rounded))


def may_agree(left: sp.Expr, right: sp.Expr, values: Values) -> bool:
    """Whether they agree but for a factor that some reading of the units could explain."""
    return any(
        ours.times(factor**sign).power_of_ten_to(theirs) is not None
        for ours, theirs in estimates(left, right, values)
        for factor in _CONVERSIONS
        for sign in (1, -1)
    )


def may_be_converted(number: Given, value: Given) -> bool:
    """Whether the number may be the value in another unit, which goes without saying."""
    sizes = (size_of(value, in_si) for in_si in (True, False))
    converted = (s.times(f**sign) for s in sizes for f in _OTHER_UNITS for sign in (1, -1))
    is_named = bool(number.unit.text and value.unit.text and value.number)
    return not is_named and any(size_of(number, False, True).meets(s, SLOPPY) for s in converted)


def has_digits(given: Given, count: int) -> bool:
    number = given.number
    return number is not None and number.significant_digits - number.trailing_zeros >= count


def looks_mistyped(printed: Given, right: complex) -> bool:
    """Three digits or more, and all right but for one digit, a swap, the sign or the point."""
    assert printed.number
    count = printed.number.significant_digits - printed.number.trailing_zeros
    if count < 3 or not right:
        return False
    shown, meant = (f"{abs(n):.{count - 1}e}".partition("e") for n in (printed.size, right))
    wrong = [n for n, (a, b) in enumerate(zip(shown[0], meant[0], strict=True)) if a != b]
    is_swap = len(wrong) == 2 and sorted(shown[0]) == sorted(meant[0])
    return not wrong or (shown[2] == meant[2] and (len(wrong) == 1 or is_swap))
