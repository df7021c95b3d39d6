"""Before: the sources give something close to what is printed.

Most near misses are other cases that use the same symbols. So it counts only where the words
present a step, and the change is not one that turns a law into its special case.

Bad:  F = ma and F = −kx, so a = kx/m
Good: E = γmc². For a body at rest, E = mc².
"""

from collections.abc import Iterator, Sequence

import sympy as sp

from chainsym.checking.repair.edit import Slip
from chainsym.inferring.attempts import Attempt, narrowed, passing
from chainsym.inferring.conflicts import NEAR, distances
from chainsym.inferring.facts import Facts
from chainsym.inferring.solutions import CONSTANT
from chainsym.inferring.supports import Support
from chainsym.inferring.suspects import KEEPING_NAMES, Suspect, is_copy, leaves, suspects
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.model import cues
from chainsym.model.cues import Cue

_LONG = 7


def testimony(
    conflicts: Sequence[Attempt], sides: tuple[int, ...], facts: Facts
) -> Iterator[tuple[Evidence, Suspect]]:
    weak = None
    for conflict in conflicts:
        for suspect in suspects(conflict, sides=sides):
            if not (support := _needed(suspect, facts)):
                continue
            sources = sorted({e.statement for e in support}, key=lambda s: s.index)
            says = f"It does not follow from {cite(sources)}, but would {suspect.change}."
            strength = _strength(suspect, support, facts)
            indices = tuple(source.index for source in sources)
            said = Evidence(Witness.BEFORE, suspect.statement.index, strength, says, indices)
            if strength is Strength.STRONG:
                yield said, suspect
                return
            weak = weak or (said, suspect)
    if weak:
        yield weak


def _needed(suspect: Suspect, facts: Facts) -> Support:
    """The sources of the mended form. None, if the change only empties it or renames a constant."""
    attempt, mended = suspect.attempt, suspect.mended
    if not (mended.terms if not attempt.is_worked else mended.names) or passing(
        mended, (), facts, attempt.is_worked
    ):
        return ()
    if not (confirmed := passing(mended, attempt.support, facts, attempt.is_worked)):
        return ()
    support = narrowed(confirmed, facts).support
    known = set().union(*(equation.names for equation in support))
    absorbs = any(
        CONSTANT.fullmatch(str(s)) and str(s) != "c" for s in suspect.difference.old.free_symbols
    )
    is_absorbed = absorbs and suspect.slip in (
        Slip.FACTOR,
        Slip.SIGN,
        Slip.NUMBER,
        Slip.LOST_FACTOR,
    )
    # A short formula that is one change from its neighbour is the next of a list.
    is_listed = is_restated(suspect, support) and len(leaves(sp.Tuple(*mended.written))) < _LONG
    return () if is_absorbed or is_listed or not mended.tied_names <= known else support


def _strength(suspect: Suspect, support: Support, facts: Facts) -> Strength:
    target = suspect.printed
    statement, apart = target.statement, distances(target, support, facts)
    is_plain_link = statement.before is not None and suspect.slip in KEEPING_NAMES
    if (cues.opens_case(statement.first.lead) and not is_plain_link) or any(
        e.is_zero for e in support
    ):
        return Strength.WEAK
    if all(len(e.unknowns) <= 2 and e.plain[1].is_Atom for e in support) and max(apart) > NEAR:
        return Strength.WEAK  # R = R_0 seldom holds for long
    if is_restated(suspect, support):
        return Strength.WEAK
    if statement.before:
        return Strength.STRONG if suspect.keeps_names or suspect.is_confusion else Strength.WEAK
    if suspect.slip in (Slip.LOST_TERM, Slip.EXTRA_TERM) and not statement.continues_display:
        return Strength.WEAK
    is_cited = any(equation in facts.cited_by(statement) for equation in support)
    if statement.cue is Cue.NEW or not (statement.is_presented_as_step or is_cited):
        return Strength.WEAK
    return Strength.STRONG if suspect.keeps_names or suspect.is_confusion else Strength.WEAK


def is_restated(suspect: Suspect, support: Support) -> bool:
    """The change only makes a copy of its source: it may be the same law for another case."""
    mended = suspect.mended
    pairs = ((sides, mended.plain) for e in support for sides in (e.plain, e.plain[::-1]))
    return any(all(map(is_copy, *pair)) for pair in pairs)
