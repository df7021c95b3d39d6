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
from chainsym.working.routes import Rounding, Route, Router
from chainsym.working.symbols import Shown, Symbols, variables_of_calls
from chainsym.working.wording import Said, Wording

__all__ = ["Said", "Shown", "Source", "Working", "Workings"]

T = TypeVar("T")

_LAST_RESORT_SECONDS = 3
_LARGEST_COUNT, _LOOSEST = 12, 0.05
_SIGNS = {"≈": r"\approx", "<=": r"\le", ">=": r"\ge", "!=": r"\ne"}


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
            return Working(found.sources, lines, list(wording.conditions()))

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
        own = _rounding(relation.right.written)
        rounding = Rounding(own, own + min(2 * _rounding(sp.Tuple(*every[:2])), _LOOSEST))
        router = Router(self.symbols, variables_of_calls(every), rounding, relation.operator == "≈")
        method = derivation.method if derivation else None
        spans = [Span(index, index), Span(statement.first.index, index)]
        for span in dict.fromkeys([derivation.shown] if derivation and not mended else spans):
            is_link = span.first == index and statement.before is not None
            if found := router.route(self._line(span, mended), sources, method, is_link):
                return found
        return None

    def _line(self, span: Span, mended: Relation | None = None) -> Line:
        last = self.equation(mended or self._statements[span.last].relation)
        first = (
            last
            if span.first == span.last
            else self.equation(self._statements[span.first].relation)
        )
        return Line(last.func(evaluated(first.lhs), evaluated(last.rhs), evaluate=False), span=span)

    def _used(self, index: int) -> Sequence[Span]:
        step = self._steps[index]
        if step.derivation:
            return step.derivation.used
        return [Span(self._statements[source].first.index, source) for source in step.sources]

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
        left, last = (
            self._statements[span.first].relation.left,
            self._statements[span.last].relation,
        )
        sign = _SIGNS.get(last.operator, last.operator)
        return Shown(
            f"{left.text} {sign} {last.right.text}"
            if left.is_latex
            else f"{left.latex} {sign} {last.right.latex}",
            f"{left.plain} {last.operator} {last.right.plain}",
        )


def _attempted(work: Callable[[], T]) -> T | None:
    try:
        with deep_recursion():
            return bounded(_LAST_RESORT_SECONDS, work)
    except Exception:  # the verdict stands without its working
        return None


def _rounding(tree: sp.Basic) -> float:
    """Half a unit in the last place of each number that is no mere count, as a share of it."""
    numbers = (n for n in tree.atoms(Quantity) if n.value)
    rounded = (n for n in numbers if n.unit or not n.digits.isdigit() or n.value > _LARGEST_COUNT)
    return sum(0.5 / int("".join(map(str, Decimal(n.digits).as_tuple().digits))) for n in rounded)
