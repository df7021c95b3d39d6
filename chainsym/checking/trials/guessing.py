"""The ordinary interpretations of a claim with its given equations: what varies, and with what.

In d(mv)/dt = F, the notation leaves open whether m is constant, so there is a guess for each case.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.trials.survey import Sides, survey_of
from chainsym.numerics.floats.interpretation import AXES, HIDDEN_PARAMETER, Interpretation
from chainsym.reading.formulas import name_of

Known = Callable[[str], Iterable[str]]
"""The variables that a name is known to vary with, from outside the equations at hand."""
Depends = dict[str, tuple[str, ...]]
"""The variables of each name that is a function."""

_USUAL_VARIABLES = ("x", "t", "y", "z", "s", "θ", "r", "n", "k")
_FEWEST_TERMS = 3


class Guess(NamedTuple):
    meanings: Interpretation
    constraints: tuple[Sides, ...]
    """The given equations that are no definitions."""
    is_warranted: bool = True
    """False if it holds constant what is known to vary. It may then excuse, but not show."""


def guesses(claim: Sides, given: Sequence[Sides], known: Known = lambda _: ()) -> Iterator[Guess]:
    """With as little varying as is known; then with all that could; then with less than known."""
    guesser, seen = _Guesser(claim, given), []
    for is_generous, is_warranted in ((False, True), (True, True), (False, False)):
        meanings = guesser.interpretation(known if is_warranted else lambda _: (), is_generous)
        if meanings not in seen:
            seen.append(meanings)
            yield Guess(meanings, guesser.constraints, is_warranted)
    if "matrix" in guesser.kinds.values():
        yield Guess(replace(seen[0], is_symmetric=True), guesser.constraints, False)


class _Guesser:
    def __init__(self, claim: Sides, given: Sequence[Sides]) -> None:
        self._surveys = [survey_of(sides) for sides in (claim, *given)]
        self.kinds = {name: kind for s in self._surveys for name, kind in s.names.items()}
        self._by, self._primed = self._all("by"), self._all("primed")
        self._calls = [call for s in self._surveys for call in s.calls]
        self._signatures: Depends = {}
        self._general: set[tuple[str, tuple[str, ...]]] = set()
        for name in dict.fromkeys(name for name, _ in self._calls):
            self._choose_signature(name, given)
        self._definitions: dict[str, sp.Expr] = {}
        self.constraints = tuple(sides for sides in given if not self._takes_as_definition(sides))

    def _all(self, finding: str) -> set[str]:
        return set().union(*(getattr(survey, finding) for survey in self._surveys))

    def _choose_signature(self, name: str, given: Sequence[Sides]) -> None:
        """Of x(t), x(0) and x(T), the first shows what x is a function of."""
        patterns = list(dict.fromkeys(args for own, args in self._calls if own == name))
        defining = [args for args in patterns if any(_defines(name, args, e) for e in given)]
        general = [args for args in patterns if set(args) <= self._by]
        usual = [args for args in patterns if set(args) <= set(_USUAL_VARIABLES)]
        if chosen := defining[:1] or general or usual[:1]:
            longest = max(chosen, key=len)
            further = sorted({variable for args in chosen for variable in args} - set(longest))
            self._signatures[name] = (*longest, *further)
            fitting = [args for args in general if set(args) <= {*longest, *further}]
            self._general |= {(name, args) for args in (*chosen, *fitting)}

    def _takes_as_definition(self, sides: Sides) -> bool:
        for side, body in (sides, sides[::-1]):
            if not isinstance(side, sp.Symbol | AppliedUndef) or name_of(side).rate:
                continue
            arguments = tuple(getattr(argument, "name", "") for argument in side.args)
            is_whole = not side.args or (side.name, arguments) in self._general
            is_free = side.name not in self._definitions and not hasattr(side, "value")
            is_place = side is sides[1] and side.name in self._by  # L = x defines no x
            if is_whole and is_free and not is_place and side.name not in self._behind(body):
                self._definitions[side.name] = body
                return True
        return False

    def _behind(self, body: sp.Expr) -> set[str]:
        survey = survey_of((body, sp.S.Zero))
        return self._unfolded({*survey.names, *survey.by})

    def _unfolded(self, names: Iterable[str]) -> set[str]:
        """These, and the names in their definitions."""
        bodies = (self._definitions[name] for name in names if name in self._definitions)
        return set(names).union(*map(self._behind, bodies))

    def interpretation(self, known: Known, is_generous: bool) -> Interpretation:
        """If it is generous, every name under a derivative or an integral varies."""
        surveys, prime = self._surveys, self._prime()
        operands = [operand for survey in surveys for operand in survey.operands]
        ranged = [operand for survey in surveys for operand in survey.ranged]
        variables = self._by | {v for _, v in (*operands, *ranged)} | ({prime} if prime else set())
        depends = self._depends(known, variables, prime, is_generous)
        for names, variable in operands:
            # Nobody differentiates a formula in which nothing varies.
            is_constant = not any(variable in (name, *depends.get(name, ())) for name in names)
            if is_generous or (variable in self._by and is_constant):
                for name in sorted(names - variables - self._definitions.keys()):
                    _widen(depends, name, [variable])
        _along_hidden_parameter(depends)
        averaged, claim = self._all("averaged"), surveys[0]
        size = max(survey.rows for survey in surveys) or 3
        return Interpretation(
            depends=_without_circles(depends),
            general=frozenset(self._general),
            definitions=self._definitions,
            variables=frozenset(variables),
            prime=prime,
            sampled=frozenset().union(*(self._unfolded(names) - {by} for names, by in ranged)),
            counts=self._counts(),
            random=frozenset(averaged if is_generous else averaged - claim.outside_averages),
            complex=frozenset(self._all("complex")),
            components=self._components(size),
            size=size,
            has_transforms=any(survey.has_transforms for survey in surveys),
        )

    def _counts(self) -> dict[str, int]:
        """The bounds of sums rise in the order of writing, so that a sum from m to n has terms."""
        free, written = self._all("counts") - self._definitions.keys(), list(self.kinds)
        rising = sorted(free, key=lambda name: (written.index(name_of(name).base), name))
        return {name: count for count, name in enumerate(rising, _FEWEST_TERMS)}

    def _prime(self) -> str | None:
        """The variable by which a prime differentiates."""
        if not self._primed:
            return None
        own = (self._signatures[n][0] for n in sorted(self._primed) if n in self._signatures)
        candidates = (*own, *sorted(self._by), *(v for v in "xt" if v in self.kinds), "x", "t")
        return next((name for name in candidates if name not in self._primed), None)

    def _depends(
        self, known: Known, variables: set[str], prime: str | None, is_generous: bool
    ) -> Depends:
        """As calls, definitions, derivatives and the text before them show."""
        typed = {name for s in self._surveys for (name, _), is_typed in s.calls.items() if is_typed}
        depends = {n: own for n, own in self._signatures.items() if is_generous or n in typed}
        arities = {name: count for s in self._surveys for name, count in s.arity.items()}
        for name in self.kinds:
            if name in self._definitions:
                behind = self._behind(self._definitions[name])
                inside = [v for v in (*sorted(variables), *_USUAL_VARIABLES) if v in behind]
                _widen(depends, name, [] if name in depends else inside[: arities.get(name)])
            elif name not in depends and name not in self._by:
                _widen(depends, name, sorted(variables.intersection(known(name))))
            for survey in self._surveys:
                _widen(depends, name, sorted(survey.varying.get(name, ())))
            if prime and name in self._primed and name not in depends:
                depends[name] = (prime,)
        return depends

    def _components(self, size: int) -> dict[str, tuple[str | None, ...]]:
        """F_x for the first of a vector F, and u, v, w for those of a velocity."""
        found: dict[str, tuple[str | None, ...]] = {}
        for name in (name for name, kind in self.kinds.items() if kind == "vector"):
            letter = name_of(name).without("vec", "bm")
            habits = [[f"{letter}_{index}" for index in indices] for indices in (AXES, "123")]
            habits += [list("uvw")] * (letter in "uv") + [list(AXES)] * (letter in "rx")
            usual = max(habits, key=lambda own: len(self.kinds.keys() & own))
            if self.kinds.keys() & usual and size <= len(AXES):
                found[name] = tuple(usual[:size])
        return found


def _defines(name: str, arguments: tuple[str, ...], sides: Sides) -> bool:
    """As f(a) = a² does."""
    call, body = sides
    is_call = isinstance(call, AppliedUndef) and call.name == name
    is_call = is_call and arguments == tuple(getattr(a, "name", "") for a in call.args)
    return is_call and set(arguments) <= survey_of((body, sp.S.Zero)).names.keys()


def _widen(depends: Depends, name: str, variables: Sequence[str]) -> None:
    if more := [variable for variable in variables if variable != name]:
        depends[name] = tuple(dict.fromkeys([*depends.get(name, ()), *more]))


def _along_hidden_parameter(depends: Depends) -> None:
    """In dy = y'(x) dx, it is x that moves, and y goes along."""
    for name, own in list(depends.items()):
        if HIDDEN_PARAMETER in own and len(own) > 1:
            depends[name] = tuple(v for v in own if v != HIDDEN_PARAMETER)
            for variable in depends[name]:
                _widen(depends, variable, [] if variable in depends else [HIDDEN_PARAMETER])


def _without_circles(depends: Depends) -> Depends:
    """v(x, t) with x(t) becomes v(x), and of x(y) and y(x) only one stays."""
    kept: Depends = {}

    def behind(name: str) -> set[str]:
        return {name}.union(*map(behind, kept.get(name, ())))

    for name in sorted(depends, key=lambda name: name in ("x", "t")):
        kept[name] = tuple(variable for variable in depends[name] if name not in behind(variable))
    composed = {
        name: tuple(v for v in own if not any(v in behind(other) for other in own if other != v))
        for name, own in kept.items()
    }
    return {name: own for name, own in composed.items() if own}
