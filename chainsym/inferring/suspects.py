"""An equation that would hold with one change, and that change in the author's own text."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property, partial

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.repair import find_repairs
from chainsym.checking.repair.differences import Difference, differences
from chainsym.checking.repair.edit import Slip, changed
from chainsym.checking.trials import EXACT, Trial, guesses
from chainsym.inferring.attempts import Attempt
from chainsym.inferring.equations import Equation, links_back, names_in
from chainsym.inferring.steps import Mend
from chainsym.model.statements import Statement
from chainsym.model.unknowns import Unknown
from chainsym.numerics.budget import bounded, spend
from chainsym.numerics.unevaluated import CALCULUS, put_in, worked_out
from chainsym.reading.formulas import (
    Formula,
    Opaque,
    Quantity,
    RegionIntegral,
    kind_of,
    name_of,
    write_formula,
)

KEEPING_NAMES = (
    *(Slip.SIGN, Slip.SIGNS, Slip.NUMBER, Slip.FACTOR, Slip.POWER, Slip.FUNCTION, Slip.OPERATOR),
)
"""Slips that another case, a shorthand or an approximation seldom looks like."""

_STEPS_FOR_A_SEARCH, _SPELLING_SECONDS = 600, 0.25
_FEWEST_KEPT, _ALIKE, _CLOSELY_ROUNDED = 3, 0.8, 0.01
_NO_CHANCE, _LONGEST_QUOTED = 9, 50
_INDICES = frozenset("ijkn")
_SPELT_AS = {
    Slip.FACTOR: (Slip.FACTOR, Slip.NUMBER, Slip.EXTRA_FACTOR),
    Slip.NUMBER: (Slip.NUMBER, Slip.FACTOR, Slip.EXTRA_FACTOR),
    Slip.POWER: (Slip.POWER, Slip.NUMBER, Slip.LOST_FACTOR),
    Slip.SIGN: (Slip.SIGN, Slip.SIGNS),
    Slip.FUNCTION: (Slip.FUNCTION, Slip.POWER),
    Slip.LOST_FACTOR: (Slip.LOST_FACTOR, Slip.EXTRA_FACTOR, Slip.BRACKET),
}


@dataclass(frozen=True, eq=False)
class Suspect:
    printed: Equation
    difference: Difference
    attempt: Attempt
    """The one that fails as printed, and passes with the change."""

    @cached_property
    def mended(self) -> Equation:
        left, right = map(_as_written, self.difference.mended)
        return Equation(left, right, self.printed.statement)

    @property
    def slip(self) -> Slip:
        return self.difference.slip

    @cached_property
    def statement(self) -> Statement:
        """The one to blame. A link's left side was printed by the link before it."""
        link = self.printed.statement
        if self.difference.side:
            return link
        first = next(s for s in links_back(link) if s.index == self.printed.span.first)
        return first.before or first

    @property
    def _formula(self) -> Formula:
        """The side that changes, as it was typed."""
        is_right = self.difference.side or self.statement.index < self.printed.span.first
        return self.statement.relation.right if is_right else self.statement.relation.left

    @cached_property
    def mend(self) -> Mend | None:
        if (side := self.difference.side) > 1:
            return None
        return bounded(
            _SPELLING_SECONDS, partial(self._spelt, self._formula, self.mended.written[side])
        )

    def _spelt(self, formula: Formula, meant: sp.Expr) -> Mend | None:
        sources = (e.statement.relation for e in (*self.attempt.support, self.attempt.target))
        sides = [side for relation in sources for side in (relation.left, relation.right)]
        repairs = find_repairs(
            formula,
            meant,
            holds=partial(_is_same, meant),
            slips=_SPELT_AS.get(self.slip, (self.slip,)),
            spellings={symbol: text for side in sides for symbol, text in side.spellings.items()},
        )
        return mend_of(formula, repairs[0].changes, repairs[0].description) if repairs else None

    @property
    def change(self) -> str:
        """Such as "with s^2 + 2sL", in the author's notation where it can be spelt."""
        if mend := self.mend:
            side = self._formula
            changes = tuple((a - side.span[0], b - side.span[0], new) for a, b, new in mend.changes)
            text = " ".join(changed(side.text, changes).split())
            return f"with {text}" if len(text) <= _LONGEST_QUOTED else f"if you {mend.description}"
        old, new = self.difference.old, self.difference.new
        if self.slip in (Slip.SIGN, Slip.SIGNS):
            return "with another sign"
        old_text, new_text = _shown(old), _shown(new)
        if len(old_text + new_text) > _LONGEST_QUOTED or _as_written(old).has(*CALCULUS, sp.Subs):
            return "after one edit"
        is_dropped = self.slip in (Slip.EXTRA_FACTOR, Slip.EXTRA_TERM)
        return f"without {old_text}" if is_dropped else f"with {new_text} for {old_text}"

    @cached_property
    def size(self) -> int:
        return sum(len(leaves(side)) for side in self.difference.mended)

    @property
    def changes_a_side(self) -> bool:
        return any(self.difference.new is side for side in self.difference.mended)

    @property
    def keeps_names(self) -> bool:
        if self.slip is Slip.SYMBOL:
            return self.is_confusion
        return self.slip in KEEPING_NAMES or self.printed.unknowns == self.mended.unknowns

    @property
    def is_confusion(self) -> bool:
        """One name for a like one, or for any other in a formula too long to fit by chance."""
        old, new = self.difference.old, self.difference.new
        if self.slip is not Slip.SYMBOL or not old.free_symbols:
            return False
        if isinstance(old, Unknown) and not (old.quantity or isinstance(old.node, Opaque)):
            return False
        one, other = (name_of(getattr(s, "quantity", None) or s.name) for s in (old, new))
        is_alike = one.letter == other.letter or {one.text, other.text} <= set("xyz")
        known = self.mended.names.union(*(equation.names for equation in self.attempt.support))
        if not names_in(_as_written(old)) <= known and not (is_alike and one.subscript):
            return self.size >= _NO_CHANCE and not isinstance(old, Unknown)
        return self.size >= (_FEWEST_KEPT + 2 if is_alike else _NO_CHANCE)

    @property
    def is_sensible(self) -> bool:
        """The change is small beside what it leaves, and leaves it about the same quantities."""
        printed, difference = self.printed, self.difference
        kept = self.size - len(leaves(difference.new))
        subject, grows = printed.defined, self.slip in (Slip.LOST_TERM, Slip.LOST_FACTOR)
        if subject and ((grows and difference.side != 1) or subject in self.mended.symbols[1]):
            return False
        if self.slip is Slip.LOST_FACTOR:
            factor = difference.new.args[-1]
            is_cancelled = not difference.old.free_symbols <= _value(difference.new).free_symbols
            written = _as_written(factor)
            is_simple = (
                len(leaves(factor)) <= 2
                and kind_of(written) == "scalar"
                and not written.has(Opaque)
            )
            is_subject = names_in(written) == names_in(
                printed.statement.first.relation.left.written
            )
            return is_simple and not (is_cancelled or is_subject or factor.has(sp.Function))
        if self.slip is Slip.SYMBOL:
            replaces_too_much = self.changes_a_side and (subject or kept < _FEWEST_KEPT)
            is_renaming = difference.places > 1 and printed.unknowns != self.mended.unknowns
            is_mistakable = _may_be_mistaken(difference.old, difference.new)
            sums = sp.Tuple(*difference.mended).atoms(sp.Add) - sp.Tuple(
                *self.attempt.trial.claim
            ).atoms(sp.Add)
            is_emptied = any(_value(total) == 0 for total in sums)  # as by (a − a)²
            return is_mistakable and not (replaces_too_much or is_renaming or is_emptied)
        if self.slip in (Slip.EXTRA_TERM, Slip.LOST_TERM):
            return kept >= _FEWEST_KEPT and difference.places == 1
        return True


def leaves(tree: sp.Basic) -> list[str]:
    """Its names and numbers."""
    if isinstance(tree, Unknown):
        return leaves(tree.node)
    if isinstance(tree, sp.Symbol | AppliedUndef | Opaque | Quantity) or not tree.args:
        return (
            []
            if tree is sp.S.NegativeOne
            else [getattr(tree, "name", None) or getattr(tree, "text", "1")]
        )
    return [leaf for part in tree.args for leaf in leaves(part)]


def is_copy(one: sp.Basic, other: sp.Basic) -> bool:
    """They are written with the same names and numbers, so no step lies between them."""
    return sorted(n for n in leaves(one) if n != "1") == sorted(
        n for n in leaves(other) if n != "1"
    )


def mend_of(side: Formula, changes: tuple[tuple[int, int, str], ...], description: str) -> Mend:
    offset = side.span[0]
    return Mend(tuple((offset + a, offset + b, new) for a, b, new in changes), description)


def suspects(
    attempt: Attempt, definition: Equation | None = None, sides: tuple[int, ...] = (0, 1)
) -> Iterator[Suspect]:
    """The changes to its target, or to a definition among its sources, that would make it pass."""
    spend(_STEPS_FOR_A_SEARCH)
    trial: Trial = attempt.trial.about(definition.written) if definition else attempt.trial
    printed = definition or attempt.target
    others = (e for e in (*attempt.support, attempt.target) if e is not printed)
    lent = [side for e in others for side in (e.written if attempt.is_worked else e.plain)]
    # Within the rounding of printed numbers, too many changes fit. A sign is still telling.
    within = attempt.within if attempt.within < _CLOSELY_ROUNDED else EXACT
    close = differences(trial, (1,) if definition else sides, lent, within)
    exact = (
        d for d in close if within == EXACT or d.slip is Slip.SIGN or trial.holds(EXACT, d.mended)
    )
    found = (Suspect(printed, difference, attempt) for difference in exact)
    return (suspect for suspect in found if suspect.is_sensible)


def _as_written(tree: sp.Expr) -> sp.Expr:
    return put_in(tree, {unknown: unknown.node for unknown in tree.atoms(Unknown)})


def _is_same(meant: sp.Expr, spelt: sp.Expr) -> bool:
    return bool(Trial((meant, spelt), (), next(guesses((meant, spelt), ())).meanings).holds())


def _shown(part: sp.Expr) -> str:
    return write_formula(_as_written(_value(part)))


def _value(part: sp.Expr) -> sp.Expr:
    return worked_out(in_si(part)) if part.is_commutative else part


def _may_be_mistaken(printed: sp.Expr, meant: sp.Expr) -> bool:
    """One name for another, or one term for a term that looks much the same."""
    if not printed.free_symbols:
        return not isinstance(meant, Unknown)
    are_names = [not isinstance(s, Unknown) or s.node.is_Symbol for s in (printed, meant)]
    if all(are_names):
        one, other = (getattr(s, "node", s).name for s in (printed, meant))
        return not (_is_instance(one, other) or _is_instance(other, one))
    if any(are_names) or printed.node.has(*CALCULUS, RegionIntegral):
        return False  # two integrals may well be equal, though they differ in one name
    return SequenceMatcher(None, printed.name, meant.name).ratio() >= _ALIKE


def _is_instance(special: str, general: str) -> bool:
    """I_stall for I, or x_4 for x_n, applies a formula to a case."""
    one, other = name_of(special), name_of(general)
    is_general = not other.subscript or (other.subscript in _INDICES and one.subscript.isdigit())
    return one.stem == other.stem and bool(one.subscript) and is_general
