"""What every command shares: exit statuses, JSON and the console."""

import json
from enum import IntEnum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console


class Status(IntEnum):
    HOLDS = 0
    FAILS = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def print_json(document: Any) -> None:
    """Strict JSON: a caller turns NaN and infinity into null first."""
    print(json.dumps(document, allow_nan=False))


def console(*, stderr: bool = False) -> "Console":
    """A console that prints users' text as it is, never as markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)
