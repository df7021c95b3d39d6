"""A chain's verdicts from an earlier run, where nothing that they rest on has changed.

A chain sees the rest of its document only by asking `Facts`. So its verdicts are stored with the
questions that it asked and a digest of the answers, and hold wherever the answers are the same.
Statements go by their content and their distance from the chain, which may thus move as a whole.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, cast

from chainsym import cache
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.judging import Judge, Judged
from chainsym.inferring.steps import Span, Step
from chainsym.inferring.witnesses.evidence import cite
from chainsym.model.statements import Statement
from chainsym.reading.documents import Scope


class _Near(NamedTuple):
    """A statement in a question, or with `sides` an equation of it."""

    distance: int
    sides: Any = None


class _Stored(NamedTuple):
    judged: list[Judged]
    """With indices that count from the chain's first link."""
    questions: dict[tuple[Any, ...], int | None]
    """Each method with its arguments, and how far an answer that is an iterator was read."""
    answers: str
    cited: dict[int, str]
    """The numbers and lines that its sentences mention."""


class RememberingJudge:
    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._facts, self._decimal = facts, decimal
        self._contents = list(_contents(facts.statements))

    def chain(self, links: Sequence[Statement]) -> list[Judged]:
        start = links[0].index
        # The statement before it only keeps equal chains from sharing one entry.
        own = self._contents[max(start - 1, 0) : links[-1].index + 1]
        key = f"chain {self._decimal} {len(links)} {' '.join(own)}"
        if stored := cache.recall(key):
            view = _View(self._facts, self._contents, start)
            if view.gives(stored):
                return [_moved(judged, start) for judged in stored.judged]
        view = _View(self._facts, self._contents, start)
        found = Judge(cast(Facts, view), self._decimal).chain(links)
        if not any(judged.step.is_fault for judged in found):
            cache.store(key, view.stored(found, links))
        return found


class _View:
    """Stands in for `Facts`, and notes what one chain asks. It offers their methods alone."""

    def __init__(self, facts: Facts, contents: Sequence[str], start: int) -> None:
        self._facts, self._contents, self._start = facts, contents, start
        self._questions: dict[tuple[Any, ...], int | None] = {}
        self._seen: set[Statement] = set()

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return partial(self._ask, getattr(Facts, name))

    def _ask(self, method: Callable[..., Any], *arguments: Any) -> Any:
        answer = method(self._facts, *arguments)
        question = (method.__name__, *map(self._from_here, arguments))
        if isinstance(answer, Iterator):
            return self._counted(question, answer)
        self._questions[question] = None
        return answer

    def _counted(self, question: tuple[Any, ...], answer: Iterator[Any]) -> Iterator[Any]:
        """To have found its end counts as one more."""
        count = 0
        while True:
            count += 1
            self._questions[question] = max(self._questions.get(question) or 0, count)
            if (item := next(answer, None)) is None:
                return
            yield item

    def stored(self, found: Sequence[Judged], links: Sequence[Statement]) -> _Stored:
        answers, said = self._answers(self._questions), repr(found)
        names = (
            {s.index - self._start: cite([s]) for s in (*links, *self._seen)}
            if (any(judged.evidence for judged in found))
            else {}
        )
        cited = {distance: name for distance, name in names.items() if name in said}
        return _Stored([_moved(j, -self._start) for j in found], self._questions, answers, cited)

    def gives(self, stored: _Stored) -> bool:
        try:
            return self._answers(stored.questions) == stored.answers and all(
                cite([self._here(_Near(distance))]) == name
                for distance, name in stored.cited.items()
            )
        except IndexError:  # it asked about a statement that is no longer there
            return False

    def _answers(self, questions: dict[tuple[Any, ...], int | None]) -> str:
        answers = []
        for (name, *arguments), count in questions.items():
            answer = getattr(self._facts, name)(*map(self._here, arguments))
            answers.append(self._described(answer if count is None else [*islice(answer, count)]))
        return cache.digest(*answers)

    def _described(self, answer: Any) -> str:
        if isinstance(answer, Equation):
            place = self._facts.stated_by(answer.statement).index(answer)
            return f"{self._described(answer.statement)}.{place}"
        if isinstance(answer, Statement):
            self._seen.update((answer, answer.first))
            return f"{answer.index - self._start}:{self._contents[answer.index]}"
        if isinstance(answer, list | tuple):
            return f"[{' '.join(map(self._described, answer))}]"
        return repr(sorted(answer) if isinstance(answer, set | frozenset) else answer)

    def _from_here(self, argument: Any) -> Hashable:
        if isinstance(argument, Equation):
            return _Near(argument.statement.index - self._start, argument.written)
        return _Near(argument.index - self._start) if isinstance(argument, Statement) else argument

    def _here(self, argument: Any) -> Any:
        if not isinstance(argument, _Near):
            return argument
        if (index := self._start + argument.distance) < 0:
            raise IndexError(index)
        statement = self._facts.statements[index]
        if argument.sides is None:
            return statement
        stated = (e for e in self._facts.stated_by(statement) if e.written == argument.sides)
        left, right = argument.sides
        return next(stated, None) or Equation(left, right, statement)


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
