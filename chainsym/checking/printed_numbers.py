"""Does a printed number follow from a formula, given how it and the inputs were rounded?"""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import sympy as sp

from chainsym.checking.outcome import Outcome, Verdict, approximately, exactly
from chainsym.checking.prover import proves_equal
from chainsym.declaring.symbols import Constant, Rounded
from chainsym.errors import InputError
from chainsym.numerics.attaining import find_witness
from chainsym.numerics.domain import Domain
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.extremes import Extreme, maximum, minimum
from chainsym.numerics.intervals import Box, Interval, Point, enclose
from chainsym.numerics.unevaluated import BINDING, put_in
from chainsym.quantities.numbers import PrintedNumber

_PRECISIONS = (200, 1_000, 6_000)


def rounding_box(expr: sp.Expr) -> tuple[sp.Expr, Box]:
    """Exact constants get their values; each rounded one becomes a symbol with its interval."""
    values, box = {}, {}
    for constant in sorted(expr.atoms(Constant), key=lambda c: (c.meaning, c.name)):
        if isinstance(constant, Rounded):
            digits = sp.Dummy(constant.meaning or constant.number.digits, real=True)
            box[digits] = Interval(*map(Fraction, constant.number.interval))
            values[constant] = constant.unit.to_si(digits)
        else:
            values[constant] = constant.value
    return put_in(expr, values), box


def check_number(expr: sp.Expr, printed: PrintedNumber, unit: str = "") -> Outcome:
    """Compare `expr`, which is in the printed number's `unit` and has only constants left."""
    expr, box = rounding_box(expr)
    missing = sorted(map(str, expr.free_symbols - set(box)))
    if missing:
        raise InputError(f"No value is given for {', '.join(missing)}.")
    return check_over_box(expr, box, printed, unit)


def check_over_box(
    expr: sp.Expr, box: Box, printed: PrintedNumber, unit: str = "", is_brief: bool = False
) -> Outcome:
    """Compare `expr`, whose symbols are printed as the middles of their intervals in `box`.

    A brief outcome says what the rounding allows only if the verdict turns on that.
    """
    target = Interval(*map(Fraction, printed.interval))
    nominal = {symbol: side.middle for symbol, side in box.items()}
    value = _value(expr, nominal, target)
    if value is None:
        return _without_value(expr, box, nominal, printed)

    box = {} if is_brief and value.lies_in(target) else box
    bounds = range_over(expr, box) if box else value
    digits = max(6, len(printed.digits.partition("e")[0].lstrip("-0.")) + 2)
    found = f"{approximately(value, digits)} {unit}".strip()
    span = "…".join(_bound_text(bound, digits) for bound in bounds)
    allowed = f"; the inputs' rounding allows {span}" if box else ""

    def outcome(verdict: Verdict, detail: str, needs_rounding: bool = False) -> Outcome:
        interval = (_float(bounds[0]), _float(bounds[1]))
        return Outcome(verdict, detail, None, _float(value.middle), interval, needs_rounding)

    if value.lies_in(target) or _is_tie(expr, nominal, value, target):
        return outcome(Verdict.CONSISTENT, f"{found} matches {printed.digits} as printed{allowed}.")
    if bounds[1] < target.low or bounds[0] > target.high:
        off = _misfit(printed, value, target)
        return outcome(
            Verdict.REFUTED, f"The formula gives {found}, not {printed.digits}{off}{allowed}."
        )
    starts = [end.point for end in _extremes(expr, tuple(box.items())) if end.point]
    witness = find_witness(expr, box, target, starts)
    if witness is None:
        lacking = f"no inputs were found that give {printed.digits}"
        return outcome(Verdict.UNDECIDED, f"The formula gives {found}{allowed}, yet {lacking}.")
    return outcome(
        Verdict.CONSISTENT,
        f"{found} matches {printed.digits} only within the inputs' rounding, which allows {span}; "
        f"for example at {_moved(witness, nominal)}.",
        needs_rounding=True,
    )


def range_over(expr: sp.Expr, box: Box) -> tuple[Fraction | float, Fraction | float]:
    """Bounds on the values in the box, as tight as they can quickly be made."""
    uses = [node for node in sp.preorder_traversal(expr) if node in box]
    if len(uses) == len(set(uses)) and not expr.has(*BINDING):
        with suppress(Undefined):  # where no symbol repeats, plain intervals lose nothing
            return enclose(expr, box)
    low, high = _extremes(expr, tuple(box.items()))
    return low.bound, high.bound


@lru_cache(maxsize=64)
def _extremes(
    expr: sp.Expr, sides: tuple[tuple[sp.Symbol, Interval], ...]
) -> tuple[Extreme, Extreme]:
    extended = _extended(expr, box := dict(sides))
    return minimum(extended, box), maximum(extended, box)


def _without_value(expr: sp.Expr, box: Box, nominal: Point, printed: PrintedNumber) -> Outcome:
    """Rounding may have put the printed inputs on a pole, or just outside a root."""
    lacking = "The formula has no real value that can be computed at these inputs"
    witness = find_witness(expr, box, Interval(*map(Fraction, printed.interval)))
    if witness is None:
        return Outcome(Verdict.UNDECIDED, f"{lacking}.")
    detail = (
        f"{lacking}, but their rounding allows {printed.digits}, at {_moved(witness, nominal)}."
    )
    return Outcome(Verdict.CONSISTENT, detail, needs_rounding=True)


def _moved(point: Point, nominal: Point) -> str:
    return ", ".join(f"{s.name} = {exactly(v)}" for s, v in point.items() if v != nominal[s])


def _extended(expr: sp.Expr, box: Box) -> sp.Expr:
    """`expr`, continued past any edge of a root or an arcsine that lies in the box.

    It takes every value that `expr` takes, and it has bounds where `expr` alone would have none.
    """
    with suppress(Undefined):
        enclose(expr, box)
        return expr
    held: dict[sp.Basic, sp.Basic] = {}
    for node in sp.postorder_traversal(expr):
        is_root = node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer
        if is_root or isinstance(node, sp.asin | sp.acos):
            inside, *others = (put_in(argument, held) for argument in node.args)
            inside = sp.Max(inside, 0 if is_root else -1, evaluate=False)
            inside = inside if is_root else sp.Min(inside, 1, evaluate=False)
            held[node] = node.func(inside, *others, evaluate=False)
    return put_in(expr, held)


def _is_tie(expr: sp.Expr, point: Point, value: Interval, target: Interval) -> bool:
    """Whether the value is exactly an end of the target, as sin 30° is for both 0 and 1."""
    ends = [sp.Rational(end) for end in target if value.low <= end <= value.high]
    constant = put_in(expr, {symbol: sp.Rational(v) for symbol, v in point.items()})
    return any(proves_equal(constant, end, Domain()) for end in ends)


def _bound_text(bound: Fraction | float, digits: int) -> str:
    return (
        approximately(bound, digits) if isinstance(bound, Fraction) else "−∞" if bound < 0 else "∞"
    )


def _misfit(printed: PrintedNumber, value: Interval, target: Interval) -> str:
    if 0 in value.signs or printed.value == 0:
        return ""
    if target.low <= -value.middle <= target.high:
        return " (the opposite sign)"
    ratio = Fraction(printed.value) / value.middle
    if Fraction(1, 2) < ratio < 2:
        return f" ({approximately(abs(ratio - 1) * 100, 2)}% {'more' if ratio > 1 else 'less'})"
    return f" ({approximately(ratio, 3)} times that)"


def _float(value: Fraction | float) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _value(expr: sp.Expr, point: Point, target: Interval) -> Interval | None:
    """The value, at a precision that places it inside or outside the target if one does."""
    value = None
    for bits in _PRECISIONS:
        with suppress(Undefined):
            value = enclose(expr, point, bits)
            is_placed = value.lies_in(target) or value.misses(target)
            if is_placed and value.width * 10**12 <= max(value.magnitude, target.width):
                break
    return value
