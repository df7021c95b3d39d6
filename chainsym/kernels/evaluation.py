"""Evaluating a formula on NumPy arrays, by the path that suits their size."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from chainsym.errors import InputError
from chainsym.kernels import tuned
from chainsym.kernels.blocks import Work, available_threads, run_in_blocks
from chainsym.kernels.compiling import compiled
from chainsym.kernels.lowering import lower
from chainsym.kernels.parameters import Parameter
from chainsym.kernels.plain import array_function
from chainsym.kernels.program import CONDITIONS

LARGE = 50_000
"""From this many points on, a call takes the tuned path."""

# Rough costs, in additions of the compiled loop. They decide only how many threads are started.
_COSTS = {**dict.fromkeys(("+", "-", "*", "where", *CONDITIONS), 1), "/": 5, "sqrt": 8}
_COST_OF_A_FUNCTION = 40
_COST_OF_MEMORY = 10
_WORTH_A_THREAD = 8_000_000


def evaluate(
    expr: sp.Expr,
    parameters: Sequence[Parameter],
    given: Sequence[Any],
    out: Any = None,
    *,
    threaded: bool = True,
) -> tuple[Any, list[Parameter]]:
    """The value of the formula, and the arguments that left their ranges."""
    values, arrays, outside = list(given), [], []
    for position, parameter in enumerate(parameters):
        value = given[position]
        if type(value) is not float:
            value = values[position] = parameter.as_array(value)
            if value.ndim:
                arrays.append(position)
                continue
            value = float(value)
        low, high = parameter.limits
        if value < low or value > high:
            outside.append(position)
        values[position] = np.float64(value)  # a Python float would raise at a pole
    shape = broadcast_shape(values, parameters)
    if out is not None:
        _check_out(out, shape)
        for position in arrays:
            if np.may_share_memory(out, values[position]):
                values[position] = values[position].copy()
    found = np.empty(shape) if out is None else out
    plan = _plan(expr, tuple([p.symbol for p in parameters]), tuple(arrays))
    outside += plan.fill(found, values, parameters, threaded=threaded)
    answer = float(found) if out is None and not shape else found
    return answer, [parameters[position] for position in sorted(outside)] if found.size else []


def broadcast_shape(values: Sequence[Any], parameters: Sequence[Parameter]) -> tuple[int, ...]:
    shapes = {value.shape for value in values} - {()}
    try:
        return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    except ValueError:
        named = (f"{p.name} {v.shape}" for p, v in zip(parameters, values, strict=True) if v.ndim)
        raise InputError(f"The arguments' shapes do not broadcast: {', '.join(named)}.") from None


def _check_out(out: Any, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != float or not out.flags.writeable:
        raise InputError("out must be a NumPy array of float64 that can be written to.")
    if out.shape != shape:
        raise InputError(f"out has the shape {out.shape}, but the result has {shape}.")


class _Plan:
    """How to evaluate a formula when the arguments at the positions `arrays` are arrays.

    Both paths carry out the same program, so they round alike and meet the same poles.
    """

    def __init__(self, expr: sp.Expr, symbols: Sequence[sp.Symbol], arrays: Sequence[int]) -> None:
        self.arrays = arrays
        program = lower(expr, symbols, arrays)
        self._on_arrays = array_function(program, [program.result])
        self._fold = array_function(program, program.folded())
        self._source = tuned.loop_source(program, arrays)
        self._cost = _COST_OF_MEMORY + sum(
            _COSTS.get(step.operation, _COST_OF_A_FUNCTION) for step in program.loop()
        )

    def fill(
        self,
        out: np.ndarray,
        values: Sequence[Any],
        parameters: Sequence[Parameter],
        *,
        threaded: bool,
    ) -> list[int]:
        """Write the result to `out`. Return the positions of the arrays that left their ranges."""
        if out.size < LARGE or not 0 < len(self.arrays) <= tuned.MOST_ARRAYS:
            floats = list(values)
            for position in self.arrays:
                floats[position] = values[position].astype(float, copy=False)
            outside = [p for p in self.arrays if parameters[p].leaves_range(floats[p])]
            (out[...],) = self._on_arrays(*floats)
            return outside
        worthwhile = out.size * self._cost // _WORTH_A_THREAD if threaded else 1
        threads = max(1, min(available_threads(), worthwhile))
        arrays = [values[position] for position in self.arrays]
        flags = run_in_blocks(self._work(values, parameters), out, arrays, threads)
        return [position for n, position in enumerate(self.arrays) if flags & 2 << n]

    def _work(self, values: Sequence[Any], parameters: Sequence[Parameter]) -> Work:
        def by_numpy(blocks: Sequence[np.ndarray]) -> int:
            out, *arrays = blocks
            mixed, flags = list(values), 0
            for n, (position, array) in enumerate(zip(self.arrays, arrays, strict=True)):
                mixed[position] = array
                flags |= parameters[position].leaves_range(array) * (2 << n)
            (out[...],) = self._on_arrays(*mixed)
            return flags

        loop = compiled(self._source, len(self.arrays) + 2) if self._source else None
        if loop is None:
            return by_numpy
        limits = [limit for position in self.arrays for limit in parameters[position].limits]
        numbers = np.array([*limits, *self._fold(*values)], dtype=float)

        def by_loop(blocks: Sequence[np.ndarray]) -> int:
            flags = loop(blocks[0].size, *(array.ctypes.data for array in (numbers, *blocks)))
            return by_numpy(blocks) if flags & tuned.ANGLE_TOO_LARGE else flags

        return by_loop


# Shared among kernels, because a Dask worker unpickles a new one for every block.
_plan = lru_cache(maxsize=256)(_Plan)
