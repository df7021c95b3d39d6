"""A statement of a worked example, computed again from what the document gives."""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from chainsym.checking.calculations import Compared, check_arithmetic
from chainsym.checking.given_values import Given
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.errors import InputError
from chainsym.inferring.equations import Equation, links_back
from chainsym.inferring.examples.estimates import LARGEST_COUNT, estimates, with_symbols
from chainsym.inferring.examples.insertions import Insertion
from chainsym.inferring.examples.values import Filling, Ledger, is_measured, is_value, number_of
from chainsym.inferring.facts import Facts
from chainsym.inferring.steps import Mend
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness
from chainsym.model.statements import Statement
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.budget import bounded, remembered
from chainsym.numerics.unevaluated import difference, worked_out
from chainsym.quantities.conventions import Conventions

_Inputs = tuple[tuple[sp.Symbol, Given], ...]
_SECONDS, _A_FEW_PER_CENT, _CLEARLY = 0.3, 0.05, 0.02
_NO_VALUE = Compared(Outcome(Verdict.UNDECIDED, "It has no value that can be computed."))
_EXACT = Compared(Outcome(Verdict.PROVED, "Both sides are exactly equal."))


class Recomputer:
    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self.facts, self.ledger = facts, Ledger(facts)
        self._conventions = Conventions(decimal=decimal)
        self.insertion = lru_cache(maxsize=64)(self._insertion)

    def compared(self, filling: Filling, at: Statement) -> Compared:
        """By the rules of `check` and `number`."""
        sides, values = list(filling.sides), dict(filling.givens)
        if not any(estimates(*filling.sides, values)):
            return _NO_VALUE
        if sp.Tuple(*sides).has(sp.I):
            return Compared(_in_complex_numbers(filling))
        for place, side in enumerate(sides):
            if not number_of(side):
                sides[place], typed = with_symbols(side)
                values |= {symbol: self._as_printed(given, at) for symbol, given in typed.items()}
        name = getattr(at.first.relation.left.written, "name", "")
        link = sides[0], at.relation.operator, sides[1]
        found = _checked(link, tuple(values.items()), name, self._conventions)
        return _EXACT if found.outcome and not filling.values and _is_exact(filling) else found

    def insertion_before(self, statement: Statement) -> Insertion | None:
        """That of an earlier link of its chain."""
        links = (link for link in links_back(statement) if link.relation.left.written.free_symbols)
        return next(map(self.insertion, links), None)

    def _insertion(self, link: Statement) -> Insertion | None:
        """After a lone name, as in F = 2·3 after F = ma, the formula is its latest."""
        equation = Equation(link.relation.left.written, link.relation.right.written, link)
        formula, calculation = equation.plain
        is_result = number_of(calculation) or calculation.has(sp.I)
        if is_result or calculation.free_symbols or not formula.free_symbols:
            return None
        sources: tuple[Equation, ...] = ()
        if equation.defined:
            earlier = self.ledger.meanings(equation.defined, link)
            sources = tuple(e for e in earlier if not is_value(e) and e.plain[1].free_symbols)[:1]
            if not sources:
                return None
            formula = sources[0].plain[1]
        symbols = sorted(formula.free_symbols, key=str)
        values = {s: e for s in symbols for e in self.ledger.meanings(s, link)[:1] if is_value(e)}
        return Insertion(link, Filling(formula, calculation, values, sources))

    def _as_printed(self, given: Given, at: Statement) -> Given:
        is_whole = given.number and not given.is_rounded and abs(given.size) > LARGEST_COUNT
        return given.as_rounded() if is_whole and self.ledger.is_result(given, at.first) else given


def doubt(
    witness: Witness, at: Statement, strength: Strength, says: str, by: Filling, mend: Mend | None
) -> Evidence:
    outcome = Outcome(Verdict.UNDECIDED, says)
    return Evidence(witness, at.index, strength, says, by.sources, mend, outcome)


@remembered(256)
def _checked(
    link: tuple[sp.Expr, str, sp.Expr], values: _Inputs, name: str, conventions: Conventions
) -> Compared:
    def check() -> Compared:
        try:
            return check_arithmetic(*link, dict(values), name=name, conventions=conventions)
        except InputError as refusal:
            return Compared(Outcome(Verdict.UNDECIDED, str(refusal)))

    outcome, units_disagree = bounded(_SECONDS, check) or _NO_VALUE
    return Compared(replace(outcome, detail=unbracketed(outcome.detail)), units_disagree)


def _is_exact(filling: Filling) -> bool:
    ours, theirs = next(estimates(*filling.sides, {}))
    is_link = not filling.formulas and ours.is_near(theirs, 1e-12)
    return is_link and worked_out(in_si(difference(*filling.sides))) == 0


def _in_complex_numbers(filling: Filling) -> Outcome:
    """In floating point, so a refutation here is only ever the ground of a query."""
    is_rounded = any(map(is_measured, filling.sides))
    pairs = list(estimates(*filling.sides, filling.givens, is_rounded))
    for ours, theirs in pairs:
        if ours.meets(theirs) and theirs.is_near(ours, _A_FEW_PER_CENT):
            return Outcome(Verdict.CONSISTENT, f"{ours.value:.4g} matches, as rounded.")
    may_hold = any(a.meets(b, _CLEARLY) or a.power_of_ten_to(b) is not None for a, b in pairs)
    ours, theirs = pairs[0]
    may_hold |= not theirs.value  # a sum that cancels leaves the error of floats
    detail = f"The left side gives {ours.value:.4g}, and the right {theirs.value:.4g}."
    return Outcome(Verdict.UNDECIDED if may_hold else Verdict.REFUTED, detail)
