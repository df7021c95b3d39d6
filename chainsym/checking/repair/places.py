"""Edits of one place in a formula, which share one reading of it with a stand-in there.

Reading a formula costs a hundred times as much as evaluating it.
"""

import re
from collections.abc import Callable, Iterable, Mapping

import sympy as sp

from chainsym.checking.repair.edit import Change, Edit, Recipe, Rereader, Slip, changed
from chainsym.checking.repair.layout import Factor, Term, Total
from chainsym.checking.repair.spelling import Speller
from chainsym.reading.formulas import Formula, Part, canonical_name

_HOLE = "Q_{9173}"
_Span = Part | Factor | Term | Total


class Places:
    def __init__(self, formula: Formula, speller: Speller, others: Iterable[sp.Symbol]) -> None:
        self.formula, self.layout, self.speller = formula, speller.layout, speller
        self.hole = sp.Symbol(canonical_name(_HOLE), real=True)
        self.reader = Rereader(formula, {s.name: s for s in (*others, self.hole)})
        self._templates: dict[tuple[int, int], tuple[sp.Expr, sp.Expr] | None] = {}

    def at(
        self,
        span: _Span,
        slip: Slip,
        size: int,
        description: str,
        changes: tuple[Change, ...],
        new: Callable[[sp.Expr], sp.Expr],
    ) -> Edit:
        """An edit that gives the span a new value, which is a function of its old one."""

        def recipe() -> Recipe | None:
            template = self._template(span)
            return (template[0], {self.hole: new(template[1])}) if template else None

        return Edit(slip, size, description, changes, self.reader, recipe)

    def _template(self, span: _Span) -> tuple[sp.Expr, sp.Expr] | None:
        if (key := (span.start, span.end)) not in self._templates:
            start, end, hole = self.speller.replacing(span, _HOLE)
            is_before_bracket = re.match(r"\s*(?:\(|\\left|\\[bB]ig)", self.layout.text[end:])
            hole += " * " if is_before_bracket and hole.strip() == _HOLE else " "
            whole = self.reader.read(changed(self.layout.text, ((start, end, f" {hole}"),)))
            text = self.speller.digits(span)
            is_number = re.fullmatch(r"-?[\d.]+", text)
            part = self.reader.read(text if is_number else self.layout.spelling(span))
            self._templates[key] = (whole.written, part.written) if whole and part else None
        return self._templates[key]

    def throughout(
        self, slip: Slip, description: str, changes: list[Change], put: Mapping[sp.Symbol, sp.Expr]
    ) -> Edit:
        return Edit(
            slip, 2, description, tuple(changes), self.reader, lambda: (self.formula.written, put)
        )


def _times(*factors: sp.Expr) -> sp.Expr:
    return sp.Mul(*factors, evaluate=False)


def power_of(base: sp.Expr, exponent: sp.Expr | int) -> sp.Expr:
    return sp.Pow(base, exponent, evaluate=False)


def negated(old: sp.Expr) -> sp.Expr:
    return _times(sp.S.NegativeOne, old)


def becoming(value: str | sp.Expr) -> Callable[[sp.Expr], sp.Expr]:
    return lambda _: sp.Rational(value) if isinstance(value, str) else value


def raised_to(exponent: sp.Expr | int) -> Callable[[sp.Expr], sp.Expr]:
    return lambda old: power_of(old, exponent)


def scaled(factor: sp.Expr, power: int) -> Callable[[sp.Expr], sp.Expr]:
    return lambda old: _times(old, factor if power == 1 else power_of(factor, power))


def shifted(term: sp.Expr) -> Callable[[sp.Expr], sp.Expr]:
    return lambda old: sp.Add(old, term, evaluate=False)
