"""SymPy is sometimes wrong, so its answers are compared with numbers at a few samples."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import mpmath
import sympy as sp

from chainsym.declaring.ranges import domain_of
from chainsym.declaring.symbols import with_values
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Point, enclose
from chainsym.numerics.limits import dies_away
from chainsym.numerics.sampling import spread_points

_SAMPLES = 4
# Quadrature overrules SymPy only by a gap this far above its own estimate of its error.
_QUADRATURE_MARGIN = 1e6


class StepFailed(Exception):
    """A step could not be computed. The message says why."""


def require_equal(before: sp.Basic, after: sp.Basic, assume: Sequence[sp.Rel] = ()) -> None:
    pairs = zip(before, after, strict=True) if before.is_Matrix else [(before, after)]
    for old, new in (map(with_values, pair) for pair in pairs):
        if isinstance(old, sp.Integral) and [len(limit) for limit in old.limits] == [3]:
            require_integral(old, new, assume)  # SymPy's own quadrature takes seconds
            continue
        for point in _samples([old, new], assume):
            with suppress(Undefined):
                if enclose(old, point, bits=64).misses(enclose(new, point, bits=64)):
                    raise StepFailed(f"it changes the value{_at(point)}")


def require_vanishing(remainder: sp.Expr, variable: sp.Symbol, to: sp.Expr) -> None:
    remainder, to = with_values(remainder), with_values(to)
    if dies_away(remainder, variable, to, _samples([remainder, to])) is False:
        raise StepFailed("SymPy's result is not borne out numerically")


def require_integral(integral: sp.Integral, found: sp.Expr, assume: Sequence[sp.Rel] = ()) -> None:
    integral, found = with_values(integral), with_values(found)
    ((variable, *_),) = integral.limits
    for point in _samples([integral, found], assume):
        # Whatever has no numbers, such as an unknown function, is not compared.
        with suppress(ArithmeticError, NameError, TypeError, ValueError, NotImplementedError):
            exact = enclose(found, point).middle
            there = integral.xreplace(
                {s: sp.Rational(v) for s, v in point.items() if s != variable}
            )
            ends = [mpmath.mpf(float(end)) for end in there.limits[0][1:]]
            integrand = sp.lambdify(variable, there.function, "mpmath", dummify=True)
            size = mpmath.quad(lambda x, f=integrand: abs(f(x)), ends, maxdegree=3)
            value, error = mpmath.quad(integrand, ends, error=True, maxdegree=5)
            if abs(value - float(exact)) > _QUADRATURE_MARGIN * (error + 1e-12 * abs(size)) > 0:
                raise StepFailed(f"SymPy's integral differs from quadrature{_at(point)}")


def _samples(expressions: Sequence[sp.Basic], assume: Sequence[sp.Rel] = ()) -> Iterator[Point]:
    return islice(spread_points(expressions, domain_of(expressions, assume=assume)), _SAMPLES)


def _at(point: Point) -> str:
    place = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
    return place and f" at {place}"
