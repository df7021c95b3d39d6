"""A relation with what is given for it, before and after its notation is lowered."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from chainsym.checking.follows import Question
from chainsym.checking.follows.elimination import Equation
from chainsym.checking.lowering.names import is_free_real, is_free_whole
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.numerics.domain import Domain
from chainsym.numerics.unevaluated import put_in
from chainsym.reading.formulas import ExplicitMatrix

Triple = tuple[sp.Expr, str, sp.Expr]

SIGN = sp.Symbol("±1", real=True)


class Unjudged(Exception):
    """The notation has no scalar form here. The message says why, as a clause."""


@dataclass(frozen=True)
class Claim:
    left: sp.Expr
    operator: str
    """One of == ≈ < <= > >= !=."""
    right: sp.Expr
    given: tuple[Triple, ...]
    domain: Domain
    is_either: bool = False
    """Its ± says that one of the signs fits, not that both do."""

    @property
    def equations(self) -> list[Equation]:
        return [(left, right) for left, operator, right in self.given if operator in ("==", "≈")]

    @property
    def limits(self) -> list[Triple]:
        return [triple for triple in self.given if triple[1] not in ("==", "≈")]

    @cached_property
    def stated(self) -> sp.Tuple:
        """The given equations, as one tree."""
        return sp.Tuple(*self.equations)

    @cached_property
    def sides(self) -> sp.Tuple:
        return sp.Tuple(self.left, self.right)

    @cached_property
    def trees(self) -> sp.Tuple:
        """The sides, and those of all that is given."""
        return sp.Tuple(self.left, self.right, *(s for a, _, b in self.given for s in (a, b)))

    def changed(self, change: Callable[[sp.Expr], sp.Expr]) -> "Claim":
        given = tuple((change(a), operator, change(b)) for a, operator, b in self.given)
        return replace(self, left=change(self.left), right=change(self.right), given=given)

    def with_whole(self, symbols: Iterable[sp.Symbol], **sign: bool) -> "Claim":
        free = (s for s in symbols if is_free_real(s) or (sign and is_free_whole(s)))
        whole = {s: sp.Symbol(s.name, integer=True, **sign) for s in free}
        if not whole:
            return self
        conditions = tuple(put_in(condition, whole) for condition in self.domain.conditions)
        claim = replace(self, domain=replace(self.domain, conditions=conditions))
        return claim.changed(lambda tree: put_in(tree, whole))


def both_ways(equations: Iterable[Sequence[sp.Expr]]) -> Iterator[Equation]:
    return (sides for a, b in equations for sides in ((a, b), (b, a)))


def claim_of(
    left: sp.Expr,
    operator: str,
    right: sp.Expr,
    given: Iterable[Triple | sp.Rel],
    domain: Domain | None,
) -> Claim:
    triples = [(g.lhs, g.rel_op, g.rhs) if isinstance(g, sp.Rel) else g for g in given]
    claim, *rest = (
        (_as_tree(a), "==" if sign == "=" else sign, _as_tree(b))
        for a, sign, b in ((left, operator, right), *triples)
    )
    return Claim(*claim, tuple(rest), domain or Domain())


def _as_tree(side: sp.Basic) -> sp.Expr:
    if isinstance(side, sp.MatrixBase):
        return ExplicitMatrix(*(sp.Tuple(*row) for row in side.tolist()))
    return sp.sympify(side, strict=True)


@dataclass(frozen=True, kw_only=True)
class Lowered(Question):
    """A question on real scalars, and what its answer says of the claim.

    The claim holds if one form that `proves` holds. It is false if each reading has a form that
    `refutes` and is false.
    """

    reading: tuple[int, ...] = ()
    proves: bool = True
    refutes: bool = True
    stands_in: bool = False
    """It refutes only if the other forms of its reading have void assumptions."""
    is_guess: bool = False
    """It takes more to be constant than the notation says, so no zero may be forced."""
    answer: Outcome | None = None
    """Where it is known without comparing the pairs."""
    best: Verdict = Verdict.PROVED
    doubt: str = ""
    """Why an answer that does not count leaves the claim open."""
    preface: str = ""
    conditions: Sequence[str] = ()
    notes: Sequence[str] = ()

    def unrefuting(self, doubt: str) -> "Lowered":
        return replace(self, refutes=False, doubt=self.doubt or doubt) if doubt else self
