"""Proofs that two expressions are equal wherever every part of both is real and defined.

`expansion` multiplies out. Where that is not enough, `rewriting` brings both sides into a standard
form, case by case, with the signs that `region` can deduce, and `tactics` close each case.
"""

from collections.abc import Iterable

import sympy as sp

from chainsym.checking.prover.case import Case, Split
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.checking.prover.rewriting import Rewriter
from chainsym.checking.prover.special import with_fewer_functions
from chainsym.checking.prover.tactics import is_zero
from chainsym.numerics.budget import guarded
from chainsym.numerics.calculus import work_out
from chainsym.numerics.domain import Domain
from chainsym.numerics.intervals import SIGNS_THAT_SATISFY
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.signs.region import Contradiction
from chainsym.numerics.signs.rules import Fact
from chainsym.numerics.unevaluated import CALCULUS, difference, put_in, worked_out

_MOST_CASES = 400


def proves_equal(left: sp.Expr, right: sp.Expr, domain: Domain) -> bool:
    """False says nothing."""
    conditions = [*domain.range_conditions(domain.symbols_with(left, right)), *domain.conditions]
    gap = difference(left, right)
    if gap.has(*CALCULUS) and (worked := work_out(gap, domain)).is_confirmed:
        gap = worked.expr
    gap = with_fewer_functions(_with_bound_variables_alike(gap))
    return expands_to_zero(gap) or bool(guarded(lambda: _in_every_case(gap, conditions)))


def is_empty(domain: Domain) -> bool:
    """True only if the conditions contradict each other."""
    conditions = [*domain.range_conditions(domain.symbols_with()), *domain.conditions]
    return bool(guarded(lambda: _in_every_case(sp.S.One, conditions)))


def _in_every_case(gap: sp.Expr, conditions: Iterable[sp.Rel]) -> bool:
    assumptions = [
        (difference(c.lhs, c.rhs), frozenset(SIGNS_THAT_SATISFY[c.rel_op])) for c in conditions
    ]
    waiting: list[tuple[Case, Iterable[Fact]]] = [(Case(assumptions), [])]
    for _ in range(_MOST_CASES):
        wider, facts = waiting.pop()
        try:
            case = wider.with_facts(list(facts))
            if not _is_closed(gap, case):
                return False
        except Split as split:
            waiting += [(case, facts) for facts in split.cases]
        except Contradiction:
            pass
        except TooHard:
            return False
        if not waiting:
            return True
    return False


def _is_closed(gap: sp.Expr, case: Case) -> bool:
    rewrite = Rewriter(case)
    while case.pending:
        expr, signs = case.pending[0]
        case.require(rewrite(expr), signs)
        del case.pending[0]
    return is_zero(rewrite(gap), rewrite)


def _with_bound_variables_alike(gap: sp.Expr) -> sp.Expr:
    """An integral or a sum that is left is an unknown, whatever its variable is called."""
    return put_in(
        gap, {node: worked_out(node).as_dummy() for node in gap.atoms(sp.Integral, sp.Sum)}
    )
