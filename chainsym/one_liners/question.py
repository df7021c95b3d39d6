"""The formulas of a one-line check, given as text or as SymPy, read so that their names agree."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

import sympy as sp

from chainsym.declaring.symbols import Constant, exact
from chainsym.errors import InputError
from chainsym.numerics.unevaluated import put_in
from chainsym.one_liners.answer import Echo
from chainsym.one_liners.unmarked_latex import unmarked_latex
from chainsym.reading.formulas import (
    ExplicitMatrix,
    Formula,
    Relation,
    canonical_name,
    read_formula,
    read_statements,
    readings,
    reconcile,
    write_formula,
)
from chainsym.reading.formulas.options import Keywords
from chainsym.reading.formulas.terms import OPERATORS_IN_LATEX

_NO_OR = "Conditions cannot be joined by 'or'. Check each case on its own."

_Unread = tuple[Formula | sp.Expr, str, Formula | sp.Expr]


class Side(NamedTuple):
    written: sp.Expr
    plain: str
    latex: str
    formula: Formula | None = None
    """Where it was given as text."""

    def echo(self, label: str) -> Echo:
        return Echo(label, self.plain, self.latex)


class Link(NamedTuple):
    left: Side
    operator: str
    right: Side

    @property
    def triple(self) -> tuple[sp.Expr, str, sp.Expr]:
        return self.left.written, self.operator, self.right.written

    @property
    def condition(self) -> sp.Rel:
        operator = "==" if self.operator in ("=", "≈") else self.operator
        return sp.Rel(self.left.written, self.right.written, operator, evaluate=False)

    def echo(self, label: str) -> Echo:
        typeset = OPERATORS_IN_LATEX.get(self.operator, self.operator)
        return Echo(
            label,
            f"{self.left.plain} {self.operator} {self.right.plain}",
            f"{self.left.latex} {typeset} {self.right.latex}",
        )


@dataclass(frozen=True)
class Question:
    sides: Sequence[Side]
    links: Sequence[Link]
    spellings: Mapping[sp.Symbol, str]
    """Every symbol, as the user first wrote it."""
    notes: Sequence[str]
    claims: Sequence[Sequence[Link]] = ()
    """The chains that are to be judged, where `links` are what is assumed."""
    is_either: bool = False
    """The claims are joined by "or"."""
    whole: frozenset[sp.Symbol] = frozenset()
    """The symbols that are said to be whole numbers."""

    def symbol(self, name: str) -> sp.Symbol | None:
        """The symbol that a user means by `name`, in any spelling."""
        for symbol, spelling in self.spellings.items():
            if name == spelling or canonical_name(name) == canonical_name(symbol.name):
                return symbol
        return None


def read_question(
    expressions: Sequence[Any],
    relations: Iterable[Any] = (),
    *,
    claim: Any = None,
    **keywords: Unpack[Keywords],
) -> Question:
    """Text and SymPy may be mixed: a name in the text stands for the SymPy symbol of that name."""
    relations = list(relations)
    texts = [given for given in (*expressions, claim, *relations) if isinstance(given, str)]
    like_latex = unmarked_latex(texts) if keywords.get("latex") is None else set()

    def options(given: Any) -> Keywords:
        is_switched = isinstance(given, str) and given in like_latex
        return {**keywords, "latex": True} if is_switched else keywords

    parts = [
        read_formula(e, **options(e)) if isinstance(e, str) else _sympy(e) for e in expressions
    ]
    claims, premises, is_either = (
        ([], [], False) if claim is None else _claims(claim, options(claim))
    )
    assumed = [*premises, *(link for given in relations for link in _links(given, options(given)))]
    facts = {f for link in assumed for s in link[::2] if isinstance(s, Formula) for f in s.facts}
    assumed = [link for link in assumed if not _is_no_bound(link)]
    every_link = [*(link for chain in claims for link in chain), *assumed]
    parts += [side for left, _, right in every_link for side in (left, right)]
    agreed = iter(reconcile(part for part in parts if isinstance(part, Formula)))
    parts = [next(agreed) if isinstance(part, Formula) else part for part in parts]
    formulas = [part for part in parts if isinstance(part, Formula)]

    own = _real_symbols(part for part in parts if not isinstance(part, Formula))
    by_name = {canonical_name(symbol.name): real for symbol, real in own.items()}
    spellings = {real: symbol.name for symbol, real in own.items()}
    for formula in formulas:
        for symbol, spelling in formula.spellings.items():
            spellings.setdefault(own.setdefault(symbol, by_name.get(symbol.name, symbol)), spelling)
    sides = iter([_side(part, own) for part in parts])
    alone = [next(sides) for _ in expressions]
    chains = [
        [Link(next(sides), operator, next(sides)) for _, operator, _ in chain]
        for chain in (*claims, assumed)
    ]
    notes = list(dict.fromkeys(note for formula in formulas for note in formula.notes))
    facts = facts.union(*(formula.facts for formula in formulas))
    whole = frozenset(s for s in spellings if s.is_integer or ("whole", s.name) in facts)
    return Question(alone, chains[-1], spellings, notes, chains[:-1], is_either, whole)


def _is_no_bound(link: _Unread) -> bool:
    """x < ∞ holds for every real x."""
    left, right = (side.written if isinstance(side, Formula) else side for side in link[::2])
    low, high = (left, right) if "<" in link[1] else (right, left)
    return (
        link[1][0] in "<>"
        and (low.is_Symbol or high.is_Symbol)
        and (high == sp.oo or low == -sp.oo)
    )


def read_in_every_way(
    expressions: Sequence[Any], relations: Sequence[Any], claim: Any, **keywords: Unpack[Keywords]
) -> Iterator[Question]:
    """The usual reading, which must succeed, and then the other ordinary ones."""

    def read(**choices: Any) -> list[Any]:
        options: dict[str, Any] = {**keywords, **choices}
        try:
            statement = read_question(expressions, relations, claim=claim, **options)
        except InputError as refusal:
            raise refusal if choices else InputError(*refusal.args) from None  # offers no others
        links = [link for chain in (*statement.claims, statement.links) for link in chain]
        sides = [*statement.sides, *(side for link in links for side in (link.left, link.right))]
        return [statement, [side.formula for side in sides]]

    return (statement for statement, _ in readings(read))


def _sympy(given: Any) -> sp.Expr:
    expr = exact(given)
    if isinstance(expr, sp.MatrixBase) and all(expr.shape):
        return ExplicitMatrix(*(sp.Tuple(*row) for row in expr.tolist()))
    if not isinstance(expr, sp.Expr) or expr.is_Matrix:
        raise InputError(f"Expected one formula, as text or SymPy, not {given!r}.")
    return expr


def _claims(claim: Any, keywords: Keywords) -> tuple[list[list[_Unread]], list[_Unread], bool]:
    """The chains that are claimed, the links that they are claimed under, and whether one will do.

    In "A ⇒ B" and in "B for A", B is claimed and A assumed.
    """
    if isinstance(claim, bool) or claim is sp.true or claim is sp.false:
        raise InputError(f"The relation has already been evaluated to {claim}. Give it as text.")
    if not isinstance(claim, str):
        return [[link] for link in _links(claim, keywords)], [], False
    claims: list[list[_Unread]] = []
    premises: list[_Unread] = []
    is_premise = is_either = False
    for chain in read_statements(claim, **keywords):
        word, links = chain[0].link, list(map(_unread, chain))
        is_premise = word in ("for", "where") or (is_premise and word != "implies")
        if (word == "or" and is_premise) or (word == "implies" and is_either):
            raise InputError(_NO_OR)
        is_either |= word == "or"
        if word == "implies":
            premises += [link for earlier in claims for link in earlier]
            claims = []
        if is_premise:
            premises += links
        else:
            claims.append(links)
    return claims, premises, is_either


def _unread(relation: Relation) -> _Unread:
    return relation.left, relation.operator, relation.right


def _links(relation: Any, keywords: Keywords) -> list[_Unread]:
    if isinstance(relation, str):
        chains = read_statements(relation, **keywords)
        if any(chain[0].link == "or" for chain in chains):
            raise InputError(_NO_OR)
        return [_unread(link) for chain in chains for link in chain]
    if isinstance(relation, sp.And):
        return [link for part in relation.args for link in _links(part, keywords)]
    if isinstance(relation, sp.Rel):
        operator = "=" if relation.rel_op == "==" else relation.rel_op
        return [(_sympy(relation.lhs), operator, _sympy(relation.rhs))]
    if relation is sp.true:  # such as x > 0 for a positive x
        return []
    raise InputError(f"Expected an equation or inequality, as text or SymPy, not {relation!r}.")


def _real_symbols(expressions: Iterable[sp.Expr]) -> dict[sp.Symbol, sp.Symbol]:
    """Each symbol with its real counterpart. Two of one name would pass for a counterexample."""
    symbols = set().union(*(expr.free_symbols for expr in expressions))
    named: dict[str, sp.Symbol] = {}
    for symbol in sorted(symbols, key=sp.default_sort_key):
        if isinstance(symbol, Constant):
            continue
        if symbol.is_real is False and symbol.is_commutative:
            raise InputError(f"{symbol} is not real, but the checks take real symbols.")
        if named.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"Two different symbols are named {symbol}. Use one of them.")
    return {
        s: s if s.is_real or not s.is_commutative else sp.Symbol(name, real=True)
        for name, s in named.items()
    }


def _side(part: Formula | sp.Expr, symbols: Mapping[sp.Symbol, sp.Symbol]) -> Side:
    if isinstance(part, Formula):
        return Side(put_in(part.written, symbols), part.plain, part.latex, part)
    return Side(put_in(part, symbols), write_formula(part), sp.latex(part, ln_notation=True))
