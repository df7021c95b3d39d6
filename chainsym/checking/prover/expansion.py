"""A test for zero by multiplying out, with sines and cosines written as exponentials.

Every step holds for the principal complex value, so it needs no knowledge of signs.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from fractions import Fraction
from functools import reduce
from operator import mul

import sympy as sp

from chainsym.checking.prover.polynomials import UNIT, Monomial, Number, Polynomial, Quotient
from chainsym.numerics.factors import prime_powers
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.signs.constants import constant_signs, is_algebraic
from chainsym.numerics.signs.rules import (
    ZERO,
)

_HALF = Fraction(1, 2)
_ONE = Quotient.of(1)
# Each of these is sine^a · cosine^b, circular or hyperbolic.
_CIRCULAR = {
    sp.sin: (1, 0), sp.cos: (0, 1), sp.tan: (1, -1), sp.cot: (-1, 1), sp.sec: (0, -1),
    sp.csc: (-1, 0),
}  # fmt: skip
_HYPERBOLIC = {sp.sinh: (1, 0), sp.cosh: (0, 1), sp.tanh: (1, -1), sp.coth: (-1, 1)}


def expands_to_zero(expr: sp.Expr, *, bases_are_nonzero: bool = False) -> bool:
    """`bases_are_nonzero` vouches for each power whose exponent is not a fraction."""
    try:
        return _Expansion(bases_are_nonzero).is_zero(expr)
    except TooHard:
        return False


class _Expansion:
    def __init__(self, bases_are_nonzero: bool) -> None:
        self._bases_are_nonzero = bases_are_nonzero
        self._numbers: dict[Hashable, int] = {}
        self._known: dict[sp.Expr, Quotient] = {}
        self._radicands: dict[int, Quotient] = {}
        """What a generator that is there for its roots equals."""
        self._constants: dict[int, sp.Expr] = {}
        self._logarithms: dict[Monomial, sp.Expr] = {}
        self._i = self._root(sp.S.NegativeOne, _HALF)
        self._minus_one = self._numbers["root", sp.S.NegativeOne]
        self._i_pi = self._i * self._of(sp.pi)

    def is_zero(self, expr: sp.Expr) -> bool:
        coefficients = defaultdict(list)
        for monomial, coefficient in self._reduced(self._of(expr)).top:
            constant = {g: e for g, e in monomial if g in self._constants}
            coefficients[monomial.difference(constant.items())].append((coefficient, constant))
        return all(map(self._cancels, coefficients.values()))

    def _cancels(self, terms: list[tuple[Number, dict[int, Number]]]) -> bool:
        """Whether a sum of algebraic numbers is zero, in its real and its imaginary part."""
        if len(terms) == 1 and not terms[0][1]:
            return False
        for part in (sp.cos, sp.sin):
            addends = []
            for coefficient, powers in terms:
                angle = sp.pi * sp.Rational(powers.get(self._minus_one, 0))
                roots = [
                    sp.Pow(self._constants[g], sp.Rational(e), evaluate=False)
                    for g, e in powers.items()
                    if g != self._minus_one
                ]
                turned = part(angle, evaluate=False)
                addends.append(sp.Mul(sp.Rational(coefficient), turned, *roots, evaluate=False))
            if constant_signs(sp.Add(*addends, evaluate=False)) != ZERO:
                return False
        return True

    def _reduced(self, value: Quotient) -> Quotient:
        """The same value with each root's exponent in [0, 1), the outermost root first."""
        for generator in sorted(self._radicands, reverse=True):
            by_power = defaultdict(list)
            for monomial, coefficient in value.top:
                exponents = dict(monomial)
                whole = math.floor(exponents.get(generator, 0))
                exponents[generator] = exponents.get(generator, 0) - whole
                by_power[whole].append(Quotient.of(coefficient, exponents.items()))
            if set(by_power) - {0}:
                radicand = self._radicands[generator]
                parts = (Quotient.sum(terms) * radicand**n for n, terms in by_power.items())
                value = Quotient.sum(parts) * Quotient(_ONE.top, value.divisors)
        return value

    def _of(self, node: sp.Expr) -> Quotient:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def _compute(self, node: sp.Expr) -> Quotient:
        if node.is_Rational:
            return Quotient.of(Fraction(node))
        if node in (sp.zoo, sp.nan, sp.oo, -sp.oo):
            raise TooHard
        if node is sp.I:
            return self._i
        if node.is_Add:
            return Quotient.sum(map(self._of, node.args))
        if node.is_Mul:
            return reduce(mul, map(self._of, node.args))
        if node is sp.E or isinstance(node, sp.exp):
            return self._exponential(self._of(node.as_base_exp()[1]))
        if node.is_Pow:
            return self._power(node)
        if isinstance(node, sp.log) and len(node.args) == 1:
            return self._logarithm(node.args[0])
        if node.func in _CIRCULAR or node.func in _HYPERBOLIC:
            return self._trigonometric(node)
        if isinstance(node, sp.Function) and all(isinstance(a, sp.Expr) for a in node.args):
            return self._generator((node.func, *(self._key(self._of(a)) for a in node.args)))
        return self._generator(node)

    def _key(self, value: Quotient) -> tuple[Polynomial, Hashable]:
        value = self._reduced(value)
        return value.top, frozenset(value.divisors.items())

    def _generator(self, key: Hashable, exponent: Number = 1) -> Quotient:
        return Quotient.of(1, [(self._numbers.setdefault(key, len(self._numbers)), exponent)])

    def _power(self, node: sp.Pow) -> Quotient:
        base, exponent = node.args
        value = self._of(exponent)
        if not value.divisors and all(monomial == UNIT for monomial, _ in value.top):
            return self._root(base, sum(number for _, number in value.top))
        if (
            self._bases_are_nonzero
            and base == -1
            and all(term.is_integer for term in sp.Add.make_args(exponent))
        ):
            return reduce(mul, map(self._parity, sp.Add.make_args(exponent)))
        if self._bases_are_nonzero or (base.is_Atom and base.is_zero is False):
            return self._exponential(value * self._logarithm(base))
        return self._generator(node)

    def _parity(self, whole: sp.Expr) -> Quotient:
        """(−1)^whole, as a square root of 1."""
        key = ("parity", -whole if whole.could_extract_minus_sign() else whole)
        parity = Quotient.of(-1 if whole.is_odd else 1)
        if whole.is_odd is None:
            parity = self._generator(key, _HALF)
            self._radicands[self._numbers[key]] = _ONE
        return parity

    def _root(self, base: sp.Expr, exponent: Number) -> Quotient:
        if exponent.denominator == 1:
            return self._of(base) ** int(exponent)
        if base.is_Symbol or base is sp.pi:
            return self._generator(base, exponent)
        if base.is_Rational and base > 0 and (primes := prime_powers(base)) != {base: 1}:
            return reduce(mul, (self._root(p, n * exponent) for p, n in primes.items()), _ONE)
        radicand = self._of(base)  # first, so that the roots inside get lower numbers
        root = self._generator(("root", base), exponent)
        self._radicands[self._numbers["root", base]] = radicand
        if is_algebraic(base):
            self._constants[self._numbers["root", base]] = base
        return root

    def _logarithm(self, argument: sp.Expr) -> Quotient:
        if argument == -1:
            return self._i_pi
        if argument.is_Rational and argument > 0:
            primes = prime_powers(argument)
            if primes != {argument: 1}:
                return Quotient.sum(Quotient.of(n) * self._logarithm(p) for p, n in primes.items())
        logarithm = self._generator((sp.log, self._key(self._of(argument))))
        self._logarithms.setdefault(next(iter(logarithm.top))[0], argument)
        return logarithm

    def _exponential(self, exponent: Quotient) -> Quotient:
        """A product with one factor for each term: the generator exp(m) raised to m's multiple."""
        terms, divisors = self._key(exponent)
        result = _ONE
        for monomial, multiple in terms:
            if not divisors and (monomial, 1) in self._i_pi.top:
                result *= self._root(sp.S.NegativeOne, multiple)
            elif not divisors and monomial in self._logarithms:
                result *= self._root(self._logarithms[monomial], multiple)
            else:
                result *= self._generator((sp.exp, monomial, divisors), multiple)
        return result

    def _trigonometric(self, node: sp.Expr) -> Quotient:
        turn = self._i if node.func in _CIRCULAR else _ONE
        exponent = turn * self._of(node.args[0])
        forth, back = (self._exponential(Quotient.of(side) * exponent) for side in (1, -1))
        sine = Quotient.sum([forth, Quotient.of(-1) * back]) * Quotient.of(_HALF) * turn**-1
        cosine = Quotient.sum([forth, back]) * Quotient.of(_HALF)
        sines, cosines = (_CIRCULAR | _HYPERBOLIC)[node.func]
        return sine**sines * cosine**cosines
