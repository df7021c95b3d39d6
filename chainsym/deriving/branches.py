"""Every solution of an equation within the unknown's range, in closed form where SymPy has one."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.declaring.ranges import domain_of
from chainsym.declaring.symbols import constant, declared, with_values
from chainsym.deriving.candidates import PERIODS, candidates_for, degree_of, period_of
from chainsym.deriving.cross_checks import Computed, StepFailed, at
from chainsym.deriving.operations import equation
from chainsym.numerics.domain import Domain
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY, Enclosures, Interval, Point
from chainsym.numerics.roots import ImplicitRoot
from chainsym.numerics.sampling import break_points, spread_points
from chainsym.numerics.signs import possible_signs
from chainsym.numerics.signs.slack import evident_signs
from chainsym.numerics.unevaluated import put_in, worked_out

_PLAIN_SAMPLES = 12
_AT_BREAKS = 100
_MOST_COUNTED = 4
_SIGNS = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<="}
_ONE_MUST_REMAIN = "exactly one must remain under its range, the declared signs and assume="

Values = dict[int, Interval]
"""A candidate's value at each sample at which it is allowed."""


class Branches:
    """SymPy's solutions are only candidates: enclosures count the roots at sampled inputs."""

    def __init__(self, gap: sp.Expr, unknown: sp.Expr, assume: Sequence[sp.Rel]) -> None:
        self._unknown = unknown
        # It has no sign, or SymPy would drop solutions by rules of its own.
        self._x = sp.Dummy(getattr(unknown, "name", "u"), real=unknown.is_real or None)
        self._gap = gap.subs(unknown, self._x)
        limits = [condition for condition in assume if condition.has(unknown)]
        if unknown.is_Symbol:
            limits += domain_of([unknown]).range_conditions([unknown])
            signs = (sign for name, sign in _SIGNS.items() if unknown.assumptions0.get(name))
            limits += [equation(unknown, sp.S.Zero, sign) for sign in signs]
        gaps = ((c.lhs - c.rhs).subs(unknown, self._x) for c in limits)
        self._limits = [equation(g, 0, c.rel_op) for g, c in zip(gaps, limits, strict=True)]
        self._others = [condition for condition in assume if not condition.has(unknown)]
        self._functions: dict[sp.Expr, sp.Symbol] = {}
        for part in gap.atoms(AppliedUndef, sp.Derivative) - {unknown}:
            self._functions[part] = sp.Dummy(str(part), real=True)
        self._is_list_whole = degree_of(self._gap, self._x) <= 2

    def only(self) -> Computed:
        candidates = candidates_for(self._gap, self._x)
        if not self._x.is_real or _is_complex(self._gap):
            return Computed(self._only_complex(candidates))
        allowed = self._allowed(candidates)
        samples = list(chain.from_iterable(allowed.values()))
        take_turns = len(allowed) > 1 and 0 < len(samples) == len(set(samples))
        if len(allowed) != 1 and not take_turns and (allowed or self._is_list_whole):
            raise StepFailed(self._how_many([*allowed]))
        if len(allowed) == 1:
            (solution,) = allowed
            counted = [] if self._is_list_whole else self._counted_roots
            if all(self._covers(solution, *sample) for sample in counted):
                is_sure = self._is_list_whole or any(roots for _, roots in counted)
                doubt = f"Nothing shows that SymPy's solution for {self._unknown} is the only one."
                needs = self._staying_inside(solution) if len(candidates) > 1 else ()
                return Computed(solution, () if is_sure else (doubt,), needs)
        return Computed(self._only_enclosed(has_closed_form=bool(allowed)))

    def _staying_inside(self, solution: sp.Expr) -> tuple[sp.Rel, ...]:
        """At inputs that take it out of the range, another branch may be the one meant."""
        bounds = (limit for limit in self._limits if limit.rel_op[0] in "<>")
        needs = (equation(c.lhs.subs(self._x, solution), 0, f"{c.rel_op[0]}=") for c in bounds)
        return tuple(c for c in needs if not evident_signs(c.lhs) <= SIGNS_THAT_SATISFY[c.rel_op])

    def _only_enclosed(self, has_closed_form: bool) -> sp.Expr:
        """It has a value only where it is the one root, so a sample with just one is enough."""
        unknown, counted = self._unknown, self._counted_roots
        point, most = max(counted, key=lambda sample: len(sample[1]), default=({}, []))
        is_ever_single = any(len(roots) == 1 for _, roots in counted)
        if len(most) > 1 and (has_closed_form or not is_ever_single):
            listed = ", ".join(f"{float(root.middle):.6g}" for root in most)
            raise StepFailed(
                f"there are several solutions for {unknown}{at(point)}: {listed}; "
                f"{_ONE_MUST_REMAIN}, or pick one with .root"
            )
        if not (self._inputs or is_ever_single):
            unlisted = f"the solutions for {unknown} cannot be listed; narrow its range"
            raise StepFailed(self._how_many([]) if counted else unlisted)
        return self._implicit()

    def numbered(self, index: int) -> sp.Expr:
        if index < 0 or self._ends[0].is_infinite:
            raise StepFailed(
                f"roots are counted from 0, so the range of {self._unknown} needs a start"
            )
        return self._implicit(sp.Integer(index))

    def _only_complex(self, candidates: list[sp.Expr]) -> sp.Expr:
        unknown = self._unknown
        if self._x.is_real:
            raise StepFailed(f"the equation is complex; declare {unknown} with complex=True")
        if len(candidates) != 1 or not self._gap.is_rational_function(self._x):
            raise StepFailed(
                f"the complex {unknown} must have exactly one solution, found by algebra"
            )
        return candidates[0]

    def _how_many(self, allowed: list[sp.Expr]) -> str:
        if len(allowed) > PERIODS and (period := period_of(self._gap, self._x)):
            return (
                f"the solutions for {self._unknown} repeat every {period}; "
                "its range or assume= must single one out"
            )
        return f"there are {len(allowed)} solutions for {self._unknown}; {_ONE_MUST_REMAIN}"

    def _numeric(self, expr: sp.Basic) -> sp.Basic:
        return with_values(expr).xreplace(self._functions)

    @cached_property
    def _inputs(self) -> list[sp.Symbol]:
        symbols = self._numeric(sp.Tuple(self._gap, *self._limits)).free_symbols
        return sorted(symbols - {self._x}, key=str)

    @cached_property
    def _domain(self) -> Domain:
        return domain_of(self._inputs, assume=map(self._numeric, self._others))

    @cached_property
    def _points(self) -> list[Point]:
        return list(spread_points(self._inputs, self._domain))

    def _conditions(self, candidate: sp.Expr) -> list[sp.Rel]:
        return [put_in(self._numeric(c), {self._x: self._numeric(candidate)}) for c in self._limits]

    def _allowed(self, candidates: list[sp.Expr]) -> dict[sp.Expr, Values]:
        """Those that meet the unknown's range and the assumptions at some sample of the inputs."""
        if len(candidates) == 1 and self._is_list_whole:
            few = islice(spread_points(self._inputs, self._domain), _MOST_COUNTED)
            is_seen = not self._limits or self._values(candidates[0], [*few], (True, None))
            return {c: {} for c in candidates if is_seen or not self._is_ruled_out(c)}
        points = self._points
        if 1 < len(candidates) <= _MOST_COUNTED and not all(
            self._values(c, points[:_PLAIN_SAMPLES], (True,)) for c in candidates
        ):
            doubtful = [c for c in candidates if not self._is_ruled_out(c)]
            if len(doubtful) > 1:  # one may be allowed only in a corner
                edges = [e for c in doubtful for e in (self._numeric(c), *self._conditions(c))]
                points = [*points, *islice(break_points(edges, self._domain), _AT_BREAKS)]
        # A solution on the very edge of its range is never certainly inside.
        for verdicts in ((True,), (True, None)):
            found = [self._values(candidate, points, verdicts) for candidate in candidates]
            if any(found):
                best = max(found, key=len)
                seen = zip(candidates, found, strict=True)
                return {
                    c: values for c, values in seen if values is best or _is_rival(values, best)
                }
        return {c: {} for c in candidates if self._is_list_whole and not self._is_ruled_out(c)}

    def _is_ruled_out(self, candidate: sp.Expr) -> bool:
        if self._numeric(candidate).is_real is False:
            return True
        return not candidate.has(sp.I) and any(
            not possible_signs(worked_out(c.lhs), self._domain) & SIGNS_THAT_SATISFY[c.rel_op]
            for c in self._conditions(candidate)
        )

    def _values(
        self, candidate: sp.Expr, points: Sequence[Point], verdicts: Sequence[bool | None]
    ) -> Values:
        value, conditions = self._numeric(candidate), self._conditions(candidate)
        values = {}
        for number, point in enumerate(points):
            there = Enclosures(point)
            with suppress(Undefined):
                if all(there.truth(condition) in verdicts for condition in conditions):
                    values[number] = there.of(value)
        return values

    @cached_property
    def _ends(self) -> tuple[sp.Expr, sp.Expr]:
        """From the limits that are linear in the unknown."""
        ends: dict[bool, list[sp.Expr]] = {True: [-sp.oo], False: [sp.oo]}
        for limit in self._limits:
            slope = limit.lhs.diff(self._x)
            is_bound = limit.rel_op[0] in "<>" and not slope.has(self._x)
            if is_bound and (slope.is_positive or slope.is_negative):
                is_lower = (limit.rel_op[0] == ">") == bool(slope.is_positive)
                ends[is_lower].append(-limit.lhs.subs(self._x, 0) / slope)
        return sp.Max(*ends[True]), sp.Min(*ends[False])

    @cached_property
    def _counted_roots(self) -> list[tuple[Point, list[Interval]]]:
        gap, low, high = map(self._numeric, (self._gap, *self._ends))
        counted, limits = [], [self._numeric(limit) for limit in self._limits]
        # Plain points come first, and scattered ones last.
        for point in [*self._points[:_PLAIN_SAMPLES:2], *self._points[-48:-24:4]]:
            with suppress(Undefined):
                roots = Enclosures(point, 80).zeros(gap, self._x, low, high, _MOST_COUNTED)
                inside = (Enclosures({**point, self._x: root}) for root in roots)
                is_kept = [all(e.truth(limit) is not False for limit in limits) for e in inside]
                counted.append((point, [r for r, kept in zip(roots, is_kept, strict=True) if kept]))
            if not self._inputs:
                break
        return counted

    def _covers(self, candidate: sp.Expr, point: Point, roots: list[Interval]) -> bool:
        value = self._values(candidate, [point], (True, None)).get(0)
        return all(value is not None and not value.misses(root) for root in roots)

    def _implicit(self, *index: sp.Integer) -> sp.Expr:
        root = ImplicitRoot(sp.Lambda(self._x, self._gap), *self._ends, *index)
        symbol = declared(self._unknown)
        return root * constant(1, symbol.unit.si) if symbol and symbol.unit.dimension else root


def _is_complex(expr: sp.Basic) -> bool:
    is_real_part = isinstance(expr, sp.Abs | sp.re | sp.im | sp.arg)
    return expr is sp.I or (not is_real_part and any(map(_is_complex, expr.args)))


def _is_rival(values: Values, best: Values) -> bool:
    """Two branches may meet at a point; only elsewhere are they two solutions."""
    return any(number not in best or value.misses(best[number]) for number, value in values.items())
