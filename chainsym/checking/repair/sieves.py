"""Choosing the few edits that are worth a proof."""

import cmath
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby, islice
from operator import attrgetter
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.repair.edit import Edit, Slip
from chainsym.checking.repair.trees import OPERATORS
from chainsym.checking.trials import Sides, Trial, guesses
from chainsym.declaring.symbols import Rounded
from chainsym.numerics.budget import spend
from chainsym.numerics.domain import Domain
from chainsym.numerics.floats.arrays import entries_of
from chainsym.numerics.floats.terms import NO_VALUE, Intractable, Point, Term
from chainsym.numerics.unevaluated import BINDING, put_in
from chainsym.reading.formulas import BigO, Omitted, Quantity

_MOST_PROOFS, _MOST_UNSIEVED, _MOST_READINGS_FOR_A_TIE = 12, 24, 24
_EXACT, _LOOSEST = 1e-8, 0.05
_SMALL, _NEAREST = 0.04, 4
_STEPS_FOR_A_VALUE, _STEPS_FOR_A_TREE = 10, 100


class Sieve:
    """The values of edits of `printed`, beside those of `derived`, where the equations hold."""

    def __init__(
        self,
        derived: sp.Expr,
        printed: sp.Expr,
        equations: Sequence[Sides],
        domain: Domain,
        stand_ins: Mapping[sp.Symbol, sp.Expr],
    ) -> None:
        self._derived, self._sides = derived, sp.Tuple(derived, printed)
        self._tails = dict.fromkeys(self._sides.atoms(BigO, Omitted), sp.S.Zero)
        claim = self._cut(derived), self._cut(printed)
        meanings, constraints, _ = next(guesses(claim, equations))
        symbols = sp.Tuple(self._sides, *stand_ins.values(), *equations).free_symbols
        self._trial = Trial((claim[0], claim[0]), constraints, meanings, region=(domain, symbols))
        self._is_plain = cache(self._is_plain_in)
        self._entries = cache(self._entries_of)
        self._points = [self._with(point, stand_ins) for point in self._trial.points]

    def _cut(self, tree: sp.Expr) -> sp.Expr:
        return put_in(tree, self._tails) if self._tails else tree

    def worth_proving(self, edits: list[Edit], tolerance: float) -> Iterator[list[Edit]]:
        """The edits that may hold, a size at a time."""
        if not self._points:
            plain = [edit for edit in edits if edit.slip in (Slip.SIGN, Slip.SIGNS)]
            return _by_size(plain[: _MOST_UNSIEVED // 2] + edits, lambda _: True, _MOST_UNSIEVED)
        if self._tails:
            return _by_size(edits, set(self._nearest_in_a_limit(edits)).__contains__, _MOST_PROOFS)
        wanted = [self._value(self._derived, point) for point in self._points]

        def agrees(edit: Edit) -> bool:
            agreeing = 0
            for point, target in zip(self._points, wanted, strict=True):
                if (value := self.value_of(edit, point)) is not None:
                    if not _is_close(value, target, tolerance):
                        return False
                    agreeing += 1
            return agreeing >= min(2, len(wanted))

        return _by_size(edits, agrees, _MOST_PROOFS)

    def value_of(self, edit: Edit, point: Point) -> Any:
        """Its entries; None where it has no value."""
        spend(_STEPS_FOR_A_VALUE if edit.is_quick else 10 * _STEPS_FOR_A_TREE)
        if not edit.recipe:
            return None
        tree, put = edit.recipe
        if all(
            self._is_plain(tree, old) and len(self._entries(new)) == 1 for old, new in put.items()
        ):
            return self._value(tree, self._with(point, put))
        spend(_STEPS_FOR_A_TREE)
        if any(
            part.has(*put)
            for node in tree.atoms(*BINDING, sp.Derivative)
            for part in _variables(node)
        ):
            return None
        return self._value(edit.written, point)

    def _is_plain_in(self, tree: sp.Expr, symbol: sp.Symbol) -> bool:
        """A value can stand for it, since nothing is differentiated, summed or defined by it."""
        is_inside = any(node.has(symbol) for node in tree.atoms(*OPERATORS, AppliedUndef))
        meanings = self._trial.meanings
        is_tied = symbol in self._sides.free_symbols and (meanings.definitions or meanings.depends)
        return not (is_inside or is_tied)

    def _entries_of(self, tree: sp.Expr) -> list[Term]:
        try:
            return entries_of(self._trial.term(self._cut(tree)))
        except Intractable:
            return []

    def _with(self, point: Point, put: Mapping[sp.Symbol, sp.Expr]) -> Point:
        values = {symbol.name: self._value(tree, point) for symbol, tree in put.items()}
        return point.with_values({n: None if v is None else v[0] for n, v in values.items()})

    def _value(self, tree: sp.Expr, point: Point) -> Any:
        try:
            values = [entry.value(point) for entry in self._entries(tree)]
            return values if values and all(map(cmath.isfinite, values)) else None
        except NO_VALUE:
            return None

    def _nearest_in_a_limit(self, edits: list[Edit]) -> Iterator[Edit]:
        """A series agrees only nearly, and where its variable is small. Any may be that one."""
        named = set().union(*(tail.free_symbols for tail in self._tails))
        for variable in sorted(map(str, named or self._sides.free_symbols))[:_NEAREST] or [""]:
            near = self._points[0].with_values({variable: _SMALL})
            wanted = self._value(self._derived, near) or []
            values = [
                (edit, self.value_of(edit, near)) for edit in edits if wanted and edit.is_quick
            ]
            gaps = {
                edit: abs(np.subtract(value, wanted)).max()
                for edit, value in values
                if value and len(value) == len(wanted)
            }
            yield from sorted(gaps, key=gaps.__getitem__)[:_NEAREST]


def _variables(node: sp.Basic) -> Sequence[sp.Basic]:
    """Of an integral, a derivative or the like. No formula can be put in their place."""
    return node.args[1:2] if isinstance(node, sp.Limit | sp.Subs) else [p[0] for p in node.args[1:]]


def _by_size(edits: list[Edit], passes: Callable[[Edit], bool], most: int) -> Iterator[list[Edit]]:
    for _, of_one_size in groupby(dict.fromkeys(edits), attrgetter("size")):
        group = list(of_one_size)
        slow = [edit for edit in group if not edit.is_quick]
        quick = [edit for edit in group if edit.is_quick]
        # A tie is not worth reading a long formula dozens of times.
        for part in [group] if len(slow) <= _MOST_READINGS_FOR_A_TIE else [quick, slow]:
            chosen = list(islice(filter(passes, part), most))
            most -= len(chosen)
            yield chosen


def _is_close(values: Sequence[Any], wanted: Sequence[Any], tolerance: float) -> bool:
    least = 0 if any(wanted) else _EXACT
    return len(values) == len(wanted) and all(
        abs(value - target) <= (tolerance * abs(target) or least or 1e-13)
        for value, target in zip(values, wanted, strict=True)
    )


def rounding_of(text: str, *trees: sp.Basic) -> float:
    """How far apart the rounding of printed numbers may leave two sides that agree."""
    numbers = [number for tree in trees for number in tree.atoms(Rounded, Quantity)]
    digits = [n.digits if isinstance(n, Quantity) else n.number.digits for n in numbers]
    digits = [text for text in digits if "." in text or len(text) > 2]  # the others are counts
    digits += re.findall(r"\d*\.\d+", text)
    units = [int(re.sub(r"\D", "", text.partition("e")[0]) or 0) for text in digits]
    return min(_EXACT + sum(2 / count for count in units if count), _LOOSEST)
