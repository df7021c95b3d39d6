"""The rigorous value of each node of an expression, where its symbols have values."""

from collections.abc import Mapping
from functools import reduce
from typing import Self

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpq_poly

from chainsym.numerics.budget import spend
from chainsym.numerics.complex_functions import COMPLEX_FUNCTIONS, REAL_PARTS, undisguised
from chainsym.numerics.elementary import (
    Undefined,
    Unsupported,
    Value,
    add,
    complex_ball,
    ends,
    hull,
    minus,
    power,
    real_roots,
    require,
    size,
    tidied,
    times,
)
from chainsym.numerics.real_functions import REAL_FUNCTIONS

SIGNS_THAT_SATISFY = {
    ">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1},
}  # fmt: skip

_CONSTANTS = {
    sp.pi: arb.pi,
    sp.E: arb.const_e,
    sp.EulerGamma: arb.const_euler,
    sp.Catalan: arb.const_catalan,
    sp.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sp.I: lambda: acb(0, 1),
}
_NOT_FINITE = frozenset((sp.zoo, sp.nan, sp.oo, -sp.oo))
_COUNTING = frozenset((
    sp.factorial, sp.factorial2, sp.gamma, sp.binomial, sp.RisingFactorial, sp.FallingFactorial,
    sp.harmonic, sp.fibonacci,
))  # fmt: skip
_LARGEST_COUNT = 1_000
_BITS_A_STEP, _STEPS_A_FUNCTION = 500, 10


class Values:
    """A value is complex only where the imaginary unit enters it. Elsewhere √−1 is undefined."""

    def __init__(self, where: Mapping[sp.Symbol, Value]) -> None:
        self.where = where
        self._known: dict[sp.Basic, Value] = dict(where.items())

    def moved(self, changes: Mapping[sp.Symbol, Value]) -> Self:
        return type(self)({**self.where, **changes})

    def of(self, node: sp.Basic) -> Value:
        value = self._known.get(node)
        if value is None:
            spend(1 + len(node.args) * ctx.prec // _BITS_A_STEP)
            value = self._known[node] = tidied(self._compute(node))
        return value

    def real(self, node: sp.Basic) -> Value:
        value = self.of(node)
        return _real_only(value) if type(value) is acb else value

    def truth(self, condition: sp.Basic) -> bool | None:
        """Whether the condition holds throughout, fails throughout, or (None) is not settled."""
        if condition.is_Relational:
            low, high = ends(minus(self.real(condition.lhs), self.real(condition.rhs)))
            excluded = {-1: low >= 0, 0: low > 0 or high < 0, 1: high <= 0}
            signs = {sign for sign, is_excluded in excluded.items() if not is_excluded}
            wanted = SIGNS_THAT_SATISFY[condition.rel_op]
            return True if signs <= wanted else None if signs & wanted else False
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            decisive = isinstance(condition, sp.Or)
            parts = {self.truth(part) for part in condition.args}
            return decisive if decisive in parts else None if None in parts else not decisive
        if isinstance(condition, sp.Not | sp.ITE) and condition.to_nnf() != condition:
            return self.truth(condition.to_nnf())
        raise Unsupported(f"the condition {condition}")

    def other(self, node: sp.Basic) -> Value:
        """The value of a node that is no plain function of its arguments' values."""
        raise Unsupported(type(node).__name__)

    def _compute(self, node: sp.Basic) -> Value:
        if node.is_Mul:
            return reduce(times, map(self.of, node.args))
        if node.is_Add:
            return reduce(add, map(self.of, node.args))
        if node.is_Rational:
            return fmpq(node.p, node.q)
        if node.is_Pow:
            return power(self.of(node.base), self.of(node.exp))
        if node.is_Symbol:
            raise Unsupported(f"{node} without a value")
        if not node.args or isinstance(node, sp.CRootOf):
            return self._constant(node)
        kind = node.func
        if kind in _COUNTING and (count := self._count(node)) is not None:
            return count
        if kind in REAL_FUNCTIONS or kind in COMPLEX_FUNCTIONS:
            return self._function(node)
        if kind is sp.Piecewise:
            return self._piecewise(node)
        if kind is sp.hyper:
            above, below = ([complex_ball(self.of(a)) for a in row] for row in node.args[:2])
            value = complex_ball(self.of(node.argument)).hypgeom([*above], [*below])
            return value if node.has(sp.I) else _real_only(value)
        if (plain := undisguised(node)) is not None:
            return self.of(plain)
        return self.other(node)

    def _constant(self, node: sp.Basic) -> Value:
        require(node not in _NOT_FINITE)
        if node in _CONSTANTS:
            return _CONSTANTS[node]()
        if isinstance(node, sp.CRootOf):
            require(node.is_real)
            coefficients = [int(c) for c in reversed(node.poly.all_coeffs())]
            return real_roots(fmpq_poly(coefficients))[node.index]
        return self.of(sp.Rational(node)) if node.is_Float else self.other(node)

    def _count(self, node: sp.Basic) -> Value | None:
        """Factorials and their like stay exact for whole numbers."""
        arguments = [self.of(argument) for argument in node.args]
        if all(type(n) is fmpq and n.q == 1 and abs(n) <= _LARGEST_COUNT for n in arguments):
            try:
                count = node.func(*(int(n) for n in arguments))
            except ValueError as error:
                raise Undefined from error
            return self.of(count) if count.is_Atom else None
        return None

    def _function(self, node: sp.Basic) -> Value:
        kind, arguments = node.func, [self.of(argument) for argument in node.args]
        is_real = acb not in map(type, arguments)
        if is_real and kind in REAL_FUNCTIONS:
            return REAL_FUNCTIONS[kind](*arguments)
        if kind in COMPLEX_FUNCTIONS:
            spend(_STEPS_A_FUNCTION * (1 + (ctx.prec // _BITS_A_STEP) ** 2))
            value = COMPLEX_FUNCTIONS[kind].evaluate(*map(complex_ball, arguments))
            return _real_only(value) if is_real else value
        if kind in REAL_PARTS:
            return REAL_PARTS[kind](*arguments)
        if kind in (sp.Abs, sp.conjugate):
            return (size if kind is sp.Abs else acb.conjugate)(*arguments)
        return REAL_FUNCTIONS[kind](*map(self.real, node.args))

    def _piecewise(self, node: sp.Piecewise) -> Value:
        possible = []
        for branch, condition in node.args:
            holds = self.truth(condition)
            if holds is not False:
                possible.append(self.of(branch))
            if holds:
                return hull(*possible)
        raise Undefined


def _real_only(value: acb) -> Value:
    require(value.imag.is_zero())
    return tidied(value.real)
