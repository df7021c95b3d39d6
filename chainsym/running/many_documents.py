"""Documents shared among the cores of this machine, or among the workers of a Dask cluster."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from chainsym import cache
from chainsym.errors import InputError
from chainsym.numerics.workers import WorkerLost, in_workers
from chainsym.reading.documents import Document, read_document
from chainsym.running import one_document
from chainsym.running.one_document import Audited, Failed, attempted

OnResult = Callable[[str, Audited | Failed], object]

_SECONDS_TO_CONNECT = 10
_IN_FLIGHT_FOR_A_THREAD = 2


def on_cores(names: Sequence[str], on_result: OnResult) -> None:
    in_workers(
        one_document.audit_document, names, on_result=on_result, if_lost=_lost, are_large=True
    )


def on_cluster(address: str, names: Sequence[str], on_result: OnResult) -> None:
    """The files are read here and the results cached here, so the cluster needs no shared disk."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install chainsym's extra 'sweep'.") from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    source, sent, finished = cache.source_digest("chainsym"), {}, as_completed(loop=client.loop)

    def send(name: str) -> Audited | None:
        document = read_document(name)
        if not (found := cache.recall(key := one_document.key_of(document))):
            future = client.submit(_judged_apart, document, source, pure=False)
            sent[future] = name, key
            finished.add(future)
        return found

    def receive(future: Any) -> None:
        name, key = sent.pop(future)
        try:
            result = future.result()
        except (
            Exception
        ) as error:  # a worker lacks chainsym or was killed, or the scheduler is gone
            result = Failed(name, f"{name}: The cluster failed on it: {error!r}", is_crash=True)
        on_result(name, one_document.kept(key, result) if isinstance(result, Audited) else result)

    with client:
        if not (threads := sum(client.nthreads().values())):
            raise InputError(f"The Dask cluster at {address} has no workers.")
        for name in names:
            if at_once := attempted(name, partial(send, name)):
                on_result(name, at_once)
            while len(sent) > _IN_FLIGHT_FOR_A_THREAD * threads or finished.has_ready():
                receive(next(finished))
        for future in finished:
            receive(future)


def _judged_apart(document: Document, source: str) -> Audited | Failed:
    """In a process of its own: Dask's threads would share the working precision of the numerics."""
    name, here = os.fspath(document.path), os.getpid()
    if source != cache.source_digest("chainsym"):
        return Failed(name, f"{name}: The cluster has another version of chainsym than this one.")
    work = partial(_judged_unless_in, here, document)
    return in_workers(work, [name], if_lost=_lost, workers=1)[0]


def _judged_unless_in(process: int, document: Document, name: str) -> Audited | Failed:
    if os.getpid() == process:
        return Failed(name, f"{name}: No process on the cluster could audit it.", is_crash=True)
    return attempted(name, partial(one_document.judged, document))


def _lost(name: str, lost: WorkerLost) -> Failed:
    return Failed(name, f"{name}: The audit did not end, because {lost}.", is_crash=True)
