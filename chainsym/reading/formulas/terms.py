"""Parts of a formula: each is an unevaluated SymPy tree with its echo in plain text and LaTeX."""

from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy.core.symbol import Str

from chainsym.reading.formulas import functions
from chainsym.reading.formulas.limits import refuse_long_number
from chainsym.reading.formulas.notation import Notation, PlusMinus, Quantity, unit_in_latex
from chainsym.reading.formulas.typesetting import label_in_latex, name_in_latex
from chainsym.reading.formulas.written_units import is_plainly_a_unit

_LATEX_FUNCTIONS = {
    **{name: f"\\{name}" for name in ["sin", "cos", "tan", "cot", "sec", "csc", "exp", "ln", "lg"]},
    **{name: f"\\{name}" for name in ["sinh", "cosh", "tanh", "coth", "min", "max"]},
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "log2": r"\log_{2}",
    "gamma": r"\Gamma",
    "zeta": r"\zeta",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
}


class Binding(IntEnum):
    """How tightly an echo holds together."""

    SUM = 0
    ADDEND = 1
    """Such as 10 kN, whose unit must not run into another factor."""
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(slots=True)
class Built:
    value: sp.Expr
    plain: str
    latex: str
    binding: Binding = Binding.ATOM
    is_fraction: bool = False
    """Its LaTeX is one \\frac, which needs no brackets as a factor."""
    is_open: bool = False
    """Its LaTeX alone needs brackets as a factor, as a × b does where cross(a, b) does not."""

    def bracketed_below(self, binding: Binding) -> "Built":
        if self.binding >= binding:
            if self.is_open and binding >= Binding.PRODUCT:
                return Built(self.value, self.plain, rf"\left({self.latex}\right)", self.binding)
            if self.is_fraction and binding == Binding.ATOM:
                return Built(self.value, self.plain, rf"\left({self.latex}\right)")
            return self
        is_stacked = self.is_fraction and binding < Binding.ATOM
        latex = self.latex if is_stacked else rf"\left({self.latex}\right)"
        return Built(self.value, f"({self.plain})", latex)


PI = Built(sp.pi, "pi", r"\pi")
EULER = Built(sp.E, "exp(1)", r"\mathrm{e}")
IMAGINARY = Built(sp.I, "sqrt(-1)", r"\mathrm{i}")
INFINITY = Built(sp.oo, "oo", r"\infty")
_SIGNS_IN_LATEX = {"±": r"\pm ", "∓": r"\mp "}
OPERATORS_IN_LATEX = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne", "≈": r"\approx"}


@lru_cache(maxsize=1024)
def number(digits: str) -> Built:
    refuse_long_number(digits)
    value = Fraction(digits)
    mantissa, _, exponent = digits.partition("e")
    return Built(
        sp.Rational(value.numerator, value.denominator),
        digits,
        rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else digits,
    )


@lru_cache(maxsize=1024)
def quantity(digits: str, unit: str) -> Built:
    value = Quantity(digits, unit)
    if not unit:
        return replace(number(digits), value=value)
    plain = f"{digits} {unit}" if is_plainly_a_unit(unit) else f'{digits} "{unit}"'
    return Built(value, plain, rf"{number(digits).latex}\,{unit_in_latex(unit)}", Binding.ADDEND)


def symbol(value: sp.Symbol) -> Built:
    return Built(value, value.name, getattr(value, "latex", "") or name_in_latex(value.name))


def label(text: str) -> Built:
    return Built(Str(text), text, label_in_latex(text))


def node(kind: type[Notation], *arguments: Built, is_open: bool = False) -> Built:
    return Built(
        kind(*(argument.value for argument in arguments)),
        kind.spelling.format(*(argument.plain for argument in arguments)),
        kind.in_latex(*(argument.latex for argument in arguments)),
        is_open=is_open,
    )


def listed(arguments: list[Built]) -> tuple[str, str]:
    """With commas between, in plain text and in LaTeX."""
    return ", ".join(term.plain for term in arguments), ", ".join(term.latex for term in arguments)


def _with_sign(sign: str, value: sp.Expr) -> sp.Expr:
    if sign in "±∓":
        value = sp.Mul(PlusMinus(), value, evaluate=False)
    return functions.negative(value) if sign in "-∓" else value


def signed(sign: str, term: Built) -> Built:
    if sign == "+":
        return term
    term = term.bracketed_below(Binding.ADDEND)
    latex = _SIGNS_IN_LATEX.get(sign, sign) + term.latex
    return Built(_with_sign(sign, term.value), sign + term.plain, latex, Binding.SUM)


def total(first: Built, rest: list[tuple[str, Built]]) -> Built:
    rest = [(sign, term.bracketed_below(Binding.ADDEND)) for sign, term in rest]
    values = [_with_sign(sign, term.value) for sign, term in rest]
    latex = (f" {_SIGNS_IN_LATEX.get(sign, sign).strip()} {term.latex}" for sign, term in rest)
    return Built(
        sp.Add(first.value, *values, evaluate=False),
        first.plain + "".join(f" {sign} {term.plain}" for sign, term in rest),
        first.latex + "".join(latex),
        Binding.SUM,
    )


def product(first: Built, rest: list[tuple[str, Built]]) -> Built:
    """The first term, multiplied ("*") or divided ("/") by each of the others in turn."""
    if not rest:
        return first
    if len(rest) == 1 and rest[0][0] == "/":
        return quotient(first, rest[0][1])
    numerator = first.latex
    first = first.bracketed_below(Binding.POWER if first.is_fraction else Binding.PRODUCT)
    values, plain, latex = [first.value], [first.plain], [first.latex]
    for operator, term in rest:
        factor = term.bracketed_below(Binding.POWER)
        plain += [operator, factor.plain]
        if operator == "*":
            values.append(term.value)
            latex.append(factor.latex)
            numerator = term.latex
        else:
            values.append(functions.reciprocal(term.value))
            if numerator:
                latex.pop()
            latex.append(rf"\frac{{{numerator or 1}}}{{{term.latex}}}")
            numerator = ""
    value = sp.Mul(*values, evaluate=False)
    return Built(value, "".join(plain), r" \cdot ".join(latex), Binding.PRODUCT)


def quotient(top: Built, bottom: Built) -> Built:
    if top.value.is_Integer and bottom.value.is_Integer and bottom.value != 0:
        value = top.value / bottom.value  # so that the exponent of x^(1/2) is a number
    else:
        value = sp.Mul(top.value, functions.reciprocal(bottom.value), evaluate=False)
    numerator = top.bracketed_below(Binding.POWER if top.is_fraction else Binding.PRODUCT)
    plain = f"{numerator.plain}/{bottom.bracketed_below(Binding.POWER).plain}"
    latex = rf"\frac{{{top.latex}}}{{{bottom.latex}}}"
    return Built(value, plain, latex, Binding.PRODUCT, is_fraction=True)


def power(base: Built, exponent: Built) -> Built:
    if base.value is sp.E:
        return call("exp", [exponent])
    base = base.bracketed_below(Binding.ATOM)
    # Without brackets, the exponent would seem to belong to a function's argument or to the 10.
    is_compound = base.latex.endswith(r"\right)") and not base.latex.startswith(r"\left(")
    is_compound |= bool(base.value.is_Rational) and "cdot" in base.latex and base.plain[0] != "("
    latex = rf"\left({base.latex}\right)" if is_compound else base.latex
    return Built(
        sp.Pow(base.value, exponent.value, evaluate=False),
        f"{base.plain}^{exponent.bracketed_below(Binding.ATOM).plain}",
        f"{latex}^{{{exponent.latex}}}",
        Binding.POWER,
    )


def root(radicand: Built, index: Built) -> Built:
    if index.value in (2, 3):
        return call("sqrt" if index.value == 2 else "cbrt", [radicand])
    value = functions.root(radicand.value, index.value)
    latex = rf"\sqrt[{index.latex}]{{{radicand.latex}}}"
    exponent = f"(1/{index.bracketed_below(Binding.POWER).plain})"
    if value.is_Mul:
        plain = f"(sign({radicand.plain})*abs({radicand.plain})^{exponent})"
        return Built(value, plain, latex)
    plain = f"{radicand.bracketed_below(Binding.ATOM).plain}^{exponent}"
    return Built(value, plain, latex, Binding.POWER)


def logarithm(argument: Built, base: Built) -> Built:
    index = base.plain if base.plain.isdigit() else f"({base.plain})"
    return Built(
        functions.logarithm(argument.value, base.value),
        f"log_{index}({argument.plain})",
        rf"\log_{{{base.latex}}}\left({argument.latex}\right)",
    )


def call(name: str, arguments: list[Built]) -> Built:
    if name == "sqrt" and arguments[0].plain == "-1":
        return IMAGINARY
    plain, inner = listed(arguments)
    command = _LATEX_FUNCTIONS.get(name, rf"\operatorname{{{name}}}")
    latex = {
        "sqrt": rf"\sqrt{{{inner}}}",
        "cbrt": rf"\sqrt[3]{{{inner}}}",
        "abs": rf"\left|{inner}\right|",
        "floor": rf"\left\lfloor {inner}\right\rfloor",
        "ceil": rf"\left\lceil {inner}\right\rceil",
        "factorial": rf"\left({inner}\right)!",
        "conjugate": rf"\overline{{{inner}}}",
        "binomial": rf"\binom{{{arguments[0].latex}}}{{{arguments[-1].latex}}}",
    }.get(name, rf"{command}\left({inner}\right)")
    if name.startswith("bessel"):
        order, argument = arguments
        latex = rf"\mathrm{{{name[-1].upper()}}}_{{{order.latex}}}\left({argument.latex}\right)"
    value = functions.BUILDERS[name](*(argument.value for argument in arguments))
    return Built(value, f"{name}({plain})", latex)
