"""The one error that users are meant to see, and what they are told of any other."""

import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class InputError(ValueError):
    """Bad input. The message names the cause and stands on its own."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest known one or else the choices."""
    choices = list(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    if nearest:
        hint = f"Did you mean {by_lower_case[nearest[0]]!r}?"
    elif choices:
        hint = f"Choose from: {', '.join(choices[:20])}{', …' if len(choices) > 20 else '.'}"
    else:
        hint = "There are none."
    return InputError(f"Unknown {kind} {name!r}. {hint}")


def crash_message(error: Exception) -> str:
    """One line that says enough for a bug report."""
    if isinstance(error, MemoryError):
        return "The memory ran out. This is no verdict."
    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
    return (
        f"Internal error ({cause}; {Path(frame.filename).name}, line {frame.lineno}). This is no "
        "verdict. Please report it; CHAINSYM_STRICT=1 gives the traceback."
    )
