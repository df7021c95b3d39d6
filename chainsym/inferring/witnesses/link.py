"""Link: both sides come down to the same symbols, and differ.

Nothing that was said elsewhere could be put in to reconcile them. But two formulas in the same
symbols may also be set equal on purpose, so it counts most within a chain, and where one change
makes an identity of it.

Bad:  y = (a + b)² = a² + ab + b²
Good: m₁g − m₁a = m₂g + m₂a, which is a condition on a.
"""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.repair.edit import Slip
from chainsym.checking.trials import Trial
from chainsym.inferring.attempts import Attempt, failing
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.suspects import Suspect, is_copy, leaves, suspects
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness
from chainsym.model import cues
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import worked_out

_NO_MERE_CONDITION, _TELLING = 5, 3
"""How many names and numbers each side must have."""
_COUNTEREXAMPLE_SECONDS, _RECENT_VALUES = 0.3, 6


def testimony(
    target: Equation, sides: tuple[int, ...], facts: Facts, domain: Domain
) -> Iterator[tuple[Evidence, Suspect | None]]:
    statement = target.statement
    if (
        len(target.tied_names) > 2
        or not all(target.symbols)
        or cues.sets_equal(statement.first.lead)
    ):
        return
    if not statement.before and isinstance(target.left, sp.Symbol | AppliedUndef):
        return
    for attempt in failing_alone(target, facts):
        suspect = next(filter(_is_rewriting, suspects(attempt, sides=sides)), None)
        if _is_approximation(attempt, suspect):
            return
        if suspect or not (target.tied_names if attempt.is_worked else target.one_sided):
            strength = (
                Strength.WEAK if _is_solved_next(target, facts) else _strength(attempt, suspect)
            )
            outcome = (
                _refutation(target, suspect, facts, domain) if strength is Strength.STRONG else None
            )
            says = "Its two sides are in the same symbols, and differ."
            if suspect:
                says = f"Its two sides differ, and would be equal {suspect.change}."
            blamed = (
                suspect.statement
                if suspect
                else statement
                if 1 in sides
                else statement.before or statement
            )
            strength = strength if outcome is None else Strength.CERTAIN
            yield Evidence(Witness.LINK, blamed.index, strength, says, outcome=outcome), suspect
            return


def failing_alone(target: Equation, facts: Facts) -> Iterator[Attempt]:
    """As plain algebra if both sides have the same terms; or else worked out."""
    views = [False] * (len(target.one_sided) <= 2) + [True]
    return filter(None, (failing(target, (), facts, is_worked) for is_worked in views))


def _is_approximation(attempt: Attempt, suspect: Suspect | None) -> bool:
    """As sin θ = θ is, where = stands for ≈: the sides agree as one quantity becomes small."""
    statement, trial = attempt.target.statement, attempt.trial
    if (
        suspect
        and suspect.slip not in (Slip.EXTRA_TERM, Slip.LOST_TERM, Slip.FUNCTION)
        and not cues.approximates(statement.first.lead)
    ):
        return False
    if all(in_si(side).is_polynomial() for side in attempt.target.plain) and not suspect:
        return cues.approximates(statement.first.lead)
    names = {name for pair in trial.pairs for name in pair.unknowns}
    near = (trial.points[0].with_values({name: size}) for name in names for size in (1e-3, 1e3))
    return any(all((pair.misfit(point) or 0) < 1e-2 for pair in trial.pairs) for point in near)


def _is_solved_next(target: Equation, facts: Facts) -> bool:
    """Then it is a condition, whatever identity it looks like."""
    later = () if target.statement.before else facts.following(target.statement, 1)
    results = (
        e for s in later if s.is_presented_as_step and not s.before for e in facts.stated_by(s)
    )
    return any(e.terms and e.names <= target.names and not all(e.symbols) for e in results)


def _is_rewriting(suspect: Suspect) -> bool:
    """Unlike m·a = m·a, which any m·a = m·g is one change from."""
    mended, (left, right) = suspect.mended, suspect.difference.mended
    if mended.tied_names or not all(mended.symbols):
        return False
    is_idle = is_copy(left, right) or worked_out(in_si(left)) == worked_out(in_si(right))
    least = _TELLING if mended.statement.before else _NO_MERE_CONDITION
    return not is_idle or min(len(leaves(left)), len(leaves(right))) >= least


def _strength(attempt: Attempt, suspect: Suspect | None) -> Strength:
    target = attempt.target
    sizes = [len(leaves(side)) for side in target.written]
    if suspect is None:
        is_telling = min(sizes) >= _TELLING and not (target.is_rounded or target.has_notation)
        cannot_hold = is_telling and not Trial(target.plain, [target.plain]).points
        return Strength.STRONG if cannot_hold else Strength.WEAK
    if suspect.slip in (Slip.EXTRA_TERM, Slip.LOST_TERM) and not target.statement.before:
        return Strength.WEAK
    is_telling = target.statement.before is not None or max(sizes) >= _TELLING
    has_same_names = target.unknowns == suspect.mended.unknowns or (
        attempt.is_worked and target.names == suspect.mended.names
    )
    # In a·b·c = a·b·d, it may be that d is another name for c.
    may_substitute = suspect.slip is Slip.SYMBOL and is_copy(*suspect.difference.mended)
    # No chance makes a long identity between functions of one that lacks a factor.
    is_functional = (
        suspect.slip in (Slip.LOST_FACTOR, Slip.EXTRA_FACTOR)
        and not is_copy(*suspect.difference.mended)
        and suspect.size >= _NO_MERE_CONDITION
        and all(side.has(sp.Function) for side in target.plain)
    )
    is_plain = has_same_names or is_functional or (suspect.keeps_names and not may_substitute)
    return Strength.STRONG if is_plain and is_telling else Strength.WEAK


def _refutation(
    target: Equation, suspect: Suspect | None, facts: Facts, domain: Domain
) -> Outcome | None:
    """Where no value, rounding or notation leaves room for another reading."""
    statement = target.statement
    if target.one_sided or target.is_rounded or target.has_notation:
        return None
    if not (suspect and statement.before) and Trial(target.plain, [target.plain]).points:
        return None
    is_rational = all(in_si(side).is_rational_function() for side in target.plain)
    if not (is_rational or (suspect and statement.before)):
        return None
    recent = facts.latest(statement, _RECENT_VALUES)
    if any(not equation.symbols[1] for equation in recent if equation.unknowns <= target.unknowns):
        return None
    left, right = map(in_si, target.plain)
    outcome = check_relation(left, "=", right, (), domain, _COUNTEREXAMPLE_SECONDS)
    return (
        replace(outcome, detail=unbracketed(outcome.detail))
        if outcome.verdict == Verdict.REFUTED
        else None
    )
