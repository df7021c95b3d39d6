"""Products, powers and operators of vectors and matrices, where the order of factors counts."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import notation, terms
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    names_in,
    side_by_side,
    unbracketed,
)
from chainsym.reading.formulas.terms import Built

OPERATORS: dict[str, tuple[type[notation.Notation], str]] = {
    "dot": (notation.Dot, "vv"),
    "cross": (notation.Cross, "vv"),
    "outer": (notation.Outer, "vv"),
    "advection": (notation.Advection, "v."),
    "norm": (notation.Norm, "v"),
    "div": (notation.Div, "v"),
    "curl": (notation.Curl, "v"),
    "grad": (notation.Grad, "."),
    "laplacian": (notation.Laplacian, "."),
    "det": (notation.Det, "m"),
    "trace": (notation.Trace, "m"),
    "transpose": (notation.Transposed, "m"),
}
"""Each with what its arguments are: vectors, matrices or anything."""


class Factor(NamedTuple):
    sign: str
    """The operator before it, or "" where it stands beside the last."""
    term: Built
    node: Node


def is_column(value: sp.Expr) -> bool:
    """A vector, or a matrix that is used as one: a column, or A x."""
    if (kind := kind_of(value)) != "matrix":
        return kind == "vector"
    if isinstance(value, notation.ExplicitMatrix):
        return len(value.rows[0]) == 1
    if value.is_Add or value.is_Mul or isinstance(value, sp.Derivative | notation.Labelled):
        parts = [
            part for part in value.args if isinstance(part, sp.Expr) and kind_of(part) != "scalar"
        ]
        return is_column(parts[-1])
    return str(getattr(value, "name", "A"))[0].islower()


def _heads(node: Node) -> set[str]:
    """The names in a node, with the F of F(t) in place of its t."""
    if node.data in ("name", "applied"):
        return {str(node.children[0])}
    return {name for child in node.children if isinstance(child, Tree) for name in _heads(child)}


def expect_vector(builder: Builder, node: Node, term: Built) -> None:
    """In cross(a, b + c) each lone name is a vector. In cross(m*a, b), m or a must be known."""
    node = unbracketed(node)
    if node.data in ("name", "applied") and kind_of(term.value) == "scalar":
        builder.context.learn("vector", str(node.children[0]))
    elif node.data in ("sum", "signed"):
        for addend in node.children[1:] if node.data == "signed" else node.children[::2]:
            expect_vector(builder, addend, builder.peek(addend))
    elif kind_of(term.value) == "scalar" and len(names := names_in(node) - {"pi"}) == 1:
        builder.context.learn("vector", names.pop())
    if kind_of(term.value) == "scalar" and term.value != 0:
        builder.doubt("Expected a vector. Mark its name, as in \\vec{a} or avec.", node)


def expect_matrix(builder: Builder, node: Node, term: Built) -> None:
    """In det(K - λM) the capitals are matrices, and in x^T the one name is."""
    names = _heads(node)
    if kind_of(term.value) != "matrix":
        bold = {name for name in names if name_of(name).is_vector}
        capitals = {name for name in names if re.match("[A-Z](?:[_']|$)", name)}
        for name in bold or capitals or (names if len(names) == 1 else ()):
            builder.context.learn("matrix", name)
        builder.context.learn("matrices" if bold else "capitals")
        builder.doubt("Expected a matrix. Give it a bold or capital name.", node)


def operated(builder: Builder, name: str, nodes: list[Node], operands: list[Built]) -> Built:
    kind, expected = OPERATORS[name]
    for wanted, node, term in zip(expected, nodes, operands, strict=True):
        if wanted != ".":
            (expect_vector if wanted == "v" else expect_matrix)(builder, node, term)
    if name not in ("det", "trace", "transpose", "dot", "norm"):
        builder.context.learn("vectors")
    builder.names.has_vectors = True
    return terms.node(kind, *operands, is_open=name != "norm")


def field(builder: Builder, head: Token, order: Node, label: Token | None, *nodes: Node) -> Built:
    """∇ and what it acts on."""
    with builder.deeper(head):
        operands = [builder.build(node) for node in nodes]
    count = 0 if order is None else builder.build_exact(order).value
    if count not in (0, 2, 4) or (count and head != "grad"):
        raise Refusal("Cannot read this power of ∇.", order)
    term = operated(builder, "laplacian" if count else str(head), list(nodes), operands)
    if count == 4:
        term = terms.node(notation.Laplacian, term, is_open=True)
    return terms.node(notation.Labelled, term, terms.label(label)) if label else term


def transposed(builder: Builder, node: Node, term: Built) -> Built:
    return operated(builder, "transpose", [node], [term])


def power(builder: Builder, base: Built, exponent: Built, node: Node) -> Built:
    """The square of a vector is its scalar product with itself. Other powers are of matrices."""
    if exponent.value == 2 and is_column(base.value):
        return terms.node(notation.Dot, base, base, is_open=True)
    expect_matrix(builder, node, base)
    return terms.power(base, exponent)


def magnitude(term: Built) -> Built:
    """What bars mean around a vector or a matrix."""
    return terms.node(notation.Norm if is_column(term.value) else notation.Det, term)


def refuse_unmarked_vectors(builder: Builder, factors: list[Factor]) -> None:
    """Read as numbers, x̂ × ŷ and ŷ × x̂ would be equal."""
    for left, right in pairwise(factors):
        ends = side_by_side(left.node)[-1], side_by_side(right.node)[0]
        marked = [set(filter(_is_marked, names_in(factor.node))) for factor in (left, right)]
        are_marked = all(end.data == "name" and _is_marked(end.children[0]) for end in ends)
        is_cross = right.sign == "×" and (are_marked or (all(marked) and marked[0] != marked[1]))
        is_vectorial = right.sign in ("⊗", "@") or is_cross
        are_axes = are_marked and all(name_of(end.children[0]).axis is not None for end in ends)
        for axis in ends if are_axes and right.sign in "·×" else ():
            builder.context.learn("vector", str(axis.children[0]))
        if is_vectorial and "scalar" in (kind_of(left.term.value), kind_of(right.term.value)):
            builder.doubt("Are these vectors? Mark their names, as in \\vec{a}.", right.node)


def _is_marked(name: str) -> bool:
    return not {"hat", "under", "bar"}.isdisjoint(name_of(name).marks)


def paired(builder: Builder, factors: list[Factor]) -> list[Factor]:
    """A cross product is taken before a dot product, and scalars stay where they are."""
    for left, right in pairwise(factors):  # what acts on a ket is an operator
        is_ket = right.node.data == "opaque" and right.node.children[0].startswith("|")
        name = name_of(left.node.children[0]) if is_ket and left.node.data == "name" else None
        if name and ("hat" in name.marks or name.letter in "ABHLMOPSTUVWXYZ"):
            builder.context.learn("matrix", name.text)
    signs = [factor.sign for factor in factors if is_column(factor.term.value)][1:]
    if signs.count("×") > 1 or signs.count("·") > 1:
        builder.doubt("Which product of vectors comes first? Add brackets.", factors[-1].node)
    for is_cross in (True, False):
        done = factors[:1]
        for factor in factors[1:]:
            partners = [i for i, last in enumerate(done) if kind_of(last.term.value) != "scalar"]
            if (factor.sign == "×") != is_cross:
                done.append(factor)
            elif not partners or kind_of(factor.term.value) == "scalar":
                _refuse_half_product(builder, done[-1], factor)
                done.append(factor)
            elif pair := _product_of(builder, done[partners[-1]], factor):
                done[partners[-1]] = done[partners[-1]]._replace(term=pair)
            else:
                done.append(factor)
        factors = done
    if any(f.sign == "/" and kind_of(f.term.value) != "scalar" for f in factors):
        builder.doubt("Cannot divide by a vector or a matrix.", factors[-1].node)
    return factors


def _refuse_half_product(builder: Builder, left: Factor, right: Factor) -> None:
    """In ω × r⃗ and u·∇u the first name is probably a vector too."""
    kinds = [kind_of(factor.term.value) for factor in (left, right)]
    scalar = left if kinds[0] == "scalar" else right
    names = names_in(scalar.node) - {"pi"}
    is_advection = right.sign == "·" and isinstance(right.term.value, notation.Grad)
    is_velocity = is_advection and any(
        name[0] in "uvUVnc" and name[1:2] in ("", "_") for name in names
    )
    if "vector" in kinds and names and (right.sign == "×" or is_velocity) and kinds[0] != kinds[1]:
        builder.doubt(
            "Is this a vector too? Mark its name, or write the factors side by side.", scalar.node
        )


def _product_of(builder: Builder, left: Factor, right: Factor) -> Built | None:
    """The product of two that are no scalars, unless it is one of matrices."""
    first, second = left.term, right.term
    are_columns = is_column(first.value) and is_column(second.value)
    is_vector = "vector" in (kind_of(first.value), kind_of(second.value))
    if right.sign == "/":
        return None
    if right.sign == "⊗" or (right.sign == "×" and are_columns):
        name = "outer" if right.sign == "⊗" else "cross"
        return operated(builder, name, [left.node, right.node], [first, second])
    is_gradient = isinstance(second.value, notation.Grad) and kind_of(second.value) == "matrix"
    if right.sign == "·" and is_gradient:
        if not is_column(first.value):
            builder.doubt("Cannot read this product of two tensors.", right.node)
        latex = second.latex.removeprefix(r"\nabla")
        inner = replace(second, value=second.value.args[0], plain=second.plain[5:-1], latex=latex)
        return terms.node(notation.Advection, first, inner, is_open=True)
    if (
        right.sign == "·"
        and (is_vector or are_columns)
        and builder.context.options["bold"] != "matrix"
    ):
        if any(name[0].isupper() and "bm" in name_of(name).marks for name in names_in(left.node)):
            builder.context.choose("bold", "vector", "matrix")
        return terms.node(notation.Dot, first, second, is_open=True)
    if not is_vector:
        return None
    names = [{name for name in _heads(f.node) if name_of(name).is_vector} for f in (left, right)]
    is_small = kind_of(first.value) == "vector" and not any(name[0].isupper() for name in names[0])
    is_named = right.node.data in ("name", "applied")  # u ∇p has more often lost its dot
    if right.sign == "" and is_small and are_columns and is_named:
        builder.context.choose("bold", "vector", "matrix")
        return terms.node(notation.Outer, first, second, is_open=True)
    if not is_small and not any("vec" in name_of(name).marks for name in names[0]):
        builder.context.learn("matrices")
        for factor, found in zip((left, right), names, strict=True):
            for name in found if base_of(unbracketed(factor.node)).data != "field" else ():
                builder.context.learn("matrix", name)
    builder.doubt(
        "Which product of vectors is this? Write \\cdot or \\times, dot or cross.", right.node
    )
    return None


def compare_sides(
    builder: Builder, sides: list[Node], built: list[Built], is_sum: bool = False
) -> None:
    """A lone name that equals a matrix, or in plain text a vector, is one."""
    values = [term.value for term in built]
    if builder.context.declared is not None or any(value.has(notation.Opaque) for value in values):
        return
    is_matrix = any(
        kind_of(value) == "matrix" and not isinstance(value, notation.Outer) for value in values
    )
    is_vector = not builder.context.is_latex and any(kind_of(value) == "vector" for value in values)
    is_vector &= any(fact[0] in ("vector", "vectors") for fact in builder.context.facts)
    is_square = any(kind_of(value) == "matrix" and not is_column(value) for value in values)
    is_matrix &= not (is_sum and builder.context.knows("vectors"))
    for side, kind in zip(map(unbracketed, sides), map(kind_of, values), strict=True):
        if side.data not in ("name", "applied") or kind == "matrix":
            continue
        if is_matrix and (is_square or kind == "scalar"):
            builder.context.learn("matrix", str(side.children[0]))
        elif is_vector and kind == "scalar":
            builder.context.learn("vector", str(side.children[0]))
