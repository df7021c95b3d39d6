"""The one way to work out integrals, sums, products, limits and series.

Each answer of SymPy's is compared with enclosures of the question. One that they contradict is
dropped, and the question stays as it was. One that they cannot reach is used, with a doubt.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

import sympy as sp

from chainsym.numerics.answers import (
    NO_ANSWER,
    SYMPY_GIVES_UP,
    doubt_about,
    first_confirmed,
    is_borne_out,
    vanishes,
    with_fewer_cases,
)
from chainsym.numerics.confirming import Setting, at_least, stand_in
from chainsym.numerics.domain import Domain
from chainsym.numerics.integrating import closed_forms, sifted
from chainsym.numerics.kinks import KINKS
from chainsym.numerics.limits import approaching, beside_zero, limit_of
from chainsym.numerics.unevaluated import CALCULUS, put_in, worked_out

_LONGEST_WRITTEN_OUT = 100


class Worked(NamedTuple):
    expr: Any
    doubts: tuple[str, ...] = ()
    """A sentence for each answer that was used but not confirmed."""

    @property
    def is_confirmed(self) -> bool:
        """Otherwise nothing that rests on it may be called proved or refuted."""
        return not self.doubts


def work_out(expr: sp.Basic, domain: Domain | Setting | None = None) -> Worked:
    """Replace each integral, sum, product, limit and derivative that has a closed form.

    An indefinite integral becomes one antiderivative. A finite sum is taken to run forwards, over
    whole numbers.
    """
    doubts: list[str] = []
    return Worked(_worked(expr, _setting(domain), doubts), tuple(dict.fromkeys(doubts)))


def series_of(
    expr: sp.Expr,
    variable: sp.Symbol,
    degree: int,
    about: sp.Expr | int = 0,
    domain: Domain | Setting | None = None,
) -> Worked:
    """The terms up to and including `degree`, from above or towards an infinity.

    Raises NotImplementedError if there is none, or if the enclosures contradict SymPy's.
    """
    setting, centre, step = _setting(domain), sp.sympify(about), sp.Dummy(positive=True)
    expr, doubts = work_out(expr, setting)
    moved = worked_out(expr).subs(variable, approaching(centre, step))
    try:
        series = beside_zero(moved, step, setting).series(step, 0, degree + 1).removeO()
    except SYMPY_GIVES_UP as error:
        raise NotImplementedError(f"SymPy finds no series in {variable}") from error
    # SymPy stops short of the next whole degree, so fractional powers may lie beyond the last.
    terms = sp.Add.make_args(series)
    series = sp.Add(*(t for t in terms if (t.as_coeff_exponent(step)[1] > degree) != sp.true))
    shrinks = vanishes((moved - series) / step**degree, step, sp.S.Zero, 1, setting)
    if shrinks is False or series.has(*NO_ANSWER):
        raise NotImplementedError("SymPy's series is not borne out numerically")
    back = sp.sign(centre) / variable if centre.is_infinite else variable - centre
    doubt = () if shrinks else (doubt_about(f"series in {variable}"),)
    return Worked(series.subs(step, back), (*doubts, *doubt))


def _setting(domain: Domain | Setting | None) -> Setting:
    return domain if isinstance(domain, Setting) else Setting(domain or Domain())


def _worked(node: sp.Basic, setting: Setting, doubts: list[str]) -> Any:
    if not node.has(*CALCULUS, sp.Derivative, sp.Subs):
        return node
    if isinstance(node, sp.Subs) and len(node.point) == 1 and node.point[0].is_infinite:
        node = sp.Limit(node.expr, *node.variables, *node.point)
    if isinstance(node, CALCULUS):
        return (_limit if isinstance(node, sp.Limit) else _over_limits)(node, setting, doubts)
    parts = [_worked(part, setting, doubts) for part in node.args]
    if isinstance(node, sp.Derivative):
        # Differentiating under the sign would miss what a moving jump adds.
        is_smooth = not any(integral.has(*KINKS) for integral in parts[0].atoms(sp.Integral))
        return worked_out(node.func(*parts)) if is_smooth else node.func(*parts)
    if isinstance(node, sp.Subs):
        return worked_out(parts[0]).subs(dict(zip(*parts[1:], strict=True)), simultaneous=True)
    return put_in(node, dict(zip(node.args, parts, strict=True)))


def _over_limits(node: sp.Expr, setting: Setting, doubts: list[str]) -> sp.Expr:
    *inner, (variable, *ends) = node.limits
    body = node.func(node.function, *inner) if inner else node.function
    ends = [worked_out(_worked(end, setting, doubts)) for end in ends]
    what = f"{type(node).__name__.lower()} over {variable.name}"
    if len(ends) != 2:
        body = worked_out(_worked(body, setting, doubts))
        return _antiderivative(body, variable, setting, what, doubts)
    (low, high), is_integral = ends, isinstance(node, sp.Integral)
    bound = stand_in(variable, "real" if is_integral else "integer", keeps_kinds=False)
    bound = sp.Dummy(bound.name, **bound.assumptions0) if node.has(bound) else bound
    within = setting
    if not is_integral or high == sp.oo or setting.signs(high - low) <= {0, 1}:
        within = setting.also(*(at_least(a, b) for a, b in ((bound, low), (high, bound))))
    body = worked_out(_worked(body.subs(variable, bound), within, doubts))
    impulses, body = sifted(body, bound, low, high, setting) if is_integral else (0, body)
    question = node.func(body, (bound, low, high))
    whole = {} if is_integral else _whole_ends(low, high)
    if not is_integral:
        setting = setting.also(at_least(high, low)).renamed(whole)
    asked = question.xreplace(whole)
    answers = (closed_forms if is_integral else _closed_sums)(asked, setting)
    found = first_confirmed(answers, partial(is_borne_out, asked, setting), setting, what, doubts)
    if found is None:
        found = question
    elif found.is_Piecewise and found.args[-1].expr.has(*CALCULUS):
        found = with_fewer_cases(found, asked, setting)
    back = {new: old for old, new in whole.items()}
    is_taken = any(end.has(variable) for end in ends)
    return impulses + found.xreplace(back if is_taken else {**back, bound: variable})


def _whole_ends(*ends: sp.Expr) -> dict[sp.Symbol, sp.Symbol]:
    """Whole stand-ins for the symbols that count a sum's terms, such as n in 2n − 1."""
    counts = [e for e in ends if e.is_polynomial() and not e.is_integer]
    symbols = {s for end in counts for s in end.free_symbols if not s.is_integer}
    return {s: stand_in(s, "integer") for s in symbols}


def _closed_sums(question: sp.Sum | sp.Product, setting: Setting) -> Iterator[sp.Expr]:
    if len(question.limits) > 1:
        return
    ((index, first, last),) = question.limits
    if first.is_Integer and last.is_Integer and 0 <= last - first < _LONGEST_WRITTEN_OUT:
        terms = (question.function.subs(index, n) for n in range(first, last + 1))
        yield (sp.Add if isinstance(question, sp.Sum) else sp.Mul)(*terms)
        return
    signed = setting.stand_ins(question)
    found = _summed(question.xreplace(signed))
    if found.has(sp.hyper, sp.exp_polar):
        found = sp.hyperexpand(found).replace(sp.exp_polar, sp.exp)
    yield found.xreplace({new: old for old, new in signed.items()})


@lru_cache(maxsize=256)
def _summed(question: sp.Expr) -> sp.Expr:
    return question.doit(deep=False)


def _antiderivative(
    integrand: sp.Expr, x: sp.Symbol, setting: Setting, what: str, doubts: list[str]
) -> sp.Expr:
    def answers() -> Iterator[sp.Expr]:
        if not integrand.has(*KINKS):  # the right slope on each piece would not make it continuous
            signed = setting.stand_ins(integrand)
            found = sp.integrate(integrand.xreplace(signed), signed.get(x, x))
            yield found.xreplace({new: old for old, new in signed.items()})

    def agrees(answer: sp.Expr) -> bool | None:
        return is_borne_out(integrand, setting, answer.diff(x))

    found = first_confirmed(answers(), agrees, setting, what, doubts)
    return sp.Integral(integrand, x) if found is None else found


def _limit(node: sp.Limit, setting: Setting, doubts: list[str]) -> sp.Expr:
    body, variable, to, direction = node.args
    to = worked_out(to)
    sides = [1] if to.is_infinite else [{"+": 1, "-": -1}[sign] for sign in str(direction)]
    counts = [end for s in body.atoms(sp.Sum, sp.Product) for end in s.limits[-1][1:]]
    is_whole = to.is_infinite and (
        variable.is_integer
        or any(end.has(variable) for end in counts)
        or any(p.base.is_negative and p.exp.has(variable) for p in body.atoms(sp.Pow))
    )
    sign = "positive" if to == sp.oo else "real"  # the variable's own range does not bind it
    bound = sp.Dummy(variable.name, **{sign: True}, integer=True if is_whole else None)
    body = worked_out(_worked(body.subs(variable, bound), setting, doubts))

    def answers() -> Iterator[sp.Expr]:
        signed = setting.stand_ins(sp.Tuple(body, to))
        back = {new: old for old, new in signed.items()}
        if not body.has(*CALCULUS):
            moved, end = body.xreplace(signed), to.xreplace(signed)
            found = limit_of(moved, bound, end, sides[0], setting.renamed(signed))
            if found.is_infinite or not found.has(sp.oo, -sp.oo):
                yield found.xreplace(back)

    def agrees(answer: sp.Expr) -> bool | None:
        # Beyond all bounds, and on the right side: 1/f dies away, and so does |f|/f ∓ 1.
        rest = abs(1 / body) + abs(sp.sign(body) - sp.sign(answer))
        rest = rest if answer.is_infinite else body - answer
        shrinks = {vanishes(rest, bound, to, side, setting) for side in sides}
        return False if False in shrinks else None if None in shrinks else True

    found = first_confirmed(answers(), agrees, setting, f"limit in {variable.name}", doubts)
    return (
        sp.Limit(body.xreplace({bound: variable}), variable, to, direction)
        if found is None
        else found
    )
