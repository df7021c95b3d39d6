"""Sharing large arrays among threads, in contiguous blocks of float64.

The threads are ours and end with the call. Numba's pools may abort when two Python threads enter
them or after a fork; here no state outlives a call, so neither can matter.
"""

import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from typing import Any

import numpy as np

from chainsym.errors import InputError

Work = Callable[[Sequence[np.ndarray]], int]
"""Fills the first block from the others, and returns bit flags."""

# A thread takes this many points at a time: 2 MiB of output, which is one huge page.
_LARGEST_SHARE = 1 << 18
# Arrays that are not contiguous float64 pass through buffers that stay in the processor's cache.
_BUFFER = 1 << 14


def available_threads() -> int:
    """CHAINSYM_THREADS, or else the cores that this process may use."""
    if setting := os.environ.get("CHAINSYM_THREADS", "").strip():
        if not setting.isdecimal() or int(setting) < 1:
            raise InputError(f"CHAINSYM_THREADS must be a whole number from 1, not {setting!r}.")
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_in_blocks(work: Work, out: np.ndarray, arrays: Sequence[np.ndarray], threads: int) -> int:
    """Do `work` on every part of `out` and the broadcast arrays; return the union of its flags."""
    if threads == 1 and out.size <= _LARGEST_SHARE and _are_blocks([out, *arrays]):
        return work([out, *arrays])
    share = min(_LARGEST_SHARE, -(-out.size // threads))
    starts = list(range(0, out.size, share))[::-1]
    flags, failures = [0], []

    def take_shares() -> None:
        try:
            with _blocks(out, arrays) as blocks:
                while (start := _next(starts)) is not None:
                    blocks.iterrange = start, min(start + share, out.size)
                    flags.extend(map(work, blocks))
        except BaseException as failure:  # raised again below, once no thread writes to `out`
            starts.clear()
            failures.append(failure)

    helpers = []
    with suppress(RuntimeError):  # no more threads to be had: those that we have do it all
        for _ in range(threads - 1):
            helper = threading.Thread(target=take_shares, name="chainsym kernel")
            helper.start()
            helpers.append(helper)
    take_shares()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]
    return reduce(or_, flags)


def _are_blocks(arrays: Sequence[np.ndarray]) -> bool:
    shape = arrays[0].shape
    return all(
        a.shape == shape and a.dtype == float and a.flags.c_contiguous and a.flags.aligned
        for a in arrays
    )


def _next(starts: list[int]) -> int | None:
    try:
        return starts.pop()
    except IndexError:
        return None


def _blocks(out: np.ndarray, arrays: Sequence[np.ndarray]) -> Any:
    access: Any = [["writeonly", "contig", "aligned"]] + [["readonly", "contig", "aligned"]] * len(
        arrays
    )
    return np.nditer(
        [out, *arrays],
        flags=["external_loop", "buffered", "grow_inner", "ranged", "delay_bufalloc"],
        op_flags=access,
        op_dtypes=[np.dtype(float)] * len(access),
        casting="same_kind",
        buffersize=_BUFFER,
    )
