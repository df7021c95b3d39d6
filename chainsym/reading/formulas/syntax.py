"""From tokens to a syntax tree, and refusals that point at a place in the text."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from chainsym.errors import InputError

Node = Any
"""A Lark tree. The grammar, not the type, says which children are trees and which are tokens."""
_CONTEXT = 32  # characters shown on each side of the place


class Refusal(Exception):
    """Why the text has no single reading, and where."""

    def __init__(self, reason: str, place: int | Node) -> None:
        super().__init__(reason)
        self.position = place if isinstance(place, int) else start(place)

    def pointing_into(self, text: str) -> InputError:
        line = "".join(sign if sign.isprintable() else " " for sign in text)
        low, high = max(0, self.position - _CONTEXT), self.position + _CONTEXT
        before = ("…" if low else "") + line[low : self.position]
        after = line[self.position : high] + ("…" if high < len(line) else "")
        width = sum(not unicodedata.combining(sign) for sign in before)
        return InputError(f"{self}\n  {before}{after}\n  {' ' * width}^")


def first_token(node: Node) -> Token:
    while isinstance(node, Tree):
        node = node.children[0]
    return node


def last_token(node: Node) -> Token:
    while isinstance(node, Tree):
        node = next(child for child in reversed(node.children) if child is not None)
    return node


def start(node: Node) -> int:
    return first_token(node).start_pos or 0


def end(node: Node) -> int:
    return last_token(node).end_pos or 0


def unbracketed(node: Node) -> Node:
    while node.data == "group" and len(node.children) == 3:
        node = node.children[1]
    return node


def base_of(node: Node) -> Node:
    return node.children[0] if node.data == "power" else node


def is_whole_number(node: Node) -> bool:
    node = unbracketed(node)
    return node.data == "number" and node.children[0].isdigit()


def factors_of(run: Iterable[Node]) -> list[list[Node]]:
    """The factors of a run: each a single node, or functions followed by their argument."""
    factors: list[list[Node]] = []
    for node in run:
        last = factors[-1] if factors else []
        is_awaited = last and last[-1].data == "function"
        if is_awaited or (node.data != "function" and is_bare_call(last)):
            last.append(node)
        else:
            factors.append([node])
    return factors


def is_bare_call(factor: list[Node]) -> bool:
    """Whether this is a function with an argument that no bracket ends: sin 2x."""
    argument = next((node for node in factor if node.data != "function"), None)
    if argument is None or factor[0].data != "function":
        return False
    return base_of(argument).data != "group" and argument.data != "bars"


class _Scanned(Lexer):
    """Hands Lark the tokens that a scanner has already made."""

    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=_Scanned)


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
        raise Refusal(f"Unexpected '{text[start(token) : end(token)]}'.{hint}", token) from None
