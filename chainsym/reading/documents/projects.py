"""The documents of a folder or an archive: its main files, without the files that they include."""

import os
import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.documents.expansion import Expander
from chainsym.reading.documents.readers import READER_OF, transcribe
from chainsym.reading.documents.sources import Files
from chainsym.reading.documents.storage import Archive, Disk, is_archive, storage_of

OnNote = Callable[[str], object]
_LATEX = (".tex", ".ltx", ".latex")
_RENDERED = (".docx", ".xml", ".nxml", ".html", ".htm", ".xhtml", ".pdf")
"""What may have been made from a file of the same name, or from one earlier in this list."""
_BUILT = re.compile(
    r"\..*|__\w+__|_build|_site|_book|_freeze|_minted.*|_static|_templates|_layouts|node_modules"
    r"|venv|site-packages|.+_files"
)
_PICTURES = re.compile(r"(?i)fig(?:ure|ura)?s?|im(?:age|g)s?|pic(?:ture)?s?|graphics|plots?|logos?")
_ABOUT_THE_PROJECT = re.compile(
    r"(?i)readme|licen[cs]e|change(?:log|s)|contributing|code_of_conduct"
)
_WHOLE = re.compile(r"(?m)^[^%\n]*\\(?:document(?:class|style)|begin\{document\})")
_PART = re.compile(r"\\documentclass.*\{(?:subfiles|standalone)\}")
_INCLUDES = re.compile(
    r"(?i)\\(?:sub)?(?:file|import|input|include(?!g))|[{<%.!-] *include|child *=|-8<-|\{!"
)
_ARTICLE = re.compile(rb"<(?:\w+:)?(?:article|book)\b")
_GRAPHICS = re.compile(r"\\include(?:graphics|pdf)\*?\s*(?:\[[^]]{0,200}\])?\s*\{([^{}]+)\}")


def open_main(path: Path) -> tuple[Files, list[str]]:
    """The files of the document that `path` stands for, and a note on any choice."""
    storage = storage_of(path)
    if not storage.is_folder(path):
        return Files(path, storage), []
    notes: list[str] = []
    if not (found := _main_files(path, storage, notes.append)):
        raise InputError(f"{path} holds no document. Documents end in {', '.join(READER_OF)}.")
    if len(found) > 1:
        listed = ", ".join(map(str, found[:5])) + ", …" * (len(found) > 5)
        raise InputError(f"{path} holds {len(found)} documents. Name one: {listed}.")
    if is_archive(found[0]):
        return open_main(found[0])
    return Files(found[0], storage), [f"The main file is {found[0]}.", *notes]


def documents_in(
    names: Sequence[str], on_note: OnNote = str, reserved: Container[str] = ()
) -> list[str]:
    """Each document once: a project as its main files, and no chapter beside its book.

    A reserved name, and one that cannot be opened, stands for itself.
    """
    listed = [d for name in names for d in ([name] if name in reserved else _at(name, on_note))]
    identities = {name: Path(os.path.realpath(name)) for name in listed}
    unique = {identities[name]: name for name in reversed(listed)}
    owners = _included_by(map(Path, unique.values()), Disk()) if len(names) > 1 else {}
    return [unique[key] for key in dict.fromkeys(identities.values()) if key not in owners]


def _at(name: str, on_note: OnNote) -> list[str]:
    with suppress(InputError):
        if (storage := storage_of(path := Path(name))).is_folder(path):
            found = [str(main) for main in _main_files(path, storage, on_note)]
            if isinstance(storage, Archive):
                return found if len(found) > 1 else [name]
            return [document for main in found for document in _at(main, on_note)] or [name]
    return [name]


def _included_by(paths: Iterable[Path], storage: Disk) -> dict[Path, Path]:
    """By its identity, each file that one of these includes, with the one that does."""
    owners: dict[Path, Path] = {}
    for path in sorted(paths, key=lambda path: not _is_whole(path, storage)):
        if storage.identity(path) not in owners and _INCLUDES.search(_text(path, storage)):
            with suppress(InputError):
                files = Files(path, storage)
                expander = Expander(files, transcribe(files))
                expander.preamble_and_text()
                owners |= dict.fromkeys(expander.included, path)
    return owners


def _main_files(folder: Path, storage: Disk, on_note: OnNote) -> list[Path]:
    found = _originals(list(_candidates(folder, storage)), storage)
    owners = _included_by(found, storage) if len(found) > 1 else {}
    found = [path for path in found if storage.identity(path) not in owners]
    mains = {path for path in found if _is_whole(path, storage)}
    if isinstance(storage, Archive) and mains:
        spare = {path for path in found if path not in mains}
    else:  # beside a book of many files, a loose one is a draft or a drawing
        books = {path.parent for path in mains & set(owners.values())}
        loose = (path for path in found if path.suffix.lower() in _LATEX and path not in mains)
        spare = {path for path in loose if books.intersection(path.parents)}
    if spare:
        on_note(f"Left out, as no main file includes them: {', '.join(map(str, sorted(spare)))}.")
    return [path for path in found if path not in spare]


def _candidates(folder: Path, storage: Disk) -> Iterator[Path]:
    for path in storage.listing(folder):
        suffix = path.suffix.lower()
        if _BUILT.fullmatch(path.name):
            continue
        if not storage.has(path):
            yield from _candidates(path, storage)
        elif suffix in (".xml", ".nxml"):
            with suppress(InputError):
                yield from [path] * bool(_ARTICLE.search(storage.read(path)))
        elif _ABOUT_THE_PROJECT.fullmatch(path.stem) and suffix in READER_OF:
            yield from [path] * bool(re.search(r"\$|math", _text(path, storage)))
        elif suffix in READER_OF or (not isinstance(storage, Archive) and _packs_documents(path)):
            yield path


def _packs_documents(path: Path) -> bool:
    """An archive that cannot be opened may, and is reported when it is audited."""
    with suppress(InputError):
        return is_archive(path) and any(_candidates(path, Archive(path)))
    return True


def _originals(paths: list[Path], storage: Disk) -> list[Path]:
    """Without the figures, and without what was built from a source beside it."""
    best = {path.with_suffix(""): _rank(path) for path in sorted(paths, key=_rank, reverse=True)}
    pdfs = [path for path in paths if path.suffix.lower() == ".pdf"]
    names = (name for path in paths if pdfs for name in _GRAPHICS.findall(_text(path, storage)))
    shown = {Path(name).name.removesuffix(".pdf") for name in names}
    figures = {pdf for pdf in pdfs if pdf.stem in shown or _PICTURES.fullmatch(pdf.parent.name)}
    return [p for p in paths if _rank(p) == best[p.with_suffix("")] and p not in figures]


def _rank(path: Path) -> int:
    suffix = path.suffix.lower()
    return _RENDERED.index(suffix) if suffix in _RENDERED else -1


def _is_whole(path: Path, storage: Disk) -> bool:
    text = _text(path, storage) if path.suffix.lower() in _LATEX else ""
    return bool(_WHOLE.search(text)) and not _PART.search(text)


def _text(path: Path, storage: Disk) -> str:
    """Of a source that may include others."""
    if path.suffix.lower() in READER_OF.keys() - {*_RENDERED, ".ipynb"}:
        with suppress(InputError):
            return Files(path, storage).open(path).text
    return ""
