"""Formulas that a page sets as text: letters in italics, with subscripts and signs among them."""

import re
from collections.abc import Iterator

from chainsym.reading.documents.mathml import FUNCTIONS, symbols

ITALIC, LOWERED, RAISED, END = "\ue004", "\ue005", "\ue006", "\ue007"
"""These enclose the text of such elements."""
_MARKED = rf"[{ITALIC}{LOWERED}{RAISED}][^{END}]*{END}"
_NAMED = rf"(?:{FUNCTIONS}|Re|Im|[Tt]r|Var)(?![A-Za-z])"
_PART = rf"(?:{_MARKED}|\d+(?:[.,]\d+)*|[-−+=<>≤≥≈×·⋅∙*/()\[\]|∞∂∑∫√±′!Α-ω]|(?<![A-Za-z]){_NAMED})"
_RUN = re.compile(rf"{_PART}(?:\s*+{_PART})*+")
_NAME = re.compile(rf"{ITALIC}.{END}(?:[{LOWERED}{RAISED}][^{END}]*{END})*")
_IS_CUT = re.compile(r"^[+=<>≤≥≈×·⋅∙*/]|^[-−]\s|[-−+=<>≤≥≈×·⋅∙*/√∂]$")


def typed_formulas(text: str) -> Iterator[tuple[int, int, str]]:
    """The span and the LaTeX of each single name, and of each relation that is surely whole."""
    for run in _RUN.finditer(text) if ITALIC in text else ():
        start, end = _balanced(text, *run.span())
        formula = text[start:end]
        is_attached = text[start - 1 : start].isalpha() or text[end : end + 1].isalpha()
        is_relation = ITALIC in formula and re.search("[=<>≤≥≈]", re.sub(_MARKED, "", formula))
        if not is_attached and (
            _NAME.fullmatch(formula) or (is_relation and not _IS_CUT.search(formula))
        ):
            yield start, end, re.sub(rf"(?s){_MARKED}|{_NAMED}|.", _as_latex, formula)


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
    mark, inside = part[0][0], symbols(part[0].strip(ITALIC + LOWERED + RAISED + END))
    if mark in (LOWERED, RAISED):
        return f"{'_' if mark == LOWERED else '^'}{{{inside}}}"
    if mark != ITALIC and len(part[0]) > 1:
        return f"\\operatorname{{{part[0]}}}"
    return inside + " " * inside.startswith("\\")
