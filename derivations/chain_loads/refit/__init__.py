"""Equation (3) fitted to a user's own measurements, as the paper's last conclusion advises."""

from .fitting import fit
from .result import Fit

__all__ = ["Fit", "fit"]
