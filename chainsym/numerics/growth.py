"""Rigorous bounds on how an expression grows or dies away as t → 0 from above."""

from contextlib import suppress
from functools import lru_cache, reduce
from typing import NamedTuple

import sympy as sp
from flint import arb, fmpq

from chainsym.numerics.budget import spend
from chainsym.numerics.complex_functions import undisguised
from chainsym.numerics.elementary import (
    ONE,
    ZERO,
    Span,
    Undefined,
    Value,
    add,
    ends,
    exact_ends,
    hull,
    inverse,
    is_zero,
    power,
    require,
    sign_of,
    size,
    tidied,
    times,
)
from chainsym.numerics.kinks import KINKS, kink_of
from chainsym.numerics.real_functions import REAL_FUNCTIONS
from chainsym.numerics.values import Values

T = sp.Dummy("t", positive=True)

_UP_TO_ONE = Span(ZERO, ONE)
_HIGHEST_ZERO = 6
_STEPS_AN_ORDER = 10
_LOG_POWER = fmpq(1, 16)
_LEVELLING = {sp.atan: sp.pi / 2, sp.tanh: sp.S.One, sp.erf: sp.S.One}
_EXPONENTIAL = (sp.sinh, sp.cosh, sp.coth)


class Order(NamedTuple):
    """A value in factor · t^power · exp(−rate/t)."""

    factor: Value
    power: fmpq = ZERO
    rate: fmpq = ZERO


class Growth:
    """Orders that hold for every t in (0, reach], where reach ≤ 1. Raises Undefined if unknown."""

    def __init__(self, values: Values, reach: fmpq) -> None:
        self._reach = reach
        self._at_zero, self._near = values.moved({T: ZERO}), values.moved({T: Span(ZERO, reach)})
        self._known = {T: Order(ONE, ONE)}

    def of(self, node: sp.Expr) -> Order:
        if node not in self._known:
            spend(_STEPS_AN_ORDER)
            order = self._new(node)
            self._known[node] = order._replace(factor=tidied(order.factor))
        return self._known[node]

    def range(self, order: Order) -> Value:
        """All the values of a bounded order."""
        if order.power == order.rate == 0 or is_zero(order.factor):
            return order.factor
        require(order.rate > 0 or (order.rate == 0 and order.power > 0))
        peak = self._reach if order.power >= 0 else min(self._reach, -order.rate / order.power)
        return times(order.factor, Span(ZERO, _scale(order, peak)))

    def integral(self, order: Order) -> Value:
        """Over t from 0 to the reach."""
        if order.rate or is_zero(order.factor):
            return times(self.range(order), self._reach)
        raised = order.power + 1
        require(raised > 0)
        return times(order.factor, power(self._reach, raised) / raised)

    def _new(self, node: sp.Expr) -> Order:
        if not node.has(T):
            return Order(self._near.real(node))
        if node.is_Mul:
            return reduce(_product, map(self.of, node.args))
        try:
            bounded = self._near.real(node)
        except Undefined:
            return self._by_parts(node)
        if not sign_of(bounded):
            for way in (self._by_parts, self._by_taylor)[:: 1 if node.is_Pow else -1]:
                with suppress(Undefined):
                    return way(node)
        return Order(bounded)

    def _by_taylor(self, node: sp.Expr) -> Order:
        """Where its first n terms vanish, the n-th derivative over the reach bounds the rest."""
        require(not node.has(*KINKS))
        for n in range(_HIGHEST_ZERO + 1):
            if not (is_zero(self._at_zero.of(node)) or _vanishes(node)):
                break
            node = _slope(node) / (n + 1)
        else:
            raise Undefined
        return Order(self._near.real(node), fmpq(n))

    def _by_parts(self, node: sp.Expr) -> Order:
        if node.is_Add:
            total = self._sum(*map(self.of, node.args))
            if not sign_of(total.factor) and not (joined := _joined(node)).is_Add:
                with suppress(Undefined):  # leading terms have cancelled
                    return max(total, self.of(joined), key=_smallness)
            return total
        if node.is_Pow:
            if node.exp.has(T):
                return self._exp(node.exp * sp.log(node.base))
            return self._power(self.of(node.base), self._near.real(node.exp))
        if kink := kink_of(node):
            if sign := sign_of(self.of(kink.switch).factor):
                return self.of(kink.side(sign))
            if isinstance(node, sp.Abs):
                inner = self.of(kink.switch)
                return inner._replace(factor=size(inner.factor))
            require(not node.has(sp.Eq, sp.Ne, sp.acot, sp.atan2))
            return self._sum(*(_at_most(self.of(kink.side(sign))) for sign in (-1, 1)))
        return self._function(node)

    def _function(self, node: sp.Expr) -> Order:
        kind = node.func
        if kind in (sp.sin, sp.cos):
            self.of(node.args[0])  # so that it is real
            return Order(Span(-ONE, ONE))
        if kind is sp.exp:
            return self._exp(node.args[0])
        if kind is sp.log and len(node.args) == 1:
            return self._log(node.args[0])
        if kind in _EXPONENTIAL:
            return self.of(node.rewrite(sp.exp, deep=False))
        if kind is sp.erfc and sign_of(self.of(node.args[0]).factor) > 0:
            return _at_most(self._exp(-(node.args[0] ** 2)))
        if (
            kind is sp.besselj
            and node.order.is_nonnegative
            and sign_of(self.of(node.args[1])[0]) > 0
        ):
            return Order(Span(-ONE, ONE))
        if kind in _LEVELLING:
            inner, level = self.of(node.args[0]), self._near.of(_LEVELLING[kind])
            sign = sign_of(inner.factor)
            if sign and inner.power <= 0 and inner.rate <= 0:
                start = times(inner.factor, _scale(inner, self._reach))
                return Order(hull(REAL_FUNCTIONS[kind](start), sign * level))
            return Order(Span(-level, level))
        if kind in REAL_FUNCTIONS:
            return Order(REAL_FUNCTIONS[kind](*(self.range(self.of(a)) for a in node.args)))
        plain = undisguised(node)
        require(plain is not None)
        return self.of(plain)

    def _sum(self, *orders: Order) -> Order:
        terms = [order for order in orders if not is_zero(order.factor)] or [Order(ZERO)]
        _, lowest, rate = min(terms, key=_smallness)
        shares = (self.range(Order(t.factor, t.power - lowest, t.rate - rate)) for t in terms)
        return Order(reduce(add, shares), lowest, rate)

    def _power(self, base: Order, exponent: Value) -> Order:
        factor = power(base.factor, exponent)
        return _rounded_down(factor, times(base.power, exponent), times(base.rate, exponent))

    def _exp(self, exponent: sp.Expr) -> Order:
        order = self.of(exponent)
        if order.rate > 0 or (order.rate == 0 and order.power >= 0):
            return Order(REAL_FUNCTIONS[sp.exp](self.range(order)))
        slope, rest = _pole_and_rest(exponent)
        if slope != 0 and (order.power, order.rate) == (-1, 0):
            return _product(_rounded_down(ONE, ZERO, self._near.real(-slope)), self._exp(rest))
        is_steep = (order.power + 1) * self._reach <= -order.rate  # so t·exponent rises with t
        require(sign_of(order.factor) < 0 and is_steep)
        slowest = -ends(order.factor)[1] * self._reach * _scale(order, self._reach)
        return _at_most(_rounded_down(ONE, ZERO, slowest))

    def _log(self, argument: sp.Expr) -> Order:
        inner = self.of(argument)
        if inner.power == inner.rate == 0 and not sign_of(add(inner.factor, -ONE)):
            require(sign_of(inner.factor) > 0)  # ln y = (y − 1)/ξ, with ξ between 1 and y
            return _product(self.of(argument - 1), Order(inverse(inner.factor)))
        log_t = Span(-inverse(arb.const_e() * _LOG_POWER), ZERO)  # of t^−ε, since ln y ≤ y^ε/(eε)
        return self._sum(
            Order(REAL_FUNCTIONS[sp.log](inner.factor)),
            Order(times(inner.power, log_t), -_LOG_POWER),
            Order(-inner.rate, -ONE),
        )


def _scale(order: Order, t: fmpq) -> Value:
    return power(t, order.power) * (arb(-order.rate / t).exp() if order.rate else 1)


def _smallness(order: Order) -> tuple[fmpq, fmpq]:
    return order.rate, order.power


def _product(a: Order, b: Order) -> Order:
    return Order(times(a.factor, b.factor), a.power + b.power, a.rate + b.rate)


def _at_most(order: Order) -> Order:
    return order._replace(factor=times(order.factor, _UP_TO_ONE))


def _rounded_down(factor: Value, exponent: Value, rate: Value) -> Order:
    """An inexact power or rate gives only an upper bound, since t ≤ 1."""
    (lowest, highest), (slowest, fastest) = exact_ends(exponent), exact_ends(rate)
    order = Order(factor, lowest, slowest)
    return order if lowest == highest and slowest == fastest else _at_most(order)


@lru_cache(maxsize=256)
def _slope(node: sp.Expr) -> sp.Expr:
    return node.diff(T)


@lru_cache(maxsize=256)
def _vanishes(node: sp.Expr) -> bool:
    return sp.expand(node.xreplace({T: sp.S.Zero})) == 0


@lru_cache(maxsize=256)
def _joined(node: sp.Expr) -> sp.Expr:
    top, bottom = sp.together(node).as_numer_denom()
    return node if bottom == 1 else top / bottom


@lru_cache(maxsize=256)
def _pole_and_rest(exponent: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    terms = sp.Add.make_args(sp.expand_mul(exponent))
    poles = [term for term in terms if not (term * T).has(T)]
    return sp.Add(*(term * T for term in poles)), sp.Add(*(t for t in terms if t not in poles))
