"""Getting a compiled loop: at once for a large call, and in the background for many small ones.

Numba's own cache loads its files unchecked. We keep the object code under a checksum instead, so a
process that finds its loop in the cache never imports Numba.
"""

import atexit
import ctypes
import os
import threading
from contextlib import suppress

from chainsym import cache as disk
from chainsym.kernels import machine_code, tuned
from chainsym.kernels.parameters import warn_caller
from chainsym.kernels.tuned import Loop
from chainsym.numerics.workers import in_workers

_AS_LOOP = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_char_p] * 2, *[ctypes.c_int64] * 2)

_loops: dict[str, Loop | str] = {}
"""By its source, each loop or the reason why there is none."""
_background = threading.Thread()
_has_warned = False

# A fork waits for a compilation, since the child would inherit LLVM's locks while they are held.
# So does the end of the program, which would take LLVM apart under the background thread.
_compiler = threading.RLock()
atexit.register(_compiler.acquire)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_compiler.acquire,
        after_in_parent=_compiler.release,
        after_in_child=_compiler.release,
    )


def compiled(source: str) -> Loop | None:
    """The function `loop` of `source` as machine code; None where there is no working Numba."""
    if source not in _loops:
        _compile(source)
    return _usable(_loops[source])


def compiled_if_ready(source: str) -> Loop | None:
    """As `compiled`, but it never waits: it has the loop made for a later call, one at a time."""
    global _background
    if source in _loops:
        return _usable(_loops[source])
    if not _background.is_alive():
        _background = thread = threading.Thread(
            target=_compile_aside, args=[source], name="chainsym compiler", daemon=True
        )
        with suppress(RuntimeError):  # no thread is to be had now
            thread.start()
    return None


def _usable(loop: Loop | str) -> Loop | None:
    global _has_warned
    if not isinstance(loop, str):
        return loop
    if not _has_warned:
        _has_warned = True
        message = f"A kernel could not be compiled ({loop}). NumPy gives its results, more slowly."
        warn_caller(message, RuntimeWarning)
    return None


def _compile(source: str, code: bytes | None = None) -> None:
    with _compiler:
        if source not in _loops:
            try:
                tuned.require_known_layout()
                _loops[source] = _AS_LOOP(_address(source, code))
            except Exception as error:  # whatever stops the compiler, NumPy gives the same answer
                _loops[source] = f"{type(error).__name__}: {error}".splitlines()[0]


def _address(source: str, code: bytes | None) -> int:
    if not machine_code.CAN_LINK:
        return int(machine_code.by_numba(source).address)
    key = _key(source)
    if code:
        disk.write(key, code)
    if address := machine_code.link(code or disk.read(key)):
        return address
    function = machine_code.by_numba(source)
    disk.write(key, machine_code.object_code(function))
    return int(function.address)


def _compile_aside(source: str) -> None:
    """In another process if its code can be linked here: in this one, Numba would hold the GIL."""
    code, here = None, os.getpid()

    def in_another_process(source: str) -> bytes | None:
        if os.getpid() == here:
            return None
        return machine_code.object_code(machine_code.by_numba(source))

    with suppress(Exception):  # compiling here will meet it again, and say so
        with _compiler:
            is_needed = machine_code.CAN_LINK and disk.read(_key(source)) is None
        if is_needed:
            (code,) = in_workers(in_another_process, [source])
    _compile(source, code)


def _key(source: str) -> str:
    return f"{machine_code.toolchain()}\n{source}"
