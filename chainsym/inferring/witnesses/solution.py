"""Solution: what the text gives as the solution leaves a residual in its differential equation.

A trial form with constants yet to be fixed does so too. So it counts only where one change to the
solution, or to the equation, removes the residual.

Bad:  v″ − f²v = 0 is solved by v = C cos ft + D sin ft
Good: try y = e^(rx) in y″ − 5y′ + 6y = 0
"""

from collections.abc import Iterator

from chainsym.inferring.attempts import attempts
from chainsym.inferring.conflicts import NEAR, distances
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.solutions import laws_solved
from chainsym.inferring.suspects import KEEPING_NAMES, Suspect, suspects
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.model import cues
from chainsym.model.cues import Cue


def testimony(target: Equation, facts: Facts) -> Iterator[tuple[Evidence, Suspect]]:
    statement = target.statement
    for law, options in laws_solved(target, facts):
        is_near = (
            distances(target, (law,), facts)[0] <= NEAR
            and law.statement.example == statement.example
        )
        is_said = cues.solves(statement.first.lead) or statement.first.cue is Cue.STEP
        for support in dict.fromkeys((options[0], options[-1])):
            attempt = next(attempts(law, support, facts, True), None)
            if not attempt or attempt.holds is not False or not attempt.trial.is_understood:
                continue
            if getattr(target.left, "name", None) not in attempt.trial.meanings.definitions:
                continue
            for found in (suspects(attempt, target), suspects(attempt)):
                if suspect := next(
                    (s for s in found if s.slip in KEEPING_NAMES and _keeps_terms(s)), None
                ):
                    other = law if suspect.printed is target else target
                    relation = "solve" if other is law else "have the solution"
                    named = cite([other.statement])
                    says = f"It does not {relation} {named}, but would {suspect.change}."
                    is_telling = is_near and is_said and not cues.opens_case(statement.first.lead)
                    strength = Strength.STRONG if is_telling else Strength.WEAK
                    sources = (other.statement.index,)
                    yield (
                        Evidence(
                            Witness.SOLUTION, suspect.statement.index, strength, says, sources
                        ),
                        suspect,
                    )
                    return
        return


def _keeps_terms(suspect: Suspect) -> bool:
    return suspect.mended.names == suspect.printed.names
