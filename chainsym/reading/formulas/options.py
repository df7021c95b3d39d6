"""What a caller may know about a text, where the text itself has more than one reading."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

import sympy as sp

from chainsym.errors import InputError, unknown_name

Symbols = Mapping[str, sp.Symbol]
Choice = tuple[str, Any]
"""A keyword with its value."""


class Keywords(TypedDict, total=False):
    """The keywords of the readers. Where one is None or absent, the text decides."""

    latex: bool | None
    symbols: Symbols | None
    """What the names stand for. Any other name is then an error."""
    functions: Iterable[str] | Mapping[str, Iterable[str]]
    """Names that are functions, perhaps each with the names of its variables."""
    variables: Iterable[str]
    """Names that are no functions."""
    keep_digits: bool
    """Make a Quantity of each number, but for whole exponents, orders and indices."""
    opaque: Literal["unknown", "unclear"] | None
    """What becomes an Opaque and is not refused: unknown notation, or all that is unclear too."""
    euler: bool | None
    """Whether e is Euler's number."""
    imaginary: bool | Literal["i", "j"] | None
    """Whether i and j are the imaginary unit, or which of them is."""
    decimal_mark: Literal[".", ","] | None
    calls: bool | None
    """Whether k(x) and k(x + 1) are calls or products, if nothing else shows it."""
    special: bool | None
    """Whether Γ(x) and J_0(x) are the gamma and Bessel functions."""
    slash: Literal["wide", "narrow"] | None
    """Whether a/bc is a/(bc) or (a/b)c."""
    arguments: Literal["wide", "narrow"] | None
    """Whether sin x y is sin(xy) or sin(x)y."""
    bold: Literal["vector", "matrix"] | None
    transposes: bool | None
    """Whether A^T is a transpose or a power."""
    differentials: bool | None
    """Whether an italic d before a name is a differential or a factor."""
    variations: bool | None
    """Whether δx is one quantity or a product."""
    units: bool | None
    """Whether the m in 10 m is a unit or a variable."""
    log_base: Literal["e", 10, 2] | None
    labels: bool | None
    """Whether the r of η_v^r is a label or a power."""
    levels: bool | None
    """Whether the n+1 of u_i^{n+1} counts steps of time or is a power."""
    concise: bool | None
    """Whether 2.50(3) is a number with its uncertainty or a product."""
    convolutions: bool | None
    """Whether the * of a side such as e^{-t} * t is a convolution or a product."""
    sums: Literal["wide"] | None
    """That a sum reaches over the later terms which hold its index."""


_VALUES = {
    "imaginary": (True, False, "i", "j"),
    "decimal_mark": (".", ","),
    "slash": ("wide", "narrow"),
    "arguments": ("wide", "narrow"),
    "bold": ("vector", "matrix"),
    "log_base": ("e", 10, 2),
    "sums": ("wide",),
}
_ABOUT_NAMES = ("latex", "symbols", "functions", "variables", "keep_digits", "opaque")


@dataclass(frozen=True)
class Options:
    """The keywords, checked and with the names in their one spelling."""

    is_latex: bool
    symbols: Symbols | None = None
    functions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    variables: frozenset[str] = frozenset()
    keep_digits: bool = False
    choices: Mapping[str, Any] = field(default_factory=dict)
    opaque: str | None = None
    is_one_side: bool = False

    def __getitem__(self, keyword: str) -> Any:
        return self.choices.get(keyword)


def choices_among(keywords: Keywords) -> dict[str, Any]:
    """The keywords that choose a reading."""
    choices = {}
    for keyword, value in keywords.items():
        if keyword not in Keywords.__annotations__:
            raise TypeError(str(unknown_name("keyword", keyword, Keywords.__annotations__)))
        if value is not None and keyword not in _ABOUT_NAMES:
            if value not in (allowed := _VALUES.get(keyword, (True, False))):
                raise InputError(f"{keyword} is {' or '.join(map(repr, allowed))}, not {value!r}.")
            choices[keyword] = value
    return choices
