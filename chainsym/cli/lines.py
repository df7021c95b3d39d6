"""Printing lines that must stay whole, so that an editor can follow each file:line."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from chainsym.cli.output import console

if TYPE_CHECKING:
    from rich.text import Text


def show_lines(lines: Iterable["Text"]) -> None:
    screen = console()
    for line in lines:
        # GitHub's log obeys ##[...] anywhere in a line, and :: at its start.
        if marks := [mark.end() for mark in re.finditer(r"##(?=\[)|(?m:^\s*:(?=:))", line.plain)]:
            line = type(line)(" ").join(line.divide(marks))
        screen.print(line, soft_wrap=True)
