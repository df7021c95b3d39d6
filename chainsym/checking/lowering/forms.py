"""The scalar questions that one reading of a claim comes to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.follows.elimination import Equation, definedness
from chainsym.checking.lowering import arrays
from chainsym.checking.lowering.arithmetic import ZERO, minus, plus, power, times
from chainsym.checking.lowering.claims import SIGN, Lowered, Unjudged
from chainsym.checking.lowering.complex_parts import parts
from chainsym.checking.lowering.consequences import (
    coefficients_of,
    derivatives_of,
    instances_of,
    order_of,
)
from chainsym.checking.lowering.derivatives import Slope
from chainsym.checking.lowering.evaluating import Evaluator
from chainsym.checking.lowering.free_quantities import doubt_about
from chainsym.checking.lowering.held_constant import constancy
from chainsym.checking.lowering.infinities import diverging, without_a_value
from chainsym.checking.lowering.names import (
    USUAL_FIELDS,
    indefinite_variables,
    is_partial,
    names_in,
)
from chainsym.checking.lowering.readings import Reading
from chainsym.checking.lowering.scalars import Labelled, Scalars, differentiated, entrywise
from chainsym.checking.lowering.series import by_powers, with_marked_rest
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.unevaluated import CALCULUS, difference, put_in, worked_out
from chainsym.reading.formulas import write_formula
from chainsym.reading.formulas.notation import Fourier, Transform

_STEPS = (sp.floor, sp.ceiling, sp.Piecewise, sp.Heaviside)


@dataclass(frozen=True)
class Values:
    """A claim entry by entry. It may still be complex, and hold calculus and unknown functions."""

    pairs: Sequence[Labelled]
    equations: Sequence[Equation]
    identities: Sequence[Equation]
    """Those of the equations that hold for every value of the variables."""
    defined: Sequence[Equation]
    """Each name that a definition has replaced, with its value."""
    limits: Sequence[tuple[sp.Expr, str, sp.Expr]]
    needs: Sequence[sp.Expr]


def values_of(reading: Reading) -> Values:
    claim, variation = reading.claim, reading.variation
    partials = filter(is_partial, claim.trees.atoms(sp.Derivative))
    held = {variable for partial in partials for variable in partial.variables}
    value = Evaluator(variation, sorted(held, key=str))
    pairs = list(entrywise(*(value(with_marked_rest(side)) for side in claim.sides)))
    equations, identities = [], []
    for equation in variation.equations:
        entries = [(left, right) for _, left, right in entrywise(*map(value, equation))]
        equations += entries
        if _is_general(equation, reading):
            identities += entries
    defined = []
    for name in sorted(
        n for n in names_in(claim.trees) if variation.base_of(n) in variation.definitions
    ):
        body = value(sp.Symbol(name))
        if isinstance(body, arrays.Array) or body.has(sp.I, *CALCULUS):
            value.needs += arrays.entries(body)
        else:
            defined.append((variation.symbol(name), body))
    limits = [_limit(value(a), operator, value(b)) for a, operator, b in claim.limits]
    if sp.Tuple(*(pair[1:] for pair in pairs), *equations).has(Transform):
        raise Unjudged("an inverse transform is judged only as a side of an equation")
    if claim.trees.has(Fourier) and variation.images and variation.has_complex_parts:
        raise Unjudged("the parts of the transform of an unknown function are not worked out")
    return Values(pairs, equations, identities, defined, limits, value.needs)


def _is_general(equation: Equation, reading: Reading) -> bool:
    """Unlike t = 2 or y = 3, which may speak of one instant."""
    variation = reading.variation
    if any(_is_value_of(side, other, reading) for side, other in (equation, equation[::-1])):
        return False
    reached = variation.reached(names_in(sp.Tuple(*equation)))
    functions = {n for n in reached if n in variation.depends or n in variation.definitions}
    return bool(variation.roots(functions)) or sp.Tuple(*equation).has(sp.Derivative)


def _is_value_of(side: sp.Expr, other: sp.Expr, reading: Reading) -> bool:
    variation = reading.variation
    is_function = getattr(side, "name", None) in variation.depends.keys() - variation.definitions
    return is_function and not variation.roots(names_in(other))


def _limit(left: arrays.Value, operator: str, right: arrays.Value) -> tuple[sp.Expr, str, sp.Expr]:
    if not any(isinstance(side, arrays.Array) or side.has(sp.I) for side in (left, right)):
        return left, operator, right
    if operator != "!=":
        raise arrays.Misshapen("vectors, matrices and complex numbers have no order")
    gaps = (part for _, a, b in entrywise(left, right) for part in parts(minus(a, b)))
    return plus(*(power(gap, 2) for gap in gaps)), operator, ZERO


def forms_of(reading: Reading, values: Values) -> Iterator[Lowered]:
    """First from the equations as they stand; then with their derivatives; then for an example."""
    reading, values = _without_antiderivatives(reading, values)
    if reading.expansion and sp.Tuple(*values.equations).has(*reading.expansion.variables):
        reading = _unrefuting(reading, "an assumption ties the variable of the series to others")
    # s = a³ would be idle as a place in d(as)/ds = a, so it is there to say that a varies.
    if reading.is_at_a_place and all(expands_to_zero(difference(*p[1:])) for p in values.pairs):
        reading = reading.marked(proves=False, doubt="it ignores what is tied to the variable")
    sides = [side for _, *pair in values.pairs for side in pair]
    given = [side for equation in values.identities for side in equation]
    reading = _unrefuting(reading, doubt_about(reading.claim, reading.variation))
    consequences, is_complete = _consequences(reading, values, order_of([*sides, *given]))
    if consequences and not reading.role.is_guess:
        yield from _lowered(reading.marked(stands_in=True), values, ())
    stated = [(a, b) for a, b in values.equations if (a, b) not in values.identities]
    bounds = sp.Tuple(*(limit[::2] for limit in values.limits))
    if bounds.free_symbols.isdisjoint(reading.variation.variables):
        laws = [*values.identities, *consequences]
        consequences += instances_of(laws, sp.Tuple(*sides, *stated), reading.variation.variables)
    if not is_complete:
        reading = _unrefuting(reading, "an assumption must hold for every value of its variables")
    if consequences and (still := _held_in_differentiating(reading, values)):
        reading = reading.marked(conditions=(*reading.role.conditions, constancy(still)))
    yield from _lowered(reading, values, consequences)


def _held_in_differentiating(reading: Reading, values: Values) -> list[str]:
    """The T of pV = nRT, which might as well have varied."""
    symbols = sp.Tuple(*values.identities).free_symbols - reading.variation.variables
    return [] if reading.role.is_guess else sorted({s.name for s in symbols} & USUAL_FIELDS - {"g"})


def _unrefuting(reading: Reading, doubt: str) -> Reading:
    return replace(reading, role=reading.role.unrefuting(doubt))


def _without_antiderivatives(reading: Reading, values: Values) -> tuple[Reading, Values]:
    if indefinite_variables(sp.Tuple(*values.equations)):
        reading = _unrefuting(reading, "an assumption holds an indefinite integral")
    sides = sp.Tuple(*(pair[1:] for pair in values.pairs))
    if not indefinite_variables(sides):
        return reading, values
    if reading.claim.operator not in ("==", "≈"):
        raise Unjudged("an indefinite integral has no value to compare")
    if any(_may_jump(side) for pair in sides for side in pair if not indefinite_variables(side)):
        reading = reading.marked(proves=False, doubt="the derivatives agree, but a side may jump")
    needs = list(values.needs)
    pairs = [differentiated(pair, needs) for pair in values.pairs]
    notes = (*reading.role.notes, "An indefinite integral is compared up to a constant.")
    return reading.marked(notes=notes), replace(values, pairs=pairs, needs=needs)


def _may_jump(side: sp.Expr) -> bool:
    """x²·sign(x) does not, since its other factor vanishes there."""
    signs = {sign: sp.Dummy() for sign in side.atoms(sp.sign)}
    masked = put_in(side, signs)
    steps = ((Slope(mask)(masked), sign.args[0]) for sign, mask in signs.items())
    return side.has(*_STEPS) or any(
        worked_out(step).subs(worked_out(at), 0) != 0 for step, at in steps
    )


def _consequences(reading: Reading, values: Values, order: int) -> tuple[list[Equation], bool]:
    """With whether a point that meets them belongs to functions that meet the equations."""
    roots = reading.variation.roots(variable.name for variable in reading.variation.variables)
    found: list[Equation] = []
    is_complete = True
    differential = [e for e in values.identities if sp.Tuple(*e).has(AppliedUndef)]
    for equation in values.identities:
        if equation in differential:
            # Two equations may hide a third, which shows only in their next derivatives.
            further = len(differential) > 1 and not reading.role.is_guess
            found += derivatives_of(equation, roots, order + further - order_of(equation))
        elif sp.Tuple(*equation).has(*roots):
            coefficients = coefficients_of(equation, roots)
            found += coefficients or derivatives_of(equation, roots, 1)
            is_complete &= coefficients is not None
    return found, is_complete


def _lowered(
    reading: Reading, values: Values, consequences: Sequence[Equation]
) -> Iterator[Lowered]:
    claim, role = reading.claim, reading.role
    scalars = Scalars(reading.variation, claim.domain)
    limits = [sp.Rel(*map(scalars.of, (a, b)), op, evaluate=False) for a, op, b in values.limits]
    scalars.domain = domain = claim.domain.also(*limits)
    pairs = values.pairs
    if reading.expansion:
        pairs = [part for pair in pairs for part in by_powers(pair, reading.expansion, domain)]
    if claim.is_either:
        pairs = [_for_either_sign(pairs)]
    divergence = diverging(pairs, domain) if not values.equations else None
    pairs = scalars.pairs(pairs, may_differ=not values.equations and claim.operator == "==")
    if len(pairs) > 1 and claim.operator not in ("==", "≈"):
        raise arrays.Misshapen("vectors, matrices and complex numbers have no order")
    # A guess may have turned ṁ = ρAv into 0 = ρAv, which nobody has said.
    changed = values.equations if role.is_guess else ()
    equations = scalars.equations(
        e for e in (*values.equations, *values.defined) if e not in changed
    )
    stated = sp.Tuple(*equations, *(pair[1:] for pair in pairs)).free_symbols
    derived = [e for e in scalars.equations([*changed, *consequences]) if e not in equations]
    auxiliary = set() if role.is_guess else sp.Tuple(*derived).free_symbols - stated
    needs = (
        n for n in dict.fromkeys([*values.needs, *scalars.needs]) if not n.has(sp.Dummy, *CALCULUS)
    )
    lowered = replace(
        role,
        pairs=[(left, right) for _, left, right in pairs],
        labels=[label for label, _, _ in pairs],
        relation="==" if claim.operator == "≈" else claim.operator,
        equations=equations,
        consequences=derived,
        auxiliary={*auxiliary, *(symbol for symbol, _ in values.defined)},
        domain=domain.also(*definedness(p for need in needs for p in parts(scalars.of(need)))),
        answer=without_a_value(pairs, claim.operator, domain) if divergence is None else divergence,
    )
    apart = scalars.distinct_places()
    bounds = [limit[::2] for limit in values.limits]
    is_tied = sp.Tuple(*values.identities, *bounds).has(AppliedUndef)
    if not (apart or scalars.has_opaque):
        yield lowered
        return
    doubt = role.doubt or "it was neither shown for every function, nor refuted by an example"
    yield replace(lowered, refutes=False, doubt=doubt)
    if not role.refutes or is_tied:
        return
    if not scalars.has_opaque:
        yield replace(lowered, proves=False, doubt=doubt, domain=lowered.domain.also(*apart))
    elif not (reading.variation.images or sp.Tuple(*values.equations).has(AppliedUndef)):
        yield from _for_examples(reading.marked(proves=False, doubt=doubt), values)


def _for_either_sign(pairs: Sequence[Labelled]) -> Labelled:
    if len(pairs) > 1:
        raise Unjudged("± is judged between scalars only")
    gap = minus(*pairs[0][1:])
    return "", times(*(put_in(gap, {SIGN: sp.S(sign)}) for sign in (1, -1))), ZERO


def _for_examples(reading: Reading, values: Values) -> Iterator[Lowered]:
    examples: dict[str, str] = {}

    def example(tree: sp.Expr) -> sp.Expr:
        return put_in(tree, {call: of_call(call) for call in tree.atoms(AppliedUndef)})

    def of_call(call: AppliedUndef) -> sp.Expr:
        base, variables, orders = call.jet
        slots = [sp.Symbol(name, real=True) for name in variables]
        number = [*examples, base].index(base)
        polynomial = 1 + sp.Add(number + 1, *(n * s for n, s in enumerate(slots, start=1))) ** 4
        examples[base] = f"{base}({', '.join(variables)}) = {write_formula(polynomial)}"
        derivative = polynomial.diff(*zip(slots, orders, strict=True))
        return put_in(derivative, dict(zip(slots, map(example, call.args), strict=True)))

    pairs = [(label, example(left), example(right)) for label, left, right in values.pairs]
    taken = replace(values, pairs=pairs, defined=(), needs=list(map(example, values.needs)))
    yield from _lowered(
        reading.marked(preface=f"Take {' and '.join(examples.values())}."), taken, ()
    )
