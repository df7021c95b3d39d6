"""One verdict from the scalar forms of all the readings of a claim."""

from dataclasses import replace
from functools import partial

import sympy as sp

from chainsym.checking.follows import Void, check_question
from chainsym.checking.lowering import Lowered, has_notation, lowered_forms
from chainsym.checking.lowering.claims import SIGN, Claim
from chainsym.checking.lowering.names import indefinite_variables
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.verdicts import annotated, judged, unsettled
from chainsym.declaring.symbols import Constant
from chainsym.numerics.budget import is_ample
from chainsym.reading.formulas.notation import Transform


class FalseIfNegative(Outcome):
    """A refutation of what holds for positive quantities, and so needs no repair."""


def weigh(claim: Claim) -> Outcome:
    is_plain = not has_notation(claim)
    by_reading: dict[tuple[int, ...], list[tuple[Lowered, Outcome]]] = {}
    for form in lowered_forms(claim):
        if (outcome := form.answer) is None:
            check = partial(check_question, form)
            outcome = judged(check, 0.98 if is_plain else 0.6)
        if outcome and form.proves:
            is_lowered = outcome.verdict == Verdict.PROVED or form.best == Verdict.APPROXIMATE
            return _in_words(form, replace(outcome, verdict=form.best) if is_lowered else outcome)
        by_reading.setdefault(form.reading, []).append((form, outcome))
    verdicts = list(map(_of_reading, by_reading.values()))
    for form, outcome in verdicts:
        if outcome.verdict != Verdict.REFUTED:
            return annotated(outcome, notes=form.notes)
    if not verdicts:
        return unsettled("it has no reading that can be judged")
    form, outcome = verdicts[-1 if verdicts[-1][0].conditions else 0]
    if claim.sides.has(sp.Integral, Transform) or (claim.equations and is_ample()):
        outcome = _among_positives(claim, form, outcome)
    return _in_words(form, outcome)


def _of_reading(forms: list[tuple[Lowered, Outcome]]) -> tuple[Lowered, Outcome]:
    """The refutation that counts, or else the reason why none does."""
    proper = [(form, outcome) for form, outcome in forms if not (form.stands_in or form.is_guess)]
    if all(isinstance(outcome, Void) for _, outcome in proper):
        proper = [(form, outcome) for form, outcome in forms if form.stands_in] or proper
    for form, outcome in proper:
        if outcome.verdict == Verdict.REFUTED and form.refutes:
            return form, outcome
    form, outcome = max(proper, key=lambda pair: (bool(pair[1]), bool(pair[0].doubt)))
    if outcome.verdict == Verdict.UNDECIDED:
        return form, outcome
    return form, unsettled(form.doubt or "it fails in one reading, and another is not settled")


def _among_positives(claim: Claim, form: Lowered, refuted: Outcome) -> Outcome:
    """A counterexample with a negative mass convinces nobody: find a better one, or say so."""
    zeros = {symbol for equation in form.equations if 0 in equation for symbol in equation}
    free = {variable.name for variable in indefinite_variables(claim.sides)}
    symbols = sp.Tuple(*form.pairs, *form.equations).free_symbols - zeros
    named = {s.name: s for s in symbols if not isinstance(s, Constant) and SIGN.name not in s.name}
    names = sorted(named.keys() - free)
    if all((refuted.counterexample or {}).get(name, 1) > 0 for name in names):
        return refuted
    positive = form.domain.also(*(sp.Gt(named[name], 0, evaluate=False) for name in names))
    outcome = judged(partial(check_question, replace(form, domain=positive)), 0.4)
    if outcome.verdict == Verdict.REFUTED:
        return outcome
    if claim.sides.has(sp.Integral, Transform):  # tables take positive values for granted
        holds = "holds" if outcome else "may hold"
        reason = f"it {holds} for positive {', '.join(names)}; assume that, if it is meant"
        return annotated(unsettled(reason), after=f"Otherwise: {refuted.detail}")
    remark = "It does hold if every quantity is assumed positive."
    return annotated(FalseIfNegative(**vars(refuted)), after=remark) if outcome else refuted


def _in_words(form: Lowered, outcome: Outcome) -> Outcome:
    preface = form.preface
    if form.best == Verdict.APPROXIMATE:
        outcome, preface = replace(outcome, detail=preface), ""
    conditions = form.conditions if outcome else ()
    return annotated(outcome, preface, conditions=conditions, notes=form.notes)
