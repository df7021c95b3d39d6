"""Finding and opening the files of a document. Only sources of its own kind are ever included."""

import codecs
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from chainsym.errors import InputError
from chainsym.reading.decoding import decode
from chainsym.reading.documents.storage import Disk, TooLarge
from chainsym.reading.documents.traced import Source

TEX_SUFFIXES = {".tex", ".ltx", ".latex", ".sty", ".cls", ".def", ".tikz", ".pgf", ".inc"}
LARGEST_TEXT = 5_000_000
"""In characters, of all the files of a document together: about 2,000 pages."""
LARGEST_MARKUP = 30_000_000
"""In bytes, of a file in which tags or embedded pictures may outweigh the text."""
_NEIGHBOURS_TRIED = 40
_DECLARED_ENCODING = re.compile(rb"(?m)^[ \t]*\\usepackage\[([\w-]+)\]\{inputenc\}")
_PICTURE = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=]{200,}")


def _code_page(declared: str) -> str | None:
    """The one that inputenc or a page's header means by this name."""
    with suppress(LookupError, UnicodeError):
        name = codecs.lookup(declared.replace("applemac", "mac-roman")).name
        b"a".decode(name, errors="replace")  # some codecs are not for text
        return {"iso8859-1": "cp1252", "ascii": None, "utf-8": None}.get(name, name)
    return None


def as_text(data: bytes, name: str, declared: str = "") -> str:
    """The text with Unix line ends. A stray byte costs its character, as it does in an editor."""
    encoding = _code_page(declared)
    # Editors convert a file to Unicode and leave what it declares as it was.
    if encoding and (b"\0" in data or "\ufffd" not in data.decode("utf-8", errors="replace")):
        encoding = None
    try:
        text, _ = decode(data, name, encoding)
    except InputError:
        if b"\0" in data:
            raise InputError(f"{name} is not a text file.") from None
        text = data.decode(encoding or "utf-8", errors="replace")
    text = _PICTURE.sub("", text) if ";base64," in text else text
    return re.sub(r"\r\r\n|\r\n?", "\n", text)


class Files:
    """The sources of one document, each read once."""

    def __init__(self, main: Path, storage: Disk | None = None) -> None:
        self.main, self.storage = main, storage or Disk()
        self.opened: dict[Path, Source] = {}
        self.roots = [main.parent]
        """The folders from which TeX would be run."""
        self.suffixes = TEX_SUFFIXES
        """Of the files that may be included."""
        self.on_progress: Callable[[int, int], object] = lambda done, total: None
        """Is told how many pages have been read, by a reader that is slow enough to count them."""
        self._declared = ""
        self._size = 0

    def open(self, path: Path) -> Source:
        if (key := self.storage.identity(path)) not in self.opened:
            self.opened[key] = self.peek(path)
            self._size += len(self.opened[key].text)
            self.check_size(self._size)
        return self.opened[key]

    def check_size(self, characters: int) -> None:
        if characters > LARGEST_TEXT:
            raise TooLarge(f"The text of {self.main}", LARGEST_TEXT)

    def peek(self, path: Path) -> Source:
        try:
            data = self.storage.read(path, LARGEST_MARKUP)
        except TooLarge:
            raise TooLarge(path, LARGEST_TEXT) from None
        if b"{inputenc}" in data and (declared := _DECLARED_ENCODING.search(data)):
            self._declared = declared[1].decode()
        name = os.path.normpath(path)
        return Source(name, as_text(data, name, self._declared))

    def find(self, name: str, suffix: str, folders: Iterable[Path]) -> Path | None:
        paths = (folder / ending for folder in folders for ending in (name + suffix, name))
        return next(filter(self._may_include, paths), None)

    def _may_include(self, path: Path) -> bool:
        storage = self.storage
        return storage.has(path) and storage.identity(path).suffix.lower() in self.suffixes

    def is_main(self, path: Path) -> bool:
        return self.storage.identity(path) == self.storage.identity(self.main)

    def folders_upward(self, count: int) -> Iterator[Path]:
        """The document's folder, and those above it."""
        for level in range(count):
            yield Path(os.path.normpath(self.main.parent.joinpath(*[".."] * level)))

    def nearby(self, suffix: str) -> Iterator[Path]:
        """TeX sources in the document's folder and the one above it."""
        for folder in self.folders_upward(2):
            paths = (path for path in self.storage.listing(folder) if path.suffix == suffix)
            for path in islice(paths, _NEIGHBOURS_TRIED):
                if self._may_include(path) and not self.is_main(path):
                    yield path
