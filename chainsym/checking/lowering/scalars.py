"""From the values of a claim's sides to pairs of real expressions in plain symbols."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, islice

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.comparison import Comparison
from chainsym.checking.definitions import with_nominal_values
from chainsym.checking.follows.elimination import Equation
from chainsym.checking.lowering import arrays
from chainsym.checking.lowering.arithmetic import minus, negative, over, plus, power
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.complex_parts import parts, with_imaginary_roots
from chainsym.checking.lowering.derivatives import Slope
from chainsym.checking.lowering.integrals import with_powers_integrated
from chainsym.checking.lowering.names import AXES, indefinite_variables
from chainsym.checking.lowering.transforms import integral_to_infinity
from chainsym.checking.lowering.variation import Variation
from chainsym.numerics.budget import with_share
from chainsym.numerics.calculus import work_out
from chainsym.numerics.domain import Domain
from chainsym.numerics.sampling import spread_points
from chainsym.numerics.unevaluated import CALCULUS, put_in, worked_out
from chainsym.reading.formulas import write_formula

Labelled = tuple[str, sp.Expr, sp.Expr]

_MOST_INTEGRATIONS = 4
_FEW_POINTS, _FEW_BITS = 3, 50


def entrywise(left: arrays.Value, right: arrays.Value) -> Iterator[Labelled]:
    ours, theirs = map(arrays.rows_of, arrays.alike(left, right))
    for i, row in enumerate(ours):
        for j, entry in enumerate(row):
            label = f"entry ({i + 1}, {j + 1})" if len(row) > 1 else ""
            if len(row) == 1 < len(ours):
                label = f"the {AXES[i]} component" if len(ours) == 3 else f"component {i + 1}"
            yield label, entry, theirs[i][j]


def differentiated(pair: Labelled, needs: list[sp.Expr]) -> Labelled:
    """Antiderivatives agree up to a constant just where their derivatives agree."""
    label, left, right = pair
    by: list[str] = []
    while variables := indefinite_variables(sp.Tuple(left, right)):
        if len(variables) > 1 or len(by) == _MOST_INTEGRATIONS:
            raise Unjudged("the sides depend on the constants of their indefinite integrals")
        slope = Slope(variables[0])
        left, right = _solved_for_integral(left, right, variables[0])
        needs += [side for side in (left, right) if not indefinite_variables(side)]
        left, right = slope(left), slope(right)
        needs += slope.needs
        by.append(variables[0].name)
    derivative = f"the derivatives by {' and '.join(by)}" if by else ""
    return " of ".join(filter(None, (derivative, label))), left, right


def _solved_for_integral(left: sp.Expr, right: sp.Expr, variable: sp.Symbol) -> Equation:
    """Differentiating x·∫ f dx would not remove its constant, so the x goes to the other side."""
    gap = minus(left, right)
    masks = {
        node: sp.Dummy(real=True) for node in gap.atoms(sp.Integral) if indefinite_variables(node)
    }
    masked = put_in(gap, masks)
    masks = {node: mask for node, mask in masks.items() if masked.has(mask)}
    factors = [Slope(mask)(masked) for mask in masks.values()]
    if not sp.Tuple(*factors).has(variable, *masks.values()):
        return left, right
    if len(factors) > 1 or factors[0].has(*masks.values()):
        raise Unjudged("the sides depend on the constants of their indefinite integrals")
    ((integral, mask),) = masks.items()
    return integral, over(negative(put_in(masked, {mask: sp.S.Zero})), factors[0])


class Scalars:
    """Gives a symbol to each value of an unknown function, and works the rest of calculus out."""

    def __init__(self, variation: Variation, domain: Domain) -> None:
        self._variation, self.domain = variation, domain
        self._symbols: dict[sp.Expr, sp.Symbol] = {}
        self._places: dict[str, set[tuple[sp.Expr, ...]]] = defaultdict(set)
        self.needs: list[sp.Expr] = []
        """Defined where the integrals that have been worked out converge."""
        self.has_opaque = False
        """Whether an integral, a sum or a limit of an unknown function has become a symbol."""

    def of(self, value: sp.Expr) -> sp.Expr:
        return self._in_closed_form(self._in_symbols(value))

    def _in_symbols(self, value: sp.Expr) -> sp.Expr:
        value = put_in(value, {part: self._symbol(part) for part in _unknown_parts(value)})
        return with_powers_integrated(value)

    def _by_rules(self, value: sp.Expr) -> sp.Expr:
        if found := integral_to_infinity(value):
            self.needs += found[1]
            return found[0]
        is_open = (value.is_Add or value.is_Mul) and value.has(sp.Integral)
        return put_in(value, {p: self._by_rules(p) for p in value.args}) if is_open else value

    def _in_closed_form(self, value: sp.Expr) -> sp.Expr:
        """What takes too long, or is not confirmed, is left to the enclosures."""
        if not value.has(*CALCULUS):
            return value
        worked = with_share(0.5, partial(work_out, value, self.domain))
        return worked.expr if worked and worked.is_confirmed else value

    def _differ(self, left: sp.Expr, right: sp.Expr) -> bool:
        """Whether enclosures show at once that no closed form could make the sides equal."""
        sides = sp.Tuple(left, right)
        if not sides.has(sp.Integral, sp.Sum, sp.Product) or sides.has(sp.Limit):
            return False
        sides = with_nominal_values(sides)
        for part in (sp.re, sp.im) if sides.has(sp.I) else (sp.re,):
            comparison = Comparison(*(part(side, evaluate=False) for side in sides))
            points = islice(spread_points(sides, self.domain), _FEW_POINTS)
            with_share(0.2, partial(comparison.search, points, _FEW_BITS))
            if comparison.differing:
                return True
        return False

    def pairs(self, pairs: Iterable[Labelled], *, may_differ: bool = False) -> list[Labelled]:
        """`may_differ` says that one point at which the sides differ would settle the matter."""
        real = []
        for label, *sides in pairs:
            left, right = (self._by_rules(self._in_symbols(side)) for side in sides)
            if not (may_differ and self._differ(left, right)):
                left, right = self._in_closed_form(left), self._in_closed_form(right)
            if not sp.Tuple(left, right).has(sp.I):
                real.append((label, left, right))
                continue
            ours, theirs = (
                parts(with_imaginary_roots(side, of_symbols=not side.has(sp.I)))
                for side in (left, right)
            )
            of = label and f" of {label}"
            real += [(f"the real part{of}", ours[0], theirs[0])]
            real += [(f"the imaginary part{of}", ours[1], theirs[1])]
        return [pair for pair in real if pair[1:] != (0, 0)] or real[:1]

    def equations(self, equations: Iterable[Equation]) -> list[Equation]:
        return [(left, right) for _, left, right in self.pairs(("", *e) for e in equations)]

    def distinct_places(self) -> list[sp.Rel]:
        """Where these hold, some function takes any values that its symbols are given."""
        apart = (combinations(sorted(places, key=str), 2) for places in self._places.values())
        gaps = (
            plus(*(power(minus(*c), 2) for c in zip(*two, strict=True))) for a in apart for two in a
        )
        return [sp.Ne(self.of(gap), 0, evaluate=False) for gap in list(gaps)]

    def _symbol(self, part: sp.Expr) -> sp.Symbol:
        if isinstance(part, AppliedUndef):
            place = tuple(sp.expand(worked_out(argument)) for argument in part.args)
            key, name = part.func(*place), self._name(part, place)
            self._places[part.jet.base].add(place)
        else:
            key, name = part.as_dummy(), write_formula(part).replace("_", "")
            self.has_opaque = True
        taken = {symbol.name for symbol in self._symbols.values()}
        name += "′" * sum(other.rstrip("′") == name for other in taken)
        declared = self._variation.symbols.get(name)
        is_real = declared is not None and declared.is_real
        return self._symbols.setdefault(key, declared if is_real else sp.Symbol(name, real=True))

    def _name(self, call: AppliedUndef, place: Sequence[sp.Expr]) -> str:
        jet, name = call.jet, call.name
        for typed, (base, variable, order) in self._variation.rates.items():
            if jet == (base, (variable.name,), (order,)):
                name = typed
        if tuple(getattr(argument, "name", None) for argument in place) == jet.variables:
            return name
        return f"{name}({', '.join(map(write_formula, place))})"


def _unknown_parts(tree: sp.Basic) -> Iterator[sp.Expr]:
    if isinstance(tree, AppliedUndef) or (
        isinstance(tree, CALCULUS)
        and any(call.has(*_bound_in(tree)) for call in tree.atoms(AppliedUndef))
    ):
        yield tree
    elif tree.has(AppliedUndef):
        for part in tree.args:
            yield from _unknown_parts(part)


def _bound_in(operator: sp.Expr) -> Sequence[sp.Symbol]:
    return [operator.args[1]] if isinstance(operator, sp.Limit) else operator.variables
