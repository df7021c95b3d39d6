"""Whether a statement follows by putting numbers in."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import sympy as sp

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.equations import Equation
from chainsym.inferring.examples.estimates import agree, has_digits, may_agree
from chainsym.inferring.examples.recomputing import Recomputer
from chainsym.inferring.examples.solutions import against_solution, equations_solved
from chainsym.inferring.examples.values import Filling, is_measured, is_within_reach, number_of
from chainsym.inferring.examples.wrong_insertions import against_insertion, changed_value
from chainsym.inferring.examples.wrong_results import Result
from chainsym.inferring.facts import Facts
from chainsym.inferring.steps import Derivation, Kind, Method, Step
from chainsym.inferring.witnesses.evidence import Evidence, Strength
from chainsym.reading.formulas import PlusMinus

_MOST_CHECKED, _NEARBY = 2, 12
_OF_ANGLES = (sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan)
_PUT_IN = Outcome(Verdict.CONSISTENT, "The numbers put in are the values that were given.")


class Examples:
    """Its answers depend on the document alone, never on what it was asked before."""

    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._recomputer = Recomputer(facts, decimal)
        self._ledger = self._recomputer.ledger

    def shown(self, target: Equation) -> Step | None:
        if target.plain[1].free_symbols and not any(map(is_measured, target.plain)):
            return None
        found = () if sp.Tuple(*target.plain).has(PlusMinus) else self._ways(target)
        for filling, outcome in found:
            if outcome and not self._is_doubted(target):
                used = {e.span for e in (*filling.formulas, *filling.values.values())}
                derivation = Derivation(Method.NUMBERS, target.span, tuple(sorted(used)))
                return Step(Kind.FOLLOWS, outcome, filling.sources, derivation=derivation)
        return None

    def testimony(self, target: Equation) -> Iterator[Evidence]:
        """Against a statement that was not shown. It must fail in every reading."""
        if target.plain[1].free_symbols or sp.Tuple(*target.plain).has(PlusMinus):
            return
        at, evidence = target.statement, self._evidence(target)
        readings = at.readings if evidence else ()
        others = (Equation(link.left.written, link.right.written, at) for link in readings)
        if evidence and not any(o.plain != target.plain and self.shown(o) for o in others):
            yield replace(evidence, strength=Strength.WEAK) if at.relation.aside else evidence

    def _ways(self, target: Equation) -> Iterator[tuple[Filling, Outcome]]:
        at, start, compared = target.statement, Filling(*target.plain), self._recomputer.compared
        if not target.unknowns:
            outcome, units_disagree = compared(start, at)
            yield start, outcome
            insertion = None if units_disagree else self._recomputer.insertion_before(at)
            if insertion and insertion.is_faithful and may_agree(*target.plain, {}):
                filling = replace(insertion.filling, right=start.right)  # it has the units
                yield filling, compared(filling, at).outcome
            return
        insertion = self._recomputer.insertion(at)
        is_own = target.written == (at.relation.left.written, at.relation.right.written)
        if insertion and is_own and insertion.is_faithful:
            yield insertion.filling, _PUT_IN
        fillings = (f for f in self._ledger.fillings(start, at) if _is_telling(f, target))
        for filling in islice(filter(_may_hold, fillings), _MOST_CHECKED):
            yield filling, compared(filling, at).outcome
        for filling in equations_solved(target, self._recomputer):
            if agree(*filling.sides, filling.givens, wholes_rounded=False):
                outcome = replace(compared(filling, at).outcome, value=None)
                values = {s: e for s, e in filling.values.items() if e is not target}
                yield replace(filling, values=values), outcome

    def _is_doubted(self, target: Equation) -> bool:
        """The rounding of its other numbers, or their lack of units, may hide a slip."""
        evidence = None
        if not target.unknowns:
            evidence = Result(target, self._recomputer).against_unit()
        elif insertion := self._recomputer.insertion(target.statement):
            evidence = changed_value(insertion, self._ledger)
        return bool(evidence and evidence.strength > Strength.WEAK)

    def _evidence(self, target: Equation) -> Evidence | None:
        at, recomputer = target.statement, self._recomputer
        result = Result(target, recomputer)
        if not target.unknowns:
            insertion = recomputer.insertion(at.before) if at.before else None
            earlier = against_insertion(insertion, recomputer) if insertion else None
            is_earlier = earlier and earlier.strength is Strength.CERTAIN
            return earlier if is_earlier else result.against_unit() or result.against_arithmetic()
        if insertion := recomputer.insertion(at):
            return against_insertion(insertion, recomputer)
        found = filter(None, (result.against_formula(), against_solution(target, recomputer)))
        return max(found, key=lambda evidence: evidence.strength, default=None)


def _may_hold(filling: Filling) -> bool:
    """Floats do not try the readings of an angle or a temperature."""
    left, right, values = *filling.sides, filling.givens
    if not number_of(right):
        return agree(left, right, values)
    has_degrees = any(given.unit.zero for given in values.values()) or left.has(*_OF_ANGLES)
    return has_degrees or may_agree(left, right, values)


def _is_telling(filling: Filling, target: Equation) -> bool:
    """A given value, or a plain 0 or 1, may well fit what has nothing to do with it."""
    at, number = target.statement, number_of(target.plain[1])
    if number and target.defined and not filling.formulas:  # the same digits are no step
        return number.value != filling.givens[target.defined].value
    if number and target.defined and not (at.is_presented_as_step or at.math.is_display):
        return has_digits(number, 2)
    sources = [equation.statement for equation in filling.values.values()]
    is_near = all(is_within_reach(s, at) and at.index - s.index <= _NEARBY for s in sources)
    return is_near or any(map(is_measured, target.plain))
