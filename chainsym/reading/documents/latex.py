"""Walking through expanded LaTeX, and sorting it into prose, mathematics and structure.

No tree is built, so that a brace or a dollar left open spoils its own paragraph at most.
"""

import re
from functools import cache

from chainsym.reading.documents import glossary
from chainsym.reading.documents import vocabulary as words
from chainsym.reading.documents.comments import DIRECTIVE_MARK
from chainsym.reading.documents.cursor import COMMAND, Cursor
from chainsym.reading.documents.directives import Comment
from chainsym.reading.documents.displays import NUMBER, Chain, cut_display, has_relation, unframed
from chainsym.reading.documents.model import GlossaryEntry, Problem, Transcript
from chainsym.reading.documents.outline import Outline
from chainsym.reading.documents.passages import Passages
from chainsym.reading.documents.prose import ACCENTED, SUPERSCRIPTS, character, is_letter, plain
from chainsym.reading.documents.traced import Source, Traced

_ROLE = rf"(?i:{words.ROLE_WORDS})"
_RUN_IN = (
    rf"(?:\\(?:textbf|textit|emph|textsc|underline)\s*\{{|\{{\\(?:bf|it|bfseries|itshape)\b)"
    rf"\s*(?:\\\w+\s*\{{)?{_ROLE}\b[^{{}}$]{{0,80}}\}}"
    rf"|(?<![^\n])[^\w\n\\${{}}&\ue000-\ue003]{{0,40}}(?=[A-ZА-ЯÜ]){_ROLE}(?: \d+(?:\.\d+)*[.:]|:)"
)
_TOKEN = re.compile(
    rf"(?P<run_in>{_RUN_IN})|{ACCENTED}|{COMMAND.pattern}|\$\$?|[{{}}~&{DIRECTIVE_MARK}]|---?"
    f"|{words.UNREAD}",
    re.DOTALL,
)
_NEVER_IN_MATH = rf"\\(?:{'|'.join(words.LEVELS[1:])}|item)\b"
_NAMES_A_LENGTH = re.compile("length|width|height|size|skip|sep|indent|margin|offset|unit|rule")
_SETS_A_LENGTH = r"=\s*-?[\d.]+\s*(?:true\s*)?(?:pt|mm|cm|in|em|ex)\b"
_CLOSERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_ONLY_IN_MATH = re.compile(
    r"\\(?:textbackslash\{\})?(?:[dt]?frac|sqrt|int|sum|partial)(?![A-Za-z])"
)
_REST_OF_FORMULA = re.compile(
    r"(?:(?!\n\s*\n|\\(?:begin|end|item)\b|\\[(\[])(?:\\.|[^$\\])){0,2000}", re.S
)
_DISPLAY = re.compile(rf"\\(?:begin\{{(?:{words.DISPLAYS})\*?\}}|\[|(\\))")
_ONE_ENVIRONMENT = re.compile(
    r"(?s)\s*\\begin\{(equation|align|gather|eqnarray)\}(.*)\\end\{\1\}\s*"
)
_NUMBER_BESIDE = re.compile(
    r"(?:[\s.,;&~]|\\(?:hfill|q?quad|strut| )){0,200}"
    rf"(\\textbf\{{)?\((?P<number>{NUMBER})\)(?(1)\}})(?=[ \t]*(?:\n|\\\\|\Z))"
)
_DEEPEST, _LONGEST_FORMULA = 50, 50_000


class Walker:
    def __init__(self, transcript: Transcript) -> None:
        self.outline = Outline()
        self.passages = Passages(self.outline)
        self.title = ""
        self.problems: list[Problem] = []
        self.comments: list[Comment] = []
        self.glossary: list[GlossaryEntry] = []
        self.group_numbers: dict[str, str] = {}
        """By its label, the number of each group of subequations."""
        self._transcript = transcript
        self._displays_met: set[tuple[Source, int]] = set()
        self._theorems: dict[str, str] = {}
        self._terms: dict[str, str] = {}
        self._depth = 0

    def read(self, preamble: Traced, text: Traced) -> None:
        self.passages.is_muted = True
        self.walk(preamble.without(r"\\documentclass"))
        self.passages.is_muted, self.title = False, ""
        self.walk(text)
        # A plain search for displays shows up any that the walk has stepped over.
        for (source, start), opening in _displays_in(text).items():
            if (source, start) not in self._displays_met:
                reason = "This display stands in a drawing or an argument that is not read."
                self.problems.append(Problem(source.place(start), opening, reason))

    def _warn(self, token: Traced, reason: str, text: str | None = None) -> None:
        if not self.passages.is_muted:
            place = token.place()
            self.problems.append(Problem(place, text or place.source_line.strip()[:200], reason))

    def walk(self, traced: Traced) -> None:
        cursor, write = Cursor(traced), self.passages.write
        self._depth += 1
        while self._depth < _DEEPEST and (match := _TOKEN.search(cursor.text, cursor.position)):
            write(traced[cursor.position : match.start()])
            token, cursor.position = traced[match.start() : match.end()], match.end()
            if match["run_in"]:
                if self.passages.is_at_paragraph_start():
                    self.outline.run_in_heading(plain(token).strip(" .:"))
                write(token.replaced_by(plain(token)))
            elif match[0] in _CLOSERS:
                self._formula(token, _CLOSERS[match[0]], cursor)
            elif match[0] == DIRECTIVE_MARK:
                self.comments.append(Comment(token, len(self.passages.finished())))
            elif match[0] == words.UNREAD:
                self._warn(token, plain(cursor.argument()))
            elif _ONLY_IN_MATH.match(cursor.text, match.start()):
                self._warn(token, "This mathematics stands in no formula, and is not read.")
                cursor.take(_REST_OF_FORMULA)
            elif match[0] == "&":
                write(token.replaced_by(" | "))
            elif not (match[0][0] == "\\" and self._command(match[0][1:], token, cursor)):
                write(token.replaced_by(character(match[0])))
                if is_letter(match[0]):
                    cursor.take("")
        write(traced[cursor.position :])
        self._depth -= 1

    def _command(self, name: str, token: Traced, cursor: Cursor) -> bool:
        start, write = cursor.position - len(token), self.passages.write
        if name == "begin":
            self._begin(cursor.word(), start, cursor)
        elif name == "end":
            self.outline.end(cursor.word())
            write(token.replaced_by("\n"))
        elif name in words.LEVELS:
            is_numbered = not cursor.take(r"\*")
            cursor.option()
            self.outline.heading(name, plain(cursor.argument()), is_numbered)
        elif name in words.REFERENCES:
            cursor.take(r"\*")
            labels = tuple(label.strip() for label in cursor.word().split(","))
            write(token.replaced_by(", ".join(f"[{label}]" for label in labels)), labels)
        elif name in words.QUANTITIES:
            cursor.skip(words.QUANTITIES[name])
            self.passages.add_inline(cursor.traced[start : cursor.position])
        elif name == "ensuremath":
            self.passages.add_inline(unframed(cursor.argument()))
        elif name in ("caption", "footnote", "marginpar", "sidenote"):
            cursor.skip("[")
            self.outline.begin(name, "caption" if name == "caption" else "footnote")
            self.walk(cursor.argument())
            self.outline.end(name)
        elif name == "item" or (name == "question" and self.outline.is_in("questions")):
            self._item(token, cursor)
        elif name == "textsuperscript":
            write(token.replaced_by(cursor.word().translate(SUPERSCRIPTS)))
        elif name in ("\\", "tabularnewline"):
            cursor.take(r"\*?\[-?[\d.]+\s*[a-z]{2}\]")
            write(token.replaced_by("\n\n" if self.outline.environment in words.TABLES else "\n"))
        elif re.fullmatch("(?i)gls(?:pl|symbol)?|acr(?:short|long|full)", name):
            key = cursor.word()
            self.walk(token.replaced_by(self._terms.get(key, key)))
        elif name == "label" and self.outline.environment == "subequations":
            self.group_numbers[cursor.word()] = self.outline.number()
        elif name in words.UNPRINTED:
            cursor.skip(words.UNPRINTED[name])
        elif not (_NAMES_A_LENGTH.search(name) and cursor.take(_SETS_A_LENGTH)):
            return self._declaration(name, cursor)
        return True

    def _declaration(self, name: str, cursor: Cursor) -> bool:
        if name == "documentclass":
            self.passages.is_muted = "\\begin{document}" in cursor.text[cursor.position :]
        elif name == "title":
            cursor.option()
            title = plain(cursor.argument())
            self.title = self.title or title
        elif name in ("newtheorem", "declaretheorem"):
            cursor.skip("[")
            environment, _ = cursor.word(), cursor.option()
            self._theorems[environment] = plain(cursor.group() or Traced()) or environment
            cursor.option()
        elif name in ("nomenclature", "entry"):
            cursor.option()
            self.glossary += glossary.entry(cursor.argument(), cursor.argument())
        elif name in ("newglossaryentry", "glsxtrnewsymbol"):
            keys, key, last = cursor.option(), cursor.word(), cursor.argument()
            arguments = (keys or Traced(), last) if name == "glsxtrnewsymbol" else (last,)
            term, entries = glossary.from_keys(*arguments)
            self._terms[key] = re.sub(r"(?i)\\gls", "", term.text)
            self.glossary += entries
        else:
            return self.outline.declare(name, cursor)
        return True

    def _is_in_nomenclature(self) -> bool:
        return any(scope.role == "nomenclature" for scope in self.outline.scope)

    def _item(self, token: Traced, cursor: Cursor) -> None:
        if self.outline.environment == "item":
            self.outline.end("item")
        cursor.skip("")
        label = cursor.option() or Traced()
        self.outline.begin("item", "item", plain(label))
        if self._is_in_nomenclature():
            ahead = Cursor(cursor.traced[cursor.position : cursor.position + 500])
            symbol = label or ahead.traced[: (ahead.take(r"\$[^$]+\$") and ahead.position) or 0]
            ahead.take(r"[-–—:]*")
            if symbol and (meaning := ahead.take(r"(?s).*?(?=\\item|\\end\b|\Z)")):
                self.glossary += glossary.entry(symbol, ahead.traced[slice(*meaning.span())])
        self.walk(label)
        self.passages.write(token.replaced_by(" "))

    def _begin(self, name: str, start: int, cursor: Cursor) -> None:
        kind, opening = name.rstrip("*"), cursor.traced[start : cursor.position]
        closer = f"\\end{{{name}}}"
        if re.fullmatch(f"{words.DISPLAYS}|math", kind):
            if kind == "empheq":
                cursor.option()
                name = cursor.word()
            has_options = re.match("IEEE|dmath|darray", name)
            cursor.skip("[" * bool(has_options) + "{" * bool(re.search("alignat|IEEE", name)))
            self._formula(opening, closer, cursor, name)
        elif kind == "appendices":
            self.outline.declare("appendix", cursor)
        elif kind in words.UNREAD_ENVIRONMENTS:
            cursor.position = max(cursor.text.find(closer, cursor.position), cursor.position)
        elif name in words.TABLES:
            cursor.skip(words.TABLES[name])
            body = cursor.traced[cursor.position : max(cursor.text.find(closer, start), 0)]
            self.glossary += glossary.from_table(body, self._is_in_nomenclature())
            self.outline.begin(name, "table")
        elif kind in words.FLOATS:
            cursor.skip(words.FLOATS[kind][1])
            self.outline.begin(name, words.FLOATS[kind][0])
        elif kind in words.LAYOUT_ENVIRONMENTS or kind in words.LISTS:
            cursor.skip(words.LAYOUT_ENVIRONMENTS.get(kind, "["))
            self.passages.is_muted &= name != "document"
            self.outline.begin(name, "list" if kind in words.LISTS else None)
        else:
            printed = self._theorems.get(name, kind)
            title = plain(cursor.option() or Traced())
            self.outline.begin(name, words.role_of(printed) or printed.lower(), title)

    def _formula(self, opening: Traced, closer: str, cursor: Cursor, environment: str = "") -> None:
        start = cursor.position
        end, is_closed = _end_of_formula(cursor, closer)
        is_inline = closer in ("$", "\\)") or environment == "math"
        if not is_closed:
            paragraph = re.compile(r"\n\s*\n").search(cursor.text, start, end)
            cursor.position = paragraph.start() if paragraph else end
            text = " ".join(cursor.text[start - len(opening) : cursor.position].split())
            self._displays_met.update(_displays_in(opening))
            return self._warn(opening, f"{opening.text} is not closed by {closer}.", text)
        body, cursor.position = cursor.traced[start:end], end + len(closer)
        self._displays_met.update(_displays_in(opening), _displays_in(body))
        position = len(self.passages.finished()) if DIRECTIVE_MARK in body.text else 0
        for mark in re.finditer(DIRECTIVE_MARK, body.text):
            self.comments.append(Comment(body[mark.start() : mark.end()], position, not is_inline))
        body = unframed(self._with_terms(body))
        beside = self._number_beside(cursor, environment)
        if beside and (not is_inline or (self.passages.is_at_line_start() and has_relation(body))):
            body = Traced.joined([body, body[-1:].replaced_by(f"\\tag{{{beside['number']}}}")])
            is_inline, cursor.position = False, beside.end()
        if is_inline and not re.match(rf"\s*\\begin\{{(?:{words.DISPLAYS}|aligned)", body.text):
            self.passages.add_inline(body)
        else:
            self._display(body, environment)
        for note in re.finditer(r"\\footnote\b", body.text):
            self._command("footnote", opening, Cursor(body, note.end()))
        return None

    def _number_beside(self, cursor: Cursor, environment: str) -> re.Match[str] | None:
        """A typed (3). In a paragraph of its own it rather heads what follows, but for a copy."""
        if self._transcript.numbers_equations and environment.isalpha():
            return None
        number = _NUMBER_BESIDE.match(cursor.text, cursor.position)
        is_apart = number and number[0].count("\n") > 1 and "&" not in number[0]
        return None if is_apart and not self._transcript.is_copy else number

    def _display(self, body: Traced, environment: str) -> None:
        is_counted = self._transcript.numbers_equations
        if self._transcript.numbers_labelled and not environment and "\\label" in body.text:
            environment, is_counted = "equation", True
        elif is_counted and not environment and (inner := _ONE_ENVIRONMENT.fullmatch(body.text)):
            environment, body = inner[1], body[slice(*inner.span(2))]  # as MathJax allows
        is_first = True
        for item in cut_display(body, environment, self.outline.next_number if is_counted else str):
            if isinstance(item, Chain):
                self.passages.add_chain(item, is_first)
                is_first = False
            else:
                self.walk(item)
        if "\\numberedcases" in body.text:  # each of their rows takes a number
            self.outline.counters["equation"] += body.text.count("\\\\")

    def _with_terms(self, formula: Traced) -> Traced:
        uses = (m for m in re.finditer(r"\\gls\{([^{}]*)\}", formula.text) if m[1] in self._terms)
        return formula.edited((*use.span(), self._terms[use[1]].replace("$", "")) for use in uses)


def _displays_in(latex: Traced) -> dict[tuple[Source, int], str]:
    openings = (match for match in _DISPLAY.finditer(latex.text) if not match[1])
    return {latex[match.start() : match.end()].extent()[:2]: match[0] for match in openings}


@cache
def _tokens_of_formula(closer: str) -> re.Pattern[str]:
    stops = _NEVER_IN_MATH
    if closer in ("$", "\\)"):
        stops += rf"|\n[ \t]*\n|\\\[|(?<!\$)\\begin\{{(?:{words.DISPLAYS})"
    elif closer == "$$":
        stops += r"|\n[ \t]*\n(?=\s*[^\W\d_]{3})"
    else:
        stops += r"|\\\[" + (r"|\\begin\{equation" if closer != "\\]" else "")
    return re.compile(
        rf"(?P<closer>{re.escape(closer)})|(?P<stop>{stops})|\\(?:text\w*|[mh]box|tag|footnote)\s*\{{|\\."
    )


def _end_of_formula(cursor: Cursor, closer: str) -> tuple[int, bool]:
    """Where the formula closes, or else where it plainly cannot go on."""
    tokens, position = _tokens_of_formula(closer), cursor.position
    limit = min(position + _LONGEST_FORMULA, len(cursor.text))
    while match := tokens.search(cursor.text, position, limit):
        if match.lastgroup:
            return match.start(), match.lastgroup == "closer"
        position = cursor.closing.get(match.end() - 1, match.end() - 1) + 1
    return limit, False
