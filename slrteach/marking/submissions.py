"""Tell the notebooks from the other files of a download, and read their recorded answers. No code is ever run."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from slrteach.errors import DataError
from slrteach.homework.identity import NO_STUDENT, student_id
from slrteach.homework.record import MIME_TYPE, Record, read_record
from slrteach.marking.doubt import Doubt, Unmarkable, doubt_of
from slrteach.marking.download import LARGEST_FILE, Entry

FEEDBACK_ENDING = "-feedback"
# Receipts and class lists that a learning platform adds to its downloads.
_RECEIPTS = (".txt", ".csv", ".xml", ".ini", ".db")
_BRIGHTSPACE_INDEX = "index.html"
_CELLS_SEARCHED_FOR_ID = 1000
_ARCHIVES = (".zip", ".7z", ".rar", ".gz", ".tar", ".tgz")
_TYPED_ID = re.compile(r"""homework\.start\(.{0,200}?student\s*=\s*["']([^"'\n]+)""", re.DOTALL)


@dataclass(frozen=True)
class Submission:
    file: str
    records: list[Record]
    # Cells that check an answer but were saved with no output, and cells that were saved with an error.
    cells_not_run: int
    cells_with_errors: int


@dataclass(frozen=True)
class Problem:
    """A file that cannot be marked. `student` is the ID in it, if there is one."""

    file: str
    doubt: Doubt
    student: str = ""
    assignment: str = ""


def read_submissions(entries: Iterable[Entry]) -> Iterator[Submission | Problem]:
    """One or the other for each file that a student may have meant as their homework."""
    for entry in entries:
        cells: list[Any] | None = None
        try:
            if (cells := _cells(entry)) is not None:
                yield _submission(entry.name, cells)
        except DataError as problem:
            if not PurePosixPath(entry.name).stem.endswith(FEEDBACK_ENDING):  # The pages of an earlier run.
                yield Problem(entry.name, doubt_of(problem), _typed_id(cells or []))
        except OSError as error:
            yield Problem(entry.name, Doubt(f"It cannot be opened: {error.strerror}."))


def _cells(entry: Entry) -> list[Any] | None:
    """A notebook is known by its content, because browsers and platforms rename it to .json or .txt."""
    start, path = entry.read(200), PurePosixPath(entry.name.casefold())
    if ".ipynb" not in path.name and b'"cells"' not in start and b'"nbformat' not in start:
        if path.name.endswith(_RECEIPTS) or path.name == _BRIGHTSPACE_INDEX:
            return None
        if path.suffix in _ARCHIVES:
            raise Unmarkable("It is an archive.", "Unzip it where it is, delete it, and mark again.")
        raise Unmarkable("It is not a notebook.", "Ask for the saved .ipynb file.")
    if not start:
        raise Unmarkable("The file is empty.", "Ask for it again.")
    if len(content := entry.read(LARGEST_FILE + 1)) > LARGEST_FILE:
        raise Unmarkable(
            f"It is over {LARGEST_FILE // 1_000_000} MB.", "Ask for it again without its very large outputs."
        )
    try:
        cells = json.loads(content)["cells"]
    except (ValueError, RecursionError, LookupError, TypeError):
        cells = None
    if not isinstance(cells, list):
        raise Unmarkable(
            "It is damaged, or is not a notebook despite its name.", "Ask for the saved .ipynb file again."
        )
    return cells


def _submission(name: str, cells: list[Any]) -> Submission:
    records, not_run, with_errors = [], 0, 0
    try:
        for cell in cells:
            outputs = cell.get("outputs", [])
            records += [read_record(out["data"][MIME_TYPE]) for out in outputs if MIME_TYPE in out.get("data", {})]
            not_run += cell["cell_type"] == "code" and not outputs and "hw.check(" in "".join(cell["source"])
            with_errors += any(out.get("output_type") == "error" for out in outputs)
    except (AttributeError, LookupError, TypeError):
        raise Unmarkable("Its cells are damaged.", "Ask for the saved .ipynb file again.") from None
    if not records:
        raise Unmarkable(
            "It holds no recorded answers: it was not run and saved, its outputs were cleared, or it is not homework.",
            "Ask the student to run all cells, save, and hand it in again.",
        )
    return Submission(name, records, not_run, with_errors)


def _typed_id(cells: list[Any]) -> str:
    """The ID in the first cell's code. It names a notebook that holds no record, and never earns a mark."""
    for cell in cells[:_CELLS_SEARCHED_FOR_ID]:
        with suppress(DataError, LookupError, TypeError):
            if (typed := _TYPED_ID.search("".join(cell["source"]))) and student_id(typed[1]) != NO_STUDENT:
                return student_id(typed[1])
    return ""
