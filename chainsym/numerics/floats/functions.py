"""SymPy's functions, by name, on floats, complex numbers and arrays."""

import cmath
import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import mpmath
import numpy as np

Function = Callable[..., Any]
_OF_ANGLES = ("sin", "cos", "tan", "sinh", "cosh", "tanh")


def _elementary(name: str) -> Function:
    real, general = getattr(math, name), getattr(cmath, name)
    of_array = getattr(np, name.replace("a", "arc", 1) if name[0] == "a" else name)
    return lambda x: real(x) if type(x) is float else (general if np.isscalar(x) else of_array)(x)


def _entry_by_entry(function: Function) -> Function:
    """For what takes single numbers only. An entry without a value is not a number."""

    def or_nan(*arguments: Any) -> Any:
        try:
            return function(*(x.real if not x.imag else x for x in arguments))
        except (ArithmeticError, ValueError, TypeError, mpmath.libmp.NoConvergence):
            return math.nan

    def of_arrays(*arguments: Any) -> Any:
        if np.broadcast(*arguments).size > 300:
            raise ValueError("too many values of a special function")
        return np.vectorize(or_nan, otypes=[complex])(*arguments)

    return lambda *xs: (or_nan if all(map(np.isscalar, xs)) else of_arrays)(*xs)


def _compared(relation: Function) -> Function:
    return lambda left, right: 1.0 * relation(left.real, right.real)


def _first_case(*cases: Any) -> Any:
    chosen = np.select([np.real(holds) > 0 for holds in cases[1::2]], cases[::2], math.nan)
    return chosen if chosen.ndim else chosen.item()


FUNCTIONS: dict[str, Any] = {
    "Abs": abs,
    "re": lambda x: x.real,
    "im": lambda x: x.imag,
    "conjugate": lambda x: x.conjugate(),
    "sign": lambda x: x / abs(x),
    "Heaviside": lambda x, *_: 1.0 * (x.real > 0),
    "Min": lambda *xs: reduce(np.minimum, xs),
    "Max": lambda *xs: reduce(np.maximum, xs),
    "1-x^2": lambda x: 1 - x * x,
    "1+x^2": lambda x: 1 + x * x,
    "x^2-1": lambda x: x * x - 1,
    "x": lambda x: x,
    "Piecewise": _first_case,
    "And": lambda *truths: math.prod(truths),
    "Or": lambda *truths: sum(truths),
    "Equality": _compared(operator.eq),
    "Unequality": _compared(operator.ne),
    "LessThan": _compared(operator.le),
    "StrictLessThan": _compared(operator.lt),
    "GreaterThan": _compared(operator.ge),
    "StrictGreaterThan": _compared(operator.gt),
    "ceiling": _entry_by_entry(lambda x: float(math.ceil(x))),
    "atan2": _entry_by_entry(math.atan2),
}
for _name in (*_OF_ANGLES, *(f"a{name}" for name in _OF_ANGLES), "exp", "log"):
    FUNCTIONS[_name] = _elementary(_name)
for _name in (
    *("acot", "asec", "acsc", "acoth", "arg", "floor", "sinc", "gamma", "factorial", "binomial"),
    *("erf", "erfc", "besselj", "bessely", "besseli", "besselk", "zeta", "legendre", "beta"),
):
    FUNCTIONS[_name] = _entry_by_entry(getattr(mpmath.fp, _name))

RECIPROCALS = {
    "cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh",
}  # fmt: skip
INVERSES = {
    "exp": "log", "log": "exp", "sin": "asin", "cos": "acos", "tan": "atan", "asin": "sin",
    "acos": "cos", "atan": "tan", "sinh": "asinh", "cosh": "acosh", "tanh": "atanh", "Abs": "x",
}  # fmt: skip
SLOPES: dict[str, tuple[float, dict[str, float]]] = {
    "sin": (1.0, {"cos": 1.0}),
    "cos": (-1.0, {"sin": 1.0}),
    "tan": (1.0, {"cos": -2.0}),
    "sinh": (1.0, {"cosh": 1.0}),
    "cosh": (1.0, {"sinh": 1.0}),
    "tanh": (1.0, {"cosh": -2.0}),
    "exp": (1.0, {"exp": 1.0}),
    "log": (1.0, {"x": -1.0}),
    "Abs": (1.0, {"sign": 1.0}),
    "asin": (1.0, {"1-x^2": -0.5}),
    "acos": (-1.0, {"1-x^2": -0.5}),
    "atan": (1.0, {"1+x^2": -1.0}),
    "asinh": (1.0, {"1+x^2": -0.5}),
    "acosh": (1.0, {"x^2-1": -0.5}),
    "atanh": (1.0, {"1-x^2": -1.0}),
    "1-x^2": (-2.0, {"x": 1.0}),
    "1+x^2": (2.0, {"x": 1.0}),
    "x^2-1": (2.0, {"x": 1.0}),
    "x": (1.0, {}),
    "sign": (0.0, {}),
}
"""A function's derivative, as a factor times powers of other functions of the same argument."""
