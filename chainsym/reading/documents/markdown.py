"""Markdown, with MyST, Quarto and bookdown, rewritten as the LaTeX that says the same.

As in Jupyter, formulas are set aside before the blocks are parsed: a row of a display may well
begin like a list or a quotation.
"""

import html
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from chainsym.reading.documents import markup, mathml
from chainsym.reading.documents.converters import (
    GAVE_UP,
    is_converted,
    restored,
    with_numbers_apart,
)
from chainsym.reading.documents.delimiters import IN_PARAGRAPH, TEX, set_aside
from chainsym.reading.documents.elements import parse
from chainsym.reading.documents.markup import MASK, escaped, masked
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.settings import definitions, take_settings, yaml_values
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import LEVELS

_SUFFIXES = {".md", ".markdown", ".myst", ".qmd", ".rmd", ".mmd"}
_FRONT_MATTER = re.compile(r"---[ \t]*\n(?=[\w-]+\s*:)(.*?)\n(?:---|\.\.\.)[ \t]*$", re.S | re.M)
_ASIDE = re.compile(
    rf"""(?=[<%\[{{`$\\])(?:(?P<gave_up>{GAVE_UP})
    |(?P<comment><!--(?s:.*?)(?:-->|\Z)|^%[ ]*chainsym[ ]*:.*)
    |^\[(?://|comment)\]:[ ].*|\{{--{IN_PARAGRAPH}--\}}
    |\{{%-?[ ]*comment\b(?s:.{{0,20000}}?)endcomment[ ]*-?%\}}
    |<(?P<math>math|eq)(?:\s[^<>]*)?>(?s:.{{1,20000}}?)</(?P=math)>
    |<(?P<tag>script|style|pre|code|del|s)\b(?s:.{{0,20000}}?)</(?P=tag)>
    |(?:\{{(?P<role>[\w:]+)\}})?(?<!`)(?P<ticks>`++)(?P<code>{IN_PARAGRAPH})(?<!`)(?P=ticks)(?!`)
    |{TEX}|(?P<escape>\\[\\$`]))""",
    re.VERBOSE | re.MULTILINE,
)
_INLINE = re.compile(
    r"""(?P<dropped>!\[[^][\n\ue002]*\]\([^()\n]*\)|</?[A-Za-z][^<>\n]*>|^[ \t]*(?:>[ ]?)+
        |\[\^[^][\n]+\]:?|\{[#.:][^{}\n]*\}|^\([\w:.-]+\)=$|^:[\w-]+:.*$|https?://[^\s)]+
        |~~[^~\n]+(?:\n[^~\n]+){0,20}~~)
    |(?:(?:\{\{<\s*include|\{%-?\s*include(?:_relative|-markdown)?|^--8<--|^!include)\s|^\{!)
        \s*["']?(?P<inclusion>[^\s"'>%!]+)[^{}\n]*\}*
    |!?\[(?P<link>[^][\n]*)\]\((?P<target>[^()\n]*)\)
    |(?<!\w)@(?P<reference>eq[-:][\w:-]*\w)|\\@ref\((?P<bookdown>[\w:/-]+)\)
    |(?P<stars>\*\*|__|(?<![\w*])[*_])(?P<strong>[^\s*_][^*\n]{0,80}?)(?<!\s)(?P=stars)(?!\w)
    |(?P<about>(?<!\S)~(?=\d))|&\#?\w+;|\\(?P<escaped>[^\w\s]|_)|[\\{}%$&~]|\*\*""",
    re.VERBOSE | re.MULTILINE,
)
_TAGS = {"<sup>": "\\textsuperscript{", "</sup>": "}", "<sub>": "_", "<br>": " "}
_TAGS |= {"</td>": " & ", "</th>": " & ", "</tr>": "\n\n", "</p>": "\n\n"}
_COLON_FENCE = re.compile(r"^[ \t]*:{3,}[ \t]*(.*)$", re.MULTILINE)
_ADMONITION = re.compile(r"(?m)^(?:!!!|\?\?\?\+?|===) +(\S.*)((?:\n\s*?^(?: {4}|\t).*)+)")
_OWNS_INDENTED = re.compile(r"(?m)^ {0,3}(?:\(?(?:[a-zA-Z#@]|[ivx]+|\d+)[.)]\s|[:~]\s|\[\^.*\]:|<)")
"""Pandoc's lists, definitions and footnotes, and HTML: what is indented below them is no code."""
_DISPLAY = re.compile(r"(?m)^\s*(?:\$\$|\\\[\s|\\begin\{(?:equation|align))")


@cache
def _parser() -> Any:
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table").disable("inline")


def read_markdown(files: Files) -> Transcript:
    source, suffix = files.open(files.main), files.main.suffix.lower()
    transcript = transcript_of(as_latex(source.whole()), files)
    transcript.is_copy = suffix == ".mmd" or is_converted(source.text)
    if transcript.is_copy:
        transcript.latex = with_numbers_apart(transcript.latex)
    return transcript


def transcript_of(latex: Traced, files: Files) -> Transcript:
    transcript = Transcript(latex, translate=partial(as_latex, depth=1))
    transcript.numbers_labelled = files.main.suffix.lower() == ".qmd"
    files.suffixes = files.suffixes | _SUFFIXES
    take_settings(files, transcript)
    return transcript


def as_latex(markdown: Traced, depth: int = 0) -> Traced:
    edits = [*_front_matter(markdown, is_titled=not depth)]
    edits += _admonitions(markdown, depth)
    edits += _fences(markdown, masked(markdown.text, edits), depth)
    text = masked(markdown.text, edits, "\n")
    edits += set_aside(markdown, text, _ASIDE, partial(_aside, markdown))
    text = masked(markdown.text, edits)
    blocks = [*_blocks(text, markdown.text), *_divisions(text)]
    # A block that is dropped comes first, and takes the formulas in it along.
    return markdown.edited([*blocks, *edits, *_inline(masked(text, blocks))])


def _tokens(text: str) -> Iterator[tuple[Any, int, int]]:
    starts = [0, *(match.end() for match in re.finditer("\n", text)), len(text) + 1]
    for token in _parser().parse(text):
        first, last = token.map or (0, 0)
        yield token, starts[first], max(starts[last] - 1, 0)


def _fenced(text: str) -> list[tuple[str, int, int]]:
    tokens = _tokens(text) if "```" in text or "~~~" in text else ()
    return [(token.info, start, end) for token, start, end in tokens if token.type == "fence"]


def _front_matter(markdown: Traced, is_titled: bool) -> Iterator[Edit]:
    if match := _FRONT_MATTER.match(markdown.text):
        title = re.search(r"(?m)^title:\s*[\"']?(.*?)[\"']?\s*$", match[1])
        latex = f"\\title{{{escaped(title[1])}}}" if title and is_titled else ""
        values = yaml_values(match[1]) if re.search(r"\\|math:|macros:", match[1]) else None
        yield *match.span(), latex + definitions(values or {}) + "\n"


def _fences(markdown: Traced, text: str, depth: int) -> Iterator[Edit]:
    colons = re.finditer(r"(?ms)^(:{3,})(\{(?:math|include)\}[^\n]*).{0,20000}?^\1[ \t]*$", text)
    for info, start, end in [*_fenced(text), *((match[2], *match.span()) for match in colons)]:
        block = markdown[start:end].without(r"(?m)^[ \t]*> ?" if text[start] == ">" else r"\A\Z")
        body = block[block.text.find("\n") + 1 : block.text.rfind("\n") + 1]
        new = _fence(info.strip(), body, depth)
        yield start + len(block.text) - len(block.text.lstrip(" ")), end, new or "\n\n"


def _fence(info: str, body: Traced, depth: int) -> Traced | str:
    directive = re.match(r"\{([\w:-]+)\}\s*(.*)", info)
    name, title = directive.groups() if directive else (info, "")
    if name == "math":
        return markup.math_directive(restored(body))
    if name == "include":
        return markup.inclusion(title, body.text)
    if child := re.match(r"\{r\b.*\bchild\s*=\s*[\"']([^\"']+)", info):
        return markup.inclusion(child[1])
    if re.fullmatch(r"\{=(?:la)?tex\}|\{raw\}\s*latex", info):
        return body
    if name == "eval-rst":
        from chainsym.reading.documents.rst import Translator

        return Translator().as_latex(body, depth + 1)
    if not directive or markup.holds_code(name):
        return ""
    return markup.box(f"{name} {title}", body, as_latex, depth)


def _admonitions(markdown: Traced, depth: int) -> Iterator[Edit]:
    """The boxes of MkDocs and Documenter, whose indented bodies are no code."""
    if _ADMONITION.search(markdown.text):
        code = masked(markdown.text, ((start, end, "") for _, start, end in _fenced(markdown.text)))
        for match in _ADMONITION.finditer(markdown.text):
            if code[match.start()] != MASK:
                body = markdown[match.start(2) : match.end(2)].without(r"(?m)^(?: {4}|\t)", "")
                yield *match.span(), markup.box(match[1], body, as_latex, depth)


def _divisions(text: str) -> Iterator[Edit]:
    opened = []
    for match in _COLON_FENCE.finditer(text):
        if match[1].strip():
            opened.append(markup.box_kind(match[1]))
            yield *match.span(), f"\\begin{{{opened[-1]}}}\n"
        elif opened:
            yield *match.span(), f"\\end{{{opened.pop()}}}"


def _aside(markdown: Traced, match: re.Match[str]) -> Edit:
    new: Traced | str = " "
    if match["gave_up"]:
        new = markup.unread("The converter gave up here, so what the page has is not checked.")
    elif match["comment"]:
        is_ours = re.match(r"(?i)(?:<!--|%)\s*chainsym\s*:", match[0])
        new = markup.COMMENT_TO_CHAINSYM if is_ours else ""
    elif match["math"]:
        math = parse(match[0], is_xml=False).children[0]
        formula = markdown[match.start() : match.end()].replaced_by(mathml.tex_of(math))
        new = (markup.display if math["display"] == "block" else markup.inline)(formula)
    elif match["escape"]:
        new = escaped(match[0][1])
    elif match["role"] in ("eq", "ref", "numref", "math:numref"):
        new = markup.reference(match["code"])
    elif match["role"] == "math":
        new = markup.inline(markdown[match.start("code") : match.end("code")])
    return *match.span(), new


def _blocks(text: str, source: str) -> Iterator[Edit]:
    closing: list[Edit] = []
    above = ""
    for token, start, end in _tokens(text):
        line = text[start:end]
        if token.type == "paragraph_open":
            above = line
        elif token.type == "code_block":
            if not (_OWNS_INDENTED.search(above) or _DISPLAY.search(source[start:end])):
                yield start, end, "\n"
        elif token.type == "hr":
            yield start, end, "\n"
        elif token.type == "heading_open":
            opening = re.match(r"[ >]*#*\s*", line)
            ending = re.search(r"(?:\s#+\s*|\n.*)?\Z", line)
            level, above = LEVELS[int(token.tag[1])], ""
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
            yield *match.span(), _TAGS.get(match[0], "")
        elif match["inclusion"]:
            yield *match.span(), markup.inclusion(match["inclusion"])
        elif match["link"] is not None:
            is_reference = re.match(r"#(?!page-\d)", match["target"])
            position = match.start("link")
            yield match.start(), position, ""
            label = markup.reference(match["target"][1:]) if is_reference else ""
            yield match.end("link"), match.end(), label
        elif label := match["reference"] or match["bookdown"]:
            yield *match.span(), markup.reference(label)
        elif match["about"]:
            yield *match.span(), "≈"
        elif match["strong"]:
            position = match.start("strong")
            yield match.start(), position, "\\textbf{"
            yield match.end("strong"), match.end(), "}"
        else:
            yield *match.span(), escaped(match["escaped"] or html.unescape(match[0]))
