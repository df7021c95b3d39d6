"""Where a document's files are kept: on disk, or in an archive, which is unpacked in memory."""

import gzip
import io
import os
import tarfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from unicodedata import normalize
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from chainsym.errors import InputError

LARGEST_FILE = 200_000_000
_GZIP = b"\x1f\x8b"
_MOST_MEMBERS = 20_000
DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zlib.error, BadZipFile, tarfile.TarError)


class TooLarge(InputError):
    def __init__(self, what: object, largest: int) -> None:
        super().__init__(f"{what} is larger than {largest // 10**6} MB. Audit it in parts.")


class Disk:
    def identity(self, path: Path) -> Path:
        """The same for every way of naming one file."""
        return path.resolve()

    def holder(self, path: Path) -> Path:
        """The file on disk."""
        return path.resolve()

    def has(self, path: Path) -> bool:
        with suppress(OSError, ValueError, RuntimeError):
            return path.is_file()
        return False

    def is_folder(self, path: Path) -> bool:
        with suppress(OSError, ValueError):
            return path.is_dir()
        return False

    def listing(self, folder: Path) -> list[Path]:
        """Without links to folders, which may lead in a circle."""
        with suppress(OSError):
            return sorted(p for p in folder.iterdir() if not (p.is_symlink() and self.is_folder(p)))
        return []

    def read(self, path: Path, largest: int = LARGEST_FILE) -> bytes:
        try:
            if not path.is_file():
                raise InputError(f"There is no file {path}.")
            if path.stat().st_size > largest:
                raise TooLarge(path, largest)
            return path.read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None


_Member = tuple[str, int, Callable[[], bytes]]


class Archive(Disk):
    """Its files are named as in paper.zip/main.tex, and no other file can be reached."""

    def __init__(self, path: Path) -> None:
        self._path, root = path, self.identity(path)
        self._members: dict[Path, _Member] = {}
        self._folders: dict[Path, set[Path]] = {root: set()}
        try:
            for count, member in enumerate(_members(path)):
                if count == _MOST_MEMBERS:
                    raise InputError(f"{path} holds more than {_MOST_MEMBERS} files.")
                name = self.identity(path / member[0].replace("\\", "/").lstrip("/"))
                if root in name.parents and len(name.parts) < 100:
                    self._members[name] = member
                    for inner in (name, *name.parents[: len(name.parts) - len(root.parts) - 1]):
                        self._folders.setdefault(inner.parent, set()).add(inner)
        except InputError:
            raise
        except DAMAGE as error:
            raise InputError(f"{path} is a damaged archive, or none: {error}.") from None

    def identity(self, path: Path) -> Path:
        return Path(normalize("NFC", os.path.normpath(path.absolute())))

    def holder(self, path: Path) -> Path:
        return self._path.resolve()

    def has(self, path: Path) -> bool:
        return self.identity(path) in self._members

    def is_folder(self, path: Path) -> bool:
        return self.identity(path) in self._folders

    def listing(self, folder: Path) -> list[Path]:
        return sorted(folder / inner.name for inner in self._folders.get(self.identity(folder), ()))

    def read(self, path: Path, largest: int = LARGEST_FILE) -> bytes:
        if not self.has(path):
            raise InputError(f"There is no file {path}.")
        _, size, read = self._members[self.identity(path)]
        if size > largest:
            raise TooLarge(path, largest)
        try:
            return read()
        except DAMAGE as error:
            raise InputError(f"Cannot unpack {path}: {error}.") from None


def is_archive(path: Path) -> bool:
    """By its name, or else by its first bytes: arXiv's downloads may have no suffix."""
    if path.suffix.lower() in (".zip", ".tar", ".tgz", ".gz"):
        return not Disk().is_folder(path)
    if not path.suffix[1:].isalpha() and Disk().has(path):
        with suppress(OSError), path.open("rb") as file:
            return file.read(2) == _GZIP
    return False


def storage_of(path: Path) -> Disk:
    archive = next((p for p in (path, *path.parents) if Disk().has(p) and is_archive(p)), None)
    return Archive(archive) if archive else Disk()


def _members(path: Path) -> Iterator[_Member]:
    """Only plain files get a name: a link could lead out of the archive."""
    data = Disk().read(path)
    if data.startswith(b"PK") or path.suffix.lower() == ".zip":
        zipped = ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in zipped.infolist()) > LARGEST_FILE:
            raise TooLarge(f"{path}, unpacked,", LARGEST_FILE)
        for entry in zipped.infolist():
            name = "" if entry.filename.endswith(("/", "\\")) else entry.filename
            yield name, entry.file_size, partial(unzipped, zipped, entry)
        return
    if data.startswith(_GZIP):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(LARGEST_FILE + 1)
        if len(data) > LARGEST_FILE:
            raise TooLarge(f"{path}, unpacked,", LARGEST_FILE)
    if data[257:262] != b"ustar" and path.suffix.lower() not in (".tar", ".tgz"):
        inner = Path(path.stem)  # a paper of one file is only compressed
        suffix = ".pdf" if data.startswith(b"%PDF") else ".tex"
        yield inner.name + suffix * (not inner.suffix[1:].isalpha()), len(data), lambda: data
        return
    view = memoryview(data)
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as tar:
        for item in tar:
            name = item.name if item.isfile() else ""
            yield name, item.size, view[item.offset_data :][: item.size].tobytes


def unzipped(archive: ZipFile, entry: ZipInfo) -> bytes:
    """No more than the entry declares, whatever it holds."""
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # zipfile bounds no other method
        raise BadZipFile("it is packed by an unusual method, so unpack it yourself")
    with archive.open(entry) as file:
        return file.read(entry.file_size)
