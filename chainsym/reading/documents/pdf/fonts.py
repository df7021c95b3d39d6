"""A font of a PDF: for each code its character, its style, and the extent of its ink."""

import io
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import freetype
from pdfminer.cmapdb import CMapParser, FileUnicodeMap
from pdfminer.latin_enc import ENCODING
from pdfminer.pdffont import get_widths
from pdfminer.pdftypes import PDFStream, dict_value, list_value, resolve1, resolve_all

from chainsym.reading.documents.pdf import characters
from chainsym.reading.documents.pdf.boxes import Style
from chainsym.reading.documents.pdf.characters import UNKNOWN
from chainsym.reading.documents.pdf.families import Family, family_of

_ENCODINGS = {"StandardEncoding": 1, "MacRomanEncoding": 2, "WinAnsiEncoding": 3}
_FILES = ("FontFile", "FontFile2", "FontFile3")


class Ink(NamedTuple):
    """In ems from the glyph's origin, upwards."""

    left: float
    bottom: float
    right: float
    top: float


class Glyph(NamedTuple):
    text: str
    style: Style
    advance: float
    ink: Ink | None
    """None for a space."""
    is_math: bool
    is_large: bool
    fault: str


class Font:
    def __init__(self, spec: dict[str, Any]) -> None:
        self.has_wide_codes = _name(spec.get("Subtype")) == "Type0"
        self._own = dict_value(list_value(spec.get("DescendantFonts", [spec]))[0])
        self._is_drawn = _name(spec.get("Subtype")) == "Type3"
        self.name = re.sub(r"^[A-Z]{6}\+|-Identity-H$", "", _name(self._own.get("BaseFont")))
        self._family = family_of(self.name)
        self._face = _embedded(dict_value(self._own.get("FontDescriptor", {})))
        self._unicode = _to_unicode(resolve1(spec.get("ToUnicode")))
        self._names = {} if self.has_wide_codes else self._glyph_names()
        self._widths = self._listed_widths()
        self._glyphs: dict[int, Glyph] = {}
        self._fault = ""
        if self._is_drawn:
            self._fault = "it is set in a bitmap font"
        elif re.fullmatch(r"(?i)l(?:ine|circle)w?10", self.name):
            self._fault = "a line is drawn in it"
        elif not self._family.is_known:
            self._fault = f"the font {self.name or 'without a name'} is not known"
        elif (self.has_wide_codes and _name(spec.get("Encoding")) != "Identity-H") or self._lies():
            self._fault = f"the glyphs of the font {self.name} are not what it calls them"
        self._glyphs.clear()

    def __getitem__(self, code: int) -> Glyph:
        if code not in self._glyphs:
            self._glyphs[code] = self._glyph(code)
        return self._glyphs[code]

    def _glyph(self, code: int) -> Glyph:
        name, family = self._names.get(code, ""), self._family
        # A name is the font maker's word, and a map to Unicode only the guess of some program.
        text = characters.named(name) if name else UNKNOWN
        if _name(self._own.get("Subtype")) == "TrueType":  # its codes go by no names
            text = self._unicode.get(code, text)
        if text == UNKNOWN and (not family.is_math or not name):
            is_plain = self._is_drawn and name == f"a{code}" and 32 < code < 127
            text = self._unicode.get(code) or (chr(code) if is_plain else UNKNOWN)
        text, own_style = characters.unstyled(text)
        standard = _standard_metrics(self.name).get(name) if not self._face else None
        advance = self._widths.get(code, standard[1] if standard else self._widths.get(-1, 0))
        ink = standard[2] if standard else self._ink(code, advance)
        if family.is_extension:
            text = {"∪": "⋃", "∩": "⋂"}.get(text, text)
        if not text.strip() and not (family.is_math and self._face and self._index(code)):
            ink = None
        elif _is_mere_code(text, name, family):
            text = UNKNOWN
        fault = self._fault or f"a glyph of the font {self.name} is not known" * (UNKNOWN in text)
        style, is_math = own_style or family.style, family.is_math or bool(own_style)
        return Glyph(text, style, advance, ink, is_math, family.is_extension, fault)

    def _ink(self, code: int, advance: float) -> Ink | None:
        if self._face and (index := self._index(code)):
            with suppress(freetype.FT_Exception):
                self._face.load_glyph(index, freetype.FT_LOAD_NO_SCALE)
                m, em = self._face.glyph.metrics, self._face.units_per_EM
                left, top = m.horiBearingX / em, m.horiBearingY / em
                return Ink(left, top - m.height / em, left + m.width / em, top) if m.width else None
        return Ink(0, 0, advance, 0.6)

    def _index(self, code: int) -> int:
        assert self._face
        if not self.has_wide_codes:
            return int(self._face.get_name_index(self._names.get(code, "").encode()))
        if isinstance(table := resolve1(self._own.get("CIDToGIDMap")), PDFStream):
            return int.from_bytes(table.get_data()[2 * code : 2 * code + 2])
        return code

    def _glyph_names(self) -> dict[int, str]:
        encoding = resolve1(self._own.get("Encoding"))
        changes = encoding if isinstance(encoding, dict) else {"BaseEncoding": encoding}
        column = _ENCODINGS.get(_name(changes.get("BaseEncoding")))
        names = {} if column else self._built_in_names()
        listed = ((codes[(column or 1) - 1], name) for name, *codes in ENCODING)
        names = names or {code: name for code, name in listed if code}
        code = 0
        for entry in list_value(changes.get("Differences", [])):
            if isinstance(entry, int):
                code = entry
            else:
                names[code], code = _name(entry), code + 1
        return names

    def _built_in_names(self) -> dict[int, str]:
        if not self._face:
            return {code: name for name, (code, _, _) in _standard_metrics(self.name).items()}
        for charmap in self._face.charmaps:
            if charmap.platform_id == 7 and self._face.has_glyph_names:  # Adobe's
                self._face.set_charmap(charmap)
                pairs = ((code, index) for code, index in self._face.get_chars() if index)
                return {code: self._face.get_glyph_name(index).decode() for code, index in pairs}
        return {}

    def _listed_widths(self) -> dict[Any, float]:
        """In ems. That of the codes which are not listed stands under -1."""
        if self.has_wide_codes:
            listed = get_widths(resolve_all(self._own.get("W", [])))
            listed[-1] = resolve1(self._own.get("DW", 1000))
        else:
            first = resolve1(self._own.get("FirstChar", 0))
            listed = dict(enumerate(resolve_all(self._own.get("Widths", [])), first))
        scale = resolve_all(self._own.get("FontMatrix", [0.001]))[0]
        return {code: width * scale for code, width in listed.items()}

    def _lies(self) -> bool:
        """Whether its glyphs have other shapes than their names promise, as when = is called Z."""
        if not self._face or self._family.is_extension:
            return False
        codes = [code for code in self._names or self._unicode if self._index(code)]
        return any(not _is_shaped_well(self[code]) for code in codes[:1000])


def _is_mere_code(text: str, name: str, family: Family) -> bool:
    """A program that saves a PDF again may give ∑ as P, which has the same code in ASCII."""
    if family.is_extension:
        return text.isascii() and not re.search("[bB]ig|ex", name)
    is_symbol = family.style is Style.SCRIPT and re.fullmatch("[0-9a-z]", text)
    is_garbled = family.is_math and re.fullmatch("(?![×÷ıȷ])[À-ɏ]", text)  # what is left of 𝑥
    return bool(is_symbol or is_garbled) or not text.strip()


def _is_shaped_well(glyph: Glyph) -> bool:
    if glyph.ink is None or len(glyph.text) != 1:
        return True
    left, bottom, right, top = glyph.ink
    width, height = right - left, top - bottom
    if glyph.text == "=":
        return bottom > 0 and 0.1 < height < 0.45
    if glyph.text == "−":
        return height < 0.15
    if glyph.text == "+":
        return 0.75 < width / height < 1.35 if height else False
    if glyph.text in "()[]":
        return height > 1.3 * width
    if glyph.text.isascii() and glyph.text.isalnum():
        is_plain = glyph.style not in (Style.SCRIPT, Style.FRAKTUR, Style.BLACKBOARD)
        is_short = is_plain and glyph.text in "acemnorsuw"
        return bottom < 0.06 and top > 0.35 and not (is_short and (top > 0.63 or bottom < -0.1))
    return True


def _name(value: object) -> str:
    name = getattr(resolve1(value), "name", "")
    return name if isinstance(name, str) else name.decode("latin-1")


def _embedded(descriptor: dict[str, Any]) -> freetype.Face | None:
    for key in _FILES:
        if isinstance(stream := resolve1(descriptor.get(key)), PDFStream):
            with suppress(freetype.FT_Exception):
                return freetype.Face(io.BytesIO(stream.get_data()))
    return None


def _to_unicode(stream: object) -> dict[int, str]:
    found = FileUnicodeMap()
    if isinstance(stream, PDFStream):
        CMapParser(found, io.BytesIO(stream.get_data())).run()
    return found.cid2unichr


@cache
def _standard_metrics(font: str) -> dict[str, tuple[int, float, Ink]]:
    """The code, width and ink of each glyph of a font that every viewer has, and PDFs leave out."""
    if not re.fullmatch(r"(?:Times|Helvetica|Courier|Symbol)(?:-[A-Za-z]+)?", font):
        return {}
    from matplotlib import get_data_path

    file = Path(get_data_path(), "fonts", "pdfcorefonts", f"{font}.afm")
    table = file.read_text(encoding="latin-1") if file.is_file() else ""
    rows = re.findall(r"C (-?\d+) ; WX (\d+) ; N (\w+) ; B ([-\d ]+) ;", table)
    return {
        name: (int(code), int(width) / 1000, Ink(*(int(side) / 1000 for side in ink.split())))
        for code, width, name, ink in rows
    }
