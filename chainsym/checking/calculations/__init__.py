"""Does a printed number follow from a calculation, in any ordinary reading of it?"""

from chainsym.checking.calculations.judging import Judgement, judge
from chainsym.checking.calculations.problem import problem_of
from chainsym.checking.calculations.sides import Compared, as_printed_number, check_arithmetic

__all__ = ["Compared", "Judgement", "as_printed_number", "check_arithmetic", "judge", "problem_of"]
