"""Sums whose terms are left to be guessed, as in 1 + 2 + … + n or 1 − 1/3 + 1/5 − …."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from chainsym.checking.lowering.claims import Claim, Unjudged
from chainsym.checking.lowering.series import expansions_of_dots, is_ending
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.unevaluated import put_in, worked_out
from chainsym.reading.formulas import BigO, Omitted

_INDEX = sp.Symbol("(index)", integer=True)
_FEWEST_TERMS = 3
_HIGHEST_POWER = 4


def with_dots_as_sums(claim: Claim) -> Claim:
    """A power series that ends in dots stays: it claims only the terms that it shows."""
    if not claim.sides.has(Omitted) or claim.sides.has(BigO):
        return claim
    with suppress(Unjudged):
        expansions_of_dots(claim.sides)
        return claim
    totals = [total for total in claim.sides.atoms(sp.Add) if any(map(is_ending, total.args))]
    sums = {total: _as_sum(total.args) for total in totals}
    return replace(claim, left=put_in(claim.left, sums), right=put_in(claim.right, sums))


def _as_sum(terms: Sequence[sp.Expr]) -> sp.Expr:
    place = next(place for place, term in enumerate(terms) if is_ending(term))
    first = [worked_out(term) for term in terms[:place]]
    last = [worked_out(term) for term in terms[place + 1 :] if not is_ending(term)]
    is_endless = is_ending(terms[-1])
    if last:
        guesses = _from_last_term(last[-1])
    else:
        guesses = _from_first_terms(first) if len(first) >= _FEWEST_TERMS else iter(())
    for term, start, end in guesses if first else ():
        shown = [(start + n, value) for n, value in enumerate(first)]
        shown += [(end - n, value) for n, value in enumerate(reversed(last))]
        if all(expands_to_zero(term.subs(_INDEX, n) - value) for n, value in shown):
            return sp.Sum(term, (_INDEX, start, sp.oo if is_endless else end))
    raise Unjudged("the terms that the dots stand for cannot be told. Write the sum with Σ")


def _from_last_term(term: sp.Expr) -> Iterator[tuple[sp.Expr, int, sp.Expr]]:
    for count in sorted(term.free_symbols, key=str):
        yield from ((term.subs(count, _INDEX), start, count) for start in (1, 0, 2))


def _from_first_terms(terms: Sequence[sp.Expr]) -> Iterator[tuple[sp.Expr, int, sp.Expr]]:
    first, second = terms[:2]
    if first == 0 or second == 0:
        return
    ratio = second / first
    yield first * ratio**_INDEX, 0, sp.oo
    if ratio.is_Rational:
        signed = first * sp.sign(ratio) ** _INDEX
        for power in range(1, _HIGHEST_POWER + 1):
            if (step := abs(ratio) ** sp.Rational(-1, power) - 1).is_Rational:
                yield signed / (1 + step * _INDEX) ** power, 0, sp.oo
        for start in range(3):
            yield signed * sp.factorial(start) / sp.factorial(start + _INDEX), 0, sp.oo
