"""What plain text and LaTeX share when they are cut into tokens: numbers, signs and brackets."""

import re
import unicodedata
from functools import cache
from itertools import pairwise

from lark import Token

from chainsym.reading.formulas import signs, written_numbers, written_units
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import (
    CALLED_NAMES,
    OF_SEVERAL_ARGUMENTS,
    STANDARD_NAMES,
    UNCLEAR_ARCCOT,
)
from chainsym.reading.formulas.limits import MOST_LEVELS, TOO_DEEP
from chainsym.reading.formulas.names import PRIMES
from chainsym.reading.formulas.opaque import spelling_of
from chainsym.reading.formulas.syntax import NotUnderstood, Refusal, end, token_at

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ", "0123456789-+n")
_SPACE = re.compile(r"[\s\u200b\u2061\u2062\ufeff]*")
_SIGN = re.compile(
    r"(?s)\*\*|<=>|=>|->|[<>=!~:]=|=:|\+/-|-/\+|\.\.\.|\. \. \.|···|!!"
    r"|(?<![^\s=(,])(?:\+-|-\+)(?=\s)|(?:(?<=[=(,])|(?<== )|^)\+-|\+-(?=\s*sqrt|√)|."
)
_PRIMES = re.compile(f"[{''.join(PRIMES)}]+")
_UPPER_SCRIPT = re.compile(r"\s*\^\s*(\{?[2T]\b|(?!\{?\\(?:top|mathsf)))")
_compiled = cache(re.compile)
_UNCERTAINTY = re.compile(r"\([0-9]{1,2}\)(?![(^])(?:[eE][-+]?[0-9]+)?")
_ENDLESS = re.compile(r"\s*(?:\\[lc]?dots\b|…|\.\.\.)")
_OPERATORS = {"SIGN", "TIMES", "DIVIDE", "RELATION", "COMMA"}


class Scanner:
    """Cuts text into the grammar's tokens. A subclass knows how names are written."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.text = context.text
        self.position = 0
        self.tokens: list[Token] = []
        self.open: list[tuple[Token, written_numbers.Commas]] = []
        """The unclosed brackets, and what a comma between digits is in each."""

    def scan(self) -> list[Token]:
        while self.skip_space() < len(self.text):
            if not (self.context.opaque and self._scan_opaque()):
                self.scan_token()
        if self.open:
            bracket, _ = self.open[-1]
            raise Refusal(f"This '{bracket}' is never closed.", bracket)
        return self.tokens

    def _scan_opaque(self) -> bool:
        for begin, stop in self.context.opaque:
            if begin <= self.position < stop and (not self.tokens or end(self.tokens[-1]) <= begin):
                self.position = stop
                self.take_for_argument()
                self.emit("OPAQUE", spelling_of(self.text[begin:stop]), begin)
                return True
        return False

    def take_for_argument(self) -> bool:
        """Whether a command or a script waits for what comes next. It then waits no more."""
        return False

    def scan_token(self) -> None:
        raise NotImplementedError

    def script_at(self, position: int) -> tuple[str, int]:
        """The subscript that starts here, as a label, and where it ends."""
        raise NotImplementedError

    def expect_script(self) -> None:
        """Called when a _ or ^ has been emitted."""

    def skip_space(self) -> int:
        self.take(_SPACE)
        return self.position

    def peek(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        compiled = _compiled(pattern) if isinstance(pattern, str) else pattern
        return compiled.match(self.text, self.position)

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        compiled = _compiled(pattern) if isinstance(pattern, str) else pattern
        if match := compiled.match(self.text, self.position):
            self.position = match.end()
        return match

    def emit(self, kind: str, value: str, begin: int) -> None:
        self.tokens.append(token_at(kind, value, begin, self.position))

    def follows(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].type in kinds

    def emit_function(self, word: str, begin: int, is_called: bool = False) -> bool:
        """Emit `word` if it names a function. Some words do only where they are called."""
        if word == "arccot":
            raise Refusal(UNCLEAR_ARCCOT, begin)
        is_function = word in STANDARD_NAMES or (is_called and word in CALLED_NAMES)
        if is_function:
            self.emit("FUNCTION", word, begin)
        return is_function

    def scan_shared(self) -> None:
        """Scan a number, a sign or a bracket."""
        begin = self.position
        character = self.text[begin]
        if character in signs.CLOSERS or character in signs.CLOSERS.values():
            self.position += 1
            self.emit_bracket(character, begin)
        elif self.peek(r"\.?[0-9]"):
            self._scan_number()
        elif raised := self.take(r"([⁻⁺]?)([⁰¹²³⁴⁵⁶⁷⁸⁹]+|ⁿ)"):
            self._emit_raised(raised)
        elif fraction := self.take("[¼-¾⅐-⅞]"):
            self.emit("FRACTION", fraction[0], begin)
            for part in unicodedata.normalize("NFKD", fraction[0]).split("⁄"):
                self.emit("NUMBER", part, begin)
        elif character == "_" and self.follows("FUNCTION", "OPERATOR", "NABLA", *signs.CLOSING):
            self._scan_subscript()
        elif self.follows("CLOSE") and (primes := self.take(_PRIMES)):
            self.emit("POSTFIX", "'" * sum(PRIMES[prime] for prime in primes[0]), begin)
        elif not (self.follows("NUMBER", "CLOSE") and self.scan_temperature()):
            self._scan_sign()

    def scan_temperature(self) -> bool:
        if degrees := self.take(written_units.TEMPERATURE):
            self.emit("UNIT", "°F" if degrees[1] == "F" else "°C", degrees.start())
        return bool(degrees)

    def _scan_sign(self) -> None:
        begin = self.position
        sign = self.take(_SIGN)
        assert sign
        if sign[0] == "." and self.peek(r"[\s$&}]|\\[^A-Za-z]|\\(?:end|q?quad|no)|$"):
            self.emit("COMMA", ".", begin)  # the punctuation of the sentence around the formula
        elif sign[0] == ":" and self.tokens[-2:] == ["=", "0"]:
            self.emit("WORD", "implies", begin)  # ΣM = 0: …
        elif sign[0] in (":", "?") and self.context.is_lenient and not self.open:
            self.emit("WORD", "unjudged", begin)
        elif sign[0] == "∠" and self.follows(*signs.OPERAND_ENDS):
            self.emit("FUNCTION", "cis", begin)
        elif sign[0] in signs.TYPED:
            kind, value = signs.TYPED[sign[0]]
            self.emit(kind, value, begin)
        else:
            shown = sign[0] if sign[0].isprintable() else f"U+{ord(sign[0]):04X}"
            called = "" if sign[0].isascii() else unicodedata.name(sign[0], "").lower()
            raise Refusal(f"Cannot read '{shown}'{f' ({called})' if called else ''}.", begin)

    def _scan_subscript(self) -> None:
        """After a function it is a base. After ∫, Σ or a bracket it is a bound, or only a label."""
        begin, before = self.position, self.tokens[-1]
        self.take(r"_\s*")
        if before.type != "FUNCTION" and before != "lim":
            label, stop = self.script_at(self.position)
            upper = _UPPER_SCRIPT.match(self.text, stop)
            upper = None if upper and before == ")" and upper[1].endswith("T") else upper
            is_point = "=" in label and before.type not in ("OPERATOR", "NABLA")
            is_squared = before in (")", "}") or before.type in ("NABLA", "CLOSE_BAR")
            if not is_point and (not upper or is_squared):
                if not re.fullmatch(r"[\w +\-−,.*/'=^|∞<>()]+", label) or (upper and not upper[1]):
                    raise Refusal("Cannot read this subscript.", begin)
                self.position = stop
                self.emit("LABEL", label, begin)
                return
        self.emit("BASE", "_", begin)
        self.expect_script()

    def _scan_number(self) -> None:
        begin = self.position
        in_script = any(token.type in ("CARET", "BASE") for token in self.tokens[-2:])
        commas = self.open[-1][1] if self.open else "decimal"
        digits, self.position = written_numbers.number_at(self.context, begin, commas, in_script)
        decimals = digits.partition(".")[2]
        if decimals.isdigit() and (deviation := self.peek(_UNCERTAINTY)):
            is_usual = decimals.endswith("0") or len(decimals) > 3 or deviation[0][-1] != ")"
            if self.context.choose("concise", is_usual and len(decimals) > 1):
                self.context.note("Digits in brackets are read as an uncertainty.", begin)
                digits += deviation[0].partition(")")[2].lower()
                self.position = deviation.end()
        if decimals and self.context.options.opaque and self.take(_ENDLESS):
            self.emit("OPAQUE", digits + r"\ldots", begin)
        else:
            self.emit("NUMBER", digits, begin)

    def scan_bare_unit(self) -> bool:
        """Scan a unit that only its place after a number marks as one."""
        begin = self.position
        if not self.follows("NUMBER", "CLOSE") or not written_numbers.ends_with_number(self.tokens):
            return False
        if self.context.is_lenient and self._scan_unit_of_result():
            return True
        is_touching = end(self.tokens[-1]) == begin
        clear = self.peek(written_units.CLEAR_UNIT)
        unit = clear or (None if is_touching else self.peek(written_units.LIKELY_UNIT))
        names = re.findall(r"[^\W\d²³¹⁴]+", unit[0]) if unit else []
        if not unit or any(map(self.context.is_variable, names)):
            return False
        is_coefficient = is_touching and len(self.tokens[-1]) == 1 and unit[0].isascii()  # 4km
        is_unit = not is_coefficient and self.takes_for_unit(
            unit, bool(clear) or not unit[0].isascii()
        )
        is_sure = is_unit and clear and self.context.options["units"] is None
        if not (is_sure or self.context.choose("units", is_unit)):
            return False
        self.position = unit.end()
        self.emit("UNIT", written_units.spelled(unit[0]), begin)
        if not clear or self.context.is_latex:
            self.context.note(f"{unit[0]} is read as a unit.", begin)
        return True

    def _scan_unit_of_result(self) -> bool:
        """Letters that end a side of one number, as in 200/10 = 20A, are offered as its unit."""
        begin, signs_before = self.position, [token.type for token in self.tokens[-3:-1]]
        is_alone = signs_before[-1:] == ["RELATION"] or signs_before == ["RELATION", "SIGN"]
        letters = self.peek(written_units.OF_A_RESULT) if is_alone else None
        if not letters or self.peek(written_units.CLEAR_UNIT):
            return False
        if not self.context.choose("units", False):
            return False
        self.position = letters.end()
        self.emit("UNIT", written_units.spelled(letters[0]).replace(" ", ""), begin)
        self.context.note(f"{self.tokens[-1]} is read as a unit.", begin)
        return True

    def takes_for_unit(self, unit: re.Match[str], is_clear: bool) -> bool:
        """A letter is a unit beside other units, unless it is also a variable."""
        variables, has_units = written_units.words_beside_units(self.text)
        is_also_variable = not variables.isdisjoint(re.findall(r"[^\W\d]+", unit[0]))
        return not is_also_variable and (is_clear or has_units)

    def _emit_raised(self, raised: re.Match[str]) -> None:
        sign, size = (part.translate(_RAISED) for part in raised.groups())
        self.emit("CARET", "raised", raised.start())
        if sign:
            self.emit("SIGN", sign, raised.start())
        self.emit("NAME" if size == "n" else "NUMBER", size, raised.start(2))
        if self.peek(r"\s*(?:\^|\*\*)|[⁻⁺ⁿ⁰¹²³⁴⁵⁶⁷⁸⁹]|[.,][⁰¹²³⁴⁵⁶⁷⁸⁹]"):
            raise Refusal("Write this exponent with ^ and brackets.", raised.start())

    def emit_bracket(self, bracket: str, begin: int) -> None:
        innermost = self.open[-1][0] if self.open else None
        is_bar = bracket in signs.BARS
        closes_bar = bracket == innermost and is_bar and self.follows(*signs.OPERAND_ENDS)
        if bracket in ("|", "\\rvert") and innermost not in signs.BARS and self.peek(r"\s*_"):
            self.emit("AT_BAR", "|", begin)
        elif bracket in signs.CLOSERS and not (closes_bar and signs.CLOSERS[bracket] == bracket):
            if bracket == "|":
                self._refuse_unclear_bar(begin)
            self.open_bracket("OPEN_BAR" if is_bar else "OPEN", bracket, begin)
        elif innermost is None:
            raise Refusal(f"This '{bracket}' closes nothing.", begin)
        elif (closer := signs.CLOSERS.get(innermost, rf"\end{{{innermost}}}")) != bracket:
            kind = NotUnderstood if innermost in ("|", "‖") else Refusal  # as in p(x|y)
            raise kind(f"Expected '{closer}' before this '{bracket}'.", begin)
        else:
            self.open.pop()
            self.emit("CLOSE_BAR" if is_bar else "CLOSE", bracket, begin)

    def open_bracket(self, kind: str, bracket: str, begin: int) -> None:
        if len(self.open) > 2 * MOST_LEVELS:  # \sin{(x)} opens two for one level
            raise Refusal(TOO_DEEP, begin)
        commas = self._commas_after(bracket)
        self.emit(kind, bracket, begin)
        self.open.append((self.tokens[-1], commas))

    def _commas_after(self, bracket: str) -> written_numbers.Commas:
        """What a comma between digits is in the bracket that opens here: log(8,2), [[1,2]]."""
        outer = self.open[-1][1] if self.open else "decimal"
        if self.follows("FUNCTION"):
            word = self.tokens[-1]
            if word.lower() in {"log", *OF_SEVERAL_ARGUMENTS}:
                return "unclear"
            return "list" if CALLED_NAMES.get(word) in signs.TAKE_LISTS else "decimal"
        if bracket == "[" and not self.context.is_latex and self.peek(r"\s*\[[^][]*,"):
            return "list"
        if outer == "list" and self.follows("OPEN", "COMMA"):
            return outer
        return outer if self.follows("OPEN") and self.tokens[-1] == "{" else "decimal"

    def _refuse_unclear_bar(self, begin: int) -> None:
        """In |a|b|c| the inner bars may as well enclose b."""
        if not self.follows(*signs.OPERAND_ENDS - {"CLOSE_BAR"}):
            return
        for token, before in pairwise(reversed(self.tokens)):
            is_power = token.type == "CARET" and before.type == "CLOSE_BAR"
            if token.type in _OPERATORS or token.type == "OPEN_BAR" or is_power:
                return
            if token.type == "CLOSE_BAR" and token == "|":
                raise Refusal("These bars can be paired in two ways. Write abs(…).", begin)
