"""What every command shares: exit statuses, JSON and the console."""

import errno
import io
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from contextvars import ContextVar
from enum import IntEnum
from typing import TYPE_CHECKING, Any, TextIO, cast

from chainsym.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_json_stream: ContextVar[TextIO] = ContextVar("json_stream")


class Status(IntEnum):
    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASH = 4


def gravest(statuses: Iterable[Status]) -> Status:
    """What was not looked at weighs more than any verdict on the rest."""
    order = [Status.HOLDS, Status.UNDECIDED, Status.FAILS, Status.BAD_INPUT, Status.CRASH]
    return max(statuses, key=order.index, default=Status.HOLDS)


def status_of(verdict: str) -> Status:
    return {"refuted": Status.FAILS, "undecided": Status.UNDECIDED}.get(verdict, Status.HOLDS)


class _Outliving:
    """A stream that outlives its reader, such as `head`: the command goes on to its true status."""

    def __init__(self, stream: TextIO | None, *, is_essential: bool) -> None:
        self._stream, self._is_essential = stream or io.StringIO(), is_essential
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows would otherwise fail on the first Greek letter.
            stream.reconfigure(encoding="utf-8", errors="replace")

    def write(self, text: str) -> int:
        # A message may name a stranger's file, and GitHub's log obeys ##[...] anywhere.
        self._attempt(
            self._stream.write, text if self._is_essential else text.replace("##[", "## [")
        )
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[..., object], *text: str) -> None:
        try:
            action(*text)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            # Windows calls a closed pipe an invalid argument.
            if self._is_essential and error.errno not in (errno.EPIPE, errno.EINVAL):
                raise InputError(f"Cannot write the output: {error.strerror}.") from None


@contextmanager
def standard_streams() -> Iterator[None]:
    """UTF-8 on every platform, and no traceback where the output cannot go."""
    out = cast(TextIO, _Outliving(sys.stdout, is_essential=True))
    errors = cast(TextIO, _Outliving(sys.stderr, is_essential=False))
    with redirect_stdout(out), redirect_stderr(errors):
        try:
            yield
        finally:
            with suppress(InputError):
                out.flush()


def print_json(document: Any) -> None:
    """Strict JSON: a caller turns NaN and infinity into null first."""
    print_json_text(json.dumps(document, allow_nan=False))


def print_json_text(text: str) -> None:
    text = text.replace("##[", "##\\u005b")  # which GitHub's log would obey
    print(text, file=_json_stream.get(sys.stdout), flush=True)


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
