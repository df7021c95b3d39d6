"""Writing the LaTeX for what another markup says."""

import re
from collections.abc import Callable, Iterable

from chainsym.reading.documents.cursor import split
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import UNREAD, role_of

MASK = "\ue002"
_DEEPEST_BOX = 10
COMMENT_TO_CHAINSYM = "%chainsym:\n"
_ESCAPES = {"\\": "\\textbackslash{}", "~": "~", "**": ""}
_CODE = re.compile(
    r"(?:source)?code|raw|literalinclude|mermaid|toctree|bibliography|tikz|plot|jupyter|ipython"
    r"|doctest|test(?:code|output|setup)|index|image|graphviz|todo|highlight|meta|contents|role"
    r"|tabularcolumns|auto|parsed-literal|(?:python|r|julia|ojs|bash|dot|octave|matlab|sql)$"
)


def escaped(text: str) -> str:
    return re.sub(r"[\\{}%$&~]|\*\*", lambda sign: _ESCAPES.get(sign[0], f"\\{sign[0]}"), text)


def unread(reason: str) -> str:
    """What becomes a warning at its place."""
    return f"{UNREAD}{{{escaped(reason)}}}"


def reference(label: str) -> str:
    return f"\\eqref{{{escaped(label)}}}"


def inclusion(name: str, options: str = "") -> str:
    if re.search(r":?(?:literal|code):", options):
        return ""
    if re.search(r"(?:start|end)-\w+:", options):
        return unread(f"Only a part of {name} is included, and it is not read.")
    return f"\n\n\\input{{{escaped(name.strip().lstrip('/'))}}}\n\n"


def wrapped(opening: str, body: Traced, closing: str) -> Traced:
    return Traced.joined([body[:1].replaced_by(opening), body, body[-1:].replaced_by(closing)])


def inline(formula: Traced) -> Traced:
    return wrapped("\\(", formula.without(r"(?<!\\)%", "\\%"), "\\)")


def display(body: Traced, label: str | None = None) -> Traced:
    """A label such as 3 or 2.1a is what the page prints, too."""
    body = body.without(r"(?<=\d)%", "\\%")
    closing = "\n" * ("%" in body.text) + (f"\\label{{{label}}}" if label else "")
    if label and re.fullmatch(r"\d+(?:\.\d+)*[a-z]?", label):
        closing += f"\\tag{{{label}}}"
    return wrapped("\\[", body, closing + "\\]")


def math_directive(body: Traced) -> Traced:
    """Sphinx's and MyST's, with their options. A blank line begins another row."""
    label = re.search(r"(?m)^\s*:?(?:label|name):[ \t]*(\S.*)", body.text)
    body = body.without(r"\A\s*---\n(?s:.*?)---\n|(?m:^[ \t]*:[\w-]+:.*$)").stripped()
    rows = (part for row in split(body, r"\n\s*\n") for part in (row[:1].replaced_by("\\\\ "), row))
    return display(Traced.joined(list(rows)[1:]), label[1].strip() if label else None)


def holds_code(directive: str) -> bool:
    return bool(_CODE.match(directive))


def box_kind(description: str) -> str:
    """The environment for a directive or a division of this name and title."""
    names = re.findall(r"[^\W\d_]+", description)
    is_figure = {"figure", "fig"} & set(names[:1])
    return "figure" if is_figure else next(filter(None, map(role_of, names[:4])), "quote")


def box(description: str, body: Traced, as_latex: Callable[..., Traced], depth: int) -> Traced:
    if depth >= _DEEPEST_BOX:
        return body.replaced_by(unread("This box lies within too many others, and is not read."))
    kind = box_kind(description)
    return wrapped(f"\\begin{{{kind}}}\n", as_latex(body, depth + 1), f"\\end{{{kind}}}")


def masked(text: str, edits: Iterable[Edit], filler: str = MASK) -> str:
    """The text at its old length, without what the edits replace."""
    parts, done = [], 0
    for start, end in sorted(edit[:2] for edit in edits):
        if end > done:
            parts += [text[done:start], filler * (end - max(start, done))]
            done = end
    return "".join([*parts, text[done:]])
