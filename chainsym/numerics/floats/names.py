"""The term that a name, or a call of one, stands for."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count

import sympy as sp

from chainsym.numerics.floats import arrays
from chainsym.numerics.floats.arrays import Value
from chainsym.numerics.floats.interpretation import Interpretation
from chainsym.numerics.floats.terms import (
    ONE,
    ZERO,
    Intractable,
    Jet,
    Named,
    Number,
    Term,
    Unknown,
    add,
    call,
    drawn,
    number,
)
from chainsym.reading.formulas import kind_of, name_of

Bound = Mapping[str, Term]
"""The variables that an enclosing call, sum or integral has given values."""
OUTCOME = "(outcome)"
"""Bound to the number of the outcome while an average is taken."""
_DEEPEST = 30


class Names:
    def __init__(self, meanings: Interpretation, term: Callable[[sp.Basic, Bound], Value]) -> None:
        self._meanings, self._term = meanings, term
        self._serial, self._depth = count(), 0
        self._unbound: dict[tuple[str, str], Value] = {}

    def bind(self, bound: Bound, name: str, value: Term) -> Bound:
        return {**bound, name: Named(f"{name} {next(self._serial)}", value)}

    def dummy(self) -> Unknown:
        return Unknown(f"(bound {next(self._serial)})")

    def variable(self, name: str, bound: Bound) -> Unknown | Named:
        term = self._bare(name, "scalar", bound)
        if not isinstance(term, Unknown | Named):
            raise Intractable(f"{name} is no variable")
        return term

    def of_symbol(self, symbol: sp.Symbol, bound: Bound) -> Value:
        if (constant := getattr(symbol, "value", None)) is not None:
            return number(float(constant))
        return self._bare(symbol.name, kind_of(symbol), bound)

    def of_call(self, node: sp.Expr, bound: Bound) -> Value:
        name, base, meanings = node.name, name_of(node).base, self._meanings
        if (base, tuple(str(getattr(a, "name", "")) for a in node.args)) in meanings.general:
            return self._bare(name, kind_of(node), bound)
        arguments = [arrays.scalar(self._term(argument, bound)) for argument in node.args]
        variables = meanings.depends.get(base, ())
        if len(variables) != len(arguments):
            return self._unknown(name, kind_of(node), arguments, bound)
        for variable, argument in zip(variables, arguments, strict=True):
            bound = self.bind(bound, variable, argument)
        return self._bare(name, kind_of(node), bound)

    def _bare(self, name: str, kind: str, bound: Bound) -> Value:
        if name in bound:
            return bound[name]
        if not bound and (name, kind) in self._unbound:
            return self._unbound[name, kind]
        self._depth += 1
        try:
            if self._depth > _DEEPEST:
                raise Intractable("its definitions run in a circle")
            value = self._resolved(name, kind, bound)
            return value if bound else self._unbound.setdefault((name, kind), value)
        finally:
            self._depth -= 1

    def _resolved(self, name: str, kind: str, bound: Bound) -> Value:
        meanings = self._meanings
        if name in meanings.counts:
            return number(float(meanings.counts[name]))
        if name in meanings.definitions:
            value = self._term(meanings.definitions[name], bound)
            return Named(name, arrays.scalar(value)) if name in meanings.variables else value
        if (rate := name_of(name).rate) and (own := meanings.depends.get(name_of(name).base)):
            by = own[0] if len(own) == 1 and not rate.variable else rate.variable or meanings.prime
            value, variable = self._bare(rate.name, kind, bound), self.variable(by or own[0], bound)
            for _ in range(rate.order):
                value = arrays.each(lambda term: term.slope(variable.name), value)
            return value
        if name == "s" and meanings.has_transforms:  # far enough to the right to converge
            return Named(name, Unknown(name) + Number(3.0))
        variables = meanings.depends.get(name, ())
        arguments = [arrays.scalar(self._bare(v, "scalar", bound)) for v in variables]
        return self._unknown(name, kind, arguments, bound)

    def _unknown(self, name: str, kind: str, arguments: Sequence[Term], bound: Bound) -> Value:
        meanings, places = self._meanings, range(self._meanings.size)
        own = (
            f"{name} {bound[OUTCOME].value({})}"
            if OUTCOME in bound and name in meanings.random
            else name
        )

        def entry(index: str) -> Term:
            real = self._function(name, own + index, arguments)
            if name not in meanings.complex:
                return real
            return real + Number(1j) * self._function(name, f"Im {own}{index}", arguments)

        if kind == "scalar":
            return entry("")
        if kind == "matrix":
            if name_of(name).letter == "I":
                return arrays.matrix((ONE if i == j else ZERO for j in places) for i in places)
            order = sorted if meanings.is_symmetric else list
            return arrays.matrix((entry(str(order((i, j)))) for j in places) for i in places)
        if (axis := name_of(name).axis) is not None:
            return arrays.column(ONE if place == axis else ZERO for place in places)
        scalars = meanings.components.get(name) or (None,) * len(places)
        return arrays.column(
            self._bare(other, "scalar", bound) if other else entry(f"[{place}]")
            for place, other in enumerate(scalars)
        )

    def _function(self, name: str, own: str, arguments: Sequence[Term]) -> Term:
        if not arguments:
            return Unknown(own)
        if name not in self._meanings.sampled:
            return Jet(own, tuple(arguments))
        # A skewed bell: smooth, without symmetry, and quick to decay.
        shifted = [a - Number(drawn(f"{own} {n}", 0)) for n, a in enumerate(arguments)]
        bell = call("exp", Number(-0.4) * add(x * x for x in shifted))
        wave = call("sin", add(x * Number(drawn(f"{own} {n}", 1)) for n, x in enumerate(shifted)))
        return bell * (Unknown(f"{own} height") + Unknown(f"{own} skew") * wave * Number(0.25))
