"""Canonical names and labels in LaTeX."""

import re
from functools import lru_cache
from itertools import accumulate

from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.names import LETTER_COMMANDS

DECORATIONS = {
    **{
        accent: accent for accent in ["bar", "hat", "tilde", "dot", "ddot", "dddot", "vec", "check"]
    },
    "Dot": "dot",
    "Ddot": "ddot",
    "mathbb": "bb",
    "overrightarrow": "vec",
    "underline": "under",
    "overline": "bar",
    "widehat": "hat",
    "widetilde": "tilde",
    **dict.fromkeys(["mathcal", "mathscr"], "cal"),
    **dict.fromkeys(["boldsymbol", "mathbf", "bm", "pmb", "textbf", "mathbfit", "symbf"], "bm"),
}
"""Commands, with the ending that each gives a name."""
SIGN_WORDS = {"+": "plus", "-": "minus", "\\dagger": "dagger", "\\pm": "plusminus"}
"""Any other raised sign is a star."""
_RAISED_ENDINGS = {"star": "*", **{word: sign for sign, word in SIGN_WORDS.items()}}
# LaTeX has no commands for the Greek letters that look like Latin ones.
_TYPESET = {word for word in LETTER_COMMANDS.values() if word.islower()} - {"omicron"} | {
    *["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"]
}


_PLAIN_COMMANDS = (
    "text mathrm mathsf mathbf mathbb mathcal hat bar tilde dot ddot vec overline frac sqrt langle "
    "rangle cup cap setminus in cdot times otimes circ ast le ge ne sim to pm infty partial nabla "
    "int sum prod lim max min sin cos tan exp ln log cdots ldots vdots ddots dagger top prime "
    "varphi varepsilon { }"
)
_HARMLESS = {*_TYPESET, *_PLAIN_COMMANDS.split()}


def harmless_latex(text: str) -> str:
    """An author's own LaTeX, in which any command but the plainest is only shown by its name."""

    def shown(sign: re.Match[str]) -> str:
        word = sign[1] or ""
        return sign[0] if word in _HARMLESS else rf"\textrm{{{word} }}" if word.isalpha() else " "

    depths = list(accumulate({"{": 1, "}": -1}.get(s, 0) for s in re.findall(r"(?s)\\.|.", text)))
    if depths and (depths[-1] or min(depths) < 0):
        text = re.sub("[{}]", " ", text)
    return "{" + re.sub(r"(?s)\\([A-Za-z]+|.?)|[%#$&]|\^(?=\^)", shown, text) + "}"


def label_in_latex(label: str) -> str:
    if label in _TYPESET or "_" in label or not label.isascii() or "^" in label:
        return _word_in_latex(label)
    return label


@lru_cache(maxsize=4096)
def name_in_latex(name: str) -> str:
    """A canonical name, typeset so that it cannot be taken for a product."""
    parts = re.fullmatch(r"(Δ?)([^_']+)(?:_\(?(.*?)\)?)?('*)", name)
    if not parts:
        return _word_in_latex(name)
    increment, stem, subscript, primes = parts.groups()
    latex = _stem_in_latex(stem)
    if subscript is not None:
        lower, caret, upper = subscript.partition("^")
        latex += f"_{{{label_in_latex(lower)}}}" if lower or not caret else ""
        if caret:
            latex += f"^{{{_word_in_latex(upper)}}}" if upper[1:].isalpha() else f"^{{({upper})}}"
        latex = f"{{{latex}}}" if caret else latex
    return ("\\Delta " if increment else "") + latex + primes


def _stem_in_latex(stem: str) -> str:
    endings = name_of(stem).marks
    letter = stem.removesuffix("".join(endings))
    changed = letter.removeprefix("delta") or letter
    if len(changed) > 1 and changed not in _TYPESET:
        return _word_in_latex(stem)
    latex = _word_in_latex(changed)
    for ending in endings:
        if ending in _RAISED_ENDINGS:
            latex = f"{{{latex}^{{{_RAISED_ENDINGS[ending]}}}}}"
        else:
            command = next(command for command in DECORATIONS if DECORATIONS[command] == ending)
            latex = f"\\{command}{{{latex}}}"
    return latex if changed == letter else f"\\delta {latex}"


def _word_in_latex(word: str) -> str:
    if word in _TYPESET:
        return f"\\{word}"
    if len(word) == 1 and word.isascii() and word.isalpha():
        return word
    escaped = word.replace("_", r"\_").replace("^", r"\^{}")
    return rf"\mathit{{{escaped}}}" if word.isascii() else rf"\text{{{escaped}}}"
