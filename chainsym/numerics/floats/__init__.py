"""Quick values of formulas in floating point. They choose what to prove, and prove nothing.

`translating` turns a tree into `terms` under an `interpretation` of its `names`, and `newton` finds
points at which equations between terms hold.
"""

import cmath
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from chainsym.numerics.floats.arrays import Value, entries_of
from chainsym.numerics.floats.interpretation import PLAIN
from chainsym.numerics.floats.newton import Pair
from chainsym.numerics.floats.terms import NO_VALUE, Intractable, Term, Values
from chainsym.numerics.floats.translating import Translator


@lru_cache(maxsize=20_000)
def plain_term(tree: sp.Basic) -> Value:
    """With each symbol as a number of its own."""
    return Translator(PLAIN).term(tree, {})


def misfit(sides: tuple[sp.Expr, sp.Expr], point: Values) -> float | None:
    """The gap between two plain scalar sides as a share of their terms, if they have values."""
    return Pair(*map(plain_term, sides)).misfit(point)


def float_value(tree: sp.Basic, values: Mapping[Any, Any]) -> Any:
    """A float, a complex number or an array; None where the formula has no value."""
    point = {symbol.name: value for symbol, value in values.items()}
    try:
        term = plain_term(tree)
        numbers = [entry.value(point) for entry in entries_of(term)]
    except (Intractable, KeyError, *NO_VALUE):
        return None
    if not all(map(cmath.isfinite, numbers)):
        return None
    return numbers[0] if isinstance(term, Term) else np.reshape(numbers, term.shape)
