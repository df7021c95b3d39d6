"""Notation turned into questions on real scalars, once for each ordinary reading.

`conventions`, `moments` and `readings` say what is meant and what varies; `spaces` and
`complex_symbols` give components to vectors, matrices and complex numbers; `evaluating` works the
tree out entry by entry; `forms` and `scalars` leave only plain symbols; `free_quantities` says
where a counterexample must not count.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.follows import Void
from chainsym.checking.lowering.arrays import Misshapen
from chainsym.checking.lowering.claims import SIGN, Claim, Lowered, Triple, Unjudged, claim_of
from chainsym.checking.lowering.complex_parts import PART_TAKERS
from chainsym.checking.lowering.complex_symbols import conjugate_names, with_complex_symbols
from chainsym.checking.lowering.conventions import conventions_of
from chainsym.checking.lowering.forms import forms_of, values_of
from chainsym.checking.lowering.free_quantities import doubt_about
from chainsym.checking.lowering.held_constant import constancy, constants_under_operators
from chainsym.checking.lowering.matrix_products import agree_as_products
from chainsym.checking.lowering.moments import in_moments
from chainsym.checking.lowering.names import names_in
from chainsym.checking.lowering.omitted_terms import with_dots_as_sums
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.lowering.readings import Reading, readings_of
from chainsym.checking.lowering.spaces import has_matrices, with_components
from chainsym.checking.lowering.transforms import without_inverses
from chainsym.checking.lowering.variation import Variation
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.verdicts import unsettled
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import CALCULUS, put_in
from chainsym.reading.formulas import Notation, PlusMinus, kind_of, name_of
from chainsym.reading.formulas.notation import OpaqueArray

__all__ = ["Lowered", "Unjudged", "lower"]

_NOTATION = (Notation, AppliedUndef, sp.Derivative, sp.Subs, sp.I, *CALCULUS, *PART_TAKERS)


def lower(
    left: sp.Expr,
    operator: str,
    right: sp.Expr,
    given: Iterable[Triple | sp.Rel] = (),
    domain: Domain | None = None,
) -> list[Lowered]:
    """The scalar forms of a relation, the most ordinary first. Raises Unjudged if it has none."""
    forms = list(lowered_forms(claim_of(left, operator, right, given, domain)))
    if not any(form.pairs for form in forms):
        raise Unjudged(forms[0].doubt or "it has no scalar form")
    return [form for form in forms if form.pairs]


def has_notation(claim: Claim) -> bool:
    """Whether it is more than real algebra on symbols."""
    symbols = claim.trees.atoms(sp.Symbol)
    has_rates = bool(claim.equations) and any(name_of(s).rate for s in symbols)
    is_scalar = all(kind_of(symbol) == "scalar" for symbol in symbols)
    is_named = has_rates or not is_scalar or bool(conjugate_names(claim))
    return is_named or claim.trees.has(*_NOTATION, sp.oo, -sp.oo)


def lowered_forms(claim: Claim) -> Iterator[Lowered]:
    """A reading that cannot be lowered gives a form without pairs, whose answer says why."""
    claim = _with_sign_symbols(claim.changed(in_si))
    try:
        if not all(sp.S(d.derivative_count).is_Integer for d in claim.trees.atoms(sp.Derivative)):
            raise Unjudged("a derivative is worked out only if its order is a number")
        claim = without_inverses(with_dots_as_sums(claim))
    except Unjudged as reason:
        yield _unjudged(Lowered(pairs=()), reason)
        return
    for number, (meant, role) in enumerate(conventions_of(claim)):
        for variant in in_moments(meant, replace(role, reading=(number,))):
            try:
                yield from _under_one_convention(*variant)
            except Unjudged as reason:
                yield _unjudged(role, reason)


def _under_one_convention(claim: Claim, role: Lowered) -> Iterator[Lowered]:
    if not (has_notation(claim) or claim.is_either or claim.operator == "≈"):
        limits = (sp.Rel(a, b, operator, evaluate=False) for a, operator, b in claim.limits)
        variation = Variation({s.name: s for s in claim.trees.free_symbols})
        yield replace(
            role.unrefuting(doubt_about(claim, variation)),
            pairs=[(claim.left, claim.right)],
            relation=claim.operator,
            equations=claim.equations,
            domain=claim.domain.also(*limits),
        )
        return
    for reading in readings_of(claim, role):
        try:
            yield from _forms(reading)
        except Unjudged as reason:
            yield _unjudged(reading.role, reason)


def _unjudged(role: Lowered, reason: Unjudged) -> Lowered:
    return replace(
        role,
        answer=(Void.because if isinstance(reason, Misshapen) else unsettled)(str(reason)),
        doubt=str(reason),
    )


def _with_sign_symbols(claim: Claim) -> Claim:
    """± is a symbol whose square is 1. Two assumptions share it only if the claim has it too."""
    if not claim.trees.has(PlusMinus):
        return claim
    is_shared = claim.sides.has(PlusMinus) and not claim.is_either
    given, signs = [], [SIGN] if is_shared else []
    for left, operator, right in claim.given:
        if sp.Tuple(left, right).has(PlusMinus) and not is_shared:
            signs.append(sp.Symbol(SIGN.name + "′" * (len(signs) + claim.is_either), real=True))
        own = {PlusMinus(): signs[-1]} if signs else {}
        given.append((put_in(left, own), operator, put_in(right, own)))
    given += [(sign**2, "==", sp.S.One) for sign in signs]
    left, right = (put_in(side, {PlusMinus(): SIGN}) for side in claim.sides)
    return replace(claim, left=left, right=right, given=tuple(given))


def _forms(reading: Reading) -> Iterator[Lowered]:
    claim, role = reading.claim, reading.role
    variation, complex_names = with_complex_symbols(claim, reading.variation)
    notes = list(role.notes)
    if complex_names:
        notes.append(f"Complex: {', '.join(complex_names)}. Other symbols are real.")
    elif claim.sides.has(*PART_TAKERS):
        notes.append("Symbols are real.")
    if constants := constants_under_operators(claim, reading.variation):
        notes.append(f"It is taken that {constancy(constants)}.")
    if claim.trees.has(OpaqueArray):
        if claim.operator != "==" or not agree_as_products(claim.sides, _solved_forms(variation)):
            raise Unjudged(doubt_about(claim, variation))
        yield replace(role, answer=Outcome(Verdict.PROVED, "Equal as ordered products."))
        return
    if has_matrices(claim) and not agree_as_products(claim.sides, _solved_forms(variation)):
        reading = _for_one_size(reading)
    first_misfit = None
    for shaped in with_components(claim, variation, reading.space):
        attempt = replace(reading.marked(notes=tuple(notes)), variation=shaped)
        try:
            values = values_of(attempt)
        except Misshapen as misfit:
            first_misfit = first_misfit or misfit
            continue
        return (yield from forms_of(attempt, values))
    raise first_misfit or Unjudged("the shapes do not fit")


def _solved_forms(variation: Variation) -> dict[str, sp.Expr]:
    """The definitions, with equations such as ẋ = A·x, which give a rate by other names."""
    for rate, body in variation.equations:
        if rate.is_Symbol and not _leads_to(rate.name, body, variation.definitions):
            variation = replace(variation, definitions={rate.name: body, **variation.definitions})
    return dict(variation.definitions)


def _leads_to(name: str, body: sp.Expr, definitions: Mapping[str, sp.Expr]) -> bool:
    inside = names_in(body)
    return name in inside or any(
        _leads_to(name, definitions[n], definitions) for n in inside & definitions.keys()
    )


def _for_one_size(reading: Reading) -> Reading:
    size = f"{reading.space.size} × {reading.space.size} matrices"
    if reading.space.is_special:
        return reading.marked(proves=False, doubt=f"it holds for {size} only")
    if reading.space.is_given or reading.role.best != Verdict.PROVED:
        return reading
    return reading.marked(best=Verdict.CONSISTENT, preface=f"For {size}:")
