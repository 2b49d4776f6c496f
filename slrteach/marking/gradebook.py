"""The marks as a CSV file."""

import csv
import io
import re

from slrteach.homework.questions import Written
from slrteach.marking.grading import Grades, Marked

# A spreadsheet computes a cell that starts with one of these. Where ; divides columns, a cell can start mid-field.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")


def gradebook(grades: Grades) -> bytes:
    """A row for each student and assignment, and then one for each file that was not marked."""
    most = max((work.paper.questions for work in grades.marked), key=len, default={})
    columns = ["student", "assignment", "score", "out_of", "percent", "status", "note", "file", *most]
    rows = [_row(work) for work in grades.marked]
    rows += [{"status": "not marked", "note": problem.reason, "file": problem.file} for problem in grades.problems]
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, columns)
    writer.writeheader()
    writer.writerows({name: _as_text(value) for name, value in row.items()} for row in rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to show accents; without any, other programs are happier without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _row(work: Marked) -> dict[str, object]:
    row: dict[str, object] = {
        "student": work.paper.student,
        "assignment": work.paper.assignment.name,
        "score": work.score,
        "out_of": work.out_of,
        "percent": round(100 * work.score / work.out_of, 1) if work.out_of else "",
        "status": "marked",
        "note": " ".join(work.notes),
        "file": work.file,
    }
    for name, verdict in work.verdicts.items():
        if verdict.answer is not None:
            is_written = isinstance(work.paper.questions[name], Written)
            row[name] = "written" if is_written else int(verdict.outcome == "right")
    return row


def _as_text(value: object) -> object:
    return _FORMULA_START.sub(r"\1'", value) if isinstance(value, str) else value
