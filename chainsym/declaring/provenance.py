"""Where a declaration comes from: how well the source could be read, and the line that made it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from chainsym.errors import InputError, unknown_name

Text = str | Callable[[], str]
"""A sentence, or a function that builds one from results, so that no figure is typed twice."""


def text_of(text: Text) -> str:
    return text if isinstance(text, str) else text()


class Reading(StrEnum):
    CLEAR = "clear"
    RECONSTRUCTED = "reconstructed"
    ILLEGIBLE = "illegible"


def checked_reading(reading: str, evidence: Text) -> Reading:
    if reading not in list(Reading):
        raise unknown_name("reading", reading, map(str, Reading))
    if reading == Reading.RECONSTRUCTED and not evidence:
        raise InputError("A reconstructed reading needs its evidence=.")
    return Reading(reading)


@dataclass(frozen=True)
class Line:
    file: str
    number: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.number}"


def calling_line() -> Line:
    """The innermost line outside the engine: the paper's own."""
    frame = inspect.currentframe()
    while frame and frame.f_back and _is_engine(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
    return Line(frame.f_code.co_filename, frame.f_lineno) if frame else Line("", 0)


def _is_engine(module: str) -> bool:
    return module.startswith("chainsym.") and not module.startswith("chainsym.derivations.")
