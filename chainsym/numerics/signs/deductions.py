"""Two complete ways to deduce a sign: from linear facts, and from polynomials in one unknown."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

import sympy as sp

from chainsym.numerics.budget import spend
from chainsym.numerics.factors import expanded
from chainsym.numerics.signs.rules import ANY, Signs

_MOST_ROWS = 400

Linear = Mapping[Any, Fraction]
"""Unknowns with their coefficients. The unknown 1 holds the constant."""
_Row = tuple[frozenset[tuple[Hashable, Fraction]], bool]
"""A sum that is positive, or (False) at least not negative."""


def as_linear(expr: sp.Expr) -> Linear:
    terms = expanded(expr).as_coefficients_dict()
    return {1 if unknown == 1 else unknown: Fraction(c) for unknown, c in terms.items()}


def linear_signs(query: Linear, facts: Iterable[tuple[Linear, Signs]]) -> Signs:
    """By Fourier–Motzkin elimination of every unknown but the value of the query."""
    value = object()
    rows = set()
    for form, signs in (*facts, ({**query, value: Fraction(-1)}, frozenset({0}))):
        for side in (1, -1):
            if -side not in signs:
                rows.add(_row({u: side * c for u, c in form.items()}, 0 not in signs))
    unknowns = dict.fromkeys(u for form, _ in (*facts, (query, ANY)) for u in form if u != 1)
    while unknowns:
        sides = {u: _sides(rows, u) for u in unknowns}
        unknown = min(sides, key=lambda u: len(sides[u][0]) * len(sides[u][1]))
        del unknowns[unknown]
        rising, falling = sides[unknown]
        if len(rising) * len(falling) > _MOST_ROWS:
            return ANY
        spend(len(rows) * len(unknowns) + 10 * len(rising) * len(falling))
        rows -= {*rising, *falling}
        rows |= {_without(unknown, one, other) for one, other in product(rising, falling)}
    bounds = [(dict(row).get(value, 0), dict(row).get(1, 0), strict) for row, strict in rows]

    def is_excluded(sign: int) -> bool:
        return any(
            slope * sign <= 0 and (rest < 0 or (rest == 0 and (strict or slope * sign < 0)))
            for slope, rest, strict in bounds
        )

    return frozenset(sign for sign in ANY if not is_excluded(sign))


def _row(form: Linear, is_strict: bool) -> _Row:
    scale = max(map(abs, form.values()), default=1)
    return frozenset((unknown, c / scale) for unknown, c in form.items() if c), is_strict


def _sides(rows: set[_Row], unknown: Hashable) -> tuple[list[_Row], list[_Row]]:
    slopes = {row: dict(row[0]).get(unknown, 0) for row in rows}
    return [r for r in rows if slopes[r] > 0], [r for r in rows if slopes[r] < 0]


def _without(unknown: Hashable, rising: _Row, falling: _Row) -> _Row:
    up, down = dict(rising[0]), dict(falling[0])
    total = {u: up[unknown] * down.get(u, 0) - down[unknown] * up.get(u, 0) for u in up | down}
    return _row(total, rising[1] or falling[1])


def polynomial_signs(query: sp.Poly, facts: Sequence[tuple[sp.Poly, Signs]]) -> Signs:
    """By looking at each real root, and at one point of each stretch between them."""
    polynomials = [query, *(polynomial for polynomial, _ in facts)]
    roots = sp.intervals(polynomials, strict=True)
    ends = [span for span, _ in roots] or [(0, 0)]
    between = [ends[0][0] - 1, *((a[1] + b[0]) / 2 for a, b in pairwise(ends)), ends[-1][1] + 1]
    cells = [[int(sp.sign(p.eval(point))) for p in polynomials] for point in between]
    if any(0 in cell for cell in cells):
        return ANY
    cells += [
        [0 if n in vanishing else sign for n, sign in enumerate(before)]
        for before, (_, vanishing) in zip(cells, roots, strict=False)
    ]
    return frozenset(
        sign
        for sign, *others in cells
        if all(other in signs for other, (_, signs) in zip(others, facts, strict=True))
    )
