"""Laplace and Fourier transforms by their rules. What no rule reaches stays the defining integral.

Both are the integral of f(t)·exp(−pt): from 0 with p = s, and over all t with p = iω.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.arithmetic import ONE, ZERO, call, power
from chainsym.checking.lowering.claims import Claim, Unjudged
from chainsym.checking.lowering.derivatives import Slope
from chainsym.numerics.factors import expanded
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas.notation import (
    Fourier,
    InverseFourier,
    InverseLaplace,
    Laplace,
    Transform,
)

_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)
_HIGHEST_POWER = 12
FORWARD = {InverseLaplace: Laplace, InverseFourier: Fourier}


class Kernel(NamedTuple):
    """A convention: the Fourier transform is scale·∫ f(t)·exp(−i·turn·ω·t) dt."""

    note: str = ""
    scale: sp.Expr = ONE
    turn: sp.Expr = ONE
    is_at_rest: bool = False
    """Under a Laplace transform, functions start from zero."""


def kernels_of(claim: Claim) -> list[Kernel]:
    if claim.trees.has(Fourier):
        unitary, named = 1 / sp.sqrt(2 * sp.pi), "The Fourier transform has the kernel {}."
        return [
            Kernel(named.format("exp(−iωt)")),
            Kernel(named.format("exp(−iωt)/√(2π)"), unitary),
            Kernel(named.format("exp(−iωt)/(2π)"), unitary**2),
            Kernel(named.format("exp(−2πift)"), turn=2 * sp.pi),
            Kernel(named.format("exp(iωt)"), turn=-ONE),
            Kernel(named.format("exp(iωt)/√(2π)"), unitary, -ONE),
        ]
    calls = claim.trees.atoms(AppliedUndef) if claim.trees.has(Laplace) else ()
    if calls and all(function.free_symbols for function in calls):
        return [Kernel(), Kernel("The initial values are taken as zero.", is_at_rest=True)]
    return [Kernel()]


def without_inverses(claim: Claim) -> Claim:
    """Two functions are the same just where their transforms are."""
    inverses = sorted(claim.sides.atoms(*FORWARD), key=str)
    forward = claim.sides.atoms(Laplace, Fourier)
    if not inverses or claim.operator != "==" or any(f.has(*FORWARD) for f in forward):
        return claim
    _, image, time = inverses[0].args
    left, right = (FORWARD[type(inverses[0])](side, time, image) for side in claim.sides)
    return replace(claim, left=left, right=right) if time.is_Symbol else claim


def integral_to_infinity(node: sp.Expr) -> tuple[sp.Expr, list[sp.Expr]] | None:
    """By the rules of Laplace's, with what must be defined for it to converge."""
    if isinstance(node, sp.Integral) and [limit[1:] for limit in node.limits] == [(0, sp.oo)]:
        rules = Transformer(Laplace, node.variables[0], Kernel(), lambda *_: sp.nan)
        rules.must_converge = True
        with suppress(TooHard, Unjudged):
            if not node.has(AppliedUndef, sp.DiracDelta, sp.Heaviside, sp.Sum):
                return rules.of(worked_out(node.function), ZERO), rules.needs
    return None


class Transformer:
    """`image` gives the transform of the unknown function of some name, at some place."""

    def __init__(
        self,
        kind: type[Transform],
        time: sp.Symbol,
        kernel: Kernel,
        image: Callable[[str, sp.Expr], sp.Expr],
    ) -> None:
        self._kind, self._t, self._kernel, self._image = kind, time, kernel, image
        self._is_one_sided, self.must_converge = kind is Laplace, False
        self._scale = ONE if self._is_one_sided else kernel.scale
        self._unit = ONE if self._is_one_sided else sp.I * kernel.turn
        self.needs: list[sp.Expr] = []
        """Defined where the delays and the scales are positive, as the rules take them to be."""

    def __call__(self, function: sp.Expr, place: sp.Expr) -> sp.Expr:
        p = self._unit * place
        with suppress(TooHard):
            is_whole = self._is_one_sided or function.has(AppliedUndef, sp.DiracDelta, Transform)
            return self._scale * (self.of if is_whole else self._of_halves)(worked_out(function), p)
        start = ZERO if self._is_one_sided else -sp.oo
        return self._scale * sp.Integral(function * sp.exp(-p * self._t), (self._t, start, sp.oo))

    def _of_halves(self, function: sp.Expr, p: sp.Expr) -> sp.Expr:
        """Each half of the axis gives a Laplace transform, if the function dies away there."""
        half = Transformer(Laplace, sp.Dummy(positive=True), self._kernel, self._image)
        half.must_converge, half.needs = True, self.needs
        sides = ((function.xreplace({self._t: side * half._t}), side * p) for side in (1, -1))
        return sp.Add(*(half.of(*side) for side in sides))

    def of(self, function: sp.Expr, p: sp.Expr) -> sp.Expr:
        waves = (w for w in function.atoms(*_WAVES) if w.has(self._t) and self._line(w.args[0]))
        function = function.xreplace({wave: wave.rewrite(sp.exp, deep=False) for wave in waves})
        terms = (
            t.as_independent(self._t, as_Add=False) for t in sp.Add.make_args(expanded(function))
        )
        return sp.Add(
            *(constant * self._of_term(term, p) for constant, term in terms if constant != 0)
        )

    def _of_term(self, term: sp.Expr, p: sp.Expr) -> sp.Expr:
        t = self._t
        for factor in sp.Mul.make_args(term):
            rest = term / factor
            if isinstance(factor, sp.exp) and (line := self._line(factor.exp)):
                return sp.exp(line[1]) * self._of_term(rest, p - line[0])
            is_impulse = isinstance(factor, sp.DiracDelta) and len(factor.args) == 1
            is_step = isinstance(factor, sp.Heaviside) and self._is_one_sided
            if (is_impulse or is_step) and (line := self._line(factor.args[0])) and line[0] == 1:
                delay = self._positive(-line[1]) if self._is_one_sided else -line[1]
                if is_impulse and not rest.has(sp.DiracDelta, sp.Heaviside, Transform):
                    return sp.exp(-p * delay) * rest.xreplace({t: delay})
                if is_step and not rest.has(sp.DiracDelta):
                    return sp.exp(-p * delay) * self.of(rest.xreplace({t: t + delay}), p)
        powers, others = sp.sift(
            sp.Mul.make_args(term), lambda f: f.as_base_exp()[0] == t, binary=True
        )
        count, rest = sp.Add(*(f.as_base_exp()[1] for f in powers)), sp.Mul(*others)
        if rest == 1 and self._is_one_sided and not count.has(t):
            if self._positive(count + 1) == 0:
                raise TooHard
            if self.must_converge and self._positive(sp.re(p)) == 0:
                raise Unjudged("the transform is no ordinary function")
            return sp.gamma(count + 1) * power(p, -count - 1)
        if count == 0:
            return self._of_function(term, p)
        if not (count.is_Integer and 0 < count <= _HIGHEST_POWER):
            raise TooHard
        slot = sp.Dummy("(place)", real=True)
        return -put_in(Slope(slot)(self._of_term(rest * t ** (count - 1), slot)), {slot: p})

    def _of_function(self, term: sp.Expr, p: sp.Expr) -> sp.Expr:
        if FORWARD.get(type(term)) is self._kind and term.args[2] == self._t:
            return put_in(term.args[0], {term.args[1]: p / self._unit}) / self._scale
        is_definite = isinstance(term, sp.Integral) and [*map(len, term.limits)] == [3]
        if is_definite and not self.must_converge:
            return self._of_convolution(term, p)
        line = isinstance(term, AppliedUndef) and len(term.args) == 1 and self._line(term.args[0])
        if not line or (self._is_one_sided and line[1] != 0):
            raise TooHard
        pace, (order,) = line[0], term.jet.orders
        q, size = p / pace, self._positive(pace) if self._is_one_sided else abs(pace)
        found = q**order * self._image(term.jet.base, q / self._unit) / self._scale
        for n in range(order if self._is_one_sided and not self._kernel.is_at_rest else 0):
            found -= q**n * term.jet.stepped(0, -1 - n)(ZERO)
        return sp.exp(q * line[1]) * found / size

    def _of_convolution(self, integral: sp.Integral, p: sp.Expr) -> sp.Expr:
        t, ((lag, *ends),) = self._t, integral.limits
        if ends != ([0, t] if self._is_one_sided else [-sp.oo, sp.oo]):
            raise TooHard
        earlier, later = integral.function.as_independent(t, as_Add=False)
        if (later := sp.expand(later.xreplace({t: t + lag}))).has(lag):
            raise TooHard
        return self.of(earlier.xreplace({lag: t}), p) * self.of(later, p)

    def _line(self, argument: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """Its slope and its value at 0."""
        if not argument.is_polynomial(self._t) or (slope := argument.diff(self._t)).has(self._t):
            return None
        return slope, argument.xreplace({self._t: ZERO})

    def _positive(self, size: sp.Expr) -> sp.Expr:
        if (size.is_negative or size.could_extract_minus_sign()) and not size.is_positive:
            raise TooHard
        self.needs += [call(sp.log, size)] if size.free_symbols else []
        return size
