"""HTML pages and JATS articles, rewritten as the LaTeX that says the same.

A formula is the author's own TeX where the page has it, and its MathML otherwise. Each formula
and each stretch of words is a source of its own, so that a finding shows no tags.
"""

import codecs
import re
from contextlib import suppress

from chainsym.errors import InputError
from chainsym.reading.documents import markup, mathml
from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.delimiters import TEX, set_aside
from chainsym.reading.documents.elements import Element, parse
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.settings import script_definitions
from chainsym.reading.documents.sources import LARGEST_MARKUP, Files, as_text
from chainsym.reading.documents.traced import Edit, Source, Traced
from chainsym.reading.documents.typed_formulas import END, ITALIC, LOWERED, RAISED, typed_formulas
from chainsym.reading.documents.vocabulary import LEVELS


def _names(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


_UNSEEN = _names(
    "head script style noscript template nav footer button form select svg pre code del s strike"
    " journal-meta ref-list bibliography object-id label alt-text preformat sub-article"
    " katex-html MathJax_Preview MathJax MathJax_Display MathJax_SVG MathJax_SVG_Display"
    " MathJax_CHTML MJXc-display headerlink mw-editsection reference references ltx_bibliography"
    " ltx_tag_item ltx_note_mark ltx_tag_note"
)
_DISPLAYS = _names("disp-formula formula ltx_eqn_table katex-display math-display display-math")
_FORMULAS = (
    *_DISPLAYS,
    *_names("math inline-formula tex-math mwe-math-element katex mjx-container"),
)
_NUMBERS = _names("label ltx_tag_equation eqno")
_SECTIONS = _names("sec section app")
_BLOCKS = _names("p para div dd dt section sec blockquote center hr abstract def term")
_AROUND = {
    **dict.fromkeys(("ul", "ol", "list"), ("\\begin{itemize}", "\\end{itemize}")),
    **dict.fromkeys(("li", "list-item"), ("\\item{}", "")),
    **dict.fromkeys(("figure", "fig"), ("\\begin{figure}", "\\end{figure}")),
    **dict.fromkeys(("fn", "footnote", "ltx_note"), ("\\footnote{", "}")),
    **dict.fromkeys(("b", "strong", "bold"), ("\\textbf{", "}")),
    **dict.fromkeys(_BLOCKS, ("\n\n", "\n\n")),
    "table": ("\\begin{tabular}{}", "\\end{tabular}\n\n"),
    "tr": ("", "\\\\ "),
}
_MARKS = {"i": ITALIC, "em": ITALIC, "var": ITALIC, "italic": ITALIC, "mvar": ITALIC}
_MARKS |= {"sub": LOWERED, "inf": LOWERED, "sup": RAISED}
_WORDS = rf"|(?P<sign>[\\{{}}%$&~])|(?P<marked>[{ITALIC}{LOWERED}{RAISED}][^{END}]*{END})"
_WITH_TEX, _WITHOUT_TEX = (
    re.compile(TEX + _WORDS, re.X | re.M),
    re.compile("(?P<tex>(?!))" + _WORDS),
)
_DELIMITED = re.compile(r"(?s)\s*(?:\$\$(.*)\$\$|\$(.*)\$|\\\[(.*)\\\]|\\\((.*)\\\))\s*")
_PICTURE = markup.unread("This formula is only a picture, and is not read.")


def read_page(files: Files) -> Transcript:
    name, data = str(files.main), files.storage.read(files.main, LARGEST_MARKUP)
    text = as_text(data, name, _declared_encoding(data))
    is_xml = files.main.suffix.lower().endswith("xml") and not re.search(r"<html\b", text[:2000])
    root = parse(text, is_xml)
    if is_xml and not root.first("body", "sec", "abstract"):
        raise InputError(f"{name} is XML, but no article in JATS: it has no body.")
    scripts = "".join(script.text for script in root.within("script") if "MathJax" in script.text)
    writer = _Writer(name, has_tex=not is_xml and "ltx_document" not in text)
    writer.write(script_definitions(scripts), 1)
    if title := root.first("article-title" if is_xml else "title"):
        writer.write(f"\\title{{{markup.escaped(title.text)}}}", title.line)
    writer.visit(root)
    is_counted = re.search(r"(?i)(?:tags|autoNumber)\W+ams", scripts)
    return Transcript(writer.finished(), numbers_equations=bool(is_counted))


def _declared_encoding(data: bytes) -> str | None:
    if declared := re.search(rb"(?:charset|encoding)=[\"']?([\w-]+)", data[:2000]):
        with suppress(LookupError, UnicodeError):
            b"a".decode(name := codecs.lookup(declared[1].decode()).name)
            return {"iso8859-1": "cp1252", "ascii": None, "utf-8": None}.get(name, name)
    return None


class _Writer:
    def __init__(self, file: str, has_tex: bool) -> None:
        self._file, self._pattern = file, _WITH_TEX if has_tex else _WITHOUT_TEX
        self._parts: list[Traced] = []
        self._words: list[str] = []
        self._lines: list[int] = []
        self._level = 0
        self._is_alone = False
        """A formula with a paragraph to itself is a display, whatever its markup."""

    def finished(self) -> Traced:
        self._flush()
        return Traced.joined(self._parts)

    def write(self, latex: str | Traced, line: int) -> None:
        if latex:
            self._flush()
            self._parts.append(self._source(latex, line) if isinstance(latex, str) else latex)

    def _source(self, text: str, line: int, is_typed: bool = False) -> Traced:
        lines = tuple(line + is_typed * n for n in range(text.count("\n") + 1))
        return Source(self._file, text, file_lines=lines).whole()

    def _say(self, words: str, line: int) -> None:
        if not self._words or self._words[-1].endswith("\n"):
            self._lines[-1:] = [line]
        self._words.append(words)
        self._lines += range(line + 1, line + words.count("\n") + 1)

    def _flush(self) -> None:
        if self._words:
            text = Source(self._file, "".join(self._words), file_lines=tuple(self._lines)).whole()
            edits: list[Edit] = [*set_aside(text, text.text, self._pattern, _plain)]
            typed: list[Edit] = [
                (start, end, markup.inline(self._source(latex, text.place(start).line)))
                for start, end, latex in typed_formulas(text.text)
            ]
            self._parts.append(text.edited([*typed, *edits]).without(r"\n\s*\n"))
            self._words, self._lines = [], []

    def visit(self, node: Element) -> None:
        names = {node.tag, *node.classes}
        mark = next((_MARKS[name] for name in sorted(names) if name in _MARKS), None)
        if not node.tag or node.tag in ("br", "break"):
            self._say(node.data or " ", node.line)
        elif node.tag == "!--":
            comment = self._source(node["text"], node.line)
            self.write(comment.replaced_by(markup.COMMENT_TO_CHAINSYM), node.line)
        elif not names.isdisjoint(_FORMULAS) or node["type"].startswith("math/tex"):
            self._formula(node)
        elif not names.isdisjoint(_UNSEEN) or _is_hidden(node):
            pass
        elif node.tag == "img":
            if re.search(r"latex|equation|\btex\b", node["class"]):
                self._formula(node)
        elif node.tag == "article-meta":
            for abstract in node.within("abstract"):
                self.visit(abstract)
        elif re.fullmatch(r"h[1-6]|(?:section-)?title", node.tag) and not node.first(
            "katex-display"
        ):
            self._heading(node)
        elif label := _cited_equation(node):
            self.write(markup.reference(label), node.line)
        elif mark and _is_short(node, mark):
            self._say(mark + "".join(node.text.split()) + END, node.line)
        else:
            self._container(node)

    def _heading(self, node: Element) -> None:
        level = int(node.tag[1]) if node.tag[0] == "h" else min(self._level + 1, 6)
        is_run_in = (level == 1 and node.tag[0] != "h") or "ltx_runin" in node.classes
        self._enclose(
            node, *(("\\textbf{", "} ") if is_run_in else (f"\\{LEVELS[level]}*{{", "}\n"))
        )

    def _container(self, node: Element) -> None:
        around = _AROUND.get("ltx_note" if "ltx_note" in node.classes else node.tag, ("", ""))
        described = f"{node['class']} {node['content-type']}".replace("ltx_theorem", "")
        if node.tag in ("div", "statement", "boxed-text"):
            kind = markup.box_kind(described)
            around = around if kind == "quote" else (f"\\begin{{{kind}}}\n", f"\\end{{{kind}}}")
        if node.tag in ("dd", "p"):
            inside = [child for child in node.children if child.tag or child.data.strip(" \t\n.,;")]
            self._is_alone = len(inside) == 1 and "mwe-math-element" in inside[0].classes
        self._level += node.tag in _SECTIONS
        self._enclose(node, *around)
        self._level -= node.tag in _SECTIONS

    def _enclose(self, node: Element, opening: str, closing: str) -> None:
        self.write(opening, node.line)
        cells = [child for child in node.children if child.tag in ("td", "th")]
        for child in node.children:
            self.write(" & " * (child in cells[1:] if child.tag in ("td", "th") else 0), child.line)
            self.visit(child)
        self.write(closing, node.line)

    def _formula(self, node: Element) -> None:
        if "ltx_eqn_table" in node.classes:
            return self._equation_table(node)
        formula = self._tex(node)
        inner = node.first("math") or node
        is_display = self._is_alone or not {node.tag, *node.classes}.isdisjoint(_DISPLAYS)
        is_display |= node.tag == "div" or "display" in f"{node['type']} {node['class']}"
        is_display |= bool({node["display"], inner["display"]} & {"block", "true"})
        self._is_alone = False
        if formula is None:
            return self.write(self._source(node.tag, node.line).replaced_by(_PICTURE), node.line)
        if not is_display:
            return self.write(markup.inline(formula), node.line)
        label = node["id"].removeprefix("equation-") if node.tag != "script" else ""
        return self.write(markup.wrapped("\\[", formula, _tag(node, label) + "\\]"), node.line)

    def _equation_table(self, table: Element) -> None:
        """LaTeXML sets each cell of an alignment as a formula of its own."""
        name = "eqnarray*" if "ltx_eqn_eqnarray" in table.classes else "align*"
        self.write(f"\\begin{{{name}}}", table.line)
        for body in list(table.within("tbody")) or [table]:
            for row in body.within("tr"):
                if words := row.first("ltx_intertext") or ("ltx_intertext" in row.classes and row):
                    self._enclose(words, "\\intertext{", "}")
                    continue
                cells = [c for c in row.within("td") if not re.search("pad|eqno", c["class"])]
                for cell in cells:
                    self.write(" & " * (cell is not cells[0]), cell.line)
                    for math in cell.within("math"):
                        self.write(self._tex(math) or "", math.line)
                self.write(_tag(row, row["id"] or body["id"] or table["id"]) + "\\\\ ", row.line)
        self.write(f"\\end{{{name}}}", table.line)

    def _tex(self, node: Element) -> Traced | None:
        math = node if node.tag == "math" else node.first("math")
        notes = (n for n in node.within("annotation") if "tex" in n["encoding"].lower())
        typed = node.first("tex-math", "script") or next(notes, None)
        picture = node if node.tag == "img" else node.first("img")
        if typed and typed.text.strip():
            return _bare(self._source(typed.text, typed.line, is_typed=not math))
        if math and "\\" in math["alttext"]:
            return _bare(self._source(math["alttext"], math.line))
        if math:
            return self._source(mathml.as_latex(math), math.line)
        if picture and picture["alt"] and not picture["alt"].endswith((".png", ".gif", ".svg")):
            return _bare(self._source(picture["alt"], picture.line))
        if picture or node.first("graphic", "inline-graphic", "svg", "mjx-math"):
            return None
        own = [c for c in node.children if {c.tag, *c.classes}.isdisjoint(_NUMBERS)]
        line = next((child.line for child in own if child.text.strip() or not child.tag), node.line)
        return _bare(self._source("".join(map(_as_typed, own)), line, is_typed=True))


def _as_typed(node: Element) -> str:
    """TeX that a script would typeset, or a formula in italics and scripts."""
    inside = node.data + "".join(map(_as_typed, node.children))
    return {"sub": f"_{{{inside}}}", "sup": f"^{{{inside}}}"}.get(node.tag, inside)


def _bare(tex: Traced) -> Traced:
    """Without the document, the delimiters and the braces that publishers put around TeX."""
    tex = tex.without(r"(?s)\A.*\\begin\{document\}|\\end\{document\}|(?<!\\)%\n", "")
    if (delimited := _DELIMITED.fullmatch(tex.text)) and delimited.lastindex:
        tex = tex[slice(*delimited.span(delimited.lastindex))]
    for _ in range(3):
        cursor = Cursor(tex := tex.without(r"\A\s*\\(?:display|text)style\b").stripped())
        if (inside := cursor.group()) is not None and cursor.take(r"[\s.,;]*\Z"):
            tex = inside
    return tex.without(r"\n\s*\n").without(r"(?<!\\)%", "\\%").stripped()


def _tag(node: Element, label: str) -> str:
    number = node.first(*_NUMBERS)
    printed = re.sub(r"[^\w.'*-]", "", number.text if number else "")
    is_label = printed and re.fullmatch(r"[\w:.-]+", label)
    return f"\\tag{{{printed}}}" * bool(printed) + f"\\label{{{label}}}" * bool(is_label)


def _cited_equation(node: Element) -> str | None:
    if node.tag == "xref" and node["ref-type"] == "disp-formula":
        return ",".join(node["rid"].split())
    target = re.search(r"#(?:equation-(.+)|(\w[\w.]*\.E\d+))$", node["href"])
    return target[1] or target[2] if target else None


def _is_hidden(node: Element) -> bool:
    is_folded = "hidden" in node.attributes and node["hidden"] != "until-found"
    return is_folded or bool(re.search(r"display:\s*none|line-through", node["style"]))


def _is_short(node: Element, mark: str) -> bool:
    if node.first("a", "xref", *_FORMULAS) or re.search(r"[\\$]", node.text):
        return False
    text = node.text.strip()
    if mark == ITALIC:
        return len(text) < 4 and text.isalpha() and not node.first("sub", "sup")
    return len(text) < 20


def _plain(match: re.Match[str]) -> Edit:
    words = markup.escaped(match[0].strip(ITALIC + LOWERED + RAISED + END).replace("~", "≈"))
    scripts = {LOWERED: f"_{words}", RAISED: f"\\textsuperscript{{{words}}}"}
    return *match.span(), scripts.get(match[0][0], words)
