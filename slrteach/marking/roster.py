"""Read the class list: a gradebook export of Canvas, Moodle or Blackboard, or a plain list. Every cell stays text."""

import csv
import io
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from slrteach.errors import DataError, DataWarning
from slrteach.homework.identity import student_id
from slrteach.reader.decoding import decode
from slrteach.reader.sheets import open_sheets
from slrteach.reader.source import read_bytes
from slrteach.reader.unreadable import plain_errors
from slrteach.reader.workbook import is_workbook

_ID_HEADING = re.compile(
    r"(?i)(\w+[ _-])?((student|user|login)[ _-]?)?(id|identifier|number|username|login|e-?mail|matri[ck]\w+)s?"
    r"([ _-]\w+)?|student[ _]no\.?"
)
_NAME_HEADING = re.compile(r"(?i)((first|last|full|given|family|student|sur|fore|vor|nach)[ _-]?)?names?|students?")
_HEADING_ROWS = 10


@dataclass(frozen=True, eq=False)
class Person:
    # Each ID column's entry, in the spelling that data are drawn from, or "".
    ids: tuple[str, ...]
    name: str
    # What the platform puts in the names of this person's files, if the export has it.
    key: str
    is_late: bool
    row: list[str]


@dataclass(frozen=True)
class Roster:
    """`platform` is empty for a plain list. `about` holds Canvas's row of possible points."""

    platform: str
    headings: list[str]
    people: list[Person]
    about: list[list[str]] = field(default_factory=list)

    @property
    def has_keys(self) -> bool:
        return any(person.key for person in self.people)


def read_roster(file: Path) -> Roster:
    rows = _rows(*read_bytes(file))
    # A list may have a title, or no headings at all.
    top = next((k for k, row in enumerate(rows[:_HEADING_ROWS]) if any(map(_is_heading, row))), None)
    headings, body = ([], rows) if top is None else (rows[top], rows[top + 1 :])
    platform, about = _platform(headings), []
    if platform == "Canvas":
        at = headings.index("ID")
        about = [row for row in body if not row[at]][-1:]
        body = [row for row in body if row[at] and row[:at] not in (["Student, Test"], ["Student", "Test"])]
    people = _people(platform, headings, body) if body else []
    if not people:
        raise DataError(f"'{file}' lists no students. Export the gradebook, or list one ID on each line.")
    return Roster(platform, headings, people, about)


def _rows(content: bytes, name: str) -> list[list[str]]:
    # The reader's warnings are about options that only read_table has.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        if is_workbook(content):
            with plain_errors(name, "a workbook"), warnings.catch_warnings(action="ignore", category=UserWarning):
                sheets = ([*sheet.rows()] for sheet in open_sheets(content, name) if sheet.visible)
                cells = [[str(cell) for cell in row] for row in max(sheets, key=len)]
        else:
            cells = _split(re.sub(r'\A"?sep=."?\n', "", "".join(decode(content, name, None))), name)
    rows = [[cell.strip() for cell in row] for row in cells if "".join(row).strip()]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _split(text: str, name: str) -> list[list[str]]:
    try:
        cuts = [list(csv.reader(io.StringIO(text), delimiter=mark)) for mark in "\t;,"]
    except csv.Error:
        raise DataError(f"{name} is not a class list, or it is damaged. Export it again.") from None
    # A comma may be in each name or mark, but the true separator is in the headings too.
    return max(cuts, key=lambda rows: sum(len(row) > 1 for row in rows[: 2 * _HEADING_ROWS]))


def _is_heading(cell: str) -> bool:
    return not re.search(r"\d", cell) and bool(_ID_HEADING.fullmatch(cell) or _NAME_HEADING.fullmatch(cell))


def _platform(headings: list[str]) -> str:
    names = {heading.casefold() for heading in headings}
    if headings[:1] in (["Student"], ["LastName"]) and {"ID", "Section"} <= {*headings}:
        return "Canvas"
    if {"identifier", "grade"} <= names or any(name.endswith("(real)") for name in names):
        return "Moodle"
    return "Blackboard" if "username" in names and any("[total pts:" in name for name in names) else ""


def _people(platform: str, headings: list[str], body: list[list[str]]) -> list[Person]:
    by_platform = {"Canvas": "ID", "Moodle": "Identifier", "Blackboard": "Username"}.get(platform)
    key_at = headings.index(by_platform) if by_platform in headings else None
    ids_at, names_at = _columns(headings, body)
    if platform != "Blackboard":  # Canvas's and Moodle's own numbers could pass for another student's ID.
        ids_at = [k for k in ids_at if k != key_at] or ids_at
    status_at = headings.index("Status") if "Status" in headings else None
    people: dict[tuple[str, ...], Person] = {}
    for row in body:
        ids = tuple(plain_id(text) for k in ids_at for text in (row[k].partition("@")[0], row[k]))
        key = "" if key_at is None else row[key_at].split()[-1] if row[key_at] else ""
        is_late = status_at is not None and bool(re.search(r"\blate\b", row[status_at]))
        if any(ids) or key:
            name = " ".join(filter(None, (row[k] for k in names_at)))
            people.setdefault((*ids, key), Person(ids, name, key, is_late, row))
    return list(people.values())


def _columns(headings: list[str], body: list[list[str]]) -> tuple[list[int], list[int]]:
    """Where the IDs are, and where the names."""
    columns = [[cell for cell in column if cell] for column in zip(*body, strict=True)]
    varied = [k for k, cells in enumerate(columns) if len(set(cells)) > len(cells) / 2]
    by_heading = [k for k in varied if headings and _ID_HEADING.fullmatch(headings[k])]
    by_look = [k for k in varied if sum(bool(re.search(r"[\d@]", cell)) for cell in columns[k]) > len(body) / 2]
    ids_at = sorted(by_heading or by_look, key=lambda k: "@" in columns[k][0]) or [0]
    others = [k for k in range(len(columns)) if k not in ids_at]
    return ids_at, [k for k in others if not headings or _NAME_HEADING.fullmatch(headings[k])]


def plain_id(text: str) -> str:
    with suppress(DataError):
        return student_id(text)
    return ""
