"""From a syntax tree to the formula as written."""

import re
from collections.abc import Callable

import sympy as sp
from lark import Token, Tree

from chainsym.reading.formulas import (
    ambiguity,
    applying,
    calculus,
    derivatives,
    notation,
    opaque,
    products,
    tables,
    terms,
    vectors,
)
from chainsym.reading.formulas.builder import Builder
from chainsym.reading.formulas.evidence import refuse_e_in_its_own_exponent
from chainsym.reading.formulas.kinds import kind_of
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.naming import applied
from chainsym.reading.formulas.signs import BARS
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    equated,
    first_token,
    is_name,
    items_of,
    start,
    token_at,
    unbraced,
    unbracketed,
)
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.typesetting import harmless_latex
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


class SideBuilder(Builder):
    """Builds one side of a relation. Each kind of node has a rule, or the method of its name."""

    def build_side(self, node: Node) -> Built:
        is_tuple = node.data == "group" and len(items_of(node)) > 1 and first_token(node) == "("
        term = tables.listed_matrix(self, node) if is_tuple else self.build_bound(node)
        for index in self.names.stray_indices():
            reason = f"How far does the sum or limit over {index} reach? Add brackets."
            self.doubts.append(Refusal(reason, index, ("sums", "wide")))
        return term

    def construct(self, node: Node) -> Built:
        if rule := _RULES.get(node.data):
            return rule(self, *node.children)
        if node.data in _CANNOT_STAND_HERE:
            raise NotUnderstood(
                _CANNOT_STAND_HERE[node.data], node.children[len(node.children) > 1]
            )
        term: Built = getattr(self, f"_{node.data}")(*node.children)
        return term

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
        name = name_of(token)
        if "dagger" in name.marks and self.context.options.opaque:
            self.context.learn("matrix", name.without("dagger"))
            operand = self.names.term(token_at("NAME", name.without("dagger"), start(token)))
            return applying.unknown(self, token.update(value="adjoint"), [operand])
        return derivatives.by_subscript(self, token) or self.names.term(token)

    def _opaque(self, token: Token) -> Built:
        inside = [self.names.variable(name, start(token)) for name in opaque.names_of(token)]
        is_array = opaque.is_array(token) or (
            not token.startswith(("P(", r"\langle")) and not all(v.is_commutative for v in inside)
        )
        self.names.has_vectors |= is_array
        self.context.note(f"{token} is not understood, and is taken as one whole.", token)
        value = (notation.OpaqueArray if is_array else notation.Opaque)(str(token), *inside)
        binding = terms.Binding.ATOM if opaque.is_closed(token) else terms.Binding.ADDEND
        return Built(value, str(token), harmless_latex(token), binding)

    def _applied(self, name: Token, group: Node) -> Built:
        if term := derivatives.by_subscript(self, name, group):
            return term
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
                term = terms.call("binomial", [self.build_exact(top), self.build_exact(bottom)])
                self.measure(term.value)
                return term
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
            if name is None and operand.data == "number" and self.context.options.opaque:
                side = f"{first_token(operand)}^{'+' if mark == 'plus' else '-'}"
                return self._opaque(mark.update(value=side))
            if name is None:
                raise NotUnderstood("Cannot read this superscript.", mark)
            built = self.build_exact(operand) if mark == "!" else self._operand(operand)
            return applying.of_terms(self, name, [operand], [built])

    def _operand(self, node: Node) -> Built:
        """What a superscript stands on. The list in (a, b)^T is a row."""
        is_list = len(items_of(node)) > 1 and items_of(node)[0].data != "group"
        return tables.matrix(self, [items_of(node)], node) if is_list else self.build(node)

    def _labelled(self, operand: Node, label: Token) -> Built:
        with self.deeper(label, operand.data != "group"):
            return terms.node(notation.Labelled, self.build(operand), terms.label(str(label)))

    def _power(self, base: Node, caret: Token, exponent: Node) -> Built:
        built = self._operand(base) if is_name(exponent, "T") else self.build(base)
        is_scalar = not self.names.has_vectors or kind_of(built.value) == "scalar"
        if is_name(exponent, "T") and (not is_scalar or self._transposes(base)):
            return vectors.transposed(self, base, built)
        if is_name(exponent, "H") and not is_scalar:
            raise NotUnderstood("Cannot read a conjugate transpose.", exponent)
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
        if self.names.has_vectors and built.value is not sp.E and kind_of(raised.value) == "matrix":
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
        if self.names.has_vectors:
            vectors.compare_sides(self, list(parts[::2]), addends, is_sum=True)
        return terms.total(first, list(zip(map(str, parts[1::2]), rest, strict=True)))

    def _function(self, name: Token, *scripts: Node) -> Built:
        raise Refusal(f"{name} is a function. Give its argument in brackets.", name)

    def _call(self, name: Token, group: Node) -> Built:
        with self.deeper(group):
            return applying.apply(self, [name, None, None, None, None], items_of(group))


def _point(argument: Node) -> Node:
    """The 0 of x(t = 0)."""
    sides = equated(argument)
    return sides[1] if sides and sides[0].data == "name" else unbraced(argument)
