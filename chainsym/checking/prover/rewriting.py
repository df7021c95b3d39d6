"""An expression as written, turned into a standard form that equals it throughout one case.

The form has no absolute values, signs or branches; its roots and logarithms stand over single
factors; and its only functions are exp, log, sin, cos, asin, atan, floor and unknown ones. On the
way the case learns what each part needs in order to be real and defined.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy as sp

from chainsym.checking.prover.case import Case, Split
from chainsym.checking.prover.special import SPECIAL
from chainsym.numerics.budget import spend
from chainsym.numerics.factors import (
    MOST_BITS,
    expanded,
    factored,
    is_root,
    prime_powers,
    rational_power,
)
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.signs.rules import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
)

_STEPS_A_NODE = 40
_LARGEST_MULTIPLE = 64
_LARGEST_LOG_MULTIPLE = 1_000
_WHOLE_PARTS = range(-12, 13)


class Rewriter:
    def __init__(self, case: Case) -> None:
        self.case = case
        self._known: dict[sp.Expr, sp.Expr] = {}

    def __call__(self, node: sp.Expr) -> sp.Expr:
        if node not in self._known:
            spend(_STEPS_A_NODE)
            value = self._compute(node)
            if value.has(sp.I, sp.zoo, sp.nan, sp.oo, -sp.oo):
                raise TooHard
            if any(max(abs(n.p), n.q).bit_length() > MOST_BITS for n in value.atoms(sp.Rational)):
                raise TooHard
            self._known[node] = value
        return self._known[node]

    def _compute(self, node: sp.Expr) -> sp.Expr:
        if node in self.case.values:
            return self(self.case.values[node])
        if node.is_Add or node.is_Mul:
            return node.func(*map(self, node.args))
        if node.is_Pow:
            return self.power(*map(self, node.args))
        if isinstance(node, sp.Piecewise):
            for branch, condition in node.args:
                if self._holds(condition):
                    return self(branch)
            raise TooHard
        if node.func in _RULES:
            return _RULES[node.func](self, *map(self, node.args))
        if isinstance(node, sp.core.function.AppliedUndef):
            return node.func(*map(self, node.args))
        if isinstance(node, SPECIAL):
            return node.func(*map(self, node.args), evaluate=False)
        return node

    def _holds(self, condition: sp.Basic) -> bool:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(map(self._holds, condition.args))
        if not condition.is_Relational:
            raise TooHard
        sign = self.case.sign(self(condition.lhs) - self(condition.rhs))
        return sign in SIGNS_THAT_SATISFY[condition.rel_op]

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if exponent.is_Add and not exponent.is_number:
            exponent = expanded(exponent)
        if not exponent.is_Rational:
            return self._general_power(base, exponent)
        if exponent <= 0:
            self.case.require(base, NONZERO)
        if exponent.is_Integer and abs(exponent) <= 2:
            return base**exponent
        if not exponent.is_Integer:
            self.case.require(base, NONNEGATIVE)
        coefficient, factors = factored(base)
        if coefficient == 0:
            return coefficient
        result = rational_power(coefficient if exponent.is_Integer else abs(coefficient), exponent)
        for factor, power in factors:
            if not (exponent.is_Integer or (power * exponent).is_even):
                factor = self.absolute(factor)
            result *= self._raised(factor, power * exponent)
        return result

    def _raised(self, factor: sp.Expr, exponent: sp.Rational) -> sp.Expr:
        if isinstance(factor, sp.exp):
            return self.exponential(factor.exp * exponent)
        if is_root(factor):
            factor, exponent = factor.base, factor.exp * exponent
        if factor.is_number and abs(exponent) > _LARGEST_LOG_MULTIPLE and not factor.is_Rational:
            raise TooHard
        return rational_power(factor, exponent) if factor.is_Rational else factor**exponent

    def _general_power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        sign = self.case.sign(base)
        if sign == 0:
            self.case.require(exponent, POSITIVE)
            self.case.require(base, ZERO)
            return sp.S.Zero
        size = self.exponential(exponent * self.logarithm(sign * base))
        if sign > 0:
            return size
        # A negative base has only whole powers.
        for symbol in sorted(exponent.free_symbols, key=sp.default_sort_key):
            multiple, rest = exponent.coeff(symbol), exponent - exponent.coeff(symbol) * symbol
            if multiple.is_Rational and multiple and not (symbol.is_integer or rest.has(symbol)):
                self.case.eliminate(symbol, (sp.Dummy("n", integer=True) - rest) / multiple)
        parity = sp.S.NegativeOne**exponent
        known = self.case.region.signs(parity)
        return size * (min(known) if len(known) == 1 else parity)

    def exponential(self, exponent: sp.Expr) -> sp.Expr:
        result = sp.S.One
        for term in sp.Add.make_args(expanded(exponent)):
            multiple, rest = term.as_coeff_Mul()
            if isinstance(rest, sp.log):
                result *= self._raised(rest.args[0], multiple)
            elif rest.has(sp.log) and abs(multiple) > _LARGEST_LOG_MULTIPLE:
                raise TooHard  # SymPy may work the power out
            else:
                result *= sp.exp(term)
        return result

    def logarithm(self, argument: sp.Expr, base: sp.Expr | None = None) -> sp.Expr:
        if base is not None:
            return self.over(self.logarithm(argument), self.logarithm(base))
        self.case.require(argument, POSITIVE)
        coefficient, factors = factored(argument)
        total = sp.Add(*(n * sp.log(prime) for prime, n in prime_powers(abs(coefficient)).items()))
        for factor, power in factors:
            inner, exponent = factor.as_base_exp()
            if inner != -1:
                total += power * exponent * sp.log(self.absolute(inner))
        return total

    def over(self, top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
        return top * self.power(bottom, sp.S.NegativeOne)

    def root(self, radicand: sp.Expr) -> sp.Expr:
        return self.power(radicand, sp.S.Half)

    def absolute(self, argument: sp.Expr) -> sp.Expr:
        return self.case.side(argument) * argument

    def sign(self, argument: sp.Expr) -> sp.Expr:
        sign = self.case.sign(argument)
        if sign == 0:
            self.case.require(argument, ZERO)
        return sp.Integer(sign)

    def extreme(self, side: int, *arguments: sp.Expr) -> sp.Expr:
        return reduce(lambda a, b: a if self.case.side(a - b) == side else b, arguments)

    def floor(self, argument: sp.Expr) -> sp.Expr:
        terms = sp.Add.make_args(expanded(argument))
        whole = sp.Add(*(term for term in terms if term.is_integer))
        rest = sp.Add(*terms) - whole
        above = (n for n in _WHOLE_PARTS if self.case.region.signs(rest - n) <= NONNEGATIVE)
        start = max(above, default=None)
        if start is not None and self.case.region.signs(rest - _WHOLE_PARTS[-1]) == NEGATIVE:
            if self.case.region.signs(rest - start - 1) == NEGATIVE:
                return whole + start
            raise Split([(rest - start - 1, signs)] for signs in (NEGATIVE, NONNEGATIVE))
        for term in sp.Add.make_args(rest):
            multiple, symbol = term.as_coeff_Mul()
            if symbol.is_Symbol and not isinstance(symbol, sp.Dummy):
                part = sp.Dummy("part", nonnegative=True)
                self.case.pending.append((multiple.q - part, POSITIVE))
                self.case.eliminate(symbol, multiple.q * sp.Dummy("n", integer=True) + part)
        return whole + sp.floor(rest, evaluate=False)

    def circular(self, angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The cosine and the sine, with inverse functions in the angle undone."""
        turns, rest = [], sp.S.Zero
        for term in sp.Add.make_args(expanded(angle)):
            multiple, inverse = term.as_coeff_Mul()
            is_small = abs(multiple.p) <= _LARGEST_MULTIPLE and multiple.q in (1, 2, 4)
            if isinstance(inverse, sp.asin | sp.atan) and is_small:
                cosine, sine = self._undone(inverse, multiple.q)
                turns += [(cosine, sp.sign(multiple) * sine)] * abs(multiple.p)
            else:
                rest += term
        cosine, sine = sp.cos(rest), sp.sin(rest)
        for c, s in turns:
            cosine, sine = expanded(cosine * c - sine * s), expanded(sine * c + cosine * s)
        return cosine, sine

    def _undone(self, inverse: sp.Expr, divisor: int) -> tuple[sp.Expr, sp.Expr]:
        if divisor > 1:  # the angle lies within ±π/2, so the cosine of its half is positive
            cosine, sine = self._undone(inverse, divisor // 2)
            half = self.root((1 + cosine) / 2)
            return half, sine / (2 * half)
        value = inverse.args[0]
        if isinstance(inverse, sp.asin):
            return self.root(1 - value**2), value
        cosine = 1 / self.root(1 + value**2)
        return cosine, value * cosine

    def arcsine(self, argument: sp.Expr) -> sp.Expr:
        self.case.require(1 - argument, NONNEGATIVE)
        self.case.require(1 + argument, NONNEGATIVE)
        return _inverse(sp.asin, argument)

    def direction(self, y: sp.Expr, x: sp.Expr) -> sp.Expr:
        if self.sign(x) == 0:
            self.case.require(y, NONZERO)
            return self.sign(y) * sp.pi / 2
        behind = 0 if self.sign(x) > 0 else sp.pi if self.sign(y) >= 0 else -sp.pi
        return _inverse(sp.atan, y / x) + behind

    def hyperbolic(self, argument: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        forth, back = self.exponential(argument), self.exponential(-argument)
        return (forth + back) / 2, (forth - back) / 2

    def area_cosine(self, argument: sp.Expr) -> sp.Expr:
        self.case.require(argument - 1, NONNEGATIVE)
        return self.logarithm(argument + self.root(argument**2 - 1))


def _inverse(function: Any, argument: sp.Expr) -> sp.Expr:
    coefficient, factors = factored(argument)
    return function(coefficient * sp.Mul(*(factor**power for factor, power in factors)))


_RULES: dict[Any, Callable[..., sp.Expr]] = {
    sp.exp: Rewriter.exponential,
    sp.log: Rewriter.logarithm,
    sp.Abs: Rewriter.absolute,
    sp.sign: Rewriter.sign,
    sp.Heaviside: lambda r, x, at_zero: (sp.S.Zero, at_zero, sp.S.One)[r.sign(x) + 1],
    sp.Max: lambda r, *arguments: r.extreme(1, *arguments),
    sp.Min: lambda r, *arguments: r.extreme(-1, *arguments),
    sp.floor: Rewriter.floor,
    sp.ceiling: lambda r, x: -r.floor(-x),
    sp.cos: lambda r, x: r.circular(x)[0],
    sp.sin: lambda r, x: r.circular(x)[1],
    sp.tan: lambda r, x: r.over(*reversed(r.circular(x))),
    sp.cot: lambda r, x: r.over(*r.circular(x)),
    sp.sec: lambda r, x: r.over(1, r.circular(x)[0]),
    sp.csc: lambda r, x: r.over(1, r.circular(x)[1]),
    sp.asin: Rewriter.arcsine,
    sp.acos: lambda r, x: sp.pi / 2 - r.arcsine(x),
    sp.atan: lambda r, x: _inverse(sp.atan, x),
    sp.acot: lambda r, x: _inverse(sp.atan, 1 / x) if r.sign(x) else sp.pi / 2,
    sp.atan2: Rewriter.direction,
    sp.cosh: lambda r, x: r.hyperbolic(x)[0],
    sp.sinh: lambda r, x: r.hyperbolic(x)[1],
    sp.tanh: lambda r, x: r.over(*reversed(r.hyperbolic(x))),
    sp.coth: lambda r, x: r.over(*r.hyperbolic(x)),
    sp.asinh: lambda r, x: r.logarithm(x + r.root(x**2 + 1)),
    sp.acosh: Rewriter.area_cosine,
    sp.atanh: lambda r, x: r.logarithm(r.over(1 + x, 1 - x)) / 2,
    sp.acoth: lambda r, x: r.logarithm(r.over(x + 1, x - 1)) / 2,
}
