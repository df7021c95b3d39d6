"""Earlier equations as a step recasts them: transformed, linearised, or applied to a case.

Algebra cannot get from an equation to its recast form, since that takes a further assumption. The
assumption is named with the verdict.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.outcome import Verdict
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.supports import Support
from chainsym.model import cues
from chainsym.model.unknowns import Unknown
from chainsym.numerics.floats import float_value
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import name_of

_NEAREST, _LAWS_WITHIN = 4, 30
_S = sp.Symbol("s", real=True)
_PLACES = tuple(sp.Rational(n, 7) for n in (2, 3, 5, 8))


class Recast(NamedTuple):
    support: Support
    assumption: str
    best: Verdict = Verdict.PROVED


def recasts(target: Equation, facts: Facts) -> Iterator[Recast]:
    statement = target.statement
    near = dict.fromkeys([*facts.cited_by(statement), *facts.latest(statement, _NEAREST)])
    for source in near:
        for recast in (_transformed, _linearised, _at_every_place):
            yield from recast(source, target)
    yield from _applied(target, facts)


def _with(source: Equation, put: Mapping[sp.Expr, sp.Expr]) -> Equation:
    """Its plain form with these parts replaced."""
    left, right = (put_in(side, put) for side in source.plain)
    nodes = {unknown: unknown.node for unknown in sp.Tuple(left, right).atoms(Unknown)}
    return Equation(put_in(left, nodes), put_in(right, nodes), source.statement)


def _transformed(source: Equation, target: Equation) -> Iterator[Recast]:
    """y′ becomes sY − y(0), or jωY in a phasor equation. It must be linear in its functions."""
    rates = [u for u in source.unknowns if isinstance(u, Unknown) and _order(u)]
    if not rates or any(isinstance(u, Unknown) and _order(u) for u in target.unknowns):
        return
    is_complex = sp.Tuple(*target.written).has(sp.I)
    frequencies = [sp.I * u for u in target.unknowns if u.name == "omega" and is_complex]
    if (variable := _S if _S.name in target.names else next(iter(frequencies), None)) is None:
        return
    put = {}
    for unknown in source.unknowns:
        name = getattr(unknown, "quantity", unknown.name)
        if name and unknown not in target.unknowns and (image := _image(name, target)):
            order, starts = _order(unknown), _starts(name, target)
            known = [
                -(variable ** (order - 1 - n)) * start for n, start in starts.items() if n < order
            ]
            put[unknown] = sp.Add(variable**order * image, *known)
    terms = (term for side in source.plain for term in sp.Add.make_args(side) if term.free_symbols)
    if set(rates) <= put.keys() and all(_is_linear(term, list(put)) for term in terms):
        said = (
            "The initial values that are not written are zero."
            if variable is _S
            else "All varies as exp(jωt)."
        )
        yield Recast((_with(source, put),), f"Its source is transformed. {said}")


def _order(unknown: sp.Symbol) -> int:
    if not isinstance(unknown, Unknown) or not unknown.quantity:
        return 0
    return len(unknown.by) or (name_of(unknown.node).order if unknown.node.is_Symbol else 0)


def _image(name: str, target: Equation) -> sp.Symbol | None:
    """Y(s), Y, ŷ or y̲ for y."""
    own = name_of(name)
    for unknown in sorted(target.unknowns, key=str):
        node = getattr(unknown, "node", unknown)
        if node.is_Symbol or (isinstance(node, AppliedUndef) and node.free_symbols):
            other = name_of(node)
            is_same = (other.letter.lower(), other.subscript) == (own.letter.lower(), own.subscript)
            if is_same and (other.text != name or node.args):
                return unknown
    return None


def _starts(name: str, target: Equation) -> dict[int, sp.Symbol]:
    """The values such as y′(0) that it holds, by their order."""
    calls = [u for u in target.unknowns if isinstance(getattr(u, "node", None), AppliedUndef)]
    at_zero = (u for u in calls if not u.node.free_symbols and not float_value(u.node.args[0], {}))
    return {name_of(u.node).order: u for u in sorted(at_zero, key=str) if u.quantity == name}


def _is_linear(term: sp.Expr, functions: list[sp.Symbol]) -> bool:
    slopes = [sp.diff(term, function) for function in functions if term.has(function)]
    return bool(slopes) and not any(slope.has(*functions) for slope in slopes)


def _linearised(source: Equation, target: Equation) -> Iterator[Recast]:
    """For a small angle, where the words say so."""
    statement = target.statement
    if statement.relation.operator == "≈" or cues.approximates(statement.first.lead):
        waves = sp.Tuple(*source.plain).atoms(sp.sin, sp.cos, sp.tan) - sp.Tuple(
            *target.plain
        ).atoms(sp.Function)
        if put := {
            w: sp.S.One if w.func is sp.cos else w.args[0] for w in waves if w.args[0].is_Symbol
        }:
            angles = ", ".join(sorted({str(wave.args[0]) for wave in put}))
            yield Recast((_with(source, put),), f"Taken as small: {angles}.", Verdict.APPROXIMATE)


def _at_every_place(source: Equation, target: Equation) -> Iterator[Recast]:
    """Coefficients are compared: the source holds for every t, which the statement lacks."""
    variables = [u for u in source.unknowns - target.unknowns if u.name in ("t", "x", "s")]
    is_explicit = source.defined is None and not source.has_notation
    if is_explicit and len(variables) == 1 and target.terms and target.terms < source.terms:
        copies = tuple(_with(source, {variables[0]: place}) for place in _PLACES)
        yield Recast(copies, f"Its source holds for every {variables[0]}.", Verdict.CONSISTENT)


def _applied(target: Equation, facts: Facts) -> Iterator[Recast]:
    """A law in F and v, for F_left and v_left."""
    named = [u for u in target.unknowns if not isinstance(u, Unknown) and name_of(u).subscript]
    if target.defined is None or target.statement.before or len(target.terms) < 3 or not named:
        return
    subject = name_of(target.defined)
    for name in dict.fromkeys([subject.stem, subject.text]):
        for law in facts.definitions(target.statement, name, _LAWS_WITHIN):
            special = [u for u in named if u not in law.unknowns]
            put = {sp.Symbol(name_of(u).stem, real=True): u for u in special}
            is_general = put.keys() <= law.unknowns - target.unknowns and len(put) == len(special)
            if put and is_general and len({name_of(u).subscript for u in special}) == 1:
                pairs = ", ".join(sorted(f"{new} for {old}" for old, new in put.items()))
                yield Recast((_with(law, put),), f"Its source is a general law, with {pairs}.")
            return
