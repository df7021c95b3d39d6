"""Word documents, which pandoc turns into LaTeX."""

import shutil
import subprocess
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.documents.model import Transcript
from chainsym.reading.documents.sources import LARGEST_SOURCE, Files, as_text, read_bytes
from chainsym.reading.documents.traced import Source

_PATIENCE = 300  # seconds


def read_word(files: Files) -> Transcript:
    note = f"Lines are those of: pandoc {files.main.name} --to=latex --wrap=none"
    return Transcript(_converted(files.main).whole(), notes=[note])


def _converted(path: Path) -> Source:
    """The document as LaTeX, a paragraph to a line."""
    data = read_bytes(path, 10 * LARGEST_SOURCE)
    command = [_pandoc(path), "--sandbox", "--from=docx", "--to=latex", "--wrap=none"]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"pandoc could not convert {path}: {error}") from None
    if done.returncode:
        cause = " ".join(done.stderr.decode(errors="replace").split())[:200]
        raise InputError(f"pandoc could not read {path} as a Word document: {cause}")
    return Source(str(path), as_text(done.stdout, str(path), "utf-8"))


def _pandoc(path: Path) -> str:
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError):
        if program := shutil.which("pandoc"):
            return program
    raise InputError(
        f"Reading {path} needs pandoc. Install it, or run: pip install 'chainsym[word]'"
    )
