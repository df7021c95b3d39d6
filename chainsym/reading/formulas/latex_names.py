"""Names in LaTeX: a letter or a word in an upright font, with accents, subscript and primes."""

import re
from functools import lru_cache
from typing import NamedTuple

from chainsym.reading.formulas.names import (
    GREEK_LETTER,
    INDEX,
    LETTER,
    LETTER_COMMANDS,
    LOWERED,
    MARKS,
    PRIMES,
    compose,
)
from chainsym.reading.formulas.syntax import Refusal
from chainsym.reading.formulas.typesetting import DECORATIONS, SIGN_WORDS

FONT = (
    r"\\(?:math(?:rm|it|sf|tt|op)|text(?:rm|it|normal|up|sf)?|[mh]box|operatorname\*?)(?![A-Za-z])"
)
SPACE = r"\s|~(?!=)|\\[,;:!>\s]|\\(?:q?quad|enspace|(?:thin|med|thick)space)(?![A-Za-z])"
TRANSPOSED = re.compile(
    r"\^\s*(\{\s*(?:\\!)?)?(?:\\(?:top|intercal)(?![a-z])"
    r"|\\(?:math(?:sf|rm)|text(?:sf|rm)?|operatorname)(?:\s*\{T\}| T)|\\(?:rm|sf) T)(?(1)\s*\})"
)
RAISED_SIGN = re.compile(
    r"\s*\^\s*(?:\{\s*([-+*∗]|\\(?:ast|star|dagger|pm))\s*\}|([*∗]|\\(?:ast|star|dagger|pm)(?![a-z])"
    r"|\+(?![0-9.])|[-+](?=\s*(?:[-+=<>)\]},/]|\.(?![0-9])|$)|\s|\\(?:right|cdot|[bB]ig))))"
)

_WORD = re.compile(
    rf"(?:{FONT}\s*\{{|\{{\s*\\(?:rm|it)\s)(?:{SPACE})*"
    rf"({LETTER}(?:{LETTER}|[0-9]|\\_)*)(?:{SPACE})*\}}"
)
_LETTER = re.compile(rf"(?:{LETTER}|{GREEK_LETTER})[{MARKS}]*|∆")
_COMMAND = re.compile(r"\\([A-Za-z]+)\s*")
_BRACE = re.compile(rf"(?:{FONT}\s*)?\{{\s*")
_PRIME = re.compile(rf"[{''.join(PRIMES)}]|\^\s*\\prime|\^\s*\{{(?:\s*\\prime|')+\s*\}}")
_SUBSCRIPT = re.compile(r"\s*_\s*")
_SCRIPT = re.compile(rf"(?:{FONT}\s*)?(?=\{{)|\\[A-Za-z]+|[\w*+∞-]")
_LABEL = r"(?:([^\W\d_][\w,]+)|\((\w)\))"
_RAISED_LABEL = re.compile(
    rf"\s*\^\s*(?:\{{\((\w(?:[-+]\w)?)\)\}}|\{{\[(\w(?:[-+]\w)?|\\ell)\]\}}"
    rf"|\{{\s*{FONT}\{{{_LABEL}\}}\s*\}}|{FONT}\{{{_LABEL}\}}"
    rf"|\{{\\rm {_LABEL}\}}|\{{?\\(max|min)\b\}}?"
    rf"|\{{(max|min|new|old|ref|(?:[a-z]*[aeiou]){{3}}[a-z]*)\}})"
)
_ITERATE = re.compile(r"\s*\^\s*(?:([0ijkmn])|\\(ell)\b|\{(0|[ijkmn](?:[-+]1)?)\})")
_ORDER = re.compile(r"\^(?:(0)|\{(0)\}|(m)|\{(-?m)\})")  # of Y_l^m
_CUT, _EXTREME = re.compile(r"[0-9]{2}|[a-zа-я]{2}(?![_^])"), re.compile(r"(?:max|min)(?![a-z])")
_DIGITS, _STARS = re.compile(rf"[{LOWERED}]+|[0-9]+"), re.compile(r"\^\{(\*{2,3})\}")
_BRACES = re.compile("[{}]")
_OF_STATE = {*"GHSUKEPpVcf", "mu"}
_STANDARD_STATE = re.compile(r"\s*\^\s*(\{\s*)?\\(?:circ|ominus)\b(?(1)\s*\})")  # no degrees
_TWO_POINTS = re.compile(r"\{([A-Z]{2,4})\}")
_CLOSING_BRACE = re.compile(r"(?:\s|\\[,!])*\}")
_SCRIPT_NEXT = re.compile(rf"\s*[_^]|[0-9{LOWERED}{''.join(PRIMES)}]")
_MOST_WRAPPERS = 6


class Spelled(NamedTuple):
    stem: str
    end: int
    subscript: str | None = None
    primes: int = 0
    is_word: bool = False
    """Set in a font command, as in \\mathrm{Re}."""
    is_increment: bool = False
    label: str = ""
    """A superscript that is no power, as in x^{(1)}."""

    def __str__(self) -> str:
        subscript = f"{self.subscript or ''}^{self.label}" if self.label else self.subscript
        return "Δ" * self.is_increment + compose(self.stem, subscript, self.primes)


def letter_at(text: str, position: int, wrappers: int = 0) -> Spelled | None:
    """The letter or word that starts here, without the scripts that follow it."""
    if wrappers > _MOST_WRAPPERS:
        return None
    if (first := text[position : position + 1]).isascii() and first.isalpha():
        letter = _LETTER.match(text, position)
        return letter and Spelled(letter[0], letter.end())
    if word := _WORD.match(text, position):
        return Spelled(word[1].replace("\\_", "_"), word.end(), is_word=True)
    if letter := _LETTER.match(text, position):
        return Spelled(letter[0].replace("∆", "Δ"), letter.end())
    if brace := _BRACE.match(text, position):
        inner = name_at(text, brace.end(), wrappers + 1)
        close = inner and _CLOSING_BRACE.match(text, inner.end)
        return inner._replace(end=close.end()) if inner and close else None
    if command := _COMMAND.match(text, position):
        if command[1] in LETTER_COMMANDS:
            return Spelled(LETTER_COMMANDS[command[1]], command.end(1))
        if command[1] in DECORATIONS:
            return _decorated(text, command, wrappers)
    return None


def _decorated(text: str, command: re.Match[str], wrappers: int) -> Spelled | None:
    ending = DECORATIONS[command[1]]
    if ending in ("bar", "vec") and (points := _TWO_POINTS.match(text, command.end())):
        return Spelled(points[1] + ending, points.end())
    if dotless := re.compile(r"(\{)?\\([ij])math\b(?(1)\})").match(text, command.end()):
        return Spelled(dotless[2] + ending, dotless.end())
    inner = letter_at(text, command.end(), wrappers + 1)
    if not inner:
        return None
    stem = inner.stem + ending
    if ending == "bm":  # so that a dot inside the bold and one outside it give one name
        stem = re.sub(r"(?<=.)((?:bar|hat|tilde|d+ot)*)(?:bm)+$", r"bm\1", stem, count=1)
    return inner._replace(stem=stem, is_word=False)


def name_at(text: str, position: int, wrappers: int = 0) -> Spelled | None:
    letter = letter_at(text, position, wrappers)
    return with_scripts(text, letter) if letter else None


def with_scripts(text: str, name: Spelled) -> Spelled:
    """`name` with the subscript and the primes that follow it."""
    if not _SCRIPT_NEXT.match(text, name.end):
        return name
    name = _with_primes(text, name)
    if mark := _SUBSCRIPT.match(text, name.end):
        subscript, stop = subscript_at(text, mark.end())
        if name.subscript is not None:  # {C_N}_\alpha is C_{N_\alpha}
            subscript = f"{name.subscript}_{subscript}"
        name = name._replace(subscript=subscript, end=stop)
    elif name.subscript is not None:
        return name
    elif digits := _DIGITS.match(text, name.end):
        is_factor = name.stem in ("pi", "j") or text.startswith(("\\pi", " \\pi"), digits.end())
        is_factor |= bool(re.match(r"\^\{?-?[a-z]", text[digits.end() :]))  # n2^n
        if is_factor or name.is_word or text[name.end - 1] == "}":
            return name
        name = name._replace(subscript=digits[0], end=digits.end())
    return _with_primes(text, name)


def _with_primes(text: str, name: Spelled) -> Spelled:
    while prime := _PRIME.match(text, name.end):
        count = PRIMES.get(prime[0]) or len(re.findall("prime|'", prime[0]))
        name = name._replace(primes=name.primes + count, end=prime.end())
    if not text.startswith(("^", " ^"), name.end) or name.stem in ("e", "pi") or name.label:
        return name
    if name.stem in _OF_STATE and (standard := _STANDARD_STATE.match(text, name.end)):
        return name._replace(label="std", end=standard.end())
    if sign := RAISED_SIGN.match(text, name.end):
        word = SIGN_WORDS.get(sign[1] or sign[2], "star")
        return name._replace(stem=name.stem + word, end=sign.end(), is_word=False)
    if stars := _STARS.match(text, name.end):
        return name._replace(stem=name.stem + "star" * len(stars[1]), end=stars.end())
    label = _RAISED_LABEL.match(text, name.end) or _label_by_use(text, name)
    is_power = label and label.re is _RAISED_LABEL and len(label[1] or "") > 1
    is_power = is_power and label and f"^{{({label[1][0]})}}" not in text
    if label and not is_power:  # x^{(k+1)} is a label only beside x^{(k)}
        return name._replace(label=label_of(label[label.lastindex or 0]), end=label.end())
    return name


def _label_by_use(text: str, name: Spelled) -> re.Match[str] | None:
    """A vector has no powers but its square, and a spherical harmonic has an order."""
    if name.stem[0].islower() and name.stem.endswith(("bm", "vec")):
        return _ITERATE.match(text, name.end)
    order = _ORDER.match(text, name.end) if name.subscript else None
    is_legendre = order and name.stem == "P" and text.startswith("(", order.end())
    return order if name.stem == "Y" or is_legendre else None


def script_end(text: str, position: int) -> int | None:
    """Where the subscript or superscript that starts here ends."""
    script = _SCRIPT.match(text, position)
    if not script:
        return None
    if script[0] and not re.match(FONT, script[0]):
        return script.end()
    depth = 0
    for brace in _BRACES.finditer(text, script.end()):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    return None


def subscript_at(text: str, position: int) -> tuple[str, int]:
    if word := _EXTREME.match(text, position):
        return word[0], word.end()
    stop = script_end(text, position)
    if stop is None:
        raise Refusal("A subscript is missing or never closed.", position)
    if _CUT.match(text, position) and not _is_one_letter(text, position):
        raise Refusal(
            "LaTeX lowers only the first character here. Put the whole subscript in braces.",
            position,
        )
    content = label_of(text[position:stop]).replace("(", ",").replace(")", "").replace("_,", ",")
    if content and not re.fullmatch(INDEX, content):
        raise Refusal("Cannot read this subscript.", position)
    return content, stop


def _is_one_letter(text: str, position: int) -> bool:
    """Whether the subscript in ω_bt is b, as the time or another ω_b shows."""
    if text.endswith("\\omega_", 0, position) and text[position + 1] == "t":
        return True
    stem = re.search(r"(?:\\[A-Za-z]+|\w)_$", text[max(0, position - 12) : position])
    letter = text[position]
    again = rf"(?:{letter}(?![^\W_])|\{{{letter}\}})"
    return bool(stem and letter.isalpha() and re.search(re.escape(stem[0]) + again, text))


@lru_cache(maxsize=4096)
def label_of(script: str) -> str:
    """A subscript without its commands and braces."""
    content = re.sub(r"\^\s*(?:\\prime|\{\s*\\prime\s*\})|\\prime|′", "'", script)
    content = re.sub(r"\\(?:ast|star)\b", "*", content)
    content = re.sub(rf"{FONT}|\\(?:rm|it)(?![A-Za-z])|{SPACE}", "\0", content)
    content = re.sub(r"\\([A-Za-z]+)", lambda word: LETTER_COMMANDS.get(word[1], word[1]), content)
    return re.sub(r"[\0{}\\]", "", content)
