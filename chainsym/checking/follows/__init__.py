"""Does a relation between real scalars follow from some equations?

`elimination` solves the equations, branch by branch. On each branch the relation is an identity or
an inequality in the symbols that are left; `implicit` takes a branch that keeps an equation.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import sympy as sp

from chainsym.checking.coefficients import check_with_rounding
from chainsym.checking.definitions import is_defined, with_nominal_values, with_values_of
from chainsym.checking.follows.elimination import Branch, Elimination, Equation, definedness
from chainsym.checking.follows.implicit import OPPOSITES, check_at_roots
from chainsym.checking.identity import attempted, check_identity
from chainsym.checking.inequalities import check_inequality
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.prover import is_empty
from chainsym.checking.verdicts import all_of, annotated, judged, unsettled
from chainsym.declaring.symbols import Constant, Rounded
from chainsym.numerics.budget import bounded, is_ample, with_share
from chainsym.numerics.domain import Domain
from chainsym.numerics.factors import factored
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.unevaluated import difference, worked_out
from chainsym.reading.formulas import write_formula

_TRIFLE_SECONDS = 0.2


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


def check_question(question: Question) -> Outcome:
    equations = [*question.equations, *question.consequences]
    if not equations:
        return all_of(_on_branches(question, [Branch((), question.domain)]))
    elimination = _elimination(question)
    branches = with_share(0.5, lambda: _branches(elimination, question))
    if branches is None:
        return unsettled("the assumed equations are too hard to solve")
    if not branches:
        return Void.because("the assumptions contradict each other")
    if forced := _forced_zeros(question, branches):
        return Void.because(f"the assumptions force {forced} to be zero, so they prove nothing")
    outcome = all_of(_on_branches(question, branches))
    if not outcome:
        return outcome
    divisors = _divisors(question, elimination)
    conditions = [f"{write_formula(divisor)} != 0" for divisor in divisors]
    return annotated(outcome, "It follows from the assumptions.", conditions=conditions)


def _elimination(question: Question) -> Elimination:
    return Elimination(question.pairs, question.relation, filter(_is_choice, question.equations))


def _branches(elimination: Elimination, question: Question) -> list[Branch] | None:
    equations = [*question.equations, *question.consequences]
    try:
        branches = elimination.branches(equations, question.domain)
    except TooHard:
        return None
    # The claim says nothing of a branch on which it is nowhere defined.
    needs = list(definedness(side for pair in question.pairs for side in pair))
    relevant = [b for b in branches if not _is_void(b.where(*map(b.applied, needs)))]
    relevant = relevant or [branch for branch in branches if not _is_void(branch)]
    return elimination.without_vanishing_parameters(relevant)


def _divisors(question: Question, elimination: Elimination) -> list[sp.Expr]:
    """What must not be zero: those of the claim, and those of the way to it that matter."""
    stated = Branch((), question.domain)
    below, used = elimination.below, list(elimination.divisors)
    if (cofactors := _cofactors(question)) is not None and set(cofactors) <= {*below, *used}:
        used = cofactors
    divisors = [d for d in dict.fromkeys([*below, *used]) if not stated.excludes_zero(d)]
    for divisor in [d for d in divisors if d not in below] if is_ample() else ():
        others = [other for other in divisors if other != divisor]
        if bounded(_TRIFLE_SECONDS, partial(_holds_where_zero, question, divisor, others)):
            divisors = others
    return divisors


def _cofactors(question: Question) -> list[sp.Expr] | None:
    """Where the claim is one of the equations with some factors cancelled: those factors."""
    if len(question.pairs) > 1 or question.relation != "==":
        return None
    claimed, *given = (
        {factor for factor, power in factored(worked_out(difference(*pair)))[1] if power > 0}
        for pair in (*question.pairs, *question.equations, *question.consequences)
    )
    found = (sorted(factors - claimed, key=str) for factors in given if factors & claimed)
    return min(found, key=len, default=None)


def _holds_where_zero(question: Question, zero: sp.Expr, others: Sequence[sp.Expr]) -> bool:
    domain = question.domain.also(*(sp.Ne(other, 0, evaluate=False) for other in others))
    narrower = replace(question, equations=[(zero, sp.S.Zero), *question.equations], domain=domain)
    elimination = _elimination(narrower)
    branches = _branches(elimination, narrower)
    if branches is None or elimination.divisors:
        return False
    return all(_on_branches(narrower, branches))


def _is_void(branch: Branch) -> bool:
    conditions = tuple(map(with_nominal_values, branch.domain.conditions))
    domain = replace(branch.domain, conditions=conditions)
    has_point = any(not domain.violations(point) for point in islice(spread_points([], domain), 1))
    return not has_point and attempted(lambda: is_empty(domain))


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
        return unsettled("the assumed equations are too hard to solve")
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
    if outcome.verdict == Verdict.CONSISTENT and attempted(lambda: is_empty(domain.also(opposite))):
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
