"""One step towards solving a polynomial in symbols and functions of them, over the reals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from chainsym.declaring.symbols import Constant
from chainsym.numerics.factors import Masks, is_root, is_small

_QUARTER_TURN = sp.pi / 2
_PERIODS = {sp.sin: 2 * sp.pi, sp.cos: 2 * sp.pi, sp.tan: sp.pi}


@dataclass(frozen=True)
class Solution:
    """Where the divisor is not zero and the conditions hold, `unknown` has one of the values."""

    unknown: sp.Expr
    values: tuple[sp.Expr, ...]
    divisor: sp.Expr = sp.S.One
    conditions: tuple[sp.Rel, ...] = ()
    period: sp.Expr = sp.S.Zero
    """Any whole multiple of it may be added to a value."""


def solutions(zero: sp.Expr) -> Iterator[Solution]:
    """The ways to solve `zero = 0` for a symbol, or for the inside of a function."""
    masks = Masks(zero)
    masked = masks.on(zero)
    if not is_small(masked) or not masked.is_polynomial():
        return
    whole = sp.Poly(masked, *masks.atoms.values())
    for atom, unknown in masks.atoms.items():
        elsewhere = set().union(*(other.free_symbols for other in masks.atoms if other != atom))
        if atom.is_integer or atom.free_symbols <= elsewhere | atom.atoms(Constant):
            continue
        powers = {n: masks.off(c) for (n,), c in sp.Poly(whole.as_expr(), unknown).terms()}
        step = math.gcd(*powers)
        if step and max(powers) <= 2 * step:
            a, b, c = (powers.get(n * step, sp.S.Zero) for n in (2, 1, 0))
            if a != 0:
                yield _quadratic(atom**step, a, b, c)
            elif found := _undone(
                atom if step == 1 else sp.Pow(atom, step, evaluate=False), -c / b
            ):
                period = _PERIODS.get(atom.func, sp.S.Zero) if step == 1 else sp.S.Zero
                yield Solution(found[0], found[1], b, found[2], period)


def _quadratic(unknown: sp.Expr, a: sp.Expr, b: sp.Expr, c: sp.Expr) -> Solution:
    discriminant = sp.factor_terms(sp.expand(b**2 - 4 * a * c))
    root = sp.Pow(discriminant, sp.S.Half, evaluate=False)
    roots = (sp.Add(-b, sp.Mul(side, root, evaluate=False), evaluate=False) for side in (1, -1))
    values = tuple(sp.Mul(top, 1 / (2 * a), evaluate=False) for top in roots)
    return Solution(unknown, values, a, (_holds(discriminant, ">=", 0),))


def _undone(
    atom: sp.Expr, value: sp.Expr
) -> tuple[sp.Expr, tuple[sp.Expr, ...], tuple[sp.Rel, ...]] | None:
    """From `atom = value`: what is inside the atom, its values, and what `value` must meet."""
    if atom.is_Symbol:
        return atom, (value,), ()
    inside, not_negative = atom.args[0], (_holds(value, ">=", 0),)
    if atom.is_Pow and atom.exp.is_Integer:
        if atom.exp.is_odd:
            return inside, (sp.sign(value) * sp.Abs(value) ** (1 / atom.exp),), ()
        root = sp.Pow(value, 1 / atom.exp, evaluate=False)
        return inside, (root, sp.Mul(-1, root, evaluate=False)), not_negative
    if is_root(atom):
        return inside, (value ** (1 / atom.exp),), not_negative
    if isinstance(atom, sp.Abs):
        return inside, (value, -value), not_negative
    if isinstance(atom, sp.exp) or (atom.is_Pow and inside.is_Rational and inside > 0):
        base, exponent = atom.as_base_exp()
        return exponent, (sp.log(value, evaluate=False) / sp.log(base),), (_holds(value, ">", 0),)
    if isinstance(atom, sp.log) and len(atom.args) == 1:
        return inside, (sp.exp(value),), ()
    if isinstance(atom, sp.asin | sp.atan):
        relation = "<=" if isinstance(atom, sp.asin) else "<"
        limits = tuple(_holds(side * value, relation, _QUARTER_TURN) for side in (1, -1))
        return inside, (atom.inverse()(value),), limits
    if isinstance(atom, sp.tan):
        return inside, (sp.atan(value),), ()
    if isinstance(atom, sp.sin | sp.cos):
        angle = sp.asin(value, evaluate=False)
        sines = (angle, sp.pi - angle)
        angles = sines if isinstance(atom, sp.sin) else tuple(_QUARTER_TURN - a for a in sines)
        return inside, angles, tuple(_holds(side * value, "<=", 1) for side in (1, -1))
    if isinstance(atom, sp.acos):
        return inside, (sp.cos(value),), (*not_negative, _holds(value, "<=", sp.pi))
    return None


def _holds(left: sp.Expr, relation: str, right: sp.Expr | int) -> sp.Rel:
    return sp.Rel(left, right, relation, evaluate=False)
