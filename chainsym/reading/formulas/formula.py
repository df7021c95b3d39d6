"""Reading a formula, a chain of relations, or several statements from text."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

import sympy as sp

from chainsym import pickling
from chainsym.errors import InputError
from chainsym.reading.formulas.context import Fact
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.reading.formulas.limits import deep_recursion
from chainsym.reading.formulas.names import confusion
from chainsym.reading.formulas.notation import Opaque
from chainsym.reading.formulas.options import Choice, Keywords, Options, Symbols
from chainsym.reading.formulas.outline import Part, outline
from chainsym.reading.formulas.reader import BuiltChain, BuiltSide, Reader, options_for
from chainsym.reading.formulas.syntax import Refusal, Unreadable

Result = TypeVar("Result")
_MOST_READINGS = 12


@dataclass(frozen=True)
class Formula:
    """A formula as it was typed, and how it was read."""

    text: str
    written: sp.Expr = field(repr=False)
    """Every operation as typed: x/x is still a quotient."""
    plain: str
    latex: str = field(repr=False)
    spellings: dict[sp.Symbol, str] = field(repr=False, compare=False)
    """Each symbol as it was first typed, in order of appearance. A function is under its name."""
    notes: tuple[str, ...] = field(repr=False)
    """Sentences on the conventions that the reading relied on, to be shown with the echo."""
    span: tuple[int, int] = field(repr=False, compare=False)
    """Where `text` stands in all that was read."""
    failure: str = field(repr=False, compare=False)
    """Why all of it has become one Opaque, where that is because it was unclear."""
    _origin: Reader = field(repr=False, compare=False)
    _side: BuiltSide = field(repr=False, compare=False)
    _index: int = field(repr=False, compare=False)
    """Among all the formulas of that reading."""

    @cached_property
    def expr(self) -> sp.Expr:
        """The formula as SymPy evaluates it: x/x is 1."""
        return evaluated(self.written)

    @property
    def is_latex(self) -> bool:
        return self._options.is_latex

    @property
    def choices(self) -> Mapping[str, Any]:
        """The keywords that chose this reading."""
        return self._options.choices

    @cached_property
    def alternatives(self) -> tuple[Choice, ...]:
        """The keywords with which all that was read has another ordinary reading."""
        return tuple(self._origin.context.alternatives)

    @cached_property
    def facts(self) -> frozenset[Fact]:
        """What was known of the names in all that was read. `meanings.py` lists the kinds."""
        return frozenset(self._origin.context.facts)

    @cached_property
    def functions(self) -> Mapping[str, tuple[str, ...]]:
        """The names that are functions in this reading, each with its variables if it has any."""
        called = (fact[1] for fact in self._origin.context.facts if fact[0] == "called")
        return dict.fromkeys(sorted(called), ()) | self._origin.meanings.arguments

    @cached_property
    def outline(self) -> Part:
        """The syntax tree, with places in `text`."""
        with deep_recursion():
            return outline(self._side.node, self._origin.source, self.span[0])

    def reread(self, text: str, extra: Symbols | None = None) -> "Formula":
        """Another text, read as this one was. `extra` adds to the declared symbols, if any."""
        options = self._options
        if extra and options.symbols is not None:
            options = replace(options, symbols={**options.symbols, **extra})
        options = replace(options, is_one_side=True)
        formula = _one_formula(Reader(text, options, self.facts))
        if len(formula.written.atoms(Opaque)) > len(self.written.atoms(Opaque)):
            raise InputError(f"Cannot read all of {text}.")
        return formula

    @cached_property
    def _arguments(self) -> tuple[str, Options, frozenset[Fact]]:
        """Those with which a Reader gives it again."""
        return self._origin.source.typed, self._origin.options, self._origin.given

    @property
    def _options(self) -> Options:
        return self._arguments[1]

    def __reduce__(self) -> tuple[Callable[..., "Formula"], tuple[Any, ...]]:
        """Without its reader, which is large and seldom needed."""
        _ = self._arguments, self.alternatives, self.facts, self.functions
        left_out = ("_origin", "_side", "expr", "written")
        state = {name: value for name, value in vars(self).items() if name not in left_out}
        # SymPy would evaluate `written` on unpickling it.
        return _restored, (state, pickling.dumps(self.written))

    def _read_again(self, name: str) -> Any:
        if name not in ("_origin", "_side"):
            raise AttributeError(f"'Formula' object has no attribute {name!r}")
        reader = Reader(*self._arguments)
        again = _formulas(reader, reader.statements())[self._index]
        vars(self).update(_origin=reader, _side=again._side)
        return vars(self)[name]

    if not TYPE_CHECKING:  # or no mistyped attribute would be noticed
        __getattr__ = _read_again

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


@dataclass(frozen=True)
class Relation:
    left: Formula
    operator: str
    """One of = ≈ < <= > >= !=."""
    right: Formula
    defines: bool = False
    """Its = was printed ≡ or :=."""
    link: str = ""
    """On the first of a chain, what joins it to the one before: and, or, implies, for, where."""
    aside: str = ""
    """The words or conditions after its chain that were not read, such as "for x ≪ 1"."""


def read_formula(text: str, **keywords: Unpack[Keywords]) -> Formula:
    """Read plain text or LaTeX, or raise an InputError that points at what is unclear.

    Unless `latex` says, text with a backslash, a dollar or braces is LaTeX. Names stand for the
    given `symbols`, or else for real symbols. `Keywords` lists what else a caller may know.
    """
    return _one_formula(Reader(text, options_for(text, keywords)))


def read_relations(text: str, **keywords: Unpack[Keywords]) -> list[Relation]:
    """Read an equation or an inequality. A chain such as 0 < x <= 1 gives one for each link."""
    reading = Reader(text, options_for(text, keywords))
    return _chains(reading, _one_statement(reading))[0]


def read_statements(text: str, **keywords: Unpack[Keywords]) -> list[list[Relation]]:
    """Read the chains that punctuation, words, wide gaps or rows set apart."""
    reading = Reader(text, options_for(text, keywords))
    return _chains(reading, reading.statements())


class Parsed:
    """A text that is parsed. What its names mean is open until it is resolved."""

    def __init__(self, text: str, **keywords: Unpack[Keywords]) -> None:
        self.text, self.keywords = text, keywords
        reader = Reader(text, options_for(text, keywords))
        self._reader: Reader | None = reader
        context = reader.parse()
        self.names, self.facts = frozenset(context.names), frozenset(context.facts)
        self.holds_array = bool(re.search(r"matrix\}|angle|\\ket", text))
        self.may_hold_units = ("units", True) in context.alternatives

    def resolved(self, facts: Iterable[Fact]) -> list[list[Relation]]:
        """Its statements, given what other formulas show."""
        if self._reader is None:
            return Parsed(self.text, **self.keywords).resolved(facts)
        return _chains(self._reader, self._reader.statements(facts))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_reader": None}


def _one_statement(reading: Reader) -> list[BuiltChain]:
    statements = reading.statements()
    for statement in statements[1:]:
        place = [*statement.chain.joints, *statement.chain.tokens][0]
        reason = "A second statement starts here. Give them one at a time."
        if place == "," and not statement.operators:
            reason = "Unexpected ','. A decimal comma has a digit on each side."
        raise Refusal(reason, place).pointing_into(reading.source)
    return statements


def _one_formula(reading: Reader) -> Formula:
    statements = _one_statement(reading)
    for operator in statements[0].operators:
        refusal = Refusal(f"Expected one expression, without '{operator}'.", operator)
        raise refusal.pointing_into(reading.source)
    return _formulas(reading, statements)[0]


def _formulas(reading: Reader, statements: list[BuiltChain]) -> list[Formula]:
    sides = [side for statement in statements for side in statement.sides]
    return [
        Formula(
            text=reading.source.typed[slice(*side.span)],
            written=side.term.value,
            plain=side.term.plain,
            latex=side.term.latex,
            spellings=side.spellings,
            failure=side.failure,
            notes=side.notes,
            span=side.span,
            _origin=reading,
            _side=side,
            _index=index,
        )
        for index, side in enumerate(sides)
    ]


def _chains(reading: Reader, statements: list[BuiltChain]) -> list[list[Relation]]:
    formulas = iter(_formulas(reading, statements))
    chains = []
    for statement in statements:
        if not statement.operators:
            reason = "Expected a relation: one of = ≈ < <= > >= != is missing."
            raise Refusal(reason, statement.chain.stop).pointing_into(reading.source)
        left, link, chain = next(formulas), statement.chain.link, []
        for operator in statement.operators:
            right, defines = next(formulas), operator == "≡"
            sign = "=" if defines else str(operator)
            chain.append(Relation(left, sign, right, defines, link, statement.chain.aside))
            left, link = right, ""
        chains.append(chain)
    return chains


def _restored(state: dict[str, Any], written: bytes) -> Formula:
    formula = object.__new__(Formula)
    vars(formula).update(state, written=pickling.loads(written))
    return formula


def reconcile(formulas: Iterable[Formula]) -> list[Formula]:
    """The formulas of one problem, read so that a name means the same in all of them.

    If e is Euler's number in one, or y is y(x), it is in all. Names that are easily confused are
    refused.
    """
    formulas = list(formulas)
    undeclared = [f._origin for f in formulas if f._origin.context.declared is None]
    if confused := confusion(name for reading in undeclared for name in reading.names):
        raise InputError(confused[1])
    facts: set[Fact] = {("euler",)} if any(map(_speaks_of_euler, formulas)) else set()
    while True:
        readings = {id(formula._origin): formula._origin for formula in formulas}
        facts = facts.union(*(reading.context.facts for reading in readings.values()))
        again = {}
        for key, old in readings.items():
            if old.context.facts != facts:
                new = Reader(old.source.typed, old.options, facts)
                again[key] = _formulas(new, new.statements())
        if not again:
            return formulas
        formulas = [
            again[id(f._origin)][f._index] if id(f._origin) in again else f for f in formulas
        ]


def _speaks_of_euler(formula: Formula) -> bool:
    """Beside exp(2) without a variable e, e^2 is a power of Euler's number."""
    if any(name == "e" for name, _ in formula._origin.names):
        return bool(formula.choices.get("euler"))
    return bool(re.search(r"exp\([0-9]+\)", formula.plain))


def readings(read: Callable[..., Result]) -> Iterator[Result]:
    """What `read(**keywords)` gives in each ordinary reading, the most usual first.

    It may give a Formula, a Relation or lists of them. If no reading succeeds, the first refusal
    is raised.
    """
    waiting: list[frozenset[Choice]] = [frozenset()]
    seen: list[list[sp.Expr]] = []
    refusals = []
    for choices in waiting:
        offered: Iterable[Choice] = ()
        try:
            result = read(**dict(choices))
        except InputError as refusal:
            refusals.append(refusal)
            offered = refusal.choices if isinstance(refusal, Unreadable) else ()
        else:
            formulas = list(_formulas_in(result))
            offered = [choice for f in formulas for choice in f.alternatives]
            if (written := [formula.written for formula in formulas]) not in seen:
                seen.append(written)
                yield result
        for choice in offered:
            is_new = choice[0] not in dict(choices) and choices | {choice} not in waiting
            if is_new and len(waiting) < _MOST_READINGS:
                waiting.append(choices | {choice})
    if not seen:
        raise refusals[0]


def _formulas_in(result: Any) -> Iterator[Formula]:
    if isinstance(result, Formula):
        yield result
    elif isinstance(result, Relation):
        yield from (result.left, result.right)
    elif isinstance(result, list | tuple):
        for part in result:
            yield from _formulas_in(part)
