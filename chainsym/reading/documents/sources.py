"""Finding and opening the files of a document. Only TeX sources are ever included."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.decoding import decode
from chainsym.reading.documents.traced import Source

_TEX_SUFFIXES = {".tex", ".ltx", ".latex", ".sty", ".cls", ".def", ".tikz", ".pgf"}
LARGEST_SOURCE = 20_000_000
_NEIGHBOURS_TRIED = 40
_CODE_PAGES = {
    b"koi8-r": "koi8-r",
    b"koi8-u": "koi8-u",
    b"cp866": "cp866",
    b"cp1250": "cp1250",
    b"cp1251": "cp1251",
    b"latin2": "iso8859-2",
    b"latin9": "iso8859-15",
    b"applemac": "mac-roman",
}
_DECLARED_ENCODING = re.compile(rb"(?m)^[ \t]*\\usepackage\[([\w-]+)\]\{inputenc\}")


def read_bytes(path: Path, largest: int = LARGEST_SOURCE) -> bytes:
    try:
        if not path.is_file():
            raise InputError(
                f"{path} is a folder." if path.is_dir() else f"There is no file {path}."
            )
        if path.stat().st_size > largest:
            raise InputError(f"{path} is larger than {largest // 10**6} MB. Audit it in parts.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None


def as_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text with Unix line ends. A stray byte costs its character, as it does in an editor."""
    try:
        text, _ = decode(data, name, encoding)
    except InputError:
        if b"\0" in data:
            raise InputError(f"{name} is not a text file.") from None
        text = data.decode(encoding or "utf-8", errors="replace")
    return re.sub(r"\r\r?\n?", "\n", text)


class Files:
    """The sources of one document, each read once."""

    def __init__(self, main: Path) -> None:
        self.main = main
        self.opened: dict[Path, Source] = {}
        self.roots = [main.parent]
        """The folders from which TeX would be run."""
        self._code_page: str | None = None

    def open(self, path: Path) -> Source:
        if (key := path.resolve()) not in self.opened:
            self.opened[key] = self.peek(path)
        return self.opened[key]

    def data(self, path: Path) -> bytes:
        """A file that holds more than text."""
        return read_bytes(path, 10 * LARGEST_SOURCE)

    def peek(self, path: Path) -> Source:
        data = read_bytes(path)
        if declared := _DECLARED_ENCODING.search(data):
            self._code_page = _CODE_PAGES.get(declared[1])
        # Editors convert a file to Unicode and leave its preamble as it was.
        is_unicode = b"\0" in data or "\ufffd" not in data.decode("utf-8", errors="replace")
        name = os.path.normpath(path)
        return Source(name, as_text(data, name, None if is_unicode else self._code_page))

    def find(self, name: str, suffix: str, beside: str) -> Path | None:
        for folder in (*self.roots, Path(beside).parent):
            for path in (folder / (name + suffix), folder / name):
                with suppress(OSError, ValueError, RuntimeError):
                    if path.is_file() and path.resolve().suffix.lower() in _TEX_SUFFIXES:
                        return path
        return None

    def nearby(self, pattern: str) -> Iterator[Path]:
        """TeX sources in the document's folder and the one above it."""
        for folder in (self.main.parent, Path(os.path.normpath(self.main.parent / ".."))):
            for path in islice(sorted(folder.glob(pattern)), _NEIGHBOURS_TRIED):
                found = self.find(str(path.absolute()), "", "")
                if found and not found.samefile(self.main):
                    yield path

    def root_document(self, chapter: Source) -> Path | None:
        """The file with the preamble of a chapter: the one it names, or one that includes it."""
        named = re.search(
            r"(?im)^%\s*!\s*TeX\s+root\s*=\s*(.+?)\s*$|\\documentclass\[(.+?)\]\{subfiles\}",
            chapter.text,
        )
        if named and (root := self.find(named[1] or named[2], ".tex", chapter.file)):
            return root
        return next(filter(self._includes_main, self.nearby("*.tex")), None)

    def _includes_main(self, path: Path) -> bool:
        try:
            text = self.peek(path).text
        except InputError:
            return False
        names = re.findall(r"\\(?:input|include|subfile)\s*\{([^{}\0]+?)(?:\.tex)?\}", text)
        included = {os.path.normpath(path.parent.absolute() / name) for name in names}
        own = os.path.normpath(self.main.absolute().with_suffix(""))
        return "\\documentclass" in text and own in included
