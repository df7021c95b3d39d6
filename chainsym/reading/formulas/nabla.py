"""What ∇, ∇·, ∇× and (u·∇) act on."""

from lark import Tree

from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    end,
    factors_of,
    names_in,
    run_of,
    start,
    token_at,
    walk,
)


def is_nabla(node: Node) -> bool:
    node = base_of(node)
    return (node.children[0] if node.data == "labelled" else node).data == "nabla"


def velocity_in(node: Node) -> Node | None:
    """The u of (u·∇)."""
    inner = node.children[1] if node.data == "group" and len(node.children) == 3 else None
    if inner is None or inner.data != "product":
        return None
    *velocity, times, last = inner.children
    if times != "·" or last.data != "nabla":
        return None
    return Tree("product", velocity) if velocity[1:] else velocity[0]


def with_field(operator: Node, rest: list[Node], name: str = "grad") -> list[Node]:
    """∇ acts on the next factor. ∇· and ∇× reach as far as the first vector."""
    count = len(factors_of(rest)[0])
    if name != "grad" and base_of(rest[0]).data != "group":
        vectors = (i + 1 for i, node in enumerate(rest) if _holds_vector(node))
        count = max(count, next(vectors, count))
    following = rest[count : count + 1]
    is_open = base_of(rest[count - 1]).data not in ("group", "field") and not _holds_vector(
        rest[count - 1]
    )
    if (
        following
        and following[0].data not in ("differential", "field")
        and (is_open or rest[0].data == "number")
    ):
        raise Refusal("Does ∇ reach this far? Add brackets.", following[0])
    operands, order, label = [run_of(rest[:count])], None, None
    if velocity := velocity_in(operator):
        name, operands = "advection", [velocity, *operands]
    else:
        order = operator.children[2] if operator.data == "power" else None
        label = base_of(operator).children[1] if base_of(operator).data == "labelled" else None
    head = token_at("NABLA", name, start(operator), end(operator))
    return [Tree("field", [head, order, label, *operands]), *rest[count:]]


def _holds_vector(node: Node) -> bool:
    return any(part.data == "field" for part in walk(node)) or any(
        name_of(name).is_vector for name in names_in(node)
    )
