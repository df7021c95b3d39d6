"""Signs that are printed as several glyphs, such as a tall bracket or ≠, made one box again."""

from dataclasses import replace

from chainsym.reading.documents.pdf.boxes import BOLDER, Box, Kind, around
from chainsym.reading.documents.pdf.characters import (
    FENCES,
    LARGE_OPERATORS,
    NOT,
    OVERLAID,
    TALL,
    UNKNOWN,
)

_TALL = {frozenset(pieces): sign for pieces, sign in (TALL | {f: f for f in FENCES}).items()}
_STRAIGHT = frozenset("⎜⎟⎢⎥⎪⏐" + UNKNOWN)
_PIECES = _STRAIGHT.union(*_TALL)
_STRETCHED = ("\u20d7", "⏟", "⏞")
_BRACES = {"╰╮╭╯": "⏟", "╭╯╰╮": "⏞"}

Joined = tuple[Box, int]
"""A sign, and how many boxes went into it."""


def whole_signs(boxes: list[Box]) -> list[Box]:
    done: list[Box] = []
    index = 0
    while index < len(boxes):
        box, count = boxes[index], 1
        if box.kind is Kind.GLYPH and not box.text.isalnum():
            box, count = next(filter(None, (join(boxes, index) for join in _JOINS)), (box, 1))
            is_large = box.text in FENCES and box.height > 1.12 * box.size
            if is_large or box.text in LARGE_OPERATORS:
                box.centred()
        index += count
        if done and box.left < done[-1].right and (both := _overlaid(done[-1], box)):
            done[-1] = both
        else:
            done.append(box)
    return done


def _sign(parts: list[Box], text: str, like: Box | None = None) -> Box:
    return replace(around(parts, like), kind=Kind.GLYPH, text=text)


def _tall(boxes: list[Box], start: int) -> Joined | None:
    parts = [boxes[start]]
    for box in boxes[start + 1 : start + 200] if parts[0].text in _PIECES else ():
        last = parts[-1]
        is_in_line = abs(box.left - last.left) < 0.1 * box.size and box.middle != last.middle
        if not (box.text in _PIECES and is_in_line and box.touches(around(parts), 0.3)):
            break
        parts.append(box)
    pieces = frozenset(part.text for part in parts) - _STRAIGHT
    # OpenType fonts may call a straight piece by the name of the whole.
    sign = _TALL.get(pieces) or _TALL.get(pieces.difference(FENCES, "√"))
    if len(parts) == 1 or not sign:
        return None
    fault = next(part.fault for part in parts if part.text != UNKNOWN)
    return replace(_sign(parts, sign), fault=fault).centred(), len(parts)


def _dots(boxes: list[Box], start: int) -> Joined | None:
    parts = boxes[start : start + 3]
    first, last = parts[0], parts[-1]
    if first.text not in (".", "⋅") or [part.text for part in parts] != [first.text] * 3:
        return None
    if abs(last.left - first.left) > 1.3 * first.size:
        return None
    if abs(last.baseline - first.baseline) < 0.1:
        return replace(_sign(parts, "…" if first.text == "." else "⋯"), is_math=first.is_math), 3
    dots = _sign(parts, "⋮" if abs(last.left - first.left) < 0.1 else "⋱", last)
    dots.baseline = dots.bottom
    return dots, 3


def _brace(boxes: list[Box], start: int) -> Joined | None:
    parts = boxes[start : start + 6] if boxes[start].text in ("╰", "╭") else []
    for count in (4, 6):  # a narrow one has no rules between its tips
        if sign := _BRACES.get("".join(part.text for part in parts[:count] if part.size)):
            return _sign(parts[:count], sign), count
    return None


def _defining(boxes: list[Box], start: int) -> Joined | None:
    parts = boxes[start : start + 2]
    if [part.text for part in parts] != [":", "="] or not parts[0].touches(parts[1], 1):
        return None
    return _sign(parts, ":=", parts[1]), 2


_JOINS = (_tall, _dots, _brace, _defining)


def _overlaid(first: Box, second: Box) -> Box | None:
    if first.text == second.text and first.text in _STRETCHED and first.touches(second, 0.5):
        return _sign([first, second], first.text)
    if first.text == second.text and first.size:
        shift = abs(first.left - second.left) + abs(first.baseline - second.baseline)
        if shift < 0.1 * first.size:  # the poor man's bold
            return replace(first, style=BOLDER.get(first.style, first.style))
    sign = OVERLAID.get(first.text + second.text)
    if not sign or not first.touches(second, 0.15 * first.size):
        return None
    if first.right - second.left < 0.08 * first.size:
        return None
    return _sign([first, second], sign, first if second.text == NOT else second)
