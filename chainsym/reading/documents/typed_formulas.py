"""Formulas that a page sets as text: letters in italics, with subscripts and signs among them."""

import re
import unicodedata
from collections.abc import Iterator

from chainsym.reading.documents.elements import Element
from chainsym.reading.documents.mathml import FUNCTIONS, symbols

_LETTER, LOWERED, RAISED, END = "\ue004", "\ue005", "\ue006", "\ue007"
"""These enclose the text of such elements."""
MARKED = rf"[{_LETTER}{LOWERED}{RAISED}][^{END}]*{END}"
EDGE = "\ue008"
"""Stands at both ends of an element that may be a part of a formula, and is not understood."""
_NAMED = rf"(?:{FUNCTIONS}|Re|Im|[Tt]r|Var)(?![A-Za-z])"
_BETWEEN = "+=<>≤≥≈×÷·⋅∙*/"
_PART = (
    rf"(?:{MARKED}|\d+(?:[.,]\d+)*|[-−{_BETWEEN}()\[\]|∞∂∑∫√±′!Α-ω]|(?<!\d)–|–(?!\d)"
    rf"|(?<![A-Za-z]){_NAMED})"
)
_RUN = re.compile(rf"{_PART}(?:\s*+{_PART})*+")
_NAME = re.compile(rf"{_LETTER}.{END}(?:[{LOWERED}{RAISED}][^{END}]*{END})*")
_CITED = re.compile(r"(?<!\s)\s+\[[\d,\s-]*\]\Z|(?<![\d\s])(?<!\d\))\s+\(\d{1,3}\)\Z")
_IS_CUT = re.compile(
    rf"^[{_BETWEEN}{LOWERED}{RAISED}]|^[-−–]\s|^\d+\s+{_LETTER}|[-−–{_BETWEEN}√∂]$"
)
_GOES_BACK = re.compile(rf"(?:[^\W\d]|[–{EDGE}]|[∀-⋿{{^]\s*)\Z")
_GOES_ON = re.compile(
    rf"[^\W\d]|[–(\[]|,\s*[\d…]|\s*(?:[∀-⋿{{^…¼-¾{EDGE}]|[A-Za-z]+\(|[(\[]\s*(?:{_PART}|{EDGE}))"
)


def as_marked(node: Element) -> str | None:
    """The text of a script, or of a few letters in italics or bold, between its marks."""
    is_bold = node.tag in ("b", "bold")
    mark = {"sub": LOWERED, "inf": LOWERED, "sup": RAISED}.get(node.tag)
    if not (mark or is_bold or node.matches(("i", "em", "var", "italic", ".mvar"))):
        return None
    text = "".join(node.text.split())
    if node.first("sub", "sup", "math") or not re.fullmatch(r"[^\\$]{1,20}", text):
        return None
    if is_bold and re.fullmatch("[A-Za-z]", text):
        case = "SMALL" if text.islower() else "CAPITAL"
        return _LETTER + unicodedata.lookup(f"MATHEMATICAL BOLD {case} {text.upper()}") + END
    if mark or (not is_bold and len(text) < 4 and text.isalpha()):
        return (mark or _LETTER) + text + END
    return None


def may_be_mathematics(node: Element) -> bool:
    tags = "i em var italic b strong bold sub sup inf img overline .sfrac .frac .fraction"
    return node.matches(tags.split()) or bool(re.search("overline|border-", node["style"]))


def typed_formulas(text: str) -> Iterator[tuple[int, int, str]]:
    """The span and the LaTeX of each single name, and of each relation that is surely whole."""
    for run in _RUN.finditer(text) if _LETTER in text else ():
        start, end = _balanced(text, *run.span())
        formula = _CITED.sub("", text[start:end])
        is_relation = _LETTER in formula and re.search("[=<>≤≥≈]", re.sub(MARKED, "", formula))
        is_cut = _IS_CUT.search(formula) or _GOES_BACK.search(text, max(start - 4, 0), start)
        if not (is_cut or _GOES_ON.match(text, end)) and (is_relation or _NAME.fullmatch(formula)):
            latex = re.sub(rf"(?s){MARKED}|{_NAMED}|.", _as_latex, formula)
            yield start, start + len(formula), latex


def _balanced(text: str, start: int, end: int) -> tuple[int, int]:
    """Without the brackets that belong to the sentence."""
    opened = []
    for at in range(start, end):
        if text[at] in "([":
            opened.append(at)
        elif text[at] in ")]" and not opened:
            end = at
            break
        elif text[at] in ")]":
            opened.pop()
    start += start in opened
    end = next((at for at in opened if at >= start), end)
    return start, start + len(text[start:end].rstrip())


def _as_latex(part: re.Match[str]) -> str:
    mark, inside = part[0][0], symbols(part[0].strip(_LETTER + LOWERED + RAISED + END))
    if mark in (LOWERED, RAISED):
        return f"{'_' if mark == LOWERED else '^'}{{{inside}}}"
    if mark != _LETTER and len(part[0]) > 1:
        return f"\\operatorname{{{part[0]}}}"
    return inside + " " * inside.startswith("\\")
