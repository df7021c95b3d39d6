"""One name for the many spellings of a symbol, and the symbol that a name stands for."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

import sympy as sp

from chainsym.errors import InputError, unknown_name

MARKS = "\u0300-\u036f\u20d7\u20db"
GREEK_LETTER = "[Α-Ωά-ώϑϕϰϱϵµ\u2126ħℏℓ\U0001d6e2-\U0001d71b]"
LETTER = "[A-Za-zÀ-ÖØ-öø-ĥĨ-ɏḀ-ỿЀ-ӿℎ\U0001d434-\U0001d467]"
INDEX = r"[\w +\-−,.*/'=^|∞;]+"
LOWERED = "₀-₉ₐ-ₜᵢ-ᵥⱼ"
PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3}

_GREEK_WORDS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_SMALL = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_WORDS.split(), strict=True))
GREEK = _SMALL | {letter.upper(): word.capitalize() for letter, word in _SMALL.items()}

LETTER_COMMANDS = {word: word for word in [*GREEK.values(), "hbar"]} | {
    "ell": "ell",
    **{f"up{word}": word for word in _SMALL.values()},
    **{f"var{word}": word for word in GREEK.values() if word.istitle()},
    **{f"var{word}": word for word in ["epsilon", "theta", "kappa", "rho", "sigma", "phi"]},
}
"""LaTeX's commands for letters, with the name of each."""

ACCENTS = {"\u0304": "bar", "\u0305": "bar", "\u0302": "hat", "\u0303": "tilde"} | {
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u20db": "dddot",
    "\u20d7": "vec",
}
"""Combining marks, with the endings by which SymPy knows them: ȳ is ybar."""

_SPELLED_OUT = str.maketrans(GREEK | ACCENTS | {"ħ": "hbar", "ℓ": "ell", "ς": "sigma"})
_LATIN_TWINS = str.maketrans("АВЕКМНОРСТХаеорсухі", "ABEKMHOPCTXaeopcyxi")
# Papers may use the two forms of one of these letters for two things.
_SECOND_FORM = re.compile(r"ϕ|ϵ|ϑ|ϰ|ϱ|\\(?:phi|epsilon|vartheta|varkappa|varrho)")
_FIRST_FORM = re.compile(r"φ|ε|θ|κ|ρ|\\(?:varphi|varepsilon|theta|kappa|rho)")


def _spell_out(text: str) -> str:
    # Cyrillic й and ё are letters of their own, not accented ones.
    parts = (sign if sign in "йЙёЁℓ" else unicodedata.normalize("NFKD", sign) for sign in text)
    return unicodedata.normalize("NFC", "".join(parts).translate(_SPELLED_OUT))


@lru_cache(maxsize=4096)
def compose(stem: str, subscript: str | None = None, primes: int = 0) -> str:
    """The canonical name: Greek spelled out, then the subscript, then the primes."""
    name = _spell_out(stem)
    if numbered := re.fullmatch(r"(\D+)(\d+)", name):
        name = "_".join(numbered.groups())
    if subscript is not None:
        index = _spell_out("".join(subscript.split())).replace("−", "-")
        name += f"_{index}" if re.fullmatch(r"\w*", index) else f"_({index})"
    return name + "'" * primes


@lru_cache(maxsize=4096)
def _outline(name: str) -> str:
    """What is left of a name when Fmax, F_max and their Cyrillic look-alikes are one."""
    return re.sub(r"_(?=.)", "", name.replace("Δ", "Delta")).translate(_LATIN_TWINS)


class Declared:
    """A paper's symbols, found under any spelling that singles one out."""

    def __init__(self, symbols: Mapping[str, sp.Symbol], canonical: Callable[[str], str]) -> None:
        self._symbols = symbols
        self._canonical = canonical
        self._indexes: list[dict[str, set[sp.Symbol]]] = [{}, {}, {}]
        by_name, by_latex, by_outline = self._indexes
        for name, symbol in symbols.items():
            by_name.setdefault(canonical(name), set()).add(symbol)
            by_outline.setdefault(_outline(canonical(name)), set()).add(symbol)
            if latex := getattr(symbol, "latex", ""):
                by_latex.setdefault(canonical(f"${latex}$"), set()).add(symbol)

    def _matches(self, name: str) -> set[sp.Symbol]:
        by_name, by_latex, by_outline = self._indexes
        exact = by_name.get(name, set()) | by_latex.get(name, set())
        return exact or by_outline.get(_outline(name), set())

    def __contains__(self, name: object) -> bool:
        return bool(self._matches(str(name)))

    def find(self, name: str, spelling: str) -> sp.Symbol:
        if spelling in self._symbols:
            return self._symbols[spelling]
        matches = self._matches(name)
        if not matches:
            raise unknown_name("symbol", spelling, self._symbols)
        if len(matches) > 1:
            same_latex = {s for s in matches if getattr(s, "latex", "") == spelling}
            if len(same_latex) != 1:
                choices = " or ".join(sorted(symbol.name for symbol in matches))
                raise InputError(f"{spelling} could be {choices}. Write one of these names.")
            matches = same_latex
        return next(iter(matches))


def confusion(uses: Iterable[tuple[str, str]]) -> tuple[str, str] | None:
    """Among (name, spelling) pairs, a spelling that may not mean what it is read as, and why."""
    uses = list(dict.fromkeys(uses))
    names = {name for name, _ in uses}
    second_forms = {name: spelling for name, spelling in uses if _is_only(_SECOND_FORM, spelling)}
    outlines: dict[str, tuple[str, str]] = {}
    for name, spelling in uses:
        other_form = second_forms.get(name, "")
        # Between notations the forms say nothing: most people type \phi for φ.
        is_same_notation = other_form and ("\\" in other_form) == ("\\" in spelling)
        if is_same_notation and _is_only(_FIRST_FORM, spelling):
            return spelling, (
                f"{other_form} and {spelling} are two forms of one letter. "
                "Use one form, or rename one of them."
            )
        twin, twin_spelling = outlines.setdefault(_outline(name), (name, spelling))
        if twin != name:
            mixed = name.replace("_", "") != twin.replace("_", "") and "Δ" not in name + twin
            how = "differ only in Cyrillic and Latin letters" if mixed else "look like one name"
            return spelling, (
                f"{twin_spelling} and {spelling} {how}. Spell them alike, or rename one of them."
            )
        if factors := _factors(name, names):
            return spelling, (
                f"{spelling} could be one name or the product {'*'.join(factors)}. "
                "Write the product with *, or rename it."
            )
    return None


def _is_only(form: re.Pattern[str], spelling: str) -> bool:
    other = _FIRST_FORM if form is _SECOND_FORM else _SECOND_FORM
    return bool(form.search(spelling)) and not other.search(spelling)


_LONGEST_PRODUCT = 24


def _factors(name: str, names: set[str]) -> list[str]:
    """Other names that, run together, spell this one: x and y for xy."""
    if name in LETTER_COMMANDS or not 1 < len(name) <= _LONGEST_PRODUCT:
        return []
    if name.startswith("Δ"):
        return ["Delta", name[1:]] if {"Delta", name[1:]} <= names else []
    if re.fullmatch("[ij][abxy]", name) and name[0] in names:
        return list(name)
    names = names | {known.rstrip("'") + "'" * name.count("'") for known in names}
    splits: dict[int, list[str]] = {0: []}
    for stop in range(1, len(name) + 1):
        for begin in list(splits):
            part = name[begin:stop]
            if part != name and (part in names or part == "pi" or _numbered(part) in names):
                splits.setdefault(stop, [*splits[begin], part])
    return splits.get(len(name), [])


def _numbered(part: str) -> str:
    stem = part.rstrip("0123456789")
    return f"{stem}_{part[len(stem) :]}" if stem != part else part
