"""Handing out the pieces, and collecting their results."""

import math
import queue
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any, Generic, TypeVar

from chainsym import pickling
from chainsym.numerics.cores import cores
from chainsym.numerics.workers import serving
from chainsym.numerics.workers.processes import Worker, end, may_fork
from chainsym.numerics.workers.serving import Job, Says

P = TypeVar("P")
R = TypeVar("R")

_MOST_WORKERS = 8
# A worker that has not stopped itself this long after its time limit never will.
_GRACE_SECONDS = 2.0
# Short waits keep the caller open to Ctrl+C and to an enclosing limit on every platform.
_POLL_SECONDS = 0.05


class WorkerLost(Exception):
    """A worker crashed, or had to be killed at its time limit."""

    def __init__(self, *, out_of_time: bool) -> None:
        super().__init__("it ran out of time" if out_of_time else "its process crashed")
        self.out_of_time = out_of_time


def in_workers(
    work: Callable[[P], R],
    pieces: Iterable[P],
    *,
    share: Callable[[P, R], object] | None = None,
    on_result: Callable[[P, R], object] | None = None,
    if_lost: Callable[[P, WorkerLost], R] | None = None,
    are_large: bool = False,
    workers: int | None = None,
) -> list[R]:
    """`[work(piece) for piece in pieces]`, on every core. No process is left when it ends.

    `work` may be any closure. What it changes stays in its worker, but `share` is called with each
    result here and in every worker. `on_result` is called here alone, as the results come in.
    `if_lost` gives the result of a piece that cost its worker's life; without it, that raises.

    Neighbouring pieces mostly go to one worker. Pieces that `are_large` are begun in their order
    instead, and if they are few, each may use workers of its own. A piece that raises, or whose
    result cannot be pickled, is done again here; so are all of them where no worker can be started.
    """
    listed = list(pieces)
    workers = serving.own_workers if workers is None else workers
    if workers is None:
        workers = cores("CHAINSYM_WORKERS", least=0, most_by_default=_MOST_WORKERS)
    total, count = len(listed), min(workers, len(listed))
    if are_large and count:
        queues, each = [deque(range(total))] * count, min(workers, 2 * workers // total)
    else:
        ends = [n * total // count for n in range(1, count + 1)]
        queues, each = [deque(range(*span)) for span in pairwise([0, *ends])], 0
    job = Job(work, listed, share, each if each > 1 else 0)
    return _Sharing(job, on_result, if_lost).results(queues)


class _Sharing(Generic[P, R]):
    def __init__(
        self,
        job: Job,
        on_result: Callable[[P, R], object] | None,
        if_lost: Callable[[P, WorkerLost], R] | None,
    ) -> None:
        self._job, self._on_result, self._if_lost = job, on_result, if_lost
        self._found: dict[int, R] = {}
        self._to_share: list[tuple[Worker | None, int, bytes]] = []
        self._heard: queue.SimpleQueue[tuple[Worker, Says, Any]] = queue.SimpleQueue()
        self._queues: dict[Worker, deque[int]] = {}

    def results(self, queues: Iterable[deque[int]]) -> list[R]:
        total = len(self._job.pieces)
        try:
            for pieces in queues:
                self._hire(pieces)
            while self._queues:
                self._listen()
        finally:
            end(self._queues)
        for index in range(total):
            if index not in self._found:
                self._record(index, self._job.work(self._job.pieces[index]))
        return [self._found[index] for index in range(total)]

    @cached_property
    def _start(self) -> Job | bytes | None:
        """What a worker starts from: the job itself, or its pickle; None if there is none."""
        return self._job if may_fork() else pickling.with_functions(self._job)

    def _hire(self, pieces: deque[int]) -> None:
        if self._start is not None:
            worker = Worker(self._heard)
            self._queues[worker] = pieces  # first, so that whatever happens next, it is ended
            try:
                worker.start(self._start)
            except OSError:
                self._dismiss(worker)

    def _dismiss(self, worker: Worker) -> deque[int]:
        end([worker])
        return self._queues.pop(worker)

    def _listen(self) -> None:
        with suppress(queue.Empty):
            worker, says, what = self._heard.get(timeout=_POLL_SECONDS)
            if worker in self._queues:
                self._answer(worker, says, what)
        if self._heard.empty():
            for worker in [w for w in self._queues if w.deadline < time.monotonic()]:
                self._replace(worker, WorkerLost(out_of_time=True))

    def _answer(self, worker: Worker, says: Says, what: Any) -> None:
        if says is Says.PRINTED:
            stream, text = what
            print(text, end="", file=getattr(sys, stream))
        elif says is Says.LIMIT:
            worker.deadline = time.monotonic() + what + _GRACE_SECONDS
        elif says is Says.ENDED:
            self._replace(worker, WorkerLost(out_of_time=False))
        else:
            index = worker.piece
            self._employ(worker)
            if index is not None and what is not None:
                with suppress(pickling.Unreadable):
                    self._record(index, pickling.loads(what))
                    self._to_share += [(worker, index, what)] if self._job.share else []

    def _employ(self, worker: Worker) -> None:
        """Give it its next piece, or else the latter half of the longest queue."""
        own = self._queues[worker]
        if not own:
            longest = max(self._queues.values(), key=len)
            own.extendleft(longest.pop() for _ in range(math.ceil(len(longest) / 2)))
        if not own:
            self._dismiss(worker)
            return
        news = self._to_share[worker.results_seen :] if self._job.share else []
        worker.results_seen = len(self._to_share)
        worker.give(own.popleft(), [(i, result) for by, i, result in news if by is not worker])

    def _replace(self, worker: Worker, lost: WorkerLost) -> None:
        pieces = self._dismiss(worker)
        if worker.piece is None:  # it could not even start, and neither would another
            return
        if self._if_lost is None:
            raise lost
        result = self._if_lost(self._job.pieces[worker.piece], lost)
        self._record(worker.piece, result)
        if (pickled := pickling.dumps(result)) is not None:
            self._to_share.append((None, worker.piece, pickled))
        if any([pieces, *self._queues.values()]):
            self._hire(pieces)

    def _record(self, index: int, result: R) -> None:
        self._found[index] = result
        for listener in filter(None, (self._job.share, self._on_result)):
            listener(self._job.pieces[index], result)
