"""Formulas as Python that uses SymPy alone. An author's text enters it only inside strings."""

import builtins
import keyword
import re
import textwrap
import unicodedata
from collections.abc import Hashable, Iterator
from itertools import chain, count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.reporting.documents.flow import harmless_latex
from chainsym.working import tools
from chainsym.working.symbols import MORE, SIGN, Symbols

_OWN_NAMES = ("np", "plt", "plot_around", "axis_label", "formula", "result", "given", "re")
_RESERVED = {*dir(builtins), *dir(tools), *keyword.kwlist, *_OWN_NAMES}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SPELT = str.maketrans(
    {"'": "_prime", "+": "p", "-": "m", "/": "_", "Δ": "Delta_", "°": "deg", "%": "percent"}
)


class Unwritable(Exception):
    """A formula holds something that SymPy has no name for."""


def literal(text: str) -> str:
    if not text.isprintable() or '"' in text or text.endswith("\\"):
        return repr(text)
    return f'r"{text}"' if "\\" in text else f'"{text}"'


class Code:
    """Gives each symbol, function and formula of a notebook one name."""

    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._names: dict[Hashable, str] = {}
        self._taken, self._shown = set(_RESERVED), set[str]()
        self._undeclared: list[Any] = []

    def name(self, thing: Hashable, wanted: str) -> str:
        if thing not in self._names:
            letters = unicodedata.normalize("NFKC", wanted.translate(_SPELT))
            stem = "_".join(re.findall(r"[^\W_]+", letters))[:30]
            stem = stem if stem.isidentifier() else "term"
            other = "_other" * isinstance(thing, sp.Symbol)  # x_2 would pass for a subscript
            numbered = (f"{stem}{other}_{n}" for n in count(2))
            options = chain([stem, f"{stem}_" if stem in _RESERVED else stem + other], numbered)
            self._names[thing] = next(name for name in options if name not in self._taken)
            self._taken.add(self._names[thing])
        return self._names[thing]

    def declarations(self) -> Iterator[str]:
        """Of what has been written for the first time since they were last asked for."""
        new, self._undeclared, simple = self._undeclared, [], []
        for thing in new:
            name = self._names[thing]
            order = "" if thing.is_commutative is not False else ", commutative=False"
            if not isinstance(thing, sp.Symbol):
                order = ", commutative=False" * (
                    thing.default_assumptions.get("commutative") is False
                )
                yield f"{name} = sp.Function({literal(thing.name)}{order})"
            elif name == thing.name and not order and name.isascii():
                simple.append(name)
            else:
                shown = thing.name if thing == SIGN else self._symbols.latex.get(thing, name)
                shown = harmless_latex(shown)  # a cell's output typesets it
                while shown in self._shown or (shown != thing.name and shown.isidentifier()):
                    shown += "{}"  # two symbols of one name would be one
                self._shown.add(shown)
                yield f"{name} = sp.Symbol({literal(shown)}{order})"
        for some in textwrap.wrap(" ".join(simple), 32):
            yield f'{some.replace(" ", ", ")} = sp.symbols("{some}")'

    def of(self, thing: Any, level: int = _SUM) -> str:
        """In brackets, if it binds more loosely than `level`."""
        if isinstance(thing, dict):
            return f"{{{', '.join(f'{self.of(k)}: {self.of(v)}' for k, v in thing.items())}}}"
        if not isinstance(thing, sp.Basic):
            return str(thing) if isinstance(thing, int) else self._names[thing]
        text, own = self._written(thing)
        return f"({text})" if own < level else text

    def _written(self, node: sp.Basic) -> tuple[str, int]:
        if node.is_Symbol:
            unit = self._symbols.units.get(node)
            special = {SIGN: "plus_minus", MORE: "more"}.get(node)
            return self._declared(node, special or (f"unit_{unit}" if unit else node.name)), _ATOM
        if node.is_Integer or node.is_Float:
            text = str(int(node)) if node.is_Integer else f"{float(node):.15g}"
            text += ".0" * (node.is_Float and text.lstrip("-").isdigit())
            return text, _SUM if node < 0 else _ATOM
        if node.is_Rational:
            return f"sp.Rational({node.p}, {node.q})", _ATOM
        if node.is_Add:
            return " + ".join(map(self.of, node.args)).replace(" + -", " - "), _SUM
        if node.is_Mul or (node.is_Pow and node.exp == -1 and node.is_commutative):
            return self._product(list(sp.Mul.make_args(node)))
        if node.is_Pow:
            if node.exp == sp.S.Half:
                return f"sp.sqrt({self.of(node.base)})", _ATOM
            base = self.of(node.base, _ATOM)
            if _is_python_number(node.base) and not (node.exp.is_Integer and node.exp > 0):
                base = f"sp.S({self.of(node.base)})"
            return f"{base}**{self.of(node.exp, _ATOM)}", _POWER
        return self._call(node), _ATOM

    def _product(self, factors: list[sp.Expr]) -> tuple[str, int]:
        if factors[0] == -1 and len(factors) > 1:
            return f"-{self._product(factors[1:])[0]}", _SUM
        if factors[0].is_Rational and factors[0].q > 1 and len(factors) > 1:
            top, below = factors[0].as_numer_denom()
            factors = [*[top] * (top != 1), *factors[1:], sp.Pow(below, -1, evaluate=False)]
        if len(factors) == 2 and factors[0].is_Integer and factors[1].is_Pow:
            below, exponent = factors[1].args
            if below.is_Integer and exponent == -1:
                return f"sp.Rational({int(factors[0])}, {int(below)})", _ATOM
        text, is_number = "", True
        for factor in factors:
            if factor.is_Pow and factor.exp == -1 and factor.is_commutative:
                if is_number and _is_python_number(factor.base):
                    text = f"sp.S({text or 1})"  # Python would round 1 / 3
                text, is_number = f"{text or 1} / {self.of(factor.base, _POWER)}", False
            else:
                text = f"{text} * {self.of(factor, _PRODUCT)}".removeprefix(" * ")
                is_number &= _is_python_number(factor)
        return text, _PRODUCT

    def _call(self, node: sp.Basic) -> str:
        parts = ", ".join(map(self.of, node.args))
        if isinstance(node, sp.Tuple | sp.functions.elementary.piecewise.ExprCondPair):
            return f"({parts}{',' * (len(node.args) == 1)})"
        if isinstance(node, AppliedUndef):
            is_name = sp.Symbol(node.name) in self._symbols.latex
            return f"{self._declared(node.func, node.name + '_of' * is_name)}({parts})"
        if isinstance(node, sp.Rel):
            kinds = {"==": "Eq", "!=": "Ne", "<": "Lt", "<=": "Le", ">": "Gt", ">=": "Ge"}
            return f"sp.{kinds[node.rel_op]}({parts})"
        if isinstance(node, sp.Limit):
            return (
                f"sp.Limit({', '.join(map(self.of, node.args[:3]))}, {literal(str(node.args[3]))})"
            )
        for name in ("pi", "E", "I", "oo", "EulerGamma", "true"):
            if node in (getattr(sp, name), *([-sp.oo] if name == "oo" else ())):
                return f"(-sp.{name})" if node == -sp.oo else f"sp.{name}"
        if node.args and getattr(sp, type(node).__name__, None) is type(node):
            return f"sp.{type(node).__name__}({parts})"
        raise Unwritable

    def _declared(self, thing: Any, wanted: str) -> str:
        if thing not in self._names:
            self._undeclared.append(thing)
        return self.name(thing, wanted)


def _is_python_number(node: sp.Basic) -> bool:
    if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer and node.exp > 0):
        return all(map(_is_python_number, node.args))
    return bool(node.is_Integer or node.is_Float)
