"""What stands around the mathematics in LaTeX: spaces, rows, environments, words and units."""

import re

from chainsym.reading.formulas import linking_words, signs, written_numbers, written_units
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import STANDARD_NAMES
from chainsym.reading.formulas.latex_names import SPACE
from chainsym.reading.formulas.scanning import Scanner
from chainsym.reading.formulas.syntax import Refusal, end, start

_DISPLAYS = (
    "equation|displaymath|math|align|aligned|alignat|alignedat|flalign|eqnarray|gather|gathered"
    "|split|multline|multlined|subequations|dmath"
)
LAYOUT = rf"""{SPACE}|[$\u200b\u2061\u2062\ufeff]|\\[][()]|\{{\}}(?![_^])
    |\\(?:(?:display|text|script)style|nonumber|notag|mathstrut|hfill|hline|allowbreak
        |checkmark|blacksquare|displaybreak|qed(?:here)?|small|[lL]arge|footnotesize|hfil|pause
        |IEEEeqnarraynumspace|IEEE(?:no|yes)number)(?![A-Za-z])|\\[a-z]*penalty\s*=?\s*[0-9]+
    |\\\$(?=[0-9])|\\$
    |\\begin\{{(?:alignat|alignedat)\*?\}}\{{[0-9]\}}|\\(?:begin|end)\{{(?:{_DISPLAYS})\*?\}}"""
_SKIPPED = re.compile(
    rf"""(?:{LAYOUT}|\\(?:[bB]igg?[lrm]?|middle)(?![A-Za-z])|\\(?:left|right)\s*\.
    |\\(?:left|right)(?=\s*(?:[][()]|\\[{{}}]|\\[lr](?:[vV]ert|brac|angle|floor|ceil))))+""",
    re.VERBOSE,
)
_ENVIRONMENT = re.compile(r"\\(begin|end)\{([pbBvV]?(?:small)?matrix|array|[dr]?cases)\*?\}")
_ROW_END = re.compile(r"\\\\\*?(?:\[\s*-?[0-9.]+\s*[a-z]{2}\s*\])?|\\(?:cr|newline)\b")
_TEXT = re.compile(r"\\(?:text|textrm|textit|textnormal|mbox|hbox|mathrm)\s*\{([^{}]*)\}")
_MAY_BE_LAYOUT = re.compile(r"&|\\(?:\\|cr|newline|begin|end|text|[mh]box|mathrm)")
_REMARK = re.compile(r"\\(?:text[a-z]*|[mh]box)\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}")
_LOOKS_UPRIGHT = re.compile(
    r"\\(?:text|mathrm|mbox|operatorname|[dt]?frac\s*\{\s*(?:1\}\s*\{)?\\(?:text|mathrm)|(?:up)?mu|degree)"
    r"|\{\\rm|(?:\{\})?\^\s*\{?\s*\\circ|[°µμ]"
)
_MAY_BE_UNIT = re.compile(rf"{_LOOKS_UPRIGHT.pattern}|\\(?:si|unit)")
_EQUATION = re.compile(
    r"(?:(?!\\quad|\\text\{ *[a-z]{2}|\\\\)[^&,]|(?<=\\),)*?&?\s*(?:[=<>]|\\(?:approx|[lg]eq?)\b)"
)
_PHRASE = re.compile(r"[^\W\d_]{2,}(?: [^\W\d_]+){1,3}")
_AFTER_OPERAND = re.compile(r"\s*(?:[-+=/)}&,.]|\\(?:cdot|times|right|approx)\b|$)")
_DONE_TO_BOTH_SIDES = re.compile(  # as German schools note it
    rf"(?:\||\\mid\b|\\vert\b)(?:{SPACE})*(?:[-+:/]|\\(?:cdot|times|div)\b)(?:[^|\\]|\\[^\\|])*(?=\\\\|$)"
)
_TIGHT_SIGN = re.compile(r"\{\s*([-+=<>]|\\(?:cdot|times|pm|approx))\s*\}")


class LayoutScanner(Scanner):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.already_read: dict[int, int] = {}
        """From start to end, what was read out of its order."""
        self._rows_of_statements = 0
        """How many arrays are open that hold equations, and so are only layout."""

    def skip_space(self) -> int:
        before = None
        if self.text[self.position : self.position + 1].isalnum():
            return self.position
        while before != self.position:
            before = self.position
            self.position = self.already_read.get(before, before)
            self.take(_SKIPPED)
        sign = self.peek(_TIGHT_SIGN)
        if sign and self.follows(*signs.OPERAND_ENDS) and self.tokens[-1] != "}":  # a{-}b
            self.already_read[sign.end(1)] = sign.end()
            self.position = sign.start(1)
        return self.position

    def scan_layout(self) -> bool:
        begin = self.position
        if not self.peek(_MAY_BE_LAYOUT):
            return False
        in_table = bool(self.open) and self.open[-1][0].type == "TABLE"
        if self.take("&"):
            if in_table:
                self.emit("CELL", "&", begin)
        elif self.take(_ROW_END):
            if in_table or not self.open:
                self.emit("BREAK", "\\\\", begin)
            elif self.follows("SIGN"):  # a sign may be repeated on the next row
                self.take(rf"(?:{SPACE}|&|\\left\.)*{re.escape(self.tokens[-1])}")
        elif environment := self.take(_ENVIRONMENT):
            self._scan_environment(environment, begin)
        elif unknown := self.peek(r"\\begin\{([^{}]*)\}"):
            raise Refusal(f"Cannot read the environment {unknown[1]}.", begin)
        else:
            return self._scan_words() or (self.context.is_lenient and self._scan_aside())
        return True

    def _scan_environment(self, environment: re.Match[str], begin: int) -> None:
        name = environment[2]
        if environment[1] == "begin":
            self.take(r"\s*(?:\[[tcblr]\])?" + r"\s*\{(?:[^{}]|\{[^{}]*\})*\}" * (name == "array"))
            starts_statement = not self.open and (not self.tokens or self.follows("WORD", "BREAK"))
            if starts_statement and name.endswith(("array", "cases")) and self.peek(_EQUATION):
                self._rows_of_statements += 1
            else:
                self.open_bracket("TABLE", name, begin)
        elif self._rows_of_statements and not self.open:
            self._rows_of_statements -= 1
        else:
            self.emit_bracket(rf"\end{{{name}}}", begin)

    def _scan_words(self) -> bool:
        begin = self.position
        if not (text := self.peek(_TEXT)) or self.follows("CARET", "BASE"):
            return False
        content = re.sub(SPACE, " ", text[1])
        is_spaced = content.startswith(" ") and content.endswith(" ")
        is_cyrillic = bool(re.fullmatch(" *и *", content))
        if link := linking_words.link_of(content, is_spaced or is_cyrillic):
            self.position = text.end()
            self.emit("WORD", link, begin)
        elif re.fullmatch(r" *\( ?[^\W\d][^()]{2,}\)[ .,]*", content) and not self.open:
            self.position = text.end()
            self.emit("REMARK", content.strip(" .,"), begin)
        elif content.rstrip().endswith(":") and (not self.tokens or self.follows("BREAK")):
            self.position = text.end()  # a heading
        elif _PHRASE.fullmatch(content) and self._is_whole_operand(text.end()):
            self.position = text.end()
            self.emit("NAME", "_".join(content.split()), begin)
        elif constant := re.fullmatch(r" *(const|constant|konst|konstant)\.? *", content):
            self.position = text.end()
            self.emit("NAME", constant[1], begin)
        else:
            return False
        return True

    def _scan_aside(self) -> bool:
        """Words beside a formula. Those straight after a number may be its unit, and are kept."""
        begin, text = self.position, self.peek(_REMARK)
        if not text or self.open or not (words := text[1].split()):
            return False
        if self.follows(*signs.OPERAND_ENDS):
            is_apart = "quad" in self.text[end(self.tokens[-1]) : begin]
            is_spaced = text[1][0] == " " and not self.follows("NUMBER")
            is_aside = (is_apart and (words[1:] or not self.follows("NUMBER"))) or (
                (is_spaced or text[1][-1] == " ") and linking_words.opens_remark(words[0])
            )
        else:
            is_first = not self.tokens or self.follows("COMMA", "BREAK", "WORD")
            is_aside = is_first and not _AFTER_OPERAND.match(self.text, text.end())
            is_aside &= " " in text[1] or text[1].endswith(":")
        if is_aside:
            self.position = text.end()
            self.emit("WORD", linking_words.link_of(words[0], True) or "aside", begin)
        return bool(is_aside)

    def _is_whole_operand(self, stop: int) -> bool:
        is_first = not self.follows(*signs.OPERAND_ENDS, "WORD", "CELL", "COMMA")
        return is_first and bool(_AFTER_OPERAND.match(self.text, stop))

    def scan_unit(self) -> bool:
        begin = self.position
        if not self.follows(*signs.OPERAND_ENDS) and not self.peek(_MAY_BE_UNIT):
            return False
        if self.tokens and self.text[begin] in "\\kM°^/" and self._scan_after_number():
            return True
        is_apart = (
            self.follows(*signs.OPERAND_ENDS) and "quad" in self.text[end(self.tokens[-1]) : begin]
        )
        if is_apart and not self.open and (step := self.take(_DONE_TO_BOTH_SIDES)):
            self.emit("REMARK", step[0].strip(), begin)
            return True
        is_lone_bar = self.text[begin] == "|" and self.text.count("|", begin) % 2
        if is_apart and is_lone_bar and self.context.is_lenient and not self.open:
            self.position += 1
            self.emit("WORD", "where", begin)
            return True
        if self.text[begin] in "([\\" and not self.open and self._scan_bracketed_unit():
            return True
        if self.text[begin].isalpha() and self.text[begin] not in "µμ":
            return self.scan_bare_unit()
        if self.context.is_lenient and self.peek(r"\\(?:mu|Omega)") and self.scan_bare_unit():
            return True
        if siunitx := self.take(r"\\(?:si|unit)(?:\[[^]]*\])?\s*\{((?:[^{}]|\{[^{}]*\})*)\}"):
            self.emit("UNIT", written_units.siunitx_spelled(siunitx[1]), begin)
            return True
        if not self.tokens or not self.peek(_LOOKS_UPRIGHT) or not self._may_take_unit():
            return False
        if self.scan_temperature():
            return True
        word = self.peek(r"\\[a-z]+\s*\{\s*(\w+)\s*\}")
        if word and (self.context.is_variable(word[1]) or self._is_no_unit(word)):
            return False
        if word and end(self.tokens[-1]) == begin and self._has_upright_variables():
            return False
        if not (found := written_units.upright_unit_at(self.text, begin)):
            return False
        unit, self.position = found
        self.emit("UNIT", unit, begin)
        if stray := self.peek(r"\s*(?:/|\\cdot)\s*([sm])(?![\w'(])"):
            raise Refusal(
                "Is this letter a unit or a variable? Set a unit upright.", stray.start(1)
            )
        return True

    def _scan_bracketed_unit(self) -> bool:
        """After a number it is that number's unit. After a formula it is a remark."""
        begin = self.position
        if not self.follows(*signs.OPERAND_ENDS) or not (
            found := self.peek(written_units.BRACKETED)
        ):
            return False
        unit = written_units.spelled(found[1] or found[2])
        is_argument = self.follows("NAME") and self.text[end(self.tokens[-1]) : begin + 1] in (
            "(",
            "\\left(",
        )
        if is_argument or self.context.is_variable(unit) or not written_units.is_unit(unit):
            return False
        self.position = found.end()
        if written_numbers.ends_with_number(self.tokens):
            self.emit("UNIT", unit, begin)
        else:
            self.emit("REMARK", f"[{unit}]", begin)
        return True

    def _scan_after_number(self) -> bool:
        """Scan the Ω of 30\\ Ω, or the unit of 50/\\text{s} and 2°/\\text{m}."""
        begin, last = self.position, self.tokens[-1]
        gap = self.text[end(last) : begin]
        if ("\\" in gap or "~" in gap) and (ohms := self.peek(written_units.OHMS)):
            is_usual = last.type == "DEGREE" or last == "j" or self.takes_for_unit(ohms, True)
            if last.type in signs.OPERAND_ENDS and self.context.choose("units", is_usual):
                self.position = ohms.end()
                self.emit("UNIT", f"{ohms[1]}ohm", begin)
        elif last.type == "NUMBER" and (per := self.peek(written_units.PER)):
            found = written_units.upright_unit_at(self.text, per.end())
            if found and "/" not in found[0] and written_numbers.ends_with_number(self.tokens):
                self.position = found[1]
                self.emit("UNIT", f"{'deg' if per[1] else 1}/{found[0]}", begin)
        return self.position > begin

    def _has_upright_variables(self) -> bool:
        """As word processors write them: \\mathrm{F} = 2\\mathrm{m}."""
        letters = (token for token in self.tokens if token.type == "NAME" and len(token) == 1)
        return any(self.text.startswith("\\mathrm", start(token)) for token in letters)

    def _is_no_unit(self, word: re.Match[str]) -> bool:
        """min and sec are functions before an argument, and "in" is a word before a statement."""
        if word[1] in STANDARD_NAMES and word[1] not in ("min", "sec"):
            return True
        is_followed = re.compile(r"\s*(?:[\w(]|\\left|\\[a-z]*(?:ta|pha|phi|psi)\b)")
        return word[1] in ("min", "sec", "in") and bool(is_followed.match(self.text, word.end()))

    def _may_take_unit(self) -> bool:
        """A unit follows a number; after anything else it needs a space, or another unit."""
        last = self.tokens[-1]
        if not self.follows("FUNCTION", "DIFFERENTIAL") and any(
            t.type == "UNIT" for t in self.tokens
        ):
            return True  # beside a unit, an upright m is no variable
        if last.type in ("NUMBER", "CLOSE") and written_numbers.ends_with_number(self.tokens):
            return True
        if last.type == "CLOSE" and self.peek(written_units.DEGREES_OF):
            return True
        gap = self.text[end(last) : self.position]
        is_spaced = "\\" in gap or "~" in gap or self.peek(r"\\[a-z]+\s*\{(?:[ ~]|\\[, ;])")
        is_compound = self.peek(r"\\[a-z]+\s*\{[^{}]*[^\W\d]/[^\W\d]|\\[dt]?frac")
        if last.type == "NAME" and last != "pi":
            return bool(self.peek(r"\\[a-z]+\s*\{[ ~]") or (is_spaced and is_compound))
        if last == "·":
            return bool(is_compound or gap.strip() == "\\,")
        return last.type in signs.OPERAND_ENDS and bool(is_spaced or is_compound)

    def takes_for_unit(self, unit: re.Match[str], is_clear: bool) -> bool:
        """Italic letters are a unit only on a side of numbers. 4 km may still be 4·k·m."""
        side = []
        for token in reversed(self.tokens):
            if token.type in ("RELATION", "WORD", "BREAK"):
                break
            side.append(token)
        if any(token.type == "NAME" and token != "pi" for token in side):
            return False
        may_be_product = unit[0] in ("km", "kg", "cm", "Nm", "Pa") and len(self.tokens[-1]) == 1
        return is_clear and not may_be_product
