"""The state in which one side of a relation is built."""

from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp

from chainsym.reading.formulas import terms
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.limits import (
    MOST_LEVELS,
    TOO_DEEP,
    Sizes,
    TooLarge,
    is_plainly_small,
)
from chainsym.reading.formulas.meanings import Meanings
from chainsym.reading.formulas.naming import Names
from chainsym.reading.formulas.syntax import Doubt, Node, Refusal, unbracketed
from chainsym.reading.formulas.terms import Built

_MAY_GROW = {"number", "quantity", "power", "postfix", "root", "special", "over"}
_SHORT_TEXT, _FEW_DIGITS = 500, 12


class Builder:
    """What the rules of `building` share: names, doubts and limits, and the way to build a part."""

    def __init__(self, context: Context, meanings: Meanings) -> None:
        self.context = context
        self.meanings = meanings
        self.names = Names(context, meanings)
        self._sizes = Sizes()
        self.doubts: list[Refusal] = []
        """Refusals that hold unless more is learned about the names."""
        self.case_lists = 0
        self._keeps_whole_numbers = context.options.keep_digits
        self._level = 0
        self._is_heavy = len(context.text) > _SHORT_TEXT
        self._built: dict[int, Built] = {}

    def construct(self, node: Node) -> Built:
        raise NotImplementedError

    def build(self, node: Node) -> Built:
        try:
            term = self.construct(node)
            if self._is_heavy or node.data in _MAY_GROW:
                self.measure(term.value)
        except TooLarge as error:
            raise Refusal(str(error), node) from None
        self._built[id(node)] = term
        return term

    def measure(self, value: sp.Expr) -> None:
        """Sums and products in a short text stay in bounds as long as their parts are small."""
        if self._is_heavy or not is_plainly_small(value):
            size = self._sizes.of(value)
            self._is_heavy |= size.digits + size.root_digits > _FEW_DIGITS or size.nodes > 1000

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
        self.doubts.append(Doubt(reason, place))

    @contextmanager
    def deeper(self, place: Node, levels: int = 1) -> Iterator[None]:
        self._level += levels
        if self._level > MOST_LEVELS:
            raise Refusal(TOO_DEEP, place)
        yield
        self._level -= levels
