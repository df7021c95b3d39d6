"""What a canonical name is made of: its letter, accents, subscript and primes."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import sympy as sp

from chainsym.reading.formulas.names import LETTER_COMMANDS

_ENDING = "bar|hat|tilde|d{1,3}ot|vec|check|cal|bm|bb|under|star|plus|minus|dagger"
_LETTER = "|".join([*sorted(LETTER_COMMANDS, key=len, reverse=True), r"[^\W\d_]"])
_DECORATED = re.compile(
    rf"(?P<letter>(?:Δ|delta)?(?:{_LETTER}|[A-Z]{{2,4}}))(?P<endings>(?:{_ENDING})*)"
)
_NAME = re.compile(r"([^_'⟦]*)(?:_(.*?))?('*)", re.DOTALL)
_BASIS = re.compile(r"([ijk])(?:hat)?|([xyz])hat|e(?:hat)?_([xyz123])")


class Rate(NamedTuple):
    """What a name with dots or primes may be the derivative of."""

    name: str
    order: int
    variable: str | None
    """For dots it is t. Primes do not say."""


@dataclass(frozen=True)
class Name:
    """The parts of a name. This is the one place where its spelling is taken apart."""

    text: str
    letter: str
    """The x of xbmdot_1. It may be a word, and keeps the Δ of Δx."""
    marks: tuple[str, ...] = ()
    """Its accents and fonts from the inside out, such as ("bm", "dot")."""
    subscript: str = ""
    """Without brackets, as "1", "max" or "i+1"."""
    superscript: str = ""
    """One that is no power, as the n+1 of a time step."""
    primes: int = 0

    @property
    def stem(self) -> str:
        return self.letter + "".join(self.marks)

    @property
    def is_vector(self) -> bool:
        return "vec" in self.marks or "bm" in self.marks

    @property
    def is_sequence(self) -> bool:
        """It is called with indices: a_{n+1} is the call a_(n + 1)."""
        return self.text.endswith("_")

    @property
    def is_capital(self) -> bool:
        return self.letter[:1].isupper()

    @property
    def is_change(self) -> bool:
        """As Δx and δx are."""
        return self.letter.startswith(("Δ", "δ", "delta"))

    def without(self, *marks: str) -> str:
        """a_1 for avec_1 without "vec"."""
        kept = "".join(mark for mark in self.marks if mark not in marks)
        return self.letter + kept + self.text[len(self.stem) :]

    @cached_property
    def rate(self) -> Rate | None:
        """Rate("x_1", 2, "t") for xddot_1, and Rate("y", 1, None) for y'. Primes go first."""
        if self.primes:
            return Rate(self.text.rstrip("'"), self.primes, None)
        if re.fullmatch("[1-9]", self.superscript):  # y^{(4)}
            return Rate(f"{self.stem}_{self.subscript}".rstrip("_"), int(self.superscript), None)
        dots = [mark for mark in self.marks if mark.endswith("dot")]
        return Rate(self.without(*dots), "".join(dots).count("d"), "t") if dots else None

    @property
    def base(self) -> str:
        """The quantity behind all its dots and primes."""
        return name_of(self.rate.name).base if self.rate else self.text

    @property
    def order(self) -> int:
        """How many dots and primes it has."""
        return self.rate.order + name_of(self.rate.name).order if self.rate else 0

    @cached_property
    def axis(self) -> int | None:
        """0, 1 or 2, if as a vector it is the unit vector along x, y or z."""
        basis = _BASIS.fullmatch(self.without("vec", "bm"))
        return "ijkxyz123".index(basis[basis.lastindex or 0]) % 3 if basis else None


def name_of(named: str | sp.Basic) -> Name:
    """Of a symbol, of a call such as x(t), or of a canonical name."""
    return _parts(named if isinstance(named, str) else named.name)


@lru_cache(maxsize=8192)
def _parts(text: str) -> Name:
    parts = _NAME.fullmatch(text)
    if not parts:  # it stands for more than a name
        return Name(text, text)
    stem, scripts, primes = parts.groups("")
    marked = _DECORATED.fullmatch(stem) or re.fullmatch("(.+)(vec)", stem)
    letter, marks = marked.groups() if marked else (stem, "")
    scripts = scripts[1:-1] if scripts.startswith("(") and scripts.endswith(")") else scripts
    subscript, _, superscript = scripts.partition("^")
    return Name(
        text, letter, tuple(re.findall(_ENDING, marks)), subscript, superscript, len(primes)
    )


def derivative_behind(name: str) -> Rate | None:
    return name_of(name).rate


def as_vector(name: str) -> str:
    return name if name_of(name).is_vector else re.sub("^[^_']*", r"\g<0>vec", name)
