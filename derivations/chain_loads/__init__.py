"""Peak loads in a chain span that vibrates like a string: an experiment and its fitted formula."""

from . import conclusions as conclusions
from .symbols import paper as paper
