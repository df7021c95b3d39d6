"""What plain text and LaTeX share when they are cut into tokens: numbers, signs and brackets."""

import re
import unicodedata
from collections.abc import Container

from lark import Token

from chainsym.reading.formulas.functions import OF_SEVERAL_ARGUMENTS, STANDARD_NAMES, UNSUPPORTED
from chainsym.reading.formulas.limits import MOST_LEVELS, TOO_DEEP
from chainsym.reading.formulas.syntax import Refusal

_SIGNS = {
    spelling: (kind, spellings.split()[0])
    for kind, groups in {
        "SIGN": ["+", "- − – ‐ ‑"],
        "TIMES": ["* · ⋅ ∙ • × ∗"],
        "DIVIDE": ["/ ÷ ∕ ⁄"],
        "CARET": ["^ **"],
        "RELATION": ["= ==", "<", ">", "<= ≤ ⩽", ">= ≥ ⩾", "!= ≠"],
        "COMMA": [", ;"],
        "DEGREE": ["°"],
        "PERCENT": ["%"],
        "EULER": ["ℯ ⅇ"],
        "FUNCTION": ["sqrt √", "cbrt ∛"],
    }.items()
    for spellings in groups
    for spelling in spellings.split()
    if not (spelling.isascii() and spelling.isalpha())
}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|", "\\lvert": "\\rvert"}
_GROUP_GAP = r"(?:[ \u00a0\u2009\u202f~]|\\[, ;])"
_DECIMALS = r"(?:(?:[.,]|\{,\})[0-9]+|\.(?=[eE][-+]?[0-9]|\s*[-+*/)]))?(?:[eE][-+−]?[0-9]+)?"
_NUMBER = re.compile(rf"[0-9]*{_DECIMALS}")
_GROUPED_NUMBER = re.compile(rf"[1-9][0-9]{{0,2}}(?:{_GROUP_GAP}[0-9]{{3}})+(?![0-9]){_DECIMALS}")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ", "0123456789-+n")
_OPERAND_ENDS = {"NUMBER", "NAME", "EULER", "CLOSE", "CLOSE_BAR", "DEGREE", "PERCENT"}
_OPERATORS = {"SIGN", "TIMES", "DIVIDE", "RELATION", "COMMA"}

LOWERED = "₀-₉ₐ-ₜᵢ-ᵥⱼ"
PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3}


class Scanner:
    """Cuts text into the grammar's tokens. A subclass knows how names are written."""

    def __init__(self, text: str, declared: Container[str]) -> None:
        self.text = text
        self.declared = declared
        self.position = 0
        self.tokens: list[Token] = []
        self.open: list[tuple[Token, bool]] = []
        """The unclosed brackets, and whether each holds a list of arguments."""

    def scan(self) -> list[Token]:
        while self.skip_space() < len(self.text):
            self.scan_token()
        if self.open:
            bracket, _ = self.open[-1]
            raise Refusal(f"This '{bracket}' is never closed.", bracket)
        if self.tokens and self.tokens[-1].type == "COMMA":
            self.tokens.pop()  # the punctuation of the sentence around the formula
        return self.tokens

    def scan_token(self) -> None:
        raise NotImplementedError

    def skip_space(self) -> int:
        self.take(r"[\s\u200b\u2061\u2062\ufeff]*(?:\.(?:[\s$]|\\[])]|\\end\{\w+\*?\})*\Z)?")
        return self.position

    def peek(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        return re.compile(pattern).match(self.text, self.position)

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        if match := self.peek(pattern):
            self.position = match.end()
        return match

    def emit(self, kind: str, value: str, begin: int) -> None:
        self.tokens.append(Token(kind, value, start_pos=begin, end_pos=self.position))

    def follows(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].type in kinds

    def emit_function(self, word: str, begin: int) -> bool:
        """Emit `word` if it names a function."""
        if word in UNSUPPORTED:
            raise Refusal(UNSUPPORTED[word], begin)
        if word in STANDARD_NAMES:
            self.emit("FUNCTION", word, begin)
        return word in STANDARD_NAMES

    def scan_shared(self) -> None:
        """Scan a number, a sign or a bracket."""
        begin = self.position
        if self.peek(r"\.?[0-9]"):
            self._scan_number()
        elif raised := self.take(r"([⁻⁺]?)([⁰¹²³⁴⁵⁶⁷⁸⁹]+|ⁿ)"):
            self._emit_raised(raised)
        elif fraction := self.take("[¼-¾⅐-⅞]"):
            self.emit("FRACTION", fraction[0], begin)
            for part in unicodedata.normalize("NFKD", fraction[0]).split("⁄"):
                self.emit("NUMBER", part, begin)
        elif bracket := self.take(r"[][(){}|]"):
            self.emit_bracket(bracket[0], begin)
        else:
            sign = self.take(r"(?s)\*\*|[<>=!]=|.")
            assert sign
            if sign[0] not in _SIGNS:
                shown = sign[0] if sign[0].isprintable() else f"U+{ord(sign[0]):04X}"
                called = "" if sign[0].isascii() else unicodedata.name(sign[0], "").lower()
                raise Refusal(f"Cannot read '{shown}'{f' ({called})' if called else ''}.", begin)
            if sign[0] == "°" and self.peek(r"[CFС]\b"):
                raise Refusal("A formula holds no units. Give the temperature as a number.", begin)
            self.emit(*_SIGNS[sign[0]], begin)

    def _scan_number(self) -> None:
        begin = self.position
        in_script = any(token.type in ("CARET", "BASE") for token in self.tokens[-2:])
        number = (not in_script and self.take(_GROUPED_NUMBER)) or self.take(_NUMBER)
        assert number
        if re.search("[0-9],", number[0]) and self._in_arguments():
            raise Refusal(
                "This comma could be a decimal mark or separate two arguments. "
                "Write a decimal point, or put a space after the comma.",
                begin + number[0].index(","),
            )
        if self.peek(r"(?:[.,]|\{,\})[0-9]") and not (self.peek(",") and self._in_arguments()):
            raise Refusal("A number has one decimal mark, and no commas between thousands.", begin)
        if self.peek(r" ?(?:[xх] ?10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|х ?[0-9])"):
            raise Refusal("Is this x a name or a multiplication sign? Write * or ×.", self.position)
        digits = re.sub(rf"{_GROUP_GAP}|[{{}}]", "", number[0])
        digits = digits.replace(",", ".").replace("−", "-").lower()
        self.emit("NUMBER", re.sub(r"\.(?![0-9])", "", digits), begin)

    def _in_arguments(self) -> bool:
        return bool(self.open) and self.open[-1][1]

    def _emit_raised(self, raised: re.Match[str]) -> None:
        sign, size = (part.translate(_RAISED) for part in raised.groups())
        self.emit("CARET", "raised", raised.start())
        if sign:
            self.emit("SIGN", sign, raised.start())
        if size == "n":
            self.tokens.append(Token("NAME", size, raised.start(2), end_pos=raised.end()))
        else:
            self.emit("NUMBER", size, raised.start(2))
        if self.peek(r"\s*(?:\^|\*\*)|[⁻⁺ⁿ⁰¹²³⁴⁵⁶⁷⁸⁹]|[.,][⁰¹²³⁴⁵⁶⁷⁸⁹]"):
            raise Refusal("Write this exponent with ^ and brackets.", raised.start())

    def emit_bracket(self, bracket: str, begin: int) -> None:
        innermost = self.open[-1][0] if self.open else None
        is_bar = bracket in ("|", "\\lvert", "\\rvert")
        closes_bar = bracket == innermost == "|" and self.follows(*_OPERAND_ENDS)
        if bracket in _CLOSERS and not closes_bar:
            if bracket == "|":
                self._refuse_unclear_bar(begin)
            if len(self.open) > 2 * MOST_LEVELS:  # \sin{(x)} opens two for one level
                raise Refusal(TOO_DEEP, begin)
            holds_arguments = self._starts_arguments()
            self.emit("OPEN_BAR" if is_bar else "OPEN", bracket, begin)
            self.open.append((self.tokens[-1], holds_arguments))
        elif innermost is None:
            raise Refusal(f"This '{bracket}' closes nothing.", begin)
        elif _CLOSERS[innermost] != bracket:
            raise Refusal(f"Expected '{_CLOSERS[innermost]}' before this '{bracket}'.", begin)
        else:
            self.open.pop()
            self.emit("CLOSE_BAR" if is_bar else "CLOSE", bracket, begin)

    def _starts_arguments(self) -> bool:
        """Whether a comma in the bracket that opens here may separate arguments: log(8,2)."""
        if self.follows("FUNCTION"):
            return self.tokens[-1].lower() in {"log", *OF_SEVERAL_ARGUMENTS}
        return self.follows("OPEN") and self.tokens[-1] == "{" and self._in_arguments()

    def _refuse_unclear_bar(self, begin: int) -> None:
        """In |a|b|c| the inner bars may as well enclose b."""
        if not self.follows(*_OPERAND_ENDS - {"CLOSE_BAR"}):
            return
        for token in reversed(self.tokens):
            if token.type in _OPERATORS or token.type == "OPEN_BAR":
                return
            if token.type == "CLOSE_BAR" and token == "|":
                raise Refusal("These bars can be paired in two ways. Write abs(…).", begin)
