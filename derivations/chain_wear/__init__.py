"""How fast a roller chain wears in a drive whose driven sprocket has internal teeth."""

from . import trajectory as trajectory
from . import hinge_turns as hinge_turns
from . import conclusions as conclusions
from .symbols import paper as paper
