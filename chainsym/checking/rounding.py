"""A claim whose numbers keep their printed digits and units, with the rounding carried through."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from chainsym.checking.follows import Void
from chainsym.checking.lowering import has_notation
from chainsym.checking.lowering.claims import Claim
from chainsym.checking.lowering.quantities import in_si
from chainsym.checking.outcome import Outcome, Verdict
from chainsym.checking.verdicts import annotated, unsettled
from chainsym.declaring.symbols import rounded
from chainsym.numerics.unevaluated import BINDING, put_in
from chainsym.quantities.units import read_unit
from chainsym.reading.formulas import Quantity, UnitFactor

Judge = Callable[[Claim], Outcome]

_FEWEST_DIGITS = 2
_MOST_WHOLE_DIGITS = 6


def check_as_printed(claim: Claim, judge: Judge) -> Outcome:
    """`judge` gets claims with no printed numbers left in them, and no ≈."""
    plain = replace(claim, operator="==") if claim.operator == "≈" else claim
    exact = judge(plain.changed(in_si))
    units = [read_unit(n.unit) for n in claim.trees.atoms(Quantity, UnitFactor) if n.unit]
    if not units and (exact or not claim.trees.has(Quantity)):
        return exact
    is_equation = plain.operator == "=="
    if is_equation and (calculated := _as_calculation(claim, bool(units))) is not None:
        is_exact = exact.verdict == Verdict.PROVED and calculated.verdict != Verdict.REFUTED
        return replace(exact, value=calculated.value) if is_exact else calculated
    if any(unit.zero for unit in units):
        return unsettled("degrees may be a temperature or a difference here. Write them in kelvin")
    blurred = _rounded_in(claim) if is_equation else set()
    if exact or not blurred:
        return _with_units_checked(plain, exact, judge)

    def size(number: Quantity) -> sp.Expr:
        return rounded(number.digits) if number in blurred else number.value

    outcome = judge(plain.changed(lambda tree: in_si(tree, size)))
    if outcome.verdict == exact.verdict or (isinstance(exact, Void) and not outcome):
        return exact
    outcome = replace(outcome, verdict=Verdict.CONSISTENT) if outcome else outcome
    return _with_units_checked(plain, outcome, judge, size)


def _rounded_in(claim: Claim) -> set[Quantity]:
    """In a formula 0.5 and 0.25 are exact, and 0.785 is not. A side that is one number never is."""
    sides = [_unsigned(side) for side in (*claim.sides, *(s for e in claim.equations for s in e))]
    entries = [entry for node in claim.sides.atoms(sp.Tuple) for entry in node.args]
    results = {*sides[:2], *map(_unsigned, entries)}
    exponents = {
        n
        for power in claim.trees.atoms(sp.Pow)
        for n in power.exp.atoms(Quantity)
        if n == _unsigned(power.exp)
    }
    found = set()
    for number in claim.trees.atoms(Quantity) - exponents:
        digits = len(number.digits.partition("e")[0].replace(".", "").lstrip("0"))
        if "." in number.digits:
            is_measured = number in (*results, *sides) or number.unit
            is_rounded = digits >= _FEWEST_DIGITS + (not is_measured) or claim.operator == "≈"
        else:
            is_rounded = number in sides[:2] and _FEWEST_DIGITS <= digits <= _MOST_WHOLE_DIGITS
            is_rounded &= bool(number.unit) or claim.operator == "≈" or not claim.sides.free_symbols
        if is_rounded:
            found.add(number)
    return found


def _unsigned(tree: sp.Basic) -> sp.Basic:
    factors = [factor for factor in sp.Mul.make_args(tree) if factor != -1] if tree.is_Mul else []
    return factors[0] if len(factors) == 1 else tree


def _as_calculation(claim: Claim, has_units: bool) -> Outcome | None:
    """The verdict of `number`, where the assumptions only give each symbol a value."""
    from chainsym.checking.calculations import check_arithmetic
    from chainsym.checking.given_values import read_given

    is_decimal = any("." in number.digits for number in claim.trees.atoms(Quantity))
    if claim.limits or not (has_units or is_decimal or claim.operator == "≈" or _rounded_in(claim)):
        return None
    if claim.trees.has(sp.Derivative, *BINDING):  # no value may be put in for their variables
        return None
    values, formulas = {}, {}
    for symbol, body in claim.equations:
        if not symbol.is_Symbol or symbol in values or symbol in formulas:
            return None
        if text := _as_text(body):
            values[symbol] = read_given(symbol.name, text)
        else:
            formulas[symbol] = body
    left, right = claim.sides
    if _as_text(left) and not _as_text(right):
        left, right = right, left
    name = left.name if left.is_Symbol else ""
    for _ in formulas:
        left, right = put_in(left, formulas), put_in(right, formulas)
    numbered = replace(claim, left=left, right=right, given=())
    if numbered.sides.free_symbols - values.keys() or has_notation(numbered.changed(in_si)):
        return None
    outcome, _ = check_arithmetic(left, claim.operator, right, values, name=name)
    return outcome if _as_text(claim.right) else replace(outcome, repair=None)


def _as_text(tree: sp.Expr) -> str:
    number = _unsigned(tree)
    if not isinstance(number, Quantity):
        return ""
    return "-" * (sp.Mul.make_args(tree).count(-1) % 2) + number.text


def _with_units_checked(
    claim: Claim, outcome: Outcome, judge: Judge, size: Callable[[Quantity], sp.Expr] | None = None
) -> Outcome:
    """What holds in SI holds in any other units too, unless the dimensions disagree."""
    nodes = sorted((n for n in claim.trees.atoms(Quantity, UnitFactor) if n.unit), key=str)
    powers = {node: dict(read_unit(node.unit).dimension) for node in nodes}
    bases = sorted({base for dimension in powers.values() for base in dimension})
    if not outcome or not bases:
        return outcome
    factors = {base: sp.prime(place) ** 2 for place, base in enumerate(bases, start=1)}
    rescaled = {
        node: sp.Mul(node, *(sp.S(factors[b]) ** n for b, n in dimension.items()), evaluate=False)
        for node, dimension in powers.items()
    }
    other = judge(claim.changed(lambda tree: in_si(put_in(tree, rescaled), size)))
    if other:
        return outcome
    reason = "the numbers agree in SI, but the units do not"
    is_bare = any(
        not n.unit and ("." in n.digits or n.value > 9) for n in claim.trees.atoms(Quantity)
    )
    values = (_unsigned(s) for e in (claim.sides, *claim.equations) for s in e if _as_text(s))
    if is_bare or any(value.value and not value.unit for value in values):
        return annotated(outcome, notes=["A number without a unit is taken to be in SI."])
    if (
        other.verdict == Verdict.REFUTED
        and not claim.sides.free_symbols - claim.stated.free_symbols
    ):
        return Outcome(Verdict.REFUTED, f"T{reason[1:]}.", {})
    return unsettled(reason)
