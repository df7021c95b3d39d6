"""Factors side by side that are no product: x(t), dx, d/dx and ∇ with what they act on.

Each becomes one node, whose first and last children give its place in the text.
"""

from collections.abc import Iterator
from itertools import pairwise

from lark import Token, Tree

from chainsym.reading.formulas.calls import Calls, may_be_call
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import TRANSFORMS
from chainsym.reading.formulas.nabla import is_nabla, velocity_in, with_field
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    base_of,
    end,
    factors_of,
    first_token,
    group_of,
    items_of,
    last_token,
    names_in,
    run_of,
    side_by_side,
    start,
    token_at,
    unbraced,
    unbracketed,
    walk,
)
from chainsym.reading.formulas.written_numbers import with_common_unit

_AS_FACTOR = "If d is a factor, write \\cdot after it."


def grouped(trees: list[Node], context: Context) -> list[Node]:
    grouping = _Grouping(trees, context)
    return [grouping.visit(tree) for tree in trees]


class _Grouping:
    def __init__(self, trees: list[Node], context: Context) -> None:
        self._context = context
        self._d_is_factor = context.is_variable("d") or context.options["differentials"] is False
        nodes = [node for tree in trees for node in walk(tree)]
        self._has_differentials = "d" in context.text and self._find_differentials(trees, nodes)
        self._calls = Calls(trees, nodes, context)

    def _sign(self, node: Node) -> str | None:
        """d, ∂ or D, if this node can be the sign of a derivative, perhaps with its order."""
        base = base_of(node)
        if base.data == "differential_sign":
            return str(base.children[0])
        is_letter = base.data == "name" and base.children[0] in ("d", "D")
        return str(base.children[0]) if is_letter and not self._d_is_factor else None

    def _find_differentials(self, trees: list[Node], nodes: list[Node]) -> bool:
        """Whether an italic d before a name is a differential, as in dW = F dx."""
        letters = [node for node in nodes if node.data == "name" and node.children[0] == "d"]
        fractions = [node for node in nodes if node.data in ("fraction", "over")]
        is_shown = any(
            node.data == "differential_sign" and node.children[0] == "d" for node in nodes
        )
        if is_shown or any(self._is_ratio_of_changes(node) for node in fractions):
            self._context.learn("differentials")
        if not letters or self._d_is_factor:
            return False
        runs = [node.children for node in nodes if node.data == "run"]
        pairs = [pair for run in runs for pair in pairwise(run) if self._sign(pair[0]) == "d"]
        is_operator = {id(base_of(unbraced(node.children[1]))) for node in fractions}
        acting = {id(base_of(sign)) for sign, operand in pairs if base_of(operand).data != "number"}
        if any(id(letter) not in acting | is_operator for letter in letters):
            self._context.learn("quantity", "d")
            return False
        last = [run[-1] for run in runs if run[-2].data == "name" and self._sign(run[-2]) == "d"]
        names = {first_token(node) for node in last if node.data == "name"}
        is_equation = any(len(tree.children) > 1 for tree in trees)
        brackets = [node for node in last if node.data == "group" and names & names_in(node)]
        is_paired = len(names) + len(brackets) > 1 and len(last) == len(letters)
        if is_equation and is_paired and not self._context.knows("quantity", "d"):
            self._context.learn("differentials")
        if self._context.knows("differentials"):
            return True
        is_tight = all(end(sign) == start(operand) for sign, operand in pairs)
        return (
            len(last) == len(letters)
            and is_tight
            and bool(self._context.choose("differentials", False))
        )

    def _is_ratio_of_changes(self, fraction: Node) -> bool:
        top, bottom = _parts_of(fraction)
        below = side_by_side(bottom)
        if len(below) < 2 or self._sign(below[-2]) != "d":
            return False
        return "d" in names_in(top) and "pi" not in names_in(fraction)

    def visit(self, node: Node) -> Node:
        if node.data in ("name", "number"):
            return node
        if node.data in ("fraction", "over") and (derivative := self._derivative(node)):
            return derivative
        node.children = [self.visit(c) if isinstance(c, Tree) else c for c in node.children]
        if node.data == "start":
            node.children[::2] = map(with_common_unit, node.children[::2])
        if node.data == "product":
            return self._product(node)
        return self._run(node.children) if node.data == "run" else node

    def _derivative(self, fraction: Node) -> Node | None:
        """The node of \\frac{a d^2 y}{b dx^2}: its factors, order, operand and variables."""
        top, bottom = _parts_of(fraction)
        minus = top.children[0] if top.data == "signed" else None
        above, below = side_by_side(top.children[1] if minus else top), side_by_side(bottom)
        signs = [self._sign(node) for node in below[:-1]]
        sign = next((sign for sign in ("∂", "d", "D") if sign in signs), None)
        at = next((i for i, node in enumerate(above) if sign and self._sign(node) == sign), None)
        if (
            sign is None
            or at is None
            or "binom" in first_token(fraction)
            or "binom" in fraction.children
        ):
            return None
        first = signs.index(sign)
        marks, variables = below[first::2], below[first + 1 :: 2]
        is_regular = len(marks) == len(variables) and all(
            mark.data != "power"
            and self._sign(mark) == sign
            and base_of(unbraced(variable)).data == "name"
            for mark, variable in zip(marks, variables, strict=True)
        )
        is_material = (
            is_regular and not at and not first and [*map(first_token, variables)] == ["t"]
        )
        has_factors = bool(at or first)
        if sign == "D" and not (is_material and not self._context.is_variable("D")):
            return None
        is_diameter = any(
            first_token(node) == "pi" for node in above[:at][-1:] + below[:first][-1:]
        )
        if has_factors and sign == "d" and (not is_regular or at == len(above) - 1 or is_diameter):
            return None
        if not is_regular:
            hint = _AS_FACTOR if marks[0].data == "name" else "Give one name after each sign."
            raise Refusal(f"Cannot read the variable of this derivative. {hint}", marks[0])
        order = above[at].children[2] if above[at].data == "power" else None
        parts = [above[:at], below[:first], above[at + 1 :]]
        factors = [self.visit(Tree("run", nodes)) if nodes else None for nodes in parts]
        place = token_at("DIFFERENTIAL", sign, start(fraction), end(fraction))
        by = Tree("variables", [unbraced(variable) for variable in variables])
        node = Tree("derivative", [place, *factors, order, by, place])
        if minus and factors[2] is None:
            raise Refusal("Put this sign before the fraction.", minus)
        return group_of(Tree("signed", [minus, node])) if minus else node

    def _run(self, nodes: list[Node]) -> Node:
        joined: list[Node] = []
        for node in _without_idle_braces(nodes):
            call = self._marked_call(joined[-1], node) if joined else None
            joined[len(joined) - bool(call) :] = [call or node]
        rest: list[Node] = []
        for node in reversed(joined):
            rest = self._acting(node, rest)
        return run_of(rest)

    def _marked_call(self, head: Node, following: Node) -> Node | None:
        """A transpose, prime or subscript after f(x) belongs to the whole call."""
        if head.data == "special" and head.children[1] in TRANSFORMS and len(head.children) == 3:
            is_point = first_token(following) == "(" and len(items_of(following)) == 1
            is_tight = is_point and not self._context.text[end(head) : start(following)]
            is_lone = is_point and unbracketed(following).data == "name"
            return Tree("special", [*head.children, following]) if is_tight or is_lone else None
        if may_be_call(head, following):
            return self._call(head, following)
        if following.data not in ("postfix", "labelled", "power"):
            return None
        inner, *marks = following.children
        if head.data == "function" and following.data != "power" and inner.data == "group":
            is_whole = marks != ["!"] and first_token(inner) == "("  # but ln(n)! is ln(n!)
            call = group_of(Tree("run", [head, inner])) if is_whole else None
        else:
            call = self._marked_call(head, inner)
        return call and Tree(following.data, [call, *marks])

    def _call(self, head: Node, following: Node) -> Node | None:
        if self._has_differentials and self._sign(head) == "d":
            return None
        special = self._calls.special(head, following)
        try:
            if not special and not self._calls.is_call(head, following):
                return None
        except NotUnderstood:
            if not self._context.options.opaque:
                raise
            special = "unknown"
        name, group = first_token(head), base_of(following)
        call = (
            Tree("special", [name, special, group]) if special else Tree("applied", [name, group])
        )
        is_inverse = special is not None and special.startswith("inverse")
        for raised in (head, following)[is_inverse:]:
            if raised.data == "power":
                call = Tree("power", [call, *raised.children[1:]])
        return call

    def _acting(self, node: Node, rest: list[Node]) -> list[Node]:
        """`node` before the factors `rest`, of which it takes those that it acts on."""
        sign = self._sign(node)
        is_sign = base_of(node).data == "differential_sign" or (
            sign == "d" and self._has_differentials
        )
        if is_sign and rest and sign == "d":
            if node.data == "power":
                raise Refusal("Cannot read a differential of higher order.", node)
            if rest[0].data == "power" and base_of(rest[0]).data == "name":
                raise Refusal(
                    "Is this a power of the differential? Add brackets.", rest[0].children[1]
                )
            operand = factors_of(rest)[0]
            if base_of(node).data == "name":
                self._context.note("d is read as the sign of a differential.", node)
            return [
                Tree("differential", [first_token(node), run_of(operand)]),
                *rest[len(operand) :],
            ]
        if node.data == "derivative" and node.children[3] is None and rest:
            return self._differentiating(node, rest)
        if rest and (is_nabla(node) or velocity_in(node)):
            return with_field(node, rest)
        return [node, *rest]

    def _differentiating(self, operator: Node, rest: list[Node]) -> list[Node]:
        """d/dx acts on the bracket that follows it, or else on the factors up to the next d."""
        count = 1
        if base_of(rest[0]).data != "group":
            later = (
                i
                for i, node in enumerate(rest)
                if i and node.data in ("differential", "derivative")
            )
            count = next(later, len(rest))
            if count < len(rest) and rest[count].data == "derivative":
                raise Refusal(
                    "Does the first derivative reach this far? Add brackets.", rest[count]
                )
        operator.children[3] = run_of(rest[:count])
        operator.children[-1] = last_token(rest[count - 1])
        _refuse_unclear_reach(operator, rest[count:])
        return [operator, *rest[count:]]

    def _product(self, product: Node) -> Node:
        """∇· and ∇× take the operand that the grammar has put after the sign."""
        parts = product.children
        for index in reversed(range(1, len(parts), 2)):
            left, minus = _unsigned(parts[index - 1])
            *before, last = side_by_side(left)
            if is_nabla(last) and parts[index] in ("·", "×") and parts[index + 1].data != "signed":
                acted = with_field(
                    last, side_by_side(parts[index + 1]), "div" if parts[index] == "·" else "curl"
                )
                whole = self._run([*before, *acted])
                parts[index - 1 : index + 2] = [Tree("signed", [minus, whole]) if minus else whole]
            elif last.data == "derivative" and end(last) > end(last.children[0]):
                _refuse_unclear_reach(last, parts[index + 1 :: 2])
        return product if len(parts) > 1 else parts[0]


def _without_idle_braces(nodes: list[Node]) -> Iterator[Node]:
    """\\cos{(a - b) X} prints as cos(a - b) X. In \\sin{(n + 1) x} the braces count."""
    for before, node in pairwise([nodes[0], *nodes]):
        inner = side_by_side(unbraced(node)) if before.data == "function" else [node]
        is_factor = first_token(inner[0]) == "(" and first_token(inner[-1])[:1].isupper()
        yield from inner if is_factor else [node]


def _parts_of(fraction: Node) -> tuple[Node, Node]:
    top, bottom = fraction.children[1], fraction.children[-1 if fraction.data == "fraction" else 3]
    return unbraced(top), unbraced(bottom)


def _unsigned(node: Node) -> tuple[Node, Token | None]:
    return (node.children[1], node.children[0]) if node.data == "signed" else (node, None)


def _refuse_unclear_reach(derivative: Node, following: list[Node]) -> None:
    variables = names_in(derivative.children[5]) | names_in(derivative.children[3])
    for node in following:
        if node.data not in ("differential", "derivative") and variables & names_in(node):
            raise Refusal("Does the derivative reach this far? Add brackets.", node)
