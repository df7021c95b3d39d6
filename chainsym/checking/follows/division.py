"""The quick proof that most steps of a derivation have: divide by the given equations.

Definitions are put in. Each function or root then counts as one more unknown, and the claim's
remainder by the other equations must be zero, as in Wu's method. Whatever the claim had to be
multiplied by on the way must not vanish, and those are the conditions.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpz_mpoly_ctx, fmpz_mpoly_vec

from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.budget import spend
from chainsym.numerics.factors import MOST_BITS, TooHard, is_root
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import PlusMinus

Equation = tuple[sp.Expr, sp.Expr]
_Polynomial: TypeAlias = Any
_Ratio = tuple[_Polynomial, _Polynomial]

_MOST_UNKNOWNS, _MOST_TERMS, _HIGHEST_POWER, _MOST_SQUARINGS = 48, 2_000, 64, 2
_BASIS_LIMITS = (12, 60, 200)  # polynomials, terms and bits
_RING = fmpz_mpoly_ctx.get(("u", _MOST_UNKNOWNS), "degrevlex")
_UNKNOWNS, _ONE = _RING.gens(), _RING.constant(1)
_QUOTIENTS = {sp.tan: (1, -1), sp.cot: (-1, 1), sp.sec: (0, -1), sp.csc: (-1, 0)}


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


class _Algebra:
    """Expressions as ratios of polynomials in numbered unknowns."""

    def __init__(self) -> None:
        self.atoms: list[sp.Expr] = []
        self.relations: list[_Polynomial] = []
        """What is zero by the meaning of the atoms, as r² − u is for r = √u."""
        self._known: dict[sp.Expr, _Ratio] = {}

    def gap(self, equation: Equation) -> _Polynomial:
        (a, b), (c, d) = map(self.ratio, equation)
        return _cancelled(_times(a, d) - _times(c, b), _times(b, d))[0]

    def expression(self, polynomial: _Polynomial) -> sp.Expr:
        spend(20 * len(polynomial))
        return sp.Add(
            *(
                int(c)
                * sp.Mul(*(a ** int(n) for a, n in zip(self.atoms, powers, strict=False) if n))
                for powers, c in polynomial.terms()
            )
        )

    def ratio(self, node: sp.Expr) -> _Ratio:
        if node not in self._known:
            self._known[node] = self._compute(node)
        return self._known[node]

    def _compute(self, node: sp.Expr) -> _Ratio:
        if node.is_Rational:
            return _RING.constant(node.p), _RING.constant(node.q)
        if node.is_Add or node.is_Mul:
            return reduce(_sum if node.is_Add else _product, map(self.ratio, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return _power(self.ratio(node.base), int(node.exp))
        if node.is_Symbol:
            return self._atom(node)
        return self._of_function(node) if (tidy := worked_out(node)) == node else self.ratio(tidy)

    def _of_function(self, node: sp.Expr) -> _Ratio:
        if node.has(sp.nan, sp.zoo) or node.is_infinite or not node.is_commutative:
            raise TooHard
        if node.func in _QUOTIENTS:
            waves = (self.ratio(wave(*node.args)) for wave in (sp.sin, sp.cos))
            return reduce(_product, map(_power, waves, _QUOTIENTS[node.func]))
        if is_root(node) and node.exp.p != 1:
            root = sp.Pow(node.base, sp.Rational(1, node.exp.q))
            return _power(self.ratio(root), node.exp.p)
        if isinstance(node, sp.exp) and (factors := _exponentials(node)) != [(node, 1)]:
            return reduce(_product, (_power(self.ratio(f), n) for f, n in factors))
        self._known[node] = atom = self._atom(node)
        if is_root(node):
            self._relate(atom, node.exp.q, node.base)
        elif node is sp.I or isinstance(node, PlusMinus):
            self._relate(atom, 2, sp.Integer(-1 if node is sp.I else 1))
        elif isinstance(node, sp.Abs) and not node.has(sp.I) and node.args[0].is_real:
            self._relate(atom, 2, node.args[0] ** 2)
        elif isinstance(node, sp.cos):
            self._relate(atom, 2, 1 - sp.sin(node.args[0]) ** 2)
        return atom

    def _relate(self, atom: _Ratio, power: int, value: sp.Expr) -> None:
        top, bottom = self.ratio(value)
        self.relations.append(_power(atom, power)[0] * bottom - top)

    def _atom(self, node: sp.Expr) -> _Ratio:
        if len(self.atoms) == _MOST_UNKNOWNS:
            raise TooHard
        self.atoms.append(node)
        return _UNKNOWNS[len(self.atoms) - 1], _ONE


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

    def _multiplier(self, claim: _Polynomial) -> _Polynomial | None:
        """Something whose product with the claim is a sum of multiples of the zeros."""
        zeros, multiplier = [*self._zeros, *self._algebra.relations], _ONE
        while claim and (zeros := [zero for zero in zeros if zero]):
            if any(not claim % zero for zero in zeros):
                return multiplier
            zero, *zeros = zeros
            if (place := self._pivot(zero, [claim, *zeros])) is not None:
                claim, factor = _remainder(claim, zero, place)
                multiplier = _times(multiplier, factor)
                zeros = [_remainder(other, zero, place)[0] for other in zeros]
        if claim and any(atom.args for atom in self._algebra.atoms):
            return multiplier if expands_to_zero(self._algebra.expression(claim)) else None
        return None if claim else multiplier

    def _pivot(self, zero: _Polynomial, others: Sequence[_Polynomial]) -> int | None:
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

    def _needed(self, claim: _Polynomial, multiplier: _Polynomial) -> list[sp.Expr]:
        """The factors of the multiplier, less those that another way of dividing does without."""
        factors = [(f, n, self._algebra.expression(f)) for f, n in multiplier.factor()[1]]
        doubtful = [factor for factor in factors if not self._is_granted(factor[2])]
        zeros = [zero for zero in (*self._zeros, *self._algebra.relations) if zero]
        if doubtful and len(zeros) > 1 and max(map(len, zeros)) <= _BASIS_LIMITS[1]:
            spend(500)
            basis = fmpz_mpoly_vec(zeros, _RING).buchberger_naive(limits=_BASIS_LIMITS)[0]
            for factor in tuple(doubtful):
                rest = multiplier / factor[0] ** factor[1]
                if not _times(rest, claim).reduction_primitive_part(basis):
                    multiplier = rest
                    doubtful.remove(factor)
        return [_without_root(expr) for _, _, expr in doubtful]

    def _squared(self, claim: _Polynomial, signs: list[sp.Rel]) -> _Polynomial | None:
        """A + B·√u is zero if A² = B²·u, and A and B do not have the same sign."""
        atoms, degrees = self._algebra.atoms, claim.degrees()
        roots = (
            n for n, a in enumerate(atoms) if a.is_Pow and a.exp == sp.S.Half and degrees[n] == 1
        )
        if (place := max(roots, default=None)) is None or sp.I in atoms:
            return None
        multiple = claim.derivative(place)
        rest = claim - multiple * _UNKNOWNS[place]
        if not rest:
            return None
        content, factors = _times(-rest, multiple).factor()
        odd = [self._algebra.expression(factor) for factor, power in factors if power % 2]
        product = sp.Mul(*(f for f in odd if not (f.is_nonnegative or is_root(f))))
        if product.has(PlusMinus):
            if not (self._is_either and PlusMinus() in odd):
                return None
        elif product.free_symbols:
            signs.append((sp.Ge if content > 0 else sp.Le)(product, 0, evaluate=False))
        elif not (int(content) * product).is_positive:
            return None
        top, bottom = self._algebra.ratio(atoms[place].base)
        return _times(_times(rest, rest), bottom) - _times(_times(multiple, multiple), top)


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
    powers = (power for side in sides for power in side.atoms(sp.Pow))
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
        (sp.exp(unit / n.q), n.p) if abs(n.p) <= _HIGHEST_POWER else (sp.exp(n * unit), 1)
        for n, unit in terms
    ]


def _times(one: _Polynomial, other: _Polynomial) -> _Polynomial:
    spend(2 + len(one) * len(other) // 20)
    if len(product := one * other) > _MOST_TERMS:
        raise TooHard
    return product


def _cancelled(top: _Polynomial, bottom: _Polynomial) -> _Ratio:
    common = top.gcd(bottom)
    return top / common, bottom / common


def _sum(one: _Ratio, other: _Ratio) -> _Ratio:
    (a, b), (c, d) = one, other
    return _cancelled(_times(a, d) + _times(c, b), _times(b, d))


def _product(one: _Ratio, other: _Ratio) -> _Ratio:
    return _cancelled(_times(one[0], other[0]), _times(one[1], other[1]))


def _power(ratio: _Ratio, exponent: int) -> _Ratio:
    top, bottom = ratio if exponent >= 0 else ratio[::-1]
    sizes = (abs(c).bit_length() + p.total_degree() for p in ratio for c in p.coeffs())
    if not bottom or abs(exponent) > _HIGHEST_POWER or max(sizes) * abs(exponent) > MOST_BITS:
        raise TooHard
    return reduce(_times, [top] * abs(exponent), _ONE), reduce(
        _times, [bottom] * abs(exponent), _ONE
    )


def _leading(polynomial: _Polynomial, place: int) -> _Polynomial:
    degree = int(polynomial.degrees()[place])
    if degree > _HIGHEST_POWER:
        raise TooHard
    for _ in range(degree):
        polynomial = polynomial.derivative(place)
    return polynomial / math.factorial(degree)


def _remainder(polynomial: _Polynomial, zero: _Polynomial, place: int) -> _Ratio:
    """With what the polynomial had to be multiplied by, which is as little as will do."""
    degree, leading, multiplier = zero.degrees()[place], _leading(zero, place), _ONE
    while (excess := polynomial.degrees()[place] - degree) >= 0:
        ours, theirs = _cancelled(_leading(polynomial, place), leading)
        polynomial = _times(theirs, polynomial) - _times(ours * _UNKNOWNS[place] ** excess, zero)
        multiplier = _times(multiplier, theirs)
    return polynomial, multiplier
