"""What a user says about how the numbers of a calculation are to be read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from chainsym.errors import InputError, unknown_name

RESULT = "result"
"""Stands for the printed number in a list of names."""

CHOICES = {
    "decimal": ("point", "comma"),
    "units": ("si", "own"),
    "angles": ("radians", "degrees"),
}
NAME_LISTS = ("exact", "rounded", "angular", "turns", "absolute", "difference")
_OPPOSITES = (("exact", "rounded"), ("angular", "turns"), ("absolute", "difference"))


@dataclass(frozen=True)
class Conventions:
    """Each field fixes a reading that is otherwise left to the evidence."""

    decimal: str | None = None
    """The decimal mark in a number such as 1,234: "point" or "comma"."""
    units: str | None = None
    """The formula takes "si" values, or each number in its "own" unit."""
    angles: str | None = None
    """Bare numbers in and out of sin and atan are "radians" or "degrees"."""
    digits: int | None = None
    """How many digits of the printed number count."""
    exact: tuple[str, ...] = ()
    rounded: tuple[str, ...] = ()
    angular: tuple[str, ...] = ()
    """Speeds that the formula takes in radians a second."""
    turns: tuple[str, ...] = ()
    absolute: tuple[str, ...] = ()
    """Degrees that the formula takes from absolute zero."""
    difference: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for field, choices in CHOICES.items():
            if getattr(self, field) not in (None, *choices):
                raise unknown_name(f"value of {field}", str(getattr(self, field)), choices)
        if self.digits is not None and not (type(self.digits) is int and 0 < self.digits <= 300):
            raise InputError(f"digits is a whole number from 1 to 300, not {self.digits!r}.")
        for first, second in _OPPOSITES:
            for name in sorted({*getattr(self, first)} & {*getattr(self, second)}):
                raise InputError(f"{name} cannot be both {first} and {second}.")

    @property
    def names(self) -> list[str]:
        return [name for field in NAME_LISTS for name in getattr(self, field)]


def read_conventions(given: Mapping[str, Any] | None) -> Conventions:
    """From a mapping such as {"decimal": "point", "turns": "n"}. A symbol stands for its name."""
    if not isinstance(given, Mapping | None):
        raise InputError(f'read_as is a mapping such as {{"decimal": "point"}}, not {given!r}.')
    known, settings = [field.name for field in fields(Conventions)], dict(given or {})
    for key, value in settings.items():
        if key not in known:
            raise unknown_name("reading", str(key), known)
        if key in NAME_LISTS:
            is_list = isinstance(value, Iterable) and not isinstance(value, str)
            settings[key] = tuple(map(str, value if is_list else [value]))
    return Conventions(**settings)
