"""Numbers in a formula: their commas, their powers of ten and their units."""

import re
from typing import Literal

from lark import Token, Tree

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.syntax import (
    Node,
    Refusal,
    end,
    group_of,
    last_token,
    names_in,
    run_of,
    start,
    token_at,
    walk,
)

Commas = Literal["decimal", "unclear", "list"]
"""Whether a comma between digits belongs to the number, may, or separates two."""

UNCLEAR_COMMA = (
    "This comma could be a decimal mark or separate two arguments. "
    "Write a decimal point, or put a space after the comma."
)
_GAP = r"(?:[ \u00a0\u2009\u202f~]|\\[, ;])"
_COMMA = r"(?:,(?:\\!)?|\{,\})"
_EXPONENT = r"(?:[eE][-+−]?[0-9]+)?"
_BARE_POINT = r"\.(?=[eE][-+]?[0-9]|\s*[-+*/)])"
_DECIMALS = rf"(?:(?:\.|{_COMMA})[0-9]+|{_BARE_POINT})?{_EXPONENT}"
_NUMBER = re.compile(rf"[0-9]*{_DECIMALS}")
_WITHOUT_COMMA = re.compile(rf"[0-9]*(?:(?:\.|\{{,\}})[0-9]+|{_BARE_POINT})?{_EXPONENT}")
_GROUPED = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+(?![0-9])"
_BY_GAPS = re.compile(_GROUPED % _GAP + _DECIMALS)
_BY_COMMAS = re.compile(rf"{_GROUPED % _COMMA}(?P<decimals>\.[0-9]+)?{_EXPONENT}")
_BY_POINTS = re.compile(rf"{_GROUPED % '[.]'}{_COMMA}[0-9]+{_EXPONENT}")
_TIMES_AS_X = re.compile(r" ?(?:[xх] ?10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|х ?[0-9])")
_PLAIN_DECIMAL_COMMA = re.compile(
    r"[0-9]\{,\}(?:[0-9]{1,2}|[0-9]{4,})(?![0-9])|\b0(?:,|\{,\})[0-9]{2}"
)
_ANOTHER_MARK = re.compile(r"(?:[.,]|\{,\})[0-9]")


def number_at(context: Context, begin: int, commas: Commas, in_script: bool) -> tuple[str, int]:
    """The digits that start here, with a decimal point and nothing between thousands."""
    text = context.text
    may_group = commas == "decimal" and not in_script
    if may_group and (number := _BY_COMMAS.match(text, begin)) and _has_thousands(context, number):
        digits = re.sub(_COMMA, "", number[0])
    elif may_group and (number := _BY_POINTS.match(text, begin)):
        digits = number[0].replace(".", "")
    else:
        takes_comma = commas != "list" and context.options["decimal_mark"] != "."
        pattern = _NUMBER if takes_comma else _WITHOUT_COMMA
        number = (not in_script and _BY_GAPS.match(text, begin)) or pattern.match(text, begin)
        assert number
        digits = re.sub(_GAP, "", number[0])
        if commas == "unclear" and re.search("[0-9],", number[0]):
            raise Refusal(UNCLEAR_COMMA, begin + number[0].index(","))
    following = _ANOTHER_MARK.match(text, number.end())
    if following and (commas == "decimal" or following[0][0] != ","):
        raise Refusal("A number has one decimal mark, and three digits between thousands.", begin)
    if _TIMES_AS_X.match(text, number.end()):
        raise Refusal("Is this x a name or a multiplication sign? Write * or ×.", number.end())
    digits = re.sub(_COMMA, ".", digits).replace("−", "-").lower()
    return re.sub(r"\.(?![0-9])", "", digits), number.end()


def _has_thousands(context: Context, number: re.Match[str]) -> bool:
    """1,333 is 1333 beside a number with a decimal point, and else 1.333."""
    if number["decimals"] or number[0].count(",") > 1:
        return True
    if _PLAIN_DECIMAL_COMMA.search(context.text) and context.options["decimal_mark"] is None:
        return False
    beside_point = re.search(r"[0-9]\.[0-9]|\\\$", context.text)
    mark = context.choose("decimal_mark", *(".," if beside_point else ",."))
    role = "a mark between thousands" if mark == "." else "a decimal mark"
    context.note(f"The comma in {number[0]} is read as {role}.", number.start())
    return bool(mark == ".")


def _power_of_ten(tokens: list[Token], index: int) -> tuple[str, int] | None:
    """The exponent of a 10^n that starts at this token, and the index after it."""
    if [str(token) for token in tokens[index : index + 2]] not in (["10", "^"], ["10", "raised"]):
        return None
    parts = tokens[index + 2 : index + 6]
    is_bracketed = bool(parts) and parts[0].type == "OPEN"
    parts = parts[is_bracketed:]
    sign = str(parts.pop(0)) if parts and parts[0] in ("+", "-") else ""
    if not parts or parts[0].type != "NUMBER" or not parts[0].isdigit():
        return None
    if is_bracketed and [part.type for part in parts[1:2]] != ["CLOSE"]:
        return None
    return sign.strip("+") + parts[0], index + 3 + len(sign) + 2 * is_bracketed


def ends_with_number(tokens: list[Token]) -> bool:
    """Whether the last tokens are a number or a power of ten, and no other exponent."""
    for index in range(max(0, len(tokens) - 6), len(tokens) - 2):
        if (power := _power_of_ten(tokens, index)) and power[1] == len(tokens):
            return True
    is_script = any(token.type in ("CARET", "BASE") for token in tokens[-2:-1])
    return tokens[-1].type == "NUMBER" and not is_script


def with_quantities(tokens: list[Token], keep_digits: bool) -> list[Token]:
    """Give each unit to the number before it. Then 2·10³ N is one number, as it is when printed."""
    joined: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        index += 1
        if token.type != "NUMBER":
            joined.append(token)
            continue
        before = [earlier.type for earlier in joined[-2:]]
        is_argument = before[-1:] in (["CARET"], ["BASE"], ["ROOT"]) or before == ["CARET", "SIGN"]
        if is_argument or ("FRACTION" in before and "OPEN" not in before):
            joined.append(token)
            continue
        is_factor = before[-1:] not in (["DIVIDE"], ["FUNCTION"]) and "e" not in token
        is_scaled = is_factor and index < len(tokens) and tokens[index].type == "TIMES"
        if is_scaled and (power := _power_of_ten(tokens, index + 1)):
            following = [later.type for later in tokens[power[1] : power[1] + 1]]
            if following == ["UNIT"] or (keep_digits and following != ["CARET"]):
                index = power[1]
                digits = f"{token}e{power[0]}"
                token = token_at("NUMBER", digits, start(token), end(tokens[index - 1]))
        joined.append(token)
        if index < len(tokens) and tokens[index].type == "UNIT":
            joined.append(tokens[index].update(type="OWN_UNIT"))
            index += 1
    return joined


def with_common_unit(side: Node) -> Node:
    """The one unit at the end of a sum of numbers, as in 5.0 ± 0.1 m, is that of all of it."""
    unit = last_token(side)
    if side.data != "sum" or unit.type not in ("UNIT", "OWN_UNIT") or unit in ("deg", "rad", "%"):
        return side
    units = [node for node in walk(side) if node.data in ("unit", "quantity")]
    if len(units) > 1 or names_in(side) - {"pi", "i", "j"}:
        return side
    bare = units[0]
    digits = bare.children[0] if bare.data == "quantity" else token_at("NUMBER", "1", start(unit))
    for run in walk(side) if bare.data == "unit" else ():
        if run.data == "run" and run.children[-1] is bare:
            rest = run_of(run.children[:-1])
            run.data, run.children = rest.data, rest.children
    bare.data, bare.children = "number", [digits]
    return Tree("run", [group_of(side), Tree("unit", [unit])])
