"""A command's time and memory, in a process of its own. It needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

OURS = [sys.executable, "-m", "chainsym"]


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    """With that of its workers. If it was cut off, theirs is missing."""
    megabytes: float
    """The peak of its largest process."""
    output: str | None
    """None if it was cut off."""


def run(command: Sequence[object], cap: float = 3600, **settings: str) -> Run:
    """In an empty folder, and with an empty cache unless `settings` name another."""
    inherited = {name: value for name, value in os.environ.items() if "CHAINSYM" not in name}
    words = list(map(str, command))
    with (
        tempfile.TemporaryDirectory() as empty,
        tempfile.TemporaryFile("w+", encoding="utf-8") as out,
    ):
        environment = {**inherited, "CHAINSYM_CACHE_DIR": empty, **settings}
        start = time.perf_counter()
        process = subprocess.Popen(words, cwd=empty, env=environment, stdout=out)
        (timer := threading.Timer(cap, process.kill)).start()
        try:
            _, status, used = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        out.seek(0)
        output = None if seconds >= cap else out.read()
    if output is not None and (process.returncode not in (0, 1) or not output):
        raise SystemExit(f"{' '.join(words)} ended with {process.returncode}.")
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Run(seconds, used.ru_utime + used.ru_stime, megabytes, output)


def best_runs(commands: Mapping[str, Callable[[], Run]], rounds: int) -> dict[str, Run]:
    """The commands take turns, so that a busy moment costs them all alike."""
    turns = [{name: command() for name, command in commands.items()} for _ in range(rounds)]
    return {name: min(turn[name] for turn in turns) for name in commands}
