"""One term breaks the dimensions that the equations around it agree on.

Equations tie the dimensions of their symbols together, so no table of units is needed. They can
always be met by making every symbol a pure number. The sign of a slip is therefore a single term
that takes the dimension from a symbol which several other equations treat as having one.

Bad:  m a = −k x,  ω² = k/m,  ω = √(k/m),  and then  m²ω⁴ − 4kmω² + 3k = 0.
Good: m²ω⁴ − 4kmω² + 3k² = 0.  Or  μ m g = m a,  where μ is a pure number.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice, pairwise
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.inferring.equations import EQUALITIES
from chainsym.inferring.facts import Facts
from chainsym.inferring.steps import Mend
from chainsym.inferring.witnesses.balances import (
    BASE,
    ROOT,
    SUM,
    Balance,
    Balances,
    Elimination,
    of_name,
    of_unit,
)
from chainsym.inferring.witnesses.declared_units import DeclaredUnits, has_unit
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness, cite
from chainsym.inferring.witnesses.tokens import Side, Sides, replacing, sides_of, spelt
from chainsym.model.cues import Cue
from chainsym.model.statements import Statement, Statements
from chainsym.reading.documents import Document, Scope
from chainsym.reading.formulas import Quantity, name_of

_JUDGED, _BEFORE, _AFTER = 20, 15, 8
"""Chains that are solved together. Letters change their meaning, so the window is short."""
_SEVERAL, _MOST_ROUNDS, _MOST_EDITS, _CLOSE_BY = 3, 5, 12, 10
_SELDOM_PURE = {*"mgtTLlrRvuVUIFEPhHWJxyz∇", "rho", "omega", "Omega", "sigma", "tau", "hbar", "ell"}
_OFTEN_PURE = {*"neijND", "theta", "phi", "alpha", "zeta", "eta", "gamma", "epsilon", "Re"}
_CONVOLUTION = re.compile(r"[)}]\s*(?:\*|\\ast\b|\\star\b)")


class _Row(NamedTuple):
    chain: Sequence[Statement]
    balance: Balance
    is_value: bool
    """Its chain gives a name a value with a unit."""

    @property
    def defines(self) -> bool:
        """It says only what a radicand is."""
        return self.balance.term is sp.S.One and not self.balance.others

    @property
    def statement(self) -> Statement:
        return self.chain[max(self.balance.side - 1, 0)]


class _Conflict(NamedTuple):
    places: list[int]
    """Of a balance, and of the later ones that repeat it."""
    lost: list[str]
    """The unknowns that it leaves without a dimension."""
    against: list[list[int]]
    """For each of its places, the balances that it cannot stand beside."""


def testimony(document: Document, found: Statements, facts: Facts) -> Iterator[Evidence]:
    units, sides = DeclaredUnits(document, facts), sides_of(tuple(found.read))
    mismatches = list(_against_declared(found.read, units))
    refuted = {found.read[said.statement].first for said in mismatches}
    yield from mismatches
    chains = (list(links) for _, links in groupby(found.read, lambda s: s.first.index))
    sound = (chain for chain in chains if not _CONVOLUTION.search(chain[0].math.text))
    balances = Balances()
    every = [rows for chain in sound if (rows := _rows(chain, balances))]
    pure = _usually_pure(every)
    for _, group in groupby(every, lambda rows: _section(rows[0].statement)):
        section = list(group)
        for low in range(0, len(section), _JUDGED):
            near = section[max(low - _BEFORE, 0) : low + _JUDGED + _AFTER]
            window = _Window([row for rows in near for row in rows], pure, units, balances)
            judged = {rows[0].chain[0] for rows in section[low : low + _JUDGED]} - refuted
            for row, conflict in window.suspects():
                if row.chain[0] in judged and (evidence := window.weighed(row, conflict, sides)):
                    judged.remove(row.chain[0])
                    yield evidence


def _against_declared(statements: Sequence[Statement], units: DeclaredUnits) -> Iterator[Evidence]:
    """A declared unit that several formulas go against is one slip, which the first reports."""
    equations = (s for s in statements if s.relation.operator in EQUALITIES and not s.is_assumed)
    found = {at: why for at in equations if (why := units.mismatch(at)) is not None}
    users = defaultdict(list)
    for at in found:
        for symbol in sp.Tuple(*_written([at])).free_symbols:
            if units.stated(symbol.name, at):
                users[symbol].append(at)
    repeats = {at for some in users.values() if len(some) >= _SEVERAL for at in some[1:]}
    for at, why in found.items():
        strength = Strength.WEAK if at in repeats else Strength.CERTAIN
        yield Evidence(Witness.DIMENSION, at.index, strength, why.detail, outcome=why)


def _rows(chain: Sequence[Statement], balances: Balances) -> list[_Row]:
    left, right, *_ = sides = _written(chain)
    is_value = _is_lone(left) and not right.free_symbols and has_unit(right)
    return [_Row(chain, balance, is_value) for balance in balances.of_chain(sides)]


def _written(chain: Sequence[Statement]) -> list[sp.Basic]:
    return [chain[0].relation.left.written, *(link.relation.right.written for link in chain)]


def _section(statement: Statement) -> list[Scope]:
    return [s for s in statement.math.scope if s.kind in ("chapter", "section") and not s.role]


def _usually_pure(every: Sequence[Sequence[_Row]]) -> set[str]:
    """The names that stand time and again as the x of sin x or of 1 + x does."""
    uses, shown = Counter[str](), defaultdict(set)
    for rows in every:
        uses.update({name for row in rows for name in row.balance.powers})
        for balance in (row.balance for row in rows):
            names = [name for name in balance.powers if not name.startswith(SUM)]
            numbers = (t for t in balance.others or [sp.S.One] if not t.free_symbols)
            if len(names) == 1 and not all(map(has_unit, numbers)):
                shown[names[0]].add(frozenset((balance.term, *balance.others)))
    return {name for name, ways in shown.items() if len(ways) >= max(2, uses[name] / 20)}


class _Window:
    """The dimensions that most of its balances agree on, and those that do not."""

    def __init__(
        self, rows: list[_Row], pure: set[str], units: DeclaredUnits, balances: Balances
    ) -> None:
        self.rows, self._balances = rows, balances
        users = defaultdict(set)
        for row in rows:
            for name in row.balance.powers:
                users[name].add(row.chain[0].index)
        self._is_physics = pure.isdisjoint(users.keys() & {"x", "t"})
        self._sized = {
            name
            for name, some in users.items()
            if name[0] not in (SUM, BASE)
            and name not in pure
            and name_of(name).letter not in _OFTEN_PURE
            if len(some) >= _SEVERAL - _is_seldom_pure(name) or name.startswith(ROOT)
        }
        stated = ((name, units.stated(name, rows[-1].statement)) for name in users)
        self._stated = {
            name: of_unit(unit)
            for name, unit in stated
            if unit and unit == units.stated(name, rows[0].statement)
        }
        # The slip may have come first. Then it is put last, and the others speak before it.
        self._doubted: list[int] = []
        for _ in range(_MOST_ROUNDS):
            self._solve([*(p for p in range(len(rows)) if p not in self._doubted), *self._doubted])
            many = (c for c in self.conflicts if self._votes(c.places)[0] > _SEVERAL)
            agreed = {name for conflict in many for name in conflict.lost}
            if weaker := {p for conflict in self.conflicts for p in self._outvoted(conflict)}:
                self._doubted += sorted(weaker)
            elif agreed & self._sized:  # what many take for a pure number is one
                self._sized -= agreed
            else:
                break

    def _solve(self, order: Sequence[int]) -> None:
        self._solved = solved = Elimination(self._stated)
        self._confirming: dict[int, list[int]] = {}
        aside = {}
        for place in order:
            rest, mix = solved.reduced(self.rows[place].balance.powers)
            if not rest:
                for earlier in mix:
                    self._confirming[earlier].append(place)
            elif all(name.startswith(BASE) for name in rest):
                aside[place] = {BASE: mix}
            elif not self.rows[place].defines and (lost := solved.made_pure_by(rest, self._sized)):
                aside[place] = lost
            else:
                solved.add(place, rest, mix)
                self._confirming[place] = [place]
        alike: dict[object, _Conflict] = {}
        for place, lost in aside.items():
            if direction := solved.direction(powers := self.rows[place].balance.powers):
                conflict = alike.setdefault(direction, _Conflict([], [*lost], []))
                conflict.places.append(place)
                conflict.against.append([*solved.reduced(powers)[1], *min(lost.values(), key=len)])
        self.conflicts = list(alike.values())

    def _votes(self, places: Sequence[int]) -> tuple[int, int]:
        """How many chains say so, and then how many terms. A value with its unit is as several."""
        rows = [self.rows[place] for place in places]
        is_given = any(row.is_value for row in rows)
        return len({row.chain[0] for row in rows}) + 2 * is_given, len(rows)

    def _outvoted(self, conflict: _Conflict) -> list[int]:
        common = set.intersection(*map(set, conflict.against)) - {*self._doubted}
        votes = {p: self._votes(self._confirming[p]) for p in common if not self.rows[p].defines}
        weakest = sorted(votes, key=lambda place: (votes[place], -place))[:1]
        return [place for place in weakest if votes[place] < self._votes(conflict.places)]

    def suspects(self) -> Iterator[tuple[_Row, _Conflict]]:
        """A slip that is carried on through the next lines is blamed where it starts."""
        for conflict in self.conflicts:
            rows = [self.rows[place] for place in sorted(conflict.places)]
            anew = (b for a, b in pairwise(rows) if b.statement.index - a.statement.index > _BEFORE)
            yield from ((row, conflict) for row in (rows[0], *anew))

    def weighed(self, row: _Row, conflict: _Conflict, sides: Sides) -> Evidence | None:
        votes = self._votes(conflict.places)[0]
        statement, terms = row.statement, (row.balance.term, *row.balance.others)
        is_plain = len(row.balance.powers) < 2 or not any(term.free_symbols for term in terms)
        is_given = row.is_value or statement.is_assumed
        if is_plain or is_given or votes > (_SEVERAL if statement.math.is_display else 1):
            return None
        others = [p for p in conflict.against[0] if self.rows[p].chain is not row.chain]
        support = max((self._votes(self._confirming[p])[0] for p in others), default=0)
        has_values = any(not n.unit and "." in n.digits for t in terms for n in t.atoms(Quantity))
        is_general = statement.math.is_display and statement.cue is not Cue.NEW and not has_values
        mends = list(islice(self._other_powers(row, sides[statement.index]), 2 * is_general))
        is_sized = self._is_physics and any(map(_is_seldom_pure, conflict.lost))
        if not (mends or ((is_sized or BASE in conflict.lost) and support > votes)):
            return None
        # Unless it is derived, a formula for a lone name may give that letter a new meaning, and
        # one that comes before those who outvote it may be right, and they all wrong.
        subject = _written(row.chain)[0]
        is_first = (at := conflict.places[0]) in self._doubted and max(others, default=0) > at
        may_stand = is_first or (_is_lone(subject) and subject in terms)
        may_stand &= statement.cue is not Cue.STEP
        is_outvoted = support >= _SEVERAL * votes and votes < _SEVERAL
        mend = mends[0] if len(mends) == 1 else None
        is_lone_slip = mend and votes == 1 and support != 1 and len(terms) > 1
        is_clear = is_lone_slip or (is_outvoted and (mends or (len(terms) > 1 and not may_stand)))
        sources = sorted({self.rows[p].statement for p in others}, key=lambda s: s.index)
        # Letters are used again, so some of what speaks against it must be close by.
        apart = (statement.index - s.index for s in sources if mend or s.index <= statement.index)
        is_near = not sources or any(abs(n) <= _CLOSE_BY * (2 if mend else 1) for n in apart)
        strength = Strength.STRONG if is_general and is_clear and is_near else Strength.WEAK
        printed = [side for link in row.chain for side in sides[link.index]]
        says = _said([spelt(term, printed) for term in terms[:2]], conflict.lost, sources)
        cited = tuple(source.index for source in sources)
        return Evidence(Witness.DIMENSION, statement.index, strength, says, cited, mend)

    def _other_powers(self, row: _Row, sides: Sequence[Side]) -> Iterator[Mend]:
        """The changes of one power after which the chain says nothing new of dimensions."""
        gap, written = self._solved.direction(row.balance.powers), _written(row.chain)
        for side in (side for side in sides if not _is_lone(side.formula.written)):
            fitting = {n for n in side.whole.names if self._solved.direction(of_name(n)) == gap}
            for mend in islice(_edits(side, fitting), _MOST_EDITS):
                if new := side.after(mend):
                    edited = [new.written if w is side.formula.written else w for w in written]
                    if self._solved.implies(b.powers for b in self._balances.of_chain(edited)):
                        yield mend


def _said(terms: Sequence[str], lost: list[str], sources: Sequence[Statement]) -> str:
    one, *others = terms
    says = f"{one} and {others[0]} differ in dimension" if others else f"{one} has a dimension"
    names = sorted((name for name in lost if name[0] not in (BASE, ROOT)), key=_is_seldom_pure)
    says += f", unless {names[-1]} is a pure number." if names else "."
    return f"By {cite(sources)}, {says}" if sources else f"In this formula, {says}"


def _is_lone(side: sp.Basic) -> bool:
    return isinstance(side, sp.Symbol | AppliedUndef)


def _is_seldom_pure(name: str) -> bool:
    return name_of(name).letter in _SELDOM_PURE


def _edits(side: Side, names: set[str]) -> Iterator[Mend]:
    """Other powers of these names and of brackets, and roots left out."""
    raised = {stretch.low for stretch in side.stretches if stretch.kind == "power"}
    for stretch in (s for s in side.stretches if s.names and not {"d", "∂"} & {*s.signs}):
        tokens, is_meant = stretch.tokens, len(stretch.names) > 1 or stretch.names[0] in names
        if stretch.kind == "root":
            yield replace(replacing(tokens[:1], ""), description=f"leave out the root of {stretch}")
        elif stretch.kind == "name" and is_meant and stretch.low not in raised:
            yield from (replacing(tokens, f"{stretch}{power}") for power in ("^2", "^3"))
        elif stretch.kind == "power" and is_meant and stretch.inner[1].kind == "number":
            powers = (power for power in ("", "^2", "^3", "^4") if power[1:] != tokens[-1].value)
            yield from (replacing(tokens, f"{stretch.inner[0]}{power}") for power in powers)
