"""The smallest repair: which small edit of the author's own text makes a formula hold?"""

from chainsym.checking.repair.candidates import edits_of
from chainsym.checking.repair.edit import Edit
from chainsym.checking.repair.search import Repair, describe_repairs, find_repairs

__all__ = ["Edit", "Repair", "describe_repairs", "edits_of", "find_repairs"]
