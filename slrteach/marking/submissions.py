"""Find the notebooks in a downloaded folder and read their recorded answers. No code in them is ever run."""

import json
import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from slrteach.errors import DataError
from slrteach.homework.record import MIME_TYPE, Record, read_record

LARGEST_FILE = 50_000_000
# Receipts and class lists that a learning platform adds to its downloads.
_RECEIPTS = (".txt", ".csv", ".xml", ".ini", ".db")
_ARCHIVES = (".zip", ".7z", ".rar", ".gz", ".tar", ".tgz")


@dataclass(frozen=True)
class Submission:
    file: str
    records: list[Record]
    # Cells that check an answer but were saved with no output.
    cells_not_run: int


@dataclass(frozen=True)
class Problem:
    file: str
    reason: str


def read_folder(folder: Path, leave_out: Collection[Path] = ()) -> Iterator[Submission | Problem]:
    """One or the other for each file, at any depth, that a student may have meant as their homework."""
    closed: list[OSError] = []
    for parent, subfolders, names in os.walk(folder, onerror=closed.append):
        subfolders[:] = sorted(name for name in subfolders if not _is_clutter(name))
        for path in (Path(parent, name) for name in sorted(names) if not _is_clutter(name)):
            if path.resolve() not in leave_out and (found := _read(path, _shown(path, folder))):
                yield found
    for error in closed:
        yield Problem(_shown(Path(error.filename), folder), f"This folder cannot be opened: {error.strerror}.")


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith(".") and not name.casefold().endswith(".ipynb")
    return is_hidden or name.startswith("._") or name in ("__MACOSX", "__pycache__")


def _shown(path: Path, folder: Path) -> str:
    """A name unzipped in the wrong encoding, or with a line break in it, must still print."""
    return "".join(mark if mark.isprintable() else "?" for mark in path.relative_to(folder).as_posix())


def _read(path: Path, name: str) -> Submission | Problem | None:
    try:
        cells = _cells(path)
        return None if cells is None else _submission(name, cells)
    except DataError as problem:
        return Problem(name, str(problem))
    except OSError as error:
        return Problem(name, f"It cannot be opened: {error.strerror}.")


def _cells(path: Path) -> list[Any] | None:
    """A notebook is known by its content, because browsers and platforms rename it to .json or .txt."""
    if not path.is_file():
        raise DataError("It is not an ordinary file: perhaps a link to one that has moved.")
    with path.open("rb") as file:
        start = file.read(200)
    if ".ipynb" not in path.name.casefold() and b'"cells"' not in start and b'"nbformat' not in start:
        if path.suffix.casefold() in _RECEIPTS:
            return None
        if path.suffix.casefold() in _ARCHIVES:
            raise DataError("It is an archive. Unzip it where it is, delete it, and mark again.")
        raise DataError("It is not a notebook. Ask for the saved .ipynb file.")
    if not start:
        raise DataError("The file is empty. Ask for it again.")
    if path.stat().st_size > LARGEST_FILE:
        raise DataError(f"It is over {LARGEST_FILE // 1_000_000} MB. Ask for it again without its very large outputs.")
    try:
        cells = json.loads(path.read_bytes())["cells"]
    except (ValueError, RecursionError, LookupError, TypeError):
        cells = None
    if not isinstance(cells, list):
        raise DataError("It is damaged, or is not a notebook despite its name. Ask for the saved .ipynb file again.")
    return cells


def _submission(name: str, cells: list[Any]) -> Submission:
    records, cells_not_run = [], 0
    try:
        for cell in cells:
            outputs = cell.get("outputs", [])
            records += [read_record(out["data"][MIME_TYPE]) for out in outputs if MIME_TYPE in out.get("data", {})]
            cells_not_run += cell["cell_type"] == "code" and not outputs and "hw.check(" in "".join(cell["source"])
    except (AttributeError, LookupError, TypeError):
        raise DataError("Its cells are damaged. Ask for the saved .ipynb file again.") from None
    if not records:
        raise DataError(
            "It holds no recorded answers: it was not run and saved, its outputs were cleared, or it is not homework. "
            "Ask the student to run all cells, save, and hand it in again."
        )
    return Submission(name, records, cells_not_run)
