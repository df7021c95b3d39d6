"""Stepping through TeX: commands, their arguments, and separators outside all groups."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from chainsym.reading.documents.traced import Traced

COMMAND = re.compile(r"\\(?:[A-Za-z@]+|.)", re.DOTALL)
_GAP = re.compile(r"[ \t]*(?:\n[ \t]*)?")
_MODIFIER = re.compile(r"\*|<[\d+.][\d+.,() |-]*>|<-\d+>")
_SCRIPT = re.compile(r"[_^]\s*\Z")
_LONGEST_OPTION = 2000
_compiled = lru_cache(256)(re.compile)


class Cursor:
    def __init__(self, traced: Traced, position: int = 0) -> None:
        self.traced, self.text, self.position = traced, traced.text, position

    @cached_property
    def closing(self) -> dict[int, int]:
        """Where each brace closes. One that never does is left out, and spoils no other."""
        pairs, opened = {}, []
        for match in re.finditer(r"\\.|[{}]", self.text, re.DOTALL):
            if match[0] == "{":
                opened.append(match.start())
            elif match[0] == "}" and opened:
                pairs[opened.pop()] = match.start()
        return pairs

    def _next_visible(self) -> int:
        gap = _GAP.match(self.text, self.position)
        return gap.end() if gap else self.position

    def is_at_end(self) -> bool:
        return self._next_visible() >= len(self.text)

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        if match := _compiled(pattern).match(self.text, self._next_visible()):
            self.position = match.end()
        return match

    def group(self) -> Traced | None:
        """What the next braces hold, if braces come next."""
        start = self._next_visible()
        if start not in self.closing:
            return None
        self.position = self.closing[start] + 1
        return self.traced[start + 1 : self.position - 1]

    def argument(self) -> Traced:
        """A group, or else one command or character."""
        if (group := self.group()) is not None:
            return group
        match = self.take(COMMAND) or self.take(r"[^{}\s]")
        return self.traced[match.start() : match.end()] if match else Traced()

    def word(self) -> str:
        return self.argument().text.strip()

    def option(self) -> Traced | None:
        """What the next square brackets hold, if they come next."""
        before = self.position
        if self.take(r"\[") and (option := self.until("]")) is not None:
            return option
        self.position = before
        return None

    def until(self, delimiter: str) -> Traced | None:
        start = position = self.position
        while (end := self.text.find(delimiter, position, start + _LONGEST_OPTION)) >= 0:
            if (brace := self.text.find("{", position, end)) < 0:
                self.position = end + len(delimiter)
                return self.traced[start:end]
            position = self.closing.get(brace, brace) + 1
        return None

    def skip(self, signature: str) -> None:
        """Pass over arguments, each written as its opening bracket, and a star or an overlay."""
        self.take(_MODIFIER)
        for bracket in signature:
            self.option() if bracket == "[" else self.argument()

    def outermost(self, pattern: str) -> Iterator[re.Match[str]]:
        """The matches that stand in no group and no environment."""
        tokens = _compiled(rf"(?s)(?P<wanted>{pattern})|\\(?:begin|end)\b|\\.|\{{")
        position, depth = self.position, 0
        while match := tokens.search(self.text, position):
            position = max(match.end(), match.start() + 1)
            if match[0] == "{":
                position = self.closing.get(match.start(), match.start()) + 1
            if match["wanted"] is not None and depth <= 0:
                yield match
            depth += (match[0] == "\\begin") - (match[0] == "\\end")


def split(traced: Traced, separator: str) -> list[Traced]:
    """The parts between the outermost separators."""
    cuts = [match.span() for match in Cursor(traced).outermost(separator)]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(traced)]
    return [traced[start:end] for start, end in zip(starts, ends, strict=True)]


def rewrite_commands(traced: Traced, signatures: dict[str, str]) -> Traced:
    """Blank these commands and their arguments, but keep an argument that is written as `=`."""
    cursor, edits = Cursor(traced), []
    for match in COMMAND.finditer(traced.text):
        if (signature := signatures.get(match[0][1:])) is None:
            continue
        cursor.position = match.end()
        cursor.skip(signature.rstrip("="))
        if signature.endswith("=") and (kept := cursor.group()) is not None:
            inside = cursor.position - 1 - len(kept)
            # Braces that the command gave to a script or a fraction must stay.
            is_argument = _SCRIPT.search(traced.text, max(match.start() - 9, 0), match.start())
            edits += [(match.start(), inside - bool(is_argument), " ")]
            edits += [] if is_argument else [(cursor.position - 1, cursor.position, " ")]
        else:
            edits.append((match.start(), cursor.position, " "))
    return traced.edited(edits)
