"""Enclosures of definite integrals: Arb between the ends, and bounds on growth at improper ones."""

from contextlib import suppress
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx, fmpq

from chainsym.numerics.budget import spend
from chainsym.numerics.elementary import (
    ZERO,
    Span,
    Undefined,
    Unsupported,
    Value,
    ball,
    complex_ball,
    exact_ends,
    minus,
    precision,
    require,
    sign_of,
    tidied,
)
from chainsym.numerics.growth import Growth, T
from chainsym.numerics.integrands import UNKNOWN, continued
from chainsym.numerics.kinks import with_kinks_shown
from chainsym.numerics.values import Values
from chainsym.numerics.waves import SMOOTHNESS, derivatives, disc, roughness, waves_of

_MOST_BITS = 170  # the cost grows with their square
_BITS_OVER_A_RANGE = 24
_GUARD_BITS = 30
_EVALUATIONS_PER_BIT = 400
_CUTS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384)
_RADIANS = 1_000  # of an endless oscillation that are integrated before its tail is summed up


def bits_wanted(values: Values) -> int:
    is_range = Span in map(type, values.where.values())
    return _BITS_OVER_A_RANGE if is_range else min(ctx.prec, _MOST_BITS)


def enclose_integral(
    integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, values: Values
) -> Value:
    if low.has(x) or high.has(x):  # as in the integral of f(x) from 0 to x
        inner = sp.Dummy(real=True)
        integrand, x = integrand.subs(x, inner), inner
    bits = bits_wanted(values)
    with precision(bits + _GUARD_BITS):
        total = _Quadrature(with_kinks_shown(integrand), x, values, bits).between(low, high)
    require(total.is_finite())
    if integrand.has(sp.I):
        return total
    require(total.imag.contains(0))
    return total.real


class _Quadrature:
    def __init__(self, integrand: sp.Expr, x: sp.Symbol, values: Values, bits: int) -> None:
        self._integrand, self._x, self._values, self._bits = integrand, x, values, bits
        self._is_real = not integrand.has(sp.I)

    def between(self, low: sp.Expr, high: sp.Expr) -> acb:
        direction = self._direction(low, high)
        if direction < 0:
            return -self.between(high, low)
        zero = sp.S.Zero
        holds_zero = self._direction(low, zero) > 0 and self._direction(zero, high) > 0
        if holds_zero and (low.is_infinite or high.is_infinite or self._is_singular(zero)):
            return self.between(low, zero) + self.between(zero, high)
        if not direction:
            require(not (low.is_infinite or high.is_infinite))
            width = minus(self._values.real(high), self._values.real(low))
            whole = ball(self._values.real(low)).union(ball(self._values.real(high)))
            return acb(0) if width == 0 else ball(width) * self._directly(acb(whole))
        tolerance = self._typical_size(low, high) * arb(2) ** -self._bits
        (start, head, lost), (stop, tail, more) = (
            self._cut(end, inwards, tolerance, other)
            for end, inwards, other in ((low, 1, high), (high, -1, low))
        )
        # Close to a singular end, its distance and what cancels there need digits of their own.
        with precision(ctx.prec + 2 * max(lost, more)):
            return head + tail + self._proper(start, stop, tolerance)

    def _direction(self, low: sp.Expr, high: sp.Expr) -> int:
        if low.is_infinite or high.is_infinite:
            return 0 if low == high else 1 if low == -sp.oo or high == sp.oo else -1
        return sign_of(minus(self._values.real(high), self._values.real(low)))

    def _is_singular(self, end: sp.Expr) -> bool:
        try:
            self._values.moved({self._x: self._values.real(end)}).of(self._integrand)
        except Unsupported:
            raise
        except Undefined:
            return True
        return False

    def _typical_size(self, low: sp.Expr, high: sp.Expr) -> arb:
        """A guess at the size of the integral. It sets the effort, and no bound rests on it."""
        function = continued(self._integrand, self._x, self._values)
        first, last = (None if e.is_infinite else ball(self._values.real(e)) for e in (low, high))
        if first is None or last is None:
            steps = [arb(fmpq(13, 10)) * arb(4) ** n for n in range(-16, 17)]
        else:
            steps = [(last - first) * fmpq(10, 23) / arb(3) ** n for n in range(12)]
        sizes = [
            (step * function(acb(end + inwards * step).mid(), False)).abs_lower()
            for end, inwards in ((first, 1), (last, -1))
            for step in steps
            if end is not None
        ]
        return max((size for size in sizes if size.is_finite() and size > 0), default=arb(1))

    def _cut(
        self, end: sp.Expr, inwards: int, tolerance: arb, other: sp.Expr
    ) -> tuple[sp.Expr, acb, int]:
        """Where to stop short of an end, the part cut off, and the bits lost in getting close."""
        if not (end.is_infinite or self._is_singular(end)):
            return end, acb(0), 0
        if end.is_infinite:
            with suppress(Undefined):
                return self._cut_oscillation(-inwards, other)
        place = -inwards / T if end.is_infinite else end + inwards * T
        parts = _near_end(self._integrand, self._x, place, bool(end.is_infinite))
        best = None
        for bits in _CUTS:
            cut = place.xreplace({T: sp.Rational(1, 2**bits)})
            if self._direction(cut, other) != inwards:
                continue
            with suppress(Undefined):
                growth = Growth(self._values, fmpq(1, 2**bits))
                rest = acb(*(ball(tidied(growth.integral(growth.of(part)))) for part in parts))
                best = cut, rest, 0 if end.is_infinite else bits
                if rest.rad() < tolerance:
                    break
        if best is None:
            raise Unsupported("an integral that is not shown to converge")
        return best

    def _cut_oscillation(self, side: int, other: sp.Expr) -> tuple[sp.Expr, acb, int]:
        """Integrate by parts, again and again, where a wave dies away only as a power."""
        x, values = self._x, self._values
        waves = waves_of(self._integrand.xreplace({x: side * x}), x)
        frequencies = [ball(values.real(wave.frequency)) for wave in waves]
        rates = [frequency.abs_lower() for frequency in frequencies if frequency != 0]
        require(bool(rates) and min(rates) > 0)
        start = exact_ends(_RADIANS / min(rates) + 1)[1].ceil()
        start += 0 if other.is_infinite else exact_ends(abs(ball(values.real(other))))[1].ceil()
        growth, there = Growth(values, fmpq(1, start)), values.moved({x: fmpq(start)})
        require(all(growth.of(w.amplitude.xreplace({x: 1 / T})).rate == 0 for w in waves))
        total = acb(0)
        for (weight, _, amplitude), frequency in zip(waves, frequencies, strict=True):
            if frequency == 0:
                part = enclose_integral(amplitude, x, sp.Integer(int(start)), sp.oo, values)
            else:
                step = acb(0, 1) / frequency
                slopes = enumerate(derivatives(amplitude, x)[:-1], start=1)
                part = sum(step**n * complex_ball(there.of(slope)) for n, slope in slopes)
                part *= acb(0, frequency * start).exp()
                part += disc(roughness(amplitude, x, fmpq(start), values) / frequency**SMOOTHNESS)
            total += complex_ball(values.of(weight)) * part
        return sp.Integer(side * int(start)), total, 0

    def _proper(self, low: sp.Expr, high: sp.Expr, tolerance: arb) -> acb:
        values = self._values.moved({})  # at the precision of now
        function = continued(self._integrand, self._x, values)
        failures: list[BaseException] = []
        steps = 2 + sp.count_ops(self._integrand) * (1 + ctx.prec // _MOST_BITS) // 5

        def guarded(z: acb, analytic: bool) -> acb:
            """Arb cannot pass an exception on, and that of a time limit must not be lost."""
            try:
                if failures:
                    return acb(0)
                spend(steps)
                value = function(z, analytic)
                if analytic:
                    return value
                require(not self._is_real or value.imag.contains(0))
                return value if value.is_finite() else self._directly(z)
            except BaseException as error:
                failures.append(error)
                return acb(0)

        total, inner = acb(0), []
        for end, sign in ((values.real(low), -1), (values.real(high), 1)):
            inner.append(ball(end).mid() if type(end) is Span else ball(end))
            if type(end) is Span:
                total += sign * (ball(end) - inner[-1]) * self._directly(acb(ball(end)))
        require(total.is_finite())
        try:
            total += acb.integral(
                guarded,
                inner[0],
                inner[1],
                rel_tol=arb(2) ** -self._bits,
                abs_tol=tolerance,
                eval_limit=_EVALUATIONS_PER_BIT * self._bits,
                depth_limit=_EVALUATIONS_PER_BIT * self._bits,
                use_heap=True,
            )
        except SystemError as error:  # an interruption that fell just outside the guard
            failures.append(error.__cause__ or error)
        if failures:
            raise failures[0]
        return total

    def _directly(self, z: acb) -> acb:
        """All values over a stretch of the real axis, across kinks too."""
        try:
            stretch = Span(z.real.lower(), z.real.upper()) if z.real.rad() > ZERO else z.real
            return complex_ball(self._values.moved({self._x: stretch}).of(self._integrand))
        except Undefined:
            return UNKNOWN


@lru_cache(maxsize=128)
def _near_end(
    integrand: sp.Expr, x: sp.Symbol, place: sp.Expr, is_infinite: bool
) -> tuple[sp.Expr, ...]:
    """The real and any imaginary part, as an integrand in t."""
    moved = integrand.subs(x, place) / (T**2 if is_infinite else 1)
    return moved.as_real_imag() if moved.has(sp.I) else (moved,)
