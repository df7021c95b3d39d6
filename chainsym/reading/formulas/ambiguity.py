"""Constructions that the grammar accepts but that people read in more than one way."""

import re
from itertools import pairwise

from lark import Token

from chainsym.reading.formulas.functions import LOGARITHMS, ROOTS, STANDARD_NAMES, TRIGONOMETRIC
from chainsym.reading.formulas.names import LETTER_COMMANDS
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    base_of,
    end,
    factors_of,
    first_token,
    is_bare_call,
    is_whole_number,
    last_token,
    start,
    unbracketed,
)

_VECTOR = re.compile(r"\w+?(?:vec|bm)(?:_|'|$)")
_ALSO_FUNCTIONS = {"gamma", "Gamma", "\\Gamma", "Γ", "Delta", "\\Delta", "Δ"}


def is_name(node: Node, name: str) -> bool:
    node = unbracketed(node)
    return node.data == "name" and node.children[0] == name


def means_euler(tree: Node) -> bool:
    """Whether e is used as only Euler's number is: as in e^x, e^(-1) or ln(e), but not e^2."""
    for node in tree.iter_subtrees():
        children = node.children
        if node.data == "power" and is_name(children[0], "e") and not is_whole_number(children[2]):
            return True
        if node.data == "function" and children[2] is not None and is_name(children[2], "e"):
            return True
        if node.data == "run":
            for function, argument in pairwise(children):
                is_logarithm = function.data == "function" and function.children[0] in ("ln", "log")
                if is_logarithm and is_name(base_of(unbracketed(argument)), "e"):
                    return True
    return False


def refuse_e_in_its_own_exponent(exponent: Node) -> None:
    for node in exponent.iter_subtrees():
        for factor in node.children if node.data in ("run", "product") else []:
            if not isinstance(factor, str) and is_name(factor, "e"):
                raise Refusal(
                    "Is this e Euler's number, like the base, or a variable? "
                    "Write exp(…) for the power.",
                    factor,
                )


def refuse_unclear_neighbours(left: Node, right: Node, text: str, is_latex: bool) -> None:
    """Refuse two factors side by side that may be no product."""
    touching = end(left) == start(right)
    if last_token(left).type == "PERCENT":
        raise Refusal("% means per cent. Write * to multiply by it.", last_token(left))
    refuse_vector_product(left, right)
    if first_token(right).type == "NUMBER":
        after_digits = last_token(left).type in ("NUMBER", "DEGREE")
        is_digit_group = re.match("0[0-9]", first_token(right))
        if (
            left.data == "number"
            or is_digit_group
            or (after_digits and (touching or right.data == "number"))
        ):
            raise Refusal("Two numbers stand side by side. Put an operator between them.", right)
        if touching and right.data == "number" and last_token(left) in (")", "]"):
            raise Refusal("Is this number a factor or an exponent? Write * or ^.", right)
    if right.data == "group" and is_whole_number(right):
        if first_token(right) == "{" and left.data == "number":
            raise Refusal("Two numbers stand side by side. Put an operator between them.", right)
        if not touching and first_token(right) == "(" and not text[end(right) :].strip("$ .,"):
            raise Refusal("Is this the number of the equation? Remove it, or write *.", right)
    is_numeric_fraction = right.data == "fraction" and all(map(is_whole_number, right.children[1:]))
    if is_numeric_fraction and left.data == "number" and is_whole_number(left):
        raise Refusal("This could be a mixed number or a product. Write + or \\cdot.", right)
    if left.data == "power" and touching and not is_latex and right.data != "function":
        base, caret, exponent = left.children
        is_open_ended = caret != "raised" and last_token(exponent).type != "CLOSE"
        if is_open_ended and (
            exponent.data != "number" or base.data == "number" or is_name(base, "e")
        ):
            raise Refusal("Where does the exponent end? Put it in brackets, or write *.", right)


def refuse_sum(name: Node) -> None:
    if name.data == "name" and is_name(name, "Sigma"):
        raise Refusal("A sum cannot be read from text. If Σ is a factor, write * after it.", name)


def refuse_vector_product(left: Node, right: Node) -> None:
    """Read as numbers, a × b and b × a would be equal."""
    if all(_VECTOR.match(token) for token in (last_token(left), first_token(right))):
        raise Refusal("A product of vectors cannot be read. Write it in components.", right)


def refuse_bracketed_name(opening: Token, inner: Node) -> None:
    """In Russian papers [σ] is the allowable stress, and no bracket."""
    if opening == "[" and (is_name(inner, "sigma") or is_name(inner, "tau")):
        raise Refusal("In square brackets, is this an allowable stress? Rename it.", opening)


def refuse_unclear_product(left: Node, times: Token, right: Node) -> None:
    """In print, sin 2·α and cos 2·π·f·t take the whole product."""
    refuse_vector_product(left, right)
    call = _factors(left)[-1]
    if not is_bare_call(call) or first_token(right).type == "FUNCTION":
        return
    name = first_token(call[0])
    is_constant = all(node.data == "number" or is_name(node, "pi") for node in call[1:])
    if is_constant and STANDARD_NAMES[name] in TRIGONOMETRIC:
        raise Refusal(f"Is this product inside the argument of {name}? Add brackets.", times)


def _factors(node: Node) -> list[list[Node]]:
    while node.data == "signed":
        node = node.children[1]
    return factors_of(node.children if node.data == "run" else [node])


def refuse_unclear_division(top: Node, slash: Token, bottom: Node) -> None:
    """Refuse a/bc, sin x/2, x^1/2 and 1/2°."""
    above, below = _factors(top)[-1], _factors(bottom)
    if len(below) > 1:
        raise Refusal(
            "Is this factor above or below the line? Add brackets, or write *.", below[1][0]
        )
    if is_bare_call(above) and first_token(bottom).type != "FUNCTION":
        name = first_token(above[0])
        if STANDARD_NAMES[name] not in ROOTS:
            raise Refusal(f"Is this division inside the argument of {name}? Add brackets.", slash)
    last = above[-1]
    if last.data == "power" and last.children[1] != "raised":
        exponent = last.children[2]
        is_root = last_token(exponent) == "1" and is_whole_number(bottom)
        is_decay = is_name(last.children[0], "e") and exponent.data == "signed"
        if is_root or (is_decay and last_token(exponent).type == "NAME"):
            raise Refusal("Is this division inside the exponent? Add brackets.", slash)
    if top.data == "number" and bottom.data == "scaled":
        raise Refusal(
            "Does this sign apply to the whole fraction? Add brackets.", last_token(bottom)
        )


def refuse_unclear_multiple(call: list[Node], following: Node) -> None:
    """In print, sin(n+1)x is the sine of (n+1)x."""
    function, argument = call[0], call[-1]
    if function.data != "function" or STANDARD_NAMES[first_token(function)] not in TRIGONOMETRIC:
        return
    is_sum = first_token(argument) == "(" and unbracketed(argument).data == "sum"
    if is_sum and following.data == "name":
        raise Refusal(
            f"Is this factor inside the argument of {first_token(function)}? "
            "Add brackets, or write *.",
            following,
        )


def refuse_unknown_call(name: Node, following: Node, text: str, is_declared: bool) -> None:
    """t(z-1) is a product, but f(x) and foo(x+1) look like functions that are not known."""
    group = base_of(following)
    if name.data != "name" or group.data != "group" or first_token(group) == "{":
        return
    spelling = text[start(name) : end(name)]
    stem = re.split("[_']", name.children[0].lstrip("Δ"))[0]
    is_word = len(stem) > 1 and stem not in LETTER_COMMANDS and spelling.startswith(stem)
    is_lone = len(group.children) > 3 or group.children[1].data in ("name", "number")
    if is_lone or (not is_declared and (is_word or spelling in _ALSO_FUNCTIONS)):
        raise Refusal(f"Unknown function '{spelling}'. For a product, write {spelling}*(…).", name)


def refuse_derivative(top: Node, bottom: Node) -> None:
    """Read as products, the two d of dy/dx would cancel."""
    top, bottom = unbracketed(top), unbracketed(bottom)
    if bottom.data != "run" or not is_name(bottom.children[0], "d"):
        return
    if is_name(base_of(top.children[0] if top.data == "run" else top), "d"):
        raise Refusal(
            "This looks like a derivative, which cannot be read from text. "
            "If d is a factor, write \\cdot after it.",
            bottom,
        )


def refuse_unclear_argument(function: Node, factors: list[Node], text: str, is_latex: bool) -> None:
    """Without brackets, an argument of several factors must be as plain as 2x or ωt."""
    name = function.children[0]
    needs_spaces = is_latex and not text[start(factors[0])].isalpha()  # \omega_0 t, 2\pi f t
    for left, right in pairwise(factors):
        gap = text[end(left) : start(right)]
        is_tight = not gap or left.data == "number" or (gap.isspace() and needs_spaces)
        if left.data == "number" and "\\" in gap and STANDARD_NAMES[name] in LOGARITHMS:
            is_tight = False  # \ln 2\,t
        is_simple = left.data in ("number", "name") and base_of(right).data == "name"
        if not (is_tight and is_simple) or STANDARD_NAMES[name] in ROOTS:
            raise Refusal(f"Where does the argument of {name} end? Put it in brackets.", right)


def refuse_unclear_power(function: Node, power: Node, is_latex: bool) -> None:
    """In print, ln(x)^2 is often ln(x²), and \\sin{x}^2 looks like sin x²."""
    name, group = function.children[0], power.children[0]
    if first_token(group) == "{":
        is_unclear = group.children[1].data != "group"
    else:
        is_unclear = is_latex and STANDARD_NAMES[name] in LOGARITHMS
    if is_unclear or function.children[-1] is not None:
        raise Refusal(
            f"Is this a power of {name} or of its argument? Add brackets.", power.children[1]
        )
