"""Symbolic proofs that an expression vanishes on a domain."""

from collections.abc import Callable, Iterator, Sequence

import sympy as sp

from chainsym.numerics.domain import Domain
from chainsym.numerics.slack import with_slack

_DEEPEST_SPLIT = 4
# Polynomial algebra on higher powers runs in single steps that no time limit can interrupt.
_HIGHEST_EXPONENT = 5_000


def vanishes(expr: sp.Expr, domain: Domain) -> bool:
    """True only if `expr` is zero wherever it is defined on the domain. False says nothing."""
    if expr == 0:
        return True
    if _has_huge_exponent(expr):
        return False
    conditions = [*domain.conditions, *domain.range_conditions(domain.symbols_with(expr))]
    return _is_zero(expr, _QUICK) or _by_cases(expr, conditions, _DEEPEST_SPLIT)


def _by_cases(expr: sp.Expr, conditions: Sequence[sp.Rel], depth: int) -> bool:
    rewritten = with_slack(conditions)
    if rewritten.is_empty:
        return True
    expr = _factor_inside(rewritten.apply(expr))
    if expr.has(sp.zoo, sp.nan):
        return False
    if _is_zero(expr, _QUICK):
        return True
    cases = next(_splits(expr, rewritten.unused), None) if depth else None
    if cases and all(_by_cases(e, [*rewritten.unused, c], depth - 1) for e, c in cases):
        return True
    return _is_zero(expr, _THOROUGH)


def _splits(expr: sp.Expr, conditions: Sequence[sp.Rel]) -> Iterator[list[tuple[sp.Expr, sp.Rel]]]:
    """Ways to cover the domain by cases in each of which `expr` is simpler."""
    for modulus in sorted(expr.atoms(sp.Abs), key=sp.default_sort_key):
        inside = modulus.args[0]
        if not inside.has(sp.Abs):
            yield [
                (expr.xreplace({modulus: inside}), sp.Ge(inside, 0, evaluate=False)),
                (expr.xreplace({modulus: -inside}), sp.Lt(inside, 0, evaluate=False)),
            ]


def _is_zero(expr: sp.Expr, tactics: Sequence[Callable[[sp.Expr], sp.Expr]]) -> bool:
    for tactic in tactics:
        try:
            if tactic(expr) == 0:
                return True
        except Exception:  # a tactic that breaks inside SymPy has shown nothing
            continue
    return False


def _factor_inside(expr: sp.Expr) -> sp.Expr:
    """Factor under roots, logarithms and absolute values, so that known signs take effect."""
    return expr.replace(
        lambda e: isinstance(e, sp.log | sp.Abs) or (e.is_Pow and not e.exp.is_Integer),
        lambda e: e.func(sp.factor(e.args[0]), *e.args[1:]),
    )


def _numerator(expr: sp.Expr) -> sp.Expr:
    return sp.expand(sp.together(expr).as_numer_denom()[0])


def _by_exponentials(expr: sp.Expr) -> sp.Expr:
    circular = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth)
    return _numerator(sp.expand(expr.rewrite(circular, sp.exp))) if expr.has(*circular) else expr


def _has_huge_exponent(expr: sp.Expr) -> bool:
    exponents = (power.exp for power in expr.atoms(sp.Pow))
    return any(abs(n.p) > _HIGHEST_EXPONENT for e in exponents for n in e.atoms(sp.Rational))


_QUICK = (_numerator, _by_exponentials)
_THOROUGH = (sp.simplify, lambda e: sp.simplify(sp.expand(e, trig=True)))
