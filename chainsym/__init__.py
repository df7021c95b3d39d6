"""Does what is printed follow? Re-derive, check and compile the formulas of a paper."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from chainsym.auditing.audit import audit as audit
    from chainsym.auditing.discovery import kernel as kernel
    from chainsym.auditing.discovery import load as load
    from chainsym.auditing.paper import Paper as Paper
    from chainsym.checking.outcome import Verdict as Verdict
    from chainsym.declaring.symbols import constant as constant
    from chainsym.declaring.symbols import rounded as rounded
    from chainsym.declaring.symbols import with_values as with_values
    from chainsym.deriving.nodes import Result as Result
    from chainsym.deriving.premises import Data as Data
    from chainsym.errors import InputError as InputError
    from chainsym.kernels.parameters import RangeWarning as RangeWarning
    from chainsym.numerics.least_squares import LeastSquares as LeastSquares
    from chainsym.numerics.least_squares import least_squares as least_squares

# Each name is imported on first use, so that `chainsym --help` loads no SymPy.
_HOMES = {
    "Data": "deriving.premises",
    "InputError": "errors",
    "LeastSquares": "numerics.least_squares",
    "Paper": "auditing.paper",
    "RangeWarning": "kernels.parameters",
    "Result": "deriving.nodes",
    "Verdict": "checking.outcome",
    "audit": "auditing.audit",
    "constant": "declaring.symbols",
    "kernel": "auditing.discovery",
    "least_squares": "numerics.least_squares",
    "load": "auditing.discovery",
    "rounded": "declaring.symbols",
    "with_values": "declaring.symbols",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chainsym' has no attribute {name!r}")
    return getattr(import_module(f"chainsym.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
