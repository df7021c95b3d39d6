"""The smallest repair of an equation that `check` has refuted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.definitions import with_nominal_values
from chainsym.checking.lowering import Unjudged, has_notation, lower
from chainsym.checking.lowering.claims import Triple, claim_of
from chainsym.checking.lowering.names import indefinite_variables
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.relations import check_relation
from chainsym.checking.verdicts import annotated
from chainsym.numerics.calculus import work_out
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import CALCULUS, put_in, worked_out
from chainsym.one_liners.answer import Answer
from chainsym.one_liners.question import Link, Side
from chainsym.reading.formulas import Notation

if TYPE_CHECKING:
    from chainsym.checking.repair import Repair

_PROOF_SECONDS = 1.5


def mended(
    answer: Answer, link: Link, given: Sequence[Triple], domain: Domain, *, is_left_printed: bool
) -> Answer:
    """Of the right side. If that is 0, or has no repair, the slip may be on the left."""
    from chainsym.checking.repair import describe_repairs

    sides = [(link.right, link.left)]
    if in_si(link.right.written) == 0:
        sides = [(link.left, link.right)]
    elif is_left_printed and not link.left.written.is_Symbol:
        sides.append((link.left, link.right))
    for printed, other in sides:
        if repairs := _repairs(printed, with_nominal_values(other.written), given, domain):
            where = "" if printed is link.right else "The slip may be on the left."
            answer = annotated(answer, after=f"{where} {describe_repairs(repairs)}".strip())
            text = repairs[0].text if printed is link.right else None
            return replace(answer, repair=text, repairs=tuple(repairs))
    return answer


def _repairs(
    printed: Side, derived: sp.Expr, given: Sequence[Triple], domain: Domain
) -> list["Repair"]:
    from chainsym.checking.repair import find_repairs

    def holds(written: sp.Expr) -> bool:
        return bool(
            check_relation(
                derived, "=", with_nominal_values(written), given, domain, _PROOF_SECONDS
            )
        )

    model, equations = _for_the_sieve(printed.written, derived, given, domain)
    typed = printed.formula or printed.written
    return find_repairs(typed, model, domain, given=equations, holds=holds)


def _for_the_sieve(
    printed: sp.Expr, derived: sp.Expr, given: Sequence[Triple], domain: Domain
) -> tuple[sp.Expr, Sequence[Triple]]:
    """The search first tries its edits in floating point, which needs the calculus done."""
    plain, exact = in_si(printed), in_si(derived)
    if by := indefinite_variables(exact):
        constant = worked_out(plain).as_independent(*by, as_Add=True)[0]
        return _first_case(work_out(exact, domain).expr, plain) + constant, given
    if not has_notation(claim_of(exact, "=", plain, given, domain).changed(in_si)):
        return derived, given
    with suppress(Unjudged):
        form = lower(derived, "=", printed, given, domain)[0]
        if len(form.pairs) == 1 and not any(form.labels) and not plain.has(Notation, *CALCULUS):
            equations = [(a, "=", b) for a, b in (*form.equations, *form.consequences)]
            for node in sorted(plain.atoms(sp.Derivative, AppliedUndef), key=str):
                equations.append((node, "=", lower(node, "=", 0, given, domain)[0].pairs[0][0]))
            limits = [(c.lhs, c.rel_op, c.rhs) for c in form.domain.conditions if not c.is_Equality]
            return _first_case(form.pairs[0][0], plain), [*equations, *limits]
    return derived, given


def _first_case(worked: sp.Expr, printed: sp.Expr) -> sp.Expr:
    """Without the cases that have no closed form, and in the symbols of the printed side."""
    for cases in worked.atoms(sp.Piecewise):
        closed = [case for case in cases.args if not case.has(*CALCULUS)]
        worked = put_in(worked, {cases: sp.Piecewise(*closed)} if closed else {})
    named = {symbol.name: symbol for symbol in printed.free_symbols}
    return put_in(worked, {s: named.get(s.name, s) for s in worked.free_symbols})
