"""Solution: what the text gives as the solution leaves a residual in its differential equation.

A trial form with constants yet to be fixed does so too. So it counts only where one change to the
solution, or to the equation, removes the residual.

Bad:  v″ − f²v = 0 is solved by v = C cos ft + D sin ft
Good: try y = e^(rx) in y″ − 5y′ + 6y = 0
"""

from collections.abc import Iterator
from itertools import islice

from chainsym.inferring.attempts import failing, passing
from chainsym.inferring.conflicts import NEAR, distances
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.solutions import laws_solved, unmet_condition
from chainsym.inferring.supports import Support
from chainsym.inferring.suspects import KEEPING_NAMES, Suspect, suspects
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.model import cues


def testimony(target: Equation, facts: Facts) -> Iterator[tuple[Evidence, Suspect | None]]:
    statement, lead = target.statement, target.statement.first.lead
    for law, options in islice(laws_solved(target, facts), 1):
        is_near = distances(target, (law,), facts)[0] <= NEAR
        is_said = cues.solves(lead) or statement.first.is_presented_as_step
        is_telling = is_near and is_said and law.statement.example == statement.example
        strength = Strength.STRONG if is_telling and not cues.opens_case(lead) else Strength.WEAK
        condition = unmet_condition(target, law, facts) if is_near else None
        if condition and passing(law, (target,), facts, True):
            # It may be only one of the solutions from which the whole is made.
            says = f"It does not meet the condition in {cite([condition.statement])}."
            sources = (condition.statement.index,)
            yield Evidence(Witness.SOLUTION, statement.index, Strength.WEAK, says, sources), None
        for support in dict.fromkeys((options[0], options[-1])):
            # Each may be at fault, and the other witnesses may tell which.
            found = [next(filter(_is_plain, some), None) for some in _suspects(law, support, facts)]
            for suspect in filter(None, found):
                other = target if suspect.printed is law else law
                relation = "solve" if other is law else "have the solution"
                says = (
                    f"It does not {relation} {cite([other.statement])}, but would {suspect.change}."
                )
                blamed, sources = suspect.statement.index, (other.statement.index,)
                yield Evidence(Witness.SOLUTION, blamed, strength, says, sources), suspect
            if any(found):
                return


def _suspects(law: Equation, support: Support, facts: Facts) -> Iterator[Iterator[Suspect]]:
    """Changes to the solution, and changes to the equation."""
    solution, attempt = support[0], failing(law, support, facts, law.has_notation)
    if not attempt or attempt.trial.loose_ends:
        return
    is_explicit = getattr(solution.left, "name", None) in attempt.trial.meanings.definitions
    if is_explicit or not law.has_notation:
        yield from [suspects(attempt, solution)] if is_explicit else []
        yield suspects(attempt)


def _is_plain(suspect: Suspect) -> bool:
    return suspect.slip in KEEPING_NAMES and suspect.mended.names == suspect.printed.names
