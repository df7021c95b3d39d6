"""Work on an expression as it was written, where x/x is still undefined at zero."""

import operator
from collections.abc import Mapping, Sequence

import sympy as sp

from chainsym.reading.formulas.evaluating import CALCULUS as CALCULUS
from chainsym.reading.formulas.evaluating import evaluated

BINDING = (*CALCULUS, sp.Lambda, sp.Subs)
"""Nodes with a variable of their own."""

_CAN_STAY_UNEVALUATED = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Min, sp.Max, sp.Rel)


def with_parts(node: sp.Basic, parts: Sequence[sp.Basic]) -> sp.Basic:
    keep = {"evaluate": False} if isinstance(node, _CAN_STAY_UNEVALUATED) else {}
    return node.func(*parts, **keep)


def put_in(expr: sp.Basic, values: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Like `xreplace`, but it evaluates nothing."""
    done, has_subs = dict(values), expr.has(sp.Subs)

    def rebuilt(node: sp.Basic) -> sp.Basic:
        if node not in done:
            parts = tuple(map(rebuilt, node.args))
            # Subs takes two points for equal if they print alike.
            same = operator.is_ if has_subs else operator.eq
            is_same = all(map(same, parts, node.args))
            done[node] = node if is_same else with_parts(node, parts)
        return done[node]

    return rebuilt(expr)


def difference(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    return sp.Add(left, sp.Mul(-1, right, evaluate=False), evaluate=False)


def worked_out(expr: sp.Expr) -> sp.Expr:
    """Like `doit`, but it leaves `CALCULUS` alone, and refuses a number too large to handle."""
    is_plain = all(
        node.is_Atom or (isinstance(node, sp.Expr) and isinstance(node, _CAN_STAY_UNEVALUATED))
        for node in sp.preorder_traversal(expr)
    )
    if is_plain:
        return evaluated(expr)
    return _around_calculus(expr) if expr.has(*CALCULUS) else expr.doit()


def _around_calculus(node: sp.Basic) -> sp.Basic:
    if not node.has(*CALCULUS):
        return worked_out(node) if isinstance(node, sp.Expr) else node
    if isinstance(node, CALCULUS):
        return node.func(_around_calculus(node.args[0]), *node.args[1:])
    rebuilt = node.func(*map(_around_calculus, node.args))
    return rebuilt.doit(deep=False) if isinstance(rebuilt, sp.Derivative) else rebuilt
