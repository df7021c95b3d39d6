"""Derivatives, however they were written, and what they show about the names under them."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from lark import Token, Tree
from sympy.core.function import AppliedUndef

from chainsym.reading.formulas import notation, terms
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.reading.formulas.limits import MOST_ORDER
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    items_of,
    name_node,
    names_in,
    unbracketed,
    walk,
)
from chainsym.reading.formulas.terms import Built

COORDINATES = {"x", "y", "z", "t"}


def made(place: Node, construct: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    """SymPy's node, or a refusal where SymPy does not take these arguments."""
    try:
        return construct(*arguments, **keywords)
    except (ValueError, TypeError, NotImplementedError) as error:
        raise Refusal("This has no meaning with these variables and bounds.", place) from error


def variable_of(node: Node) -> Token:
    node = unbracketed(node)
    if node.data != "name" or node.children[0] == "pi":
        raise Refusal("Expected the name of a variable.", node)
    token: Token = node.children[0]
    return token


def stacked_derivative(
    builder: Builder,
    sign: Token,
    above: Node,
    below: Node,
    operand: Node,
    order: Node,
    by: Node,
    _: Token,
) -> Built:
    if operand is None:
        raise Refusal("This derivative acts on nothing.", sign)
    variables = [(base_of(v), v.children[2] if v.data == "power" else None) for v in by.children]
    orders = [_order(builder, count).value for _, count in variables]
    if sp.Add(*map(evaluated, orders)) != evaluated(_order(builder, order).value):
        raise Refusal("The orders above and below the line differ.", sign)
    term = derivative(builder, operand, variables, str(sign))
    first, *rest = [builder.build(above), term] if above else [term]
    factors = [("*", factor) for factor in rest] + ([("/", builder.build(below))] if below else [])
    return terms.product(first, factors)


def _order(builder: Builder, node: Node | None) -> Built:
    if node is None:
        return terms.number("1")
    order = builder.build_exact(node)
    value = evaluated(order.value)
    if value.is_number and not (value.is_Integer and 0 < value <= MOST_ORDER):
        raise Refusal(f"The order of a derivative is a whole number from 1 to {MOST_ORDER}.", node)
    return order


def varying(
    builder: Builder, operand: Node, variables: list[str], sign: str
) -> tuple[Built, set[str]]:
    """Build what is differentiated or evaluated, and record that it depends on the variables."""
    first = len(builder.names.mentioned)
    with builder.deeper(operand):
        term = builder.build(operand)
    names = set(builder.names.mentioned[first:])
    names |= {node.children[0] for node in walk(operand) if node.data == "applied"} & {*variables}
    is_compound = unbracketed(operand).data not in ("name", "derivative")
    for variable in variables:
        others = COORDINATES - {variable} if sign == "∂" and is_compound else set()
        others |= {"g"} if len(names) > 1 and "f" not in names else set()  # gravity
        builder.context.learn("varies", tuple(sorted(names - others)), variable, sign)
    return term, names


def derivative(
    builder: Builder, operand: Node, variables: list[tuple[Node, Node | None]], sign: str
) -> Built:
    """`sign` is d, ∂ or D."""
    tokens = [variable_of(variable) for variable, _ in variables]
    term, names = varying(builder, operand, [*map(str, tokens)], sign)
    mentioned = len(builder.names.mentioned)
    mutual = builder.meanings.mutual
    by = [(builder.names.symbol if t in mutual else builder.names.term)(t) for t in tokens]
    del builder.names.mentioned[mentioned:]
    for token, variable in zip(tokens, by, strict=True):
        if not isinstance(variable.value, sp.Symbol | AppliedUndef):
            raise Refusal(f"{token} is a constant, and no variable.", token)
    orders = [_order(builder, order) for _, order in variables]
    counts = [evaluated(order.value) for order in orders]
    if sign != "∂" and (sign == "D" or any(builder.meanings.is_field(n, tokens[0]) for n in names)):
        for variable, count in zip(by, counts, strict=True):
            for _ in range(count if count.is_Integer else 0):
                term = terms.node(notation.MaterialDerivative, term, variable, is_open=True)
        if all(count.is_Integer for count in counts):
            return term
        raise Refusal("The order of this derivative must be a number.", operand)
    constants = sorted(n for n in names - {*tokens} if n not in builder.meanings.arguments)
    if constants and term.value.has(AppliedUndef):
        builder.context.note(
            f"{', '.join(constants)}: read as constant in the derivative.", operand
        )
    kind = notation.Partial if sign == "∂" else sp.Derivative
    pairs = [(variable.value, count) for variable, count in zip(by, counts, strict=True)]
    inner = term.value
    if isinstance(inner, sp.Derivative) and type(inner) is not kind:
        inner = sp.Mul(1, inner, evaluate=False)  # or SymPy would merge a ∂ with a d
    value = made(operand, kind, inner, *pairs, evaluate=False)
    typeset = r"\partial" if sign == "∂" else r"\mathrm{d}"
    plain, below = [term.plain], ""
    for variable, order in zip(by, orders, strict=True):
        is_first = order.value == 1
        plain += [variable.plain if is_first else f"({variable.plain}, {order.plain})"]
        below += f" {typeset} {variable.latex}" + ("" if is_first else f"^{{{order.latex}}}")
    total = sp.Add(*counts)
    above = typeset + (
        "" if total == 1 else f"^{{{total if total.is_Integer else sp.latex(total)}}}"
    )
    if isinstance(term.value, sp.Symbol | AppliedUndef):
        latex = rf"\frac{{{above} {term.latex}}}{{{below.strip()}}}"
    else:
        latex = rf"\frac{{{above}}}{{{below.strip()}}}\left({term.latex}\right)"
    name = "pdiff" if sign == "∂" else "diff"
    is_open = latex.endswith(")")
    return Built(
        value, f"{name}({', '.join(plain)})", latex, is_fraction=not is_open, is_open=is_open
    )


def by_subscript(builder: Builder, token: Token, arguments: Node | None = None) -> Built | None:
    """u_xx, where the formulas show that subscripts of u are derivatives."""
    name = name_of(token)
    if not (name.subscript and builder.context.knows("subscripts", name.stem)):
        return None
    is_general = arguments is None or all(
        item.data == "name" and item.children[0] in COORDINATES for item in items_of(arguments)
    )
    if not (set(name.subscript) <= COORDINATES and is_general) or name.primes or name.superscript:
        return None
    operand, *variables = (name_node(text, token) for text in (name.stem, *name.subscript))
    builder.context.note(f"{token} is read as a derivative.", token)
    operand = Tree("applied", [*operand.children, arguments]) if arguments else operand
    return derivative(builder, operand, [(variable, None) for variable in variables], "∂")


def primed(builder: Builder, operand: Node, primes: Token) -> Built:
    """(x^2)' and (fg)' are derivatives. Beside an average, a prime marks a fluctuation."""
    names = names_in(operand) - {"pi", "e"}
    are_functions = names <= set("fghuv") or any(name.endswith("'") for name in names)
    facts = builder.context.facts
    known = {fact[2] for fact in facts if fact[0] in ("depends", "field") and fact[1] in names}
    is_by_x = "x" in names or (are_functions and len(names) > 1) or known == {("x",)}
    names = {"t"} if known == {("t",)} else names
    is_by_x, are_functions = is_by_x and names != {"t"}, are_functions and names != {"t"}
    is_unclear = "overline" in builder.context.text or unbracketed(operand).data == "name"
    if is_unclear or not (is_by_x or (len(names) == 1 and not are_functions)):
        raise Refusal("Is this prime a derivative, and by which variable? Write d/dx.", primes)
    variable = name_node("x" if is_by_x else names.pop(), primes)
    builder.context.note(f"The prime is read as a derivative by {variable.children[0]}.", primes)
    return derivative(builder, operand, [(variable, None)] * len(primes), "d")
