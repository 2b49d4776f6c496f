"""The marks as a CSV file."""

import csv
import io
import re

from slrteach.marking.grading import Grades
from slrteach.marking.results import Result

NOTHING_FOUND = "No file for this assignment was matched to this student."
# A spreadsheet computes a cell that starts with one of these. Where ; divides columns, a cell can start mid-field.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])")


def gradebook(grades: Grades) -> bytes:
    """A row for each student and assignment, then for each file that was not marked, then for each missing student."""
    most = max((result.work.verdicts for result in grades.marked if result.work), key=len, default={})
    columns = ["student", "assignment", "score", "out_of", "percent", "status", "note", "file", *most]
    rows = [_row(result) for result in grades.marked]
    for problem in grades.problems:
        whose = {"student": problem.label, "assignment": problem.assignment, "file": problem.file}
        rows.append(whose | {"status": "not marked", "note": problem.reason})
    for result in grades.missing:
        note = " ".join([NOTHING_FOUND, *result.flags])
        rows.append(
            {"student": result.student, "assignment": result.assignment.name, "status": "missing", "note": note}
        )
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, columns)
    writer.writeheader()
    writer.writerows({name: as_text(value) for name, value in row.items()} for row in rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to show accents; without any, other programs are happier without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _row(result: Result) -> dict[str, object]:
    score, work = result.score or 0, result.work
    row: dict[str, object] = {
        "student": result.student,
        "assignment": result.assignment.name,
        "score": points(score),
        "out_of": points(result.out_of),
        "percent": round(100 * score / result.out_of, 1) if result.out_of else "",
        "status": "marked",
        "note": " ".join([*result.flags, *result.remarks]),
        "file": result.file,
    }
    if work is None:
        return row
    for name in (name for name, verdict in work.verdicts.items() if verdict.answer is not None):
        if name in work.written:
            given = result.given(name)
            row[name] = "written" if given is None else points(given)
        else:
            row[name] = int(work.earns(name))
    return row


def points(value: float) -> str:
    return f"{round(value, 2):g}"


def as_text(value: object) -> object:
    return _FORMULA_START.sub(r"\1'", value) if isinstance(value, str) else value
