"""The quick proof that most steps of a derivation have: divide by the given equations.

Definitions are put in. Each function or root then counts as one more unknown, and the claim's
remainder by the other equations must be zero, as in Wu's method. Whatever the claim had to be
multiplied by on the way must not vanish, and those are the conditions.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce

import sympy as sp
from flint import fmpz_mpoly_vec

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.budget import spend
from chainsym.numerics.factors import is_root
from chainsym.numerics.floats import misfit
from chainsym.numerics.floats.terms import Values
from chainsym.numerics.ratios import (
    HIGHEST_DEGREE,
    ONE,
    RING,
    UNKNOWNS,
    Polynomial,
    Ratio,
    Ratios,
    TooHard,
    cancelled,
    factors_of,
    power,
    product,
    times,
    total,
)
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import PlusMinus

Equation = tuple[sp.Expr, sp.Expr]

DIVIDED = Outcome(Verdict.PROVED, "Shown by exact algebra, and cross-checked at sampled values.")
_EXACT, _CLEARLY = 1e-8, 1e-5
_MOST_SQUARINGS = 2
_BASIS_LIMITS = (12, 60, 200)  # polynomials, terms and bits
_QUOTIENTS = {sp.tan: (1, -1), sp.cot: (-1, 1), sp.sec: (0, -1), sp.csc: (-1, 0)}


def holds_at(point: Values, equation: Equation) -> bool | None:
    gap = misfit(equation, point)
    return None if gap is None else gap <= _EXACT


def is_nonzero_at(point: Values, expr: sp.Expr) -> bool:
    return (misfit((expr, sp.S.Zero), point) or 0) > _CLEARLY


def conditions_of_proof(
    claims: Sequence[Equation], given: Sequence[Equation], is_nonzero: Callable[[sp.Expr], bool]
) -> list[sp.Rel] | None:
    """What must hold for the claims to follow from the given. None says nothing.

    `is_nonzero` looks at a point where all of them hold, so that no condition empties the proof.
    """
    signed = sum(sp.Tuple(*equation).has(PlusMinus) for equation in given)
    if signed > 1 and not sp.Tuple(*claims).has(PlusMinus):
        return None  # each has a sign of its own
    try:
        return _Division(claims, given, is_nonzero).conditions()
    except TooHard:
        return None


class _Algebra(Ratios):
    def __init__(self) -> None:
        super().__init__()
        self.relations: list[Polynomial] = []
        """What is zero by the meaning of the atoms, as r² − u is for r = √u."""

    def gap(self, equation: Equation) -> Polynomial:
        left, (top, bottom) = map(self.of, equation)
        return total(left, (-top, bottom))[0]

    def other(self, node: sp.Expr) -> Ratio:
        if node.args and (tidy := worked_out(node)) != node:
            return self.of(tidy)
        if node.has(sp.nan, sp.zoo) or node.is_infinite or not node.is_commutative:
            raise TooHard
        if node.func in _QUOTIENTS:
            waves = (self.of(wave(*node.args)) for wave in (sp.sin, sp.cos))
            return reduce(product, map(power, waves, _QUOTIENTS[node.func]))
        if is_root(node) and node.exp.p != 1:
            root = sp.Pow(node.base, sp.Rational(1, node.exp.q))
            return power(self.of(root), node.exp.p)
        if isinstance(node, sp.exp) and (factors := _exponentials(node)) != [(node, 1)]:
            return reduce(product, (power(self.of(f), n) for f, n in factors))
        atom = super().other(node)
        if is_root(node):
            self._relate(atom, node.exp.q, node.base)
        elif node is sp.I or isinstance(node, PlusMinus):
            self._relate(atom, 2, sp.Integer(-1 if node is sp.I else 1))
        elif isinstance(node, sp.Abs) and not node.has(sp.I) and node.args[0].is_real:
            self._relate(atom, 2, node.args[0] ** 2)
        elif isinstance(node, sp.cos):
            self._relate(atom, 2, 1 - sp.sin(node.args[0]) ** 2)
        return atom

    def _relate(self, atom: Ratio, exponent: int, value: sp.Expr) -> None:
        top, bottom = self.of(value)
        self.relations.append(power(atom, exponent)[0] * bottom - top)


class _Division:
    def __init__(
        self,
        claims: Sequence[Equation],
        given: Sequence[Equation],
        is_nonzero: Callable[[sp.Expr], bool],
    ) -> None:
        self._is_nonzero, self._algebra = is_nonzero, _Algebra()
        self._is_either = not sp.Tuple(*given).has(PlusMinus)
        self._granted = _denominators(side for equation in given for side in equation)
        self._divisors = [
            divisor
            for left, right in (claims if given else ())
            for divisor in _denominators([left]) ^ _denominators([right])
        ]
        claims, given = _with_definitions(list(claims), list(given))
        self._claims = list(map(self._algebra.gap, claims))
        self._zeros = list(map(self._algebra.gap, given))

    def conditions(self) -> list[sp.Rel] | None:
        signs: list[sp.Rel] = []
        for claim in self._claims:
            for _ in range(1 + _MOST_SQUARINGS):
                if (multiplier := self._multiplier(claim)) is not None:
                    self._divisors += self._needed(claim, multiplier)
                    break
                if (claim := self._squared(claim, signs)) is None:
                    return None
            else:
                return None
        needed = {d for d in self._divisors if d.free_symbols and not self._is_granted(d)}
        if not all(map(self._is_nonzero, needed)):
            return None
        return [*signs, *(sp.Ne(d, 0, evaluate=False) for d in sorted(needed, key=str))]

    def _is_granted(self, divisor: sp.Expr) -> bool:
        is_stated = divisor in self._granted or -divisor in self._granted
        return is_stated or divisor.is_zero is False

    def _multiplier(self, claim: Polynomial) -> Polynomial | None:
        """Something whose product with the claim is a sum of multiples of the zeros."""
        zeros, multiplier = [*self._zeros, *self._algebra.relations], ONE
        while claim and (zeros := [zero for zero in zeros if zero]):
            if any(not claim % zero for zero in zeros):
                return multiplier
            zero, *zeros = zeros
            if (place := self._pivot(zero, [claim, *zeros])) is not None:
                claim, factor = _remainder(claim, zero, place)
                multiplier = times(multiplier, factor)
                zeros = [_remainder(other, zero, place)[0] for other in zeros]
        if claim and any(atom.args for atom in self._algebra.atoms):
            return multiplier if expands_to_zero(self._algebra.expression(claim)) else None
        return None if claim else multiplier

    def _pivot(self, zero: Polynomial, others: Sequence[Polynomial]) -> int | None:
        """The unknown of least degree and plainest leading coefficient that is no mere factor."""
        count = len(self._algebra.atoms)
        used = list(map(any, zip(*(p.degrees()[:count] for p in others), strict=True)))
        options = []
        spans = zip(zero.term_content().degrees(), zero.degrees(), used, strict=False)
        for place, (lowest, degree, is_used) in enumerate(spans):
            if is_used and (degree > lowest or len(zero) == 1 <= degree):
                leading = _leading(zero, place)
                options.append(
                    ((lowest, degree, len(leading), leading.total_degree()), place, leading)
                )
        for _, place, leading in sorted(options, key=lambda option: option[:2]):
            if leading.is_constant() or self._is_nonzero(self._algebra.expression(leading)):
                return place
        return None

    def _needed(self, claim: Polynomial, multiplier: Polynomial) -> list[sp.Expr]:
        """The factors of the multiplier, less those that another way of dividing does without."""
        factors = [(f, n, self._algebra.expression(f)) for f, n in factors_of(multiplier)[1]]
        doubtful = [factor for factor in factors if not self._is_granted(factor[2])]
        zeros = [zero for zero in (*self._zeros, *self._algebra.relations) if zero]
        if doubtful and len(zeros) > 1 and max(map(len, zeros)) <= _BASIS_LIMITS[1]:
            spend(500)
            basis = fmpz_mpoly_vec(zeros, RING).buchberger_naive(limits=_BASIS_LIMITS)[0]
            for factor in tuple(doubtful):
                rest = multiplier / factor[0] ** factor[1]
                if not times(rest, claim).reduction_primitive_part(basis):
                    multiplier = rest
                    doubtful.remove(factor)
        return [_without_root(expr) for _, _, expr in doubtful]

    def _squared(self, claim: Polynomial, signs: list[sp.Rel]) -> Polynomial | None:
        """A + B·√u is zero if A² = B²·u, and A and B do not have the same sign."""
        atoms, degrees = self._algebra.atoms, claim.degrees()
        roots = (
            n for n, a in enumerate(atoms) if a.is_Pow and a.exp == sp.S.Half and degrees[n] == 1
        )
        if (place := max(roots, default=None)) is None or sp.I in atoms:
            return None
        multiple = claim.derivative(place)
        rest = claim - multiple * UNKNOWNS[place]
        if not rest:
            return None
        content, factors = factors_of(times(-rest, multiple))
        odd = [self._algebra.expression(factor) for factor, n in factors if n % 2]
        sign = sp.Mul(*(f for f in odd if not (f.is_nonnegative or is_root(f))))
        if sign.has(PlusMinus):
            if not (self._is_either and PlusMinus() in odd):
                return None
        elif sign.free_symbols:
            signs.append((sp.Ge if content > 0 else sp.Le)(sign, 0, evaluate=False))
        elif not (content * sign).is_positive:
            return None
        top, bottom = self._algebra.of(atoms[place].base)
        return times(times(rest, rest), bottom) - times(times(multiple, multiple), top)


def _with_definitions(
    claims: list[Equation], given: list[Equation]
) -> tuple[list[Equation], list[Equation]]:
    for equation in given:
        for name, meaning in (equation, equation[::-1]):
            if name.is_Symbol and not meaning.has(name):
                rest = [other for other in given if other is not equation]
                claims, rest = (
                    [(put_in(a, {name: meaning}), put_in(b, {name: meaning})) for a, b in some]
                    for some in (claims, rest)
                )
                return _with_definitions(claims, rest)
    return claims, given


def _denominators(sides: Iterable[sp.Expr]) -> set[sp.Expr]:
    powers = (node for side in sides for node in side.atoms(sp.Pow))
    below = (worked_out(p.base) for p in powers if p.exp.could_extract_minus_sign())
    factors = (
        factor for whole in below if whole.free_symbols for factor in sp.Mul.make_args(whole)
    )
    return {f.base if f.is_Pow else f for f in factors}


def _without_root(expr: sp.Expr) -> sp.Expr:
    return expr.base if is_root(expr) else expr


def _exponentials(node: sp.exp) -> list[tuple[sp.Expr, int]]:
    """exp(2a − b) is exp(a)²/exp(b)."""
    terms = (term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(node.exp))
    return [
        (sp.exp(unit / n.q), n.p) if abs(n.p) <= HIGHEST_DEGREE else (sp.exp(n * unit), 1)
        for n, unit in terms
    ]


def _leading(polynomial: Polynomial, place: int) -> Polynomial:
    degree = int(polynomial.degrees()[place])
    if degree > HIGHEST_DEGREE:
        raise TooHard
    for _ in range(degree):
        polynomial = polynomial.derivative(place)
    return polynomial / math.factorial(degree)


def _remainder(polynomial: Polynomial, zero: Polynomial, place: int) -> Ratio:
    """With what the polynomial had to be multiplied by, which is as little as will do."""
    degree, leading, multiplier = zero.degrees()[place], _leading(zero, place), ONE
    while (excess := polynomial.degrees()[place] - degree) >= 0:
        ours, theirs = cancelled(_leading(polynomial, place), leading)
        polynomial = times(theirs, polynomial) - times(ours * UNKNOWNS[place] ** excess, zero)
        multiplier = times(multiplier, theirs)
    return polynomial, multiplier
