"""Write a notebook, NAME.ipynb, and a paper file, NAME.py. Nothing is overwritten.

With --from, the notebook follows that document and derives its steps in plain SymPy, and the paper
file holds its statements. Without it, both hold a small example to edit.
"""

import argparse
from pathlib import Path

from chainsym.cli.output import Status, print_json
from chainsym.publishing.copying import start_paper


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the paper's id; a folder may precede it")
    parser.add_argument(
        "--from",
        dest="document",
        type=Path,
        metavar="DOCUMENT",
        help="a document in any form that 'chainsym audit' reads",
    )


def run(arguments: argparse.Namespace) -> Status:
    paper, notebook = start_paper(arguments.name, arguments.document)
    if arguments.json:
        print_json({"paper": str(paper), "notebook": str(notebook)})
    else:
        opening = f"open {notebook} in JupyterLab, or run " if arguments.document else ""
        print(f"Wrote {paper} and {notebook}. Next: {opening}chainsym audit {paper}")
    return Status.HOLDS
