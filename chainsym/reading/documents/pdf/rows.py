"""One row of a formula: what stands on its line, and the scripts that each of those bears."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from chainsym.reading.documents.pdf.boxes import SMALLER, Box, Kind, around, from_left
from chainsym.reading.documents.pdf.characters import LARGE_OPERATORS

_SMALLEST = 7.05
"""In points. The scripts of type that is this small may be no smaller themselves."""
OUT_OF_PLACE = "a part of it stands where no script or fraction would"


@dataclass(slots=True, eq=False)
class Atom:
    box: Box
    right: float
    """With its scripts and the overhang of its ink."""
    raised: list[Box] = field(default_factory=list)
    lowered: list[Box] = field(default_factory=list)
    fault: str = ""

    @property
    def text(self) -> str:
        return self.box.text

    @property
    def boxes(self) -> list[Box]:
        return [self.box, *self.raised, *self.lowered]

    @property
    def has_scripts(self) -> bool:
        return bool(self.raised or self.lowered)


def anchor_of(boxes: Sequence[Box]) -> Box:
    """The first that stands on the row's own line."""
    largest = max((box.size for box in boxes if not box.is_centred), default=0)
    full = [box for box in boxes if box.is_centred or box.size >= SMALLER * largest]
    return min(full, key=lambda box: box.left)


def atoms_of(boxes: Sequence[Box]) -> list[Atom]:
    anchor = anchor_of(boxes)
    size = max((box.size for box in boxes if not box.is_centred), default=anchor.size)
    atoms: list[Atom] = []
    scripts: list[Box] = []
    for box in from_left(boxes):
        if box.is_centred or anchor.is_centred:
            is_on_line = abs(box.axis - anchor.axis) < 0.1 * min(size, max(box.size, anchor.size))
        else:
            is_on_line = abs(box.baseline - anchor.baseline) < 0.05 * size
        # The index of an exponent may come down to the line by chance.
        is_small = box.size < SMALLER * size and not box.is_centred
        if not is_on_line or (is_small and scripts and box.left < scripts[-1].right + 0.2 * size):
            scripts.append(box)
            continue
        if scripts:
            _attach(scripts, atoms, anchor)
            scripts = []
        atom = Atom(box, box.right + box.overhang, fault=box.fault)
        if atoms and box.left < atoms[-1].right and _overlap(atoms[-1], box) > 0.3 * size:
            atom.fault = atom.fault or "two of its signs are printed over each other"
        atoms.append(atom)
    if scripts:
        _attach(scripts, atoms, anchor)
    return atoms


def _overlap(atom: Atom, box: Box) -> float:
    if atom.text in LARGE_OPERATORS:  # authors pull the integrand close, under the limits
        return atom.box.centre - box.left
    return (atom.right if atom.has_scripts else atom.box.right) - box.left


def _attach(scripts: list[Box], atoms: list[Atom], anchor: Box) -> None:
    """Scripts go to the last atom. Those that stand apart from it go before the next."""
    own: list[Box] = []
    edge = atoms[-1].right if atoms else 0
    size = max(anchor.size, atoms[-1].box.size) if atoms else anchor.size
    for box in scripts if atoms else ():
        if box.left - edge > (0.6 if own else 0.21) * size:
            break
        own.append(box)
        edge = max(edge, box.right)
    if own:
        _sort(own, atoms[-1], anchor, size)
    if rest := scripts[len(own) :]:
        left = rest[0].left
        empty = Box(Kind.BUILT, left, anchor.top, left, anchor.bottom, rest[0].order, latex="{}")
        empty.baseline, empty.size = anchor.axis + 0.25 * size, size
        atoms.append(Atom(empty, left))
        _sort(rest, atoms[-1], anchor, size)
        if any(box.kind is Kind.BUILT for box in rest):
            atoms[-1].fault = OUT_OF_PLACE


def _sort(scripts: list[Box], atom: Atom, anchor: Box, size: float) -> None:
    """The largest go by their side of the line, and their own scripts go with them."""
    largest = max((box.size for box in scripts if not box.is_centred), default=0)
    heads: list[Box] = []
    for box in scripts:
        nearest = min(heads, key=lambda head: abs(head.axis - box.axis), default=None)
        is_own = box.is_centred or box.size >= SMALLER * largest
        reference = box if is_own or not nearest else nearest
        (atom.raised if reference.axis < anchor.axis else atom.lowered).append(box)
        if reference is box:
            heads.append(box)
    base, whole = atom.box, around(scripts)
    atom.right = max(atom.right, whole.right)
    is_too_large = largest > 0.9 * size and size > _SMALLEST
    is_level = any(abs(head.axis - anchor.axis) < 0.07 * size for head in heads)
    tuck = 0.75 * base.width if base.text in LARGE_OPERATORS else max(base.width / 2, 0.3 * size)
    is_on_top = whole.left < base.right - tuck
    is_afar = any(h.foot < base.head - 0.6 * size or h.head > base.foot + 0.6 * size for h in heads)
    # A raised script over one with a line over it may be a small fraction.
    is_ruled = atom.raised and [box.latex[:9] for box in atom.lowered] == [r"\overline"]
    is_misplaced = is_too_large or is_level or is_on_top or is_afar or bool(is_ruled)
    atom.fault = atom.fault or whole.fault or OUT_OF_PLACE * is_misplaced
