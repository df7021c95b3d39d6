"""Vectors and matrices, entry by entry. A vector is a column, and a 1 × 1 matrix a scalar."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import TypeAlias

import sympy as sp

from chainsym.checking.lowering.arithmetic import ONE, ZERO, minus, over, plus, power, root, times
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.complex_parts import taken
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.unevaluated import worked_out

_LARGEST_INVERSE, _LARGEST_EXPONENTIAL, _MOST_SYMBOLS = 6, 4, 3
_HIGHEST_POWER = 12


class Misshapen(Unjudged):
    """Vectors, matrices and scalars are put together in a way that has no meaning."""


@dataclass(frozen=True)
class Array:
    rows: tuple[tuple[sp.Expr, ...], ...]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def is_square(self) -> bool:
        return self.shape[0] == self.shape[1]


Value: TypeAlias = Array | sp.Expr


def array(rows: Iterable[Iterable[sp.Expr]]) -> Value:
    whole = Array(tuple(map(tuple, rows)))
    return whole.rows[0][0] if whole.shape == (1, 1) else whole


def column(components: Iterable[sp.Expr]) -> Value:
    return array([component] for component in components)


def identity(size: int) -> Value:
    return array((ONE if i == j else ZERO for j in range(size)) for i in range(size))


def rows_of(value: Value) -> tuple[tuple[sp.Expr, ...], ...]:
    return value.rows if isinstance(value, Array) else ((value,),)


def entries(value: Value) -> list[sp.Expr]:
    return [entry for row in rows_of(value) for entry in row]


def mapped(change: Callable[[sp.Expr], sp.Expr], value: Value) -> Value:
    return array(map(change, row) for row in rows_of(value))


def from_blocks(blocks: Sequence[Sequence[Value]]) -> Value:
    """A 0 stands for a block of zeros of whatever size fits."""
    heights = [max(len(rows_of(block)) for block in row) for row in blocks]
    widths = [max(len(rows_of(block)[0]) for block in col) for col in zip(*blocks, strict=True)]
    rows = []
    for row, height in zip(blocks, heights, strict=True):
        lines: list[list[sp.Expr]] = [[] for _ in range(height)]
        for block, width in zip(row, widths, strict=True):
            filled = ((ZERO,) * width,) * height if block == 0 else rows_of(block)
            if (len(filled), len(filled[0])) != (height, width):
                raise Misshapen("the blocks of a matrix do not fit together")
            for line, part in zip(lines, filled, strict=True):
                line += part
        rows += lines
    return array(rows)


def alike(*values: Value) -> list[Value]:
    """The values in one shape, where 0 fits any."""
    model = next((value for value in values if value != 0), ZERO)
    filled = [mapped(lambda _: ZERO, model) if value == 0 else value for value in values]
    kinds = dict.fromkeys(map(_described, filled))
    if len(kinds) > 1:
        raise Misshapen(f"{' and '.join(kinds)} cannot be added or compared")
    return filled


def _described(value: Value) -> str:
    if not isinstance(value, Array):
        return "a scalar"
    height, width = value.shape
    return f"a vector of {height}" if width == 1 else f"a {height} × {width} matrix"


def total(*values: Value) -> Value:
    rows = zip(*map(rows_of, alike(*values)), strict=True)
    return array((plus(*terms) for terms in zip(*row, strict=True)) for row in rows)


def product(one: Value, other: Value) -> Value:
    if not isinstance(one, Array):
        return mapped(lambda entry: times(one, entry), other)
    if not isinstance(other, Array):
        return product(other, one)
    if one.shape[1] != other.shape[0]:
        raise Misshapen(f"{_described(one)} times {_described(other)} has no meaning")
    columns = rows_of(transposed(other))
    return array((plus(*map(times, row, col)) for col in columns) for row in one.rows)


def transposed(value: Value) -> Value:
    return array(zip(*rows_of(value), strict=True))


def raised(base: Array, exponent: Value) -> Value:
    if base.shape[1] == 1 and exponent == 2:
        return dot(base, base)
    if isinstance(exponent, Array) or not exponent.is_Integer or abs(exponent) > _HIGHEST_POWER:
        raise Unjudged("only small whole powers of a matrix are worked out")
    factor = _inverse(base) if exponent < 0 else base
    return reduce(product, [factor] * abs(int(exponent)), identity(len(_square(base))))


def determinant(value: Value) -> sp.Expr:
    rows = _square(value)
    if len(rows) > _LARGEST_INVERSE:
        raise Unjudged(f"determinants are worked out up to {_LARGEST_INVERSE} rows")
    return _expanded(rows)


def trace(value: Value) -> sp.Expr:
    return plus(*(row[i] for i, row in enumerate(_square(value))))


@lru_cache(maxsize=1024)
def _expanded(rows: tuple[tuple[sp.Expr, ...], ...]) -> sp.Expr:
    if not rows:
        return ONE
    return plus(*(times(entry, _cofactor(rows, 0, j)) for j, entry in enumerate(rows[0])))


def _cofactor(rows: tuple[tuple[sp.Expr, ...], ...], i: int, j: int) -> sp.Expr:
    minor = tuple(row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :])
    return times((-ONE) ** (i + j), _expanded(minor))


def _inverse(matrix: Array) -> Value:
    below, places = determinant(matrix), range(len(matrix.rows))
    if below == 0:
        raise Unjudged("a matrix that is inverted is singular")
    return array((over(_cofactor(matrix.rows, j, i), below) for j in places) for i in places)


def _square(value: Value) -> tuple[tuple[sp.Expr, ...], ...]:
    if isinstance(value, Array) and not value.is_square:
        raise Misshapen(f"{_described(value)} is not square")
    return rows_of(value)


def components(value: Value) -> list[sp.Expr]:
    if not isinstance(value, Array) or 1 not in value.shape:
        raise Misshapen(f"{_described(value)} stands where a vector is needed")
    return entries(value)


def in_space(value: Value) -> list[sp.Expr]:
    given = [ZERO] * 3 if value == 0 else components(value)
    if len(given) > 3:
        raise Misshapen(f"{_described(value)} stands where one in space is needed")
    return [*given, ZERO][:3]


def dot(one: Value, other: Value) -> Value:
    """Of anything but two vectors, the dot is the ordinary product."""
    if not all(isinstance(value, Array) and 1 in value.shape for value in (one, other)):
        if isinstance(one, Array) and one.shape[1] == 1 and isinstance(other, Array):
            raise Unjudged("the product of a vector and a tensor has more than one convention")
        return product(one, other)
    return product(array([components(one)]), column(components(other)))


def cross(one: Value, other: Value) -> Value:
    a, b = in_space(one), in_space(other)
    return column(minus(times(a[i - 2], b[i - 1]), times(a[i - 1], b[i - 2])) for i in range(3))


def norm(value: Value) -> sp.Expr:
    if not isinstance(value, Array):
        return taken(sp.Abs, value)
    if 1 not in value.shape:
        raise Unjudged("a matrix has more than one norm")
    sizes = (taken(sp.Abs, entry) if entry.has(sp.I) else entry for entry in entries(value))
    return root(plus(*(power(size, 2) for size in sizes)))


def exponential(value: Value) -> Value:
    """SymPy's answer, once it is shown to solve dE/dτ = M·E with E(0) = I."""
    matrix = sp.Matrix([[worked_out(entry) for entry in row] for row in rows_of(value)])
    if (
        matrix.is_square
        and matrix.rows <= _LARGEST_EXPONENTIAL
        and len(matrix.free_symbols) <= _MOST_SYMBOLS
    ):
        time = sp.Dummy(real=True)
        found = (time * matrix).exp()
        gaps = (*(found.diff(time) - matrix * found), *(found.subs(time, 0) - sp.eye(matrix.rows)))
        if all(map(expands_to_zero, gaps)):
            return array(found.subs(time, 1).tolist())
    raise Unjudged("the exponential of this matrix is not worked out")
