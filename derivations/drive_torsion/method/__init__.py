"""The paper's method as numerics, for any drive: geared or branched, free or grounded."""

from .result import Modes
from .shaft_line import natural_frequencies
from .study import modes

__all__ = ["Modes", "modes", "natural_frequencies"]
