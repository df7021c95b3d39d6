"""A kernel's arguments: their keywords, units and ranges, and the reading of their values."""

import keyword
import math
import numbers
import sys
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from chainsym.declaring.symbols import Symbol
from chainsym.errors import InputError
from chainsym.reading.units import Unit, read_unit, write_powers

# 15 mm / 1000 and 0.015 may differ in their last bits, and both sit on a limit of 0.015.
_ROUNDING = 8 * sys.float_info.epsilon
_LEAST_POSITIVE = math.ulp(0.0)
_OPTIONS = ("out",)


class RangeWarning(UserWarning):
    """A kernel was evaluated outside the range in which its formula is valid."""


@dataclass(frozen=True)
class Parameter:
    """One argument of a kernel. Its numbers are in SI."""

    symbol: sp.Symbol
    keyword: str
    low: float
    high: float
    default: float | None

    @property
    def name(self) -> str:
        return self.symbol.name

    @property
    def unit(self) -> Unit | None:
        return unit_of(self.symbol)

    @property
    def meaning(self) -> str:
        return meaning_of(self.symbol)

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest float that count as inside the range."""
        low = self.low - abs(self.low) * _ROUNDING
        high = self.high + abs(self.high) * _ROUNDING
        if self.low == 0 and self.symbol.is_positive:
            low = _LEAST_POSITIVE
        if self.high == 0 and self.symbol.is_negative:
            high = -_LEAST_POSITIVE
        return low, high

    @property
    def validity(self) -> str:
        """The range as "100 ≤ F0 ≤ 1000 N"; empty if there is none."""
        low, high = self.limits
        above, below = (
            "<" if low == _LEAST_POSITIVE else "≤",
            "<" if high == -_LEAST_POSITIVE else "≤",
        )
        unit = self.unit.si if self.unit else ""
        if low == -math.inf:
            text = "" if high == math.inf else f"{self.name} {below} {self.high:g} {unit}"
        elif high == math.inf:
            text = f"{self.name} {'>' if above == '<' else '≥'} {self.low:g} {unit}"
        else:
            text = f"{self.low:g} {above} {self.name} {below} {self.high:g} {unit}"
        return text.rstrip()

    def outside(self, value: Any) -> Any:
        """Where an SI value leaves the range. NaN, a missing value, does not."""
        low, high = self.limits
        value = np.asarray(value, dtype=float)
        return (value < low) | (value > high)

    def leaves_range(self, array: np.ndarray) -> bool:
        """`outside(array).any()`, without the masks."""
        low, high = self.limits
        if not array.size:
            return False
        return (low > -math.inf and float(np.fmin.reduce(array, axis=None)) < low) or (
            high < math.inf and float(np.fmax.reduce(array, axis=None)) > high
        )

    def scale_of(self, quantity: Any) -> float:
        """What turns the magnitude of a Pint quantity, of any registry, into this SI value."""
        powers = {name: sp.nsimplify(power) for name, power in quantity.unit_items()}
        try:
            given = read_unit(write_powers(powers))
            return float(given.scale if self.unit is None else given.factor_to_si_of(self.unit))
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def as_array(self, value: Any) -> np.ndarray:
        """`value` as an array of real numbers, not copied if it is one."""
        if isinstance(value, list | tuple) and any(map(is_quantity, value)):
            value = [v.magnitude * self.scale_of(v) if is_quantity(v) else v for v in value]
        try:
            array = np.asarray(value)
            if array.dtype.kind == "O" and all(map(_is_number, array.flat)):
                array = array.astype(float)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"{self.name} is not an array of real numbers: {error}") from None
        if array.dtype.kind not in "biuf":
            found = repr(value) if array.ndim == 0 else f"an array of {array.dtype.name}"
            raise InputError(
                f"{self.name} must be a real number, an array of them or a Pint quantity, "
                f"not {found}."
            )
        return array


def parameters_of(
    symbols: Sequence[sp.Symbol],
    defaults: Mapping[sp.Symbol, Any],
    ranges: Mapping[sp.Symbol, tuple[Any, Any]],
) -> tuple[Parameter, ...]:
    """Describe each symbol as an argument. `ranges` override the symbols' own."""
    names = [symbol.name for symbol in symbols]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two different symbols are named {repeated[0]!r}. Rename one of them.")
    taken = {*names, *_OPTIONS}
    parameters = []
    for symbol in symbols:
        word = _identifier(symbol.name)
        if word != symbol.name or word in _OPTIONS or keyword.iskeyword(word):
            while word in taken or keyword.iskeyword(word):
                word += "_"
            taken.add(word)
        default = float(defaults[symbol]) if symbol in defaults else None
        parameters.append(Parameter(symbol, word, *_range(symbol, ranges.get(symbol)), default))
    return tuple(parameters)


def unit_of(symbol: sp.Symbol | None) -> Unit | None:
    return symbol.unit if isinstance(symbol, Symbol) else None


def meaning_of(symbol: sp.Symbol | None) -> str:
    return symbol.meaning if isinstance(symbol, Symbol) else ""


def is_quantity(value: Any) -> bool:
    """Whether `value` is a Pint quantity. It cannot be, if nobody has imported Pint."""
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.facets.plain.PlainQuantity)


def _is_number(value: Any) -> bool:
    return value.is_number if isinstance(value, sp.Expr) else isinstance(value, numbers.Number)


def _identifier(name: str) -> str:
    """`name` as Python reads it after a caller types it: "F_{max}" is F_max, and ϕ is φ."""
    bare = unicodedata.normalize("NFKC", name).translate(dict.fromkeys(map(ord, "\\{}")))
    word = "".join(letter if f"_{letter}".isidentifier() else "_" for letter in bare)
    return word if word.isidentifier() else f"_{word}"


def _range(symbol: sp.Symbol, given: tuple[Any, Any] | None) -> tuple[float, float]:
    if given is None:
        given = symbol.range if isinstance(symbol, Symbol) else (None, None)
    low = -math.inf if given[0] is None else float(given[0])
    high = math.inf if given[1] is None else float(given[1])
    if symbol.is_nonnegative:
        low = max(low, 0.0)
    if symbol.is_nonpositive:
        high = min(high, 0.0)
    if not low <= high:
        raise InputError(f"The range of {symbol.name} is empty: it runs from {low:g} to {high:g}.")
    return low, high
