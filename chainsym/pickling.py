"""Pickles in which SymPy's expressions arrive as they left.

SymPy's own pickles evaluate an expression anew, which is slow and may change it.
"""

import io
import pickle
import sys
from functools import cache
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


def _dumps(value: object, base: type) -> bytes | None:
    stream = io.BytesIO()
    try:
        _pickler(base)(stream).dump(value)
    except Exception:  # an object's own way of being pickled may raise anything
        return None
    return stream.getvalue()


@cache
def _pickler(base: Any) -> Any:
    inherited = getattr(base, "reducer_override", lambda self, part: NotImplemented)

    class Pickler(base):
        def reducer_override(self, part: Any) -> Any:
            sympy = sys.modules.get("sympy")
            if sympy and isinstance(part, sympy.Basic) and _is_compound(part, sympy):
                kind: type = type(part)
                slots = {name: getattr(part, name) for name in _slots(kind) if hasattr(part, name)}
                return _as_it_was, (kind, slots, getattr(part, "__dict__", None) or None)
            if sympy and isinstance(part, sympy.core.function.UndefinedFunction):
                return NotImplemented  # SymPy rebuilds these classes itself
            return inherited(self, part)

    return Pickler


def _is_compound(part: Any, sp: Any) -> bool:
    """Atoms must go through their constructors, since many exist only once; so must matrices."""
    is_plain = part.is_Atom or isinstance(part, sp.MatrixBase)
    return isinstance(part, sp.Expr | sp.Rel) and bool(part._args) and not is_plain


@cache
def _slots(kind: type) -> list[str]:
    """Without the two in which SymPy remembers a hash and what it has deduced."""
    names = (name for base in kind.__mro__ for name in vars(base).get("__slots__", ()))
    return [name for name in names if name not in ("_mhash", "_assumptions", "__weakref__")]


def _as_it_was(kind: Any, slots: dict[str, Any], attributes: dict[str, Any] | None) -> Any:
    node = object.__new__(kind)
    node._mhash, node._assumptions = None, kind.default_assumptions
    for name, value in slots.items():
        setattr(node, name, value)
    if attributes:
        vars(node).update(attributes)
    return node
