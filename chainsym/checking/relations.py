"""The one door to a verdict on any relation that the reader can build."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import sympy as sp

from chainsym.checking.all_readings import weigh
from chainsym.checking.lowering.claims import Claim, Triple, claim_of
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.rounding import check_as_printed
from chainsym.checking.verdicts import annotated, judged, unsettled
from chainsym.errors import InputError
from chainsym.numerics.budget import bounded
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import PlusMinus, Quantity

_OPERATORS = ("=", "==", "≈", "<", "<=", ">", ">=", "!=")


def check_relation(
    left: sp.Expr,
    operator: str,
    right: sp.Expr,
    given: Iterable[Triple | sp.Rel] = (),
    domain: Domain | None = None,
    seconds: float | None = None,
    *,
    whole: Iterable[sp.Symbol] = (),
) -> Outcome:
    """Does `left operator right` hold on the domain, wherever the relations `given` do?

    It holds if it does in one ordinary reading of its notation, and is refuted only if it is
    false in all of them. Without a budget of `seconds`, it has what is left of the caller's.
    """
    if operator not in _OPERATORS:
        raise InputError(f"Expected one of {' '.join(_OPERATORS)}, not {operator!r}.")
    check = partial(_check, claim_of(left, operator, right, given, domain).with_whole(whole))
    return judged(check, 1) if seconds is None else judged(partial(bounded, seconds, check))


def _check(claim: Claim) -> Outcome:
    outcome = check_as_printed(claim, _with_signs)
    is_numeric = not claim.sides.free_symbols - _valued(claim)
    if outcome or claim.operator != "≈" or outcome.counterexample in (None, {}) or is_numeric:
        return outcome
    approximation = weigh(claim)
    if approximation or _is_wrong_coefficient(claim):
        return approximation or outcome
    reason = "≈ names no range, and the right side starts no series of the left"
    return annotated(unsettled(reason), after=outcome.detail)


def _valued(claim: Claim) -> set[sp.Symbol]:
    """The symbols that as many equations fix, so that ≈ stands between numbers."""
    symbols = claim.stated.free_symbols
    return symbols if len(symbols) <= len(claim.equations) else set()


def _is_wrong_coefficient(claim: Claim) -> bool:
    """As in πd²/4 ≈ 0.758·d², where no range could help."""
    has_digits = any("." in number.digits for number in claim.sides.atoms(Quantity))
    left, right = (worked_out(in_si(side)) for side in claim.sides)
    return has_digits and right != 0 and sp.factor_terms(left / right).is_number


def _with_signs(claim: Claim) -> Outcome:
    """± says that both signs fit. On one side alone, as in x = ±√a, it may say that one does."""
    outcome = weigh(claim)
    is_one_sided = claim.left.has(PlusMinus) != claim.right.has(PlusMinus)
    if outcome or not is_one_sided or claim.operator != "==":
        return outcome
    either = weigh(replace(claim, is_either=True))
    if either.verdict == Verdict.REFUTED:
        point = (either.counterexample or {}).items()
        place = ", ".join(f"{name} = {float(value):g}" for name, value in point)
        return replace(either, detail=f"Neither sign fits{place and ' at '}{place}.")
    if either and not claim.equations:
        for sign, name in ((sp.S.One, "upper"), (sp.S.NegativeOne, "lower")):
            if weigh(claim.changed(partial(put_in, values={PlusMinus(): sign}))):
                is_identity = claim.left.has(PlusMinus)
                return outcome if is_identity else unsettled(f"only the {name} sign ever fits")
    return annotated(either, notes=["± is read as: at each point, one of the signs fits."])
