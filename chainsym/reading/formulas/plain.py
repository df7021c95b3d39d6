"""Tokens of plain text, in which a run of letters is one name."""

import re

from chainsym.reading.formulas import linking_words
from chainsym.reading.formulas.functions import ALSO_PRODUCTS, OF_SEVERAL_ARGUMENTS, STANDARD_NAMES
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
from chainsym.reading.formulas.scanning import Scanner
from chainsym.reading.formulas.syntax import Refusal

# A Greek letter is a name by itself, so that 2πf and ωt are products.
_STEM = re.compile(rf"{GREEK_LETTER}[{MARKS}]*[0-9]*|{LETTER}(?:{LETTER}|[0-9{MARKS}])*")
_SUBSCRIPT = re.compile(
    rf"([{LOWERED}]+)|_\(({INDEX})\)|_\{{({INDEX})\}}|_((?:{LETTER}|{GREEK_LETTER}|[0-9_])*)"
)
_PRIMES = re.compile(f"[{''.join(PRIMES)}]*")
_INCREMENT = re.compile(rf"(?:[Δ∆] ?|Delta )(?={LETTER}|{GREEK_LETTER})")
_VARIABLE = rf"(?:{'|'.join(LETTER_COMMANDS)}|{LETTER}|{GREEK_LETTER})(?:d*dot|vec)?[{MARKS}]*"
_CHANGE = rf" ?{_VARIABLE}(?:_\w+|[0-9{LOWERED}]*)'*(?!{LETTER})"
_ORDER = r"(?:\^[2-9]|\*\*[2-9]|[²³⁴])"
_DERIVATIVE = re.compile(rf"d{_ORDER}?(?:{_CHANGE}|\((?:[^()]|\([^()]*\))*\))? ?/ ?(d){_CHANGE}")
_MEASURE = re.compile(f"d{_CHANGE}")
_STEP = re.compile(r"d(?:\(|[tuvxyz]\b)")
_OF_A_BRACKET = re.compile(r"\bd\([^=]*?([tuvxyz]).*\bd\1\b")  # d(x^2) = 2x dx
_QUOTED = re.compile(r"""(?:dir=)?(?:"([^"\\]{1,100})"|'([-+]|\+-)'(?=\s*\)))""")
_CONSTANTS = {**dict.fromkeys(["inf", "infty", "infinity", "oo"], "oo"), "True": "otherwise"}
_SPECIAL_BY_USE = {"gamma", "zeta", "Re", "Im"}


class PlainScanner(Scanner):
    _lower_d = -1
    """Where the d below the line of a derivative is still to come."""

    def scan_token(self) -> None:
        begin = self.position
        if quoted := self.take(_QUOTED):
            self.emit("UNIT", quoted[1] or quoted[2], begin)
        elif self.follows("NAME", "CLOSE") and self.take(r"\.T\b"):
            self.emit("POSTFIX", "T", begin)
        elif self.follows("COMMA") and self.take(r"otherwise(?=\s*\))"):
            self.emit("CONSTANT", "otherwise", begin)
        elif word := self.take(linking_words.PLAIN_WORD):
            self.emit("WORD", linking_words.link_of(word[0], is_spaced=True) or "", begin)
        elif self.take(r"lim(?=_\()|Σ(?=_\([^()]*=)"):
            self.emit("OPERATOR", "lim" if self.text[begin] == "l" else "∑", begin)
        elif not (self.peek(_STEM) or self.peek(_INCREMENT)):
            self.scan_shared()
        elif not (self._scan_differential() or self.scan_bare_unit()):
            self._scan_word()

    def script_at(self, position: int) -> tuple[str, int]:
        script = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|([^\W_²³]+|∞)").match(self.text, position)
        if not script:
            raise Refusal("A subscript is missing or never closed.", position)
        return (script[1] or script[2] or "").replace(" ", ""), script.end()

    def _scan_differential(self) -> bool:
        """The d of dy/dx or of ∫ f dx. Elsewhere dx is one name."""
        begin = self.position
        if self.text[begin] != "d":
            return False
        if derivative := self.peek(_DERIVATIVE):
            names = re.findall(r"d\w*", derivative[0])
            if any(map(self.context.is_variable, names)):
                return False
            is_usual = re.search("/ ?d ?(?:[xyztrs]|theta|θ)", derivative[0])  # unlike de/di
            is_sure = is_usual and self.context.options["differentials"] is None
            if not (is_sure or self.context.choose("differentials", True)):
                return False
            self._lower_d = derivative.start(1)
        elif begin != self._lower_d:
            has_integral = any(
                token.type == "OPERATOR" and token in "∫∬∭∮" for token in self.tokens
            )
            is_of_bracket = _OF_A_BRACKET.search(self.text) and not self.context.is_variable("d")
            if (
                not self.peek(_MEASURE)
                if has_integral
                else not (is_of_bracket and self.peek(_STEP))
            ):
                return False
        self.position += 1
        self.emit("DIFFERENTIAL", "d", begin)
        return True

    def _scan_word(self) -> None:
        begin = self.position
        if self.take(_INCREMENT):
            after_delta = self.position
            name = self._take_name()
            if name not in STANDARD_NAMES and (
                self.context.is_declared(f"Δ{name}") or not self.context.is_declared("Delta")
            ):
                self.emit("NAME", f"Δ{name}", begin)
            else:
                self.position = after_delta
                self.emit("NAME", "Delta", begin)
            return
        name = self._take_name()
        stop = self.position
        is_declared = self.context.is_variable(name) or name in self.context.options.functions
        if name in _CONSTANTS and not is_declared:
            self.emit("CONSTANT", _CONSTANTS[name], begin)
        elif is_declared or not self._scan_function(begin, stop):
            self.position = stop
            self.emit("NAME", name, begin)

    def _scan_function(self, begin: int, stop: int) -> bool:
        word = self.text[begin:stop]
        if word in ALSO_PRODUCTS and not self.peek(r"\s*[\w(\[^]"):
            return False
        is_called = bool(self.peek(r"\(")) and word not in _SPECIAL_BY_USE
        is_applied = word in ("det", "grad", "div", "curl", "rot") and self.peek(r" +[^\W\d]|\[")
        if self.emit_function(word, begin, is_called or bool(is_applied)):
            return True
        parts = re.fullmatch(rf"([a-z]+)([0-9_{LOWERED}].*)|([a-z]+)[xy]", word)
        function = parts and (parts[1] or parts[3])
        if (
            not parts
            or function not in STANDARD_NAMES.keys() - ALSO_PRODUCTS - OF_SEVERAL_ARGUMENTS
        ):
            return False
        if parts[3]:
            raise Refusal(f"Write {function}({word[-1]}), with brackets.", begin)
        if parts[2][0] == "_" and function != "log":
            return False
        if function == "log" and parts[2][0] in "0123456789":
            raise Refusal("Write log(x), or log_b(x) for the base b.", begin)
        if word == "atan2":
            return False
        self.position = begin + len(parts[1])
        self.emit("FUNCTION", parts[1], begin)
        if lowered := self.take("[₀-₉]+"):
            self.emit("BASE", "_", lowered.start())
            self.emit("NUMBER", compose(lowered[0]), lowered.start())
        return True

    def _take_name(self) -> str:
        stem = self.take(_STEM)
        assert stem
        primes = self._take_primes()
        subscript = self.take(_SUBSCRIPT)
        if subscript and subscript[0] == "_" and self.peek(r"[-−+][0-9]"):
            raise Refusal(f"Put this subscript in brackets: {stem[0]}_(-1).", subscript.start())
        if re.match(GREEK_LETTER, stem[0]) and not subscript and self.peek("[Ѐ-ӿ]"):
            raise Refusal("Is this letter a subscript or a factor? Write _ or *.", self.position)
        index = subscript[subscript.lastindex or 0] if subscript else None
        return compose(stem[0], index, primes + self._take_primes())

    def _take_primes(self) -> int:
        primes = self.take(_PRIMES)
        return sum(PRIMES[prime] for prime in primes[0]) if primes else 0
