"""The units that a document gives its symbols: in a glossary, in comments, and with values."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.calculations import as_printed_number
from chainsym.checking.dimensions import check_dimensions
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.errors import InputError
from chainsym.inferring.examples import is_measured, is_value
from chainsym.inferring.facts import Facts
from chainsym.model.statements import Statement
from chainsym.quantities.units import Unit, read_unit
from chainsym.reading.documents import Directive, Document, Problem, Scope
from chainsym.reading.formulas import Quantity, UnitFactor, canonical_name, name_of, read_formula

_TRUSTED_FACTORS = (16, 24, 32, 48, 64, 128, 180, 360, 384)


class DeclaredUnits:
    def __init__(self, document: Document, facts: Facts) -> None:
        self._declared: dict[str, list[tuple[int, Unit]]] = defaultdict(list)
        for directive in (d for d in document.directives if d.kind == "unit"):
            with suppress(InputError):  # `bad_comments` tells of it
                for name, unit in _declared_by(directive):
                    self._declared[name].append((directive.position, unit))
        listed: dict[str, list[Unit | None]] = {}
        for entry in document.glossary:
            for symbol in re.split(r",\s*(?![^{]*\})", entry.symbol):
                listed.setdefault(canonical_name(f"${symbol}$"), []).append(_readable(entry.unit))
        self._listed = {name: units[0] for name, units in listed.items() if len(units) == 1}
        self._values: dict[tuple[Scope | None, str], list[tuple[Statement, Unit]]] = {}
        for statement in (s for s in facts.statements if has_unit(s.relation.right.written)):
            for equation in filter(is_value, facts.stated_by(statement)):
                if (number := as_printed_number(equation.plain[1])) and number.unit:
                    key = statement.block, str(equation.defined)
                    self._values.setdefault(key, []).append((statement, number.unit))

    def mismatch(self, statement: Statement) -> Outcome | None:
        """A refutation, if terms whose units are all known differ in dimension."""
        if not (self._declared or self._listed or self._values):
            return None
        trees = sp.Tuple(statement.relation.left.written, statement.relation.right.written)
        nodes = trees.atoms(sp.Symbol, AppliedUndef)
        # A letter that stood for one value has a new meaning as a matrix.
        nodes = {node for node in nodes if node.is_commutative or self.stated(node.name, statement)}
        units = {node: unit for node in nodes if (unit := self._of(node.name, statement))}
        if not units or any(map(may_hide_a_unit, numbers := trees.atoms(Quantity))):
            return None
        if not statement.math.is_display and any(number.unit for number in numbers):
            return None  # in "10 kg-m^2" part of the unit may pass for a symbol
        terms = [term for side in trees for term in sp.Add.make_args(side)]
        terms = [t for t in terms if not (t.free_symbols and t.has(UnitFactor))]  # v in m/s
        named = ((term, term.atoms(sp.Symbol, AppliedUndef)) for term in terms)
        # A bare number may be a value in some unit that goes without saying.
        known = [t for t, names in named if names <= units.keys() and (names or has_unit(t))]
        if known and all(side.free_symbols or side.has(Quantity, UnitFactor) for side in trees):
            with suppress(InputError):
                outcome = check_dimensions(known[0], sp.Add(*known[1:], evaluate=False), units)
                return outcome if outcome.verdict == Verdict.REFUTED else None
        return None

    def stated(self, name: str, at: Statement) -> Unit | None:
        declared = reversed(self._declared.get(name, []))
        return next((u for since, u in declared if since <= at.position), self._listed.get(name))

    def _of(self, name: str, at: Statement) -> Unit | None:
        if unit := self.stated(name, at):
            return unit
        values = self._values.get((at.block, name), [])
        units = {unit.dimension: unit for given, unit in values if given.index < at.first.index}
        if len(units) == 1:
            return units.popitem()[1]
        rate = name_of(name).rate
        base = self._of(rate.name, at) if rate and rate.variable else None
        return _readable(f"({base.text or 1})/s^{rate.order}") if rate and base else None


def bad_comments(document: Document) -> Iterator[Problem]:
    for directive in (d for d in document.directives if d.kind == "unit"):
        try:
            list(_declared_by(directive))
        except InputError as error:
            yield Problem(directive.place, directive.argument, str(error))


def _declared_by(directive: Directive) -> Iterator[tuple[str, Unit]]:
    for pair in re.split(r"[,;]\s*(?=[^,;=]+=)", directive.argument):
        name, sign, unit = (part.strip(" $") for part in pair.partition("="))
        if not (name and sign):
            raise InputError("Give a name and its unit, as in 'chainsym: unit k = N/m'.")
        yield canonical_name(name), _unit(unit)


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


def may_hide_a_unit(number: Quantity) -> bool:
    """As 9.81 or 9550 may, and as 1/2 or the 48 of a beam's deflection do not."""
    if number.unit or len(number.digits) == 1:
        return False
    is_fraction = (4 * number.value).is_Integer and number.value < 2
    return is_measured(number) and not (is_fraction or number.value in _TRUSTED_FACTORS)


def has_unit(term: sp.Basic, every: bool = False) -> bool:
    """Some number in it has one, or each of them."""
    units = [number.unit for number in term.atoms(Quantity, UnitFactor)]
    return any(units) and (all(units) or not every)
