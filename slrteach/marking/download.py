"""The files in a folder or a zip. A zip is read where it is, so no name in it can lead to a file being written."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from slrteach.errors import DataError

MOST_ENTRIES = 20_000
MOST_UNPACKED = 2_000_000_000
LARGEST_FILE = 50_000_000
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_IS_LOCKED, _NAME_IS_UTF8 = 0x1, 0x800


@dataclass(frozen=True)
class Entry:
    """`read(n)` gives at most n bytes from the start, or raises DataError or OSError."""

    name: str
    read: Callable[[int], bytes]


def entries(source: Path, leave_out: Collection[Path] = ()) -> Iterator[Entry]:
    if source.is_dir():
        yield from _in_folder(source, leave_out)
        return
    if not source.exists():
        raise DataError(f"There is no folder or zip '{source}'. Check its spelling, and which folder you are in.")
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS:
        if source.suffix.casefold() == ".zip":
            raise DataError(
                f"'{source}' is damaged. Download it again. Unzip it yourself if that is no help."
            ) from None
        raise DataError(f"'{source}' is a file. Name the folder or the zip that holds the notebooks.") from None
    with archive:
        yield from _in_zip(archive, _Allowance(source))


def _in_folder(folder: Path, leave_out: Collection[Path]) -> Iterator[Entry]:
    def wanted(parent: str, names: list[str]) -> list[str]:
        return sorted(name for name in names if not _is_clutter(name) and Path(parent, name).resolve() not in leave_out)

    def entry(path: Path) -> Entry:
        return Entry(_printable(path.relative_to(folder).as_posix()), partial(_read_file, path))

    closed: list[OSError] = []
    for parent, subfolders, names in os.walk(folder, onerror=closed.append):
        subfolders[:] = wanted(parent, subfolders)
        yield from (entry(Path(parent, name)) for name in wanted(parent, names))
    yield from (entry(Path(error.filename)) for error in closed)


def _read_file(path: Path, most: int) -> bytes:
    if path.is_dir():
        raise DataError("This folder cannot be opened.")
    if not path.is_file():
        raise DataError("It is not an ordinary file: perhaps a link to one that has moved.")
    with path.open("rb") as file:
        return file.read(most)


@dataclass
class _Allowance:
    """What the download and the students' own zips inside it may hold between them."""

    source: Path
    entries: int = 0
    unpacked: int = 0

    def admits(self, members: list[zipfile.ZipInfo]) -> bool:
        entries = self.entries + len(members)
        unpacked = self.unpacked + sum(min(member.file_size, LARGEST_FILE) for member in members)
        if fits := entries <= MOST_ENTRIES and unpacked <= MOST_UNPACKED:
            self.entries, self.unpacked = entries, unpacked
        return fits


def _in_zip(archive: zipfile.ZipFile, allowance: _Allowance, inside: str = "") -> Iterator[Entry]:
    if not allowance.admits(archive.infolist()):
        raise DataError(
            f"'{allowance.source}' holds over {MOST_ENTRIES:,} files, or {MOST_UNPACKED / 1e9:g} GB when unpacked. "
            "If it is the right download, unzip it yourself and name the folder."
        )
    for member in sorted(archive.infolist(), key=_name_of):
        name = _name_of(member)
        if name.endswith("/") or any(_is_clutter(part) for part in name.split("/") if part not in (".", "..")):
            continue
        entry, found = Entry(inside + name, partial(_read_member, archive, member)), []
        if not inside and name.casefold().endswith(".zip"):
            # A student's zip that cannot be opened is listed as it is, and stops no one else's marking.
            with suppress(DataError, OSError, *_ZIP_ERRORS):
                found = list(_in_zip(zipfile.ZipFile(io.BytesIO(entry.read(LARGEST_FILE))), allowance, f"{name}/"))
        yield from found or [entry]


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _NAME_IS_UTF8:
        with suppress(UnicodeError):  # Many programs write UTF-8 and do not say so.
            name = name.encode("cp437").decode("utf-8")
    return _printable(name.replace("\\", "/"))


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most: int) -> bytes:
    # Python unpacks the other kinds of compression with no bound on the size.
    if member.flag_bits & _IS_LOCKED or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise DataError(
            "It has a password or an unusual compression. Unzip the download yourself, and mark the folder."
        )
    try:
        with archive.open(member) as file:
            return file.read(most)
    except _ZIP_ERRORS:
        raise DataError("It is damaged inside the zip. Download the zip again.") from None


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith(".") and not name.casefold().endswith(".ipynb")
    return is_hidden or name.startswith("._") or name in ("__MACOSX", "__pycache__")


def _printable(name: str) -> str:
    """A name in the wrong encoding, or with a line break in it, must still print."""
    return "".join(mark if mark.isprintable() else " " if mark.isspace() else "?" for mark in name)
