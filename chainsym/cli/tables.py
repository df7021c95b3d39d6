"""What the commands that read a table share: their flags, their notes and their output files."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.tables import ReadOptions


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    """--decimal, --sheet, --encoding and --overwrite."""
    group = parser.add_argument_group("files")
    group.add_argument(
        "--decimal", choices=("point", "comma"), help="the decimal mark, if 1,234 is ambiguous"
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet to read, if several would do")
    group.add_argument("--encoding", metavar="NAME", help="such as cp866 (default: detected)")
    group.add_argument("--overwrite", action="store_true", help="replace existing output files")


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(arguments.decimal, arguments.sheet, arguments.encoding)


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"chainsym: {note}", file=sys.stderr)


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
