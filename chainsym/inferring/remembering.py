"""A chain's verdicts from an earlier run, where nothing that they rest on has changed.

A chain sees the rest of its document only by asking `Facts`. So its verdicts are stored with the
questions that it asked and their answers, and hold wherever the answers are the same. Statements go
by their content and their distance from the chain, which may thus move as a whole.

A search for sources looks at many equations and brings up few. If one of the many has changed, only
the search is run again, and the verdicts stand if it brings up the same.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple, cast

import numpy as np

from chainsym import cache
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.judging import Judge, Judged
from chainsym.inferring.steps import Span, Step
from chainsym.inferring.witnesses.evidence import cite
from chainsym.model.statements import Statement
from chainsym.numerics.budget import bounded, guarded
from chainsym.reading.documents import Scope
from chainsym.reading.formulas import deep_recursion

_Answers = dict[tuple[Any, ...], list[Any]]
"""For each question with its arguments: the answer, or all that was read of an iterator."""
_SECONDS_TO_CONFIRM = 2


class _Near(NamedTuple):
    """A statement in a question, or with `sides` an equation of it."""

    distance: int
    sides: Any = None


class _Stored(NamedTuple):
    judged: list[Judged]
    """With indices that count from the chain's first link."""
    asked: _Answers
    searched: _Answers
    asked_by_searches: _Answers
    cited: dict[int, str]
    """The numbers and lines that its sentences mention."""


class RememberingJudge:
    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._facts, self._decimal = facts, decimal
        self._contents = list(_contents(facts.statements))

    @deep_recursion()
    @np.errstate(all="ignore")
    def chain(self, links: Sequence[Statement]) -> list[Judged]:
        if not cache.most_bytes():
            return Judge(self._facts, self._decimal).chain(links)
        start = links[0].index
        # The statement before it only keeps equal chains from sharing one entry.
        own = self._contents[max(start - 1, 0) : links[-1].index + 1]
        key = f"chain {self._decimal} {len(links)} {' '.join(own)}"
        stored = cache.recall(key)
        confirm = partial(guarded, partial(self._still_holds, key, stored, start))
        if stored and bounded(_SECONDS_TO_CONFIRM, confirm):
            return [_moved(judged, start) for judged in stored.judged]
        view = _ChainView(self._facts, self._contents, start)
        found = Judge(cast(Facts, view), self._decimal).chain(links)
        if not any(judged.step.is_fault for judged in found):
            cache.store(key, view.stored(found, links))
        return found

    def _still_holds(self, key: str, stored: _Stored, start: int) -> bool:
        view = _ChainView(self._facts, self._contents, start)
        with suppress(IndexError):  # it asked about a statement that is no longer there
            if not (view.gives(stored.asked) and view.cites(stored.cited)):
                return False
            if view.gives(stored.asked_by_searches):
                return True
            if view.gives(stored.searched):
                cache.store(key, stored._replace(asked_by_searches=view.for_searches.asked))
                return True
        return False


class _View:
    """Stands in for `Facts`, and notes what is asked. It offers their methods alone."""

    def __init__(self, facts: Facts, contents: Sequence[str], start: int) -> None:
        self._facts, self._contents, self._start = facts, contents, start
        self.asked: _Answers = {}
        self._seen: set[Statement] = set()
        self._arguments: dict[_Near, Statement | Equation] = {}

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return partial(self._ask, self.asked, name)

    def searched(self, search: Callable[..., Any], target: Equation, *more: Any) -> Any:
        return search(target, self, *more)

    def gives(self, answers: _Answers) -> bool:
        for (asked, *arguments), noted in answers.items():
            answer = self._answer(asked, *map(self._here, arguments))
            items = chain(answer, [None]) if hasattr(answer, "__next__") else [answer]
            if noted != [*map(self._described, islice(items, len(noted)))]:
                return False
        return True

    def _answer(self, asked: Any, *arguments: Any) -> Any:
        return getattr(self._facts, asked)(*arguments)

    def _ask(self, answers: _Answers, asked: Any, *arguments: Any) -> Any:
        answer = self._answer(asked, *arguments)
        noted = answers.setdefault((asked, *map(self._from_here, arguments)), [])
        if hasattr(answer, "__next__"):
            return self._noting(answer, noted)
        noted[:] = noted or [self._described(answer)]
        return answer

    def _noting(self, answer: Iterator[Any], noted: list[Any]) -> Iterator[Any]:
        """To have found its end is noted too, as None."""
        for count, item in enumerate(chain(answer, [None])):
            if count == len(noted):
                noted.append(self._described(item))
            if item is not None:
                yield item

    def _described(self, answer: Any) -> Any:
        if isinstance(answer, Equation):
            return self._described(answer.statement), self._sides(answer)
        if isinstance(answer, Statement):
            self._seen.add(answer)
            return answer.index - self._start, self._contents[answer.index]
        if isinstance(answer, list | tuple):
            return [*map(self._described, answer)]
        return answer and repr(sorted(answer) if isinstance(answer, set | frozenset) else answer)

    def _sides(self, equation: Equation) -> Hashable:
        """Its place among those that its statement makes, which is quicker to store than trees."""
        for place, stated in enumerate(self._facts.stated_by(equation.statement)):
            if stated is equation or stated.written == equation.written:
                return place
        return equation.written

    def _from_here(self, argument: Any) -> Hashable:
        if isinstance(argument, Equation):
            return _Near(argument.statement.index - self._start, self._sides(argument))
        return _Near(argument.index - self._start) if isinstance(argument, Statement) else argument

    def _here(self, argument: Any) -> Any:
        if not isinstance(argument, _Near):
            return argument
        if argument not in self._arguments:
            if (index := self._start + argument.distance) < 0:
                raise IndexError(index)
            found: Any = self._facts.statements[index]
            if isinstance(sides := argument.sides, int):
                found = self._facts.stated_by(found)[sides]
            elif sides:
                found = Equation(sides[0], sides[1], found)
            self._arguments[argument] = found
        return self._arguments[argument]


class _ChainView(_View):
    """To a chain, a search is one question. What that asks in turn is noted apart."""

    def __init__(self, facts: Facts, contents: Sequence[str], start: int) -> None:
        super().__init__(facts, contents, start)
        self.for_searches = _View(facts, contents, start)
        self._searched: _Answers = {}

    def searched(self, search: Callable[..., Any], target: Equation, *more: Any) -> Any:
        return self._ask(self._searched, search, target, *more)

    def stored(self, found: Sequence[Judged], links: Sequence[Statement]) -> _Stored:
        said = repr(found) if any(judged.evidence for judged in found) else ""
        seen = (s for link in (*links, *self._seen) for s in (link, link.first) if said)
        cited = {s.index - self._start: name for s in seen if (name := cite([s])) in said}
        moved = [_moved(judged, -self._start) for judged in found]
        return _Stored(moved, self.asked, self._searched, self.for_searches.asked, cited)

    def cites(self, cited: dict[int, str]) -> bool:
        return all(cite([self._here(_Near(apart))]) == name for apart, name in cited.items())

    def _answer(self, asked: Any, *arguments: Any) -> Any:
        if callable(asked):
            return self.for_searches.searched(asked, *arguments)
        return super()._answer(asked, *arguments)


def _contents(statements: Sequence[Statement]) -> Iterator[str]:
    """A digest of all that judging can see of each, and nothing that moves with a far edit."""
    names: dict[Scope, str] = {}
    uses, last, unread = Counter[str](), "", 0
    for s in statements:
        path = ""
        for scope in s.math.scope:
            if scope not in names:  # in place of its serial, which counts through the document
                uses[path := repr((path, scope.kind, scope.title, scope.role))] += 1
                names[scope] = cache.digest(path, str(uses[path]))
            path = names[scope]
        sides = [
            (side.plain, side.span, side.choices) for side in (s.relation.left, s.relation.right)
        ]
        symbols = (*s.relation.left.spellings, *s.relation.right.spellings)
        read = s.origin and s.origin[0].key, sides, [s.meaning(symbol) for symbol in symbols]
        shown = s.math.text, s.math.is_display, s.math.continues_display, s.is_assumed, s.flaw
        around = path, s.lead, s.references, s.before and last, s.unread_before - unread
        last, unread = cache.digest(repr((read, shown, around)))[:24], s.unread_before
        yield last


def _moved(judged: Judged, by: int) -> Judged:
    def indices(old: Sequence[int]) -> tuple[int, ...]:
        return tuple(index + by for index in old)

    def moved(step: Step) -> Step:
        if how := step.derivation:
            shown, *used = (Span(*indices(span)) for span in (how.shown, *how.used))
            how = replace(how, shown=shown, used=tuple(used))
        sources, hint = indices(step.sources), step.hint and moved(step.hint)
        return replace(step, sources=sources, derivation=how, hint=hint)

    evidence = (
        replace(said, statement=said.statement + by, sources=indices(said.sources))
        for said in judged.evidence
    )
    return judged._replace(step=moved(judged.step), evidence=tuple(evidence))
