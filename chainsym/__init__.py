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
    from chainsym.derivations.chain_loads.refit import fit as fit
    from chainsym.derivations.drive_torsion.method.study import modes as modes
    from chainsym.deriving.nodes import Result as Result
    from chainsym.deriving.premises import Data as Data
    from chainsym.errors import InputError as InputError
    from chainsym.evaluating.table import evaluate_table as evaluate_table
    from chainsym.kernels.parameters import RangeWarning as RangeWarning
    from chainsym.kernels.saved_fit import SavedFit as SavedFit
    from chainsym.numerics.least_squares import ExactVector as ExactVector
    from chainsym.numerics.least_squares import LeastSquares as LeastSquares
    from chainsym.numerics.least_squares import least_squares as least_squares
    from chainsym.one_liners.check import check as check
    from chainsym.one_liners.dims import dims as dims
    from chainsym.one_liners.number import number as number
    from chainsym.reading.tables import TableWarning as TableWarning
    from chainsym.reporting.documents import write_report as write_report

# Each name is imported on first use, so that `chainsym --help` loads no SymPy.
_HOMES = {
    "check": "one_liners.check",
    "dims": "one_liners.dims",
    "number": "one_liners.number",
    "load": "publishing.loading",
    "audit": "auditing.audit",
    "write_report": "reporting.documents",
    "kernel": "auditing.discovery",
    "evaluate_table": "evaluating.table",
    "fit": "derivations.chain_loads.refit",
    "modes": "derivations.drive_torsion.method.study",
    "Paper": "auditing.paper",
    "Result": "deriving.nodes",
    "Data": "deriving.premises",
    "constant": "declaring.symbols",
    "rounded": "declaring.symbols",
    "with_values": "declaring.symbols",
    "least_squares": "numerics.least_squares",
    "LeastSquares": "numerics.least_squares",
    "ExactVector": "numerics.least_squares",
    "SavedFit": "kernels.saved_fit",
    "Verdict": "checking.outcome",
    "InputError": "errors",
    "RangeWarning": "kernels.parameters",
    "TableWarning": "reading.tables",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chainsym' has no attribute {name!r}")
    return getattr(import_module(f"chainsym.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
