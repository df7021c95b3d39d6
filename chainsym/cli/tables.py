"""What the commands that read a table share: their flags, their notes and their output files."""

import argparse
import sys
from collections.abc import Iterable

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
