"""Following a page's instructions for drawing, and noting each glyph, rule and line as a box.

pdfminer opens the file. Its own interpreter is several times slower than these few operators.
"""

import re
from dataclasses import dataclass, replace
from itertools import count, pairwise
from math import hypot
from typing import Any

from pdfminer.pdftypes import PDFStream, dict_value, resolve1, resolve_all
from pdfminer.utils import Matrix, Point, apply_matrix_pt, mult_matrix

from chainsym.reading.documents.pdf.boxes import BOLDER, Box, Illegible, Kind, Style
from chainsym.reading.documents.pdf.fonts import Font

_TOKEN = re.compile(
    rb"\((?:[^()\\]++|\\.|\((?:[^()\\]++|\\.)*+\))*+\)|[-+.\d]+|/[^\s/\[\]()<>%]*|<[\da-fA-F\s]*>"
    rb"|BI\s.*?(?:\sEI(?=\s|$)|\Z)|[A-Za-z'\"][A-Za-z*]*|%[^\r\n]*",
    re.DOTALL,
)
_ESCAPE = re.compile(rb"\\([0-7]{1,3}|\r\n|.)", re.DOTALL)
_ESCAPED = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f"}
_OPERANDS = frozenset(b"(<-+./0123456789")
_SETTINGS = {
    b"Tc": "letter_spacing",
    b"Tw": "word_spacing",
    b"Tz": "stretch",
    b"TL": "leading",
    b"Ts": "rise",
    b"Tr": "mode",
    b"w": "pen",
}
_SLANTED = {Style.UPRIGHT: Style.ITALIC, Style.BOLD: Style.BOLD_ITALIC}
_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_THICKEST_RULE, _WATERMARK = 1.6, 19
_OUT_OF_SIGHT = -1000  # beamer hides what comes later by moving it 2000 points up
_MOST_TOKENS, _MOST_BOXES, _MOST_LINES = 1_000_000, 20_000, 30


@dataclass(slots=True)
class _State:
    matrix: Matrix
    font: Font | None = None
    size: float = 0
    letter_spacing: float = 0
    word_spacing: float = 0
    stretch: float = 100
    leading: float = 0
    rise: float = 0
    mode: float = 0
    pen: float = 1


class Painter:
    def __init__(self, width: float, height: float, matrix: Matrix, fonts: dict[int, Font]) -> None:
        self.boxes: list[Box] = []
        self._width, self._height, self._fonts = width, height, fonts
        self._state, self._saved = _State(matrix), list[_State]()
        self._text = self._line = _IDENTITY
        self._path: list[list[Point]] = []
        self._tokens = self._last_glyph = 0
        self._orders = count()

    def paint(self, content: bytes, resources: dict[Any, Any], depth: int = 0) -> None:
        tokens = _TOKEN.findall(content) if len(content) < 10 * _MOST_TOKENS else None
        self._tokens += _MOST_TOKENS if tokens is None else len(tokens) + 100
        if tokens is None or self._tokens > _MOST_TOKENS or depth > 8:
            raise Illegible("too intricate")
        operands: list[bytes] = []
        for token in tokens:
            if token[0] in _OPERANDS:
                operands.append(token)
                continue
            if token == b"Tf":
                self._choose_font(_resource(resources, "Font", operands[-2]), float(operands[-1]))
            elif token == b"Do":
                self._place(_resource(resources, "XObject", operands[-1]), resources, depth)
            elif token.startswith(b"%"):
                continue
            elif not self._follow_text(token, operands):
                self._follow_graphics(token, operands)
            operands = []

    def _follow_text(self, operator: bytes, operands: list[bytes]) -> bool:
        if operator in (b"TJ", b"Tj"):
            self._show(operands)
        elif operator in (b"Td", b"TD"):
            right, up = map(float, operands)
            self._text = self._line = mult_matrix((1, 0, 0, 1, right, up), self._line)
            self._state.leading = -up if operator == b"TD" else self._state.leading
        elif operator in (b"Tm", b"BT"):
            self._text = self._line = _matrix(operands) if operator == b"Tm" else _IDENTITY
        elif operator in (b"T*", b"'", b'"'):
            if operator == b'"':
                self._state.word_spacing, self._state.letter_spacing = map(float, operands[:2])
            self._text = self._line = mult_matrix((1, 0, 0, 1, 0, -self._state.leading), self._line)
            self._show(operands[-1:])
        elif operator in _SETTINGS:
            setattr(self._state, _SETTINGS[operator], float(operands[-1]))
        else:
            return False
        return True

    def _follow_graphics(self, operator: bytes, operands: list[bytes]) -> None:
        state = self._state
        if operator in (b"m", b"l", b"c", b"v", b"y"):
            if operator == b"m" or not self._path:
                self._path.append([])
            end = float(operands[-2]), float(operands[-1])
            self._path[-1].append(apply_matrix_pt(state.matrix, end))
        elif operator == b"re":
            self._path.append(_corners(state.matrix, *map(float, operands)))
        elif operator in (b"S", b"s", b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*", b"n"):
            for points in self._path if operator != b"n" else ():
                self._draw(points, is_stroked=operator[:1] not in b"fF")
            self._path = []
        elif operator == b"q":
            self._saved.append(replace(state))
        elif operator == b"Q" and self._saved:
            self._state = self._saved.pop()
        elif operator == b"cm":
            state.matrix = mult_matrix(_matrix(operands), state.matrix)
        elif operator.startswith(b"BI"):
            self._add(_corners(state.matrix, 0, 0, 1, 1), "picture")

    def _choose_font(self, spec: Any, size: float) -> None:
        if id(spec) not in self._fonts:
            self._fonts[id(spec)] = Font(dict_value(spec))
        self._state.font, self._state.size = self._fonts[id(spec)], size

    def _place(self, thing: PDFStream, resources: dict[str, Any], depth: int) -> None:
        """An included figure is one picture. Only a whole included page is looked into."""
        if "BBox" not in thing:
            self._add(_corners(self._state.matrix, 0, 0, 1, 1), "picture")
            return
        matrix = mult_matrix(
            _matrix(resolve_all(thing.get("Matrix", _IDENTITY))), self._state.matrix
        )
        left, bottom, right, top = resolve_all(thing["BBox"])
        corners = _corners(matrix, left, bottom, right - left, top - bottom)
        (x0, y0), (x1, y1) = corners[0], corners[2]
        if abs((x1 - x0) * (y1 - y0)) < 0.6 * self._width * self._height:
            self._add(corners, "picture")
            return
        outer, self._state = self._state, replace(self._state, matrix=matrix)
        self.paint(thing.get_data(), dict_value(thing.get("Resources", resources)), depth + 1)
        self._state = outer

    def _draw(self, points: list[Point], is_stroked: bool) -> None:
        if len(points) < 2:
            return
        a, b, c, d, _, _ = self._state.matrix
        pen = self._state.pen * abs(a * d - b * c) ** 0.5 if is_stroked else 0
        slant = max(min(abs(p[0] - q[0]), abs(p[1] - q[1])) for p, q in pairwise(points))
        xs = [x for x, _ in points]
        is_frame = slant < 0.3 or (slant < 12 and 4 < len(points) < 14 and max(xs) - min(xs) > 100)
        self._add(points, "frame" if is_frame else "stroke", pen)

    def _add(self, points: list[Point], shape: str, pen: float = 0) -> None:
        xs, ys = zip(*points, strict=True)
        top, bottom = min(ys) - pen / 2, max(ys) + pen / 2
        is_rule = shape != "stroke" and bottom - top < min(_THICKEST_RULE, max(xs) - min(xs))
        kind, text = (Kind.RULE, "") if is_rule else (Kind.DRAWING, shape)
        self.boxes.append(Box(kind, min(xs), top, max(xs), bottom, next(self._orders), text=text))
        if self.boxes[-1].order - self._last_glyph > _MOST_LINES:
            # A plot counts as one stroke. Its last few lines may begin the formula after it.
            part, plot = self.boxes.pop(-4), self.boxes[-4]
            plot.left, plot.top = min(plot.left, part.left), min(plot.top, part.top)
            plot.right, plot.bottom = max(plot.right, part.right), max(plot.bottom, part.bottom)
            plot.kind, plot.text = Kind.DRAWING, "stroke"

    def _show(self, operands: list[bytes]) -> None:
        state, font, boxes = self._state, self._state.font, self.boxes
        if font is None:
            return
        a, b, c, d, origin, y = mult_matrix(self._text, state.matrix)
        stretch = state.stretch / 100
        size, em, y = -d * state.size, a * state.size * stretch, y + d * state.rise
        is_seen, is_level = state.mode % 4 != 3, size > 1 and em > 0 and abs(b) < 0.01 * abs(a)
        if is_seen and y < _OUT_OF_SIGHT:
            raise Illegible("a slide that still hides some of its text")
        restyled = BOLDER if state.mode == 2 else _SLANTED if abs(c) > 0.1 * abs(d) else {}
        moved = 0.0
        for operand in operands:
            if operand[0] not in b"(<":
                moved -= float(operand) / 1000 * state.size * stretch
                continue
            for code in _codes(operand, font.has_wide_codes):
                text, style, advance, ink, is_math, is_large, fault = font[code]
                x = origin + a * moved
                spacing = state.word_spacing if code == 32 and not font.has_wide_codes else 0
                moved += (advance * state.size + state.letter_spacing + spacing) * stretch
                if not (ink and is_seen and is_level):
                    continue
                is_on_page = -em < x < self._width and 0 < y < self._height
                left, right = (0, advance) if advance > 0.01 else (ink.left, ink.right)
                box = Box(
                    Kind.GLYPH,
                    x + left * em,
                    y - ink.top * size,
                    x + right * em,
                    y - ink.bottom * size,
                    next(self._orders),
                    y,
                    size,
                    text,
                    restyled.get(style, style),
                    is_math,
                    fault=fault if is_on_page else "it runs off the page",
                )
                box.overhang = max(0, x + ink.right * em - box.right)
                boxes.append(box.centred() if is_large else box)
                self._last_glyph = box.order
        if is_seen and not is_level and moved and hypot(c, d) * state.size < _WATERMARK:
            self._add(_corners((a, b, c, d, origin, y), 0, 0, moved, 0.7 * state.size), "picture")
        if len(boxes) > _MOST_BOXES:
            raise Illegible("too intricate")
        self._text = mult_matrix((1, 0, 0, 1, moved, 0), self._text)


def _resource(resources: dict[str, Any], kind: str, name: bytes) -> Any:
    key = re.sub(r"#(\w\w)", lambda code: chr(int(code[1], 16)), name[1:].decode("latin-1"))
    return resolve1(dict_value(resources[kind])[key])


def _matrix(numbers: Any) -> Matrix:
    a, b, c, d, e, f = map(float, numbers)
    return a, b, c, d, e, f


def _corners(matrix: Matrix, x: float, y: float, width: float, height: float) -> list[Point]:
    corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
    return [apply_matrix_pt(matrix, corner) for corner in corners]


def _codes(string: bytes, are_wide: bool) -> bytes | list[int]:
    data = string[1:-1]
    if string.startswith(b"<"):
        digits = b"".join(data.split()).decode()
        data = bytes.fromhex(digits + "0" * (len(digits) % 2))
    elif b"\\" in data:
        data = _ESCAPE.sub(_unescaped, data)
    return [int.from_bytes(data[i : i + 2]) for i in range(0, len(data), 2)] if are_wide else data


def _unescaped(escape: re.Match[bytes]) -> bytes:
    if escape[1][0] in b"01234567":
        return bytes([int(escape[1], 8) % 256])
    return _ESCAPED.get(escape[1], escape[1].strip(b"\r\n"))
