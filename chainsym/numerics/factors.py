"""Algebra in which each root, logarithm and other function is an unknown of its own."""

import math
from collections import Counter
from collections.abc import Iterator

import sympy as sp

from chainsym.numerics.budget import remembered, spend
from chainsym.numerics.ratios import HIGHEST_DEGREE, Ratios, TooHard, factors_of

# Beyond these, one step of SymPy's algebra could outlast the time limit or fill the memory.
_MOST_TERMS = 3_000
_MOST_FACTORED_BITS = 1_000
MOST_BITS = 30_000
_SMALL_PRIMES = 2_000
_STEPS_A_TERM = 80

Factors = tuple[tuple[sp.Expr, int], ...]


class Masks:
    """Writes an expression as a rational function of plain symbols, and back."""

    def __init__(self, *expressions: sp.Expr) -> None:
        self.atoms: dict[sp.Expr, sp.Dummy] = {}
        # exp(x/2) and exp(3x) are powers of one unknown, and so are the roots of one base.
        self._steps: dict[tuple[sp.Expr, sp.Expr], int] = {}
        for expr in expressions:
            for node in expr.atoms(sp.exp, sp.Pow):
                for key, multiple in _as_powers(node):
                    self._steps[key] = math.lcm(self._steps.get(key, 1), multiple.q)

    def on(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Rational:
            return expr
        if expr.is_Add or expr.is_Mul:
            return expr.func(*map(self.on, expr.args))
        if expr.is_Pow and expr.exp.is_Integer:
            return self.on(expr.base) ** expr.exp
        masked = sp.S.One
        for (base, unit), multiple in _as_powers(expr):
            steps = self._steps.get((base, unit), multiple.q)
            masked *= self._unknown(base ** (unit / steps)) ** (multiple * steps)
        return self._unknown(expr) if masked == 1 else masked

    def off(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace({unknown: atom for atom, unknown in self.atoms.items()})

    def _unknown(self, atom: sp.Expr) -> sp.Dummy:
        return self.atoms.setdefault(atom, sp.Dummy())


def _as_powers(node: sp.Expr) -> list[tuple[tuple[sp.Expr, sp.Expr], sp.Rational]]:
    if node is sp.E or isinstance(node, sp.exp):
        terms = (term.as_coeff_Mul() for term in sp.Add.make_args(node.as_base_exp()[1]))
        return [((sp.E, unit), multiple) for multiple, unit in terms]
    if is_root(node):
        return [((node.base, sp.S.One), node.exp)]
    return []


def is_root(node: sp.Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer)


def is_small(masked: sp.Expr) -> bool:
    """Whether it is safe to multiply out. If so, the steps of doing it are spent here."""
    terms, degree = _size(masked)
    numbers = masked.atoms(sp.Rational)
    is_short = all(max(abs(n.p), n.q).bit_length() <= _MOST_FACTORED_BITS for n in numbers)
    count = len(masked.free_symbols)
    if degree > HIGHEST_DEGREE or not is_short:
        return False
    terms = min(terms, math.comb(degree + count, count))
    spend(_STEPS_A_TERM * (count + terms if terms <= _MOST_TERMS else count))
    return terms <= _MOST_TERMS


def _size(masked: sp.Expr) -> tuple[int, int]:
    """Roughly the number of terms, and the degree, once all is over one denominator."""
    if masked.is_Pow:
        count, degree = _size(masked.base)
        times = min(abs(int(masked.exp)), HIGHEST_DEGREE + 1)
        return math.comb(count + times - 1, times), degree * times
    if not masked.args:
        return 1, int(masked.is_Symbol)
    terms, degrees = zip(*map(_size, masked.args), strict=True)
    if masked.is_Mul:
        return min(math.prod(terms), 10**9), sum(degrees)
    divisors = {f for t in masked.args for f in sp.Mul.make_args(t) if f.is_Pow and f.exp < 0}
    below = [_size(divisor) for divisor in divisors]
    count = sum(terms) * math.prod(count for count, _ in below)
    return min(count, 10**9), max(degrees) + sum(degree for _, degree in below)


@remembered(4096)
def factored(expr: sp.Expr) -> tuple[sp.Rational, Factors]:
    """A rational number, and factors with whole powers, each in one standard form."""
    coefficient, powers = sp.S.One, Counter[sp.Expr]()
    for part in sp.Mul.make_args(expr):
        base, power = part.args if part.is_Pow and part.exp.is_Integer else (part, 1)
        for factor, count in _sum_factored(base) if base.is_Add else [(base, 1)]:
            if factor.is_Add and factor.could_extract_minus_sign():
                factor, coefficient = -factor, coefficient * (-1) ** (count * power % 2)
            if factor.is_Rational:
                coefficient *= rational_power(factor, sp.Integer(count * power))
            else:
                powers[factor] += count * int(power)
    return coefficient, tuple((factor, power) for factor, power in powers.items() if power)


def _sum_factored(total: sp.Expr) -> list[tuple[sp.Expr, int]]:
    masks = Masks(total)
    masked = masks.on(total)
    try:
        parts = list(_irreducible(masked))
    except TooHard:
        parts = [part.as_base_exp() for part in sp.Mul.make_args(_common_part_out(masked))]
    return [(masks.off(base), int(power)) for base, power in parts]


def _irreducible(masked: sp.Expr) -> Iterator[tuple[sp.Expr, int]]:
    ratios = Ratios()
    for polynomial, side in zip(ratios.of(masked), (1, -1), strict=True):
        if any(abs(c).bit_length() > _MOST_FACTORED_BITS for c in polynomial.coeffs()):
            raise TooHard
        spend(_STEPS_A_TERM * (len(polynomial) + len(ratios.atoms)))
        content, factors = factors_of(polynomial)
        yield sp.Integer(content), side
        yield from ((ratios.expression(factor), side * n) for factor, n in factors)


def _common_part_out(total: sp.Expr) -> sp.Expr:
    first, *others = (set(sp.Mul.make_args(term)) for term in sp.Add.make_args(total))
    common = sp.Mul(*(factor for factor in first.intersection(*others) if not factor.is_Rational))
    return common * sp.Add(*(term / common for term in sp.Add.make_args(total)))


def expanded(expr: sp.Expr) -> sp.Expr:
    """Products of sums multiplied out, where that is safe; the inside of a function stays."""
    masks = Masks(expr)
    masked = masks.on(expr)
    return masks.off(sp.expand(masked)) if is_small(masked) else expr


def as_root_sum(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """A, B and an outermost square root r, such that a polynomial `expr` is A + B·r."""
    masks = Masks(expr)
    masked = masks.on(expr)
    roots = [atom for atom in masks.atoms if atom.is_Pow and atom.exp == sp.S.Half]
    if not roots or not is_small(masked):
        return None
    root = max(roots, key=lambda r: (not r.is_number, sp.count_ops(r), sp.default_sort_key(r)))
    polynomial = masked.as_poly(masks.atoms[root])
    if polynomial is None:
        return None
    parts = [sp.S.Zero, sp.S.Zero]
    for (power,), coefficient in polynomial.terms():
        parts[power % 2] += masks.off(coefficient) * root.base ** (power // 2)
    return parts[0], parts[1], root


def prime_powers(number: sp.Rational) -> dict[sp.Integer, int]:
    """The factors of a positive fraction: its small primes, and whatever is left."""
    powers: Counter[int] = Counter()
    for whole, side in ((number.p, 1), (number.q, -1)):
        for prime in sp.sieve.primerange(min(_SMALL_PRIMES, whole + 1)):
            while whole % prime == 0:
                whole, powers[prime] = whole // prime, powers[prime] + side
        if whole.bit_length() > _MOST_FACTORED_BITS:
            raise TooHard
        if whole > 1:
            powers[whole] += side
    return {sp.Integer(prime): power for prime, power in powers.items()}


def rational_power(base: sp.Rational, exponent: sp.Rational) -> sp.Expr:
    """Prime by prime, since SymPy would build an integer of 10^8 digits for 24^0.523456789."""
    if (max(abs(base.p), base.q).bit_length() - 1) * abs(exponent) > MOST_BITS:
        raise TooHard
    if exponent.is_Integer:
        return base**exponent
    return sp.Mul(*(prime ** (count * exponent) for prime, count in prime_powers(base).items()))
