"""What is set above and below: fractions, roots, lines and braces, and the limits of operators.

Each is drawn in one go, so its parts are neighbours in the order of drawing. Their places must
then agree with that reading, or the rule is left over, and spoils any formula that it is in.
"""

from collections.abc import Callable
from itertools import takewhile

from chainsym.reading.documents.pdf.boxes import (
    SMALLER,
    Box,
    Kind,
    Style,
    around,
    extent_of,
    index_of,
    layers,
)
from chainsym.reading.documents.pdf.characters import LARGE_OPERATORS, RELATIONS
from chainsym.reading.documents.pdf.spelling import built

_WITH_LIMITS = ("argmax", "argmin", "limsup", "liminf", "lim", "max", "min", "sup", "inf")
_ENDINGS = {word[-1] for word in _WITH_LIMITS}
_CLEARANCE = 0.125
"""Between a letter and the line over or under it."""
_MOST_PARTS = 400

Stack = tuple[Box, list[Box]]
"""What was built, and from what."""


def stacked(boxes: list[Box]) -> list[Box]:
    boxes = list(boxes)
    for sign in [b for b in boxes if b.text in _ENDINGS or _takes_limits(b)]:
        _build(boxes, sign, _with_limits)
    bars = [
        (box.width + 3 * _looseness(boxes, index), index, box)
        for index, box in enumerate(boxes)
        if box.kind is Kind.RULE or box.text in ("⏟", "⏞")
    ]
    for _, _, bar in sorted(bars):  # what is inside is narrower, or else fits more tightly
        _build(boxes, bar, _braced if bar.text else _on_rule)
    for slash in [box for box in boxes if box.text == "/"]:
        _build(boxes, slash, _slanted)
    return boxes


def _build(boxes: list[Box], sign: Box, way: Callable[[list[Box], int], Stack | None]) -> None:
    index = index_of(boxes, sign)
    if index < len(boxes) and boxes[index] is sign and (stack := way(boxes, index)):
        whole, parts = stack
        start = index_of(boxes, whole)
        if set(boxes[start : start + len(parts)]) == set(parts):
            boxes[start : start + len(parts)] = [whole]


def _run(boxes: list[Box], index: int, step: int, belongs: Callable[[Box], bool]) -> list[Box]:
    """The neighbours on one side, as far as they belong, from the nearest on."""
    stop = min(len(boxes), index + _MOST_PARTS) if step > 0 else max(-1, index - _MOST_PARTS)
    return list(takewhile(belongs, (boxes[i] for i in range(index + step, stop, step))))


def _takes_limits(box: Box) -> bool:
    return box.text in LARGE_OPERATORS or box.text in RELATIONS


def _with_limits(boxes: list[Box], index: int) -> Stack | None:
    last = boxes[index]
    base = [last] if _takes_limits(last) else _word_before(boxes, index)
    if not base:
        return None
    # Some fonts have no large signs but ordinary ones in larger type, beside which text is small.
    level = (box for box in boxes[index + 1 : index + 30] if abs(box.axis - last.axis) < 1)
    if last.is_centred and (beside := next((b for b in level if b.size), None)):
        last.size = min(last.size, max(beside.size, last.size / 1.5))
        last.centred()
    sign = around(base)
    over = _limit(boxes, index + 1 - len(base), -1, sign, is_over=True)
    over = over or _limit(boxes, index, 1, sign, is_over=True)
    is_over_next = over and over[0].order > last.order
    under = _limit(boxes, index + len(over) if is_over_next else index, 1, sign, is_over=False)
    if not over and not is_over_next and under:
        over = _limit(boxes, index + len(under), 1, sign, is_over=True)
    if not (over or under):
        return None
    form = "#" + "_{#}" * bool(under) + "^{#}" * bool(over)
    rows = [base, under, over]
    if last.text in RELATIONS:
        form = r"\overset{#}{" * bool(over) + r"\underset{#}{" * bool(under) + "#"
        form, rows = form + "}" * (bool(over) + bool(under)), [over, under, base]
    parts = [*base, *over, *under]
    whole = built(parts, form, *(stacked(row) if row is not base else row for row in rows if row))
    whole.text = last.text if len(base) == 1 else "lim"
    return whole, parts


def _word_before(boxes: list[Box], index: int) -> list[Box]:
    last = boxes[index]
    if index + 1 == len(boxes) or boxes[index + 1].top < last.baseline:
        return []
    letters = boxes[max(0, index - 5) : index + 1]
    text = "".join(box.text[:1] if box.style is Style.UPRIGHT else " " for box in letters)
    return next((letters[-len(word) :] for word in _WITH_LIMITS if text.endswith(word)), [])


def _limit(boxes: list[Box], index: int, step: int, sign: Box, is_over: bool) -> list[Box]:
    def belongs(box: Box) -> bool:
        gap = sign.top - box.bottom if is_over else box.top - sign.bottom
        is_small = box.size < SMALLER * sign.size or box.is_centred
        return box.kind is not Kind.DRAWING and is_small and -0.3 < gap < 3 * sign.size

    run = _run(boxes, index, step, belongs)
    while run:  # the numerator of a small fraction may follow, and is no part of it
        limit = around(run)
        gap = sign.top - limit.bottom if is_over else limit.top - sign.bottom
        lean = 0.3 * sign.size * sign.is_centred * (sign.width < 0.6 * sign.height)
        if abs(limit.centre - sign.centre) < 0.12 * sign.size + lean and gap < 0.6 * sign.size:
            return run[::step] if any(box.size for box in run) else []
        run.pop()
    return []


def _looseness(boxes: list[Box], index: int) -> float:
    """How far a rule is from being the line over or under one of its neighbours."""
    rule = boxes[index]
    misses = [0.3]
    for step in (-1, 1):
        if run := _run(boxes, index, step, lambda box: _is_spanned(box, rule)):
            misses.append(_miss(rule, around(run, max(run, key=lambda box: box.size))))
    return min(misses)


def _miss(rule: Box, content: Box) -> float:
    gap = max(content.top - rule.bottom, rule.top - content.foot)
    return abs(gap / content.size - _CLEARANCE)


def _is_spanned(box: Box, bar: Box) -> bool:
    slack = 0.2 * box.size
    return bool(box.size) and bar.left - slack < box.left and box.right < bar.right + slack


def _beside(boxes: list[Box], index: int) -> tuple[list[Box], list[Box]]:
    """The row just above a bar, and the row just below it."""
    bar = boxes[index]
    near = [b for step in (-1, 1) for b in _run(boxes, index, step, lambda b: _is_spanned(b, bar))]
    above = layers([box for box in near if box.middle < bar.middle])[-1:]
    below = layers([box for box in near if box.middle > bar.middle])[:1]
    return next(iter(above), []), next(iter(below), [])


def _on_rule(boxes: list[Box], index: int) -> Stack | None:
    rule = boxes[index]
    for box in boxes[max(0, index - 1) : index + 2]:
        corner = abs(box.right - rule.left), abs(box.top - rule.top)
        if box.text == "√" and box.kind is Kind.GLYPH and max(corner) < 0.15 * box.size:
            return _root(boxes, index, box)
    above, below = _beside(boxes, index)
    nearby = boxes[max(0, index - len(above) - 2) : index + len(below) + 3]
    rivals = [box for box in nearby if box.kind is Kind.RULE and box is not rule]
    if above and below and _is_fraction(rule, extent_of(above), extent_of(below), rivals):
        parts = [*above, rule, *below]
        whole = built(parts, r"\frac{#}{#}", above, below)
        whole.size = max(extent_of(above).size, extent_of(below).size)
        return whole.centred(rule.middle), parts
    for row, command in ((below, r"\overline"), (above, r"\underline")):
        if row and _is_lined(rule, row):
            if sum(box.text.isalpha() and not box.is_math for box in row) > 3:
                return None  # underlined words
            return built([*row, rule], command + "{#}", row, on=row), [*row, rule]
    return None


def _slanted(boxes: list[Box], index: int) -> Stack | None:
    """A fraction such as ½: small type, raised before a slash and on the line after it."""
    slash = boxes[index]

    def is_small(box: Box) -> bool:
        return 0 < box.size < SMALLER * slash.size

    below = _run(boxes, index, 1, is_small)
    if not below or abs(below[0].baseline - slash.baseline) > 0.05 * slash.size:
        return None
    above = _run(boxes, index, -1, lambda box: is_small(box) and box.baseline < slash.baseline)
    parts = [slash, *above, *below]
    if not above:
        return None
    whole = built(parts, r"\frac{#}{#}", above, below)
    if len({round(box.baseline) for box in above if box.size == above[-1].size}) > 1:
        whole.fault = "an exponent and a numerator run together in it"
    return whole, parts


def _is_fraction(rule: Box, above: Box, below: Box, rivals: list[Box]) -> bool:
    for rival in rivals:
        is_between = above.bottom < rival.middle < below.top
        if is_between and rival.left < rule.centre < rival.right:
            return False
    size = max(above.size, below.size)
    is_centred = all(abs(part.centre - rule.centre) < 0.3 * size for part in (above, below))
    is_spanned = rule.width - max(above.width, below.width) < 0.75 * size
    gaps = rule.top - above.bottom, below.top - rule.bottom
    is_near = all(-0.05 * size < gap < 0.9 * size for gap in gaps)
    # In a column, an entry with a line over it stands under another entry.
    is_overline = (
        _miss(rule, below) < 0.03
        and not (above.is_centred or below.is_centred)
        and below.baseline - rule.middle < 0.86 * size
        and rule.middle - above.baseline > 0.5 * size
    )
    return is_centred and is_spanned and is_near and not is_overline


def _is_lined(rule: Box, row: list[Box]) -> bool:
    content = extent_of(row)
    is_its_own_bar = len(row) == 1 and row[0].is_centred and rule.width < content.width + 0.5
    is_spanned = rule.width - content.width < 0.4 * content.size
    return is_spanned and _miss(rule, content) < 0.11 and not is_its_own_bar


def _root(boxes: list[Box], index: int, sign: Box) -> Stack | None:
    rule = boxes[index]

    def is_inside(box: Box) -> bool:
        is_spanned = rule.left - 0.5 < box.centre < rule.right
        return is_spanned and rule.middle < box.middle < sign.bottom and box is not sign

    def is_degree(box: Box) -> bool:
        is_in_hook = sign.left + 0.2 * sign.width < box.right < sign.right
        is_raised = sign.top - 0.5 * sign.size < box.top and box.baseline < sign.bottom
        return is_in_hook and is_raised and 0 < box.size < SMALLER * sign.size

    first, last = sorted((index, index_of(boxes, sign)))
    inside = _run(boxes, last, 1, is_inside) or _run(boxes, first, -1, is_inside)[::-1]
    degree = _run(boxes, first, -1, is_degree)[::-1]
    if degree:  # all of a longer one, such as n + 1
        line = degree[-1].baseline
        degree = _run(boxes, first, -1, lambda box: abs(box.baseline - line) < 0.1)[::-1]
    content = stacked(inside)
    if not any(box.size for box in content) or rule.right - around(content).right > sign.size:
        return None
    parts = [*degree, sign, rule, *inside]
    form = r"\sqrt[#]{#}" if degree else r"\sqrt{#}"
    return built(parts, form, *filter(None, [degree, content]), on=content), parts


def _braced(boxes: list[Box], index: int) -> Stack | None:
    brace = boxes[index]
    is_over = brace.text == "⏞"
    row = _beside(boxes, index)[is_over]
    if not row:
        return None
    orders = [index_of(boxes, box) for box in (*row, brace)]
    label = _limit(boxes, max(orders), 1, brace, is_over)
    label = label or _limit(boxes, min(orders), -1, brace, is_over)
    form = r"\overbrace{#}" if is_over else r"\underbrace{#}"
    form += ("^{#}" if is_over else "_{#}") * bool(label)
    parts = [*row, brace, *label]
    return built(parts, form, *filter(None, [row, stacked(label)]), on=row), parts
