"""Turn inequalities into signs of symbols, which SymPy can use: a > b becomes a = b + s, s > 0."""

from collections.abc import Iterable

import sympy as sp

from chainsym.numerics.intervals import SIGNS_THAT_SATISFY

_INVERSES = (sp.asin, sp.acos, sp.atan)
_MAY_BE_WHOLE = (sp.Symbol, sp.floor, sp.ceiling, sp.sign)


def evident_signs(expr: sp.Expr) -> frozenset[int]:
    """The signs of a real `expr` that SymPy's assumptions leave open."""
    if expr.has(*_INVERSES):  # SymPy holds that atan(n) is irrational, so not zero, for a whole n
        expr = expr.xreplace({part: _real_like(part) for part in expr.atoms(*_MAY_BE_WHOLE)})
    excluded = {1: expr.is_nonpositive, -1: expr.is_nonnegative, 0: expr.is_zero is False}
    return frozenset(sign for sign, is_excluded in excluded.items() if not is_excluded)


def _real_like(part: sp.Expr) -> sp.Expr:
    if not part.is_rational:
        return part
    kinds = ("real", "positive", "negative", "nonnegative", "nonpositive")
    return sp.Dummy(**{kind: True for kind in kinds if getattr(part, f"is_{kind}")})


def with_slack(conditions: Iterable[sp.Rel]) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Replacements, in turn, whose new symbols reach every point where the conditions hold."""
    pending = [(c.lhs - c.rhs, c.rel_op) for c in conditions]
    pending.sort(key=lambda condition: len(condition[0].free_symbols))
    replacements: list[tuple[sp.Symbol, sp.Expr]] = []
    unused: list[tuple[sp.Expr, str]] = []
    while pending:
        gap, relation = pending.pop(0)
        if gap.has(sp.zoo, sp.nan):
            return []
        signs = evident_signs(gap) & evident_signs(sp.together(gap).expand(numer=True))
        wanted = SIGNS_THAT_SATISFY[relation]
        if not signs & wanted:
            return []
        if signs <= wanted:
            continue
        replacement = _absorb(gap, signs & wanted, len(replacements))
        if replacement is None:
            unused.append((gap, relation))
            continue
        replacements.append(replacement)
        # A condition that was set aside may have become simple.
        pending = [(g.xreplace(dict([replacement])), r) for g, r in (*pending, *unused)]
        unused = []
    return replacements


def _absorb(gap: sp.Expr, signs: frozenset[int], number: int) -> tuple[sp.Symbol, sp.Expr] | None:
    """A replacement that gives `gap` one of `signs` and keeps what is known of its symbol."""
    if signs == {-1, 1}:
        return None
    top, bottom = sp.together(gap).as_numer_denom()
    if not (bottom.is_positive or bottom.is_negative):
        return None
    gap = top * sp.sign(bottom) * (-1 if -1 in signs else 1)
    kind = {"positive" if 0 not in signs else "nonnegative": True}
    slack = sp.S.Zero if signs == {0} else sp.Dummy(f"s{number}", **kind)
    for symbol in sorted(gap.free_symbols, key=lambda s: (len(evident_signs(s)) < 3, s.name)):
        slope = gap.diff(symbol)
        if slope.has(symbol) or not (slope.is_positive or slope.is_negative):
            continue
        if not gap.is_polynomial(symbol):
            continue
        edge = -gap.xreplace({symbol: 0}) / slope
        step = slack
        if symbol.is_integer and edge.is_integer and slack != 0:
            step = sp.Dummy(f"s{number}", integer=True, **kind)
        moved = edge + sp.sign(slope) * step
        if slack == 0 or evident_signs(moved) <= evident_signs(symbol):
            return symbol, moved
        # Between zero and the edge. Zero itself would need an infinite slack.
        if symbol.is_positive and slope.is_negative and edge.is_positive:
            return symbol, edge / (1 + slack)
        if symbol.is_negative and slope.is_positive and edge.is_negative:
            return symbol, edge / (1 + slack)
    return None
