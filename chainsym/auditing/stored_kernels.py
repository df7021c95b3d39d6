"""The bundled papers' kernels, kept on disk so that a command need not derive them each time.

The key covers all our source, so an entry is what deriving would give. No user's paper is stored,
since that may depend on anything.
"""

import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from chainsym import cache
from chainsym.kernels.kernel import Kernel

_BUNDLED = "chainsym.derivations"


def stored_kernel(formula: str, *, fit: Any = None) -> Kernel:
    """As `chainsym.kernel`."""

    def derived() -> Kernel:
        from chainsym.auditing.discovery import kernel

        return kernel(formula, fit=fit)

    if fit is None and _is_as_bundled(formula):
        return cache.remembered(f"kernel {formula} {cache.source_digest(_BUNDLED)}", derived)
    return derived()


def _is_as_bundled(formula: str) -> bool:
    """Whether it names a bundled paper that this program cannot have changed."""
    paper, _, name = formula.partition(".")
    if not (paper.isidentifier() and name.isidentifier()) or f"{_BUNDLED}.{paper}" in sys.modules:
        return False
    return Path(import_module(_BUNDLED).__path__[0], paper).is_dir() and name.lower() != "py"
