"""The proof of a step that has passed the sieve."""

from itertools import islice

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.steps import check_step
from chainsym.inferring.sieve import samples_on
from chainsym.inferring.views import View
from chainsym.model.unknowns import unbracketed
from chainsym.numerics.domain import Domain


def prove(view: View, domain: Domain) -> Outcome | None:
    """None if it turns out not to follow."""
    points = list(islice(samples_on(view.equations), 3))
    outcome = check_step(view.pairs, view.equations, points, domain)
    if not outcome:
        return None
    verdict = view.best if outcome.verdict == Verdict.PROVED else outcome.verdict
    conditions = tuple(dict.fromkeys(map(unbracketed, (*view.conditions, *outcome.conditions))))
    return Outcome(verdict, unbracketed(outcome.detail), conditions=conditions, notes=view.notes)
