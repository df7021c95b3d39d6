"""Arithmetic that the stages share: rigorous intervals, exact fits, time limits."""
