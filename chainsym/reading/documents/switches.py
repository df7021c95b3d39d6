"""TeX's tests, as far as the source alone tells their outcome."""

import operator
import re

from chainsym.reading.documents.cursor import COMMAND, Cursor
from chainsym.reading.documents.macros import Definitions, spelt_out

_CONDITIONAL = re.compile(r"\\if(?!f$|thenelse)[A-Za-z@]*")
_SETTER = re.compile(
    r"\\(?:newif|(?:new|set|provide)(?:toggle|bool|boolean)|(?:toggle|bool)(?:true|false))"
)
_CHOOSERS = {"\\iftoggle", "\\ifbool", "\\nottoggle", "\\notbool", "\\ifthenelse"}
_COMPARED = {"=": operator.eq, "<": operator.lt, ">": operator.gt}
_VALUE = r"(\\[A-Za-z]+|-?\d{1,9})\s*"


class Switches:
    def __init__(self, macros: Definitions) -> None:
        self._macros = macros
        self._known = {"\\iftrue": True, "\\iffalse": False}

    def is_conditional(self, name: str, cursor: Cursor) -> bool:
        """Tests of packages, such as \\iftoggle, take braces and have no \\fi."""
        takes_braces = cursor.text.startswith("{", cursor.position)
        return name in self._known or bool(_CONDITIONAL.fullmatch(name) and not takes_braces)

    def is_setter(self, name: str) -> bool:
        is_set = name.endswith(("true", "false")) and _switch(name) in self._known
        return is_set or bool(_SETTER.fullmatch(name))

    def set(self, setter: str, cursor: Cursor) -> None:
        if not _SETTER.fullmatch(setter):
            self._known[_switch(setter)] = setter.endswith("true")
            return
        name = cursor.word() if setter == "\\newif" else f"\\if{cursor.word()}"
        value = cursor.word() if setter.startswith("\\set") else setter
        if name not in self._known or not setter.startswith("\\provide"):
            self._known[name] = value.lower().endswith("true")

    def outcome(self, name: str, cursor: Cursor) -> bool | None:
        """Of a test that ends with \\fi. None if it cannot be told."""
        if name == "\\ifdefined":
            return cursor.word() in self._macros
        if name == "\\ifx" and (tested := cursor.take(r"(\\[A-Za-z]+)\s*\\@?undefined\b")):
            return tested[1] not in self._macros
        if name == "\\ifnum" and (test := cursor.take(rf"{_VALUE}([=<>])\s*{_VALUE}")):
            left, right = (spelt_out(side, self._macros) for side in (test[1], test[3]))
            is_known = re.fullmatch(r"-?\d{1,9} -?\d{1,9}", f"{left} {right}")
            return _COMPARED[test[2]](int(left), int(right)) if is_known else None
        if name == "\\if" and (test := cursor.take(rf"(\d)(\d|{COMMAND.pattern})?")):
            other = spelt_out(test[2] or "", self._macros)
            return test[1] == other if other.isdigit() or test[1] == "0" else None
        return self._known.get(name)

    def choice(self, name: str, cursor: Cursor) -> bool | None:
        """Of a test whose two branches follow in braces. The cursor stays."""
        if name not in _CHOOSERS:
            return None
        test = Cursor(cursor.traced[cursor.position : cursor.position + 200]).word()
        if equal := re.fullmatch(r"\\equal\s*\{([^{}]*)\}\s*\{([^{}]*)\}", test):
            left, right = (spelt_out(side, self._macros) for side in equal.groups())
            return None if "\\" in left + right else left == right
        outcome = self._known.get("\\if" + re.sub(r"\\boolean\s*\{(.*)\}", r"\1", test))
        return None if outcome is None else outcome != name.startswith("\\not")


def _switch(setter: str) -> str:
    return "\\if" + re.sub("(?:true|false)$", "", setter[1:])
