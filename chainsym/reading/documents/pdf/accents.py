"""Putting each accent on the letter, or the few letters, that it stands over."""

import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from chainsym.reading.documents.pdf.boxes import Box, around, index_of
from chainsym.reading.documents.pdf.characters import ACCENTS
from chainsym.reading.documents.pdf.spelling import built

_LONGEST = 12


def with_accents(boxes: list[Box]) -> list[Box]:
    boxes = list(boxes)
    accents = [box for box in boxes if box.text in ACCENTS or box.text == "→"]
    for accent in sorted(accents, key=lambda box: -box.bottom):  # of two, the lower first
        index = index_of(boxes, accent)
        for start, stop in (
            _neighbours(index, len(boxes)) if accent in boxes[index : index + 1] else ()
        ):
            base = [box for box in boxes[start:stop] if box is not accent]
            if whole := _accented(accent, base):
                boxes[start:stop] = [whole]
                break
    return boxes


def _neighbours(index: int, count: int) -> Iterator[tuple[int, int]]:
    for length in range(1, _LONGEST):
        if index + length < count:
            yield index, index + length + 1
        if index >= length:
            yield index - length, index + 1


def _accented(accent: Box, parts: list[Box]) -> Box | None:
    base, first = around(parts), parts[0]
    if not all(part.size for part in parts) or base.height > 1.6 * base.size:
        return None
    shift, gap = (accent.centre - base.centre) / base.size, (base.top - accent.bottom) / base.size
    is_letter = len(parts) == 1
    if is_letter and (accent.text, first.text) == ("¯", "h") and -0.3 < gap < -0.05:
        return replace(first, text="ℏ", order=base.order) if abs(shift) < 0.3 else None
    # An accent follows the slant of a single letter, and the more so of a tall one.
    slant = 0.08 if not is_letter else 0.3 if first.height > 0.55 * base.size else 0.18
    lag = 0.25 if is_letter and accent.text == "\u20d7" else 0.1
    if not (-lag < shift < slant and -0.1 < gap < 0.27):
        return None
    if accent.text == "→" and (accent.size > 1.05 * base.size or base.width < 0.3 * accent.width):
        return None
    if accent.width > base.width + 0.6 * base.size and accent.text != "→":
        return None
    command, mark = ACCENTS.get(accent.text, (r"\vec", ""))
    letter = unicodedata.normalize("NFC", first.text.replace("ı", "i") + mark)
    is_text = is_letter and not (first.is_math or accent.is_math) and len(letter) == 1
    if is_text and command not in (r"\dot", r"\ddot", r"\hat", r"\bar", r"\tilde"):
        return replace(first, text=letter, order=min(first.order, accent.order))
    whole = built([*parts, accent], f"{command}{{#}}", parts)
    whole.left, whole.right, whole.overhang = base.left, base.right, parts[-1].overhang
    if is_text:  # in a word it is a letter, and by itself a symbol
        whole.text, whole.style, whole.is_math = letter, first.style, False
    return whole
