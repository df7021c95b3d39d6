"""What else follows from an equation that holds for every value of its variables."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import permutations

import sympy as sp
from sympy.core.function import AppliedUndef

from chainsym.checking.follows.elimination import Equation
from chainsym.checking.lowering.derivatives import Slope
from chainsym.numerics.unevaluated import CALCULUS, difference, put_in, worked_out

_MOST_DERIVATIVES, _MOST_INSTANCES = 3, 30


def order_of(trees: Iterable[sp.Basic]) -> int:
    """That of the highest derivative of an unknown function."""
    calls = (call for tree in trees for call in tree.atoms(AppliedUndef))
    return max((sum(call.jet.orders) for call in calls), default=0)


def derivatives_of(
    equation: Equation, roots: Collection[sp.Symbol], count: int
) -> Iterator[Equation]:
    """Both sides differentiated, by each variable and up to `count` times."""
    if count > 0:
        variables = sorted(sp.Tuple(*equation).free_symbols & set(roots), key=str)
        for place, variable in enumerate(variables):
            left, right = map(Slope(variable), equation)
            yield left, right
            further = min(count, _MOST_DERIVATIVES) - 1
            yield from derivatives_of((left, right), variables[place:], further)


def instances_of(
    laws: Iterable[Equation], wanted: sp.Tuple, variables: Collection[sp.Symbol]
) -> list[Equation]:
    """Each law at the places of the wanted values. A recurrence goes down to an earlier one."""
    calls = sorted((c for c in wanted.atoms(AppliedUndef) if len(c.args) == 1), key=str)
    found = []
    for law in (sp.Tuple(*law) for law in laws if calls):
        own = law.atoms(AppliedUndef)
        if len(running := law.free_symbols & set(variables)) != 1 or law.has(*CALCULUS):
            continue
        (variable,) = running
        shifts = [worked_out(difference(call.args[0], variable)) for call in own]
        if not own or not all(shift.is_Integer for shift in shifts):
            continue
        bases = {call.jet.base for call in own}
        places = list(dict.fromkeys(worked_out(c.args[0]) for c in calls if c.jet.base in bases))
        starts = [place - max(shifts) for place in places] if len(set(shifts)) == 1 else []
        for first, last in permutations(places, 2) if not starts else ():
            if (gap := last - first).is_Integer and gap <= _MOST_INSTANCES:
                starts += [first + n for n in range(-min(shifts), gap - max(shifts) + 1)]
        found += [
            put_in(law, {variable: at}).args for at in dict.fromkeys(starts) if at != variable
        ]
    return found


def coefficients_of(equation: Equation, roots: Collection[sp.Symbol]) -> list[Equation] | None:
    """Those of tⁿ·exp(at)·cos(bt) and the like, which must all vanish. None for other terms."""
    coefficients: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    gap = worked_out(difference(*equation))
    gap = gap.replace(lambda n: isinstance(n, sp.sin | sp.cos), lambda n: _without_phase(n, roots))
    for term in sp.Add.make_args(sp.expand(gap)):
        coefficient, shape = term.as_independent(*roots, as_Add=False)
        coefficients[shape] += coefficient
    if not all(_is_independent(shape, roots) for shape in coefficients):
        return None
    return [(coefficient, sp.S.Zero) for coefficient in coefficients.values()]


def _without_phase(wave: sp.Expr, roots: Collection[sp.Symbol]) -> sp.Expr:
    phase, turning = sp.expand(wave.args[0]).as_independent(*roots, as_Add=True)
    if isinstance(wave, sp.sin):
        return sp.sin(turning) * sp.cos(phase) + sp.cos(turning) * sp.sin(phase)
    return sp.cos(turning) * sp.cos(phase) - sp.sin(turning) * sp.sin(phase)


def _is_independent(shape: sp.Expr, roots: Collection[sp.Symbol]) -> bool:
    factors = sp.Mul.make_args(shape)
    waves = [factor for factor in factors if isinstance(factor, sp.sin | sp.cos)]
    others = (f for f in factors if f not in waves and not isinstance(f, sp.exp))
    is_one_wave_each = all(sum(wave.has(root) for wave in waves) <= 1 for root in roots)
    insides = (call.args[0] for call in shape.atoms(sp.Function))
    return is_one_wave_each and all(part.is_polynomial(*roots) for part in (*others, *insides))
