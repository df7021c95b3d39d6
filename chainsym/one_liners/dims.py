"""Do the dimensions of an equation agree?"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.dimensions import check_all_dimensions
from chainsym.checking.outcome import Outcome
from chainsym.declaring.own_units import cases_with_units
from chainsym.declaring.symbols import declared
from chainsym.errors import InputError
from chainsym.one_liners.answer import Answer, Echo
from chainsym.one_liners.arguments import Typed, answer_with
from chainsym.one_liners.given_names import fitting_readings, with_greek_delta
from chainsym.one_liners.question import Link, Question
from chainsym.quantities.units import PURE, Unit, read_unit
from chainsym.reading.formulas import canonical_name, deep_recursion, name_of
from chainsym.reading.formulas.notation import Quantity, UnitFactor

_UNIT_VECTOR = re.compile(
    r"[ijk](?:bm|vec)|[ijknxyzr](?:bm|vec)?hat(?:bm|vec)?|e(?:hat|bm|vec)+_.*|Ibm"
)


def dims(equation: Typed, units: Mapping[Any, Any] | None = None, /, **named: Any) -> Answer:
    """Do the terms of an equation agree in dimension, given the unit of each name?

    >>> print(dims("F = m*a", F="N", m="kg", a="m/s^2").verdict)
    proved
    """
    return dims_of(equation, [*(units or {}).items(), *named.items()])


@deep_recursion()
def dims_of(equation: Typed, units: Sequence[tuple[Any, Any]], latex: bool | None = None) -> Answer:
    """`dims`, for callers whose names could collide with its keywords."""
    if equation is sp.true:
        raise InputError("SymPy has evaluated the equation to True. Give it as text.")
    units = with_greek_delta(units, equation)
    table = _Table(units)
    names = [str(name) for name, _ in units]
    first, *others = fitting_readings([], equation, names, table.missing, latex=latex)
    if missing := table.missing(first):
        raise InputError(
            f"No unit is given for {', '.join(missing)}. Write {missing[0]}=1 for a pure number."
        )
    statement, outcome = first, _judged(first, table)
    for other in () if outcome else filter(_has_plain_calls, others):
        if in_other := _judged(other, table):
            statement, outcome = other, in_other
            break
    links = [link for chain in _chains(statement) for link in chain]
    known = {node.name: unit for node, unit in table.units_in(statement).items()}
    listed = (f"{name} in {u.text}" if u.text else f"{name} pure" for name, u in known.items())
    echo = [link.echo("equation") for link in links]
    echo += [Echo("units", ", ".join(listed))] if known else []
    return answer_with(outcome, echo, statement.notes)


class _Table:
    """The units given, by name. It may well hold more names than one equation uses."""

    def __init__(self, units: Sequence[tuple[Any, Any]]) -> None:
        self._given: dict[str, list[tuple[str, str]]] = {}
        for name, unit in units:
            self._given.setdefault(canonical_name(str(name)), []).append((str(name), str(unit)))

    def units_in(self, statement: Question) -> dict[sp.Basic, Unit]:
        found = {node: self._of(node) for node in _named_nodes(statement) if not declared(node)}
        return {node: unit for node, unit in found.items() if unit}

    def missing(self, statement: Question) -> list[str]:
        trees = sp.Tuple(*(side for pair in _pairs(statement) for side in pair))
        needed = _needed(trees)
        spelt = {symbol.name: spelling for symbol, spelling in statement.spellings.items()}
        lacking = (n for n in _named_nodes(statement) if n in needed and not declared(n))
        names = (node.name for node in lacking if not self._of(node))
        return list(dict.fromkeys(spelt.get(name, name) for name in names))

    def _of(self, node: sp.Basic) -> Unit | None:
        """ẋ takes its unit from x; so does y′ from y, where it is written y′(x)."""
        name = canonical_name(node.name)
        if node.args and name_of(name).is_sequence:  # a term of a sum, such as x_i
            spellings = (name + str(node.args[0]), name[:-1], f"{name}i")
            return next(filter(None, (self._named(canonical_name(s)) for s in spellings)), None)
        if unit := self._named(name):
            return unit
        if rate := name_of(name).rate:
            by = self._of(node.args[0]) if len(node.args) == 1 and node.args[0].is_Symbol else None
            by, amount = read_unit("s") if rate.variable else by, self._named(rate.name)
            if by and amount:
                return read_unit(
                    f"({amount.spelt_out or 'rad'})/({by.spelt_out or 'rad'})^{rate.order}"
                )
        return PURE if _UNIT_VECTOR.fullmatch(name) else None

    def _named(self, name: str) -> Unit | None:
        """A vector may be named by its letter."""
        given = self._given.get(name) or self._given.get(re.sub("(?<=.)(vec|bm)", "", name), [])
        if len(given) > 1:
            raise InputError(f"{given[1][0]} is given twice.")
        try:
            return read_unit(given[0][1]) if given else None
        except InputError as error:
            raise InputError(f"The unit of {given[0][0]}: {error}") from None


def _judged(statement: Question, table: _Table) -> Outcome:
    units = table.units_in(statement)

    def attach(side: sp.Basic, number: sp.Basic) -> sp.Basic | None:
        is_named = side in units and units[side].text
        return sp.Mul(number, UnitFactor(units[side].text), evaluate=False) if is_named else None

    pairs = [
        (cases_with_units(a, attach), cases_with_units(b, attach)) for a, b in _pairs(statement)
    ]
    return check_all_dimensions(pairs, units)


def _chains(statement: Question) -> list[Sequence[Link]]:
    """A condition such as "for x > 5" leaves the unit of its number unsaid."""
    beside = (link for link in statement.links if not any(map(_is_bare, link.triple[::2])))
    return [*([link] for link in beside), *statement.claims]


def _pairs(statement: Question) -> list[tuple[sp.Expr, sp.Expr]]:
    """The numbers that a longer chain has put in, without their units, are passed over."""
    pairs: list[tuple[sp.Expr, sp.Expr]] = []
    for chain in _chains(statement):
        sides = [chain[0].left.written, *(link.right.written for link in chain)]
        named = [side for side in sides if not _is_bare(side)]
        pairs += pairwise(named if len(named) > 1 else sides)
    return pairs


def _is_bare(side: sp.Expr) -> bool:
    has_unit = any(node.unit for node in side.atoms(Quantity, UnitFactor))
    return not (side.atoms(sp.Symbol, AppliedUndef) or has_unit)


def _named_nodes(statement: Question) -> list[sp.Basic]:
    """In the order in which they were typed."""
    order = {symbol.name: place for place, symbol in enumerate(statement.spellings)}
    trees = sp.Tuple(*(side for pair in _pairs(statement) for side in pair))
    nodes = trees.atoms(sp.Symbol, AppliedUndef)
    return sorted(nodes, key=lambda node: (order.get(node.name, len(order)), str(node)))


def _needed(node: sp.Basic) -> set[sp.Basic]:
    """Not the t of x(t), nor a variable whose unit its limits give."""
    if node.is_Symbol or isinstance(node, AppliedUndef):
        return {node}
    inside = set().union(*map(_needed, node.args))
    if isinstance(node, sp.Sum | sp.Product):
        return _needed(node.function) - set(node.variables)
    if isinstance(node, sp.Integral):
        return inside - {limits[0] for limits in node.limits if len(limits) == 3}
    if isinstance(node, sp.Limit | sp.Subs):
        return _needed(sp.Tuple(*node.args[:3])) - node.args[1].atoms(sp.Symbol)
    return inside


def _has_plain_calls(statement: Question) -> bool:
    """k(x) may well be a function, but to read k(x + y) so would excuse a wrong product."""
    calls = (node for node in _named_nodes(statement) if isinstance(node, AppliedUndef))
    return all(argument.is_Atom for call in calls for argument in call.args)
