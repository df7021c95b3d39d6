"""A formula as plain algebra, in which each derivative, integral or vector term is one unknown.

Most steps of a derivation only move such terms about. What holds whatever their values are holds
for them too; for vectors and matrices, since the formula is linear in them, entry by entry.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.numerics.unevaluated import CALCULUS, put_in, worked_out
from chainsym.quantities.units import read_unit
from chainsym.reading.formulas import (
    Notation,
    Opaque,
    OpaqueCall,
    Partial,
    PlusMinus,
    Quantity,
    UnitFactor,
    kind_of,
    name_of,
    write_formula,
)
from chainsym.reading.formulas.names import compose
from chainsym.reading.formulas.naming import applied
from chainsym.reading.formulas.opaque import names_of

USUAL_VARIABLES = frozenset("txyz")
_WHOLE = (Notation, *CALCULUS, sp.Subs, sp.Piecewise, AppliedUndef, sp.Derivative)
_NUMBERS = (Quantity, UnitFactor, PlusMinus)
_OF_COMPLEX_NUMBERS = (sp.conjugate, sp.re, sp.im, sp.arg, sp.Abs)

Calls = frozenset[AppliedUndef]


class Unknown(sp.Symbol):
    """A real symbol that stands for `node`. All the spellings of one thing give equal symbols.

    Its name is in brackets, so that it can be no name of the author's.
    """

    __slots__ = ("node",)
    node: sp.Expr
    """In one of those spellings. Dots and primes with a known variable have become a Derivative."""

    def __new__(cls, text: str, node: sp.Expr) -> "Unknown":
        unknown: Unknown = sp.Symbol.__xnew__(cls, f"⟦{text}⟧", real=True)
        unknown.node = node
        return unknown

    def __getnewargs_ex__(self) -> tuple[tuple[str, sp.Expr], dict[str, Any]]:
        return (self.text, self.node), {}

    @property
    def text(self) -> str:
        return str(self.name[1:-1])

    @property
    def quantity(self) -> str | None:
        """The y of y(0), of a vector y and of d²y/dx². More than one name gives None."""
        inner = self.node
        while isinstance(inner, sp.Derivative):
            inner = inner.expr
        return name_of(inner).base if isinstance(inner, sp.Symbol | AppliedUndef) else None

    @property
    def by(self) -> tuple[str, ...]:
        """What it is differentiated by, as often as it is: ("x", "x") for d²y/dx²."""
        steps = _steps(self.node)[1]
        return tuple(sorted(variable.name for _, variable, n in steps for _ in range(_times(n))))


def general_calls(tree: sp.Basic) -> Calls:
    """Those that are the function itself, as x(t) is, and not one value of it, as x(0) is."""
    by = {v for derivative in tree.atoms(sp.Derivative) for v, _ in derivative.variable_count}
    calls = [
        call
        for call in tree.atoms(AppliedUndef)
        if all(a in by or (a.is_Symbol and a.name in USUAL_VARIABLES) for a in call.args)
    ]
    counts = Counter(call.name for call in calls)
    return frozenset(call for call in calls if counts[call.name] == 1)


@lru_cache(maxsize=50_000)
def opaque(tree: sp.Expr, general: Calls) -> sp.Expr:
    if isinstance(tree, _NUMBERS) or (tree.is_Atom and tree.is_number and tree.is_finite):
        return tree
    if tree.is_Mul and len(word := [f for f in _factors(tree) if not f.is_commutative]) > 1:
        scalars = [opaque(factor, general) for factor in _factors(tree) if factor.is_commutative]
        text = " ".join(_text(matrix, general, is_factor=True) for matrix in word)
        return sp.Mul(*scalars, Unknown(text, sp.Mul(*word, evaluate=False)), evaluate=False)
    node = _standard(tree, general)
    if node.is_Symbol and not (name_of(node).is_vector or name_of(node).rate):
        return node if node.is_commutative else sp.Symbol(node.name, real=True)
    is_algebra = node.is_Add or node.is_Mul
    is_of_array = not is_algebra and any(kind_of(part) != "scalar" for part in node.args)
    may_be_complex = isinstance(node, _OF_COMPLEX_NUMBERS) and node.has(Opaque)
    if is_of_array or may_be_complex or node.is_Atom or isinstance(node, _WHOLE):
        return Unknown(_name(node, general), node)
    return put_in(node, {part: opaque(part, general) for part in node.args})


def unbracketed(text: str) -> str:
    """A message that speaks of unknowns, as it is shown."""
    return text.replace("⟦", "").replace("⟧", "")


def _factors(node: sp.Expr) -> Iterator[sp.Expr]:
    for factor in node.args:
        yield from _factors(factor) if factor.is_Mul else [factor]


def _symbol(name: str, like: sp.Expr) -> sp.Symbol:
    return sp.Symbol(name, real=True) if like.is_commutative else sp.Symbol(name, commutative=False)


def _standard(node: sp.Expr, general: Calls) -> sp.Expr:
    """x for x(t), a_1 for the term a_(1), and a Derivative for ẋ and for y'(x)."""
    if not isinstance(node, sp.Symbol | AppliedUndef):
        return node
    name = name_of(node)
    if name.is_sequence and node.args:
        indices = (write_formula(index).replace("*", "") for index in node.args)
        stem = name.text[:-1].rstrip("'")
        node = _symbol(compose(stem, ",".join(indices), name.text.count("'")), node)
        return _standard(node, general)
    if node.args and node not in general:
        return node
    is_label = name.superscript in ("1", "2")  # of a harmonic or an order, more often than not
    if name.rate and (name.rate.variable or (len(node.args) == 1 and not is_label)):
        by = sp.Symbol(name.rate.variable, real=True) if name.rate.variable else node.args[0]
        function = applied(_symbol(name.rate.name, node), [by])
        return sp.Derivative(function, (by, name.rate.order), evaluate=False)
    return _symbol(name.text, node) if node.args else node


def _steps(node: sp.Expr) -> tuple[sp.Expr, list[tuple[str, sp.Expr, sp.Expr]]]:
    """What is differentiated, and the sign, the variable and the order of each derivative."""
    steps = []
    while isinstance(node, sp.Derivative):
        sign = "∂" if isinstance(node, Partial) else "d"
        steps += [(sign, variable, sp.S(order)) for variable, order in node.variable_count]
        node = node.expr
        if isinstance(node, AppliedUndef) and name_of(node).rate and node.args == steps[-1][1:2]:
            node = _standard(node, frozenset([node]))
    return node, steps


def _times(order: sp.Expr) -> int:
    return min(int(order), 99) if order.is_Integer else 1


def _name(node: sp.Basic, general: Calls) -> str:
    if isinstance(node, sp.Derivative):
        inner, steps = _steps(node)
        by = [
            sign + _text(variable, general) + ("" if order.is_Integer else f"^({order})")
            for sign, variable, order in steps
            for _ in range(_times(order))
        ]
        is_itself = isinstance(inner, AppliedUndef) and inner.args == steps[-1][1:2]
        return f"d({inner.name if is_itself else _text(inner, general)})/{' '.join(sorted(by))}"
    if node.is_Atom or not node.args:
        return str(getattr(node, "name", node))
    if isinstance(node, OpaqueCall):
        return f"{node.text}({', '.join(_text(part, general) for part in node.args[1:])})"
    if isinstance(node, Opaque):  # its names stand in its text, unless others were put in
        pairs = zip_longest(names_of(node.text), (_text(part, general) for part in node.args[1:]))
        return " ".join([node.text, *(f"at {a} = {b}" for a, b in pairs if b not in (a, None))])
    head = getattr(node, "name", type(node).__name__)
    return f"{head}({', '.join(_text(part, general) for part in node.args)})"


def _text(part: sp.Basic, general: Calls, is_factor: bool = False) -> str:
    """One spelling, whatever the order of its terms."""
    if not isinstance(part, sp.Expr):
        return _name(part, general)
    inner = opaque(part, general)
    if inner.is_Symbol:
        return unbracketed(inner.name)
    exact = {
        size: getattr(size, "value", sp.S.One) * (read_unit(size.unit).scale if size.unit else 1)
        for size in inner.atoms(Quantity, UnitFactor)
    }
    text = unbracketed(write_formula(worked_out(put_in(inner, exact))))
    return f"({text})" if is_factor else text
