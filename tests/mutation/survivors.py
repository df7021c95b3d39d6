"""Mutants that no verdict notices, each with the reason. Patterns may hold *."""

EXPLAINED = {}
