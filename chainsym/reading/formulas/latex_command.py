"""One command in LaTeX text, with its arguments."""

import re
from collections.abc import Callable

from chainsym.reading.formulas.source import Part
from chainsym.reading.formulas.syntax import Refusal

_BRACKETS = {"{": "}", "(": ")", "[": "]", "|": "|"}


class Command:
    """One command in the text, which reads its arguments as it is asked for them."""

    def __init__(self, text: str, match: re.Match[str]) -> None:
        self.text, self.name, self.begin, self.end = text, match["name"], *match.span()

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := re.compile(rf"\s*(?:{pattern})").match(self.text, self.end):
            self.end = match.end()
        return match

    def enclosed(self, openings: str = "{") -> slice | None:
        if not (opening := self.take(f"([{re.escape(openings)}])")):
            return None
        depth, closing = 1, _BRACKETS[opening[1]]
        signs = re.compile(rf"\\.|[{re.escape(opening[1] + closing)}]")
        for sign in signs.finditer(self.text, opening.end()):
            depth += -1 if sign[0] == closing else sign[0] == opening[1]
            if not depth:
                self.end = sign.end()
                return slice(opening.end(), sign.start())
        raise Refusal(f"This '{opening[1]}' is never closed.", opening.start(1))

    def argument(self) -> slice:
        if (braced := self.enclosed()) is not None:
            return braced
        if not (single := self.take(r"(\\[A-Za-z]+|[^\W_])")):
            raise Refusal(f"\\{self.name} lacks an argument.", self.begin)
        return slice(*single.span(1))

    def order(self) -> str:
        order = self.take(r"\[\s*(\w{1,2})\s*\]")
        return f"^{{{order[1]}}}" if order else ""


Rule = Callable[[Command], list[Part] | None]
