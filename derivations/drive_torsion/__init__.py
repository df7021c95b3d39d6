"""Torsional vibration of a milling machine's drive, and the paper's method for any other."""

from .method import natural_frequencies as natural_frequencies
from .symbols import paper as paper
