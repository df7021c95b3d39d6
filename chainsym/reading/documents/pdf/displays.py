"""The rows of a display as those of an align, marked so that a chain stays one chain."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from chainsym.reading.documents.pdf.boxes import Illegible
from chainsym.reading.documents.pdf.characters import ARROWS
from chainsym.reading.documents.pdf.inline import depth_of
from chainsym.reading.documents.pdf.layout import Placed
from chainsym.reading.documents.pdf.spelling import WIDE_GAP, gap_between, spell_atoms


def illegible(reason: str) -> str:
    """What stands for a formula that could not be rebuilt, so that it is counted as unread."""
    reason = re.sub(r"[^\w ,.+-]", "?", reason)
    return rf"\illegible{{{reason}}} = \dots"


def goes_on(above: Placed, row: Placed) -> bool:
    """Whether the row plainly continues the formula of the one above."""
    first = row.tokens[0]
    is_negative = first.text == "−" and row.has_relation
    is_open = first.is_infix and first.text not in ARROWS and not is_negative
    return is_open or above.tokens[-1].is_infix or depth_of(above.tokens) > 0 > depth_of(row.tokens)


def rows_in_latex(rows: Sequence[Placed]) -> Iterator[tuple[Placed, str]]:
    """A chain with an illegible row is illegible as a whole, since the rest may be false alone."""
    chains = [[rows[0]]]
    for above, row in pairwise(rows):
        if not (goes_on(above, row) or _is_set_in(chains[-1][0], row)):
            chains.append([])
        chains[-1].append(row)
    has_columns = any(row.tokens[0].is_infix for row in rows[1:])
    for chain in chains:
        try:
            texts = [spell_atoms(row.line.atoms) for row in chain]
        except Illegible as reason:
            if any(row.has_relation or row.line.number or _is_in_doubt(row) for row in chain):
                numbered = next((row for row in chain if row.line.number), chain[0])
                yield numbered, illegible(str(reason))
            continue
        for row, text in zip(chain, texts, strict=True):
            if has_columns and not any(token.text in ARROWS for token in row.tokens):
                text = text.replace(WIDE_GAP, " && ") if "\\begin" not in text else text
                text = "&& " * _columns_before(row, rows) + text
            is_set_in = row is not chain[0] and not text.startswith("&")
            yield row, "& " * (is_set_in and not row.tokens[0].is_relation) + text


def _is_in_doubt(row: Placed) -> bool:
    """In a font that is not known, any glyph may be an equals sign."""
    return any(box.fault for box in row.line.boxes)


def _is_set_in(first: Placed, row: Placed) -> bool:
    """Whether it starts to the right of the relation above, with no left side of its own."""
    relation = next((token.atoms[0].box for token in first.tokens if token.is_relation), None)
    if relation is None or (row.has_relation and row.tokens[0].text != "−"):
        return False
    is_centred = abs(row.box.centre - first.box.centre) < 0.3 * row.line.size
    is_next = row.line.page == first.line.page and not first.line.number
    starts = relation.left if row.has_relation else first.box.left + row.line.size
    is_apart = first.tokens[-1].text in (".", ",") or (row.has_relation and _is_aligned(first, row))
    return is_next and row.box.left > starts and not (is_centred or is_apart)


def _is_aligned(first: Placed, row: Placed) -> bool:
    places = [[t.atoms[0].box.left for t in r.tokens if t.is_relation] for r in (first, row)]
    return any(abs(place - places[1][0]) < 0.5 for place in places[0])


def _columns_before(row: Placed, rows: Sequence[Placed]) -> int:
    """How many columns it leaves empty, as the wide gaps of the rows above show."""
    counts = (
        sum(
            gap_between(left, right) > 1.7 and right.box.left < row.box.left + 1
            for left, right in pairwise(above.line.atoms)
        )
        for above in rows[: rows.index(row)]
    )
    return max(counts, default=0)
