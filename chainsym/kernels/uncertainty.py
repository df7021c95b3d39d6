"""How a kernel's result answers to its arguments: derivatives, and scatter by Monte Carlo."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
import sympy as sp

from chainsym.errors import InputError
from chainsym.kernels import quantities
from chainsym.kernels.definition import Definition
from chainsym.kernels.evaluation import evaluate
from chainsym.kernels.parameters import Parameter, is_quantity, warn_outside
from chainsym.quantities.pint_quantities import unit_of_quantity

# How far rounding may take a correlation matrix from being symmetric and positive semidefinite.
_ROUNDING = 1e-8
_STEPS = (sp.floor, sp.ceiling, sp.sign, sp.Heaviside)


@dataclass(frozen=True, eq=False)
class Spread:
    """The outcome of a Monte Carlo run, in SI. Each statistic has the shape of `nominal`."""

    nominal: Any
    """The result without scatter."""
    samples: np.ndarray = field(repr=False)
    """One result per draw, along the first axis."""

    @property
    def mean(self) -> Any:
        return self.samples.mean(axis=0)

    @property
    def std(self) -> Any:
        return self.samples.std(axis=0, ddof=1)

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """The limits between which this share of the draws lies, with equal tails."""
        if not 0 < level < 1:
            raise InputError(f"The level is a share between 0 and 1, such as 0.95, not {level}.")
        low, high = np.quantile(self.samples, [(1 - level) / 2, (1 + level) / 2], axis=0)
        return low, high


def derivatives(kernel: Definition, *, relative: bool) -> dict[str, sp.Expr]:
    """The slope of a step function is taken as zero, which it is between the steps."""
    real = {x: sp.Dummy(x.name, real=True) for x in kernel.arguments if not x.is_real}
    back = {stand_in: x for x, stand_in in real.items()}
    expr = kernel.expr.xreplace(real).replace(sp.frac, lambda x: x - sp.floor(x))
    expr = expr.replace(sp.Mod, lambda x, period: x - period * sp.floor(x / period))
    held = {step: sp.Dummy(real=True) for step in expr.atoms(*_STEPS)}
    released = {stand_in: step for step, stand_in in held.items()}
    slopes = {}
    for x in kernel.arguments:
        slope = expr.xreplace(held).diff(real.get(x, x)).xreplace(released).xreplace(back)
        slopes[x.name] = slope * x / kernel.expr if relative else slope
    return slopes


def derivatives_at(
    kernel: Definition, values: Sequence[np.ndarray], *, relative: bool
) -> dict[str, Any]:
    found = {}
    outside: list[Parameter] = []
    for name, slope in derivatives(kernel, relative=relative).items():
        found[name], outside = evaluate(slope, kernel.parameters, values)
    if outside:
        warn_outside(kernel.name, outside)
    return found


def monte_carlo(
    kernel: Definition,
    point: Sequence[np.ndarray],
    scatter: Mapping[Any, Any],
    samples: int,
    seed: int,
) -> Spread:
    if not isinstance(samples, Integral) or samples < 2:
        raise InputError(f"samples must be a whole number from 2, not {samples!r}.")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number from 0, not {seed!r}.")
    centres = dict(zip(kernel.parameters, point, strict=True))
    nominal, outside = evaluate(kernel.expr, kernel.parameters, point)
    # Every point of a curve gets the same draws, so each sample is a whole, smooth curve.
    column = (samples,) + (1,) * np.ndim(nominal)
    drawn: dict[Parameter, Any] = {}
    for names, size in scatter.items():
        group = [
            kernel.parameter(name) for name in (names if isinstance(names, tuple) else [names])
        ]
        if twice := [p for p in group if p in drawn or group.count(p) > 1]:
            raise InputError(f"The scatter of {twice[0].name} is given twice.")
        # A stream per argument: scattering one more leaves the draws of the others as they were.
        streams = [np.random.default_rng([seed, kernel.parameters.index(p)]) for p in group]
        if hasattr(size, "rvs") and len(group) == 1:
            drawn[group[0]] = size.rvs(size=column, random_state=streams[0])
            continue
        normal = np.array([stream.standard_normal(column) for stream in streams])
        if isinstance(names, tuple):
            offsets = np.tensordot(_root_of_covariance(size, names), normal, axes=1)
        else:
            offsets = normal * _deviation(size, group[0], centres[group[0]], np.shape(nominal))
        drawn |= {p: centres[p] + offset for p, offset in zip(group, offsets, strict=True)}
    if not drawn:
        raise InputError("Give the scatter of at least one argument.")
    values = [*{**centres, **drawn}.values()]
    found, drawn_outside = evaluate(kernel.expr, kernel.parameters, values)
    if outside or drawn_outside:
        warn_outside(kernel.name, [p for p in kernel.parameters if p in outside + drawn_outside])
    return Spread(nominal, np.broadcast_to(found, (samples, *np.shape(nominal))))


def _deviation(size: Any, parameter: Parameter, centre: Any, shape: tuple[int, ...]) -> np.ndarray:
    if is_quantity(size):
        unit, own = unit_of_quantity(size), parameter.unit
        is_pure = own is not None and not (own.dimension or own.angle_power)
        if not (unit.dimension or unit.angle_power or unit.scale == 1 or is_pure):  # such as 5 %
            size = parameter.as_array(size.magnitude) * float(unit.scale) * np.abs(centre)
        else:  # a difference, to which the zero of °C adds nothing
            zero = type(size)(0.0, size.units)
            size = quantities.in_si(size, parameter)[0] - quantities.in_si(zero, parameter)[0]
    deviation = parameter.as_array(size)
    if not np.all(np.isfinite(deviation) & (deviation >= 0)):
        raise InputError(f"The standard deviation of {parameter.name} must be finite and ≥ 0.")
    try:
        np.broadcast_to(deviation, shape)
    except ValueError:
        raise InputError(
            f"The standard deviation of {parameter.name} has the shape {deviation.shape}, "
            f"but the result has {shape}."
        ) from None
    return deviation


def _root_of_covariance(given: Any, names: Sequence[str]) -> np.ndarray:
    """L with L·Lᵀ = covariance, by way of the correlations: variances may differ by 10²⁰."""
    wrong = InputError(
        f"The covariance of {', '.join(names)} must be a symmetric, positive semidefinite "
        f"{len(names)}×{len(names)} matrix of SI numbers."
    )
    try:
        covariance = np.array(None if is_quantity(given) else given, dtype=float)
    except (TypeError, ValueError):
        raise wrong from None
    if covariance.shape != (len(names),) * 2 or not np.isfinite(covariance).all():
        raise wrong
    deviations = np.sqrt(np.abs(covariance.diagonal()))
    divisors = np.where(deviations > 0, deviations, 1)
    correlation = covariance / np.outer(divisors, divisors)
    values, vectors = np.linalg.eigh(correlation)
    if values[0] < -_ROUNDING or np.abs(correlation - correlation.T).max() > _ROUNDING:
        raise wrong
    # The symmetric root is unique, so the draws do not depend on the signs of the eigenvectors.
    return deviations[:, None] * (vectors * np.sqrt(values.clip(0))) @ vectors.T
