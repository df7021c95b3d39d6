"""Does a relation between real scalars follow from some equations?

`elimination` solves the equations, branch by branch. On each branch the relation is an identity or
an inequality in the symbols that are left; `implicit` takes a branch that keeps an equation.
`division` proves without solving, and finds the fewest conditions.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice

import sympy as sp

from chainsym.checking.coefficients import check_with_rounding
from chainsym.checking.definitions import is_defined, with_nominal_values, with_values_of
from chainsym.checking.follows.division import DIVIDED, conditions_of_proof, holds_at, is_nonzero_at
from chainsym.checking.follows.elimination import (
    Branch,
    Elimination,
    Equation,
    definedness,
    divisors_of,
)
from chainsym.checking.follows.implicit import OPPOSITES, check_at_roots
from chainsym.checking.identity import check_identity
from chainsym.checking.inequalities import check_inequality
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.prover import is_empty
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.checking.verdicts import all_of, annotated, judged, unsettled
from chainsym.declaring.symbols import Constant, Rounded
from chainsym.numerics.budget import with_share
from chainsym.numerics.domain import Domain
from chainsym.numerics.factors import factored
from chainsym.numerics.floats import plain_term
from chainsym.numerics.floats.newton import Pair, System
from chainsym.numerics.floats.terms import Intractable, Point, Values
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.unevaluated import difference, worked_out
from chainsym.reading.formulas import write_formula

_TOO_HARD = "the assumed equations are too hard to solve"


class Void(Outcome):
    """Undecided because it makes no sense as it is read, as when the assumptions contradict."""

    @classmethod
    def because(cls, reason: str) -> "Void":
        return cls(**vars(unsettled(reason)))


@dataclass(frozen=True, kw_only=True)
class Question:
    """Do the sides of every pair stand in the relation, wherever the equations hold?"""

    pairs: Sequence[Equation]
    relation: str = "=="
    equations: Sequence[Equation] = ()
    consequences: Sequence[Equation] = ()
    """Further equations that nobody typed in this form, such as the derivatives of those above."""
    domain: Domain = Domain()  # noqa: RUF009
    auxiliary: Collection[sp.Symbol] = ()
    """Symbols that only the consequences brought in."""
    labels: Sequence[str] = ()
    """What to call each pair, such as "entry (1, 2)"."""

    @property
    def given(self) -> list[Equation]:
        return [*self.equations, *self.consequences]


def check_question(question: Question) -> Outcome:
    if not question.given:
        return all_of(_on_branches(question, [Branch((), question.domain)]))
    elimination = Elimination(
        question.pairs, question.relation, filter(_is_choice, question.equations)
    )
    branches = with_share(0.5, lambda: _branches(elimination, question))
    if branches == []:
        return Void.because("the assumptions contradict each other")
    if branches and (forced := _forced_zeros(question, branches)):
        return Void.because(f"the assumptions force {forced} to be zero, so they prove nothing")
    outcome = all_of(_on_branches(question, branches)) if branches else unsettled(_TOO_HARD)
    used = [divisor for divisor in elimination.divisors if divisor not in elimination.below]
    if outcome and used:
        fewer = _divisors(
            question, lambda d: not all(expands_to_zero(b.applied(d)) for b in branches or ())
        )
        used = fewer if fewer is not None and len(fewer) <= len(used) else used
    elif outcome.verdict == Verdict.UNDECIDED and (point := _sample(question)):
        needed = _divisors(question, partial(is_nonzero_at, point))
        outcome, used = (outcome, used) if needed is None else (DIVIDED, needed)
    if not outcome:
        return outcome
    stated = Branch((), question.domain)
    divisors = (
        d for d in dict.fromkeys([*elimination.below, *used]) if not stated.excludes_zero(d)
    )
    conditions = [f"{write_formula(divisor)} != 0" for divisor in divisors]
    return annotated(outcome, "It follows from the assumptions.", conditions=conditions)


def _branches(elimination: Elimination, question: Question) -> list[Branch] | None:
    try:
        branches = elimination.branches(question.given, question.domain)
    except TooHard:
        return None
    # The claim says nothing of a branch on which it is nowhere defined.
    needs = list(definedness(side for pair in question.pairs for side in pair))
    relevant = [b for b in branches if not _is_void(b.where(*map(b.applied, needs)))]
    relevant = relevant or [branch for branch in branches if not _is_void(branch)]
    return elimination.without_vanishing_parameters(relevant)


def _divisors(question: Question, is_nonzero: Callable[[sp.Expr], bool]) -> list[sp.Expr] | None:
    """Those that a proof by division needs, besides the claim's own, if there is one."""
    if question.relation != "==" or sp.Tuple(*question.pairs, *question.given).has(Rounded):
        return None
    found = with_share(
        0.3, partial(conditions_of_proof, question.pairs, question.given, is_nonzero)
    )
    if found is None or any(condition.rel_op != "!=" for condition in found):
        return None
    own = {factor for pair in question.pairs for side in pair for factor in divisors_of(side)}
    return [f for c in found for f, _ in factored(c.lhs)[1] if f not in own]


def _sample(question: Question) -> Values | None:
    """A point in floats that meets the equations and the claim, so that they are not void."""
    symbols = question.domain.symbols_with(sp.Tuple(*question.pairs, *question.given))
    if any(symbol.is_integer or isinstance(symbol, Constant) for symbol in symbols):
        return None
    with suppress(Intractable):
        system = System([Pair(*map(plain_term, sides)) for sides in question.given])
        point = system.settled(Point(0))
        if point is not None and all(isinstance(point[s.name], float) for s in symbols):
            is_outside = question.domain.violations({s: Fraction(point[s.name]) for s in symbols})
            if not is_outside and all(holds_at(point, pair) for pair in question.pairs):
                return point
    return None


def _is_void(branch: Branch) -> bool:
    conditions = tuple(map(with_nominal_values, branch.domain.conditions))
    domain = replace(branch.domain, conditions=conditions)
    has_point = any(not domain.violations(point) for point in islice(spread_points([], domain), 1))
    return not has_point and is_empty(domain)


def _on_branches(question: Question, branches: Sequence[Branch]) -> Iterator[Outcome]:
    labels = question.labels or [""] * len(question.pairs)
    tasks = [(b, *pair) for b in branches for pair in zip(question.pairs, labels, strict=True)]
    for done, (branch, (left, right), label) in enumerate(tasks, start=1):
        # The symbols that no side has still need values, since the eliminated ones depend on them.
        named = set().union(*(value.free_symbols for value in branch.values.values()))
        unseen = named - sp.Tuple(left, right, *branch.domain.conditions).free_symbols
        branch = branch.where(*map(is_defined, sorted(unseen, key=str)))
        sides = branch.applied(left), branch.applied(right)
        check = partial(_on_branch, *sides, question.relation, branch)
        outcome = judged(check, 1 if done == len(tasks) else 0.6)
        outcome = with_values_of(branch.values, outcome)
        yield annotated(outcome, f"In {label}:") if label and not outcome else outcome


def _on_branch(left: sp.Expr, right: sp.Expr, relation: str, branch: Branch) -> Outcome:
    domain = branch.domain
    if len(branch.equations) > 1:
        return unsettled(_TOO_HARD)
    if sp.Tuple(left, right, *domain.conditions).has(Constant):
        domain = replace(domain, conditions=tuple(map(with_nominal_values, domain.conditions)))
        if relation == "==" and not branch.equations and sp.Tuple(left, right).has(Rounded):
            sides = sorted(map(worked_out, (left, right)), key=lambda side: side.has(Rounded))
            return check_with_rounding(sides[0], sides[1], domain)
        if relation == "==" and not sp.Tuple(left, right).has(Rounded):
            left, right = with_nominal_values(left), with_nominal_values(right)
    if branch.equations:
        return check_at_roots(left, relation, right, difference(*branch.equations[0]), domain)
    if relation == "==":
        return check_identity(left, right, domain)
    return _check_order(left, relation, right, domain)


def _check_order(left: sp.Expr, relation: str, right: sp.Expr, domain: Domain) -> Outcome:
    outcome = check_inequality(left, relation, right, domain.also(*definedness([left, right])))
    opposite = sp.Rel(left, right, OPPOSITES[relation], evaluate=False)
    if outcome.verdict == Verdict.CONSISTENT and is_empty(domain.also(opposite)):
        return replace(outcome, verdict=Verdict.PROVED, detail="Shown by signs, case by case.")
    return outcome


def _is_zero_product(equation: Equation) -> bool:
    """As c = 0 or x·y = 0 is: it says itself that a quantity is zero."""
    return sp.S.Zero in equation and not sp.Tuple(*equation).has(sp.Add)


def _is_choice(equation: Equation) -> bool:
    """As (x − 3)(y − 2) = 0 is, of which no factor is meant to be cancelled."""
    product = equation[0] if equation[1] == 0 else equation[1]
    is_of_roots = all(f.is_Add and len(f.free_symbols) == 1 for f in sp.Mul.make_args(product))
    return sp.S.Zero in equation and (is_of_roots or _is_zero_product(equation))


def _forced_zeros(question: Question, branches: Sequence[Branch]) -> str:
    """Quantities of which one vanishes on each branch, though nobody said so."""
    allowed = {*question.auxiliary, *_stated_zeros(question.equations)}
    allowed.update(side for pair in question.pairs if sp.S.Zero in pair for side in pair)
    forced: set[sp.Symbol] = set()
    for branch in branches:
        zeros = branch.zeros
        symbols = sp.Tuple(*(s for e in question.equations for s in e)).free_symbols
        is_determined = not any(branch.applied(symbol).free_symbols for symbol in symbols)
        if zeros <= allowed or (is_determined and symbols - zeros):
            return ""
        forced |= zeros - allowed
    return " or ".join(sorted(map(str, forced)))


def _stated_zeros(equations: Sequence[Equation]) -> set[sp.Symbol]:
    """Those of c = 0, and then of ζ = c/(2mω)."""
    zeros: set[sp.Symbol] = set()
    if not any(sp.S.Zero in equation for equation in equations):
        return zeros
    for _ in equations:
        for equation in equations:
            left, right = (
                worked_out(s).xreplace(dict.fromkeys(zeros, sp.S.Zero)) for s in equation
            )
            if _is_zero_product((left, right)):
                zeros |= sp.numer(left + right).free_symbols
    return zeros
