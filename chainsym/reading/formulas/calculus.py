"""Integrals, sums, limits and evaluations, however they were written."""

from collections.abc import Callable

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import notation, terms
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.derivatives import COORDINATES, made, variable_of, varying
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.reading.formulas.limits import MOST_EVALUATIONS
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    equated,
    first_token,
    name_node,
    names_in,
    start,
    token_at,
    unbracketed,
    walk,
)
from chainsym.reading.formulas.terms import Binding, Built

_SIDES = {"plus": "+", "minus": "-"}


def operation(builder: Builder, operator: Token, label: Token | None, *parts: Node) -> Built:
    _, lower, _, upper, _, body, _, measure, _ = parts
    if operator == "lim":
        if upper or not (approach := lower and equated(lower, "→")):
            raise Refusal("Write a limit as \\lim_{x \\to a}.", operator)
        term = limit(builder, body, *approach)
        builder.names.end_scope(variable_of(approach[0]))
        return term
    if (lower is None) != (upper is None):
        raise Refusal("This has one bound, and needs two or none.", operator)
    if operator in "∑∏":
        return _sum(builder, operator, label, lower, upper, body)
    if measure is not None and " " in first_token(measure):
        return _over_phase(builder, body, first_token(measure), [*filter(None, [lower, upper])])
    if measure is not None:
        bounds = [_bound(bound) for bound in (lower, upper) if bound]
        return integral(builder, body, [measure, *_states(builder, measure, bounds)])
    region = label or "..".join(builder.build_bound(b).plain for b in (lower, upper) if b)
    return region_integral(builder, body, "∮" + region if operator == "∮" else region or "…")


def _bound(node: Node) -> Node:
    """The 0 of t = 0."""
    return sides[1] if (sides := equated(node)) else node


def _states(builder: Builder, measure: Node, bounds: list[Node]) -> list[Node]:
    """Beside V_1 or V_2, an integral over V from 1 to 2 runs between those."""
    names = [f"{first_token(measure)}_{builder.context.spelling(b).strip('{}')}" for b in bounds]
    if [name[-2:] for name in names] != ["_1", "_2"] or builder.context.names.isdisjoint(names):
        return bounds
    return [name_node(name, measure) for name in names]


def _over_phase(builder: Builder, body: Node, measure: Token, bounds: list[Node]) -> Built:
    """An integral over ωt is ω times that over t."""
    pace, time = (name_node(name, measure) for name in measure.split())
    builder.context.learn("phase", *measure.split())
    ends = _divided(bounds, pace, measure)
    return terms.product(builder.build(pace), [("*", integral(builder, body, [time, *ends]))])


def _divided(bounds: list[Node], pace: Node, place: Token) -> list[Node]:
    slash = token_at("FRACTION", "frac", start(place))
    return [Tree("fraction", [slash, bound, pace]) for bound in bounds]


def _sum(
    builder: Builder, operator: Token, label: Token | None, lower: Node, upper: Node, body: Node
) -> Built:
    if lower is None and operator == "∑":
        with builder.deeper(operator):
            total = terms.node(notation.Total, builder.build(body), is_open=True)
        return terms.node(notation.Labelled, total, terms.label(label)) if label else total
    if not (first := lower and equated(lower)):
        raise Refusal("Give the index and its range, as in _{k=1}^{n}.", operator)
    term = series(builder, body, [*first, _bound(upper)], is_product=operator == "∏")
    builder.names.end_scope(variable_of(first[0]))
    for name in names_in(lower) | names_in(upper):
        builder.context.learn("whole", name)
    return term


def region_integral(builder: Builder, body: Node, region: str) -> Built:
    with builder.deeper(body):
        term = builder.build(body)
    name = terms.label(region.lstrip("∮…")).latex
    sign = {"∮": r"\oint", "…": r"\iint"}.get(region[0], r"\int") + f"_{{{name}}}" * bool(name)
    value = notation.RegionIntegral(term.value, region)
    return Built(
        value, f'integrate({term.plain}, "{region}")', f"{sign} {term.latex}", is_open=True
    )


def integral(
    builder: Builder, body: Node, extent: list[Node], inner: Callable[[], Built] | None = None
) -> Built:
    """`extent` is the variable, perhaps with two bounds. `inner` builds an inner integral."""
    token = variable_of(extent[0])
    builder.context.learn("measure", str(token))
    bounds = [builder.build_bound(bound) for bound in extent[1:]]
    with builder.deeper(body), builder.names.binding(token) as variable:
        term = inner() if inner else builder.build(body)
    lone = unbracketed(body).children[0]
    if (
        isinstance(lone, str)
        and lone in builder.meanings.measures
        and not (lone == token or builder.names.is_bound(lone))
    ):
        builder.context.learn("varies", (str(lone),), str(token), "∫")  # ∫ v dt beside ∫ dv
    if not term.value.has(variable.value) and (free := term.value.free_symbols):
        constants = ", ".join(sorted(symbol.name for symbol in free))
        builder.context.note(f"{constants}: read as constant in the integral.", body)
    if not bounds:
        builder.names.mentioned.append(str(token))
    scripts = f"_{{{bounds[0].latex}}}^{{{bounds[1].latex}}}" if bounds else ""
    integrand = term.bracketed_below(Binding.ADDEND).latex
    return Built(
        made(body, sp.Integral, term.value, (variable.value, *(bound.value for bound in bounds))),
        f"integrate({terms.listed([term, variable, *bounds])[0]})",
        rf"\int{scripts} {integrand}\,\mathrm{{d}}{variable.latex}",
        is_open=True,
    )


def series(
    builder: Builder,
    body: Node,
    extent: list[Node],
    is_product: bool,
    inner: Callable[[], Built] | None = None,
) -> Built:
    low, high = (builder.build_bound(bound, is_exact=True) for bound in extent[1:])
    token = variable_of(extent[0])
    with builder.deeper(body), builder.names.binding(token, is_index=True) as index:
        term = inner() if inner else builder.build(body)
    kind, name, command = (sp.Product, "product", "prod") if is_product else (sp.Sum, "sum", "sum")
    scripts = f"_{{{index.latex}={low.latex}}}^{{{high.latex}}}"
    return Built(
        made(body, kind, term.value, (index.value, low.value, high.value)),
        f"{name}({terms.listed([term, index, low, high])[0]})",
        rf"\{command}{scripts} {term.bracketed_below(Binding.ADDEND).latex}",
        is_open=True,
    )


def _approached(node: Node) -> tuple[Node, str]:
    """The point and the side in 0^+."""
    if node.data == "postfix" and node.children[1] in _SIDES:
        return node.children[0], _SIDES[node.children[1]]
    if node.data == "name" and node.children[0].endswith(tuple(_SIDES)):
        word = next(word for word in _SIDES if node.children[0].endswith(word))
        token = node.children[0]
        return Tree("name", [token.update(value=token.removesuffix(word))]), _SIDES[word]
    return node, "+-"


def limit(builder: Builder, body: Node, variable: Node, point: Node, side: str = "") -> Built:
    point, raised = _approached(point)
    side = side or raised
    target, token = builder.build_bound(point), variable_of(variable)
    with builder.names.binding(token, is_index=target.value == sp.oo) as symbol:
        term, names = varying(builder, body, [str(token)], "lim")
    for name in names if name_of(token).is_change else ():
        if name.startswith(token[0].replace("d", "delta")):  # Δx vanishes with Δt
            builder.context.learn("varies", (name,), str(token), "lim")
    is_sided = side != "+-"
    plain = terms.listed([term, symbol, target])[0] + f', "{side}"' * is_sided
    approach = rf"{symbol.latex} \to {target.latex}" + f"^{{{side}}}" * is_sided
    return Built(
        made(point, sp.Limit, term.value, symbol.value, target.value, side),
        f"limit({plain})",
        rf"\lim_{{{approach}}} {term.bracketed_below(Binding.ADDEND).latex}",
        is_open=True,
    )


def evaluation(
    builder: Builder, opening: Token, body: Node, at: Token, lower: Node, *rest: Node
) -> Built:
    """[F]_a^b, or F at the point x = a."""
    bounds = [unbracketed(bound) for bound in (lower, rest[1]) if bound is not None]
    named = [sides[0] for bound in bounds if (sides := equated(bound))]
    points = list(map(_bound, bounds))
    variable = named[0] if named else _evaluated_variable(builder, body, points, at)
    if len({str(variable_of(node)) for node in named}) > 1:
        raise Refusal("These bounds name two variables.", at)
    for pace in () if named else sorted(names_in(body)):
        if ("phase", pace, str(variable_of(variable))) in builder.context.facts:
            points = _divided(points, name_node(pace, at), at)  # they are the bounds of ωt
    low, *high = (substitution(builder, body, variable, point) for point in points)
    return terms.total(high[0], [("-", low)]) if high else low


def _evaluated_variable(builder: Builder, body: Node, points: list[Node], place: Token) -> Node:
    found = {str(node.children[0]): node for node in walk(body) if node.data == "name"}
    names = found.keys() - {"pi", "e"}
    free = names - {name for point in points for name in names_in(point)}
    for likely in (
        names & builder.meanings.measures,
        names,
        free & COORDINATES,
        free,
        names & COORDINATES,
    ):
        if len(likely) == 1:
            return found[likely.pop()]
    builder.doubt("Which variable takes these bounds? Write it, as in _{x=0}^{L}.", place)
    if not found:
        raise Refusal("There is no variable to take these bounds.", place)
    return next(iter(found.values()))


def substitution(builder: Builder, body: Node, variable: Node, point: Node) -> Built:
    target, token = builder.build_bound(point), variable_of(variable)
    inner = (n for n in walk(body) if n.data == "evaluation" or n.children[0] in ("subs", "Subs"))
    if sum(1 for _ in inner) >= MOST_EVALUATIONS:
        raise Refusal("Too many evaluations stand inside one another.", body)
    with builder.names.binding(token) as symbol:
        term, _ = varying(builder, body, [str(token)], "at")
    if isinstance(term.value, sp.Subs) and symbol.value in term.value.variables:
        raise Refusal(f"{token} already has a value here.", token)
    evaluated(term.value)  # SymPy will evaluate it, so it must be in bounds
    if target.value.is_infinite:
        return limit(builder, body, variable, point)
    exact = {n: n.value for n in target.value.atoms(notation.Quantity) if not n.unit}
    return Built(
        made(point, sp.Subs, term.value, symbol.value, target.value.xreplace(exact)),
        f"subs({terms.listed([term, symbol, target])[0]})",
        rf"\left.{term.latex}\right|_{{{symbol.latex}={target.latex}}}",
        is_open=True,
    )
