"""The Markdown cells of a Jupyter notebook, each line traced to its line of the file."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from chainsym.errors import InputError
from chainsym.reading.documents.markdown import as_latex, transcript_of
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import Files, as_text
from chainsym.reading.documents.traced import Source, Traced


class _Located(str):
    line: int


def read_notebook(files: Files) -> Transcript:
    cells = _text_cells(as_text(files.storage.read(files.main), str(files.main)), files.main)
    files.check_size(sum(len(cell.text) for cell in cells))
    parts = [as_latex(cell.whole().without(r"\A%%(?:latex|markdown)")) for cell in cells]
    latex = Traced.joined(x for part in parts for x in (part, part[-1:].replaced_by("\n\n")))
    return transcript_of(latex, files)


def _text_cells(text: str, path: Path) -> list[Source]:
    try:
        notebook = _located(json.loads(text, object_pairs_hook=tuple), _lines_of_strings(text))
        cells = notebook.get("cells")
        if cells is None:
            cells = [cell for sheet in notebook["worksheets"] for cell in sheet["cells"]]
        return [
            _source(path, number, cell["source"])
            for number, cell in enumerate(cells, 1)
            if cell["cell_type"] == "markdown"
            or "".join(cell.get("source", "")).startswith(("%%latex", "%%markdown"))
        ]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: not a notebook. {error.msg}.") from None
    except (AttributeError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is JSON, but has no cells as a notebook has.") from None


def _lines_of_strings(text: str) -> Iterator[int]:
    for number, line in enumerate(text.split("\n"), 1):
        for _ in re.finditer(r'"(?:[^"\\]++|\\.)*+"', line):
            yield number


def _located(value: Any, lines: Iterator[int]) -> Any:
    """The parsed value again, its strings taking their lines in the order of the file."""
    if isinstance(value, str):
        string = _Located(value)
        string.line = next(lines)
        return string
    if isinstance(value, tuple):
        return {_located(key, lines): _located(item, lines) for key, item in value}
    return [_located(item, lines) for item in value] if isinstance(value, list) else value


def _source(path: Path, number: int, strings: _Located | list[_Located]) -> Source:
    text, lines = "", list[int]()
    for string in [strings] if isinstance(strings, str) else strings:
        part = re.sub(r"\r\n?", "\n", string)
        if not text or text.endswith("\n"):
            lines[-1:] = [string.line]
        lines += [string.line] * part.count("\n")
        text += part
    return Source(str(path), text.encode(errors="replace").decode(), number, tuple(lines))
