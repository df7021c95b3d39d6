"""The sets of earlier equations from which a statement could follow, the likeliest first.

An equation says nothing about the others while one of its unknowns stands nowhere else. So only
sets in which the unknowns pair up are worth trying, and there are few of them.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain, count, islice
from math import log2

from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts

Support = tuple[Equation, ...]
Terms = frozenset[str]

_MOST_EQUATIONS, _MOST_DEFINED = 6, 8
_MOST_PER_TERM, _MOST_DEFINITIONS, _MOST_LOOKED_AT, _MOST_BRANCHES = 5, 2, 30, 2
_NEAREST, _VALUES_IN_MIND, _HEAVIEST = 4, 24, 260


@dataclass(frozen=True)
class Search:
    is_worked: bool
    """Whether calculus and arrays are worked out, rather than taken as unknowns."""
    most_tried: int
    most_considered: int
    spare: int = 0
    """How many unknowns of the set may stand alone, since calculus or a slip can remove them."""
    unexplained: int = 0
    """How many unknowns of the statement itself may."""

    def terms(self, equation: Equation) -> Terms:
        return equation.quantities if self.is_worked else equation.terms


def distance_of(equation: Equation, target: Equation, cited: list[Equation]) -> float:
    """0 for one that the statement cites or that stands just before it."""
    if equation in cited or equation.statement.is_assumed:
        return 0
    apart = abs(target.statement.index - equation.statement.index)
    return log2(max(apart, 1)) + (equation.statement.block != target.statement.block)


def supports(
    target: Equation, facts: Facts, search: Search, including: Equation | None = None
) -> Iterator[Support]:
    """`including` stands in every set, and in place of whatever its statement says."""
    return facts.searched(_distinct_supports, target, search, including)


def _distinct_supports(
    target: Equation, facts: Facts, search: Search, including: Equation | None
) -> Iterator[Support]:
    found, seen = _Supports(target, facts, search, including), set()
    for support in chain(islice(found.every(), search.most_tried), found.by_definitions()):
        if frozenset(support) not in seen:
            seen.add(frozenset(support))
            yield support


class _Supports:
    def __init__(
        self, target: Equation, facts: Facts, search: Search, including: Equation | None
    ) -> None:
        self._target, self._facts, self._search, self._including = target, facts, search, including
        self._cited = facts.cited_by(target.statement)
        self._near = [*self._cited, *facts.latest(target.statement, _NEAREST)]
        self._own = search.terms(target)
        on_both_sides = {unknown.name for unknown in target.symbols[0] & target.symbols[1]}
        self._needed = target.tied_names if search.is_worked else self._own - on_both_sides
        self._free = target.variables if search.is_worked else frozenset()
        serving = filter(self._may_serve, self._near)
        self._near_terms = [(equation, search.terms(equation)) for equation in serving]
        self._having, self._cost = cache(self._equations_having), cache(self._cost_of)

    def every(self) -> Iterator[Support]:
        search, order = self._search, count()
        start: Support = (self._including,) if self._including else ()
        given = search.terms(self._including) if self._including else frozenset()
        if sum(not self._having(term) for term in self._needed - given) > search.unexplained:
            return
        waiting = [(0.0, next(order), 0.0, start, self._own ^ given, self._own | given)]
        seen, most_stuck = set(), search.spare + 2 * any(e.is_zero for e in self._near)
        for _ in range(search.most_considered):
            if not waiting:
                return
            _, _, cost, chosen, alone, present = heapq.heappop(waiting)
            if chosen and self._is_closed(chosen, alone):
                yield chosen
            for equation in (
                self._additions(alone, present) if len(chosen) < _MOST_EQUATIONS else ()
            ):
                if equation in chosen or (key := frozenset((*chosen, equation))) in seen:
                    continue
                seen.add(key)
                terms = search.terms(equation)
                if (penalty := self._penalty(equation, terms, chosen)) is None:
                    continue
                further = cost + penalty + self._cost(equation)
                lone = (alone - terms) | (terms - present)
                strays = lone - self._own - self._free
                stuck = sum(len(self._having(term)) < 2 for term in strays)
                if stuck <= most_stuck:
                    rank = further + 0.45 * len(lone) + 0.6 * stuck
                    entry = (rank, next(order), further, (*chosen, equation), lone, present | terms)
                    heapq.heappush(waiting, entry)

    def by_definitions(self) -> Iterator[Support]:
        """A near equation, or none, and the latest definition of each name that is left."""
        if (
            self._including
            or sum(not self._having(t) for t in self._needed) > self._search.unexplained
        ):
            return
        related = [(e,) for e, terms in self._near_terms if terms & self._own]
        for chosen in (*related[:2], ()):
            while len(chosen) <= _MOST_DEFINED:
                uses = Counter(t for e in (self._target, *chosen) for t in self._search.terms(e))
                alone = frozenset(term for term, count in uses.items() if count == 1)
                defining = (e for t in sorted(alone) for e in self._having(t) if e.defines(t))
                if not (definition := next((e for e in defining if e not in chosen), None)):
                    break
                chosen = (*chosen, definition)
                if len(chosen) > 1 and self._is_closed(
                    chosen, alone ^ self._search.terms(definition)
                ):
                    yield chosen
                    break

    def _cost_of(self, equation: Equation) -> float:
        return 1 + 0.3 * distance_of(equation, self._target, self._cited)

    def _penalty(self, equation: Equation, terms: Terms, chosen: Support) -> float | None:
        """None for a second version of a formula, since two of them prove too much."""
        penalty = 0.0
        for other in chosen:
            others = self._search.terms(other)
            if others == terms:
                if other.statement.first is equation.statement.first:
                    return None
                penalty = 1.5
            if other.plain[0] == equation.plain[0] and self._target.symbols[1]:
                is_nested = (others <= terms or terms <= others) and len(others ^ terms) <= 1
                if is_nested and min(len(others), len(terms)) > 1:
                    return None
        return penalty

    def _is_closed(self, chosen: Support, alone: Terms) -> bool:
        search, strays = self._search, alone - self._own - self._free
        if len(alone & self._needed) > search.unexplained:
            return False
        if search.is_worked and not self._gives_work(chosen, strays):
            return False
        is_idle = any(e.defined is not None and e.defined.name in strays for e in chosen)
        spare = search.spare + 2 * sum(equation.is_zero for equation in chosen)
        return len(strays) <= spare and (not is_idle or search.unexplained > 0)

    def _gives_work(self, chosen: Support, strays: Terms) -> bool:
        """There is something to work out, and no function or array that would be left over."""
        every = (self._target, *chosen)
        if (
            not any(e.has_notation for e in every)
            or sum(e.survey.weight for e in every) > _HEAVIEST
        ):
            return False
        functions = (e.survey.functions for e in chosen)
        return len(chosen) == 1 or strays.isdisjoint(set().union(*functions))

    def _additions(self, alone: Terms, present: Terms) -> list[Equation]:
        """Those with an unknown that stands alone, and near ones that add little."""
        open_terms = sorted(
            (term for term in alone - self._free if self._having(term)),
            key=lambda term: (term not in self._needed, len(self._having(term)), term),
        )
        found = [e for term in open_terms[:_MOST_BRANCHES] for e in self._having(term)]
        return found + [
            e for e, terms in self._near_terms if len(terms - present) <= min(2, len(terms) - 1)
        ]

    def _equations_having(self, term: str) -> list[Equation]:
        """The latest, and the latest that define it, however many have used it since."""
        earlier = islice(self._facts.before(self._target.statement, term), _MOST_LOOKED_AT)
        defining = self._facts.definitions(self._target.statement, term, _MOST_LOOKED_AT)
        latest = self._distinct(chain(self._cited, earlier), term, _MOST_PER_TERM)
        return list(dict.fromkeys([*latest, *self._distinct(defining, term, _MOST_DEFINITIONS)]))

    def _distinct(self, equations: Iterable[Equation], term: str, most: int) -> list[Equation]:
        found: dict[frozenset[object], Equation] = {}
        for equation in equations:
            if term in self._search.terms(equation) and self._may_serve(equation):
                found.setdefault(frozenset(equation.plain), equation)
            if len(found) == most:
                break
        return list(found.values())

    def _may_serve(self, equation: Equation) -> bool:
        """A value, or a place such as z = h, says nothing of a formula that is still in z."""
        target, source = self._target, equation.statement
        if self._including and source is self._including.statement:
            return False
        if equation.defined is None or (equation.symbols[1] and not source.is_condition):
            return True
        is_far = target.statement.index - source.index > _VALUES_IN_MIND
        if is_far and not (source.is_assumed or equation in self._cited):
            return False
        is_kept = equation.defined in target.unknowns or (
            equation.left.is_Symbol and equation.left.name in target.names and not equation.is_zero
        )
        return not is_kept or len(target.names) == 1
