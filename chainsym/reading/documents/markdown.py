"""Markdown, with MyST and Quarto, rewritten as the LaTeX that says the same.

As in Jupyter, formulas are set aside before the blocks are parsed: a row of a display may well
begin like a list or a quotation.
"""

import html
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import (
    DISPLAYS,
    LEVELS,
    ROLE_WORDS,
    UNREAD_INCLUSION,
    role_of,
)

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?=[\w-]+\s*:)(.*?)\n(?:---|\.\.\.)[ \t]*$", re.S | re.M)
_IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n))"
_ASIDE = re.compile(
    rf"""(?P<comment><!--(?s:.*?)-->|^%[ ]*chainsym[ ]*:.*)
    |(?P<hidden><(?P<tag>script|style|pre|code)\b(?s:.*?)</(?P=tag)>)
    |(?:\{{(?P<role>[\w:]+)\}})?(?<!`)(?P<ticks>`++)(?P<code>{_IN_PARAGRAPH}+?)(?<!`)(?P=ticks)(?!`)
    |\$\$(?P<display>(?:(?!\n\#+[ ])(?s:.))+?)\$\$
        (?:[ ]*(?:\((?P<label>[\w:.-]+)\)(?=[ ]*$)|\{{\#(?P<anchor>[\w:.-]+)[^}}\n]*\}}))?
    |(?P<environment>\\begin\{{(?P<name>(?:{DISPLAYS})\*?)\}}(?s:.*?)\\end\{{(?P=name)\}})
    |(?P<bare>\\begin\{{(?P<stack>aligned|split|gathered)\}}(?s:.*?)\\end\{{(?P=stack)\}})
    |\\\\?\[(?P<bracketed>(?=[^]]{{0,2000}}?(?:[=^]|\\[A-Za-z])){_IN_PARAGRAPH}+?)\\\\?\]
    |\\\\?\((?P<inline>{_IN_PARAGRAPH}+?)\\\\?\)
    |\$`(?P<quoted>[^`\n]+)`\$
    |\$(?P<dollars>(?:\\text\{{[^{{}}\n]*\}}|\\.|[^$\\\n`]|\n(?![ \t]*\n))++)\$
    |(?P<raw>\\(?:(?:re)?newcommand|DeclareMathOperator|def|eqref|ref)\b
        |\\(?:begin|end)(?=\{{(?:{ROLE_WORDS})\}}))
    |\\[\\$`]""",
    re.VERBOSE | re.MULTILINE,
)
_INLINE = re.compile(
    r"""(?P<dropped>!\[[^]\n]*\]\([^)\n]*\)|</?[A-Za-z][^<>\n]*>|^[ \t]*(?:>[ ]?)+|\[\^[^]\n]+\]:?
        |\{[#.:][^}\n]*\}|^\([\w:.-]+\)=$|^:[\w-]+:.*$|https?://[^\s)]+)
    |(?P<inclusion>\{\{<\s*include\b.*?>\}\}|\{%\s*include\b.*?%\})
    |\[(?P<link>[^][\n]*)\]\((?P<target>[^)\n]*)\)
    |(?<!\w)@(?P<reference>eq[-:][\w:-]*\w)
    |(?P<stars>\*\*|__|(?<![\w*])[*_])(?P<strong>[^\s*_][^*\n]{0,80}?)(?<!\s)(?P=stars)(?!\w)
    |(?P<about>(?<!\S)~(?=\d))|(?P<entity>&\#?\w+;)|\\(?P<escaped>[^\w\s]|_)|[\\{}%$&~]|\*\*""",
    re.VERBOSE | re.MULTILINE,
)
_COLON_FENCE = re.compile(r"^[ \t]*:{3,}[ \t]*(.*)$", re.MULTILINE)
_CODE = re.compile(r"code|raw|literalinclude|eval-rst|mermaid|toctree|bibliography|tikz")
_EXECUTED = {"python", "r", "julia", "ojs", "bash", "dot", "octave", "matlab", "sql"}
_ESCAPES = {"\\": "\\textbackslash{}", "~": "~", "**": ""}
_ADMONITION = re.compile(r"(?m)^(?:!!!|\?\?\?\+?|===) +(\S.*)((?:\n\s*?^(?: {4}|\t).*)+)")
_DEEPEST = 10
_MASK = "\ue002"


@cache
def _parser() -> Any:
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table").disable("inline")


def read_markdown(files: Files) -> Transcript:
    return Transcript(as_latex(files.open(files.main).whole()))


def as_latex(markdown: Traced, depth: int = 0) -> Traced:
    edits = [*_front_matter(markdown, is_titled=not depth)]
    edits += _admonitions(markdown, depth)
    edits += _fences(markdown, _masked(markdown.text, edits), depth)
    edits += _formulas(markdown, _masked(markdown.text, edits, keeps_lines=True))
    text = _masked(markdown.text, edits)
    blocks = [*_blocks(text), *_divisions(text)]
    # A block that is dropped comes first, and takes the formulas in it along.
    return markdown.edited([*blocks, *edits, *_inline(_masked(text, blocks))])


def _masked(text: str, edits: list[Edit], keeps_lines: bool = False) -> str:
    letters = list(text)
    for start, end, _ in edits:
        letters[start:end] = ("\n" if keeps_lines else _MASK) * (end - start)
    return "".join(letters)


def _tokens(text: str) -> Iterator[tuple[Any, int, int]]:
    starts = [0, *(match.end() for match in re.finditer("\n", text)), len(text) + 1]
    for token in _parser().parse(text):
        first, last = token.map or (0, 0)
        yield token, starts[first], max(starts[last] - 1, 0)


def _front_matter(markdown: Traced, is_titled: bool) -> Iterator[Edit]:
    if match := _FRONT_MATTER.match(markdown.text):
        title = re.search(r"(?m)^title:\s*[\"']?(.*?)[\"']?\s*$", match[1])
        latex = f"\\title{{{_escaped(title[1])}}}" if title and is_titled else ""
        for name, body in re.findall(r"(?m)^\s+'?(\\[A-Za-z]+)'?:\s*'(.*)'\s*$", match[1]):
            count = max(re.findall(r"#(\d)", body), default="0")
            latex += f"\\newcommand{{{name}}}[{count}]{{{body}}}"
        yield *match.span(), latex


def _wrapped(opening: str, body: Traced, closing: str) -> Traced:
    return Traced.joined([body[:1].replaced_by(opening), body, body[-1:].replaced_by(closing)])


def _display(body: Traced, label: str | None) -> Traced:
    body = body.without(r"(?<=\d)%", "\\%")
    closing = "\n" * ("%" in body.text) + (f"\\label{{{label}}}" if label else "") + "\\]"
    return _wrapped("\\[", body, closing)


def _fences(markdown: Traced, text: str, depth: int) -> list[Edit]:
    edits: list[Edit] = []
    found = [(t.info, start, end) for t, start, end in _tokens(text) if t.type == "fence"]
    colons = re.finditer(r"(?ms)^(:{3,})\{math\}.*?^\1[ \t]*$", text)
    for info, start, end in [*found, *(("{math}", *match.span()) for match in colons)]:
        block = markdown[start:end].without(r"(?m)^[ \t]*> ?" if text[start] == ">" else r"\A\Z")
        body = block[block.text.find("\n") + 1 : block.text.rfind("\n") + 1]
        directive = re.match(r"\s*\{([\w:-]+)\}\s*(.*)", info)
        name, title = directive.groups() if directive else (info.strip(), "")
        if name == "math":
            label = re.search(r"(?m)^\s*:?(?:label|name):\s*(\S+)", body.text)
            body = body.without(r"\A\s*---\n(?s:.*?)---\n|(?m:^\s*:[\w-]+:.*$)")
            new = _display(body.stripped().without(r"\n\s*\n", " \\\\ "), label and label[1])
        elif name == "include":
            new = block.replaced_by(f"{UNREAD_INCLUSION}\n\n")
        elif directive and not _CODE.match(name) and name not in _EXECUTED and depth < _DEEPEST:
            new = _environment(f"{name} {title}", body, depth)
        else:
            new = block.replaced_by("\n\n")
        edits.append((start + len(block.text) - len(block.text.lstrip(" ")), end, new))
    return edits


def _admonitions(markdown: Traced, depth: int) -> list[Edit]:
    """The boxes of MkDocs and Documenter, whose indented bodies are no code."""
    fenced = [(start, end) for t, start, end in _tokens(markdown.text) if t.type == "fence"]
    edits: list[Edit] = []
    for match in _ADMONITION.finditer(markdown.text if depth < _DEEPEST else ""):
        if not any(start <= match.start() < end for start, end in fenced):
            body = markdown[match.start(2) : match.end(2)].without(r"(?m)^(?: {4}|\t)", "")
            edits.append((*match.span(), _environment(match[1], body, depth)))
    return edits


def _environment(description: str, body: Traced, depth: int) -> Traced:
    kind = _kind(description)
    return _wrapped(f"\\begin{{{kind}}}\n", as_latex(body, depth + 1), f"\\end{{{kind}}}")


def _kind(description: str) -> str:
    """The environment for a MyST directive or a Quarto division."""
    names = re.findall(r"[^\W\d_]+", description)
    is_figure = {"figure", "fig"} & set(names[:1])
    return "figure" if is_figure else next(filter(None, map(role_of, names[:4])), "quote")


def _divisions(text: str) -> Iterator[Edit]:
    opened = []
    for match in _COLON_FENCE.finditer(text):
        if match[1].strip():
            opened.append(_kind(match[1]))
            yield *match.span(), f"\\begin{{{opened[-1]}}}\n"
        elif opened:
            yield *match.span(), f"\\end{{{opened.pop()}}}"


def _formulas(markdown: Traced, text: str) -> list[Edit]:
    edits: list[Edit] = []
    cursor = Cursor(markdown)
    while match := _ASIDE.search(text, cursor.position):
        cursor.position = match.end()
        if match["dollars"] and _is_money(match):
            cursor.position = match.start() + 1
        elif match["raw"]:
            is_definition = not re.search("ref|begin|end", match[0])
            cursor.take(r"\*?\\[A-Za-z]+(?:#\d)*") if is_definition else cursor.group()
            while is_definition and (cursor.group() is not None or cursor.option() is not None):
                pass
            edits.append(
                (match.start(), cursor.position, markdown[match.start() : cursor.position])
            )
        elif match.lastgroup:
            edits.append((*match.span(), _set_aside(match, markdown)))
    return edits


def _is_money(match: re.Match[str]) -> bool:
    between, after = match["dollars"], match.string[match.end() : match.end() + 1]
    has_words = re.search(r"(?<![\\\w{])[^\W\d_]{2,}\s", between) and not re.search(
        r"\\[A-Za-z]", between
    )
    ends_badly = after.isdigit() or between[-1].isspace()
    return bool((between[0].isdigit() and after.isdigit()) or (has_words and ends_badly))


def _set_aside(match: re.Match[str], markdown: Traced) -> Traced | str:
    before = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.start()]

    def part(name: str) -> Traced:
        found = markdown[match.start(name) : match.end(name)]
        return found.without(r"(?<=\n)[ \t]*(?:> ?)+") if before.lstrip().startswith(">") else found

    if match["comment"]:
        return "%chainsym:\n" if re.match(r"(?i)(?:<!--|%)\s*chainsym\s*:", match[0]) else ""
    if match["role"] in ("eq", "ref", "numref"):
        return f"\\eqref{{{_escaped(match['code'])}}}"
    if match["environment"]:
        return part("environment")
    for name in ("display", "bare", "bracketed"):
        if match[name]:
            return _display(part(name), match["label"] or match["anchor"])
    for name in ("inline", "quoted", "dollars", *["code"] * (match["role"] == "math")):
        if match[name]:
            formula = part(name).without(r"(?<!\\)%", "\\%")
            after = match.string[match.end() : match.end() + 80].partition("\n")[0]
            is_alone = "=" in formula.text and not (before.strip(" \t>") or after.strip(" \t.,;\\"))
            return _display(formula, None) if is_alone else _wrapped("\\(", formula, "\\)")
    return " "


def _blocks(text: str) -> Iterator[Edit]:
    closing: list[Edit] = []
    for token, start, end in _tokens(text):
        line = text[start:end]
        if token.type in ("code_block", "hr"):
            yield start, end, "\n"
        elif token.type == "heading_open":
            opening = re.match(r"[ >]*#*\s*", line)
            ending = re.search(r"(?:\s#+\s*|\n.*)?\Z", line)
            level = LEVELS[int(token.tag[1])]
            yield start, start + (opening.end() if opening else 0), f"\\{level}*{{"
            yield start + (ending.start() if ending else len(line)), end, "}\n"
        elif token.type == "list_item_open" and (marker := re.search(r"[-+*]|\d+[.)]", line)):
            yield start + marker.start(), start + marker.end(), "\\item{}"
        elif token.type in ("bullet_list_open", "ordered_list_open"):
            yield start, start, "\\begin{itemize}"
            closing.append((end, end, "\\end{itemize}"))
        elif token.type == "table_open":
            yield start, start, "\\begin{tabular}{}"
            marks = r"(?m)(?P<rule>^[ |:-]+$)|(?P<edge>^ *\|)|(?P<end>\|? *$)|(?<!\\)\|"
            for mark in re.finditer(marks, line):
                new = {"rule": "", "edge": "", "end": "\\\\ ", None: "&"}[mark.lastgroup]
                yield start + mark.start(), start + mark.end(), new
            closing.append((end, end, "\\end{tabular}"))
    yield from reversed(closing)


def _inline(text: str) -> Iterator[Edit]:
    position = 0
    while match := _INLINE.search(text, position):
        position = match.end()
        if match["dropped"]:
            yield *match.span(), {"<sup>": "\\textsuperscript{", "</sup>": "}"}.get(match[0], "")
        elif match["inclusion"]:
            yield *match.span(), UNREAD_INCLUSION
        elif match["link"] is not None:
            is_reference = match["target"].startswith("#")
            position = match.start("link")
            yield match.start(), position, ""
            label = f"\\eqref{{{_escaped(match['target'][1:])}}}" if is_reference else ""
            yield match.end("link"), match.end(), label
        elif match["reference"]:
            yield *match.span(), f"\\eqref{{{match['reference']}}}"
        elif match["about"]:
            yield *match.span(), "≈"
        elif match["strong"]:
            position = match.start("strong")
            yield match.start(), position, "\\textbf{"
            yield match.end("strong"), match.end(), "}"
        else:
            yield *match.span(), _escaped(match["escaped"] or html.unescape(match[0]))


def _escaped(text: str) -> str:
    return re.sub(r"[\\{}%$&~]|\*\*", lambda sign: _ESCAPES.get(sign[0], f"\\{sign[0]}"), text)
