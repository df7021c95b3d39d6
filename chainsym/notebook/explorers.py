"""Sliders on a kernel, with a still figure wherever no Python is running."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import ipywidgets
import numpy as np

from chainsym.declaring.symbols import Symbol
from chainsym.errors import InputError
from chainsym.reporting import figures

if TYPE_CHECKING:
    from chainsym.kernels.kernel import Kernel

_POINTS = 240
_SLIDER_STEPS = 50


class Explorer:
    def __init__(
        self,
        kernel: "Kernel",
        along: tuple[Symbol, float, float],
        sliders: Mapping[Symbol, tuple[float, float, float]],
        fixed: Mapping[Symbol, float],
    ) -> None:
        self._kernel, self._variable, self._fixed = kernel, along[0], fixed
        self.x = np.linspace(along[1], along[2], _POINTS)
        self.sliders = {symbol: _slider(symbol, *limits) for symbol, limits in sliders.items()}
        self._at_start = self.y
        self._image = ipywidgets.Image(value=self._picture(), layout={"max_width": "100%"})
        for slider in self.sliders.values():
            slider.observe(self._redraw, "value")
        self._widget = ipywidgets.VBox([*self.sliders.values(), self._image])

    @property
    def y(self) -> np.ndarray:
        """The curve for the sliders as they stand, in the unit of the result."""
        values = {symbol: slider.value for symbol, slider in self.sliders.items()}
        given = {**self._fixed, **values, self._variable: self.x}
        in_si = {symbol.name: value * float(symbol.unit.scale) for symbol, value in given.items()}
        unit = self._kernel.result_unit
        return self._kernel(**in_si) / float(unit.scale if unit else 1)

    def _picture(self) -> bytes:
        figure, axes = figures.new_figure(size=(6.8, 3.4))
        curve = self.y
        axes.plot(self.x, curve, label="as the sliders stand")
        if not np.array_equal(curve, self._at_start, equal_nan=True):
            axes.plot(self.x, self._at_start, color=figures.GREY, label="at the start")
            axes.legend()
        result = self._kernel.result
        label = figures.axis_label(result) if isinstance(result, Symbol) else self._kernel.name
        axes.set(xlabel=figures.axis_label(self._variable), ylabel=label)
        return figures.png(figure)

    def _redraw(self, _: Any) -> None:
        self._image.value = self._picture()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        widget = self._widget._repr_mimebundle_(**options)
        return {**widget, "text/plain": repr(self), "image/png": bytes(self._image.value)}

    def __repr__(self) -> str:
        return f"<Explorer of {self._kernel.name}; {figures.fingerprint(self.x, self.y)}>"


def explorer(
    kernel: "Kernel",
    *,
    along: tuple[Symbol, float, float],
    sliders: Mapping[Symbol, tuple[float, float, float]],
    fixed: Mapping[Symbol, float] | None = None,
) -> Explorer:
    """Plot `kernel` `along=(symbol, low, high)`, with `sliders={symbol: (low, start, high)}`.

    Numbers are in each symbol's own unit. The result's `x` and `y` hold the curve shown.
    """
    for symbol, (low, start, high) in sliders.items():
        if not low <= start <= high:
            raise InputError(f"The slider for {symbol} takes (low, start, high), in that order.")
    return Explorer(kernel, along, sliders, fixed or {})


def _slider(symbol: Symbol, low: float, start: float, high: float) -> Any:
    unit = f" [{symbol.unit.pretty}]" if symbol.unit.text else ""
    shared = {
        "min": low,
        "max": high,
        "value": start,
        "description": f"{symbol.meaning or symbol.name}{unit}",
        "continuous_update": False,
        "style": {"description_width": "45%"},
        "layout": {"width": "min(100%, 44em)"},
    }
    if symbol.is_integer:
        return ipywidgets.IntSlider(**shared)
    return ipywidgets.FloatSlider(step=(high - low) / _SLIDER_STEPS, readout_format=".4g", **shared)
