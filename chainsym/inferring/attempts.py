"""A statement tried against one set of sources, as plain algebra or with calculus worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from chainsym.checking.trials import EXACT, Trial, guesses
from chainsym.inferring.equations import Equation
from chainsym.inferring.facts import Facts
from chainsym.inferring.supports import Support
from chainsym.numerics.budget import spend
from chainsym.reading.formulas import Quantity

_LOOSEST = 0.03
_EXACT_DECIMALS = ("0.5", "0.25", "1.5")
_STEPS_FOR_A_TRIAL = 100


@dataclass(frozen=True, eq=False)
class Attempt:
    target: Equation
    support: Support
    trial: Trial
    is_worked: bool

    @cached_property
    def within(self) -> float:
        return tolerance([self.target, *self.support])

    @cached_property
    def holds(self) -> bool | None:
        """None if it could not be evaluated."""
        return self.trial.holds(self.within)

    @property
    def passes(self) -> bool:
        return (
            not self.trial.loose_ends
            and bool(self.holds)
            and not self.mixes_cases
            and not self._is_empty
        )

    @property
    def mixes_cases(self) -> bool:
        """Formulas that only agree where some quantity is 1 belong to different cases."""
        if len(self.support) < 2 or not self.trial.pinned:
            return False
        return not any(len(e.terms) == 1 or e.is_rounded for e in (self.target, *self.support))

    @property
    def _is_empty(self) -> bool:
        """0 = 0 shows nothing, unless the statement is that something vanishes."""
        target = self.target
        may_vanish = len(target.unknowns) == 1 or not any(e.is_zero for e in self.support)
        return not (may_vanish and not all(target.symbols)) and self.trial.is_empty()


def attempts(
    target: Equation, support: Support, facts: Facts, is_worked: bool, only_warranted: bool = False
) -> Iterator[Attempt]:
    """One for each ordinary way to take the equations."""
    every = (target, *support)
    whole = {symbol.name for symbol in target.statement.whole}
    if not is_worked:  # in SI, and then in the digits as printed
        for claim, *given in dict.fromkeys([every, tuple(e.without_units for e in every)]):
            spend(_STEPS_FOR_A_TRIAL)
            trial = Trial(claim.plain, [equation.plain for equation in given], whole=whole)
            yield Attempt(claim, tuple(given), trial, False)
    elif any(e.has_notation for e in every) and not any(e.survey.is_clouded for e in every):
        known = partial(facts.varies_with, target.statement)
        for meanings, constraints, is_warranted in guesses(
            target.written, [e.written for e in support], known
        ):
            if only_warranted and not is_warranted:
                return
            trial = Trial(target.written, constraints, meanings, whole)
            spend(_STEPS_FOR_A_TRIAL + 5 * trial.weight)
            yield Attempt(target, support, trial, True)


def passing(target: Equation, support: Support, facts: Facts, is_worked: bool) -> Attempt | None:
    """In a way that goes against nothing that is known."""
    return next((a for a in attempts(target, support, facts, is_worked, True) if a.passes), None)


def failing(target: Equation, support: Support, facts: Facts, is_worked: bool) -> Attempt | None:
    """The most ordinary attempt, if it fails and no other passes."""
    tried = attempts(target, support, facts, is_worked)
    first = next(tried, None)
    if not first or not first.trial.is_understood or first.trial.loose_ends > 1:
        return None
    return first if first.holds is False and not any(other.passes for other in tried) else None


def narrowed(attempt: Attempt, facts: Facts) -> Attempt:
    """Without the sources that it does not need."""
    for equation in attempt.support[::-1] if len(attempt.support) > 1 else ():
        fewer = tuple(other for other in attempt.support if other is not equation)
        narrower = passing(attempt.target, fewer, facts, attempt.is_worked)
        if narrower and (narrower.trial.holds() or not attempt.trial.holds()):
            attempt = narrower
    return attempt


def tolerance(equations: Sequence[Equation]) -> float:
    """How far the rounding of their numbers may leave two sides apart."""
    numbers = {n for e in equations if e.is_rounded for n in e.numbers if isinstance(n, Quantity)}
    printed = (n.digits for n in numbers if n.digits not in _EXACT_DECIMALS)
    rounded = (
        digits.partition("e")[0] for digits in printed if "." in digits or float(digits) > 99
    )
    counts = sorted(int(digits.replace(".", "")) for digits in rounded)
    return min(EXACT + sum(1 / count for count in counts if count), _LOOSEST)
