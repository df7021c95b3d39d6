"""Worked examples: the values that a document gives, followed through its formulas."""

from chainsym.inferring.examples.examples import Examples
from chainsym.inferring.examples.values import is_measured, is_value

__all__ = ["Examples", "is_measured", "is_value"]
