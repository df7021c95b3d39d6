"""Tokens of LaTeX, in which a run of letters is a product."""

import re
from collections.abc import Container
from dataclasses import replace

from chainsym.reading.formulas.functions import ALSO_PRODUCTS, OF_SEVERAL_ARGUMENTS, STANDARD_NAMES
from chainsym.reading.formulas.latex_names import (
    FONT,
    SPACE,
    Name,
    letter_at,
    name_at,
    script_end,
    with_scripts,
)
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.scanning import Scanner
from chainsym.reading.formulas.syntax import Refusal

_LAYOUT = re.compile(
    rf"""(?:{SPACE}|\$|\\[][()]|&(?=\s*=)|(?<==)&
    |\\(?:displaystyle|textstyle|nonumber|notag|nolimits|[bB]igg?[lr]?)(?![A-Za-z])
    |\\(?:left|right)(?=\s*(?:[][()]|\\[{{}}]|\\[lr]vert|\\[lr]brac))
    |\\(?:begin|end)\{{(?:equation|displaymath|align)\*?\}}
    |\\(?:label|tag|hspace)\{{[^{{}}]*\}})+""",
    re.VERBOSE,
)
_SIGNS = {
    command: (kind, value)
    for kind, value, commands in [
        ("TIMES", "*", "cdot times ast"),
        ("DIVIDE", "/", "div"),
        ("OVER", "/", "over"),
        ("RELATION", "<", "lt"),
        ("RELATION", ">", "gt"),
        ("RELATION", "<=", "le leq leqslant"),
        ("RELATION", ">=", "ge geq geqslant"),
        ("RELATION", "!=", "ne neq"),
        ("DEGREE", "°", "degree"),
        ("PERCENT", "%", "%"),
    ]
    for command in commands.split()
}
_BRACKETS = {
    "{": "\\{",
    "}": "\\}",
    "lbrace": "\\{",
    "rbrace": "\\}",
    "lbrack": "[",
    "rbrack": "]",
    "lvert": "\\lvert",
    "rvert": "\\rvert",
    "vert": "|",
}
_NO_CALCULUS = "Derivatives, integrals, sums and limits cannot be read from text."
_CALCULUS = {"partial", "nabla", "int", "iint", "oint", "sum", "prod", "lim"}
_LABEL = re.compile(r"\^\s*(?:\{\(\w\)\}|\{\\(?:text|mathrm)\{[^\W\d_]{2,}\}\}|\\text\{)")
_HIDDEN_FUNCTION = re.compile("sin|cos|tan|cot|ctg|exp|log|sqrt|^(?:ln|lg|tg)")
# Without its backslash a Greek word is still that letter, but mu may well be m times u.
_GREEK_WORDS = LETTER_COMMANDS.keys() - {"mu", "nu", "xi", "Mu", "Nu", "Xi", "Pi"}


class LatexScanner(Scanner):
    def __init__(self, text: str, declared: Container[str]) -> None:
        super().__init__(text, declared)
        self._arguments: list[int] = []
        """The bracket depths at which a command or a script waits for an argument."""
        self._already_read: dict[int, int] = {}
        """From start to end, the subscripts that stand after a superscript."""

    def skip_space(self) -> int:
        before = None
        while before != self.position:
            before = self.position
            self.position = self._already_read.get(before, before)
            self.take(_LAYOUT)
            super().skip_space()
        return self.position

    def scan_token(self) -> None:
        begin = self.position
        if self._arguments and self._arguments[-1] == len(self.open):
            self._arguments.pop()
            if self._scan_argument():
                return
        if self.take(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})"):
            self.emit("DEGREE", "°", begin)
        elif self.peek(_LABEL):
            raise Refusal("Is this a power or a label? Write a label as a subscript.", begin)
        elif self.take(r"\^"):
            self._emit_with_arguments("CARET", "^", begin, 1)
        elif self.follows("FUNCTION") and self.take("_"):
            self._emit_with_arguments("BASE", "_", begin, 1)
        elif bar := self.take(r"\\(left|right)\s*(?:\||\\vert)"):
            self.emit_bracket("\\lvert" if bar[1] == "left" else "\\rvert", begin)
        elif self.follows("FUNCTION") and self.peek(r"\{"):
            self.scan_shared()  # the braces delimit the argument
        elif not (self._scan_spelled_word() or self._scan_name() or self._scan_command()):
            self.scan_shared()

    def _emit_with_arguments(self, kind: str, value: str, begin: int, count: int) -> None:
        self.emit(kind, value, begin)
        self._arguments += [len(self.open)] * count

    def _scan_argument(self) -> bool:
        """Without braces, an argument is one character: \\frac12 is a half."""
        begin = self.position
        if self.peek(r"\{"):
            self.scan_shared()
        elif self.follows("CARET") and self.peek("[-−]"):
            self.scan_shared()
            self._arguments.append(len(self.open))
        elif digit := self.take("[0-9]"):
            is_numerator = self.follows("FRACTION")
            if self.peek(r"(?:[.,]|\{,\})[0-9]") or (self.peek("[0-9]") and not is_numerator):
                raise Refusal(
                    "LaTeX takes only the first digit here. Put the whole number in braces.", begin
                )
            self.emit("NUMBER", digit[0], begin)
        elif letter := letter_at(self.text, begin):
            self._emit_name(letter, begin)
        else:
            return False
        return True

    def _scan_spelled_word(self) -> bool:
        """Scan a function, a Greek letter or a declared name that is typed as bare letters."""
        begin = self.position
        word = self.peek(r"(?<![A-Za-z])[A-Za-z]{2,}")
        if not word:
            return False
        if word[0] in STANDARD_NAMES and word[0] not in self.declared:
            if word[0] not in ALSO_PRODUCTS:
                self.position = word.end()
                return self.emit_function(word[0], begin)
            if re.compile(r"\s*(?:\(|\\left\()").match(self.text, word.end()):
                raise Refusal(
                    f"Write \\{word[0]} for the function, or {' '.join(word[0])} for the product.",
                    begin,
                )
        name = with_scripts(self.text, Name(word[0], word.end()))
        if word[0] not in _GREEK_WORDS:
            if str(name) not in self.declared:
                if hidden := _HIDDEN_FUNCTION.search(word[0]):
                    reason = f"Write \\{hidden[0]} for the function, or put spaces between factors."
                    raise Refusal(reason, begin + hidden.start())
                return False
            factors = [*word[0][:-1], str(replace(name, stem=word[0][-1]))]
            if all(factor in self.declared for factor in factors):
                raise Refusal(
                    f"{name} could be one name or a product. Write \\mathrm{{{word[0]}}} "
                    "for the name, or put spaces between the factors.",
                    begin,
                )
        self._emit_name(name, begin)
        return True

    def _scan_name(self) -> bool:
        begin = self.position
        letter = letter_at(self.text, begin)
        if not letter:
            return False
        if letter.is_word and str(letter) not in self.declared:
            self.position = letter.end
            is_italic = self.text.startswith("\\mathit", begin)
            if not (
                is_italic and letter.stem in ALSO_PRODUCTS | OF_SEVERAL_ARGUMENTS
            ) and self.emit_function(letter.stem, begin):
                return True
            if self.text.startswith("\\operatorname", begin):
                raise Refusal(f"Unknown function '{letter.stem}'.", begin)
            if re.fullmatch(r"\\(?:text|mbox)\{(?: .*|.* )\}", self.text[begin : letter.end]):
                raise Refusal("This is text, not part of a formula.", begin)
        name = self._with_increment(with_scripts(self.text, letter))
        self._emit_name(self._with_late_subscript(name), begin)
        return True

    def _with_increment(self, name: Name) -> Name:
        """\\Delta t is one quantity, unless a paper declares Δ by itself."""
        if str(name) != "Delta":
            return name
        gap = re.compile(r"(?:\s|\\[,!])*").match(self.text, name.end)
        changed = name_at(self.text, gap.end() if gap else name.end)
        if not changed or changed.stem in STANDARD_NAMES:
            return name
        if "Delta" in self.declared and f"Δ{changed}" not in self.declared:
            return name
        return replace(changed, is_increment=True)

    def _with_late_subscript(self, name: Name) -> Name:
        """x^2_1 is the square of x_1."""
        caret = re.compile(r"\s*\^\s*").match(self.text, name.end)
        stop = caret and name.subscript is None and script_end(self.text, caret.end())
        if not stop or not self.text.startswith("_", stop):
            return name
        whole = with_scripts(self.text, replace(name, end=stop))
        self._already_read[stop] = whole.end
        return replace(whole, end=name.end)

    def _emit_name(self, name: Name, begin: int) -> None:
        self.position = name.end
        is_upright = name.is_word and "mathit" not in self.text[begin : name.end]
        if is_upright and str(name) == "d" and "d" not in self.declared:
            raise Refusal(_NO_CALCULUS, begin)
        self.emit("EULER" if is_upright and str(name) == "e" else "NAME", str(name), begin)

    def _scan_command(self) -> bool:
        begin = self.position
        if self.take(rf"{FONT}(?=\s*\{{)"):
            if self.peek(r"\s*\{[^{}]*[^\W\d_]{2}"):
                raise Refusal("Cannot read this text as one name.", begin)
            return True
        match = self.take(r"\\([A-Za-z]+|.)")
        if not match:
            return False
        command = match[1]
        if command in _SIGNS:
            self.emit(*_SIGNS[command], begin)
        elif command in _BRACKETS:
            self.emit_bracket(_BRACKETS[command], begin)
        elif command in ("frac", "dfrac", "tfrac", "cfrac"):
            self._emit_with_arguments("FRACTION", command, begin, 2)
        elif command == "sqrt" and self.peek(r"\s*\["):
            self._emit_with_arguments("INDEXED_ROOT", command, begin, 2)
        elif command == "sqrt":
            self._emit_with_arguments("ROOT", command, begin, 1)
        elif command in _CALCULUS:
            raise Refusal(_NO_CALCULUS, begin)
        elif not self.emit_function(command, begin):
            raise Refusal(f"Cannot read \\{command}.", begin)
        return True
