"""The elementary functions on mpmath intervals, strictly over the real numbers."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from mpmath import libmp

# Beyond these, mpmath would spend unbounded time and memory on a single value.
_LARGEST_EXP = 100_000
_LARGEST_ANGLE = 2**1000


class Undefined(ArithmeticError):
    """The value is not certainly real and finite, or is too large to handle."""


class Unsupported(Undefined):
    """The expression holds something that has no numeric value here."""


def power(iv: Any, base: Any, exponent: Any) -> Any:
    """`base` to an int or to an interval. Only an int may raise a negative base."""
    if isinstance(exponent, int):
        _require(exponent > 0 or 0 not in base)
        _require(abs(exponent) <= 10**12)
        return base**exponent
    if base.a > 0:
        return _exp(iv, exponent * _log(iv, base))
    _require(base.a == 0 and exponent.a > 0)
    return iv.mpf([0, power(iv, base.b, exponent).b if base.b > 0 else 0])


def _require(condition: bool) -> None:
    if not condition:
        raise Undefined


def _padded(iv: Any, value: Any) -> Any:
    """mpmath rounds its series outwards only as far as its guard bits reach; allow for that."""
    return value * (1 + iv.mpf([-4, 4]) * iv.eps)


def _divide(top: Any, bottom: Any) -> Any:
    _require(0 not in bottom)
    return top / bottom


def _exp(iv: Any, x: Any) -> Any:
    _require(x.b < _LARGEST_EXP)
    if x.a < -_LARGEST_EXP:
        return iv.mpf([0, _exp(iv, max(x.b, iv.mpf(-_LARGEST_EXP))).b])
    return iv.mpf(1) if x == 0 else _padded(iv, iv.exp(x))


def _log(iv: Any, x: Any) -> Any:
    _require(x.a > 0)
    return _padded(iv, iv.log(x))


def square_root(iv: Any, x: Any) -> Any:
    _require(x.a >= 0)
    return iv.sqrt(x)


def _sin(iv: Any, x: Any) -> Any:
    return iv.sin(x) if abs(x).b < _LARGEST_ANGLE else iv.mpf([-1, 1])


def _cos(iv: Any, x: Any) -> Any:
    return iv.cos(x) if abs(x).b < _LARGEST_ANGLE else iv.mpf([-1, 1])


def _atan(iv: Any, x: Any) -> Any:
    return _padded(iv, iv.make_mpf(libmp.mpi_atan(x._mpi_, iv.prec)))


def _asin(iv: Any, x: Any) -> Any:
    _require(abs(x).b <= 1)
    low, high = (2 * _atan(iv, end / (1 + square_root(iv, 1 - end**2))) for end in (x.a, x.b))
    return iv.mpf([low.a, high.b])


def _atan2(iv: Any, y: Any, x: Any) -> Any:
    if x.a > 0:
        return _atan(iv, y / x)
    if 0 not in y:
        return (iv.pi if y.a > 0 else -iv.pi) / 2 - _atan(iv, x / y)
    _require(x.b < 0 and y.a == 0)
    return iv.pi + _atan(iv, y / x)


def _sinh(iv: Any, x: Any) -> Any:
    return (_exp(iv, x) - _exp(iv, -x)) / 2


def _cosh(iv: Any, x: Any) -> Any:
    return (_exp(iv, x) + _exp(iv, -x)) / 2


def _acosh(iv: Any, x: Any) -> Any:
    _require(x.a >= 1)
    return _log(iv, x + square_root(iv, x**2 - 1))


def _atanh(iv: Any, x: Any) -> Any:
    return _log(iv, _divide(1 + x, 1 - x)) / 2


FUNCTIONS: dict[Any, Callable[..., Any]] = {
    sp.exp: _exp,
    sp.log: _log,
    sp.sin: _sin,
    sp.cos: _cos,
    sp.tan: lambda iv, x: _divide(_sin(iv, x), _cos(iv, x)),
    sp.cot: lambda iv, x: _divide(_cos(iv, x), _sin(iv, x)),
    sp.sec: lambda iv, x: _divide(1, _cos(iv, x)),
    sp.csc: lambda iv, x: _divide(1, _sin(iv, x)),
    sp.asin: _asin,
    sp.acos: lambda iv, x: iv.pi / 2 - _asin(iv, x),
    sp.atan: _atan,
    sp.acot: lambda iv, x: iv.pi / 2 if x == 0 else _atan(iv, _divide(1, x)),
    sp.atan2: _atan2,
    sp.sinh: _sinh,
    sp.cosh: _cosh,
    sp.tanh: lambda iv, x: 1 - 2 / (_exp(iv, 2 * x) + 1),
    sp.coth: lambda iv, x: _divide(_cosh(iv, x), _sinh(iv, x)),
    sp.asinh: lambda iv, x: _log(iv, x + square_root(iv, x**2 + 1)),
    sp.acosh: _acosh,
    sp.atanh: _atanh,
    sp.acoth: lambda iv, x: _atanh(iv, _divide(1, x)),
}
