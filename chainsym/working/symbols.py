"""A document's formulas in plain SymPy, and the way back to the document's notation.

A derivative of a name, such as ẍ or ∂u/∂x, is a symbol of its own, and so is a unit. Notation that
SymPy lacks is an undefined function. So algebra cannot lose or work out anything unasked.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from chainsym.declaring.handwriting import handwritten
from chainsym.model.unknowns import Calls, general_calls
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import (
    BigO,
    Differential,
    ExplicitMatrix,
    Notation,
    Omitted,
    Opaque,
    Partial,
    PlusMinus,
    Quantity,
    UnitFactor,
    name_in_latex,
    name_of,
    write_formula,
)

PRIME, SIGN, MORE = sp.Symbol("′"), sp.Symbol("±"), sp.Symbol("…")
"""The variable that a prime does not name; 1 or -1; and the terms that are left out."""
MATRIX = sp.Function("matrix", commutative=False)
_SIGNS = {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠"}
_SIGNS_IN_LATEX = {"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "≠": r"\ne"}


class Shown(NamedTuple):
    latex: str
    plain: str

    def related(self, operator: str, right: "Shown") -> "Shown":
        sign = _SIGNS.get(operator, operator)
        latex = f"{self.latex} {_SIGNS_IN_LATEX.get(sign, sign)} {right.latex}"
        return Shown(latex.strip(), f"{self.plain} {sign} {right.plain}".strip())


class Rate(NamedTuple):
    of: sp.Symbol
    by: tuple[sp.Symbol, ...]


class Symbols:
    """Those of one document. Each has one meaning in all its steps."""

    def __init__(self) -> None:
        self.latex = {SIGN: r"\left(\pm 1\right)", MORE: r"\ldots"}
        self.units: dict[sp.Symbol, str] = {}
        self.rates: dict[sp.Symbol, Rate] = {}
        self.differentials: dict[sp.Symbol, sp.Symbol] = {}
        self._by_rate: dict[Rate, sp.Symbol] = {}
        self._dotted: set[sp.Symbol] = set()
        self.notation: dict[str, Callable[..., sp.Expr]] = {"matrix": ExplicitMatrix}

    def translated(self, *sides: sp.Expr) -> list[sp.Expr]:
        """With each operation still as it was written."""
        general = general_calls(sp.Tuple(*sides))
        return [self._plain(side, general) for side in sides]

    def rate(self, symbol: sp.Symbol, *by: sp.Symbol, like: sp.Basic | None = None) -> sp.Symbol:
        """ẋ and dx/dt are one symbol, which is set as it was last printed."""
        of, earlier = self.rates.get(symbol, Rate(symbol, ()))
        rate = Rate(of, tuple(sorted((*earlier, *by), key=str)))
        if rate not in self._by_rate or like is not None:
            name, latex = self._spelling(rate, like, r"\partial" in self.latex[symbol])
            known = self._by_rate.setdefault(rate, self._symbol(name, latex, of))
            self.latex[known], self.rates[known] = latex, rate
        return self._by_rate[rate]

    def _spelling(self, rate: Rate, like: sp.Basic | None, is_partial: bool) -> tuple[str, str]:
        (of, by), variables = rate, dict.fromkeys(rate.by)
        order = str(len(by)) if len(by) > 1 else ""
        if {*by} == {PRIME}:
            return of.name + "'" * len(by), f"{{{self.latex[of]}}}" + "'" * len(by)
        if isinstance(like, sp.Symbol):
            self._dotted.add(of)
            return like.name, name_in_latex(like.name)
        if like is None and of in self._dotted and {*by} == {sp.Symbol("t")} and len(by) < 4:
            return f"{of}{'d' * len(by)}ot", rf"\{'d' * len(by)}ot{{{self.latex[of]}}}"
        d = r"\partial" if is_partial or isinstance(like, Partial) or len(variables) > 1 else "d"
        below = " ".join(f"{d} {self.shown(v ** by.count(v)).latex}" for v in variables)
        latex = rf"\frac{{{d}{order and f'^{order}'} {self.latex[of]}}}{{{below}}}"
        return f"d{order}{of}/" + "".join(f"d{v}" for v in by), latex

    def axes_in(self, tree: sp.Basic) -> dict[sp.Symbol, sp.Expr]:
        """Each unit vector along x, y or z, as a column."""
        names = {s: name_of(s.name) for s in sorted(tree.free_symbols, key=str)}
        axes = {s: name.axis for s, name in names.items() if name.marks and name.axis is not None}
        return {s: MATRIX(*((int(n == axis),) for n in range(3))) for s, axis in axes.items()}

    def shown(self, tree: sp.Basic, values: dict[sp.Symbol, sp.Expr] | None = None) -> Shown:
        """A symbol among `values` gives way to its value where it stands."""
        if isinstance(tree, sp.Rel):
            return self.shown(tree.lhs, values).related(tree.rel_op, self.shown(tree.rhs, values))
        tree = put_in(tree, {x: sp.Float(f"{x:.6g}", 6) for x in tree.atoms(sp.Float)})
        tree = self._with_notation(tree)
        names = {s: self._as_base(s, tree) for s in tree.atoms(sp.Symbol) if s in self.latex}
        texts = {}
        for symbol, value in (values or {}).items():
            latex, plain = self.shown(value)
            is_bare = (value.is_Integer or value.is_Float) and value >= 0 and "cdot" not in latex
            names[symbol] = latex if is_bare else rf"\left({latex}\right)"
            texts[symbol] = sp.Symbol(plain if is_bare else f"({plain})")
        latex = handwritten(tree, symbol_names=names, mul_symbol="dot" if values else None)
        plain = re.sub(r"(\.\d*?[1-9])0+\b|\.0+\b", r"\1", write_formula(put_in(tree, texts)))
        plain = " ".join(plain.replace("+ ±*", "± ").split())
        latex = re.sub(r"(?<=\d)\.0(?!\d)", "", latex)
        return Shown(latex, re.sub(r"([*/]?)(\[[^][]+\])(\^?)", self._plain_unit, plain))

    def _plain_unit(self, found: re.Match[str]) -> str:
        before, name, after = found.groups()
        if (unit := self.units.get(sp.Symbol(name))) is None:
            return found[0]
        is_bare = unit.isalpha() or not (after or before == "/")
        return f"{before.replace('*', ' ')}{unit if is_bare else f'({unit})'}{after}"

    def _as_base(self, symbol: sp.Symbol, tree: sp.Basic) -> str:
        latex = self.latex[symbol]
        is_raised = any(power.base == symbol and power.exp != -1 for power in tree.atoms(sp.Pow))
        is_compound = latex.startswith(r"\frac") or "^" in latex
        is_compound |= symbol in self.differentials.values()
        is_compound |= not self.units.get(symbol, "none").isalpha()
        return rf"\left({latex}\right)" if is_raised and is_compound else latex

    def _with_notation(self, tree: sp.Basic) -> sp.Basic:
        calls = {
            call: self.notation[call.name](*map(self._with_notation, call.args))
            for call in tree.atoms(AppliedUndef)
            if call.name in self.notation
        }
        return put_in(tree, calls)

    def _symbol(self, name: str, latex: str, like: sp.Basic = sp.S.One) -> sp.Symbol:
        symbol = sp.Symbol(name) if like.is_commutative else sp.Symbol(name, commutative=False)
        self.latex.setdefault(symbol, latex)
        return symbol

    def _named(self, text: str, like: sp.Basic) -> sp.Symbol:
        if (rate := name_of(text).rate) is None:
            return self._symbol(text, name_in_latex(text), like)
        by = self._named(rate.variable, sp.S.One) if rate.variable else PRIME
        return self.rate(self._named(rate.name, like), *[by] * rate.order, like=sp.Symbol(text))

    def _plain(self, node: sp.Basic, general: Calls) -> sp.Basic:
        if isinstance(node, Quantity | UnitFactor):
            return self._quantity(node)
        if isinstance(node, PlusMinus | Omitted | BigO):
            return SIGN if isinstance(node, PlusMinus) else MORE
        if isinstance(node, Opaque):
            return self._symbol(node.text, node.text, node)
        if isinstance(node, sp.Symbol) or node in general:
            return self._named(node.name, node)
        parts = [self._plain(part, general) for part in node.args]
        if isinstance(node, sp.Derivative):
            if parts[0].is_Symbol and all(x.is_Symbol and n.is_Integer for x, n in parts[1:]):
                return self.rate(parts[0], *(x for x, n in parts[1:] for _ in range(n)), like=node)
            return sp.Derivative(*parts, evaluate=False)
        if isinstance(node, Differential) and parts[0].is_Symbol:
            step = self._symbol(f"d{parts[0]}", f"d{self.latex[parts[0]]}")
            self.differentials[parts[0]] = step
            return step
        if isinstance(node, Notation | AppliedUndef):
            return self._call(node, parts)
        return put_in(node, dict(zip(node.args, parts, strict=True)))

    def _quantity(self, node: Quantity | UnitFactor) -> sp.Expr:
        factors = []
        if isinstance(node, Quantity):
            factors.append(node.value if node.digits.isdigit() else sp.Float(float(node.value)))
        if node.unit:
            factors.append(self._symbol(f"[{node.unit}]", rf"\,{sp.latex(UnitFactor(node.unit))}"))
            self.units[factors[-1]] = node.unit
        return sp.Mul(*factors, evaluate=False)

    def _call(self, node: sp.Expr, parts: list[sp.Basic]) -> sp.Expr:
        labels = [part for part in parts if isinstance(part, Str)]
        if isinstance(node, AppliedUndef):
            name = self._named(node.name, node).name
        else:
            kind = re.sub("(?<=.)(?=[A-Z])", "_", type(node).__name__).lower()
            name = "_".join([kind.removeprefix("explicit_"), *map(str, labels)])
            self.notation[name] = lambda *given: type(node)(*given, *labels)
        function = (
            sp.Function(name) if node.is_commutative else sp.Function(name, commutative=False)
        )
        return function(*(part for part in parts if part not in labels))


def variables_of_calls(tree: sp.Basic) -> dict[str, set[sp.Symbol]]:
    """What the brackets of x(t) say that x varies with, since `translated` drops them."""
    variables: dict[str, set[sp.Symbol]] = defaultdict(set)
    for call in tree.atoms(AppliedUndef):
        if all(argument.is_Symbol for argument in call.args):
            variables[name_of(call).base] |= {sp.Symbol(argument.name) for argument in call.args}
    return variables
