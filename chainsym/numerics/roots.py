"""A root of a polynomial as a function of its coefficients, such as a natural frequency."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import mpmath
import sympy as sp

from chainsym.numerics.elementary import Undefined

_DIGITS = 60


class RealRoot(sp.Function):
    """`RealRoot(i, a_n, …, a_0)`: root i, counted from 0 upwards, where all are real and simple."""

    is_real = True

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        coefficients = self.args[1:]
        degree = len(coefficients) - 1
        slope = sum((degree - n) * a * self ** (degree - n - 1) for n, a in enumerate(coefficients))
        return -(self ** (degree - (argindex - 2))) / slope

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        index, *coefficients = self.args
        if self.free_symbols:
            return None
        root = _approximate_roots([a._to_mpmath(4 * _DIGITS) for a in coefficients])[int(index)]
        return sp.Float(root, precision=prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        index, *coefficients = self.args
        listed = r",\; ".join(printer._print(a) for a in coefficients)
        root = rf"\operatorname{{root}}_{{{index + 1}}}\left({listed}\right)"
        return f"{root}^{{{exp}}}" if exp else root


def enclose_root(iv: Any, index: int, coefficients: Sequence[Any]) -> Any:
    """Bracket a root for all coefficients in their intervals.

    As many disjoint changes of sign as the degree hold one root each, and there are no others.
    """
    if 0 in coefficients[0]:
        raise Undefined
    guesses = _approximate_roots([mpmath.mp.make_mpf(a.mid._mpi_[0]) for a in coefficients])
    scale = max(abs(guess) for guess in guesses) or 1
    brackets = [_bracket(iv, coefficients, guess, scale) for guess in guesses]
    if any(below.b >= above.a for below, above in pairwise(brackets)):
        raise Undefined
    return brackets[index]


def _bracket(iv: Any, coefficients: Sequence[Any], guess: Any, scale: Any) -> Any:
    def value(x: Any) -> Any:
        total = iv.mpf(0)
        for coefficient in coefficients:
            total = total * x + coefficient
        return total

    centre = iv.mpf(guess).mid
    for step in range(-min(iv.prec, 3 * _DIGITS) + 10, 1, 2):
        reach = iv.mpf(scale) * iv.mpf(2) ** step
        low, high = (centre - reach).a, (centre + reach).b
        if (value(low) * value(high)).b < 0:
            return iv.mpf([low, high])
    raise Undefined


def _approximate_roots(coefficients: Sequence[Any]) -> list[Any]:
    with mpmath.workdps(_DIGITS):
        try:
            roots = mpmath.polyroots(coefficients, maxsteps=500, extraprec=4 * _DIGITS)
        except mpmath.libmp.NoConvergence as error:
            raise Undefined from error
        return sorted(mpmath.re(root) for root in roots)
