"""Formulas as people print them, plain or LaTeX. `docs/formulas.md` gives the syntax."""

from chainsym.reading.formulas.formula import (
    Formula,
    Relation,
    canonical_name,
    read_formula,
    read_relations,
    reconcile,
)
from chainsym.reading.formulas.limits import deep_recursion
from chainsym.reading.formulas.writing import write_formula

__all__ = [
    "Formula",
    "Relation",
    "canonical_name",
    "deep_recursion",
    "read_formula",
    "read_relations",
    "reconcile",
    "write_formula",
]
