"""The ordinary readings of a claim: what is whole, what varies, and in which space."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, product
from typing import Any

import sympy as sp

from chainsym.checking.lowering import names
from chainsym.checking.lowering.claims import Claim, Lowered, both_ways
from chainsym.checking.lowering.complex_parts import PART_TAKERS
from chainsym.checking.lowering.held_constant import (
    constancy,
    integrands_of,
    is_bare,
    operands_of,
    with_doubtful_varying,
)
from chainsym.checking.lowering.names import NABLAS, is_partial, names_in
from chainsym.checking.lowering.series import Expansion, expansions_of_dots, truncations
from chainsym.checking.lowering.spaces import Space, spaces, uniform_vectors
from chainsym.checking.lowering.transforms import kernels_of
from chainsym.checking.lowering.variation import Variation, variation_of
from chainsym.checking.outcome import Verdict
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import BigO, ExplicitMatrix, Omitted, kind_of
from chainsym.reading.formulas.notation import Differential

_MOST_PARAMETERS = 3


@dataclass(frozen=True)
class Reading:
    claim: Claim
    variation: Variation
    space: Space
    expansion: Expansion | None
    role: Lowered
    """What its forms have in common."""
    is_at_a_place: bool = False
    """An equation that could tie a name to the variable is taken to pick one value of that."""

    def marked(self, **changes: Any) -> "Reading":
        return replace(self, role=replace(self.role, **changes))

    def defining(self, variation: Variation, *kept: str, constants: bool = False) -> "Reading":
        small = [variable.name for variable in self.expansion.variables] if self.expansion else []
        defined = variation.defining(
            self.claim.equations,
            but=[*kept, *small, *_real_sides(self.claim), *_identities(self.claim)],
            constants=constants,
        )
        return replace(self, variation=defined)


def _real_sides(claim: Claim) -> Iterator[str]:
    """In (k + icω)·X = F, it is X that is complex if F > 0, or if the claim gives |X| by F."""
    measures = claim.sides.atoms(sp.Abs, *PART_TAKERS)
    outside = names_in(put_in(claim.sides, dict.fromkeys(measures, sp.S.One)))
    ordered = names_in(sp.Tuple(*(limit[::2] for limit in claim.limits if limit[1] != "!=")))
    for side, body in both_ways(claim.equations):
        if side.is_Symbol and body.has(sp.I):
            is_measured = names_in(sp.Tuple(*measures)) & names_in(body) - outside
            if side.name in ordered or (side.name in outside and is_measured):
                yield side.name


def _identities(claim: Claim) -> Iterator[str]:
    """QᵀQ = I says something of Q, and does not define I."""
    for side, body in both_ways(claim.equations):
        is_of_matrices = kind_of(body) == "matrix" and not isinstance(body, ExplicitMatrix)
        if side.is_Symbol and names.is_identity(side.name) and is_of_matrices:
            yield side.name


def readings_of(claim: Claim, convention: Lowered) -> Iterator[Reading]:
    """Those with the same `role.reading` are ways to judge one reading."""
    numbers = count()
    for space, expansion, kernel in product(spaces(claim), _expansions(claim), kernels_of(claim)):
        plain = replace(
            variation_of(claim, space.axes, uniform_vectors(claim, space)), kernel=kernel
        )
        notes = (*convention.notes, *space.notes, *filter(None, [kernel.note]))
        for variation, frozen in _variations(claim, plain):
            conditions = (*convention.conditions, *([constancy(frozen)] if frozen else []))
            number = (*convention.reading, next(numbers))
            role = replace(convention, reading=number, conditions=conditions, notes=notes)
            if expansion and claim.operator == "≈":
                preface = f"It holds {expansion.place}, to the order shown."
                role = replace(role, refutes=False, best=Verdict.APPROXIMATE, preface=preface)
            yield from _variants(Reading(claim, variation, space, expansion, role, bool(frozen)))


def _expansions(claim: Claim) -> list[Expansion | None]:
    if claim.sides.has(Omitted, BigO):
        return [*expansions_of_dots(claim.sides)]
    return [*truncations(claim.trees.free_symbols)] if claim.operator == "≈" else [None]


def _variations(claim: Claim, variation: Variation) -> Iterator[tuple[Variation, list[str]]]:
    """Each with the names that it holds constant although an equation ties them to a variable.

    xy = 1 makes y a function of x, while ωt = π may pick out one t. And y(u, x) may be y(u(x)).
    """
    defined, depends = variation.defining(claim.equations), variation.depends
    bodies = [b for a, b in both_ways(defined.equations) if getattr(a, "name", "") in depends]
    operands = [operand for operand, _ in operands_of(claim)]
    inside = defined.reached(names_in(sp.Tuple(*operands, *bodies, *integrands_of(claim))))
    fixed = {*defined.definitions, *variation.rates, *depends, *map(str, variation.variables)}
    options, frozen, is_instant = [], [], True
    for equation in (sp.Tuple(*equation) for equation in defined.equations):
        roots = tuple(sorted(defined.roots(names_in(equation)), key=str))
        if not roots:
            continue
        if defined.reached(names_in(equation)) & variation.depends.keys():
            is_explicit = any(is_bare(root, equation) for root in roots)
            if not (is_explicit or _has_rates(equation, defined)):
                axes = sorted(names_in(equation) & {*names.AXES} - fixed)
                variation = variation.varying(axes, roots)
        elif tied := names_in(equation) & inside - fixed:
            options += [(name, roots) for name in sorted(tied & names.USUAL_PARAMETERS or tied)]
            frozen += sorted(tied)
            is_instant &= _may_pick_an_instant(claim, equation, tied, roots)
    options.sort(key=lambda option: option[0] not in names.USUAL_PARAMETERS)
    found = [(variation.varying([name], roots), list[str]()) for name, roots in options]
    found = found[:_MOST_PARAMETERS]
    for option, held in [(variation, frozen), *found] if is_instant else found:
        composed = option.composed(option.defining(claim.equations))
        is_partial_used = any(map(is_partial, claim.trees.atoms(sp.Derivative)))
        if composed != option and (is_partial_used or claim.trees.has(*NABLAS)):
            yield option, held
        yield composed, held


def _has_rates(equation: sp.Tuple, variation: Variation) -> bool:
    has_operator = equation.has(sp.Derivative, Differential, *NABLAS)
    return has_operator or not names_in(equation).isdisjoint(variation.rates)


def _may_pick_an_instant(
    claim: Claim, equation: sp.Tuple, tied: set[str], roots: tuple[sp.Symbol, ...]
) -> bool:
    """The variable of an integral has no one value, and a coordinate or a field is no constant."""
    if not claim.sides.free_symbols & set(roots) or names.indefinite_variables(claim.sides):
        return False
    if any(side in roots for side in equation):
        return tied.isdisjoint(names.USUAL_FUNCTIONS | names.USUAL_VARIABLES)
    return equation.has(sp.pi) and tied.isdisjoint(names.USUAL_PARAMETERS | names.USUAL_FUNCTIONS)


def _variants(reading: Reading) -> Iterator[Reading]:
    claim, plain = reading.claim, reading.variation
    main = reading.defining(plain)
    general = with_doubtful_varying(claim, plain, main.variation)
    if doubtful := sorted(general.depends.keys() - plain.depends.keys()):
        yield reading.defining(general).marked(refutes=False)
        doubt = f"it holds only if {constancy(doubtful)}"
        yield main.marked(proves=False, doubt=doubt)
    else:
        yield main
    if not plain.variables:
        return
    # E = m·v²/2 + k·x²/2 may also say that the right side is constant.
    unknown = plain.depends.keys() - main.variation.definitions.keys()
    moving = [
        name for name in main.variation.definitions if main.variation.reached([name]) & unknown
    ]
    used = names_in(sp.Tuple(*(o for o, _ in operands_of(claim)), *integrands_of(claim)))
    if fixed := [n for n in moving if n not in {*plain.depends, *main.variation.reached(used)}]:
        conserved = reading.defining(general, *fixed)
        if conserved.variation.equations != main.variation.equations:
            conditions = (*reading.role.conditions, constancy(fixed))
            yield conserved.marked(refutes=False, conditions=conditions, is_guess=True)
    steady = reading.defining(general, constants=True)
    if steady.variation.definitions.keys() - main.variation.definitions.keys():
        bodies = sp.Tuple(*steady.variation.definitions.values())
        is_constant = all(map(names.is_usually_constant, names_in(bodies)))
        if claim.sides.has(sp.Add) or is_constant or 0 not in claim.sides.args:
            yield steady.marked(refutes=False, is_guess=True)
