"""Whether a statement follows by putting numbers in, and what speaks against it if not."""

from collections.abc import Iterator

from chainsym.inferring.examples.fillings import Numbers
from chainsym.inferring.examples.wrong_numbers import slip_in_numbers
from chainsym.inferring.facts import Equation, Facts, links_back
from chainsym.inferring.steps import Derivation, Kind, Method, Span, Step
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness


class Examples:
    """Its answers depend on the document alone, never on what it was asked before."""

    def __init__(self, facts: Facts, decimal: str | None) -> None:
        self._numbers = Numbers(facts, decimal)

    def shown(self, target: Equation) -> Step | None:
        for attempt in (self._numbers.recomputed, self._numbers.solved_for):
            for filling, outcome in attempt(target):
                if outcome:
                    used = tuple(map(_span, (*filling.formulas, *filling.values.values())))
                    derivation = Derivation(Method.NUMBERS, _span(target), used)
                    return Step(Kind.FOLLOWS, outcome, filling.sources, derivation=derivation)
        return None

    def testimony(self, target: Equation) -> Iterator[Evidence]:
        """Against a statement that was not shown."""
        step = slip_in_numbers(target, self._numbers)
        if step is not None and step.outcome is not None:
            yield Evidence(
                Witness.BEFORE if target.unknowns else Witness.LINK,
                target.statement.index,
                Strength.CERTAIN if step.kind is Kind.REFUTED else Strength.STRONG,
                step.outcome.detail,
                step.sources,
                step.mend,
                step.outcome,
            )


def _span(equation: Equation) -> Span:
    last = equation.statement
    first = next((s for s in links_back(last) if s.relation.left.written == equation.left), last)
    return Span(first.index, last.index)
