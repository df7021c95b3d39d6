"""Matrices, and cases with their conditions."""

from itertools import pairwise

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import terms
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.limits import MOST_CASE_LISTS, MOST_ROWS
from chainsym.reading.formulas.notation import Det, ExplicitMatrix, Omitted
from chainsym.reading.formulas.scopes import before_atom, in_braces
from chainsym.reading.formulas.signs import OPENING
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    items_of,
    names_in,
    start,
    token_at,
    unbracketed,
)
from chainsym.reading.formulas.terms import Built

_OTHERWISE = Built(sp.true, "True", r"\text{otherwise}")


def with_clean_cells(tokens: list[Token]) -> list[Token]:
    """Without the punctuation in a table. In cases, ", & if" is one step to the condition."""
    clean: list[Token] = []
    opened: list[Token] = []
    for token in tokens:
        table = opened[-1] if opened and opened[-1].type == "TABLE" else None
        if table and token.type in ("CELL", "BREAK", "CLOSE"):
            _brace_fraction(clean)
        if table and token.type in ("BREAK", "CLOSE"):
            while clean[-1].type in ("COMMA", "BREAK") or (
                clean[-1].type == "CELL" and "cases" in table
            ):
                clean.pop()
        elif table and "cases" in table and token.type in ("COMMA", "CELL", "WORD"):
            if token not in ("and", "or") and clean[-1].type != "CELL":
                clean.append(token.update(type="CELL"))
            if token == "otherwise":
                token = token.update(type="CONSTANT")
            elif token not in ("and", "or"):
                continue
        clean.append(token)
        if token.type in OPENING:
            opened.append(token)
        elif token.type in ("CLOSE", "CLOSE_BAR"):
            opened.pop()
    return clean


def _brace_fraction(tokens: list[Token]) -> None:
    """The cell that ends here needs no braces around its \\over."""
    first, has_line = len(tokens), False
    while tokens[first - 1].type not in ("CELL", "BREAK", "TABLE"):
        has_line |= tokens[first - 1].type == "OVER"
        first = before_atom(tokens, first)
    if has_line:
        tokens[first:] = in_braces(tokens[first:])


def table(builder: Builder, opening: Token, *parts: Node) -> Built:
    rows = [row.children[::2] for row in parts[:-1:2]]
    if "cases" in opening:
        return cases(builder, rows, opening)
    term = matrix(builder, rows, opening)
    if opening.startswith("V"):
        raise Refusal("Is this a matrix, its determinant or its norm? Use bmatrix.", opening)
    return terms.node(Det, term) if opening.startswith("v") else term


def listed_matrix(builder: Builder, group: Node) -> Built:
    """[[a, b], [c, d]] by rows, or the column (a, b, c)."""
    return matrix(
        builder, [items_of(row) if _is_row(row) else [row] for row in items_of(group)], group
    )


def diagonal(builder: Builder, entries: list[Node], place: Token) -> Built:
    if not 1 < len(entries) <= MOST_ROWS:
        raise Refusal(f"Give diag from 2 to {MOST_ROWS} entries.", place)
    zero = Tree("number", [token_at("NUMBER", "0", start(place))])
    return matrix(
        builder, [[e if e is other else zero for other in entries] for e in entries], place
    )


def _is_row(node: Node) -> bool:
    return node.data == "group" and node.children[0] == "["


def matrix(builder: Builder, rows: list[list[Node]], place: Node) -> Built:
    if len({len(row) for row in rows}) > 1:
        raise Refusal("The rows of this matrix differ in length.", place)
    if max(len(rows), len(rows[0])) > MOST_ROWS:
        raise Refusal(f"A matrix may have at most {MOST_ROWS} rows and columns.", place)
    with builder.deeper(place):
        entries = [[builder.build(cell) for cell in row] for row in rows]
    for row, built in zip(rows, entries, strict=True):
        for cell, entry in zip(row, built, strict=True):
            if entry.value.has(Omitted):
                raise NotUnderstood("Cannot read a matrix with entries left out.", place)
            if kind_of(entry.value) == "matrix":
                builder.doubts.append(NotUnderstood("Cannot read a matrix of matrices.", place))
            for name in names_in(cell):
                builder.context.learn("entry", name)
    if min(len(rows), len(rows[0])) > 1:
        builder.context.learn("matrices")
    builder.names.has_vectors = True
    body = r" \\ ".join(" & ".join(entry.latex for entry in row) for row in entries)
    return Built(
        ExplicitMatrix(*(sp.Tuple(*(entry.value for entry in row)) for row in entries)),
        f"[[{'], ['.join(terms.listed(row)[0] for row in entries)}]]",
        rf"\begin{{bmatrix}} {body} \end{{bmatrix}}",
    )


def cases(builder: Builder, rows: list[list[Node]], place: Node) -> Built:
    builder.case_lists += 1
    if builder.case_lists > MOST_CASE_LISTS or len(rows) > MOST_ROWS:
        raise Refusal("This formula has too many cases.", place)
    pairs = []
    for value, *conditions in rows:
        if not conditions:
            raise NotUnderstood("This case has no condition.", place)
        with builder.deeper(place):
            parts = [_condition(builder, condition, place) for condition in conditions]
            pairs.append((builder.build_bound(value), _joined("and", parts)))
        evaluated(pairs[-1][0].value)  # SymPy will compare the cases, so they must be in bounds
    plain = ", ".join(f"({value.plain}, {when.plain})" for value, when in pairs)
    latex = r" \\ ".join(f"{value.latex} & {when.latex}" for value, when in pairs)
    return Built(
        sp.Piecewise(*((value.value, when.value) for value, when in pairs), evaluate=False),
        f"Piecewise({plain})",
        rf"\begin{{cases}} {latex} \end{{cases}}",
    )


def _condition(builder: Builder, node: Node, cases: Node) -> Built:
    node = unbracketed(node)
    if node.data == "constant" and node.children[0] == "otherwise":
        return _OTHERWISE
    between = (
        {str(token) for token in node.children[1::2]} if node.data in ("item", "chain") else set()
    )
    if node.data == "item" and between in ({"and"}, {"or"}):
        with builder.deeper(node):
            return _joined(
                between.pop(), [_condition(builder, part, cases) for part in node.children[::2]]
            )
    if node.data != "chain" or not between <= {"=", "<", "<=", ">", ">=", "!="}:
        place = cases if builder.context.is_lenient else node
        raise NotUnderstood("Expected a condition, such as x > 0 or otherwise.", place)
    sides = [builder.build_bound(side) for side in node.children[::2]]
    links = []
    for (left, right), operator in zip(pairwise(sides), node.children[1::2], strict=True):
        compared = evaluated(left.value), evaluated(right.value)
        value = sp.Rel(*compared, "==" if operator == "=" else str(operator), evaluate=False)
        typeset = terms.OPERATORS_IN_LATEX.get(operator, operator)
        plain = f"{left.plain} {operator} {right.plain}"
        links.append(Built(value, plain, f"{left.latex} {typeset} {right.latex}"))
    return _joined("and", links)


def _joined(word: str, parts: list[Built]) -> Built:
    if len(parts) == 1:
        return parts[0]
    parts = [part.bracketed_below(terms.Binding.ATOM) for part in parts]
    return Built(
        (sp.And if word == "and" else sp.Or)(*(part.value for part in parts)),
        f" {word} ".join(part.plain for part in parts),
        rf" \text{{ {word} }} ".join(part.latex for part in parts),
        terms.Binding.SUM,
    )
