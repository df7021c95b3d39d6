"""Tokens of plain text, in which a run of letters is one name."""

import re

from chainsym.reading.formulas.functions import ALSO_PRODUCTS, OF_SEVERAL_ARGUMENTS, STANDARD_NAMES
from chainsym.reading.formulas.names import compose
from chainsym.reading.formulas.scanning import LOWERED, PRIMES, Scanner
from chainsym.reading.formulas.syntax import Refusal

MARKS = "\u0300-\u036f\u20d7"
GREEK_LETTER = "[Α-Ωά-ώϑϕϰϱϵµ\u2126ħℏℓ\U0001d6e2-\U0001d71b]"
LETTER = "[A-Za-zÀ-ÖØ-öø-ĥĨ-ɏḀ-ỿЀ-ӿℎ\U0001d434-\U0001d467]"
INDEX = r"[\w +\-−,.*/']+"

# A Greek letter is a name by itself, so that 2πf and ωt are products.
_STEM = re.compile(rf"{GREEK_LETTER}[{MARKS}]*[0-9]*|{LETTER}(?:{LETTER}|[0-9{MARKS}])*")
_SUBSCRIPT = re.compile(
    rf"([{LOWERED}]+)|_\(({INDEX})\)|_\{{({INDEX})\}}|_((?:{LETTER}|{GREEK_LETTER}|[0-9_])*)"
)
_PRIMES = re.compile(f"[{''.join(PRIMES)}]*")
_INCREMENT = re.compile(rf"(?:[Δ∆] ?|Delta )(?={LETTER}|{GREEK_LETTER})")


class PlainScanner(Scanner):
    def scan_token(self) -> None:
        begin = self.position
        if self.follows("FUNCTION") and self.take("_"):
            self.emit("BASE", "_", begin)
        elif self.peek(_STEM) or self.peek(_INCREMENT):
            self._scan_word()
        else:
            self.scan_shared()

    def _scan_word(self) -> None:
        begin = self.position
        if self.take(_INCREMENT):
            after_delta = self.position
            name = self._take_name()
            if name not in STANDARD_NAMES and (
                f"Δ{name}" in self.declared or "Delta" not in self.declared
            ):
                self.emit("NAME", f"Δ{name}", begin)
            else:
                self.position = after_delta
                self.emit("NAME", "Delta", begin)
            return
        name = self._take_name()
        stop = self.position
        if name in self.declared or not self._scan_function(begin, stop):
            self.position = stop
            self.emit("NAME", name, begin)

    def _scan_function(self, begin: int, stop: int) -> bool:
        word = self.text[begin:stop]
        if word in ALSO_PRODUCTS and not self.peek(r"\s*[\w(\[^]"):
            return False
        if self.emit_function(word, begin):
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
        if parts[1] == "atan" and parts[2] == "2":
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
