"""One equation that a statement makes, with the views of it that the search needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from chainsym.checking.trials import Sides, Survey, Trial, survey_of
from chainsym.inferring.steps import Span
from chainsym.model.statements import Statement
from chainsym.model.unknowns import Calls, Unknown, general_calls, opaque
from chainsym.numerics.floats import float_value, misfit
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import BigO, Omitted, Quantity, UnitFactor, name_of

EQUALITIES = ("=", "≈")


@dataclass(frozen=True, eq=False)
class Equation:
    left: sp.Expr
    right: sp.Expr
    statement: Statement

    @property
    def written(self) -> Sides:
        return self.left, self.right

    @property
    def span(self) -> Span:
        links = links_back(self.statement)
        first = next((s for s in links if s.relation.left.written == self.left), self.statement)
        return Span(first.index, self.statement.index)

    @cached_property
    def survey(self) -> Survey:
        return survey_of(self.written)

    @cached_property
    def general(self) -> Calls:
        return general_calls(sp.Tuple(*self.written)) if self.survey.arity else frozenset()

    @cached_property
    def plain(self) -> Sides:
        """With each derivative, integral, call or array as one unknown."""
        return opaque(self.left, self.general), opaque(self.right, self.general)

    @cached_property
    def symbols(self) -> tuple[frozenset[sp.Symbol], frozenset[sp.Symbol]]:
        """The unknowns on each side."""
        return frozenset(self.plain[0].free_symbols), frozenset(self.plain[1].free_symbols)

    @cached_property
    def unknowns(self) -> frozenset[sp.Symbol]:
        return self.symbols[0] | self.symbols[1]

    @property
    def one_sided(self) -> frozenset[sp.Symbol]:
        return self.symbols[0] ^ self.symbols[1]

    @cached_property
    def terms(self) -> frozenset[str]:
        """The unknowns that it ties together: none in an identity, and in m·a = m·g, a and g."""
        names = frozenset(unknown.name for unknown in self.unknowns)
        if not self.symbols[0] & self.symbols[1] and self.defined is not None:
            return names
        if Trial(self.plain).holds():
            return frozenset()
        for point in Trial(self.plain, [self.plain]).points[:1]:
            gaps = {
                n: misfit(self.plain, point.with_values({n: point[n] * 1.1 + 0.01})) for n in names
            }
            return frozenset(name for name, gap in gaps.items() if gap is None or gap > 1e-9)
        return names

    @cached_property
    def names(self) -> frozenset[str]:
        """Of its quantities, whether they stand bare, differentiated or at a point."""
        return frozenset(self.survey.names)

    @property
    def letters(self) -> frozenset[str]:
        return frozenset(map(_letter, self.names))

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names that something is differentiated, integrated or summed by, or a function of."""
        bound = {
            str(v)
            for node in sp.Tuple(*self.written).atoms(sp.Sum, sp.Subs)
            for v in node.variables
        }
        bound |= {str(limit.args[1]) for limit in sp.Tuple(*self.written).atoms(sp.Limit)}
        called = {a.name for call in self.general for a in call.args if a.is_Symbol}
        ranged = {variable for _, variable in (*self.survey.operands, *self.survey.ranged)}
        return frozenset(self.survey.by | ranged | bound | called)

    @cached_property
    def quantities(self) -> frozenset[str]:
        """What it ties together once its calculus is worked out."""
        return frozenset(
            map(_letter, self.names - self.variables if self.has_notation else self.terms)
        )

    @cached_property
    def tied_names(self) -> frozenset[str]:
        """The quantities on one side alone. In d(ax²)/dx = 2ax there are none."""
        one_sided = names_in(self.left) ^ names_in(self.right)
        return frozenset(map(_letter, one_sided)) & self.quantities

    @property
    def stands_alone(self) -> bool:
        """Nothing need be put in: what is on its left alone may vanish as its calculus is done."""
        is_explicit = bool(self.survey.operands) and not self.survey.varying
        return not (self.tied_names - names_in(self.left) if is_explicit else self.tied_names)

    @cached_property
    def has_notation(self) -> bool:
        return any(isinstance(unknown, Unknown) for unknown in self.unknowns)

    @cached_property
    def numbers(self) -> frozenset[sp.Expr]:
        return frozenset(sp.Tuple(*self.written).atoms(Quantity, UnitFactor))

    @cached_property
    def without_units(self) -> "Equation":
        """Its bare digits, as a calculation in millimetres and newtons goes on with them."""
        sized = (number for number in self.numbers if number.unit)
        bare = {n: Quantity(n.digits, "") if isinstance(n, Quantity) else sp.S.One for n in sized}
        if all(float_value(number, {}) == float_value(new, {}) for number, new in bare.items()):
            return self
        return Equation(put_in(self.left, bare), put_in(self.right, bare), self.statement)

    @cached_property
    def is_rounded(self) -> bool:
        printed = (number for number in self.numbers if isinstance(number, Quantity))
        return any("." in number.digits or float(number.digits) > 99 for number in printed)

    @cached_property
    def is_open_ended(self) -> bool:
        return self.has_notation and sp.Tuple(*self.written).has(Omitted, BigO)

    @cached_property
    def is_zero(self) -> bool:
        """It says that one quantity vanishes."""
        sides = (self.plain, self.plain[::-1]) if len(self.unknowns) == 1 else ()
        return any(_is_quantity(a) and float_value(b, {}) == 0 for a, b in sides)

    def defines(self, name: str) -> bool:
        return name in self.defined_names

    @cached_property
    def defined_names(self) -> tuple[str, ...]:
        """That of an unknown, and that of the function or vector behind it."""
        if self.defined is None:
            return ()
        return self.defined.name, _letter(getattr(self.left, "name", ""))

    @property
    def has_subject(self) -> bool:
        """It gives one quantity, and no whole term, by others."""
        return self.defined is not None and _is_quantity(self.defined)

    @cached_property
    def defined(self) -> sp.Symbol | None:
        left = self.plain[0]
        return left if left.is_Symbol and left not in self.symbols[1] else None


def _letter(name: str) -> str:
    """A vector goes by its letter, which its first component often has too."""
    return name_of(name).without("vec", "bm")


def _is_quantity(side: sp.Expr) -> bool:
    """One name, perhaps differentiated or at a point. A determinant or an integral is more."""
    return bool(side.is_Symbol and getattr(side, "quantity", side))


def names_in(tree: sp.Basic) -> frozenset[str]:
    return frozenset(survey_of((tree, sp.S.Zero)).names)


def links_back(statement: Statement) -> Iterator[Statement]:
    """It, and the links before it for as long as the chain says that all are equal."""
    link: Statement | None = statement
    while link and link.relation.operator in EQUALITIES:
        yield link
        link = link.before
