"""Values in tables and lists, such as "| $k$ | 300 | N/m |" or "Mass $m$: 5 kg", as equations."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from chainsym.model.mentions import is_unit
from chainsym.quantities.marks import DIGITS
from chainsym.reading.documents import Math, Prose

_MATH = "\ufffc"
"""Stands for a formula, so that one pattern can run over the text of many passages."""
_UNIT = r"(?:\\(?:si|unit|mathrm|text|Omega)\b|\\%|\^\{?\\circ)[^=]*"
_LETTER = r"(?:\\\w+ ?\{?)?(?:\\[A-Za-z]+|[^\W\d_])\}?"
_NAME = re.compile(rf"(?!{_UNIT}){_LETTER}(?:_(?:\\\w+)?\{{[^=]*\}}|_\w)?")
_NUMBER = rf"[-−]?{DIGITS}(?<![.,])(?:[eE][-+]?\d+)?"
_POWER = r"(?:\s*\\(?:times|cdot)\s*10\^\{?-?\d+\}?)?"
_TYPESET = re.compile(rf"-?[\d.{{,}}]+{_POWER}(?:\\?[,; ~])*({_UNIT})?|(\\(?:SI|qty)\b[^=]*)")
_BRACKET = r"\s*[(\[]\s*([^\n|]{1,20}?)\s*[)\]]"
_ITEM = re.compile(rf"({_MATH}(?:{_BRACKET})?)\s*[:—]\s*((?:{_MATH}|{_NUMBER})(?: ?[^\s,;.]+)?)")

Cell = tuple[int, str]
"""Where it starts in the text of all the passages, and what it says."""


def with_listed_values(passages: Sequence[Math | Prose]) -> list[Math | Prose]:
    """As many passages, in which each listed value has moved to its name."""
    texts = [_MATH if isinstance(passage, Math) else passage.text for passage in passages]
    for n, (text, following) in enumerate(pairwise(texts)):
        texts[n] += "" if _MATH in (text, following) else "\n\n"  # two items of a list
    starts, found = [0, *accumulate(map(len, texts))], list(passages)

    def passage_at(place: int) -> int:
        return bisect_right(starts, place) - 1

    def typeset(place: int, text: str) -> str:
        return passages[passage_at(place)].text.strip() if text[:1] == _MATH else ""

    def unit_in(place: int, text: str) -> str:
        if re.fullmatch(_UNIT, typeset(place, text)):
            return typeset(place, text)
        is_one = re.search(r"[^\W\d]|[%°]", text) and is_unit(text)
        return "\\text{" + text.replace("%", r"\%") + "}" if is_one else ""

    for cells in _records("".join(texts)):
        marked = ((cell, cell[0] + cell[1].index(_MATH)) for cell in cells if _MATH in cell[1])
        names = [(cell, at) for cell, at in marked if _NAME.fullmatch(typeset(at, _MATH))]
        numbers = {c: re.match(_NUMBER, c[1]) or _TYPESET.fullmatch(typeset(*c)) for c in cells}
        values = [(cell, number) for cell, number in numbers.items() if number]
        if len(names) != 1 or len(values) != 1:
            continue
        ((label, at),), (((start, text), number),) = names, values
        row = cells.index((start, text))
        beside = [*cells[row + 1 : row + 2], *cells[cells.index(label) + 1 : row][-1:]]
        places = [(label[0] + m.start(1), m[1]) for m in re.finditer(_BRACKET, label[1])] + beside
        width = 1 if text[0] == _MATH else number.end()
        rest = text[width:].strip()
        units = (
            unit_in(*at) for at in ([(start + len(text) - len(rest), rest)] if rest else places)
        )
        unit = "" if number.lastindex else next(filter(None, units), "")
        is_alone = not (rest or any(re.search(rf"\d|{_MATH}", other) for _, other in beside))
        is_measured = is_alone and re.search(r"\d[.,]?\d\d|\.\d", number[0])
        if unit or number.lastindex or is_measured:
            name, holder = passages[passage_at(at)], passage_at(start)
            edit = len(name.text), len(name.text), rf" = {number[0]}\,{unit}"
            found[passage_at(at)] = replace(name, traced=name.traced.edited([edit]))
            if text[0] != _MATH:
                blank = start - starts[holder], start - starts[holder] + width, " " * width
                found[holder] = replace(found[holder], traced=found[holder].traced.edited([blank]))
    return found


def _records(text: str) -> Iterator[list[Cell]]:
    """The items of lists, the rows of tables, and the columns of a table with one row of values."""
    for item in _ITEM.finditer(text):
        yield [(item.start(1), item[1]), (item.start(3), item[3])]
    lines = re.finditer(r"(?s)\S.*?(?=\n\n|\Z)", text)
    cells = (re.compile(r"[^|\s](?:[^|]*[^|\s])?").finditer(text, *line.span()) for line in lines)
    for width, alike in groupby(([(c.start(), c[0]) for c in row] for row in cells), len):
        rows = list(alike) if width > 1 else []
        yield from rows
        if len(rows) in (2, 3) and all(_MATH in text for _, text in rows[0][1:]):
            yield from map(list, zip(*rows, strict=True))
