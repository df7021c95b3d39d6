"""Whether a number that does not follow is a slip, and how sure that is."""

import re
from dataclasses import replace

import sympy as sp

from chainsym.checking.calculations import as_printed_number
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.examples.fillings import Filling, Numbers, is_measured
from chainsym.inferring.facts import Equation
from chainsym.inferring.sieve import sample_on
from chainsym.inferring.steps import Kind, Mend, Step
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.statements import Statement
from chainsym.quantities.numbers import written_like

_ROUGHLY, _CLEARLY_OFF, _NO_OTHER_UNIT, _SLOPPY = 0.15, 0.08, 2.5, 0.002
_JUST_BEFORE = 2
_TYPED_NUMBER = re.compile(
    r"[-−]?\s*\.?\d(?:\d|(?:[.,]|\{,\}|\\,| )(?=\d))*"
    r"(?:[eE][-+]?\d+|\s*(?:\\times|\\cdot|[×·])\s*10\^(?:\{[^{}]*\}|\d))?"
)


def slip_in_numbers(target: Equation, numbers: Numbers) -> Step | None:
    statement = target.statement
    if target.plain[1].free_symbols:
        return None
    filling, outcome = next(numbers.recomputed(target), (None, None))
    if filling is None or outcome is None or (target.defined and not filling.formulas):
        return _in_solution(target, numbers)
    for relation in statement.readings[1:]:
        other = Equation(relation.left.written, relation.right.written, statement)
        if any(found.verdict != Verdict.REFUTED for _, found in numbers.recomputed(other)):
            return None
    gap = _gap(target, outcome)
    if statement.relation.operator == "≈" and gap is not None and gap <= _ROUGHLY:
        return None
    kind = _kind(target, filling, outcome, numbers)
    if outcome.verdict != Verdict.REFUTED:
        # Rounding to one digit could explain it, but hardly anybody means that.
        is_off = gap is not None and _CLEARLY_OFF < gap < _NO_OTHER_UNIT - 1
        kind = Kind.QUERY if kind is Kind.REFUTED and is_off else None
    if kind is None:
        return None
    if kind is Kind.QUERY:
        outcome = replace(outcome, verdict=Verdict.UNDECIDED, minor=False)
    elif gap is not None and gap < _SLOPPY:  # a constant taken to fewer digits, such as π
        outcome = replace(outcome, minor=True)
    return Step(kind, outcome, filling.sources, _mend(target, outcome.repair, outcome.value))


def _kind(target: Equation, filling: Filling, outcome: Outcome, numbers: Numbers) -> Kind | None:
    """Arithmetic is false whatever the context; a formula only if its values are beyond doubt."""
    statement = target.statement
    if not target.unknowns:
        are_numbers = all(as_printed_number(side) for side in target.plain)
        is_scale = are_numbers and not statement.before and outcome.value is None  # 1 cm = 10 N
        return None if is_scale else Kind.REFUTED
    if not is_measured(target.right) and not statement.before:
        return None
    if not numbers.is_certain(filling, statement):
        return None
    if target.defined:
        return Kind.QUERY if statement.is_presented_as_step else None
    if filling.formulas or not as_printed_number(target.plain[1]):  # a letter may be generic
        return Kind.QUERY if statement.before else None
    return Kind.REFUTED


def _in_solution(target: Equation, numbers: Numbers) -> Step | None:
    """A value that does not solve the equation just before it, which has no other unknown."""
    statement = target.statement
    filling, outcome = next(numbers.solved_for(target), (None, None))
    if filling is None or outcome is None or outcome.verdict != Verdict.REFUTED:
        return None
    formula = filling.formulas[0]
    is_next = (
        statement.index - formula.statement.index <= _JUST_BEFORE and len(formula.unknowns) == 1
    )
    if not is_next or not _reads_as_result(statement) or statement.relation.operator != "=":
        return None
    is_bare = formula.without_units is formula and target.without_units is target
    point = sample_on((formula.plain,), 0) if is_bare else None
    root = point[target.defined] if point and target.defined else None
    said = Outcome(Verdict.UNDECIDED, "It does not solve the equation before it.")
    mend = _mend(target, None, root if isinstance(root, float) else None)
    return Step(Kind.QUERY, said, filling.sources, mend)


def _reads_as_result(statement: Statement) -> bool:
    is_silent = statement.math.is_display and cues.cue_of(statement.lead) is Cue.NONE
    return statement.is_presented_as_step or (is_silent and cues.only_joins(statement.lead))


def _gap(target: Equation, outcome: Outcome) -> float | None:
    number = as_printed_number(target.plain[1])
    if number is None or not outcome.value or not number.value:
        return None
    ratio = float(number.value) / outcome.value
    return max(ratio, 1 / ratio) - 1 if ratio > 0 else None


def _mend(target: Equation, repair: str | None, value: float | None) -> Mend | None:
    """Only the digits change, so that the unit stays as the author typed it."""
    right, number = target.statement.relation.right, as_printed_number(target.plain[1])
    if number is None or not (repair or value):
        return None
    new = repair.split()[0] if repair else written_like(number, sp.Rational(value)).split()[0]
    typed = _TYPED_NUMBER.search(right.text)
    if typed is None:
        return None
    new = new.replace(".", mark[0]) if (mark := re.search(r"\{,\}|,(?!\d{3}\b)", typed[0])) else new
    if r"10^" in typed[0] or "e" not in typed[0].replace("times", ""):
        times = r"\cdot" if r"\cdot" in typed[0] else r"\times"
        new = re.sub(r"e\+?(-?\d+)", lambda power: f" {times} 10^{{{power[1]}}}", new)
    start = right.span[0]
    return Mend(
        ((start + typed.end() - len(typed[0].lstrip()), start + typed.end(), new),),
        f"write {new} for {typed[0].strip()}",
    )
