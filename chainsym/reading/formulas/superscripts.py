"""Superscripts that are no powers: the label of η_v^r, the index of x^μ, the step of u_i^{n+1}."""

import re
from functools import lru_cache

from chainsym.reading.formulas.latex_names import Spelled, label_of
from chainsym.reading.formulas.source import Source

_SIGN = re.compile(r"\\[A-Za-z]+|[A-Za-z0-9]")
_LETTERS = rf"(?:\\[A-Za-z]++|[A-Za-z0]|\{{(?:\s*(?>{_SIGN.pattern}))+\s*\}})"
_RAISED = re.compile(rf"\s*\^\s*({_LETTERS})")
_SCRIPT = re.compile(rf"(?:_|(?<![e)\]])\^)\s*{_LETTERS}|_\{{[^{{}}=]*[/,][^{{}}=]*\}}")
_ALWAYS = re.compile("cm|CM|RMS|rms|0[0-3ij]")
_TWO_LETTERS = {"in", "eq", "th", "pl", "el", "ig", "dq", "ss", "ij", "ji", "ik", "jk", "kl"}
_SELDOM_EXPONENTS = {*"cdefghlorsuvw", *"ABCDEFGILOPRSUVW"}
_GREEK_INDICES = {"\\mu", "\\nu", "\\rho", "\\sigma", "\\lambda", "\\alpha", "\\beta", "\\gamma"}

_HALF = r"1/2|\\[dt]?frac\s*(?:12|\{1\}\{2\})"
_STEP = rf"\^\s*(?:(?P<bare>[nkmt])|\{{\s*(?P<step>[nkmt](?:\s*[-+]\s*(?:[12]|{_HALF}))?)\s*\}})"
_INDEX = r"_\s*(?:\w|\{(?:[^{}]|\{[^{}]*\})*\}|\\(?:text|mathrm)\{\w*\})"
_STEPPED = re.compile(
    rf"(?P<name>(?<![_^])(?:\\[A-Za-z]+|[A-Za-z])\}}?)(?P<before>{_INDEX})?{_STEP}(?P<after>{_INDEX})?"
)
_UPDATE = re.compile(
    r"(\\?[A-Za-z]+)\^\{([kt]) ?\+ ?1\}[\s&]*=[\s&]*\1\^\{?\2\}?\s*[-+](?!\s*\1\^)"
)


def labelled(text: str, name: Spelled) -> Spelled | None:
    """`name` with the superscript after it, if that is more likely a label than a power."""
    raised = _RAISED.match(text, name.end)
    if not raised or name.label or name.stem in ("e", "pi", "d"):
        return None
    signs, label = set(_SIGN.findall(raised[1])), label_of(raised[1])
    is_lowered = bool(name.subscript) and name.stem not in ("x", "y", "z", "t")
    if label in ("IV", "iv"):
        label, is_label = "4", True  # a derivative
    elif label == "0":
        is_label = (is_lowered or name.is_increment) and not re.search(r"\^\{?[13-9]", text)
    elif label == "pi":
        is_label = name.stem in ("Q", "V")  # the values of a policy
    elif _ALWAYS.fullmatch(label) or (is_lowered and re.fullmatch("[A-Z][A-Z0-9]+", label)):
        is_label = True
    elif signs <= _quantities(text):
        is_label = False
    elif signs <= _GREEK_INDICES:
        is_label = "\\mu" in text and "\\mu" not in _quantities(text)
    elif len(label) == 1:
        is_label = is_lowered and label in _SELDOM_EXPONENTS
    else:
        is_word = label.isalpha() and len(label) > 2 and "\\" not in raised[1]
        is_label = is_word or label in _TWO_LETTERS
    return name._replace(label=label, end=raised.end()) if is_label else None


@lru_cache(maxsize=8)
def _quantities(text: str) -> frozenset[str]:
    """The letters that stand anywhere but in the plain scripts of names."""
    return frozenset(_SIGN.findall(_SCRIPT.sub(" ", text)))


def time_steps(text: str) -> set[str]:
    """The letters that count steps: the n of u_{i+1}^n, and the k of x^{k+1} = x^k - g."""
    if "^" not in text:
        return set()
    letters = {update[2] for update in _UPDATE.finditer(text)}
    for found in _STEPPED.finditer(text):
        step, index = found["bare"] or found["step"], found["before"] or found["after"] or ""
        is_on_grid = re.search(r"(?<![a-z\\])[ij](?![a-z])", index)
        is_shifted = step[1:] and (is_on_grid or (r"\Delta t" in text and found["name"] in "uvTpq"))
        is_staggered = re.search(_HALF, step) and found["name"] in "uvEH"
        if is_shifted or is_staggered or (is_on_grid and re.search("[ij] ?[-+]", index)):
            letters.add(step[0])
    return letters


def lower_steps(source: Source, steps: set[str]) -> None:
    """Move each of them into the subscript of its name."""
    for found in [*_STEPPED.finditer(source.text)][::-1] if steps else ():
        step, index = found["bare"] or found["step"], found["before"] or found["after"] or "_"
        name, step = found["name"], re.sub(_HALF, "1/2", step)
        is_shifted = step[1:] or re.search(rf"{re.escape(name)}\^\{{{step[0]} ?[-+]", source.typed)
        is_stepped = index[1:] or is_shifted or name in "uv"
        if step[0] in steps and is_stepped and name not in (r"\sum", r"\prod", r"\int", "e"):
            source.replace(found.end("name"), found.end(), [f"_{{{index[1:]}^{step}}}"])
