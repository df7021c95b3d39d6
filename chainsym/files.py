"""Writing output files whole or not at all."""

import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from chainsym.errors import InputError


def refuse_existing(path: Path) -> None:
    """Stop before any work is done if `path` is taken."""
    if os.path.lexists(path):
        raise InputError(f"{path} already exists. Remove it or choose another name.")


@contextmanager
def whole_file(path: Path, *, overwrite: bool = False) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which becomes `path` if the block succeeds."""
    if not overwrite:
        refuse_existing(path)
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    scratch = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str, *, overwrite: bool = False) -> None:
    """Write UTF-8 with Unix line ends on every platform."""
    with whole_file(path, overwrite=overwrite) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def check_outputs(
    outputs: Iterable[Path | None], inputs: Iterable[Path | None], *, overwrite: bool
) -> None:
    """Refuse, before any work, outputs that cannot all be written or would destroy something."""
    sources = [path for path in inputs if path and path.exists()]
    seen = set()
    for path in filter(None, outputs):
        if path.exists() and any(path.samefile(source) for source in sources):
            raise InputError(f"{path} is an input, and is never overwritten. Choose another name.")
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file.")
        if (path.exists() or path.is_symlink()) and not overwrite:
            raise InputError(f"{path} already exists. Choose another name, or add --overwrite.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.resolve() in seen:
            raise InputError(f"{path} is named for two outputs.")
        seen.add(path.resolve())
