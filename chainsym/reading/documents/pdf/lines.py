"""The printed lines of a page in the order of drawing, each with its equation number."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from statistics import mode

from chainsym.reading.documents.pdf.accents import with_accents
from chainsym.reading.documents.pdf.boxes import SMALLER, Box, Kind, Style, around, extent_of
from chainsym.reading.documents.pdf.joining import whole_signs
from chainsym.reading.documents.pdf.pages import Page
from chainsym.reading.documents.pdf.rows import Atom
from chainsym.reading.documents.pdf.spelling import row_of
from chainsym.reading.documents.pdf.stacking import stacked
from chainsym.reading.documents.traced import Region

_NUMBER = re.compile(
    r"\(((?:[A-Z]{1,3}[.-]?)?\d+(?:[./–-]\d+)*\.?[a-z]?[′'’]*|[∗*⋆†]+|[A-Z]{1,5})\)"
)
_LONGEST_NUMBER = 12
_REACH = 0.42  # more than the space beside a relation, and less than that after a bullet


@dataclass(eq=False)
class Line:
    page: int
    boxes: list[Box]
    extent: Box
    number: str | None = None
    number_box: Box | None = None
    marks: list[Box] = field(default_factory=list)
    """The rules and drawings that reach into it, and are no part of a formula."""
    drawings: list[Box] = field(default_factory=list)
    """All those of its page."""

    @cached_property
    def atoms(self) -> list[Atom]:
        atoms = row_of(self.boxes)
        for mark in self.marks:
            for atom in atoms:
                reach = _REACH * atom.box.size
                if mark.left < atom.right + reach and atom.box.left - reach < mark.right:
                    atom.fault = atom.fault or "a line or a picture is drawn in it"
        return atoms

    @cached_property
    def size(self) -> float:
        return mode(box.size for box in self.boxes)

    @property
    def is_bold(self) -> bool:
        letters = [box for box in self.boxes if box.text.isalpha() and not box.is_math]
        return len(letters) > 2 and all(b.style in (Style.BOLD, Style.BOLD_ITALIC) for b in letters)

    @property
    def region(self) -> Region:
        return self.region_of([self.extent, self.number_box or self.extent])

    def region_of(self, boxes: list[Box]) -> Region:
        box = around(boxes)
        return Region(self.page, *(round(x, 2) for x in (box.left, box.top, box.right, box.bottom)))


def lines_of(page: Page) -> list[Line]:
    boxes = stacked(with_accents(whole_signs(page.boxes)))
    printed, numbers = _without_numbers([box for box in boxes if box.size])
    lines = [
        Line(page.number, run, extent_of(run))
        for run in map(_unnumbered, _rejoined(_runs(printed)))
    ]
    for number, box, is_left in numbers:
        earlier = [line for line in lines if line.extent.order < box.order]
        near = lines[len(earlier) :][:1] if is_left else earlier[-1:]
        for line in near:
            if is_left or box.left > line.extent.centre:
                line.number, line.number_box = number, box
    marks = _without_frames([box for box in boxes if not box.size])
    for line in lines:
        close = (mark for mark in marks if mark.touches(line.extent, _REACH * line.extent.size))
        line.marks = [mark for mark in close if _reaches_into(mark, line)]
        line.drawings = marks
    return lines


def _runs(boxes: list[Box]) -> list[list[Box]]:
    """A box stays in the line if it reaches into its height. One that goes back must do so well."""
    runs: list[list[Box]] = []
    head = foot = size = 0.0
    for box in boxes:
        top, bottom = box.head, box.foot
        step = box.left - runs[-1][-1].right if runs else 0
        if -0.5 * box.size < step < 0.3 * box.size:
            least = -0.1 * box.size
        elif step < 0 and box.size >= SMALLER * size:
            least = 0.5 * (bottom - top)
        else:
            least = 0.1 * box.size
        if runs and min(foot, bottom) - max(head, top) > least:
            runs[-1].append(box)
            head, foot = min(head, top), max(foot, bottom)
            size = size if box.is_centred else max(size, box.size)
        else:
            runs.append([box])
            head, foot, size = top, bottom, box.size
    return runs


def _rejoined(runs: list[list[Box]]) -> list[list[Box]]:
    """A line that fell to pieces would read as several false ones. Whole, it is read or refused."""
    done: list[tuple[Box, list[Box]]] = []
    for run in runs:
        box = extent_of(run)
        near = range(max(0, len(done) - 4), len(done))
        start = next((index for index in near if _is_piece(done[index][0], box)), len(done))
        if start < len(done):
            run = [*(part for _, earlier in done[start:] for part in earlier), *run]
            box = extent_of(run)
        done[start:] = [(box, run)]
    return [run for _, run in done]


def _is_piece(first: Box, second: Box) -> bool:
    small, large = sorted((first, second), key=lambda box: box.size)
    if small.size < 0.78 * large.size and small.width < min(large.width, 8 * large.size):
        return small.touches(large, 0.3 * large.size)
    gap = (second.left - first.right) / large.size
    overlap = (min(first.foot, second.foot) - max(first.head, second.head)) / large.size
    return gap < 1 and first.left < second.right and overlap > (0 if gap > -0.3 else 0.5)


def _without_numbers(boxes: list[Box]) -> tuple[list[Box], list[tuple[str, Box, bool]]]:
    """The rest, and each number with its box and whether it stands to the left of its formula."""
    numbers, jammed, taken = [], [], set[Box]()
    for start in (index for index, box in enumerate(boxes) if box.text == "("):
        text = "".join(box.text[:1] or "?" for box in boxes[start : start + _LONGEST_NUMBER])
        if not (found := _NUMBER.match(text)):
            continue
        stop = start + found.end()
        own = around(boxes[start:stop])
        before, after = boxes[start - 1] if start else None, next(iter(boxes[stop:]), None)
        if own.height > 1.3 * own.size or boxes[start].is_centred:
            continue
        left = own.left - before.right if before and _is_level(before, own, 1.5) else None
        right = after.left - own.right if after and _is_level(after, own, 0.4) else None
        is_last, is_first = right is None or right < -own.width, left is None or left < -own.width
        is_after_word = before and before.text.isalpha() and not before.is_math
        is_apart = is_first or (left or 0) > (0.9 if is_after_word else 0.45) * own.size
        is_left = is_first and bool(after) and _leads(own, boxes[stop], right)
        if is_left or (is_last and is_apart):
            numbers.append((found[1].replace("–", "-"), own, is_left))
            taken.update(boxes[start:stop])
        elif is_last and before and (before.is_math or not before.text.isalpha()):
            jammed.append((found[1], own, boxes[start:stop]))
    for number, own, parts in jammed:  # against a formula that is too wide for its line
        others = [other for other, box, _ in numbers if -1 < own.right - box.right < 8 * own.size]
        if number not in others and any(_are_successive(number, other) for other in others):
            numbers.append((number, own, False))
            taken.update(parts)
    return [box for box in boxes if box not in taken], numbers


def _are_successive(first: str, second: str) -> bool:
    counts = [int(found) for number in (first, second) for found in re.findall(r"\d+", number)[-1:]]
    return len(counts) == 2 and abs(counts[0] - counts[1]) <= 2


def _is_level(box: Box, number: Box, reach: float) -> bool:
    return box.head - reach * number.size < number.axis < box.foot + reach * number.size


def _leads(number: Box, after: Box, gap: float | None) -> bool:
    is_near = abs(after.middle - number.middle) < 4 * number.size
    return is_near and after.left > number.right and (gap is None or gap > 0.65 * number.size)


def _unnumbered(run: list[Box]) -> list[Box]:
    """Without the number that a manuscript has in the margin of each line."""
    count = next((index for index, box in enumerate(run) if not box.text.isdigit()), 0)
    if count and run[0].size < SMALLER * run[count].size:
        return (
            run[count:] if run[count].left - run[count - 1].right > 0.8 * run[count].size else run
        )
    return run


def _without_frames(marks: list[Box]) -> list[Box]:
    """The lines of a table, or of a box around a result, meet at their ends."""
    uprights = [m for m in marks if m.text in ("frame", "picture") and m.width < 2][:300]
    rules = [mark for mark in marks if mark.kind is Kind.RULE][:300]
    meeting = {m for a in uprights for b in rules if a.touches(b, 0.7) for m in (a, b)}
    return [mark for mark in marks if mark not in meeting]


def _reaches_into(mark: Box, line: Line) -> bool:
    box = line.extent
    if mark.text == "frame" and mark.width >= 2:  # around or behind the text, or else a sign
        is_behind = any(mark.left < part.centre < mark.right for part in line.boxes)
        if (is_behind and mark.height > 0.6 * box.size) or mark.height > 1.5 * box.size:
            return False
    is_rule = mark.kind is Kind.RULE and mark.width < box.width + box.size
    reach = (0.25 if is_rule else -0.1) * box.size
    is_backdrop = mark.height > box.height + 3 * box.size and mark.width > box.width
    return mark.top < box.bottom + reach and box.top - reach < mark.bottom and not is_backdrop
