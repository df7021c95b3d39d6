"""A derived formula against a printed one, with hints at what may lie behind a difference."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.coefficients import check_with_rounding
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.declaring.symbols import with_values
from chainsym.numerics.domain import Domain
from chainsym.reading.formulas import write_formula

_OPERATORS = (sp.Derivative, sp.Subs, sp.Integral, sp.Sum, sp.Product, sp.Limit)


def check_formula(derived: sp.Expr, printed: sp.Expr, domain: Domain) -> Outcome:
    """An identity whose sides may hold rounded constants and unknown functions."""
    if derived.has(AppliedUndef) or printed.has(AppliedUndef):
        return _check_with_functions(derived.doit(), printed.doit(), domain)
    outcome = check_with_rounding(derived, printed, domain)
    if outcome.verdict == Verdict.REFUTED:
        return replace(outcome, detail=outcome.detail + _unshared_symbols(derived, printed))
    return outcome


def _check_with_functions(derived: sp.Expr, printed: sp.Expr, domain: Domain) -> Outcome:
    """An unknown function stands for any function.

    What holds with its values and derivatives as free symbols holds for all functions. They are
    not truly free, though, so only an actual function can refute.
    """
    parts = sp.Tuple(derived, printed).atoms(AppliedUndef, *_OPERATORS)
    unknowns = sorted((part for part in parts if part.has(AppliedUndef)), key=sp.default_sort_key)
    free = {part: sp.Dummy(f"v{number}", real=True) for number, part in enumerate(unknowns)}
    general = check_with_rounding(derived.xreplace(free), printed.xreplace(free), domain)
    if general:
        return general
    example = _with_example_functions(derived, printed, domain)
    if example.verdict == Verdict.REFUTED:
        return example
    return Outcome(
        Verdict.UNDECIDED, "Neither shown for every function, nor refuted by an example."
    )


def _with_example_functions(derived: sp.Expr, printed: sp.Expr, domain: Domain) -> Outcome:
    applied = sorted(sp.Tuple(derived, printed).atoms(AppliedUndef), key=sp.default_sort_key)
    examples = []
    for number, (function, count) in enumerate({f.func: len(f.args) for f in applied}.items()):
        arguments = sp.symbols(f"u1:{count + 1}", real=True)
        polynomial = 1 + (number + 1 + sum(n * u for n, u in enumerate(arguments, start=1))) ** 4
        derived, printed = (
            side.replace(function, sp.Lambda(arguments, polynomial)).doit()
            for side in (derived, printed)
        )
        examples.append(f"{function(*arguments)} = {write_formula(polynomial)}")
    outcome = check_with_rounding(derived, printed, domain)
    return replace(outcome, detail=f"Take {' and '.join(examples)}. {outcome.detail}")


def _unshared_symbols(derived: sp.Expr, printed: sp.Expr) -> str:
    """A symbol on one side alone is a dropped factor, or a substitution that the audit forgot."""
    ours, theirs = (with_values(side).free_symbols for side in (derived, printed))
    return "".join(
        f" Only the {side} form has {', '.join(sorted(map(str, alone)))}."
        for side, alone in (("derived", ours - theirs), ("printed", theirs - ours))
        if alone
    )
