"""What the notation of one equation shows of its names."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.numerics.floats.interpretation import AXES, HIDDEN_PARAMETER
from chainsym.reading.formulas import kind_of, name_of, notation

Sides = tuple[sp.Expr, sp.Expr]
Names = frozenset[str]

_NAMED = (sp.Symbol, AppliedUndef)
_NABLAS = (notation.Grad, notation.Div, notation.Curl, notation.Laplacian, notation.Advection)
_AVERAGES = (
    notation.Mean, notation.Total, notation.Expectation, notation.Variance, notation.Covariance
)  # fmt: skip
_NUMBERS = (notation.Quantity, notation.UnitFactor, notation.PlusMinus)
_CORNERS = (sp.Abs, sp.sign, sp.Min, sp.Max, sp.floor, sp.ceiling, sp.Heaviside, sp.Piecewise)
_USUAL_COUNTS = frozenset("nkmlNM")


@dataclass
class Survey:
    """All names are those of the quantities behind any dots and primes."""

    names: dict[str, str] = field(default_factory=dict)
    """Each with its kind, in the order of writing."""
    varying: dict[str, set[str]] = field(default_factory=dict)
    """Names that are themselves differentiated, and by what."""
    operands: list[tuple[Names, str]] = field(default_factory=list)
    """The names in each formula that is differentiated or integrated, and by what."""
    by: set[str] = field(default_factory=set)
    """What derivatives are taken by."""
    calls: dict[tuple[str, tuple[str, ...]], bool] = field(default_factory=dict)
    """Calls on plain names. False where the call may be only the reader's, under a derivative."""
    arity: dict[str, int] = field(default_factory=dict)
    primed: set[str] = field(default_factory=set)
    ranged: list[tuple[Names, str]] = field(default_factory=list)
    """The names in each integral or endless sum, and its variable."""
    indefinite: set[str] = field(default_factory=set)
    counts: set[str] = field(default_factory=set)
    whole: set[str] = field(default_factory=set)
    averaged: set[str] = field(default_factory=set)
    outside_averages: set[str] = field(default_factory=set)
    complex: set[str] = field(default_factory=set)
    rows: int = 0
    """The most that a matrix or a column is written with."""
    has_transforms: bool = False
    has_notation: bool = False
    """It is more than algebra on numbers."""
    has_corners: bool = False
    """It may be one formula in one range of values, and another in the next."""
    is_clouded: bool = False
    """Something opaque stands under ∇ or an average, where working it out would lead nowhere."""
    weight: int = 0
    """A measure of the work of evaluating it. A vector stands for three numbers, ∇ for more."""

    @cached_property
    def functions(self) -> set[str]:
        """The letters that are differentiated, called or no scalars."""
        arrays = (name for name, kind in self.names.items() if kind != "scalar")
        return {
            name_of(n).without("vec", "bm")
            for n in (*self.varying, *self.primed, *self.arity, *arrays)
        }

    def visit(self, node: sp.Basic, is_implied: bool = False, is_averaged: bool = False) -> Names:
        """The names in it."""
        if isinstance(node, _NUMBERS) or not (node.args or node.is_Symbol):
            return frozenset()
        is_averaged |= isinstance(node, _AVERAGES)
        is_implied |= isinstance(node, sp.Derivative) and not isinstance(node.args[0], _NAMED)
        parts = node.args[:3] if isinstance(node, sp.Limit) else node.args  # the last is a side
        inner = [self.visit(part, is_implied, is_averaged) for part in parts]
        names = frozenset().union(*inner)
        self.is_clouded |= isinstance(node, (*_NABLAS, *_AVERAGES)) and node.has(notation.Opaque)
        self.has_corners |= isinstance(node, _CORNERS)
        self.weight += 12 if isinstance(node, (*_NABLAS, notation.MaterialDerivative)) else 1
        if isinstance(node, _NAMED):
            (self.averaged if is_averaged else self.outside_averages).add(name_of(node).base)
            return names | {self._name(node, is_implied)}
        if not (node.is_Add or node.is_Mul):
            self._operation(node, inner)
        return names

    def _name(self, node: sp.Expr, is_implied: bool) -> str:
        name, kind = name_of(node), kind_of(node)
        self.names.setdefault(name.base, kind)
        self.has_notation |= bool(node.args or name.rate) or kind != "scalar"
        if name.rate and name.rate.variable:
            self._differentiated(node, frozenset(), name.rate.variable)
        elif name.rate:
            self.primed.add(name.base)
        if node.args:
            self.arity[name.base] = len(node.args)
            are_distinct = len({*node.args}) == len(node.args)
            if are_distinct and all(isinstance(argument, _NAMED) for argument in node.args):
                call = name.base, tuple(argument.name for argument in node.args)
                self.calls[call] = self.calls.get(call, False) or not is_implied
        return name.base

    def _differentiated(self, operand: sp.Basic, names: Names, variable: str) -> None:
        self.by.add(variable)
        while isinstance(operand, sp.Derivative):
            operand = operand.args[0]
        if isinstance(operand, _NAMED):
            self.varying.setdefault(name_of(operand).base, set()).add(variable)
        else:
            self.operands.append((names, variable))

    def _operation(self, node: sp.Basic, inner: list[Names]) -> None:
        if isinstance(node, sp.Derivative):
            for variable, _ in node.args[1:]:
                self._differentiated(node.args[0], inner[0], str(getattr(variable, "name", "")))
        elif isinstance(node, _NABLAS):
            for axis in AXES:
                self._differentiated(node.args[-1], inner[-1], axis)
        elif isinstance(node, notation.MaterialDerivative):
            for variable in (*AXES, str(node.args[1])):
                self._differentiated(node.args[0], inner[0], variable)
        elif isinstance(node, notation.Differential):
            self._differentiated(node.args[0], inner[0], HIDDEN_PARAMETER)
        elif isinstance(node, sp.Integral | sp.Sum | sp.Product):
            self._ranged(node, inner[0])
        elif isinstance(node, notation.Transform):
            self.has_transforms = True
            self.ranged.append((inner[0], str(node.args[1])))
        elif isinstance(node, notation.ExplicitMatrix):
            self.rows = max(self.rows, len(node.args), len(node.args[0]))
        elif isinstance(node, sp.conjugate | sp.re | sp.im) and isinstance(node.args[0], _NAMED):
            self.complex |= inner[0]
        elif not isinstance(node, notation.Notation | sp.Subs):
            self.whole |= _counted_in(node, inner)
            return
        self.has_notation = True

    def _ranged(self, node: sp.Basic, names: Names) -> None:
        for variable, *ends in node.args[1:]:
            name = str(getattr(variable, "name", ""))
            if isinstance(node, sp.Integral):
                self.operands.append((names, name))
                self.indefinite |= set() if ends else {name}
            else:
                self.counts |= {symbol.name for end in ends for symbol in end.free_symbols}
            if isinstance(node, sp.Integral) or sp.Tuple(*ends).has(sp.oo, -sp.oo):
                self.ranged.append((names, name))


def _counted_in(node: sp.Basic, inner: list[Names]) -> Names:
    """The n of n!, (−1)ⁿ and sin nπ."""
    if isinstance(node, sp.factorial | sp.binomial):
        return frozenset().union(*inner)
    if node.is_Pow:
        return inner[1] if not inner[0] and node.base.has(sp.S.NegativeOne) else frozenset()
    is_wave = isinstance(node, sp.sin | sp.cos | sp.exp) and inner[0] & _USUAL_COUNTS
    return inner[0] & _USUAL_COUNTS if is_wave and node.has(sp.pi) else frozenset()


@lru_cache(maxsize=20_000)
def survey_of(sides: Sides) -> Survey:
    survey = Survey()
    for side in sides:
        survey.visit(side)
    return survey
