"""Where a claim differs from what its given equations make of it.

Every part of its tree, a site, is given a multiplier. Any change to a site is then a value of that
multiplier: −1 for a sign, or y/x to write y for x. So thousands of changes are evaluated at once,
as the columns of one array. Those after which the claim holds are the differences.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, islice
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from chainsym.checking.repair.edit import Slip
from chainsym.checking.repair.trees import Site, replaced, sites_of, with_multipliers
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

_Way = Callable[[sp.Expr, Any], sp.Expr]
"""It makes a new part of the old one and an operand."""


def _instead(old: sp.Expr, other: Any) -> sp.Expr:
    return sp.S(other)


def _scaled(old: sp.Expr, number: Any) -> sp.Expr:
    return _times(number, old)


def _over(old: sp.Expr, factor: sp.Expr) -> sp.Expr:
    return _times(old, _to_the(factor, -1))


def _added(sign: int) -> _Way:
    return lambda old, term: _plus(old, _times(sign, term))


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
    """One change for each operand, made to all of the sites together."""

    sites: Sequence[Site]
    slip: Slip
    way: _Way
    operands: Sequence[Any]
    multipliers: Any
    """What each change multiplies a site by: a row for each point, a column for each operand."""


class _Pool(NamedTuple):
    """Parts that the author may have meant, and a column of values for each."""

    parts: list[sp.Expr]
    values: Any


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
        counts = (s for s in sp.Tuple(*trial.claim).free_symbols if s.name in trial.meanings.counts)
        factors = (site.node for site in every if site.is_name or site.is_factor)
        self._symbols = self._pool(site.node for site in every if site.is_name)
        self._factors = self._pool((*sorted(counts, key=str), *factors))
        self._terms = self._pool((sp.S.One, *(site.node for site in every if site.is_term)))

    def _value_of(self, node: sp.Expr) -> Any:
        """A column with one row for each point."""
        try:
            term = self._trial.term(node)
            values = [term.value(p) if isinstance(term, Term) else math.nan for p in self._points]
        except (Intractable, *NO_VALUE):
            values = [math.nan] * len(self._points)
        return np.array(values, complex)[:, None]

    def _pool(self, nodes: Iterable[sp.Expr]) -> _Pool:
        distinct = list(dict.fromkeys(nodes))[:_MOST_LENT]
        return _Pool(distinct, np.hstack([np.zeros((2, 0)), *map(self._value, distinct)]))

    def candidates(self) -> list[Difference]:
        alike: dict[sp.Expr, list[Site]] = defaultdict(list)
        for site in self._sites:
            alike[site.node].append(site)
        groups = [[site] for site in self._sites] + [g for g in alike.values() if len(g) > 1]
        every = [changes for sites in groups for changes in self._changes(sites)]
        fitting = self._fitting([*every, *self._pairs_of_signs(), *self._fitted_factors()])
        likeliest = sorted(fitting, key=lambda fit: self._rank(fit[0]))[:_MOST_CONFIRMED]
        found = [self._difference(c.sites, c.slip, c.way, operand) for c, operand in likeliest]
        return found or list(islice(self._rebuilt(), _MOST_REBUILT))

    def _fitting(self, every: Sequence[_Changes]) -> Iterator[tuple[_Changes, Any]]:
        """The changes, each with its operand, that close the gap at both points."""
        starts = np.cumsum([0, *(len(changes.operands) for changes in every)])
        table = {site.name: np.ones((2, starts[-1]), complex) for site in self._sites}
        for changes, start, end in zip(every, starts, starts[1:], strict=False):
            for site in changes.sites:
                table[site.name][:, start:end] = changes.multipliers
        columns = np.arange(starts[-1])
        for row, point in enumerate(self._points):
            gaps = self._gaps(point, {name: own[row, columns] for name, own in table.items()})
            if not len(columns := columns[np.max(abs(gaps), axis=0) <= self._within]):
                return
        for column, n in zip(columns, np.searchsorted(starts, columns, "right") - 1, strict=True):
            yield every[n], every[n].operands[column - starts[n]]

    def _rank(self, changes: _Changes) -> tuple[int, ...]:
        """Few sites first, and the right side first. 1/4 becomes 1/2 sooner than 2/4."""
        first = changes.sites[0]
        is_one = first.is_number and self._value(first.node)[0, 0] == 1
        return changes.slip, len(changes.sites), -first.path[0], is_one

    def _gaps(self, point: Point, multipliers: dict[str, Any]) -> Any:
        """For each entry and each change, as a share of the size that the terms have as printed."""
        there, count = point.with_values(multipliers), len(next(iter(multipliers.values())))
        sizes = (pair.size(point) or 1.0 for pair in self._trial.pairs)
        gaps = (pair.gap(there) / size for pair, size in zip(self._pairs, sizes, strict=True))
        return np.array([np.broadcast_to(gap, count) for gap in gaps])

    def _changes(self, sites: Sequence[Site]) -> Iterator[_Changes]:
        site, old, change = sites[0], self._value(sites[0].node), partial(_Changes, sites)
        symbols, factors, terms = self._symbols, self._factors, self._terms
        if site.is_term or len(sites) > 1 or not site.is_factor:
            yield change(Slip.SIGN, _scaled, [-1], -1)
            yield change(Slip.FACTOR, _scaled, _FACTORS, _FACTOR_VALUES)
        if site.is_number:
            yield change(Slip.NUMBER, _instead, _SMALL_NUMBERS, _SMALL_VALUES / old)
        else:
            yield change(Slip.POWER, _to_the, _POWERS, old ** (_POWER_VALUES - 1))
        if site.is_name or site.is_number:
            yield change(Slip.SYMBOL, _instead, symbols.parts, symbols.values / old)
        if site.is_factor and not site.is_number:
            yield change(Slip.EXTRA_FACTOR, _instead, [1], 1 / old)
        if site.is_term:
            yield change(Slip.EXTRA_TERM, _instead, [0], 0)
        if not site.is_factor:
            yield change(Slip.LOST_FACTOR, _times, factors.parts, factors.values)
            yield change(Slip.LOST_FACTOR, _over, factors.parts, 1 / factors.values)
        if site.node.is_Add or len(site.path) == 1:
            yield change(Slip.LOST_TERM, _added(1), terms.parts, 1 + terms.values / old)
            yield change(Slip.LOST_TERM, _added(-1), terms.parts, 1 - terms.values / old)
        for slip, new in _reshaped(site.node):
            yield change(slip, _instead, [new], self._value(new) / old)

    def _pairs_of_signs(self) -> Iterator[_Changes]:
        terms = [site for site in self._sites if site.is_term and len(site.path) == 2]
        for pair in combinations(terms[:6], 2):
            yield _Changes(pair, Slip.SIGNS, _scaled, [-1], -1)

    def _fitted_factors(self) -> Iterator[_Changes]:
        """The simple fraction by which a term is off, read from the gap with that term doubled."""
        sites = [site for site in self._sites if not site.is_factor]
        doubling = 1 + np.eye(len(sites) + 1)  # the last column is the claim as printed
        multipliers = {site.name: np.ones(len(doubling)) for site in self._sites}
        multipliers |= {site.name: row for site, row in zip(sites, doubling, strict=False)}
        gaps = self._gaps(self._points[0], multipliers)
        *doubled, printed = gaps[np.argmax(abs(gaps[:, -1]))]
        for site, gap in zip(sites, doubled, strict=True):
            if ratio := _simple_fraction(1 + printed / (printed - gap)):
                yield _Changes([site], Slip.FACTOR, _scaled, [sp.Rational(ratio)], float(ratio))

    def _rebuilt(self) -> Iterator[Difference]:
        """No multiplier can stand for a change in what varies under a derivative or an integral."""
        symbols = [s for s in self._symbols.parts if s.is_Symbol]
        variables = self._trial.meanings.variables
        for site in (site for site in self._sites if site.is_under_operator):
            old, news = site.node, list(_reshaped(site.node))
            if old.is_Symbol:
                others = (s for s in symbols if s != old and variables & {s.name, old.name})
                news += [(Slip.SYMBOL, other) for other in others]
                news += [(Slip.POWER, _to_the(old, 2))] if old.name in variables else []
            for slip, new in news:
                candidate = self._difference([site], slip, _instead, new)
                if self._trial.holds(self._within, candidate.mended):
                    yield candidate

    def _difference(self, sites: Sequence[Site], slip: Slip, way: _Way, operand: Any) -> Difference:
        put = {site.path: way(site.node, operand) for site in sites}
        sides = {path[0] for path in put}
        mended, first = replaced(self._trial.claim, put), sites[0]
        slip = Slip.POWER if slip in (Slip.NUMBER, Slip.FACTOR) and first.is_exponent else slip
        side = sides.pop() if len(sides) == 1 else 2
        return Difference(slip, mended, side, first.node, put[first.path], len(sites))


def _simple_fraction(factor: complex) -> Fraction | None:
    """A whole number, its reciprocal, or a ratio of small ones, if the factor is one of these."""
    if not (np.isfinite(factor) and abs(factor.imag) < EXACT < factor.real):
        return None
    above_one = Fraction(max(factor.real, 1 / factor.real)).limit_denominator(12)
    fraction = above_one if factor.real > 1 else 1 / above_one
    is_simple = above_one.denominator == 1 or above_one.numerator * above_one.denominator <= 60
    return fraction if is_simple and abs(fraction / factor.real - 1) < EXACT else None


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
