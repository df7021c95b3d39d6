"""What the syntax alone shows about names, before it is known what any of them means."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from lark import Token

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import OF_COMPLEX_NUMBERS, standard_name
from chainsym.reading.formulas.name_parts import name_of
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    first_token,
    is_name,
    is_whole_number,
    names_in,
    side_by_side,
    unbracketed,
    walk,
)

# These are matched against the tokens, with spaces between them.
_CALL = re.compile(r"(?<![^ ])([^\W\d]\S*) \( ([txyz](?: , [txyz])*|s|omega) \)")
_LEIBNIZ = re.compile(r"\{ [d∂] (?:\^ (?:\{ )?\d (?:\} )?)?(\S+) \} \{ [d∂] ([txyz]) ")
_VALUE = re.compile(r"(?:^|, )(\S+) = (?:- )?(?![01] |[01]$)[0-9.]+(?: ,|$)")
_OPERATOR = r"([A-Z]|[A-Za-z]+hat(?:_\w)?|sigma_[xyz123])"
_IN_ORDER = [  # products that make sense only of matrices: AB - BA, (X'X), P D P^{-1}, P^{-1} A P
    re.compile(rf"(?:^|(?<=[=(] )){_OPERATOR} (?!\1 ){_OPERATOR} [-+] \2 \1(?=$| [=)])"),
    re.compile(r"\( (([A-Z])') \2 \)"),
    re.compile(r"\b([A-Z]) ([A-Z]|Lambda) (?:\^ (?:\w|\{ \w \}) )?\1 \^ \{ - 1 \}"),
    re.compile(r"\b([A-Z]) \^ \{ - 1 \} ([A-Z]) \1\b"),
]
_FIELDS = {*"uvwfhpyT", "phi", "psi", "eta", "rho", "theta", "Phi", "Psi"}


def survey(tokens: list[Token], trees: list[Node], context: Context) -> None:
    names = context.names = {str(token) for token in tokens if token.type == "NAME"}
    text = " ".join(tokens)
    for name, variables in _CALL.findall(text):
        letter = name_of(name).letter
        if (
            name in names
            and name not in variables
            and (not letter[1:] or letter in LETTER_COMMANDS)
        ):
            context.learn("depends", name_of(name).base, tuple(variables.split(" , ")))
    for name, variable in _LEIBNIZ.findall(text):
        context.learn("field", name, (variable,))
    for name in _VALUE.findall(text):
        context.learn("quantity", name)
    if re.search(r"\b(?:[Vv]ar|[Cc]ov|[EV]bb)\b", text):
        context.learn("random")
    if len(axes := names & {"ihat", "jhat", "khat"}) > 1 or (
        axes and re.search("[ij]math", context.text)
    ):
        context.facts |= {("vector", axis) for axis in axes}
    # Without an arrow beside them, x̂ and ŷ may be estimates.
    if len(axes := names & {"xhat", "yhat", "zhat"}) > 1 and any(
        "vec" in name_of(n).marks for n in names
    ):
        context.facts |= {("vector", axis) for axis in axes}
    for product in _IN_ORDER if context.options.opaque else ():
        context.facts |= {("matrix", name) for pair in product.findall(text) for name in pair}
    _survey_scripts(names, text, context)
    if not names.isdisjoint("eijIT"):
        _survey_letters([node for tree in trees for node in walk(tree)], text, context)


def _survey_scripts(names: set[str], text: str, context: Context) -> None:
    """y'' and u_t = u_xx show derivatives, and a_{n+1} a sequence."""
    subscripts = defaultdict(set)
    for name in map(name_of, names):
        if name.primes > 1 or (name.primes and f"{name.text} (" in text):
            context.learn("primes", name.base)
        if name.subscript and not name.superscript and context.declared is None:
            subscripts[name.stem].add(name.subscript)
    for stem, found in subscripts.items():
        is_stepped = any(re.fullmatch("[i-n][-+][1-9]", index) for index in found)
        is_stepped |= {"n", "2n"} <= found
        is_defined = not context.is_lenient and re.match(
            rf"{re.escape(stem)}_([nk]) = .*\b\1\b", text
        )
        if (is_stepped or is_defined) and context.options.opaque:
            context.learn("sequence", stem, 1)
        is_second = not found.isdisjoint({"xx", "tt", "xt"}) or stem in ("u", "y", "h")
        is_evolving = found & {"t", "tt", "xt"} and found & {"x", "xx", "yy"} and is_second
        if stem in _FIELDS and (is_evolving or ({"xx", "yy"} <= found and stem != "T")):
            context.learn("subscripts", stem)


def _survey_letters(nodes: list[Node], text: str, context: Context) -> None:
    """e, i and j may be constants, and T a sign."""
    names = context.names
    if "e" in names and any(map(_shows_euler, nodes)):
        context.learn("euler")
    elif "e" in names and re.search(r"(?<![^ ])e(?! \^)(?![^ ])", text):
        context.learn("quantity", "e")
    if "T" in names and _shows_transposes(nodes) and not context.is_variable("T"):
        context.learn("transposes")
    subscripts = "".join(index for name in names if len(index := name_of(name).subscript) < 4)
    for letter in sorted(names & {"i", "j", "I"}):
        is_free = letter not in subscripts and not (letter == "I" and context.is_latex)
        is_phasor = letter == "j" and is_free and any("under" in name_of(n).marks for n in names)
        if context.is_lenient and letter != "I" and text == f"{letter} = sqrt {{ - 1 }}":
            context.learn("unit", letter)
        elif is_phasor or any(_shows_imaginary(n, letter, is_free) for n in nodes):
            context.learn("imaginary", letter)
        elif not is_free or re.search(rf"^{letter} [=<>]|d {letter}\b|\b{letter} \( t", text):
            context.learn("quantity", letter)


def _shows_euler(node: Node) -> bool:
    """Whether e is used as only Euler's number is: as in e^x, e^(-1) or ln(e), but not e^2."""
    children = node.children
    if node.data == "power":
        return is_name(children[0], "e") and not is_whole_number(children[2])
    if node.data == "function":
        return children[2] is not None and is_name(children[2], "e")
    return any(
        name == "ln" and is_name(base_of(unbracketed(argument)), "e")
        for name, argument in _calls_in(node)
    )


def _calls_in(node: Node) -> Iterator[tuple[str, Node]]:
    if node.data == "run":
        for function, argument in pairwise(node.children):
            if function.data == "function":
                yield standard_name(function.children[0]), argument
            elif argument.data == "group" and function.children[0] in ("Re", "Im"):
                yield function.children[0].lower(), argument
    elif node.data == "power" and first_token(node) == "e" and len(node.children[0].children) == 1:
        yield "exp", node.children[2]


def _factors(node: Node) -> list[Node]:
    """The factors above the line, through signs and brackets."""
    node = unbracketed(node)
    if node.data in ("signed", "fraction"):
        return _factors(node.children[1])
    if node.data == "product":
        pairs = zip(["*", *node.children[1::2]], node.children[::2], strict=True)
        return [factor for sign, part in pairs if sign != "/" for factor in _factors(part)]
    return [f for part in node.children for f in _factors(part)] if node.data == "run" else [node]


def _addends(node: Node) -> list[Node]:
    node = unbracketed(node)
    return node.children[::2] if node.data == "sum" else [node]


def _has_factor(node: Node, letter: str) -> bool:
    factors = _factors(node)
    return any(is_name(factor, letter) for factor in factors) or any(
        _has_factor(addend, letter) for f in factors if f.data == "sum" for addend in _addends(f)
    )


def _shows_imaginary(node: Node, letter: str, is_free: bool) -> bool:
    """As in e^(ix), Re(ia), |1 + 2iζr|, cos x + i sin x and jωL, but not the geared speed iω."""
    for name, argument in _calls_in(node):
        if name in OF_COMPLEX_NUMBERS and letter in names_in(argument):
            return True
        is_phase = name == "exp" and _has_factor(argument, letter) and not is_name(argument, letter)
        if is_phase and (letter != "I" or (is_free and not _has_quotient(argument))):
            return True
    if letter == "I" or not is_free:
        return False
    if node.data == "start" and len(node.children) == 3 and names_in(node) == {letter}:
        square, _, value = node.children
        if square.data == "power" and value.data == "signed":  # i^2 = -1
            return True
    if node.data == "start" and any(_is_complex_number(s, letter) for s in node.children[2::2]):
        return True
    is_conjugate = node.data == "postfix" and node.children[1] == "star"
    if (
        node.data == "bars"
        or is_conjugate
        or (node.data == "root" and node.children[0] == "overline")
    ):
        sums = [part for part in walk(node) if part.data == "sum"]
        addends = [addend for part in sums for addend in _addends(part)]
        return any(
            _has_factor(a, letter) and (letter == "j" or not is_name(a, "i")) for a in addends
        )
    if node.data == "sum":
        calls = [
            (name, a) for a in _addends(node) for part in walk(a) for name, _ in _calls_in(part)
        ]
        if letter == "j" and names_in(node) == {"j"} and node.children[-1].data == "run":
            return not is_name(node.children[0], "j")  # 3 + j4
        last = side_by_side(node.children[-1])
        if (
            letter == "j"
            and last[1:]
            and is_name(last[-1], "j")
            and not _has_factor(node.children[0], "j")
        ):
            return True  # a + bj
        has_cosine = any(name == "cos" and not _has_factor(a, letter) for name, a in calls)
        return has_cosine and any(name == "sin" and _has_factor(a, letter) for name, a in calls)
    if node.data in ("run", "product") and letter == "j" and _has_factor(node, letter):
        beside = {*names_in(node), *map(first_token, _factors(node))}
        return any(name.startswith(("omega", "sqrt", "X")) for name in beside)
    return False


def _is_complex_number(side: Node, letter: str) -> bool:
    """A whole side such as 3 + 4i, -1 + i or a + ib. In 2i + 1 and (1 + i)^n it is no unit."""
    if side.data != "sum" or len(side.children) != 3 or letter in names_in(side.children[0]):
        return False
    real, imaginary = (names_in(part) - {letter} for part in side.children[::2])
    are_parts = len(real) == len(imaginary) < 2 and all(name.islower() for name in real | imaginary)
    return are_parts and _has_factor(side.children[2], letter) and "omega" not in imaginary


def _has_quotient(node: Node) -> bool:
    return any(part.data == "product" and "/" in part.children[1::2] for part in walk(node))


def _shows_transposes(nodes: list[Node]) -> bool:
    """T is only ever a whole superscript, of a capital or of a name before another factor."""
    raised = [node for node in nodes if node.data == "power" and is_name(node.children[2], "T")]
    if len(raised) < sum(node.data == "name" and node.children[0] == "T" for node in nodes):
        return False
    leading = {id(part) for node in nodes if node.data == "run" for part in node.children[:-1]}
    for power in raised:
        factors = side_by_side(unbracketed(power.children[0]))
        is_capital = all(first_token(factor)[:1].isupper() for factor in factors)
        is_leading = id(power) in leading and base_of(power).data == "name"
        if is_capital or (is_leading and first_token(power) != "e"):
            return True
    return False


def refuse_e_in_its_own_exponent(exponent: Node) -> None:
    for node in walk(exponent):
        for factor in node.children if node.data in ("run", "product") else []:
            if not isinstance(factor, str) and is_name(factor, "e"):
                raise Refusal(
                    "Is this e Euler's number, like the base, or a variable? "
                    "Write exp(…) for the power.",
                    factor,
                )
