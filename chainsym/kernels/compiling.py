"""From the source of a loop to machine code, through the cache or else through Numba.

Numba's own cache loads its files unchecked. We keep the object code under a checksum instead, and
link it with llvmlite, so a process that finds its loop in the cache never imports Numba.
"""

import ctypes
import math
import os
import threading
from collections.abc import Callable
from functools import cache
from importlib import import_module, resources
from typing import Any, cast

import numpy as np

from chainsym.kernels import cache as disk
from chainsym.kernels.dialects import FUNCTIONS
from chainsym.kernels.plain import define

Loop = Callable[..., int]
"""loop(count, *addresses) → flags. ctypes releases the GIL while it runs."""

_loops: dict[str, Loop | None] = {}
_owners: list[Any] = []  # machine code lives only as long as the object that made it

# A fork waits for a compilation, since the child would inherit LLVM's locks while they are held.
_compiler = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_compiler.acquire,
        after_in_parent=_compiler.release,
        after_in_child=_compiler.release,
    )


def compiled(source: str, addresses: int) -> Loop | None:
    """The function `loop` of `source` as machine code; None where there is no working Numba."""
    with _compiler:
        if source not in _loops:
            prototype = ctypes.CFUNCTYPE(
                ctypes.c_int64, ctypes.c_int64, *[ctypes.c_void_p] * addresses
            )
            try:
                key = f"{_toolchain()}\n{source}"
                _loops[source] = prototype(_link(disk.read(key)) or _build(source, addresses, key))
            except Exception:  # whatever stops the compiler, NumPy gives the same answer
                _loops[source] = None
        return _loops[source]


def _build(source: str, addresses: int, key: str) -> int:
    import numba

    sines = import_module("chainsym.kernels.sines")
    namespace = {
        **{name: getattr(math, name) for name in FUNCTIONS if name != "abs"},
        "floor": np.floor,
        "fmod": np.fmod,
        "inf": math.inf,
        "nan": math.nan,
        "sin": sines.sin,
        "cos": sines.cos,
        "tan": sines.tan,
    }
    signature = numba.int64(numba.int64, *[numba.types.CPointer(numba.float64)] * addresses)
    function = numba.cfunc(signature, error_model="numpy")(define("loop", [source], namespace))
    _owners.append(function)
    module = _llvm().parse_assembly(function.inspect_llvm())
    module.get_function(function.native_name).name = "loop"
    disk.write(key, _machine().emit_object(module))
    return cast(int, function.address)


def _link(code: bytes | None) -> int | None:
    """The address of the loop in object code; None if it does not link in this process."""
    if code is None:
        return None
    try:
        builder = _llvm().JITLibraryBuilder().add_object_img(code).add_current_process()
        library = builder.export_symbol("loop").link(_linker(), f"loop{len(_loops)}")
    except RuntimeError:
        return None
    _owners.append(library)
    return library["loop"]


@cache
def _toolchain() -> str:
    """Everything besides its source that decides what a loop compiles to."""
    from importlib.metadata import version

    llvm, package = _llvm(), resources.files("chainsym.kernels")
    return "\n".join(
        [
            version("numba"),
            import_module("llvmlite").__version__,
            llvm.get_process_triple(),
            llvm.get_host_cpu_name(),
            llvm.get_host_cpu_features().flatten(),
            *(package.joinpath(name).read_text("utf-8") for name in ("sines.py", "compiling.py")),
        ]
    )


@cache
def _llvm() -> Any:
    llvm = import_module("llvmlite.binding")
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


def _machine() -> Any:
    llvm = _llvm()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        cpu=llvm.get_host_cpu_name(), features=llvm.get_host_cpu_features().flatten(), opt=3
    )


@cache
def _linker() -> Any:
    return _llvm().create_lljit_compiler(suppress_errors=True)
