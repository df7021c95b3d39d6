"""The stages of a reading: rewrite, scan, split, parse, group, and build until the names settle."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from lark import Token

from chainsym.errors import InputError
from chainsym.reading.formulas import changes, limits, vectors
from chainsym.reading.formulas.bracketed_names import with_bracketed_names
from chainsym.reading.formulas.building import Builder
from chainsym.reading.formulas.context import Context, Fact
from chainsym.reading.formulas.grouping import grouped
from chainsym.reading.formulas.latex import LatexScanner
from chainsym.reading.formulas.latex_layout import LAYOUT
from chainsym.reading.formulas.letters import survey_letters
from chainsym.reading.formulas.meanings import Meanings
from chainsym.reading.formulas.names import Declared, confusion
from chainsym.reading.formulas.options import Keywords, Options, choices_among
from chainsym.reading.formulas.plain import PlainScanner
from chainsym.reading.formulas.rewriting import rewrite
from chainsym.reading.formulas.scopes import with_scopes
from chainsym.reading.formulas.source import Source
from chainsym.reading.formulas.splitting import Chain, chains_of
from chainsym.reading.formulas.syntax import Node, Refusal, end, parse, start, walk
from chainsym.reading.formulas.tables import with_clean_cells
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.written_numbers import with_quantities

_MOST_PASSES = 6
_MARGIN = re.compile(rf"(?:{LAYOUT}|&|\\\\)*", re.VERBOSE)
_LOST_BACKSLASH = (
    "A backslash has become a control character. In Python, write r before the quotes."
)
_CONTROL = re.compile("[\a\b\f\v]|\t(?=an|imes|heta|au|ext|g)|\r(?=ight|ho)")


def options_for(text: str, keywords: Keywords) -> Options:
    if not isinstance(text, str):
        raise InputError(f"Expected a formula as text, not {type(text).__name__}.")
    functions = keywords.get("functions") or {}
    if not isinstance(functions, Mapping):
        functions = dict.fromkeys(_names(functions), ())
    latex = keywords.get("latex")
    return Options(
        is_latex=_looks_like_latex(text) if latex is None else latex,
        symbols=keywords.get("symbols"),
        functions={canonical_name(name): _names(given) for name, given in functions.items()},
        variables=frozenset(_names(keywords.get("variables") or ())),
        keep_digits=bool(keywords.get("keep_digits")),
        choices=choices_among(keywords),
    )


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(canonical_name, [given] if isinstance(given, str) else given))


def _looks_like_latex(text: str) -> bool:
    return bool(re.search(r"[\\${}]|&=", text.replace("{,}", "")))


@lru_cache(maxsize=4096)
def canonical_name(text: str) -> str:
    """The one name of F₀, F0, F_0 and F_{0}. Text that is no name is returned as it is."""
    try:
        tokens = Reader(text, Options(_looks_like_latex(text)), [("variations",)]).scan()
        if len(tokens) > 1:  # such as dT_{max}, which is a product only within a formula
            tokens = Reader(text.strip("$"), Options(is_latex=False)).scan()
    except InputError:
        return text.strip()
    return str(tokens[0]) if [token.type for token in tokens] == ["NAME"] else text.strip()


class BuiltSide(NamedTuple):
    node: Node
    term: Built
    builder: Builder
    span: tuple[int, int]
    """In the text as it was typed."""
    notes: tuple[str, ...]


@dataclass
class BuiltChain:
    chain: Chain
    operators: list[Token]
    sides: list[BuiltSide]


class Reader:
    """One text under one set of options, with the `facts` known from other formulas."""

    def __init__(self, text: str, options: Options, facts: Iterable[Fact] = ()) -> None:
        limits.refuse_long_text(text)
        self.source = Source(text)
        self.options = options
        with self.refusing():
            if control := _CONTROL.search(text):
                raise Refusal(_LOST_BACKSLASH, control.start())
            if options.is_latex:
                rewrite(self.source)
        declared = None if options.symbols is None else Declared(options.symbols, canonical_name)
        self.context = Context(self.source.text, options, declared, facts)
        self.names: dict[tuple[str, str], Token] = {}
        """Each name with its spelling."""

    @contextmanager
    def refusing(self) -> Iterator[None]:
        try:
            with limits.deep_recursion():
                yield
        except Refusal as refusal:
            raise refusal.pointing_into(self.source) from None
        except RecursionError:
            raise Refusal(limits.TOO_DEEP, 0).pointing_into(self.source) from None

    def scan(self) -> list[Token]:
        with self.refusing():
            tokens = (LatexScanner if self.options.is_latex else PlainScanner)(self.context).scan()
            return changes.with_variations(tokens, self.context)

    def parse(self) -> list[tuple[Chain, Node]]:
        context, tokens = self.context, self.scan()
        kinds = {token.type for token in tokens}
        with self.refusing():
            if "UNIT" in kinds or self.options.keep_digits:
                tokens = with_quantities(tokens, self.options.keep_digits)
            if "[" in context.text:
                tokens = with_bracketed_names(tokens, context)
            if "TABLE" in kinds:
                tokens = with_clean_cells(tokens)
            if "DIVIDE" in kinds:
                tokens = changes.with_stacked_derivatives(tokens, context)
            chains = chains_of(tokens, context)
            if not chains:
                raise InputError("The formula is empty.")
            has_scopes = bool(kinds & {"OPERATOR", "BASE", "AT_BAR"}) or "Sigma" in tokens
            lists = [with_scopes(c.tokens, context) if has_scopes else c.tokens for c in chains]
            trees = grouped([parse(part, context.text) for part in lists], context)
        return list(zip(chains, trees, strict=True))

    def statements(self) -> list[BuiltChain]:
        parsed, context = self.parse(), self.context
        trees = [tree for _, tree in parsed]
        with self.refusing():
            survey_letters(trees, context)
            built = self._build_until_settled(trees)
            for node in (node for tree in trees for node in walk(tree)):
                if node.data in ("name", "applied"):
                    token = node.children[0]
                    self.names.setdefault((str(token), context.spelling(token)), token)
            if context.declared is None and (confused := confusion(self.names)):
                spelling, reason = confused
                raise Refusal(
                    reason, next(t for use, t in self.names.items() if use[1] == spelling)
                )
            return [
                self._statement(*pair, sides) for pair, sides in zip(parsed, built, strict=True)
            ]

    def _build_until_settled(self, trees: list[Node]) -> list[list[tuple[Built, Builder]]]:
        """Building finds out what the names are, as dy/dx does for y. Then it starts again."""
        context, notes = self.context, len(self.context.notes)
        for _ in range(_MOST_PASSES):
            del context.notes[notes:]
            self.meanings = meanings = Meanings(context)
            built = []
            for tree in trees:
                sides = tree.children[::2]
                builders = [Builder(context, meanings) for _ in sides]
                terms = list(map(Builder.build_side, builders, sides))
                if any(builder.sees_vectors for builder in builders):
                    vectors.compare_sides(builders[0], sides, terms)
                built.append(list(zip(terms, builders, strict=True)))
            if meanings.is_current():
                for doubt in (d for sides in built for _, builder in sides for d in builder.doubts):
                    raise doubt
                return built
        raise Refusal("Cannot tell which names are vectors or matrices. Mark them.", 0)

    def _statement(
        self, chain: Chain, tree: Node, built: list[tuple[Built, Builder]]
    ) -> BuiltChain:
        operators: list[Token] = tree.children[1::2]
        for operator in operators:
            if operator == "→":
                raise Refusal("An arrow is no equation. Write a limit with lim.", operator)
        cuts = zip(
            [chain.begin, *map(end, operators)], [*map(start, operators), chain.stop], strict=True
        )
        sides = []
        for node, (term, builder), (begin, stop) in zip(
            tree.children[::2], built, cuts, strict=True
        ):
            notes = dict.fromkeys(note for at, note in self.context.notes if begin <= at < stop)
            sides.append(
                BuiltSide(node, term, builder, self._span(begin, stop, node), tuple(notes))
            )
        return BuiltChain(chain, operators, sides)

    def _span(self, begin: int, stop: int, node: Node) -> tuple[int, int]:
        """From the first token of a side to its last, with a \\left or \\right. that is theirs."""
        text = self.context.text
        margin = _MARGIN.match(text, begin, max(begin, start(node)))
        assert margin
        last = max(end(part) for part in walk(node))
        closing = re.compile(r"(?:\s*(?:\\right\s*\.|\}))*").match(text, last, max(last, stop))
        assert closing
        return self.source.typed_span(margin.end(), closing.end())
