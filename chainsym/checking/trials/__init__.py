"""A quick look in floating point: does an equation hold where some others do? It proves nothing.

`survey` notes what a formula's notation says of its names, `guessing` makes interpretations of
that, and a `Trial` samples the equations under one of them.
"""

from chainsym.checking.trials.guessing import Guess, guesses
from chainsym.checking.trials.survey import Sides, Survey, survey_of
from chainsym.checking.trials.trial import EXACT, Trial

__all__ = ["EXACT", "Guess", "Sides", "Survey", "Trial", "guesses", "survey_of"]
