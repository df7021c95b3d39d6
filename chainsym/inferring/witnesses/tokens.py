"""A formula as the signs that a reader sees, whatever its spacing, braces and sizes of brackets."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from chainsym.checking.repair.edit import changed
from chainsym.errors import InputError
from chainsym.inferring.steps import Mend
from chainsym.model.statements import Statement
from chainsym.reading.formulas import Formula, Part, name_of, write_formula

Signs = tuple[str, ...]
QUANTITIES = {"NAME", "OPAQUE"}
_COMMAND = re.compile(r"\\[A-Za-z]+$")


class Token(NamedTuple):
    side: "Side"
    kind: str
    value: str
    start: int = 0
    end: int = 0
    """In the text of its passage."""


class Stretch(NamedTuple):
    """One node of the syntax tree."""

    kind: str
    low: int
    """The place of its first token in its side."""
    tokens: list[Token]
    signs: Signs
    inner: list["Stretch"]

    @property
    def names(self) -> list[str]:
        return [token.value for token in self.tokens if token.kind == "NAME"]

    @property
    def terms(self) -> list["Stretch"]:
        terms = self.inner if self.kind == "sum" else [self]
        return [term.inner[0] if term.kind == "signed" else term for term in terms]

    @property
    def is_subtracted(self) -> bool:
        return bool(self.low) and self.tokens[0].side.tokens[self.low - 1].value == "-"

    def __str__(self) -> str:
        return typed(self.tokens)


class Side:
    def __init__(self, statement: Statement, formula: Formula) -> None:
        self.statement, self.formula = statement, formula
        self.tokens: list[Token] = []
        self.stretches: list[Stretch] = []
        self.whole = self._add(formula.outline)

    def after(self, mend: Mend) -> Formula | None:
        origin = self.formula.span[0]
        changes = tuple((start - origin, end - origin, new) for start, end, new in mend.changes)
        try:
            return self.formula.reread(changed(self.formula.text, changes))
        except InputError:
            return None

    def _add(self, part: Part) -> Stretch:
        is_braced = part.kind == "group" and part.value == "{" and len(part.parts) == 1
        if is_braced and part.parts[0].kind in ("name", "number", "group"):
            return self._add(part.parts[0])
        low, inner, at = len(self.tokens), [], self.formula.span[0]
        own = part.tokens[:1] if part.kind == "derivative" else part.tokens
        for item in sorted((*own, *part.parts), key=lambda item: item.start):
            if not item.kind.isupper():
                inner.append(self._add(item))
            elif item.start < item.end and (item.kind != "TIMES" or item.value == "×"):
                value = {"OPEN": "(", "CLOSE": ")"}.get(item.kind, item.value)
                self.tokens.append(Token(self, item.kind, value, at + item.start, at + item.end))
        tokens = self.tokens[low:]
        stretch = Stretch(part.kind, low, tokens, tuple(token.value for token in tokens), inner)
        self.stretches += [stretch] * bool(tokens)
        return stretch


Sides = Sequence[Sequence[Side]]


@lru_cache(maxsize=1)
def sides_of(statements: tuple[Statement, ...]) -> Sides:
    """For each statement, those that it prints: a later link of a chain has only its right one."""
    return [
        [Side(s, formula) for formula in (s.relation.left, s.relation.right)[bool(s.before) :]]
        for s in statements
    ]


def _span(tokens: Sequence[Token]) -> tuple[int, int]:
    """With the sizes of their brackets, and the braces that they leave open."""
    text = tokens[0].side.statement.math.text
    start, end = min(token.start for token in tokens), max(token.end for token in tokens)
    if size := re.compile(r"\\(?:left|[bB]igg?l?)\s*$").search(text, max(start - 9, 0), start):
        start = size.start()
    unclosed = max(text.count("{", start, end) - text.count("}", start, end), 0)
    closing = re.compile(rf"(?:\s*\}}){{{unclosed}}}").match(text, end)
    return start, closing.end() if closing else end


def typed(tokens: Sequence[Token]) -> str:
    return " ".join(tokens[0].side.statement.math.text[slice(*_span(tokens))].split())


def spelt(term: sp.Basic, sides: Sequence[Side]) -> str:
    """Without its sign, and as the author typed it if it is a term of one of these sides."""
    for side in sides:
        terms, stretches = sp.Add.make_args(side.formula.written), side.whole.terms
        if term in terms and len(terms) == len(stretches) and side.tokens:
            text = side.formula.text.lstrip("-− ")
            return " ".join(text.split()) if len(terms) == 1 else str(stretches[terms.index(term)])
    return write_formula(term).removeprefix("-")


def replacing(tokens: Sequence[Token], new: str) -> Mend:
    (start, end), text = _span(tokens), tokens[0].side.statement.math.text
    before = " " * bool(new[:1].isalpha() and _COMMAND.search(text, max(start - 20, 0), start))
    after = " " * bool(_COMMAND.search(new) and text[end : end + 1].isalpha())
    return Mend(((start, end, before + new + after),), f"write {new} for {typed(tokens)}")


def readable(tokens: Sequence[Token], new: str) -> Mend | None:
    """The edit that puts `new` in their place, unless it spoils the formula."""
    mend = replacing(tokens, new)
    return mend if tokens[0].side.after(mend) else None


def indices(name: str) -> list[str]:
    """The signs of its subscript one by one, though a word stays whole."""
    return re.findall(r"[^\W\d_]{4,}|eta|phi|psi|rho|tau|max|min|[^(),_]", name_of(name).subscript)
