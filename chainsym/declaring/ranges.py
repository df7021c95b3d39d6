"""The domain on which declared symbols live."""

from collections.abc import Iterable, Mapping

import sympy as sp

from chainsym.declaring.symbols import Range, Symbol, exact, with_values
from chainsym.errors import InputError
from chainsym.numerics.domain import Domain

Ranges = Mapping[Symbol, Range]


def domain_of(
    expressions: Iterable[sp.Basic], over: Ranges | None = None, assume: Iterable[sp.Rel] = ()
) -> Domain:
    """The symbols' own ranges, replaced by those in `over`, under the conditions in `assume`."""
    conditions = tuple(with_values(condition) for condition in assume)
    symbols = set().union(*(e.free_symbols for e in (*expressions, *conditions)))
    ranges = {symbol: symbol.range for symbol in symbols if isinstance(symbol, Symbol)}
    ranges |= {symbol: symbol.range_in_si(limits) for symbol, limits in (over or {}).items()}
    return Domain(ranges, tuple(c for c in conditions if c is not sp.true))


def as_conditions(assume: Iterable[sp.Basic | bool]) -> tuple[sp.Rel, ...]:
    """Inequalities, less those which SymPy has already found to follow from the declarations."""
    conditions = [exact(condition) for condition in assume if condition not in (True, sp.true)]
    for condition in conditions:
        if condition is sp.false:
            raise InputError("An assumption contradicts the declared signs of its symbols.")
        if not condition.is_Relational:
            raise InputError(f"An assumption must be an inequality, not {condition}.")
    return tuple(conditions)
