"""The submission format: what a cell's output holds besides the feedback. docs/homework.md describes it.

Every later release must still read format 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from slrteach.errors import DataError
from slrteach.homework.assignment import Paper
from slrteach.homework.identity import course_name, student_id

MIME_TYPE = "application/vnd.slrteach.homework+json"
FORMAT = 1


@dataclass(frozen=True)
class Answer:
    question: str
    value: float | str
    # Milliseconds since 1970 by the student's clock. Unlike a cell's count, it survives a restart of the kernel.
    time: int


@dataclass(frozen=True)
class Record:
    assignment: str
    version: int
    course: str
    student: str
    data: str
    time: int
    answers: tuple[Answer, ...]


def write_record(paper: Paper, time: int, answers: Iterable[Answer] = ()) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "assignment": paper.assignment.name,
        "version": paper.assignment.version,
        "course": paper.course,
        "student": paper.student,
        "data": paper.fingerprint,
        "time": time,
        "answers": [{"question": answer.question, "value": answer.value, "time": answer.time} for answer in answers],
    }


def read_record(saved: Any) -> Record:
    """Any other field, such as a verdict that someone has added, is ignored."""
    if (number := _field(saved, "format", int)) > FORMAT:
        raise DataError(f"Its answers are in format {number}, from a later release. Update slrteach and mark again.")
    answers = (
        Answer(_field(entry, "question", str), _field(entry, "value", int, float, str), _field(entry, "time", int))
        for entry in _field(saved, "answers", list)
    )
    return Record(
        assignment=_field(saved, "assignment", str),
        version=_field(saved, "version", int),
        course=course_name(_field(saved, "course", str)),
        student=student_id(_field(saved, "student", str)),
        data=_field(saved, "data", str),
        time=_field(saved, "time", int),
        answers=tuple(answers),
    )


def _field(saved: Any, name: str, *kinds: type) -> Any:
    if not isinstance(saved, dict) or type(saved.get(name)) not in kinds:
        raise DataError(f"Its recorded answers are damaged ('{name}' is missing or altered). Ask for it again.")
    return saved[name]
