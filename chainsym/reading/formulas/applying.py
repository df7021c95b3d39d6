"""A standard function with its arguments, from sin x to integrate(f, x, 0, L)."""

import re
from collections.abc import Callable
from functools import partial

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import (
    calculus,
    derivatives,
    functions,
    notation,
    tables,
    terms,
    vectors,
)
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.derivatives import variable_of
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.naming import index_value
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    equated,
    is_name,
    items_of,
    name_node,
    names_in,
    start,
    token_at,
)
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.typesetting import name_in_latex

_USES = {
    "diff": "diff(f, x) or diff(f, x, 2)",
    "pdiff": "pdiff(f, x) or pdiff(f, x, y)",
    "integrate": "integrate(f, x) or integrate(f, x, a, b)",
    "sum": "sum(f, k, 1, n)",
    "product": "product(f, k, 1, n)",
    "limit": "limit(f, x, a)",
    "subs": "subs(f, x, a)",
    "material_diff": "material_diff(f, t)",
    "Piecewise": "Piecewise((a, x > 0), (b, otherwise))",
    "Matrix": "Matrix([[a, b], [c, d]])",
}
_NODES = {
    "mean": notation.Mean,
    "differential": notation.Differential,
    "O": notation.BigO,
    "expectation": notation.Expectation,
    "variance": notation.Variance,
    "covariance": notation.Covariance,
    "kronecker": notation.Kronecker,
}
_LOGARITHMS = {
    "e": ("ln", "natural logarithm. Write lg for base 10"),
    10: ("lg", "logarithm to base 10"),
    2: ("log2", "logarithm to base 2"),
}
_OF_TWO = {"Rational", "covariance", "kronecker", *functions.OF_TWO_ARGUMENTS}
_TRANSFORMS = {  # with the variables that it usually comes from and goes to
    "laplace": (notation.Laplace, "t", "s p"),
    "inverse_laplace": (notation.InverseLaplace, "s p", "t"),
    "fourier": (notation.Fourier, "t x", "omega k xi nu"),
    "inverse_fourier": (notation.InverseFourier, "omega k xi nu", "t x"),
}


def apply(builder: Builder, function: list[Node], arguments: list[Node]) -> Built:
    """`function` is its token, then the _ with the base and the ^ with the exponent, or None."""
    token, _, base, caret, exponent = function
    name = functions.standard_name(token)
    raised = None if exponent is None else builder.build_exact(exponent)
    if raised and raised.value == -1:
        if name not in functions.INVERSES:
            reason = (
                f"This could be the inverse function or 1/{token}. Write the one that is meant."
            )
            raise Refusal(functions.UNCLEAR_ARCCOT if name == "cot" else reason, caret)
        builder.context.note(f"{token}^-1 is read as the inverse function.", token)
        name, raised = functions.INVERSES[name], None
    if base is None:
        if token.lower() == "log" and name == "ln":
            name, words = _LOGARITHMS[builder.context.choose("log_base", *_LOGARITHMS)]
            builder.context.note(f"log is read as the {words}.", token)
        term = call(builder, name, token, arguments)
    elif token.lower() == "log":
        _count(token, arguments, 1)
        term = terms.logarithm(builder.build(arguments[0]), builder.build_exact(base))
    else:
        raise NotUnderstood(f"{token} takes no subscript.", base)
    term = terms.power(term, raised) if raised else term
    builder.measure(term.value)
    return term


def _count(token: Token, arguments: list[Node], count: int) -> None:
    if len(arguments) != count:
        raise Refusal(f"{token} takes {'one argument' if count == 1 else 'two arguments'}.", token)


def call(builder: Builder, name: str, token: Token, arguments: list[Node]) -> Built:
    if name in _USES:
        if term := _with_variables(builder, name, arguments[0], arguments[1:]):
            return term
        raise Refusal(f"Write {_USES[name]}.", token)
    if name == "diag":
        return tables.diagonal(builder, arguments, token)
    if name in _TRANSFORMS and len(arguments) == 3:
        return _transform(builder, name, arguments[0], variable_of(arguments[1]), arguments[2])
    if name in functions.OF_SEVERAL_ARGUMENTS:
        if len(arguments) < 2:
            if builder.context.options.opaque:
                return unknown(builder, token, [builder.build(arguments[0])])
            raise Refusal(f"{token} takes two or more arguments.", token)
    elif name in _TRANSFORMS:
        raise Refusal(f"Write {name}(f, t, s), with both variables.", token)
    elif name in vectors.OPERATORS:
        _count(token, arguments, len(vectors.OPERATORS[name][1]))
    else:
        _count(token, arguments, 2 if name in _OF_TWO else 1)
    return of_terms(builder, name, arguments, [builder.build(node) for node in arguments])


def of_terms(builder: Builder, name: str, nodes: list[Node], operands: list[Built]) -> Built:
    first = operands[0]
    if name == "abs" and isinstance(first.value, notation.Norm):
        return first  # ||a||
    if name == "abs" and builder.names.has_vectors and kind_of(first.value) != "scalar":
        return vectors.magnitude(first)
    if name in vectors.OPERATORS:
        return vectors.operated(builder, name, nodes, operands)
    if name == "inv":
        return vectors.power(builder, first, terms.signed("-", terms.number("1")), nodes[0])
    if name == "cis":  # r∠φ
        return terms.call("exp", [terms.product(terms.IMAGINARY, [("*", first)])])
    if name == "Rational":
        return terms.quotient(*operands)
    if name in _NODES:
        return terms.node(_NODES[name], *operands)
    return derivatives.made(nodes[0], terms.call, name, operands)


def overlined(builder: Builder, node: Node) -> Built:
    """A bar over more than a name: the conjugate if there is an i under it, or else a mean."""
    term = builder.build(node)
    return of_terms(builder, "conjugate" if term.value.has(sp.I) else "mean", [node], [term])


def unknown(builder: Builder, token: Token, operands: list[Built]) -> Built:
    builder.context.note(f"The function {token} is not known, and is taken as it stands.", token)
    plain, latex = terms.listed(operands)
    is_scalar = all(operand.value.is_commutative for operand in operands)
    value = (notation.OpaqueCall if is_scalar else notation.OpaqueArrayCall)(
        str(token), *(operand.value for operand in operands)
    )
    return Built(value, f"{token}({plain})", rf"{name_in_latex(token)}\left({latex}\right)")


def _transform(builder: Builder, name: str, body: Node, old: Token, new: Node) -> Built:
    """Under it, the usual names of functions are functions, and so is a name that stands alone."""
    names = names_in(body) - {"e", "pi", "i", "j", old}
    usual = "FGHUVWXY" if name.startswith("inverse") else "fghuvwxy"
    for inner in names:
        is_alone = is_name(body, inner) and name_of(inner).letter.lower() not in "abck"
        if is_alone or name_of(inner).letter in usual or name_of(inner).rate:
            builder.context.learn("called", inner, (str(old),))
    with builder.deeper(body), builder.names.binding(old) as variable:
        term = builder.build(body)
    return terms.node(_TRANSFORMS[name][0], term, variable, builder.build(new))


def special(
    builder: Builder, token: Token, name: str, group: Node, at: Node | None = None
) -> Built:
    """Γ(x), J_0(x), Re(z), O(x), E[X], a transform, and a function that is not known."""
    items = items_of(group)
    if name in _TRANSFORMS:
        old, new = (
            next((variable for variable in usual.split() if variable in among), usual.split()[0])
            for usual, among in zip(
                _TRANSFORMS[name][1:], (names_in(group), builder.context.names), strict=True
            )
        )
        at = at or name_node(new, token)
        return _transform(builder, name, items[0], token_at("NAME", old, start(token)), at)
    with builder.deeper(group):
        operands = [(builder.build_exact if name == "O" else builder.build)(i) for i in items]
    if name == "unknown":
        return unknown(builder, token, operands)
    if name.startswith("bessel"):
        text = name_of(token).subscript
        order = sp.Rational(text) if "/" in text else index_value(text)
        operands.insert(0, Built(order, text, sp.latex(order)))
    return of_terms(builder, name, [group], operands)


def _with_variables(builder: Builder, name: str, body: Node, rest: list[Node]) -> Built | None:
    """The functions that take variables, bounds or rows. None if these are not in order."""
    if name == "Matrix":
        return tables.listed_matrix(builder, body) if body.data == "group" and not rest else None
    if name == "Piecewise":
        return tables.cases(builder, [items_of(case) for case in (body, *rest)], body)
    quoted = str(rest[-1].children[0]) if rest and rest[-1].data == "unit" else ""
    if name == "limit":
        if rest and (approach := equated(rest[0], "→")):
            rest = [*approach, *rest[1:]]
        is_right = len(rest) == 2 + bool(quoted) and quoted in ("", "+", "-", "+-")
        return calculus.limit(builder, body, rest[0], rest[1], quoted) if is_right else None
    if name == "subs":
        return calculus.substitution(builder, body, *rest) if len(rest) == 2 else None
    if name == "sum" and not rest:
        return terms.node(notation.Total, builder.build(body), is_open=True)
    if name == "integrate" and re.fullmatch(r"[\w∮…().,+\-*/^' ]+", quoted) and len(rest) == 1:
        return calculus.region_integral(builder, body, quoted)
    if not rest:
        return None
    if "diff" in name:
        sign = {"diff": "d", "pdiff": "∂", "material_diff": "D"}[name]
        variables = _variables(rest)
        return derivatives.derivative(builder, body, variables, sign) if variables else None
    is_flat = len(rest) == 3 and all(len(items_of(node)) == 1 for node in rest)
    built: Callable[[], Built] | None = None
    for extent in [rest] if is_flat else map(items_of, rest):
        if name == "integrate" and len(extent) in (1, 3):
            built = partial(calculus.integral, builder, body, extent, built)
        elif len(extent) == 3:
            built = partial(calculus.series, builder, body, extent, name == "product", built)
        else:
            return None
    return built() if built else None


def _variables(nodes: list[Node]) -> list[tuple[Node, Node | None]]:
    """x, 2, y and (x, 2), y."""
    variables: list[tuple[Node, Node | None]] = []
    for node in nodes:
        variable, *order = items_of(node)
        if not order and not names_in(node) and variables and variables[-1][1] is None:
            variables[-1] = variables[-1][0], node
        elif len(order) > 1:
            return []
        else:
            is_applied = variable.data == "applied"  # SymPy prints x(t) where x is a function
            name = Tree("name", variable.children[:1]) if is_applied else variable
            variables.append((name, order[0] if order else None))
    return variables
