"""The door for a step of plain algebra whose sources a search in floating point has found."""

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from chainsym.checking.follows import Void
from chainsym.checking.follows.division import (
    DIVIDED,
    Equation,
    conditions_of_proof,
    holds_at,
    is_nonzero_at,
)
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.verdicts import all_of, annotated, judged, unsettled
from chainsym.errors import InputError
from chainsym.numerics.budget import bounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.floats.terms import Values
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import Quantity, write_formula

_DIVIDING_SECONDS, _PROVING_SECONDS, _ROUNDING_SECONDS = 0.2, 0.2, 0.4
_BRANCHING = (sp.log, sp.Abs, sp.sign, InverseTrigonometricFunction)
_SAMPLED = Outcome(Verdict.CONSISTENT, "It holds at sampled values, but no proof was found.")


def check_step(
    claims: Sequence[Equation],
    given: Sequence[Equation],
    points: Sequence[Values],
    domain: Domain | None = None,
) -> Outcome:
    """Do the claims follow from the given, which hold at the floating-point `points`?

    The sides have only symbols, elementary functions, printed numbers, ± and the imaginary unit.
    A claim that holds at the points may be consistent without a proof. One that does not can only
    hold within the rounding of its printed numbers.
    """
    return judged(partial(_outcome, claims, given, points, domain or Domain()))


def _outcome(
    claims: Sequence[Equation], given: Sequence[Equation], points: Sequence[Values], domain: Domain
) -> Outcome:
    every = sp.Tuple(*claims, *given)
    holding = {holds_at(point, claim) for claim in claims for point in points} - {None}
    if False in holding and every.has(Quantity):
        return _checked(claims, given, domain, _ROUNDING_SECONDS)
    if holding != {True}:
        return unsettled("it does not hold at the sampled points")
    claims, given = _changed(in_si, claims), _changed(in_si, given)
    proof = partial(conditions_of_proof, claims, given, partial(is_nonzero_at, points[0]))
    if (found := bounded(_DIVIDING_SECONDS, proof)) is not None:
        conditions = (f"{write_formula(c.lhs)} {c.rel_op} 0" for c in found)
        return annotated(DIVIDED, conditions=conditions)
    if given and every.has(InverseTrigonometricFunction):
        return _SAMPLED  # φ = arctan x follows from tan φ = x on the branch of the points only
    outcome, assumed = _checked(claims, given, domain, _PROVING_SECONDS), []
    has_branches = every.has(*_BRANCHING) or any(not p.exp.is_Integer for p in every.atoms(sp.Pow))
    # Of the branches of a root or a logarithm, a paper means that of positive quantities.
    positive = _positive(every, points) if has_branches else {}
    if outcome.verdict != Verdict.PROVED and positive:
        signed = [_changed(partial(put_in, values=positive), some) for some in (claims, given)]
        outcome = _checked(signed[0], signed[1], domain, _PROVING_SECONDS)
        assumed.append(f"{', '.join(map(str, positive))} > 0")
    if outcome.verdict == Verdict.PROVED:
        return annotated(DIVIDED, conditions=(*assumed, *outcome.conditions))
    is_false = isinstance(outcome, Void) or (
        outcome.verdict == Verdict.REFUTED and not has_branches
    )
    return outcome if is_false and not every.has(sp.I) else _SAMPLED


def _changed(change: Callable[[sp.Expr], sp.Expr], equations: Sequence[Equation]) -> list[Equation]:
    return [(change(left), change(right)) for left, right in equations]


def _positive(tree: sp.Basic, points: Sequence[Values]) -> dict[sp.Symbol, sp.Symbol]:
    return {
        symbol: sp.Symbol(symbol.name, positive=True)
        for symbol in sorted(tree.free_symbols, key=str)
        if all(isinstance(value := point[symbol.name], float) and value > 0 for point in points)
    }


def _checked(
    claims: Sequence[Equation], given: Sequence[Equation], domain: Domain, seconds: float
) -> Outcome:
    triples = [(left, "=", right) for left, right in given]
    try:
        return all_of(check_relation(a, "=", b, triples, domain, seconds) for a, b in claims)
    except InputError as error:
        return Outcome(Verdict.UNDECIDED, str(error))
