"""Sides that end in … or O(·), or that are truncated, compared power by power."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.arithmetic import ZERO, over
from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.derivatives import Slope
from chainsym.checking.lowering.scalars import Labelled
from chainsym.numerics.calculus import series_of
from chainsym.numerics.domain import Domain
from chainsym.numerics.kinks import JUMPS
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import BigO, Omitted, name_of, write_formula

_HIGHEST_DEGREE = 16


@dataclass(frozen=True)
class Expansion:
    """In powers of `variable − about`, or of 1/variable. Several variables are small together."""

    variables: tuple[sp.Symbol, ...]
    about: sp.Expr = ZERO

    @property
    def place(self) -> str:
        names = " and ".join(map(str, self.variables))
        if self.about in (0, sp.oo):
            return f"for {'large' if self.about else 'small'} {names}"
        return f"for {names} near {write_formula(self.about)}"

    def in_small(self, tree: sp.Expr, small: sp.Symbol) -> sp.Expr:
        if len(self.variables) > 1:
            return put_in(tree, {variable: small * variable for variable in self.variables})
        value = 1 / small if self.about is sp.oo else self.about + small
        return put_in(tree, {self.variables[0]: value})

    def term(self, degree: int) -> str:
        if len(self.variables) > 1 or not degree:
            return f"the terms of degree {degree}"
        (variable,) = self.variables
        power = variable**-degree if self.about is sp.oo else (variable - self.about) ** degree
        return f"the coefficient of {write_formula(power)}"


REST = sp.Dummy("rest", real=True)
"""Marks the terms that are left out, while the others are lowered."""


def with_marked_rest(tree: sp.Expr) -> sp.Expr:
    orders = {node: sp.Mul(REST, node.args[0], evaluate=False) for node in tree.atoms(BigO)}
    return put_in(tree, {Omitted(): ZERO, **orders})


def expansions_of_dots(sides: sp.Tuple) -> list[Expansion]:
    """The variables whose powers rise, or fall, in the terms before the dots or the O(·)."""
    found: list[Expansion] = []
    sums = [node for node in sp.preorder_traversal(sides) if node.is_Add]
    for total in sums:
        terms = total.args
        endings = [term for term in terms if is_ending(term)]
        if endings and (endings[-1] is not terms[-1] or len(endings) > 1):
            raise Unjudged("terms are left out in the middle of a sum; write it with Σ")
        if endings:
            orders = [order.args[0] for order in endings[0].atoms(BigO)]
            shown = orders or terms[:-1]
            found += _monotone(shown, sp.Tuple(*shown).free_symbols)
    if not found:
        raise Unjudged("the terms before the dots are not the rising or falling powers of a symbol")
    return list(dict.fromkeys(found))


def is_ending(term: sp.Expr) -> bool:
    return any(isinstance(factor, Omitted | BigO) for factor in sp.Mul.make_args(worked_out(term)))


def _monotone(terms: Sequence[sp.Expr], symbols: set[sp.Symbol]) -> Iterator[Expansion]:
    small = sp.Dummy(positive=True)
    sums = sorted(terms[-1].atoms(sp.Add), key=str)
    shifts = ((s, worked_out(s - total)) for total in sums for s in total.free_symbols)
    shifted = [Expansion((symbol,), about) for symbol, about in shifts if not about.has(symbol)]
    for expansion in (*truncations(symbols), *shifted):
        moved = (worked_out(expansion.in_small(term, small)) for term in terms)
        powers = [sp.factor_terms(term).as_coeff_exponent(small) for term in moved]
        if all(n.is_Integer and not factor.has(small) for factor, n in powers):
            degrees = [degree for _, degree in powers]
            is_rising = all(a <= b for a, b in pairwise(degrees))
            if is_rising and (degrees[-1] > degrees[0] or (len(terms) == 1 and degrees[0] > 0)):
                yield expansion


def truncations(symbols: Collection[sp.Symbol]) -> list[Expansion]:
    """The ways in which one side may be the start of a series of the other."""
    ordered = tuple(sorted(symbols, key=str))
    steps = tuple(symbol for symbol in ordered if name_of(symbol).is_change)
    single = [Expansion((symbol,), about) for about in (ZERO, sp.oo) for symbol in ordered]
    return [*single, *(Expansion(group) for group in {steps: 0, ordered: 0} if len(group) > 1)]


def by_powers(pair: Labelled, expansion: Expansion, domain: Domain) -> list[Labelled]:
    """From above, and from below too where a side has a kink."""
    pairs = _from_one_side(pair, expansion, 1, domain)
    if expansion.about is not sp.oo and sp.Tuple(*pair[1:]).has(sp.Abs, *JUMPS):
        with suppress(Unjudged):
            below = _from_one_side(pair, expansion, -1, domain)
            pairs += [(f"{label}, from below", left, right) for label, left, right in below]
    return pairs


def _from_one_side(
    pair: Labelled, expansion: Expansion, sign: int, domain: Domain
) -> list[Labelled]:
    label, *sides = pair
    small = sp.Dummy("small", positive=True)
    sides = [expansion.in_small(side, sign * small) for side in sides]
    shown = [put_in(side, {REST: ZERO}) for side in sides]
    if sp.Tuple(*sides).has(REST):
        rests = (_powers(Slope(REST)(side), small) for side in sides if side.has(REST))
        degrees = [min(powers) - 1 for powers in rests if powers]
    else:
        degrees = [max(powers) for side in shown[::-1] if (powers := _powers(side, small))]
    if not degrees or abs(degrees[0]) > _HIGHEST_DEGREE:
        raise Unjudged(f"no side is a short series {expansion.place}")
    ours, theirs = (_series(side, small, degrees[0], domain) for side in shown)
    of = label and f" of {label}"
    return [
        (expansion.term(n) + of, ours.get(n, ZERO), theirs.get(n, ZERO))
        for n in sorted({*ours, *theirs, degrees[0]})
    ]


def _powers(tree: sp.Expr, small: sp.Symbol) -> dict[int, sp.Expr]:
    """Empty unless the tree is a sum of whole powers."""
    powers: dict[int, sp.Expr] = {}
    for term in sp.Add.make_args(sp.expand(worked_out(tree), power_base=False, log=False)):
        coefficient, degree = term.as_coeff_exponent(small)
        if coefficient.has(small) or not degree.is_Integer:
            return {}
        powers[int(degree)] = powers.get(int(degree), ZERO) + coefficient
    return powers


def _series(tree: sp.Expr, small: sp.Symbol, degree: int, domain: Domain) -> dict[int, sp.Expr]:
    if any(call.has(small) for call in tree.atoms(AppliedUndef)):
        tree, bottom = sp.together(worked_out(tree)).as_numer_denom()
        multiple, pole = bottom.as_coeff_exponent(small)
        terms, slope, tree = {}, Slope(small), over(tree, multiple)
        if not pole.is_Integer or worked_out(put_in(multiple, {small: ZERO})) == 0:
            raise Unjudged("the series of an unknown function has a pole of unknown order")
        for n in range(degree + pole + 1):  # Taylor's
            term, tree = over(put_in(tree, {small: ZERO}), sp.factorial(n)), slope(tree)
            terms[n - int(pole)] = term
        return terms
    if not (powers := _powers(tree, small)):
        with suppress(NotImplementedError):
            worked = series_of(tree, small, degree, ZERO, domain)
            powers = _powers(worked.expr, small) if worked.is_confirmed else {}
    if not powers:
        raise Unjudged("no confirmed series in whole powers was found")
    return {n: coefficient for n, coefficient in powers.items() if n <= degree}
