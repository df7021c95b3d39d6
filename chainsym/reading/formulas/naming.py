"""What a name stands for in the formula: a constant, a symbol, a function or a member of a row."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp
from lark import Token

from chainsym.errors import InputError
from chainsym.reading.formulas import terms
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.meanings import Meanings
from chainsym.reading.formulas.name_parts import as_vector, name_of
from chainsym.reading.formulas.notation import Kronecker
from chainsym.reading.formulas.syntax import Refusal, token_at
from chainsym.reading.formulas.terms import Built

_INDEX_TERM = re.compile(r"([-+]?)([0-9]*)([^\W\d]*)")
_CONSTANTS = {"pi", "e", "i", "j", "I"}
_INDEX_LETTERS = "ijklmnN"


@lru_cache(maxsize=4096)
def _function_class(name: str, is_commutative: bool) -> Any:
    return sp.Function(name, real=True) if is_commutative else sp.Function(name, commutative=False)


@lru_cache(maxsize=4096)
def _real_symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, real=True)


def applied(symbol: sp.Symbol, arguments: list[sp.Expr]) -> sp.Expr:
    return _function_class(symbol.name, symbol.is_commutative)(*arguments)


def index_value(index: str) -> sp.Expr | None:
    """The value of a subscript such as 2k+1."""
    parts = [part for part in _INDEX_TERM.findall(index) if any(part)]
    if (
        "".join(map("".join, parts)) != index
        or not all(any(part[1:]) for part in parts)
        or len(index) > 20
    ):
        return None
    return sp.Add(
        *(
            int(sign + (digits or "1")) * (sp.Symbol(name, real=True) if name else 1)
            for sign, digits, name in parts
        )
    )


class Names:
    """Finds the names of one side of a relation."""

    def __init__(self, context: Context, meanings: Meanings) -> None:
        self._context = context
        self._meanings = meanings
        self._symbols: dict[tuple[str, str], Built] = {}
        self._bound: list[tuple[str, bool]] = []
        self._ended: list[tuple[Token, int]] = []
        self._values: dict[str, sp.Expr] = {}
        self.spellings: dict[sp.Symbol, str] = {}
        self.uses: dict[tuple[str, str], Token] = {}
        """Each name that is typed, with its spelling."""
        self.mentioned: list[str] = []
        """Each name that is no constant, in the order of reading."""
        self.has_vectors = False

    @contextmanager
    def binding(self, token: Token, is_index: bool = False) -> Iterator[Built]:
        """Inside an integral, a sum or a limit, its variable is only a symbol."""
        first = len(self.mentioned)
        self._bound.append((str(token), is_index))
        yield self.symbol(token)
        self._bound.pop()
        self.mentioned[first:] = [name for name in self.mentioned[first:] if name != token]

    def end_scope(self, index: Token) -> None:
        """A sum or a limit ends here, although no bracket says so."""
        self._ended.append((index, len(self.mentioned)))

    def stray_indices(self) -> list[Token]:
        """Those that are used again after their sum or limit, as in Σ k^2 + k."""
        return [index for index, since in self._ended if index in self.mentioned[since:]]

    def is_bound(self, name: str) -> bool:
        return any(name == bound for bound, _ in self._bound)

    def term(self, token: Token) -> Built:
        name = str(token)
        is_bound = self.is_bound(name)
        if not is_bound and name in _CONSTANTS and (constant := self._constant(token)):
            self.uses[name, self._context.spelling(token)] = token
            return constant
        self.mentioned.append(name)
        if name.startswith("delta_") and (indices := self._kronecker(name)):
            return terms.node(Kronecker, *indices)
        if "_" in name and (member := self._member(token)):
            return member
        term = self.symbol(token)
        if is_bound or name not in self._meanings.arguments:
            return term
        return replace(term, value=self._function(term.value, name, token))

    def variable(self, name: str, position: int) -> sp.Expr:
        """A name in something opaque, where no letter is a constant."""
        token = token_at("NAME", name, position)
        is_lone = name in _CONSTANTS or name.startswith("delta_")
        self.mentioned.append(name)
        with suppress(Refusal):
            return (self.symbol(token) if is_lone else self.term(token)).value
        return self.symbol(token).value

    def _kronecker(self, name: str) -> list[Built]:
        indices = name_of(name).subscript.replace(",", "")
        if self._context.declared is not None or not re.fullmatch("[i-npq]{2}", indices):
            return []
        self.mentioned += indices
        return [terms.symbol(sp.Symbol(index, real=True)) for index in indices]

    def _function(self, symbol: sp.Symbol, name: str, place: Token) -> sp.Expr:
        bound = {bound for bound, _ in self._bound}
        if name in bound or name not in self._meanings.arguments:
            return symbol
        key = f"{name} {sorted(bound)}"
        if key not in self._values:
            variables = self._meanings.arguments[name]
            inner = [self._find(variable, variable, place) for variable in variables]
            if name not in self._meanings.mutual:
                inner = [self._function(s, v, place) for s, v in zip(inner, variables, strict=True)]
            self._values[key] = applied(symbol, inner)
        return self._values[key]

    def _constant(self, token: Token) -> Built | None:
        context = self._context
        if context.is_declared(token):
            return None
        if token == "pi":
            return terms.PI
        if token == "e":
            chosen = context.options["euler"]
            if context.knows("euler") if chosen is None else chosen:
                context.note("e is read as Euler's number.", token)
                return terms.EULER
            context.note("e is read as a variable. Write exp(1) for Euler's number.", token)
            return None
        if not self._is_imaginary(str(token)):
            if token != "I" and token not in context.options.variables:
                context.note(
                    f"{token} is read as a variable. Write sqrt(-1) for the imaginary unit.", token
                )
            return None
        context.note(f"{token} is read as the imaginary unit.", token)
        return replace(terms.IMAGINARY, latex=rf"\mathrm{{{token.lower()}}}")

    def _is_imaginary(self, letter: str) -> bool:
        context = self._context
        is_shown = context.knows("imaginary", letter)
        if letter in context.options.variables or (letter == "I" and not is_shown):
            return False
        is_shown &= letter == "j" or not context.knows("imaginary", "j")  # then i is a current
        chosen = context.choose("imaginary", is_shown, False if is_shown else letter)
        return chosen is True or chosen == letter

    def symbol(self, token: Token) -> Built:
        name, spelling = str(token), self._context.spelling(token) or str(token)
        if (name, spelling) not in self._symbols:
            symbol = self._find(name, spelling, token)
            self.spellings.setdefault(symbol, spelling)
            if token.start_pos != token.end_pos:
                self.uses[name, spelling] = token
            parts = name_of(symbol)
            self.has_vectors |= not symbol.is_commutative or parts.is_vector
            if parts.rate and not parts.superscript:
                self._context.learn("rate", name)
            self._symbols[name, spelling] = terms.symbol(symbol)
        return self._symbols[name, spelling]

    def _find(self, name: str, spelling: str, place: Token) -> sp.Symbol:
        declared = self._context.declared
        is_index = (name, True) in self._bound
        if declared is not None and (name in declared or not is_index):
            try:
                return declared.find(name, spelling)
            except InputError as error:
                raise Refusal(str(error), place) from None
        if self._meanings.is_matrix(name):
            return sp.Symbol(name, commutative=False)
        return _real_symbol(as_vector(name) if self._meanings.is_vector(name) else name)

    def _member(self, token: Token) -> Built | None:
        """Under a sum over i, x_i is a function of i. Then x_1 and x_n are its values."""
        indices = {name for name, is_index in self._bound if is_index}
        is_other = token.endswith("_in") or token in self._meanings.arguments
        if not indices and (not self._meanings.sequences or is_other):
            return None
        stem, _, subscript = token.rstrip("'").partition("_")
        stem += "'" * (len(token) - len(token.rstrip("'")))
        parts = [part for part in re.split("[,_^]", subscript.strip("()")) if part]
        is_packed = rf"[^\W_]{{2}}(?<![0-9][a-z])(?<![0-9]{{2}})|[{_INDEX_LETTERS}]{{3}}"
        if len(parts) == 1 and (
            re.fullmatch(is_packed, parts[0]) or (stem, len(parts[0])) in self._meanings.sequences
        ):
            parts = list(parts[0])
        values = [index_value(part) for part in parts]
        if not indices.isdisjoint(re.findall(r"[^\W\d_]+", " ".join(parts))):
            if None in values:
                raise Refusal("Cannot read this subscript as an index.", token)
            self._context.learn("sequence", stem, len(parts))
        elif (
            (stem, len(parts)) not in self._meanings.sequences
            or None in values
            or not all(
                re.fullmatch(rf"[-+0-9{_INDEX_LETTERS}]+", part) and not re.search("[a-z]{2}", part)
                for part in parts
            )
        ):
            return None
        symbol = sp.Symbol(str(token), real=True)
        self.has_vectors |= name_of(stem).is_vector
        is_commutative = not self._meanings.is_matrix(str(token))
        return replace(
            terms.symbol(symbol), value=_function_class(f"{stem}_", is_commutative)(*values)
        )
