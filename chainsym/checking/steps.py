"""The door for a step of plain algebra whose sources a search in floating point has found."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from chainsym.checking.follows import Void
from chainsym.checking.follows.division import Equation, conditions_of_proof
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.verdicts import all_of, annotated, judged, unsettled
from chainsym.errors import InputError
from chainsym.numerics.budget import bounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.floats import misfit
from chainsym.numerics.floats.terms import Values
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import Quantity, write_formula

_DIVIDING_SECONDS, _PROVING_SECONDS, _ROUNDING_SECONDS = 0.2, 0.2, 0.4
_EXACT, _CLEARLY = 1e-8, 1e-5
_BRANCHING = (sp.log, sp.Abs, sp.sign, InverseTrigonometricFunction)
_SAMPLED = Outcome(Verdict.CONSISTENT, "It holds at sampled values, but no proof was found.")
_PROVED = Outcome(Verdict.PROVED, "Shown by exact algebra, and cross-checked at sampled values.")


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
    return judged(_Step(claims, given, points, domain or Domain()).outcome)


class _Step:
    def __init__(
        self,
        claims: Sequence[Equation],
        given: Sequence[Equation],
        points: Sequence[Values],
        domain: Domain,
    ) -> None:
        self._claims, self._given, self._points, self._domain = claims, given, points, domain
        self._every = sp.Tuple(*claims, *given)

    def outcome(self) -> Outcome:
        gaps = [misfit(claim, point) for claim in self._claims for point in self._points]
        if not (gaps := [abs(gap) for gap in gaps if gap is not None]):
            return unsettled("no point was found at which it has a value")
        if max(gaps) > _EXACT:
            if not self._every.has(Quantity):
                return unsettled("it fails at a sampled point")
            return self._checked(self._claims, self._given, _ROUNDING_SECONDS)
        claims, given = (
            [(in_si(a), in_si(b)) for a, b in some] for some in (self._claims, self._given)
        )
        found = bounded(
            _DIVIDING_SECONDS, partial(conditions_of_proof, claims, given, self._is_nonzero)
        )
        if found is not None:
            written = (f"{write_formula(c.lhs)} {c.rel_op} 0" for c in found)
            return annotated(_PROVED, conditions=written)
        if given and self._every.has(InverseTrigonometricFunction):
            return _SAMPLED  # φ = arctan x follows from tan φ = x on the branch of the points only
        outcome = self._checked(claims, given, _PROVING_SECONDS)
        has_branches = _has_branches(self._every)
        if outcome.verdict != Verdict.PROVED and has_branches:
            outcome = self._among_positives(claims, given)
        if outcome.verdict == Verdict.PROVED:
            return annotated(_PROVED, conditions=outcome.conditions)
        is_false = isinstance(outcome, Void) or (
            outcome.verdict == Verdict.REFUTED and not has_branches
        )
        return outcome if is_false and not self._every.has(sp.I) else _SAMPLED

    def _is_nonzero(self, expr: sp.Expr) -> bool:
        gap = misfit((expr, sp.S.Zero), self._points[0])
        return gap is not None and abs(gap) > _CLEARLY

    def _among_positives(self, claims: list[Equation], given: list[Equation]) -> Outcome:
        """Of the branches of a root or a logarithm, a paper means that of positive quantities."""
        values = {s: [p[s.name] for p in self._points] for s in self._every.free_symbols}
        positive = {
            symbol: sp.Symbol(symbol.name, positive=True)
            for symbol in sorted(values, key=str)
            if all(isinstance(value, float) and value > 0 for value in values[symbol])
        }
        claims, given = (
            [(put_in(a, positive), put_in(b, positive)) for a, b in some]
            for some in (claims, given)
        )
        outcome = self._checked(claims, given, _PROVING_SECONDS)
        assumed = [f"{', '.join(map(str, positive))} > 0"] if positive else []
        return replace(outcome, conditions=(*assumed, *outcome.conditions))

    def _checked(
        self, claims: Sequence[Equation], given: Sequence[Equation], seconds: float
    ) -> Outcome:
        triples = [(left, "=", right) for left, right in given]
        try:
            return all_of(
                check_relation(a, "=", b, triples, self._domain, seconds) for a, b in claims
            )
        except InputError as error:
            return Outcome(Verdict.UNDECIDED, str(error))


def _has_branches(tree: sp.Basic) -> bool:
    return tree.has(*_BRANCHING) or any(not power.exp.is_Integer for power in tree.atoms(sp.Pow))
