"""The stages of a reading: rewrite, scan, split, parse, group, and build until the names settle."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple, TypeVar

import sympy as sp
from lark import Token

from chainsym.errors import InputError
from chainsym.reading.formulas import changes, limits, vectors
from chainsym.reading.formulas.bracketed_names import with_bracketed_names
from chainsym.reading.formulas.building import SideBuilder
from chainsym.reading.formulas.context import Context, Fact
from chainsym.reading.formulas.evidence import survey
from chainsym.reading.formulas.grouping import grouped
from chainsym.reading.formulas.latex import LatexScanner
from chainsym.reading.formulas.latex_layout import LAYOUT
from chainsym.reading.formulas.meanings import Meanings
from chainsym.reading.formulas.names import Declared, confusion
from chainsym.reading.formulas.opaque import Layout, evident_spans
from chainsym.reading.formulas.options import Keywords, Options, choices_among
from chainsym.reading.formulas.plain import PlainScanner
from chainsym.reading.formulas.rewriting import rewrite, whole_names
from chainsym.reading.formulas.scopes import with_scopes
from chainsym.reading.formulas.source import Source
from chainsym.reading.formulas.splitting import Chain, chains_of
from chainsym.reading.formulas.superscripts import lower_steps, time_steps
from chainsym.reading.formulas.syntax import Doubt, Node, NotUnderstood, Refusal, end, parse, start
from chainsym.reading.formulas.tables import with_clean_cells
from chainsym.reading.formulas.terms import Built
from chainsym.reading.formulas.written_numbers import with_quantities

Result = TypeVar("Result")
_MOST_PASSES, _MOST_OPAQUE = 6, 30
_SHAPES = ("matrix", "vector", "subscripts")
_LONE_COMMAND = re.compile(r"\s*\\[A-Za-z]+\s*")
_TIMES = re.compile(r"(?:\s|\\[,;!]|\\cdot|\\times)*")
_PRINTED_CALL = re.compile(r"((?:\\[A-Za-z]+|[A-Za-z])(?:_\{\w+\})?)\{\\left\(")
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
        is_latex=looks_like_latex(text) if latex is None else latex,
        symbols=keywords.get("symbols"),
        functions={canonical_name(name): _names(given) for name, given in functions.items()},
        variables=frozenset(_names(keywords.get("variables") or ())),
        keep_digits=bool(keywords.get("keep_digits")),
        choices=choices_among(keywords),
        opaque=keywords.get("opaque") if keywords.get("symbols") is None else None,
    )


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(canonical_name, [given] if isinstance(given, str) else given))


def looks_like_latex(text: str) -> bool:
    return bool(re.search(r"[\\${}]|&=", text.replace("{,}", "")))


@lru_cache(maxsize=4096)
def canonical_name(text: str) -> str:
    """The one name of F₀, F0, F_0 and F_{0}. Text that is no name is returned as it is."""
    try:
        tokens = Reader(text, Options(looks_like_latex(text)), [("variations",)]).scan()
        if len(tokens) > 1:  # such as dT_{max}, which is a product only within a formula
            tokens = Reader(text.strip("$"), Options(is_latex=False)).scan()
    except InputError:
        return text.strip()
    return str(tokens[0]) if [token.type for token in tokens] == ["NAME"] else text.strip()


class BuiltSide(NamedTuple):
    node: Node
    term: Built
    spellings: dict[sp.Symbol, str]
    span: tuple[int, int]
    """In the text as it was typed."""
    notes: tuple[str, ...]
    failure: str


class BuiltChain(NamedTuple):
    chain: Chain
    operators: list[Token]
    sides: list[BuiltSide]


class Reader:
    """One text under one set of options, with the `facts` known from other formulas."""

    def __init__(self, text: str, options: Options, facts: Iterable[Fact] = ()) -> None:
        limits.refuse_long_text(text)
        self.source, self.options, self.given = Source(text), options, frozenset(facts)
        steps = time_steps(text) | ({"n"} if options["levels"] else set())
        self._has_steps = options.is_latex and bool(steps) and options.symbols is None
        with self._refusing():
            if control := _CONTROL.search(text):
                raise Refusal(_LOST_BACKSLASH, control.start())
            if options.is_latex:
                if self._has_steps and options["levels"] is not False:
                    lower_steps(self.source, steps)
                rewrite(self.source, options.opaque == "unclear")
        self._declared = (
            None if options.symbols is None else Declared(options.symbols, canonical_name)
        )
        self._opaque = dict.fromkeys(evident_spans(self.source.text) if options.opaque else (), "")
        self._parsed: list[tuple[Chain, Node]] | None = None
        self.names: dict[tuple[str, str], Token] = {}
        """Each name with its spelling."""

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            with limits.deep_recursion():
                yield
        except Refusal as refusal:
            raise refusal.pointing_into(self.source) from None
        except RecursionError:
            raise Refusal(limits.TOO_DEEP, 0).pointing_into(self.source) from None

    def scan(self) -> list[Token]:
        with self._refusing():
            return self._scan()

    def parse(self) -> Context:
        """All that needs no other formula. `statements` goes on from here."""
        self._parsed = self._persisting(self._parse)
        return self.context

    def statements(self, facts: Iterable[Fact] = ()) -> list[BuiltChain]:
        self.given |= frozenset(facts)
        return self._persisting(self._resolve)

    def _persisting(self, step: Callable[[], Result]) -> Result:
        """Take the step again, each time with more of the text opaque, if the options allow it."""
        with self._refusing():
            for _ in range(_MOST_OPAQUE):
                try:
                    return step()
                except Refusal as refusal:
                    if not self._give_up(refusal):
                        raise
            return step()

    def _give_up(self, refusal: Refusal) -> bool:
        is_unknown, is_lenient = isinstance(refusal, NotUnderstood), self.context.is_lenient
        has_choice = any(self.options[keyword] is None for keyword, _ in refusal.choices)
        if has_choice or not (is_lenient or (is_unknown and self.options.opaque)):
            return False
        if isinstance(refusal, Doubt) and (shapes := {f for f in self.given if f[0] in _SHAPES}):
            self.given -= shapes  # what other formulas say of these names does not suit this one
            return True
        layout = Layout(self.source.text)
        side = layout.side(refusal.position)
        is_broken = layout.is_broken(side)
        if is_broken and not is_lenient:
            return False
        for begin, stop in [side] if is_broken else layout.spans(refusal.position, is_unknown):
            is_new = not any(low <= begin and stop <= high for low, high in self._opaque)
            if is_new and self.source.text[begin:stop].strip():
                is_void = is_broken or _LONE_COMMAND.fullmatch(self.source.text, begin, stop)
                self._add_opaque(begin, stop, "" if is_unknown and not is_void else str(refusal))
                return True
        return False

    def _add_opaque(self, begin: int, stop: int, reason: str) -> None:
        """Two unknown commands side by side are one whole, for they need not commute."""
        text = self.source.text
        for low, high in list(self._opaque):
            is_beside = text[low] == text[begin] == "\\" and _TIMES.fullmatch(text, high, begin)
            if (is_beside and high <= begin) or (low < stop and begin < high):
                reason = self._opaque.pop((low, high)) or reason
                begin, stop = min(low, begin), max(high, stop)
        self._opaque[begin, stop] = reason

    def _scan(self) -> list[Token]:
        context = self.context = Context(self.source.text, self.options, self._declared, self.given)
        context.opaque = sorted(self._opaque, key=lambda span: span[0] - span[1])
        context.facts |= {("whole", name) for name in whole_names(self.source.typed)}
        if self._has_steps:
            context.choose("levels", True)
        tokens = (LatexScanner if self.options.is_latex else PlainScanner)(context).scan()
        return changes.with_variations(tokens, context)

    def _parse(self) -> list[tuple[Chain, Node]]:
        tokens = self._scan()
        context, kinds = self.context, {token.type for token in tokens}
        if "UNIT" in kinds or self.options.keep_digits:
            tokens = with_quantities(tokens, self.options.keep_digits)
        if "[" in context.text:
            tokens = with_bracketed_names(tokens, context)
        if "TABLE" in kinds:
            tokens = with_clean_cells(tokens)
        if "DIVIDE" in kinds:
            tokens = changes.with_stacked_derivatives(tokens, context)
        chains = chains_of(tokens, context)
        if not chains and (not context.is_lenient or self.options.is_one_side):
            raise InputError("The formula is empty.")
        has_scopes = bool(kinds & {"OPERATOR", "BASE", "AT_BAR"}) or "Sigma" in tokens
        lists = [with_scopes(c.tokens, context) if has_scopes else c.tokens for c in chains]
        trees = [parse(part, context.text) for part in lists]
        survey(tokens, trees, context)
        for name in re.findall(_PRINTED_CALL, self.source.typed):
            context.learn("function", canonical_name(name))
        return list(zip(chains, trees, strict=True))

    def _resolve(self) -> list[BuiltChain]:
        parsed, self._parsed = self._parse() if self._parsed is None else self._parsed, None
        context = self.context
        context.facts |= self.given
        trees = grouped([tree for _, tree in parsed], context)
        built = self._build_until_settled(trees)
        self.names = {}
        for builder in (builder for sides in built for _, builder in sides):
            self.names |= builder.names.uses
        if context.declared is None and (confused := confusion(self.names)):
            spelling, reason = confused
            raise Refusal(reason, next(t for use, t in self.names.items() if use[1] == spelling))
        chains = (chain for chain, _ in parsed)
        return [self._chain(*parts) for parts in zip(chains, trees, built, strict=True)]

    def _build_until_settled(self, trees: list[Node]) -> list[list[tuple[Built, SideBuilder]]]:
        """Building finds out what the names are, as dy/dx does for y. Then it starts again."""
        context, notes = self.context, len(self.context.notes)
        for _ in range(_MOST_PASSES):
            del context.notes[notes:]
            self.meanings = meanings = Meanings(context)
            built = []
            for tree in trees:
                sides = tree.children[::2]
                builders = [SideBuilder(context, meanings) for _ in sides]
                terms = list(map(SideBuilder.build_side, builders, sides))
                if any(builder.names.has_vectors for builder in builders):
                    vectors.compare_sides(builders[0], sides, terms)
                built.append(list(zip(terms, builders, strict=True)))
            if meanings.is_current():
                for doubt in (d for sides in built for _, builder in sides for d in builder.doubts):
                    raise doubt
                return built
        raise Refusal("Cannot tell which names are vectors or matrices. Mark them.", 0)

    def _chain(
        self, chain: Chain, tree: Node, built: list[tuple[Built, SideBuilder]]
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
            span, spellings = self._span(begin, stop, node, chain.tokens), builder.names.spellings
            failure = self._opaque.get((start(node), end(node)), "") * (node.data == "opaque")
            sides.append(BuiltSide(node, term, spellings, span, tuple(notes), failure))
        return BuiltChain(chain, operators, sides)

    def _span(self, begin: int, stop: int, node: Node, tokens: list[Token]) -> tuple[int, int]:
        """From the first token of a side to its last, with a \\left or \\right. that is theirs."""
        text = self.context.text
        margin = _MARGIN.match(text, begin, max(begin, start(node)))
        assert margin
        last = max([end(node), *(at for t in tokens if (at := t.end_pos or 0) <= stop)])
        closing = re.compile(r"(?:\s*(?:\\right\s*\.|\}))*").match(text, last, max(last, stop))
        assert closing
        return self.source.typed_span(margin.end(), closing.end())
