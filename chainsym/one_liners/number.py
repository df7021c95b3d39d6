"""Does a printed number follow from a formula and its inputs?"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.calculations import judge, problem_of
from chainsym.checking.given_values import Given, read_given, read_printed
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.errors import InputError
from chainsym.numerics.budget import DEFAULT_SECONDS
from chainsym.numerics.time_limit import OutOfTime, within
from chainsym.numerics.unevaluated import put_in
from chainsym.one_liners.answer import Answer, Echo
from chainsym.one_liners.arguments import Typed, answer_with, by_symbol, named_symbol, several
from chainsym.one_liners.given_names import fitting_readings, with_greek_delta
from chainsym.one_liners.question import Link, Question
from chainsym.quantities.conventions import NAME_LISTS, RESULT, Conventions, read_conventions
from chainsym.quantities.marks import MARKS
from chainsym.quantities.numbers import PrintedNumber
from chainsym.reading.formulas import canonical_name, deep_recursion


def number(
    formula: Typed,
    printed: str | int,
    values: Mapping[Any, Any] | None = None,
    /,
    *,
    exact: str | Iterable[str] = (),
    rounded: str | Iterable[str] = (),
    read_as: Mapping[str, Any] | None = None,
    **named: Any,
) -> Answer:
    """Does the printed number follow from the formula, given how it and the inputs are rounded?

    Whole numbers are exact and others rounded in their last digit, unless they are named in
    `exact` or `rounded`. `read_as` fixes other readings, as in {"decimal": "point", "turns": "n"}.

    >>> print(number("t*(z - 1)", "610 mm", t="12.7 mm", z=49).verdict)
    consistent
    """
    fixed = read_conventions(read_as)
    conventions = replace(
        fixed,
        exact=(*fixed.exact, *map(str, several(exact))),
        rounded=(*fixed.rounded, *map(str, several(rounded))),
    )
    return number_of(formula, printed, [*(values or {}).items(), *named.items()], conventions)


@deep_recursion()
def number_of(
    formula: Typed,
    printed: str | int,
    values: Sequence[tuple[Any, Any]],
    conventions: Conventions,
    latex: bool | None = None,
) -> Answer:
    """`number`, for callers whose names could collide with its keywords."""
    values = with_greek_delta(values, formula)
    names = [str(name) for name, _ in values]
    statement = _read(formula, names, latex)
    target = read_printed("the printed number", printed, MARKS.get(conventions.decimal or ""))
    guess = {"euler": True} if _missing(statement, names) == ["e"] else {}
    if e_is_guessed := guess and isinstance(formula, str):
        statement = _read(formula, names, latex, **guess)
    answer = _answer(statement, target, values, conventions)
    if e_is_guessed and not answer:
        raise InputError("No value is given for e. Write exp(1) for Euler's number.")
    for base in (10, 2) if not answer and isinstance(formula, str) and "log" in formula else ():
        statement = _read(formula, names, latex, log_base=base, **guess)
        if (other := _answer(statement, target, values, conventions)).verdict != Verdict.REFUTED:
            return other
    return answer


def _answer(
    statement: Question,
    target: PrintedNumber,
    values: Sequence[tuple[Any, Any]],
    conventions: Conventions,
) -> Answer:
    names = [str(name) for name, _ in values]
    conventions = _with_own_names(conventions, statement)
    inputs = _inputs(statement, values, conventions)
    if missing := _missing(statement, names):
        raise InputError(f"No value is given for {', '.join(missing)}.")

    name, calculation = _result(statement, names)
    problem = problem_of(calculation, target, inputs, name, conventions)
    try:
        outcome, trial, target, _ = within(DEFAULT_SECONDS, lambda: judge(problem))
        inputs = {symbol: trial.problem.values.get(symbol, inputs[symbol]) for symbol in inputs}
    except OutOfTime:
        outcome = Outcome(Verdict.UNDECIDED, "Not settled: the time ran out.")
    echo = [
        *(side.echo("formula") for side in statement.sides),
        *(link.echo("formula") for link in _definitions(statement)),
        Echo("printed", f"{target.digits} {target.unit.text if target.unit else ''}".strip()),
        *(Echo(symbol.name, str(given)) for symbol, given in inputs.items()),
    ]
    return answer_with(outcome, echo, statement.notes)


def _read(formula: Typed, names: list[str], latex: bool | None, **keywords: Any) -> Question:
    def read(expressions: list[Any], claim: Any) -> Question:
        missing = partial(_missing, names=names)
        return fitting_readings(expressions, claim, names, missing, latex=latex, **keywords)[0]

    if isinstance(formula, sp.Eq):
        return read([], formula)
    try:
        return read([formula], None)
    except InputError:
        if isinstance(formula, str) and re.search(r"=|≈|\\approx", formula):
            return read([], formula)
        raise


def _definitions(statement: Question) -> list[Link]:
    """With that of the result last: "where" introduces earlier ones."""
    links = [*statement.links, *(chain[0] for chain in statement.claims)]
    if any(len(chain) > 1 for chain in statement.claims):
        raise InputError("Give NAME = FORMULA, with the printed number as the next argument.")
    if any(link.operator not in ("=", "≈") for link in links):
        raise InputError("Give a formula, or NAME = FORMULA, and no inequality.")
    return links


def _result(statement: Question, names: Sequence[str]) -> tuple[str, sp.Expr]:
    """The name and the formula of the last statement, with the others put in."""
    name, formula = "", statement.sides[0].written if statement.sides else sp.nan
    if links := _definitions(statement):
        *earlier, (left, _, right) = links
        name, formula = statement.spellings.get(left.written, left.plain), right.written
        for _ in earlier:
            formula = put_in(formula, {link.left.written: link.right.written for link in earlier})
    # A value for x is that of x(t), unless x is taken at several places or differentiated.
    calls = [call for call in formula.atoms(AppliedUndef) if not formula.has(sp.Derivative)]
    once = (call for call in calls if sum(other.name == call.name for other in calls) == 1)
    given = {symbol.name: symbol for symbol in map(statement.symbol, names) if symbol}
    return name, put_in(formula, {call: given[call.name] for call in once if call.name in given})


def _missing(statement: Question, names: Sequence[str]) -> list[str]:
    formula = _result(statement, names)[1]
    needed = {node.name for node in formula.free_symbols - set(map(statement.symbol, names))}
    needed |= {call.name for call in formula.atoms(AppliedUndef)}
    return [spelling for symbol, spelling in statement.spellings.items() if symbol.name in needed]


def _with_own_names(conventions: Conventions, statement: Question) -> Conventions:
    """With each name spelt as it is in the formula."""

    def spelt(name: str) -> str:
        if canonical_name(name) == "pi":
            return "pi"
        is_result = name == RESULT and not statement.symbol(name)
        return name if is_result else statement.spellings[named_symbol(statement, name)]

    lists: dict[str, Any] = {f: tuple(map(spelt, getattr(conventions, f))) for f in NAME_LISTS}
    return replace(conventions, **lists)


def _inputs(
    statement: Question, values: Sequence[tuple[Any, Any]], conventions: Conventions
) -> dict[sp.Symbol, Given]:
    is_exact = dict.fromkeys(conventions.exact, True) | dict.fromkeys(conventions.rounded, False)
    mark, inputs = MARKS.get(conventions.decimal or ""), {}
    for symbol, value in by_symbol(statement, values).items():
        name = statement.spellings[symbol]
        if any(link.left.written == symbol for link in _definitions(statement)):
            raise InputError(f"{name} is given twice: by a formula, and as a value.")
        inputs[symbol] = read_given(name, value, is_exact.get(name), mark)
    return inputs
