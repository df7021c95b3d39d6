"""Which near misses are likely to be slips. Most are other cases that reuse the symbols."""

import re
from functools import cached_property
from itertools import product, takewhile

import sympy as sp

from chainsym.checking.repair.floats import float_value
from chainsym.inferring.algebra import CONSTANT
from chainsym.inferring.facts import Equation, Facts, names_in
from chainsym.inferring.sieve import pins_a_value
from chainsym.inferring.slips import Miss
from chainsym.inferring.supports import Support, distance_of
from chainsym.model import cues
from chainsym.model.cues import Cue

_RECENT = 30
_NEAR = 2.4
_RESHAPES = re.compile("drop the term|add |subtract ")
_SCALES = re.compile(r"(?:multiply|divide) .* by \d+|drop the factor \d+")
# σ_y for σ_z throughout gives the next component.
_PERMUTES = re.compile(r"(?:swap|write) (\S+?)_\S+ (?:and \1_\S+|for \1_\S+ throughout)")
_INDEX = re.compile(r"\(?[ijkn](?:[-+]\d)?\)?")


class Plausibility:
    def __init__(self, target: Equation, facts: Facts) -> None:
        self._target, self._statement, self._facts = target, target.statement, facts
        self._cited = facts.cited_by(target.statement)

    @cached_property
    def recent_names(self) -> set[str]:
        near = [*self._cited, *self._facts.latest(self._statement, _RECENT)]
        return set().union(*(equation.names for equation in near))

    def is_near(self, support: Support) -> bool:
        """Far back stand other cases; but a chain, or words that recall, may draw on anything."""
        statement = self._statement
        if statement.before or (len(support) == 1 and cues.recalls(statement.lead)):
            return True
        return min(self._distances(support)) <= _NEAR

    def allows(self, miss: Miss) -> bool:
        statement, support = self._statement, miss.support
        goes_on = statement.before is not None or statement.continues_display
        if (_RESHAPES.match(miss.edit.description) and not goes_on) or self._renames(miss):
            return False
        if sp.Tuple(*self._target.written).has(sp.Abs):
            return False  # the bars are dropped where the sign is known
        if not support:
            is_definition = not statement.before and any(s.is_Symbol for s in self._target.plain)
            return _is_a_step(miss.mended) and not is_definition
        if self._may_be_chance(miss) or self._mixes_cases(support):
            return False
        if not all(self._stands(source, support) for source in support):
            return False
        return bool(miss.mended.terms) and self.is_near(support) and self._draws_on(miss)

    def _may_be_chance(self, miss: Miss) -> bool:
        """Zeros, ones, known values, mixed units and free constants let too many edits fit."""
        target, support = self._target, miss.support
        if any(e.is_zero or _is_one(e) or e.without_units is not e for e in support):
            return True
        is_known = len(target.unknowns) == 1 and pins_a_value([e.plain for e in support])
        has_constant = any(CONSTANT.fullmatch(name) for name in target.names - {"c"})
        return (is_known and not self._statement.continues_display) or (
            has_constant and bool(_SCALES.fullmatch(miss.edit.description))
        )

    def _mixes_cases(self, support: Support) -> bool:
        """It rests on two formulas for its own subject, or only on R = R_0 from another case."""
        subject = self._statement.first.relation.left.plain
        rivals = {e.statement.first for e in support if _subject_of(e) == subject}
        is_alias = all(side.is_Symbol for equation in support for side in equation.plain)
        return len(rivals) > 1 or (is_alias and not self._statement.before)

    def _stands(self, source: Equation, support: Support) -> bool:
        """Nothing that could have replaced it has come since: a new definition, or unread text."""
        statement, stated = self._statement, source.statement
        if source in self._cited or stated.is_assumed:
            return True
        if source.has_notation and statement.unread_before != stated.unread_before:
            return False
        if stated.example and stated.example != statement.example:
            return False
        earlier = self._facts.before(statement, source.defined.name) if source.defined else ()
        own_chains = {statement.first, *(equation.statement.first for equation in support)}
        return not any(
            later.defined == source.defined
            and later.plain != source.plain
            and later.statement.first not in own_chains
            and later.statement.first.cue is not Cue.STEP
            for later in takewhile(lambda e: e.statement.index > stated.index, earlier)
        )

    def _renames(self, miss: Miss) -> bool:
        """Whether the edit makes it speak of other quantities, rather than mending it."""
        target, mended = self._target, miss.mended
        known = names_in(mended.left) & names_in(mended.right)
        known |= set().union(*(e.names for e in miss.support)) if miss.support else mended.names
        if not (mended.names <= known and target.names <= self.recent_names | known):
            return True
        if target.defined and mended.plain[0].is_Symbol and mended.plain[0] != target.defined:
            return True
        is_shorthand = _is_instance(mended, target)  # Q for Q_enclosed
        is_other_case = _PERMUTES.fullmatch(miss.edit.description) or _is_instance(target, mended)
        return bool(is_other_case) or is_shorthand

    def _draws_on(self, miss: Miss) -> bool:
        """Whether the words let it be a step from these equations."""
        statement, support = self._statement, miss.support
        is_new = not statement.before and statement.cue is Cue.NEW
        if is_new or cues.mentions_other_case(statement.first.lead):
            return False
        distances = self._distances(support)
        if all(len(e.unknowns) <= 2 and e.plain[1].is_Atom for e in support):
            return max(distances) <= _NEAR  # R = R_0 seldom holds for long
        if statement.before or cues.recalls(statement.lead) or set(support) & set(self._cited):
            return True
        if any(set(equation.plain) == set(miss.mended.plain) for equation in support):
            return statement.relation.link == "implies"  # or it is the same law for another case
        return statement.is_presented_as_step or (statement.math.is_display and not min(distances))

    def _distances(self, support: Support) -> list[float]:
        return [distance_of(equation, self._target, self._cited) for equation in support]


def _is_one(equation: Equation) -> bool:
    """ζ = 1 marks a limiting case, which has formulas of its own."""
    return equation.defined is not None and float_value(equation.plain[1], {}) == 1


def _subject_of(equation: Equation) -> str:
    return equation.statement.first.relation.left.plain


def _is_instance(printed: Equation, mended: Equation) -> bool:
    """I_stall for I, or x_4 for x_n, applies a formula to a case."""
    for special, general in product(printed.names - mended.names, mended.names - printed.names):
        (letter, _, _), (general_letter, _, index) = special.partition("_"), general.partition("_")
        if letter == general_letter and (not index or _INDEX.fullmatch(index)):
            return True
    return False


def _is_a_step(identity: Equation) -> bool:
    """Unlike m·a = m·a, which is what any m·a = m·g is one edit from."""
    left, right = identity.plain
    return left != right and float_value(left, {}) is None
