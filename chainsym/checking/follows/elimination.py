"""The real solutions of some equations, as branches on each of which symbols are eliminated."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from chainsym.checking.coefficients import blur_of, with_exact_values
from chainsym.checking.definitions import is_defined, solved_as_written
from chainsym.checking.follows.solving import Solution, solutions
from chainsym.checking.prover import is_empty
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.declaring.symbols import Constant, Rounded
from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.factors import Masks, factored, is_root, is_small
from chainsym.numerics.intervals import enclose
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.signs.constants import constant_signs
from chainsym.numerics.signs.slack import evident_signs
from chainsym.numerics.unevaluated import difference, put_in, worked_out

Equation = tuple[sp.Expr, sp.Expr]

_MOST_STEPS = 400
_RELATION_OF_SIGNS = {(1,): ">", (-1,): "<", (0, 1): ">=", (-1, 0): "<=", (-1, 1): "!="}
_DEFINED_EVERYWHERE = (sp.sin, sp.cos, sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.atan, sp.Abs)
_NOT_REAL = (sp.I, sp.zoo, sp.nan, sp.oo, -sp.oo)


@dataclass(frozen=True)
class Branch:
    equations: tuple[Equation, ...]
    """Those that are not solved."""
    domain: Domain
    """Of the symbols that are left."""
    values: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    is_reduced: bool = False
    """The equations have been replaced by a Gröbner basis."""

    @cached_property
    def zeros(self) -> set[sp.Symbol]:
        return {symbol for symbol, value in self.values.items() if expands_to_zero(value)}

    def applied(self, expr: sp.Expr) -> sp.Expr:
        return put_in(expr, self.values)

    def where(self, *conditions: sp.Rel) -> "Branch":
        new = (c for c in dict.fromkeys(conditions) if c not in self.domain.conditions)
        return replace(self, domain=self.domain.also(*new))

    def without(self, equation: Equation, *instead: Equation) -> "Branch":
        return replace(self, equations=(*instead, *(e for e in self.equations if e != equation)))

    def eliminating(self, symbol: sp.Symbol, value: sp.Expr) -> "Branch":
        own = self.domain.range_conditions([symbol])
        if relation := _RELATION_OF_SIGNS.get(tuple(sorted(evident_signs(symbol)))):
            own.append(sp.Rel(symbol, 0, relation, evaluate=False))
        new = {symbol: value}
        conditions = tuple(put_in(c, new) for c in (*self.domain.conditions, *own))
        return replace(
            self,
            equations=tuple((put_in(a, new), put_in(b, new)) for a, b in self.equations),
            domain=replace(self.domain, conditions=conditions),
            values={s: put_in(v, new) for s, v in self.values.items()} | new,
        )

    def excludes_zero(self, expr: sp.Expr) -> bool:
        if 0 not in (evident_signs(expr) if expr.free_symbols else constant_signs(expr)):
            return True
        near = [c for c in self.domain.conditions if c.free_symbols & expr.free_symbols]
        at_zero = Domain(self.domain.ranges, (*near, sp.Eq(expr, 0, evaluate=False)))
        is_limited = bool(near or expr.free_symbols & self.domain.ranges.keys())
        return is_limited and is_empty(at_zero)


class Elimination:
    """`pairs` are what the question is about. Raises TooHard beyond its limits."""

    def __init__(self, pairs: Sequence[Equation], relation: str, zeros: Iterable[Equation]) -> None:
        self.divisors: dict[sp.Expr, None] = {}
        """What was taken not to be zero."""
        self.below = [factor for pair in pairs for side in pair for factor in divisors_of(side)]
        """What the question itself divides by."""
        self._gap = difference(*pairs[0]) if len(pairs) == 1 and relation == "==" else None
        self._wanted = sp.Tuple(*pairs).free_symbols
        sides = ([side.free_symbols for side in pair if side.free_symbols] for pair in pairs)
        self._subject = set().union(*(min(symbols, key=len) for symbols in sides if symbols))
        """The v of v = √(2gh)."""
        self._stated_zeros = set(zeros)

    def branches(self, equations: Sequence[Equation], domain: Domain) -> list[Branch]:
        sides = [side for equation in equations for side in equation]
        start = Branch(tuple(dict.fromkeys(equations)), domain).where(*definedness(sides))
        waiting, finished = [start], []
        for _ in range(_MOST_STEPS):
            branch = waiting.pop()
            if (narrower := self._step(branch)) is None:
                finished.append(branch)
            else:
                waiting += reversed(narrower)
            if not waiting:
                return finished
        raise TooHard

    def without_vanishing_parameters(self, branches: Sequence[Branch]) -> list[Branch]:
        """A collision has a branch on which one mass is zero, which nobody means."""
        general = [branch for branch in branches if not branch.zeros]
        kept = []
        for branch in branches:
            free = [z for z in branch.zeros if any(b.applied(z).free_symbols for b in general)]
            if free and not branch.zeros & self._subject:
                self.divisors[min(free, key=str)] = None
            else:
                kept.append(branch)
        return kept

    def _step(self, branch: Branch) -> list[Branch] | None:
        """The branches that together make up this one; None if nothing more can be solved."""
        equations = sorted(branch.equations, key=lambda e: len(sp.Tuple(*e).free_symbols))
        for equation in equations:
            for symbol, value in solved_as_written(*equation):
                if not isinstance(symbol, Constant) and (not symbol.is_integer or value.is_Integer):
                    return [branch.without(equation).eliminating(symbol, value)]
        options: list[tuple[Equation, Solution]] = []
        zeros = []
        for equation in equations:
            if expands_to_zero(difference(*equation)):
                return [branch.without(equation)]
            factors = self._vanishing(equation, branch)
            if len(factors) != 1:
                return [branch.without(equation, (factor, sp.S.Zero)) for factor in factors]
            if not factors[0].free_symbols:
                return [branch.without(equation)]
            zeros += factors
            options += [(equation, solution) for solution in solutions(factors[0])]
        if options:
            equation, best = min(options, key=lambda option: self._cost(option[1]))
            return list(self._solved(branch.without(equation), best))
        return _triangular(branch, zeros) if len(zeros) > 1 and not branch.is_reduced else None

    def _cost(self, solution: Solution) -> tuple[int | str, ...]:
        """Low where it neither divides the case nor assumes more than the claim does."""
        is_plain = solution.unknown.is_Symbol and not solution.conditions
        new = [
            f
            for f, _ in factored(solution.divisor)[1]
            if f not in self.below and f not in self.divisors
        ]
        ways = (solution.period != 0, len(solution.values), not is_plain)
        sizes = (any(f.has(sp.Add) for f in new), len(new), len(solution.divisor.free_symbols))
        return (*ways, *sizes, str(solution.unknown))

    def _solved(self, branch: Branch, solution: Solution) -> Iterator[Branch]:
        branch = self._dividing(branch, solution.divisor).where(*solution.conditions)
        values = solution.values
        if solution.period:
            far = sp.Gt(sp.Abs(solution.unknown, evaluate=False), 2 * sp.pi, evaluate=False)
            is_bounded = is_empty(branch.domain.also(far))
            name = f"(turns of {solution.unknown})"
            turns = range(-2, 3) if is_bounded else [sp.Symbol(name, integer=True)]
            values = tuple(value + n * solution.period for value in values for n in turns)
        for value in values:
            if solution.unknown.is_Symbol:
                yield branch.eliminating(solution.unknown, value)
            else:
                yield replace(branch, equations=((solution.unknown, value), *branch.equations))

    def _dividing(self, branch: Branch, divisor: sp.Expr) -> Branch:
        for factor, power in factored(divisor)[1]:
            if power > 0 and not branch.excludes_zero(factor):
                self.divisors[factor] = None
                branch = branch.where(sp.Ne(factor, 0, evaluate=False))
        return branch

    def _vanishing(self, equation: Equation, branch: Branch) -> list[sp.Expr]:
        """Factors of which one is zero. Those that any reader would cancel become divisors."""
        gap = worked_out(difference(*equation))
        if gap.has(*_NOT_REAL):
            return []
        if gap.has(Rounded) and gap.free_symbols <= gap.atoms(Constant):
            is_possible = 0 in enclose(with_exact_values(gap), blur_of(gap)).signs
            return [sp.S.Zero] if is_possible else []
        coefficient, powers = factored(gap)
        if coefficient == 0:
            return [coefficient]
        above = dict.fromkeys(f.base if is_root(f) else f for f, power in powers if power > 0)
        factors = [factor for factor in above if not branch.excludes_zero(factor)]
        if any(not f.free_symbols and constant_signs(f) != {0} for f in factors):
            raise TooHard
        if len(factors) > 1 and self._gap is not None:  # where these vanish, the claim holds
            shared = {
                f for f, power in factored(worked_out(branch.applied(self._gap)))[1] if power > 0
            }
            held = (factor for factor in factors if factor in shared)
            plainest = min(held, key=lambda f: (not f.is_Add, f.has(sp.Function)), default=None)
            factors = [f for f in factors if f not in shared or f == plainest]
        if equation in self._stated_zeros:
            return factors
        kept = [factor for factor in factors if not self._is_cancelled(factor, factors)]
        kept = kept or [f for f in factors if f.is_Add and f.free_symbols & self._wanted]
        kept = kept or [f for f in factors if f.free_symbols & self._subject] or factors
        self.divisors |= dict.fromkeys(factor for factor in factors if factor not in kept)
        return kept

    def _is_cancelled(self, factor: sp.Expr, factors: Sequence[sp.Expr]) -> bool:
        """The m of m·(v² − 2gh) is, and the cos ωt of (k − mω²)·cos ωt, but not the x of x² − x."""
        own = factor.free_symbols.difference(*(f.free_symbols for f in factors if f != factor))
        if factor.has(sp.Function):
            return bool(own - self._wanted)
        has_one_sign = not any(t.could_extract_minus_sign() for t in sp.Add.make_args(factor))
        return own == factor.free_symbols and (has_one_sign or not own & self._wanted)


def definedness(expressions: Iterable[sp.Expr]) -> Iterator[sp.Rel]:
    for expr in expressions:
        yield from requirements(expr)
        is_total = all(call.func in _DEFINED_EVERYWHERE for call in expr.atoms(sp.Function))
        if not (is_total and all(power.exp.is_Rational for power in expr.atoms(sp.Pow))):
            yield is_defined(expr)


def divisors_of(expr: sp.Expr) -> Iterator[sp.Expr]:
    for need in (need for need in requirements(expr) if need.rel_op == "!="):
        yield from (f.base if is_root(f) else f for f, power in factored(need.lhs)[1] if power > 0)


def _triangular(branch: Branch, zeros: Sequence[sp.Expr]) -> list[Branch] | None:
    masks = Masks(*zeros)
    masked = [masks.on(zero) for zero in zeros]
    if not all(is_small(m) and m.is_polynomial() for m in masked):
        return None
    basis = sp.groebner(masked, *masks.atoms.values(), order="lex", domain=sp.QQ)
    equations = tuple((masks.off(polynomial), sp.S.Zero) for polynomial in basis.exprs)
    return [replace(branch, equations=equations, is_reduced=True)]
