"""The work that the kernel benchmark times, and the ways of doing it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import chainsym

Call = Callable[[], Any]


@dataclass(frozen=True)
class Case:
    title: str
    formula: str
    scalars: dict[str, float]
    swept: dict[str, tuple[float, float]]


CASES = {
    "psi": Case(
        "ψ",
        "chain_damping.absorption",
        {"f": 0.1, "d2": 0.00445, "t": 0.0127, "z": 49},
        {"y_rel": (0.015, 0.03), "F0": (250, 1000)},
    ),
    "clutch": Case(
        "Clutch trip torque",
        "clutch.trip_torque",
        {"z": 6, "f_min": 0.1, "c1": 2e5, "c2": 1e5, "R": 0.1, "f1": 0.15, "d": 0.06, "T_n": 156},
        {"f_i": (0.2, 0.52), "k": (0.9, 1.0)},
    ),
    "hinge": Case(
        "Hinge trajectory",
        "chain_wear.trajectory",
        {"L": 0.5, "t": 0.0127, "v": 3, "a": 32.19, "z1": 19, "z_p": 18, "phi_c": 0.13},
        {"x": (0, 0.5)},
    ),
}


class Work:
    """A case at a number of points. Every tool gets these same arrays."""

    def __init__(self, case: Case, points: int) -> None:
        self.kernel, self.scalars = chainsym.kernel(case.formula), case.scalars
        generator = np.random.default_rng(0)
        self.values: dict[str, Any] = {}
        for name, (low, high) in case.swept.items():
            drawn = generator.uniform(low, high, points)
            self.values[name] = _aligned(drawn) if points > 1 else drawn.item()
        self.out = _aligned(np.zeros(points))
        # A peer's formula has the scalars built in as numbers, which saves it work in every call.
        fixed = {**self.kernel.defaults, **case.scalars}
        self.symbols = [sp.Symbol(name) for name in case.swept]
        replaced = {**fixed, **{symbol.name: symbol for symbol in self.symbols}}
        exact = {s: sp.sympify(replaced[s.name], strict=True) for s in self.kernel.arguments}
        self.expr = self.kernel.expr.xreplace({**exact, sp.pi: sp.pi.evalf(17)}).evalf(17)


def _aligned(array: np.ndarray) -> np.ndarray:
    """A copy that starts on a multiple of 64 bytes. JAX would copy any other array in each call."""
    room = np.empty(array.size + 8)
    start = -room.ctypes.data % 64 // 8
    room[start : start + array.size] = array
    return room[start : start + array.size]


def by_chainsym(work: Work, reuse: bool) -> Call:
    return partial(work.kernel, **work.scalars, **work.values, out=work.out if reuse else None)


def by_lambdify(work: Work, reuse: bool) -> Call | None:
    function = sp.lambdify(work.symbols, work.expr, "numpy", cse=True)
    return None if reuse else partial(function, *work.values.values())


def by_numexpr(work: Work, reuse: bool) -> Call:
    import numexpr
    from sympy.printing.lambdarepr import NumExprPrinter

    text = NumExprPrinter()._print(work.expr)
    return partial(numexpr.evaluate, text, work.values, out=work.out if reuse else None)


def by_symengine(work: Work, reuse: bool) -> Call:
    import symengine

    function = symengine.Lambdify(work.symbols, work.expr, backend="llvm", cse=True, opt_level=3)
    rows = np.stack(list(work.values.values()), axis=-1)  # the layout that it needs, made untimed
    return partial(function, rows, out=work.out if reuse else None)


def by_jax(work: Work, reuse: bool) -> Call:
    import jax

    jax.config.update("jax_enable_x64", True)
    function = sp.lambdify(work.symbols, work.expr, "jax", cse=True)
    values = work.values.values()
    if not reuse:
        jitted = jax.jit(function)
        return lambda: np.asarray(jitted(*values))
    donating = jax.jit(lambda _, *arrays: function(*arrays), donate_argnums=0, keep_unused=True)
    held = [jax.numpy.zeros(work.out.size)]

    def into_donated_buffer() -> Any:
        held[0] = donating(held[0], *values).block_until_ready()
        return held[0]

    return into_donated_buffer


TOOLS: dict[str, Callable[[Work, bool], Call | None]] = {
    "chainsym": by_chainsym,
    "lambdify": by_lambdify,
    "numexpr": by_numexpr,
    "SymEngine": by_symengine,
    "JAX": by_jax,
}
