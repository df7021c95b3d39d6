"""Ways to read the lost equation (4), evaluated on the kernel of equation (3)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .symbols import paper

_POINTS_PER_LINK = 400


@dataclass(frozen=True)
class Span:
    """A span's waves. The mean line is left out, since a straight line bends no hinge."""

    values: Mapping[str, float]
    """The arguments of the kernel `trajectory`, but for x."""
    harmonics: int = 3
    roller_opposite: bool = False
    """The roller lies on the other side of the chain, so its rise is a fall."""

    @property
    def links(self) -> int:
        return round(self.values["L"] / self.values["t"])

    def height(self, place: np.ndarray) -> np.ndarray:
        """`place` counts pitches from the roller."""
        k = np.arange(1, self.harmonics + 1)[:, None]
        half_wave = np.pi / (k * self.values["z_p"])
        lead = self.values["phi_c"] + self.roller_opposite * half_wave
        given: dict[str, Any] = {
            **self.values,
            "x": place * self.values["t"],
            "k": k,
            "phi_c": lead,
        }
        return paper.kernels["trajectory_harmonic"](**given).sum(axis=0)

    def bend(self, place: np.ndarray) -> np.ndarray:
        """The angle between a hinge's two links: a second difference, of three hinges."""
        behind, here, ahead = (self.height(place + step) for step in (-1, 0, 1))
        return (ahead - 2 * here + behind) / self.values["t"]

    def turn(self, place: np.ndarray) -> np.ndarray:
        """The change of that angle over one pitch: a third difference, of four hinges."""
        return self.bend(place + 1) - self.bend(place)

    def sums(self) -> dict[str, float]:
        """The turn of a hinge in the span, in radians, by each reading."""
        hinges = np.arange(1, self.links + 1)
        whole = np.linspace(0, self.links, _POINTS_PER_LINK * self.links + 1)
        inner = whole[_POINTS_PER_LINK:-_POINTS_PER_LINK]
        steps = {
            "turn, at each pitch": self.turn(hinges),
            "bend, at each pitch": self.bend(hinges),
            "all changes of bend, inner": np.diff(self.bend(inner)),
            "all changes of bend, whole": np.diff(self.bend(whole)),
            "all changes of turn, inner": np.diff(self.turn(inner)),
            "all changes of turn, whole": np.diff(self.turn(whole)),
        }
        return {reading: float(np.abs(angles).sum()) for reading, angles in steps.items()}
