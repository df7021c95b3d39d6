"""What the evidence adds up to, and which statement is to blame."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from chainsym.checking.outcome import Outcome, Verdict
from chainsym.inferring.steps import SKIPPING, Kind, Step
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness
from chainsym.model.statements import Statement

# What each witness counts for where it is weak, and where it is strong.
_WEIGHTS = {
    Witness.LINK: (1, 4),
    Witness.BEFORE: (2, 4),
    Witness.AFTER: (2, 4),
    Witness.SOLUTION: (2, 4),
    Witness.DIMENSION: (2, 4),
    Witness.TWIN: (1, 4),
    Witness.FORM: (2, 4),
}
_QUERY, _REFUTATION = 4, 100


def weighed(
    statements: Sequence[Statement], steps: Sequence[Step], evidence: Iterable[Evidence]
) -> list[Step]:
    """The steps with their findings. Of two that disagree, more evidence or the later is blamed."""
    against: dict[int, list[Evidence]] = defaultdict(list)
    for said in evidence:
        if steps[said.statement].kind is not Kind.FOLLOWS or _outlasts(said, steps[said.statement]):
            against[said.statement].append(said)
    judged, blamed = list(steps), set[int]()
    for index in sorted(against, key=lambda index: (_weight(against[index]), index), reverse=True):
        # One slip is one finding: to disagree with a slip is none.
        standing = [
            said
            for said in against[index]
            if said.strength is Strength.CERTAIN or blamed.isdisjoint(said.sources)
        ]
        if standing and _weight(standing) >= _QUERY:
            blamed.add(index)
            judged[index] = replace(
                _finding(standing), trouble=steps[index].trouble, is_fault=steps[index].is_fault
            )
        elif standing:
            judged[index] = replace(steps[index], hint=_finding(standing))
    for link in statements:
        if (
            link.before
            and link.before.index in blamed
            and _leans_on(link.before, judged[link.index])
        ):
            judged[link.index] = SKIPPING
    for index in blamed:
        judged[index] = replace(judged[index], carried_into=_resting_on(index, statements, judged))
    return judged


def _leans_on(left: Statement, step: Step) -> bool:
    """It was shown only by taking the link before it at its word."""
    how = step.derivation
    return how is not None and (how.shown.first <= left.index or left.index in step.sources)


def _outlasts(said: Evidence, proof: Step) -> bool:
    """A slip of form is still one if it was copied from the line above."""
    return said.witness is Witness.FORM and said.strength is Strength.STRONG and bool(proof.sources)


def _weight_of(said: Evidence) -> int:
    is_certain = said.strength is Strength.CERTAIN
    return _REFUTATION if is_certain else _WEIGHTS[said.witness][said.strength is Strength.STRONG]


def _voices(evidence: Iterable[Evidence]) -> list[Evidence]:
    """The weightiest of each witness, the weightiest first."""
    best: dict[Witness, Evidence] = {}
    for said in sorted(
        evidence, key=lambda said: (-_weight_of(said), list(Witness).index(said.witness))
    ):
        best.setdefault(said.witness, said)
    return list(best.values())


def _weight(evidence: Iterable[Evidence]) -> int:
    return sum(map(_weight_of, _voices(evidence)))


def _finding(evidence: Sequence[Evidence]) -> Step:
    first, *others = voices = _voices(evidence)
    sentence = first.says
    if others and first.strength is not Strength.CERTAIN:
        sentence = f"{sentence.removesuffix('.')}; {others[0].says[0].lower()}{others[0].says[1:]}"
    outcome = Outcome(Verdict.UNDECIDED, sentence) if first.outcome is None else first.outcome
    if first.strength is not Strength.CERTAIN:
        outcome = replace(outcome, verdict=Verdict.UNDECIDED, detail=sentence, minor=False)
    earlier = (source for source in first.sources if source < first.statement)
    return Step(
        Kind.REFUTED if first.strength is Strength.CERTAIN else Kind.QUERY,
        outcome,
        tuple(earlier),
        next((said.mend for said in voices if said.mend), None),
        witnesses=tuple(str(said.witness) for said in voices),
    )


def _resting_on(
    slip: int, statements: Sequence[Statement], steps: Sequence[Step]
) -> tuple[int, ...]:
    """The statements that were shown from it as printed, at first or second hand."""
    touched = {slip}
    for link, step in zip(statements[slip + 1 :], steps[slip + 1 :], strict=True):
        goes_on = link.before is not None and link.before.index in touched
        if step.kind is Kind.FOLLOWS and (goes_on or not touched.isdisjoint(step.sources)):
            touched.add(link.index)
    return tuple(sorted(touched - {slip}))
