"""The smallest repair of an equation that `check` has refuted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import sympy as sp

from chainsym.checking.definitions import with_nominal_values
from chainsym.checking.lowering.claims import Triple
from chainsym.checking.lowering.names import indefinite_variables
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.relations import check_relation
from chainsym.checking.verdicts import annotated
from chainsym.numerics.calculus import work_out
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import worked_out
from chainsym.one_liners.answer import Answer
from chainsym.one_liners.question import Link, Side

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
        side = with_nominal_values(written)
        return bool(check_relation(derived, "=", side, given, domain, _PROOF_SECONDS))

    model = derived
    if (by := indefinite_variables(derived)) or derived.has(sp.Limit):  # these have no float value
        constant = worked_out(in_si(printed.written)).as_independent(*by, as_Add=True)[0]
        model = work_out(in_si(derived), domain).expr + (constant if by else 0)
    return find_repairs(printed.formula or printed.written, model, domain, given=given, holds=holds)
