"""What a student does to an equation, in SymPy alone.

The working of a step is made with these, and a document's notebook begins with a copy of those that
it uses. So nothing here may import chainsym.
"""

import operator
from functools import reduce
from random import Random
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef


def on_both_sides(equation: sp.Rel, change: Any) -> sp.Rel:
    return equation.func(change(equation.lhs), change(equation.rhs), evaluate=False)


def put(definition: sp.Eq, into: sp.Rel) -> sp.Rel:
    return on_both_sides(into, lambda side: side.subs(definition.lhs, definition.rhs))


def replaced(equation: sp.Rel, values: dict) -> sp.Rel:
    return on_both_sides(equation, lambda side: sp.S(side.xreplace(values)))


def divided(equation: sp.Eq, factor: sp.Expr) -> sp.Eq:
    def shorter(side: sp.Expr) -> sp.Expr:
        term_by_term = sp.Add(*(term / factor for term in sp.Add.make_args(side)))
        return min(term_by_term, sp.factor_terms(side / factor), key=sp.count_ops)

    return on_both_sides(equation, shorter)


def solved(equation: sp.Eq, unknown: sp.Expr) -> sp.Eq:
    """Unlike sp.solve, it leaves derivatives and integrals as they stand."""
    x = sp.Dummy(commutative=unknown.is_commutative)
    gap = (equation.lhs - equation.rhs).subs(unknown, x)
    gap = sp.expand_mul(sp.numer(sp.together(gap)) if gap.is_commutative else gap)
    rest, part = gap.as_independent(x, as_Add=True)
    slope = sp.Add(*(term / x for term in sp.Add.make_args(part)))
    if slope.has(x):
        (root,) = sp.solve(gap, x, check=False, simplify=False)
    else:
        root = -(slope**-1) * rest
    return sp.Eq(unknown, sp.factor_terms(root), evaluate=False)


def derivative(expr: sp.Expr, variable: sp.Symbol, rates: dict) -> sp.Expr:
    """`rates` gives the derivative of each symbol that varies. The others are constants."""
    functions = {s: sp.Function(s.name, commutative=s.is_commutative)(variable) for s in rates}
    result = expr.xreplace(functions).diff(variable)
    result = result.xreplace({f.diff(variable): rates[s] for s, f in functions.items()})
    return result.xreplace({f: s for s, f in functions.items()})


def differentiated(equation: sp.Eq, variable: sp.Symbol, rates: dict) -> sp.Eq:
    return on_both_sides(equation, lambda side: derivative(side, variable, rates))


def worked_out(equation: sp.Rel, rates: dict) -> sp.Rel:
    """With its calculus and matrices done. `rates` has those of `derivative` for each variable."""
    meanings: dict = {
        "matrix": lambda *rows: sp.ImmutableMatrix([list(row) for row in rows]),
        "transposed": lambda a: a.T,
        "det": lambda a: a.det(),
        "trace": lambda a: a.trace(),
        "norm": lambda a: sp.sqrt(a.dot(a)),
        "dot": lambda a, b: a.dot(b),
        "cross": lambda a, b: a.cross(b),
        "laplace": lambda *given: sp.laplace_transform(*given, noconds=True),
        "inverse_laplace": lambda f, s, t: sp.inverse_laplace_transform(f, s, t).replace(
            sp.Heaviside(t), 1
        ),
    }

    def plus(a: Any, b: Any) -> Any:
        a, b = (a, b) if a.is_Matrix else (b, a)
        return a + b * sp.eye(a.rows) if a.is_Matrix and not b.is_Matrix else a + b

    def value(node: Any) -> Any:
        if node.is_Atom or node.is_Matrix:
            return node
        parts, name = [value(part) for part in node.args], getattr(node, "name", "")
        if node.is_Add or node.is_Mul or node.is_Pow:
            return reduce(plus if node.is_Add else operator.mul if node.is_Mul else pow, parts)
        if isinstance(node, sp.Derivative):
            by = [variable for variable, order in node.variable_count for _ in range(order)]
            return reduce(lambda f, x: derivative(f, x, rates.get(x, {})), by, parts[0])
        if name in meanings and (parts[0].is_Matrix or name == "matrix" or "laplace" in name):
            return meanings[name](*parts)
        if isinstance(node, sp.Integral | sp.Sum | sp.Product | sp.Limit | sp.Subs):
            positive, back = sp.posify(node.func(*parts))
            return positive.doit().xreplace(back)
        return node.func(*parts)

    return on_both_sides(equation, value)


def entry(equation: sp.Eq, place: int) -> sp.Eq:
    return on_both_sides(equation, lambda matrix: matrix[place])


def to_order(equation: sp.Eq, variable: sp.Symbol, order: int) -> sp.Eq:
    return on_both_sides(equation, lambda side: side.series(variable, 0, order + 1).removeO())


def in_degrees(equation: sp.Rel) -> sp.Rel:
    waves, arcs = (sp.sin, sp.cos, sp.tan, sp.cot), (sp.asin, sp.acos, sp.atan)
    changed = {f: f.func(sp.rad(f.args[0])) for f in equation.atoms(*waves)}
    return replaced(equation, changed | {f: sp.deg(f) for f in equation.atoms(*arcs)})


def pairs_in(equation: sp.Rel) -> list:
    """Its two sides; for matrices entry by entry, and for ± with either sign."""
    left, right = equation.args
    size = max((len(side) for side in equation.args if side.is_Matrix), default=1)
    sides = (list(side) if side.is_Matrix else [side] * size for side in (left, right))
    pairs, sign = [sp.Tuple(*pair) for pair in zip(*sides, strict=True)], sp.Symbol("±")
    return list(dict.fromkeys(pair.xreplace({sign: sp.S(s)}) for pair in pairs for s in (1, -1)))


def misfit(equation: sp.Eq, whole: Any = ()) -> float:
    """How far the sides are apart, as a share of the larger. Symbols take sample values."""
    kinds = (sp.Symbol, AppliedUndef, sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit)
    worst, random = 0.0, Random(0)
    for pair in pairs_in(equation):
        unknowns = sorted(pair.atoms(*kinds, sp.Subs), key=sp.default_sort_key)
        for _ in range(2 if unknowns else 1):
            point = {u: sp.Float(random.uniform(0.2, 0.9), 30) for u in unknowns}
            point |= {count: sp.S(random.randint(2, 7)) for count in whole}
            left, right = (
                [complex(term.xreplace(point)) for term in sp.Add.make_args(side)] for side in pair
            )
            size = max(abs(sum(left)), abs(sum(right)))
            if 0 in pair or size < 1e-12 * max(map(abs, left + right)):
                size = max(*map(abs, left + right), 1e-20)
            gap = abs(sum(left) - sum(right))
            worst = max(gap / size if gap else 0.0, worst) if gap == gap else float("inf")
    return worst


def holds(equation: sp.Rel, positive: Any = (), whole: Any = ()) -> bool:
    """Whether exact algebra shows it, for all values of its symbols."""
    if not isinstance(equation, sp.Eq):
        return bool(equation.func(*equation.args))
    kinds = {s: sp.Dummy(positive=True) for s in positive}
    kinds |= {s: sp.Dummy(positive=True, integer=True) for s in whole}
    ways = (
        sp.expand,
        lambda gap: sp.expand(sp.numer(sp.together(gap))),
        lambda gap: sp.expand(sp.numer(sp.together(gap.rewrite(sp.exp)))),
        lambda gap: sp.expand(sp.factor(gap, deep=True)),
        lambda gap: sp.simplify(gap, doit=False),
    )
    gaps = (exact(left - right).xreplace(kinds) for left, right in pairs_in(equation))
    return all(any(way(gap) == 0 for way in ways) for gap in gaps)


def exact(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({x: sp.Rational(f"{x:.13g}") for x in expr.atoms(sp.Float)})


def compared(derived: sp.Eq, printed: sp.Eq) -> sp.Eq:
    """It holds if the two equations differ only in the side on which a term stands."""
    return sp.Eq(derived.lhs - derived.rhs, printed.lhs - printed.rhs, evaluate=False)
