"""A document as a LaTeX file for pdflatex."""

import re

from pylatexenc.latexencode import unicode_to_latex

from chainsym.reporting.documents.blocks import (
    Document,
    Excerpt,
    Heading,
    Link,
    Math,
    Paragraph,
    Printable,
    Table,
)  # fmt: skip
from chainsym.reporting.documents.statements import in_print

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[%(encodings)s]{fontenc}
\usepackage{lmodern,textcomp,amsmath,amssymb,array,graphicx,longtable,booktabs,parskip}
\usepackage[margin=25mm]{geometry}
\setcounter{secnumdepth}{0}
\sloppy
%% A formula that is wider than the page shrinks to fit.
\newcommand{\formula}[1]{\[\sbox0{$\displaystyle #1$}%%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\]}
"""
_SECTIONS = {2: "section", 3: "subsection"}
_CYRILLIC = re.compile("[\u0400-\u04ff]+")
_SCRIPTS = {
    **{digit: rf"\textsubscript{{{n}}}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: rf"\textsuperscript{{{n}}}" for n, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "⁻": r"\textsuperscript{--}",
}


def to_latex(document: Document) -> str:
    body = "\n\n".join(map(_block, in_print(document)))
    title = rf"{{\LARGE {_text(document.title)}\par}}\bigskip"
    encodings = "T2A,T1" if r"\fontencoding{T2A}" in title + body else "T1"
    preamble = _PREAMBLE % {"encodings": encodings}
    return f"{preamble}\\begin{{document}}\n{title}\n\n{body}\n\\end{{document}}\n"


def _block(block: Printable) -> str:
    match block:
        case Heading(level, text):
            return rf"\{_SECTIONS[level]}{{{_text(text)}}}"
        case Paragraph(text, label, links):
            text = f"{text} {', '.join(link.text for link in links)}"
            return (rf"\textbf{{{_text(label)}:}} " if label else "") + _text(text)
        case Math(latex):
            return rf"\nopagebreak\formula{{{_math(latex)}}}"
        case Link(text, target):
            return _text(f"{text}: {target}")
        case Excerpt(lines):
            rows = (_text(f"{line.number} | {line.text}") for line in lines)
            return "\n\n".join(rf"\texttt{{\small {row}}}" for row in rows)
        case _:
            return _table(block)


def _table(table: Table) -> str:
    last = r">{\raggedright\arraybackslash}p{0.5\linewidth}" if table.has_prose else "l"
    # The braces keep a row that starts with [ or * from being read as part of the \\ before it.
    header, *rows = (
        " & ".join(f"${_math(c.latex)}$" if isinstance(c, Math) else f"{{{_text(c)}}}" for c in row)
        + r" \\"
        for row in (table.header, *table.rows)
    )
    opening = rf"\begin{{longtable}}[l]{{@{{}}{'l' * (len(table.header) - 1)}{last}@{{}}}}"
    lines = [opening, r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join([*lines, r"\end{longtable}"])


def _text(text: str) -> str:
    def encoded(part: str) -> str:
        if part in _SCRIPTS:
            return _SCRIPTS[part]
        latex = unicode_to_latex(part, unknown_char_policy="unihex", unknown_char_warning=False)
        return rf"{{\fontencoding{{T2A}}\selectfont {latex}}}" if _CYRILLIC.match(part) else latex

    pieces = re.split(f"({_CYRILLIC.pattern}|[{''.join(_SCRIPTS)}])", " ".join(text.split()))
    return "".join(map(encoded, pieces))


def _math(latex: str) -> str:
    return re.sub("[^\0-\x7f]+", lambda letters: rf"\text{{{_text(letters[0])}}}", latex)
