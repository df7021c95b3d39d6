"""The life of a worker: take a piece, do it, answer, and end with the parent."""

import ctypes
import gc
import io
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import IO, Any, NoReturn

from chainsym import pickling
from chainsym.numerics import time_limit

_PR_SET_PDEATHSIG = 1
# SymPy makes so many small objects that the default of 700 costs a tenth of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000

own_workers: int | None = None
"""In a worker, how many workers it may start for itself."""


@dataclass(frozen=True)
class Job:
    work: Callable[[Any], Any]
    pieces: Sequence[Any]
    share: Callable[[Any, Any], object] | None
    own_workers: int = 0


class Says(Enum):
    FREE = auto()
    """With the pickled result of its last piece, if there is one."""
    PRINTED = auto()
    LIMIT = auto()
    """With the seconds after which it should have stopped what it is doing."""
    ENDED = auto()


def serve_standard_streams(parent: int) -> NoReturn:
    """In a new interpreter. The streams move out of the way of whatever the work prints."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    serve(None, requests, answers, parent)


def serve(job: Job | None, requests: IO[bytes], answers: IO[bytes], parent: int) -> NoReturn:
    """Without a job, the first request is the pickle of one."""
    global own_workers
    one_at_a_time = threading.Lock()

    def say(says: Says, what: object) -> None:
        with one_at_a_time:
            answers.write(pickle.dumps((says, what)))
            answers.flush()

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.set_wakeup_fd(-1)
        next_request = _listen_while_alive(requests, parent)
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        sys.stdout, sys.stderr = _Relayed("stdout", say), _Relayed("stderr", say)
        time_limit.announce = partial(say, Says.LIMIT)
        job = job or pickling.loads(next_request())
        own_workers, result = job.own_workers, None
        while True:
            say(Says.FREE, result)
            result = _do(job, *next_request())
    finally:
        os._exit(1)


def _do(job: Job, index: int, shared: list[tuple[int, bytes]]) -> bytes | None:
    try:
        for other, result in shared:
            assert job.share
            job.share(job.pieces[other], pickling.loads(result))
        return pickling.dumps(job.work(job.pieces[index]))
    except (Exception, SystemExit, KeyboardInterrupt):  # the parent will meet it for itself
        return None


def _listen_while_alive(requests: IO[bytes], parent: int) -> Callable[[], Any]:
    """The parent's pipe closes however it ends. Linux also kills a worker that cannot notice."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        if os.getppid() != parent:
            os._exit(1)
    received: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        with suppress(Exception):
            while True:
                received.put(pickle.load(requests))
        os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    return received.get


class _Relayed(io.TextIOBase):
    """What the work prints goes where the parent's stream goes, be that a notebook's cell."""

    encoding = "utf-8"

    def __init__(self, stream: str, say: Callable[[Says, object], None]) -> None:
        self._stream, self._say = stream, say

    def write(self, text: str) -> int:
        self._say(Says.PRINTED, (self._stream, text))
        return len(text)
