"""Cutting a display into chains: a row either continues the one above, or begins anew."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from chainsym.reading.documents.comments import DIRECTIVE_MARK
from chainsym.reading.documents.cursor import Cursor, rewrite_commands, split
from chainsym.reading.documents.model import Tag
from chainsym.reading.documents.traced import Edit, Traced
from chainsym.reading.documents.vocabulary import DISPLAYS, FRAMES, UNPRINTED_IN_MATH

ROW_END = r"\\\\\*?(?:\s*\[\s*-?[\d.]+\s*[a-z]{2}\s*\]|\[-?[\d.]*\\[a-z]+\])?|\\(?:cr|newline)\b"
RELATION = (
    r":?=|[<>≈≡≤≥≠≃]|\\(?:approx|equiv|simeq|cong|sim|propto|[lg]eq?(?:slant)?|neq?|ll|gg|[lg]t"
    r"|doteq|triangleq|coloneqq|approxeq|stackrel|overset)(?![A-Za-z])"
)
_OPERATOR = r"[-+−×·*/]|\\(?:times|cdot|pm|mp|div)(?![A-Za-z])"
_SPACE = r"(?:\s|~|\{\}|\\[,;:! ]|\\q?quad\b|\\hspace\*?\{[^{}]*\}|\\left\s*\.)"
_STARTS = re.compile(rf"{_SPACE}*+(?:(?P<relation>{RELATION})|(?P<operator>{_OPERATOR}))")
_ENDS = re.compile(rf"({RELATION}|(?<![_^])(?:{_OPERATOR}))(?:{_SPACE}|\\right\s*\.)*+\Z")
_WORDS = r"\\(?:text(?:rm|it|bf|normal)?|mbox)\s*\{"
_REMARK = re.compile(rf"{_SPACE}*+(?:{_WORDS}|\(|\\forall|\\because)")
_INEQUALITY = r"[<>≤≥]|\\[lg](?:t|eq?(?:slant)?)(?![A-Za-z])"
_HOLDS_IN_A_CASE = re.compile(
    rf"=[^=]*\w[^=]*(?:(?:&|\\q?quad|{_WORDS})[^&=]*(?:{_INEQUALITY})[^&=]*\Z"
    rf"|{_WORDS}\s*(?:otherwise|else|sonst|sinon|иначе)\b)"
)
_GIVES_A_REASON = re.compile(rf"\\because|{_WORDS}\W*(?:since|because|as|by|da|weil|car)\b")
_ONLY_WORDS = re.compile(rf"(?:{_SPACE}|[().,:]|{_WORDS}[^{{}}]*\}})*+")
_BLANK = re.compile(rf"(?:{_SPACE}|[&.,;])*+")
NUMBER = r"(?:[A-HS]\.?)?\d+(?:[.-]\d+)*(?:\.?[a-h])?['′]?"
"""An equation's, as it is printed."""
_TYPED_NUMBER = re.compile(
    r"(?:\\l?eqno|\\#|&|\\q?quad|\\hspace\{[^{}]*\}|\\hfill|(?:\\[ ;]\s*|~){3})"
    rf"{_SPACE}*+(?:\\(?:text|mathrm)\s*\{{\s*)?(?:\\left)?\(\s*({NUMBER})\s*(?:\\right)?\)"
    r"\s*\}?\s*\Z"
)
_STACKS = rf"{DISPLAYS}|split|aligned|alignedat|gathered|multlined"
_WRAPPED = re.compile(
    r"\s*(?P<brace>\\left\s*(?:\\\{|\\lbrace|\.)\s*)?(?P<stack>\\begin\s*\{(?P<name>array|d?cases"
    r"|matrix|aligned|gathered|split)\}(?:(?!\\begin\s*\{(?P=name)\}).)*\\end\s*\{(?P=name)\})"
    r"\s*(?(brace)\\right\s*(?:\.|\\\}|\\rbrace))[\s.,;]*",
    re.DOTALL,
)
_NEEDLESS = re.compile(
    r"(?<!\\)(?:\s*+(?:~|\\[,;:!\s]|\\q?quad\b))++\s*\Z"
    r"|(?<=\\[bB]ig)\{(?=.\})|(?<=\\[bB]igg)\{(?=.\})|(?<=[bB]ig\{.)\}|(?<=igg\{.)\}"
)
"""Spaces at the end, and the braces of \\big{(}."""
_WORDS_APART = re.compile(
    rf"(?<=quad)\s*(?:\{{(?P<braced>{_WORDS}[^{{}}]*\}})\}}"
    rf"|(?:\\left)?\(\s*{_WORDS}(?P<bracketed>[^{{}}]*)\}}\s*(?:\\right)?\))"
)
"""As Wikipedia and MathML give a remark: {\\text{for}} and (\\text{at rest})."""
_UNSEEN = re.compile(
    r"\\\w+penalty\s*=?\s*-?\d+|\\only\s*<[^>]*\d>\s*\{(?:[^{}]|\{[^{}]*\})*\}(?=\s*\\only)"
)
_BEFORE_WORDS = r"(?=\\(?:short)?intertext\b)"
_UNNUMBERED = re.compile(r"\\(?:nonumber|notag|tag|IEEEnonumber)\b")
_TAG_OUTSIDE = re.compile(rf"\\end\{{(?:{DISPLAYS})\*?\}}\s*\\tag")
_COUNTS_ITSELF = re.compile(r"(?:stepcounter|addtocounter)\s*\{equation\}")
_MARGINAL = {"label": "{", "tag": "{", "nonumber": "", "notag": ""}


@dataclass(eq=False)
class Chain:
    parts: list[Traced]
    is_flush_left: bool = False
    remark: Traced | None = None
    """What stands beside the last row, in a column of its own."""
    tags: list[Tag] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(part.text for part in self.parts)

    def extend(self, row: Traced) -> None:
        """Join a row on, without the marks that only the break called for."""
        last = self.parts[-1].without(r"(?<!\\right)(?<![\\.])[.,]\s*\Z")
        if re.search(r"\\right\s*\.", last.text) and re.search(r"\\left\s*\.", row.text):
            last = last.without(r"\\right\s*\.(?=(?:\s|[-+]|\\right\s*\.)*\Z)")
            row = row.without(r"\\left\s*\.(?![^|]*\\right\s*\|)")
        ending, start = _ENDS.search(last.text[-200:]), _STARTS.match(row.text)
        if ending and start and ending[1] == (start["relation"] or start["operator"]):
            row = row[start.end() :]  # some traditions repeat the sign after the break
        elif start:
            row = row[start.start(start.lastgroup or 0) :].edited([(0, 0, " ")])
        self.parts[-1:] = [last, last[-1:].replaced_by(" "), row.stripped()]
        self.parts = list(filter(None, self.parts))

    def whole(self) -> Traced:
        remark = [self.remark[:1].replaced_by(" \\quad "), self.remark] if self.remark else []
        return Traced.joined([*self.parts, *remark])


def unframed(formula: Traced) -> Traced:
    """As the last slide shows it, without boxes and colours."""
    return rewrite_commands(formula.without(_UNSEEN), FRAMES)


def cleaned(formula: Traced) -> Traced:
    formula = rewrite_commands(formula.without(DIRECTIVE_MARK), UNPRINTED_IN_MATH)
    formula = formula.without(_NEEDLESS, "").stripped()
    formula = formula.edited(
        (*words.span(), words["braced"] or f"\\text{{({words['bracketed']})}}")
        for words in _WORDS_APART.finditer(formula.text)
    )
    cursor = Cursor(formula)
    cursor.take(r"\\(?:mathbf|boldsymbol|bm|pmb)")
    inside = cursor.group()
    is_emphasis = inside is not None and cursor.is_at_end() and has_relation(inside)
    return inside.stripped() if inside and is_emphasis else formula


def has_relation(text: Traced) -> bool:
    return any(Cursor(text).outermost(RELATION))


def continues(text: str) -> bool:
    start = _STARTS.match(text)
    return bool(start and start["relation"])


def is_unfinished(text: str) -> bool:
    return bool(_ENDS.search(text[-60:]))


def runs_on(above: str, below: Traced) -> bool:
    """Whether two displays are one chain."""
    if ending := _ENDS.search(above[-60:]):
        return not (re.fullmatch(RELATION, ending[1]) and has_relation(below)) or continues(
            below.text
        )
    return continues(below.text)


def cut_display(
    body: Traced, environment: str, next_number: Callable[[], str]
) -> list[Chain | Traced]:
    """The chains of a display, and between them the LaTeX of any words."""
    kind = environment.rstrip("*")
    numbers_rows = kind not in ("", "equation", "displaymath", "multline", "dmath")
    is_numbered = kind == environment and kind not in ("", "displaymath", "mathpar")
    cutter = _Cutter()
    # Words between rows end the row above them, with or without a line break.
    body = body.without(rf"(?:{ROW_END})\s*{_BEFORE_WORDS}")
    for block in split(body, rf"{ROW_END}|{_BEFORE_WORDS}") if numbers_rows else [body]:
        block = cutter.take_intertext(block)
        rows, stacks = _rows(block)
        cutter.kinds = {kind, *stacks}
        tags = [_tag(row) for row in rows]
        numbers = [number for _, number in tags if number]
        is_counted = is_numbered and not (numbers or _UNNUMBERED.search(block.text))
        if is_counted or _COUNTS_ITSELF.search(block.text):
            numbers = [next_number()]
        has_own_rows = stacks & set(DISPLAYS.split("|")) and not _TAG_OUTSIDE.search(block.text)
        is_one_equation = len(numbers) < 2 and not has_own_rows
        tags_rows = not is_one_equation or not (is_numbered or numbers_rows or numbers)
        for index, row in enumerate(rows):
            following = rows[index + 1].text if index + 1 < len(rows) else ""
            typed = _typed_number(row.text)
            cutter.add_row(cleaned(row[: typed.start()] if typed else row), following)
            if tags_rows:
                cutter.tag(*tags[index])
        if not tags_rows:
            cutter.tag(next((label for label, _ in tags if label), None), [*numbers, None][0])
    return cutter.items


def _typed_number(row: str) -> re.Match[str] | None:
    number = _TYPED_NUMBER.search(row, max(len(row) - 200, 0)) if ")" in row[-30:] else None
    return None if number and is_unfinished(row[: number.start()]) else number


def _tag(row: Traced) -> tuple[str | None, str | None]:
    label = re.search(r"\\s?label\s*\{([^{}]*)\}", row.text)
    number = re.search(r"\\tag\*?\s*\{([^{}]*)\}", row.text) or _typed_number(row.text)
    return label[1].strip() if label else None, number[1].strip("()$ ") if number else None


def _rows(block: Traced) -> tuple[list[Traced], set[str]]:
    """The rows, once the environments that only stack them are taken away, and their names."""
    bare = rewrite_commands(block.without(DIRECTIVE_MARK), _MARGINAL)
    names = _STACKS
    if (wrapped := _WRAPPED.fullmatch(bare.text)) and has_relation(
        bare[wrapped.end("name") + 1 : wrapped.end("stack")].without(r"\\begin\{aligned\}")
    ):
        # A brace before a system of equations.
        names += f"|{wrapped['name']}"
        if wrapped["brace"]:
            block = block.without(r"\\left\s*(?:\\\{|\\lbrace|\.)(?=\s*\\begin)")
            block = block.without(rf"(?<=\\end\{{{wrapped['name']}\}})\s*\\right\s*(?:\\\w+|\\?.)")
    cursor, found, kept = Cursor(block), set(), []
    edits: list[Edit] = []
    for match in re.finditer(r"\\(begin|end)\s*\{(\w+)\*?\}|\\(left|right)\b", block.text):
        if match[3] == "left":
            kept.append("left")
        elif match[1] == "begin" and (kept or not re.fullmatch(names, match[2])):
            kept.append(match[2])
        elif kept:
            kept.pop()
        elif match[1]:
            cursor.position = match.end()
            if match[1] == "begin":
                cursor.take(r"\[[tbc]\]")
                cursor.skip("{" if re.search("array|at$", match[2].replace("eqnarray", "")) else "")
            found.add(match[2])
            edits.append((match.start(), cursor.position, " "))
    return split(block.edited(edits), ROW_END), found


class _Cutter:
    def __init__(self) -> None:
        self.items: list[Chain | Traced] = []
        self.kinds: set[str] = set()
        self._open: dict[int, Chain] = {}
        """The last chain of each column."""
        self._latest: Chain | None = None
        self._untagged: dict[Chain, None] = {}
        self._was_case = False
        """The last row ended in a condition."""

    def take_intertext(self, block: Traced) -> Traced:
        cursor = Cursor(block)
        edits: list[Edit] = []
        for match in re.finditer(r"\\(?:short)?intertext\b", block.text):
            cursor.position = match.end()
            self.items.append(cursor.argument())
            edits.append((match.start(), cursor.position, " "))
        return block.edited(edits)

    def tag(self, label: str | None, number: str | None) -> None:
        """A number is that of all the chains since the last tag, and a label the last one's."""
        for chain in self._untagged:
            own = label if chain is self._latest else None
            if own or number:
                chain.tags.append(Tag(own, number or None, len(chain.text)))
        if label and self._latest and not self._untagged:
            self._latest.tags.append(Tag(label, None, len(self._latest.text)))
        self._untagged = {}

    def add_row(self, row: Traced, following: str) -> None:
        if heading := re.match(r"[^&={}]{1,20}:\s*(?=&)", row.text):  # such as "x: &"
            row = row[heading.end() + 1 :]
        is_indented = row.text.lstrip().startswith("&")
        is_case = bool(_HOLDS_IN_A_CASE.search(row.text[-200:])) and not _GIVES_A_REASON.search(
            row.text
        )
        is_next_case, self._was_case = is_case and self._was_case, is_case
        for column, cell in self._columns(row):
            chain = self._open.get(column)
            if chain and is_next_case and cell.text.startswith("="):
                # Each of the cases equals the subject, and not the case above it.
                sign = next(iter(Cursor(chain.parts[0]).outermost(RELATION)), None)
                if sign and sign[0] == "=":
                    cell = Traced.joined([chain.parts[0][: sign.start()], cell])
            if column and self._latest and not continues(cell.text) and _is_remark(cell):
                self._latest.remark = cell
            elif chain and self._continues(chain, cell, is_indented, following):
                if chain.remark:
                    self.items.append(chain.remark)
                    chain.remark = None
                chain.extend(cell)
                self._latest, self._untagged[chain] = chain, None
            elif _ONLY_WORDS.fullmatch(cell.text):
                self.items.append(cell)
            else:
                self._latest = self._open[column] = Chain([cell], is_indented)
                self._untagged[self._latest] = None
                self.items.append(self._latest)

    def _columns(self, row: Traced) -> list[tuple[int, Traced]]:
        """Every second & begins a column, unless the formula plainly runs on across it."""
        marks = [match.start() for match in Cursor(row).outermost("&")]
        blanked = row.edited([(mark, mark + 1, " ") for mark in marks])
        if self.kinds & {"eqnarray", "subeqnarray", "IEEEeqnarray", "array", "cases", "dcases"}:
            cuts = [mark for mark in marks if has_relation(blanked[:mark])]
            cuts = [mark for mark in cuts if has_relation(blanked[mark:])][-1:] if cuts else []
            cuts = [mark for mark in cuts if not continues(blanked.text[mark:])]
        else:
            cuts = marks[1::2]
        columns: list[tuple[int, int]] = [(0, 0)]
        for column, cut in enumerate(cuts, 1):
            before, after = blanked.text[columns[-1][1] : cut], blanked.text[cut:]
            is_negative = after.lstrip().startswith("-") and has_relation(blanked[cut:])
            is_joined = is_unfinished(before) or (_STARTS.match(after) and not is_negative)
            is_apart = not (is_joined or _BLANK.fullmatch(before))
            if is_apart or (continues(after) and column in self._open):
                columns.append((column, cut))
        ends = [*(cut for _, cut in columns[1:]), len(row)]
        cells = [
            (n, blanked[cut:end].without(_NEEDLESS, "").stripped())
            for (n, cut), end in zip(columns, ends, strict=True)
        ]
        return [(column, cell) for column, cell in cells if not _BLANK.fullmatch(cell.text)]

    def _continues(self, chain: Chain, cell: Traced, is_indented: bool, following: str) -> bool:
        start = _STARTS.match(cell.text)
        if (start and start["relation"]) or is_unfinished(chain.parts[-1].text):
            return True
        is_set_in = (is_indented and not chain.is_flush_left) or "multline" in self.kinds
        if has_relation(cell):
            is_sign = start and start["operator"] in ("-", "−")
            is_complete = any(map(has_relation, chain.parts))
            return bool(start) and (is_set_in or not is_sign or not is_complete)
        if start:
            return True
        heads_a_chain = continues(following.replace("&", " "))
        return (
            is_set_in
            and not _ONLY_WORDS.fullmatch(cell.text)
            and (is_indented or not heads_a_chain)
        )


def _is_remark(cell: Traced) -> bool:
    return bool(_REMARK.match(cell.text)) or not has_relation(cell)
