"""Which value a symbol has at a place in a document, and how sure that is."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import islice

import sympy as sp

from chainsym.checking.calculations import as_printed_number
from chainsym.checking.given_values import Given
from chainsym.inferring.equations import Equation
from chainsym.inferring.examples.estimates import LARGEST_COUNT, numbers_in, size_of
from chainsym.inferring.facts import Facts
from chainsym.model import cues
from chainsym.model.statements import Statement
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.unevaluated import put_in
from chainsym.quantities.units import PURE
from chainsym.reading.formulas import Quantity

_MOST_FILLINGS, _MOST_VISITS, _MOST_FORMULAS, _DEEPEST, _MOST_LOOKED_AT = 5, 60, 3, 4, 40
_STILL_IN_MIND, _SOLVED_WITHIN = 25, 2
_NO_VALUE = re.compile(r"\[[^\]]*\]|\(\d+\)|^\s*\d+\.", re.MULTILINE)


@dataclass(frozen=True)
class Filling:
    """Two sides with a value for each symbol, after earlier formulas were put in for the others."""

    left: sp.Expr
    right: sp.Expr
    values: Mapping[sp.Symbol, Equation] = field(default_factory=dict)
    formulas: tuple[Equation, ...] = ()

    @property
    def sides(self) -> tuple[sp.Expr, sp.Expr]:
        return self.left, self.right

    @property
    def sources(self) -> tuple[int, ...]:
        return tuple(sorted({e.statement.index for e in (*self.formulas, *self.values.values())}))

    @cached_property
    def givens(self) -> dict[sp.Symbol, Given]:
        return {symbol: given_by(value) for symbol, value in self.values.items()}


class Ledger:
    """The values of a document, by symbol and place."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self.meanings = lru_cache(maxsize=256)(self._meanings)
        self._of = lru_cache(maxsize=256)(self._definitions)

    def fillings(self, start: Filling, at: Statement) -> Iterator[Filling]:
        """The ways to fill in its symbols, from the latest values on."""
        return islice(self._filled(start, at, iter(range(_MOST_VISITS))), _MOST_FILLINGS)

    def _meanings(self, symbol: sp.Symbol, at: Statement) -> list[Equation]:
        """Its latest value, and the latest formulas for it."""
        own = [e for e in self._facts.cited_by(at) if e.defined == symbol] + self._of(symbol, at)
        own = [e for e in own if e.statement.first is not at.first and self._is_in_mind(e, at)]
        formulas = {e.plain[1]: e for e in reversed(own) if not is_value(e)}
        latest = sorted(formulas.values(), key=own.index)[:_MOST_FORMULAS]
        return [*islice(filter(is_value, own), 1), *latest]

    def is_sure(self, values: Mapping[sp.Symbol, Equation], at: Statement) -> bool:
        """No symbol has had another value here, and no words since may have given it one."""
        later = self._facts.following(at, _SOLVED_WITHIN)
        solved = {e.defined for link in later for e in self._facts.stated_by(link) if is_value(e)}
        for symbol, value in values.items():
            rivals = (e for e in self._of(symbol, at) if e.statement.first is not at.first)
            near = (e for e in rivals if is_value(e) and is_within_reach(e.statement, at))
            if symbol in solved or not all(_is_same_size(e, value) for e in near):
                return False
        words = self._words_since(values, at)
        return self.is_unchanged(values, at) and not re.search(r"\d", _NO_VALUE.sub("", words))

    def is_unchanged(self, values: Mapping[sp.Symbol, Equation], at: Statement) -> bool:
        """They are of this example, and no words since speak of a change."""
        are_near = all(is_within_reach(value.statement, at) for value in values.values())
        return are_near and not cues.may_change_values(self._words_since(values, at))

    def is_result(self, number: Given, at: Statement) -> bool:
        """The document has computed it, so it is rounded even if it is whole."""
        recent = self._facts.preceding(at, 2 * _STILL_IN_MIND)
        results = (number_of(s.relation.right.written) for s in recent if reads_as_result(s))
        return any(result and abs(result.value) == number.value for result in results)

    def was_printed(self, number: Given, at: Statement) -> bool:
        """It stands before this chain in the example, in a formula or in the words."""
        before = self._facts.preceding(at.first, 4 * _STILL_IN_MIND)
        near = [s for s in before if is_within_reach(s, at)]
        digits = "[.,]".join(map(re.escape, number.digits.split(".")))
        in_words = any(re.search(rf"(?<![\d.]){digits}(?!\d)", s.lead) for s in (*near, at.first))
        sides = (side.written for s in near for side in (s.relation.left, s.relation.right))
        typed = (n for side in sides for n in numbers_in(side))
        return in_words or any(n.value == abs(number.value) for n in typed)

    def _definitions(self, symbol: sp.Symbol, at: Statement) -> list[Equation]:
        earlier = self._facts.definitions(at, symbol.name, _MOST_LOOKED_AT)
        return [equation for equation in earlier if equation.defined == symbol]

    def _words_since(self, values: Mapping[sp.Symbol, Equation], at: Statement) -> str:
        given = (e.statement.index for e in values.values() if not e.statement.is_assumed)
        apart = at.index - min(given, default=at.index)
        since = (*self._facts.preceding(at, apart - 1), at) if apart > 0 else ()
        return " ".join(statement.lead for statement in since)

    def _filled(self, filling: Filling, at: Statement, visits: Iterator[int]) -> Iterator[Filling]:
        left, right = filling.sides
        if not (unfilled := (left.free_symbols | right.free_symbols) - filling.values.keys()):
            yield filling
            return
        symbol = min(unfilled, key=lambda s: (len(self.meanings(s, at)), s.name))
        replaced = {formula.defined for formula in filling.formulas}
        for equation, _ in zip(self.meanings(symbol, at), visits, strict=False):
            if is_value(equation):
                further = replace(filling, values={**filling.values, symbol: equation})
            elif len(filling.formulas) < _DEEPEST and not equation.unknowns & replaced:
                ours, theirs = (put_in(side, {symbol: equation.plain[1]}) for side in (left, right))
                further = Filling(ours, theirs, filling.values, (*filling.formulas, equation))
            else:
                continue
            yield from self._filled(further, at, visits)

    def _is_in_mind(self, equation: Equation, at: Statement) -> bool:
        """A value from far back counts only if it is the one that the symbol has ever had."""
        source = equation.statement
        is_near = is_within_reach(source, at) and (source.block or not at.block)
        if equation.plain[1].free_symbols or source.is_assumed or is_near:
            return True
        values = filter(is_value, self._of(equation.plain[0], at))
        return at.index - source.index <= _STILL_IN_MIND or (
            is_value(equation) and all(_is_same_size(e, equation) for e in values)
        )


def is_value(equation: Equation) -> bool:
    return equation.defined is not None and number_of(equation.plain[1]) is not None


def is_measured(side: sp.Expr) -> bool:
    """It holds a number that is no mere count or factor."""
    numbers = side.atoms(Quantity)
    return any(n.value and (n.unit or "." in n.digits or n.value > LARGEST_COUNT) for n in numbers)


@lru_cache(maxsize=4096)
def number_of(side: sp.Expr) -> Given | None:
    """The one number that the side is, with its sign."""
    if side.free_symbols or len(numbers_in(side)) != 1 or not (number := as_printed_number(side)):
        return None
    return Given("", number.digits, number.value, number.unit or PURE, not number.is_whole, number)


@lru_cache(maxsize=1024)
def given_by(value: Equation) -> Given:
    """A whole number that the document has computed is rounded like any other."""
    given = number_of(value.plain[1])
    assert given
    given = replace(given, name=unbracketed(value.plain[0].name))
    is_rounded = reads_as_result(value.statement) and abs(given.size) > LARGEST_COUNT
    return given.as_rounded() if is_rounded else given


def is_within_reach(value: Statement, at: Statement) -> bool:
    """In the same example or section, or in the text around it. Untitled parts share a section."""
    scope, block = value.math.scope, value.block
    if block and not (block.title or block.role) and scope[0] != block:
        block = scope[scope.index(block) - 1]
    is_around = block is None or block in at.math.scope
    return value.is_assumed or value.block == at.block or (is_around and not at.example)


def reads_as_result(statement: Statement) -> bool:
    is_silent = statement.math.is_display and statement.cue is cues.Cue.NONE
    is_put_in = not statement.math.is_display and cues.puts_in(statement.lead)
    return is_silent or (statement.is_presented_as_step and not is_put_in)


def _is_same_size(one: Equation, other: Equation) -> bool:
    return size_of(given_by(one)).meets(size_of(given_by(other)), slack=0.01)
