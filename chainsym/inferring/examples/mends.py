"""Edits of a side's numbers, in the notation that its author used."""

import re
from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from chainsym.checking.given_values import Given
from chainsym.declaring.dimensions import Dimensions, Mismatch, Unknown
from chainsym.errors import InputError
from chainsym.inferring.examples.estimates import estimate, size_of, with_symbols
from chainsym.inferring.examples.values import Filling
from chainsym.inferring.steps import Mend
from chainsym.quantities.numbers import written_like
from chainsym.quantities.units import si_unit_of
from chainsym.reading.formulas import Formula, Relation
from chainsym.reading.formulas.notation import unit_in_latex
from chainsym.reading.formulas.outline import Part

_TYPED_NUMBER = re.compile(
    r"[-−]?\.?\d(?:\d|(?:[.,]|\{,\}|\\,| )(?=\d))*"
    r"(?:[eE][-+]?\d+|\s*(?:\\times|\\cdot|[×·])\s*10\^(?:\{[^{}]*\}|\d))?"
)
_SIUNITX = re.compile(r"\\(?:SI|qty|num)\b")
_PREFIXES: dict[int | None, str] = dict(zip(range(-12, 10, 3), [*"pnµm", "", *"kMG"], strict=True))
_DECIMAL_COMMA = re.compile(r"\d(\{,\}|,)(?!\d{3}\b)\d")


def with_result(side: Formula, printed: Given | None, value: float | None) -> Mend | None:
    """Only the digits change, so that the unit stays as the author typed it."""
    typed = _TYPED_NUMBER.search(side.text)
    if typed is None or value is None or not (printed and printed.number):
        return None
    new = _spelt(written_like(printed.number, sp.Rational(value)).split()[0], typed[0], side)
    sign = re.match(r"\s*[-−]\s*", side.text[: typed.start()])
    start, end = (side.span[0] + at for at in typed.span())
    changes = [(side.span[0], side.span[0] + sign.end(), "")] if sign else []
    return Mend((*changes, (start, end, new)), f"write {new} for {printed.digits}")


def with_unit(side: Formula, printed: Given | None, filling: Filling) -> Mend | None:
    """The unit in which the calculation gives these digits, if there is one."""
    tree, typed = with_symbols(filling.left)
    inputs, value = {**typed, **filling.givens}, estimate(filling.left, filling.givens)
    try:
        unit = si_unit_of(Dimensions({s: g.unit for s, g in inputs.items()}).of(tree) or {}).text
    except (Mismatch, Unknown, InputError):
        return None
    exponent = size_of(printed, False, True).power_of_ten_to(value) if printed and value else None
    digits = _TYPED_NUMBER.search(side.text)
    takes_prefix = not exponent or re.match(r"[^\W\dk]+\b(?!\^)", unit)
    if not (printed and digits and exponent in _PREFIXES and takes_prefix) or "^(" in unit:
        return None
    unit = _PREFIXES[exponent] + unit
    is_macro = _SIUNITX.search(side.text)
    new = rf"\SI{{{digits[0]}}}{{{unit}}}" if is_macro else rf"{digits[0]}\,{unit_in_latex(unit)}"
    return Mend(((*side.span, new),), f"write {unit or 'no unit'} for {printed.unit.text}")


def with_values(side: Formula, changes: Sequence[tuple[Given, Given]]) -> Mend | None:
    """With each of these numbers replaced by a value."""
    edits, words = [], []
    for number, value in changes:
        digits = value.digits.lstrip("-")
        if number.unit.text and value.unit.text and number.unit != value.unit:
            digits = f"{abs(value.size * value.unit.scale / number.unit.scale):.6g}"
        words.append(f"{digits} for {number.digits}")
        for start, end in _places(side, number):
            if typed := _TYPED_NUMBER.search(side.text, start, end):
                span = side.span[0] + typed.start(), side.span[0] + typed.end()
                edits.append((*span, _spelt(digits, typed[0], side)))
    return Mend(tuple(sorted(set(edits))), f"write {' and '.join(words)}") if edits else None


def as_formula(link: Relation, values: Mapping[sp.Symbol, Given]) -> Mend | None:
    """For its left side, the formula that its right side works out with these numbers."""
    formula, calculation = link.left, link.right
    numbers = {formula.spellings[s]: n for s, n in values.items() if s in formula.spellings}
    places = [(span, name) for name, n in numbers.items() for span in _places(calculation, n)]
    if len(dict(places)) < len(places) or len({name for _, name in places}) < len(values):
        return None
    text = calculation.text
    for (start, end), name in sorted(places, reverse=True):
        text = f"{text[:start]}{name}{' ' * text[end : end + 1].isalnum()}{text[end:]}"
    return Mend(((*formula.span, text),), f"write {text} for {formula.text}")


def _places(side: Formula, number: Given) -> Iterator[tuple[int, int]]:
    """Each with the unit that goes with the number."""
    for part in _parts(side.outline):
        first = part.tokens[0] if part.tokens else part
        if first.kind == "NUMBER" and first.value == number.digits.lstrip("-"):
            yield part.start, part.end


def _parts(part: Part) -> Iterator[Part]:
    yield part
    for inner in part.parts:
        yield from _parts(inner)


def _spelt(digits: str, old: str, side: Formula) -> str:
    """With the author's decimal mark and power of ten."""
    if comma := _DECIMAL_COMMA.search(side.text):
        digits = digits.replace(".", comma[1])
    if re.search(r"\d[eE]", old) or _SIUNITX.search(side.text):
        return digits
    times = r"\cdot" if r"\cdot" in side.text else r"\times"
    return re.sub(r"e\+?(-?\d+)", lambda power: f" {times} 10^{{{power[1]}}}", digits)
