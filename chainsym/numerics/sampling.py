"""Seeded points of a domain: plain ones first, then every scale, then the formula's breaks."""

import random
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import combinations, pairwise, product

import sympy as sp

from chainsym.numerics.domain import Domain, requirements
from chainsym.numerics.elementary import Undefined
from chainsym.numerics.intervals import Point, enclose

_PLAIN = tuple(map(Fraction, ("2", "3", "5", "-1", "0.5", "-2", "1", "0", "-0.5", "0.1", "10")))
_PLAIN_POINTS = 16
_SCATTERED_POINTS = 48
_SWEEPS = 4
_MOST_BREAKS = 24
_HIGHEST_DEGREE = 12
_BREAK_DIGITS = 70


def spread_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain at both signs and many scales, the easiest to recompute first."""
    symbols = domain.symbols_with(*expressions)
    if not symbols:
        yield {}
        return
    rng = random.Random(0)
    seen = set()
    for n in range(_PLAIN_POINTS + _SCATTERED_POINTS):
        if n < _PLAIN_POINTS:
            point = {s: _plain_value(s, domain, n, place, rng) for place, s in enumerate(symbols)}
        else:
            decades = (1, 3, 9, 30)[n % 4]
            point = {s: _random_value(s, domain, decades, rng) for s in symbols}
        key = tuple(point.values())
        if key not in seen and not domain.violations(point):
            seen.add(key)
            yield point


def break_points(expressions: Sequence[sp.Basic], domain: Domain) -> Iterator[Point]:
    """Points of the domain at, beside and between the kinks, poles and edges of the expressions.

    One symbol moves at a time, and keeps a value that brings the point closer to the domain:
    so even a thin domain, which scattered points would miss, is found.
    """
    symbols = domain.symbols_with(*expressions)
    needed = [r for e in expressions for r in requirements(e)]
    breaks = [b for e in (*expressions, *needed, *domain.conditions) for b in _breaks(e)]
    breaks = [b for b in dict.fromkeys(breaks) if not (b.is_positive or b.is_negative)]
    usable = domain.also(*needed)
    rng = random.Random(1)
    for sweep in range(_SWEEPS if breaks else 0):
        base = {s: _random_value(s, domain, 1 + sweep // 2, rng) for s in symbols}
        for symbol in rng.sample(symbols, len(symbols)) * (1 + bool(domain.conditions)):
            line = [{**base, symbol: v} for v in _values_near(breaks, symbol, base, domain)]
            rng.shuffle(line)
            scored = [(usable.violations(point), point) for point in line]
            yield from (point for violations, point in scored if not violations)
            if scored:
                base = min([(usable.violations(base), base), *scored], key=lambda s: s[0])[1]
        if len(symbols) == 1:
            return


def shortened(value: Fraction, digits: int) -> Fraction:
    """`value` rounded to this many significant digits."""
    return Fraction(Context(prec=digits).divide(Decimal(value.numerator), value.denominator))


def _plain_value(
    symbol: sp.Symbol, domain: Domain, n: int, place: int, rng: random.Random
) -> Fraction:
    if domain.is_bounded(symbol):
        side = domain.box([symbol])[symbol]
        value = (side.middle, side.low, side.high)[n if n < 3 else rng.randrange(3)]
        return _fitted(symbol, value)
    in_turn = n < len(_PLAIN)
    value = _PLAIN[(n + place) % len(_PLAIN)] if in_turn else rng.choice(_PLAIN)
    return _fitted(symbol, _beyond_limit(symbol, domain, value))


def _random_value(symbol: sp.Symbol, domain: Domain, decades: int, rng: random.Random) -> Fraction:
    if domain.is_bounded(symbol):
        side = domain.box([symbol])[symbol]
        share = Fraction(rng.randint(1, 999), 1000)
        return _fitted(symbol, side.low + shortened(side.width * share, 4))
    exponent = rng.randint(-decades, decades)
    if symbol.is_integer:
        return _fitted(symbol, _beyond_limit(symbol, domain, Fraction(rng.randint(-40, 40))))
    size = Fraction(rng.randint(101, 999), 100) * Fraction(10) ** exponent
    return _beyond_limit(symbol, domain, size * rng.choice((-1, 1)))


def _beyond_limit(symbol: sp.Symbol, domain: Domain, value: Fraction) -> Fraction:
    """Fold a value into a half-line, where the symbol is confined to one."""
    low, high = domain.limits(symbol)
    if low.is_finite:
        return enclose(low).high + abs(value)
    if high.is_finite:
        return enclose(high).low - abs(value)
    return abs(value) if symbol.is_nonnegative else -abs(value) if symbol.is_nonpositive else value


def _fitted(symbol: sp.Symbol, value: Fraction) -> Fraction:
    if not symbol.is_integer:
        return value
    whole = round(value)
    wrong_parity = symbol.is_odd if whole % 2 == 0 else symbol.is_even
    return Fraction(whole + bool(wrong_parity))


def _breaks(expr: sp.Basic) -> Iterator[sp.Expr]:
    """Expressions whose zeros are places where `expr` may change its character."""
    for node in sp.preorder_traversal(expr):
        if node.is_Relational:
            yield (node.lhs - node.rhs).doit()
        elif isinstance(node, sp.Min | sp.Max):
            yield from ((a - b).doit() for a, b in combinations(node.args, 2))
        elif isinstance(node, sp.Abs | sp.sign | sp.Heaviside | sp.floor | sp.ceiling | sp.atan2):
            yield node.args[0].doit()
        elif isinstance(node, sp.Pow) and node.exp.free_symbols:
            yield node.base.doit()
        elif isinstance(node, sp.asin | sp.acos | sp.atan):
            # These undo a periodic function only within its first period.
            for inner in node.atoms(sp.sin, sp.cos, sp.tan):
                yield from (inner.args[0].doit() - k * sp.pi / 2 for k in range(-2, 3))


def _values_near(
    breaks: Sequence[sp.Expr], symbol: sp.Symbol, base: Point, domain: Domain
) -> list[Fraction]:
    others = {s: sp.Rational(value) for s, value in base.items() if s != symbol}
    zeros = {z for b in breaks if b.has(symbol) for z in _zeros(b.xreplace(others), symbol)}
    if not zeros:
        return []
    zeros |= {enclose(limit).middle for limit in domain.limits(symbol) if limit.is_finite}
    ordered = sorted(zeros)[:_MOST_BREAKS]
    values = [*ordered, *((a + b) / 2 for a, b in pairwise(ordered))]
    for zero in ordered:
        size = abs(zero) or Fraction(1)
        values += [shortened(zero + side * size, 2) for side in (-2, 1, -1, 2)]
        values += [zero + side * size / 10**n for side in (-1, 1) for n in (1, 3, 15)]
    return list(dict.fromkeys(_fitted(symbol, value) for value in values))


def _zeros(expr: sp.Expr, symbol: sp.Symbol) -> Iterator[Fraction]:
    unknown = sp.Dummy(real=True)
    for branch in _branches(expr.xreplace({symbol: unknown})):
        top = branch.as_numer_denom()[0]
        if not top.has(unknown) or any(
            abs(power.exp) > _HIGHEST_DEGREE for power in top.atoms(sp.Pow) if power.exp.is_number
        ):
            continue
        try:
            roots = _real_roots(top, unknown)
        except (NotImplementedError, TypeError, ValueError, sp.PolynomialError):
            continue
        for root in roots:
            try:
                value = enclose(root, bits=4 * _BREAK_DIGITS)
            except Undefined:
                continue
            yield shortened(value.middle, _BREAK_DIGITS) if value.width else value.low


def _real_roots(expr: sp.Expr, unknown: sp.Symbol) -> list[sp.Expr]:
    if expr.is_polynomial(unknown):
        coefficients = sp.Poly(expr, unknown).all_coeffs()
        try:
            rational = [enclose(c, bits=4 * _BREAK_DIGITS).middle for c in coefficients]
        except Undefined:
            return []
        if len(rational) == 2 and rational[0]:
            return [-coefficients[1] / coefficients[0]]
        polynomial = sp.Poly([sp.Rational(c) for c in rational], unknown)
        return polynomial.real_roots(radicals=False) if polynomial.degree() > 0 else []
    # Only an unknown that occurs once can be isolated in reliably short time.
    if expr.count(unknown) == 1:
        return sp.solve(expr, unknown, check=False, simplify=False)
    return []


def _branches(expr: sp.Expr) -> list[sp.Expr]:
    """`expr` with each absolute value opened both ways."""
    moduli = sorted(expr.atoms(sp.Abs), key=sp.count_ops, reverse=True)[:3]
    branches = []
    for signs in product((1, -1), repeat=len(moduli)):
        opened = expr
        for modulus, sign in zip(moduli, signs, strict=True):
            opened = opened.xreplace({modulus: sign * modulus.args[0]})
        branches.append(opened)
    return branches
