"""Giving users notebooks of their own: the bundled ones, or a new one with its paper file."""

import re
import shutil
import sys
from importlib.machinery import PathFinder
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from chainsym.errors import InputError
from chainsym.files import refuse_existing, whole_file, write_text
from chainsym.publishing import bundled

_TEMPLATE = Path(__file__).parent / "templates" / "paper.py"
_METADATA = {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}}


def copy_notebooks(folder: Path) -> tuple[list[str], list[str]]:
    """Copy what `folder` lacks. Returns the names copied, and the names left as they were."""
    _make(folder)
    copied: list[str] = []
    kept: list[str] = []
    for source in sorted(bundled("notebooks").glob("*.ipynb")):
        if (folder / source.name).exists():
            kept.append(source.name)
            continue
        with whole_file(folder / source.name) as scratch:
            shutil.copyfile(source, scratch)
        copied.append(source.name)
    return copied, kept


def start_paper(name: str, document: Path | None = None) -> tuple[Path, Path]:
    """Write NAME.py and NAME.ipynb, or neither: an example, or else the document's statements."""
    stem = Path(name.removesuffix(".py"))
    id = stem.name
    if not re.fullmatch(r"\w[\w-]*", id):
        raise InputError(f"A paper's name has only letters, digits, _ and -, unlike {id!r}.")
    elsewhere = [place for place in sys.path if place and Path(place) != stem.parent.resolve()]
    if id in {*sys.stdlib_module_names, "chainsym"} or PathFinder.find_spec(id, elsewhere):
        raise InputError(f"{id}.py would hide Python's own module {id}. Choose another name.")
    paper, notebook = stem.with_name(f"{id}.py"), stem.with_name(f"{id}.ipynb")
    refuse_existing(paper)
    refuse_existing(notebook)
    example = _TEMPLATE.read_text(encoding="utf-8").replace("NAME", id)
    text, cells = _transcribed(id, document) if document else (example, _cells_for(id))
    _make(stem.parent)
    write_text(paper, text)
    write_text(notebook, nbformat.writes(new_notebook(cells=cells, metadata=_METADATA)) + "\n")
    return paper, notebook


def _transcribed(id: str, document: Path) -> tuple[str, list[nbformat.NotebookNode]]:
    from chainsym.auditing.document_paper import load_document
    from chainsym.publishing.document_notebook import notebook_cells
    from chainsym.publishing.transcribing import paper_file

    audited = load_document(document)
    return paper_file(id, audited), notebook_cells(id, audited)


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None


def _cells_for(id: str) -> list[nbformat.NotebookNode]:
    return [
        new_markdown_cell(f"# Audit of `{id}`\n\nEdit `{id}.py`, then run all cells again."),
        new_code_cell(
            "import chainsym\n"
            "from chainsym.notebook import findings, premises, summary, symbol_table, verify\n\n"
            f'paper = chainsym.load("{id}.py")\n'
            "symbol_table(paper)"
        ),
        new_markdown_cell("## What the paper takes as given"),
        new_code_cell("premises(paper)"),
        new_markdown_cell("## Findings"),
        new_code_cell("findings(paper)"),
        new_markdown_cell(
            "## Every claim\n\nThese cells fail if a verdict is not the expected one."
        ),
        new_code_cell("verify(paper, *paper.claims) if paper.claims else None"),
        new_code_cell("summary(paper)"),
    ]
