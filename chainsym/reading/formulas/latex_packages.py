"""The commands of the siunitx and physics packages, in the LaTeX that the scanner knows."""

import re

from chainsym.reading.formulas.latex_command import Command, Rule
from chainsym.reading.formulas.source import Part
from chainsym.reading.formulas.syntax import Refusal

_NUMBER = re.compile(r"\s*([-+]?)([0-9 .,]*?)(?:\([0-9]+\))?\s*(?:[eEdD]\s*([-+]?[0-9]+))?\s*")


def _siunitx(command: Command) -> list[Part]:
    command.enclosed("[")
    number = command.argument()
    parts = _NUMBER.fullmatch(command.text[number].replace("\\,", ""))
    value: list[Part] = ["(", number, ")"]  # with parse-numbers=false it is a formula
    if parts and (parts[2] or parts[3]):
        digits = parts[2].replace(" ", "").replace(",", ".") or "1"
        value = [parts[1] + digits + (f"e{parts[3]}" if parts[3] else "")]
    elif not re.search(r"[\\/+a-z]", command.text[number]):
        raise Refusal("Cannot read this as one number.", number.start)
    if command.name in ("num", "ang"):
        return [" ", *value, r"^\circ " if command.name == "ang" else " "]
    unit = command.argument()
    command.take(r"_r\b")  # reactive power
    if more := re.compile(r"\\cdot\s*[0-9]|\s[-+]\s").search(command.text, unit.start, unit.stop):
        unit, rest = slice(unit.start, more.start()), slice(more.start(), unit.stop)
        return ["{", *value, r"\si{", unit, "}}", rest]  # a brace that is closed too late
    return ["{", *value, r"\si{", unit, "}}"]


def _bra_ket(command: Command) -> list[Part]:
    parts: list[Part] = [command.argument()]
    while command.name in ("braket", "mel", "innerproduct") and (more := command.enclosed()):
        parts += ["|", more]
    name = command.name.lower()
    return ["|" if name == "ket" else r"\langle ", *parts, "|" if name == "bra" else r"\rangle "]


def _units_package(command: Command) -> list[Part] | None:
    """\\unit[3]{m} and \\unitfrac[3]{m}{s}. To siunitx the square brackets hold options."""
    value = command.enclosed("[")
    if command.name == "unit" and (value is None or "=" in command.text[value]):
        return None
    unit: list[Part] = [command.argument()]
    if command.name == "unitfrac":
        unit += ["/(", command.argument(), ")"]
    return [" ", value or "", r"\si{", *unit, "}"]


def _qty(command: Command) -> list[Part]:
    """A quantity to siunitx, and a pair of brackets to the physics package."""
    after_name = command.end
    if command.take(r"(?:\[[^]]*\])?\{[-+0-9 .,eE\\]+\}\s*\{"):
        command.end = after_name
        return _siunitx(command)
    inner = command.enclosed("{([|") or command.argument()
    if command.text[inner.start - 1] == "|" or command.name == "vqty":
        return [r"\lvert ", inner, r"\rvert "]
    return ["[", inner, "]"] if command.text[inner.start - 1] == "[" else ["(", inner, ")"]


def _derivative(command: Command) -> list[Part]:
    sign = r"\partial" if command.name.startswith("p") else r"\mathrm{d}"
    order, first, second = command.order(), command.argument(), command.enclosed()
    if second is None:
        return [rf"\frac{{{sign}{order}}}{{{sign} ", first, f"{order}}}"]
    if sign == r"\partial" and (third := command.enclosed()):
        return [r"\frac{\partial^2 ", first, r"}{\partial ", second, r"\partial ", third, "}"]
    return [rf"\frac{{{sign}{order} {{", first, f"}}}}{{{sign} ", second, f"{order}}}"]


def _evaluated(command: Command) -> list[Part]:
    inner = command.enclosed()
    if inner is None and (rest := command.take(r"[(\[]([^|]*)\|")):
        inner = slice(*rest.span(1))
    return ["[", inner or command.argument(), "]"]


def _around(before: str, after: str) -> Rule:
    return lambda command: [before, command.enclosed("(") or command.argument(), after]


def _matrix(command: Command) -> list[Part]:
    inner = command.enclosed("{([|") or command.argument()
    is_determinant = command.name in ("vmqty", "mdet") or command.text[inner.start - 1] == "|"
    kind = "vmatrix" if is_determinant else "bmatrix"
    return [rf"\begin{{{kind}}}", inner, rf"\end{{{kind}}}"]


PACKAGE_RULES: dict[str, Rule] = {
    "unit unitfrac": _units_package,
    "SI num ang": _siunitx,
    "qty pqty bqty Bqty vqty": _qty,
    "dv pdv odv derivative partialderivative": _derivative,
    "dd": lambda command: [rf"\mathrm{{d}}{command.order()} "],
    "eval evaluated": _evaluated,
    "abs": _around(r"\lvert ", r"\rvert "),
    "norm": _around(r"\lVert ", r"\rVert "),
    "expval ev": _around(r"\langle ", r"\rangle "),
    "bra ket braket Bra Ket Braket mel innerproduct": _bra_ket,
    "order": _around(r"\mathcal{O}(", ")"),
    "vb vectorbold": _around(r"\mathbf{", "}"),
    "va vectorarrow": _around(r"\vec{", "}"),
    "vu vectorunit": _around(r"\hat{\mathbf{", "}}"),
    "qq": _around(r"\quad\text{ ", r" }\quad "),
    "mqty pmqty bmqty vmqty mdet": _matrix,
}
