"""reStructuredText, with Sphinx's mathematics, rewritten as the LaTeX that says the same.

docutils finds the blocks. It sees each directive as a comment, so that none is run and none needs
to be known to it. Inline markup is left as it was typed, and found again in the source.
"""

import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser, states

from chainsym.reading.documents import markup
from chainsym.reading.documents.delimiters import TEX, set_aside
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.settings import take_settings
from chainsym.reading.documents.sources import LARGEST_TEXT, Files
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import LEVELS

_DIRECTIVE = re.compile(r"(?:\|[^|\n]+\|\s+)?(?P<name>\w[\w:+.-]*?) ?::(?!\S)(?P<title>.*)")
_OPENING = re.compile(r"(?<![^\s|])\.\. +(?=\||\w[\w:+.-]* ?::(?!\S))")
_OPTIONS = re.compile(r"(?:\n[ \t]*:[\w-]+:(?: .*)?$)*", re.MULTILINE)
_SUBSTITUTION = re.compile(r"(?m)^( *)\.\. +\|([^|\n]+)\| +replace::(.*(?:\n\1 +\S.*)*)")
_INLINE = re.compile(
    rf"""``(?s:.{{1,2000}}?)``|\[[\w#*-]+\]_
    |(?::(?P<role>[\w:+.-]{{1,40}}):)?`(?P<text>[^`]+)`(?::(?P<suffix>\w+):|(?P<link>__?))?
    |\|(?P<substitution>[^|\s][^|\n]{{0,80}})\|_{{0,2}}
    |(?<![\w*])(?P<stars>\*\*?)(?P<strong>[^\s*][^*`$\n]{{0,80}})(?P=stars)
    |{TEX}|\\(?P<escaped>(?s:.))|(?P<sign>[{{}}%$&\\]|\*\*)""",
    re.VERBOSE | re.MULTILINE,
)
_UNTITLED = {"figure", "container", "only", "class", "rst-class", "ifconfig"}
_AROUND = {
    "bullet_list": ("\\begin{itemize}", "\\end{itemize}"),
    "enumerated_list": ("\\begin{enumerate}", "\\end{enumerate}"),
    "definition_list": ("\\begin{description}", "\\end{description}"),
    "list_item": ("\\item{}", ""),
    "term": ("\\item[{", "}]"),
    "footnote": ("\\footnote{", "}"),
    "table": ("\\begin{tabular}{}", "\\end{tabular}\n\n"),
    "paragraph": ("", "\n\n"),
    "line": ("", "\n"),
    "field_name": ("", ": "),
}


def read_rst(files: Files) -> Transcript:
    source = files.open(files.main)
    transcript = Transcript(Traced(), numbers_labelled=True)
    files.suffixes = files.suffixes | {".rst", ".rest", ".txt"}
    translator = Translator(take_settings(files, transcript).get("default_role"))
    transcript.latex, transcript.translate = translator.whole(source.whole()), translator.whole
    return transcript


class _Verbatim(states.Inliner):
    def init_customizations(self, settings: Any) -> None:
        pass

    def adjust_uri(self, uri: str) -> str:
        return uri

    def parse(self, text: str, *place: Any) -> tuple[list[Any], list[Any]]:
        return [nodes.inline(text, text)], []


@cache
def _settings() -> Any:
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5
    settings.file_insertion_enabled = settings.raw_enabled = False
    settings.line_length_limit = LARGEST_TEXT
    return settings


class _Locator:
    """Finds the lines of each node in the source, for docutils keeps no columns."""

    def __init__(self, rst: Traced, parsed: str) -> None:
        self.rst, self.position, self._parsed = rst, 0, parsed

    def take(self, text: str) -> Traced:
        parts, gap = [], ""
        for line in text.split("\n"):
            if words := line.strip():
                start = self._parsed.find(words, self.position)
                start = self._parsed.rfind(words) if start < 0 else start
                found = self.rst[start : start + len(words)] if start >= 0 else self.here(words)
                parts += [found[:1].replaced_by(gap + line[: line.index(words)]), found]
                self.position, gap = max(start + len(words), self.position), ""
            gap += "\n"
        return Traced.joined(parts)

    def here(self, latex: str) -> Traced:
        at = min(self.position, len(self.rst) - 1)
        return self.rst[at : at + 1].replaced_by(latex)


class Translator:
    def __init__(self, default_role: str | None = None) -> None:
        self._roles = {"": default_role or "", "raw-latex": "raw"}
        """The role that each of the document's own stands for. The default one has no name."""
        self._substitutions: dict[str, Traced] = {}
        self._room = LARGEST_TEXT

    def whole(self, rst: Traced) -> Traced:
        for match in _SUBSTITUTION.finditer(rst.text):
            self._substitutions[match[2]] = self._inline(rst[slice(*match.span(3))].stripped())
        return self.as_latex(rst, 0)

    def as_latex(self, rst: Traced, depth: int) -> Traced:
        rst = rst.edited(_tabs(rst.text)) if "\t" in rst.text else rst
        hidden = [(match.end(), match.end() + 1, "") for match in _OPENING.finditer(rst.text)]
        hidden += [
            (*m.span(), "") for m in re.finditer(r"\$\$(?:.|\n(?!\s*\n)){1,4000}?\$\$", rst.text)
        ]
        parsed = markup.masked(rst.text, hidden)
        tree = utils.new_document("", _settings())
        try:
            Parser(inliner=_Verbatim()).parse(parsed, tree)
            return Traced.joined(self._block(tree, _Locator(rst, parsed), depth, 0))
        except RecursionError:
            return rst.replaced_by(markup.unread("This is nested too deeply, and is not read."))

    def _block(self, node: Any, source: _Locator, depth: int, level: int) -> Iterator[Traced]:
        kind = node.tagname
        if kind == "inline":
            yield self._inline(source.take(node.rawsource))
        elif kind == "comment":
            block = source.take(node.astext())
            new = self._directive(block, depth)
            yield block.replaced_by(new) if isinstance(new, str) else new
        elif kind in ("literal_block", "doctest_block"):
            source.take(node.astext())
        elif kind == "system_message":  # a block that docutils refuses is still read
            for block in node.findall(nodes.literal_block) if node["level"] >= 3 else ():
                yield markup.wrapped(" ", self._inline(source.take(block.astext())), "\n\n")
        elif kind == "row":
            start, ends = source.position, []
            for cell in node.children:
                source.position = start
                yield Traced.joined(self._block(cell, source, depth, level)).stripped()
                yield source.here("\\\\ " if cell is node.children[-1] else " & ")
                ends += [source.position] * (source.position > start)
            source.position = min(ends, default=start)
        elif kind != "#text":
            heading = f"\\{LEVELS[min(level, 6)]}*{{", "}\n"
            opening, closing = heading if kind == "title" else _AROUND.get(kind, ("", ""))
            level += kind == "section"
            parts = [part for c in node.children for part in self._block(c, source, depth, level)]
            yield from [source.here(opening), *parts, source.here(closing)]

    def _directive(self, block: Traced, depth: int) -> Traced | str:
        if not (match := _DIRECTIVE.match(block.text)) or block.text[0] == "|":
            return markup.COMMENT_TO_CHAINSYM * bool(re.match(r"(?i)chainsym\s*:", block.text))
        name, title = match["name"].lower(), match["title"].strip()
        options = _OPTIONS.match(block.text, match.end())
        body = block[options.end() if options else match.end() :]
        if name == "math":
            return markup.math_directive(block[match.start("title") :])
        if name == "include":
            return "" if title.startswith("<") else markup.inclusion(title, block.text)
        if name == "default-role":
            self._roles[""] = title
            return ""
        if name == "role" and (derived := re.fullmatch(r"([\w-]+) *\((math)\)", title)):
            self._roles[derived[1]] = derived[2]
        if (name, title) == ("raw", "latex"):
            return body
        if name in ("raw", "parsed-literal") and re.search(r":math:|\$\$|<math", body.text):
            return markup.unread(f"The formulas in a {name} block are not read.")
        if markup.holds_code(name):
            return ""
        heading = block[slice(*match.span("title"))].stripped()
        if name == "rubric":
            return markup.wrapped("\\textbf{", self._inline(heading), "}\n\n")
        body = body if name in _UNTITLED else Traced.joined([heading, body])
        return markup.box(f"{name} {title}", body, self.as_latex, depth)

    def _inline(self, text: Traced) -> Traced:
        return text.edited(set_aside(text, text.text, _INLINE, partial(self._markup, text)))

    def _markup(self, text: Traced, match: re.Match[str]) -> Edit:
        new: Traced | str = " "
        role = match["role"] or match["suffix"] or ("link" if match["link"] else "")
        role = self._roles.get(role, role)
        if match["text"] and role == "math":
            new = markup.inline(text[slice(*match.span("text"))])
        elif match["text"] and role == "raw":
            new = text[slice(*match.span("text"))]
        elif match["text"] and role in ("eq", "math:numref"):
            new = markup.reference(match["text"])
        elif match["text"] and not role.startswith(("cite", "code")):
            words = markup.escaped(match["text"].partition("<")[0].strip())
            new = {"sup": f"\\textsuperscript{{{words}}}", "sub": f"_{words}"}.get(role, words)
        elif match["substitution"] in self._substitutions and self._room > 0:
            new = self._substitutions[match["substitution"]]
            self._room -= len(new)
        elif match["substitution"]:
            return match.start(), match.start() + 1, "|"
        elif match["strong"]:
            new = f"\\textbf{{{markup.escaped(match['strong'])}}}"
        elif sign := match["sign"] or match["escaped"]:
            new = markup.escaped(sign.strip())
        return *match.span(), new


def _tabs(text: str) -> Iterator[Edit]:
    for line in re.finditer(r"(?m)^.*\t", text):
        shift = 0
        for tab in re.finditer("\t", line[0]):
            width = 8 - (tab.start() + shift) % 8
            shift += width - 1
            yield line.start() + tab.start(), line.start() + tab.end(), " " * width
