"""How much of a chain span's vibration energy the friction in its hinges absorbs."""

from . import conclusions as conclusions
from .symbols import paper as paper
