"""The options by which siunitx prints something other than what was typed."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from chainsym.reading.documents.cursor import Cursor
from chainsym.reading.documents.traced import Edit, Traced

ARGUMENTS = {"\\num": "n", "\\SI": "nu", "\\qty": "nu", "\\si": "u", "\\unit": "u"}
"""A number, a unit, or both."""
MATTERS = re.compile("round-mode|sticky-per")
_BEFORE_UNIT = re.compile(
    "per|square|cubic|femto|pico|nano|micro|milli|centi|deci|dec?k?a|hecto|kilo|mega|giga|tera"
)
_AFTER_UNIT = ("squared", "cubed", "tothe", "of", "per")


def printed_arguments(command: str, setup: str, cursor: Cursor) -> Traced:
    """The arguments at the cursor, in braces, as they come out under these options."""
    listed = f"{setup},{(cursor.option() or Traced()).text}".split(",")
    pairs = (option.partition("=") for option in listed)
    options = {key.strip(): value.strip(" {}\n") or "true" for key, _, value in pairs}
    parts = []
    for kind in ARGUMENTS[command]:
        start = cursor.position
        if cursor.group() is not None:
            part = cursor.traced[start : cursor.position]
            parts.append(part.edited((_rounded if kind == "n" else _sticky)(part.text, options)))
    return Traced.joined(parts)


def _rounded(number: str, options: dict[str, str]) -> list[Edit]:
    mode, precision = options.get("round-mode"), options.get("round-precision", "2")
    digits = re.match(r"\s*\{\s*[-+]?(\d{1,30}(?:[.,]\d{1,30})?)(?=\s*[eEdD}])", number)
    if mode not in ("places", "figures") or not digits or not re.fullmatch(r"-?\d\d?", precision):
        return []
    value = Decimal(digits[1].replace(",", "."))
    last = -int(precision) + (value.adjusted() + 1 if mode == "figures" else 0)
    if last <= -len(digits[1].replace(",", ".").partition(".")[2]):
        return []
    shown = value.quantize(Decimal(1).scaleb(last), ROUND_HALF_UP, Context(200))
    return [(*digits.span(1), f"{shown:f}")]


def _sticky(unit: str, options: dict[str, str]) -> list[Edit]:
    """One \\per holds for all the units after it."""
    if options.get("sticky-per") != "true" or "\\per" not in unit:
        return []
    edits: list[Edit] = []
    is_below, previous = False, ""
    for match in re.finditer(r"\\([A-Za-z]+)", unit):
        if is_below and match[1] not in _AFTER_UNIT and not _BEFORE_UNIT.fullmatch(previous):
            edits.append((match.start(), match.start(), "\\per"))
        is_below, previous = is_below or match[1] == "per", match[1]
    return edits
