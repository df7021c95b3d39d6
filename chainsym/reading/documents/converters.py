"""Undoing what converters of PDF, and Markdown's own escapes, do to a formula."""

import html
import re
from collections.abc import Iterator

from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.traced import Edit, Traced

GAVE_UP = r"<!--\s*formula-not-decoded\s*-->|\[MISSING_PAGE_\w+(?::\d+)?\]"
_TRACES = re.compile(
    rf"{GAVE_UP}|<!-- image -->|<span id=\"page-\d|\]\(_page_\d|cdn\.mathpix\.com"
    r"|\]\(images/[0-9a-f]{40}|\]\(img-\d+\.jpeg\)|\$\{ \}\^\{|[_^] \{ \S+ \}|\{ \w \w \w \}"
)
_SPACED = re.compile(
    r"(?<=\{)(?P<name> (?:[A-Za-z~] ){2,}|[kcMG] [A-Za-z]|(?<=name\{)[a-z](?: [a-z])+)(?=\})"
    r"|(?<![\w\\])(?:s i n|c o s|t a n|e x p|l o g)\b"
    r"|(?<![\w.^_\[(])(?<![\^_] )(?<!frac )\d(?: (?:\. )?\d(?!\d))+"
)
"""By hand, {m s} is two units and [1 2] two entries. A converter has a space after the bracket."""
_BEFORE_NUMBER = re.compile(
    r"(?:(?<=[^\s\d\\])|(?<=[\^_]\d))(?<!\d\))"
    r"(?<!\\ln)(?<!\\(?:log|exp|sin|cos|tan))(?<!\\(?:sin|cos|tan)h)"
    r"(?:\\?\s)++(?=\(\d{1,3}[a-z]?\)\s*(?:\\\]|\Z))"
)
_UPRIGHT = re.compile(r"\\(?:operatorname|mathrm|mathit|mathsf|text\w*) ?\*? ?\{\Z")
_ESCAPED = re.compile(
    r"\\(?:text\w*|mathtt|operatorname)\s*\{[^{}]*\}|\\\\\\\\|\\\\[,;:!%]|\\\\[{}]|\\\\"
    r"|(?<![A-Za-z]{2})\\_|\\[A-Za-z]+\\_|\\_(?=[{\d])|\\\*|&(?:lt|gt|amp);"
    r"|`(?:r|\{\w+\}) [^`\n]+`|\(\\#(?P<label>eq:[\w/-]+)\)"
)
_CELL = re.compile(r"(?:\\begin\s*\{array\}\s*\{[^{}]*\}|&|\\\\)\s*(?=\{)")
_CELL_END = re.compile(r"\s*(?:&|\\\\|\\end\b)")


def is_converted(markdown: str) -> bool:
    return bool(_TRACES.search(markdown))


def with_numbers_apart(latex: Traced) -> Traced:
    """Where the gap before a display's (10) has shrunk to a space, the gap again."""
    return latex.without(_BEFORE_NUMBER, "\\qquad")


def restored(formula: Traced) -> Traced:
    if edits := [*_unescaped(formula.text), *_closed_up(formula.text)]:
        formula = formula.edited(edits)
    for _ in range(2 * ("{array}" in formula.text)):
        formula = formula.edited(_unbraced_cells(formula))
    return formula


def _unescaped(text: str) -> Iterator[Edit]:
    for match in _ESCAPED.finditer(text):
        mark, (start, end) = match[0], match.span()
        if match["label"]:
            yield start, end, f"\\label{{{match['label']}}}"
        elif mark[0] == "`":  # a value that only running the code would give
            yield start, end, "\\computed" + "".join(chr(97 + ord(c) % 26) for c in mark[2:40])
        elif mark[0] == "&":
            yield start, end, html.unescape(mark)
        elif mark == "\\" * 4:
            yield start, start + 2, ""
        elif mark[-1] in "_*,;:!%" or (mark in ("\\\\{", "\\\\}") and "\\\\}" in text):
            yield end - 2, end - 1, ""


def _closed_up(text: str) -> Iterator[Edit]:
    """TeX prints 1 0 . 5 as 10.5, and the s i n in an operator's name as sin."""
    for match in _SPACED.finditer(text):
        if not match["name"] or _UPRIGHT.search(text[max(match.start() - 20, 0) : match.start()]):
            yield *match.span(), match[0].replace(" ", "")


def _unbraced_cells(formula: Traced) -> Iterator[Edit]:
    closing = Cursor(formula).closing
    for cell in _CELL.finditer(formula.text):
        if (end := closing.get(cell.end())) and _CELL_END.match(formula.text, end + 1):
            yield from ((at, at + 1, " ") for at in (cell.end(), end))
