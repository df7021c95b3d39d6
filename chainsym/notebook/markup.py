"""Pieces of HTML for cards. They look the same in JupyterLab, trusted or not, and on the site.

Styles are inline and few, since JupyterLab strips the rest. Text keeps the page's colour and
backgrounds are translucent, so that light and dark themes both work.
"""

import html
import re
from collections.abc import Iterable, Mapping, Sequence

GREEN, RED, AMBER, BLUE, GREY = (
    "46, 160, 90", "229, 72, 77", "200, 135, 0", "50, 140, 220", "135, 135, 135",
)  # fmt: skip

_INDEXED = re.compile(r"(?<![\w.])(Δ?[A-Za-zα-ω])_([A-Za-z0-9]+)(?!\w|\.\w)")


def text(words: str) -> str:
    """Users' text stays text. A dollar in an element of its own opens no formula."""
    return html.escape(" ".join(words.split()), quote=False).replace("$", "<span>&#36;</span>")


def prose(words: str) -> str:
    """A sentence about formulas, with T_n set as a letter and its index."""
    if "\\" in words:  # it quotes LaTeX as it was typed
        return f"<code>{text(words)}</code>"
    return _INDEXED.sub(r"\1<sub>\2</sub>", text(words))


def verbatim(lines: str) -> str:
    # An empty line would end the block of HTML.
    return "<pre>" + html.escape(lines, quote=False).replace("\n", "<br>") + "</pre>"


def math(latex: str) -> str:
    """A formula of full size that stands in a line, and scrolls if the page is too narrow."""
    # A dot between letters is the reader's way to be plain; print sets them side by side.
    latex = re.sub(r" \\cdot (?=[A-Za-z]|\\(?!frac\{\d+\}))", r"\\,", latex)
    latex = latex.replace(r"\,\mathrm{1/", r"\,\mathrm{/")  # 1280 1/min would run together
    safe = " ".join(latex.replace("<", r"\lt ").replace(">", r"\gt ").split())
    return rf"$\displaystyle {safe}$"


def piece(inner: str, style: str = "") -> str:
    """Something that moves to the next line whole."""
    whole = "display: inline-block; vertical-align: middle; max-width: 100%; overflow-x: auto"
    whole += "; overflow-y: hidden; text-indent: 0"
    return f'<span style="{whole}; padding: 3px 16px 3px 0; {style}">{inner}</span>'


def faint(inner: str) -> str:
    return f'<small style="opacity: 0.72">{inner}</small>'


def coloured(inner: str, colour: str) -> str:
    return f'<b style="color: rgb({colour})">{inner}</b>'


def row(inner: str) -> str:
    return f'<div style="margin: 2px 0">{inner}</div>'


def labelled(sentences: Mapping[str, str]) -> str:
    return "".join(row(f"<i>{label}:</i> {prose(words)}") for label, words in sentences.items())


def fold(summary: str, inside: str) -> str:
    hanging = "padding-left: 32px; text-indent: -32px"
    return (
        f'<details><summary style="{hanging}; cursor: pointer">{summary}</summary>'
        f'<div style="margin: 2px 0 8px 20px">{inside}</div></details>'
    )


def box(inner: str, colour: str) -> str:
    tint = f"border-left: 4px solid rgb({colour}); background-color: rgba({colour}, 0.1)"
    return f'<div style="{tint}; padding: 4px 10px; margin: 4px 0">{inner}</div>'


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Cells are HTML already."""

    def line(tag: str, cells: Sequence[str]) -> str:
        style = "text-align: left; padding: 2px 8px"
        return "<tr>" + "".join(f'<{tag} style="{style}">{c}</{tag}>' for c in cells) + "</tr>"

    body = "".join(line("td", cells) for cells in rows)
    return (
        '<div style="overflow-x: auto"><table style="table-layout: auto; margin: 2px 0">'
        f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table></div>"
    )


def block(parts: Iterable[str]) -> str:
    """One block of raw HTML within Markdown. The class lets MathJax into it on the site."""
    return '<div class="chainsym-card mathjax_process">\n' + "\n".join(parts) + "\n</div>"
