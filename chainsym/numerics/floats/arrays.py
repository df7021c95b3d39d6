"""Vectors and matrices of terms. A vector is a column, and a 1 × 1 matrix is a scalar."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import numpy as np

from chainsym.numerics.floats.terms import (
    MINUS_ONE,
    ONE,
    ZERO,
    Intractable,
    Number,
    Term,
    add,
    call,
    multiply,
    power,
)

Value = Any
"""A Term, or an array of them with two axes."""
_LARGEST_INVERTED = 4


def matrix(rows: Iterable[Iterable[Value]]) -> Value:
    listed = [list(row) for row in rows]
    if not all(isinstance(entry, Term) for row in listed for entry in row):
        return _blocks(listed)
    if len(set(map(len, listed))) != 1:
        raise Intractable("its rows differ in length")
    return listed[0][0] if len(listed) == len(listed[0]) == 1 else np.array(listed, object)


def _blocks(rows: list[list[Value]]) -> Value:
    try:
        return np.block([[np.array(entry, object, ndmin=2) for entry in row] for row in rows])
    except ValueError:
        raise Intractable("its blocks do not fit") from None


def column(entries: Iterable[Term]) -> Value:
    return matrix([entry] for entry in entries)


def entries_of(value: Value) -> list[Term]:
    return [value] if isinstance(value, Term) else list(value.flat)


def each(function: Callable[[Term], Term], value: Value) -> Value:
    if isinstance(value, Term):
        return function(value)
    return matrix(map(function, row) for row in value)


def scalar(value: Value) -> Term:
    if not isinstance(value, Term):
        raise Intractable("an array stands where a number must")
    return value


def aligned(one: Value, other: Value) -> list[tuple[Term, Term]]:
    """Their entries side by side. Zero fits any shape, and a row fits a column."""
    ones, others = entries_of(one), entries_of(other)
    if one is ZERO or other is ZERO:
        count = max(len(ones), len(others))
        ones, others = ones * (count // len(ones)), others * (count // len(others))
    elif sorted(np.shape(one)) != sorted(np.shape(other)):
        raise Intractable("the shapes do not fit")
    return list(zip(ones, others, strict=True))


def total(values: Iterable[Value]) -> Value:
    listed = [value for value in values if value is not ZERO]
    if all(isinstance(value, Term) for value in listed):
        return add(listed)
    if len(set(map(np.shape, listed))) != 1:
        raise Intractable("the shapes do not fit")
    return reduce(np.add, listed)


def product(values: Iterable[Value]) -> Value:
    listed = list(values)
    factor = multiply(value for value in listed if isinstance(value, Term))
    arrays = [value for value in listed if not isinstance(value, Term)]
    return each(factor.__mul__, reduce(_times, arrays)) if arrays else factor


def _times(left: Value, right: Value) -> Value:
    if isinstance(left, Term):
        return each(left.__mul__, right)
    if left.shape[1] != right.shape[0]:
        raise Intractable("the shapes do not fit")
    return matrix((add(row * other) for other in right.T) for row in left)


def raised(base: Value, exponent: Term) -> Value:
    if isinstance(base, Term):
        return power(base, exponent)
    count = exponent.number.real if isinstance(exponent, Number) else 0.5
    if count == 2 and base.shape[1] == 1:
        return dot(base, base)
    if count % 1 or not 0 < abs(count) < 5:
        raise Intractable("no such power of an array")
    return product([base if count > 0 else inverse(base)] * int(abs(count)))


def transposed(value: Value) -> Value:
    return value if isinstance(value, Term) else value.T


def determinant(value: Value) -> Term:
    if isinstance(value, Term):
        return value
    if value.shape[0] != value.shape[1] or len(value) > _LARGEST_INVERTED:
        raise Intractable("no quick determinant")
    return add(entry * _cofactor(value, 0, n) for n, entry in enumerate(value[0]))


def _cofactor(value: Value, row: int, place: int) -> Term:
    minor = determinant(matrix(np.delete(np.delete(value, row, 0), place, 1)))
    return MINUS_ONE * minor if (row + place) % 2 else minor


def inverse(value: Value) -> Value:
    scale, places = ONE / determinant(value), range(len(value))
    return matrix((_cofactor(value, n, row) * scale for n in places) for row in places)


def trace(value: Value) -> Term:
    return value if isinstance(value, Term) else add(value.diagonal())


def dot(one: Value, other: Value) -> Value:
    if any(isinstance(value, Term) or min(value.shape) > 1 for value in (one, other)):
        is_row_first = not isinstance(one, Term) and one.shape[1] == 1
        return product((transposed(one) if is_row_first and np.ndim(other) else one, other))
    return add(a * b for a, b in aligned(one, other))


def cross(one: Value, other: Value) -> Value:
    a, b = entries_of(one), entries_of(other)
    if len(a) != 3 or len(b) != 3:
        raise Intractable("a vector product needs three components")
    return column(a[n - 2] * b[n - 1] - a[n - 1] * b[n - 2] for n in range(3))


def norm(value: Value) -> Term:
    if isinstance(value, Term):
        return call("Abs", value)
    return power(add(entry * entry for entry in value.flat), Number(0.5))
