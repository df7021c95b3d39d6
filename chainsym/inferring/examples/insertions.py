"""Which number a calculation puts in for each symbol of the formula before it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, islice, product

import sympy as sp

from chainsym.checking.given_values import Given, Values
from chainsym.inferring.examples.estimates import (
    Estimate,
    estimate,
    estimates,
    in_floats,
    looks_mistyped,
    numbers_in,
    size_of,
    with_symbols,
)
from chainsym.inferring.examples.values import Filling
from chainsym.model.statements import Statement
from chainsym.numerics.floats import float_value

_MOST_TRIED, _MOST_NUMBERS, _LARGEST_EXPONENT = 300, 12, 4
_EXACTLY, _FINEST, _COARSEST = 1e-9, 1e-4, 0.03


@dataclass(frozen=True)
class Insertion:
    link: Statement
    filling: Filling
    """The formula and the calculation, with such values as the document has given."""

    @cached_property
    def known(self) -> Values:
        return self.filling.givens

    @cached_property
    def numbers(self) -> list[Given]:
        return numbers_in(self.filling.right)

    @cached_property
    def strangers(self) -> list[Given]:
        """The numbers that are no symbol's value, nor the formula's own."""
        explained = (*self.known.values(), *numbers_in(self.filling.left))
        others = (n for n in self.numbers if not any(stands_for(n, e) for e in explained))
        return [n for n in others if n.is_rounded or n.unit.text or n.size > _LARGEST_EXPONENT]

    @cached_property
    def put_in(self) -> Values:
        """Those with which the formula is the calculation. None do if it has another form."""
        tree, own = with_symbols(self.filling.left)
        goal = estimate(self.filling.right, {})
        if not goal or not goal.value or len(self.numbers) > _MOST_NUMBERS:
            return {}
        every = (*own.values(), *self.numbers, *self.known.values())
        sizes = {id(given): abs(size_of(given).value) for given in every}
        point = {symbol: sizes[id(given)] for symbol, given in own.items()}
        for chosen in islice(self._choices(), _MOST_TRIED):
            if not {*map(id, self.strangers)} <= {id(number) for number, _ in chosen.values()}:
                continue
            value = float_value(tree, point | {s: sizes[id(n)] * k for s, (n, k) in chosen.items()})
            if value is not None and Estimate(value, 0).is_near(goal, _EXACTLY):
                return {s: replace(n, value=abs(n.value) * k) for s, (n, k) in chosen.items()}
        return {}

    @cached_property
    def changed(self) -> Values:
        """The numbers that stand in the place of another value."""
        known, strangers = self.known.items(), self.strangers
        if not self.put_in:  # without the form to go by, only a number that is nearly the value
            absent = [(s, v) for s, v in known if not any(stands_for(n, v) for n in self.numbers)]
            return {s: n for s, v in absent for n in strangers if looks_mistyped(n, v.size)}
        pairs = ((symbol, self.put_in[symbol], value) for symbol, value in known)
        return {s: n for s, n, v in pairs if n.size * v.size < 0 or not stands_for(n, v)}

    @property
    def is_complete(self) -> bool:
        return self.filling.left.free_symbols <= self.known.keys()

    @property
    def is_faithful(self) -> bool:
        """Each value is in its place, and in units that go together."""
        if not (self.is_complete and self.put_in) or self.changed:
            return False
        ours, theirs = next(estimates(*self.filling.sides, self.known), (None, None))
        exponent = ours and theirs and ours.power_of_ten_to(theirs)
        return exponent == 0 or bool(exponent and any(v.unit.text for v in self.known.values()))

    @property
    def is_in_si(self) -> bool:
        """All its values are put in so, and at most one symbol has none."""
        sizes = [size_of(value) for value in self.known.values() if value.unit.dimension]
        found = (any(size_of(n, False).meets(size) for n in self.numbers) for size in sizes)
        is_known = len(self.filling.left.free_symbols) <= len(self.known) + 1
        return bool(sizes) and is_known and all(found)

    def _choices(self) -> Iterator[dict[sp.Symbol, tuple[Given, int]]]:
        """First with each value in its own place, then with one or two of them elsewhere."""
        symbols = sorted(self.filling.left.free_symbols, key=lambda symbol: symbol.name)
        for count in range(3):
            for freed in combinations(self.known, count):
                for numbers in product(*(self._options(s, freed) for s in symbols)):
                    yield dict(zip(symbols, numbers, strict=True))

    def _options(self, symbol: sp.Symbol, freed: Collection[sp.Symbol]) -> list[tuple[Given, int]]:
        value = self.known.get(symbol)
        sign = -1 if value and value.size < 0 else 1
        alike = [number for number in self.numbers if value and stands_for(number, value)]
        if value and symbol not in freed:
            typos = [number for number in self.strangers if looks_mistyped(number, value.size)]
            return [(number, sign) for number in alike or typos or (value, *self.strangers)]
        others = (number for number in self.numbers if number not in self.strangers)
        turned = [(number, 1) for number in alike if sign < 0]
        return turned + [(number, sign) for number in (*self.strangers, *others)]


def stands_for(number: Given, value: Given) -> bool:
    """It is the value, but for sign and rounding. Without its unit, it may be in a usual one."""
    ours, theirs = _unsigned(number), _unsigned(value)
    if number.unit.text and value.unit.text:
        is_same_speed = number.unit.turn and value.unit.turn and number.value == value.value
        is_alike = number.unit.dimension == value.unit.dimension
        return bool(is_same_speed) or (is_alike and _are_close(ours[0], theirs[0]))
    lengths = dict(value.unit.dimension).get("length", 0) if len(value.unit.dimension) == 1 else 0
    exponents = {0, 2 * int(lengths), *range(-12, 13, 3)}
    return any(
        _are_close(own, other.times(10.0**exponent))
        for own, other in product(ours, theirs)
        for exponent in exponents
    )


def _unsigned(given: Given) -> tuple[Estimate, Estimate]:
    """In SI, and as its bare digits."""
    half = in_floats(given.number.last_place) / 2 if given.number else 0
    in_si = Estimate(abs(size_of(given).value), half * in_floats(given.unit.scale))
    return in_si, Estimate(abs(given.size), half)


def _are_close(one: Estimate, other: Estimate) -> bool:
    """The coarser is the finer, rounded or cut off."""
    gap, size = abs(one.value - other.value), abs(other.value)
    coarse, fine = sorted((one.spread, other.spread), reverse=True)
    room = 2 * coarse if coarse > 2 * fine else 0
    return gap <= min(max(room, _FINEST * size), _COARSEST * size)
