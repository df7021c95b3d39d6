"""The equations that a statement may be the solution, an integral or a root of."""

import re
from collections.abc import Iterator
from itertools import islice

import sympy as sp

from chainsym.inferring.attempts import failing
from chainsym.inferring.equations import Equation, names_in
from chainsym.inferring.facts import Facts
from chainsym.inferring.supports import Support
from chainsym.model import cues
from chainsym.model.unknowns import USUAL_VARIABLES, Unknown
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import name_of

CONSTANT = re.compile(r"[Cc](_\w+)?'*")
_SOLVED_LATELY, _ROOTS_WITHIN, _MOST_LAWS, _MOST_DEFINITIONS = 12, 5, 2, 3


def laws_solved(target: Equation, facts: Facts) -> Iterator[tuple[Equation, list[Support]]]:
    """Each with the sets of equations, the statement first, that should give it back."""
    statement = target.statement
    for law, root in _roots_of(target, facts):
        yield law, list(_with_definitions(root, law, facts))
    latest = set().union(*(equation.names for equation in facts.latest(statement, 1)))
    has_constant = any(CONSTANT.fullmatch(name) for name in target.names - latest)
    is_integral = has_constant or cues.integrates(statement.first.lead)
    # x = 0 solves many equations, and is seldom meant to.
    if not (target.defined or is_integral) or not (all(target.symbols) or len(target.terms) > 1):
        return
    own = target.names if is_integral else names_in(target.left) - target.variables
    lately = dict.fromkeys([*facts.cited_by(statement), *facts.latest(statement, _SOLVED_LATELY)])
    laws = [e for e in lately if any(_order(e, name) > _order(target, name) for name in own)]
    laws = [law for law in laws if law.statement.first is not statement.first]
    # It must be written out in the variable of the equation.
    explicit = (
        law
        for law in laws
        if is_integral or (law.variables or USUAL_VARIABLES) & names_in(target.right)
    )
    for law in islice(explicit, _MOST_LAWS):
        yield law, list(_with_definitions(target, law, facts))


def _roots_of(target: Equation, facts: Facts) -> Iterator[tuple[Equation, Equation]]:
    """An equation in ω just before, and the statement as one on ω, though it may be on ω₁."""
    statement, (subject, *others) = target.statement, target.symbols[0] or [None]
    if others or subject is None or isinstance(subject, Unknown) or subject in target.symbols[1]:
        return
    is_new = name_of(subject).subscript and not any(facts.before(statement.first, subject.name))
    general = sp.Symbol(name_of(subject).stem, real=True) if is_new else subject
    is_solved = target.left == subject and statement.first.is_presented_as_step
    if general in target.symbols[1] or not (is_new or is_solved):
        return
    for law in facts.latest(statement.first, _ROOTS_WITHIN):
        if general.name in law.terms and law.defined is None and not law.has_notation:
            yield law, Equation(put_in(target.left, {subject: general}), target.right, statement)
            return


def unmet_condition(target: Equation, law: Equation, facts: Facts) -> Equation | None:
    """Such as y(0) = 1 after the equation, which a solution with no constant left does not meet."""
    if not target.names <= law.names | target.variables | USUAL_VARIABLES:
        return None
    for condition in facts.latest(target.statement, _ROOTS_WITHIN):
        is_value = condition.left.args and not condition.left.free_symbols
        is_its = condition.statement.index > law.statement.index and condition.names <= target.names
        if is_value and is_its and failing(condition, (target,), facts, True):
            return condition
    return None


def _with_definitions(target: Equation, law: Equation, facts: Facts) -> Iterator[Support]:
    yield (target,)
    explaining = [e for e in facts.cited_by(target.statement) if e.defined and e is not law]
    earlier = (_definition(name, target, facts) for name in sorted(target.names ^ law.names))
    if more := list(dict.fromkeys([*explaining, *filter(None, earlier)]))[:_MOST_DEFINITIONS]:
        yield from ((target, one) for one in more if len(more) > 1)
        yield (target, *more)


def _definition(name: str, target: Equation, facts: Facts) -> Equation | None:
    defining = facts.definitions(target.statement, name, None)
    return next((equation for equation in defining if equation.symbols[1]), None)


def _order(equation: Equation, name: str) -> int:
    """That of the highest derivative of the name in it, but for values such as y′(0)."""
    unknowns = (u for u in equation.unknowns if isinstance(u, Unknown) and u.quantity == name)
    return max(
        (
            len(u.by) or (name_of(u.node).order if isinstance(u.node, sp.Symbol) else 0)
            for u in unknowns
        ),
        default=0,
    )
