"""What each statement of a document is: one that follows, a premise, or a slip."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import sympy as sp

from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.accusing import Accuser
from chainsym.inferring.algebra import Prover
from chainsym.inferring.examples import Examples, is_measured, is_value
from chainsym.inferring.facts import EQUALITIES, Equation, Facts, links_back
from chainsym.inferring.standalone import Standalone
from chainsym.inferring.steps import PREMISE, Kind, Step
from chainsym.inferring.units import Units
from chainsym.model.statements import Statement, Statements, statements_of
from chainsym.numerics.domain import Domain
from chainsym.numerics.time_limit import OutOfTime, within
from chainsym.numerics.workers import in_workers
from chainsym.reading.documents import Document
from chainsym.reading.formulas import deep_recursion

OnProgress = Callable[[int, int], object]
"""Hears how many statements are done, and how many there are."""

# Every search is bounded by counts. This only guards against one call that never returns.
_LAST_RESORT_SECONDS = 300
_NOT_SHOWN = Outcome(Verdict.UNDECIDED, "No earlier statements were found from which it follows.")
_TOO_HARD = Outcome(Verdict.UNDECIDED, "The search for its derivation took too much work.")


@dataclass(frozen=True)
class Reasoned:
    statements: Statements
    steps: Sequence[Step]


def reason(document: Document, on_progress: OnProgress | None = None) -> Reasoned:
    """Each chain is judged from the statements as printed, so chains can be judged side by side."""
    found = statements_of(document)
    with deep_recursion():
        reasoner = _Reasoner(document, found)
    found.warnings += reasoner.units.problems
    chains = [list(links) for _, links in groupby(found.read, lambda s: s.first.index)]
    done = 0

    def count(_: int, steps: list[Step]) -> None:
        nonlocal done
        done += len(steps)
        if on_progress:
            on_progress(done, len(found.read))

    judged = in_workers(
        lambda number: reasoner.chain(chains[number]),
        range(len(chains)),
        on_result=count,
        if_lost=lambda number, _: [Step(Kind.NOT_SHOWN, _TOO_HARD)] * len(chains[number]),
    )
    return Reasoned(found, [step for steps in judged for step in steps])


class _Reasoner:
    def __init__(self, document: Document, found: Statements) -> None:
        self._facts = Facts(found.read)
        self._numbers = Examples(self._facts, found.decimal)
        self.units = Units(document, self._facts)
        self._limits = [
            s for s in found.read if s.is_assumed and s.relation.operator not in EQUALITIES
        ]

    @deep_recursion()
    def chain(self, links: Sequence[Statement]) -> list[Step]:
        steps: list[Step] = []
        for link in links:
            try:
                step = within(_LAST_RESORT_SECONDS, partial(self._step, link, steps))
            except OutOfTime:
                step = Step(Kind.NOT_SHOWN, _TOO_HARD)
            except Exception:  # a step that breaks inside SymPy has shown nothing
                step = Step(Kind.NOT_SHOWN, _NOT_SHOWN) if link.is_presented_as_step else PREMISE
            steps.append(step)
        return steps

    def _step(self, statement: Statement, earlier: Sequence[Step]) -> Step:
        if statement.is_assumed:
            return PREMISE
        prover = Prover(self._facts, self._domain(statement))
        alone = Standalone(statement, prover.domain)
        if statement.relation.operator not in EQUALITIES:
            return alone.inequality() or PREMISE
        targets = list(_targets(statement, earlier))
        if step := alone.shown() or self._shown(targets, prover):
            return step
        accuser = Accuser(targets[0], earlier, prover, self._numbers, self.units, alone)
        # Many functions solve one equation, so that comes last: a slip may be one of them.
        if step := accuser.finding() or prover.as_solution(targets[0]):
            return step
        is_step = statement.is_presented_as_step and not accuser.brings_something_new
        return Step(Kind.NOT_SHOWN, _NOT_SHOWN) if is_step else PREMISE

    def _shown(self, targets: Sequence[Equation], prover: Prover) -> Step | None:
        numeric = [t for t in targets if not t.plain[1].free_symbols]
        symbolic = [t for t in targets if t.unknowns]
        # A value that the words do not present as a result is given, whatever else it may fit.
        statement = targets[0].statement
        is_given = is_value(targets[0]) and not statement.is_presented_as_step
        searched = [] if is_given and not statement.math.is_display else symbolic
        attempts = [
            *((prover.as_repetition, t) for t in symbolic),
            *((self._numbers.shown, t) for t in numeric if is_measured(t.right) or not t.unknowns),
            *((prover.as_identity, t) for t in searched),
            *((self._numbers.shown, t) for t in symbolic[:1] if t.is_rounded and t not in numeric),
            *((prover.by_algebra, t) for t in searched),
            *((self._numbers.shown, t) for t in numeric if not is_measured(t.right) and t.unknowns),
            *((prover.by_calculus, t) for t in searched[:2]),
        ]
        return next(filter(None, (attempt(target) for attempt, target in attempts)), None)

    def _domain(self, at: Statement) -> Domain:
        relations = (s.relation for s in self._limits if s.index < at.index)
        return Domain().also(
            *(
                sp.Rel(in_si(r.left.written), in_si(r.right.written), r.operator, evaluate=False)
                for r in relations
            )
        )


def _targets(statement: Statement, earlier: Sequence[Step]) -> Iterator[Equation]:
    """The link in each reading; then its right side against earlier sides of its chain."""
    for relation in statement.readings:
        yield Equation(relation.left.written, relation.right.written, statement)
    is_arithmetic = not (
        statement.relation.left.written.free_symbols
        or statement.relation.right.written.free_symbols
    )
    if is_arithmetic and not (earlier and earlier[-1].is_flagged):
        return
    links = list(links_back(statement))[1:]
    for link in dict.fromkeys(links[:1] + links[-1:]):
        yield Equation(link.relation.left.written, statement.relation.right.written, statement)
