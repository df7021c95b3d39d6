"""Factors with signs between them, or side by side."""

from itertools import pairwise

from chainsym.reading.formulas import ambiguity, applying, terms, vectors
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.syntax import (
    Node,
    base_of,
    factors_of,
    first_token,
    is_name,
    items_of,
    run_of,
)
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.vectors import Factor


def product(builder: Builder, first: Node, *rest: Node) -> Built:
    if first.data == "signed" and first.children[1].data != "signed":  # -a*b is -(a*b)
        sign, first = first.children
        return terms.signed(str(sign), product(builder, first, *rest))
    factors = [Factor("", builder.build(first), first)]
    for top, operator, bottom in zip((first, *rest[1::2]), rest[::2], rest[1::2], strict=False):
        if operator == "/":
            below, *beside = ambiguity.divisor_and_rest(top, operator, bottom, builder.context)
            factors.append(Factor("/", builder.build(below), below))
            factors += [Factor("", builder.build(node), node) for node in beside]
        else:
            ambiguity.refuse_unclear_product(top, operator, bottom)
            ambiguity.refuse_convolution(top, operator, bottom, builder.context)
            factors.append(Factor(str(operator), builder.build(bottom), bottom))
    vectors.refuse_unmarked_vectors(builder, factors)
    return multiplied(builder, factors)


def multiplied(builder: Builder, factors: list[Factor]) -> Built:
    if builder.names.has_vectors:
        factors = vectors.paired(builder, factors)
    return terms.product(
        factors[0].term, [("/" if f.sign == "/" else "*", f.term) for f in factors[1:]]
    )


def run(builder: Builder, *nodes: Node) -> Built:
    parts = [
        part
        for factor in factors_of(nodes)
        for part in ambiguity.with_clear_argument(factor, builder.context)
    ]
    for left, right in pairwise(parts):
        ambiguity.refuse_unclear_neighbours(left[-1], right[0], builder.context)
        ambiguity.refuse_unclear_multiple(left, right[0])
    return multiplied(builder, [Factor("", _factor(builder, part), run_of(part)) for part in parts])


def _factor(builder: Builder, part: list[Node]) -> Built:
    function, *rest = part
    if function.data != "function" or not rest:
        return builder.build(function)
    group = base_of(rest[0])
    with builder.deeper(function):
        if group.data != "group":
            return applying.apply(builder, function.children, [run_of(rest)])
        is_wrapped = first_token(group) == "{" and len(group.children) == 3
        listed = group.children[1] if is_wrapped and group.children[1].data == "group" else group
        is_matrix = first_token(listed) == "[" and function.children[0] == "det"
        term = applying.apply(
            builder, function.children, [listed] if is_matrix else items_of(listed)
        )
    if group is rest[0]:
        return term
    ambiguity.refuse_unclear_power(function, rest[0], builder.context.is_latex)
    if is_name(rest[0].children[2], "T") and kind_of(term.value) != "scalar":
        return vectors.transposed(builder, group, term)
    raised = builder.build_exact(rest[0].children[2])
    is_scalar = not builder.names.has_vectors or kind_of(term.value) == "scalar"
    term = terms.power(term, raised) if is_scalar else vectors.power(builder, term, raised, group)
    builder.measure(term.value)
    return term
