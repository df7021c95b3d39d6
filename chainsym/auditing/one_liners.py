"""The checks that need no paper: of an identity, of dimensions, and of a printed number.

Each takes text, plain or LaTeX, or SymPy, and returns an `Answer`, which is true where the
statement holds.
"""

import math
import re
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any, TypeAlias, TypeVar

import sympy as sp

from chainsym.checking.answer import Answer, Echo
from chainsym.checking.dimensions import check_dimensions
from chainsym.checking.given_values import (
    Given,
    check_given,
    read_given,
    read_printed,
    refuse_unlike_units,
)
from chainsym.checking.identity import DEFAULT_SECONDS, check_identity
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.statement import Statement, read_statement
from chainsym.declaring.ranges import domain_of
from chainsym.declaring.symbols import Constant, declared
from chainsym.errors import InputError, unknown_name
from chainsym.numerics.time_limit import OutOfTime, within
from chainsym.numerics.written import put_in, worked_out
from chainsym.reading.formulas import canonical_name, deep_recursion, write_formula
from chainsym.reading.units import read_unit

_DEGREES = re.compile(r"°\s?[CFС]\b|\bdeg[CF]\b")  # these have the dimension of a kelvin

T = TypeVar("T")
Typed: TypeAlias = str | sp.Basic | float
"""A formula or relation: text, SymPy, or a plain number."""


@deep_recursion()
def check(
    left: Typed,
    right: Typed,
    *,
    assume: Typed | Iterable[Typed] = (),
    latex: bool | None = None,
    timeout: float = DEFAULT_SECONDS,
) -> Answer:
    """Are the sides equal wherever both are real and defined, and the assumptions hold?

    >>> print(check("sqrt(x^2)", "x").verdict)
    refuted
    >>> print(check("sqrt(x^2)", "x", assume="x > 0").verdict)
    proved
    """
    if not (isinstance(timeout, Real) and 0 < timeout < math.inf):
        raise InputError(f"The timeout must be a positive number of seconds, not {timeout!r}.")
    deadline = time.monotonic() + timeout
    assumptions = _several(assume)
    statement = read_statement([left, right], assumptions, latex=latex)
    answer = _compare(statement, deadline)
    if answer.verdict == Verdict.REFUTED and _may_mean_euler(statement, [left, right]):
        as_number = read_statement([left, right], assumptions, latex=latex, euler=True)
        return _compare(as_number, deadline) or answer
    return answer


def dims(equation: Typed, units: Mapping[Any, Any] | None = None, /, **named: Any) -> Answer:
    """Do the terms of an equation agree in dimension, given the unit of each name?

    >>> print(dims("F = m*a", F="N", m="kg", a="m/s^2").verdict)
    proved
    """
    return dims_of(equation, [*(units or {}).items(), *named.items()])


def number(
    formula: Typed,
    printed: str | int,
    values: Mapping[Any, Any] | None = None,
    /,
    *,
    exact: str | Iterable[str] = (),
    rounded: str | Iterable[str] = (),
    **named: Any,
) -> Answer:
    """Does the printed number follow from the formula, given how it and the inputs are rounded?

    Whole numbers are exact and others rounded in their last digit, unless they are named in
    `exact` or `rounded`.

    >>> print(number("t*(z - 1)", "610 mm", t="12.7 mm", z=49).verdict)
    consistent
    """
    given = [*(values or {}).items(), *named.items()]
    return number_of(formula, printed, given, _several(exact), _several(rounded))


@deep_recursion()
def dims_of(equation: Typed, units: Sequence[tuple[Any, Any]], latex: bool | None = None) -> Answer:
    """`dims`, for callers whose names could collide with its keywords."""
    statement = read_statement([], [equation], latex=latex, euler=_euler_unless_given(units))
    if not statement.links:
        raise InputError("SymPy has evaluated the equation to True. Give it as text.")
    # A table of units may well hold more names than one equation uses.
    used = [(name, unit) for name, unit in units if statement.symbol(str(name))]
    given = _by_symbol(statement, used)
    known = {s: _unit(statement.spellings[s], unit) for s, unit in given.items()}
    missing = [s for s in statement.spellings if s not in known and not declared(s)]
    if missing:
        names = [statement.spellings[symbol] for symbol in missing]
        raise InputError(
            f"No unit is given for {', '.join(names)}. Write {names[0]}=1 for a pure number."
        )
    outcomes = [check_dimensions(a.written, b.written, known) for a, _, b in statement.links]
    echo = [link.echo("equation") for link in statement.links]
    listed = (f"{s.name} in {u.text}" if u.text else f"{s.name} pure" for s, u in known.items())
    echo += [Echo("units", ", ".join(listed))] if known else []
    return _answer(next((o for o in outcomes if not o), outcomes[0]), echo, statement.notes)


@deep_recursion()
def number_of(
    formula: Typed,
    printed: str | int,
    values: Sequence[tuple[Any, Any]],
    exact: Sequence[Any] = (),
    rounded: Sequence[Any] = (),
    latex: bool | None = None,
) -> Answer:
    """`number`, for callers whose names could collide with its keywords."""
    statement = read_statement([formula], latex=latex, euler=_euler_unless_given(values))
    target = read_printed("the printed number", printed)
    is_named = {statement.symbol(str(name)) for name, _ in values}
    missing = [spelling for s, spelling in statement.spellings.items() if s not in is_named]
    if e_is_guessed := missing == ["e"] and isinstance(formula, str):
        statement = read_statement([formula], latex=latex, euler=True)
    inputs = _inputs(statement, values, exact, rounded)
    missing = [spelling for s, spelling in statement.spellings.items() if s not in inputs]
    if missing:
        raise InputError(f"No value is given for {', '.join(missing)}.")

    refuse_unlike_units(statement.sides[0].written, inputs, target)
    outcome, notes = check_given(statement.sides[0].written, inputs, target)
    if e_is_guessed and not outcome:
        raise InputError("No value is given for e. Write exp(1) for Euler's number.")
    unit = target.unit or read_unit("")
    echo = [
        statement.sides[0].echo("formula"),
        Echo("printed", f"{target.digits} {unit.text}".strip()),
        *(Echo(symbol.name, str(given)) for symbol, given in inputs.items()),
    ]
    return _answer(outcome, echo, [*statement.notes, *notes])


def _compare(statement: Statement, deadline: float) -> Answer:
    left, right = (_with_values(side.written) for side in statement.sides)
    conditions = tuple(_with_values(link.condition) for link in statement.links)
    domain = replace(domain_of([left, right], {}, ()), conditions=conditions)
    with suppress(OutOfTime):  # refuses a huge number that shows only once symbols cancel
        within((deadline - time.monotonic()) / 10, lambda: [worked_out(left), worked_out(right)])
    outcome = check_identity(left, right, domain, deadline - time.monotonic())
    if outcome.counterexample:
        spelled = {symbol.name: spelling for symbol, spelling in statement.spellings.items()}
        point = {spelled[name]: value for name, value in outcome.counterexample.items()}
        outcome = replace(outcome, counterexample=point)
    ranges = domain.range_conditions(domain.symbols_with(left, right))
    echo = [
        statement.sides[0].echo("left"),
        statement.sides[1].echo("right"),
        *(link.echo("assuming") for link in statement.links),
        *(Echo("declared", write_formula(limit), sp.latex(limit)) for limit in ranges),
    ]
    notes = list(statement.notes)
    compared = left.free_symbols | right.free_symbols
    if conditions and compared and not any(c.free_symbols & compared for c in conditions):
        notes.append("The assumptions name no symbol of either side.")
    return _answer(outcome, echo, notes)


def _may_mean_euler(statement: Statement, sides: Sequence[Typed]) -> bool:
    """A typed e that no assumption speaks of may be Euler's number after all."""
    e = statement.symbol("e")
    is_typed = all(not isinstance(side, sp.Basic) or not side.free_symbols for side in sides)
    return e is not None and is_typed and not any(link.condition.has(e) for link in statement.links)


def _euler_unless_given(pairs: Iterable[tuple[Any, Any]]) -> bool | None:
    return False if any(canonical_name(str(name)) == "e" for name, _ in pairs) else None


def _inputs(
    statement: Statement,
    values: Sequence[tuple[Any, Any]],
    exact: Sequence[Any],
    rounded: Sequence[Any],
) -> dict[sp.Symbol, Given]:
    is_exact: dict[sp.Symbol, bool] = {}
    for names, flag in ((exact, True), (rounded, False)):
        for name in names:
            if is_exact.setdefault(_symbol(statement, name), flag) != flag:
                raise InputError(f"{name} cannot be both exact and rounded.")
    return {
        symbol: read_given(statement.spellings[symbol], value, is_exact.get(symbol))
        for symbol, value in _by_symbol(statement, values).items()
    }


def _by_symbol(statement: Statement, pairs: Iterable[tuple[Any, T]]) -> dict[sp.Symbol, T]:
    found: dict[sp.Symbol, T] = {}
    for name, value in pairs:
        symbol = _symbol(statement, name)
        if symbol in found:
            raise InputError(f"{name} is given twice.")
        found[symbol] = value
    return found


def _symbol(statement: Statement, name: Any) -> sp.Symbol:
    symbol = statement.symbol(str(name))
    if symbol is None and canonical_name(str(name)) == "pi":
        raise InputError("pi is the constant π. Give your own value another name.")
    if symbol is None:
        raise unknown_name("symbol", str(name), statement.spellings.values())
    return symbol


def _unit(name: str, given: Any) -> Any:
    try:
        return read_unit(_DEGREES.sub("K", str(given)))
    except InputError as error:
        raise InputError(f"The unit of {name}: {error}") from None


def _several(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _with_values(expr: sp.Basic) -> sp.Basic:
    return put_in(expr, {constant: constant.value for constant in expr.atoms(Constant)})


def _answer(outcome: Outcome, echo: Sequence[Echo], notes: Sequence[str]) -> Answer:
    return Answer(**vars(outcome), echo=tuple(echo), notes=tuple(notes))
