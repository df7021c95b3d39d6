"""Constructions that the grammar accepts but that people read in more than one way."""

import re
from itertools import pairwise

from lark import Token, Tree

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.functions import LOGARITHMS, ROOTS, TRIGONOMETRIC, standard_name
from chainsym.reading.formulas.syntax import (
    Node,
    NotUnderstood,
    Refusal,
    base_of,
    end,
    factors_of,
    first_token,
    is_bare_call,
    is_name,
    is_whole_number,
    last_token,
    names_in,
    run_of,
    side_by_side,
    start,
    unbraced,
    unbracketed,
    walk,
)

_ANGLES = {*"xyztua", "pi", "theta", "phi", "psi", "alpha", "beta", "omega"}
_UNIT_LETTERS = {"s", "m", "h"}


def refuse_unclear_neighbours(left: Node, right: Node, context: Context) -> None:
    """Refuse two factors side by side that may be no product."""
    text, is_latex = context.text, context.is_latex
    touching = end(left) == start(right)
    if last_token(left).type == "PERCENT":
        raise Refusal("% means per cent. Write * to multiply by it.", last_token(left))
    if first_token(right).type == "NUMBER":
        after_digits = last_token(left).type in ("NUMBER", "DEGREE")
        is_digit_group = re.match("0[0-9]", first_token(right))
        if (
            left.data == "number"
            or is_digit_group
            or (after_digits and (touching or right.data == "number"))
        ):
            raise Refusal("Two numbers stand side by side. Put an operator between them.", right)
        is_among_factors = is_latex and text[end(right) : end(right) + 1].isalpha()
        is_bare = touching and right.data == "number" and not is_among_factors
        if is_bare and last_token(left) in (")", "]"):
            raise Refusal("Is this number a factor or an exponent? Write * or ^.", right)
    if (
        right.data == "group"
        and first_token(right) == "{"
        and first_token(right.children[1]).type == "SIGN"
    ):
        raise Refusal("Braces print nothing. Is this a sum or a product? Use brackets.", right)
    if right.data == "group" and is_whole_number(right):
        if first_token(right) == "{" and left.data == "number":
            raise Refusal("Two numbers stand side by side. Put an operator between them.", right)
        if not touching and first_token(right) == "(" and not text[end(right) :].strip("$ .,"):
            raise Refusal("Is this the number of the equation? Remove it, or write *.", right)
    is_numeric_fraction = right.data == "fraction" and all(map(is_whole_number, right.children[1:]))
    sizes = (
        [int(first_token(unbracketed(n))) for n in right.children[1:]]
        if is_numeric_fraction
        else []
    )
    if sizes and sizes[0] < sizes[1] and left.data == "number" and is_whole_number(left):
        raise Refusal("This could be a mixed number or a product. Write + or \\cdot.", right)
    if left.data == "power" and touching and not is_latex and right.data != "function":
        base, caret, exponent = left.children
        is_open_ended = caret != "raised" and last_token(exponent).type != "CLOSE"
        if is_open_ended and (
            exponent.data != "number" or base.data == "number" or is_name(base, "e")
        ):
            raise Refusal("Where does the exponent end? Put it in brackets, or write *.", right)


def refuse_unclear_product(left: Node, times: Token, right: Node) -> None:
    """In print, sin 2·α and cos 2·π·f·t take the whole product."""
    call = _factors(left)[-1]
    if not is_bare_call(call) or first_token(right).type == "FUNCTION":
        return
    name = first_token(call[0])
    is_constant = all(node.data == "number" or is_name(node, "pi") for node in call[1:])
    if is_constant and standard_name(name) in TRIGONOMETRIC:
        raise Refusal(f"Is this product inside the argument of {name}? Add brackets.", times)


def refuse_convolution(left: Node, times: Token, right: Node, context: Context) -> None:
    ends = side_by_side(left)[-1], side_by_side(right)[0]
    are_signals = all(node.data == "applied" for node in ends) and "t" in names_in(left)
    is_starred = context.spelling(times) in ("\\ast", "∗") or (context.is_lenient and times == "*")
    is_plain = is_starred and (are_signals or {*map(first_token, ends)} == {"f", "g"})
    text = context.text
    are_in_time = all("t" in names_in(n) or context.spelling(n) == "1" for n in (left, right))
    is_side = not text[: start(left)].strip() and text[end(right) :].lstrip().startswith("=")
    may_be = (is_starred or times == "*") and context.is_latex and are_in_time and is_side
    if is_plain or (may_be and context.options.opaque and context.choose("convolutions", False)):
        raise NotUnderstood("Cannot read a convolution.", times)


def _factors(node: Node) -> list[list[Node]]:
    while node.data == "signed":
        node = node.children[1]
    return factors_of(node.children if node.data == "run" else [node])


def divisor_and_rest(top: Node, slash: Token, bottom: Node, context: Context) -> list[Node]:
    """What stands below the line, and then what the caller takes to stand beside it."""
    _refuse_unclear_division(top, slash, bottom)
    below, reach = _factors(bottom), context.options["slash"]
    has_unit = any(node.data in ("quantity", "unit") for node in walk(top))
    if bottom.data == "quantity" and not has_unit and not names_in(top):  # 1/2 m
        digits, unit = bottom.children
        below = [[Tree("number", [digits])], [Tree("unit", [unit])]]
    is_apart = (
        len(below) == 2 and below[1][0].data in ("unit", "differential") and bottom.data == "run"
    )
    if len(below) == 1 or (reach == "wide" and not is_apart):
        return [bottom]
    if (reach is None and not is_apart) or bottom.data == "signed":
        reason = "Is this factor above or below the line? Add brackets, or write *."
        raise Refusal(reason, below[1][0], ("slash", "wide"), ("slash", "narrow"))
    return [run_of(factor) for factor in below]


def _refuse_unclear_division(top: Node, slash: Token, bottom: Node) -> None:
    """Refuse sin x/2, x^1/2 and 1/2°."""
    above = _factors(top)[-1]
    if is_bare_call(above) and first_token(bottom).type != "FUNCTION":
        name = first_token(above[0])
        if standard_name(name) not in ROOTS:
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
    if function.data != "function" or standard_name(first_token(function)) not in TRIGONOMETRIC:
        return
    is_sum = first_token(argument) == "(" and unbracketed(argument).data == "sum"
    if is_sum and following.data == "name" and following.children[0] in _ANGLES:
        raise Refusal(
            f"Is this factor inside the argument of {first_token(function)}? "
            "Add brackets, or write *.",
            following,
        )


def refuse_unclear_power(function: Node, power: Node, is_latex: bool) -> None:
    """In print, ln(x)^2 is often ln(x²), and \\sin{x}^2 looks like sin x²."""
    name, group = function.children[0], power.children[0]
    if first_token(group) == "{":
        is_unclear = group.children[1].data != "group"
    else:
        is_unclear = is_latex and standard_name(name) in LOGARITHMS
    if is_unclear or function.children[-1] is not None:
        raise Refusal(
            f"Is this a power of {name} or of its argument? Add brackets.", power.children[1]
        )


def refuse_unclear_exponent(exponent: Node) -> None:
    if exponent.data in ("postfix", "labelled"):
        raise Refusal("Does this belong to the exponent? Add brackets.", exponent.children[1])


def refuse_unclear_evaluation(addends: tuple[Node, ...]) -> None:
    """In x^2 + x |_0^1 the bar may apply to both terms."""
    for index, addend in enumerate(addends):
        if index and addend.data == "evaluation" and addend.children[0] == "|":
            earlier = [
                node for node in addends[:index] if node.data not in ("evaluation", "operation")
            ]
            is_bounded = addend.children[-2] is not None
            if is_bounded and any(
                names_in(node) & names_in(addend.children[1]) for node in earlier
            ):
                raise Refusal(
                    "How far back does this bar reach? Add square brackets.", addend.children[2]
                )


def refuse_italic_unit(top: Node, bottom: Node) -> None:
    """In \\frac{3\\text{ m}}{s} the s is a unit too."""
    letter = base_of(unbraced(bottom))
    if (
        unbraced(top).data == "quantity"
        and letter.data == "name"
        and letter.children[0] in _UNIT_LETTERS
    ):
        raise Refusal("Is this letter a unit or a variable? Set a unit upright.", letter)


def with_clear_argument(factor: list[Node], context: Context) -> list[list[Node]]:
    """Without brackets, an argument of several factors must be as plain as 2x or ωt.

    Where the caller takes it for narrow, the rest is returned as factors of their own.
    """
    first = next((i for i, node in enumerate(factor) if node.data != "function"), 0)
    if not first:
        return [factor]
    name, text = factor[first - 1].children[0], context.text
    needs_spaces = context.is_latex and not text[start(factor[first])].isalpha()  # \omega_0 t
    for index, (left, right) in enumerate(pairwise(factor[first:]), first + 1):
        gap = text[end(left) : start(right)]
        is_tight = not gap or left.data == "number" or (gap.isspace() and needs_spaces)
        if left.data == "number" and "\\" in gap and standard_name(name) in LOGARITHMS:
            is_tight = False  # \ln 2\,t
        is_simple = left.data in ("number", "name") and base_of(right).data == "name"
        is_rate = left.data == "name" and left.children[0] not in ("x", "y", "t", "theta", "phi")
        if gap.isspace() and is_rate and (is_name(right, "t") or is_name(right, "x")):
            is_tight |= context.is_latex and standard_name(name) not in LOGARITHMS  # \sin b t
        if is_tight and is_simple and standard_name(name) not in ROOTS:
            continue
        if context.options["arguments"] == "narrow":
            return [factor[:index], *factors_of(factor[index:])]
        if context.options["arguments"] is None:
            reason = f"Where does the argument of {name} end? Put it in brackets."
            reaches = ("wide", "narrow") if right.data == "group" else ("narrow", "wide")
            raise Refusal(reason, right, *(("arguments", reach) for reach in reaches))
    return [factor]
