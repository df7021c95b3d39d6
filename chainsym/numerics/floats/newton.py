"""Moving a point onto some equations: one unknown at a time where that will do, else by Newton."""

import cmath
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np

from chainsym.numerics.floats.functions import FUNCTIONS, INVERSES
from chainsym.numerics.floats.terms import (
    COMPLEX,
    HEAVY,
    NO_VALUE,
    ZERO,
    Add,
    Call,
    Intractable,
    Jet,
    Multiply,
    Named,
    Point,
    Power,
    Term,
    Unknown,
    Values,
)

_MOST_STEPS, _PATIENCE, _MOST_CANDIDATES = 14, 2, 6
_NUDGE, _SETTLED, _COLLAPSED = 1e-7, 1e-12, 1e-6


class Pair(NamedTuple):
    """Two sides that are to be equal."""

    left: Term
    right: Term

    @property
    def unknowns(self) -> dict[str, Unknown]:
        return self.left.unknowns | self.right.unknowns

    def gap(self, point: Values) -> Any:
        return self.left.value(point) - self.right.value(point)

    def size(self, point: Values) -> Any:
        is_zero_of_function = self.right is ZERO and isinstance(self.left, Call)
        return 1.0 if is_zero_of_function else self.left.size(point) + self.right.size(point)

    def misfit(self, point: Values) -> float | None:
        """The gap as a share of the size of the terms; None where there is no value."""
        try:
            gap = abs(self.gap(point))
            share = float(gap and gap / self.size(point))
        except NO_VALUE:
            return None
        return share if cmath.isfinite(share) else None


class System:
    """Equations with a plan for solving them. Unknowns that are `fixed` keep their values."""

    def __init__(self, pairs: Sequence[Pair], fixed: Collection[str] = ()) -> None:
        waiting = [(pair, [name for name in pair.unknowns if name not in fixed]) for pair in pairs]
        self._first: list[tuple[Pair, list[str]]] = []
        while lone := next((entry for entry in waiting if len(entry[1]) <= 1), None):
            self._first.append(lone)
            waiting = [
                (p, [n for n in own if n not in lone[1]]) for p, own in waiting if p is not lone[0]
            ]
        self._last: list[tuple[Pair, list[str]]] = []
        while waiting:
            uses = Counter(name for _, names in waiting for name in names)
            owning = [(pair, [n for n in names if uses[n] == 1]) for pair, names in waiting]
            if not any(own for _, own in owning):
                break
            self._last[:0] = [entry for entry in owning if entry[1]]
            waiting = [entry for entry, (_, own) in zip(waiting, owning, strict=True) if not own]
        self._tangled = waiting

    @property
    def is_tangled(self) -> bool:
        return bool(self._tangled)

    def settled(self, start: Point) -> Point | None:
        """With positive values where it can. None if the equations force a free unknown to zero."""
        point = start.with_values({})
        is_solved = (
            all(_solve(pair, names, point) for pair, names in self._first)
            and (not self._tangled or self._untangle(point))
            and all(_solve(pair, names, point) for pair, names in self._last)
        )
        return point if is_solved else None

    def _untangle(self, point: Point) -> bool:
        pairs = [pair for pair, _ in self._tangled]
        if sum(side.weight for pair in pairs for side in pair) > HEAVY:
            return False
        every = list(dict.fromkeys(name for _, own in self._tangled for name in own))
        # Differential equations are mostly linear in their derivatives.
        unknowns = {name: unknown for pair in pairs for name, unknown in pair.unknowns.items()}
        jets = [name for name in every if isinstance(unknowns[name], Jet)]
        ways = [(jets, False)] if len(jets) > len(pairs) else []
        ways += [(every, True), (every, False)]
        for names, keeps_signs in ways[:2]:
            moved = point.with_values({})
            try:
                with np.errstate(all="ignore"):
                    is_found = _newton(pairs, names, moved, keeps_signs)
            except (*NO_VALUE, np.linalg.LinAlgError):
                continue
            if is_found and all(abs(moved[n]) > _COLLAPSED * abs(point[n]) for n in names):
                point.update(moved)
                return True
        return False


def _solve(pair: Pair, names: Sequence[str], point: Point) -> bool:
    """Give one of the unknowns the value that the equation asks for: a positive one, if any."""
    if not names:
        misfit = pair.misfit(point)
        return misfit is not None and misfit < 1e-9
    bare = [side.name for side in pair if isinstance(side, Unknown) and side.name in names]
    found: list[tuple[int, str, Any]] = []
    for name in list(dict.fromkeys([*bare, *reversed(names)]))[:_MOST_CANDIDATES]:
        start = point[name]
        for root in _roots(pair, name, point):
            if abs(root) > 1e-12 or name in bare or len(names) == 1 or _is_product(pair):
                is_real = abs(root.imag) <= 1e-12 * abs(root)
                rank = 3 if abs(root) <= 1e-30 else (root.real < 0) if is_real else 2
                found.append((rank, name, root))
        point[name] = start
        if found and min(found)[0] == 0:
            break
    if found:
        _, name, point[name] = min(found, key=lambda entry: entry[0])
    return bool(found)


def _is_product(pair: Pair) -> bool:
    """Such as ρ·a = 0, which can only mean that a factor vanishes."""
    factors = pair.left.parts if isinstance(pair.left, Multiply) else ()
    return pair.right is ZERO and bool(factors) and not any(isinstance(f, Add) for f in factors)


def _roots(pair: Pair, name: str, point: Point) -> Iterator[Any]:
    own, other = pair if name in pair.left.unknowns else pair[::-1]
    try:
        # Where a common factor vanishes, the equation holds but says nothing.
        least = _COLLAPSED**2 * pair.size(point) if name in other.unknowns else -1
        if name in other.unknowns:
            own, wanted = own - other, 0.0
        else:
            wanted = other.value(point)
        while (inner := _peeled(own, wanted, name, point)) is not None:
            own, wanted = inner
        if own.weight > HEAVY:
            return
        root = wanted if isinstance(own, Unknown) else _secant(own, wanted, name, point)
    except (Intractable, *NO_VALUE):
        return
    if root is not None and cmath.isfinite(root):
        point[name] = root = complex(root) if isinstance(root, complex) else float(root)
        misfit = pair.misfit(point)
        if misfit is not None and misfit < 1e-10 and pair.size(point) > least:
            yield root


def _peeled(term: Term, wanted: Any, name: str, point: Point) -> tuple[Term, Any] | None:
    """The one part that holds the unknown, with the value that it must have."""
    having = [part for part in term.parts if name in part.unknowns]
    if len(having) != 1:
        return None
    (inner,) = having
    if isinstance(term, Add):
        return inner, wanted - sum(p.value(point) for p in term.parts if p is not inner)
    if isinstance(term, Multiply):
        return inner, wanted / prod([p.value(point) for p in term.parts if p is not inner])
    if isinstance(term, Power) and inner is term.parts[0]:
        exponent = term.parts[1].value(point)
        if type(wanted) is float and wanted < 0 and exponent != -1:
            raise ValueError("no real root")
        return inner, wanted ** (1 / exponent)
    if isinstance(term, Call) and term.name in INVERSES:
        is_sine = term.name == "sin" and wanted == 0
        return inner, cmath.pi if is_sine else FUNCTIONS[INVERSES[term.name]](wanted)
    return (inner, wanted) if isinstance(term, Named) else None


def _secant(term: Term, wanted: Any, name: str, point: Point) -> Any:
    def gap(value: Any) -> Any:
        point[name] = value
        return term.value(point) - wanted

    before = point[name]
    now = before * (1.2 + 0.3j if point.seed in COMPLEX else 1.2)
    earlier = gap(before)
    for _ in range(_MOST_STEPS):
        if (latest := gap(now)) == earlier or abs(now - before) <= 1e-14 * abs(now):
            break
        before, now, earlier = now, now - latest * (now - before) / (latest - earlier), latest
    return now


def _newton(pairs: Sequence[Pair], names: Sequence[str], point: Point, keeps_signs: bool) -> bool:
    """The shortest steps, each as a share of the unknowns' values."""
    is_complex = point.seed in COMPLEX
    if is_complex:
        point |= {name: point[name] * cmath.exp(0.3j + 0.2j * n) for n, name in enumerate(names)}
    columns = {name: column for column, name in enumerate(names)}
    moving = [[name for name in pair.unknowns if name in columns] for pair in pairs]
    worst: list[float] = []
    for _ in range(_MOST_STEPS):
        sizes = [pair.size(point) or 1.0 for pair in pairs]
        gaps = [pair.gap(point) / size for pair, size in zip(pairs, sizes, strict=True)]
        worst.append(max(map(abs, gaps)))
        if worst[-1] <= _SETTLED:
            return True
        if len(worst) > _PATIENCE and not worst[-1] < 0.7 * min(worst[:-_PATIENCE]):
            return False
        slopes = np.zeros((len(pairs), len(names)), complex)
        for row, pair, own, gap, size in zip(slopes, pairs, moving, gaps, sizes, strict=True):
            for name in own:
                value = point[name]
                point[name] = value * (1 + _NUDGE)
                # As a share of its terms, a gap does not shrink with a factor of them all.
                scale = pair.size(point) or 1.0 if keeps_signs else size
                row[columns[name]] = (pair.gap(point) / scale - gap) / _NUDGE
                point[name] = value
        wanted = -np.array(gaps, complex)
        if not is_complex:
            slopes, wanted = (np.concatenate([a.real, a.imag]) for a in (slopes, wanted))
        if not np.isfinite(slopes).all() or abs(slopes).max() < 1e-5:
            return False
        shares = np.linalg.lstsq(slopes, wanted, rcond=1e-5)[0]
        if abs(slopes @ shares - wanted).max() > 0.5 * worst[-1]:
            return False  # even their tangents contradict each other
        factors = np.exp(shares / max(1, abs(shares).max() / 2)) if keeps_signs else 1 + shares
        for name, factor in zip(names, factors.tolist(), strict=True):
            point[name] *= factor
    return False
