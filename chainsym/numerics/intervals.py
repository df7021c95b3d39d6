"""Rigorous enclosures of a real expression at a point or over a box."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any, NamedTuple

import sympy as sp
from mpmath import libmp
from mpmath.ctx_iv import MPIntervalContext

from chainsym.numerics.elementary import FUNCTIONS, Undefined, Unsupported, power, square_root
from chainsym.numerics.roots import RealRoot, enclose_root

DEFAULT_BITS = 120
# Exact fractions give way to intervals beyond this size, and magnitudes beyond it are refused.
_EXACT_BITS = 20_000
_LARGEST_EXPONENT = 200_000
_MOST_TERMS = 2_000
_ROOT_BITS = 2_000
_NOT_REAL = frozenset((sp.I, sp.zoo, sp.nan, sp.oo, -sp.oo))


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

SIGNS_THAT_SATISFY = {
    ">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1},
}  # fmt: skip


def enclose(expr: sp.Expr, where: Place | None = None, bits: int = DEFAULT_BITS) -> Interval:
    """An interval that holds every value of `expr` there; exact where all is rational.

    Raises `Undefined` unless every part of `expr` is certainly real and finite there.
    """
    return Enclosures(where or {}, bits).of(expr)


class Enclosures:
    """Encloses several expressions at one place, sharing their common parts."""

    def __init__(self, where: Place, bits: int = DEFAULT_BITS) -> None:
        self._where = where
        self._iv = _context(bits)
        self._known: dict[sp.Basic, Any] = {}

    def of(self, expr: sp.Expr) -> Interval:
        return self._ends(self._value(expr))

    def truth(self, condition: sp.Basic) -> bool | None:
        """Whether the condition holds throughout, fails throughout, or (None) is not settled."""
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            decisive = isinstance(condition, sp.Or)
            parts = {self.truth(part) for part in condition.args}
            return decisive if decisive in parts else None if None in parts else not decisive
        if not condition.is_Relational:
            raise Unsupported(f"the condition {condition}")
        signs = self.of(condition.lhs).minus(self.of(condition.rhs)).signs
        wanted = SIGNS_THAT_SATISFY[condition.rel_op]
        return True if signs <= wanted else None if signs & wanted else False

    def _value(self, node: sp.Basic) -> Any:
        """A Fraction where the value is known exactly, otherwise an mpmath interval."""
        if node not in self._known:
            value = self._compute(node)
            self._known[node] = value if isinstance(value, Fraction) else self._bounded(value)
        return self._known[node]

    def _compute(self, node: sp.Basic) -> Any:
        if node.is_Symbol:
            if node not in self._where:
                raise Unsupported(f"{node} without a value")
            given = self._where[node]
            return self._between(*given) if isinstance(given, Interval) else given
        if node.is_Rational:
            return Fraction(node.p, node.q)
        if node is sp.pi or node is sp.E:
            return +(self._iv.pi if node is sp.pi else self._iv.e)
        if node in _NOT_REAL:
            raise Undefined
        if node.is_Add or node.is_Mul:
            return self._fold(operator.add if node.is_Add else operator.mul, node.args)
        if node.is_Pow:
            return self._power(self._value(node.base), self._value(node.exp))
        if node.func in _MONOTONE:
            lows, highs = zip(*map(self.of, node.args), strict=True)
            return self._between(*(Fraction(_MONOTONE[node.func](e)) for e in (lows, highs)))
        if isinstance(node, sp.Abs):
            return abs(self._value(node.args[0]))
        if isinstance(node, sp.log) and len(node.args) == 2:
            top, base = (sp.log(argument, evaluate=False) for argument in node.args)
            return self._inexact(self._value(top)) * self._power(self._value(base), Fraction(-1))
        if node.func in FUNCTIONS:
            return FUNCTIONS[node.func](self._iv, *map(self._inexact, map(self._value, node.args)))
        if isinstance(node, sp.Piecewise):
            return self._piecewise(node)
        if isinstance(node, RealRoot):
            index, *coefficients = node.args
            return enclose_root(
                self._iv, int(index), [self._inexact(self._value(c)) for c in coefficients]
            )
        return self._at_point(node)

    def _fold(self, operation: Callable[[Any, Any], Any], parts: tuple[sp.Basic, ...]) -> Any:
        values = [self._value(part) for part in parts]
        if all(isinstance(value, Fraction) for value in values):
            total = reduce(operation, values)
            return total if _size(total) < _EXACT_BITS else self._inexact(total)
        return reduce(operation, map(self._inexact, values))

    def _power(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Fraction) and (root := self._root(base, exponent)) is not None:
            base, exponent = root, Fraction(exponent.numerator)
        whole = isinstance(exponent, Fraction) and exponent.denominator == 1
        if whole and isinstance(base, Fraction) and _size(base) * abs(exponent) < _EXACT_BITS:
            if base == 0 and exponent <= 0:
                raise Undefined
            return base**exponent
        return power(
            self._iv, self._inexact(base), int(exponent) if whole else self._inexact(exponent)
        )

    def _root(self, base: Any, exponent: Fraction) -> Any:
        """The root that `exponent` asks for, where it is exact or a square root."""
        index = exponent.denominator
        if index > 1 and isinstance(base, Fraction) and base >= 0 and _size(base) < _ROOT_BITS:
            roots = [sp.integer_nthroot(n, index) for n in base.as_integer_ratio()]
            if all(is_exact for _, is_exact in roots):
                return Fraction(*(int(root) for root, _ in roots))
        return square_root(self._iv, self._inexact(base)) if index == 2 else None

    def _piecewise(self, node: sp.Piecewise) -> Any:
        possible = []
        for branch, condition in node.args:
            holds = self.truth(condition)
            if holds is not False:
                possible.append(self.of(branch))
            if holds:
                return self._between(min(p.low for p in possible), max(p.high for p in possible))
        raise Undefined

    def _at_point(self, node: sp.Basic) -> Any:
        """Sums term by term; integrals and special functions by SymPy's error-tracking evalf."""
        values = {symbol: self._value(symbol) for symbol in node.free_symbols}
        if not all(isinstance(value, Fraction) for value in values.values()):
            raise Unsupported(f"{node.func.__name__} over a range")
        if isinstance(node, sp.Sum) and len(node.limits) == 1:
            index, first, last = node.limits[0]
            if last.is_finite and first.is_finite:
                start, stop = self.of(first).low, self.of(last).low
                if not (start.denominator == stop.denominator == 1):
                    raise Undefined
                if not -1 <= stop - start <= _MOST_TERMS:
                    raise Undefined
                terms = [
                    enclose(node.function, {**values, index: Fraction(i)}, self._iv.prec)
                    for i in range(int(start), int(stop) + 1)
                ]
                return self._between(sum(t.low for t in terms), sum(t.high for t in terms))
        digits = min(self._iv.dps, 60)
        try:
            number = node.subs({s: sp.Rational(v) for s, v in values.items()})
            number = number.evalf(digits + 5, strict=True)
        except (ArithmeticError, ValueError) as error:
            raise Undefined from error
        if not number.is_Number:
            raise Undefined if number.is_number else Unsupported(node.func.__name__)
        if not number.is_finite or abs(number) > 2**_EXACT_BITS or abs(number) < 2**-1000:
            raise Undefined
        middle = Fraction(sp.Rational(number))
        error_bound = abs(middle) / 10**digits
        return self._between(middle - error_bound, middle + error_bound)

    def _between(self, low: Any, high: Any) -> Any:
        if low == high:
            return Fraction(low)
        return self._iv.mpf([self._inexact(low).a, self._inexact(high).b])

    def _inexact(self, value: Any) -> Any:
        if not isinstance(value, Fraction):
            return value
        ratio, bits = value.as_integer_ratio(), self._iv.prec
        ways = (libmp.round_floor, libmp.round_ceiling)
        return self._iv.make_mpf(tuple(libmp.from_rational(*ratio, bits, way) for way in ways))

    def _bounded(self, value: Any) -> Any:
        """Refuse what is too large to handle, and widen what is too small."""
        exponents = [end[2] + end[3] for end in value._mpi_]
        if any(end in (libmp.finf, libmp.fninf, libmp.fnan) for end in value._mpi_):
            raise Undefined
        if max(exponents) > _LARGEST_EXPONENT:
            raise Undefined
        if min(exponents) < -_LARGEST_EXPONENT:
            value += self._iv.mpf([-1, 1]) * self._iv.mpf(2) ** (1 - _LARGEST_EXPONENT)
        is_exact = value._mpi_[0] == value._mpi_[1] and abs(exponents[0]) < _ROOT_BITS
        return self._ends(value).low if is_exact else value

    @staticmethod
    def _ends(value: Any) -> Interval:
        if isinstance(value, Fraction):
            return Interval(value, value)
        low, high = (Fraction(*map(int, libmp.to_rational(end))) for end in value._mpi_)
        return Interval(low, high)


def _sign(value: Fraction) -> int:
    return (value.numerator > 0) - (value.numerator < 0)


def _size(value: Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


# These never fall as an argument rises, so the ends of the arguments give the ends of the value.
_MONOTONE: dict[Any, Callable[[tuple[Fraction, ...]], Any]] = {
    sp.Min: min,
    sp.Max: max,
    sp.floor: lambda ends: math.floor(ends[0]),
    sp.ceiling: lambda ends: math.ceil(ends[0]),
    sp.sign: lambda ends: _sign(ends[0]),
    sp.Heaviside: lambda ends: ends[1] if ends[0] == 0 else int(ends[0] > 0),
}


@cache
def _context(bits: int) -> MPIntervalContext:
    """A context of our own for each precision, since mpmath's shared one is global state."""
    context = MPIntervalContext()
    context.prec = bits
    return context
