"""What the names of a formula are taken to be while it is evaluated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

AXES = ("x", "y", "z")
HIDDEN_PARAMETER = "(parameter)"
"""The variable along which differentials are taken."""


@dataclass(frozen=True)
class Interpretation:
    """By default, every symbol is a real number of its own."""

    depends: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The variables of each name that is a function."""
    general: frozenset[tuple[str, tuple[str, ...]]] = frozenset()
    """Calls that mean the same as the bare name, as x(t) does and x(0) does not."""
    definitions: Mapping[str, sp.Expr] = field(default_factory=dict)
    variables: frozenset[str] = frozenset()
    prime: str | None = None
    """The variable by which a prime differentiates, where the function does not say."""
    sampled: frozenset[str] = frozenset()
    """Functions that are integrated or summed, and so get a definite shape."""
    counts: Mapping[str, int] = field(default_factory=dict)
    """Values of the whole numbers that bound a sum."""
    random: frozenset[str] = frozenset()
    """Names that an average, or a sum or integral without a range, runs over."""
    complex: frozenset[str] = frozenset()
    components: Mapping[str, tuple[str | None, ...]] = field(default_factory=dict)
    """The scalar names that the components of a vector go by."""
    size: int = 3
    """Of a vector or a matrix that is only named."""
    is_symmetric: bool = False
    has_transforms: bool = False


PLAIN = Interpretation()
