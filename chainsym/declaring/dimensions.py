"""The dimension of a formula, from the units of what it is made of."""

from collections.abc import Iterable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.declaring.symbols import declared, with_values
from chainsym.numerics.roots import RealRoot
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.quantities.catalogue import BASE_UNITS
from chainsym.quantities.units import UNKNOWN, Unit, read_unit, write_powers
from chainsym.reading.formulas import notation, write_formula

Powers = dict[str, sp.Expr]
"""Base dimensions with their powers. Zero has every dimension, and is None here."""

_KEEP_DIMENSION = (sp.Add, sp.Abs, sp.Min, sp.Max, sp.re, sp.im, sp.conjugate, sp.Mod)
_COMPARE_ARGUMENTS = (sp.sign, sp.atan2, sp.arg)
LIKE_FIRST_ARGUMENT = (
    sp.UnevaluatedExpr, notation.Differential, notation.Mean, notation.Total, notation.Labelled,
    notation.RegionIntegral, notation.Norm, notation.Transposed, notation.Trace,
)  # fmt: skip
LENGTHS_DIVIDED_BY = {
    notation.Dot: 0, notation.Cross: 0, notation.Grad: 1, notation.Div: 1, notation.Curl: 1,
    notation.Advection: 1, notation.Laplacian: 2,
}  # fmt: skip


class Mismatch(Exception):
    """Two terms differ in dimension. The message says which."""


class Unknown(Exception):
    """The dimension of the node that it carries cannot be told."""


class Dimensions:
    """Units come from `units` or from the symbols' declarations. Angles are pure numbers."""

    def __init__(self, units: Mapping[sp.Basic, Unit]) -> None:
        self._units = units
        self._known: dict[sp.Basic, Powers | None] = {}

    def of(self, node: sp.Basic) -> Powers | None:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def shared(self, terms: Iterable[sp.Basic]) -> Powers | None:
        """The dimension that all the terms must have."""
        sized = [(term, powers) for term in terms if (powers := self.of(term)) is not None]
        if not sized:
            return None
        all_powers = [powers for _, powers in sized]
        model, usual = max(sized, key=lambda pair: all_powers.count(pair[1]))
        for term, powers in sized:
            if powers != usual:
                raise Mismatch(
                    f"{write_formula(term)} is {described(powers)}, "
                    f"but {write_formula(model)} is {described(usual)}."
                )
        return usual

    def excuse_logarithms(self, left: sp.Basic, right: sp.Basic) -> None:
        """ln b − ln a is sound for two lengths: a change of units shifts both, and that cancels."""
        logarithms = [node for side in (left, right) for node in side.atoms(sp.log)]
        sized = {
            node: powers
            for node in sorted(logarithms, key=sp.default_sort_key)
            if not node.args[0].has(sp.log) and (powers := self.of(node.args[0]))
        }
        if not sized or left.is_Matrix or right.is_Matrix:
            return
        shifts = {base: sp.Dummy(real=True) for powers in sized.values() for base in powers}
        moved = {
            node: sp.Dummy(real=True)
            + sum(power * shifts[base] for base, power in powers.items())
            / (sp.log(node.args[1]) if node.args[1:] else 1)
            for node, powers in sized.items()
        }
        gap = _linear_form(left, moved) - _linear_form(right, moved)
        if all(sp.factor_terms(sp.expand_mul(gap.diff(shift))) == 0 for shift in shifts.values()):
            self._known |= {node: {} for node in sized}

    def _compute(self, node: sp.Basic) -> Powers | None:
        symbol = declared(node)
        unit = self._units.get(node) or (symbol.unit if symbol else None)
        if unit and unit != UNKNOWN:
            return dict(unit.dimension)
        if unit or node.is_Symbol or isinstance(node, AppliedUndef):
            raise Unknown(node)
        if node.is_Atom:
            return None if node in (0, sp.oo, -sp.oo, sp.nan) else {}
        if node.is_Matrix:
            return self.shared(node)
        if isinstance(node, _KEEP_DIMENSION):
            return self.shared(node.args)
        if isinstance(node, LIKE_FIRST_ARGUMENT):
            return self.of(node.args[0])
        if node.is_Mul:
            return _product(*((self.of(factor), 1) for factor in node.args))
        if node.is_Pow:
            self._require_pure(node.exp, "exponent", node)
            base = self.of(node.base)
            return base and _product((base, _as_number(node.exp)))
        if isinstance(node, notation.Notation):
            return self._notation(node)
        if isinstance(node, sp.Integral | sp.Sum | sp.Product | sp.Subs | sp.Limit):
            return self._with_bound_variable(node)
        return self._operation(node)

    def _notation(self, node: notation.Notation) -> Powers | None:
        if isinstance(node, notation.Quantity) and not node.unit and node.value == 0:
            return None
        if isinstance(node, notation.Quantity | notation.UnitFactor):
            return dict(read_unit(node.unit).dimension)
        if isinstance(node, notation.PlusMinus):
            return {}
        if isinstance(node, notation.Omitted | notation.BigO):
            return None
        if isinstance(node, notation.MaterialDerivative):
            return _product((self.of(node.args[0]), 1), (self.of(node.args[1]), -1))
        if type(node) not in LENGTHS_DIVIDED_BY:
            raise Unknown(node)
        lengths = ({"length": sp.S.One}, -LENGTHS_DIVIDED_BY[type(node)])
        return _product(*((self.of(part), 1) for part in node.args), lengths)

    def _with_bound_variable(self, node: sp.Basic) -> Powers | None:
        if isinstance(node, sp.Limit):
            spans = [node.args[1:3]]
        elif isinstance(node, sp.Subs):
            spans = list(zip(node.variables, node.point, strict=True))
        else:
            spans = list(node.limits)
        is_counted = isinstance(node, sp.Sum | sp.Product)
        inner = Dimensions(self._units)
        inner._known = {part: powers for part, powers in self._known.items() if part.is_Symbol}
        steps = [inner._bind(v, [sp.S.One] if is_counted else ends) for v, *ends in spans[::-1]]
        body = inner.of(node.args[0])
        if isinstance(node, sp.Product):
            count = sp.Mul(*(last - first + 1 for _, first, last in spans))
            return body and _product((body, _as_number(count)))
        return _product((body, 1), *((step, 1) for step in steps if isinstance(node, sp.Integral)))

    def _bind(self, variable: sp.Basic, ends: list[sp.Basic]) -> Powers | None:
        """A variable without a unit takes that of its ends. An end that is a number takes its."""
        named = [end for end in ends if self.of(end) or end.free_symbols]
        if ends and not (variable in self._units or declared(variable) or variable in self._known):
            self._known[variable] = self.shared(named) or {}
        return self.shared([variable, *named])

    def _operation(self, node: sp.Basic) -> Powers | None:
        if isinstance(node, _COMPARE_ARGUMENTS) or node.is_Relational:
            self.shared(node.args)
            return {}
        if isinstance(node, sp.Heaviside):
            self.of(node.args[0])
            return {}
        if isinstance(node, sp.DiracDelta):
            return _product((self.of(node.args[0]), -1 - sum(node.args[1:])))
        if isinstance(node, sp.Piecewise):
            for condition in node.atoms(sp.Rel):
                self.of(condition)
            return self.shared(branch for branch, _ in node.args)
        if isinstance(node, sp.Derivative):
            orders = ((self.of(variable), -n) for variable, n in node.variable_count)
            return _product((self.of(node.expr), 1), *orders)
        if isinstance(node, RealRoot):
            leading, *_, last = coefficients = node.args[1:]
            ratio = _product((self.of(last), 1), (self.of(leading), -1))
            return _product((ratio, sp.Rational(1, len(coefficients) - 1)))
        if isinstance(node, sp.CRootOf) or any(isinstance(a, sp.Lambda) for a in node.args):
            return {}  # the root of an equation between pure numbers
        for argument in node.args:
            self._require_pure(argument, "argument", node)
        return {}

    def _require_pure(self, expr: sp.Basic, role: str, whole: sp.Basic) -> None:
        powers = self.of(expr)
        if powers:
            raise Mismatch(
                f"{write_formula(expr)} is {described(powers)}, "
                f"but the {role} of {write_formula(whole)} must be a pure number."
            )


def _as_number(exponent: sp.Expr) -> sp.Expr:
    values = {number: number.value for number in exponent.atoms(notation.Quantity)}
    values |= {number: sp.nsimplify(number, rational=True) for number in exponent.atoms(sp.Float)}
    return worked_out(with_values(put_in(exponent, values)))


def _linear_form(side: sp.Basic, moved: Mapping[sp.Basic, sp.Expr]) -> sp.Expr:
    """With each part that SymPy would have to work out, but which has no logarithm, as a name."""
    heavy = side.atoms(sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Derivative, notation.Notation)
    names = {part: sp.Dummy(real=True) for part in heavy if not part.has(*moved)}
    values = {number: number.value for number in side.atoms(notation.Quantity)}
    return worked_out(put_in(side, {**names, **values, **moved}))


def _product(*factors: tuple[Powers | None, sp.Expr]) -> Powers | None:
    total: Powers = {}
    for powers, exponent in factors:
        if powers is None:
            return None
        for base, power in powers.items():
            total[base] = _plain(total.get(base, 0) + power * exponent)
    return {base: power for base, power in total.items() if power != 0}


def _plain(power: sp.Expr) -> sp.Expr:
    """One form for a power with symbols in it, as in p·V^γ."""
    return power if power.is_Rational else sp.cancel(power)


def described(powers: Powers) -> str:
    if not powers:
        return "a pure number"
    ordered = sorted(powers, key=lambda base: ([*BASE_UNITS, base].index(base), base))
    named = {BASE_UNITS.get(base, base): powers[base] for base in ordered}
    plain = write_powers({name: power for name, power in named.items() if power.is_Rational})
    others = [f"{name}^({write_formula(p)})" for name, p in named.items() if not p.is_Rational]
    return "in " + "*".join(filter(None, [*others, plain])).replace("*1/", "/")
