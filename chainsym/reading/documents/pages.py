"""HTML pages and JATS articles, rewritten as the LaTeX that says the same.

A formula is the author's own TeX where the page has it, and its MathML otherwise. Each formula
and each stretch of words is a source of its own, so that a finding shows no tags.
"""

import re

from chainsym.errors import InputError
from chainsym.reading.documents import markup, mathml
from chainsym.reading.documents import typed_formulas as typed
from chainsym.reading.documents.converters import with_numbers_apart
from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.delimiters import TEX, set_aside
from chainsym.reading.documents.elements import Element, parse
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.settings import script_definitions
from chainsym.reading.documents.sources import LARGEST_MARKUP, Files, as_text
from chainsym.reading.documents.traced import Edit, Source, Traced
from chainsym.reading.documents.vocabulary import LEVELS


def _names(listed: str) -> tuple[str, ...]:
    return tuple(listed.split())


_UNSEEN = _names(
    "head script style noscript template nav button select svg pre code del s strike label"
    " journal-meta ref-list bibliography object-id alt-text preformat sub-article"
    " .MathJax_Preview .headerlink .mw-editsection .mw-references-wrap .ltx_bibliography"
    " .ltx_tag_item .ltx_note_mark .ltx_tag_note"
)
_DISPLAYS = _names("disp-formula formula .disp-formula .katex-display .math-display .display-math")
_INLINE = _names("math .math inline-formula tex-math .mwe-math-element .katex mjx-container")
_TYPESET = _names(
    ".MathJax .MathJax_Display .MathJax_SVG .MathJax_SVG_Display .MathJax_CHTML .MJXc-display"
)
"""What MathJax 2 sets before a script of TeX. A page that was saved may have lost the scripts."""
_FORMULAS = (*_DISPLAYS, *_INLINE, *_TYPESET)
_DRAWN = _names("graphic inline-graphic svg mjx-math .katex-html")
_TEX = _names("tex-math script")
_NUMBERS = _names("label .label .ltx_eqn_eqno .eqno")
_SECTIONS = _names("sec section app")
_BLOCKS = _names("p para div dd dt section sec blockquote center hr abstract def term footer")
_AROUND = {
    **dict.fromkeys(("ul", "ol", "list"), ("\\begin{itemize}", "\\end{itemize}")),
    **dict.fromkeys(("li", "list-item"), ("\\item{}", "")),
    **dict.fromkeys(("figure", "fig"), ("\\begin{figure}", "\\end{figure}")),
    **dict.fromkeys(("fn", "footnote"), ("\\footnote{", "}")),
    **dict.fromkeys(("b", "strong", "bold"), ("\\textbf{", "}")),
    **dict.fromkeys(_BLOCKS, ("\n\n", "\n\n")),
    "table": ("\\begin{tabular}{}", "\\end{tabular}\n\n"),
    "tr": ("", "\\\\ "),
}
_WORDS = rf"|[\\{{}}%$&~]|{typed.MARKED}"
_WITH_TEX, _WITHOUT_TEX = (re.compile(tex + _WORDS, re.X | re.M) for tex in (TEX, "(?P<tex>(?!))"))
_DELIMITED = re.compile(r"(?s)\s*(?:\$\$(.*)\$\$|\$(.*)\$|\\\[(.*)\\\]|\\\((.*)\\\))\s*")
_STYLES = {"sub": "_", "sup": "^", "bold": "\\mathbf", "overline": "\\overline"}
_PICTURE = "This formula is only a picture, and is not read."
_HIDDEN = "The page hides this part, and its formulas are not read."


def read_page(files: Files) -> Transcript:
    name, data = str(files.main), files.storage.read(files.main, LARGEST_MARKUP)
    declared = re.search(rb"(?:charset|encoding)=[\"']?([\w-]+)", data[:2000])
    text = as_text(data, name, declared[1].decode() if declared else "")
    is_xml = files.main.suffix.lower().endswith("xml") and not re.search(r"<html\b", text[:2000])
    root = parse(text, is_xml)
    if is_xml and not root.first("body", "sec", "abstract"):
        raise InputError(f"{name} is XML, but no article in JATS: it has no body.")
    scripts = "".join(script.text for script in root.within("script") if "MathJax" in script.text)
    has_scripts = any(map(_is_formula, root.within("script")))
    writer = _Writer(name, not is_xml and "ltx_document" not in text, has_scripts)
    writer.write(script_definitions(scripts), 1)
    if title := root.first("article-title" if is_xml else "title"):
        writer.write(f"\\title{{{markup.escaped(title.text)}}}", title.line)
    writer.visit(root)
    is_counted = re.search(r"(?i)(?:tags|autoNumber)\W+ams", scripts)
    return Transcript(writer.finished(), numbers_equations=bool(is_counted))


class _Writer:
    def __init__(self, file: str, has_tex: bool, has_scripts: bool) -> None:
        self._file, self._pattern = file, _WITH_TEX if has_tex else _WITHOUT_TEX
        self._has_scripts = has_scripts
        self._parts: list[Traced] = []
        self._words: list[str] = []
        self._lines: list[int] = []
        self._level = 0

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
        if self._words in ([], [typed.EDGE]) or self._words[-1].endswith("\n"):
            self._lines[-1:] = [line]
        self._words += [words] * bool(words)
        self._lines += range(line + 1, line + words.count("\n") + 1)

    def _flush(self) -> None:
        if self._words:
            text = Source(self._file, "".join(self._words), file_lines=tuple(self._lines)).whole()
            edits: list[Edit] = [*set_aside(text, text.text, self._pattern, _plain)]
            formulas: list[Edit] = [
                (start, end, markup.inline(self._source(latex, text.place(start).line)))
                for start, end, latex in typed.typed_formulas(text.text)
            ]
            text = text.edited([*formulas, *edits]).without(typed.EDGE, "")
            self._parts.append(text.without(r"\n\s*\n"))
            self._words, self._lines = [], []

    def visit(self, node: Element) -> None:
        if not node.tag or node.tag in ("br", "break"):
            self._say(node.data or " ", node.line)
        elif node.tag == "!--":
            self._stand_for(node["text"], markup.COMMENT_TO_CHAINSYM, node.line)
        elif node.matches([".ltx_eqn_table"]):
            self._equation_table(node)
        elif label := _cited_equation(node):
            self.write(markup.reference(label), node.line)
        elif _is_citation(node) or (self._has_scripts and node.matches(_TYPESET)):
            pass
        elif _is_hidden(node) and not re.search(r"\\(?:newcommand|def)\b", node.text):
            has_tex = re.search(r"\$\$|\\[(\[]", node.text)
            if has_tex or _is_formula(node) or node.first(*_FORMULAS):
                self._stand_for(f"<{node.tag}>", markup.unread(_HIDDEN), node.line)
        elif _is_formula(node):
            self._say(typed.EDGE, node.line)
            self._formula(node, is_display=False)
            self._say(typed.EDGE, node.line)
        elif node.matches(_UNSEEN):
            pass
        elif node.tag == "article-meta":
            for abstract in node.within("abstract"):
                self.visit(abstract)
        elif marked := typed.as_marked(node):
            self._say(marked, node.line)
        else:
            edge = typed.EDGE * typed.may_be_mathematics(node)
            self._say(edge, node.line)
            self._level += node.tag in _SECTIONS
            self._enclose(node, *self._around(node))
            self._level -= node.tag in _SECTIONS
            self._say(edge, node.line)

    def _stand_for(self, shown: str, latex: str, line: int) -> None:
        self.write(self._source(shown, line).replaced_by(latex), line)

    def _around(self, node: Element) -> tuple[str, str]:
        if heading := re.fullmatch(r"h([1-6])|(?:section-)?title", node.tag):
            level = int(heading[1] or min(self._level + 1, 6))
            is_run_in = not (heading[1] or self._level) or node.matches([".ltx_runin"])
            return ("\\textbf{", "} ") if is_run_in else (f"\\{LEVELS[level]}*{{", "}\n")
        if node.tag in ("div", "statement", "boxed-text"):
            described = f"{node['class']} {node['content-type']}".replace("ltx_theorem", "")
            if (kind := markup.box_kind(described)) != "quote":
                return f"\\begin{{{kind}}}\n", f"\\end{{{kind}}}"
        return _AROUND.get("fn" if node.matches([".ltx_note"]) else node.tag, ("", ""))

    def _enclose(self, node: Element, opening: str, closing: str) -> None:
        self.write(opening, node.line)
        shown = [child for child in node.children if child.tag or child.data.strip(" \t\n.,;")]
        for child in node.children:
            if child.tag in ("td", "th") and child is not shown[0]:
                self.write(" & ", child.line)
            if node.tag in ("dd", "p") and shown == [child] and _is_formula(child):
                self._formula(child, is_display=True)  # it has a paragraph to itself
            else:
                self.visit(child)
        self.write(closing, node.line)

    def _formula(self, node: Element, is_display: bool) -> None:
        is_display |= node.tag == "div" or node.matches(_DISPLAYS)
        is_display |= "display" in f"{node['type']} {node['class']}".lower()
        math = node.first("math") or node
        is_display |= (node["display"] or math["display"]) in ("block", "true")
        if (formula := self._tex(node)) is None:
            self._stand_for(f"<{node.tag}>", markup.unread(_PICTURE), node.line)
        elif is_display:
            closing = _tag(node, node["id"].removeprefix("equation-")) + "\\]"
            self.write(markup.wrapped("\\[", formula, closing), node.line)
        else:
            self.write(markup.inline(formula), node.line)

    def _equation_table(self, table: Element) -> None:
        """LaTeXML sets each cell of an alignment as a formula of its own."""
        name = "eqnarray*" if table.matches([".ltx_eqn_eqnarray"]) else "align*"
        self.write(f"\\begin{{{name}}}", table.line)
        for body in list(table.within("tbody")) or [table]:
            rows = list(body.within("tr"))
            for row in rows:
                if "ltx_intertext" in row["class"] or row.first(".ltx_intertext"):
                    self._enclose(row.first("td") or row, "\\intertext{", "}")
                    continue
                cells = [c for c in row.within("td") if not re.search("pad|eqno", c["class"])]
                for cell in cells:
                    self.write(" & " * (cell is not cells[0]), cell.line)
                    for math in cell.within("math", ".ltx_markedasmath"):
                        tex = self._tex(math) or Traced()
                        latex = tex if math.tag == "math" else f"\\text{{{tex.text}}}"
                        self.write(latex, math.line)
                # A number may span the rows of its group.
                numbered = body if len(list(body.within(*_NUMBERS))) == 1 else row
                label = (body["id"] or table["id"]) * (row is rows[-1])
                tag = _tag(numbered, row["id"] if numbered is row else label)
                self.write(f"{tag}\\\\ ", row.line)
        self.write(f"\\end{{{name}}}", table.line)

    def _tex(self, node: Element) -> Traced | None:
        own = [child for child in node.children if not child.matches(_NUMBERS)]
        scripts = [node] if node.tag in _TEX else node.within(*_TEX)
        rows = [self._source(s.text, s.line, is_typed=True) for s in scripts if s.text.strip()]
        maths = [node] if node.tag == "math" else list(node.within("math"))
        if len(maths) > len(rows):
            rows = [self._source(mathml.tex_of(math), math.line) for math in maths]
        is_mixed = node.tag == "disp-formula" and any("=" in child.data for child in own)
        if rows and not is_mixed:
            parts = [part for row in rows for part in (row.replaced_by("\\\\"), _bare(row))]
            return Traced.joined(parts[1:])
        picture = node if node.tag == "img" else node.first("img")
        if picture and re.search(r"[\\=^_]", picture["alt"]) and "/" not in picture["alt"][:9]:
            return _bare(self._source(picture["alt"], picture.line))
        if picture or node.first(*_DRAWN, *_TYPESET) or node.matches(_TYPESET):
            return None
        line = own[0].line if own else node.line
        tex = self._source("".join(map(self._as_typed, own)), line, is_typed=True)
        return _bare(with_numbers_apart(tex) if node.tag == "disp-formula" else tex)

    def _as_typed(self, node: Element) -> str:
        """TeX that a script would typeset, or a formula in italics and scripts."""
        if node.matches(("inline-formula", "math")):
            return f"{{{(self._tex(node) or Traced()).text}}}"
        if node.tag in ("break", "strike", "del") or _is_citation(node):
            return "\\\\ " * (node.tag == "break")
        inside = node.data + "".join(map(self._as_typed, node.children))
        return f"{_STYLES[node.tag]}{{{inside}}}" if node.tag in _STYLES else inside


def _is_formula(node: Element) -> bool:
    if node.tag == "img":
        return bool(re.search(r"math|latex|equation|\btex\b", node["class"]))
    if node.matches(_FORMULAS):
        is_text = node.tag not in _FORMULAS and node.text.count("$$") > 2  # with a formula's class
        return not (is_text or node.first("disp-formula", "formula", "p", "li"))
    return node["type"].startswith("math/tex")


def _is_citation(node: Element) -> bool:
    return node["ref-type"] == "bibr" or bool(node.tag == "sup" and node.first("a", "xref"))


def _bare(tex: Traced) -> Traced:
    """Without the document, the delimiters and the braces that publishers put around TeX."""
    tex = tex.without(r"(?s)\A.*\\begin\{document\}|\\end\{document\}|(?<!\\)%\n", "")
    if (delimited := _DELIMITED.fullmatch(tex.text)) and delimited.lastindex:
        tex = tex[slice(*delimited.span(delimited.lastindex))]
    for _ in range(3):
        cursor = Cursor(tex := tex.without(r"\A\s*\\(?:display|text)style\b").stripped())
        if (inside := cursor.group()) is not None and cursor.take(r"[\s.,;]*\Z"):
            tex = inside
    return tex.without(r"\n\s*\n|\\\\\s*\Z").without(r"(?<!\\)%", "\\%").stripped()


def _tag(node: Element, label: str) -> str:
    number = node.first(*_NUMBERS)
    words = number.text.replace("–", "-") if number else ""
    printed = re.sub(r"(?i)\beq(?:uation|n)?\.?|[^\w.'*-]", "", words)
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


def _plain(match: re.Match[str]) -> Edit:
    words = markup.escaped(match[0][1:-1] if typed.END in match[0] else match[0].replace("~", "≈"))
    scripts = {typed.LOWERED: f"_{words}", typed.RAISED: f"\\textsuperscript{{{words}}}"}
    return *match.span(), scripts.get(match[0][0], words)
