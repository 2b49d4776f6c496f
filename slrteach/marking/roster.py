"""Read the class list: a learning platform's export, or a plain list. Every cell stays text."""

import csv
import io
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from slrteach.errors import DataError, DataWarning
from slrteach.homework.identity import student_id
from slrteach.marking.worksheet import in_english
from slrteach.reader.decoding import decode
from slrteach.reader.sheets import open_sheets
from slrteach.reader.source import read_bytes
from slrteach.reader.unreadable import plain_errors
from slrteach.reader.workbook import is_workbook

_ID_HEADING = re.compile(
    r"(?i)(\w+[ _-])?((student|user|login)[ _-]?)?(id|identifier|number|username|login|e-?mail|matri[ck]\w+)s?"
    r"([ _-]\w+)?|\w+\.?[ _](no\.?|#)|org ?defined ?id"
)
_NAME_HEADING = re.compile(r"(?i)((first|last|full|given|family|student|sur|fore|vor|nach)[ _-]?)?names?|students?")
_KEY_HEADINGS = {"Canvas": "ID", "Moodle": "Identifier", "Blackboard": "Username"}
_ROW_NUMBER_OR_MARK = r"\d{1,3}([.,]\d+)?%?"
_ID_THEN_NAME = re.compile(r"\s*([^\s,;]*\d[^\s,;]*) +([^\W\d][^\d]*)")
_HEADING_ROWS = 10


@dataclass(frozen=True, eq=False)
class Person:
    # Each ID column's entry, in the spelling that data are drawn from, or "".
    ids: tuple[str, ...]
    name: str
    # What the platform puts in the names of this person's files, if the export has it.
    key: str
    # Moodle's worksheet alone has these. One of the cells in `details` may be the student's group.
    status: str
    details: list[str]
    row: list[str]


@dataclass(frozen=True)
class Roster:
    """`platform` is empty for a plain list. `about` holds Canvas's row of possible points."""

    platform: str
    headings: list[str]
    # What the headings are in English, where the export is in another language.
    meanings: list[str]
    people: list[Person]
    about: list[list[str]]
    id_headings: list[str]

    @property
    def has_keys(self) -> bool:
        return any(person.key for person in self.people)

    def position(self, meaning: str) -> int | None:
        return _position(self.meanings, meaning)


def read_roster(file: Path) -> Roster:
    rows = _rows(*read_bytes(file))
    # A list may have a title, or no headings at all.
    top = next((k for k, row in enumerate(rows[:_HEADING_ROWS]) if any(map(_is_heading, row))), None)
    headings, body = ([], rows) if top is None else (rows[top], rows[top + 1 :])
    meanings, platform, about = headings, _platform(headings), []
    if rows and not platform and (translated := in_english(rows[0], rows[1:])):
        headings, body, meanings, platform = rows[0], rows[1:], translated, "Moodle"
    if platform == "Canvas":
        at = headings.index("ID")
        about = [row for row in body if not row[at]][-1:]
        body = [row for row in body if row[at] and row[:at] not in (["Student, Test"], ["Student", "Test"])]
    nobody = DataError(f"'{file}' lists no students. Export the gradebook, or list one ID on each line.")
    if not body:
        raise nobody
    key_at = _position(meanings, _KEY_HEADINGS[platform]) if platform in _KEY_HEADINGS else None
    ids_at, names_at = _columns(meanings, body, platform)
    if platform != "Blackboard":  # Canvas's and Moodle's own numbers could pass for another student's ID.
        ids_at = [k for k in ids_at if k != key_at] or ids_at
    if not (people := _people(meanings, body, platform, ids_at, names_at, key_at)):
        raise nobody
    id_headings = [headings[k] if headings else f"column {k + 1}" for k in ids_at]
    return Roster(platform, headings, meanings, people, about, id_headings)


def _position(headings: list[str], wanted: str) -> int | None:
    return next((k for k, heading in enumerate(headings) if heading.casefold() == wanted.casefold()), None)


def _rows(content: bytes, name: str) -> list[list[str]]:
    # The reader's warnings are about options that only read_table has.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        if is_workbook(content):
            with plain_errors(name, "a workbook"), warnings.catch_warnings(action="ignore", category=UserWarning):
                sheets = ([*sheet.rows()] for sheet in open_sheets(content, name) if sheet.visible)
                cells = [[str(cell) for cell in row] for row in next(filter(None, sheets), [])]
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
    cuts.append(
        [[*match.groups()] if (match := _ID_THEN_NAME.fullmatch(line)) else [line] for line in text.split("\n")]
    )
    # A comma may be in each name or mark, but the true separator is in the headings too.
    return max(cuts, key=_share_divided)


def _share_divided(rows: list[list[str]]) -> float:
    first = [row for row in rows if "".join(row).strip()][: 2 * _HEADING_ROWS]
    return sum(len(row) > 1 for row in first) / max(len(first), 1)


def _is_heading(cell: str) -> bool:
    return not re.search(r"\d", cell) and bool(_ID_HEADING.fullmatch(cell) or _NAME_HEADING.fullmatch(cell))


def _platform(headings: list[str]) -> str:
    names = {heading.casefold() for heading in headings}
    if headings[:1] in (["Student"], ["LastName"]) and {"ID", "Section"} <= {*headings}:
        return "Canvas"
    if {"identifier", "grade"} <= names or any(name.endswith("(real)") for name in names):
        return "Moodle"
    if "end-of-line indicator" in names or any(" points grade <" in name for name in names):
        return "Brightspace"
    return "Blackboard" if "username" in names and any("[total pts:" in name for name in names) else ""


def _people(
    headings: list[str],
    body: list[list[str]],
    platform: str,
    ids_at: list[int],
    names_at: list[int],
    key_at: int | None,
) -> list[Person]:
    is_worksheet = platform == "Moodle" and key_at is not None
    status_at = _position(headings, "Status") if is_worksheet else None
    grade_at = _position(headings, "Grade") or _position(headings, "Grade can be changed")
    details_at = [k for k in range(1, grade_at or 0) if is_worksheet and k not in names_at]
    people: dict[tuple[str, ...], Person] = {}
    for row in body:
        # Brightspace writes # before an ID, so that a spreadsheet keeps its zeros.
        cells = [row[k].removeprefix("#") if platform == "Brightspace" else row[k] for k in ids_at]
        ids = tuple(plain_id(text) for cell in cells for text in (cell.partition("@")[0], cell))
        key, status = ("" if k is None else row[k] for k in (key_at, status_at))
        if is_worksheet:
            ids += (plain_id(key),)  # Marks given while marking was blind are kept under this.
            key = re.sub(r"^\D+", "", key)
        if any(ids) or key:
            name = " ".join(filter(None, (row[k] for k in names_at)))
            people.setdefault((*ids, key), Person(ids, name, key, status, [row[k] for k in details_at], row))
    return list(people.values())


def _columns(headings: list[str], body: list[list[str]], platform: str) -> tuple[list[int], list[int]]:
    """Where the IDs are, and where the names."""
    columns = [[cell for cell in column if cell] for column in zip(*body, strict=True)]

    def mostly(pattern: str, k: int) -> bool:
        return sum(bool(re.fullmatch(pattern, cell)) for cell in columns[k]) > len(columns[k]) / 2

    def are_distinct(k: int) -> bool:
        return len({*columns[k]}) > len(columns[k]) / 2

    def holds_ids(k: int) -> bool:
        heading = headings[k] if headings else ""
        if not are_distinct(k):
            return False
        if platform:
            return bool(_ID_HEADING.fullmatch(heading))
        if mostly(_ROW_NUMBER_OR_MARK, k):
            return bool(re.search(r"(?i)\bid\b|student", heading))
        is_named = _ID_HEADING.fullmatch(heading) or (heading.casefold() == "student" and mostly(r"\S+", k))
        return bool(is_named) or mostly(r"\S*[\d@]\S*", k)

    ids_at = sorted(filter(holds_ids, range(len(columns))), key=lambda k: "@" in columns[k][0]) or [0]
    others = [k for k in range(len(columns)) if k not in ids_at and not mostly(_ROW_NUMBER_OR_MARK, k)]
    names_at = [k for k in others if not headings or _NAME_HEADING.fullmatch(headings[k])]
    if not (names_at or platform):  # The headings may be in any language.
        names_at = [k for k in others if mostly(r"\D+", k) and are_distinct(k)]
    return ids_at, names_at


def plain_id(text: str) -> str:
    with suppress(DataError):
        return student_id(text)
    return ""
