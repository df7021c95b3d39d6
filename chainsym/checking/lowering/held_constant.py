"""Which names under a derivative or an integral are taken as constants."""

from collections.abc import Iterator

import sympy as sp

from chainsym.checking.lowering import names
from chainsym.checking.lowering.claims import Claim
from chainsym.checking.lowering.derivatives import PARAMETER
from chainsym.checking.lowering.names import AXES, NABLAS, NAMED, is_partial, names_in, nodes_of
from chainsym.checking.lowering.variation import Variation
from chainsym.reading.formulas import Differential, kind_of, name_of


def integrands_of(claim: Claim) -> list[sp.Expr]:
    return [node.function for node in claim.trees.atoms(sp.Integral, sp.Sum)]


def operands_of(claim: Claim) -> Iterator[tuple[sp.Expr, sp.Basic]]:
    """What is differentiated, with the node that does it."""
    for node in nodes_of(claim.trees):
        if isinstance(node, sp.Derivative | Differential):
            yield node.args[0], node
        elif isinstance(node, NABLAS):
            yield node.args[-1], node


def with_doubtful_varying(claim: Claim, plain: Variation, defined: Variation) -> Variation:
    """In d(uv)/dx = u·dv/dx, or d(mv)/dt = 0, a constant is not the ordinary reading."""
    for operand, node in operands_of(claim):
        usual, held = names.USUAL_FUNCTIONS, set[str]()
        if isinstance(node, NABLAS):
            variables = tuple(v for v in map(plain.symbol, AXES) if v in plain.variables)
            usual, held = names.USUAL_FIELDS, {"t"}
        elif isinstance(node, Differential):
            variables = (PARAMETER,)
        else:
            variables = tuple(dict.fromkeys(v for v in node.variables if v.is_Symbol))
            held = _held_by(node)
        present = defined.reached(names_in(operand))
        symbols = operand.free_symbols - plain.variables
        known = {*plain.depends, *plain.rates, *defined.definitions, *held}
        still = {s.name for s in symbols} - known
        if any(is_bare(variable, operand) for variable in variables):
            continue
        is_idle = not present & {variable.name for variable in variables}
        arrays = {
            s.name
            for s in symbols
            if kind_of(s) == "vector" or (kind_of(s) == "matrix" and not name_of(s).is_capital)
        }
        usual |= {"g", "h"} if "f" in present else set()
        plain = plain.varying(sorted(still if is_idle else still & (usual | arrays)), variables)
    return plain


def _held_by(derivative: sp.Derivative) -> set[str]:
    by = {str(variable) for variable in derivative.variables}
    held = {"t"} if "t" in by else {"t", *names.USUAL_CONSTANTS}
    if is_partial(derivative):
        return held | set(AXES)
    return held | {axis for axis in AXES if by <= set(AXES) and axis < max(by)}


def is_bare(variable: sp.Symbol, tree: sp.Basic) -> bool:
    """Whether it stands in the tree, other than as what an unknown function depends on."""
    if isinstance(tree, NAMED):
        return tree == variable
    parts = [tree.expr] if isinstance(tree, sp.Derivative) else tree.args
    return any(is_bare(variable, part) for part in parts)


def constancy(constants: list[str]) -> str:
    *others, last = constants
    return f"{', '.join(others)} and {last} are constant" if others else f"{last} is constant"


def constants_under_operators(claim: Claim, variation: Variation) -> list[str]:
    """Names that stand beside an unknown function under an operator, or alone under an integral."""
    found: set[str] = set()
    operands = [operand for operand, _ in operands_of(claim)]
    for operand in (*operands, *integrands_of(claim)):
        reached = variation.reached(names_in(operand))
        if reached & variation.depends.keys() or not variation.roots(reached):
            found |= {name for name in names_in(operand) if not variation.roots([name])}
    return sorted(found - variation.definitions.keys())
