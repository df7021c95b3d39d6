"""A statement with its support as real equations: as plain algebra, or with calculus worked out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.effort import Effort
from chainsym.checking.lowering import Lowered, lowered_forms
from chainsym.checking.lowering.claims import claim_of
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Verdict
from chainsym.checking.repair.floats import unknowns_of
from chainsym.errors import InputError
from chainsym.inferring.facts import Equation
from chainsym.inferring.sieve import EXACT, holds_on
from chainsym.model.unknowns import USUAL_VARIABLES
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import CALCULUS, put_in
from chainsym.reading.formulas import Det, Quantity

Sides = tuple[sp.Expr, sp.Expr]

_LOWERING = Effort(0.4, by_clock=False)
_MOST_FORMS, _MOST_EQUATIONS = 2, 14
_LOOSEST = 0.03


@dataclass(frozen=True)
class View:
    claim: Sides
    given: tuple[Sides, ...]
    """These two are what a proof is of."""
    pairs: tuple[Sides, ...]
    equations: tuple[Sides, ...]
    """And these the same in real unknowns, for the sieve."""
    best: Verdict = Verdict.PROVED
    conditions: Sequence[str] = ()
    notes: Sequence[str] = ()

    def passes(self, within: float = EXACT) -> bool:
        return holds_on(self.pairs, self.equations, within)


def plain_views(target: Equation, support: Sequence[Equation]) -> Iterator[View]:
    """In SI; then in the digits as printed, if that is something else."""
    every = (target, *support)
    for claim, *given in dict.fromkeys([every, tuple(e.without_units for e in every)]):
        equations = tuple(equation.plain for equation in given)
        yield View(claim.plain, equations, (claim.plain,), equations)


def worked_views(claim: Sides, support: Sequence[Equation], domain: Domain) -> Iterator[View]:
    """One for each reading of what varies with what."""
    claim, *given = _with_one_signature([claim, *(equation.written for equation in support)])
    triples = [(left, "=", right) for left, right in given]
    forms = lowered_forms(claim_of(claim[0], "=", claim[1], triples, domain))
    may_be_slow = sp.Tuple(claim, *given).has(*CALCULUS, Det)
    for form in islice(iter(lambda: _next_form(forms, may_be_slow), None), _MOST_FORMS):
        pairs, equations = tuple(form.pairs), (*form.equations, *form.consequences)
        if pairs and form.proves and all(_is_plain(s) for e in (*pairs, *equations) for s in e):
            binding = _binding(pairs, form.equations, form.consequences)
            if len(binding) <= _MOST_EQUATIONS:
                said = form.best, form.conditions, tuple(form.notes)
                yield View(claim, tuple(given), pairs, binding, *said)


def _binding(
    pairs: Sequence[Sides], equations: Sequence[Sides], consequences: Sequence[Sides]
) -> tuple[Sides, ...]:
    """Less each derivative of an equation that only ties up an unknown of its own."""
    kept = dict.fromkeys(consequences)
    while True:
        counts = Counter(u for sides in (*pairs, *equations, *kept) for u in _unknowns(sides))
        idle = [sides for sides in kept if any(counts[u] == 1 for u in _unknowns(sides))]
        if not idle:
            return (*equations, *kept)
        kept = {sides: None for sides in kept if sides not in idle}


def _unknowns(sides: Sides) -> frozenset[sp.Basic]:
    return unknowns_of(sides[0]) | unknowns_of(sides[1])


def tolerance(equations: Sequence[Equation]) -> float:
    """How far the rounding of their numbers may leave two sides apart."""
    numbers = {n for e in equations if e.is_rounded for n in sp.Tuple(*e.written).atoms(Quantity)}
    digits = (int(n.digits.partition("e")[0].replace(".", "")) for n in numbers if _may_round(n))
    return min(EXACT + sum(1 / count for count in digits if count), _LOOSEST)


def exact(sides: Sides) -> Sides:
    return in_si(sides[0]), in_si(sides[1])


def _may_round(number: Quantity) -> bool:
    return (
        "." in number.digits and number.digits not in ("0.5", "0.25", "1.5")
    ) or number.value > 99


def _next_form(forms: Iterator[Lowered], may_be_slow: bool) -> Lowered | None:
    try:
        return _LOWERING.run(1, lambda: next(forms, None)) if may_be_slow else next(forms, None)
    except (InputError, RecursionError):
        return None


def _is_plain(tree: sp.Basic) -> bool:
    return all(unknown.is_Symbol for unknown in unknowns_of(tree))


def _with_one_signature(equations: list[Sides]) -> list[Sides]:
    """u is u(x) beside ∂u/∂x and u(z) beside ∂u/∂z. Together they speak of u(x, z)."""
    every = sp.Tuple(*equations)
    by = {
        variable for derivative in every.atoms(sp.Derivative) for variable in derivative.variables
    }
    calls = defaultdict(list)
    for call in every.atoms(AppliedUndef):
        if all(argument.is_Symbol for argument in call.args):
            calls[call.func].append(call)
    merged: dict[sp.Basic, sp.Basic] = {}
    for function, uses in calls.items():
        if len({len(call.args) for call in uses}) == 1:
            uses = [call for call in uses if set(call.args) <= by]
        if len(uses) > 1:
            variables = sorted({argument for call in uses for argument in call.args}, key=str)
            merged |= dict.fromkeys(uses, function(*variables))
    for left, right in equations:  # y = x² beside y(0)
        at_points = {
            c.func for c in every.atoms(AppliedUndef) if c.name == str(left) and len(c.args) == 1
        }
        variables = [symbol for symbol in right.free_symbols if symbol.name in USUAL_VARIABLES]
        if left.is_Symbol and len(variables) == 1 and at_points and not at_points & calls.keys():
            merged[left] = at_points.pop()(*variables)
    return [(put_in(a, merged), put_in(b, merged)) for a, b in equations] if merged else equations
