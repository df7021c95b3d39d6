"""Finding papers and their kernels by name."""

import os
import pkgutil
import re
import sys
import traceback
import types
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import decode_source
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy as sp

from chainsym.auditing.paper import Paper
from chainsym.declaring.provenance import Line
from chainsym.declaring.symbols import declared
from chainsym.deriving.nodes import Result
from chainsym.errors import InputError, unknown_name
from chainsym.reading.formulas import read_formula

if TYPE_CHECKING:
    from chainsym.kernels.kernel import Kernel

_BUNDLED = "chainsym.derivations"


def bundled_ids() -> list[str]:
    folders = pkgutil.iter_modules(import_module(_BUNDLED).__path__)
    return sorted(folder.name for folder in folders if folder.ispkg)


def load(
    paper: str | os.PathLike[str], *, on_progress: Callable[[int, int], object] | None = None
) -> Paper:
    """A bundled paper by its id, the one in a `.py` file, which runs as Python, or a document.

    A document is judged as it is loaded; `on_progress` hears how many statements of how many.
    """
    name = os.fspath(paper)
    if name in bundled_ids():
        return import_module(f"{_BUNDLED}.{name}").paper
    if name.lower().endswith(".py"):
        return _paper_in(Path(name))
    from chainsym.reading.documents import is_document

    if is_document(Path(name)):
        from chainsym.auditing.document_paper import load_document

        return load_document(Path(name), on_progress)
    own = [path.name for path in Path().glob("*.py") if path.stem == name]
    unknown = unknown_name("paper", name, own or bundled_ids())
    raise InputError(f"{unknown} For a document, give its file, such as paper.tex or paper.pdf.")


def kernel(formula: "str | Result | sp.Expr", *, fit: Any = None) -> "Kernel":
    """A fast numeric function of keyword arguments, in SI.

    `formula` is "PAPER.FORMULA", "file.py.FORMULA", "paper.tex:LABEL", a derived result, a SymPy
    expression, or a formula as text. `fit` is a fit, or its file,
    whose coefficients and range replace the paper's.
    """
    from chainsym.kernels.kernel import Kernel

    if isinstance(formula, Result):
        found = Kernel(str(formula.left), formula.right, result=declared(formula.left))
    elif not isinstance(formula, str):
        found = Kernel("formula", formula)
    else:
        found = _offered(formula.strip()) or _typed(formula)
    return found if fit is None else _with_fit(found, fit)


def _offered(spec: str) -> "Kernel | None":
    """The kernel that `spec` names; None if it is no such name, and so may be a formula."""
    from chainsym.reading.documents import is_document

    for suffix in re.finditer(r"(?<=.)\.[A-Za-z]+(?=[.:].|\Z)|(?=:\S)", spec):
        file, label = spec[: suffix.end()], spec[suffix.end() + 1 :]
        if is_document(file) and not re.match(r"gz\b", label):
            from chainsym.auditing.document_paper import labelled_kernel

            return labelled_kernel(Path(file), label or None)
    paper, dot, name = spec.replace(".py:", ".py.").rpartition(".")
    if spec in bundled_ids() or spec.lower().endswith(".py"):
        choices = ", ".join(f"{spec}.{name}" for name in load(spec).kernels) or "none"
        raise InputError(f"{spec} is a paper. Its formulas: {choices}.")
    if dot and name.isidentifier() and (paper.isidentifier() or paper.lower().endswith(".py")):
        return load(paper).kernels[name]
    return None


def _typed(text: str) -> "Kernel":
    from chainsym.kernels.kernel import Kernel

    formula = read_formula(text)
    if formula.expr.is_Symbol:
        offered = [f"{id}.{name}" for id in bundled_ids() for name in load(id).kernels]
        raise unknown_name(
            "formula", text, [n for n in offered if n.endswith(f".{text}")] or offered
        )
    as_typed = {
        symbol: sp.Symbol(spelling, real=True)
        for symbol, spelling in formula.spellings.items()
        if spelling.isidentifier()
    }
    return Kernel("formula", formula.expr.xreplace(as_typed), about=formula.plain)


def _with_fit(plain: "Kernel", fit: Any) -> "Kernel":
    from chainsym.kernels.saved_fit import read_fit

    fitted = read_fit(fit) if isinstance(fit, str | os.PathLike) else fit
    if not fitted.defaults.keys() <= plain.defaults.keys():
        raise InputError(f"{plain.name} does not use the fitted {', '.join(fitted.defaults)}.")
    ranges = {
        name: limits
        for name, limits in fitted.ranges_for(plain.name).items()
        if name in plain.ranges
    }
    return plain.with_defaults(fitted.defaults, ranges=ranges)


def _paper_in(path: Path) -> Paper:
    try:
        code = compile(decode_source(path.read_bytes()), str(path), "exec")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except SyntaxError as error:
        if error.lineno is None:  # raised for the encoding, before any line
            raise _not_utf8(path) from None
        raise InputError(f"{Line(str(path), error.lineno or 1)}: {error.msg}.") from None
    except ValueError:
        raise _not_utf8(path) from None
    module = types.ModuleType(f"chainsym_paper_{path.stem}")
    module.__file__ = str(path)
    try:
        with _running_as_script(module, path):
            exec(code, module.__dict__)
    except (Exception, SystemExit) as error:  # the file is the user's own program
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        raise InputError(f"{Line(str(path), lines[-1] or 1)}: {kind}{error}") from None
    paper = getattr(module, "paper", None)
    if not isinstance(paper, Paper):
        raise InputError(f'{path} must define `paper = chainsym.Paper("its_id")`.')
    return paper


def _not_utf8(path: Path) -> InputError:
    return InputError(
        f"{path} is not UTF-8 text. Save it as UTF-8, or name its encoding in its first line, "
        "as in: # coding: windows-1251"
    )


@contextmanager
def _running_as_script(module: types.ModuleType, path: Path) -> Iterator[None]:
    """Let the file import its neighbours, and keep what it prints out of the JSON."""
    folder, stdout = str(path.resolve().parent), sys.stdout
    sys.modules[module.__name__] = module
    sys.path.append(folder)
    sys.stdout = sys.stderr
    try:
        yield
    finally:
        sys.stdout = stdout
        sys.path.remove(folder)
