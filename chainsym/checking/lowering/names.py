"""What convention says about a name, where a formula itself does not."""

from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.reading.formulas import Curl, Div, Grad, Laplacian, kind_of, name_of
from chainsym.reading.formulas.notation import (
    Advection,
    Labelled,
    MaterialDerivative,
    Mean,
    Partial,
    RegionIntegral,
    Total,
)

NAMED = (sp.Symbol, AppliedUndef)
NABLAS = (Grad, Div, Curl, Laplacian, Advection)
UNCOMPUTED = (Mean, Total, RegionIntegral, Labelled, MaterialDerivative)
"""Notation that names a value without saying enough to compute it."""

AXES = ("x", "y", "z")
USUAL_FUNCTIONS = frozenset(("f", "u", "v", "w", "x", "y", "z", "phi", "psi"))
USUAL_FIELDS = USUAL_FUNCTIONS | {"g", "p", "rho", "T", "Phi", "Psi"}
USUAL_VARIABLES = frozenset((*AXES, "t", "r", "s", "theta", "tau", "xi"))
USUAL_UNIFORM_VECTORS = frozenset(("a", "c", "g", "k", "omega", "Omega"))
USUAL_CONSTANTS = frozenset("abckC")
USUAL_PARAMETERS = frozenset(("t", "theta", "phi", "s"))
USUAL_COUNTS = frozenset("nmklN")


def nodes_of(tree: sp.Basic) -> Iterator[sp.Basic]:
    """From the top down, but not into the measure of an integral over a region."""
    nodes = sp.preorder_traversal(tree)
    for node in nodes:
        yield node
        if isinstance(node, RegionIntegral):
            nodes.skip()


def names_in(tree: sp.Basic) -> set[str]:
    return {node.name for node in tree.atoms(*NAMED)}


def indefinite_variables(tree: sp.Basic) -> list[sp.Symbol]:
    """Of the outermost integrals that have no ends."""
    if isinstance(tree, sp.Integral) and len(tree.limits[-1]) == 1:
        return [tree.limits[-1][0]]
    return list(dict.fromkeys(v for part in tree.args for v in indefinite_variables(part)))


def letter_of(name: str) -> str:
    """Without the arrow or the bold type: a_1 for avec_1."""
    return name_of(name).without("vec", "bm")


def is_array(node: sp.Expr) -> bool:
    return kind_of(node) != "scalar"


def is_identity(name: str) -> bool:
    plain = name_of(letter_of(name))
    return plain.stem == "I" and not plain.primes and plain.subscript in ("", *"0123456789nm")


def is_usually_constant(name: str) -> bool:
    return name_of(name).stem in USUAL_CONSTANTS or name_of(name).subscript == "0"


def is_partial(derivative: sp.Derivative) -> bool:
    return isinstance(derivative, Partial)


def is_free_real(node: sp.Basic) -> bool:
    """A symbol that nothing was declared of."""
    return node.is_Symbol and node == sp.Symbol(node.name, real=True)


def is_free_whole(symbol: sp.Symbol) -> bool:
    return symbol == sp.Symbol(symbol.name, integer=True)
