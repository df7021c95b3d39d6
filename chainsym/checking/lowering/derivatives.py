"""Derivatives of trees as written, by the rules of calculus alone, and of unknown functions."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef, ArgumentIndexError

from chainsym.checking.lowering.arithmetic import ONE, ZERO, call, minus, over, plus, power, times
from chainsym.checking.lowering.claims import Unjudged
from chainsym.numerics.budget import spend
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import name_of

PARAMETER = sp.Symbol("(parameter)", real=True)
"""What the quantities of a differential, such as dW = F dx, vary with."""
_STEPS_A_PART = 10


class Jet(NamedTuple):
    """An unknown function, or one of its derivatives."""

    base: str
    variables: tuple[str, ...]
    orders: tuple[int, ...]

    def stepped(self, place: int, step: int) -> "Jet":
        return self._replace(
            orders=tuple(n + step * (i == place) for i, n in enumerate(self.orders))
        )

    @property
    def name(self) -> str:
        order = sum(self.orders)
        if not order:
            return self.base
        if self.variables == ("t",) and order <= 3:
            stem = name_of(self.base).stem
            return f"{stem}{'d' * order}ot{self.base.removeprefix(stem)}"
        d = "d" if len(self.variables) == 1 else "∂"
        top = f"{d}{_raised(order)}{self.base}"
        below = (
            f"{d}{v}{_raised(n)}" for v, n in zip(self.variables, self.orders, strict=True) if n
        )
        return top if self.variables == (PARAMETER.name,) else f"{top}/{''.join(below)}"

    def __call__(self, *arguments: sp.Expr) -> sp.Expr:
        return sp.Function(self.name, real=True, jet=self)(*arguments)


def _raised(order: int) -> str:
    return "" if order == 1 else str(order).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def unknown(name: str, variables: Sequence[sp.Symbol]) -> Jet:
    return Jet(name, tuple(variable.name for variable in variables), (0,) * len(variables))


class Slope:
    """The derivative by a symbol, or by an unknown function, with the `held` ones fixed."""

    def __init__(self, variable: sp.Expr, held: Collection[sp.Expr] = ()) -> None:
        self._variable = variable
        self._known: dict[sp.Basic, sp.Expr] = {**dict.fromkeys(held, ZERO), variable: ONE}
        self.needs: list[sp.Expr] = []
        """What must be defined, since there is no derivative at a kink or a jump."""

    def __call__(self, node: sp.Expr) -> sp.Expr:
        if node not in self._known:
            self._known[node] = self._compute(node) if node.has(self._variable) else ZERO
        return self._known[node]

    def _compute(self, node: sp.Expr) -> sp.Expr:
        parts = node.args
        spend(_STEPS_A_PART * len(parts))
        if node.is_Add:
            return plus(*map(self, parts))
        if node.is_Mul:
            return plus(*(times(*parts[:i], self(p), *parts[i + 1 :]) for i, p in enumerate(parts)))
        if node.is_Pow:
            base, exponent = parts
            lowered = minus(exponent if exponent.free_symbols else worked_out(exponent), ONE)
            by_base = times(exponent, power(base, lowered), self(base))
            return plus(by_base, times(node, call(sp.log, base), self(exponent)))
        if isinstance(node, sp.Integral):
            return self._of_integral(node)
        if isinstance(node, sp.Sum) and not sp.Tuple(*node.limits).has(self._variable, sp.oo):
            return sp.Sum(self(node.function), *node.limits)
        if isinstance(node, sp.Piecewise):
            self.needs += [power(minus(*c.args), -1) for c in node.atoms(sp.Rel)]
            return call(sp.Piecewise, *((self(branch), condition) for branch, condition in parts))
        if isinstance(node, sp.Min | sp.Max):
            first, rest = parts[0], call(node.func, *parts[1:])
            gap = times(ONE if isinstance(node, sp.Max) else -ONE, call(sp.Abs, minus(first, rest)))
            return times(sp.S.Half, self(plus(first, rest, gap)))
        if isinstance(node, sp.log) and len(parts) == 2:
            return self(over(*(call(sp.log, part) for part in parts)))
        if not isinstance(node, sp.Function):
            raise Unjudged(f"the derivative of {type(node).__name__} is not worked out")
        inner = [(place, slope) for place, part in enumerate(parts) if (slope := self(part)) != 0]
        return plus(*(times(self._outer(node, place), slope) for place, slope in inner))

    def _outer(self, node: sp.Function, place: int) -> sp.Expr:
        inside = node.args[place]
        if isinstance(node, AppliedUndef):
            return node.jet.stepped(place, 1)(*node.args)
        if isinstance(node, sp.Abs):
            return over(inside, node)
        if isinstance(node, sp.sign | sp.floor | sp.ceiling):
            self.needs.append(power(inside if node.func is sp.sign else minus(inside, node), -1))
            return ZERO
        slots = [sp.Dummy(real=True) for _ in node.args]
        try:
            rule = call(node.func, *slots).fdiff(place + 1)
        except ArgumentIndexError:
            rule = sp.nan
        if rule.has(sp.nan, sp.Derivative, sp.Subs, sp.DiracDelta):
            raise Unjudged(f"the derivative of {node.func.__name__} is not worked out")
        return put_in(rule, dict(zip(slots, node.args, strict=True)))

    def _of_integral(self, node: sp.Integral) -> sp.Expr:
        """By Leibniz's rule."""
        *others, (variable, *ends) = node.limits
        inner = sp.Integral(node.function, *others) if others else node.function
        if not ends:
            return inner if variable == self._variable else sp.Integral(self(inner), variable)
        low, high = (times(put_in(inner, {variable: end}), self(end)) for end in ends)
        inside = self(inner)
        return plus(
            minus(high, low), inside if inside == 0 else sp.Integral(inside, node.limits[-1])
        )
