"""Where a claim differs from what its given equations make of it.

Every part of its tree is given a multiplier, and thousands of changes to single parts are then
evaluated at once. Those after which it holds are the differences.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from chainsym.checking.repair.edit import Slip
from chainsym.checking.repair.trees import Path, Site, replaced, sites_of, with_multipliers
from chainsym.checking.trials import EXACT, Sides, Trial
from chainsym.numerics.floats.terms import NO_VALUE, Intractable, Point, Term

_MOST_SITES, _MOST_LENT, _MOST_CONFIRMED, _MOST_REBUILT = 130, 16, 10, 24
_FACTORS = (2, sp.S.Half, sp.pi, 1 / sp.pi, 2 * sp.pi, 1 / (2 * sp.pi), sp.sqrt(2), 1 / sp.sqrt(2))
_POWERS = (2, sp.S.Half, 3, -1)
_SMALL_NUMBERS = (1, 2, 3, 4, 5, 6, sp.S.Half)
_FACTOR_VALUES, _POWER_VALUES, _SMALL_VALUES = (
    np.array(some, float) for some in (_FACTORS, _POWERS, _SMALL_NUMBERS)
)
_CONFUSED = {sp.sin: sp.cos, sp.cos: sp.sin, sp.tan: sp.cot, sp.cot: sp.tan}
_CONFUSED |= {sp.sinh: sp.cosh, sp.cosh: sp.sinh}

_times = partial(sp.Mul, evaluate=False)
_plus = partial(sp.Add, evaluate=False)
_to_the = partial(sp.Pow, evaluate=False)


@dataclass(frozen=True)
class Difference:
    slip: Slip
    mended: Sides
    side: int
    """0 for the left, 1 for the right, and 2 for both."""
    old: sp.Expr
    new: sp.Expr
    places: int
    """How many parts change."""


class _Changes(NamedTuple):
    """Some changes of one kind to the same sites."""

    slip: Slip
    sites: Sequence[Site]
    multipliers: Any
    """For each point and each change."""
    new: Callable[[sp.Expr, int], sp.Expr]


def differences(
    trial: Trial, sides: tuple[int, ...], lent: Sequence[sp.Expr], within: float
) -> list[Difference]:
    """The likeliest first, and one for each value. `lent` are formulas whose parts may be meant."""
    sites = sites_of(trial.claim, sides)
    if not 0 < len(sites) <= _MOST_SITES or len(trial.points) < 2:
        return []
    try:
        with np.errstate(all="ignore"):
            candidates = _Search(trial, sites, lent, within).candidates()
    except (Intractable, *NO_VALUE):
        return []
    found: dict[tuple[str, ...], Difference] = {}
    for candidate in islice(candidates, _MOST_CONFIRMED):
        if trial.holds(within, candidate.mended) and not trial.is_empty(candidate.mended):
            pairs = trial.pairs_of(candidate.mended)
            found.setdefault(tuple(side.fingerprint for pair in pairs for side in pair), candidate)
    return list(found.values())


class _Search:
    def __init__(
        self, trial: Trial, sites: Sequence[Site], lent: Sequence[sp.Expr], within: float
    ) -> None:
        self._trial, self._sites, self._within = trial, sites, within
        self._points = trial.points[:2]
        self._pairs = trial.pairs_of(
            with_multipliers(trial.claim, tuple(sorted({site.path[0] for site in sites})))
        )
        self._value = lru_cache(maxsize=None)(self._value_of)
        others = [site for tree in lent for site in sites_of((tree, tree), (0,))]
        every = [site for site in (*sites, *others) if not site.is_number]
        self._symbols = self._pool(site.node for site in every if site.is_name)
        self._factors = self._pool(site.node for site in every if site.is_name or site.is_factor)
        self._terms = self._pool((sp.S.One, *(site.node for site in every if site.is_term)))

    def _value_of(self, node: sp.Expr) -> Any:
        """A column with one row for each point."""
        try:
            term = self._trial.term(node)
            values = [term.value(p) if isinstance(term, Term) else math.nan for p in self._points]
        except (Intractable, *NO_VALUE):
            values = [math.nan] * len(self._points)
        return np.array(values, complex)[:, None]

    def _pool(self, nodes: Any) -> tuple[list[sp.Expr], Any]:
        distinct = list(dict.fromkeys(nodes))[:_MOST_LENT]
        return distinct, np.hstack([np.zeros((2, 0)), *map(self._value, distinct)])

    def candidates(self) -> list[Difference]:
        alike: dict[sp.Expr, list[Site]] = defaultdict(list)
        for site in self._sites:
            alike[site.node].append(site)
        groups = [[site] for site in self._sites] + [g for g in alike.values() if len(g) > 1]
        changes = [change for sites in groups for change in self._changes(sites)]
        changes += [*self._pairs_of_signs(), *self._fitted_factors()]
        starts = np.cumsum([0, *(change.multipliers.shape[1] for change in changes)])
        table = {site.name: np.ones((2, starts[-1]), complex) for site in self._sites}
        for change, start, end in zip(changes, starts, starts[1:], strict=False):
            for site in change.sites:
                table[site.name][:, start:end] = change.multipliers
        passing = np.arange(starts[-1])
        for row, point in enumerate(self._points):
            gaps = self._gaps(point, {name: m[row, passing] for name, m in table.items()})
            passing = passing[np.max(abs(gaps), axis=0) <= self._within]
            if not len(passing):
                break
        owners = np.searchsorted(starts, passing, side="right") - 1
        hits = [
            (changes[n], int(column - starts[n])) for n, column in zip(owners, passing, strict=True)
        ]
        hits.sort(key=lambda hit: (hit[0].slip, len(hit[0].sites), -hit[0].sites[0].path[0]))
        found = [
            self._difference(c.slip, c.sites, partial(_nth, c.new, n))
            for c, n in hits[:_MOST_CONFIRMED]
        ]
        return found or list(islice(self._rebuilt(), _MOST_REBUILT))

    def _gaps(self, point: Point, multipliers: dict[str, Any]) -> Any:
        """For each entry and each change, as a share of the size that the terms have as printed."""
        there, count = point.with_values(multipliers), len(next(iter(multipliers.values())))
        sizes = (pair.size(point) or 1.0 for pair in self._trial.pairs)
        gaps = (pair.gap(there) / size for pair, size in zip(self._pairs, sizes, strict=True))
        return np.array([np.broadcast_to(gap, count) for gap in gaps])

    def _changes(self, sites: Sequence[Site]) -> Iterator[_Changes]:
        site, old, ones = sites[0], self._value(sites[0].node), np.ones((2, 1))
        changes = partial(_Changes, sites=sites)
        if site.is_term or len(sites) > 1 or not site.is_factor:
            yield changes(Slip.SIGN, multipliers=-ones, new=lambda x, _: _times(-1, x))
            yield changes(
                Slip.FACTOR,
                multipliers=ones * _FACTOR_VALUES,
                new=lambda x, n: _times(_FACTORS[n], x),
            )
        if site.is_number:
            yield changes(
                Slip.NUMBER,
                multipliers=_SMALL_VALUES / old,
                new=lambda _, n: sp.S(_SMALL_NUMBERS[n]),
            )
        else:
            yield changes(
                Slip.POWER,
                multipliers=old ** (_POWER_VALUES - 1),
                new=lambda x, n: _to_the(x, _POWERS[n]),
            )
        (symbols, values), (factors, sizes), (terms, amounts) = (
            self._symbols,
            self._factors,
            self._terms,
        )
        if site.is_name or site.is_number:
            yield changes(Slip.SYMBOL, multipliers=values / old, new=lambda _, n: symbols[n])
        if site.is_factor and not site.is_number:
            yield changes(Slip.EXTRA_FACTOR, multipliers=1 / old, new=lambda *_: sp.S.One)
        if site.is_term:
            yield changes(Slip.EXTRA_TERM, multipliers=0 * ones, new=lambda *_: sp.S.Zero)
        if not site.is_factor:
            yield changes(
                Slip.LOST_FACTOR, multipliers=sizes, new=lambda x, n: _times(x, factors[n])
            )
            yield changes(
                Slip.LOST_FACTOR,
                multipliers=1 / sizes,
                new=lambda x, n: _times(x, _to_the(factors[n], -1)),
            )
        if site.node.is_Add or len(site.path) == 1:
            for sign in (1, -1):
                yield changes(
                    Slip.LOST_TERM,
                    multipliers=1 + sign * amounts / old,
                    new=lambda x, n, sign=sign: _plus(x, _times(sign, terms[n])),
                )
        for slip, new in _reshaped(site.node):
            yield changes(slip, multipliers=self._value(new) / old, new=lambda *_, new=new: new)

    def _pairs_of_signs(self) -> Iterator[_Changes]:
        terms = [site for site in self._sites if site.is_term and len(site.path) == 2]
        for pair in combinations(terms[:6], 2):
            yield _Changes(Slip.SIGNS, pair, -np.ones((2, 1)), lambda x, _: _times(-1, x))

    def _fitted_factors(self) -> Iterator[_Changes]:
        """The simple fraction by which a term is off, read from the gap with that term doubled."""
        sites = [site for site in self._sites if not site.is_factor]
        doubled = 1 + np.eye(len(sites) + 1)
        multipliers = {site.name: np.ones(len(doubled)) for site in self._sites}
        gaps = self._gaps(
            self._points[0], multipliers | dict(zip((s.name for s in sites), doubled, strict=False))
        )
        gaps = gaps[np.argmax(abs(gaps[:, -1]))]
        for site, factor in zip(sites, 1 + gaps[-1] / (gaps[-1] - gaps[:-1]), strict=True):
            if np.isfinite(factor) and abs(factor.imag) < EXACT < abs(factor.real):
                size = abs(factor.real)
                fraction = Fraction(max(size, 1 / size)).limit_denominator(12) ** (
                    1 if size > 1 else -1
                )
                is_plain = (
                    min(fraction.numerator, fraction.denominator) == 1
                    or fraction.numerator * fraction.denominator <= 60
                )
                if abs(fraction / size - 1) < EXACT and factor.real > 0 and is_plain:
                    ratio = sp.Rational(fraction)
                    yield _Changes(
                        Slip.FACTOR,
                        [site],
                        np.full((2, 1), float(fraction)),
                        lambda x, _, ratio=ratio: _times(ratio, x),
                    )

    def _rebuilt(self) -> Iterator[Difference]:
        """No multiplier can stand for a change in what varies under a derivative or an integral."""
        symbols = [s for s in self._symbols[0] if s.is_Symbol]
        for site in (site for site in self._sites if site.is_under_operator):
            news = list(_reshaped(site.node))
            if site.node.is_Symbol:
                variables = self._trial.meanings.variables
                others = (
                    s for s in symbols if s != site.node and variables & {s.name, site.node.name}
                )
                news += [(Slip.SYMBOL, other) for other in others]
                news += [(Slip.POWER, _to_the(site.node, 2))] * (site.node.name in variables)
            for slip, new in news:
                candidate = self._difference(slip, [site], lambda _, new=new: new)
                if self._trial.holds(self._within, candidate.mended):
                    yield candidate

    def _difference(
        self, slip: Slip, sites: Sequence[Site], new: Callable[[sp.Expr], sp.Expr]
    ) -> Difference:
        put: dict[Path, sp.Expr] = {site.path: new(site.node) for site in sites}
        sides = {path[0] for path in put}
        mended, first = replaced(self._trial.claim, put), sites[0]
        slip = Slip.POWER if slip in (Slip.NUMBER, Slip.FACTOR) and first.is_exponent else slip
        side = sides.pop() if len(sides) == 1 else 2
        return Difference(slip, mended, side, first.node, put[first.path], len(sites))


def _nth(new: Callable[[sp.Expr, int], sp.Expr], n: int, old: sp.Expr) -> sp.Expr:
    return new(old, n)


@lru_cache(maxsize=5000)
def _reshaped(node: sp.Expr) -> tuple[tuple[Slip, sp.Expr], ...]:
    """With another function, or with a sign between its factors that was lost."""
    if node.is_Function and len(node.args) == 1 and type(node).__name__ in dir(sp):
        kin = [_CONFUSED[type(node)](*node.args, evaluate=False)] if type(node) in _CONFUSED else []
        return tuple((Slip.FUNCTION, new) for new in (*kin, node.args[0]))
    if node.is_Mul and node.is_commutative and len(node.args) <= 5:
        cuts = [(_times(*node.args[:n]), _times(*node.args[n:])) for n in range(1, len(node.args))]
        cuts = [(a, b) for a, b in cuts if a.free_symbols and b.free_symbols]
        return tuple(
            (Slip.OPERATOR, _plus(a, _times(sign, b))) for a, b in cuts for sign in (1, -1)
        )
    if node.is_Add and len(node.args) == 2 and node.is_commutative:
        return ((Slip.OPERATOR, _times(*node.args)),)
    return ()
