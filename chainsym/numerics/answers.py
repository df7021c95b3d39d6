"""Which of SymPy's answers to a question of calculus stand, and which stand with a doubt."""

import traceback
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import sympy as sp

from chainsym.numerics.confirming import Setting, compare, with_example_functions
from chainsym.numerics.divergence import infinities
from chainsym.numerics.limits import dies_away
from chainsym.numerics.unevaluated import CALCULUS
from chainsym.numerics.values import SIGNS_THAT_SATISFY

_LIMIT_SAMPLES = 12
NO_ANSWER = (sp.nan, sp.zoo, sp.AccumBounds, sp.Limit, sp.Order, sp.meijerg, sp.RootSum)
SYMPY_GIVES_UP = (
    NotImplementedError, ValueError, TypeError, AttributeError, ArithmeticError, RecursionError,
    sp.PoleError, sp.polys.polyerrors.BasePolynomialError,
)  # fmt: skip


def doubt_about(what: str) -> str:
    return f"SymPy's {what} could not be confirmed."


def first_confirmed(
    answers: Iterator[sp.Expr],
    agrees: Callable[[sp.Expr], bool | None],
    setting: Setting,
    what: str,
    doubts: list[str],
) -> sp.Expr | None:
    """Failing that, the first that was not contradicted, with a doubt."""
    for answer in _until_given_up(_settled(offered, setting) for offered in answers):
        if answer.has(*NO_ANSWER) or (answer.has(*CALCULUS) and not answer.has(sp.Piecewise)):
            continue
        if (verdict := agrees(answer)) is not False:
            doubts += [] if verdict else [doubt_about(what)]
            return answer
    return None


def _until_given_up(answers: Iterator[sp.Expr]) -> Iterator[sp.Expr]:
    """SymPy gives up with errors of many kinds. One that arises in chainsym is a failure."""
    try:
        yield from answers
    except SYMPY_GIVES_UP as error:
        *_, (frame, _) = traceback.walk_tb(error.__traceback__)
        is_ours = frame.f_globals["__name__"].startswith("chainsym.")
        if is_ours and isinstance(error, TypeError | AttributeError):
            raise


def _settled(answer: sp.Expr, setting: Setting) -> sp.Expr:
    """Without the cases that the domain rules out."""

    def decided(test: sp.Rel) -> sp.Basic:
        for angle in test.atoms(sp.arg):  # SymPy's way to say that a real number is positive
            cases = [test.xreplace({angle: turn}) for turn in (sp.S.Zero, sp.pi)]
            test = angle.args[0] > 0 if angle.args[0].is_real and cases == [True, False] else test
        if not (test.is_Relational and (gap := test.lhs - test.rhs).is_real):
            return test
        signs, wanted = setting.signs(gap), SIGNS_THAT_SATISFY[test.rel_op]
        return sp.true if signs <= wanted else test if signs & wanted else sp.false

    return answer.xreplace({test: decided(test) for test in answer.atoms(sp.Rel)})


def is_borne_out(question: sp.Expr, setting: Setting, answer: sp.Expr) -> bool | None:
    if answer in (sp.oo, -sp.oo) and isinstance(question, sp.Integral | sp.Sum):
        signs = _infinities(question, setting)
        if signs and all(found == {sp.sign(answer)} for found in signs):
            return True
    agreement = compare(question, answer, setting)
    is_contradicted = agreement.differing is not None or agreement.lacks_values
    return False if is_contradicted else agreement.is_confirmed or None


def vanishes(
    rest: sp.Expr, variable: sp.Symbol, to: sp.Expr, side: int, setting: Setting
) -> bool | None:
    rest, to = with_example_functions(setting.numeric(rest)), setting.numeric(to)
    rest = sp.Abs(rest, evaluate=False) if rest.has(sp.I) else rest
    others = sp.Tuple(*sorted((rest.free_symbols | to.free_symbols) - {variable}, key=str))
    return dies_away(rest, variable, to, islice(setting.samples(others), _LIMIT_SAMPLES), side)


def with_fewer_cases(found: sp.Piecewise, question: sp.Expr, setting: Setting) -> sp.Expr:
    """SymPy's conditions are often too narrow, and its last case is often one that diverges."""
    if len(found.args) != 2 or isinstance(question, sp.Product):
        return found
    (formula, condition), (otherwise, _) = found.args
    kept = list(sp.And.make_args(condition))
    if all(test.is_Relational and (test.lhs - test.rhs).is_real for test in kept):
        for test in tuple(kept):
            beyond = setting.also(test.negated, *(other for other in kept if other != test))
            if is_borne_out(question, beyond, formula) and not _diverges(question, beyond, any):
                kept.remove(test)
        if kept and all(_diverges(question, setting.also(test.negated), all) for test in kept):
            return sp.Piecewise((formula, sp.And(*kept)))
    return sp.Piecewise((formula, sp.And(*kept)), (otherwise, True))


def _diverges(question: sp.Expr, setting: Setting, how_often: Callable[[list[Any]], bool]) -> bool:
    signs = _infinities(question, setting)
    return bool(signs) and how_often(signs)


def _infinities(question: sp.Expr, setting: Setting) -> list[set[int]]:
    question = setting.numeric(question)
    return [infinities(question, p) for p in islice(setting.samples(question), _LIMIT_SAMPLES)]
