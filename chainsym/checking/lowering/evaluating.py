"""The value of a written tree in one reading: a scalar tree, or an array of them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering import arrays
from chainsym.checking.lowering.arithmetic import ONE, ZERO, minus, over, plus, times
from chainsym.checking.lowering.arrays import Array, Value, mapped
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.complex_parts import PART_TAKERS, taken
from chainsym.checking.lowering.derivatives import PARAMETER, Slope, unknown
from chainsym.checking.lowering.integrals import in_standard_form, smooth_limit
from chainsym.checking.lowering.moments import STATISTICS
from chainsym.checking.lowering.names import AXES, NABLAS, UNCOMPUTED, is_partial, names_in
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.lowering.transforms import FORWARD, Transformer
from chainsym.checking.lowering.variation import Variation
from chainsym.numerics.confirming import Setting
from chainsym.numerics.integrating import sifted
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import kind_of, notation

_HIGHEST_ORDER = 12
_MOST_TERMS = 100
_OPAQUE = (notation.Opaque, notation.Kronecker, *STATISTICS)
_OF_ARRAYS: dict[type, Callable[..., Value]] = {
    notation.Dot: arrays.dot,
    notation.Cross: arrays.cross,
    notation.Outer: lambda a, b: arrays.product(a, arrays.transposed(b)),
    notation.Norm: arrays.norm,
    notation.Transposed: arrays.transposed,
    notation.Det: arrays.determinant,
    notation.Trace: arrays.trace,
}


class Evaluator:
    """`held` are the variables of partial derivatives; `bound` gives some names other values."""

    def __init__(
        self,
        variation: Variation,
        held: Sequence[sp.Symbol] = (),
        bound: Mapping[str, sp.Expr] | None = None,
    ) -> None:
        self._variation, self._held, self._bound = variation, held, bound or {}
        self._known: dict[sp.Basic, Value] = {}
        self.needs: list[sp.Expr] = []
        """What the claim needs to be defined, though its value no longer shows it."""

    def __call__(self, node: sp.Basic) -> Value:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def scalar(self, node: sp.Basic) -> sp.Expr:
        if isinstance(value := self(node), Array):
            raise arrays.Misshapen("a vector or matrix stands where a scalar is needed")
        return value

    def _compute(self, node: sp.Basic) -> Value:
        if isinstance(node, sp.Symbol):
            return self._named(node.name, node)
        if isinstance(node, AppliedUndef):
            return self._called(node)
        if isinstance(node, sp.Derivative):
            value = self(node.expr)
            for variable, order in node.variable_count:
                # SymPy merges the ∂ of d/dt(∂L/∂ẋ) into the d.
                is_one_of_several = len(node.expr.args) > 1 and isinstance(node.expr, AppliedUndef)
                is_merged = is_one_of_several and variable in node.expr.args and bool(variable.args)
                value = self._derivative(value, variable, order, is_partial(node) or is_merged)
            return value
        if isinstance(node, sp.Integral | sp.Sum | sp.Product):
            return self._over_range(node)
        if isinstance(node, sp.Limit):
            body, variable, point, side = node.args
            value, (slot,) = self._with_slots(body, [variable])
            return mapped(lambda e: smooth_limit(e, slot, self.scalar(point), str(side)), value)
        if isinstance(node, sp.Subs):
            return self._at(node.expr, node.variables, node.point)
        if isinstance(node, notation.Notation):
            return self._of_notation(node)
        if isinstance(node, sp.Piecewise):  # what a branch needs does not bind the others
            inner = Evaluator(self._variation, self._held, self._bound)
            return put_in(node, {p: inner.scalar(p) for pair in node.args for p in pair.args})
        return self._of_operation(node, list(map(self, node.args)))

    def _of_operation(self, node: sp.Basic, values: list[Value]) -> Value:
        if node.func in PART_TAKERS:
            return mapped(lambda entry: taken(node.func, entry), values[0])
        if isinstance(node, sp.Abs):
            is_matrix = isinstance(values[0], Array) and values[0].is_square
            return arrays.determinant(values[0]) if is_matrix else arrays.norm(values[0])
        if not any(isinstance(value, Array) for value in values):
            return put_in(node, dict(zip(node.args, values, strict=True)))
        if node.is_Add:
            return arrays.total(*values)
        if node.is_Mul:
            return reduce(arrays.product, values)
        if isinstance(node, sp.exp) or (node.is_Pow and node.base is sp.E):
            return arrays.exponential(values[-1])
        if node.is_Pow and isinstance(values[0], Array) and not isinstance(values[1], Array):
            if str(node.exp) == "T":
                return arrays.transposed(values[0])
            return arrays.raised(values[0], worked_out(values[1]))
        raise Unjudged(f"{node.func.__name__} of a vector or matrix is not worked out")

    def _of_notation(self, node: notation.Notation) -> Value:
        if isinstance(node, notation.Quantity):  # to SymPy, F at 0 is F at the printed 0
            return in_si(node)
        if isinstance(node, notation.ExplicitMatrix):
            return arrays.from_blocks([list(map(self, row)) for row in node.rows])
        if isinstance(node, notation.Det) and isinstance(node.args[0], notation.ExplicitMatrix):
            first, *rest = (list(map(self, row)) for row in node.args[0].rows)
            if len(rest) == 2 and all(len(arrays.entries(vector)) == 3 for vector in first):
                minors = arrays.entries(arrays.cross(*map(arrays.column, rest)))
                return arrays.total(*map(arrays.product, minors, first))  # |i j k; …| for a × b
        if type(node) in _OF_ARRAYS:
            return _OF_ARRAYS[type(node)](*map(self, node.args))
        if isinstance(node, notation.Differential):
            return self._derivative(self(node.args[0]), PARAMETER, 1, False)
        if isinstance(node, NABLAS):
            return self._of_field(node)
        if isinstance(node, notation.MaterialDerivative):
            return self._along_the_flow(node)
        if isinstance(node, notation.Transform):
            return self._transformed(node)
        if isinstance(node, UNCOMPUTED):
            return self._uncomputed(node)
        if isinstance(node, notation.Expectation) and kind_of(node.args[0]) == "scalar":
            return self._unknown(str(node), names_in(node))
        if isinstance(node, _OPAQUE):  # it may vary with anything, and may be complex
            names = [variable.name for variable in self._variation.variables]
            if not self._variation.has_complex_parts:
                return self._unknown(str(node), names)
            real, imaginary = (self._unknown(f"{part}({node})", names) for part in ("re", "im"))
            return plus(real, times(sp.I, imaginary))
        raise Unjudged(f"{node} has no value here")

    def _named(self, name: str, symbol: sp.Symbol | None = None) -> Value:
        variation = self._variation
        if name in self._bound:
            return self._bound[name]
        if name in variation.rates:
            base, variable, order = variation.rates[name]
            is_field = len(variation.depends.get(base, ())) > 1
            return self._derivative(self._named(base), variable, order, is_field)
        if name in variation.definitions:
            return self(variation.definitions[name])
        if variables := variation.depends.get(name):
            return unknown(name, variables)(*map(self.scalar, variables))
        return variation.symbol(name) if symbol is None else symbol

    def _called(self, node: AppliedUndef) -> Value:
        variation = self._variation
        base = variation.base_of(node.name)
        own = variation.arguments.get(base, ())
        if variation.is_general(node):
            return self._named(node.name)
        if len(node.args) != len(own):
            raise Unjudged(f"{base} has not always the same number of arguments")
        return self._at(sp.Symbol(node.name), own, node.args)

    def _with_slots(
        self, body: sp.Expr, variables: Sequence[sp.Symbol], **kind: bool
    ) -> tuple[Value, list[sp.Symbol]]:
        """The value with a new symbol for each variable, which nothing outside can capture."""
        slots = [sp.Dummy(variable.name, real=True, **kind) for variable in variables]
        bound = {**self._bound, **{slot.name: slot for slot in slots}}
        return Evaluator(self._variation, self._held, bound)(body), slots

    def _at(self, body: sp.Expr, variables: Sequence[sp.Symbol], point: Sequence[sp.Expr]) -> Value:
        value, slots = self._with_slots(body, variables)
        for slot, place in zip(slots, map(self.scalar, point), strict=True):
            value = mapped(lambda entry: _put(entry, slot, place), value)  # noqa: B023
        return value

    def _derivative(self, value: Value, variable: sp.Expr, order: int, is_partial: bool) -> Value:
        if order > _HIGHEST_ORDER:
            raise Unjudged(f"derivatives are worked out up to the order {_HIGHEST_ORDER}")
        by, pace = self.scalar(variable), ONE
        if is_partial and not isinstance(by, sp.Symbol | AppliedUndef):
            raise Unjudged(f"it is not said what stays constant while {variable} varies")
        if not (is_partial or by.is_Symbol):
            by, pace = self._root_of(by)
        slope = Slope(by, list(map(self.scalar, self._held)) if is_partial else ())
        self.needs += arrays.entries(value)
        for _ in range(order):
            value = mapped(lambda entry: over(slope(entry), pace), value)
        self.needs += slope.needs
        return value

    def _root_of(self, value: sp.Expr) -> tuple[sp.Symbol, sp.Expr]:
        """The one independent variable behind a dependent one, and the slope of that."""
        roots = value.free_symbols & {*self._variation.variables, *self._bound.values()}
        if len(roots) != 1:
            raise Unjudged(f"it is not clear along what {value} varies")
        return (root := roots.pop()), Slope(root)(value)

    def _over_range(self, node: sp.Integral | sp.Sum | sp.Product) -> Value:
        kind, (*others, (variable, *ends)) = type(node), node.limits
        body = kind(node.function, *others) if others else node.function
        if not ends:
            by = self.scalar(variable)
            by, pace = (by, ONE) if by.is_Symbol else self._root_of(by)
            return mapped(lambda entry: sp.Integral(times(entry, pace), by), self(body))
        low, high = map(self.scalar, ends)
        whole = {} if kind is sp.Integral else {"integer": True}
        value, (slot,) = self._with_slots(body, [variable], **whole)
        roots = self._variation.roots([variable.name]) - {variable}
        if any(entry.has(*roots) for entry in arrays.entries(value)):
            raise Unjudged(f"it is not clear how the integrand varies with {variable}")
        return mapped(lambda entry: _gathered(kind, entry, sp.Tuple(slot, low, high)), value)

    def _of_field(self, node: notation.Notation) -> Value:
        """An operator with ∇, in Cartesian coordinates."""

        def along(axis: int, value: Value) -> Value:
            return self._derivative(value, self._variation.symbol(AXES[axis]), 1, True)

        field, axes = self(node.args[-1]), range(3)
        if isinstance(node, notation.Laplacian):
            return arrays.total(*(along(n, along(n, field)) for n in axes))
        if isinstance(node, notation.Advection):
            flow = arrays.in_space(self(node.args[0]))
            return arrays.total(*(arrays.product(flow[n], along(n, field)) for n in axes))
        if isinstance(node, notation.Grad):
            if isinstance(field, Array):
                raise Unjudged("the gradient of a vector has more than one convention")
            return arrays.column(along(n, field) for n in axes)
        parts = arrays.in_space(field)
        if isinstance(node, notation.Div):
            return plus(*(along(n, parts[n]) for n in axes))
        turns = ((1, 2), (2, 0), (0, 1))
        return arrays.column(minus(along(i, parts[j]), along(j, parts[i])) for i, j in turns)

    def _along_the_flow(self, node: notation.MaterialDerivative) -> Value:
        operand, time = node.args
        variation = self._variation
        if variation.roots(names_in(operand)) <= variation.roots(names_in(time)):
            return self._derivative(self(operand), time, 1, False)
        if (velocity := variation.velocity) is None:
            return self._uncomputed(node)
        local = self._derivative(self(operand), time, 1, True)
        return arrays.total(local, self(notation.Advection(velocity, operand)))

    def _uncomputed(self, node: notation.Notation) -> Value:
        operand, *rest = node.args
        if not isinstance(node, notation.Labelled):  # the others are linear
            operand = worked_out(operand) if kind_of(operand) == "scalar" else operand
            multiple, inner = operand.as_coeff_Mul(rational=True)
            if operand.is_Add:
                return arrays.total(*(self(node.func(term, *rest)) for term in operand.args))
            if multiple != 1 and inner != 1:
                return arrays.product(multiple, self(node.func(inner, *rest)))
        if kind_of(node) == "matrix":
            raise Unjudged(f"{node} has no value here")
        name = str(node.func(operand, *rest))
        names = [name] if kind_of(node) == "scalar" else [f"{name}_{axis}" for axis in AXES]
        return arrays.column(self._unknown(entry, names_in(node)) for entry in names)

    def _unknown(self, name: str, varying_with: Iterable[str]) -> sp.Expr:
        roots = sorted(self._variation.roots(varying_with), key=str)
        return (
            unknown(name, roots)(*map(self.scalar, roots)) if roots else sp.Symbol(name, real=True)
        )

    def _transformed(self, node: notation.Transform) -> Value:
        operand, old, new = node.args
        value, (slot,) = self._with_slots(operand, [old])
        if type(node) in FORWARD:
            return mapped(lambda entry: node.func(entry, slot, self.scalar(new)), value)
        transformer = Transformer(type(node), slot, self._variation.kernel, self._image)
        value = mapped(lambda entry: transformer(entry, self.scalar(new)), value)
        self.needs += transformer.needs
        return value

    def _image(self, name: str, place: sp.Expr) -> sp.Expr:
        image = self._variation.images.get(name, "")
        if len(variables := self._variation.depends.get(image, ())) != 1:
            raise Unjudged(f"the transform of {name} has no name")
        value, (slot,) = self._with_slots(sp.Symbol(image), variables)
        return put_in(value, {slot: place})


def _put(entry: sp.Expr, slot: sp.Symbol, place: sp.Expr) -> sp.Expr:
    if entry.has(slot) and place.has(sp.oo, -sp.oo):
        return sp.Limit(entry, slot, worked_out(place))
    if any((slot,) in integral.limits for integral in entry.atoms(sp.Integral)):
        raise Unjudged("an indefinite integral has no value at a point")
    return put_in(entry, {slot: place})


def _gathered(kind: type, body: sp.Expr, limit: sp.Tuple) -> sp.Expr:
    slot, low, high = limit
    if not any(call.has(slot) for call in body.atoms(AppliedUndef)):
        return ZERO if body == 0 else kind(body, limit)
    if kind is sp.Integral and body.has(sp.DiracDelta):
        impulses, rest = sifted(worked_out(body), slot, low, high, Setting())
        return impulses if rest == 0 else impulses + kind(rest, limit)
    count = worked_out(high - low)
    if kind is not sp.Integral and count.is_Integer and 0 <= count < _MOST_TERMS:
        terms = (put_in(body, {slot: worked_out(low + n)}) for n in range(count + 1))
        return (plus if kind is sp.Sum else times)(*terms)
    return kind(body, limit) if kind is sp.Product else in_standard_form(kind, body, limit)
