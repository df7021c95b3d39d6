"""The working of a step that follows: what a teacher would write in the lines that were skipped.

It is made only when asked for, from the sources that the audit found.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from string import ascii_lowercase
from typing import TypeVar

import sympy as sp

from chainsym.inferring.steps import Kind, Span, Step
from chainsym.model.statements import Statement
from chainsym.numerics.budget import bounded
from chainsym.reading.formulas import Quantity, Relation, deep_recursion
from chainsym.reading.formulas.evaluating import evaluated
from chainsym.working.lines import Line
from chainsym.working.routes import Route, Router
from chainsym.working.symbols import Shown, Symbols, variables_of_calls
from chainsym.working.wording import Said, Wording

__all__ = ["Said", "Shown", "Source", "Working", "Workings"]

T = TypeVar("T")

_LAST_RESORT_SECONDS = 3
_LARGEST_COUNT, _LOOSEST = 12, 0.05


@dataclass(frozen=True)
class Source:
    label: str
    """Its printed number in brackets, or else a letter."""
    index: int
    formula: Shown


@dataclass(frozen=True)
class Working:
    sources: Sequence[Source] = ()
    lines: Sequence[Said] = ()
    """Empty if the step does not follow, or if its proof could not be put into such lines."""
    conditions: Sequence[Shown] = ()

    def plain_lines(self) -> Iterator[str]:
        if self.lines:
            yield "Working:"
            yield from (f"  {source.label}  {source.formula.plain}" for source in self.sources)
        for line in self.lines:
            yield f"  {line.plain}{':' * bool(line.formula)}"
            yield from [f"      {line.formula.plain}  {line.tag}".rstrip()] if line.formula else ()
        if self.conditions:
            yield f"It needs {', '.join(condition.plain for condition in self.conditions)}."


class Workings:
    """Of one document."""

    def __init__(self, statements: Sequence[Statement], steps: Sequence[Step]) -> None:
        self._statements, self._steps = statements, steps
        self.symbols = Symbols()

    def working(self, index: int) -> Working:
        route = self.route(index) if self._steps[index].kind is Kind.FOLLOWS else None
        return self.worded(index, route)

    def worded(self, index: int, route: Route | None) -> Working:
        sources = self._sources(index, route)
        outcome = self._steps[index].outcome
        conditions = [Shown("", text) for text in outcome.conditions] if outcome is not None else []
        found = Working(list(sources.values()), (), conditions)

        def in_words(route: Route) -> Working:
            wording, right = self.wording(index, route), self._statements[index].relation.right
            is_number = len(right.written.atoms(Quantity)) == 1 and not right.written.free_symbols
            span = (route.goal or route.last).lineage()[0].span or Span(index, index)
            lines = list(wording.lines(self._printed(span), is_number))
            needed = {condition.plain: condition for condition in wording.conditions()}
            if wording.leans_on_signs():
                needed = {c.plain: c for c in conditions if "!=" not in c.plain} | needed
            return Working(found.sources, lines, list(needed.values()))

        return (route and _attempted(lambda: in_words(route))) or found

    def wording(self, index: int, route: Route) -> Wording:
        labels = {span: source.label for span, source in self._sources(index, route).items()}
        return Wording(self.symbols, route, labels)

    def route(self, index: int, mended: Relation | None = None) -> Route | None:
        """To the statement, or to what it becomes once it is `mended`."""
        return _attempted(lambda: self._route(index, mended))

    def equation(self, relation: Relation) -> sp.Rel:
        """In plain SymPy, with each operation as it was written."""
        sides = self.symbols.translated(relation.left.written, relation.right.written)
        sign = "==" if relation.operator in ("=", "≈") else relation.operator
        return sp.Rel(*sides, sign, evaluate=False)

    def _route(self, index: int, mended: Relation | None) -> Route | None:
        statement, derivation = self._statements[index], self._steps[index].derivation
        relation, used = mended or statement.relation, self._used(index)
        sources = [self._line(span) for span in used]
        links = (self._statements[end].relation for span in used for end in span)
        given = sp.Tuple(*(side.written for link in links for side in (link.left, link.right)))
        every = sp.Tuple(given, relation.left.written, relation.right.written)
        own, others = _roundings(relation.right.written), _roundings(sp.Tuple(*every[:2]))
        rounding = min(own, default=0), sum(own) + min(2 * sum(others), _LOOSEST)
        router = Router(self.symbols, variables_of_calls(every), rounding, relation.operator == "≈")
        method = derivation.method if derivation else None
        spans = [Span(index, index), self._chain(index)]
        for span in dict.fromkeys([derivation.shown] if derivation and not mended else spans):
            is_link = span.first == index and statement.before is not None
            if found := router.route(self._line(span, mended), sources, method, is_link):
                return found
        return None

    def _line(self, span: Span, mended: Relation | None = None) -> Line:
        first, last = (self._statements[end].relation for end in span)
        last = mended or last
        end = self.equation(last)
        start = end if span.first == span.last else self.equation(first)
        equation = end.func(evaluated(start.lhs), evaluated(end.rhs), evaluate=False)
        return Line(equation, span=span, is_rough=self._operator(span) == "≈")

    def _operator(self, span: Span) -> str:
        links = self._statements[span.first : span.last + 1]
        return next((s.relation.operator for s in links if s.relation.operator != "="), "=")

    def _chain(self, index: int) -> Span:
        """From the start of its chain, unless an inequality stands between."""
        whole = Span(self._statements[index].first.index, index)
        return whole if self._operator(whole) in ("=", "≈") else Span(index, index)

    def _used(self, index: int) -> Sequence[Span]:
        step = self._steps[index]
        return step.derivation.used if step.derivation else list(map(self._chain, step.sources))

    def _sources(self, index: int, route: Route | None) -> dict[Span, Source]:
        spans = sorted(self._used(index))
        if route is not None:
            spans = [span for span in spans if any(x.span == span for x in route.last.lineage())]
        numbers = [self._statements[end].number for end in (index, *(s.last for s in spans))]
        letters = (ascii_lowercase[n % 26] * (n // 26 + 1) for n in count())
        return {
            span: Source(
                f"({number if number and numbers.count(number) == 1 else next(letters)})",
                span.last,
                self._printed(span),
            )
            for span, number in zip(spans, numbers[1:], strict=True)
        }

    def _printed(self, span: Span) -> Shown:
        first, last = (self._statements[end].relation for end in span)
        left, right = (
            Shown(side.text if first.left.is_latex else side.latex, side.plain)
            for side in (first.left, last.right)
        )
        return left.related(self._operator(span), right)


def _attempted(work: Callable[[], T]) -> T | None:
    try:
        with deep_recursion():
            return bounded(_LAST_RESORT_SECONDS, work)
    except Exception:  # the verdict stands without its working
        return None


def _roundings(tree: sp.Basic) -> list[float]:
    """Half a unit in the last place of each number that is no mere count, as a share of it."""
    numbers = (n for n in tree.atoms(Quantity) if n.value)
    rounded = (n for n in numbers if n.unit or not n.digits.isdigit() or n.value > _LARGEST_COUNT)
    return [0.5 / int("".join(map(str, Decimal(n.digits).as_tuple().digits))) for n in rounded]
