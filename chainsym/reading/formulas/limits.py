"""Bounds on a formula, so that reading and evaluating it cannot exhaust time or memory."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import mpmath
import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.errors import InputError
from chainsym.reading.formulas.notation import ExplicitMatrix, Quantity

MOST_CHARACTERS = 10_000
MOST_LEVELS = 100
MOST_DIGITS = 4_000  # Python prints no integer of more than 4,300
MOST_ROOT_DIGITS = 300  # SymPy tries to factor what stands under a root
MOST_EXPONENT = 10**6
MOST_NODES = 100_000  # an odd root holds its radicand twice, so nesting doubles the tree
MOST_ORDER = 20  # of a derivative
MOST_ROWS = 20  # and columns
MOST_EVALUATIONS = 3  # inside one another; each holds its formula twice
MOST_CASE_LISTS = 6  # SymPy multiplies them out
TOO_DEEP = f"The formula is nested more than {MOST_LEVELS} levels deep."
_FRAMES = 60 * MOST_LEVELS

_MP = mpmath.MPContext()
_MP.dps = 30
_MP_NAMES = {sp.Abs: "fabs", sp.ceiling: "ceil"}
# Their values are small or unknown, and mpmath may take long over them.
_NOT_ESTIMATED = (AppliedUndef, sp.besselj, sp.bessely, sp.besseli, sp.besselk, sp.erfc, sp.zeta)


class TooLarge(InputError):
    """A formula beyond the limits."""


def too_many_digits() -> TooLarge:
    return TooLarge(f"This is too large: its value would take more than {MOST_DIGITS:,} digits.")


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room for SymPy to recurse through the deepest formula that is accepted."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _FRAMES))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def refuse_long_text(text: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise TooLarge(
            f"The formula is too long: {len(text):,} characters, "
            f"where the limit is {MOST_CHARACTERS:,}."
        )


def refuse_long_number(digits: str) -> None:
    mantissa, _, exponent = digits.partition("e")
    if len(digits) > MOST_DIGITS or len(mantissa) + abs(int(exponent or 0)) > MOST_DIGITS:
        raise too_many_digits()


def is_plainly_small(value: sp.Expr) -> bool:
    """A number of a few digits, such a power of a name, or a sine or the like."""
    if isinstance(value, Quantity):
        return len(value.digits) < 9 and "e" not in value.digits
    if value.is_Pow and isinstance(value.base, sp.Symbol | AppliedUndef):
        return bool(value.exp.is_Symbol or (value.exp.is_Rational and abs(value.exp.p) < 10))
    is_small = value.is_Rational and max(abs(value.p), value.q) < 10**9
    return is_small or isinstance(value, sp.sin | sp.cos | sp.tan)


@dataclass(frozen=True)
class Size:
    """Estimates of what evaluating an expression exactly would take."""

    digits: float = 0
    """Of the longest numerator or denominator."""
    root_digits: float = 0
    """Of the numbers under roots, which a product merges."""
    log_digits: float = 0
    """Of the numbers inside logarithms, which exp turns into powers."""
    value: mpmath.mpf | None = None
    """Roughly, where it is a known constant."""
    nodes: int = 1


class Sizes:
    """Measures expressions without evaluating them, and raises TooLarge beyond the limits."""

    def __init__(self) -> None:
        # By identity, since comparing deep trees is slow. Holding a tree keeps its id taken.
        self._known: dict[int, tuple[sp.Basic, Size]] = {}

    def of(self, expr: sp.Basic) -> Size:
        if id(expr) not in self._known:
            self._known[id(expr)] = expr, self._measure(expr)
        return self._known[id(expr)][1]

    def _measure(self, expr: sp.Basic) -> Size:
        if expr.is_Rational:
            return Size(math.log10(max(abs(expr.p), expr.q)), value=_MP.mpf(expr.p) / expr.q)
        if isinstance(expr, Quantity):
            return self.of(expr.value)
        if not expr.args:
            return Size(value={sp.pi: +_MP.pi, sp.E: +_MP.e}.get(expr))
        parts = [self.of(argument) for argument in expr.args]
        digits, root_digits = self._digits(expr, parts)
        nodes = 1 + sum(part.nodes for part in parts)
        if digits > MOST_DIGITS:
            raise too_many_digits()
        if root_digits > MOST_ROOT_DIGITS:
            raise TooLarge(
                f"This is too large: a root of a number of more than {MOST_ROOT_DIGITS} digits."
            )
        if nodes > MOST_NODES:
            raise TooLarge("This is too large: its odd roots are nested too deeply.")
        value = _estimate(expr, [part.value for part in parts])
        if value and abs(_MP.mag(value)) * math.log10(2) > MOST_DIGITS + 1:
            raise too_many_digits()
        log_digits = max(part.log_digits for part in parts)
        if isinstance(expr, sp.log):
            log_digits = max(log_digits, parts[0].digits)
        return Size(digits, root_digits, log_digits, value, nodes)

    def _digits(self, expr: sp.Basic, parts: list[Size]) -> tuple[float, float]:
        root_digits = max(part.root_digits for part in parts)
        if expr.is_Mul:
            return sum(part.digits for part in parts), sum(part.root_digits for part in parts)
        if expr.is_Add or isinstance(expr, ExplicitMatrix | sp.Tuple):
            return max(part.digits for part in parts) + math.log10(len(parts)), root_digits
        if expr.is_Pow:
            base, exponent = parts
            times = self._constant_part(expr.exp)
            if times > MOST_EXPONENT:
                raise TooLarge(f"This power is too large: its exponent is over {MOST_EXPONENT:,}.")
            is_root = exponent.value is not None and not _MP.isint(exponent.value)
            radicand = base.digits if is_root and _has_coefficient(expr.base, base) else 0
            return base.digits * max(times, 1), max(root_digits, radicand)
        if isinstance(expr, sp.exp):
            return parts[0].log_digits * min(self._constant_part(expr.exp), MOST_EXPONENT), 0
        if isinstance(expr, sp.Abs | sp.Min | sp.Max):
            return max(part.digits for part in parts), root_digits
        if isinstance(expr, sp.factorial | sp.gamma | sp.binomial):
            factors = min(self._constant_part(expr.args[-1]), MOST_EXPONENT)
            each = max(math.log10(factors + 1) - 0.4, parts[0].digits if parts[1:] else 0)
            return factors * each, root_digits
        return 0, 0

    def _constant_part(self, exponent: sp.Expr) -> float:
        """The size of the constant in an exponent such as x + 9^9, which SymPy may split off."""
        whole = self.of(exponent).value
        values = [self.of(term).value for term in sp.Add.make_args(exponent)]
        return float(abs(whole if whole is not None else sum(filter(None, values))))


def _has_coefficient(base: sp.Expr, size: Size) -> bool:
    return size.value is not None or not base.is_Add


def _estimate(expr: sp.Basic, values: list[mpmath.mpf | None]) -> mpmath.mpf | None:
    known = [value for value in values if value is not None]
    is_worked_out = expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function
    if len(known) < len(values) or not is_worked_out or isinstance(expr, _NOT_ESTIMATED):
        return None
    if isinstance(expr, sp.exp | sp.sinh | sp.cosh) and abs(known[0]) > MOST_EXPONENT:
        raise too_many_digits()
    if isinstance(expr, sp.Min | sp.Max):
        return (min if isinstance(expr, sp.Min) else max)(known)
    try:
        if expr.is_Add or expr.is_Mul:
            value = _MP.fsum(known) if expr.is_Add else _MP.fprod(known)
        else:
            name = "power" if expr.is_Pow else _MP_NAMES.get(expr.func, expr.func.__name__)
            value = getattr(_MP, name)(*known)
    except (ArithmeticError, AttributeError, ValueError):
        return None  # undefined, or a function that SymPy brought in
    return value if isinstance(value, _MP.mpf) and _MP.isfinite(value) else None
