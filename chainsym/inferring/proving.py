"""The proof of a step that has passed the sieve."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from chainsym.checking.effort import Effort
from chainsym.checking.follows import Void
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.errors import InputError
from chainsym.inferring.remainders import divisors_of_proof
from chainsym.inferring.sieve import are_positive_on, is_nonzero_on
from chainsym.inferring.views import Sides, View, exact
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import PlusMinus, write_formula

_DIVIDING, _PROVING, _ROUNDING = (Effort(s, by_clock=False) for s in (0.15, 0.12, 0.3))
_BRANCHING = (sp.log, sp.Abs, sp.sign, InverseTrigonometricFunction)
_SAMPLED = Outcome(Verdict.CONSISTENT, "It holds at sampled values, but no proof was found.")
_DIVIDED = Outcome(Verdict.PROVED, "Shown by exact algebra, and cross-checked at sampled values.")


def prove(view: View, domain: Domain) -> Outcome | None:
    """None if it turns out not to follow."""
    if not view.passes():
        rounded = _checked(view.claim, view.given, domain, _ROUNDING)
        return replace(rounded, detail=unbracketed(rounded.detail)) if rounded else None
    pairs, equations = (list(map(exact, some)) for some in (view.pairs, view.equations))
    outcome = _divided(pairs, equations, view)
    if outcome is None and _has_branches(every := sp.Tuple(*pairs, *equations)):
        # Of the branches of a root or a logarithm, a paper means the one of positive quantities.
        named = sorted(every.free_symbols, key=str)
        positive = {
            s: sp.Symbol(s.name, positive=True) for s in are_positive_on(view.equations, named)
        }
        pairs, equations = (
            [_put(sides, positive) for sides in some] for some in (pairs, equations)
        )
        assumed = [f"{', '.join(map(str, positive))} > 0"] if positive else []
        outcome = _divided(pairs, equations, view) or _by_the_prover(pairs, equations, domain)
        if outcome is not None:
            outcome = replace(outcome, conditions=(*assumed, *outcome.conditions))
    elif outcome is None:
        outcome = _by_the_prover(pairs, equations, domain)
    if outcome is None:
        return None
    verdict = view.best if outcome.verdict == Verdict.PROVED else outcome.verdict
    conditions = tuple(dict.fromkeys(map(unbracketed, (*view.conditions, *outcome.conditions))))
    return Outcome(verdict, unbracketed(outcome.detail), conditions=conditions, notes=view.notes)


def _divided(pairs: list[Sides], equations: list[Sides], view: View) -> Outcome | None:
    if sp.Tuple(*pairs, *equations).has(PlusMinus) and set(pairs) - set(equations):
        return None

    def is_nonzero(divisor: sp.Expr) -> bool:
        real = {symbol: sp.Symbol(symbol.name, real=True) for symbol in divisor.free_symbols}
        return is_nonzero_on(view.equations, divisor.xreplace(real))

    divisors = _DIVIDING.run(1, lambda: divisors_of_proof(pairs, equations, is_nonzero))
    if divisors is None:
        return None
    below = (
        need.lhs for pair in pairs for s in pair for need in requirements(s) if need.rel_op == "!="
    )
    factors = (f.as_base_exp()[0] for d in (*below, *divisors) for f in sp.Mul.make_args(d))
    needed = (f for f in factors if f.free_symbols and not (f.is_positive or f is sp.E))
    return replace(_DIVIDED, conditions=tuple(f"{write_formula(f)} != 0" for f in needed))


def _by_the_prover(pairs: list[Sides], equations: list[Sides], domain: Domain) -> Outcome | None:
    """φ = arctan x follows from tan φ = x only on one branch, which is where the sieve looked."""
    every = sp.Tuple(*pairs, *equations)
    if equations and every.has(InverseTrigonometricFunction):
        return _SAMPLED
    outcomes = []
    for pair in pairs:
        outcome = _checked(pair, equations, domain, _PROVING)
        if isinstance(outcome, Void) and not every.has(sp.I):
            return None
        if outcome.verdict == Verdict.REFUTED and not (every.has(sp.I) or _has_branches(every)):
            return None
        if outcome.verdict != Verdict.PROVED:
            return _SAMPLED
        outcomes.append(outcome)
    return replace(
        _DIVIDED, conditions=tuple(c for outcome in outcomes for c in outcome.conditions)
    )


def _checked(claim: Sides, given: Sequence[Sides], domain: Domain, effort: Effort) -> Outcome:
    try:
        return check_relation(
            claim[0], "=", claim[1], [(a, "=", b) for a, b in given], domain, effort
        )
    except InputError as error:
        return Outcome(Verdict.UNDECIDED, str(error))


def _put(sides: Sides, values: dict[sp.Symbol, sp.Symbol]) -> Sides:
    return put_in(sides[0], values), put_in(sides[1], values)


def _has_branches(tree: sp.Basic) -> bool:
    return tree.has(*_BRANCHING) or any(not power.exp.is_Integer for power in tree.atoms(sp.Pow))
