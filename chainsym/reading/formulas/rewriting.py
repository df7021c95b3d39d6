"""LaTeX's packages and decorations, put into the few commands that the scanner knows."""

import re

from chainsym.reading.formulas.latex_command import Command, Rule
from chainsym.reading.formulas.latex_names import SPACE, letter_at, name_at, script_end
from chainsym.reading.formulas.latex_packages import PACKAGE_RULES
from chainsym.reading.formulas.limits import MOST_CHARACTERS
from chainsym.reading.formulas.source import Part, Source
from chainsym.reading.formulas.syntax import Refusal

_ARROW = r"\\(?:(?:up|down|right|left|ne|se|nw|sw)arrow|(?:curve|circle)arrow(?:left|right)|to)\b"
_POSITIVE_DIRECTION = (  # as before a sum of forces
    rf"(?P<name>)(?<!\S)\(?(?:\+\s*{_ARROW}|{_ARROW}\s*\^?\+)\)?(?=(?:{SPACE}|&)*\\(?:sum|Sigma))"
)
_NAME = r"(?<![\w\\])(?:[A-Za-z]|\\[a-z]+)(?:_\w|_\{\w+\})?"
_REALS = r"\\in\s*\\mathbb\s*\{R\}(?:\^\w|\^\{[\w\s\\]*\})?(?![_^\w])"
_AMONG_THE_REALS = (  # which every name is anyway
    rf"(?P<name>)(?:(?:,|\\q?quad|\\forall)(?:{SPACE}|\\forall){{0,4}}(?:{_NAME},\s*){{0,5}}{_NAME}\s*{_REALS}"
    rf"|{_REALS}|\\forall(?:{SPACE}){{0,3}}{_NAME}(?=[\s.,]*$))"
)
_MOST_BOLD_COMMANDS = 12
_RELATION = re.compile(r"\s*(?:[=<>]|\\(?:approx|equiv|[lg]eq?|Rightarrow|implies|sim))\s*")


def _only_content(command: Command) -> list[Part]:
    """A box or a brace is no bracket: under a brace, a - b + c is still a - b + c."""
    if command.name in ("textcolor", "colorbox", "cancelto"):
        command.enclosed("[")
        command.argument()
    content = command.argument()
    if command.name.endswith(("brace", "bracket")) and command.take(r"[_^]\s*"):
        command.end = script_end(command.text, command.end) or command.end
    is_script = command.text[: command.begin].rstrip().endswith(("^", "_"))
    return ["{", content, "}"] if is_script else [" ", content, " "]


def _nothing(command: Command) -> list[Part]:
    command.enclosed("[")
    command.argument()
    return [{"intertext": r"\\", "shortintertext": r"\\"}.get(command.name, " ")]


def _space(command: Command) -> list[Part]:
    size = command.text[command.argument()]
    return [r"\," if re.match(r"\s*(?:-|0?\.[0-2]|[0-9.]+\s*(?:ex|pt|mm|mu))", size) else r"\quad "]


def _annotated_relation(command: Command) -> list[Part] | None:
    command.argument()
    if command.take("(?=[=<>])"):
        return [" "]
    relation = command.argument()
    return [" ", relation, " "] if _RELATION.fullmatch(command.text[relation]) else None


def _partial_by_subscript(command: Command) -> list[Part] | None:
    """∂_x. An index, as in ∂_i or ∂_μ, names no variable."""
    script = command.take(r"(?:\^([1-4]))?_(?:([xyztrs]|\\theta|\\(?:var)?phi)|\{([xyztr]{1,4})\})")
    if not script:
        return None
    power = command.take(r"\^(?:([1-4])|\{([1-4])\})")
    raised = script[1] or (power and (power[1] or power[2]))
    variables = ([script[2]] if script[2] else list(script[3])) * int(raised or 1)
    below = "".join(rf"\partial {variable}" for variable in variables)
    return [rf"\frac{{\partial^{{{len(variables)}}}}}{{{below}}}"]


def _invisible_bracket(command: Command) -> list[Part] | None:
    """\\left. pairs with the bar of an evaluation, or with the brace after cases."""
    depth = 1
    for size in re.compile(r"\\(left|right)\b").finditer(command.text, command.end):
        depth += 1 if size[1] == "left" else -1
        if not depth:
            inner, command.end = slice(command.end, size.start()), size.end()
            if command.take(r"\||\\r?vert\b|\](?=\s*[_^])"):
                return ["[", inner, "]"]
            return [" ", inner, " "] if command.take(r"\\\}|\\rbrace") else None
    return None


def _array_of_cases(command: Command) -> list[Part] | None:
    environment = command.take(r"\\begin\{(array|aligned|matrix|split|gathered)\}")
    if not environment:
        return None
    if environment[1] == "array":
        command.argument()
    ending = re.compile(rf"\\end\{{{environment[1]}\}}\s*\\right\s*\.")
    if not (last := ending.search(command.text, command.end)):
        return None
    rows, command.end = slice(command.end, last.start()), last.end()
    return [r"\begin{cases}", rows, r"\end{cases}"]


def _plain_table(command: Command) -> list[Part] | None:
    """Plain TeX's \\pmatrix{a & b \\cr c & d}, and the usual macros for it."""
    name = {"cases": "cases", "eqalign": "aligned", "vmat": "vmatrix"}.get(command.name, "pmatrix")
    rows = command.enclosed()
    is_table = rows and re.search(r"&|\\cr|\\\\", command.text[rows])
    return [rf"\begin{{{name}}}", rows, rf"\end{{{name}}}"] if rows and is_table else None


def _text_around_mathematics(command: Command) -> list[Part] | None:
    inner = command.argument()
    content = command.text[inner]
    if not re.sub(rf"{SPACE}|[.,;]", "", content):
        return [r"\ ", inner, " "]
    mathematics = re.search(r"\$([^$]*)\$", content)
    if not mathematics or re.match(r"\^|\\(?:cdot|mu|Omega)$", mathematics[1]):
        return None  # at most a unit such as m$^2$
    low, high = (inner.start + offset for offset in mathematics.span(1))
    before, after = slice(inner.start, low - 1), slice(high + 1, inner.stop)
    return [r"\text{", before, " }", slice(low, high), r"\text{ ", after, "}"]


def _bold(command: Command) -> list[Part] | None:
    """Bold over more than one name, as in \\mathbf{Ax + b}, is bold on each."""
    if command.name == "bf":
        rest = command.take(r"((?:[^{}]|\{[^{}]*\})*)\}")
        return [r"\mathbf{", slice(*rest.span(1)), "}"] if rest else None
    if letter_at(command.text, command.begin):
        return None
    inner = command.argument()
    if command.name == "textbf" and re.search("[a-z]{2}", command.text[inner]):
        return [r"\text{", inner, "}"]
    if command.text.count("\\", inner.start, inner.stop) > _MOST_BOLD_COMMANDS:
        raise Refusal("Set each name in bold by itself.", command.begin)
    parts: list[Part] = [" "]
    position = inner.start
    while position < inner.stop:
        letter = letter_at(command.text[: inner.stop], position)
        if letter:
            parts += [r"\mathbf{", slice(position, letter.end), "}"]
            position = letter.end
        else:
            other = re.compile(r"(?s)[_^](?:\{[^{}]*\}|\w)|\\[A-Za-z]+|.")
            piece = other.match(command.text, position, inner.stop)
            assert piece
            parts.append(slice(*piece.span()))
            position = piece.end()
    return [*parts, " "]


def _prescript(command: Command) -> list[Part] | None:
    """The frames around a name or a matrix, all in one subscript after it."""
    if command.name == "prescript":
        scripts: tuple[Part, Part] = command.argument(), command.argument()
    else:
        scripts = _scripts(command)
    upper, lower = scripts
    letter = letter_at(command.text, len(command.text) - len(command.text[command.end :].lstrip()))
    if not letter:
        return ["(", command.argument(), ")_{", upper, "|", lower, "}"]
    base, command.end = slice(command.end, letter.end), letter.end
    is_power = re.compile(r"(?:_\w|_\{\w*\})?\^\{?(?:[-0-9T]|\\[a-z])").match(
        command.text, letter.end
    )
    raised, lowered = _scripts(command, "_" if is_power else "^_")
    after: list[Part] = ["|", raised, "|", lowered] if lowered else ["|", raised] if raised else []
    return [base, "_{", upper, "|", lower, *after, "}"]


def _scripts(command: Command, marks: str = "^_") -> tuple[Part, Part]:
    """The upper and the lower script that come next, in either order."""
    found: dict[str, Part] = {}
    while mark := command.take(f"([{re.escape(marks)}])"):
        found[mark[1]] = command.argument()
    return found.get("^", ""), found.get("_", "")


def _lower_script_first(command: Command) -> list[Part] | None:
    sign = slice(command.begin, command.end)
    command.take(r"\^\s*")
    stop = script_end(command.text, command.end)
    if stop is None or not command.text[stop:].lstrip().startswith("_"):
        return None
    upper = slice(command.end, stop)
    command.end = stop
    command.take("_")
    return [sign, "_{", command.argument(), "}^", upper, " "]


def _braced_font(command: Command) -> list[Part] | None:
    """\\text R and \\rm{kg}."""
    if command.name == "rm" and not command.text.startswith("{", command.end):
        return None
    return [r"\mathrm{", command.argument(), "}"]


def _printed_call(command: Command) -> list[Part] | None:
    """SymPy prints f(x) as f{\\left(x \\right)}."""
    head = re.search(rf"(?:{_NAME}|\\operatorname\{{\w+\}})$", command.text[: command.begin][-40:])
    is_name = head and letter_at(head[0], 0) and not head[0].endswith("frac")
    inner = command.enclosed() if is_name else None
    return [inner] if inner and command.text[inner].endswith(r"\right)") else None


def _angle(command: Command) -> list[Part] | None:
    """The angle of a phasor. A bare number beyond 2π is in degrees."""
    inner = command.enclosed() if command.name == "phase" else None
    number = re.compile(r"\s*([-+]?\s*([0-9]+)(?:(?:[.,]|\{,\})[0-9]+)?)(?![0-9.,])\s*")
    degrees = re.compile(r"\^\s*(?:\\circ|\{\s*\\circ\s*\})|°|\\degree")
    as_typed: list[Part] | None = [r"\angle(", inner, ")"] if inner else None
    if not (found := number.match(command.text, inner.start if inner else command.end)):
        return as_typed
    mark = degrees.match(command.text, found.end())
    stop = (mark or found).end()
    if stop < inner.stop if inner else not mark and re.match(r"[\w/]|\\pi", command.text[stop:]):
        return as_typed
    command.end = max(command.end, stop)
    return [r"\angle(", slice(*found.span(1)), r"^\circ" * bool(mark or int(found[2]) > 6), ")"]


_STARTS_STATEMENT = re.compile(
    r"(?:^|(?<!\\)[,;:$]|\\(?:q?quad|forall|\\|text\s*\{[^{}]*\}))(?:[\s&~]|\\[,;: ])*$"
)


def _in_interval(command: Command) -> list[Part] | None:
    name = slice(command.begin, command.begin + len(command.name))
    ends = command.take(r"([(\[])([^][(),;]{1,40})[,;]([^][(),;]{1,40}?)(?:\\right)?([)\]])")
    if not ends or not _STARTS_STATEMENT.search(command.text[: command.begin][-80:]):
        return None  # in 1 + r ∈ (1, 2) it is not r that lies there
    low, high = (r" \le " if ends[side] in "[]" else " < " for side in (1, 4))
    return [slice(*ends.span(2)), low, name, high, slice(*ends.span(3))]


_BY_NAMES: dict[str, Rule] = {
    "boxed cancel bcancel xcancel cancelto smash ensuremath mathclap mathrlap mathllap lefteqn "
    "underbrace overbrace underbracket overbracket textcolor colorbox shoveleft shoveright "
    "mathnormal mathbin mathrel mathlarger mathsmaller Aboxed alert emph": _only_content,
    "color phantom vphantom hphantom label tag vspace intertext shortintertext index": _nothing,
    "hspace mspace": _space,
    "overset underset stackrel": _annotated_relation,
    "partial": _partial_by_subscript,
    "nicefrac sfrac flatfrac": lambda command: [r"\frac"],
    "limits nolimits mathord": lambda command: [" "],
    "text mbox textrm": _text_around_mathematics,
    "mathbf boldsymbol bm pmb textbf": _bold,
    "not": lambda command: [r"\ne "] if command.take(r"=|\\equiv\b") else None,
    "triangle": lambda command: [r"\Delta "],
    "prescript": _prescript,
    "matrix pmatrix mat pmat bmat vmat cases eqalign": _plain_table,
}
_RULES = {
    name: rule for names, rule in (_BY_NAMES | PACKAGE_RULES).items() for name in names.split()
}
_SHAPES: dict[str, Rule] = {
    rf"\\(?P<name>{'|'.join(_RULES)})(?![A-Za-z])\*?": lambda command: _RULES[command.name](
        command
    ),
    r"\\(?P<name>left)\s*\.": _invisible_bracket,
    r"\{\\rm\s*\{(?P<name>[^{}]*)\}\}": lambda command: [rf"\mathrm{{{command.name}}}"],
    r"\\(?P<name>text|textrm|mathrm|rm)(?:\s+(?=\w)|(?<=\\rm)(?=\{))": _braced_font,
    r"(?P<name>)\\cdot\s*\\cdot\s*\\cdot(?![a-z])": lambda command: [r"\cdots "],
    r"\^\{\\prime\s*(?P<name>[2-9])\}": lambda command: [f"'^{command.name}"],
    r"(?<=[0-9])(?<!_[0-9])(?P<name>)\^(?:o|\{o\})": lambda command: [r"^\circ "],
    r"\\(?:mathrm|text)\{(?P<name> ?[kM]?VA)(?:_r\}|_\{r\}\}|\}_r|\}_\{r\})": lambda command: [
        rf"\mathrm{{{command.name}}}"  # reactive power
    ],
    _AMONG_THE_REALS: lambda command: [" "],
    rf"(?P<name>{_NAME})\s*\\in\s*(?:\\left)?(?=[(\[])": _in_interval,
    _POSITIVE_DIRECTION: lambda command: [" "],
    r"\\(?P<name>left)\s*(?:\\\{|\\lbrace)(?=\s*\\begin)": _array_of_cases,
    r"\{\s*\\(?P<name>bf)\b": _bold,
    r"\\(?P<name>bf)(?=[{ ])": lambda command: [r"\mathbf{", command.argument(), "}"],
    r"\\(?P<name>vec|overrightarrow|mathbf)\s*(?:\{\s*0\s*\}|0)(?:_\w|_\{[^{}]*\})?": lambda _: [
        "{0}"
    ],
    r"(?<!\\frac)(?<![\^_\]])(?P<name>)(?=\{\\left\()": _printed_call,
    r"(?:\\(?P<name>angle|phase)|∠)": _angle,
    r"(?:\{\}|^\s*|(?<=[=+(&])\s+)(?P<name>)(?=\^(?!\s*\{?\\circ))": _prescript,
    r"(?P<name>\\o?int|\\sum|\\prod|[]|])(?=\s*\^)": _lower_script_first,
}
_PATTERNS = [(re.compile(pattern), rule) for pattern, rule in _SHAPES.items()]


_IN_DOCUMENTS: dict[str, Rule] = {  # what is printed counts there, and not what was meant
    r"(?<!\\)_(?P<name>max|min|in|out|eff|tot|ref|avg|rms|eq|net|[0-9]{2})(?![a-z0-9_])": (
        lambda command: [f"_{{{command.name}}}"]
    ),
    r"(?<!\\)_(?P<name>[A-Za-z])(?=[a-z])": lambda command: [f"_{{{command.name}}}"],
}
_LENIENT_PATTERNS = [
    *_PATTERNS,
    *((re.compile(shape), rule) for shape, rule in _IN_DOCUMENTS.items()),
]
_WHOLE = re.compile(
    rf"(?P<name>{_NAME}(?:\s*,\s*{_NAME}){{0,3}})\s*\\in\s*\\mathbb\s*\{{?(?P<set>[NZ])\}}?"
    r"(?P<zero>_0|_\{0\})?(?![_^])"
)


def whole_names(text: str) -> list[str]:
    """The n of n ∈ ℤ."""
    found = _WHOLE.finditer(text) if "mathbb" in text else ()
    typed = (name.strip() for names in found for name in names["name"].split(","))
    return [str(name) for text in typed if (name := name_at(text, 0))]


def rewrite(source: Source, is_lenient: bool) -> None:
    for found in [] if is_lenient else [*_WHOLE.finditer(source.text)][::-1]:
        low = r"> -\infty" if found["set"] == "Z" else r"\ge 0" if found["zero"] else "> 0"
        source.replace(found.end("name"), found.end(), [low])
    for pattern, rule in _LENIENT_PATTERNS if is_lenient else _PATTERNS:
        position = 0
        while match := pattern.search(source.text, position):
            command = Command(source.text, match)
            try:
                parts = rule(command)
            except Refusal:
                if not is_lenient:
                    raise
                parts = None
            if parts is not None:
                source.replace(command.begin, command.end, parts)
            position = match.start() + 1
            if len(source.text) > 4 * MOST_CHARACTERS:
                raise Refusal("The formula is too long once its commands are written out.", 0)
