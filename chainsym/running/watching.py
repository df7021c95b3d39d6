"""Doing some work again whenever one of its files is saved."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from chainsym.reading.documents import is_document

_POLL_SECONDS = 0.2


def watch(work: Callable[[], Iterable[Path]], named: Iterable[Path]) -> NoReturn:
    """`work` gives the files that it has read. Polling needs no service of the system, and so
    also sees saves on network drives and from outside a container."""
    paths = {path.resolve() for path in named}
    while True:
        seen, started = _stamps(paths), time.time_ns()
        read = {path.resolve() for path in work()} - paths
        paths |= read
        # A file that was saved during the work must differ from what was seen.
        early = {
            path: stamp
            for path, stamp in _stamps(read).items()
            if not (stamp and started <= stamp[0] <= time.time_ns())
        }
        last = seen = early | {path: seen[path] for path in seen.keys() - read}
        # An editor may save in several steps, so the files must also have come to rest.
        while (now := _stamps(paths)) == seen or now != last:
            last = now
            time.sleep(_POLL_SECONDS)


def _stamps(paths: set[Path]) -> dict[Path, tuple[int, int] | None]:
    """Documents beside the files count as they come and go: one may be a missing chapter."""
    stamps: dict[Path, tuple[int, int] | None] = {}
    for folder in {path if path.is_dir() else path.parent for path in paths}:
        with suppress(OSError):
            stamps |= {p: None for p in folder.iterdir() if p.name[0] != "." and is_document(p)}
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            stamps[path] = None if path.is_dir() else (status.st_mtime_ns, status.st_size)
    return stamps
