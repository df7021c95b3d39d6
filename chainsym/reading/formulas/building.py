"""From a syntax tree to the formula as written."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import (
    ambiguity,
    applying,
    calculus,
    derivatives,
    notation,
    products,
    tables,
    terms,
    vectors,
)
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.letters import refuse_e_in_its_own_exponent
from chainsym.reading.formulas.limits import MOST_LEVELS, TOO_DEEP, Sizes, TooLarge
from chainsym.reading.formulas.meanings import Meanings
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.naming import Names, applied
from chainsym.reading.formulas.signs import BARS
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    first_token,
    is_name,
    items_of,
    unbraced,
    unbracketed,
)
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.vectors import Factor
from chainsym.reading.formulas.written_units import is_unit

_RULES: dict[str, Callable[..., Built]] = {
    "product": products.product,
    "run": products.run,
    "derivative": derivatives.stacked_derivative,
    "operation": calculus.operation,
    "evaluation": calculus.evaluation,
    "field": vectors.field,
    "table": tables.table,
    "special": applying.special,
}
_CANNOT_STAND_HERE = {
    "chain": "Cannot read a relation inside a formula.",
    "item": "Cannot read a word inside a formula.",
    "differential_sign": "This sign belongs to no derivative.",
    "nabla": "This ∇ acts on nothing.",
}


class Builder:
    """Builds one side of a relation. Each kind of node has a rule, or the method of its name."""

    def __init__(self, context: Context, meanings: Meanings) -> None:
        self.context = context
        self.meanings = meanings
        self.names = Names(context, meanings)
        self.sizes = Sizes()
        self.doubts: list[Refusal] = []
        """Refusals that hold unless more is learned about the names."""
        self.case_lists = 0
        self._sees_vectors = False
        self._keeps_whole_numbers = context.options.keep_digits
        self._level = 0
        self._built: dict[int, Built] = {}

    @property
    def sees_vectors(self) -> bool:
        return self._sees_vectors or self.names.has_vectors

    @sees_vectors.setter
    def sees_vectors(self, value: bool) -> None:
        self._sees_vectors = value

    def build_side(self, node: Node) -> Built:
        is_tuple = node.data == "group" and len(items_of(node)) > 1 and first_token(node) == "("
        term = tables.listed_matrix(self, node) if is_tuple else self.build_bound(node)
        for index in self.names.stray_indices():
            self.doubt(f"How far does the sum or limit over {index} reach? Add brackets.", index)
        return term

    def build(self, node: Node) -> Built:
        if node.data in _CANNOT_STAND_HERE:
            raise Refusal(_CANNOT_STAND_HERE[node.data], node.children[len(node.children) > 1])
        try:
            if rule := _RULES.get(node.data):
                term = rule(self, *node.children)
            else:
                term = getattr(self, f"_{node.data}")(*node.children)
            self.sizes.of(term.value)
        except TooLarge as error:
            raise Refusal(str(error), node) from None
        self._built[id(node)] = term
        return term

    def peek(self, node: Node) -> Built:
        """The term that a node has been built into."""
        return self._built.get(id(node)) or self.build(node)

    def build_exact(self, node: Node) -> Built:
        """An exponent, an order or an index, in which a whole number is not rounded."""
        before, self._keeps_whole_numbers = self._keeps_whole_numbers, False
        term = self.build(node)
        self._keeps_whole_numbers = before
        return term

    def build_bound(self, node: Node, is_exact: bool = False) -> Built:
        """A bound or a whole side, which alone may be infinite."""
        inner = unbracketed(node)
        sign, inner = inner.children if inner.data == "signed" else ("+", inner)
        if inner.data == "constant" and inner.children[0] == "oo" and sign in "+-":
            return (
                terms.INFINITY
                if sign == "+"
                else Built(-sp.oo, "-oo", r"-\infty", terms.Binding.SUM)
            )
        return self.build_exact(node) if is_exact else self.build(node)

    def doubt(self, reason: str, place: Node) -> None:
        self.doubts.append(Refusal(reason, place))

    @contextmanager
    def deeper(self, place: Node, levels: int = 1) -> Iterator[None]:
        self._level += levels
        if self._level > MOST_LEVELS:
            raise Refusal(TOO_DEEP, place)
        yield
        self._level -= levels

    def _number(self, digits: Token) -> Built:
        is_typed = self.context.options.keep_digits and digits.start_pos != digits.end_pos
        if is_typed and (self._keeps_whole_numbers or not digits.isdigit()):
            return terms.quantity(str(digits), "")
        return terms.number(str(digits))

    def _quantity(self, digits: Token, unit: Token) -> Built:
        return terms.quantity(str(digits), self._unit(unit).value.unit)

    def _unit(self, unit: Token) -> Built:
        if not is_unit(unit):
            raise Refusal(f"Unknown unit '{unit}'.", unit)
        value = notation.UnitFactor(str(unit))
        return Built(value, f'"{unit}"', rf"\,{notation.unit_in_latex(unit)}")

    def _constant(self, token: Token) -> Built:
        if token == "oo":
            raise Refusal("Infinity can only be a bound, or a whole side.", token)
        if token == "otherwise":
            raise Refusal("This belongs to a list of cases.", token)
        return {"e": terms.EULER, "i": terms.IMAGINARY}.get(token) or terms.node(notation.Omitted)

    def _name(self, token: Token) -> Built:
        return self.names.term(token)

    def _applied(self, name: Token, group: Node) -> Built:
        function = self.names.symbol(name)
        with self.deeper(group):
            arguments = [self.build_bound(_point(item), is_exact=True) for item in items_of(group)]
        plain, latex = terms.listed(arguments)
        value = applied(function.value, [argument.value for argument in arguments])
        return Built(value, f"{function.plain}({plain})", rf"{function.latex}\left({latex}\right)")

    def _differential(self, sign: Token, operand: Node) -> Built:
        with self.deeper(sign):
            return terms.node(notation.Differential, self.build(operand))

    def _group(self, opening: Token, inner: Node, *rest: Node) -> Built:
        is_nested = inner.data == "group" and first_token(inner) == "[" and len(inner.children) > 3
        if opening == "[" and len(rest) > 1 and self.context.is_latex and not is_nested:
            return tables.matrix(self, [[inner, *rest[1::2]]], opening)
        if opening == "[" and (len(rest) > 1 or is_nested):
            return tables.listed_matrix(self, Tree("group", [opening, inner, *rest]))
        if len(rest) > 1:
            raise Refusal("Unexpected comma. A decimal comma has a digit on each side.", rest[0])
        with self.deeper(opening):
            return self.build(inner)

    def _bars(self, opening: Token, inner: Node, closing: Token) -> Built:
        with self.deeper(opening):
            return applying.of_terms(self, BARS[opening], [inner], [self.build(inner)])

    def _fraction(self, command: Token, top: Node, bottom: Node) -> Built:
        with self.deeper(command, top.data != "group" or bottom.data != "group"):
            if "binom" in command:
                return terms.call("binomial", [self.build_exact(top), self.build_exact(bottom)])
            ambiguity.refuse_italic_unit(top, bottom)
            return products.multiplied(
                self, [Factor("", self.build(top), top), Factor("/", self.build(bottom), bottom)]
            )

    def _over(self, opening: Token, top: Node, over: Token, bottom: Node, closing: Token) -> Built:
        return self._fraction(over, top, bottom)

    def _root(self, command: Token, *parts: Node) -> Built:
        with self.deeper(command, parts[-1].data != "group"):
            if command == "overline":
                return applying.overlined(self, parts[0])
            index = self.build_exact(unbracketed(parts[0])) if parts[1:] else terms.number("2")
            return terms.root(self.build(parts[-1]), index)

    def _scaled(self, atom: Node, mark: Token) -> Built:
        if mark.type == "PERCENT":
            return terms.quotient(self.build(atom), terms.number("100"))
        return terms.product(self.build(atom), [("*", terms.PI), ("/", terms.number("180"))])

    def _postfix(self, operand: Node, mark: Token) -> Built:
        with self.deeper(mark, operand.data != "group"):
            if mark.startswith("'"):
                return derivatives.primed(self, operand, mark)
            name = {"!": "factorial", "T": "transpose", "star": "conjugate"}.get(mark)
            if name is None:
                raise Refusal("Cannot read this superscript.", mark)
            return applying.of_terms(
                self,
                name,
                [operand],
                [self.build_exact(operand) if mark == "!" else self._operand(operand)],
            )

    def _operand(self, node: Node) -> Built:
        """What a superscript stands on. The list in (a, b)^T is a row."""
        is_list = len(items_of(node)) > 1 and items_of(node)[0].data != "group"
        return tables.matrix(self, [items_of(node)], node) if is_list else self.build(node)

    def _labelled(self, operand: Node, label: Token) -> Built:
        with self.deeper(label, operand.data != "group"):
            return terms.node(notation.Labelled, self.build(operand), terms.label(str(label)))

    def _power(self, base: Node, caret: Token, exponent: Node) -> Built:
        built = self._operand(base) if is_name(exponent, "T") else self.build(base)
        is_scalar = not self.sees_vectors or kind_of(built.value) == "scalar"
        if is_name(exponent, "T") and (not is_scalar or self._transposes(base)):
            return vectors.transposed(self, base, built)
        if is_name(exponent, "H") and not is_scalar:
            raise Refusal("Cannot read a conjugate transpose.", exponent)
        word = self.context.spelling(first_token(base))
        is_two_letters = re.fullmatch("[a-z]{2}", word) and word not in LETTER_COMMANDS
        if base.data == "name" and is_two_letters and self.context.declared is None:
            self.context.note(
                f"{word} is read as one name, so the power applies to all of it.", base
            )
        if built.value is sp.E and is_name(base, "e"):
            refuse_e_in_its_own_exponent(exponent)
        ambiguity.refuse_unclear_exponent(exponent)
        with self.deeper(caret, exponent.data in ("power", "signed")):
            raised = self.build(exponent) if built.value is sp.E else self.build_exact(exponent)
        if self.sees_vectors and built.value is not sp.E and kind_of(raised.value) == "matrix":
            raise Refusal("Where does the exponent end? Put it in brackets, or write *.", exponent)
        return terms.power(built, raised) if is_scalar else vectors.power(self, built, raised, base)

    def _transposes(self, base: Node) -> bool:
        is_shown = self.context.knows("transposes") and not is_name(base, "e")
        if is_shown and self.context.choose("transposes", True):
            self.context.note("^T is read as a transpose.", base)
            return True
        return bool(self.context.options["transposes"])

    def _signed(self, sign: Token, operand: Node) -> Built:
        with self.deeper(sign, operand.data == "signed"):
            return terms.signed(str(sign), self.build(operand))

    def _sum(self, *parts: Node) -> Built:
        first, *rest = addends = [self.build(node) for node in parts[::2]]
        ambiguity.refuse_unclear_evaluation(parts[::2])
        if self.sees_vectors:
            vectors.compare_sides(self, list(parts[::2]), addends, is_sum=True)
        return terms.total(first, list(zip(map(str, parts[1::2]), rest, strict=True)))

    def _function(self, name: Token, *scripts: Node) -> Built:
        raise Refusal(f"{name} is a function. Give its argument in brackets.", name)

    def _call(self, name: Token, group: Node) -> Built:
        with self.deeper(group):
            return applying.apply(self, [name, None, None, None, None], items_of(group))


def _point(argument: Node) -> Node:
    """The 0 of x(t = 0)."""
    argument = unbraced(argument)
    is_named = argument.data == "chain" and argument.children[1:-1] == ["="]
    return argument.children[2] if is_named and argument.children[0].data == "name" else argument
