"""Reading a formula or a chain of relations from text."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import sympy as sp
from lark import Token

from chainsym.errors import InputError
from chainsym.reading.formulas import limits
from chainsym.reading.formulas.ambiguity import means_euler
from chainsym.reading.formulas.building import Builder
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.reading.formulas.latex import LatexScanner
from chainsym.reading.formulas.names import Declared, confusion
from chainsym.reading.formulas.plain import PlainScanner
from chainsym.reading.formulas.syntax import Node, Refusal, end, parse, start

Symbols = Mapping[str, sp.Symbol]


@dataclass(frozen=True)
class _Reading:
    """How a formula was read, so that `reconcile` can compare it with others."""

    is_latex: bool
    symbols: Symbols | None
    e_is_euler: bool
    names: tuple[tuple[str, str], ...]
    """Each undeclared name with its spelling."""

    def reader(self, euler: bool) -> Callable[[str], "Formula"]:
        return partial(read_formula, latex=self.is_latex, symbols=self.symbols, euler=euler)


@dataclass(frozen=True)
class Formula:
    """A formula as it was typed, and how it was read."""

    text: str
    written: sp.Expr = field(repr=False)
    """Every operation as typed: x/x is still a quotient."""
    plain: str
    latex: str = field(repr=False)
    spellings: dict[sp.Symbol, str] = field(repr=False, compare=False)
    """Each symbol as it was first typed, in order of appearance."""
    notes: tuple[str, ...] = field(repr=False)
    """Sentences on the conventions that the reading relied on, to be shown with the echo."""
    _reading: _Reading = field(repr=False, compare=False)

    @cached_property
    def expr(self) -> sp.Expr:
        """The formula as SymPy evaluates it: x/x is 1."""
        return evaluated(self.written)

    def __reduce__(self) -> tuple[Callable[[str], "Formula"], tuple[str]]:
        # SymPy would evaluate `written` on unpickling it.
        return self._reading.reader(self._reading.e_is_euler), (self.text,)

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


@dataclass(frozen=True)
class Relation:
    left: Formula
    operator: str
    """One of = < <= > >= !=."""
    right: Formula


def read_formula(
    text: str,
    *,
    latex: bool | None = None,
    symbols: Symbols | None = None,
    euler: bool | None = None,
) -> Formula:
    """Read plain text or LaTeX, or raise an InputError that points at what is unclear.

    `latex=None` takes text with a backslash, a dollar or braces for LaTeX. Names stand for the
    given `symbols`, or else for real symbols. `euler` says whether an undeclared `e` is Euler's
    number; by default its use decides.
    """
    formulas, operators = _read(text, latex, symbols, euler)
    if operators:
        refusal = Refusal(f"Expected one expression, without '{operators[0]}'.", operators[0])
        raise refusal.pointing_into(text)
    return formulas[0]


def read_relations(
    text: str,
    *,
    latex: bool | None = None,
    symbols: Symbols | None = None,
    euler: bool | None = None,
) -> list[Relation]:
    """Read an equation or an inequality. A chain such as 0 < x <= 1 gives one for each link."""
    formulas, operators = _read(text, latex, symbols, euler)
    if not operators:
        refusal = Refusal("Expected a relation: one of = < <= > >= != is missing.", len(text))
        raise refusal.pointing_into(text)
    return list(map(Relation, formulas, map(str, operators), formulas[1:]))


def reconcile(formulas: Iterable[Formula]) -> list[Formula]:
    """The formulas of one problem, read so that a name means the same in all of them.

    If e is Euler's number in one, it is in all. Names that are easily confused are refused.
    """
    formulas = list(formulas)
    if confused := confusion(name for formula in formulas for name in formula._reading.names):
        raise InputError(confused[1])
    if not any(map(_speaks_of_euler, formulas)):
        return formulas
    return [formula._reading.reader(euler=True)(formula.text) for formula in formulas]


def _speaks_of_euler(formula: Formula) -> bool:
    """Beside e^x, or beside exp(2) without a variable e, e^2 is a power of Euler's number."""
    if any(name == "e" for name, _ in formula._reading.names):
        return formula._reading.e_is_euler
    return bool(re.search(r"exp\([0-9]+\)", formula.plain))


@lru_cache(maxsize=4096)
def canonical_name(text: str) -> str:
    """The one name of F₀, F0, F_0 and F_{0}. Text that is no name is returned as it is."""
    try:
        tokens = _scan(text, _looks_like_latex(text), None)
        if len(tokens) > 1:  # such as dT_{max}, which is a product only within a formula
            tokens = _scan(text.strip("$"), False, None)
    except (Refusal, InputError):
        return text.strip()
    return str(tokens[0]) if [token.type for token in tokens] == ["NAME"] else text.strip()


def _looks_like_latex(text: str) -> bool:
    return bool(re.search(r"[\\${}]", text.replace("{,}", "")))


def _scan(text: str, is_latex: bool, declared: Declared | None) -> list[Token]:
    limits.refuse_long_text(text)
    if control := re.search("[\a\b\f\v]|\t(?=an|imes|heta|au|ext|g)|\r(?=ight|ho)", text):
        reason = "A backslash has become a control character. In Python, write r before the quotes."
        raise Refusal(reason, control.start())
    known: Container[str] = frozenset() if declared is None else declared
    return (LatexScanner if is_latex else PlainScanner)(text, known).scan()


def _read(
    text: str, latex: bool | None, symbols: Symbols | None, euler: bool | None
) -> tuple[list[Formula], list[Token]]:
    """The expressions in `text` and the relations between them."""
    if not isinstance(text, str):
        raise InputError(f"Expected a formula as text, not {type(text).__name__}.")
    is_latex = _looks_like_latex(text) if latex is None else latex
    declared = None if symbols is None else Declared(symbols, canonical_name)
    try:
        tokens = _scan(text, is_latex, declared)
        tree = parse(tokens, text)
        sides: list[Node] = tree.children[::2]
        operators: list[Token] = tree.children[1::2]
        if declared is not None and "e" in declared:
            euler = False
        elif euler is None:
            euler = means_euler(tree)
        names = {
            (str(token), text[start(token) : end(token)].strip()): token
            for token in tokens
            if token.type == "NAME" and declared is None
        }
        reading = _Reading(is_latex, symbols, euler, tuple(names))
        cuts = zip([0, *map(end, operators)], [*map(start, operators), len(text)], strict=True)
        formulas = []
        for side, (begin, stop) in zip(sides, cuts, strict=True):
            builder = Builder(text, is_latex, declared, euler)
            with limits.deep_recursion():
                term = builder.build(side)
            formulas.append(
                Formula(
                    text=text[begin:stop].strip(" \t\n&"),
                    written=term.value,
                    plain=term.plain,
                    latex=term.latex,
                    spellings=builder.spellings,
                    notes=tuple(builder.notes),
                    _reading=reading,
                )
            )
        if confused := confusion(names):
            spelling, reason = confused
            raise Refusal(reason, next(names[use] for use in names if use[1] == spelling))
    except Refusal as refusal:
        raise refusal.pointing_into(text) from None
    return formulas, operators
