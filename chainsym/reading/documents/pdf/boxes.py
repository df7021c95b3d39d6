"""What stands on a page: glyphs, rules and drawings, and the parts of formulas made of them.

Lengths are in points from the top left corner. A bare factor of a size is a length in ems.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

AXIS = 0.25
"""The height of a minus sign, on which fractions and large signs are centred."""
SMALLER = 0.87
"""A script is at most this large, beside what bears it."""


class Kind(Enum):
    GLYPH = auto()
    RULE = auto()
    """A horizontal line."""
    DRAWING = auto()
    """Any other line, or a picture."""
    BUILT = auto()
    """A fraction, a root, a matrix, or something with an accent or with limits."""


class Style(Enum):
    """The value is the command that sets a letter so."""

    ITALIC = ""
    UPRIGHT = r"\mathrm"
    BOLD = r"\mathbf"
    BOLD_ITALIC = r"\boldsymbol"
    SCRIPT = r"\mathcal"
    FRAKTUR = r"\mathfrak"
    BLACKBOARD = r"\mathbb"
    SANS = r"\mathsf"
    TYPEWRITER = r"\mathtt"


BOLDER = {Style.ITALIC: Style.BOLD_ITALIC, Style.UPRIGHT: Style.BOLD}


class Illegible(Exception):
    """A formula cannot be rebuilt with certainty. The argument completes "It was not read: …"."""


@dataclass(slots=True, eq=False)
class Box:
    kind: Kind
    left: float
    top: float
    right: float
    bottom: float
    order: int
    """Its place in the order of drawing, which typesetters keep the same as that of reading."""
    baseline: float = 0
    size: float = 0
    text: str = ""
    """Its characters, or those of the sign that bears the limits or the accent."""
    style: Style = Style.UPRIGHT
    is_math: bool = False
    """It is from a font that only formulas use, or is built as only formulas are."""
    is_centred: bool = False
    """It is centred on the axis, and its size does not tell whether it is in a script."""
    latex: str = ""
    """Of what is built."""
    fault: str = ""
    """Why no formula that holds it can be read."""
    overhang: float = 0
    """How far its ink reaches beyond `right`, as that of an italic f does."""

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def axis(self) -> float:
        return self.baseline - AXIS * self.size

    @property
    def head(self) -> float:
        """The top, were it at least as high as a small letter."""
        return min(self.top, self.baseline - 0.6 * self.size) if self.size else self.top

    @property
    def foot(self) -> float:
        """The bottom, were it to reach its baseline."""
        return max(self.bottom, self.baseline)

    def touches(self, other: "Box", reach: float = 0) -> bool:
        return (
            self.left - reach < other.right
            and other.left - reach < self.right
            and self.top - reach < other.bottom
            and other.top - reach < self.bottom
        )

    def centred(self, axis: float | None = None) -> "Box":
        self.baseline = (self.middle if axis is None else axis) + AXIS * self.size
        self.is_centred = True
        return self


def around(parts: Sequence[Box], like: Box | None = None, latex: str = "") -> Box:
    """The box that holds all the parts, on the baseline of `like`, or else of the first."""
    like = like or parts[0]
    return Box(
        Kind.BUILT,
        min(part.left for part in parts),
        min(part.top for part in parts),
        max(part.right for part in parts),
        max(part.bottom for part in parts),
        min(part.order for part in parts),
        like.baseline,
        like.size,
        is_math=True,
        is_centred=like.is_centred,
        latex=latex,
        fault=next((part.fault for part in parts if part.fault), ""),
    )


def extent_of(row: Sequence[Box]) -> Box:
    """The box around a row, with the size of its type."""
    return around(row, max(row, key=lambda box: (not box.is_centred, box.size)))


def index_of(boxes: Sequence[Box], box: Box) -> int:
    """Where it is, or would be, among boxes that are in the order of drawing."""
    return bisect_left(boxes, box.order, key=lambda other: other.order)


def from_left(boxes: Sequence[Box]) -> list[Box]:
    return sorted(boxes, key=lambda box: box.left)


def layers(boxes: Sequence[Box]) -> list[list[Box]]:
    """The rows that the boxes stand in, from the top. TeX never lets two rows overlap."""
    found: list[list[Box]] = []
    foot = 0.0
    for box in sorted(boxes, key=lambda box: box.head):
        if not found or box.head > foot - 0.04 * box.size:
            found.append([])
            foot = box.foot
        found[-1].append(box)
        foot = max(foot, box.foot)
    return found
