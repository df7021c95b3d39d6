"""The derivatives of given equations that bear on a claim."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from chainsym.numerics.floats.newton import Pair
from chainsym.numerics.floats.terms import Intractable, Jet, Term, Unknown

_MOST_DIFFERENTIATED, _MOST_DERIVED = 6, 12


class _Key(NamedTuple):
    """A jet, with each of its derivatives named by its variable."""

    function: str
    place: str
    steps: tuple[str, ...]


_Derived = tuple[int, tuple[str, ...]]
"""The number of an equation, and the variables by which it is differentiated."""


def with_derivatives(
    claim: Sequence[Pair], given: Sequence[Pair], variables: Collection[str]
) -> list[Pair]:
    """Only those whose highest derivatives all stand in some other equation too."""
    if len(given) > _MOST_DIFFERENTIATED:
        return list(given)
    own = [dict(_keys([equation])) for equation in given]
    present = Counter(key for keys in (dict(_keys(claim)), *own) for key in keys)
    derived: dict[_Derived, list[_Key]] = {}
    wanted = list(present)
    for _ in range(2):
        goals = defaultdict(set)
        for goal in wanted:
            goals[goal[:2]].add(goal)
        new = [
            (number, steps)
            for number, keys in enumerate(own)
            for key in keys
            for goal in sorted(goals[key[:2]])
            if (steps := _steps(key, goal)) and set(steps) <= set(variables)
        ]
        wanted = []
        for number, steps in (entry for entry in dict.fromkeys(new) if entry not in derived):
            moved = (key for key, roots in own[number].items() if set(steps) <= roots)
            raised = [key._replace(steps=tuple(sorted(key.steps + steps))) for key in moved]
            derived[number, steps] = raised
            wanted += raised
    while True:
        uses = present + Counter(key for keys in derived.values() for key in keys)
        binding = {entry: keys for entry, keys in derived.items() if all(uses[k] > 1 for k in keys)}
        if len(binding) == len(derived):
            if len(derived) > _MOST_DERIVED:
                raise Intractable("too many derivatives bear on it")
            return [*given, *(_derivative(given[number], steps) for number, steps in derived)]
        derived = binding


def slope(pair: Pair, by: str) -> Pair:
    return Pair(pair.left.slope(by), pair.right.slope(by))


def _derivative(pair: Pair, steps: tuple[str, ...]) -> Pair:
    return _derivative(slope(pair, steps[0]), steps[1:]) if steps else pair


def _keys(pairs: Sequence[Pair]) -> Iterator[tuple[_Key, set[str]]]:
    """Each with the variables that it varies with."""
    for jet in (u for pair in pairs for u in pair.unknowns.values() if isinstance(u, Jet)):
        roots = list(map(_root, jet.arguments))
        steps = (root for root, order in zip(roots, jet.orders, strict=True) for _ in range(order))
        yield _Key(jet.function, jet.place, tuple(sorted(steps))), set(roots)


def _steps(start: _Key, goal: _Key) -> tuple[str, ...]:
    """The variables by which one becomes the other."""
    if len(goal.steps) <= len(start.steps):
        return ()
    steps = list(goal.steps)
    for step in start.steps:
        if step not in steps:
            return ()
        steps.remove(step)
    return tuple(steps)


def _root(argument: Term) -> str:
    """A variable that has been given a value is none by which an equation still varies."""
    if isinstance(argument, Jet) and argument.arguments:
        return _root(argument.arguments[0])
    return argument.name if isinstance(argument, Unknown) else ""
