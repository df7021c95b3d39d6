"""From a syntax tree to the formula as written."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import sympy as sp
from lark import Token

from chainsym.errors import InputError
from chainsym.reading.formulas import ambiguity, functions, terms
from chainsym.reading.formulas.limits import MOST_LEVELS, TOO_DEEP, Sizes, TooLarge
from chainsym.reading.formulas.names import LETTER_COMMANDS, Declared
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    end,
    factors_of,
    first_token,
    start,
    unbracketed,
)
from chainsym.reading.formulas.terms import Term


class Builder:
    """Builds one formula. Each rule of the grammar has the method of its name."""

    def __init__(self, text: str, is_latex: bool, declared: Declared | None, euler: bool) -> None:
        self._text = text
        self._is_latex = is_latex
        self._declared = declared
        self._e_is_euler = euler
        self._sizes = Sizes()
        self._level = 0
        self._symbols: dict[tuple[str, str], Term] = {}
        self.spellings: dict[sp.Symbol, str] = {}
        self.notes: dict[str, None] = {}

    def build(self, node: Node) -> Term:
        try:
            term: Term = getattr(self, f"_{node.data}")(*node.children)
            self._sizes.of(term.value)
        except TooLarge as error:
            raise Refusal(str(error), node) from None
        return term

    @contextmanager
    def _deeper(self, place: Node, levels: int = 1) -> Iterator[None]:
        self._level += levels
        if self._level > MOST_LEVELS:
            raise Refusal(TOO_DEEP, place)
        yield
        self._level -= levels

    def _spelling(self, token: Token) -> str:
        return self._text[start(token) : end(token)].strip()

    def _number(self, digits: Token) -> Term:
        spelling = self._spelling(digits)
        whole, _, decimals = digits.partition(".")
        if "," in spelling and len(decimals) == 3 and whole != "0":
            self.notes[f"The comma in {spelling} is read as a decimal mark."] = None
        return terms.number(str(digits))

    def _euler(self, token: Token) -> Term:
        return terms.EULER

    def _name(self, token: Token) -> Term:
        name, spelling = str(token), self._spelling(token)
        if not self._is_declared(name):
            if name == "pi":
                return terms.PI
            if name == "e" and self._e_is_euler:
                self.notes["e is read as Euler's number."] = None
                return terms.EULER
            if name == "e":
                self.notes["e is read as a variable. Write exp(1) for Euler's number."] = None
        if (name, spelling) not in self._symbols:
            try:
                declared = self._declared
                symbol = declared.find(name, spelling) if declared else sp.Symbol(name, real=True)
            except InputError as error:
                raise Refusal(str(error), token) from None
            self.spellings.setdefault(symbol, spelling)
            self._symbols[name, spelling] = terms.symbol(symbol)
        return self._symbols[name, spelling]

    def _is_declared(self, name: str) -> bool:
        return self._declared is not None and name in self._declared

    def _arguments(self, group: Node) -> list[Term]:
        with self._deeper(group):
            return [self.build(argument) for argument in group.children[1::2]]

    def _group(self, opening: Token, inner: Node, *rest: Node) -> Term:
        if len(rest) > 1:
            raise Refusal("Unexpected comma. A decimal comma has a digit on each side.", rest[0])
        ambiguity.refuse_bracketed_name(opening, inner)
        with self._deeper(opening):
            return self.build(inner)

    def _bars(self, opening: Token, inner: Node, closing: Token) -> Term:
        with self._deeper(opening):
            return terms.call("abs", [self.build(inner)])

    def _fraction(self, command: Token, top: Node, bottom: Node) -> Term:
        ambiguity.refuse_derivative(top, bottom)
        with self._deeper(command, top.data != "group" or bottom.data != "group"):
            return terms.quotient(self.build(top), self.build(bottom))

    def _over(self, opening: Token, top: Node, over: Token, bottom: Node, closing: Token) -> Term:
        return self._fraction(over, top, bottom)

    def _root(self, command: Token, *parts: Node) -> Term:
        with self._deeper(command, parts[-1].data != "group"):
            *index, radicand = map(self.build, [*map(unbracketed, parts[:-1]), parts[-1]])
        return terms.root(radicand, index[0] if index else terms.number("2"))

    def _scaled(self, atom: Node, mark: Token) -> Term:
        if mark.type == "PERCENT":
            return terms.quotient(self.build(atom), terms.number("100"))
        return terms.product(self.build(atom), [("*", terms.PI), ("/", terms.number("180"))])

    def _power(self, base: Node, caret: Token, exponent: Node) -> Term:
        built = self.build(base)
        word = self._spelling(first_token(base))
        is_two_letters = re.fullmatch("[a-z]{2}", word) and word not in LETTER_COMMANDS
        if base.data == "name" and is_two_letters and self._declared is None:
            self.notes[f"{word} is read as one name, so the power applies to all of it."] = None
        if built.value is sp.E and self._e_is_euler and ambiguity.is_name(base, "e"):
            ambiguity.refuse_e_in_its_own_exponent(exponent)
        with self._deeper(caret, exponent.data in ("power", "signed")):
            return terms.power(built, self.build(exponent))

    def _signed(self, sign: Token, operand: Node) -> Term:
        with self._deeper(sign, operand.data == "signed"):
            term = self.build(operand)
        return terms.negated(term) if sign == "-" else term

    def _sum(self, first: Node, *rest: Node) -> Term:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return terms.total(self.build(first), [(str(sign), self.build(n)) for sign, n in pairs])

    def _product(self, first: Node, *rest: Node) -> Term:
        if first.data == "signed" and first.children[1].data != "signed":  # -a*b is -(a*b)
            sign, first = first.children
            term = self._product(first, *rest)
            return terms.negated(term) if sign == "-" else term
        operators, operands = rest[::2], rest[1::2]
        for top, operator, bottom in zip((first, *operands), operators, operands, strict=False):
            if operator == "/":
                ambiguity.refuse_unclear_division(top, operator, bottom)
            else:
                ambiguity.refuse_unclear_product(top, operator, bottom)
        pairs = zip(operators, operands, strict=True)
        return terms.product(self.build(first), [(str(sign), self.build(n)) for sign, n in pairs])

    def _run(self, *nodes: Node) -> Term:
        parts = factors_of(nodes)
        for left, right in pairwise(parts):
            is_declared = self._is_declared(first_token(left[-1]))
            ambiguity.refuse_unclear_neighbours(left[-1], right[0], self._text, self._is_latex)
            if not is_declared:
                ambiguity.refuse_sum(left[-1])
            ambiguity.refuse_unclear_multiple(left, right[0])
            if ambiguity.is_name(left[-1], "delta") and not is_declared:
                self.notes["δ is read as a factor, not as a variation of what follows."] = None
            ambiguity.refuse_unknown_call(left[-1], right[0], self._text, is_declared)
        first, *rest = (self._factor(part) for part in parts)
        return terms.product(first, [("*", term) for term in rest])

    def _factor(self, part: list[Node]) -> Term:
        function, *rest = part
        if function.data != "function" or not rest:
            return self.build(function)
        group = base_of(rest[0])
        if group.data != "group":
            with self._deeper(function):
                if rest[0].data == "function":
                    return self._apply(function.children, [self._factor(rest)])
                ambiguity.refuse_unclear_argument(function, rest, self._text, self._is_latex)
                return self._apply(function.children, [self._run(*rest)])
        inner = group.children[1]
        is_wrapped = first_token(group) == "{" and len(group.children) == 3
        arguments = self._arguments(inner if is_wrapped and inner.data == "group" else group)
        term = self._apply(function.children, arguments)
        if group is rest[0]:
            return term
        ambiguity.refuse_unclear_power(function, rest[0], self._is_latex)
        return terms.power(term, self.build(rest[0].children[2]))

    def _function(self, name: Token, *scripts: Node) -> Term:
        raise Refusal(f"{name} is a function. Give its argument in brackets.", name)

    def _call(self, name: Token, group: Node) -> Term:
        return self._apply([name, None, None, None, None], self._arguments(group))

    def _apply(self, function: list[Node], arguments: list[Term]) -> Term:
        token, _, base, caret, exponent = function
        name = functions.STANDARD_NAMES[token]
        if (name in functions.OF_SEVERAL_ARGUMENTS) != (len(arguments) > 1):
            count = "one argument" if len(arguments) > 1 else "two or more arguments"
            raise Refusal(f"{token} takes {count}.", token)
        if base is None:
            if token.lower() == "log":
                self.notes["log is read as the natural logarithm. Write lg for base 10."] = None
            term = terms.call(name, arguments)
        elif token.lower() == "log":
            term = terms.logarithm(arguments[0], self.build(base))
        else:
            raise Refusal(f"{token} takes no subscript.", base)
        self._sizes.of(term.value)
        if exponent is None:
            return term
        raised = self.build(exponent)
        if raised.value == -1:
            raise Refusal(
                f"This could be the inverse function or 1/{token}. Write the one that is meant.",
                caret,
            )
        return terms.power(term, raised)
