"""A program as source text. Each language is a table of how it spells the operations."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from chainsym.kernels.program import Program

FUNCTIONS = {
    **dict.fromkeys(("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"), 1),
    **dict.fromkeys(("asinh", "acosh", "atanh", "exp", "expm1", "log", "log1p"), 1),
    **dict.fromkeys(("sqrt", "abs", "floor"), 1),
    **dict.fromkeys(("atan2", "pow", "fmod"), 2),
}
"""The elementary functions, with their numbers of operands."""

_SUM, _PRODUCT, _ATOM = range(3)
_BINDING = {"+": _SUM, "-": _SUM, "negative": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_LONGEST_NESTED = 48


def call(function: str, operands: int) -> str:
    """The template of a call: "atan2({0}, {1})"."""
    return f"{function}({', '.join(f'{{{index}}}' for index in range(operands))})"


@dataclass(frozen=True)
class Dialect:
    """Templates for the operations. All but arithmetic bring their own brackets."""

    templates: Mapping[str, str]
    literal: Callable[[str], str] = str
    """From the `repr` of a float that is not negative, "inf" and "nan" included."""

    def but(
        self, templates: Mapping[str, str], literal: Callable[[str], str] | None = None
    ) -> "Dialect":
        return Dialect({**self.templates, **templates}, literal or self.literal)

    def number(self, value: float) -> str:
        text = repr(value)
        return f"-{self.literal(text[1:])}" if text.startswith("-") else self.literal(text)


PYTHON = Dialect(
    {
        **{sign: f"{{0}} {sign} {{1}}" for sign in "+-*/"},
        **{sign: f"({{0}} {sign} {{1}})" for sign in ("<", "<=", "==", "!=")},
        **{name: call(name, operands) for name, operands in FUNCTIONS.items()},
        "negative": "-{0}",
        "and": "({0} & {1})",
        "or": "({0} | {1})",
        "not": "({0} ^ True)",
        "where": "({1} if {0} else {2})",
    }
)
NUMPY = PYTHON.but(
    {
        **{name: call(f"np.{name}", operands) for name, operands in FUNCTIONS.items()},
        "where": call("np.where", 3),
    },
    literal=lambda text: f"np.{text}" if text.isalpha() else text,
)


@dataclass(frozen=True)
class Listing:
    assignments: list[tuple[int, str, str]]
    """The position of a step, the variable that holds it, and its text."""
    results: list[str]

    def python(self, indent: int) -> list[str]:
        return [f"{'    ' * indent}{name} = {text}" for _, name, text in self.assignments]


def write(
    program: Program,
    dialect: Dialect,
    known: Mapping[int, str],
    wanted: Sequence[int],
    variables: Iterator[str] | None = None,
) -> Listing:
    """Code for the `wanted` steps. A short step that is used once is written where it is used."""
    variables = variables or (f"s{number}" for number in count(1))
    needed = program.needed_for(wanted, known)
    uses = Counter([*wanted, *(operand for p in needed for operand in program.steps[p].operands)])
    written = {position: (name, _ATOM) for position, name in known.items()}
    assignments = []
    for position in needed:
        step = program.steps[position]
        if step.operation == "number":
            text = dialect.number(float(step.literal))
            written[position] = text, _SUM if text.startswith("-") else _ATOM
            continue
        template = dialect.templates[step.operation]
        text, binding = _spelled(step.operation, template, [written[o] for o in step.operands])
        if uses[position] > 1 or (len(text) > _LONGEST_NESTED and position not in wanted):
            assignments.append((position, next(variables), text))
            text, binding = assignments[-1][1], _ATOM
        written[position] = text, binding
    return Listing(assignments, [written[position][0] for position in wanted])


def _spelled(operation: str, template: str, operands: list[tuple[str, int]]) -> tuple[str, int]:
    """Brackets keep the order of the operations, on which the rounding depends."""
    if operation not in _BINDING:
        return template.format(*(text for text, _ in operands)), _ATOM
    binding = _BINDING[operation]
    least = (binding, binding + 1)[-len(operands) :]
    texts = (
        text if own >= needed else f"({text})"
        for (text, own), needed in zip(operands, least, strict=True)
    )
    return template.format(*texts), binding
