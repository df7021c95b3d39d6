"""One small edit after which a statement follows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product
from operator import attrgetter
from typing import Any

import numpy as np
import sympy as sp

from chainsym.checking.repair import Edit, edits_of
from chainsym.checking.repair.floats import Values, float_value, unknowns_of, within_reason
from chainsym.inferring.algebra import Prover
from chainsym.inferring.facts import Equation
from chainsym.inferring.sieve import Sample, samples_on
from chainsym.inferring.steps import Mend
from chainsym.inferring.supports import Search, Support, supports
from chainsym.inferring.views import tolerance, worked_views
from chainsym.model.unknowns import opaque
from chainsym.reading.formulas import Dot, ExplicitMatrix, Formula, kind_of

_BY_ALGEBRA = Search(attrgetter("terms"), most_tried=8, most_considered=80, spare=1, unexplained=1)
_BY_CALCULUS = Search(attrgetter("tied_names"), 3, most_considered=30, spare=3, unexplained=1)
_MOST_FOR_RARER_EDITS, _MOST_PROOFS, _MOST_LENT = 3, 4, 6
_LARGEST_LOWERED, _LONGEST_SIDE = 250, 600
_FIRST_AXIS = ExplicitMatrix(sp.Tuple(1), sp.Tuple(0), sp.Tuple(0))

Test = Callable[[Edit], bool]


@dataclass(frozen=True)
class Miss:
    """How a statement just fails to follow from `support`."""

    side: Formula
    edit: Edit
    mended: Equation
    support: Support

    @property
    def mend(self) -> Mend:
        return mend_of(self.side, self.edit.changes, self.edit.description)


def mend_of(side: Formula, changes: Sequence[tuple[int, int, str]], description: str) -> Mend:
    offset = side.span[0]
    return Mend(tuple((offset + a, offset + b, new) for a, b, new in changes), description)


class Slips:
    """The near misses of one statement. `is_plausible` passes over those that would mislead."""

    def __init__(
        self,
        target: Equation,
        sides: Sequence[Formula],
        prover: Prover,
        is_near: Callable[[Support], bool],
        is_plausible: Callable[[Miss], bool],
    ) -> None:
        self._target, self._sides, self._prover = target, sides, prover
        self._is_plausible, self._proofs_left = is_plausible, _MOST_PROOFS
        self._recipes: dict[Edit, tuple[sp.Expr, dict[sp.Expr, sp.Expr]]] = {}
        self._known_edits: dict[int, list[Edit]] = {}
        alone: list[Support] = [()] if len(target.one_sided) <= 2 else []
        self._plain = [*alone, *filter(is_near, supports(target, prover.facts, _BY_ALGEBRA))]
        self._worked = [
            support
            for support in (
                *[()] * (len(target.tied_names) <= 2),
                *filter(is_near, supports(target, prover.facts, _BY_CALCULUS)),
            )
            if any(equation.has_notation for equation in (target, *support))
            and sum(equation.size for equation in (target, *support)) <= _LARGEST_LOWERED
        ]

    def smallest(self) -> Miss | None:
        return within_reason(sp.Tuple(*(side.written for side in self._sides)), self._first_miss)

    def _first_miss(self) -> Miss | None:
        for by_calculus, some in ((False, self._plain), (True, self._worked)):
            make_test = self._worked_test if by_calculus else self._plain_test
            pairs = ((side, support) for support in some for side in self._sides)
            trials = [(*pair, test) for pair in pairs if (test := make_test(*pair))]
            likeliest = trials[: _MOST_FOR_RARER_EDITS * len(self._sides)]
            for size, (side, support, test) in chain(product([1], trials), product([2], likeliest)):
                edits = (e for e in self._edits(side) if e.size == size and test(e) and e.formula)
                for edit in sorted(edits, key=lambda edit: len(edit.text)):
                    if miss := self._confirmed(side, edit, support, by_calculus):
                        return miss
        return None

    @cached_property
    def _lent(self) -> dict[sp.Symbol, str | None]:
        """Symbols that may have been lost or swapped, each as the document spells it."""
        statement, spellings = self._target.statement, dict[sp.Symbol, str | None]()
        near = (e.statement for support in (*self._plain, *self._worked) for e in support)
        for relation in (source.relation for source in (statement, *near)):
            for side in (relation.left, relation.right):
                for symbol, spelling in side.spellings.items():
                    if kind_of(symbol) == "scalar" and len(spellings) < _MOST_LENT + len(
                        self._target.names
                    ):
                        spellings.setdefault(symbol, spelling)
        return spellings

    def _edits(self, side: Formula) -> list[Edit]:
        if id(side) not in self._known_edits:
            self._known_edits[id(side)] = (
                edits_of(side, self._lent) if len(side.text) <= _LONGEST_SIDE else []
            )
        return self._known_edits[id(side)]

    def _other(self, side: Formula) -> sp.Expr:
        return self._target.left if side is self._sides[0] else self._target.right

    def _plain_test(self, side: Formula, support: Support) -> Test | None:
        general, within = self._target.general, tolerance([self._target, *support])
        points = list(islice(samples_on([equation.plain for equation in support]), 2))
        wanted = [float_value(opaque(self._other(side), general), point) for point in points]
        sizes = [abs(float_value(opaque(side.written, general), point) or 0) for point in points]

        def value(edit: Edit, point: Sample) -> Any:
            if edit not in self._recipes:
                tree, put = edit.recipe or (sp.nan, {})
                inner = {opaque(s, general): opaque(e, general) for s, e in put.items()}
                self._recipes[edit] = opaque(tree, general), inner
            tree, inner = self._recipes[edit]
            values = {symbol: float_value(expr, point) for symbol, expr in inner.items()}
            return float_value(tree, point.with_values(values))

        def test(edit: Edit) -> bool:
            trials = zip(points, wanted, sizes, strict=True)
            return all(_agree(value(edit, p), want, within, size) for p, want, size in trials)

        return test if len(points) == 2 and None not in wanted else None

    def _worked_test(self, side: Formula, support: Support) -> Test | None:
        """The parts of the side get their values from one lowering, which all edits then share."""
        other = self._other(side)
        is_whole = kind_of(other) != "matrix"
        parts = unknowns_of(side.written) | (set() if is_whole else unknowns_of(other))
        nodes = sorted({*parts, *self._lent, *[other] * is_whole}, key=sp.default_sort_key)
        if any(kind_of(node) == "matrix" for node in nodes):
            return None
        entries = [Dot(node, _FIRST_AXIS) if kind_of(node) == "vector" else node for node in nodes]
        names = [sp.Symbol(f"(part {n})", real=True) for n in range(len(nodes))]
        claim = tuple(ExplicitMatrix(*map(sp.Tuple, column)) for column in (entries, names))
        view = next(worked_views((claim[0], claim[1]), support, self._prover.domain), None)
        if view is None:
            return None
        points: list[Values] = [
            dict(zip(nodes, values, strict=True))
            for sample in islice(samples_on(view.equations), 2)
            if len(values := _complex_values(view.pairs, names, sample)) == len(nodes)
        ]
        within = tolerance([self._target, *support])
        wanted = [point[other] if is_whole else float_value(other, point) for point in points]
        sizes = [
            np.max(np.abs(v)) if (v := float_value(side.written, p)) is not None else 0
            for p in points
        ]

        def test(edit: Edit) -> bool:
            trials = zip(points, wanted, sizes, strict=True)
            return all(_agree(edit.value(p), want, within, size) for p, want, size in trials)

        return test if len(points) == 2 else None

    def _confirmed(
        self, side: Formula, edit: Edit, support: Support, by_calculus: bool
    ) -> Miss | None:
        assert edit.formula
        target, new = self._target, edit.formula.written
        sides = (target.left, new) if side is self._sides[0] else (new, target.right)
        miss = Miss(side, edit, Equation(*sides, target.statement), support)
        if not self._proofs_left or not self._is_plausible(miss):
            return None
        self._proofs_left -= 1
        step = self._prover.from_support(miss.mended, support, by_calculus=by_calculus)
        if step is None:
            return None
        used = tuple(equation for equation in support if equation.statement.index in step.sources)
        miss = Miss(side, edit, miss.mended, used)
        return miss if self._is_plausible(miss) else None


def _complex_values(
    pairs: Sequence[tuple[sp.Expr, sp.Expr]], names: Sequence[sp.Symbol], point: Sample
) -> list[Any]:
    """A complex entry comes as its real part against its name, then its imaginary part."""
    values: list[Any] = []
    for entry, name in pairs:
        if (value := float_value(entry, point)) is None:
            return []
        if name in names:
            values.append(value)
        elif values:
            values[-1] += 1j * value
    return values


def _agree(value: Any, wanted: Any, within: float, size: float) -> bool:
    if value is None or wanted is None:
        return False
    if isinstance(value, np.ndarray) or isinstance(wanted, np.ndarray):
        is_alike = np.shape(value) == np.shape(wanted)
        return is_alike and np.allclose(value, wanted, within, within * size)
    return bool(abs(value - wanted) <= within * (abs(wanted) or size))
