"""A SymPy expression as text to edit. What text cannot spell goes by a stand-in's name."""

import re
from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.repair.digits import similar_numbers
from chainsym.checking.repair.edit import Edit, Rereader, Slip
from chainsym.declaring.symbols import Constant, Rounded, constant, rounded
from chainsym.numerics.unevaluated import CALCULUS
from chainsym.reading.formulas import ExplicitMatrix, Formula, read_formula, write_formula

_UNSPELLED = (AppliedUndef, sp.Derivative, sp.Subs, *CALCULUS)
_STAND_IN = re.compile(r"Z_\d{4}")


class Transcript:
    def __init__(self, expr: sp.Basic, others: Iterable[sp.Symbol]) -> None:
        self.meanings: dict[sp.Symbol, sp.Expr] = {}
        self.context = {self._stand_in(symbol): None for symbol in others}
        self._is_sympy_matrix = expr.is_Matrix
        text = self._text(expr)
        self.formula = read_formula(text, latex=False, symbols={s.name: s for s in self.meanings})

    def _stand_in(self, part: sp.Expr) -> sp.Symbol:
        known = (symbol for symbol, meaning in self.meanings.items() if meaning == part)
        symbol = next(known, sp.Symbol(f"Z_{1000 + len(self.meanings)}", real=True))
        self.meanings[symbol] = part
        return symbol

    def _text(self, expr: sp.Basic) -> str:
        if expr.is_Matrix or isinstance(expr, ExplicitMatrix):
            rows = expr.tolist() if expr.is_Matrix else expr.rows
            return f"[[{'], ['.join(', '.join(map(self._text, row)) for row in rows)}]]"
        # Named in the order of printing, so that SymPy prints the stand-ins in that order too.
        parts, nodes = [], sp.preorder_traversal(expr)
        for node in nodes:
            if node.is_Symbol or node is sp.I or isinstance(node, (*_UNSPELLED, sp.Piecewise)):
                parts.append(node)
                nodes.skip()
        ordered = sorted(set(parts), key=sp.default_sort_key)
        return write_formula(expr.xreplace({part: self._stand_in(part) for part in ordered}))

    def shown(self, text: str) -> str:
        names = {symbol.name: meaning for symbol, meaning in self.meanings.items()}
        return _STAND_IN.sub(lambda name: write_formula(names[name[0]]), text)

    def restored(self, formula: Formula) -> sp.Basic:
        expr = formula.expr.xreplace(self.meanings)
        return sp.ImmutableMatrix(expr.rows) if self._is_sympy_matrix else expr

    def digit_edits(self) -> Iterator[Edit]:
        """A printed constant with other digits, wherever it stands."""
        for symbol, number in list(self.meanings.items()):
            places = [match.span() for match in re.finditer(symbol.name, self.formula.text)]
            if isinstance(number, Constant) and places:
                mantissa, e, exponent = number.number.digits.partition("e")
                for size, digits in similar_numbers(mantissa):
                    other = self._stand_in(_with_digits(number, digits + e + exponent))
                    yield Edit(
                        Slip.NUMBER,
                        size,
                        f"write {other} for {symbol}",
                        tuple((*place, other.name) for place in places),
                        Rereader(self.formula, {other.name: other}),
                        lambda put={symbol: other}: (self.formula.written, put),  # type: ignore[misc]
                    )


def _with_digits(number: Constant, digits: str) -> sp.Expr:
    return (rounded if isinstance(number, Rounded) else constant)(digits, number.unit.text)
