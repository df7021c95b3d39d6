"""What the one-line checks are given, and how they answer."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import sympy as sp

from chainsym.checking.outcome import Outcome
from chainsym.errors import InputError, unknown_name
from chainsym.one_liners.answer import Answer, Echo
from chainsym.one_liners.question import Question
from chainsym.reading.formulas import canonical_name

T = TypeVar("T")
Typed: TypeAlias = str | sp.Basic | float
"""A formula or relation: text, SymPy, or a plain number."""


def by_symbol(statement: Question, pairs: Iterable[tuple[Any, T]]) -> dict[sp.Symbol, T]:
    found: dict[sp.Symbol, T] = {}
    for name, value in pairs:
        symbol = named_symbol(statement, name)
        if symbol in found:
            raise InputError(f"{name} is given twice.")
        found[symbol] = value
    return found


def named_symbol(statement: Question, name: Any) -> sp.Symbol:
    symbol = statement.symbol(str(name))
    if symbol is None and canonical_name(str(name)) == "pi":
        raise InputError("pi is the constant π. Give your own value another name.")
    if symbol is None:
        raise unknown_name("symbol", str(name), statement.spellings.values())
    return symbol


def several(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def answer_with(outcome: Outcome, echo: Sequence[Echo], notes: Sequence[str]) -> Answer:
    every_note = tuple(dict.fromkeys([*notes, *outcome.notes]))
    return Answer(**vars(replace(outcome, notes=every_note)), echo=tuple(echo))
