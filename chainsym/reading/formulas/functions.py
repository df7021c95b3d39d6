"""The functions that a formula may use, under every name by which they are printed."""

from collections.abc import Callable
from functools import partial

import sympy as sp

HALF = sp.Rational(1, 2)


def reciprocal(value: sp.Expr) -> sp.Expr:
    return sp.Pow(value, -1, evaluate=False)


def negative(value: sp.Expr) -> sp.Expr:
    return -value if value.is_Rational else sp.Mul(-1, value, evaluate=False)


def logarithm(value: sp.Expr, base: sp.Expr) -> sp.Expr:
    divisor = sp.log(base, evaluate=False)
    return sp.Mul(sp.log(value, evaluate=False), reciprocal(divisor), evaluate=False)


def root(value: sp.Expr, index: sp.Expr) -> sp.Expr:
    """The real root. SymPy's own cube root of -8 is complex."""
    if not (index.is_Integer and index > 0):
        return sp.Pow(value, reciprocal(index), evaluate=False)
    if index.is_even or (value.is_Atom and value.is_nonnegative):
        return sp.Pow(value, 1 / index, evaluate=False)
    size = sp.Pow(sp.Abs(value, evaluate=False), 1 / index, evaluate=False)
    return sp.Mul(sp.sign(value, evaluate=False), size, evaluate=False)


def _arcctg(value: sp.Expr) -> sp.Expr:
    """Runs from π down to 0, where SymPy's acot jumps from -π/2 to π/2."""
    return sp.Add(HALF * sp.pi, negative(sp.atan(value, evaluate=False)), evaluate=False)


_SYMPY = {
    "sin sen": sp.sin,
    "cos": sp.cos,
    "tan tg": sp.tan,
    "cot ctg cotg cotan": sp.cot,
    "sec": sp.sec,
    "csc cosec": sp.csc,
    "asin arcsin": sp.asin,
    "acos arccos": sp.acos,
    "atan arctan arctg": sp.atan,
    "acot": sp.acot,
    "sinh sh": sp.sinh,
    "cosh ch": sp.cosh,
    "tanh th": sp.tanh,
    "coth cth": sp.coth,
    "asinh arsinh arcsinh arsh": sp.asinh,
    "acosh arcosh arccosh arch": sp.acosh,
    "atanh artanh arctanh arth": sp.atanh,
    "acoth arcoth arcth": sp.acoth,
    "exp": sp.exp,
    "ln log": sp.log,
    "abs": sp.Abs,
    "sign sgn": sp.sign,
    "floor": sp.floor,
    "ceil ceiling": sp.ceiling,
    "min": sp.Min,
    "max": sp.Max,
}
_BY_NAMES: dict[str, Callable[..., sp.Expr]] = {
    **{names: partial(function, evaluate=False) for names, function in _SYMPY.items()},
    "arcctg": _arcctg,
    "lg log10": partial(logarithm, base=sp.Integer(10)),
    "log2": partial(logarithm, base=sp.Integer(2)),
    "sqrt": partial(root, index=sp.Integer(2)),
    "cbrt": partial(root, index=sp.Integer(3)),
}

BUILDERS = {names.split()[0]: build for names, build in _BY_NAMES.items()}
"""By standard name, what builds the unevaluated call."""

STANDARD_NAMES = {
    spelling: names.split()[0]
    for names in _BY_NAMES
    for name in names.split()
    for spelling in ([name, name.capitalize()] if len(name) > 2 else [name])
}

OF_SEVERAL_ARGUMENTS = {"min", "max"}
LOGARITHMS = {"ln", "lg", "log2"}
TRIGONOMETRIC = {"sin", "cos", "tan", "cot"}
ROOTS = {"sqrt", "cbrt"}

ALSO_PRODUCTS = {"sh", "ch", "th", "cth", "arch", "arsh", "arth", "sen"}
"""Names that are as likely to be a variable, or in LaTeX a product of letters."""

INVERSES = {name: f"a{name}" for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh", "coth"]}
UNCLEAR_ARCCOT = (
    "Books differ on arccot of a negative number. "
    "Write arcctg (from 0 to π) or acot (from -π/2 to π/2)."
)

SPECIAL = {
    "gamma": sp.gamma,
    "zeta": sp.zeta,
    "erf": sp.erf,
    "erfc": sp.erfc,
    "factorial": sp.factorial,
    "binomial": sp.binomial,
    "atan2": sp.atan2,
    "Heaviside": sp.Heaviside,
    "besselj": sp.besselj,
    "bessely": sp.bessely,
    "besseli": sp.besseli,
    "besselk": sp.besselk,
    "re": sp.re,
    "im": sp.im,
    "arg": sp.arg,
    "conjugate": sp.conjugate,
}
BUILDERS |= {name: partial(function, evaluate=False) for name, function in SPECIAL.items()}
OF_TWO_ARGUMENTS = {"binomial", "atan2", "besselj", "bessely", "besseli", "besselk"}
OF_COMPLEX_NUMBERS = {"re", "im", "arg", "conjugate"}

TRANSFORMS = ("laplace", "inverse_laplace", "fourier", "inverse_fourier")
_CALLED = (
    "re Re, im Im, arg Arg, conjugate conj, atan2 arctan2, Heaviside heaviside, cis, "
    "diff Derivative, pdiff, material_diff, differential, integrate Integral int, "
    "sum Sum summation, product Product prod, limit Limit lim, subs Subs, Piecewise piecewise, "
    "Rational, Matrix, diag, det Det, trace tr Tr, transpose, inv inverse, "
    "dot, cross, outer, norm, grad, div, curl rot, laplacian, advection, "
    "mean, expectation, variance Var, covariance Cov, kronecker"
)
CALLED_NAMES = {
    spelling: names.split()[0]
    for names in [*SPECIAL, *TRANSFORMS, *_CALLED.split(",")]
    for spelling in names.split()
}
"""Words that name a function only before a bracket, or set upright. Elsewhere they are free."""


def standard_name(word: str) -> str:
    return STANDARD_NAMES.get(word) or CALLED_NAMES[word]
