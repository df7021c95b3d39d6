"""Integrals, sums and limits by exact rules, and those of unknown functions in a standard form."""

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.lowering.claims import Unjudged
from chainsym.checking.lowering.derivatives import Slope
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.domain import requirements
from chainsym.numerics.factors import expanded
from chainsym.numerics.unevaluated import put_in, worked_out

_MOST_TERMS = 200
_MOST_STEPS = 6
_SMOOTH = (sp.exp, sp.sin, sp.cos)


def with_powers_integrated(tree: sp.Expr) -> sp.Expr:
    """The integral of a polynomial between finite ends needs neither a search nor confirming."""
    if not tree.has(sp.Integral):
        return tree
    tree = put_in(tree, {part: with_powers_integrated(part) for part in tree.args})
    if not isinstance(tree, sp.Integral) or tree.has(sp.oo, -sp.oo, sp.Limit):
        return tree
    body = tree.function
    for variable, *ends in tree.limits:
        if len(ends) != 2 or any(need.has(variable) for need in requirements(body)):
            return tree
        terms = (
            t.as_coeff_exponent(variable) for t in sp.Add.make_args(expanded(worked_out(body)))
        )
        powers = [(factor, n + 1) for factor, n in terms]
        if any(factor.has(variable) or not (n.is_Integer and n > 0) for factor, n in powers):
            return tree
        low, high = map(worked_out, ends)
        body = sp.Add(*(factor * (high**n - low**n) / n for factor, n in powers))
    return body


def in_standard_form(kind: type, body: sp.Expr, limit: sp.Tuple) -> sp.Expr:
    """Term by term, with constants in front, and integrated by parts while that lowers it."""
    variable, low, high = limit
    if kind is sp.Integral and worked_out(high - low).could_extract_minus_sign():
        return -in_standard_form(kind, body, sp.Tuple(variable, high, low))
    waiting, done = list(sp.Add.make_args(expanded(worked_out(body)))), []
    for _ in range(_MOST_TERMS):
        constant, rest = waiting.pop().as_independent(variable, as_Add=False)
        is_proper = kind is sp.Integral and not limit.has(sp.oo, -sp.oo)
        if is_proper and (primitive := _by_parts(rest, variable)) is not None:
            ends = [put_in(primitive, {variable: end}) for end in (low, high)]
            done.append(constant * (ends[1] - ends[0]))
            left_over = worked_out(constant * (rest - Slope(variable)(primitive)))
            waiting += [term for term in sp.Add.make_args(expanded(left_over)) if term != 0]
        else:
            done.append(constant * kind(rest, limit))
        if not waiting:
            return sp.Add(*done)
    raise Unjudged("an integral or a sum has too many terms")


def smooth_limit(body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str) -> sp.Expr:
    """By l'Hôpital's rule, where the body is a quotient of unknown functions and powers."""
    calls = [call for call in body.atoms(AppliedUndef) if call.has(variable)]
    if calls and point.is_finite and all(a.is_polynomial(variable) for c in calls for a in c.args):
        parts, slope = sp.together(worked_out(body)).as_numer_denom(), Slope(variable)
        masked = (part.xreplace({call: variable + sp.Dummy() for call in calls}) for part in parts)
        for _ in range(_MOST_STEPS if all(part.is_polynomial(variable) for part in masked) else 0):
            top, bottom = (worked_out(put_in(part, {variable: point})) for part in parts)
            if not expands_to_zero(bottom):
                return top / bottom
            if not expands_to_zero(top):
                break
            parts = tuple(map(slope, parts))
    return sp.Limit(body, variable, point, side)


def _by_parts(term: sp.Expr, variable: sp.Symbol) -> sp.Expr | None:
    """Something whose derivative is the term, but for terms with lower derivatives."""
    jets = sorted((f for f in term.atoms(AppliedUndef) if f.has(variable)), key=_rank)
    if not jets or not term.is_polynomial(*jets):
        return None
    *others, top = jets
    is_linear = not (term / top).has(top)
    if not (is_linear and top.jet.orders[0] and all(jet.args == (variable,) for jet in jets)):
        return None
    below = top.jet.stepped(0, -1)(variable)
    if any(_rank(other) > _rank(below) for other in others):
        return None
    count = term.as_powers_dict().get(below, 0)
    known = term.xreplace(dict.fromkeys(jets, sp.S.One))
    bases = (
        f.base if f.is_Pow and f.exp.is_Integer and f.exp > 0 else f
        for f in sp.Mul.make_args(known)
    )
    if not all((b.args[0] if b.func in _SMOOTH else b).is_polynomial(variable) for b in bases):
        return None  # a pole or a kink could lie between the ends
    return term / top * below / (count + 1)


def _rank(function: sp.Expr) -> tuple[int, str]:
    return sum(function.jet.orders), function.jet.base
