"""Rigorous enclosures of a real expression at a point or over a box."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeVar

import sympy as sp
from flint import ctx, fmpq

from chainsym.numerics.budget import remembered, spend
from chainsym.numerics.elementary import Undefined, Value, between, exact_ends, precision
from chainsym.numerics.isolating import roots_between
from chainsym.numerics.kinks import KINKS
from chainsym.numerics.quadrature import bits_wanted, enclose_integral
from chainsym.numerics.roots import ImplicitRoot, RealRoot
from chainsym.numerics.summation import enclose_product, enclose_sum
from chainsym.numerics.values import SIGNS_THAT_SATISFY as SIGNS_THAT_SATISFY
from chainsym.numerics.values import Values

R = TypeVar("R")

DEFAULT_BITS = 120
_STEPS_TO_FRACTIONS = 8
_OVER_LIMITS: dict[type, Callable[..., Value]] = {
    sp.Integral: enclose_integral,
    sp.Sum: enclose_sum,
    sp.Product: enclose_product,
}


class Interval(NamedTuple):
    low: Fraction
    high: Fraction

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2

    @property
    def width(self) -> Fraction:
        return self.high - self.low

    @property
    def magnitude(self) -> Fraction:
        return max(abs(self.low), abs(self.high))

    @property
    def signs(self) -> frozenset[int]:
        """Which of −1, 0 and 1 a value in it can have as its sign."""
        return frozenset(range(_sign(self.low), _sign(self.high) + 1))

    def minus(self, other: "Interval") -> "Interval":
        return Interval(self.low - other.high, self.high - other.low)

    def misses(self, other: "Interval") -> bool:
        return self.high < other.low or other.high < self.low

    def lies_in(self, other: "Interval") -> bool:
        return other.low <= self.low and self.high <= other.high


Point = Mapping[sp.Symbol, Fraction]
Box = Mapping[sp.Symbol, Interval]
Place = Mapping[sp.Symbol, Fraction | Interval]


def enclose(expr: sp.Expr, where: Place | None = None, bits: int = DEFAULT_BITS) -> Interval:
    """An interval that holds every value of `expr` there; exact where all is rational.

    Raises `Undefined` unless every part of `expr` is certainly finite there, and real unless it
    holds the imaginary unit. Integrals and endless sums give some 50 digits at most.
    """
    return Enclosures(where or {}, bits).of(expr)


def nearest_float(expr: sp.Expr, where: Place | None = None) -> float:
    """Its value to at least 12 digits. Raises `Undefined` if that cannot be had."""
    for bits in (80, 400, 4_000):
        value = enclose(expr, where, bits)
        if value.width * 2**56 <= value.magnitude:
            break
    if 0 in value.signs and value.magnitude * 10**40 < 1:
        return 0.0
    if value.width * 10**12 > value.magnitude:
        raise Undefined
    return float(value.middle)


class Enclosures:
    """Encloses several expressions at one place, sharing their common parts."""

    def __init__(self, where: Place, bits: int = DEFAULT_BITS) -> None:
        self._values = _AllValues({symbol: _value(given) for symbol, given in where.items()})
        self._bits = bits

    def of(self, expr: sp.Expr) -> Interval:
        spend(_STEPS_TO_FRACTIONS)
        return self._precisely(lambda node: _interval(self._values.real(node)), expr)

    def truth(self, condition: sp.Basic) -> bool | None:
        """Whether the condition holds throughout, fails throughout, or (None) is not settled."""
        return self._precisely(self._values.truth, condition)

    def zeros(
        self, gap: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, most: int
    ) -> list[Interval]:
        """The first few zeros of `gap` strictly between the ends, with none left out."""
        with precision(self._bits):
            return [*map(_interval, islice(roots_between(gap, x, low, high, self._values), most))]

    def _precisely(self, work: Callable[[sp.Basic], R], node: sp.Basic) -> R:
        before, ctx.prec = ctx.prec, self._bits  # as `precision` does, at a tenth of the cost
        try:
            return work(node)
        finally:
            ctx.prec = before


class _AllValues(Values):
    def other(self, node: sp.Basic) -> Value:
        if isinstance(node, RealRoot | ImplicitRoot):
            return node.enclosed(self)
        if isinstance(node, sp.Subs):
            point = zip(node.variables, map(self.of, node.point), strict=True)
            return self.moved(dict(point)).of(node.expr)
        if isinstance(node, sp.Derivative) and not node.has(*KINKS, *_OVER_LIMITS):
            self.of(node.expr)
            if not (slope := node.doit()).has(sp.Derivative):
                return self.of(slope)
        if node.func in _OVER_LIMITS and len(node.limits[-1]) == 3:
            where = {symbol: self.of(symbol) for symbol in node.free_symbols}
            is_endless = node.func is sp.Integral or node.has(sp.oo, -sp.oo)
            if not is_endless or any(type(value) is not fmpq for value in where.values()):
                return _over_limits(node, type(self)(where))
            found = _remembered(node, frozenset(where.items()), bits_wanted(type(self)(where)))
            if isinstance(found, Undefined):
                raise type(found)(*found.args)
            return found
        return super().other(node)


def _over_limits(node: sp.Expr, values: Values) -> Value:
    *inner, outer = node.limits
    body = node.func(node.function, *inner) if inner else node.function
    return _OVER_LIMITS[node.func](body, *outer, values)


@remembered(1024)
def _remembered(node: sp.Expr, point: frozenset[tuple[sp.Symbol, fmpq]], bits: int) -> Value:
    """Checks come back to a point with more digits than an integral can give. Failing is dear."""
    try:
        with precision(bits + 20):
            return _over_limits(node, _AllValues(dict(point)))
    except Undefined as error:
        return error.with_traceback(None)


def _value(given: Fraction | Interval) -> Value:
    if isinstance(given, Interval):
        return between(*map(_value, given))
    return fmpq(given.numerator, given.denominator)


def _interval(value: Value) -> Interval:
    low, high = exact_ends(value)
    first = as_fraction(low)
    return Interval(first, first if high is low else as_fraction(high))


def as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _sign(value: Fraction) -> int:
    return (value.numerator > 0) - (value.numerator < 0)
