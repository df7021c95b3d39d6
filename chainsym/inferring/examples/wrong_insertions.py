"""Evidence against the numbers put in: U/R = 21/4 after U = 12 V, or πr² = π·3.5 after r = 3.5."""

from dataclasses import replace

import sympy as sp

from chainsym.checking.given_values import Given
from chainsym.checking.outcome import Verdict
from chainsym.inferring.examples import mends
from chainsym.inferring.examples.estimates import (
    SLOPPY,
    agree,
    estimates,
    looks_mistyped,
    may_be_converted,
    numbers_in,
    size_of,
)
from chainsym.inferring.examples.insertions import Insertion, stands_for
from chainsym.inferring.examples.recomputing import Recomputer, doubt
from chainsym.inferring.examples.values import Filling, Ledger, is_measured
from chainsym.inferring.witnesses.evidence import Evidence, Strength, Witness

WEAK, STRONG, CERTAIN = Strength


def against_insertion(insertion: Insertion, recomputer: Recomputer) -> Evidence | None:
    """It is certain where the next link is false, and its result follows from the formula."""
    link, filling = insertion.link, insertion.filling
    evidence = changed_value(insertion, recomputer.ledger) or _other_form(insertion)
    following = recomputer.facts.following(link, 1)
    if not following or following[0].before is not link:
        return evidence
    result, values = following[0].relation.right.written, {**insertion.put_in, **insertion.known}
    if not agree(filling.left, result, values) or agree(filling.right, result, {}):
        return evidence
    outcome, _ = recomputer.compared(Filling(filling.right, result), following[0])
    if outcome.verdict != Verdict.REFUTED:
        return evidence
    is_explained = evidence and evidence.witness is Witness.TWIN
    slip = evidence.says[:-1] if evidence and is_explained else "The numbers put in are amiss"
    says = f"{slip}; the result follows from the formula, and not from these numbers."
    outcome = replace(outcome, detail=says, minor=False, repair=None, value=None)
    mend = evidence.mend if evidence and is_explained else None
    return Evidence(Witness.LINK, link.index, CERTAIN, says, filling.sources, mend, outcome)


def changed_value(insertion: Insertion, ledger: Ledger) -> Evidence | None:
    """A number that the example has printed before may well be the value of another case."""
    link, known, changed = insertion.link, insertion.known, insertion.changed
    values = {symbol: insertion.filling.values[symbol] for symbol in changed}

    def is_slip(symbol: sp.Symbol, number: Given) -> bool:
        value, source = known[symbol], {symbol: values[symbol]}
        if stands_for(number, value) or size_of(number).meets(size_of(value), SLOPPY):
            return False
        if any(stands_for(number, known[other]) for other in changed):
            return ledger.is_sure(source, link)
        if is_other_case or not ledger.is_unchanged(source, link):
            return False
        # Among symbols that have no value, only its unit tells whose number it is.
        is_alike = number.unit.dimension == value.unit.dimension != ()
        is_plain = (is_alike or insertion.is_complete) and ledger.is_sure(source, link)
        is_plain &= not may_be_converted(number, value)
        return is_plain or number.value == value.value or looks_mistyped(number, value.size)

    if not any(ledger.is_unchanged({symbol: values[symbol]}, link) for symbol in changed):
        return None
    is_other_case = any(ledger.was_printed(number, link) for number in changed.values())
    # Where the formula's own numbers are gone, a part of it has been worked out beforehand.
    own = {number.value for number in numbers_in(insertion.filling.left)}
    is_literal = not insertion.put_in or own <= {number.value for number in insertion.numbers}
    strength = STRONG if is_literal and any(is_slip(*pair) for pair in changed.items()) else WEAK
    says = ", and ".join(
        f"{number.text} is put in for {known[symbol].name}, which was {known[symbol].text}"
        for symbol, number in changed.items()
    )
    mend = mends.with_values(link.relation.right, [(n, known[s]) for s, n in changed.items()])
    filling = replace(insertion.filling, values=values)
    return doubt(Witness.TWIN, link, strength, f"{says}.", filling, mend)


def _other_form(insertion: Insertion) -> Evidence | None:
    """Each value is in the calculation and no other number is, so the two differ in form."""
    link, filling, known = insertion.link, insertion.filling, insertion.known
    numbers = {s: n for s in known for n in insertion.numbers if stands_for(n, known[s])}
    if insertion.put_in or insertion.strangers or numbers.keys() != filling.left.free_symbols:
        return None
    pairs = list(estimates(*filling.sides, known))
    if not pairs or any(ours.power_of_ten_to(theirs) is not None for ours, theirs in pairs):
        return None
    ours, theirs = (f"{side.value:.4g}" for side in pairs[0])
    says = f"With these very values the formula gives {ours}, but the calculation {theirs}."
    mend = None if filling.formulas else mends.as_formula(link.relation, numbers)
    is_plain = is_measured(filling.right) and all(given.size > 0 for given in known.values())
    is_plain &= not filling.left.has(sp.Function) and not any(g.unit.turn for g in known.values())
    return doubt(Witness.BEFORE, link, STRONG if is_plain else WEAK, says, filling, mend)
