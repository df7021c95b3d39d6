"""Whether a part of a formula is a scalar, a vector or a matrix."""

from typing import Literal

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.reading.formulas import notation
from chainsym.reading.formulas.name_parts import name_of

Kind = Literal["scalar", "vector", "matrix"]

_LIKE_THEIR_OPERAND = (
    *(sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Subs, sp.conjugate, sp.re, sp.im, sp.Tuple),
    *(notation.Differential, notation.MaterialDerivative, notation.Mean, notation.Total),
    *(notation.RegionIntegral, notation.Labelled, notation.Laplacian, notation.Transform),
)


def kind_of(expr: sp.Basic) -> Kind:
    """A matrix is what does not commute. A vector is a real symbol named as avec or abm is."""
    if expr.is_commutative is False:
        return "matrix"
    if isinstance(expr, sp.Symbol | AppliedUndef):
        return "vector" if name_of(expr).is_vector else "scalar"
    if isinstance(expr, notation.Cross | notation.Curl):
        return "vector"
    if isinstance(expr, notation.Grad):
        return "vector" if kind_of(expr.args[0]) == "scalar" else "matrix"
    if isinstance(expr, notation.Div):
        return "vector" if kind_of(expr.args[0]) == "matrix" else "scalar"
    if isinstance(expr, notation.Advection):
        return kind_of(expr.args[1])
    if isinstance(expr, _LIKE_THEIR_OPERAND):
        return kind_of(expr.args[0])
    is_compound = expr.is_Add or expr.is_Mul or isinstance(expr, sp.Piecewise)
    kinds = set(map(kind_of, expr.args)) if is_compound else set()
    return "matrix" if "matrix" in kinds else "vector" if "vector" in kinds else "scalar"
