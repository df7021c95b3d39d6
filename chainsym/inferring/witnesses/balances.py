"""What formulas say about dimensions, as linear equations in the logarithms of those dimensions."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

import sympy as sp
from flint import fmpq
from sympy.core.function import AppliedUndef

from chainsym.declaring.dimensions import LENGTHS_DIVIDED_BY, LIKE_FIRST_ARGUMENT
from chainsym.errors import InputError
from chainsym.inferring.witnesses.declared_units import has_unit, may_hide_a_unit
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.quantities.units import Unit, read_unit
from chainsym.reading.formulas import name_of, notation

Powers = dict[str, fmpq]
"""A product of unknown dimensions: those of names, sums and radicands, and the base dimensions."""

Mix = dict[int, fmpq]
"""A combination of balances, by their places in a list."""
Key = TypeVar("Key")

BASE, SUM, ROOT = "@", "#", "√"
"""The marks of the unknowns that stand for no name."""

_ONE = fmpq(1)
_RANKS = {BASE: -1, SUM: 1, ROOT: 1}
_ALIKE = (sp.Add, sp.Min, sp.Max)
_WITH_FREE_PARTS = (sp.log, sp.Tuple, sp.Piecewise, notation.ExplicitMatrix, notation.Det)
_LIKE_THEIR_OPERAND = (sp.Abs, sp.re, sp.im, sp.conjugate, sp.Sum, sp.Subs, notation.Expectation)
_NABLAS = LENGTHS_DIVIDED_BY | {notation.Outer: 0, notation.Covariance: 0}
_OF_PURE_NUMBERS = (
    sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.asin, sp.acos, sp.atan, sp.sinh,
    sp.cosh, sp.tanh, sp.coth, sp.erf, sp.erfc, sp.factorial,
)  # fmt: skip


class Balance(NamedTuple):
    """A term has the dimension of what it stands in, so these powers make a pure number."""

    powers: Powers
    side: int
    """Which side of its chain the term is on."""
    term: sp.Basic
    others: tuple[sp.Basic, ...] = ()
    """The first terms beside it. An argument of sin or an exponent has none."""


def of_unit(unit: Unit) -> Powers:
    return {BASE + base: fmpq(power.p, power.q) for base, power in unit.dimension}


class Balances:
    """A sum or a radicand is the same unknown in all the formulas that it is given."""

    def __init__(self) -> None:
        self._found: list[Balance] = []
        self._side = 0
        self._numbers: dict[object, int] = {}

    def of_chain(self, sides: Sequence[sp.Basic]) -> list[Balance]:
        """A side that is a bare number is a value in some unit."""
        self._found = []
        named = [(n, s) for n, s in enumerate(sides) if s.free_symbols or _is_sized(s)]
        self._alike([(n, term) for n, side in named for term in sp.Add.make_args(side)])
        return self._found

    def _unknown(self, mark: str, key: object) -> Powers:
        return {f"{mark}{self._numbers.setdefault(key, len(self._numbers))}": _ONE}

    def _alike(self, terms: Sequence[tuple[int, sp.Basic]]) -> Powers | None:
        sized = []
        for self._side, term in terms:
            if (powers := self._of(term)) is not None:
                sized.append((self._side, term, powers))
        if len(sized) < 2:
            return sized[0][2] if sized else None
        whole = self._unknown(SUM, tuple(term for _, term, _ in sized))
        for side, term, powers in sized:
            others = tuple(other for _, other, _ in sized[:3] if other is not term)
            self._found.append(Balance(added(dict(powers), whole, -_ONE), side, term, others))
        return whole

    def _of(self, node: sp.Basic) -> Powers | None:
        """None if it has every dimension, or one that cannot be told."""
        if node.is_Symbol:
            return of_name(node.name)
        if isinstance(node, notation.Quantity):
            return _of_number(node)
        if node.is_Atom or isinstance(node, notation.PlusMinus):
            return None if node in (0, sp.oo, -sp.oo) else {}
        if node.is_Mul or type(node) in _NABLAS:
            nabla = [({"∇": _ONE}, fmpq(count))] if (count := _NABLAS.get(type(node))) else []
            return _product([*((self._of(factor), _ONE) for factor in node.args), *nabla])
        if isinstance(node, _ALIKE):
            return self._alike([(self._side, term) for term in node.args])
        if node.is_Pow:
            self._pure(node.exp)
            base, power = self._of(node.base), _rational(node.exp)
            if base and len(base) > 1 and power and power.q > 1:
                radicand = self._unknown(ROOT, node.base)
                self._found.append(
                    Balance(added(dict(base), radicand, -_ONE), self._side, sp.S.One)
                )
                base = radicand
            return base and (None if power is None else _product([(base, power)]))
        if isinstance(node, LIKE_FIRST_ARGUMENT + _LIKE_THEIR_OPERAND):
            return self._of(node.args[0])
        if isinstance(node, _OF_PURE_NUMBERS):
            self._pure(node.args[0])
            return {}
        return self._of_operation(node)

    def _of_operation(self, node: sp.Basic) -> Powers | None:
        by: list[tuple[sp.Basic, fmpq | None]]
        if isinstance(node, sp.Derivative):
            by = [(variable, _rational(-sp.S(count))) for variable, count in node.variable_count]
        elif isinstance(node, notation.MaterialDerivative):
            by = [(node.args[1], -_ONE)]
        elif isinstance(node, sp.Integral):
            # In ∫ f(z) dz up to a bound, z may be a mere placeholder for that bound's kind.
            is_general = node.function.has(AppliedUndef)
            by = [(v[-1] if is_general and v[-1].is_Symbol else v[0], _ONE) for v in node.limits]
        elif isinstance(node, AppliedUndef):
            if name_of(node).is_sequence:
                return of_name(node.name + ",".join(map(str, node.args)))
            # ρ(a + b) may be a product after all.
            return of_name(node.name) if all(map(_is_plain, node.args)) else None
        else:
            # The entries of a matrix may differ, and ln b − ln a is sound for two lengths.
            for part in node.args if isinstance(node, _WITH_FREE_PARTS) else ():
                self._of(part)
            return {} if isinstance(node, sp.log) else None
        return _product([(self._of(node.args[0]), _ONE), *((self._of(v), n) for v, n in by)])

    def _pure(self, node: sp.Basic) -> None:
        for term in () if node.is_Number else sp.Add.make_args(node):
            if powers := self._of(term):
                self._found.append(Balance(powers, self._side, term))


@lru_cache(maxsize=4096)
def of_name(name: str) -> Powers:
    rate = name_of(name).rate
    if rate and rate.variable:
        return added(dict(of_name(rate.name)), {rate.variable: _ONE}, fmpq(-rate.order))
    return {name.removeprefix("Δ") or name: _ONE}


def _of_number(number: notation.Quantity) -> Powers | None:
    if not number.unit:
        is_doubtful = number.digits in ("0", "10") or may_hide_a_unit(number)
        return None if is_doubtful else {}
    try:
        return of_unit(read_unit(number.unit))
    except InputError:
        return None


def _is_sized(side: sp.Basic) -> bool:
    return side.has(AppliedUndef) or has_unit(side, every=True)


def _is_plain(argument: sp.Basic) -> bool:
    return all(len(term.free_symbols) < 2 for term in sp.Add.make_args(argument))


@lru_cache(maxsize=256)
def _rational(node: sp.Basic) -> fmpq | None:
    if not (node.is_Rational or node.free_symbols):
        node = worked_out(put_in(node, {n: n.value for n in node.atoms(notation.Quantity)}))
    return fmpq(node.p, node.q) if node.is_Rational else None


def _product(factors: Iterable[tuple[Powers | None, fmpq | None]]) -> Powers | None:
    total: Powers = {}
    for powers, exponent in factors:
        if powers is None or exponent is None:
            return None
        added(total, powers, exponent)
    return total


def added(total: dict[Key, fmpq], other: dict[Key, fmpq], times: fmpq) -> dict[Key, fmpq]:
    for key, value in other.items():
        if new := total.get(key, 0) + value * times:
            total[key] = new
        else:
            total.pop(key, None)
    return total


class Elimination:
    """Gauss-Jordan elimination that remembers which of the balances each result rests on."""

    def __init__(self, known: dict[str, Powers]) -> None:
        self._solved = {n: (added({n: _ONE}, known[n], -_ONE), Mix()) for n in known}
        self._met: dict[str, int] = {}

    def reduced(self, powers: Powers) -> tuple[Powers, Mix]:
        """What it says that is new, and the balances that say the rest."""
        rest, mix = dict(powers), Mix()
        for name, power in powers.items():
            self._met.setdefault(name, len(self._met))
            if solved := self._solved.get(name):
                added(rest, solved[0], -power)
                added(mix, solved[1], power)
        return rest, mix

    def direction(self, powers: Powers) -> frozenset[tuple[str, fmpq]]:
        """The same for all that say the same, once the balances so far are granted."""
        rest = self.reduced(powers)[0]
        return frozenset(added({}, rest, 1 / rest[min(rest)]).items() if rest else ())

    def made_pure_by(self, rest: Powers, among: set[str]) -> dict[str, Mix]:
        """The names that this would leave without a dimension, and by which other balances."""
        pivot = self._pivot(rest)
        found = {pivot: Mix()} if len(rest) == 1 else {}
        for name, (row, mix) in self._solved.items():
            may_cancel = pivot in row and len(row) == len(rest) + 1
            if may_cancel and len(added(dict(row), rest, -row[pivot] / rest[pivot])) == 1:
                found[name] = mix
        return {name: mix for name, mix in found.items() if name in among}

    def add(self, place: int, rest: Powers, mix: Mix) -> None:
        pivot = self._pivot(rest)
        scale = 1 / rest[pivot]
        new = added({}, rest, scale), added({place: scale}, mix, -scale)
        for row, reasons in self._solved.values():
            if power := row.get(pivot):
                added(row, new[0], -power)
                added(reasons, new[1], -power)
        self._solved[pivot] = new

    def implies(self, balances: Iterable[Powers]) -> bool:
        """Whether these say no more than what their sums and radicands are."""
        more = Elimination({})
        for powers in balances:
            if rest := more.reduced(self.reduced(powers)[0])[0]:
                if not any(name.startswith((SUM, ROOT)) for name in rest):
                    return False
                more.add(0, rest, {})
        return True

    def _pivot(self, rest: Powers) -> str:
        return max(rest, key=lambda name: (_RANKS.get(name[0], 0), self._met.get(name, 0)))
