"""Names in LaTeX: a letter or a word in an upright font, with accents, subscript and primes."""

import re
from dataclasses import dataclass, replace

from chainsym.reading.formulas.names import LETTER_COMMANDS, compose
from chainsym.reading.formulas.plain import GREEK_LETTER, INDEX, LETTER, MARKS
from chainsym.reading.formulas.scanning import LOWERED, PRIMES
from chainsym.reading.formulas.syntax import Refusal

FONT = r"\\(?:mathrm|mathit|text|textrm|textit|mbox|operatorname\*?|mathop)(?![A-Za-z])"
SPACE = r"\s|~|\\[,;:! ]|\\q?quad(?![A-Za-z])"

_DECORATIONS = {
    **{accent: accent for accent in ["bar", "hat", "tilde", "dot", "ddot", "vec", "check"]},
    "overline": "bar",
    "widehat": "hat",
    "widetilde": "tilde",
    "mathcal": "cal",
    **dict.fromkeys(["mathbf", "boldsymbol", "bm"], "bm"),
}
_WORD = re.compile(
    rf"(?:{FONT}\s*\{{|\{{\s*\\(?:rm|it)\s)(?:{SPACE})*"
    rf"({LETTER}(?:{LETTER}|[0-9]|\\_)*)(?:{SPACE})*\}}"
)
_LETTER = re.compile(rf"(?:{LETTER}|{GREEK_LETTER})[{MARKS}]*|∆")
_COMMAND = re.compile(r"\\([A-Za-z]+)\s*")
_BRACE = re.compile(rf"(?:{FONT}\s*)?\{{\s*")
_PRIME = re.compile(rf"[{''.join(PRIMES)}]|\^\s*\\prime|\^\s*\{{(?:\s*\\prime|')+\s*\}}")
_SUBSCRIPT = re.compile(r"\s*_\s*")
_SCRIPT = re.compile(rf"(?:{FONT}\s*)?(?=\{{)|\\[A-Za-z]+|\w")
_MOST_WRAPPERS = 6
# LaTeX has no commands for the Greek letters that look like Latin ones.
_TYPESET = {word for word in LETTER_COMMANDS.values() if word.islower()} - {"omicron"} | {
    *["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"]
}


@dataclass(frozen=True)
class Name:
    stem: str
    end: int
    subscript: str | None = None
    primes: int = 0
    is_word: bool = False
    """Set in a font command, as in \\mathrm{Re}."""
    is_increment: bool = False

    def __str__(self) -> str:
        return "Δ" * self.is_increment + compose(self.stem, self.subscript, self.primes)


def letter_at(text: str, position: int, wrappers: int = 0) -> Name | None:
    """The letter or word that starts here, without the scripts that follow it."""
    if wrappers > _MOST_WRAPPERS:
        return None
    if word := _WORD.match(text, position):
        return Name(word[1].replace("\\_", "_"), word.end(), is_word=True)
    if letter := _LETTER.match(text, position):
        return Name(letter[0].replace("∆", "Δ"), letter.end())
    if brace := _BRACE.match(text, position):
        inner = name_at(text, brace.end(), wrappers + 1)
        close = inner and re.compile(r"\s*\}").match(text, inner.end)
        return replace(inner, end=close.end()) if inner and close else None
    if command := _COMMAND.match(text, position):
        if command[1] in LETTER_COMMANDS:
            return Name(LETTER_COMMANDS[command[1]], command.end(1))
        if command[1] in _DECORATIONS:
            inner = letter_at(text, command.end(), wrappers + 1)
            if not inner:
                raise Refusal(f"\\{command[1]} must stand on a single name.", position)
            return replace(inner, stem=inner.stem + _DECORATIONS[command[1]], is_word=False)
    return None


def name_at(text: str, position: int, wrappers: int = 0) -> Name | None:
    letter = letter_at(text, position, wrappers)
    return with_scripts(text, letter) if letter else None


def with_scripts(text: str, name: Name) -> Name:
    """`name` with the subscript and the primes that follow it."""
    name = _with_primes(text, name)
    if name.subscript is not None:
        return name
    if mark := _SUBSCRIPT.match(text, name.end):
        subscript, stop = _subscript_at(text, mark.end())
        name = replace(name, subscript=subscript, end=stop)
    elif digits := re.compile(rf"[{LOWERED}]+|[0-9]+").match(text, name.end):
        if name.stem == "pi" or name.is_word or text[name.end - 1] == "}":
            return name
        name = replace(name, subscript=digits[0], end=digits.end())
    return _with_primes(text, name)


def _with_primes(text: str, name: Name) -> Name:
    while prime := _PRIME.match(text, name.end):
        count = PRIMES.get(prime[0]) or len(re.findall("prime|'", prime[0]))
        name = replace(name, primes=name.primes + count, end=prime.end())
    return name


def script_end(text: str, position: int) -> int | None:
    """Where the subscript or superscript that starts here ends."""
    script = _SCRIPT.match(text, position)
    if not script:
        return None
    if script[0] and not re.match(FONT, script[0]):
        return script.end()
    depth = 0
    for brace in re.compile("[{}]").finditer(text, script.end()):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    return None


def _subscript_at(text: str, position: int) -> tuple[str, int]:
    if word := re.compile(r"(?:max|min)(?![a-z])").match(text, position):
        return word[0], word.end()
    stop = script_end(text, position)
    if stop is None:
        raise Refusal("A subscript is missing or never closed.", position)
    if re.compile(r"[0-9]{2}|[a-zа-я]{2}(?![_^])").match(text, position):
        raise Refusal(
            "LaTeX lowers only the first character here. Put the whole subscript in braces.",
            position,
        )
    content = re.sub(rf"{FONT}|\\(?:rm|it)(?![A-Za-z])|{SPACE}", "\0", text[position:stop])
    content = re.sub(r"\\([A-Za-z]+)", lambda word: LETTER_COMMANDS.get(word[1], word[1]), content)
    content = re.sub(r"[\0{}\\]", "", content)
    if content and not re.fullmatch(INDEX, content):
        raise Refusal("Cannot read this subscript.", position)
    return content, stop


def name_in_latex(name: str) -> str:
    """A canonical name, typeset so that it cannot be taken for a product."""
    parts = re.fullmatch(r"(Δ?)([^_']+)(?:_\(?(.*?)\)?)?('*)", name)
    if not parts:
        return _word_in_latex(name)
    increment, stem, subscript, primes = parts.groups()
    latex = _stem_in_latex(stem)
    if subscript is not None:
        is_plain = subscript.isascii() and subscript not in _TYPESET and "_" not in subscript
        latex += f"_{{{subscript if is_plain else _word_in_latex(subscript)}}}"
    return ("\\Delta " if increment else "") + latex + primes


def _stem_in_latex(stem: str) -> str:
    for command, ending in _DECORATIONS.items():
        letter = stem.removesuffix(ending)
        if letter != stem and stem not in _TYPESET and (len(letter) == 1 or letter in _TYPESET):
            return f"\\{command}{{{_word_in_latex(letter)}}}"
    return _word_in_latex(stem)


def _word_in_latex(word: str) -> str:
    if word in _TYPESET:
        return f"\\{word}"
    if len(word) == 1 and word.isascii() and word.isalpha():
        return word
    escaped = word.replace("_", r"\_")
    return rf"\mathit{{{escaped}}}" if word.isascii() else rf"\text{{{escaped}}}"
