"""Proofs for matrices of any size: both sides as sums of products that keep their order."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from functools import reduce
from itertools import count
from typing import NamedTuple

import sympy as sp

from chainsym.checking.lowering.names import is_identity
from chainsym.checking.prover.expansion import expands_to_zero
from chainsym.numerics.ratios import TooHard
from chainsym.numerics.unevaluated import difference, put_in, worked_out
from chainsym.reading.formulas import Det, Notation, Trace, Transposed
from chainsym.reading.formulas.notation import Opaque, OpaqueArray

_MOST_WORDS = 2_000
_HIGHEST_POWER = 12
_MOST_RESTARTS = 6


class _Letter(NamedTuple):
    matrix: Hashable
    is_transposed: bool = False
    is_inverted: bool = False


_Word = tuple[_Letter, ...]
_Words = dict[_Word, sp.Expr]


class _Restart(Exception):
    """A sum that is inverted has been given a letter of its own."""


def agree_as_products(sides: sp.Tuple, definitions: Mapping[str, sp.Expr]) -> bool:
    """False says nothing. Every matrix that is inverted is taken to have an inverse."""
    algebra = _Algebra(definitions)
    for _ in range(_MOST_RESTARTS):
        try:
            return all(map(expands_to_zero, algebra.of(difference(*sides)).values()))
        except _Restart:
            continue
        except TooHard:
            break
    return False


class _Algebra:
    def __init__(self, definitions: Mapping[str, sp.Expr]) -> None:
        self._definitions = definitions
        self._replaced: dict[Hashable, _Words] = {}
        self._scalars: dict[Hashable, sp.Expr] = defaultdict(lambda: sp.Dummy(real=True))
        self._fresh = count()

    def of(self, node: sp.Expr) -> _Words:
        if node.is_Symbol and node.name in self._definitions:
            return self.of(self._definitions[node.name])
        if node.is_Symbol and not node.is_commutative:
            return {(): sp.S.One} if is_identity(node.name) else self._letter(node)
        if isinstance(node, Opaque):
            return (
                self._letter(node) if isinstance(node, OpaqueArray) else {(): self._scalars[node]}
            )
        if node.is_Add:
            return _collected(item for term in node.args for item in self.of(term).items())
        if node.is_Mul:
            return reduce(_product, map(self.of, node.args))
        if isinstance(node, Transposed):
            return _transposed(self.of(node.args[0]))
        if isinstance(node, Det | Trace):
            return {
                (): (self._det if isinstance(node, Det) else self._trace)(self.of(node.args[0]))
            }
        if node.is_Pow and set(base := self.of(node.base)) - {()}:
            exponent = worked_out(node.exp)
            if not exponent.is_Integer or not 0 < abs(exponent) <= _HIGHEST_POWER:
                raise TooHard
            return reduce(_product, [base if exponent > 0 else self._inverse(base)] * abs(exponent))
        if isinstance(node, Notation) or not (node.is_Atom or node.is_Pow or node.is_Function):
            raise TooHard
        inner = {part: self.of(part) for part in node.args}
        if not node.is_commutative or any(set(words) - {()} for words in inner.values()):
            raise TooHard
        return {(): put_in(node, {part: w.get((), sp.S.Zero) for part, w in inner.items()})}

    def _letter(self, matrix: Hashable) -> _Words:
        return self._replaced.get(matrix, {(_Letter(matrix),): sp.S.One})

    def _inverse(self, words: _Words) -> _Words:
        if len(words) == 1:
            ((word, multiple),) = words.items()
            return {
                tuple(x._replace(is_inverted=not x.is_inverted) for x in word[::-1]): 1 / multiple
            }
        used = [letter.matrix for word in words for letter in word]
        taken = {x.matrix for value in self._replaced.values() for word in value for x in word}
        for word, multiple in words.items():
            matrix = (
                word[0].matrix if len(word) == 1 and word[0] == _Letter(word[0].matrix) else None
            )
            if used.count(matrix) == 1 and matrix not in taken and multiple.is_Rational:
                rest = [(other, -n / multiple) for other, n in words.items() if other != word]
                self._replaced[matrix] = dict(
                    [((_Letter(next(self._fresh)),), 1 / multiple), *rest]
                )
                raise _Restart
        return {(_Letter(frozenset(words.items()), is_inverted=True),): sp.S.One}

    def _det(self, words: _Words) -> sp.Expr:
        if list(words.values()) != [1]:
            return self._scalars[Det, frozenset(words.items())]
        letters = next(iter(words))
        return sp.Mul(
            *(self._scalars[Det, x.matrix] ** (-1 if x.is_inverted else 1) for x in letters)
        )

    def _trace(self, words: _Words) -> sp.Expr:
        total = sp.S.Zero
        for word, multiple in words.items():
            while len(word) > 1 and _cancel(word[-1], word[0]):
                word = word[1:-1]
            both = (word, *_transposed({word: multiple}))
            turns = frozenset(w[n:] + w[:n] for w in both for n in range(len(w)))
            total += multiple * self._scalars[Trace, turns]
        return total


def _collected(terms: Iterable[tuple[_Word, sp.Expr]]) -> _Words:
    total: _Words = defaultdict(lambda: sp.S.Zero)
    for word, multiple in terms:
        total[word] += worked_out(multiple)
    return {word: multiple for word, multiple in total.items() if multiple != 0}


def _product(one: _Words, other: _Words) -> _Words:
    if len(one) * len(other) > _MOST_WORDS:
        raise TooHard
    return _collected((_joined(v, w), a * b) for v, a in one.items() for w, b in other.items())


def _joined(one: _Word, other: _Word) -> _Word:
    while one and other and _cancel(one[-1], other[0]):
        one, other = one[:-1], other[1:]
    return one + other


def _cancel(one: _Letter, other: _Letter) -> bool:
    return one == other._replace(is_inverted=not other.is_inverted)


def _transposed(words: _Words) -> _Words:
    return {
        tuple(x._replace(is_transposed=not x.is_transposed) for x in word[::-1]): multiple
        for word, multiple in words.items()
    }
