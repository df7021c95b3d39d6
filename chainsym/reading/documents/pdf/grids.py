"""Matrices, binomials and cases: rows and columns beside a tall bracket."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from chainsym.reading.documents.pdf.boxes import (
    SMALLER,
    Box,
    Illegible,
    Kind,
    around,
    extent_of,
    from_left,
    layers,
)
from chainsym.reading.documents.pdf.characters import CLOSING, FENCES, OPENING, OPERATORS
from chainsym.reading.documents.pdf.rows import anchor_of

_MATRICES = {"()": "pmatrix", "[]": "bmatrix", "{}": "Bmatrix", "||": "vmatrix", "‖‖": "Vmatrix"}
_BETWEEN_COLUMNS = 0.45

Spell = Callable[[Sequence[Box]], str]


def with_grids(boxes: Sequence[Box], spell: Spell) -> list[Box]:
    """The boxes, with each grid and its brackets as one. `spell` gives the LaTeX of a cell."""
    done: list[Box] = []
    opened: list[Box] = []
    for box in sorted(boxes, key=lambda box: box.order):
        done.append(box)
        if not (box.is_centred and box.kind is Kind.GLYPH and box.text in FENCES):
            continue
        mate = next((fence for fence in reversed(opened) if _are_mates(fence, box)), None)
        if mate:
            del opened[opened.index(mate) :]
            start = done.index(mate)
            inside = done[start + 1 : -1]
            if inside and _is_grid(inside):
                done[start:] = [_grid(mate, inside, box, spell)]
        elif box.text not in CLOSING:
            opened.append(box)
    for brace in reversed(opened):
        start = done.index(brace)
        if brace.text == "{" and (inside := _cases_after(brace, done[start + 1 :])):
            done[start : start + 1 + len(inside)] = [_grid(brace, inside, None, spell)]
    return done


def _are_mates(first: Box, second: Box) -> bool:
    is_pair = second.text in CLOSING if first.text in OPENING else first.text == second.text
    shift = abs(first.top - second.top) + abs(first.bottom - second.bottom)
    return is_pair and first.left < second.left and shift < 0.3 * first.size


def _is_grid(inside: list[Box]) -> bool:
    if len(layers(inside)) > 1:
        return True
    columns = _columns(inside, 0.8)
    ends = (max(column, key=lambda box: box.right).text for column in columns)
    return len(columns) > 1 and not any(end in OPERATORS or end in (",", ";") for end in ends)


def _cases_after(brace: Box, rest: list[Box]) -> list[Box]:
    """Up to where the row goes on, on the brace's own axis."""
    for index, box in enumerate(rest[1:], 1):
        is_on_axis = abs(box.axis - brace.axis) < 0.1 * box.size
        is_after = is_on_axis and around(rest[:index]).right <= around(rest[index:]).left + 0.1
        if is_after and len(layers(rest[:index])) > 1:
            return rest[:index]
    return rest if len(layers(rest)) > 1 else []


def _columns(boxes: list[Box], least_gap: float) -> list[list[Box]]:
    size = max(box.size for box in boxes)
    columns: list[list[Box]] = []
    edge = 0.0
    for box in from_left(boxes):
        if not columns or box.left - edge > least_gap * size:
            columns.append([])
        columns[-1].append(box)
        edge = max(edge, box.right + box.overhang)
    return columns


def _grid(opening: Box, inside: list[Box], closing: Box | None, spell: Spell) -> Box:
    whole = around([opening, *inside, *filter(None, [closing])])
    whole.text = "cases" if closing is None else ""
    try:
        whole.latex = _latex(opening, inside, closing, spell)
    except Illegible as reason:
        whole.fault = whole.fault or str(reason)
    return whole


def _latex(opening: Box, inside: list[Box], closing: Box | None, spell: Spell) -> str:
    rows = layers(inside)
    gap = 0.3 if extent_of(inside).size < SMALLER * opening.size else _BETWEEN_COLUMNS
    columns = _columns(inside, gap if closing and len(rows) > 1 else 0.8)
    name = _MATRICES.get(opening.text + closing.text) if closing else "cases"
    cells = [[[box for box in column if box in row] for column in columns] for row in rows]
    texts = [[spell(cell) if cell else "" for cell in row] for row in cells]
    if not name or abs(around(inside).middle - opening.middle) > 0.6 * opening.size:
        raise Illegible("rows stand between brackets that are not those of a matrix")
    if name == "pmatrix" and len(rows) == 2 and len(columns) == 1 and _is_binomial(opening, rows):
        return rf"\binom{{{texts[0][0]}}}{{{texts[1][0]}}}"
    entries = [text for row in texts for text in row]
    if closing and any(t.startswith("+") or t.endswith(("+", "-")) or "=" in t for t in entries):
        raise Illegible("rows between brackets may be a matrix or one long formula")
    if closing and not all(_is_aligned(column) for column in zip(*cells, strict=True)):
        raise Illegible("the columns of a matrix are not clear")
    body = r" \\ ".join(" & ".join(row) for row in texts)
    return rf"\begin{{{name}}} {body} \end{{{name}}}"


def _is_aligned(column: Sequence[list[Box]]) -> bool:
    cells = [around(cell) for cell in column if cell]
    return any(
        all(abs(getattr(a, side) - getattr(b, side)) < 0.3 * a.size for a, b in pairwise(cells))
        for side in ("centre", "left", "right")
    )


def _is_binomial(bracket: Box, rows: list[list[Box]]) -> bool:
    """Its rows stand as those of a fraction do, which is not as a column's."""
    upper, lower = map(anchor_of, rows)
    if upper.is_centred or lower.is_centred:
        return False
    step = (lower.baseline - upper.baseline) / upper.size
    is_small, is_of_tex = upper.size < SMALLER * bracket.size, 1.355 < step < 1.37
    is_of_lines = step < 1.225 or 1.238 < step < 1.246 or step > 1.45  # other fonts lie between
    if step < 1.05 if is_small else not (is_of_tex or is_of_lines):
        raise Illegible("two rows between brackets may be a column or a binomial")
    return is_small or is_of_tex
