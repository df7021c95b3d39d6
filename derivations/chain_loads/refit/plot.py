"""The picture of a fit."""

from collections.abc import Callable
from typing import Any

import numpy as np
from .measurements import Measurements
from ..symbols import F0, F_max, y_rel
from matplotlib.figure import Figure
from numpy.typing import NDArray

from chainsym.reporting.figures import COLOURS, DASHES, GREY, MARKERS, axis_label, new_figure

_CURVES_AMONG_MANY = 4
_MANY_POINTS = 2000


def draw_fit(
    data: Measurements,
    residuals: NDArray[np.float64],
    peak_load: Callable[[Any, Any], NDArray[np.float64]],
    *,
    constrained: bool,
) -> Figure:
    title = "Measured peak loads and the fitted model"
    figure, (above, below) = new_figure(
        title, size=(6.8, 5.6), nrows=2, sharex=True, height_ratios=(3, 1.2)
    )
    amplitudes = np.linspace(data.y_rel.min(), data.y_rel.max(), 200)
    is_crowded = len(data) > _MANY_POINTS
    for index, (label, tension, members) in enumerate(_groups(data.F0)):
        colour, marker = COLOURS[index], MARKERS[index]
        points = {"color": colour, "marker": marker, "linestyle": "none", "rasterized": is_crowded}
        points["markersize"] = 1 if is_crowded else 5
        curve = {"color": colour, "linestyle": DASHES[index]}
        above.plot(data.y_rel[members], data.F_max[members], **points)
        above.plot(amplitudes, peak_load(amplitudes, tension), **curve)
        above.plot([], [], marker=marker, label=label, **curve)
        below.plot(data.y_rel[members], residuals[members], **points)
    above.legend(title=axis_label(F0, "N"), loc="upper left", reverse=True)
    above.set_title(title + (r", with $F_\mathrm{max}(0) = F_0$" if constrained else ""))
    above.set_ylabel(axis_label(F_max, "N"))
    below.axhline(0, color=GREY, linewidth=0.8, linestyle="-")
    below.set(xlabel=axis_label(y_rel), ylabel="residual [N]")
    return figure


def _groups(tensions: NDArray[np.float64]) -> list[tuple[str, float, NDArray[np.bool_]]]:
    """A curve for each tension; where there are too many, for the middle of each band of them."""
    levels = np.unique(tensions)
    if len(levels) <= len(COLOURS):
        return [(f"{level:g}", level, tensions == level) for level in levels]
    groups = []
    for band in np.array_split(levels, _CURVES_AMONG_MANY):
        low, high, middle = band[0], band[-1], float(np.median(band))
        label = f"{low:.5g} to {high:.5g} (curve: {middle:.5g})"
        groups.append((label, middle, (tensions >= low) & (tensions <= high)))
    return groups
