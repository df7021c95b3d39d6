"""Entry point. Only the chosen command's module is imported, so `--help` needs no SymPy.

A command's module has `add_arguments(parser)` and `run(arguments) -> Status`.
"""

import argparse
import atexit
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from typing import NoReturn

from chainsym.cli.output import Status, json_alone, standard_streams
from chainsym.errors import InputError, crash_message, unknown_name

COMMANDS = {
    "audit": "check the derivations of documents, or every claim of a paper",
    "show": "print the working of one step, or list a paper's contents",
    "eval": "evaluate a derived formula at a point or over a table",
    "export": "write a derived formula as C, Fortran, JavaScript, Octave, Python or LaTeX",
    "check": "does one equation hold, or follow from others?",
    "dims": "do the dimensions of an equation agree?",
    "number": "does a printed number follow from a formula and its inputs?",
    "new": "write a notebook and a paper file, from a document or from an example",
    "fit": "fit the peak chain load to your measurements",
    "modes": "natural frequencies and forced response of your drive",
    "lab": "open the five papers' notebooks in JupyterLab",
    "site": "build the notebooks and the manual as a static site",
}
_TAKE_FORMULAS = ("check", "dims", "number")
_INTERRUPTED = 130
# SymPy makes so many small objects that the default of 700 costs a tenth of a command's time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See '{self.prog} --help'.")


def main(words: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. Without `words`, this is the whole program."""
    is_program = words is None
    if words is None:
        words = sys.argv[1:]
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # or Python takes SymPy apart, object by object
    with standard_streams():
        try:
            status = _dispatch(list(words))
            sys.stdout.flush()
            return status
        except InputError as error:
            print(f"chainsym: {error}", file=sys.stderr)
            return Status.BAD_INPUT
        except KeyboardInterrupt:
            return _INTERRUPTED
        except Exception as error:  # Python's own status would be 1, which here means refuted
            is_wanted = os.environ.get("CHAINSYM_STRICT")
            if is_wanted and not is_program:
                raise
            told = traceback.format_exc() if is_wanted else crash_message(error)
            print(f"chainsym: {told}", file=sys.stderr)
            return Status.CRASH


def _dispatch(words: list[str]) -> int:
    if not words or words[0] in ("-h", "--help"):
        print(_overview())
        return Status.HOLDS
    if words[0] == "--version":
        from importlib.metadata import version

        print(f"chainsym {version('chainsym')}")
        return Status.HOLDS
    name, *rest = words
    if name not in COMMANDS:
        raise unknown_name("command", name, COMMANDS)
    command = import_module(f"chainsym.cli.{name}")
    parser = _Parser(
        prog=f"chainsym {name}",
        description=command.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON for programs")
    if name in _TAKE_FORMULAS:
        rest = [_unlike_a_flag(word) for word in rest]
    arguments = parser.parse_intermixed_args(rest)
    with json_alone() if arguments.json else nullcontext():
        return int(command.run(arguments))


def _unlike_a_flag(word: str) -> str:
    """Keep argparse from taking a formula such as -x for an option: ours all start with --."""
    is_formula = word.startswith("-") and not word.startswith("--") and word not in ("-", "-h")
    return f" {word}" if is_formula else word


def _overview() -> str:
    commands = "\n".join(f"  {name:<8}{summary}" for name, summary in COMMANDS.items())
    return (
        "usage: chainsym COMMAND [--json] ...\n\n"
        "Does what is printed follow? Re-derive and check the formulas of a paper.\n\n"
        "to start:\n"
        "  chainsym audit paper.tex --report paper.html   find its slips; a PDF will do too\n"
        "  chainsym show paper.tex 3                      see why equation (3) follows\n"
        "  chainsym new notes --from paper.tex            work through it in a notebook\n"
        "  chainsym audit                                 check the five bundled papers\n\n"
        f"commands:\n{commands}\n\n"
        "Exit status: 0 holds (or is as expected), 1 does not, 2 bad input, 3 undecided,\n"
        "4 chainsym itself failed.\n"
        "'chainsym COMMAND --help' explains a command, and 'chainsym site DIR' builds the manual."
    )
