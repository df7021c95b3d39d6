"""LaTeX as the MathML that browsers draw by themselves, with nothing in it that can act."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from chainsym.reading.formulas.functions import CALLED_NAMES, STANDARD_NAMES

# What the converter does not know, in what it does.
_RESPELT = {
    r"\\begin\{(?:aligned|alignedat|split|align\*?)\}": r"\\begin{array}{rl}",
    r"\\begin\{gathered\}": r"\\begin{array}{c}",
    r"\\end\{(?:aligned|alignedat|split|align\*?|gathered)\}": r"\\end{array}",
    r"\{dcases\}": "{cases}",
    r"\\\\\[[^]]*\]": r"\\\\",
    r"(?<=\d)\{,\}(?=\d)": r"\\text{,}",
    r"\\mathrm\s*\{\s*([A-Za-z])\s*\}": r"\\text{\1}",
}
_KEPT = {
    *("columnalign", "displaystyle", "form", "largeop", "linethickness", "lspace"),
    *("mathvariant", "maxsize", "minsize", "movablelimits", "notation", "rspace", "stretchy"),
    "width",
}
_SCRIPTED, _TALL = ("msub", "msup", "msubsup"), {"mfrac", "mtable", "msqrt", "munderover", "mroot"}
_BREAKS, _OPENS, _CLOSES = "=≈+−±<>≤≥⇒⟹", "([{⟨", ")]}⟩"
_FUNCTIONS = {name for name in (*CALLED_NAMES, *STANDARD_NAMES) if len(name) > 1}
_SHORTEST_BROKEN = 60


@lru_cache(maxsize=4096)
def mathml(latex: str, is_display: bool = False) -> str:
    """A long formula comes in several parts, between which a line may break."""
    text = latex
    for pattern, replacement in _RESPELT.items():
        text = re.sub(pattern, replacement, text)
    try:
        (row,) = convert_to_element(text)
        _mend(row)
    except Exception:  # an author's LaTeX may be beyond the converter
        return f"<code>{escape(latex)}</code>" if latex.strip() else ""
    style = {"displaystyle": "true"} if is_display else {}
    parts: list[str] = []
    for children in _between_breaks(row) if len(latex) > _SHORTEST_BROKEN else [list(row)]:
        math = Element("math", style)
        math.extend(children)
        if len(math) and math[0].tag == "mo" and (parts or math[0].text in ("=", "≈")):
            math[0].attrib.setdefault("form", "infix")
        parts.append(tostring(math, encoding="unicode", short_empty_elements=False))
    return "<wbr>".join(parts)


def _between_breaks(row: Element) -> Iterator[list[Element]]:
    depth, part = 0, list[Element]()
    for child in row:
        sign = (child[0] if child.tag in _SCRIPTED and len(child) else child).text or "none"
        if sign in _BREAKS and not depth and part and part[-1].tag != "mo":
            yield part
            part = []
        depth += (sign in _OPENS) - (sign in _CLOSES)
        part.append(child)
    yield part


def _mend(element: Element, variant: str | None = None) -> None:
    """Browsers know only the core of MathML: a bold x is a character of its own."""
    element.attrib = {name: value for name, value in element.attrib.items() if name in _KEPT}
    variant = element.attrib.pop("mathvariant", variant)
    text = unescape(element.text or "")
    if text.startswith("\\") and text[1:].isalpha():  # a command that nobody defined
        text, variant = f"{text[1:]}\u2009", "normal"
    if (variant == "normal" or (not variant and "Α" <= text <= "Ω")) and element.tag == "mi":
        element.set("mathvariant", "normal")
    elif variant:
        text = "".join(_in_font(sign, variant) for sign in text)
    element.text = "" if text == "&" else text
    if element.tag == "mo" and (
        text in (*_OPENS, *_CLOSES, *"|‖./") or "stretchy" in element.attrib
    ):
        element.attrib = {"lspace": "0", "rspace": "0"} | element.attrib
    if element.tag == "mo" and text in ("˙", "¨"):
        element.set("mathsize", "160%")  # a lost dot is another quantity
    if element.tag == "msup" and unescape(element[1].text or "") in ("′", "″", "‴"):
        element.tag = "mrow"  # the fonts raise a prime themselves
    is_tall = any(part.tag in _TALL or part.text == "&#x0222B;" for part in element.iter())
    for bracket in (c for c in element if c.get("fence") and not is_tall):
        bracket.set("stretchy", "false")
    for place, child in enumerate(element):
        _mend(child, variant)
        head = child[0] if child.tag in _SCRIPTED and len(child) else child
        if head.tag == "mi" and head.text in _FUNCTIONS:
            head.tag = "mo"
            head.attrib = {"lspace": "0.15em" if place else "0", "rspace": "0.12em"}
        if place and child.text == "−" and element[place - 1].text in (*_OPENS, ","):
            child.set("form", "prefix")
        is_table = child.tag == "mtable" and 0 < place < len(element) - 1
        if is_table and element[place - 1].tag == element[place + 1].tag == "mo":
            row = Element("mrow")
            row.extend(element[place - 1 : place + 2])
            _mend(element[place + 1])
            element[place - 1 : place + 2] = [Element("mrow"), row, Element("mrow")]


@lru_cache(maxsize=1024)
def _in_font(sign: str, variant: str) -> str:
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(sign, ""))
    font = variant.upper().replace("BOLD-", "BOLD ").replace("-ITALIC", " ITALIC")
    for full in (f"MATHEMATICAL {font} {name}", f"{font} {name}"):
        try:
            return unicodedata.lookup(full)
        except KeyError:
            continue
    return sign
