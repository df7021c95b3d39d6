"""What is known of signs in a part of space, and what follows from it.

Every part of each expression here is real and defined. The prover's standard form serves best.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import sympy as sp

from chainsym.numerics.domain import Domain
from chainsym.numerics.factors import Masks, as_root_sum, factored, is_small
from chainsym.numerics.signs.bounds import termwise_signs
from chainsym.numerics.signs.constants import constant_signs
from chainsym.numerics.signs.deductions import as_linear, linear_signs, polynomial_signs
from chainsym.numerics.signs.rules import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Fact,
    Signs,
    bounds_of,
    plus,
    raised,
    times,
    with_same_sign,
)
from chainsym.numerics.signs.slack import evident_signs, with_slack

_RELATIONS = {POSITIVE: ">", NEGATIVE: "<", NONNEGATIVE: ">=", NONPOSITIVE: "<="}
_HALF_TURNS = (0, 1, -1, 2, -2, 3)
_DEEPEST = 8


class Contradiction(Exception):
    """No point lies in this case, so there is nothing to prove."""


class Region:
    def __init__(
        self, facts: dict[sp.Expr, Signs] | None = None, ranges: Domain | None = None
    ) -> None:
        self._ranges = ranges or Domain()
        self.facts = dict(facts or {})
        """The signs of single factors, and of products that do not settle their factors."""
        self._known: dict[sp.Expr, Signs] = {}
        self._depth = 0

    def add(self, expr: sp.Expr, signs: Signs) -> None:
        """Take a fact in, with what it says of its factors in the light of the others."""
        if expr in self.facts and self.facts[expr] <= signs:
            return
        self._record(expr, signs)
        for whole, wanted in list(self.facts.items()):
            coefficient, factors = factored(whole)
            if factors == ((whole, 1),) or not whole.free_symbols & expr.free_symbols:
                continue
            for factor, power in factors:
                others = (raised(self.signs(f), n) for f, n in factors if f != factor)
                rest = times([constant_signs(coefficient), *others])
                fits = (s for s in ANY if times([rest, raised(frozenset({s}), power)]) & wanted)
                self._record(factor, frozenset(fits))

    def _record(self, expr: sp.Expr, signs: Signs) -> None:
        possible = ANY if signs == ANY else self.signs(expr)
        if not possible & signs:
            raise Contradiction
        if not possible <= signs:
            self.facts[expr] = possible & signs
            self._known.clear()
            if (simpler := with_same_sign(expr)) is not None:
                self.add(simpler, possible & signs)

    def signs(self, expr: sp.Expr) -> Signs:
        """A set that holds the sign of `expr` at every point of the region."""
        if expr.is_number:
            return constant_signs(expr)
        stated: Signs = self.facts.get(expr, ANY)
        if expr not in self._known and self._depth < _DEEPEST:
            self._known[expr] = signs = stated  # a deduction may come back to its own question
            self._depth += 1
            try:
                for found in self._deductions(expr) if len(signs) > 1 else ():
                    self._known[expr] = signs = signs & found
                    if len(signs) <= 1:
                        break
            finally:
                self._depth -= 1
        return self._known.get(expr, stated)

    def _deductions(self, expr: sp.Expr) -> Iterator[Signs]:
        """Cheap ones first."""
        if expr.is_Add:
            yield plus(map(self.signs, expr.args))
        coefficient, factors = factored(expr)
        if (coefficient, factors) != (1, ((expr, 1),)):
            yield times(
                [constant_signs(coefficient), *(raised(self.signs(f), n) for f, n in factors)]
            )
            return
        simpler = with_same_sign(expr)
        yield self._of_function(expr) if simpler is None else self.signs(simpler)
        related = [fact for fact in self.facts.items() if fact[0] != expr]
        has_range = any(map(self._ranges.is_bounded, expr.free_symbols))
        if has_range:
            yield termwise_signs(expr, self._ranges)
        if not expr.is_Add and not any(whole.has(expr) for whole, _ in related):
            return
        yield self._by_elimination(expr, related)
        masks = Masks(expr)
        masked = masks.on(expr)
        if not is_small(masked) or not masked.is_polynomial():
            return
        if len(masks.atoms) == 1:
            yield self._by_roots(expr, next(iter(masks.atoms)), related)
        if not expr.is_Add:
            return
        yield self._by_squaring(expr)
        for unknown in masks.atoms.values() if len(masks.atoms) > 1 else ():
            if sp.degree(masked, unknown) == 2:
                yield self._by_discriminant(*map(masks.off, masked.as_poly(unknown).all_coeffs()))
        if has_range:  # a symbol that is replaced has no bounds any more
            yield self._by_slack(expr, [fact for fact in related if not self._is_range(fact[0])])
        if has_range or (
            expr.is_polynomial() and len(masks.atoms) > 1 and sp.total_degree(masked) > 1
        ):
            yield self._by_slack(expr, related)

    def _is_range(self, whole: sp.Expr) -> bool:
        return len(whole.free_symbols) == 1 and self._ranges.is_bounded(*whole.free_symbols)

    def _of_function(self, node: sp.Expr) -> Signs:
        if isinstance(node, sp.exp):
            return POSITIVE
        if node.is_Pow:
            base = self.signs(node.base)
            if node.exp.is_Rational or base == POSITIVE:
                return base - NEGATIVE
            return ANY if 0 in base else NONZERO
        if isinstance(node, sp.sin | sp.cos):
            angle = node.args[0] + (sp.pi / 2 if isinstance(node, sp.cos) else 0)
            for n in _HALF_TURNS:
                after = self.signs(angle - n * sp.pi)
                if after == ANY:
                    break
                if (
                    after <= NONNEGATIVE
                    and (left := self.signs((n + 1) * sp.pi - angle)) <= NONNEGATIVE
                ):
                    return times([after, left, NEGATIVE if n % 2 else POSITIVE])
            return ANY
        return evident_signs(node)

    def _by_elimination(self, expr: sp.Expr, facts: list[Fact]) -> Signs:
        query = as_linear(expr)
        waiting = [(as_linear(whole), signs) for whole, signs in facts if signs != NONZERO]
        used, unknowns = [], [unknown for unknown in query if unknown != 1]
        for unknown in unknowns:  # grows, as facts bring in further unknowns
            found = [(as_linear(whole), signs) for whole, signs in bounds_of(unknown)]
            found.append(({unknown: Fraction(1)}, self.signs(unknown)))
            if not unknown.is_number:
                found += [fact for fact in waiting if unknown in fact[0]]
                waiting = [fact for fact in waiting if unknown not in fact[0]]
            used += found
            unknowns += dict.fromkeys(u for f, _ in found for u in f if u not in (1, *unknowns))
        return linear_signs(query, used)

    def _by_roots(self, expr: sp.Expr, atom: sp.Expr, facts: list[Fact]) -> Signs:
        def as_polynomial(whole: sp.Expr) -> sp.Poly | None:
            masks = Masks(whole)
            masked = masks.on(whole)
            if list(masks.atoms) != [atom] or not is_small(masked):
                return None
            return masked.xreplace({masks.atoms[atom]: unknown}).as_poly(unknown)

        unknown = sp.Dummy()
        facts = [*facts, *bounds_of(atom), (atom, self.signs(atom))]
        polynomials = [(p, signs) for whole, signs in facts if (p := as_polynomial(whole))]
        query = as_polynomial(expr)
        return polynomial_signs(query, polynomials) if query else ANY

    def _by_squaring(self, expr: sp.Expr) -> Signs:
        """Of two terms with opposite signs, the one with the larger square decides."""
        if (parts := as_root_sum(expr)) is None:
            return ANY
        rest, multiple, root = parts
        larger = self.signs(rest**2 - multiple**2 * root.base)
        possible = set()
        for a, b in product(self.signs(rest), times(map(self.signs, (multiple, root)))):
            for excess in larger:
                if (
                    (a or excess <= 0)
                    and (b or excess >= 0)
                    and ((a and b) or excess == a * a - b * b)
                ):
                    possible.add(a * excess if a * b < 0 else a or b)
        return frozenset(possible)

    def _by_discriminant(self, a: sp.Expr, b: sp.Expr, c: sp.Expr) -> Signs:
        leading = self.signs(a)
        if 0 in leading or (discriminant := self.signs(b**2 - 4 * a * c)) - NONPOSITIVE:
            return ANY
        return leading | (discriminant & ZERO)

    def _by_slack(self, expr: sp.Expr, facts: list[Fact]) -> Signs:
        replacements = with_slack(
            sp.Rel(whole, 0, _RELATIONS[signs], evaluate=False)
            for whole, signs in facts
            if signs in _RELATIONS and whole.is_polynomial() and is_small(Masks().on(whole))
        )
        for symbol, value in replacements:
            expr = expr.xreplace({symbol: value})
        top, bottom = sp.together(expr).as_numer_denom()
        return times(termwise_signs(part, self._ranges) for part in (top, bottom))
