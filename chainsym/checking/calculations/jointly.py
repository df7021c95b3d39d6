"""One set of inputs, within their rounding, that gives several printed numbers at once."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from chainsym.checking.calculations.judging import Judgement
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Box, Interval, Point, enclose
from chainsym.numerics.minimax import least_worst_miss

_ROUNDS = 12
_STEP = Fraction(1, 1000)


def needs_other_inputs(number: Judgement) -> bool:
    """Whether it holds, but is neither rounded nor cut off from what the printed inputs give."""
    value, (low, high) = number.trial.value, _target(number)
    is_from_printed = value is not None and low <= value < high
    return bool(number.outcome) and number.outcome.needs_rounding and not is_from_printed


def hold_together(numbers: Sequence[Judgement]) -> bool:
    """Whether such inputs were found. Linear programs lead the search; enclosures confirm it."""
    box = {symbol: side for number in numbers for symbol, side in number.trial.box.items()}
    point: Point | None = {symbol: side.middle for symbol, side in box.items()}
    with suppress(Undefined):
        for _ in range(_ROUNDS):
            if point is None:
                break
            if all(enclose(n.trial.expr, point).lies_in(_target(n)) for n in numbers):
                return True
            better = _best_if_linear(numbers, box, point)
            point = None if better == point else better
    return False


def _target(number: Judgement) -> Interval:
    """All that is rounded or cut off to the number: a last digit alone makes no conflict."""
    (low, high), half = (
        map(Fraction, number.printed.interval),
        Fraction(number.printed.last_place) / 2,
    )
    return Interval(low - half, high) if number.printed.value < 0 else Interval(low, high + half)


def _best_if_linear(numbers: Sequence[Judgement], box: Box, point: Point) -> Point | None:
    """The point with the least worst miss. Inputs run from 0 to 1, misses count last places."""
    places = {symbol: (point[symbol] - side.low) / side.width for symbol, side in box.items()}
    rows, offsets = [], []
    for number in numbers:
        slopes, here = dict.fromkeys(box, Fraction(0)), _miss(number, point)
        for symbol in number.trial.box:
            step = _STEP if places[symbol] < Fraction(1, 2) else -_STEP
            moved = {**point, symbol: point[symbol] + step * box[symbol].width}
            slopes[symbol] = (_miss(number, moved) - here) / step
        rows.append(list(map(float, slopes.values())))
        offsets.append(float(here - sum(slopes[s] * places[s] for s in box)))
    if (found := least_worst_miss(rows, offsets)) is None:
        return None
    shares = (Fraction(min(max(x, 0.0), 1.0)).limit_denominator(10**9) for x in found)
    return {s: side.low + side.width * x for (s, side), x in zip(box.items(), shares, strict=True)}


def _miss(number: Judgement, point: Point) -> Fraction:
    target = _target(number)
    return (enclose(number.trial.expr, point).middle - target.middle) / target.width
