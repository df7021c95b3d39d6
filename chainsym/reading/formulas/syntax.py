"""From tokens to a syntax tree, and refusals that point at a place in the text."""

import io
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from chainsym.cache import remembered
from chainsym.errors import InputError
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.options import Choice
from chainsym.reading.formulas.source import Source

Node = Any
"""A Lark tree. The grammar, not the type, says which children are trees and which are tokens."""
_CONTEXT = 32  # characters shown on each side of the place
# What ends an argument without brackets: sin θ dθ.
_NO_ARGUMENT = {"differential", "derivative", "operation", "table", "unit", "field"}


class Unreadable(InputError):
    """Text that was refused. Each of the `choices`, if there are any, would settle the doubt."""

    reason = ""
    position = 0
    choices: tuple[Choice, ...] = ()


class Refusal(Exception):
    """Why the text has no single reading, and where."""

    def __init__(self, reason: str, place: int | Node, *choices: Choice) -> None:
        super().__init__(reason)
        self.choices = choices
        self.position = place if isinstance(place, int) else start(place)

    def pointing_into(self, source: Source) -> Unreadable:
        line = "".join(sign if sign.isprintable() else " " for sign in source.typed)
        position = source.typed_position(self.position)
        low, high = max(0, position - _CONTEXT), position + _CONTEXT
        before = ("…" if low else "") + line[low:position]
        after = line[position:high] + ("…" if high < len(line) else "")
        width = sum(not unicodedata.combining(sign) for sign in before)
        error = Unreadable(f"{self}\n  {before}{after}\n  {' ' * width}^")
        error.reason, error.position, error.choices = str(self), position, self.choices
        return error


class NotUnderstood(Refusal):
    """Notation that has a meaning, though none that is known here."""


class Doubt(Refusal):
    """One that holds unless more is learned about the names."""


class _Token(Token):
    """It compares as text alone, which is several times as quick."""

    __slots__ = ()
    __eq__, __hash__ = str.__eq__, str.__hash__


def token_at(kind: str, value: str, begin: int, stop: int | None = None) -> Token:
    """A token, which without `stop` stands for nothing in the text."""
    return _Token(kind, value, begin, None, None, None, None, begin if stop is None else stop)


def first_token(node: Node) -> Token:
    while isinstance(node, Tree):
        node = node.children[0]
    return node


def last_token(node: Node) -> Token:
    while isinstance(node, Tree):
        last = node.children[-1]
        node = [child for child in node.children if child is not None][-1] if last is None else last
    return node


def start(node: Node) -> int:
    return first_token(node).start_pos or 0


def end(node: Node) -> int:
    return last_token(node).end_pos or 0


def unbracketed(node: Node) -> Node:
    while node.data == "group" and len(node.children) == 3:
        node = node.children[1]
    return node


def unbraced(node: Node) -> Node:
    """Without the braces of LaTeX, which print nothing."""
    while node.data == "group" and len(node.children) == 3 and node.children[0] == "{":
        node = node.children[1]
    return node


def items_of(node: Node) -> list[Node]:
    """What commas separate in a group."""
    return node.children[1::2] if node.data == "group" else [node]


def side_by_side(node: Node) -> list[Node]:
    return node.children if node.data == "run" else [node]


def run_of(nodes: list[Node]) -> Node:
    return nodes[0] if len(nodes) == 1 else Tree("run", nodes)


def group_of(node: Node) -> Node:
    """In brackets that the text leaves out."""
    opening, closing = token_at("OPEN", "(", start(node)), token_at("CLOSE", ")", end(node))
    return Tree("group", [opening, node, closing])


def walk(tree: Node) -> Iterator[Node]:
    """Every node, parents first. Unlike Lark's own walk it keeps no record."""
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        for child in node.children[::-1]:
            if type(child) is Tree:
                waiting.append(child)


def names_in(tree: Node) -> set[str]:
    return {str(node.children[0]) for node in walk(tree) if node.data == "name"}


def is_name(node: Node, name: str) -> bool:
    node = unbracketed(node)
    return node.data == "name" and node.children[0] == name


def base_of(node: Node) -> Node:
    return node.children[0] if node.data == "power" else node


def equated(node: Node, sign: str = "=") -> tuple[Node, Node] | None:
    """The two sides of x = 0, in whatever brackets."""
    node = unbracketed(node)
    is_link = node.data == "chain" and node.children[1:-1] == [sign]
    return (node.children[0], node.children[2]) if is_link else None


def name_node(name: str, place: Node) -> Node:
    """A name that the text only implies."""
    return Tree("name", [token_at("NAME", name, start(place))])


def is_whole_number(node: Node) -> bool:
    node = unbracketed(node)
    return node.data == "number" and node.children[0].isdigit()


def factors_of(run: Iterable[Node]) -> list[list[Node]]:
    """The factors of a run: each a single node, or functions followed by their argument."""
    factors: list[list[Node]] = []
    for node in run:
        last = factors[-1] if factors else []
        is_awaited = last and last[-1].data == "function"
        may_follow = node.data != "function" and node.data not in _NO_ARGUMENT
        if is_awaited or (may_follow and is_bare_call(last) and not _is_vector(node)):
            last.append(node)
        else:
            factors.append([node])
    return factors


def _is_vector(node: Node) -> bool:
    name = name_of(node.children[0]) if node.data == "name" else None
    return bool(name and (name.is_vector or (name.marks and name.axis is not None)))


def is_bare_call(factor: list[Node]) -> bool:
    """Whether this is a function with an argument that no bracket ends: sin 2x."""
    argument = next((node for node in factor if node.data != "function"), None)
    if argument is None or factor[0].data != "function":
        return False
    return base_of(argument).data not in ("group", "table") and argument.data != "bars"


class _Scanned(Lexer):
    """Hands Lark the tokens that a scanner has already made."""

    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


def _tree(rule: str, children: list[Node]) -> Node:
    return Tree(str(rule), children)  # Lark's own name of the rule is slow to compare


@cache
def _parser() -> Lark:
    def built() -> bytes:
        grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
        Lark(grammar, parser="lalr", lexer=_Scanned, tree_class=_tree).save(saved := io.BytesIO())
        return saved.getvalue()

    return Lark.load(io.BytesIO(remembered("parser", built)))


def parse(tokens: list[Token], text: str) -> Node:
    if not tokens:
        raise InputError("The formula is empty.")
    try:
        return _parser().parse(tokens)
    except UnexpectedToken as error:
        token = error.token
        if token.type == "$END":
            raise Refusal("The formula ends too early.", end(tokens[-1])) from None
        hint = " A decimal comma has a digit on each side." if token.type == "COMMA" else ""
        if not (typed := text[start(token) : end(token)]):
            raise Refusal("Something is missing here.", token) from None
        raise Refusal(f"Unexpected '{typed}'.{hint}", token) from None
