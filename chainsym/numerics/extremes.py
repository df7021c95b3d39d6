"""The least and greatest value of an expression over a box, by branch and bound."""

import heapq
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count

import sympy as sp

from chainsym.numerics.elementary import Undefined, Unsupported
from chainsym.numerics.intervals import DEFAULT_BITS, Box, Enclosures, Interval, Point, enclose
from chainsym.numerics.kinks import JUMPS
from chainsym.numerics.roots import RealRoot
from chainsym.numerics.unevaluated import BINDING, put_in, worked_out

_MOST_SPLITS = 400
_FEW_SPLITS, _FEW_BITS = 30, 40
_FINE_ROOT = 100
_SMOOTH = (
    sp.Add, sp.Mul, sp.Pow, sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.asin, sp.acos, sp.atan,
    sp.sinh, sp.cosh, sp.tanh, RealRoot,
)  # fmt: skip
_TIGHT = Fraction(1, 10**7)


@dataclass(frozen=True)
class Extreme:
    bound: Fraction | float
    """No value in the box lies beyond this. It is infinite where a pole may be in the box."""
    point: Point | None
    """The best point found."""
    value: Interval | None


Enough = Callable[[Extreme], bool]


def _is_tight(extreme: Extreme) -> bool:
    value = extreme.value
    return value is not None and value.low - extreme.bound <= _TIGHT * value.magnitude


def minimum(expr: sp.Expr, box: Box, enough: Enough = _is_tight) -> Extreme:
    """Narrow the least value until `enough` is content or a fixed budget is spent."""
    box = {symbol: box[symbol] for symbol in sorted(expr.free_symbols, key=sp.default_sort_key)}
    order = count()
    queue: list[tuple[Fraction | float, int, Box]] = []
    best_point: Point | None = None
    best: Interval | None = None
    parts: list[Box] = [box]
    is_dear = expr.has(*BINDING)  # each value takes a quadrature or a search
    for splits in range(_FEW_SPLITS if is_dear else _MOST_SPLITS):
        for part in parts:
            bound, narrowed = _lower_bound(expr, part)
            centre = {symbol: side.middle for symbol, side in narrowed.items()}
            with suppress(Undefined):
                value = enclose(expr, centre, _FEW_BITS if is_dear else DEFAULT_BITS)
                if best is None or value.high < best.high:
                    best_point, best = centre, value
            heapq.heappush(queue, (bound, next(order), narrowed))
        bound, _, lowest = heapq.heappop(queue)
        extreme = Extreme(bound, best_point, best)
        parts = _halves(lowest, box)
        is_hopeless = is_dear and bound == -math.inf and splits > len(box)
        if not parts or enough(extreme) or is_hopeless:
            break
    return extreme


def maximum(expr: sp.Expr, box: Box) -> Extreme:
    mirrored = minimum(sp.Mul(-1, expr, evaluate=False), box)
    value = mirrored.value and Interval(-mirrored.value.high, -mirrored.value.low)
    return Extreme(-mirrored.bound, mirrored.point, value)


def _lower_bound(expr: sp.Expr, box: Box) -> tuple[Fraction | float, Box]:
    """A bound, and the face of the box on which the minimum must lie."""
    enclosures = Enclosures(box)
    try:
        bound = enclosures.of(expr).low
    except Unsupported:
        raise
    except Undefined:
        return -math.inf, box
    free = [symbol for symbol, side in box.items() if side.width]
    if not free or expr.has(*JUMPS, sp.I):  # a complex part may cross a branch cut
        return bound, box
    try:
        slopes = {symbol: enclosures.of(_slope(expr, symbol)) for symbol in free}
    except Undefined:
        return bound, box
    ends = {s: box[s].low for s in free if slopes[s].low >= 0}
    ends |= {s: box[s].high for s in free if slopes[s].high <= 0}
    if ends:
        return _lower_bound(expr, {**box, **{s: Interval(end, end) for s, end in ends.items()}})
    # The mean value theorem is tighter than plain intervals where a symbol repeats.
    centre = enclose(expr, {symbol: side.middle for symbol, side in box.items()})
    reach = sum(slopes[symbol].magnitude * box[symbol].width / 2 for symbol in free)
    return max(bound, centre.low - reach), box


@lru_cache(maxsize=1 << 14)
def _slope(expr: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    """Left as the chain rule gives it: it is only enclosed, and tidying it takes far longer."""
    if not expr.args:
        return sp.S.One if expr == symbol else sp.S.Zero
    if not isinstance(expr, _SMOOTH):
        # Differentiating evaluates each power, and SymPy's way with 24^0.523456789 does not end.
        is_fine = any(not p.exp.is_Rational or p.exp.q > _FINE_ROOT for p in expr.atoms(sp.Pow))
        return (worked_out(expr) if is_fine else expr).diff(symbol)
    inner = ((n, _slope(part, symbol)) for n, part in enumerate(expr.args))
    terms = [_product(*_outer(expr, n), slope) for n, slope in inner if slope is not sp.S.Zero]
    return sp.Add(*terms, evaluate=False)


@lru_cache(maxsize=1 << 12)
def _outer(expr: sp.Expr, n: int) -> tuple[sp.Expr, ...]:
    """The factors of the derivative of `expr` by its nth argument."""
    if expr.is_Add or expr.is_Mul:
        return () if expr.is_Add else (*expr.args[:n], *expr.args[n + 1 :])
    if expr.is_Pow and n:
        return expr, sp.log(expr.base, evaluate=False)
    if expr.is_Pow:
        lowered = expr.exp - 1 if expr.exp.is_Rational else sp.Add(expr.exp, -1, evaluate=False)
        return expr.exp, sp.Pow(expr.base, lowered, evaluate=False) if lowered != 0 else sp.S.One
    names = [p if p.is_Integer else sp.Symbol(f"a{i}", real=True) for i, p in enumerate(expr.args)]
    rule = expr.func(*names).diff(names[n])
    return (put_in(rule, dict(zip(names, expr.args, strict=True))),)


def _product(*factors: sp.Expr) -> sp.Expr:
    return sp.Mul(*factors, evaluate=False)


def _halves(box: Box, whole: Box) -> list[Box]:
    free = [symbol for symbol, side in box.items() if side.width]
    if not free:
        return []
    widest = max(free, key=lambda symbol: box[symbol].width / whole[symbol].width)
    side = box[widest]
    return [
        {**box, widest: Interval(side.low, side.middle)},
        {**box, widest: Interval(side.middle, side.high)},
    ]
