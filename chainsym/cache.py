"""Results on disk, found again by what they were made from.

Whatever goes wrong here costs time and nothing else. Each entry is one sealed file, which counts
only if it is whole. So runs side by side need no lock, and a stopped run keeps what it finished.
"""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from platformdirs import user_cache_path

from chainsym import pickling
from chainsym.errors import InputError

T = TypeVar("T")

_SIZE_VARIABLE, _USUAL_MEGABYTES = "CHAINSYM_CACHE_MB", 500
_SHELVES = 16
"""Each has its share of the size, so that making room never means listing the whole cache."""
_BLOCK = 4096
_SEAL_LENGTH = hashlib.sha256().digest_size


def remembered(key: str, compute: Callable[[], T], keep: Callable[[T], bool] = lambda _: True) -> T:
    """`compute()`, which must depend on nothing but `key` and the installed code."""
    if (found := recall(key)) is None and keep(found := compute()):
        store(key, found)
    return found


def recall(key: str) -> Any:
    """The value that this very code stored under `key`, or None."""
    with suppress(pickling.Unreadable):
        if stored := read(f"{code_version()} {key}"):
            return pickling.loads(stored)
    return None


def store(key: str, value: object) -> None:
    if most_bytes() and (pickled := pickling.dumps(value)):
        write(f"{code_version()} {key}", pickled)


@cache
def code_version() -> str:
    """It changes with our source, with Python, and with every installed library."""
    libraries: set[str] = set()
    for folder in filter(None, sys.path):
        libraries.update(found.name for found in Path(folder).glob("*.dist-info"))
    return digest(source_digest("chainsym"), sys.version, *sorted(libraries))


def source_digest(package: str) -> str:
    folder = Path(import_module(package).__path__[0])
    files = sorted(path for path in folder.rglob("*") if path.suffix in (".py", ".lark"))
    named = ((f.relative_to(folder).as_posix(), f.read_bytes()) for f in files if f.is_file())
    return digest(*(part for pair in named for part in pair))


def digest(*parts: str | bytes) -> str:
    """A short key for long contents."""
    found = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        found.update(len(data).to_bytes(8) + data)
    return found.hexdigest()


@contextmanager
def turned_off() -> Iterator[None]:
    """By way of the environment, which worker processes inherit."""
    before, os.environ[_SIZE_VARIABLE] = os.environ.get(_SIZE_VARIABLE), "0"
    try:
        yield
    finally:
        del os.environ[_SIZE_VARIABLE]
        os.environ.update({} if before is None else {_SIZE_VARIABLE: before})


def read(key: str) -> bytes | None:
    """What was written under `key`, if it is there to the last bit."""
    stored = b""
    if most_bytes():
        with suppress(OSError, RuntimeError):  # RuntimeError: the user has no home folder
            stored = (path := _path(key)).read_bytes()
            os.utime(path)  # the entries that were used last are kept longest
    seal, contents = stored[:_SEAL_LENGTH], stored[_SEAL_LENGTH:]
    return contents if seal == _seal(key, contents) else None


def write(key: str, contents: bytes) -> None:
    room, size = most_bytes() // _SHELVES, _on_disk(len(contents))
    if size > room:
        return
    with suppress(OSError, RuntimeError):
        path, seal = _path(key), _seal(key, contents)
        for folder in () if path.parent.is_dir() else reversed(path.parents[:2]):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # The seal serves as a die, so that a shelf is looked over about once for each twentieth
        # of its room that is written, with no count to be kept between processes.
        if int.from_bytes(seal[:8]) % room < 20 * size:
            _make_room(path.parent, min(room * 3 // 4, room - size))
        path.write_bytes(seal + contents)


def _make_room(shelf: Path, kept_bytes: int) -> None:
    entries = []
    for path in shelf.glob("*.bin"):
        with suppress(OSError):  # another run has just removed it
            entries.append(((status := path.stat()).st_mtime_ns, status.st_size, path))
    for _, size, path in sorted(entries, reverse=True):
        if (kept_bytes := kept_bytes - _on_disk(size)) < 0:
            with suppress(OSError):  # on Windows, another run is reading it
                path.unlink()


def _on_disk(size: int) -> int:
    return size + _BLOCK - size % _BLOCK


def most_bytes() -> int:
    setting = os.environ.get(_SIZE_VARIABLE, "").strip() or str(_USUAL_MEGABYTES)
    if not setting.isdecimal():
        raise InputError(f"{_SIZE_VARIABLE} must be a whole number from 0, not {setting!r}.")
    return int(setting) * 10**6


def _path(key: str) -> Path:
    name, shelves = digest(key), _shelves(os.environ.get("CHAINSYM_CACHE_DIR"))
    return shelves[int(name[:4], 16) % _SHELVES] / f"{name[:32]}.bin"


@cache
def _shelves(folder: str | None) -> list[Path]:
    root = Path(folder or user_cache_path("chainsym", appauthor=False), "entries")
    return [root / f"{number:x}" for number in range(_SHELVES)]


def _seal(key: str, contents: bytes) -> bytes:
    """It covers the key too, so that a sound file under the wrong name is refused."""
    return bytes.fromhex(digest(key, contents))
