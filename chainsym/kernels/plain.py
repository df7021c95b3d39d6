"""The paths that need no compiler: `math` for one point and NumPy for small arrays.

The generated source holds only our own names and float literals, never a user's text.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from chainsym.kernels.dialects import FUNCTIONS, NUMPY, PYTHON, call, write
from chainsym.kernels.parameters import Parameter
from chainsym.kernels.program import Program

MISSING: Any = object()
"""The value of an argument that the caller left out."""

_MATH = {
    **{name: getattr(math, name) for name in FUNCTIONS if name != "abs"},
    "floor": lambda x: float(math.floor(x)),
    "inf": math.inf,
    "nan": math.nan,
}
_TO_FLOAT = dict.fromkeys((int, np.float64, np.float32, np.int64, np.int32), float)


def define(name: str, lines: Sequence[str], namespace: dict[str, Any]) -> Any:
    """The function `name` that the generated `lines` define."""
    exec(compile("\n".join(lines), f"<chainsym {name}>", "exec"), namespace)
    return namespace[name]


def array_function(program: Program, wanted: Sequence[int]) -> Callable[..., tuple[Any, ...]]:
    """A function from the arguments, as float64, to the values of the `wanted` steps."""
    names = {p: f"a{p}" for p, step in enumerate(program.steps) if step.operation == "argument"}
    special = {
        step.operation: call(step.operation, len(step.operands))
        for step in program.steps
        if step.operation in program.special
    }
    listing = write(program, NUMPY.but(special), names, wanted)
    lines = [
        f"def on_arrays({', '.join(names.values())}):",
        *listing.python(indent=1),
        f"    return ({''.join(f'{result}, ' for result in listing.results)})",
    ]
    return np.errstate(all="ignore")(define("on_arrays", lines, {"np": np, **program.special}))


def entry_point(
    program: Program, parameters: Sequence[Parameter], general: Callable[..., Any]
) -> Callable[..., Any]:
    """What a call of the kernel runs first.

    It answers for plain numbers inside their ranges. Everything else, poles and domain errors
    included, goes to `general(positional, values, others, out)`, with the values in order.
    """
    given = [f"a{index}" for index in range(len(parameters))]
    keywords = "".join(f"{name}, " for name in given)
    lines = [f"def entry(*_positional, {keywords}out, **_others):"]
    if not program.special:
        lines += _at_one_point(program, parameters)
    lines.append(f"    return general(_positional, ({keywords}), _others, out)")
    entry = define("entry", lines, {**_MATH, "to_float": _TO_FLOAT, "general": general})
    # Renamed after compiling, so that an argument may be called `sin`, `type` or `a1`.
    code = entry.__code__
    names = (*(p.keyword for p in parameters), "out")
    hidden = (f".{name}" for name in code.co_varnames[len(names) :])
    entry.__code__ = code.replace(co_varnames=(*names, *hidden))
    entry.__kwdefaults__ = {
        **{p.keyword: MISSING if p.default is None else p.default for p in parameters},
        "out": None,
    }
    return entry


def _at_one_point(program: Program, parameters: Sequence[Parameter]) -> list[str]:
    names = {index: f"a{index}" for index in range(len(parameters))}
    listing = write(program, PYTHON, names, [program.result])
    inside = ["out is None", "not _others", "not _positional"]
    for name, parameter in zip(names.values(), parameters, strict=True):
        low, high = parameter.limits
        inside += [f"{name} >= {low!r}"] if low > -math.inf else []
        inside += [f"{name} <= {high!r}"] if high < math.inf else []
    return [
        "    try:",
        *(
            f"        if type({name}) is not float: {name} = to_float[type({name})]({name})"
            for name in names.values()
        ),
        f"        if {' and '.join(inside)}:",
        *listing.python(indent=3),
        f"            return {listing.results[0]}",
        "    except (KeyError, ArithmeticError, ValueError):",
        "        pass",
    ]
