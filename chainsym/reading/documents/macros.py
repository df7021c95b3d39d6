"""Definitions of macros and environments, and what one call of them stands for."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from chainsym.reading.documents.cursor import COMMAND, Cursor
from chainsym.reading.documents.traced import Traced

# Programming in TeX is not followed. Such a macro stays as typed, and its formula is refused.
_PROGRAMMING = re.compile(
    r"\\(?:[A-Za-z]*@[A-Za-z@]+|csname|expandafter|futurelet|ifthenelse(?!\s*\{\\boolean)"
    r"|If[A-Z]\w+|if(?:x|num|dim"
    r"|mmode|case|strempty|blank|strequal)?|mathchoice|mathpalette)(?![A-Za-z])"
)
_HIDES = re.compile(
    r"\s*(?:(?:\\expandafter)?\\comment\s*(?:\\expandafter)?\\endcomment"
    r"|\\setbox\S{1,4}\s*=?\\vbox\s*\\bgroup\s*\\egroup)\s*"
)


@dataclass(frozen=True)
class Parameter:
    default: str | None = None
    """Makes it optional."""
    delimiter: str = ""


@dataclass(frozen=True)
class Macro:
    body: str
    parameters: tuple[Parameter, ...] = ()
    prefix: str = ""
    """A pattern for what may stand between the name and the arguments."""

    @property
    def is_plain(self) -> bool:
        return not _PROGRAMMING.search(self.body)

    def called(self, name: Traced, cursor: Cursor) -> Traced:
        """The body, with the arguments that follow at the cursor put in."""
        start = cursor.position
        if self.prefix:
            cursor.take(self.prefix)
        arguments = [_argument(parameter, cursor) for parameter in self.parameters]
        call = Traced.joined([name, cursor.traced[start : cursor.position]]).replaced_by(" ")
        parts = []
        for index, text in enumerate(re.split(r"(?<!\\)#([#1-9])", self.body)):
            is_argument = index % 2 and text != "#" and int(text) <= len(arguments)
            part = arguments[int(text) - 1] if is_argument else text
            parts.append(call.replaced_by(part) if isinstance(part, str) else part)
        return Traced.joined(parts)


def _argument(parameter: Parameter, cursor: Cursor) -> Traced | str:
    if parameter.default is not None:
        option = cursor.option()
        return parameter.default if option is None else option
    if parameter.delimiter:
        return cursor.until(parameter.delimiter) or ""
    return cursor.argument()


EXCLUDED, SHOWN = Macro("excluded"), Macro("shown")
"""Not bodies, but what is to become of an environment."""

Definitions = dict[str, Macro]
"""By the text of a call: \\name, \\begin{name} or \\end{name}."""


def _counted_parameters(cursor: Cursor) -> tuple[Parameter, ...]:
    count, default = cursor.option(), cursor.option()
    if count is None or not re.fullmatch(r"\s*[1-9]\s*", count.text):
        return ()
    first = Parameter(None if default is None else default.text)
    return (first, *[Parameter()] * (int(count.text) - 1))


def _specified_parameters(cursor: Cursor) -> tuple[Parameter, ...] | None:
    """The parameters of \\NewDocumentCommand, if all are of the two ordinary kinds."""
    kinds = list(re.finditer(r"O\{([^{}]*)\}|[^\s+]", cursor.argument().text))
    if any(kind[0][0] not in "mO" for kind in kinds):
        return None
    return tuple(Parameter(kind[1]) for kind in kinds)


_Parameters = Callable[[Cursor], tuple[Parameter, ...] | None]


def _command(cursor: Cursor, read: _Parameters = _counted_parameters) -> Definitions:
    name, parameters, body = cursor.word(), read(cursor), cursor.argument().text
    return {} if parameters is None else {name: Macro(body, parameters)}


def _environment(cursor: Cursor, read: _Parameters = _counted_parameters) -> Definitions:
    name, parameters = cursor.word(), read(cursor)
    opening, closing = Macro(cursor.argument().text, parameters or ()), Macro(cursor.word())
    if _HIDES.fullmatch(f"{opening.body} {closing.body}"):
        return {f"\\begin{{{name}}}": EXCLUDED}
    if parameters is None or not (opening.is_plain and closing.is_plain):
        return {}
    return {f"\\begin{{{name}}}": opening, f"\\end{{{name}}}": closing}


def _collecting_environment(cursor: Cursor) -> Definitions:
    """The environ package's, which shows its body only where it says \\BODY."""
    name, _, code = cursor.word(), _counted_parameters(cursor), cursor.word()
    return {} if "\\BODY" in code else {f"\\begin{{{name}}}": EXCLUDED}


def _primitive(cursor: Cursor) -> Definitions:
    name, pattern = cursor.word(), cursor.take(r"[^{}]{0,200}(?=\{)")
    if pattern is None:
        return {}
    prefix, *delimiters = (part.strip() for part in re.split("#[1-9]", pattern[0]))
    parameters = tuple(Parameter(delimiter=delimiter) for delimiter in delimiters)
    return {name: Macro(cursor.argument().text, parameters, re.escape(prefix))}


def _operator(cursor: Cursor) -> Definitions:
    return {cursor.word(): Macro(f"\\operatorname{{{cursor.word()}}}")}


def _paired_delimiter(cursor: Cursor) -> Definitions:
    name, left, right = cursor.word(), cursor.word(), cursor.word()
    size = r"\*|\[\\[bB]igg?\]"
    return {name: Macro(f"\\left{left} #1 \\right{right} ", (Parameter(),), size)}


def _unit(cursor: Cursor) -> Definitions:
    cursor.option()
    return {cursor.word(): Macro(f" {cursor.word()} ")}


def alias(cursor: Cursor) -> tuple[str, str]:
    """The new and the old name of a \\let."""
    name = cursor.word()
    cursor.take("=")
    meaning = cursor.take(COMMAND) or cursor.take(r"\S")
    return name, meaning[0] if meaning else ""


DEFINERS: dict[str, Callable[[Cursor], Definitions]] = {
    f"\\{name}": reader
    for names, reader in [
        ("newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd", _command),
        ("newenvironment renewenvironment", _environment),
        ("NewEnviron RenewEnviron", _collecting_environment),
        ("excludecomment excludeversion", lambda cursor: {f"\\begin{{{cursor.word()}}}": EXCLUDED}),
        ("includecomment includeversion", lambda cursor: {f"\\begin{{{cursor.word()}}}": SHOWN}),
        ("def gdef edef xdef", _primitive),
        ("DeclareMathOperator", _operator),
        ("DeclarePairedDelimiter", _paired_delimiter),
        ("DeclareSIUnit", _unit),
        (
            "NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand",
            lambda cursor: _command(cursor, _specified_parameters),
        ),
        (
            "NewDocumentEnvironment RenewDocumentEnvironment",
            lambda cursor: _environment(cursor, _specified_parameters),
        ),
    ]
    for name in names.split()
}
REVISIONS: Definitions = {
    f"\\{name}": Macro(body, (Parameter(""), *[Parameter()] * count) if count else ())
    for body, count, names in [
        ("#2", 2, "replaced"),
        ("#2", 1, "added DIFadd DIFaddFL"),
        (" ", 1, "deleted DIFdel DIFdelFL sout xout"),
        ("", 0, "DIFaddbegin DIFaddend DIFdelbegin DIFdelend"),
        ("", 0, "DIFaddbeginFL DIFaddendFL DIFdelbeginFL DIFdelendFL"),
    ]
    for name in names.split()
}
"""The marks of the changes package, latexdiff and ulem: what is struck out is not claimed."""


def spelt_out(text: str, macros: Definitions) -> str:
    """A name or a value, with the bodies of its macros put in."""
    return COMMAND.sub(lambda used: macros.get(used[0], Macro(used[0])).body, text).strip()


class Groups:
    """The open braces and environments. Each gives back the definitions that it found."""

    def __init__(self, macros: Definitions) -> None:
        self._macros = macros
        self._open: list[tuple[str, dict[str, Macro | None]]] = []

    def open(self, name: str) -> None:
        self._open.append((name, {}))

    def close(self, name: str) -> None:
        for depth in range(1, min(len(self._open), 2 if name == "" else 20) + 1):
            if self._open[-depth][0] == name:
                for _ in range(depth):
                    for call, macro in self._open.pop()[1].items():
                        self._set(call, macro)
                return

    def define(self, call: str, macro: Macro | None, is_global: bool) -> None:
        if is_global:
            for _, saved in self._open[-100:]:
                saved.pop(call, None)
        elif self._open:
            self._open[-1][1].setdefault(call, self._macros.get(call))
        self._set(call, macro)

    def _set(self, call: str, macro: Macro | None) -> None:
        self._macros.pop(call, None)
        if macro:
            self._macros[call] = macro
