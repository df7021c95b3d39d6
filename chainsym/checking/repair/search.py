"""The smallest edits that make a printed side hold."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import gcd
from operator import attrgetter

import sympy as sp

from chainsym.checking.formulas import check_formula
from chainsym.checking.relations import check_relation
from chainsym.checking.repair.candidates import edits_of
from chainsym.checking.repair.edit import Change, Edit, Slip, changed
from chainsym.checking.repair.expressions import Transcript
from chainsym.checking.repair.sieves import Sieve, rounding_of
from chainsym.declaring.symbols import Constant, Rounded, with_values
from chainsym.errors import InputError
from chainsym.numerics.budget import bounded
from chainsym.numerics.domain import Domain
from chainsym.reading.formulas import Formula

Given = tuple[sp.Expr, str, sp.Expr]
_PROOF_SECONDS, _SEARCH_SECONDS = 3, 8
_MOST_TIES = 4


@dataclass(frozen=True)
class Repair:
    text: str
    """The printed side as it should be, in its own notation."""
    description: str
    original: str = field(repr=False)
    changes: tuple[Change, ...] = field(repr=False)
    """Each span of `original` with what replaces it."""
    written: sp.Expr = field(repr=False)

    @property
    def span(self) -> tuple[int, int]:
        """From the first change to the last, in `original`."""
        return min(c[0] for c in self.changes), max(c[1] for c in self.changes)


def describe_repairs(repairs: Sequence[Repair]) -> str:
    """A sentence on the edit, and on those that are as small."""
    if not repairs:
        return ""
    ties = "; ".join(repair.text for repair in repairs[1:])
    return f"To mend it, {repairs[0].description}." + (
        f" As small an edit gives {ties}." * bool(ties)
    )


def find_repairs(
    printed: Formula | sp.Basic,
    derived: sp.Basic,
    domain: Domain | None = None,
    *,
    given: Iterable[Given] = (),
    holds: Callable[[sp.Expr], object] | None = None,
    slips: Collection[Slip] = tuple(Slip),
    spellings: Mapping[sp.Symbol, str] | None = None,
) -> list[Repair]:
    """The smallest edits of `printed` after which it is shown to equal `derived`: none, one, or
    several that are as small.

    Floating-point values on the domain, where the relations `given` hold, choose the few edits
    worth proving. A caller with a judge of its own passes it as `holds`, which gets the new tree.
    One who knows more may limit the `slips`, and give the author's `spellings` of other symbols.
    """
    domain, given = domain or Domain(), list(given)
    equations = [(left, right) for left, sign, right in given if sign in ("=", "==", "≈")]
    limits = [sp.Rel(a, b, o, evaluate=False) for a, o, b in given if o not in ("=", "==", "≈")]
    sides = [derived, *(side for equation in equations for side in equation)]
    context = sorted({s for side in sides for s in side.free_symbols}, key=sp.default_sort_key)
    meanings: dict[sp.Symbol, sp.Expr] = {}
    shown: Callable[[str], str] = str
    if isinstance(printed, Formula):
        formula, tree = printed, printed.written
        lent = {s: (spellings or {}).get(s) for s in context if not isinstance(s, Constant)}
        edits = edits_of(formula, lent)
    else:
        try:
            transcript = Transcript(printed, (s for s in context if not isinstance(s, Constant)))
        except InputError:
            return []
        formula, tree = transcript.formula, printed
        meanings, shown = transcript.meanings, transcript.shown
        edits = [*transcript.digit_edits(), *edits_of(formula, transcript.context)]
        edits.sort(key=attrgetter("size"))

    sieve = Sieve(derived, tree, equations, domain.also(*limits), meanings)
    edits = [edit for edit in edits if edit.slip in slips]
    groups = sieve.worth_proving(edits, rounding_of(formula.text, tree, *sides))

    def is_shown(written: sp.Expr) -> bool:
        try:
            return bool(holds(written) if holds else _holds(derived, written, given, domain))
        except InputError:
            return False

    def repairs_among(group: list[Edit]) -> list[Repair]:
        found: dict[sp.Expr, Repair] = {}
        readable = [(edit, edit.formula) for edit in group if edit.formula]
        for edit, new in sorted(readable, key=lambda pair: _length(pair[1])):
            if new.expr not in found and len(found) < _MOST_TIES:
                written = transcript.restored(new) if meanings else new.written
                if is_shown(written):
                    found[new.expr] = _repair(edit, formula.text, written, shown)
        return list(found.values())

    found = filter(None, map(repairs_among, groups))
    return bounded(_SEARCH_SECONDS, lambda: next(found, None)) or []


def _length(formula: Formula) -> int:
    """Of two edits that are as small, the likelier leaves less to read, and nothing to cancel."""
    fractions = re.findall(r"(?<![\w.^])(\d+)/(\d+)(?![\d.])", formula.plain)
    unreduced = sum(gcd(int(above), int(below)) > 1 for above, below in fractions)
    return len(re.findall(r"[\w.]+", formula.plain)) + unreduced


def _holds(derived: sp.Expr, written: sp.Expr, given: list[Given], domain: Domain) -> object:
    if sp.Tuple(derived, written).has(Rounded) and not given:
        return check_formula(derived, written, domain)
    given = [(with_values(left), sign, with_values(right)) for left, sign, right in given]
    return check_relation(
        with_values(derived), "=", with_values(written), given, domain, _PROOF_SECONDS
    )


def _repair(edit: Edit, text: str, written: sp.Expr, shown: Callable[[str], str]) -> Repair:
    changes = tuple(
        (len(shown(text[:start])), len(shown(text[:end])), shown(new))
        for start, end, new in edit.changes
    )
    original = shown(text)
    return Repair(changed(original, changes), shown(edit.description), original, changes, written)
