"""The notebooks, findings and manual as a static site, built by Sphinx with no network."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from chainsym.auditing.discovery import bundled_ids
from chainsym.errors import InputError
from chainsym.publishing import bundled
from chainsym.publishing.web_notebooks import adapt_to_the_web

_TEMPLATE = Path(__file__).parent / "templates" / "site"
# Sphinx leaves this in every site that it builds.
_MARKER = ".buildinfo"
_MANUAL = {
    "TASKS": ("audit", "follow", "ci", "your-paper", "your-data"),
    "RESULTS": ("findings", "trust", "performance"),
    "REFERENCE": (
        "commands", "documents", "sources", "pdf", "checks", "numbers", "formulas", "kernels",
        "architecture",
    ),
}  # fmt: skip
_CLAIM_LINK = re.compile(r"\[([^\]]*)\]\((\.\./notebooks/\w+)\.ipynb(#claim-[\w-]+)\)")


def build_site(folder: Path, *, overwrite: bool = False) -> Path:
    """Build into `folder`, whole or not at all, and return the first page."""
    _require_free(folder, overwrite)
    with tempfile.TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "html")
        _gather(source)
        _run_sphinx(source, built)
        try:
            shutil.copytree(built, folder, dirs_exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write {folder}: {error.strerror or error}.") from None
    return folder / "index.html"


def _require_free(folder: Path, overwrite: bool) -> None:
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return
    if not (folder / _MARKER).is_file():
        raise InputError(f"{folder} holds other files. Choose a new or empty folder.")
    if not overwrite:
        raise InputError(f"{folder} holds a site already. Add --overwrite to build over it.")


def _gather(source: Path) -> None:
    leftovers = shutil.ignore_patterns(".*", "__pycache__")
    shutil.copytree(_TEMPLATE, source, ignore=leftovers)
    for name in ("notebooks", "docs", "examples"):
        shutil.copytree(bundled(name), source / name, ignore=leftovers)
    for notebook in (source / "notebooks").glob("*.ipynb"):
        adapt_to_the_web(notebook)
    # The papers come in the order in which the start page introduces them.
    start = (source / "notebooks" / "start.ipynb").read_text(encoding="utf-8")
    ids = sorted(bundled_ids(), key=lambda id: (start + f"({id}.ipynb").find(f"({id}.ipynb"))
    papers = "\n".join(f"notebooks/{id}" for id in ids)
    _rewrite(source / "index.md", re.compile("^PAPERS$", re.MULTILINE), papers)
    pages = {page.stem for page in (source / "docs").glob("*.md")}
    unlisted = sorted(pages.difference(*_MANUAL.values()))
    for part, listed in (_MANUAL | {"REFERENCE": (*_MANUAL["REFERENCE"], *unlisted)}).items():
        entries = "\n".join(f"docs/{page}" for page in listed if page in pages)
        _rewrite(source / "index.md", re.compile(f"^{part}$", re.MULTILINE), entries)
    # Sphinx cannot see an anchor inside a cell's output, so these links bypass it.
    _rewrite(source / "docs" / "findings.md", _CLAIM_LINK, r'<a href="\2.html\3">\1</a>')


def _rewrite(path: Path, pattern: re.Pattern[str], replacement: str) -> None:
    path.write_text(pattern.sub(replacement, path.read_text(encoding="utf-8")), encoding="utf-8")


def _run_sphinx(source: Path, built: Path) -> None:
    cache = source.with_name("doctrees")
    command = [
        sys.executable,
        "-m",
        "sphinx",
        "-q",
        "-W",
        "-d",
        str(cache),
        str(source),
        str(built),
    ]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise InputError(f"Sphinx could not build the site:\n{done.stderr.strip()[-2000:]}")
