"""After: what comes next follows from the mended form, and not from the printed one.

The author then had the right formula in mind, and only printed another. This is the one witness
that reaches a premise by algebra.

Bad:  m²ω⁴ − 4kmω² + 3k = 0, so ω² = k/m or ω² = 3k/m
Good: the same with 3k².
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from chainsym.inferring.attempts import Attempt, failing, narrowed, passing
from chainsym.inferring.conflicts import NEAR, distances
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.supports import Search, supports
from chainsym.inferring.suspects import KEEPING_NAMES, Suspect, suspects
from chainsym.inferring.witnesses.before import is_restated
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.model.statements import Statement

_SEARCHES = Search(False, most_tried=3, most_considered=8), Search(True, 2, 4, spare=3)
_FOLLOWING, _MOST_CONFLICTS, _MOST_SOURCES, _MOST_CHANGES = 5, 2, 2, 3


def corroboration(suspect: Suspect, facts: Facts) -> Iterator[Evidence]:
    """For a change that another witness has proposed."""
    if not is_restated(suspect, suspect.attempt.support) and (later := _gained(suspect, facts)):
        yield _evidence(suspect, later, Strength.WEAK, "with that change")


def testimony(conflicts: Sequence[Attempt], facts: Facts) -> Iterator[tuple[Evidence, Suspect]]:
    """Against the sources of a statement that does not follow from them."""
    for conflict in conflicts[:_MOST_CONFLICTS]:
        statement = conflict.target.statement
        apart = distances(conflict.target, conflict.support, facts)
        near = sorted((far, n) for n, far in enumerate(apart) if far <= NEAR)
        for source in (conflict.support[n] for _, n in near[:_MOST_SOURCES]):
            if options := list(islice(_suspects_in(source, conflict, facts), _MOST_CHANGES)):
                gains = [list(dict.fromkeys([statement, *_gained(s, facts)])) for s in options]
                later = max(gains, key=len)
                suspect = options[gains.index(later)]
                is_twice = len({s.first for s in later}) > 1 and suspect.slip in KEEPING_NAMES
                strength = (
                    Strength.STRONG
                    if is_twice and statement.is_presented_as_step
                    else Strength.WEAK
                )
                yield _evidence(suspect, later, strength, suspect.change), suspect
                return


def _suspects_in(source: Equation, conflict: Attempt, facts: Facts) -> Iterator[Suspect]:
    target, others = conflict.target, tuple(e for e in conflict.support if e is not source)
    if len(source.unknowns) < 2 and source.defined is not None:
        return
    if (
        conflict.is_worked
        and getattr(source.left, "name", None) in conflict.trial.meanings.definitions
    ):
        found = suspects(conflict, source)
    else:
        reverse = failing(source, (target, *others), facts, conflict.is_worked)
        found = suspects(reverse) if reverse else iter(())
    for suspect in found:
        is_said = suspect.mended.terms and not passing(suspect.mended, others, facts, False)
        if is_said and suspect.keeps_names and not is_restated(suspect, (target,)):
            yield suspect


def _gained(suspect: Suspect, facts: Facts) -> list[Statement]:
    """The next statements that follow with the change, and not without it."""
    printed, mended = suspect.printed, suspect.mended
    later = []
    for statement in facts.following(printed.statement, _FOLLOWING):
        if not statement.is_presented_as_step or statement.block != printed.statement.block:
            break
        for target in facts.stated_by(statement)[-1:]:
            if len(target.names & mended.names) >= min(2, len(target.names)) and _needs(
                target, suspect, facts
            ):
                later.append(statement)
    return later


def _needs(target: Equation, suspect: Suspect, facts: Facts) -> bool:
    def is_shown(source: Equation) -> bool:
        if target.defined and not source.defined and passing(source, (target,), facts, False):
            return True  # it is one of the roots
        for search in _SEARCHES:
            for support in supports(target, facts, search, source):
                if attempt := passing(target, support, facts, search.is_worked):
                    return source is suspect.printed or source in narrowed(attempt, facts).support
        return False

    return not facts.same_as(target) and is_shown(suspect.mended) and not is_shown(suspect.printed)


def _evidence(
    suspect: Suspect, later: Sequence[Statement], strength: Strength, change: str
) -> Evidence:
    says = f"What comes next in {cite(later)} follows only {change}."
    indices = tuple(statement.index for statement in later)
    return Evidence(Witness.AFTER, suspect.statement.index, strength, says, indices)
