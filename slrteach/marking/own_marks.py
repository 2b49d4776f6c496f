"""The lecturer's own marks and comments, as the marking page saves them. docs/marking.md describes the file.

Every later release must still read format 1.
"""

import itertools
import json
import math
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from slrteach.errors import DataError

FORMAT = 1
TOTAL = "total"


@dataclass(frozen=True)
class Mark:
    """For a written question, or for TOTAL. `answer` is the checksum of what the lecturer was looking at."""

    assignment: str
    question: str
    student: str
    mark: float | None
    out_of: float
    comment: str
    answer: str
    time: int

    @property
    def key(self) -> tuple[str, str, str]:
        return self.assignment, self.question, self.student

    @property
    def is_set(self) -> bool:
        """An entry that was cleared stays in the file, to outdate its older copies."""
        return self.mark is not None or bool(self.comment)


class OwnMarks:
    """Of two entries for one student and question, the later counts."""

    def __init__(self, marks: Iterable[Mark] = ()) -> None:
        in_order = sorted(marks, key=lambda mark: mark.time)
        self._latest = {mark.key: mark for mark in in_order}
        self.entries = [self._latest[key] for key in sorted(self._latest)]
        given = sorted((mark for mark in self._latest.values() if mark.mark is not None), key=lambda mark: mark.time)
        self._worth = {(mark.assignment, mark.question): mark.out_of for mark in given}

    def find(self, assignment: str, question: str, ids: Iterable[str]) -> Mark | None:
        found = (self._latest[key] for one in ids if (key := (assignment, question, one)) in self._latest)
        return max(found, key=lambda mark: mark.time, default=None)

    def worth(self, assignment: str, question: str) -> float:
        """What the latest mark was out of. A written question counts for nothing until someone has a mark for it."""
        return self._worth.get((assignment, question), 0)

    def saved(self, course: str) -> dict[str, Any]:
        return {"format": FORMAT, "course": course, "marks": [*map(asdict, self.entries)]}

    def changes_from(self, before: "OwnMarks") -> list[tuple[Mark, Mark]]:
        """Each earlier mark that no longer stands, with the entry that has taken its place."""
        pairs = ((old, self._latest[old.key]) for old in before.entries if old.mark is not None)
        return [(old, new) for old, new in pairs if old.mark != new.mark]


def marks_name(course: str) -> str:
    return f"marks-{re.sub(r'[^a-z0-9-]', '_', course)}.json"


def marks_files(folder: Path, course: str) -> list[Path]:
    """A browser that saves the file again adds to its name, as in "… (1).json"."""
    return sorted(folder.glob(marks_name(course).replace(".json", "*.json")))


def free_marks_file(folder: Path, course: str) -> Path:
    endings = itertools.chain([".json"], (f" ({count}).json" for count in itertools.count(1)))
    return next(file for end in endings if not (file := folder / marks_name(course).replace(".json", end)).exists())


def read_marks(file: Path, course: str, *, may_be_anothers: bool = False) -> list[Mark]:
    """A file that cannot be read stops the marking, since going on would drop its marks from the totals.

    One that was found by the start of its name `may_be_anothers`: stat302-27's, when the course is stat302.
    """
    try:
        saved = json.loads(file.read_bytes())
        if saved["format"] > FORMAT:
            raise DataError(f"'{file}' is from a later release. Update slrteach and mark again.")
        if saved["course"] == course:
            return [_mark(entry) for entry in saved["marks"]]
        if may_be_anothers:
            return []
        raise DataError(f"'{file}' holds marks for the course {saved['course']}, not {course}.")
    except DataError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        raise DataError(
            f"'{file}' is damaged, or was not saved by the marking page. Move it elsewhere, and choose Save marks on "
            "the page again."
        ) from None


def _mark(entry: dict[str, Any]) -> Mark:
    mark = Mark(**entry)
    texts = (mark.assignment, mark.question, mark.student, mark.comment, mark.answer)
    is_in_range = 0 <= (0 if mark.mark is None else mark.mark) <= mark.out_of < math.inf
    if not (is_in_range and isinstance(mark.time, int) and all(isinstance(text, str) for text in texts)):
        raise ValueError(entry)
    return mark
