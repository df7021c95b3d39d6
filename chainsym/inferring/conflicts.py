"""The sets of sources that a statement comes close to following from, and does not."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile

from chainsym.inferring.attempts import Attempt, failing
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.recasting import recasts
from chainsym.inferring.supports import Search, Support, distance_of, supports
from chainsym.inferring.suspects import leaves
from chainsym.model import cues
from chainsym.model.cues import Cue
from chainsym.numerics.floats import float_value

NEAR = 2.4
"""A distance: up to five statements back."""

_BY_ALGEBRA = Search(False, most_tried=8, most_considered=20, spare=1, unexplained=1)
_BY_CALCULUS = Search(True, most_tried=3, most_considered=12, spare=3, unexplained=1)
_MOST_CONFLICTS = {False: 3, True: 2}
_IN_MIND, _ALIKE, _TWO_SHORT_FORMULAS = 36, 5, 7


def conflicts(target: Equation, facts: Facts) -> Iterator[Attempt]:
    statement = target.statement
    if statement.is_condition or (
        statement.cue is Cue.NEW and not statement.before and not statement.math.is_display
    ):
        return
    recast = (failing(target, support, facts, False) for support, *_ in recasts(target, facts))
    yield from islice(filter(None, recast), 1)
    if target.has_subject and not statement.before and _is_unheard(target, facts):
        return
    for search in (_BY_ALGEBRA, _BY_CALCULUS):
        near = facts.searched(_near_supports, target, search)
        tried = filter(None, (failing(target, s, facts, search.is_worked) for s in near))
        telling = (attempt for attempt in tried if not _fits_too_much(attempt))
        yield from islice(telling, _MOST_CONFLICTS[search.is_worked])


def distances(target: Equation, support: Support, facts: Facts) -> list[float]:
    cited = facts.cited_by(target.statement)
    return [distance_of(equation, target, cited) for equation in support]


def _near_supports(target: Equation, facts: Facts, search: Search) -> list[Support]:
    near = (s for s in supports(target, facts, search) if _may_conflict(target, s, facts))
    return sorted(near, key=partial(_loose_terms, target, search))


def _loose_terms(target: Equation, search: Search, support: Support) -> int:
    uses = Counter(term for equation in (target, *support) for term in search.terms(equation))
    on_both_sides = search.terms(target) - target.tied_names - target.variables
    return sum(count == 1 and term not in on_both_sides for term, count in uses.items())


def _fits_too_much(attempt: Attempt) -> bool:
    """Where the sources fix its values, or are alike, some factor will always make it hold."""
    target, support = attempt.target, attempt.support
    is_solving = target.statement.continues_display and len(support) == 1
    if attempt.mixes_cases or (
        target.terms and target.terms <= attempt.trial.pinned and not is_solving
    ):
        return True
    return (
        len(target.terms) > 1
        and sum(e.terms <= target.terms and len(e.terms) > 1 for e in support) > 1
        and not target.statement.is_presented_as_step
    )


def _is_unheard(target: Equation, facts: Facts) -> bool:
    """It gives a formula for a name that has not been met, and so cannot be at odds with any."""
    subject = getattr(target.defined, "quantity", None) or str(target.defined)
    return not any(facts.before(target.statement, subject))


def _may_conflict(target: Equation, support: Support, facts: Facts) -> bool:
    """Far back stand other cases; but a chain, or words that recall, may draw on anything."""
    statement = target.statement
    is_recalled = cues.recalls(statement.lead) or len(support[0].terms & target.terms) >= _ALIKE
    may_be_far = statement.before or (len(support) == 1 and is_recalled)
    if not may_be_far and min(distances(target, support, facts)) > NEAR:
        return False
    if any(_is_one(equation) or equation.without_units is not equation for equation in support):
        return False
    if len(support) == 1 and _is_next_of_a_list(target, support[0]):
        return False
    subject = statement.first.relation.left.written
    rivals = {
        e.statement.first for e in support if e.statement.first.relation.left.written == subject
    }
    return len(rivals) < 2 and all(_stands(source, target, support, facts) for source in support)


def _is_next_of_a_list(target: Equation, source: Equation) -> bool:
    """As the second root is: a short formula for the same thing in the same names."""
    is_short = len(leaves(target.right)) + len(leaves(source.right)) < _TWO_SHORT_FORMULAS
    is_rival = target.defined is not None and target.defined == source.defined
    return is_short and is_rival and target.terms == source.terms and not target.statement.before


def _is_one(equation: Equation) -> bool:
    """ζ = 1 marks a limiting case, which has formulas of its own."""
    is_value = equation.defined is not None and not equation.symbols[1]
    return is_value and float_value(equation.plain[1], {}) == 1


def _stands(source: Equation, target: Equation, support: Support, facts: Facts) -> bool:
    """Nothing that could have replaced it has come since: a new definition, or another example."""
    statement, stated = target.statement, source.statement
    if stated.is_assumed or source in facts.cited_by(statement):
        return True
    if statement.index - stated.index > (
        _IN_MIND if stated.block == statement.block else _IN_MIND // 3
    ):
        return False
    if stated.relation.operator != "=" or (stated.example and stated.example != statement.example):
        return False
    earlier = facts.definitions(statement, source.defined.name, None) if source.defined else ()
    own_chains = {statement.first, *(equation.statement.first for equation in support)}
    return not any(
        later.defined == source.defined
        and later.plain != source.plain
        and later.statement.first not in own_chains
        and later.statement.first.cue is not Cue.STEP
        for later in takewhile(lambda e: e.statement.index > stated.index, earlier)
    )
