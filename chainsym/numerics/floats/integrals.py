"""Long sums as terms, and definite integrals by the double exponential rule."""

from collections import ChainMap
from typing import Any

import numpy as np

from chainsym.numerics.floats.terms import HEAVY, ZERO, Compound, Term, Values

FAR = 1e13
"""It stands for infinity."""

_STEP, _MOST_VALUES, _MOST_TERMS, _CONVERGED = 1 / 16, 600_000, 140, 1e-5
_STEPS = _STEP * np.arange(-52, 53)
_INNER, _SPEED = np.pi / 2 * np.sinh(_STEPS), _STEP * np.pi / 2 * np.cosh(_STEPS)
_SHARES, _WEIGHTS = 1 / (1 + np.exp(-2 * _INNER)), _SPEED / 2 / np.cosh(_INNER) ** 2


class Binding(Compound):
    """A body with a variable of its own."""

    own_weight = 0

    def __init__(self, variable: str, body: Term, *outside: Term) -> None:
        super().__init__(body, *outside)
        self.variable, self.weight = variable, self.weight + self.own_weight
        self.unknowns.pop(variable, None)

    def _body_at(self, place: Any, point: Values) -> Any:
        return self.parts[0].value(ChainMap({self.variable: place}, point))  # type: ignore[arg-type]


class At(Binding):
    """At(x, body, place)."""

    def value(self, point: Values) -> Any:
        return self._body_at(self.parts[1].value(point), point)

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        body, place = self.parts
        total = body.slope(by, held) + body.slope(self.variable) * place.slope(by, held)
        return ZERO if total is ZERO else At(self.variable, total, place)


class Integral(Binding):
    """Integral(x, body, low, high). It is not a number where the rule does not converge."""

    own_weight = HEAVY

    def value(self, point: Values) -> Any:
        return self._parts(point).sum(axis=0)[()] + 0

    def size(self, point: Values) -> Any:
        return abs(self._parts(point)).sum(axis=0)

    def _parts(self, point: Values) -> Any:
        low, high = self.parts[1].value(point), self.parts[2].value(point)
        around = np.broadcast_shapes(*(np.shape(point[name]) for name in self.unknowns))
        if len(_STEPS) * np.prod(around) > _MOST_VALUES:
            raise ValueError("too many values of an integrand")
        places, weights = _rule(low, high, (-1, *[1] * len(around)))
        with np.errstate(all="ignore"):
            parts = weights * self._body_at(places, point)
            is_lost = ~np.isfinite(parts)
            parts = np.where(is_lost, 0, parts)  # far out, a decaying integrand may be ∞·0
            total, size = parts.sum(axis=0), abs(parts).sum(axis=0)
            error = abs(total - 2 * parts[::2].sum(axis=0)) + 100 * abs(parts[[0, -1]]).sum(axis=0)
            has_value = (error <= _CONVERGED * size) & ~is_lost[25:70].any(axis=0)
        return np.where(has_value, parts, np.nan)

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        body, low, high = self.parts
        inner = body.slope(by, held)
        total = ZERO if inner is ZERO else Integral(self.variable, inner, low, high)
        upper, lower = (At(self.variable, body, end) * end.slope(by, held) for end in (high, low))
        return total + upper - lower


def _rule(low: Any, high: Any, shape: tuple[int, ...]) -> tuple[Any, Any]:
    inner, speed = _INNER.reshape(shape), _SPEED.reshape(shape)
    is_open_below, is_open_above = (abs(np.ravel(end)[-1]) > FAR / 1e3 for end in (low, high))
    if is_open_below and is_open_above:
        return np.sinh(inner), np.sign(high.real) * speed * np.cosh(inner)
    if is_open_below or is_open_above:
        start, way = (low, np.sign(high.real)) if is_open_above else (high, np.sign(low.real))
        return start + way * np.exp(inner), (-way if is_open_below else way) * speed * np.exp(inner)
    return low + (high - low) * _SHARES.reshape(shape), (high - low) * _WEIGHTS.reshape(shape)


class Series(Binding):
    """Series(n, body, low, high). An endless one is not a number unless it converges quickly."""

    own_weight = HEAVY

    def value(self, point: Values) -> Any:
        low, high = (int(end.value(point).real) for end in self.parts[1:])
        counts = np.arange(max(low, -_MOST_TERMS), min(high, max(low, 0) + _MOST_TERMS) + 1.0)
        around = np.broadcast_shapes(*(np.shape(point[name]) for name in self.unknowns))
        counts = counts.reshape(-1, *[1] * len(around))
        with np.errstate(all="ignore"):
            terms = self._body_at(counts, point) + 0 * counts
            below, above = low < -_MOST_TERMS, high > max(low, 0) + _MOST_TERMS
            tails = abs(terms[: 4 * below]).sum(axis=0) + abs(terms[::-1][: 4 * above]).sum(axis=0)
            is_settled = tails <= 1e-10 * abs(terms).sum(axis=0)
        return np.where(is_settled, terms.sum(axis=0), np.nan)[()]

    def slope(self, by: str, held: frozenset[str] = frozenset()) -> Term:
        inner = self.parts[0].slope(by, held)
        return ZERO if inner is ZERO else Series(self.variable, inner, *self.parts[1:])
