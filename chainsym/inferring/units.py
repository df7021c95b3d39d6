"""The units that a document gives its symbols: in a glossary, in comments, and with values."""

import re
from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.calculations import as_printed_number
from chainsym.checking.dimensions import check_dimensions
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.errors import InputError
from chainsym.inferring.examples import is_measured, is_value
from chainsym.inferring.facts import Equation, Facts
from chainsym.model.statements import Statement
from chainsym.quantities.units import Unit, read_unit
from chainsym.reading.documents import Directive, Document, Problem
from chainsym.reading.formulas import (
    Quantity,
    UnitFactor,
    canonical_name,
    derivative_behind,
    read_formula,
)

_TRUSTED_FACTORS = (16, 24, 32, 48, 64, 128, 180, 360, 384)


class Units:
    def __init__(self, document: Document, facts: Facts) -> None:
        self._facts = facts
        self.problems: list[Problem] = []
        self._declared: list[tuple[int, str, Unit]] = []
        for directive in (d for d in document.directives if d.kind == "unit"):
            try:
                self._declared += _declared_by(directive)
            except InputError as error:
                self.problems.append(Problem(directive.place, directive.argument, str(error)))
        listed: dict[str, list[Unit | None]] = {}
        for entry in document.glossary:
            for symbol in re.split(r",\s*(?![^{]*\})", entry.symbol):
                listed.setdefault(canonical_name(f"${symbol}$"), []).append(_readable(entry.unit))
        self._listed = {name: units[0] for name, units in listed.items() if len(units) == 1}

    def mismatch(self, target: Equation) -> Outcome | None:
        """A refutation, if terms whose units are all known differ in dimension."""
        trees = sp.Tuple(*target.written)
        if not all(side.free_symbols or side.atoms(Quantity, UnitFactor) for side in trees):
            return None
        if not target.statement.math.is_display and any(n.unit for n in trees.atoms(Quantity)):
            return None  # in "10 kg-m^2" part of the unit may pass for a symbol
        if any(map(_may_hide_a_unit, trees.atoms(Quantity))):
            return None
        nodes = trees.atoms(sp.Symbol, AppliedUndef)
        units = {node: unit for node in nodes if (unit := self._of(node.name, target.statement))}
        terms = [term for side in trees for term in sp.Add.make_args(side)]
        known = [
            t for t in terms if t.atoms(sp.Symbol, AppliedUndef) <= units.keys() and _has_unit(t)
        ]
        if not known or not units:
            return None
        with suppress(InputError):
            first, *others = known
            outcome = check_dimensions(first, sp.Add(*others, evaluate=False), units)
            if outcome.verdict == Verdict.REFUTED:
                return outcome
        return None

    def _of(self, name: str, at: Statement) -> Unit | None:
        if unit := self._stated(name, at) or self._from_values(name, at):
            return unit
        rate = derivative_behind(name)
        base = self._of(rate.name, at) if rate and rate.variable else None
        return _readable(f"({base.text or 1})/s^{rate.order}") if rate and base else None

    def _stated(self, name: str, at: Statement) -> Unit | None:
        declared = (
            u for position, n, u in self._declared[::-1] if n == name and position <= at.position
        )
        return next(declared, None) or self._listed.get(name)

    def _from_values(self, name: str, at: Statement) -> Unit | None:
        earlier = (e for e in self._facts.before(at, name) if e.statement.block == at.block)
        values = (e for e in earlier if str(e.defined) == name and is_value(e))
        numbers = (
            as_printed_number(e.plain[1]) for e in values if e.statement.first is not at.first
        )
        units = {n.unit.dimension: n.unit for n in numbers if n and n.unit}
        return units.popitem()[1] if len(units) == 1 else None


def _declared_by(directive: Directive) -> Iterator[tuple[int, str, Unit]]:
    for pair in re.split(r"[,;]\s*(?=[^,;=]+=)", directive.argument):
        name, sign, unit = (part.strip(" $") for part in pair.partition("="))
        if not (name and sign):
            raise InputError("Give a name and its unit, as in 'chainsym: unit k = N/m'.")
        yield directive.position, canonical_name(name), _unit(unit)


def _unit(text: str) -> Unit:
    if "\\" not in text and "{" not in text:
        return read_unit(text)
    typed = text if re.search(r"\\(?:si|unit|text|mathrm)\b", text) else rf"\mathrm{{{text}}}"
    number = as_printed_number(read_formula(rf"1\,{typed}", latex=True).written)
    if number is None or number.unit is None:
        raise InputError(f"Cannot read the unit {text!r}.")
    return number.unit


def _readable(text: str) -> Unit | None:
    with suppress(InputError):
        return _unit(text) if text else None
    return None


def _may_hide_a_unit(number: Quantity) -> bool:
    """As 9.81 or 9550 may, and as 1/2 or the 48 of a beam's deflection do not."""
    is_plain = number.value in _TRUSTED_FACTORS or (
        (4 * number.value).is_Integer and number.value < 2
    )
    return not number.unit and is_measured(number) and not is_plain


def _has_unit(term: sp.Expr) -> bool:
    """A bare number may be a value in some unit that goes without saying."""
    named = term.atoms(sp.Symbol, AppliedUndef, UnitFactor)
    return bool(named) or any(number.unit for number in term.atoms(Quantity))
