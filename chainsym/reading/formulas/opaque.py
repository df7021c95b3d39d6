"""Which stretch of a text is one opaque whole, where something in it is not understood.

It must be wide enough to hold all that the thing may act on, and otherwise as narrow as it can be.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from chainsym.reading.formulas.latex_names import FONT, SPACE, name_at
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.syntax import Refusal

Span = tuple[int, int]

_SIZE = r"\\(?:left|right|middle|[bB]igg?[lrm]?)(?![A-Za-z])\s*"
_TABLE = r"\{\w*(?:matrix|array|cases)\*?\}"
_MARK = re.compile(
    rf"""(?P<opening>\\begin{_TABLE}|(?:{_SIZE})?(?:[(\[{{]|\\\{{|\\l(?:brace|[vV]ert|angle)\b))
    |(?P<closing>\\end{_TABLE}|(?:{_SIZE})?(?:[)\]}}]|\\\}}|\\r(?:brace|[vV]ert|angle)\b))
    |(?:[_^/]|\\(?:cdot|times)\b)\s*(?:[-+]|\\pm)
    |\d(?:,|[eE][-+])\d|\\\\\[[^]]*\]|\\(?:begin|end)\{{\w*\*?\}}
    |(?P<relation>[<>!:~]?=|[<>,;:≈≤≥≠≡]|\\(?:approx|equiv|simeq|coloneqq|triangleq|[lgn]eq?|implies
        |(?:Long|long)?[Rr]ightarrow|Leftrightarrow|iff|in|sim|propto|mapsto|ll|gg)(?![A-Za-z])
        |\\q?quad[\s&]*\\text\{{[^{{}}]*\}}
        |\\text\{{\ *(?:and|or|for|on|if|where|with)\b[^{{}}]*\}})
    |(?P<sign>[-+−&]|\\\\|\\(?:pm|mp|cr|q?quad)(?![A-Za-z]))|\\[A-Za-z]+|\\.""",
    re.VERBOSE,
)
_PARTNERS = dict(zip("([{", ")]}", strict=True))
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_SCRIPTS = rf"(?:\s*[_^]\s*(?:(?:{FONT})?{_BRACED}|\\[A-Za-z]+|[^\s\\{{(])|')*"
_HEAD = re.compile(
    rf"(?:\\(?:math[a-z]+|operatorname|text)\s*\{{\s*\w+\s*\}}|\\(?:Pr|{'|'.join(LETTER_COMMANDS)})"
    rf"|(?<![\\_^A-Za-z])[A-Za-z]+|(?<=[_^]\w)[A-Za-z]){_SCRIPTS}(?:\s|\\[,!])*$"
)
_COMMAND = re.compile(rf"(?:{FONT}\s*{_BRACED}|\\[A-Za-z]+((?:\s*{_BRACED})*)){_SCRIPTS}")
_WEAKER_THAN_A_SUM = re.compile(r"\\(?:mid|cup|cap|setminus|[bp]?mod|lor|land|wedge|vee)(?![a-z])")
_OPEN_INTEGRAL = re.compile(r"(?s)\\int(?!.*(?<![\\a-z])d)")
_COEFFICIENT = re.compile(
    rf"(?:{SPACE}|\$|\\begin\{{(?!\w*(?:matrix|array|cases))\w*\*?\}})*"
    r"(?:[0-9]+(?:\.[0-9]+)?(?=\s*\\(?!cdot|times|div|over|circ|[cl]?dots|[bp]?mod)[A-Za-z]))?"
)
_MARGIN = re.compile(
    rf"(?:{SPACE}|[.$]|\\nonumber|\\end\{{(?!\w*(?:matrix|array|cases))\w*\*?\}})*$"
)
_GOES_ON = re.compile(
    rf"(?:{SPACE})*(?:[\w|]|\\(?!cdot|times|right|end|[bB]ig|mathrm\{{d)[A-Za-z])"
)
_STATE = rf"(?:(?!\\[lr]angle|\\rvert)[^][|=<>&(){{}}]|\([^()|]*\)|{_BRACED})+?"
_BAR = rf"(?:{_SIZE})?(?:\||\\(?:mid|[lr]?vert)\b)"
_BRA_KET = re.compile(
    rf"(?:{_SIZE})?\\langle(?!\s*{_BAR}){_STATE}{_BAR}(?:(?:{_STATE}{_BAR})?{_STATE}\\rangle)?"
    rf"|(?P<mean>\\langle[^=]*?\\rangle)|{_BAR}{_STATE}\\rangle"
)
_PROBABILITY = re.compile(
    rf"(?:\\Pr|\\(?:math(?:bb|rm|sf)|operatorname|text)\s*\{{Pr?\}}|(?<![\\_^A-Za-z])Pr?)\s*(?:{_SIZE})?"
    r"(?=[(\[]|\\\{)"
)
_NO_PRODUCTS = re.compile(  # the unit step, π and χ² as functions, 5C2, and a commutator
    r"(?<![\w.,^_}])1\(t(?: ?[-+][^()]*)?\)"
    r"|(?<![\w}])(?<![\w}] )\\pi ?\((?:(?:[nsx]|\\theta)\)(?!\^)|[0-9]+\)(?= ?= ?[0-9]+\s*$))"
    r"|^\d+[CP]\d+(?= ?= ?\d+\s*$)|(?:\\chi\^2|\\(?:text|mathrm)\{S[DE]\})\([^()]*\)"
    r"|^\s*(?:\\left)?\[[^][,]+,[^][,]+\](?=[\s&]*=(?![\s&]*(?:\\left|\\begin|[(\[])))"
)
_EVENT = re.compile(r"[=<>|]|\\(?:text|mid|cup|cap|[lgn]eq?\b|in\b)|\^\{?c\b")
_WORD = re.compile(rf"\\(?:text[a-z]*|mbox)\s*{_BRACED}|[0-9.]+|\\[A-Za-z]+|\\.|\S")
_ALIKE = {r"\mid": "|", r"\vert": "|", r"\lvert": "|", r"\rvert": "|", r"\leq": r"\le"}
_ALIKE |= {r"\geq": r"\ge", r"\neq": r"\ne", r"\dfrac": r"\frac", "&": ",", "\\\\": ";"}


class _Bracket(NamedTuple):
    start: int
    inside: Span
    end: int
    cuts: list[re.Match[str]]
    """The signs and relations that stand in it, and in no inner bracket."""


class Layout:
    """The brackets, signs and relations of a text that need not be well formed."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._brackets: list[_Bracket] = []
        self._unpaired: list[re.Match[str]] = []
        self._cuts: list[re.Match[str]] = []
        waiting: list[tuple[re.Match[str], list[re.Match[str]]]] = []
        for mark in _MARK.finditer(text):
            if mark["opening"]:
                waiting.append((mark, []))
            elif mark["closing"] and not any(_are_partners(m[0], mark[0]) for m, _ in waiting):
                self._unpaired.append(mark)
            elif mark["closing"]:
                while not _are_partners((last := waiting.pop())[0][0], mark[0]):
                    self._unpaired.append(last[0])
                inside = last[0].end(), mark.start()
                self._brackets.append(_Bracket(last[0].start(), inside, mark.end(), last[1]))
            elif mark.lastgroup:
                (waiting[-1][1] if waiting else self._cuts).append(mark)
        self._unpaired += [opening for opening, _ in waiting]
        self._cuts += [cut for _, cuts in waiting for cut in cuts]

    def is_broken(self, span: Span) -> bool:
        """Whether a bracket here has no partner. Those of an interval such as [0, 1) have."""
        is_uneven = sum(1 if mark["opening"] else -1 for mark in self._unpaired) != 0
        return is_uneven and any(span[0] <= mark.start() < span[1] for mark in self._unpaired)

    def side(self, position: int) -> Span:
        relations = [cut for cut in self._cuts if cut["relation"]]
        return self._between(relations, (0, len(self._text)), position)

    def spans(self, position: int, is_notation: bool) -> Iterator[Span]:
        """Around this place, from the narrowest. `is_notation` says that an unknown one starts."""
        text = self._text
        around = [b for b in self._brackets if b.inside[0] <= position <= b.inside[1]]
        whole = _Bracket(0, (0, len(text)), len(text), self._cuts)
        for bracket in (*around, whole):
            begin, stop = self._between(bracket.cuts, bracket.inside, position)
            term = _match_end(_COEFFICIENT, text, begin, max(begin, position)), stop
            is_listed = bracket is not whole and any(cut["relation"] for cut in bracket.cuts)
            is_split = text.count("|", *term) % 2 or _WEAKER_THAN_A_SUM.search(text, *term)
            if is_notation and not is_split:
                yield from self._notation(position, term)
            is_split = is_split or _OPEN_INTEGRAL.search(text, *term)
            is_notation = False
            head = self._head(bracket) if bracket is not whole else None
            if not (is_listed or is_split or head is not None) and term[0] < term[1]:
                yield term
            if bracket is not whole and text[bracket.start] != "{":
                yield bracket.start if head is None else head, bracket.end
        yield self.side(position)

    def call(self, position: int) -> Span | None:
        """The bracket that opens here."""
        return next(
            ((b.start, b.end) for b in self._brackets if b.start <= position < b.inside[0]), None
        )

    def _between(self, cuts: list[re.Match[str]], outer: Span, position: int) -> Span:
        begin = max((cut.end() for cut in cuts if cut.end() <= position), default=outer[0])
        stop = min((cut.start() for cut in cuts if cut.end() > position), default=outer[1])
        margin = _MARGIN.search(self._text, begin, max(begin, stop))
        return begin, margin.start() if margin else stop

    def _head(self, bracket: _Bracket) -> int | None:
        """Where the name starts of which this bracket may hold the arguments."""
        if self._text.startswith(("{", r"\begin"), bracket.start):
            return None
        head = _HEAD.search(self._text, max(0, bracket.start - 60), bracket.start)
        return head.start() if head else None

    def _notation(self, position: int, term: Span) -> Iterator[Span]:
        """A table, or a command with its arguments. One without any may be an operator."""
        text = self._text
        if text.startswith(r"\begin", position):
            yield from filter(None, [self.call(position)])
        elif command := _COMMAND.match(text, position, term[1]):
            called = self.call(_match_end(re.compile(r"\s*"), text, command.end(), term[1]))
            if called or command[1] or not _GOES_ON.match(text, command.end(), term[1]):
                yield position, called[1] if called else command.end()


def _match_end(pattern: re.Pattern[str], text: str, begin: int, stop: int) -> int:
    found = pattern.match(text, begin)
    return min(found.end(), stop) if found else begin


def _are_partners(opening: str, closing: str) -> bool:
    opening, closing = (re.sub(_SIZE, "", bracket) for bracket in (opening, closing))
    if opening[0] == "\\" and opening[1].isalpha():
        return opening.replace(r"\begin", r"\end").replace(r"\l", r"\r", 1) == closing
    return opening[:-1] + _PARTNERS[opening[-1]] == closing


def evident_spans(text: str) -> Iterator[Span]:
    """Bras, kets, probabilities and the like, which would else be read as something else."""
    yield from (found.span() for found in _NO_PRODUCTS.finditer(text))
    if "angle" in text:
        yield from (found.span() for found in _BRA_KET.finditer(text) if not found["mean"])
    heads = list(_PROBABILITY.finditer(text)) if "P" in text else []
    layout = Layout(text) if heads else None
    for head in heads:
        event = layout and layout.call(head.end())
        if event and (head[0][0] == "\\" or _EVENT.search(text, *event)):
            yield head.start(), event[1]


def is_array(spelling: str) -> bool:
    """A bra, a ket or a matrix, which must keep its place in a product."""
    return spelling.startswith(r"\langle") != spelling.endswith(r"\rangle") or (
        spelling.startswith("[") and ";" in spelling
    )


def is_closed(spelling: str) -> bool:
    """Whether it is plainly one operand: a call, a bracket, a bra-ket or a lone command."""
    head = re.match(rf"(?:\\?[\w.]*(?:{_BRACED})*){_SCRIPTS}", spelling)
    assert head
    bracket = Layout(spelling).call(head.end()) or (0, head.end())
    return bracket[1] == len(spelling) or bool(_BRA_KET.fullmatch(spelling))


def spelling_of(text: str) -> str:
    """The same, however it is spaced and whatever the size of its brackets."""
    if (head := _PROBABILITY.match(text)) and Layout(text).call(head.end()) is not None:
        text = re.sub(r"(?s)^(?:\[|\\\{)(.*)(?:\]|\\\})$", r"(\1)", text[head.end() :])
        text = f"P{text}"
    text = re.sub(rf"{_SIZE}\.?|\\(?:displaystyle|nonumber|small)\b", " ", text)
    text = re.sub(r"\\begin\{array\}\s*\{[^{}]*\}|\\begin\{[^{}]*\}", "[", text)
    text = re.sub(r"\\end\{[^{}]*\}", "]", text) if "[" in text else text
    if "[" not in text:  # rows and alignment are only layout
        text = re.sub(r"\\\\|&", " ", text)
    words = _WORD.findall(re.sub(rf"\\\\|{SPACE}", lambda m: m[0] if m[0] == "\\\\" else " ", text))
    spelling = ""
    for word in (_ALIKE.get(word, word) for word in words):
        is_apart = re.search(r"\\[A-Za-z]+$" if word[0].isalpha() else "[0-9]$", spelling)
        word = re.sub(r"(?<=\{) | (?=\})|\{\}", "", " ".join(word.split()))
        spelling += " " * bool(is_apart and word[:1].isalnum()) + word
    return re.sub(r"(?<=[_^])\{(\w|\\[A-Za-z]+(?!\}[A-Za-z]))\}", r"\1", spelling)


@lru_cache(maxsize=1024)
def names_of(spelling: str) -> tuple[str, ...]:
    """The names that stand in it, and the indices in their subscripts."""
    names: list[str] = []
    position = 0
    while word := _WORD.search(spelling, position):
        position, name = word.end(), None
        with suppress(Refusal):
            name = name_at(spelling, word.start())
        if name and not word[0].startswith((r"\text", r"\mbox")):
            position = max(position, name.end)
            indices = re.findall(r"(?<![a-z])[i-n]{1,2}(?![a-z])", name.subscript or "")
            names += [] if name.is_word else [str(name), *"".join(indices)]
    return tuple(name for name in dict.fromkeys(names) if name != "pi")
