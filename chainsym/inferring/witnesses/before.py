"""Before: the sources give something close to what is printed.

Most near misses are other cases that use the same symbols. So it counts only where the words
present a step, and the change is not one that turns a law into its special case.

Bad:  F = ma and F = −kx, so a = kx/m
Good: E = γmc². For a body at rest, E = mc².
"""

from collections.abc import Iterator, Sequence

import sympy as sp

from chainsym.checking.repair.edit import Slip
from chainsym.checking.trials import EXACT
from chainsym.inferring.attempts import Attempt, narrowed, passing
from chainsym.inferring.conflicts import NEAR, distances
from chainsym.inferring.equations import Equation, names_in
from chainsym.inferring.facts import Facts
from chainsym.inferring.solutions import CONSTANT
from chainsym.inferring.supports import Support
from chainsym.inferring.suspects import Suspect, is_copy, leaves, suspects
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.model.unknowns import Unknown
from chainsym.reading.formulas import name_of

_TINY, _LONG, _VERY_LONG = 3, 7, 11
"""Numbers of names and digits in a formula."""
_FEW_WORDS = 40
_OF_ANOTHER_CASE = (Slip.LOST_TERM, Slip.EXTRA_TERM, Slip.FUNCTION, Slip.SIGNS)


def testimony(
    conflicts: Sequence[Attempt], sides: tuple[int, ...], facts: Facts
) -> Iterator[tuple[Evidence, Suspect | None]]:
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
    elif 1 in sides and (plain := [c for c in conflicts if _is_derivative_of_its_source(c, facts)]):
        target, (source,) = plain[0].target, plain[0].support
        says = f"It is not the derivative of {cite([source.statement])}."
        indices = (source.statement.index,)
        yield Evidence(Witness.BEFORE, target.statement.index, Strength.STRONG, says, indices), None


def _is_derivative_of_its_source(conflict: Attempt, facts: Facts) -> bool:
    """Then nothing is left to interpretation, and it is a slip though no small change mends it."""
    target, source = conflict.target, conflict.support[0]
    name = getattr(source.left, "name", None)
    if len(conflict.support) > 1 or name not in conflict.trial.meanings.definitions:
        return False
    is_rate = target.has_subject and name in (*target.survey.varying, *target.survey.primed)
    is_explicit = target.names <= source.names | target.variables and target.survey.functions == {
        name
    }
    lead, is_next = target.statement.lead, not distances(target, (source,), facts)[0]
    is_told = target.statement.cue is Cue.STEP and not cues.opens_case(lead)
    is_formula = bool(target.symbols[1]) and name not in names_in(target.right)
    return (
        is_rate and is_explicit and is_formula and is_next and is_told and conflict.within == EXACT
    )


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
    printed = suspect.printed
    is_another_case = _is_clipped(printed, support) or _is_defined_anew(printed, support)
    if is_another_case or _is_another_root(printed, support, facts):
        return ()
    known = set().union(*(equation.letters for equation in support))
    for name in map(name_of, mended.tied_names):  # a vector needs no source to have components
        if name.subscript in {*"xyz"} and name.stem in mended.tied_names:
            known |= {name.text, name.stem}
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
    is_listed = is_restated(suspect, support) and suspect.size < _LONG
    return () if is_absorbed or is_listed or not mended.tied_names <= known else support


def _is_another_root(target: Equation, support: Support, facts: Facts) -> bool:
    """As v = −√(2gh) is. The samples keep to one root, and it satisfies its source as well."""
    turned = ((source, (target, *(e for e in support if e is not source))) for source in support)
    return any(passing(source, given, facts, False) for source, given in turned if source.terms)


def _is_clipped(target: Equation, support: Support) -> bool:
    """It has a max, a min or a |b| that its sources lack, and the samples see only one branch."""
    printed = sp.Tuple(*target.written)
    given = sp.Tuple(*(side for equation in support for side in equation.written))
    has_size = any(size.args[0].is_Symbol for size in printed.atoms(sp.Abs))
    has_bound = printed.has(sp.Max, sp.Min) and not given.has(sp.Max, sp.Min)
    return has_bound or (has_size and not given.has(sp.Abs, sp.I))


def _is_defined_anew(target: Equation, support: Support) -> bool:
    statement = target.statement
    if statement.before or statement.cue is Cue.STEP or not cues.opens_case(statement.lead):
        return False
    return target.defined is not None and any(e.defined == target.defined for e in support)


def _strength(suspect: Suspect, support: Support, facts: Facts) -> Strength:
    target, slip = suspect.printed, suspect.slip
    statement, lead, size = target.statement, target.statement.first.lead, suspect.size
    apart = distances(target, support, facts)
    if all(len(e.unknowns) <= 2 and e.plain[1].is_Atom for e in support) and max(apart) > NEAR:
        return Strength.WEAK  # R = R_0 seldom holds for long
    if (
        suspect.attempt.is_worked
        and len(support) > 1
        and max(apart) > NEAR
        and not statement.before
    ):
        return Strength.WEAK  # too much is guessed: which sources, and what varies in each
    is_cited = any(equation in facts.cited_by(statement) for equation in support)
    is_worded = is_cited or statement.cue is Cue.STEP or statement.relation.link == "implies"
    # Rows as short as ij = k and jk = i are one change apart by chance.
    is_presented = is_worded or (
        statement.is_presented_as_step and (statement.before is not None or size > _TINY)
    )
    is_new = not statement.before and (statement.cue is Cue.NEW or cues.mentions_other_case(lead))
    may_be_special = cues.opens_case(lead) or any(equation.is_zero for equation in support)
    if is_restated(suspect, support):
        is_variant = slip in _OF_ANOTHER_CASE or (suspect.changes_a_side and not is_worded)
        is_telling = size >= _VERY_LONG and not (is_variant or may_be_special)
        is_term = slip is Slip.SYMBOL and isinstance(suspect.difference.old, Unknown)
        is_telling &= is_worded or not (slip is Slip.SIGN or is_term)
    elif slip in (Slip.LOST_TERM, Slip.EXTRA_TERM):
        is_telling = suspect.keeps_names and bool(statement.before or statement.continues_display)
        is_telling &= not may_be_special
    elif suspect.keeps_names:
        stands_out = statement.math.is_display or (not min(apart) and len(lead) < _FEW_WORDS)
        stands_out &= is_presented or max(apart) <= NEAR + 1
        is_telling = (is_presented and not may_be_special) or (stands_out and size >= _LONG)
    else:  # a factor may be 1 in the case at hand
        is_telling = (
            slip is not Slip.SYMBOL and is_presented and size >= _LONG and not may_be_special
        )
    return Strength.STRONG if is_telling and not is_new else Strength.WEAK


def is_restated(suspect: Suspect, support: Support) -> bool:
    """The change only makes a copy of its source: it may be the same law for another case."""
    mended = suspect.mended
    is_scaled = suspect.changes_a_side and suspect.slip in (Slip.FACTOR, Slip.LOST_FACTOR)
    if is_scaled and len(support) == 1 and mended.defined and support[0].defined == mended.defined:
        return len(leaves(suspect.difference.old)) <= len(leaves(support[0].plain[1])) + 2
    pairs = ((sides, mended.plain) for e in support for sides in (e.plain, e.plain[::-1]))
    return any(all(map(is_copy, *pair)) for pair in pairs)
