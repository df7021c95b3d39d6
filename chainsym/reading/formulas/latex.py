"""Tokens of LaTeX, in which a run of letters is a product."""

import re

from chainsym.errors import InputError
from chainsym.reading.formulas import signs
from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import (
    ALSO_PRODUCTS,
    CALLED_NAMES,
    OF_SEVERAL_ARGUMENTS,
    STANDARD_NAMES,
)
from chainsym.reading.formulas.latex_layout import LayoutScanner
from chainsym.reading.formulas.latex_names import (
    FONT,
    RAISED_SIGN,
    TRANSPOSED,
    Spelled,
    label_of,
    letter_at,
    name_at,
    script_end,
    with_scripts,
)
from chainsym.reading.formulas.linking_words import link_of
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.superscripts import labelled
from chainsym.reading.formulas.syntax import NotUnderstood, Refusal
from chainsym.reading.formulas.typesetting import DECORATIONS, SIGN_WORDS

_ABBREVIATIONS = re.compile(
    "TKE|COP|NTU|LMTD|NPSH|SS[BERTW]|[ERT]SS|R?MSE|MSR|MAE|SNR|THD|RMS|NPV|IRR|GDP|BMI"
)
_HIDDEN_FUNCTION = re.compile("sin|cos|tan|cot|ctg|exp|log|sqrt|^(?:ln|lg|tg)")
_PROSE = re.compile("and|for|the|then|when|with|else|(?=.{5})[A-Za-z]?(?:[a-z]*[aeiou]){2}[a-z]*")
_OPERATOR_COMMANDS = {*"det arg grad curl rot laplacian tr Tr trace diag erf erfc".split()}  # noqa: SIM905
_UNKNOWN_FUNCTIONS = {*"var cov Corr corr SD rank rect tri sinc adj Res".split()}  # noqa: SIM905
_WORD_ALONE = re.compile(r"[A-Za-z]+\s*(?:\\[ ,;]|\\q?quad|~|$)")
_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]{2,}")
_SIZED_BAR = re.compile(r"\\(left|right)\s*(\||\\vert|\\\||\\Vert|[<>])")
_NABLA_OR_SUM = re.compile(
    r"\\(?:vec|mathbf|boldsymbol|bm)\s*(?:\{\s*\\nabla\s*\}|\\nabla)|\\Sigma(?=_\{[^{}]*=)"
)
_CARET = re.compile(r"\s*\^\s*")
_BRACKET_NEXT = re.compile(r"\s*(?:\\,)?(?:\\left|\\[bB]igg?l?)?(?:[(\[]|\\\{)")
# Without its backslash a Greek word is still that letter, but mu may well be m times u.
_GREEK_WORDS = LETTER_COMMANDS.keys() - {"mu", "nu", "xi", "Mu", "Nu", "Xi", "Pi"}
_CALLED_WORDS = CALLED_NAMES.keys() - _GREEK_WORDS
_REYNOLDS = re.compile(r"(?<![A-Za-z])Re(?![A-Za-z]|\^\s*\{?-?[A-Za-z\\])")
_NAMED_NUMBERS = set("Re Pr Nu Gr Ra Pe Sc Sh St Fr Fo Bi Ma Ro Ri We Kn".split())  # noqa: SIM905
_UNJUDGED = {
    *("sim", "propto", "ll", "gg", "lesssim", "gtrsim", "in", "notin", "subset", "subseteq"),
    *("mapsto", "perp", "leftarrow", "gets", "colon", "laplace", "Laplace", "equiv"),
}
_MOD = re.compile(r"\b[bp]?mod\b")  # beside it, ≡ is a congruence
_UPRIGHT_SIGNS = {
    "d": ("DIFFERENTIAL", "d"),
    "e": ("CONSTANT", "e"),
    "i": ("CONSTANT", "i"),
    "j": ("CONSTANT", "i"),
}


class LatexScanner(LayoutScanner):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._arguments: list[int] = []
        """The bracket depths at which a command or a script waits for an argument."""

    def scan_token(self) -> None:
        character = self.text[self.position]
        if self.take_for_argument():
            if self._scan_argument():
                return
        elif character in "=+-)}]" or character.isdigit():
            self.scan_shared()
            return
        elif self.scan_unit():
            return
        if character == "^":
            self._scan_superscript()
        elif character == "{" and self.follows("FUNCTION"):
            self.scan_shared()  # the braces delimit the argument
        elif character in "\\&":
            is_scanned = self.scan_layout() or self._scan_sized_bar() or self._scan_name()
            if not (is_scanned or self._scan_command()):
                self.scan_shared()
        elif character in "([," or not (self._scan_spelled_word() or self._scan_name()):
            self.scan_shared()

    def take_for_argument(self) -> bool:
        is_awaited = bool(self._arguments) and self._arguments[-1] == len(self.open)
        if is_awaited:
            self._arguments.pop()
        return is_awaited

    def script_at(self, position: int) -> tuple[str, int]:
        stop = script_end(self.text, position)
        if stop is None:
            raise Refusal("A subscript is missing or never closed.", position)
        return label_of(self.text[position:stop]), stop

    def expect_script(self) -> None:
        self._arguments.append(len(self.open))

    def _scan_superscript(self) -> None:
        begin = self.position
        is_bound = any(token.type == "BASE" for token in self.tokens[-6:])
        if self.take(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})"):
            self.emit("DEGREE", "°", begin)
        elif not is_bound and self.take(TRANSPOSED):
            self.emit("POSTFIX", "T", begin)
        elif sign := self.take(RAISED_SIGN):
            self.emit("POSTFIX", SIGN_WORDS.get(sign[1] or sign[2], "star"), begin)
        elif primes := self.take(r"\^\s*(?:\\prime|\{(?:\s*\\prime)+\s*\})"):
            self.emit("POSTFIX", "'" * primes[0].count("prime"), begin)
        elif self.peek(r"\^\s*(?:\{\\(?:text|mathrm)\{[^\W\d_]{2,}\}\}|\\text\{|\{RMS\})") or (
            self.follows("CLOSE") and self.peek(r"\^\{\(\w\)\}")
        ):
            raise NotUnderstood("Is this a power or a label? Write a label as a subscript.", begin)
        else:
            self.position += 1
            self._emit_with_arguments("CARET", "^", begin, 1)

    def _scan_sized_bar(self) -> bool:
        begin = self.position
        if bar := self.take(_SIZED_BAR):
            name = "Vert" if bar[2] in ("\\|", "\\Vert") else "vert"
            self.emit_bracket({"<": "⟨", ">": "⟩"}.get(bar[2], f"\\{bar[1][0]}{name}"), begin)
        return bool(bar)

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
        word = self.peek(_WORD)
        if not word:
            return False
        if word[0] in STANDARD_NAMES and not self.context.is_declared(word[0]):
            if word[0] not in ALSO_PRODUCTS:
                self.position = word.end()
                return self.emit_function(word[0], begin)
            if re.compile(r"\s*(?:\(|\\left\()").match(self.text, word.end()):
                raise Refusal(
                    f"Write \\{word[0]} for the function, or {' '.join(word[0])} for the product.",
                    begin,
                )
        name = with_scripts(self.text, Spelled(word[0], word.end()))
        is_known = word[0] in _GREEK_WORDS or self.context.is_declared(str(name))
        if not is_known and word[0] != "const" and _PROSE.fullmatch(word[0]):
            is_apart = not self.tokens or self.text[:begin].endswith(("\\ ", "quad ", "~"))
            if self.context.is_lenient and is_apart and not self.open and self.peek(_WORD_ALONE):
                self.position = word.end()
                self.emit("WORD", link_of(word[0], True) or "aside", begin)
                return True
            raise Refusal(
                f"Is {word[0]} a word? Put it in \\text, or put spaces between factors.", begin
            )
        has_bracket = self.text.startswith(("(", "[", "\\left(", "\\left["), word.end())
        if has_bracket and word[0] in _UNKNOWN_FUNCTIONS and self.context.declared is None:
            self._emit_name(name, begin)
            return True
        is_called = len(word[0]) > 2 and has_bracket
        if (is_called or word[0] in ("det", "grad")) and word[0] in _CALLED_WORDS:
            self.position = word.end()
            return self.emit_function(word[0], begin, is_called=True)
        if (
            word[0] not in _GREEK_WORDS
            and word[0] != "const"
            and not self._is_abbreviation(word[0])
        ):
            if not self.context.is_declared(str(name)):
                if hidden := _HIDDEN_FUNCTION.search(word[0]):
                    reason = f"Write \\{hidden[0]} for the function, or put spaces between factors."
                    raise Refusal(reason, begin + hidden.start())
                return False
            factors = [*word[0][:-1], str(name._replace(stem=word[0][-1]))]
            if all(self.context.is_declared(factor) for factor in factors):
                raise Refusal(
                    f"{name} could be one name or a product. Write \\mathrm{{{word[0]}}} "
                    "for the name, or put spaces between the factors.",
                    begin,
                )
        self._emit_name(name, begin)
        return True

    def _scan_name(self) -> bool:
        begin = self.position
        if self.text[begin] == "\\" and (sign := self.take(_NABLA_OR_SUM)):
            self.emit(*(("OPERATOR", "∑") if "Sigma" in sign[0] else ("NABLA", "∇")), begin)
            return True
        letter = letter_at(self.text, begin)
        if not letter:
            return False
        if letter.is_word and not self.context.is_declared(str(letter)):
            self.position = letter.end
            is_italic = self.text.startswith("\\mathit", begin)
            is_operator = self.text.startswith("\\operatorname", begin)
            is_called = not is_italic and self._is_called(letter.stem, is_operator)
            if not (
                is_italic and letter.stem in ALSO_PRODUCTS | OF_SEVERAL_ARGUMENTS
            ) and self.emit_function(letter.stem, begin, is_called):
                return True
            is_named = letter.stem in {*_NAMED_NUMBERS, *_UPRIGHT_SIGNS, "const"}
            if is_operator and not (is_named or self.peek(_BRACKET_NEXT)):
                raise NotUnderstood(f"Unknown function '{letter.stem}'.", begin)
            if re.fullmatch(r"\\(?:text|mbox)\{(?: .*|.* )\}", self.text[begin : letter.end]):
                raise NotUnderstood("This is text, not part of a formula.", begin)
        name = self._with_increment(with_scripts(self.text, letter))
        self._emit_name(self._with_label(self._with_late_subscript(name)), begin)
        return True

    def _is_called(self, word: str, is_operator: bool) -> bool:
        """Whether an upright word has an argument. Re has one only as the real part."""
        if self.peek(r"\s*(?:[-+=<>/^_),}&]|\\(?:cdot|approx|right|[lg]eq?)\b|$)"):
            return False
        if word in ("Re", "Im"):
            return is_operator or bool(self.peek(r"\s*(?:\\left)?\\\{"))
        return word in ("det", "grad", "div", "curl", "rot", "tr", "arg", "erf", "erfc") or bool(
            is_operator or self.peek(_BRACKET_NEXT)
        )

    def _with_increment(self, name: Spelled) -> Spelled:
        """\\Delta t is one quantity, unless a paper declares Δ by itself."""
        if name.stem != "Delta" or str(name) != "Delta":
            return name
        gap = re.compile(r"(?:\s|\\[,!])*").match(self.text, name.end)
        changed = name_at(self.text, gap.end() if gap else name.end)
        if (
            not changed
            or changed.stem in STANDARD_NAMES
            or (changed.is_word and " " in self.text[name.end + 1 : changed.end])
        ):
            return name
        if self.context.is_declared("Delta") and not self.context.is_declared(f"Δ{changed}"):
            return name
        return changed._replace(is_increment=True)

    def _with_late_subscript(self, name: Spelled) -> Spelled:
        """x^2_1 is the square of x_1."""
        caret = _CARET.match(self.text, name.end)
        stop = caret and name.subscript is None and script_end(self.text, caret.end())
        if not stop or not self.text.startswith("_", stop):
            return name
        whole = with_scripts(self.text, name._replace(end=stop))
        self.already_read[stop] = whole.end
        return whole._replace(end=name.end)

    def _with_label(self, name: Spelled) -> Spelled:
        whole = labelled(self.text, name) if self.context.declared is None else None
        if not whole or not self.context.choose("labels", bool(self.context.options.opaque)):
            return name
        self.context.note(f"The superscript {whole.label} is read as a label.", self.position)
        return whole._replace(end=self.already_read.get(whole.end, whole.end))

    def _emit_name(self, name: Spelled, begin: int) -> None:
        self.position = name.end
        text = str(name)
        is_upright = name.is_word and "mathit" not in self.text[begin : name.end]
        is_variable = text != "e" and self.context.is_variable(text)
        is_real = text in ("i", "j") and self.context.options["imaginary"] is False
        is_sign = is_upright and text in _UPRIGHT_SIGNS and not (is_variable or is_real)
        self.emit(*(_UPRIGHT_SIGNS[text] if is_sign else ("NAME", text)), begin)

    def _is_abbreviation(self, word: str) -> bool:
        """Re is the Reynolds number unless e is a name too, and beside it Pr is Prandtl's.

        KE is an energy beside PE, or where the statement defines it.
        """
        if word in ("KE", "PE") and self.context.declared is None:
            is_defined = re.match(r"\W*[KP]E\s*&?=", self.text)
            return bool(is_defined) or ("KE" in self.text and "PE" in self.text)
        if _ABBREVIATIONS.fullmatch(word):
            return self.context.declared is None
        if word not in _NAMED_NUMBERS or not _REYNOLDS.search(self.text):
            return False
        others = re.sub(r"\\[A-Za-z]+|_\{[^{}]*\}|_.|[RPW]e", "", self.text)
        return self.context.declared is None and not re.search(r"e(?!\^)", others)

    def _is_relation(self, command: str, begin: int) -> bool:
        """One that is no equation or inequality. An unknown sign between wide gaps is one too."""
        is_apart = self.text[:begin].rstrip("& ").endswith("quad") and self.peek(r"[\s&]*\\q?quad")
        return command in _UNJUDGED or bool(is_apart)

    def _scan_command(self) -> bool:
        begin = self.position
        if self.text[begin] != "\\":
            return False
        if self.take(rf"{FONT}(?=\s*\{{)"):
            if self.peek(r"\s*\{(?:[^{}\\]|\\[A-Za-z]+\b)*?[^\W\d_]{2}"):
                raise NotUnderstood("Cannot read this text as one name.", begin)
            return True
        match = self.take(r"(?s)\\([A-Za-z]+|.)")
        if not match:
            return False
        command = match[1]
        if command == "div" and not self.follows(*signs.OPERAND_ENDS):
            self.emit("FUNCTION", command, begin)  # the physics package's divergence
        elif command in signs.COMMANDS and not (command == "equiv" and _MOD.search(self.text)):
            self.emit(*signs.COMMANDS[command], begin)
        elif command in signs.BRACKET_COMMANDS:
            self.emit_bracket(signs.BRACKET_COMMANDS[command], begin)
        elif re.fullmatch("[dtc]?frac|[dt]?binom", command):
            self._emit_with_arguments("FRACTION", command, begin, 2)
        elif command == "sqrt" and self.peek(r"\s*\["):
            self._emit_with_arguments("INDEXED_ROOT", command, begin, 2)
        elif command == "sqrt":
            self._emit_with_arguments("ROOT", command, begin, 1)
        elif command == "angle" and self.follows(*signs.OPERAND_ENDS):
            self.emit("FUNCTION", "cis", begin)
        elif command in ("overline", "bar"):
            self._emit_with_arguments("ROOT", "overline", begin, 1)
        elif command == "illegible" and (cause := self.peek(r"\{([^{}]*)\}")):  # from a PDF
            raise InputError(f"Cannot rebuild this formula from the page: {cause[1]}.")
        elif command in DECORATIONS:
            raise NotUnderstood(f"\\{command} must stand on a single name.", begin)
        elif self.context.is_lenient and not self.open and self._is_relation(command, begin):
            self.emit("WORD", "unjudged", begin)
        elif command in _UNJUDGED:
            raise (NotUnderstood if self.open else Refusal)(
                f"Cannot read \\{command}: it is no equation or inequality.", begin
            )
        elif not self.emit_function(command, begin, is_called=command in _OPERATOR_COMMANDS):
            raise NotUnderstood(f"Cannot read \\{command}.", begin)
        return True
