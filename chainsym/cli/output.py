"""What every command shares: exit statuses, JSON and the console."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from enum import IntEnum
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_json_stream: ContextVar[TextIO] = ContextVar("json_stream")


class Status(IntEnum):
    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def status_of(verdict: str) -> Status:
    return {"refuted": Status.FAILS, "undecided": Status.UNDECIDED}.get(verdict, Status.HOLDS)


def print_json(document: Any) -> None:
    """Strict JSON: a caller turns NaN and infinity into null first."""
    print(json.dumps(document, allow_nan=False), file=_json_stream.get(sys.stdout))


@contextmanager
def json_alone() -> Iterator[None]:
    """Whatever else is printed, as by a paper's own functions, goes to stderr."""
    token = _json_stream.set(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _json_stream.reset(token)


def console(*, stderr: bool = False) -> "Console":
    """A console that prints users' text as it is, never as markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def show(parts: Iterable["RenderableType"]) -> None:
    """Print the parts of a view, without the blanks that pad a table's lines."""
    screen = console()
    with screen.capture() as captured:
        for part in parts:
            screen.print(part)
    print("\n".join(line.rstrip() for line in captured.get().strip("\n").splitlines()))
