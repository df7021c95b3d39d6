"""Scalar formulas that are quick to evaluate and to differentiate, in floats or arrays of them."""

import math
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, lru_cache
from typing import Any

from chainsym.numerics.floats.functions import FUNCTIONS, SLOPES

Values = Mapping[str, Any]
"""By the names of unknowns."""

NO_VALUE = (ArithmeticError, ValueError, TypeError)
"""What evaluating raises where a formula is not defined."""
HEAVY = 400
"""The weight of a term that is too slow to search for its roots."""
_HEAVIEST, _NUDGE = 2000, 1e-5


class Intractable(Exception):
    """The formula has no quick value: it is too large, or its shapes do not fit."""


class Point(dict[str, Any]):
    """A point at which every unknown has a value: the same one on every run."""

    def __init__(self, seed: int, values: Values | Iterable[tuple[str, Any]] = ()) -> None:
        super().__init__(values)
        self.seed = seed

    def __missing__(self, name: str) -> Any:
        value = self[name] = drawn(name, self.seed)
        return value

    def with_values(self, values: Values) -> "Point":
        return Point(self.seed, {**self, **values})


NARROW, WIDE, COMPLEX = range(3), range(3, 9), range(9, 12)
"""Seeds. The first keep an angle in its first quarter; the last let roots be imaginary."""


@lru_cache(maxsize=50_000)
def drawn(name: str, seed: int) -> float | complex:
    share = math.sin(zlib.crc32(name.encode()) * (seed + 1.5)) * 4375.85 % 1
    if seed in WIDE:
        return 0.2 * 20**share
    return complex(0.25 + 0.65 * share) if seed in COMPLEX else 0.25 + 0.65 * share


class Term:
    parts: tuple["Term", ...] = ()
    weight = 1
    _unknowns: dict[str, "Unknown"] | None = None

    def value(self, point: Values) -> Any:
        raise NotImplementedError

    def size(self, point: Values) -> Any:
        """Its value if no terms cancelled, against which a gap is small or large."""
        return abs(self.value(point))

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> "Term":
        """The derivative by the variable of that name, while those that are `held` stay put."""
        return ZERO

    @property
    def unknowns(self) -> dict[str, "Unknown"]:
        """In the order in which they are written."""
        if self._unknowns is None:
            self._unknowns = {}
            for part in self.parts:
                self._unknowns |= part.unknowns
        return self._unknowns

    @cached_property
    def fingerprint(self) -> str:
        """The same for formulas that are equal, however they are written."""
        try:
            return f"{complex(self.value(Point(COMPLEX[0]))) + 0:.10g}"
        except NO_VALUE:
            return " ".join(self.unknowns)

    def __add__(self, other: "Term") -> "Term":
        return add((self, other))

    def __sub__(self, other: "Term") -> "Term":
        return add((self, -other))

    def __neg__(self) -> "Term":
        return multiply((MINUS_ONE, self))

    def __mul__(self, other: "Term") -> "Term":
        return multiply((self, other)) if isinstance(other, Term) else NotImplemented

    def __truediv__(self, other: "Term") -> "Term":
        return self * power(other, MINUS_ONE)


class Compound(Term):
    def __init__(self, *parts: Term) -> None:
        weight = 1
        for part in parts:
            weight += part.weight
        self.parts, self.weight = parts, weight
        if weight > _HEAVIEST:
            raise Intractable("it grows too large")


class Number(Term):
    def __init__(self, number: float | complex) -> None:
        self.number = number

    def value(self, point: Values) -> Any:
        return self.number


ZERO, ONE, MINUS_ONE = Number(0.0), Number(1.0), Number(-1.0)


class Unknown(Term):
    def __init__(self, name: str) -> None:
        self.name, self._unknowns = name, {name: self}

    def value(self, point: Values) -> Any:
        return point[self.name]

    def size(self, point: Values) -> Any:
        return abs(point[self.name])

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        return ONE if by == self.name else ZERO


class Jet(Unknown):
    """The value of an unknown function, or of one of its derivatives, at some arguments."""

    def __init__(
        self,
        function: str,
        arguments: tuple[Term, ...],
        orders: tuple[int, ...] = (),
        place: str = "",
    ) -> None:
        self.function, self.arguments = function, arguments
        self.orders = orders or (0,) * len(arguments)
        self.place = place or ",".join([argument.fingerprint for argument in arguments])
        self._slopes: dict[tuple[str, frozenset[str]], Term] = {}
        super().__init__(f"{function}{self.orders}@{self.place}")

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        if by == self.name or self.name in held:
            return ONE if by == self.name else ZERO
        if (by, held) not in self._slopes:
            inner = enumerate([argument.slope(by, held) for argument in self.arguments])
            self._slopes[by, held] = add([self._raised(n) * s for n, s in inner if s is not ZERO])
        return self._slopes[by, held]

    def _raised(self, slot: int) -> "Jet":
        orders = (*self.orders[:slot], self.orders[slot] + 1, *self.orders[slot + 1 :])
        return Jet(self.function, self.arguments, orders, self.place)


class Named(Compound):
    """A variable that has been given a value. One can still differentiate by it."""

    def __init__(self, name: str, meaning: Term) -> None:
        super().__init__(meaning)
        self.name = name

    def value(self, point: Values) -> Any:
        return self.parts[0].value(point)

    def size(self, point: Values) -> Any:
        return self.parts[0].size(point)

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        if by == self.name or self.name in held:
            return ONE if by == self.name else ZERO
        return self.parts[0].slope(by, held)


class Add(Compound):
    def value(self, point: Values) -> Any:
        total = 0.0
        for part in self.parts:
            total = total + part.value(point)
        return total

    def size(self, point: Values) -> Any:
        total = 0.0
        for part in self.parts:
            total = total + part.size(point)
        return total

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        return add(part.slope(by, held) for part in self.parts)


class Multiply(Compound):
    def value(self, point: Values) -> Any:
        total = 1.0
        for part in self.parts:
            total = total * part.value(point)
        return total

    def size(self, point: Values) -> Any:
        total = 1.0
        for part in self.parts:
            total = total * part.size(point)
        return total

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        parts = self.parts
        slopes = enumerate(part.slope(by, held) for part in parts)
        return add(multiply((*parts[:n], s, *parts[n + 1 :])) for n, s in slopes if s is not ZERO)


class Power(Compound):
    def value(self, point: Values) -> Any:
        base, exponent = self.parts[0].value(point), self.parts[1].value(point)
        if type(base) is float and type(exponent) is float:
            return math.pow(base, exponent)  # which, unlike **, has no value for a negative root
        return base**exponent

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        base, exponent = self.parts
        below, above = base.slope(by, held), exponent.slope(by, held)
        total = ZERO if below is ZERO else exponent * power(base, exponent - ONE) * below
        return total if above is ZERO else total + self * call("log", base) * above


class Call(Compound):
    def __init__(self, name: str, function: Callable[..., Any], *arguments: Term) -> None:
        super().__init__(*arguments)
        self.name, self.function = name, function

    def value(self, point: Values) -> Any:
        return self.function(*[part.value(point) for part in self.parts])

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        inner = [part.slope(by, held) for part in self.parts]
        if self.name in ("re", "im", "conjugate"):
            return ZERO if inner[0] is ZERO else call(self.name, inner[0])
        return add(self._outer(n) * slope for n, slope in enumerate(inner) if slope is not ZERO)

    def _outer(self, slot: int) -> Term:
        if self.name in SLOPES:
            factor, powers = SLOPES[self.name]
            calls = (power(call(name, *self.parts), Number(n)) for name, n in powers.items())
            return multiply((Number(factor), *calls))

        def at(shift: float) -> Term:
            moved = (p + Number(shift) if n == slot else p for n, p in enumerate(self.parts))
            return Call(self.name, self.function, *moved)

        return (at(_NUDGE) - at(-_NUDGE)) * Number(0.5 / _NUDGE)


def add(terms: Iterable[Term]) -> Term:
    kept = [term for term in terms if term is not ZERO]
    return _folded(Add(*kept)) if len(kept) > 1 else kept[0] if kept else ZERO


def multiply(factors: Iterable[Term]) -> Term:
    kept = [factor for factor in factors if factor is not ONE]
    if ZERO in kept:
        return ZERO
    return _folded(Multiply(*kept)) if len(kept) > 1 else kept[0] if kept else ONE


def power(base: Term, exponent: Term) -> Term:
    return base if exponent is ONE else ONE if exponent is ZERO else Power(base, exponent)


def call(name: str, *arguments: Term) -> Term:
    return Call(name, FUNCTIONS[name], *arguments)


def number(value: float | complex) -> Term:
    return ZERO if value == 0 else ONE if value == 1 else Number(value)


def _folded(term: Term) -> Term:
    """Small whole numbers are worked out, so that the powers in a derivative come to an end."""
    for part in term.parts:
        if type(part) is not Number or abs(part.number) > 99 or part.number.real % 1:
            return term
    return number(term.value({}))
