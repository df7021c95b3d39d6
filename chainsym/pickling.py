"""Pickles in which SymPy's expressions arrive as they left.

SymPy's own pickles evaluate an expression anew, which is slow and may change it.
"""

import io
import pickle
import sys
from types import ModuleType
from typing import Any


class Unreadable(Exception):
    """A pickle names something that this process cannot find or rebuild."""


def dumps(value: object) -> bytes | None:
    """None if it cannot be pickled."""
    return _dumps(value, pickle.Pickler)


def with_functions(value: object) -> bytes | None:
    """As `dumps`, also for closures and for all that a script or a notebook has defined."""
    import cloudpickle

    scripts = [
        module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType
        and module.__spec__ is None
        and "__file__" in vars(module)
        and module.__name__ == name
        and name not in cloudpickle.list_registry_pickle_by_value()
    ]
    for script in scripts:
        cloudpickle.register_pickle_by_value(script)
    try:
        return _dumps(value, cloudpickle.Pickler)
    finally:
        for script in scripts:
            cloudpickle.unregister_pickle_by_value(script)


def loads(pickled: bytes) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception as error:
        raise Unreadable from error


def _dumps(value: object, base: Any) -> bytes | None:
    sympy = sys.modules.get("sympy")
    inherited = getattr(base, "reducer_override", lambda self, part: NotImplemented)

    class Pickler(base):
        def reducer_override(self, part: Any) -> Any:
            if sympy and isinstance(part, sympy.Basic) and _evaluates(part, sympy):
                return _unevaluated, (type(part), *part.args)
            if sympy and isinstance(part, sympy.core.function.UndefinedFunction):
                return NotImplemented  # SymPy rebuilds these classes itself
            return inherited(self, part)

    stream = io.BytesIO()
    try:
        Pickler(stream).dump(value)
    except Exception:  # an object's own way of being pickled may raise anything
        return None
    return stream.getvalue()


def _evaluates(part: Any, sp: Any) -> bool:
    kind = type(part)
    return (
        kind in (sp.Add, sp.Mul, sp.Pow, sp.Piecewise, sp.Min, sp.Max)
        or kind.__new__ in (sp.Function.__new__, sp.sin.__new__)
        or isinstance(part, sp.Rel)
    )


def _unevaluated(kind: type, *operands: Any) -> Any:
    return kind(*operands, evaluate=False)
