"""A formula as a numeric function of keyword arguments."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from chainsym.declaring.symbols import with_values
from chainsym.errors import InputError, unknown_name
from chainsym.kernels.parameters import RangeWarning, is_quantity, parameters_of, unit_of

__all__ = ["Kernel", "RangeWarning"]


class Kernel:
    """A formula as a function of SI floats, arrays or Pint quantities."""

    def __init__(
        self,
        name: str,
        expr: sp.Expr,
        *,
        result: sp.Symbol | None = None,
        arguments: Sequence[sp.Symbol] | None = None,
        defaults: Mapping[sp.Symbol, Any] | None = None,
        ranges: Mapping[sp.Symbol, tuple[Any, Any]] | None = None,
        about: str = "",
        source: str = "",
    ) -> None:
        self.name, self.result, self.about, self.source = name, result, about, source
        self.expr = with_values(expr)
        if arguments is None:
            arguments = sorted(self.expr.free_symbols, key=lambda symbol: symbol.name)
        self.arguments = tuple(arguments)
        self.parameters = parameters_of(self.arguments, defaults or {}, ranges or {})
        self.defaults = {p.name: p.default for p in self.parameters if p.default is not None}
        self.ranges = {p.name: (p.low, p.high) for p in self.parameters}
        self._function = sp.lambdify(self.arguments, self.expr, "numpy", cse=True, dummify=True)

    @property
    def unit(self) -> str:
        unit = unit_of(self.result)
        return unit.si if unit else ""

    def __call__(self, /, **values: Any) -> Any:
        arrays = self._read(values)
        if outside := [
            p for p, a in zip(self.parameters, arrays, strict=True) if p.leaves_range(a)
        ]:
            ranges = "; ".join(p.validity for p in outside)
            warnings.warn(f"{self.name} is used outside its range: {ranges}.", RangeWarning, 2)
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
        with np.errstate(all="ignore"):
            found = np.broadcast_to(self._function(*arrays), shape).astype(float)
        answer = found if shape else float(found)
        quantity = next(filter(is_quantity, values.values()), None)
        return answer if quantity is None else type(quantity)(answer, self.unit)

    def outside(self, /, **values: Any) -> dict[str, np.ndarray]:
        arrays = np.broadcast_arrays(*self._read(values))
        masks = {p.name: p.outside(a) for p, a in zip(self.parameters, arrays, strict=True)}
        return {name: mask for name, mask in masks.items() if mask.any()}

    def with_defaults(
        self, values: Mapping[str, Any], *, ranges: Mapping[str, tuple[Any, Any]] | None = None
    ) -> "Kernel":
        symbols = {p.name: p.symbol for p in self.parameters}
        return Kernel(
            self.name,
            self.expr,
            result=self.result,
            arguments=self.arguments,
            defaults={symbols[n]: v for n, v in {**self.defaults, **values}.items()},
            ranges={symbols[n]: v for n, v in {**self.ranges, **(ranges or {})}.items()},
            about=self.about,
            source=self.source,
        )

    def _read(self, values: dict[str, Any]) -> list[np.ndarray]:
        for name in values:
            if name not in self.ranges:
                raise unknown_name("argument", name, self.ranges)
        values = {**self.defaults, **values}
        if missing := [name for name in self.ranges if name not in values]:
            raise InputError(f"{self.name} needs a value for {', '.join(missing)}.")
        arrays = []
        for p in self.parameters:
            v = values[p.name]
            arrays.append(p.as_array(v.magnitude * p.scale_of(v) if is_quantity(v) else v) * 1.0)
        return arrays
