"""What `check` is asked, in one reading of its text: the links to judge, and the answer to give."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum
from functools import partial, reduce

import sympy as sp

from chainsym.checking.all_readings import FalseIfNegative
from chainsym.checking.definitions import with_nominal_values
from chainsym.checking.identity import check_identity
from chainsym.checking.lowering import has_notation
from chainsym.checking.lowering.claims import Triple, claim_of
from chainsym.checking.lowering.names import names_in
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.relations import check_relation
from chainsym.checking.verdicts import all_of, annotated, judged
from chainsym.declaring.ranges import domain_of
from chainsym.errors import InputError
from chainsym.numerics.budget import bounded, with_share
from chainsym.numerics.unevaluated import difference, worked_out
from chainsym.one_liners.answer import Answer, Echo
from chainsym.one_liners.arguments import answer_with
from chainsym.one_liners.question import Link, Question, Side
from chainsym.one_liners.repairs import mended
from chainsym.reading.formulas import Formula, Quantity, UnitFactor, write_formula

_EQUALS = ("=", "≈")


class Standing(Enum):
    """What a second reading of the text counts for, where the usual one does not hold."""

    UNLIKELY = "nothing"
    DOUBTFUL = "if it holds, there is no refutation"
    POSSIBLE = "if it holds, the claim does"
    RIVAL = "that too, and it must be refuted as well"


class Inquiry:
    def __init__(self, statement: Question) -> None:
        self._statement = statement
        self._given = [_valued(link) for link in statement.links]
        self._notes = list(statement.notes)
        self._links = list(self._to_judge())
        self._sides = sp.Tuple(*(side for link in self._links for side in _valued(link)[::2]))
        trees = [self._sides, *(side for triple in self._given for side in triple[::2])]
        self._domain = domain_of(trees)
        self._refuted: Link | None = None
        self._is_explained = False
        claim = claim_of(self._sides, "=", 0, self._given, None)
        has_units = any(node.unit for node in claim.trees.atoms(Quantity, UnitFactor))
        self.is_plain = not (has_units or has_notation(claim.changed(in_si)))
        """It is real algebra on symbols."""

    def _to_judge(self) -> Iterator[Link]:
        statement = self._statement
        if statement.sides:
            yield Link(statement.sides[0], "=", statement.sides[1])
        elif statement.is_either:
            yield _one_of(statement.claims)
        for first, *rest in () if statement.is_either else statement.claims:
            others = [link for chain in statement.claims for link in chain if link is not first]
            sides = (side for link in (*others, *statement.links) for side in link.triple[::2])
            name, elsewhere = first.left.written, sp.Tuple(first.right.written, *sides)
            if rest and name.is_Symbol and first.operator in _EQUALS and not elsewhere.has(name):
                self._notes.append(f"{name} is taken as the name of what follows it.")
                self._given.append(_valued(first))
                yield rest.pop(0)._replace(left=first.left)
            else:
                yield first
            yield from rest

    @property
    def in_brief(self) -> str:
        if any(formula.choices.get("imaginary") is False for formula in self._formulas):
            return "with i and j as real symbols"
        links = (*self._links, *self._statement.links)
        return f"if it means {', '.join(link.echo('').plain for link in links)}"

    @property
    def _formulas(self) -> list[Formula]:
        links = (*self._links, *self._statement.links)
        return [side.formula for link in links for side in (link.left, link.right) if side.formula]

    def standing_beside(self, usual: "Inquiry") -> Standing:
        choices = {key: value for f in self._formulas for key, value in f.choices.items()}
        # dy/dx = y/x and f(a + b) = f(a) + f(b) would hold, with d and f as factors.
        if any(choices.get(key) is False for key in ("differentials", "transposes", "special")):
            return Standing.UNLIKELY
        if choices.get("imaginary") is False:
            return Standing.DOUBTFUL if usual._refuted else Standing.POSSIBLE
        if choices.get("calls") is False:
            called = [{n for f in side._formulas for n in f.functions} for side in (usual, self)]
            return Standing.UNLIKELY if (called[0] - called[1]) & {"f", "g"} else Standing.DOUBTFUL
        is_close = any(choices.get(key) for key in ("bold", "units", "decimal_mark", "imaginary"))
        is_rival = (is_close and not usual.is_plain) or choices.get("convolutions")
        return Standing.RIVAL if is_rival else Standing.POSSIBLE

    def outcome(self, seconds: float, deadline: float) -> Outcome:
        return judged(lambda: bounded(seconds, lambda: all_of(self._outcomes()), until=deadline))

    def _outcomes(self) -> Iterator[Outcome]:
        if self.is_plain:  # refuses a huge number that shows only once symbols cancel
            with_share(0.1, lambda: [worked_out(in_si(side)) for side in self._sides])
        for done, link in enumerate(self._links, start=1):
            check = partial(check_relation, *_valued(link), self._given, self._domain)
            check = partial(check, whole=self._statement.whole)
            outcome = judged(check, 0.98 if done == len(self._links) else 0.6)
            if self._statement.sides and self.is_plain:
                outcome = self._taken_literally(link, outcome)
            if outcome.verdict == Verdict.REFUTED:
                self._refuted, self._is_explained = link, isinstance(outcome, FalseIfNegative)
            is_named = len(self._links) > 1 and not outcome
            yield annotated(outcome, f"In {link.echo('').plain}:") if is_named else outcome

    def _taken_literally(self, link: Link, outcome: Outcome) -> Outcome:
        """Two formulas are compared at every point that the assumptions allow, however odd."""
        has_equations = any(operator in _EQUALS for _, operator, _ in self._given)
        if not (has_equations and (outcome.conditions or outcome.verdict == Verdict.UNDECIDED)):
            return outcome
        conditions = (with_nominal_values(given.condition) for given in self._statement.links)
        left, _, right = _valued(link)
        literal = judged(partial(check_identity, left, right, self._domain.also(*conditions)), 0.5)
        return literal if literal.verdict == Verdict.REFUTED else outcome

    def answer(self, outcome: Outcome) -> Answer:
        statement = self._statement
        if outcome.counterexample:
            spelled = {symbol.name: spelling for symbol, spelling in statement.spellings.items()}
            point = {spelled.get(name, name): v for name, v in outcome.counterexample.items()}
            outcome = replace(outcome, counterexample=point)
        given = sp.Tuple(*(side for triple in self._given for side in triple[::2]))
        ranges = self._domain.range_conditions(self._domain.symbols_with(self._sides, given))
        claims = [link for chain in statement.claims for link in chain]
        labels = ["claim", *["or" if statement.is_either else "claim"] * len(claims)]
        echo = [
            *map(Side.echo, statement.sides, ("left", "right")),
            *map(Link.echo, claims, labels),
            *(link.echo("assuming") for link in statement.links),
            *(Echo("declared", write_formula(limit), sp.latex(limit)) for limit in ranges),
        ]
        notes, compared = list(self._notes), names_in(self._sides)
        if self.is_plain and statement.links and compared and not compared & names_in(given):
            notes.append("The assumptions name no symbol of either side.")
        return answer_with(outcome, echo, notes)

    def with_repairs(self, answer: Answer) -> Answer:
        link = self._refuted
        is_explained = answer.value is not None or self._is_explained
        if link is None or link.operator not in _EQUALS or is_explained:
            return answer
        is_left_printed = not self._statement.sides
        return mended(answer, link, self._given, self._domain, is_left_printed=is_left_printed)


def _valued(link: Link) -> Triple:
    left, operator, right = link.triple
    return with_nominal_values(left), operator, with_nominal_values(right)


def _one_of(claims: Sequence[Sequence[Link]]) -> Link:
    """x = 1 or x = 2, as (x − 1)(x − 2) = 0."""
    links = [link for chain in claims for link in chain]
    if len(links) > len(claims) or any(link.operator != "=" for link in links):
        raise InputError("Only single equations can be joined by 'or'.")
    gaps = (difference(link.left.written, link.right.written) for link in links)
    product = reduce(lambda one, other: sp.Mul(one, other, evaluate=False), gaps)
    return Link(Side(product, write_formula(product), ""), "=", Side(sp.S.Zero, "0", "0"))
