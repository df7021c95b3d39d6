"""A way from a step's sources to the step, in moves that a reader can follow.

The audit has shown that the step follows, and from what. Forwards, unknowns are eliminated from a
source until the step stands there. Failing that, the sources are put into the step until its sides
are equal; and a root or a solution is put back into its equation.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.inferring.steps import Method
from chainsym.numerics.budget import bounded
from chainsym.quantities.units import read_unit
from chainsym.working import tools
from chainsym.working.calculus import Calculus
from chainsym.working.lines import CALCULUS, EXACT, Line, Move, made
from chainsym.working.symbols import MATRIX, MORE, SIGN, Symbols

_MOST_TRIES, _MOST_BRANCHES, _MOST_STARTS, _MOST_READINGS = 24, 3, 3, 30
_SECONDS_FOR_A_PROOF = 1
# SymPy's ways of saying that a move cannot be made.
_REFUSALS = (
    TypeError, ValueError, AttributeError, ArithmeticError, NotImplementedError, sp.PolynomialError,
)  # fmt: skip


@dataclass(frozen=True)
class Route:
    last: Line
    goal: Line | None = None
    """Forwards: the step, which `last` must equal. Otherwise `last` must hold by itself."""
    start: Line | None = None
    """Otherwise: the step, or the equation into which the step is put back."""
    positive: tuple[sp.Symbol, ...] = ()
    whole: tuple[sp.Symbol, ...] = ()
    within: float = 0
    """The misfit that is allowed. With 0, the last comparison is exact algebra."""


Finish = Callable[[Line], Route | None]


class Router:
    def __init__(
        self,
        symbols: Symbols,
        stated: Mapping[str, set[sp.Symbol]],
        rounding: tuple[float, float],
        is_approximate: bool,
    ) -> None:
        """`rounding` is that of the result and that of all the numbers, as shares."""
        self._symbols, self._stated, self._is_approximate = symbols, stated, is_approximate
        self._own_rounding, self._all_rounding = rounding
        self._calculus: Calculus | None = None
        """The reading that is being tried. With None, only algebra is used."""

    def route(
        self, step: Line, sources: Sequence[Line], method: Method | None, is_link: bool
    ) -> Route | None:
        """A link of a chain is better shown by rewriting its left side than from a source."""
        left, right = step.equation.args
        is_measured = left.is_Symbol or right.has(sp.Float, *self._symbols.units)
        is_result = self._is_number(right) and right != 0 and is_measured
        is_repeated = any(source.equation == step.equation for source in sources)
        sources = [s for s in sources if s.equation.is_Equality or s.equation == step.equation]
        ways = [self._forwards, self._backwards, self._put_back]
        if method is Method.SOLUTION:
            ways = ways[::-1]
        elif (is_link or is_result) and not is_repeated:
            ways[:2] = ways[1], ways[0]
        elif left.is_Symbol and _branching(right):
            ways[1:] = ways[2], ways[1]
        some, every = (
            Calculus(self._symbols, [*sources, step], self._stated, all_vary)
            for all_vary in (False, True)
        )
        plain = [] if method is Method.SOLUTION else [(way, None) for way in ways[:2]]
        worked = [(way, some) for way in ways]
        worked += [(way, every) for way in ways if every.varying != some.varying]
        order = [*worked[:2], *plain, *worked[2:]] if method is Method.CALCULUS else plain + worked
        for way, self._calculus in order:
            with suppress(*_REFUSALS):
                own, *given = map(self._with_derivatives_done, (step, *sources))
                if found := way(own, given, self._consequences(given, own)):
                    return found
        return None

    def _consequences(self, sources: Sequence[Line], target: Line) -> list[Line]:
        return list(self._calculus.consequences(sources, target)) if self._calculus else []

    def _with_derivatives_done(self, line: Line) -> Line:
        equation = line.equation
        if equation.has(MATRIX):
            is_due = all(side.has(MATRIX) for side in equation.args)
            is_due &= all(symbol.is_commutative for symbol in equation.free_symbols)
        else:
            is_due = equation.has(sp.Derivative) and not equation.has(sp.Integral, sp.Sum)
        return self._worked_out(line) if is_due else line

    def _worked_out(self, line: Line) -> Line:
        if self._calculus and line.equation.has(AppliedUndef, *CALCULUS):
            with suppress(*_REFUSALS):
                return self._calculus.worked_out(line) if self._calculus.is_explicit(line) else line
        return line

    def _forwards(self, step: Line, sources: Sequence[Line], more: Sequence[Line]) -> Route | None:
        def merit(line: Line) -> tuple[bool, bool, int]:
            left = line.equation.lhs
            defines_another = left.is_Symbol and left not in step.unknowns
            alike = len(line.unknowns & step.unknowns)
            return left == step.equation.lhs, not defines_another, alike

        def finish(line: Line) -> Route | None:
            return self._as_step(self._worked_out(line), step)

        every = [*sources[::-1], *more]
        for start in sorted(every, key=merit, reverse=True)[:_MOST_STARTS]:
            pool = [line for line in every if line is not start]
            if found := self._search(start, pool, step.unknowns, finish):
                return found
        return None

    def _backwards(self, step: Line, sources: Sequence[Line], more: Sequence[Line]) -> Route | None:
        values = {
            line.equation.lhs: line
            for line in sources
            if line.equation.lhs in line.unknowns and self._is_number(line.equation.rhs)
        }

        def finish(line: Line) -> Route | None:
            if own := {s: value for s, value in values.items() if s in line.unknowns}:
                line = made(Move.VALUES, line, own)
            found = next(filter(None, map(self._holding, self._evaluations(line))), None)
            if found and found.positive and found.last.equation.has(sp.sign):
                return None  # to take the signs for granted would empty the statement
            return found and replace(found, start=step)

        pool = [line for line in (*sources, *more) if line not in values.values()]
        return self._search(step, pool, set(values), finish)

    def _put_back(self, step: Line, sources: Sequence[Line], _: Sequence[Line]) -> Route | None:
        for law in sources[::-1][:_MOST_STARTS]:
            others = [step, *(line for line in sources if line is not law)]
            found = self._backwards(law, others, self._consequences(others, law))
            if found and step in found.last.lineage():
                return found
        return None

    def _search(
        self, start: Line, pool: list[Line], kept: set[sp.Expr], end: Finish
    ) -> Route | None:
        tries = iter(range(_MOST_TRIES))

        def onwards(line: Line, pool: list[Line]) -> Route | None:
            with suppress(*_REFUSALS):
                if (found := end(line)) and all(x.is_sound() for x in found.last.lineage()):
                    return found
            for source, definition in islice(self._definitions(line, pool, kept), _MOST_BRANCHES):
                if next(tries, None) is None:
                    break
                with suppress(*_REFUSALS):
                    rest = [_with(definition, other) for other in pool if other is not source]
                    if found := onwards(_with(definition, line), rest):
                        return found
            return None

        return onwards(start, pool)

    def _definitions(
        self, line: Line, pool: Sequence[Line], kept: set[sp.Expr]
    ) -> Iterator[tuple[Line, Line]]:
        """Ways to take an unknown out of the line, the most natural first."""
        kept = {*kept, *self._symbols.units, SIGN, MORE}
        options = []
        for place, source in enumerate(pool):
            left, right = source.equation.args
            shared = (line.unknowns & source.unknowns) - kept
            if not shared or left == right or left.is_Matrix or right.is_Matrix:
                continue
            terms = (t for side in (left, right) for t in sp.Add.make_args(sp.numer(side)))
            products = {term.as_independent(*shared, as_Add=False)[1] for term in terms}
            compound = {
                p for p in (left, right, *products) if p.has(*shared) and line.equation.has(p)
            }
            for unknown in shared | compound:
                is_elsewhere = any(
                    unknown in other.unknowns for other in pool if other is not source
                )
                rank = (
                    unknown != left or right.has(left),
                    unknown != right,
                    is_elsewhere,
                    source.buries(unknown),
                    source.equation.count(unknown) > 1,
                    -len(unknown.free_symbols & shared),
                    place,
                )
                options.append(((*rank, sp.default_sort_key(unknown)), source, unknown))
        for (is_hidden, *_), source, unknown in sorted(options, key=lambda option: option[0]):
            if not is_hidden:
                yield source, source
            elif _may_be_solved(source, unknown):
                with suppress(*_REFUSALS):
                    definition = made(Move.SOLVE, source, unknown)
                    value = definition.equation.rhs
                    is_chosen = value == 0 and len(source.unknowns) > 1
                    if not (is_chosen or value.has(unknown, sp.zoo, sp.nan)):
                        yield source, definition

    def _as_step(self, line: Line, step: Line) -> Route | None:
        """The line may be a multiple of the step."""
        sides = (*line.equation.args, *step.equation.args)
        if line.equation.func != step.equation.func or any(side.is_Matrix for side in sides):
            return None
        if line.equation == step.equation:
            return Route(line, step)
        if step.equation.is_Equality and line.equation.args == step.equation.args[::-1]:
            return Route(made(Move.DIVIDE, line, sp.S.NegativeOne), step)
        for last in _rearrangements(line, step) if step.equation.is_Equality else ():
            comparison = tools.compared(last.equation, step.equation)
            if last.gap != 0 and tools.misfit(comparison) < EXACT:
                return _exactly(comparison, Route(last, step))
        return None

    def _evaluations(self, line: Line) -> Iterator[Line]:
        yield line
        if (done := self._worked_out(line)) is not line:
            yield done
        integrals = line.equation.atoms(sp.Integral) if self._calculus else ()
        if indefinite := {limit[0] for i in integrals for limit in i.limits if len(limit) == 1}:
            assert self._calculus
            yield self._worked_out(self._calculus.differentiated(line, min(indefinite, key=str)))
        if self._calculus and (self._is_approximate or MORE in done.unknowns):
            done = made(Move.DROP, done, {MORE: sp.S.Zero}) if MORE in done.unknowns else done
            for variable, side in product(
                sorted(done.gap.free_symbols, key=str), done.equation.args
            ):
                if side.is_polynomial(variable) and side != 0:
                    yield made(Move.SERIES, done, variable, int(sp.degree(side, variable)))

    def _holding(self, line: Line) -> Route | None:
        """In the first reading of its units and angles in which the sides are equal."""
        for last in islice(self._readings(line), _MOST_READINGS):
            if not isinstance(last.equation, sp.Eq):
                if tools.holds(last.equation):
                    return Route(last)
                continue
            gap = tools.misfit(last.equation)
            if gap < EXACT:
                return _exactly(last.equation, Route(last))
            if gap <= self._all_rounding:
                return Route(last, within=_rounded_up(max(gap, self._own_rounding)))
            if (whole := _counts(last.equation)) and tools.misfit(last.equation, whole) < EXACT:
                return _exactly(last.equation, Route(last, whole=whole))
        return None

    def _readings(self, line: Line) -> Iterator[Line]:
        units = sorted(line.equation.free_symbols & self._symbols.units.keys(), key=str)
        scales = [sp.S(read_unit(self._symbols.units[unit]).scale) for unit in units]
        choices = [dict.fromkeys([s, sp.S.One, *[s / (2 * sp.pi)] * s.has(sp.pi)]) for s in scales]
        is_number = self._is_number(line.equation)
        mixed = product(*choices) if is_number else ()
        angles = (sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan)
        for sizes in dict.fromkeys([tuple(scales), (sp.S.One,) * len(units), *mixed]):
            bare = made(Move.UNITS, line, dict(zip(units, sizes, strict=True))) if units else line
            has_angles = is_number and bare.equation.has(*angles)
            both = [bare, made(Move.DEGREES, bare)] if has_angles else [bare]
            # Equal angles cancel in either reading, but nobody means 20 radians by tan 20.
            sizes_of_angles = (wave.args[0] for wave in bare.equation.atoms(*angles))
            yield from both[::-1] if any(a.is_Number and a > 7 for a in sizes_of_angles) else both

    def _is_number(self, tree: sp.Basic) -> bool:
        return tree.free_symbols <= self._symbols.units.keys() and not tree.has(AppliedUndef)


def _with(definition: Line, line: Line) -> Line:
    has_it = line.equation.has(definition.equation.lhs)
    return made(Move.PUT, definition, line) if has_it else line


def _may_be_solved(source: Line, unknown: sp.Expr) -> bool:
    """SymPy's search for the roots of any other equation may take long."""
    x = sp.Dummy()
    gap = source.gap.subs(unknown, x) if source.gap.is_commutative else x
    powers = (node.exp for node in gap.atoms(sp.Pow) if node.base.has(x))
    is_rational = all(exponent == -1 for exponent in powers) and gap.is_rational_function(x)
    return bool(is_rational or (gap.count(x) == 1 and not gap.has(*CALCULUS, AppliedUndef)))


def _rearrangements(line: Line, step: Line) -> Iterator[Line]:
    wanted = step.equation.lhs
    for factor in _factors(line, step):
        last = line if factor == 1 else made(Move.DIVIDE, line, factor)
        if wanted.is_Symbol and factor not in (1, -1) and not line.buries(wanted):
            with suppress(*_REFUSALS):
                yield made(Move.SOLVE, line, wanted)
        elif factor != -1 and sp.expand(last.equation.lhs + step.equation.rhs) == 0:
            last = made(Move.DIVIDE, made(Move.DIVIDE, line, -factor), sp.S.NegativeOne)
        yield last


def _factors(line: Line, step: Line) -> Iterator[sp.Expr]:
    yield from (sp.S.One, sp.S.NegativeOne)
    if line.gap.is_commutative and step.gap.is_commutative and step.gap != 0:
        (top, below), (wanted, under) = (
            sp.fraction(sp.together(tools.exact(x.gap))) for x in (line, step)
        )
        ratio = sp.cancel(top / wanted)
        lacking = sp.denom(ratio)
        if ratio != 0 and (lacking.is_number or (not lacking.is_Add and sp.expand(wanted).is_Add)):
            yield sp.factor(ratio * under / below)


def _exactly(equation: sp.Eq, route: Route) -> Route:
    """With the fewest symbols taken as positive; or only at sample values, if no proof is found."""
    positive = sorted(_branching(equation), key=str)
    if not _is_proved(equation, positive, route.whole):
        return replace(route, within=EXACT, positive=tuple(positive))
    for symbol in positive[:]:
        fewer = [other for other in positive if other != symbol]
        turned = tools.replaced(equation, {symbol: -symbol})
        if tools.misfit(turned, route.whole) < EXACT and _is_proved(equation, fewer, route.whole):
            positive = fewer
    return replace(route, positive=tuple(positive))


def _is_proved(equation: sp.Eq, *kinds: Sequence[sp.Symbol]) -> bool:
    return bool(bounded(_SECONDS_FOR_A_PROOF, lambda: tools.holds(equation, *kinds)))


def _branching(tree: sp.Basic) -> set[sp.Symbol]:
    """The symbols whose signs may matter: those under a root, a logarithm and the like."""
    kinds = (sp.log, sp.Abs, sp.re, sp.im, sp.conjugate, sp.arg, sp.sign, sp.asin, sp.acos, sp.atan)
    roots = (power.base for power in tree.atoms(sp.Pow) if not power.exp.is_Integer)
    return set(sp.Tuple(*roots, *tree.atoms(*kinds)).free_symbols)


def _counts(equation: sp.Eq) -> tuple[sp.Symbol, ...]:
    waves = (wave for wave in equation.atoms(sp.sin, sp.cos, sp.exp) if wave.has(sp.pi))
    signs = (power.exp for power in equation.atoms(sp.Pow) if power.base == -1)
    symbols = sp.Tuple(*waves, *signs).free_symbols
    return tuple(sorted((s for s in symbols if s.name in "klmnN"), key=str))


def _rounded_up(share: float) -> float:
    step = 10.0 ** (math.floor(math.log10(share)) - 1)
    return float(f"{(math.floor(share / step) + 1) * step:.2g}")
