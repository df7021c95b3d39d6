"""One claim, sampled at points where its given equations hold."""

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import islice

import sympy as sp

from chainsym.checking.trials.derivatives import slope, with_derivatives
from chainsym.checking.trials.samples import Region, Samples
from chainsym.checking.trials.survey import Sides, survey_of
from chainsym.numerics.floats import arrays, plain_term
from chainsym.numerics.floats.interpretation import PLAIN, Interpretation
from chainsym.numerics.floats.newton import Pair
from chainsym.numerics.floats.terms import NARROW, NO_VALUE, WIDE, Intractable, Jet, Point
from chainsym.numerics.floats.translating import Translator

EXACT = 1e-8
_POINTS, _MOST_EQUATIONS, _CLEARLY = 3, 16, 1e-6


class Trial:
    """Without an interpretation, every symbol is a number of its own."""

    def __init__(
        self,
        claim: Sides,
        given: Sequence[Sides] = (),
        meanings: Interpretation = PLAIN,
        whole: Collection[str] = (),
        region: Region | None = None,
    ) -> None:
        self.claim, self.meanings = claim, meanings
        self._translator = None if meanings is PLAIN else Translator(meanings)
        self._defining: Sides | None = None
        self._given, self._whole = given, whole
        counted = frozenset(whole).union(*(survey_of(sides).whole for sides in (claim, *given)))
        # At narrow points alone, |x − 1| would pass for 1 − x.
        every = (claim, *given, *((body, sp.S.Zero) for body in meanings.definitions.values()))
        has_corners = any(survey_of(sides).has_corners for sides in every)
        self._enough = len(NARROW) + len(WIDE) if has_corners else _POINTS
        try:
            self.pairs = self.pairs_of(claim)
            if self._translator is None:
                self._samples = _plain_samples(tuple(given), counted)
            else:
                self._samples = Samples(self._equations(given), counted, region)
        except Intractable:
            self.pairs, self._samples = [], Samples([], counted)

    def _equations(self, given: Sequence[Sides]) -> list[Pair]:
        equations = [pair for sides in given for pair in self.pairs_of(sides)]
        if equations and self.meanings.depends:
            equations = with_derivatives(self.pairs, equations, self.meanings.variables)
        if len(equations) > _MOST_EQUATIONS:
            raise Intractable("there are too many equations")
        return equations

    def about(self, definition: Sides) -> "Trial":
        """The same trial, in which it is one of the definitions that may be changed."""
        trial = copy(self)
        trial.claim, trial._defining = definition, self.claim
        return trial

    @property
    def is_understood(self) -> bool:
        """Nothing in it had to be taken for an unknown, so a failure means something."""
        return bool(self.pairs) and (not self._translator or self._translator.is_understood)

    @property
    def weight(self) -> int:
        return sum(side.weight for pair in (*self.pairs, *self._samples.equations) for side in pair)

    def term(self, tree: sp.Basic) -> arrays.Value:
        return self._translator.whole(tree) if self._translator else plain_term(tree)

    def pairs_of(self, sides: Sides) -> list[Pair]:
        """Entry by entry. Indefinite integrals are compared by their derivatives."""
        term = self.term
        if self._defining:
            definitions = {**self.meanings.definitions, sides[0].name: sides[1]}
            term = Translator(replace(self.meanings, definitions=definitions)).whole
            sides = self._defining
        pairs = [Pair(*pair) for pair in arrays.aligned(term(sides[0]), term(sides[1]))]
        open_ended = survey_of(sides).indefinite
        if self._translator and self.meanings.variables and open_ended:
            free = sorted(open_ended - {*self.meanings.definitions, *self.meanings.depends})
            by = self._translator.names.variable((free or sorted(open_ended))[0], {})
            pairs = [slope(pair, by.name) for pair in pairs]
        return pairs

    @cached_property
    def loose_ends(self) -> int:
        """How many unknown functions and derivatives it turns on that no given equation has."""
        given = {name for pair in self._samples.equations for name in pair.unknowns}
        point, loose = Point(0), set()
        for pair in self.pairs:
            jets = (name for name, unknown in pair.unknowns.items() if isinstance(unknown, Jet))
            for name in (name for name in jets if name not in given):
                try:
                    moved = pair.gap(point.with_values({name: 1.0})) - pair.gap(point)
                    loose |= {name} if abs(moved) > _CLEARLY * pair.size(point) else set()
                except NO_VALUE:
                    continue
        return len(loose)

    @cached_property
    def points(self) -> list[Point]:
        """A few at which the given equations hold and the claim has a value."""
        return list(islice(self._valued(self.pairs), _POINTS))

    def _valued(self, pairs: list[Pair]) -> Iterator[Point]:
        return (p for p in (self._samples if pairs else ()) if _worst(pairs, p) is not None)

    def holds(self, within: float = EXACT, instead: Sides | None = None) -> bool | None:
        """None if it could not be evaluated. Another claim may be tried `instead`."""
        holds = self._agrees(within, instead)
        if not (holds and self.meanings.counts):
            return holds
        longer = self._with_longer_sums
        longer = longer.about(self.claim) if self._defining else longer
        return longer._agrees(within, instead) is not False

    @cached_property
    def _with_longer_sums(self) -> "Trial":
        """With n = 3 alone, a 3 would pass for an n."""
        counts = {name: 2 * count - 2 for name, count in self.meanings.counts.items()}
        meanings = replace(self.meanings, counts=counts)
        return Trial(self._defining or self.claim, self._given, meanings, self._whole)

    def _agrees(self, within: float, instead: Sides | None) -> bool | None:
        try:
            pairs = self.pairs_of(instead) if instead else self.pairs
        except Intractable:
            return None
        agreeing = 0
        for point in self._samples if pairs else ():
            if (misfit := _worst(pairs, point)) is not None:
                if misfit > within:
                    return False
                if (agreeing := agreeing + 1) == self._enough:
                    break
        return agreeing > 1 or None

    def is_empty(self, instead: Sides | None = None) -> bool:
        """Every term of the claim vanishes."""
        pairs = self.pairs_of(instead) if instead else self.pairs
        point = next(self._valued(pairs))
        return all(pair.left.size(point) + pair.right.size(point) < 1e-60 for pair in pairs)

    @cached_property
    def pinned(self) -> set[str]:
        """The unknowns to which the given equations leave no freedom."""
        first, second, *_ = (*islice(self._valued(self.pairs), 2), None, None)
        if first is None or second is None:
            return set()
        names = (name for pair in self._samples.equations for name in pair.unknowns)
        return {n for n in names if abs(first[n] - second[n]) <= _CLEARLY * abs(first[n])}


def _worst(pairs: Sequence[Pair], point: Point) -> float | None:
    worst = 0.0
    for pair in pairs:
        if (misfit := pair.misfit(point)) is None:
            return None
        worst = max(worst, misfit)
    return worst


@lru_cache(maxsize=4000)
def _plain_samples(given: tuple[Sides, ...], whole: frozenset[str]) -> Samples:
    pairs = (pair for sides in given for pair in arrays.aligned(*map(plain_term, sides)))
    return Samples([Pair(*pair) for pair in pairs], whole)
