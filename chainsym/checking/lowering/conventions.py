"""What a claim may take for granted: that n is whole, that angles are degrees, that x̄ is a mean."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.trigonometric import (
    InverseTrigonometricFunction,
    TrigonometricFunction,
)

from chainsym.checking.lowering.arithmetic import ZERO, call, over, times
from chainsym.checking.lowering.claims import Claim, Lowered
from chainsym.checking.lowering.names import USUAL_COUNTS, is_free_real, is_free_whole, names_in
from chainsym.numerics.unevaluated import CALCULUS, difference, put_in, worked_out
from chainsym.reading.formulas import name_of, write_formula
from chainsym.reading.formulas.notation import Notation, Transform

_DEGREE = sp.pi / 180
_ANGLES_IN_DEGREES = (10, 720)
_STEPS = ("u", "H", "theta")
_CONSTANTS = {"gamma": sp.EulerGamma, "phi": sp.GoldenRatio, "G": sp.Catalan}
_TURNS = dict.fromkeys([("T", "omega"), ("tau", "omega"), ("lambda", "k")], 2 * sp.pi)
_TURNS["T", "f"] = sp.S.One
_ELEMENTARY = "sympy.functions.elementary"


def conventions_of(claim: Claim) -> Iterator[tuple[Claim, Lowered]]:
    """The claim as it stands, and then under each convention, with the words that name that."""
    typed, notes = _with_means(_with_signals(claim))
    claim = _with_ranges_forwards(typed)
    yield claim, Lowered(pairs=(), notes=notes)
    for convention in (_in_degrees, _over_a_period, _with_named_constants, _counting_solutions):
        if found := convention(claim):
            yield found[0], Lowered(pairs=(), notes=(*notes, found[1]))
    if counts := _counts(typed):
        conditions = [f"{count} is a positive whole number" for count in sorted(counts, key=str)]
        role = Lowered(pairs=(), conditions=tuple(conditions), notes=notes)
        yield _with_ranges_forwards(typed.with_whole(counts, positive=True)), role


def _with_ranges_forwards(claim: Claim) -> Claim:
    """A finite sum runs forwards, between whole numbers. So does an integral in an inequality."""
    ranges = [limit for total in claim.trees.atoms(sp.Sum, sp.Product) for limit in total.limits]
    indexes = {limit[0] for limit in ranges}
    ends = [(low, high) for _, low, high in ranges if not sp.Tuple(low, high).has(sp.oo, -sp.oo)]
    integrals = claim.sides.atoms(sp.Integral) if claim.operator[0] in "<>" else ()
    spans = [
        i.limits[-1][1:] for i in integrals if len(i.limits[-1]) == 3 and not i.has(sp.oo, -sp.oo)
    ]
    forwards = (
        (b, ">=", a) for a, b in (*ends, *spans) if not (a.has(*indexes) or b.has(*indexes))
    )
    given = (*claim.given, *(f for f in forwards if (f[0] - f[2]).free_symbols))
    return replace(claim, given=given).with_whole(sp.Tuple(*ends).free_symbols - indexes)


def _counts(claim: Claim) -> set[sp.Symbol]:
    """The n of sin nπ, e^{2πin}, xⁿ, n!, Jₙ(x), aₙ and ∫ sin nx dx from 0 to π."""
    trees = claim.trees
    turns = [n for n in trees.atoms(TrigonometricFunction, sp.exp, sp.Integral) if n.has(sp.pi)]
    special = [
        node
        for node in trees.atoms(sp.Function)
        if (name_of(node).is_sequence if isinstance(node, AppliedUndef) else _is_special(node))
    ]
    exponents = [p.exp for p in trees.atoms(sp.Pow) if names_in(p.exp) <= USUAL_COUNTS]
    stated = claim.stated.free_symbols
    summed = sp.Tuple(*trees.atoms(sp.Sum, sp.Product)).free_symbols
    hosts = summed | sp.Tuple(*turns, *special).free_symbols
    hosts |= sp.Tuple(*exponents).free_symbols - stated
    if not stated and (trees.has(sp.floor, sp.ceiling) or {"n"} <= names_in(trees) <= USUAL_COUNTS):
        hosts |= trees.free_symbols
    indexes = {name_of(symbol).subscript for symbol in trees.free_symbols}
    hosts |= {symbol for symbol in trees.free_symbols if symbol.name in indexes}
    counted = sp.Tuple(*(b.args[1] for b in trees.atoms(sp.binomial))).free_symbols
    usual = (s for s in hosts & trees.free_symbols if s.name in USUAL_COUNTS or s in counted)
    return {s for s in usual if is_free_real(s) or (s in summed and is_free_whole(s))}


def _is_special(node: sp.Function) -> bool:
    return not type(node).__module__.startswith(_ELEMENTARY)


def _with_signals(claim: Claim) -> Claim:
    """Beside a transform, δ(t) is the impulse and u(t) the step, unless they are spoken of."""
    has_transform = claim.sides.has(Transform)
    if not (has_transform or any(i.has(sp.oo) for i in claim.sides.atoms(sp.Integral))):
        return claim
    names = names_in(claim.trees)
    spoken_of = names_in(claim.stated) | {n.lower() for n in names if n.istitle()}
    spoken_of |= {name_of(name).base for name in names if name_of(name).rate}
    meanings = {"delta": sp.DiracDelta} | dict.fromkeys(_STEPS * has_transform, sp.Heaviside)
    signals = {
        node: call(meanings[node.name], *node.args)
        for node in claim.sides.atoms(AppliedUndef)
        if node.name in meanings.keys() - spoken_of and len(node.args) == 1
    }
    return claim.changed(lambda tree: put_in(tree, signals))


def _with_means(claim: Claim) -> tuple[Claim, tuple[str, ...]]:
    """Beside a sum over the xᵢ, x̄ is their mean."""
    means = {}
    barred = claim.sides.free_symbols - claim.stated.free_symbols
    totals = sorted(claim.sides.atoms(sp.Sum), key=str) if barred else []
    for total in (t for t in totals if len(t.limits) == 1 and not t.has(sp.oo)):
        ((index, first, last),) = total.limits
        for term in (t for t in total.atoms(AppliedUndef) if t.args == (index,)):
            for mean in (s for s in barred if name_of(s).marks == ("bar",)):
                if name_of(term).is_sequence and name_of(term).stem == name_of(mean).letter:
                    means[mean] = over(sp.Sum(term, *total.limits), worked_out(last - first + 1))
    notes = tuple(f"{mean} is the mean of the terms." for mean in sorted(means, key=str))
    return claim.changed(lambda tree: put_in(tree, means)) if means else claim, notes


def _in_degrees(claim: Claim) -> tuple[Claim, str] | None:
    """As in sin 30 = 1/2 and arctan 1 = 45."""
    trees, (least, most) = claim.trees, _ANGLES_IN_DEGREES
    if not trees.has(TrigonometricFunction, InverseTrigonometricFunction):
        return None
    has_angle = any(least <= abs(number) <= most for number in trees.atoms(sp.Rational))
    if not has_angle or trees.has(sp.pi, sp.I, sp.Derivative, Transform, *CALCULUS):
        return None

    def turned(node: sp.Expr) -> sp.Expr:
        node = put_in(node, {part: turned(part) for part in node.args})
        if isinstance(node, TrigonometricFunction):
            return call(node.func, times(_DEGREE, node.args[0]))
        return times(1 / _DEGREE, node) if isinstance(node, InverseTrigonometricFunction) else node

    return claim.changed(turned), "Angles are in degrees."


def _over_a_period(claim: Claim) -> tuple[Claim, str] | None:
    """As in the integral of cos² ωt from 0 to T."""
    ends = sp.Tuple(*(integral.limits for integral in claim.sides.atoms(sp.Integral)))
    waves = sp.Tuple(*claim.sides.atoms(TrigonometricFunction, sp.exp))
    free = ends.free_symbols - sp.Tuple(waves, claim.stated).free_symbols
    for period, rate in sorted(product(filter(is_free_real, free), waves.free_symbols), key=str):
        if turn := _TURNS.get((name_of(period).stem, name_of(rate).stem)):
            note = f"{period} is the period, {write_formula(turn / rate)}."
            return claim.changed(partial(put_in, values={period: turn / rate})), note
    return None


def _with_named_constants(claim: Claim) -> tuple[Claim, str] | None:
    """Euler's γ beside calculus or a special function; the golden φ or Catalan's G if alone."""
    if claim.sides.atoms(sp.Derivative, Notation) - claim.sides.atoms(Transform):
        return None  # the letter may be a function or a field
    symbols = claim.sides.free_symbols - claim.stated.free_symbols
    calls = claim.sides.atoms(sp.Function) - claim.sides.atoms(AppliedUndef)
    is_analysis = claim.sides.has(Transform, *CALCULUS) or any(map(_is_special, calls))
    has_angles = claim.sides.has(TrigonometricFunction)
    for symbol in sorted((s for s in symbols if s.name in _CONSTANTS and is_free_real(s)), key=str):
        is_alone = claim.sides.free_symbols == {symbol} and not has_angles
        if is_alone or (symbol.name == "gamma" and is_analysis):
            value = {symbol: _CONSTANTS[symbol.name]}
            note = f"{symbol} is the constant {float(value[symbol]):.4f}…."
            return claim.changed(partial(put_in, values=value)), note
    return None


def _counting_solutions(claim: Claim) -> tuple[Claim, str] | None:
    """x = π/4 + kπ, where tan x = 1, says that (x − π/4)/π is whole."""
    given = claim.stated
    counts = [s for s in claim.sides.free_symbols - given.free_symbols if s.name in USUAL_COUNTS]
    if claim.operator != "==" or len(counts) != 1 or not given.has(TrigonometricFunction, sp.I):
        return None
    gap = worked_out(difference(*claim.sides))
    if not gap.is_polynomial(*counts) or (period := gap.diff(*counts)).has(*counts):
        return None
    if not period.has(sp.pi) or period.has(sp.I):
        return None
    half_turns = over(times(sp.pi, gap.xreplace({counts[0]: ZERO})), period)
    whole = replace(claim, left=call(sp.sin, half_turns), right=ZERO)
    return whole, f"{counts[0]} is some whole number."
