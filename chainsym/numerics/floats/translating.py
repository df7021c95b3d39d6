"""A formula's tree as terms, with its derivatives, sums, vectors and matrices worked out."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.errors import InputError
from chainsym.numerics.floats import arrays
from chainsym.numerics.floats.arrays import Value
from chainsym.numerics.floats.functions import FUNCTIONS, RECIPROCALS
from chainsym.numerics.floats.integrals import FAR, Integral, Series
from chainsym.numerics.floats.interpretation import AXES, HIDDEN_PARAMETER, Interpretation
from chainsym.numerics.floats.names import OUTCOME, Bound, Names
from chainsym.numerics.floats.terms import (
    NO_VALUE,
    ONE,
    ZERO,
    Intractable,
    Jet,
    Number,
    Term,
    Unknown,
    call,
    number,
)
from chainsym.quantities.units import read_unit
from chainsym.reading.formulas import kind_of, notation

_MOST_UNROLLED, _HIGHEST_ORDER = 12, 6
_CHANCES = (0.22, 0.33, 0.45)
_START = Number(0.55)


class Scaled(notation.Notation):
    """Scaled(x, "c"): x times the unknown c, which stays constant under any operator."""

    spelling = "{1}·{0}"


class Translator:
    def __init__(self, meanings: Interpretation) -> None:
        self.meanings, self.names = meanings, Names(meanings, self.term)
        self._known: dict[sp.Basic, Value] = {}
        self.is_understood = True
        """False once it has met something that it could only treat as an unknown."""

    def term(self, node: Any, bound: Bound) -> Value:
        return _rule_for(node.__class__)(self, node, bound)

    def whole(self, tree: sp.Basic) -> Value:
        """Of a tree that stands under no operator."""
        if tree not in self._known:
            self._known[tree] = self.term(tree, {})
        return self._known[tree]

    def _scalars(self, node: Any, bound: Bound) -> list[Term]:
        return [arrays.scalar(self.term(part, bound)) for part in node.args]

    def _values(self, node: Any, bound: Bound) -> list[Value]:
        return [self.term(part, bound) for part in node.args]

    def _number(self, node: Any, bound: Bound) -> Term:
        if node.is_Rational:
            return number(float(node))  # infinite beyond the range of floats
        if node.is_infinite and node.is_extended_real:
            return Number(FAR if node.is_extended_positive else -FAR)
        return Number(1j) if node is sp.I else number(complex(node).real)

    def _quantity(self, node: Any, bound: Bound) -> Term:
        return _in_si(node)

    def _power(self, node: Any, bound: Bound) -> Value:
        base, exponent = self._values(node, bound)
        return arrays.raised(base, arrays.scalar(exponent))

    def _function(self, node: Any, bound: Bound) -> Value:
        name = type(node).__name__
        if name in ("conjugate", "re", "im"):
            return arrays.each(lambda entry: call(name, entry), self.term(node.args[0], bound))
        if name in RECIPROCALS:
            return ONE / call(RECIPROCALS[name], *self._scalars(node, bound))
        if name == "log" and len(node.args) == 2:
            argument, base = self._scalars(node, bound)
            return call("log", argument) / call("log", base)
        return call(name, *self._scalars(node, bound))

    def _bars(self, node: Any, bound: Bound) -> Value:
        value = self.term(node.args[0], bound)
        if isinstance(value, Term) or min(value.shape) == 1:
            return arrays.norm(value)
        if isinstance(node, notation.Norm):  # a matrix has many norms
            return self._opaque(node, bound)
        return arrays.determinant(value)

    def _cases(self, node: Any, bound: Bound) -> Term:
        return call("Piecewise", *(t for case in node.args for t in self._scalars(case, bound)))

    def _slope(self, value: Value, variable: Any, bound: Bound, is_partial: bool) -> Value:
        if isinstance(variable, str):
            by = self.names.variable(variable, bound)
        elif not hasattr(by := self.term(variable, bound), "name"):
            raise Intractable("it is differentiated by no variable")
        moving = self.meanings.variables & self.meanings.depends.keys() if is_partial else ()
        held = frozenset(self.names.variable(name, bound).name for name in moving)
        return arrays.each(lambda term: term.slope(by.name, held), value)

    def _derivative(self, node: Any, bound: Bound) -> Value:
        value = self.term(node.args[0], bound)
        for variable, order in node.args[1:]:
            if not (order.is_Integer and order <= _HIGHEST_ORDER):
                return self._opaque(node, bound)
            for _ in range(order):
                value = self._slope(value, variable, bound, isinstance(node, notation.Partial))
        return value

    def _differential(self, node: Any, bound: Bound) -> Value:
        return self._slope(self.term(node.args[0], bound), HIDDEN_PARAMETER, bound, False)

    def _material(self, node: Any, bound: Bound) -> Value:
        """Along a path whose velocity is u, v, w."""
        value, speeds = self.term(node.args[0], bound), [sp.Symbol(n, real=True) for n in "uvw"]
        carried = self._carried(arrays.column(self.term(s, bound) for s in speeds), value, bound)
        return arrays.total((self._slope(value, node.args[1], bound, True), carried))

    def _along_axes(self, value: Value, bound: Bound) -> list[Value]:
        return [self._slope(value, axis, bound, True) for axis in AXES[: self.meanings.size]]

    def _carried(self, velocity: Value, value: Value, bound: Bound) -> Value:
        pairs = zip(arrays.entries_of(velocity), self._along_axes(value, bound), strict=False)
        return arrays.total(map(arrays.product, pairs))

    def _nabla(self, node: Any, bound: Bound) -> Value:
        *velocity, value = self._values(node, bound)
        if velocity:
            return self._carried(velocity[0], value, bound)
        slopes = self._along_axes(value, bound)
        if isinstance(node, notation.Laplacian):
            return arrays.total(self._along_axes(s, bound)[n] for n, s in enumerate(slopes))
        rows = [arrays.entries_of(slope) for slope in slopes]
        if isinstance(node, notation.Grad):
            return arrays.matrix(rows)
        if len(rows[0]) != len(rows) or (isinstance(node, notation.Curl) and len(rows) != 3):
            return self._opaque(node, bound)
        if isinstance(node, notation.Div):
            return arrays.trace(arrays.matrix(rows))
        return arrays.column(rows[n - 2][n - 1] - rows[n - 1][n - 2] for n in range(3))

    def _at(self, node: Any, bound: Bound) -> Value:
        inner = bound
        for variable, place in zip(node.args[1], node.args[2], strict=True):
            inner = self.names.bind(inner, str(variable), arrays.scalar(self.term(place, bound)))
        return self.term(node.args[0], inner)

    def _limit(self, node: Any, bound: Bound) -> Value:
        body, variable, place, _ = node.args
        if not place.is_infinite:
            return self._opaque(node, bound)
        return self.term(body, self.names.bind(bound, variable.name, self.term(place, bound)))

    def _ranged(self, node: Any, bound: Bound, limits: Any = None) -> Value:
        """An integral, a sum or a product, the outermost variable first."""
        *inner, (variable, *ends) = limits or node.args[1:]
        name = getattr(variable, "name", "")

        def body(value: Term) -> Value:
            there = {**bound, name: value}
            return self._ranged(node, there, inner) if inner else self.term(node.args[0], there)

        span = [arrays.scalar(self.term(end, bound)) for end in ends]
        if isinstance(node, sp.Integral):
            return self._integral(
                body, span or [_START, self.names.variable(name, bound)], not ends
            )
        low, high = map(_fixed_value, span)
        if low % 1 == high % 1 == 0 and high - low < _MOST_UNROLLED:
            members = [body(number(float(n))) for n in range(int(low), int(high) + 1)]
            return (arrays.total if isinstance(node, sp.Sum) else arrays.product)(members)
        if not isinstance(node, sp.Sum) or low % 1 or high % 1:
            return self._opaque(node, bound)
        dummy = self.names.dummy()
        return arrays.each(lambda term: Series(dummy.name, term, *span), body(dummy))

    def _integral(self, body: Callable[[Term], Value], span: list[Term], is_open: bool) -> Value:
        if len(span) != 2:
            raise Intractable("an integral has one bound")
        dummy = self.names.dummy()

        def integrated(term: Term) -> Term:
            whole = Integral(dummy.name, term, *span)
            return whole + Unknown(f"constant of {whole.fingerprint}") if is_open else whole

        return arrays.each(integrated, body(dummy))

    def _laplace(self, node: Any, bound: Bound) -> Value:
        operand, old, new = node.args
        rate = arrays.scalar(self.term(new, bound))

        def body(time: Term) -> Value:
            value = self.term(operand, {**bound, old.name: time})
            return arrays.product((call("exp", -(rate * time)), value))

        return self._integral(body, [ZERO, Number(FAR)], is_open=False)

    def _over_outcomes(self, node: Any, bound: Bound) -> Value:
        """Three outcomes stand for all. Only the chances of an average add up to 1."""
        outcomes = [self._values(node, {**bound, OUTCOME: Number(n)}) for n in range(3)]
        scale = 3.0 if isinstance(node, notation.Total) else 1.0

        def mean(values: list[Value]) -> Value:
            weights = (Number(scale * chance) for chance in _CHANCES)
            return arrays.total(map(arrays.product, zip(weights, values, strict=True)))

        ones, others = [o[0] for o in outcomes], [arrays.transposed(o[-1]) for o in outcomes]
        if not isinstance(node, notation.Variance | notation.Covariance):
            return mean(ones)
        together = mean([arrays.product(pair) for pair in zip(ones, others, strict=True)])
        return arrays.total((together, arrays.product((-ONE, mean(ones), mean(others)))))

    def _opaque(self, node: Any, bound: Bound) -> Value:
        """An unknown function of all that stands in it, and of every variable."""
        self.is_understood = False
        names = sorted(node.free_symbols, key=str)
        inside = [term for name in names for term in arrays.entries_of(self.term(name, bound))]
        inside += [self.names.variable(v, bound) for v in sorted(self.meanings.variables)]
        inside += [bound[OUTCOME]] if OUTCOME in bound else []
        head, places = str(node), range(self.meanings.size)
        if (kind := kind_of(node)) == "scalar":
            return Jet(head, tuple(inside))
        columns = places if kind == "matrix" else [0]
        return arrays.matrix((Jet(f"{head}{i, j}", tuple(inside)) for j in columns) for i in places)


def _fixed_value(term: Term) -> float:
    try:
        return math.nan if term.unknowns else term.value({}).real
    except NO_VALUE:
        return math.nan


Rule = Callable[[Translator, Any, Bound], Value]


def _of_values(operation: Callable[..., Value]) -> Rule:
    return lambda self, node, bound: operation(*self._values(node, bound))


_RULES: dict[Any, Rule] = {
    sp.Symbol: lambda self, node, bound: self.names.of_symbol(node, bound),
    AppliedUndef: lambda self, node, bound: self.names.of_call(node, bound),
    sp.Add: lambda self, node, bound: arrays.total(self._values(node, bound)),
    sp.Mul: lambda self, node, bound: arrays.product(self._values(node, bound)),
    sp.Pow: Translator._power,
    (sp.Number, sp.NumberSymbol, type(sp.I)): Translator._number,
    (notation.Quantity, notation.UnitFactor): Translator._quantity,
    (notation.PlusMinus, type(sp.true)): lambda *_: ONE,
    Scaled: lambda self, node, bound: arrays.product(
        (Unknown(node.args[1].name), self.term(node.args[0], bound))
    ),
    (sp.Abs, notation.Norm): Translator._bars,
    sp.Piecewise: Translator._cases,
    sp.Derivative: Translator._derivative,
    notation.Differential: Translator._differential,
    notation.MaterialDerivative: Translator._material,
    (notation.Grad, notation.Div, notation.Curl): Translator._nabla,
    (notation.Laplacian, notation.Advection): Translator._nabla,
    sp.Subs: Translator._at,
    sp.Limit: Translator._limit,
    (sp.Integral, sp.Sum, sp.Product): Translator._ranged,
    notation.Laplace: Translator._laplace,
    (notation.Mean, notation.Total, notation.Expectation): Translator._over_outcomes,
    (notation.Variance, notation.Covariance): Translator._over_outcomes,
    notation.ExplicitMatrix: lambda self, node, bound: arrays.matrix(
        self._values(row, bound) for row in node.args
    ),
    sp.MatrixBase: lambda self, node, bound: arrays.matrix(
        (self.term(entry, bound) for entry in row) for row in node.tolist()
    ),
    notation.Dot: _of_values(arrays.dot),
    notation.Cross: _of_values(arrays.cross),
    notation.Outer: _of_values(lambda a, b: arrays.product((a, arrays.transposed(b)))),
    notation.Transposed: _of_values(arrays.transposed),
    notation.Det: _of_values(arrays.determinant),
    notation.Trace: _of_values(arrays.trace),
}


@lru_cache(maxsize=5000)
def _in_si(node: notation.Quantity | notation.UnitFactor) -> Term:
    try:
        scale = float(read_unit(node.unit).scale) if node.unit else 1.0
    except InputError as error:
        raise Intractable(str(error)) from None
    return number(float(getattr(node, "digits", 1)) * scale)


@lru_cache(maxsize=1000)
def _rule_for(kind: type) -> Rule:
    for kinds, rule in _RULES.items():
        if issubclass(kind, kinds):
            return rule
    is_known = kind.__name__ in FUNCTIONS or kind.__name__ in RECIPROCALS
    return Translator._function if is_known else Translator._opaque
