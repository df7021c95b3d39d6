"""Sparse polynomials with rational exponents, and their quotients, in bounded memory."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from chainsym.numerics.budget import spend
from chainsym.numerics.factors import MOST_BITS
from chainsym.numerics.ratios import TooHard

_MOST_FACTORS = 100_000  # in all the terms of one polynomial
_MOST_PRODUCTS = 250_000

Number = int | Fraction
Monomial = frozenset[tuple[int, Number]]
"""Numbered generators with their exponents."""
Polynomial = frozenset[tuple[Monomial, Number]]

UNIT: Monomial = frozenset()


def collected(terms: Iterable[tuple[Monomial, Number]]) -> Polynomial:
    total: dict[Monomial, Number] = {}
    factors = 0
    for monomial, coefficient in terms:
        factors += 0 if monomial in total else 1 + len(monomial)
        total[monomial] = value = total.get(monomial, 0) + coefficient
        size = value.numerator.bit_length() + value.denominator.bit_length()
        if factors > _MOST_FACTORS or size > MOST_BITS:
            raise TooHard
    return frozenset((monomial, _plain(value)) for monomial, value in total.items() if value)


def _plain(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value  # whole numbers are much faster


def _joined(one: Monomial, other: Monomial) -> Monomial:
    exponents = dict(one)
    for generator, exponent in other:
        if total := exponents.pop(generator, 0) + exponent:
            exponents[generator] = _plain(total)
    return frozenset(exponents.items())


def _times(one: Polynomial, other: Polynomial) -> Polynomial:
    if len(one) * len(other) > _MOST_PRODUCTS:
        raise TooHard
    spend(1 + len(one) * len(other))
    return collected((_joined(m, n), a * b) for m, a in one for n, b in other)


def _raised(base: Polynomial, exponent: int) -> Polynomial:
    result: Polynomial = frozenset({(UNIT, 1)})
    for bit in f"{exponent:b}":
        result = _times(result, result)
        result = _times(result, base) if bit == "1" else result
    return result


def _product(first: Polynomial, others: Counter[Polynomial]) -> Polynomial:
    for factor, power in others.items():
        first = _times(first, _raised(factor, power))
    return first


@dataclass(frozen=True)
class Quotient:
    """The divisors stay apart, so that a sum needs no greatest common divisor."""

    top: Polynomial
    divisors: Counter[Polynomial] = field(default_factory=Counter)

    @classmethod
    def of(cls, coefficient: Number, monomial: Iterable[tuple[int, Number]] = ()) -> "Quotient":
        return cls(collected([(frozenset((g, _plain(e)) for g, e in monomial if e), coefficient)]))

    @classmethod
    def sum(cls, parts: Iterable["Quotient"]) -> "Quotient":
        parts = list(parts)
        common = Counter[Polynomial]()
        for part in parts:
            common |= part.divisors
        tops = (_product(part.top, common - part.divisors) for part in parts)
        return cls(collected(term for top in tops for term in top), common)

    def __mul__(self, other: "Quotient") -> "Quotient":
        return Quotient(_times(self.top, other.top), self.divisors + other.divisors)

    def __pow__(self, exponent: int) -> "Quotient":
        if exponent < 0:
            return self._inverse() ** -exponent
        divisors = Counter({divisor: n * exponent for divisor, n in self.divisors.items()})
        return Quotient(_raised(self.top, exponent), +divisors)

    def _inverse(self) -> "Quotient":
        if not self.top:
            raise TooHard
        monomial, coefficient = min(self.top, key=lambda term: sorted(term[0]))
        scale = Quotient.of(1 / Fraction(coefficient), ((g, -e) for g, e in monomial))
        if len(self.top) == 1:
            return Quotient(_product(scale.top, self.divisors))
        # Only a number is divided out: one monomial of a sum may be zero where the sum is not.
        number = Quotient.of(1 / Fraction(coefficient)).top
        return Quotient(_product(number, self.divisors), Counter({_times(self.top, number): 1}))
