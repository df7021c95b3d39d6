"""Worked examples: the values that a document gives, put into its formulas."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

import sympy as sp

from chainsym.checking.calculations import (
    UnitsDisagree,
    as_printed_number,
    check_calculation,
    check_calculations,
)
from chainsym.checking.effort import Effort
from chainsym.checking.given_values import Given, read_given
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.repair.floats import float_value
from chainsym.errors import InputError
from chainsym.inferring.facts import Equation, Facts
from chainsym.inferring.sieve import essential_unknowns
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.unevaluated import put_in
from chainsym.quantities.conventions import Conventions
from chainsym.reading.formulas import PlusMinus, Quantity

_MOST_FILLINGS, _MOST_VISITS, _MOST_FORMULAS, _DEEPEST = 5, 60, 3, 4
_STILL_IN_MIND, _SOLVED_WITHIN = 25, 2
_LARGEST_COUNT = 12
_ONE_CALCULATION = Effort(1, by_clock=False)


@dataclass(frozen=True)
class Filling:
    """Two sides with a value for each symbol, after earlier formulas were put in for the others."""

    left: sp.Expr
    right: sp.Expr
    values: Mapping[sp.Symbol, Equation] = field(default_factory=dict)
    formulas: tuple[Equation, ...] = ()

    @property
    def sources(self) -> tuple[int, ...]:
        used = (*self.values.values(), *self.formulas)
        return tuple(sorted({equation.statement.index for equation in used}))

    @property
    def open_symbols(self) -> list[sp.Symbol]:
        symbols = self.left.free_symbols | self.right.free_symbols
        return sorted(symbols - self.values.keys(), key=str)


class Numbers:
    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._facts = facts
        self._conventions = Conventions(decimal=decimal, rounded_wholes=True)

    def recomputed(self, target: Equation) -> Iterator[tuple[Filling, Outcome]]:
        """The verdict with each way to fill in its symbols, from the latest values on."""
        start = Filling(*target.plain)
        visits = iter(range(_MOST_VISITS))
        for filling in islice(self._filled(start, target.statement, visits), _MOST_FILLINGS):
            if (outcome := self._compare(filling, target.statement)) is not None:
                yield filling, outcome

    def solved_for(self, target: Equation) -> Iterator[tuple[Filling, Outcome]]:
        """A value put into the formulas in which it does not stand alone, the latest first."""
        statement, unknown = target.statement, target.defined
        if unknown is None or not is_value(target):
            return
        earlier = islice(self._facts.before(statement, unknown.name), 2 * _MOST_FORMULAS)
        for formula in (e for e in earlier if unknown.name in e.terms and e.defined != unknown):
            left, right = formula.plain
            sides = (right, left) if right.free_symbols else (left, right)
            start = Filling(*sides, {unknown: target}, (formula,))
            for filling in islice(self._filled(start, statement, iter(range(10))), 1):
                outcome = self._compare(filling, statement) if _turns_on(filling, unknown) else None
                if outcome is not None:
                    values = {s: e for s, e in filling.values.items() if e is not target}
                    yield replace(filling, values=values), replace(outcome, value=None, repair=None)

    def is_certain(self, filling: Filling, statement: Statement) -> bool:
        """No symbol has had another value here, and no words since may have given it one."""
        later = self._facts.statements[statement.index + 1 :][:_SOLVED_WITHIN]
        solved = {e.defined for link in later for e in self._facts.stated_by(link) if is_value(e)}
        for symbol, value in filling.values.items():
            if not _is_within_reach(value.statement, statement) or symbol in solved:
                return False
            earlier = self._facts.before(statement, symbol.name)
            rivals = (e for e in earlier if e.defined == symbol and is_value(e))
            near = (e for e in rivals if _is_within_reach(e.statement, statement))
            if not all(_is_same_size(e, value) for e in near):
                return False
        given = [e.statement.index for e in filling.values.values() if not e.statement.is_assumed]
        since = self._facts.statements[
            min(given, default=statement.index) + 1 : statement.index + 1
        ]
        words = re.sub(
            r"\[[^\]]*\]|\(\d+\)|^\s*\d+\.", "", " ".join(s.lead for s in since), flags=re.M
        )
        return not (re.search(r"\d", words) or cues.may_change_values(words))

    def _filled(self, filling: Filling, at: Statement, visits: Iterator[int]) -> Iterator[Filling]:
        if not filling.open_symbols:
            yield filling
            return
        symbol = filling.open_symbols[0]
        replaced = {formula.defined for formula in filling.formulas}
        for equation in self._meanings(symbol, at):
            if next(visits, None) is None:
                return
            if is_value(equation):
                further = replace(filling, values={**filling.values, symbol: equation})
            elif len(filling.formulas) < _DEEPEST and not equation.unknowns & replaced:
                left, right = (
                    put_in(s, {symbol: equation.plain[1]}) for s in (filling.left, filling.right)
                )
                further = Filling(left, right, filling.values, (*filling.formulas, equation))
            else:
                continue
            yield from self._filled(further, at, visits)

    def _meanings(self, symbol: sp.Symbol, at: Statement) -> list[Equation]:
        """Its latest value, and the latest formulas for it."""
        earlier = islice(self._facts.before(at, symbol.name), 40)
        explaining = self._facts.cited_by(at)
        own = [e for e in (*explaining, *earlier) if e.defined == symbol]
        own = [e for e in own if e.statement.first is not at.first and self._is_in_mind(e, at)]
        formulas = {e.plain[1]: e for e in reversed(own) if not is_value(e)}
        latest = sorted(formulas.values(), key=own.index)[:_MOST_FORMULAS]
        return [*islice(filter(is_value, own), 1), *latest]

    def _is_in_mind(self, equation: Equation, at: Statement) -> bool:
        """A value from far back counts only if it is the one that the symbol has ever had."""
        source = equation.statement
        if equation.plain[1].free_symbols or source.is_assumed or source.block == at.block:
            return True
        others = self._facts.before(at, str(equation.defined))
        values = (e for e in others if e.defined == equation.defined and is_value(e))
        return at.index - source.index <= _STILL_IN_MIND or all(
            _is_same_size(e, equation) for e in values
        )

    def _compare(self, filling: Filling, statement: Statement) -> Outcome | None:
        if sp.Tuple(filling.left, filling.right).has(PlusMinus, sp.I):
            return None
        first = statement.first.relation.left.written

        def compare() -> Outcome:
            values = {symbol: _given(symbol, e) for symbol, e in filling.values.items()}
            if number := as_printed_number(filling.right):
                name = getattr(first, "name", "")
                return check_calculation(
                    filling.left, number, values, name=name, conventions=self._conventions
                )
            return check_calculations(
                filling.left, filling.right, values, conventions=self._conventions
            )

        try:
            outcome = _ONE_CALCULATION.run(1, compare)
        except UnitsDisagree as error:
            return Outcome(Verdict.REFUTED, unbracketed(str(error)), {})
        except InputError:
            return None
        return None if outcome is None else replace(outcome, detail=unbracketed(outcome.detail))


def is_value(equation: Equation) -> bool:
    right = equation.plain[1]
    if equation.defined is None or right.free_symbols:
        return False
    try:
        return as_printed_number(right) is not None
    except InputError:
        return False


def is_measured(side: sp.Expr) -> bool:
    """It holds a number that is no mere count or factor."""
    numbers = side.atoms(Quantity)
    return any(n.value and (n.unit or "." in n.digits or n.value > _LARGEST_COUNT) for n in numbers)


def _is_within_reach(value: Statement, at: Statement) -> bool:
    """In the same example or section, or in the text that opens one around it."""
    is_around = value.block is None or value.block in at.math.scope
    return value.is_assumed or value.block == at.block or (is_around and not at.example)


def _turns_on(filling: Filling, unknown: sp.Symbol) -> bool:
    """False where the formulas put in have made an identity of it."""
    return unknown in essential_unknowns((filling.left, filling.right))


def _given(symbol: sp.Symbol, value: Equation) -> Given:
    """A whole number that the document has computed is rounded like any other."""
    number = as_printed_number(value.plain[1])
    assert number
    is_rounded = abs(number.value) > _LARGEST_COUNT or value.statement.before is not None
    text = f"{number.digits} {number.unit.text if number.unit else ''}"
    return read_given(unbracketed(symbol.name), text.strip(), False if is_rounded else None, ".")


def _is_same_size(one: Equation, other: Equation) -> bool:
    first, second = (float_value(equation.plain[1], {}) for equation in (one, other))
    return None not in (first, second) and abs(first - second) <= 0.01 * abs(second)
